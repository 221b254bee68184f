"""Linear models that report their analysis of variance."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._base.checks import check_flag, check_level, check_option
from ..._base.public import Public
from ..._models.least_squares import Solution
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers
from ..._rlang.tables import zapped
from .anova import Anova
from .linear import LinearFit
from .model_tables import ModelTables
from .planned_contrasts import Split, split_table
from .text import DIGITS, missing_note, plain
from .tukey import TukeyComparisons, compare_pairs


class AovFit(LinearFit):
    """A `LinearFit` from `aov`, whose printout and summary show terms and not coefficients.

    R name: an object of class ``aov``. For ``summary.lm(fit)``, call ``LinearFit.summary(fit)``.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.aov("mpg ~ factor(cyl)", datasets.load("mtcars")).df_residual
    29
    """

    def coef(self) -> pd.Series:
        """Return the coefficients that are not aliased.

        R name: ``coef``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> list(rstats.aov("mpg ~ wt + I(2 * wt)", datasets.load("mtcars")).coef().index)
        ['(Intercept)', 'wt']
        """
        return self.coefficients.dropna()

    def vcov(self) -> pd.DataFrame:
        """Return the estimated covariance matrix of the coefficients that are not aliased.

        R name: ``vcov``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.aov("mpg ~ wt + I(2 * wt)", datasets.load("mtcars")).vcov().shape
        (2, 2)
        """
        return super().vcov().iloc[self._solution.kept, self._solution.kept]

    def _positions(self, parm: object) -> list[int]:
        return self._solution.kept.tolist() if parm is None else super()._positions(parm)

    def summary(self, *, split: Split | None = None) -> AovSummary:  # type: ignore[override]
        """Test each term after those before it.

        R name: ``summary``.

        Parameters
        ----------
        split : dict, optional
            For a factor, names for some of its contrasts, which count from 1: as in
            ``{"dose": {"linear": 1, "rest": [2, 3]}}``. Each gets a row, under each term it is in.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.aov("mpg ~ factor(cyl)", datasets.load("mtcars")).summary()
                    Df Sum Sq Mean Sq F value   Pr(>F)
        factor(cyl)  2  824.8   412.4    39.7 4.98e-09 ***
        Residuals   29  301.3    10.4
        ---
        ...
        """
        return AovSummary(self, split)

    def TukeyHSD(
        self,
        which: str | Sequence[str] | None = None,
        ordered: bool = False,
        conf_level: float = 0.95,
    ) -> TukeyComparisons:
        """Compare each two levels of the factors, with intervals that hold together.

        R name: ``TukeyHSD``.

        Parameters
        ----------
        which : str or list of str, optional
            The terms. By default, all that hold only factors.
        ordered : bool
            Whether to sort the levels by their means, so that every difference is positive.
        conf_level : float
            The chance that all of a term's intervals hold.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.aov("mpg ~ factor(cyl)", datasets.load("mtcars"))
        >>> print(fit.TukeyHSD()["factor(cyl)"].loc["8-6", "p adj"].round(4))
        0.0112
        """
        terms = None if which is None else list(map(str, np.atleast_1d(which)))
        level = check_level("conf_level", conf_level)
        return compare_pairs(self, terms, check_flag("ordered", ordered), level)

    def model_tables(
        self, type: str = "effects", se: bool = False, cterms: str | Sequence[str] | None = None
    ) -> ModelTables:
        """Tabulate each term's effects or means, as they are after the terms before it.

        R name: ``model.tables``. The result has ``tables``, with a Series, a data frame or an array
        for each term; ``n``, the sizes of their cells; and ``se``.

        Parameters
        ----------
        type : {"effects", "means"}
            What to tabulate.
        se : bool
            Whether to give the standard errors of effects, or of differences of means. The design
            must be balanced.
        cterms : str or list of str, optional
            The terms; by default, all. One of numbers has a cell for each value, and no size or
            standard error.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.aov("mpg ~ factor(cyl)", datasets.load("mtcars"))
        >>> fit.model_tables("means").tables["factor(cyl)"].round(1).to_dict()
        {'4': 26.7, '6': 19.7, '8': 15.1}
        """
        type = check_option("type", type, ("effects", "means"))
        terms = None if cterms is None else list(map(str, np.atleast_1d(cterms)))
        return ModelTables(self, type, check_flag("se", se), terms)

    def _terms_table(self) -> Anova:
        table = self._sequential_anova()
        table = table if self.df_residual else Anova(table.iloc[:-1, :3])
        table.heading = ""
        return table

    def __str__(self) -> str:
        table = self._terms_table()
        lines = describe_terms(table, self._solution, self.df_residual)
        notes = self._missing_note() if len(table) > bool(self.df_residual) else []
        return "\n".join([f"Call:\n   {self.call}\n", *lines, *notes])

    def _missing_note(self) -> list[str]:
        return [line.strip(" ()") for line in missing_note(self._frame)]


def describe_terms(table: Anova, solution: Solution, df_residual: int) -> list[str]:
    """Print the sums of squares, and what is to be said of the design."""
    sums, freedoms = format_numbers(zapped(table["Sum Sq"], 7)), format_numbers(table["Df"])
    cells = list(zip(sums, freedoms, strict=True))
    rows = ["Sum of Squares", "Deg. of Freedom"]
    lines = ["Terms:", format_matrix(rows, list(table.index), cells), ""]
    if df_residual:
        lines.append(f"Residual standard error: {plain(math.sqrt(table['Mean Sq'].iloc[-1]))}")
    return lines + describe_balance(solution)[: None if len(table) > bool(df_residual) else -1]


def describe_balance(solution: Solution) -> list[str]:
    """Count the aliased columns, and say whether the others are orthogonal."""
    count, rank = len(solution.coefficients), solution.rank
    triangle = np.abs(solution.packed[:rank, :rank])
    is_balanced = rank == count and np.triu(triangle, 1).sum() <= 2.0**-26 * triangle.trace()
    lost = [f"{count - rank} out of {count} effects not estimable"] * (rank < count)
    return [*lost, f"Estimated effects {'are ' if is_balanced else 'may be un'}balanced"]


class AovSummary(list[Anova], metaclass=Public):
    """The summary of an `AovFit`. As in R, it is a list that holds one table.

    R name: an object of class ``summary.aov``.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> table = rstats.aov("mpg ~ factor(cyl)", datasets.load("mtcars")).summary()[0]
    >>> print(table["F value"].iloc[0].round(2))
    39.7
    """

    def __init__(self, fit: Any, split: Split | None = None) -> None:
        super().__init__([split_table(fit, split) if split else fit._terms_table()])
        self._model, self._split = fit, split

    def __repr__(self) -> str:
        (table,) = self
        rows = [label.ljust(len("(Intercept)") * self._has_intercept()) for label in table.index]
        return "\n".join([table._text(DIGITS, rows), *self._model._missing_note()])

    def _has_intercept(self) -> bool:
        """R leaves room for its row, which it does not show."""
        return "(Intercept)" in self._model._names

    def __reduce__(self) -> tuple[Callable[[AovFit], object], tuple[AovFit]]:
        options = {"split": self._split} if self._split else {}
        return operator.methodcaller("summary", **options), (self._model,)
