"""Kernel density estimates, binned and convolved as R's are."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arrays import Floats
from .._base.call import describe_call
from .._base.checks import (
    as_floats,
    check_choice,
    check_count,
    check_flag,
    check_number,
    check_option,
    check_vector,
)
from .._base.errors import BootError, warn
from .._base.panels import Look, find_panels, fit_labels
from .._base.public import Public
from .._base.types import Axes, Numbers
from .._rlang.layout import format_matrix
from .._rlang.numbers import format_numbers
from .._rlang.tables import zapped
from .._summaries.moments import average
from .._summaries.quantiles import quantiles
from ._argument_text import argument_texts
from ._bandwidths import bw_nrd, bw_nrd0, bw_SJ

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The kernels on (-1, 1), each with its variance.
_BOUNDED: dict[str, tuple[Callable[[Floats], Any], float]] = {
    "epanechnikov": (lambda u: 3 / 4 * (1 - u**2), 1 / 5),
    "rectangular": (lambda u: 1 / 2, 1 / 3),
    "triangular": (lambda u: 1 - abs(u), 1 / 6),
    "biweight": (lambda u: 15 / 16 * (1 - u**2) ** 2, 1 / 7),
    "cosine": (lambda u: (1 + np.cos(np.pi * u)) / 2, 1 / 3 - 2 / np.pi**2),
    "optcosine": (lambda u: np.pi / 4 * np.cos(np.pi * u / 2), 1 - 8 / np.pi**2),
}
_RULES: dict[str, Callable[[Floats], float]] = {
    "nrd0": bw_nrd0,
    "nrd": bw_nrd,
    "sj": bw_SJ,
    "sj-ste": bw_SJ,
    "sj-dpi": functools.partial(bw_SJ, method="dpi"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Density(metaclass=Public):
    """A density estimate on a grid, from `density`.

    R name: an object of class ``density``.

    Attributes
    ----------
    x, y : ndarray
        The grid, and the estimate at each of its points.
    bw : float
        The bandwidth: the standard deviation of the kernel.
    n : int
        The number of values, without the missing ones.
    call, data_name : str
        The call, and its first argument, as the printout shows them.

    Examples
    --------
    >>> from pyboot import rstats
    >>> estimate = rstats.density([1, 2, 4], bw=0.5)
    >>> len(estimate.x), float(estimate.x[0])
    (512, -0.5)
    """

    x: Floats
    y: Floats
    bw: float
    n: int
    call: str = "density(x = x)"
    data_name: str = "x"

    def __repr__(self) -> str:
        columns = [_six_numbers(self.x), _six_numbers(self.y)]
        return (
            f"\nCall:\n\t{self.call}\n\nData: {self.data_name} ({self.n} obs.);\t"
            f"Bandwidth 'bw' = {self.bw:.4g}\n\n"
            + format_matrix([""] * 6, ["      x", "      y"], columns, right=False)
        )

    def plot(
        self,
        ax: Axes | None = None,
        *,
        title: str | None = None,
        xlabel: str | None = None,
        ylabel: str | None = None,
        figsize: tuple[float, float] | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw the estimate as a line.

        R name: ``plot``, or ``lines`` if ``ax`` is given.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw, keeping any labels that it has. By default, a new figure.
        title, xlabel, ylabel : str, optional
            Texts to use in place of the plot's own.
        figsize : (float, float), optional
            The width and the height of a new figure, in inches.
        **kwargs
            Passed on to matplotlib's ``plot``.

        Examples
        --------
        >>> from pyboot import rstats
        >>> rstats.density([1, 2, 4]).plot(title="Three values").get_ylabel()
        'Density'
        """
        look = Look(title, xlabel, ylabel, figsize)
        labels = {"xlabel": f"N = {self.n}   Bandwidth = {self.bw:.4g}", "ylabel": "Density"}
        panel: Axes = find_panels(ax, "A", (6.4, 4), "plot()", look)[0]
        panel.plot(self.x, self.y, **kwargs)
        look.label(panel, **(labels if ax is None else {}))
        fit_labels([panel])
        return panel


def _six_numbers(values: Floats) -> list[str]:
    """Write a column of R's summary of a data frame."""
    low, first, middle, third, high = quantiles(values, np.linspace(0, 1, 5), 7)
    texts = format_numbers(zapped([low, first, middle, average(values), third, high], 8), 4)
    names = ("Min.", "1st Qu.", "Median", "Mean", "3rd Qu.", "Max.")
    return [f"{name:7}:{text}  " for name, text in zip(names, texts, strict=True)]


