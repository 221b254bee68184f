"""Fisher's exact test. Unlike SciPy's, it gives the conditional estimate, and takes larger tables.

References
----------
Cornfield (1956), Proceedings of the Third Berkeley Symposium 4, 135-148.
Freeman and Halton (1951), Biometrika 38, 141-149.
"""

from __future__ import annotations

import dataclasses
import functools
import math
import sys
from collections.abc import Callable

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_count, check_flag, check_level, check_number
from ..._base.errors import BootError, warn
from ..._base.types import Labels, Numbers, Seed
from ..._random.stream import Stream, seeded_by
from ..._random.tables import draw_tables
from .._distributions.hyper import dhyper
from .._optimizers.intervals import uniroot
from .counts import check_table, cross_table, simulated_p, simulation_note
from .result import HypothesisTest, check_alternative, limits
from .samples import data_name
from .table_chances import TIE, chance_of_rarer, log_weight


def fisher_test(
    x: Numbers | Labels,
    y: Labels | None = None,
    *,
    or_: float = 1,
    alternative: str = "two.sided",
    conf_int: bool = True,
    conf_level: float = 0.95,
    simulate_p_value: bool = False,
    B: int = 2000,
    seed: Seed | None = None,
) -> HypothesisTest:
    """Test whether two factors are independent, given the margins of their table.

    R name: ``fisher.test``.

    Parameters
    ----------
    x, y : array_like
        A two-way table; or two labels for each case, as for `chisq_test`.
    or_ : float
        For a 2 by 2 table, the odds ratio under the null hypothesis.
    alternative : {"two.sided", "less", "greater"}
        Where that lies otherwise.
    conf_int : bool
        Whether to give an interval for it. Like R's, that is good to about 4 digits.
    conf_level : float
        The level of the interval.
    simulate_p_value, B, seed
        For a larger table, as for `chisq_test`. One that is too large to enumerate needs this.

    Returns
    -------
    HypothesisTest

    Examples
    --------
    >>> from pyboot import rstats
    >>> round(rstats.fisher_test([[3, 1], [1, 3]], alternative="greater").p_value, 4)
    0.2429
    """
    is_table = y is None or np.asarray(x).ndim == 2
    counts = check_table("x", x if is_table else cross_table(x, y, keeps_levels=True))
    if counts.ndim != 2 or min(counts.shape) < 2:
        raise BootError(
            f"'x' must have at least 2 rows and columns; got shape {counts.shape}. Pass a table, "
            "or two labels for each case."
        )
    table = counts.round().astype(np.int64)
    if not np.allclose(table, counts, rtol=1e-8, atol=0):
        warn("'x' has been rounded to integer, since the test takes counts.")
    result = HypothesisTest(
        p_value=math.nan,
        alternative=check_alternative(alternative),
        method="Fisher's Exact Test for Count Data",
        data_name=data_name(fisher_test, x=x, y=None if is_table else y),
        _labels=("", ("odds ratio",), "odds ratio"),
    )
    if table.shape == (2, 2):
        level = check_level("conf_level", conf_level) if check_flag("conf_int", conf_int) else None
        return of_odds_ratio(result, Corner(table), check_number("or_", or_), level)
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    if not check_flag("simulate_p_value", simulate_p_value):
        return dataclasses.replace(result, p_value=chance_of_rarer(table))
    if min(table.shape) < 2:
        raise BootError("need 2 or more non-zero row and column marginals to simulate tables.")
    with seeded_by(seed) as stream:
        p_value = _simulated(stream, table, B := check_count("B", B, minimum=1))
    return dataclasses.replace(result, p_value=p_value, method=result.method + simulation_note(B))


def _simulated(stream: Stream, table: Ints, B: int) -> float:
    bound = log_weight(table.ravel()) / (1 + 64 * sys.float_info.epsilon)

    def extreme(count: int) -> int:
        return int(
            np.sum(log_weight(draw_tables(stream, table, count).reshape(count, -1)) <= bound)
        )

    return simulated_p(extreme, B, table.size)


def _law_of_corner(table: Ints) -> tuple[int, Floats]:
    """Return the least value that the margins allow, and the log of the chance of each."""
    (m, n), k = table.sum(axis=0), table[0].sum()
    values = np.arange(max(0, k - n), min(k, m) + 1)
    return int(values[0]), np.asarray(dhyper(values, m, n, k, log=True))


def _convolved(first: Floats, second: Floats) -> Floats:
    """Work in logs, since a large odds ratio gives weight to chances that would underflow."""
    logs = np.full(len(first) + len(second) - 1, -np.inf)
    for shift, log in enumerate(second):
        part = logs[shift : shift + len(first)]
        np.logaddexp(part, first + log, out=part)
    return logs


class Corner:
    """The first cell of 2 by 2 tables, summed. Given the margins, the odds ratio sets its law."""

    def __init__(self, *tables: Ints) -> None:
        least, logs = zip(*map(_law_of_corner, tables), strict=True)
        self._logs: Floats = functools.reduce(_convolved, logs)
        self.values = sum(least) + np.arange(len(self._logs))
        self.place = int(sum(table[0, 0] for table in tables) - self.values[0])

    def chances(self, ratio: float) -> Floats:
        if ratio == 0:
            return np.where(self.values == self.values[0], 1.0, 0.0)
        logs = self._logs + math.log(ratio) * self.values
        weights = np.exp(logs - logs.max())
        return np.asarray(weights / weights.sum())

    def at_most(self, ratio: float) -> float:
        return float(self.chances(ratio)[: self.place + 1].sum())

    def at_least(self, ratio: float) -> float:
        return float(self.chances(ratio)[self.place :].sum())

    def excess(self, ratio: float) -> float:
        return float(self.chances(ratio) @ self.values - self.values[self.place])


def _solved(rising: Callable[[float], float]) -> float:
    """Find the ratio at which a function is 0. R seeks it or its inverse, whichever is below 1."""
    if (at_one := rising(1.0)) == 0:
        return 1.0
    if at_one > 0:
        return uniroot(rising, (0, 1)).root
    return 1 / uniroot(lambda inverse: rising(1 / inverse), (sys.float_info.epsilon, 1)).root


def of_odds_ratio(
    result: HypothesisTest, corner: Corner, ratio: float, level: float | None
) -> HypothesisTest:
    """Fill in an exact test, the conditional estimate and, given a level, the interval."""
    if ratio < 0:
        raise BootError(f"or_ is an odds ratio, so it cannot be negative; got {ratio:g}.")
    chances = corner.chances(ratio)
    p_value = {
        "less": corner.at_most(ratio),
        "greater": corner.at_least(ratio),
        "two.sided": float(chances[chances <= chances[corner.place] * (1 + TIE)].sum()),
    }[result.alternative]
    is_least, is_most = corner.place == 0, corner.place == len(chances) - 1
    interval = level and limits(
        lambda alpha: 0 if is_least else _solved(lambda r: corner.at_least(r) - alpha),
        lambda alpha: math.inf if is_most else _solved(lambda r: alpha - corner.at_most(r)),
        level,
        result.alternative,
        (0, math.inf),
    )
    return dataclasses.replace(
        result,
        p_value=min(p_value, 1.0),
        conf_int=interval,
        conf_level=level,
        estimate=0.0 if is_least else math.inf if is_most else _solved(corner.excess),
        null_value=ratio,
    )
