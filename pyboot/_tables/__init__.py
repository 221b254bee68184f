"""The one way to read users' data: rows, columns, factors and their order, strata."""
