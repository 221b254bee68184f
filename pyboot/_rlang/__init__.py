"""R as text: its tokens, its grammar, and the way that it writes code, numbers and tables."""
