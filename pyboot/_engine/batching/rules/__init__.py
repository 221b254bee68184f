"""How each known operation is done for a block of resamples. `catalogue` lists them all."""
