"""Choosing the block length of a time series bootstrap from the data."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import as_floats, check_vector
from .._base.errors import BootError
from .._base.public import Public
from .._base.types import Numbers
from .._rlang.reports import numbered, report, table

_SHORTEST_SERIES = 11
# How many insignificant autocorrelations in a row end the search for the bandwidth, at least.
_QUIET_LAGS = 5


@dataclass(frozen=True, eq=False, repr=False)
class BlockLengths(metaclass=Public):
    """The block lengths that suit a series, from `block_length`.

    R name: none. Each is a number, or an array with one per series, of at least 1 and at most
    ``ceil(min(3 * sqrt(n), n / 3))``.

    Attributes
    ----------
    stationary : float or ndarray
        The mean length for ``sim="geom"``.
    circular : float or ndarray
        The length for ``sim="fixed"``, which needs rounding.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import block_length, datasets, tsboot
    >>> manaus = datasets.load("manaus")
    >>> tsboot(manaus, np.mean, R=99, l=round(block_length(manaus).circular), sim="fixed").l
    30
    """

    stationary: Any
    circular: Any

    def __repr__(self) -> str:
        columns = {"stationary": self.stationary, "circular": self.circular}
        series = numbered(np.size(self.circular)) if np.ndim(self.circular) else None
        return report("BLOCK LENGTHS", table(columns, series))


def block_length(x: Numbers) -> BlockLengths:
    """Estimate the block lengths that best suit the variance of a series' mean.

    R name: none. This is the rule of Politis and White [1]_ as corrected in [2]_, tuned as in
    ``arch.bootstrap.optimal_block_length``. ``tsboot(..., l="auto")`` uses it.

    Parameters
    ----------
    x : array_like
        A stationary series of at least 11 values, or a matrix with one series per column.

    Returns
    -------
    BlockLengths

    References
    ----------
    .. [1] Politis and White (2004), Econometric Reviews 23, 53-70.
    .. [2] Patton, Politis and White (2009), Econometric Reviews 28, 372-375.

    Examples
    --------
    >>> from pyboot import block_length, datasets
    >>> lengths = block_length(datasets.load("manaus"))
    >>> round(lengths.stationary, 1), round(lengths.circular, 1)
    (25.8, 29.6)
    """
    return estimate_block_lengths("x", x)


def estimate_block_lengths(name: str, x: Any) -> BlockLengths:
    """Do the work of `block_length` for an argument called ``name``."""
    if isinstance(x, np.ndarray) and x.dtype.names:
        x = np.column_stack([x[field] for field in x.dtype.names])
    values = as_floats(name, x)
    if values.ndim not in (1, 2) or not values.size or len(values) < _SHORTEST_SERIES:
        raise BootError(
            f"To estimate a block length, {name} must be a series of at least {_SHORTEST_SERIES} "
            f"values, or a matrix with one in each column; got shape {values.shape}."
        )
    if values.ndim == 1:
        return BlockLengths(*_lengths(name, values))
    return BlockLengths(*np.array([_lengths(name, column) for column in values.T]).T)


def _lengths(name: str, column: Floats) -> tuple[float, float]:
    series = check_vector(name, column)
    if series.min() == series.max():
        raise BootError(
            f"To estimate a block length, {name} must vary; got a series that is always "
            f"{series[0]:g}. Leave that series out."
        )
    n = len(series)
    centred = series - series.mean()
    centred /= np.abs(centred).max()  # so that squares neither overflow nor vanish
    quiet = max(_QUIET_LAGS, int(math.log10(n)))
    products = _lagged_products(centred, math.ceil(math.sqrt(n)) + quiet)
    bandwidth = _bandwidth(centred, products, quiet)

    # Flat-top estimates of the spectrum at zero and of the bias of a block estimate of it.
    lags = np.arange(1, bandwidth + 1)
    tapered = 2 * np.minimum(1, 2 * (1 - lags / bandwidth)) * products[lags]
    bias, spectrum = lags @ tapered, products[0] + tapered.sum()
    with np.errstate(divide="ignore"):
        stationary = float(np.cbrt(n * (bias / spectrum) ** 2))
    longest = math.ceil(min(3 * math.sqrt(n), n / 3))
    # The variance of the estimate has the constant 2 for geometric blocks and 4/3 for fixed ones.
    lengths = np.clip([stationary, stationary * math.cbrt(2 / (4 / 3))], 1, longest)
    return float(lengths[0]), float(lengths[1])


def _lagged_products(centred: Floats, last_lag: int) -> Floats:
    """Return n times the autocovariance at lags 0 to ``last_lag``."""
    size = 1 << (len(centred) + last_lag).bit_length()
    return np.fft.irfft(np.abs(np.fft.rfft(centred, size)) ** 2, size)[: last_lag + 1]


def _bandwidth(centred: Floats, products: Floats, quiet: int) -> int:
    """Return twice the lag at which a run of insignificant autocorrelations begins."""
    n, last_lag = len(centred), len(products) - 1
    overlaps = n - 2 - np.arange(last_lag)
    heads, tails = np.cumsum(centred**2)[overlaps], np.cumsum(centred[::-1] ** 2)[overlaps]
    is_small = np.abs(products[:-1]) < 2 * np.sqrt(math.log10(n) / n * heads * tails)
    runs = np.flatnonzero(np.lib.stride_tricks.sliding_window_view(is_small, quiet).all(axis=1))
    return min(2 * max(int(runs[0]), 1), last_lag) if runs.size else last_lag
