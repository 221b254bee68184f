"""The jackknife-after-bootstrap plot."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._analysis.influence.empirical import RunInfluence
from .._analysis.influence.jackknife_after import standardized, without_each_case
from .._analysis.influence.linear_cumulants import check_influence
from .._analysis.replay import matching_plan
from .._analysis.replicates import check_per_replicate
from .._base.arrays import Floats, Ints
from .._base.checks import check_flag, check_vector, shown
from .._base.errors import BootError, warn, warns_once
from .._base.panels import Look, find_panels, fit_labels, guide
from .._base.public import Public
from .._base.types import Axes, Index, Numbers
from .._record.run import Run, check_run
from ..rstats import mean, quantile
from .plotted import choose_replicates, output_name

_DEFAULT_ALPHA = (0.05, 0.1, 0.16, 0.5, 0.84, 0.9, 0.95)
_DEFAULT_YLAB = "5, 10, 16, 50, 84, 90, 95 %-iles of (T*-t)"
# More labels than this could not be read, and take seconds to draw.
_MOST_LABELS = 200
_LABEL_ROWS = 5


@dataclass(eq=False, repr=False)
class JackknifeAfterBoot(metaclass=Public):
    """The numbers in a jackknife-after-bootstrap plot, as `jack_after_boot` returns them.

    R name: none; ``jack.after.boot`` only draws.

    Attributes
    ----------
    influence : ndarray
        Each case's place on the horizontal axis, in the order of the data.
    alpha : ndarray
        The probabilities of the quantiles.
    quantiles : ndarray
        The centred quantiles of the replicates that lack a case: one row per entry of ``alpha``,
        and one column per case. NaN for a case that is in every resample.
    overall : ndarray
        The centred quantiles of all replicates, which are the heights of the dashed lines.
    axes : Axes
        The plot, which has not been shown.

    Examples
    --------
    >>> from pyboot import boot, jack_after_boot
    >>> b = boot([3, 5, 7, 18, 43, 85], lambda x, i: x[i].mean(), R=999, seed=1)
    >>> jack_after_boot(b, alpha=[0.1, 0.9]).quantiles.shape
    (2, 6)
    """

    influence: Floats
    alpha: Floats
    quantiles: Floats
    overall: Floats
    axes: Any = None

    def __repr__(self) -> str:
        case = int(np.nanargmax(np.abs(self.influence)))
        return (
            f"<Jackknife-after-bootstrap of {len(self.influence)} cases: case {case + 1} lies "
            f"furthest out, at {self.influence[case]:.4g}>"
        )


@dataclass(frozen=True)
class JackknifePlot:
    """A plot that has been checked and computed, so that drawing it cannot fail half way."""

    numbers: JackknifeAfterBoot
    texts: dict[str, str]

    def draw(self, ax: Any, look: Look) -> None:
        """Draw each quantile against the influence values, above the numbers of the cases."""
        x, y = self.numbers.influence, self.numbers.quantiles
        shown_cases = np.flatnonzero(np.isfinite(x) & np.isfinite(y[0]))
        cases = shown_cases[np.argsort(x[shown_cases], kind="stable")]
        ax.plot(x[cases], y[:, cases].T, color="C0", linewidth=0.8, marker="*", markersize=5)
        for level in self.numbers.overall:
            ax.axhline(level, **guide(ax), zorder=1)
        low, high = np.nanmin(y), np.nanmax(y)
        span = high - low or 1.0
        step = _row_height(ax)
        for place, case in enumerate(_furthest_out(cases)):
            height = low - span * (0.02 + step * (1 + place % _LABEL_ROWS))
            ax.text(x[case], height, str(case + 1), fontsize="x-small", ha="center", va="center")
        ax.set_ylim(low - span * (0.02 + step * (1 + _LABEL_ROWS)), high + 0.1 * span)
        look.label(ax, **self.texts)


def _row_height(ax: Any) -> float:
    """Return what a row of case numbers needs, as a share of the span of the quantiles."""
    points = 72 * float(ax.bbox.height / ax.figure.dpi)
    share = min(0.7 * float(ax.yaxis.label.get_size()) / points, 0.07)  # of the whole panel
    return max(0.06, 1.12 * share / (1 - (1 + _LABEL_ROWS) * share))


@warns_once
def jack_after_boot(
    boot_out: Run,
    index: Index = 1,
    t: Numbers | None = None,
    L: Numbers | None = None,
    useJ: bool = True,
    stinf: bool = True,
    alpha: Numbers | None = None,
    main: str = "",
    ylab: str | None = None,
    *,
    ax: Axes | None = None,
    **kwargs: Any,
) -> JackknifeAfterBoot:
    """Plot how the bootstrap distribution changes when each case is left out.

    R name: ``jack.after.boot``.

    For each case, the replicates whose resamples lack it are centred at their mean. Their quantiles
    are plotted against the case's influence, above its number, counted from 1. Dashed lines mark
    the quantiles of all replicates. Of more than 200 cases, the 100 at either end are numbered.

    Parameters
    ----------
    boot_out : BootResult
        A run that resampled cases.
    index : int or str
        The output, counted from 1 or named.
    t : array_like, optional
        Replicates to use in place of that output, one per resample.
    L : array_like, optional
        Influence values for ``useJ=False``; by default from `empinf`.
    useJ : bool
        Whether to measure influence by the jackknife values of the replicates' mean, or by ``L``.
    stinf : bool
        Whether to divide the influence values by their standard deviation.
    alpha : float or sequence of float, optional
        The probabilities of the quantiles; by default 0.05, 0.1, 0.16, 0.5, 0.84, 0.9 and 0.95.
    main, ylab : str, optional
        The title, by default the output's name, and the label of the vertical axis.
    ax : Axes, optional
        Where to draw. By default a new figure is made.
    **kwargs
        ``title``, ``xlabel``, ``ylabel`` and ``figsize``, as for `BootResult.hist`. Others, and
        any of those that the statistic names, are passed to it if `empinf` calls it, in addition
        to those that the run remembers.

    Returns
    -------
    JackknifeAfterBoot
        The plotted numbers, and the ``axes``, which have not been shown.

    Examples
    --------
    >>> from pyboot import boot, datasets, jack_after_boot
    >>> hours = datasets.load("aircondit").hours.to_numpy()
    >>> plot = jack_after_boot(boot(hours, lambda x, i: x[i].mean(), R=999, seed=1))
    >>> print(hours[plot.influence.argmax()])
    487.0
    """
    run = check_run(boot_out)
    look = Look.taken_from(kwargs, run.statistic)
    plot = jackknife_plot(run, index, t, L, useJ, stinf, alpha, main, ylab, **kwargs)
    (plot.numbers.axes,) = find_panels(ax, "A", (7, 4.8), "jack_after_boot()", look)
    plot.draw(plot.numbers.axes, look)
    fit_labels([plot.numbers.axes])
    return plot.numbers


def jackknife_plot(
    run: Run,
    index: Any,
    t: Any,
    /,
    L: Any = None,
    useJ: bool = True,
    stinf: bool = True,
    alpha: Any = None,
    main: str = "",
    ylab: str | None = None,
    **kwargs: Any,
) -> JackknifePlot:
    """Check the arguments of `jack_after_boot`, and compute what it draws."""
    useJ, stinf = check_flag("useJ", useJ), check_flag("stinf", stinf)
    levels = _check_alpha(_DEFAULT_ALPHA if alpha is None else alpha)
    plan = matching_plan(run)
    source = RunInfluence(run, kwargs, jack_after_boot)
    if t is not None:
        t = check_per_replicate("t", t, run)
    if L is not None:
        L = check_influence(L, plan.strata.n).copy()
        if useJ:
            warn("L is ignored, as in R. To plot against it, pass useJ=False.")
    t, column = choose_replicates(run, index, t)

    without = without_each_case(plan, t, levels)
    if useJ:
        influence, kind = without.jackknife, ""
    elif L is not None:
        influence, kind = L, "infinitesimal "
    else:
        influence, kind = _empirical_influence(run, source, t, column)
    finite = t[np.isfinite(t)]
    numbers = JackknifeAfterBoot(
        influence=standardized(influence) if stinf else influence,
        alpha=levels,
        quantiles=without.quantiles,
        overall=np.atleast_1d(quantile(finite, levels)) - mean(finite),
    )
    if ylab is None:
        ylab = _DEFAULT_YLAB if alpha is None else "Percentiles of (T*-t)"
    xlab = f"{'standardized ' if stinf else ''}{kind}jackknife value"
    title = main or output_name(run, column) or ""
    return JackknifePlot(numbers, {"xlabel": xlab, "ylabel": ylab, "title": title})


def _empirical_influence(
    run: Run, source: RunInfluence, t: Floats, column: int | None
) -> tuple[Floats, str]:
    """Return what `empinf` would, and the word for its method."""
    values = source.of_one(column, t)
    if not np.isfinite(values).all():
        raise BootError(
            "useJ=False needs finite influence values, but the statistic gave NaN or infinity on "
            "a changed sample. Pass L=, or use useJ=True."
        )
    if column is not None and run.stype == "w":
        return values, "infinitesimal "
    return values, "regression " if np.isfinite(t).sum() >= len(values) else ""


def _check_alpha(alpha: Any) -> Floats:
    levels = check_vector("alpha", alpha).copy()
    if not levels.size or (levels < 0).any() or (levels > 1).any():
        raise BootError(
            f"alpha must hold probabilities from 0 to 1; got {shown(alpha)}. Try [0.05, 0.5, 0.95]."
        )
    return levels


def _furthest_out(ordered_cases: Ints) -> Ints:
    half = _MOST_LABELS // 2
    if len(ordered_cases) <= _MOST_LABELS:
        return ordered_cases
    return np.concatenate([ordered_cases[:half], ordered_cases[-half:]])
