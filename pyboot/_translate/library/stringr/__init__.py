"""The package stringr."""
