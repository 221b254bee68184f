"""``saddle_distn``: a whole bootstrap distribution by saddlepoint approximation."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from .._analysis.saddlepoint.accuracy_in_r import GLM_REACH, OPTIM_REACH, unreliable_within
from .._analysis.saddlepoint.arguments import (
    check_coefficients,
    check_init,
    check_point,
    check_sums,
)
from .._analysis.saddlepoint.equation import LinearSums
from .._analysis.saddlepoint.formulas import Approximation, approximate
from .._analysis.saddlepoint.quantiles import Evaluate, fit_distribution, search_distribution
from .._analysis.saddlepoint.smoothing_spline import MIN_POINTS, SmoothingSpline
from .._base.arrays import Floats
from .._base.call import describe_call
from .._base.checks import (
    check_choice,
    check_count,
    check_flag,
    check_levels,
    check_vector,
    did_you_mean,
    shown,
)
from .._base.errors import BootError, DiffersFromR, warn, warns_once
from .._base.public import Public
from .._base.types import Axes, Function, Labels, Numbers
from .._display.saddlepoint_plot import draw_distribution
from .._display.saddlepoint_text import format_distribution

_LEVELS = (
    0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.5, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999
)  # fmt: skip


@dataclass(eq=False, repr=False)
class SaddleDistribution(metaclass=Public):
    """A saddlepoint approximation to a distribution, which prints as in R.

    R name: ``saddle.distn.object``.

    Attributes
    ----------
    quantiles : ndarray
        A row for each level: the probability and its quantile.
    points : ndarray
        A row for each point used: the point, the density, the distribution function, ``zeta_hat``
        and, with ``type="cond"``, ``zeta2_hat``.
    distn : callable
        The fitted spline: ``distn(z)`` is the quantile whose standard normal score is ``z``.
    call : str
        The call that made this result.
    LR : bool
        Whether the Lugannani-Rice formula was used.

    Examples
    --------
    >>> from pyboot import datasets, saddle_distn
    >>> hours = datasets.load("aircondit").hours
    >>> mean = saddle_distn(hours / 12, t0=(hours.mean(), hours.sem()))
    >>> mean.distn([-1.96, 1.96]).round().tolist()
    [47.0, 191.0]
    """

    Spline: ClassVar = SmoothingSpline  # the public name under which distn is pickled

    quantiles: Floats
    points: Floats
    distn: SmoothingSpline
    call: str
    LR: bool

    def __repr__(self) -> str:
        return format_distribution(self.quantiles, self.points[:, 0], self.LR, self.call)

    def lines(
        self,
        ax: Axes | None = None,
        dens: bool = True,
        h: Function | None = None,
        J: Function | None = None,
        npts: int = 50,
        lty: int | str = 1,
        **kwargs: Any,
    ) -> Any:
        """Add the density or the distribution function to a plot.

        R name: ``lines.saddle.distn``.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw: by default the current axes.
        dens : bool
            Draw the density; if False, the distribution function.
        h : callable, optional
            An increasing transformation ``h(t, **kwargs)`` to the scale of the plot.
        J : callable, optional
            The factor ``J(t, **kwargs)`` for the density on that scale: 1 over the slope of `h`.
        npts : int
            The number of points in the curve.
        lty : int or str
            One of R's line types, from 0 to 6, or a matplotlib line style.
        **kwargs
            Passed on to `h` and `J`.

        Returns
        -------
        matplotlib.lines.Line2D
            The curve, which can be restyled with its ``set`` method.

        Examples
        --------
        >>> from matplotlib.figure import Figure
        >>> from pyboot import datasets, saddle_distn
        >>> hours = datasets.load("aircondit").hours
        >>> curve = saddle_distn(hours / 12, t0=(108, 39)).lines(Figure().subplots())
        >>> curve.set_color("red")
        """
        if kwargs and h is None and J is None:
            _refuse_keywords(self.lines, kwargs, "h or J")
        return draw_distribution(self.points, ax, dens, h, J, npts, lty, kwargs)


@warns_once
def saddle_distn(
    A: Numbers | Function,
    u: Numbers | Function | None = None,
    alpha: Numbers | None = None,
    wdist: str = "m",
    type: str = "simp",
    npts: int = 20,
    t: Numbers | None = None,
    t0: Numbers | None = None,
    init: Numbers | None = None,
    mu: Numbers | None = None,
    LR: bool = False,
    strata: Labels | None = None,
    **kwargs: Any,
) -> SaddleDistribution:
    """Approximate the quantiles of a bootstrap distribution, without resampling.

    R name: ``saddle.distn``.

    `saddle` is evaluated at points that span the distribution, and a smoothing spline joins them.

    Parameters
    ----------
    A : array_like or callable
        The coefficients, as in `saddle`: the first column gives the statistic, and any others the
        sums to condition on. For a statistic that solves a linear estimating equation, a function
        ``A(t, **kwargs)`` that returns them; its first column must fall as ``t`` rises.
    u : array_like or callable, optional
        The values of the conditioning sums. If `A` is a function, a function ``u(t, **kwargs)``
        that returns a value for every column.
    alpha : array_like, optional
        The probabilities of the quantiles: by default 15, from 0.001 to 0.999.
    wdist, type, init, mu, LR, strata
        As in `saddle`.
    npts : int
        The number of points to choose.
    t : array_like, optional
        The points themselves, which should reach beyond the quantiles wanted.
    t0 : (float, float), optional
        The statistic's rough centre and standard deviation, from which the points are chosen.
        Needed unless `t` is given.
    **kwargs
        Passed on to `A` and `u`.

    Returns
    -------
    SaddleDistribution
        It prints as in R, has the fields ``quantiles``, ``points``, ``distn``, ``call`` and ``LR``,
        and adds itself to a plot with ``lines(ax)``.

    Warns
    -----
    BootWarning
        If the sample is too small or too tied for the approximation to reach the quantiles.
    DiffersFromR
        If a point is so near the mean that R's value there is unreliable, or if R's spline would
        put the quantiles out of order.

    Examples
    --------
    >>> from pyboot import datasets, saddle_distn
    >>> hours = datasets.load("aircondit").hours
    >>> mean = saddle_distn(hours / 12, alpha=[0.025, 0.975], t0=(hours.mean(), hours.sem()))
    >>> mean.quantiles[:, 1].round().tolist()
    [47.0, 191.0]
    """
    call = describe_call(saddle_distn, locals())
    check_choice("wdist", wdist, ("m", "p", "b"))
    check_choice("type", type, ("simp", "cond"))
    LR = check_flag("LR", LR)
    levels = check_levels("alpha", _LEVELS if alpha is None else alpha)
    if kwargs and not callable(A):
        _refuse_keywords(saddle_distn, kwargs, "a function A")

    def make_sums(coefficients: Any) -> LinearSums:
        matrix = check_coefficients(coefficients)
        if type == "simp" and wdist == "m" and matrix.shape[1] > 1:
            raise BootError(
                f'A must have one column with type="simp"; got {matrix.shape[1]}. To condition on '
                'the others, use type="cond" with wdist="p" or "b".'
            )
        check_init(init, matrix.shape[1])
        return check_sums(matrix, wdist, type, 1, mu, strata)

    evaluate = _evaluator(A, u, make_sums, LR, kwargs)
    if t is not None:
        fitted = fit_distribution(evaluate, check_vector("t", t), levels)
    else:
        npts = check_count("npts", npts, minimum=MIN_POINTS)
        fitted = search_distribution(evaluate, levels, *_check_t0(t0), npts)
    if wdist == "m" and not callable(A):
        sums, start = make_sums(A), check_init(init, 1)
        is_rough = fitted.is_rough_in_r(lambda t: unreliable_within(sums, np.array([t]), start))
    else:  # R starts each search from the last solution, or uses glm
        is_rough = fitted.is_rough_in_r(lambda t: OPTIM_REACH if wdist == "m" else GLM_REACH)
    if is_rough:
        warn(
            "a point is so close to the mean that R's value there, and so its quantiles, are "
            "unreliable. pyboot's stay accurate; to compare, give R init=0, or points t away "
            "from the mean.",
            DiffersFromR,
        )
    quantiles = np.column_stack([levels, fitted.quantiles(levels)])
    return SaddleDistribution(quantiles, fitted.table(), fitted.spline, call, LR)


def _evaluator(
    A: Any, u: Any, make_sums: Callable[[Any], LinearSums], LR: bool, kwargs: Mapping[str, Any]
) -> Evaluate:
    """Return the approximation as a function of the statistic's value."""
    if callable(A) != callable(u):
        raise BootError(
            f"'u' must be a function if and only if 'A' is one; got A={shown(A)} and "
            f"u={shown(u)}. For an estimating equation, try u=lambda t, **kwargs: 0."
        )
    if callable(A):

        def at_root(t: float) -> Approximation:
            sums = make_sums(A(t, **kwargs))
            return approximate(sums, check_point(u(t, **kwargs), sums.d), LR)

        return at_root
    sums = make_sums(A)
    given = check_vector(
        "u", [] if u is None else u, length=sums.d - 1, per="column of A after the first"
    )
    return lambda t: approximate(sums, np.append(t, given), LR)


def _check_t0(t0: Any) -> tuple[float, float]:
    if t0 is None or np.size(t0) != 2:
        raise BootError(
            "one of 't' or 't0' required, where t0 holds the statistic's centre and standard "
            f"deviation; got t0={shown(t0)}. For a mean, try t0=(x.mean(), scipy.stats.sem(x))."
        )
    centre, spread = check_vector("t0", t0).tolist()
    return centre, spread


def _refuse_keywords(caller: Callable[..., Any], keywords: Mapping[str, Any], taker: str) -> None:
    keyword = next(iter(keywords))
    known = [name for name in inspect.signature(caller).parameters if name != "kwargs"]
    raise BootError(
        f'{caller.__name__}() has no argument "{keyword}", and only {taker} could take it.'
        f"{did_you_mean(keyword, known) or ' Remove it.'}"
    )
