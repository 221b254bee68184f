"""What the walk and the library share: kinds, values, syntax trees, the table of functions."""
