"""Analyses of variance with several errors, as in split plots and repeated measures.

The terms of ``Error`` split the space of the cases into orthogonal strata. The response and the
design are projected on each, and analysed there by themselves.

References
----------
Nelder (1965), Proceedings of the Royal Society A 283, 147-178.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.errors import BootError
from ..._base.public import Public
from ..._models.design import Design, build_design
from ..._models.least_squares import solve
from ..._models.rank import LM_TOLERANCE
from ..._models.terms import read_terms, split_error
from .anova import Anova, sequential_table
from .base import Printed
from .model_tables import ModelTables
from .recipe import Recipe
from .text import plain, without_ties
from .variance_analysis import AovFit, AovSummary, describe_terms

# As in R, a column with a smaller sum of squares in a stratum has no part there.
_LEAST_SQUARES = 1e-5
_GRAND_MEAN = "(Intercept)"


class _Stratum(Printed):
    """The fit within one stratum, from the projections of the design and of the response."""

    def __init__(self, design: Design, columns: Floats, y: Floats) -> None:
        present = (columns**2).sum(axis=0) > _LEAST_SQUARES
        self._names = np.array(design.layout.names, dtype=object)[present].tolist()
        self._solution = solution = solve(columns[:, present], y, None, LM_TOLERANCE)
        self._assign = design.layout.assign[present][solution.kept]
        self._labels = design.layout.terms.labels
        self.df_residual = len(y) - solution.rank
        self.deviance = float(np.sum(solution.weighted_residuals**2))
        estimates = solution.with_nan(solution.coefficients[solution.kept])
        self.coefficients = pd.Series(estimates, self._names, dtype=float)

    def _terms_table(self) -> Anova:
        effects = self._solution.effects
        table = sequential_table(
            self._labels, self._assign, effects, self.deviance, self.df_residual
        )
        return table if self.df_residual else Anova(table.iloc[:-1, :3])

    def _missing_note(self) -> list[str]:
        return []

    def summary(self) -> AovSummary:
        return AovSummary(self)

    def __str__(self) -> str:
        return "\n".join(describe_terms(self._terms_table(), self._solution, self.df_residual))


class _Summaries(dict[str, AovSummary]):
    def __init__(self, model: AovStrata) -> None:
        parts = {f"Error: {k}": part.summary() for k, part in model.items() if k != _GRAND_MEAN}
        super().__init__(parts)
        self._model = model

    def __repr__(self) -> str:
        return "\n".join(f"\n{title}\n{_text(table)}" for title, (table,) in self.items())

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.methodcaller("summary"), (self._model,)


def _text(table: Anova) -> str:
    return without_ties(lambda digits, by: Anova(table * by)._text(digits, list(table.index)))


class AovStrata(dict[str, Any], metaclass=Public):
    """The result of `aov` with an ``Error`` term: for each stratum, a fit. It prints as R's does.

    R name: an object of class ``aovlist``. Each fit has ``coefficients``, ``deviance`` and
    ``df_residual``.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> list(rstats.aov("mpg ~ wt + Error(factor(carb))", datasets.load("mtcars")))
    ['(Intercept)', 'factor(carb)', 'Within']
    """

    def __init__(self, recipe: Recipe) -> None:
        if "weights" in recipe.arguments:
            raise BootError("weights are not supported in a multistratum aov() fit. Omit them.")
        treatments, errors, both = split_error(recipe.formula)
        cases = recipe.frame(read_terms(both, recipe.source.labels)).cases
        self._recipe, self._pooled = recipe, AovFit(recipe.repeated(treatments, subset=cases))
        terms = read_terms(errors, None)
        blocks = build_design(terms, recipe.repeated(subset=cases).frame(terms))
        design = self._pooled._design
        data = np.column_stack([design.matrix, self._pooled._target(design)])
        super().__init__(
            (name, _Stratum(design, part[:, :-1], part[:, -1]))
            for name, part in _projections(blocks, data).items()
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).__new__, (type(self),), self._recipe.stored()

    def __setstate__(self, state: dict[str, Any]) -> None:
        AovStrata.__init__(self, Recipe.restored(state))

    def summary(self) -> dict[str, AovSummary]:
        """Test each term against the error of its stratum.

        R name: ``summary``. As in R, the keys are such as "Error: Within".

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.aov("mpg ~ wt + Error(factor(carb))", datasets.load("mtcars"))
        >>> fit.summary()["Error: Within"][0]["Df"].tolist()
        [1.0, 25.0]
        """
        return _Summaries(self)

    def model_tables(
        self, type: str = "effects", *, cterms: str | Sequence[str] | None = None
    ) -> ModelTables:
        """Tabulate the effects or the means, if each term lies in one stratum.

        R name: ``model.tables``.

        Parameters
        ----------
        type, cterms
            As for `AovFit.model_tables`.

        Examples
        --------
        >>> from pyboot import rstats
        >>> d = {"y": [1, 3, 2, 5], "when": list("abab"), "who": list("ppqq")}
        >>> rstats.aov("y ~ when + Error(who)", d).model_tables("means").tables["when"].round(1)
        when
        a    1.5
        b    4.0
        dtype: float64
        """
        numbers = [number for stratum in self.values() for number in {*stratum._assign}]
        if len(numbers) > len({*numbers}):
            raise BootError(
                "model_tables() needs a design in which each term lies in one stratum. Fit the "
                "blocks as ordinary terms, before the treatments."
            )
        return self._pooled.model_tables(type, cterms=cterms)

    def __repr__(self) -> str:
        parts, strata = [f"\nCall:\n{self._recipe.call()}"], dict(self)
        if strata.pop(_GRAND_MEAN, None) is not None:
            parts.append(f"Grand Mean: {plain(self._pooled._y.mean())}")
        parts += [f"Stratum {k}: {name}\n\n{s}" for k, (name, s) in enumerate(strata.items(), 1)]
        return "\n\n".join(parts)


def _projections(blocks: Design, data: Floats) -> dict[str, Floats]:
    """Return the coordinates of the data in each stratum."""
    span = solve(blocks.matrix, data[:, -1], None, LM_TOLERANCE)
    names = [_GRAND_MEAN, *blocks.layout.terms.labels, "Within"]
    assign = np.full(len(data), len(names) - 1)
    assign[: span.rank] = blocks.layout.assign[span.kept]
    coordinates = span.rotated(data)
    return {names[number]: coordinates[assign == number] for number in np.unique(assign)}
