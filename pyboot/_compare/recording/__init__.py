"""Running an R script once, and the file that keeps what it did."""
