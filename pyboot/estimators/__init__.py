"""Ready-made statistics, which read the data once and compute many replicates at a time.

Each function returns a statistic with named outputs. It can be passed wherever a statistic is
wanted, under any ``stype``, or be called as ``statistic(data)`` or ``statistic(data, indices)``.

A column is named by its label in a data frame or record array, and by its position in a 2-D
array, counted from 0 as in ``data[:, 0]``. With ``variance=True`` the estimates are followed by
their variances, named ``"var(<name>)"``, which studentized intervals need.
"""

from .._base.exports import lazy_exports

__getattr__, __dir__, __all__ = lazy_exports(__name__)
