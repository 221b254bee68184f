"""The package purrr."""
