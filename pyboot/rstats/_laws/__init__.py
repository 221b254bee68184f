"""The distributions behind the d, p and q functions."""
