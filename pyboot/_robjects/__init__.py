"""R's values outside R: how they are held, encoded, decoded and filed; and finding Rscript."""
