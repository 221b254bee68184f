"""R's rule for redundant columns: each is judged against those before it that were kept."""

from typing import Any

# A column is redundant when less than this share of its length is new.
LM_TOLERANCE = 1e-7
GLM_TOLERANCE = 1e-11


def is_redundant(new: Any, length: Any, tolerance: float, noise: Any = 0) -> Any:
    """Judge columns by the length of what is new in them. ``noise`` is their rounding error."""
    return new <= tolerance * length + noise
