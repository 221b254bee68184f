"""Generalized linear models: reading a fit, refitting it, diagnostics and cross-validation."""
