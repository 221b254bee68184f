"""R's boot package for Python: the same seed gives the same resamples and the same tables."""

from ._base.exports import lazy_exports

__version__ = "0.2.0"
__getattr__, __dir__, __all__ = lazy_exports(__name__)
