"""Dividing cases into clusters."""
