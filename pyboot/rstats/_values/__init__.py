"""R's operations whose result depends on the values: tables, binding, sorting, subscripts, text."""
