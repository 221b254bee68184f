"""Comparing one value of R's with one of Python's."""
