"""Multivariate analysis of variance.

References
----------
Anderson (2003), An Introduction to Multivariate Statistical Analysis, chapter 8.
Rao (1951), Bulletin of the International Statistical Institute 33, 177-180.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_option
from ..._base.errors import BootError
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers
from ..._rlang.tables import format_table, zapped
from .anova import Anova, f_probability
from .base import Printed
from .multivariate import MultivariateFit
from .text import DIGITS
from .variance_analysis import describe_balance

# A statistic, its approximate F, and the two degrees of freedom of that.
_Test = tuple[float, float, float, float]


def _pillai(roots: Floats, q: int, error_df: int) -> _Test:
    p, value = len(roots), float(np.sum(roots / (1 + roots)))
    above, below = p * q, min(p, q) * (error_df - p + min(p, q))
    return value, value / (min(p, q) - value) * below / above, above, below


def _wilks(roots: Floats, q: int, error_df: int) -> _Test:
    p, value = len(roots), float(np.prod(1 / (1 + roots)))
    power = math.sqrt((p**2 * q**2 - 4) / (p**2 + q**2 - 5)) if p**2 + q**2 > 5 else 1
    above, below = p * q, (error_df - (p - q + 1) / 2) * power - (p * q - 2) / 2
    return value, (value ** (-1 / power) - 1) * below / above, above, below


def _hotelling_lawley(roots: Floats, q: int, error_df: int) -> _Test:
    p, value = len(roots), float(roots.sum())
    above, below = p * q, min(p, q) * (error_df - p - 1) + 2
    return value, value / min(p, q) * below / above, above, below


def _roy(roots: Floats, q: int, error_df: int) -> _Test:
    above, value = max(len(roots), q), float(roots.max())
    below = error_df - above + q
    return value, value * below / above, above, below


TESTS: dict[str, Callable[[Floats, int, int], _Test]] = {
    "Pillai": _pillai,
    "Wilks": _wilks,
    "Hotelling-Lawley": _hotelling_lawley,
    "Roy": _roy,
}


class _Summary(Printed):
    def __init__(self, model: ManovaFit, test: str, intercept: bool) -> None:
        from scipy.linalg import eigh

        fits = list(model.fits.values())
        first, names = fits[0], list(model.fits)
        labels, assign = ["(Intercept)", *first._terms.labels], first._design.layout.assign
        effects = np.column_stack([fit._solution.effects for fit in fits])
        parts = {
            label: effects[assign[first._solution.kept] == k] for k, label in enumerate(labels)
        }
        parts = {k: parts[k] for k in labels[0 if intercept else 1 :] if len(parts[k])}
        errors = np.column_stack([fit._solution.weighted_residuals for fit in fits])
        if (rank := np.linalg.matrix_rank(errors / np.linalg.norm(errors, axis=0))) < len(fits):
            raise BootError(f"residuals have rank {rank} < {len(fits)}. Use fewer responses.")
        roots = {
            label: eigh(part.T @ part, errors.T @ errors, eigvals_only=True)[::-1]
            for label, part in parts.items()
        }
        rows = [
            (len(part), *TESTS[test](roots[label], len(part), first.df_residual))
            for label, part in parts.items()
        ]
        self.row_names = [*parts, "Residuals"]
        self.SS = {
            label: pd.DataFrame(part.T @ part, names, names)
            for label, part in (parts | {"Residuals": errors}).items()
        }
        self.Eigenvalues = pd.DataFrame.from_dict(roots, orient="index")
        headings = ["Df", test, "approx F", "num Df", "den Df"]
        table = pd.DataFrame([*rows, (first.df_residual, *[np.nan] * 4)], self.row_names, headings)
        table["Pr(>F)"] = f_probability(table["approx F"], table["num Df"], table["den Df"])
        self.stats = table

    def __str__(self) -> str:
        values = self.stats.to_numpy(dtype=float)
        return format_table(self.row_names, list(self.stats), values, "-zz--p", DIGITS + 1, "")


class _Responses(dict[str, Anova]):
    def __repr__(self) -> str:
        return "\n".join(f"{title} :\n{table}\n" for title, table in self.items())


class ManovaFit(MultivariateFit):
    """A `MultivariateFit` from `manova`, whose summary tests all the responses at once.

    R name: an object of class ``manova``.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> list(rstats.manova("cbind(mpg, hp) ~ factor(cyl)", datasets.load("mtcars")).fits)
    ['mpg', 'hp']
    """

    def summary(self, test: str = "Pillai", intercept: bool = False) -> Printed:  # type: ignore[override]
        """Test each term after those before it. The result's ``stats`` is the table.

        R name: ``summary``.

        Parameters
        ----------
        test : {"Pillai", "Wilks", "Hotelling-Lawley", "Roy"}
            The statistic.
        intercept : bool
            Whether to test the intercept too.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.manova("cbind(mpg, hp) ~ factor(cyl)", datasets.load("mtcars"))
        >>> fit.summary("Wilks").stats["num Df"].tolist()
        [4.0, nan]
        """
        return _Summary(self, check_option("test", test, tuple(TESTS)), intercept)

    def summary_aov(self) -> dict[str, Anova]:
        """Return each response's own analysis of variance.

        R name: ``summary.aov``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.manova("cbind(mpg, hp) ~ factor(cyl)", datasets.load("mtcars"))
        >>> list(fit.summary_aov())
        [' Response mpg', ' Response hp']
        """
        return _Responses({f" Response {k}": table for k, table in self._tables().items()})

    def _tables(self) -> dict[str, Anova]:
        return {name: Anova(fit._sequential_anova()) for name, fit in self.fits.items()}

    def __str__(self) -> str:
        tables, first = self._tables(), next(iter(self.fits.values()))
        sums = pd.DataFrame({name: table["Sum Sq"] for name, table in tables.items()})
        cells = np.reshape(format_numbers(zapped(sums.to_numpy().ravel(), 7)), sums.shape)
        freedoms = format_numbers(next(iter(tables.values()))["Df"])
        columns = [[*column, df] for column, df in zip(cells.tolist(), freedoms, strict=True)]
        scales = format_numbers([math.sqrt(fit._variance()) for fit in self.fits.values()])
        lines = [
            f"Call:\n   {self.call}\n\nTerms:",
            format_matrix([*tables, "Deg. of Freedom"], list(sums.index), columns),
            f"\nResidual standard errors: {' '.join(scales)}",
        ]
        return "\n".join([*lines, *describe_balance(first._solution)])
