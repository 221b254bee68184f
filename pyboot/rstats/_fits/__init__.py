"""R's fitted models: the functions that fit them, their methods and their printouts."""
