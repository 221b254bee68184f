"""What the families of distributions share."""
