"""Tukey's comparisons of all pairs of means, with Kramer's errors for groups of unequal size.

References
----------
Kramer (1956), Biometrics 12, 307-310.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import shown
from ..._base.errors import BootError, warn
from ..._base.panels import Look, find_panels, grey
from ..._base.public import Public
from ..._models.values import Truth, Value, factor_of, is_text
from ..._rlang.deparser import deparse
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_number, format_numbers
from ..._rlang.syntax import Name
from ..._tables.factors import Factor
from .._distributions.studentized_range import range_probability, range_quantile
from .linear import LinearFit
from .model_tables import cell_means, sequential_part

COLUMNS = ("diff", "lwr", "upr", "p adj")


class TukeyComparisons(dict[str, pd.DataFrame], metaclass=Public):
    """The result of `AovFit.TukeyHSD`: for each term, a table of differences. It prints as in R.

    R name: an object of class ``TukeyHSD``.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.aov("mpg ~ factor(cyl)", datasets.load("mtcars"))
    >>> list(fit.TukeyHSD()["factor(cyl)"])
    ['diff', 'lwr', 'upr', 'p adj']
    """

    _heading = ""

    def plot(self, ax: Any = None) -> Any:
        """Plot the intervals, in a panel for each term, and return the axes.

        R name: ``plot``.

        Parameters
        ----------
        ax : array_like of Axes, optional
            One for each term. By default, each gets a new figure.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.aov("mpg ~ factor(cyl)", datasets.load("mtcars"))
        >>> fit.TukeyHSD().plot()[0].get_title()
        '95% family-wise confidence level'
        """
        given = [None] * len(self) if ax is None else np.ravel(ax).tolist()
        if len(given) != len(self):
            raise BootError(
                f"ax must have one Axes for each of {len(self)} terms; got {len(given)}."
            )
        panels = [find_panels(each, "A", (6.4, 4.8), "plot()", Look(None))[0] for each in given]
        for panel, (term, table) in zip(panels, self.items(), strict=True):
            reach = table["upr"] - table["diff"]
            panel.errorbar(table["diff"], list(table.index), xerr=reach, fmt="|", capsize=3)
            panel.axvline(0, color=grey(panel, 0.5), linestyle="--")
            panel.invert_yaxis()
            title = self._heading.splitlines()[1].strip()
            panel.set(title=title, xlabel=f"Differences in mean levels of {term}")
        return np.array(panels, dtype=object)

    def __repr__(self) -> str:
        parts = [self._heading]
        for term, table in self.items():
            columns = [format_numbers(x) for _, x in table.round({"p adj": 7}).items()]
            text = format_matrix(list(table.index), list(table.columns), columns)
            parts.append(f"${deparse(Name(term))}\n{text}\n")
        return "\n".join(parts)


def compare_pairs(
    fit: LinearFit, which: Sequence[str] | None, ordered: bool, level: float
) -> TukeyComparisons:
    """Compare the cells of some terms, or of all those that hold only factors."""
    terms, frame = fit._design.layout.terms, fit._frame
    if frame.weights is not None or frame.offset is not None or not terms.has_intercept:
        raise BootError("TukeyHSD() needs a fit with an intercept, and no weights or offset.")
    if fit.df_residual < 2:
        raise BootError(f"TukeyHSD() needs 2 residual degrees of freedom; got {fit.df_residual}.")
    assign = fit._design.layout.assign[fit._solution.kept]
    usable = {
        label: term
        for number, (label, term) in enumerate(zip(terms.labels, terms.terms, strict=True), 1)
        if number in assign and all(_is_factor(frame.values[k]) for k in term)
    }
    if not usable or not {*(which or ())} <= usable.keys():
        raise BootError(
            f"TukeyHSD() compares the levels of factors, and the fit has {shown(list(usable))}; "
            f"got {shown(which or terms.labels)}. Write factor(x) for a variable of numbers."
        )
    if numbers := [
        terms.variables[k].name
        for k in sorted({*itertools.chain(*terms.terms)})
        if not _is_factor(frame.values[k])
    ]:
        warn(f"non-factors ignored: {', '.join(numbers)}.")
    found = TukeyComparisons()
    for label in which or usable:
        fitted = sequential_part(fit, usable[label], with_margins=True)
        cells = _cells(fitted, [factor_of(frame.values[k]) for k in usable[label]])
        cells = cells.sort_values("mean", kind="stable") if ordered else cells
        found[label] = _differences(cells, fit._variance(), fit.df_residual, level)
    found._heading = (
        f"  Tukey multiple comparisons of means\n    {format_number(100 * level, 2)}% family-wise "
        "confidence level\n" + "    factor levels have been ordered\n" * ordered
    ) + f"\nFit: {fit.call}\n"
    return found


def _is_factor(value: Value) -> bool:
    return isinstance(value, Factor) or (not isinstance(value, Truth) and is_text(value))


def _cells(values: Floats, factors: list[Factor]) -> pd.DataFrame:
    """Return the size and mean of each cell. The first factor varies fastest."""
    sizes, means = (table.ravel(order="F") for table in cell_means(values, factors))
    levels = itertools.product(*(factor.levels for factor in reversed(factors)))
    return pd.DataFrame({"n": sizes, "mean": means}, [":".join(x[::-1]) for x in levels])


@np.errstate(divide="ignore", invalid="ignore")
def _differences(cells: pd.DataFrame, variance: float, df: int, level: float) -> pd.DataFrame:
    (sizes, means), k = cells.to_numpy().T, len(cells)
    i, j = np.triu_indices(k, 1)
    gaps, errors = means[j] - means[i], np.sqrt(variance / 2 * (1 / sizes[i] + 1 / sizes[j]))
    reach = range_quantile(level, k, df) * errors
    p = [1 - range_probability(q, k, df) for q in np.abs(gaps) / errors]
    table = np.column_stack([gaps, gaps - reach, gaps + reach, p])
    return pd.DataFrame(table, cells.index[j] + "-" + cells.index[i], list(COLUMNS))
