"""The power of a test, and what it takes to reach a given one.

References
----------
Fleiss, Levin and Paik (2003), Statistical Methods for Rates and Proportions, chapter 4.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.checks import as_floats, check_flag, check_number, check_option, shown
from ..._base.errors import BootError
from ..._base.public import Public
from ..._base.types import FloatOrArray, MaybeNone, Numbers
from ..._rlang.numbers import format_numbers
from .._distributions.common.noncentral import MOST_NCP
from .._distributions.f import pf, qf
from .._distributions.norm import pnorm, qnorm
from .._distributions.t import pt, qt
from .._optimizers.intervals import uniroot

SIDES = ("two.sided", "one.sided")
_PER_GROUP = "n is number in *each* group"
# R's title and note for each design.
DESIGNS = {
    "two.sample": ("Two-sample", _PER_GROUP),
    "one.sample": ("One-sample", None),
    "paired": ("Paired", "n is number of *pairs*, sd is std.dev. of *differences* within pairs"),
}
_PRINTED = ("groups", "n", "delta", "sd", "p1", "p2", "between_var", "within_var")
_TOLERANCE = 2.0**-13
_LEVELS = (1e-10, 1 - 1e-10)
# Where R starts to search, which decides the last digits, and how it may widen that.
Bracket = tuple[tuple[float, float], str]


@dataclass(frozen=True, eq=False, repr=False)
class PowerCalculation(metaclass=Public):
    """The result of `power_t_test` or its like. It prints as in R. What a test lacks is None.

    R name: an object of class ``power.htest``.

    Attributes
    ----------
    n, delta, sd, sig_level, power : float or ndarray
        The four that were given, and the one that was found.
    alternative, note, method : str
        The words of the printout. One sample has no note.
    p1, p2, groups, between_var, within_var : float or ndarray
        What `power_prop_test` and `power_anova_test` have in place of ``delta`` and ``sd``.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.power_t_test(n=20, delta=1).power.round(4))
    0.869
    """

    n: FloatOrArray
    delta: FloatOrArray | MaybeNone
    sd: FloatOrArray | MaybeNone
    sig_level: FloatOrArray
    power: FloatOrArray
    alternative: str | MaybeNone
    note: str | None
    method: str
    p1: FloatOrArray | MaybeNone = None
    p2: FloatOrArray | MaybeNone = None
    groups: FloatOrArray | MaybeNone = None
    between_var: FloatOrArray | MaybeNone = None
    within_var: FloatOrArray | MaybeNone = None

    def __repr__(self) -> str:
        lines = [f"\n     {self.method} \n"]
        for name in *_PRINTED, "sig_level", "power":
            if (figures := getattr(self, name)) is not None:
                texts = map(str.strip, format_numbers(np.atleast_1d(figures)))
                lines.append(f"{name.replace('_', '.'):>15} = {', '.join(texts)}")
        lines += [f"{'alternative':>15} = {self.alternative}"] * bool(self.alternative)
        return "\n".join([*lines, ""] + [f"NOTE: {self.note}\n"] * bool(self.note))


def power_t_test(
    n: Numbers | None = None,
    delta: Numbers | None = None,
    sd: Numbers | None = 1,
    sig_level: Numbers | None = 0.05,
    power: float | None = None,
    type: str = "two.sample",
    alternative: str = "two.sided",
    strict: bool = False,
    tol: float = _TOLERANCE,
) -> PowerCalculation:
    """Find whichever of the first five arguments is None, from the other four.

    R name: ``power.t.test``.

    Parameters
    ----------
    n, delta, sd : float or array_like, optional
        The size of each group, the true difference, and the standard deviation.
    sig_level, power : float, optional
        The chance of rejecting without that difference, and with it. The other arguments can be
        arrays only if the power is sought.
    type : {"two.sample", "one.sample", "paired"}
        The design.
    alternative : {"two.sided", "one.sided"}
        The test.
    strict : bool
        Whether a rejection on the wrong side counts towards the power.
    tol : float
        The tolerance of `uniroot`.

    Returns
    -------
    PowerCalculation

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.power_t_test(delta=1, power=0.9).n.round(3))
    22.021
    """
    known = _all_but_one(n=n, delta=delta, sd=sd, sig_level=sig_level, power=power)
    type = check_option("type", type, tuple(DESIGNS))
    alternative, strict = (
        check_option("alternative", alternative, SIDES),
        check_flag("strict", strict),
    )
    groups, sides = 1 + (type == "two.sample"), 1 + (alternative == "two.sided")
    if sides == 2 and delta is not None:
        known["delta"] = np.abs(known["delta"])

    def power_at(
        n: FloatOrArray, delta: FloatOrArray, sd: FloatOrArray, sig_level: FloatOrArray
    ) -> FloatOrArray:
        df, shift = np.maximum(n - 1, 1e-7) * groups, np.sqrt(n / groups) * delta / sd
        bound = qt(sig_level / sides, df, lower_tail=False)
        wrong_side = pt(-bound, df, ncp=shift) if strict and sides == 2 else 0
        return pt(bound, df, ncp=shift, lower_tail=False) + wrong_side

    def bracket(fixed: Mapping[str, float]) -> Bracket:
        if n is None or sig_level is None:
            return ((2, 1e7), "upX") if n is None else (_LEVELS, "yes")
        return (
            (_around(fixed["sd"]), "upX") if delta is None else (_around(fixed["delta"]), "downX")
        )

    title, note = DESIGNS[type]
    return PowerCalculation(
        **_completed(known, power_at, bracket, tol),
        alternative=alternative,
        note=note,
        method=f"{title} t test power calculation",
    )


def power_prop_test(
    n: Numbers | None = None,
    p1: Numbers | None = None,
    p2: Numbers | None = None,
    sig_level: Numbers | None = 0.05,
    power: float | None = None,
    alternative: str = "two.sided",
    strict: bool = False,
    tol: float = _TOLERANCE,
) -> PowerCalculation:
    """Plan a comparison of two proportions: find whichever of the first five arguments is None.

    R name: ``power.prop.test``.

    Parameters
    ----------
    n, p1, p2 : float or array_like, optional
        The size of each group, and the two true proportions. One that is sought is found on the
        side where ``p1`` is the smaller.
    sig_level, power, alternative, strict, tol
        As for `power_t_test`.

    Returns
    -------
    PowerCalculation

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.power_prop_test(p1=0.5, p2=0.75, power=0.9).n.round(2))
    76.71
    """
    known = _all_but_one(n=n, p1=p1, p2=p2, sig_level=sig_level, power=power)
    alternative = check_option("alternative", alternative, SIDES)
    sides, strict = 1 + (alternative == "two.sided"), check_flag("strict", strict)

    @np.errstate(divide="ignore", invalid="ignore")
    def power_at(
        n: FloatOrArray, p1: FloatOrArray, p2: FloatOrArray, sig_level: FloatOrArray
    ) -> FloatOrArray:
        pooled, shift = (p1 + p2) / 2, np.sqrt(n) * np.abs(p1 - p2)
        bound = qnorm(sig_level / sides, lower_tail=False) * np.sqrt(2 * pooled * (1 - pooled))
        spread = np.sqrt(p1 * (1 - p1) + p2 * (1 - p2))
        wrong_side = pnorm(-(shift + bound) / spread) if strict and sides == 2 else 0
        chance: FloatOrArray = pnorm((shift - bound) / spread) + wrong_side
        return chance

    def bracket(fixed: Mapping[str, float]) -> Bracket:
        if n is None or sig_level is None:
            return (1, 1e7) if n is None else _LEVELS, "upX"
        return (fixed.get("p1", 0), fixed.get("p2", 1)), "no"

    return PowerCalculation(
        **_completed(known, power_at, bracket, tol),
        delta=None,
        sd=None,
        alternative=alternative,
        note=_PER_GROUP,
        method="Two-sample comparison of proportions power calculation",
    )


def power_anova_test(
    groups: Numbers | None = None,
    n: Numbers | None = None,
    between_var: Numbers | None = None,
    within_var: Numbers | None = None,
    sig_level: Numbers | None = 0.05,
    power: float | None = None,
) -> PowerCalculation:
    """Plan a balanced one-way analysis of variance: find whichever argument is None.

    R name: ``power.anova.test``.

    Parameters
    ----------
    groups, n : float or array_like, optional
        The number of groups, and the size of each.
    between_var, within_var : float or array_like, optional
        The variance of the true means, and that of the cases round them.
    sig_level, power
        As for `power_t_test`.

    Returns
    -------
    PowerCalculation

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.power_anova_test(4, 5, between_var=1, within_var=3).power.round(4))
    0.3536
    """
    variances = {"between_var": between_var, "within_var": within_var}
    known = _all_but_one(groups=groups, n=n, **variances, sig_level=sig_level, power=power)
    for name in "groups", "n":
        if known[name] is not None and not np.all(known[name] >= 2):
            raise BootError(f"{name} must be at least 2; got {shown(known[name])}.")

    def power_at(
        groups: FloatOrArray,
        n: FloatOrArray,
        between_var: FloatOrArray,
        within_var: FloatOrArray,
        sig_level: FloatOrArray,
    ) -> FloatOrArray:
        df, shift = (groups - 1, (n - 1) * groups), (groups - 1) * n * (between_var / within_var)
        bound = qf(sig_level, *df, lower_tail=False)
        return pf(bound, *df, np.minimum(shift, MOST_NCP), lower_tail=False)

    def bracket(fixed: Mapping[str, float]) -> Bracket:
        ends = {"groups": (2, 100), "n": (2, 1e5), "sig_level": _LEVELS}
        for name in ends.keys() - fixed.keys():
            return ends[name], "no"
        return _around(fixed["within_var" if between_var is None else "between_var"]), "no"

    return PowerCalculation(
        **_completed(known, power_at, bracket, _TOLERANCE),
        delta=None,
        sd=None,
        alternative=None,
        note="n is number in each group",
        method="Balanced one-way analysis of variance power calculation",
    )


def _all_but_one(**given: Numbers | None) -> dict[str, Any]:
    """Check the figures. The one that is sought stays None."""
    figures = {name: x if x is None else as_floats(name, x)[()] for name, x in given.items()}
    known = [name for name, x in figures.items() if x is not None]
    if len(known) != len(given) - 1:
        raise BootError(
            f"exactly one of {', '.join(given)} must be None; got values for {', '.join(known)}."
        )
    for name in {*known} & {"sig_level", "power", "p1", "p2"}:
        if not np.all(np.abs(as_floats(name, figures[name]) - 0.5) <= 0.5):
            raise BootError(f"{name} must be between 0 and 1; got {shown(given[name])}.")
    return figures


def _completed(
    figures: Mapping[str, Any],
    power_at: Callable[..., FloatOrArray],
    bracket: Callable[[Mapping[str, float]], Bracket],
    tol: float,
) -> dict[str, Any]:
    """Fill in the figure that is None."""
    known = {name: x for name, x in figures.items() if x is not None and name != "power"}
    if figures["power"] is None:
        return known | {"power": power_at(**known)}
    (sought,) = figures.keys() - known.keys() - {"power"}
    aim = check_number("power", figures["power"])
    ends, widening = bracket({name: check_number(name, x) for name, x in known.items()})
    found = uniroot(
        lambda x: power_at(**known, **{sought: np.float64(x)}) - aim,
        ends,
        extendInt=widening,
        tol=tol,
    )
    return {**figures, sought: np.float64(found.root)}


def _around(scale: float) -> tuple[float, float]:
    return scale * 1e-7, scale * 1e7
