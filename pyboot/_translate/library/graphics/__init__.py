"""R's package graphics."""
