"""R's package base."""
