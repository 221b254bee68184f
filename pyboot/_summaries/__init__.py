"""Means, quantiles and correlations of plain arrays, rounded as R rounds them."""
