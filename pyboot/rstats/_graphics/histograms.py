"""Histograms with R's cells.

References
----------
Sturges (1926), The choice of a class interval, JASA 21, 65-66.
Scott (1979), On optimal and data-based histograms, Biometrika 66, 605-610.
Freedman and Diaconis (1981), On the histogram as a density estimator: L2 theory, Zeitschrift für
Wahrscheinlichkeitstheorie und verwandte Gebiete 57, 453-476.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.checks import as_floats, check_flag, check_option, check_vector, shown
from ..._base.errors import BootError
from ..._base.panels import literal, thin_ticks
from ..._base.public import Public
from ..._base.types import Axes, Numbers
from ..._rlang.reports import numbered, report, table
from ..._summaries.breaks import round_breaks, round_cell
from .._argument_text import argument_texts
from .._values.formatting import signif
from .colours import Colours, each_colour
from .pages import check_limits, find_axes, widened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A value this far past a break, in cell widths, still counts as on it.
_FUZZ = 1e-7
_MOST_CELLS = 10**6


@dataclass(frozen=True, eq=False, repr=False)
class Histogram(metaclass=Public):
    """The cells of a histogram, from `hist`.

    R name: an object of class ``histogram``.

    Attributes
    ----------
    breaks, mids : ndarray
        The ends of the cells, and their middles.
    counts, density : ndarray
        The number of values in each cell, and the heights of bars whose areas add up to 1.
    xname : str
        How the data were written in the call.
    equidist : bool
        Whether the cells are equally wide.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.hist([1, 2, 2, 7], plot=False).mids
    array([1., 3., 5., 7.])
    """

    breaks: Floats
    counts: Ints
    density: Floats
    mids: Floats
    xname: str
    equidist: bool

    def __repr__(self) -> str:
        cells = {"mids": self.mids, "counts": self.counts, "density": self.density}
        ends = {"from": self.breaks[:-1], "to": self.breaks[1:]}
        return report(f"HISTOGRAM OF {self.xname}", table(ends | cells, numbered(len(self.mids))))

    def plot(
        self,
        freq: bool | None = None,
        *,
        col: Colours | None = "lightgray",
        border: Colours | None = "black",
        main: str | None = None,
        xlim: Numbers | None = None,
        ylim: Numbers | None = None,
        xlab: str | None = None,
        ylab: str | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the bars.

        R name: ``plot``.

        Parameters
        ----------
        freq, col, border, main, xlim, ylim, xlab, ylab, ax
            As in `hist`.

        Examples
        --------
        >>> from pyboot import rstats
        >>> rstats.hist([1, 2, 2, 7], plot=False).plot(freq=False).get_ylabel()
        'Density'
        """
        freq = self.equidist if freq is None else check_flag("freq", freq)
        across, up = check_limits("xlim", xlim), check_limits("ylim", ylim)
        fills, edges = each_colour("col", col), each_colour("border", border)
        heights, name = self.counts if freq else self.density, literal(self.xname)
        ax, is_new = find_axes(ax, "hist()")
        ax.bar(self.mids, heights, np.diff(self.breaks), color=fills, edgecolor=edges, lw=0.8)
        if is_new:
            ax.spines[["top", "right"]].set_visible(False)
            ax.set(
                title=f"Histogram of {name}" if main is None else main,
                xlabel=name if xlab is None else xlab,
                ylabel=("Frequency" if freq else "Density") if ylab is None else ylab,
                xlim=widened(across, self.breaks[0], self.breaks[-1]),
                ylim=widened(up, 0, heights.max()),
            )
            ax.locator_params("y", nbins=8, steps=[1, 2, 5, 10])
            thin_ticks(ax)
        return ax


