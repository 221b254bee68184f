"""The one walk over a script, which infers kinds and gathers Python's statements."""
