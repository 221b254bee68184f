"""Linear models of several responses at once."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.types import Frame
from ..._models.terms import with_response
from ..._models.values import Matrix, as_matrix
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers
from .base import Printed
from .linear import LinearFit
from .linear_summary import LinearSummary
from .recipe import Recipe
from .text import DIGITS


class _Summaries(dict[str, LinearSummary]):
    """A dict that prints as R's list of summaries does."""

    def __init__(self, model: MultivariateFit) -> None:
        super().__init__({name: fit.summary() for name, fit in model.fits.items()})
        self._model = model

    def __repr__(self) -> str:
        return "\n".join(f"Response {name} :\n{summary}\n" for name, summary in self.items())

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.methodcaller("summary"), (self._model,)


class MultivariateFit(Printed):
    """Linear models of several responses, from `lm` with ``cbind`` on the left.

    R name: an object of class ``mlm``.

    Attributes
    ----------
    coefficients : DataFrame
        A column for each response.
    fitted_values, residuals : ndarray
        A row for each case, and a column for each response.
    fits : dict of LinearFit
        The model of each response, with all of its methods.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.lm("cbind(mpg, hp) ~ wt", datasets.load("mtcars"))
    >>> fit.coefficients.loc["wt"].round(2).to_dict()
    {'mpg': -5.34, 'hp': 46.16}
    """

    def __init__(self, call: str, headings: list[str], fits: Mapping[str, LinearFit]) -> None:
        self.call, self._headings, self.fits = call, headings, dict(fits)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.call, self._headings, self.fits)

    @property
    def coefficients(self) -> pd.DataFrame:
        """A column for each response."""
        return pd.DataFrame({name: fit.coefficients for name, fit in self.fits.items()})

    @property
    def fitted_values(self) -> Floats:
        """A column for each response."""
        return np.column_stack([fit.fitted_values for fit in self.fits.values()])

    @property
    def residuals(self) -> Floats:
        """A column for each response."""
        return np.column_stack([fit.residuals for fit in self.fits.values()])

    def predict(self, newdata: Frame | None = None) -> Floats:
        """Predict each response.

        R name: ``predict``.

        Parameters
        ----------
        newdata : data frame or dict, optional
            The cases; by default those that were fitted.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("cbind(mpg, hp) ~ wt", datasets.load("mtcars")).predict({"wt": [3]}).round(1)
        array([[ 21.3, 136.7]])
        """
        return np.column_stack([fit.predict(newdata) for fit in self.fits.values()])

    def summary(self) -> dict[str, LinearSummary]:
        """Return the summary for each response.

        R name: ``summary``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> list(rstats.lm("cbind(mpg, hp) ~ wt", datasets.load("mtcars")).summary())
        ['mpg', 'hp']
        """
        return _Summaries(self)

    def __str__(self) -> str:
        table = self.coefficients
        cells = np.reshape(format_numbers(table.to_numpy().ravel(), DIGITS), table.shape).T.tolist()
        text = format_matrix(list(table.index), self._headings, cells, gap=2, right=False)
        return f"\nCall:\n{self.call}\n\nCoefficients:\n{text}\n"


def fit_linear(recipe: Recipe) -> Any:
    """Fit one response, or each of several to the cases that have them all."""
    fit = LinearFit.__new__(LinearFit)
    fit._recipe = recipe
    design = fit._build()
    response = design.frame.values[0]
    if not isinstance(response, Matrix) or response.values.shape[1] == 1:
        fit._solve(design)
        return fit
    terms, count = design.layout.terms, response.values.shape[1]
    columns = as_matrix(terms.response.evaluate(recipe.source, design.frame.learned)).values
    columns = np.where(np.isnan(columns).any(axis=1, keepdims=True), np.nan, columns)
    fits = {}
    for k, label in enumerate(response.labels or [""] * count):
        name = label if label and label not in fits else f"Y{k + 1}"
        # In cbind(x = y, z) ~ x, the response must not take the predictor's place.
        variable = f".{name}" if any(name in v.inputs for v in terms.variables[1:]) else name
        formula = with_response(terms.formula, variable)
        fits[name] = LinearFit(recipe.repeated(formula, {variable: columns[:, k]}))
    return MultivariateFit(
        recipe.call(), list(response.labels) or [f"[,{k + 1}]" for k in range(count)], fits
    )
