"""Comparing a port with R: what each side did, where they differ, why, and the report."""
