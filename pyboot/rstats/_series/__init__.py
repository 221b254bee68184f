"""Time series: pandas objects whose row labels are evenly spaced times."""
