"""Evaluating replicates in other processes: pools, jobs, and what a job must take along."""