def hist(
    x: Numbers,
    breaks: str | Numbers = "Sturges",
    freq: bool | None = None,
    *,
    include_lowest: bool = True,
    right: bool = True,
    col: Colours | None = "lightgray",
    border: Colours | None = "black",
    main: str | None = None,
    xlim: Numbers | None = None,
    ylim: Numbers | None = None,
    xlab: str | None = None,
    ylab: str | None = None,
    plot: bool = True,
    ax: Axes | None = None,
) -> Histogram:
    """Count values in R's cells, and draw them.

    R name: ``hist``.

    Parameters
    ----------
    x : array_like
        The values. Missing and infinite ones are left out.
    breaks : {"Sturges", "Scott", "FD"}, int or array_like
        The ends of the cells; or about how many cells there should be, or a rule for that. Those
        get round ends.
    freq : bool, optional
        Whether to draw counts rather than densities. By default, if the cells are equally wide.
    include_lowest : bool
        Whether the outermost cell is closed at both ends, where the ends are given.
    right : bool
        Whether a value on a break counts in the cell to its left.
    col, border : str, int or array_like, optional
        The colours of the bars and of their edges, as `adjustcolor` takes them.
    main, xlab, ylab : str, optional
        The title, and the labels of the axes.
    xlim, ylim : (float, float), optional
        The ranges of the axes.
    plot : bool
        Whether to draw, which needs matplotlib.
    ax : matplotlib Axes, optional
        Where to draw. Any plot that is there keeps its frame. By default, a new figure.

    Returns
    -------
    Histogram

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> cells = rstats.hist(datasets.load("cars").speed, col="skyblue", main="Speeds")
    >>> cells.breaks, cells.counts
    (array([ 0.,  5., 10., 15., 20., 25.]), array([ 2,  7, 17, 17,  7]))
    """
    name = argument_texts(hist, x=x)["x"]
    values = as_floats("x", x).ravel()
    values = np.sort(values[np.isfinite(values)])
    ends = _breaks(values, breaks)
    is_closed = check_flag("include_lowest", include_lowest) or np.size(np.asarray(breaks)) == 1
    counts = _counts(values, ends, check_flag("right", right), is_closed)
    widths = np.diff(ends)
    is_even = bool(np.isfinite(ends).all() and np.ptp(widths) < _FUZZ * np.ptp(ends))
    cells = Histogram(
        ends, counts, counts / (len(values) * widths), (ends[1:] + ends[:-1]) / 2, name, is_even
    )
    if check_flag("plot", plot):
        cells.plot(
            freq,
            col=col,
            border=border,
            main=main,
            xlim=xlim,
            ylim=ylim,
            xlab=xlab,
            ylab=ylab,
            ax=ax,
        )
    return cells


def _breaks(ordered: Floats, breaks: str | Numbers) -> Floats:
    if not len(ordered):
        raise BootError("x must hold a finite value; got none. Check it for missing values.")
    given = (
        [_by_rule(ordered, breaks)]
        if isinstance(breaks, str)
        else check_vector("breaks", breaks, finite=False)
    )
    if len(given) > 1 and (np.diff(np.sort(given)) > 0).all():
        return np.sort(given)
    if len(given) != 1 or not 1 <= given[0] < np.inf:
        raise BootError(
            f"breaks must be a number of cells, or their distinct ends; got {shown(breaks)}. "
            "Try 20."
        )
    low, high = float(ordered[0]), float(ordered[-1])
    count = int(min(given[0], _MOST_CELLS))
    ends = round_cell(low) if low == high else round_breaks(low, high, count)[0]
    ends[[0, -1]] = min(ends[0], low), max(ends[-1], high)  # which may differ in the last bits
    return ends


def _by_rule(ordered: Floats, rule: str) -> int:
    """Return the number of cells that a rule asks for."""
    n = len(ordered)
    rule = check_option("breaks", rule.lower(), ("sturges", "scott", "fd", "freedman-diaconis"))
    if rule == "sturges":
        return math.ceil(math.log2(n) + 1)
    spread = 3.5 * ordered.std(ddof=n > 1)
    if rule != "scott":
        # Where the quartiles are equal, R tries quantiles that lie further out.
        rounded, tails = np.asarray(signif(ordered, 5)), 2.0 ** -np.arange(2, 10)
        ranges = np.quantile(rounded, 1 - tails) - np.quantile(rounded, tails)
        spread = next(filter(None, ranges / (1 - 2 * tails)), spread)
    return max(1, math.ceil(np.ptp(ordered) / spread * n ** (1 / 3))) if spread else 1


def _counts(ordered: Floats, ends: Floats, right: bool, include_lowest: bool) -> Ints:
    widths = np.diff(ends)
    unit = (
        np.median(widths) if len(ends) > 5 else widths.min() if len(ends) > 3 else np.ptp(ordered)
    )
    shifts = np.full(len(ends), _FUZZ * unit * (1 if right else -1))
    places = np.searchsorted(ordered, ends + shifts, "right" if right else "left")
    if include_lowest:
        outer = 0 if right else -1
        end = ends[outer] - shifts[outer]
        places[outer] = np.searchsorted(ordered, end, "left" if right else "right")
    counts: Ints = np.diff(places)
    if counts.sum() < len(ordered):
        raise BootError(
            f"some 'x' not counted: breaks run from {ends[0]:g} to {ends[-1]:g}, and x from "
            f"{ordered[0]:g} to {ordered[-1]:g}. Widen the breaks, and use xlim to show a part."
        )
    return counts
