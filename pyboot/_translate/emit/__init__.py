"""Writing Python's statements out as a script or a notebook."""
