"""A file for each family of distributions, named as in R, with its d, p, q and r functions."""
