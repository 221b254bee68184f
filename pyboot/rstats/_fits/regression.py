"""What the models with a design matrix share: predictions, residuals and influence."""

from __future__ import annotations

import abc
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._base.arrays import Floats
from ..._base.errors import warn
from ..._base.panels import Look
from ..._base.public import Public
from ..._base.types import Counts, Frame, Panels
from ..._models.design import Design, build_design
from ..._models.least_squares import Solution
from ..._models.new_cases import new_design, new_source
from ..._models.terms import Terms, read_terms
from ..._rlang.reports import numbered, report, table
from ..._rlang.syntax import Call
from ..._tables.cases import is_pandas
from ..._tables.factors import Factor
from .base import Fit
from .meanings import warn_if_redefined
from .plots import Cases, plot_cases


@dataclass(eq=False, repr=False)
class Prediction(metaclass=Public):
    """Predictions with their standard errors.

    R name: the list that ``predict(fit, se.fit = TRUE)`` returns.

    Attributes
    ----------
    fit : ndarray or DataFrame
        The predictions, with their limits if an interval was asked for.
    se_fit : ndarray
        Their standard errors.
    df : float
        The degrees of freedom of the residual scale.
    residual_scale : float
        The square root of the dispersion.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.lm("mpg ~ wt", datasets.load("mtcars"))
    >>> fit.predict({"wt": [3]}, se_fit=True).se_fit.round(4)
    array([0.552])
    """

    fit: Any
    se_fit: Floats
    df: float
    residual_scale: float

    def __repr__(self) -> str:
        columns = dict(self.fit) if isinstance(self.fit, pd.DataFrame) else {"fit": self.fit}
        return report(
            "PREDICTIONS",
            table(columns | {"se_fit": self.se_fit}, numbered(len(self.se_fit))),
            f"df = {self.df:g}, residual_scale = {self.residual_scale:.7g}",
        )


class FitOfTerms(Fit):
    """A model whose formula has terms."""

    _design: Design

    def _build(self, terms: Terms | None = None, keeps_levels: bool = False) -> Design:
        recipe = self._recipe
        terms = terms or read_terms(recipe.formula, recipe.source.labels)
        self._frame = recipe.frame(terms, keeps_levels)
        self._design = build_design(terms, self._frame, recipe.arguments.get("contrasts"))
        self._names = self._design.layout.names
        return self._design

    @property
    def _terms(self) -> Terms:
        return self._design.layout.terms

    @property
    def term_labels(self) -> list[str]:
        """The name of each term."""
        return self._terms.labels

    @property
    def all_vars(self) -> list[str]:
        """The names that the formula reads, the response's first."""
        return list(dict.fromkeys(name for v in self._terms.variables for name in v.inputs))

    @property
    def xlevels(self) -> dict[str, NDArray[np.object_]]:
        """The levels of each factor among the terms."""
        terms = zip(self._frame.variables[1:], self._frame.values[1:], strict=True)
        return {v.name: np.array(f.levels, object) for v, f in terms if isinstance(f, Factor)}

    def _read_estimates(self) -> Floats:
        warn_if_redefined(self._design, self._estimates)
        return self._estimates

    def _whole_formula(self) -> Call:
        return self._design.layout.terms.formula

    def _cases(self, newdata: Any) -> tuple[Floats, Floats | None]:
        """Return the design matrix and the offset, of new cases or of the fitted ones."""
        if newdata is None:
            return self._design.matrix, self._frame.offset
        recipe = self._recipe
        offset = recipe.columns.get("offset", recipe.arguments.get("offset"))
        return new_design(
            self._design, new_source(newdata, recipe.source.read, self._frame.n), offset
        )

    def model_matrix(self, newdata: Frame | None = None) -> pd.DataFrame:
        """Return the design matrix.

        R name: ``model.matrix``.

        Parameters
        ----------
        newdata : data frame or dict, optional
            Other cases, to be coded with the fit's own levels and constants.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> list(rstats.lm("mpg ~ factor(cyl)", datasets.load("mtcars")).model_matrix())
        ['(Intercept)', 'factor(cyl)6', 'factor(cyl)8']
        """
        matrix = self._cases(newdata)[0]
        return pd.DataFrame(
            matrix[:, matrix.shape[1] - len(self._names) :], columns=list(self._names), copy=True
        )


