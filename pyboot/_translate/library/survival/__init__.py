"""The package survival."""
