"""boot's functions that need no run."""