class Regression(FitOfTerms):
    """A model that ends in a weighted least-squares fit."""

    _solution: Solution

    @property
    @abc.abstractmethod
    def fitted_values(self) -> Floats:
        """The fitted mean of each case."""

    def _keep(self, solution: Solution) -> None:
        self._solution, self._estimates = solution, solution.coefficients
        if solution.rank < len(self._names):
            self._estimates = solution.with_nan(solution.coefficients[solution.kept])

    @property
    def rank(self) -> int:
        """The number of coefficients that are not aliased."""
        return self._solution.rank

    @property
    def df_residual(self) -> int:
        """The residual degrees of freedom."""
        return self.nobs() - self.rank

    def fitted(self) -> Floats:
        """Return the fitted values; under ``na_action="exclude"``, with NaN for dropped cases.

        R name: ``fitted``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).fitted()[:2].round(2)
        array([23.28, 21.92])
        """
        return self._with_gaps(self.fitted_values)

    def dummy_coef(self) -> dict[str, pd.Series]:
        """Return each term's coefficients with one for every level, whatever the contrasts.

        R name: ``dummy.coef``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.lm("mpg ~ factor(cyl)", datasets.load("mtcars"))
        >>> fit.dummy_coef()["factor(cyl)"].round(1).to_dict()
        {'4': 0.0, '6': -6.9, '8': -11.6}
        """
        layout, estimates = self._design.layout, self._solution.coefficients
        found = {"(Intercept)": self.coefficients.iloc[:1]} if layout.terms.has_intercept else {}
        for number, label in enumerate(layout.terms.labels, 1):
            names, rows = layout.cells(number)
            found[label] = pd.Series(rows @ estimates[layout.assign == number], names)
        return found

    def hatvalues(self) -> Floats:
        """Return the leverages. As in R, cases of weight 0 have none.

        R name: ``hatvalues``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> print(rstats.lm("mpg ~ wt", datasets.load("mtcars")).hatvalues().sum().round(6))
        2.0
        """
        leverages = self._for_weighted_cases(self._solution.leverages)
        return np.nan_to_num(leverages)

    def _prior_weights(self) -> Floats | None:
        return self._frame.weights

    def _for_weighted_cases(self, values: Floats) -> Floats:
        weights, values = self._prior_weights(), np.where(np.isinf(values), np.nan, values)
        if weights is None:
            return self._with_gaps(values)
        result: Floats = self._with_gaps(values)[self._with_gaps(weights) != 0]
        return result

    def _linear_predictor(self, newdata: Any) -> tuple[Floats, Floats]:
        """Return the predictions, and the kept columns that give them."""
        (matrix, offset), solution = self._cases(newdata), self._solution
        columns = matrix[:, solution.kept]
        if newdata is not None and self.rank < len(self._names):
            self._warn_if_inestimable(matrix)
        predictions = columns @ solution.coefficients[solution.kept]
        return predictions if offset is None else predictions + offset, columns

    def _warn_if_inestimable(self, matrix: Floats) -> None:
        """The aliased columns must be the same combinations of the others as in the fit."""
        fitted, kept, weights = self._design.matrix, self._solution.kept, self._prior_weights()
        fitted = fitted if weights is None else fitted[weights > 0]
        combinations = np.linalg.lstsq(fitted[:, kept], fitted)[0]
        sizes = np.abs(matrix[:, kept]) @ np.abs(combinations) + np.abs(fitted).max(axis=0)
        if (np.abs(matrix[:, kept] @ combinations - matrix) > 1e-6 * sizes).any():
            warn(
                "prediction from rank-deficient fit: some new cases need a coefficient that could "
                "not be estimated, so their predictions are doubtful. Remove the aliased terms."
            )

    def _unscaled_errors(self, columns: Floats) -> Floats:
        result: Floats = np.sqrt(((columns @ self._solution.inverse_triangle) ** 2).sum(axis=1))
        return result

    def _term_values(self, newdata: Any) -> pd.DataFrame:
        """Return each term's part of the linear predictor, centred if there is an intercept."""
        layout, matrix = self._design.layout, self._cases(newdata)[0]
        centres = self._design.matrix.mean(axis=0) * layout.terms.has_intercept
        parts = (matrix - centres) * self._solution.coefficients
        sums = parts @ (layout.assign[:, np.newaxis] == np.arange(1, len(layout.terms.terms) + 1))
        return pd.DataFrame(
            self._with_gaps(sums) if newdata is None else sums, columns=layout.terms.labels
        )

    def _deleted_scales(self, residuals: Floats) -> Floats:
        """Estimate the scale without each case in turn, from residuals that include weights."""
        remainders = 1 - self._solution.leverages
        lost = np.where(remainders > 0, residuals**2 / remainders, 0)
        return np.sqrt((residuals @ residuals - lost) / (self.df_residual - 1))


class Diagnosed(Regression):
    """A model with diagnostic plots."""

    @abc.abstractmethod
    def _diagnostics(self, names: pd.Index) -> Cases:
        """Return what is plotted of each case that has no missing value."""

    def plot(
        self,
        which: Counts = (1, 2, 3, 5),
        *,
        id_n: int = 3,
        ax: Panels | None = None,
        title: str | None = None,
        figsize: tuple[float, float] | None = None,
    ) -> NDArray[np.object_]:
        """Plot the residuals and the influence of the cases, and return the axes.

        R name: ``plot``.

        Parameters
        ----------
        which : int or sequence of int
            The panels: 1, residuals against fitted values; 2, a Q-Q plot; 3, the roots of the
            standardized residuals against fitted values; 4, Cook's distances; 5, standardized
            residuals against leverages; 6, Cook's distances against h / (1 - h).
        id_n : int
            How many of the most extreme cases to name in each.
        ax : array_like of Axes, optional
            One for each panel. By default they share a new figure.
        title : str, optional
            A title for the whole figure.
        figsize : (float, float), optional
            The width and the height of a new figure, in inches.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> panels = rstats.lm("mpg ~ wt", datasets.load("mtcars")).plot(which=[1, 2])
        >>> panels[0].get_title()
        'Residuals vs Fitted'
        """
        data, rows = self._recipe.data, self._frame.cases
        names = (
            data.index[rows] if is_pandas(data) and len(data) == self._frame.n else pd.Index(rows)
        )
        with np.errstate(all="ignore"):
            cases = self._diagnostics(names + 1 if names.dtype.kind in "iu" else names)
        if (weights := self._prior_weights()) is not None:
            cases = cases.only(weights > 0)
        return plot_cases(cases, which, id_n, ax, Look(title, figsize=figsize))


def design_of(fit: FitOfTerms) -> Design:
    """Return a model's data as numbers."""
    return fit._design


def tied_product(x: Floats, coefficients: Floats) -> Floats:
    """Multiply so that equal rows give equal results, which a matrix product may round apart."""
    sums: Floats = (np.ascontiguousarray(x) * coefficients).sum(axis=1)
    return sums
