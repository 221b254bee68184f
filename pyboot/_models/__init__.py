"""Statistical models: formulas, design matrices, families and the fitters."""
