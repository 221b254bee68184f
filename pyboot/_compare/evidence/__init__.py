"""What the R script's own code shows about its values. No allowance is made without it."""