def density(
    x: Numbers,
    bw: float | str = "nrd0",
    adjust: float = 1,
    kernel: str = "gaussian",
    weights: Numbers | None = None,
    *,
    subdensity: bool = False,
    n: int = 512,
    from_: float | None = None,
    to: float | None = None,
    cut: float = 3,
    ext: float = 4,
    old_coords: bool = False,
    na_rm: bool = False,
) -> Density:
    """Estimate a density with a kernel.

    R name: ``density``.

    Parameters
    ----------
    x : array_like
        The data. Infinite values count towards the total, but lie off the grid.
    bw : float or {"nrd0", "nrd", "SJ", "SJ-ste", "SJ-dpi"}
        The standard deviation of the kernel, or a rule for it.
    adjust : float
        A factor for the bandwidth.
    kernel : str
        "gaussian", "epanechnikov", "rectangular", "triangular", "biweight", "cosine" or
        "optcosine".
    weights : array_like, optional
        One per value, adding up to 1. The rules for the bandwidth ignore them.
    subdensity : bool
        Whether the weights are meant to add up to something else.
    n : int
        The number of points in the grid.
    from_, to : float, optional
        The ends of the grid.
    cut : float
        By how many bandwidths the default ends lie beyond the data.
    ext : float
        By how many bandwidths the bins reach beyond the grid.
    old_coords : bool
        Whether to give the values of R before 4.4, which are about 0.1% too large.
    na_rm : bool
        Whether to leave out missing values. Otherwise they are an error.

    Returns
    -------
    Density
        With the fields ``x``, ``y``, ``bw`` and ``n``, and the method ``plot``. It prints as R's.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.density([0], bw=1, n=3, from_=-1, to=1).y.round(3)
    array([0.242, 0.399, 0.242])
    """
    call, name = describe_call(density, locals()), argument_texts(density, x=x)["x"]
    kernel = check_option("kernel", kernel, ("gaussian", *_BOUNDED))
    values, masses, count = _weighted_values(x, weights, check_flag("na_rm", na_rm), subdensity)
    if isinstance(bw, str):
        bw = _RULES[check_choice("bw", bw.lower(), list(_RULES))](values)
        if weights is not None and np.ptp(masses):
            warn("Selecting bandwidth *not* using 'weights'. Pass a number as bw to choose it.")
    h = check_number("adjust", adjust) * check_number("bw", bw)
    if h <= 0:
        raise BootError(f"'bw' is not positive: bw times adjust is {h:g}. Pass a positive number.")
    reach, margin = check_number("cut", cut) * h, check_number("ext", ext) * h
    start = values.min() - reach if from_ is None else check_number("from_", from_)
    stop = values.max() + reach if to is None else check_number("to", to)
    if stop + margin <= start - margin:
        raise BootError(f"from_ must not be above to; got {start:g} and {stop:g}.")
    points = np.linspace(start, stop, check_count("n", n, minimum=1))

    size = max(512, 2 ** math.ceil(math.log2(len(points))))
    grid, step = np.linspace(start - margin, stop + margin, size, retstep=True)
    binned = _share_out((values - grid[0]) / step, masses, size)
    if check_flag("old_coords", old_coords):
        step *= (2 * size - 2) / (2 * size - 1)
    lags = np.arange(2 * size)
    heights = _kernel(kernel, step * np.minimum(lags, 2 * size - lags), h)
    smooth = np.fft.irfft(np.fft.rfft(binned, 2 * size) * np.fft.rfft(heights))[:size]
    return Density(points, np.interp(points, grid, np.maximum(smooth, 0)), h, count, call, name)


def _weighted_values(
    x: Numbers, weights: Numbers | None, na_rm: bool, subdensity: bool
) -> tuple[Floats, Floats, int]:
    """Return the finite values, the mass of each, and the number that are not missing."""
    values = as_floats("x", x).ravel("F")
    known, finite = ~np.isnan(values), np.isfinite(values)
    if not na_rm and not known.all():
        raise BootError("'x' contains missing values. Pass na_rm=True to leave them out.")
    if not finite.any():
        raise BootError("x must hold at least one finite number; got none.")
    count = int(known.sum())
    if weights is None:
        return values[finite], np.full(finite.sum(), 1 / count), count
    masses = check_vector("weights", weights, length=len(values), per="value of x")
    if masses.min() < 0 or not masses[known].any():
        raise BootError(f"weights must not be negative, nor all 0; the least is {masses.min():g}.")
    if math.isclose(masses.sum(), 1, rel_tol=1.5e-8):
        masses = masses if known.all() else masses / masses[known].sum()
    elif not check_flag("subdensity", subdensity):
        warn("sum(weights) != 1 -- will not get true density. Divide them by their sum.")
    # Like R, count the loss to infinite values a second time if there are weights.
    return values[finite], masses[finite] * (masses[finite].sum() / masses[known].sum()), count


def _share_out(positions: Floats, masses: Floats, size: int) -> Floats:
    """Divide each mass between the two grid points around it."""
    near = (positions >= -1) & (positions < size)
    fraction, left = np.modf(positions[near] + 1)
    cells = left.astype(np.intp)
    to_left = np.bincount(cells, masses[near] * (1 - fraction), size + 2)
    to_right = np.bincount(cells + 1, masses[near] * fraction, size + 2)
    return np.asarray(to_left + to_right, dtype=float)[1 : size + 1]


def _kernel(name: str, distances: Floats, sd: float) -> Floats:
    if name == "gaussian":
        return np.exp(-((distances / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))
    shape, variance = _BOUNDED[name]
    reach = sd / math.sqrt(variance)
    return np.where(distances < reach, shape(distances / reach) / reach, 0.0)
