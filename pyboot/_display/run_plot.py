"""The histogram and Q-Q plot of a run."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._analysis.histogram import histogram, kernel_density
from .._analysis.replicates import check_scalar, is_constant, ordered
from .._base.arrays import Floats
from .._base.checks import check_count, check_flag, check_number, did_you_mean, shown
from .._base.errors import BootError, warn, warns_once
from .._record.run import Run, estimates_of
from .._rlang.numbers import format_number
from .jackknife_plot import jackknife_plot
from .panels import GUIDE, POINTS, draw_bars, find_panels
from .plotted import choose_replicates

_ARGUMENTS = ("index", "t0", "jack", "qdist", "nclass", "df", "density", "ax")
_MOST_CELLS = 10_000


@warns_once
def plot_run(
    run: Run,
    index: Any,
    t0: Any,
    t: Any,
    jack: bool,
    qdist: str,
    nclass: int | None,
    df: float | None,
    density: bool,
    ax: Any,
    kwargs: Mapping[str, Any],
) -> Any:
    """Draw what `pyboot.BootResult.plot` documents."""
    jack, density = check_flag("jack", jack), check_flag("density", density)
    if kwargs and not jack:
        _refuse(next(iter(kwargs)))
    df = _check_reference(qdist, df)
    values, column = choose_replicates(run, index, t)
    if t0 is None and column is not None and run.t0 is not None:
        t0 = estimates_of(run)[column]
    t0 = _check_t0(t0)
    nclass = _check_nclass(nclass, t0)
    ordered_t = ordered(values)
    if is_constant(ordered_t):
        warn(
            f"All values of t* are equal to {ordered_t[0]:.15g}. If the data vary, check that the "
            "statistic uses its resample."
        )
    influence_plot = jackknife_plot(run, index, t, **kwargs) if jack else None

    layout, size = ("AB;CC", (8, 7.5)) if jack else ("AB", (8, 4))
    panels = find_panels(ax, layout, size, "plot()")
    _draw_histogram(panels[0], ordered_t, t0, nclass, density)
    _draw_quantiles(panels[1], ordered_t, df)
    if influence_plot:
        influence_plot.draw(panels[2])
    return panels


def _draw_histogram(
    ax: Any, ordered_t: Floats, t0: float | None, nclass: int | None, density: bool
) -> None:
    draw_bars(ax, histogram(ordered_t, t0, nclass))
    if t0 is not None:
        ax.axvline(t0, **GUIDE | {"color": "0.1"})
    if density and not is_constant(ordered_t):
        ax.plot(*kernel_density(ordered_t))
    ax.set(title="Histogram of t", xlabel="t*", ylabel="Density")
    ax.locator_params(axis="x", nbins=5, steps=[1, 2, 5, 10])


def _draw_quantiles(ax: Any, ordered_t: Floats, df: float | None) -> None:
    """Plot against the normal distribution or, given ``df``, the chi-squared."""
    from matplotlib.lines import Line2D
    from scipy.special import gammaincinv, ndtri

    positions = np.arange(1, len(ordered_t) + 1) / (len(ordered_t) + 1)
    if df is None:
        quantiles, name = ndtri(positions), "Standard Normal"
        unit = np.abs(ordered_t).max() or 1.0  # keeps the squares finite
        scaled = ordered_t / unit
        intercept, slope = unit * scaled.mean(), unit * scaled.std(ddof=len(scaled) > 1)
    else:
        quantiles, name = 2 * gammaincinv(df / 2, positions), f"Chi-squared({format_number(df)})"
        intercept, slope = 0.0, 1.0
    ax.plot(quantiles, ordered_t, **POINTS, markeredgewidth=0.6)
    ends = np.array(ax.get_xlim())
    ax.add_artist(Line2D(ends, intercept + slope * ends, **GUIDE))  # leaves the view to the points
    ax.set(xlabel=f"Quantiles of {name}", ylabel="t*")


def _refuse(keyword: str) -> None:
    cure = did_you_mean("ax" if keyword == "axes" else keyword, _ARGUMENTS)
    raise BootError(
        f'plot() has no argument "{keyword}", and passes others to jack_after_boot only with '
        f"jack=True.{cure or ' To change titles or colours, use the axes that it returns.'}"
    )


def _check_reference(qdist: Any, df: Any) -> float | None:
    """Return the degrees of freedom of a chi-squared Q-Q plot, or None for a normal one."""
    if not isinstance(qdist, str):
        raise BootError(f'qdist must be "norm" or "chisq"; got {shown(qdist)}.')
    if qdist == "chisq":
        if df is None or not check_number("df", df) > 0:
            raise BootError(f'qdist="chisq" needs positive degrees of freedom, as df=3; got {df}.')
        return check_number("df", df)
    if qdist != "norm":
        warn(f'{qdist!r} distribution not supported: using normal instead. Use "norm" or "chisq".')
    return None


def _check_t0(t0: Any) -> float | None:
    if t0 is None:
        return None
    value = check_scalar("t0", t0)
    if math.isfinite(value):
        return value
    warn(f"t0 is {value}, so it is not marked. Check the data for missing values.")
    return None


def _check_nclass(nclass: Any, t0: float | None) -> int | None:
    if nclass is None:
        return None
    # Two cells are spent on lining the breaks up with t0.
    count = check_count("nclass", nclass, minimum=1 if t0 is None else 3)
    if count > _MOST_CELLS:
        raise BootError(f"nclass must be at most {_MOST_CELLS}; got {count}. Try 50.")
    return count
