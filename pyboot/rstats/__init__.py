"""The base-R functions that statistics and scripts need, with R's numbers."""

from .._base.exports import lazy_exports

__getattr__, __dir__, __all__ = lazy_exports(__name__)
