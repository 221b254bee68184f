"""R's data sets: those of boot, which come with pyboot, and those of any other package."""

from ._bundled import describe, names
from ._loading import load

__all__ = ["describe", "load", "names"]
