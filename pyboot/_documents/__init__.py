"""A script, a document or a notebook as its prose and the code that R would run."""
