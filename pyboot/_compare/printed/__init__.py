"""Comparing the numbers in two texts, whatever their layout."""
