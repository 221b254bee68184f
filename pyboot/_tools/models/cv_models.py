"""Cross-validating a statsmodels fit: tying it to the data, and predicting without a fold."""

import dataclasses
import functools
import re
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Bools, Floats, Ints
from ..._base.checks import shown
from ..._base.errors import BootError, DiffersFromR, warn
from ..._tables.cases import is_pandas, is_polars, take_rows
from .fit import column_names, kept_rows, qr_triangle, read_glm
from .formula import Formula, formula_of
from .refit import is_linear, refit, refit_whole

RANK_DEFICIENT = (
    "prediction from rank-deficient fit: without one of the folds, a coefficient cannot be "
    "estimated, so predictions for that fold are doubtful. Remove the terms that rest on a "
    "few cases."
)
_USE_A_FUNCTION = " To cross-validate any other method, pass a function that fits it."
_AS_FITTED = "data must be the rows to which glmfit was fitted, in the same order"
# Above this leverage, dividing by 1 - h would lose more than half the digits.
_HIGHEST_LEVERAGE = 1 - 1e-6


class RefittedGLM:
    """A statsmodels fit, which can be repeated on part of its cases."""

    def __init__(self, data: Any, glmfit: Any) -> None:
        self._fit = fit = read_glm(glmfit, _USE_A_FUNCTION)
        model = glmfit.model
        _check_size(data, model)
        self._design, self._learning = fit.design, None
        self._factors: dict[str, pd.Categorical] = {}
        if (formula := formula_of(model)) is None:
            _check_order(data, model, fit.response)
        else:
            self._frame = _as_frame(data)
            self._design = fit.design[:, [model.exog_names.index(c) for c in formula.columns]]
            _check_response(self._frame, model)
            if _check_terms(self._frame, formula, self._design) and formula.learns:
                self._learning = formula
                # patsy's own splines go wrong where knots coincide, so learn them like the rest.
                fit = dataclasses.replace(fit, design=formula.design(self._frame, self._frame))
            self._factors = formula.factors(self._frame)
        whole = refit_whole(fit)
        self._mean, self._rank = whole.mean, whole.rank
        self.observed, self.fitted = fit.in_r_coding(fit.response), fit.in_r_coding(self._mean)
        if fit.has_family("Binomial") and self.observed[fit.weights == 0].any():
            warn(
                "R scores a binomial case of weight 0 as if its response were 0; the observed "
                "response was used. Drop those cases to leave them out of the cost.",
                DiffersFromR,
            )

    def check_folds(self, folds: Ints) -> None:
        """Require that no fold holds all the cases of a factor's level."""
        for name, factor in self._factors.items():
            if factor.categories.dtype == bool:  # R takes a logical as a number
                continue
            spread = pd.Series(folds).groupby(factor, observed=True).agg(["min", "max"])
            confined = spread["min"][spread["min"] == spread["max"]]
            if len(confined):
                raise BootError(
                    f"factor {name} has new level {shown(confined.idxmin())} in fold "
                    f"{confined.min() + 1}: no other fold has a case of that level, so it cannot "
                    "be predicted. Merge rare levels, or drop their cases."
                )

    def predict_without(self, held_out: Ints) -> Floats:
        """Predict every case from a fit to those that are not held out."""
        if len(held_out) == 1 and self._deletions is not None:
            basis, shifts, is_exact = self._deletions
            if is_exact[held_out[0]]:
                return np.asarray(self._mean - basis @ shifts[held_out[0]])
        training = np.ones(len(self.observed), dtype=bool)
        training[held_out] = False
        design = self._design
        if self._learning is not None:
            rows = take_rows(self._frame, np.flatnonzero(training))
            design = self._learning.design(self._frame, training=rows)
        part = refit(self._fit, design, training)
        for doubt in part.doubts:
            warn(f"{doubt} in a fit to the training cases. Use fewer terms, or more folds.")
        if part.rank < self._rank:
            warn(RANK_DEFICIENT)
        return self._fit.in_r_coding(part.mean)

    def leave_one_out_squared_errors(self) -> tuple[float, float] | None:
        """Return the mean squared errors of the n fits, on the case left out and on all cases.

        This takes time in proportion to n. It is None unless the model is linear.
        """
        if self._deletions is None or not self._deletions[2].all():
            return None
        basis, shifts, _ = self._deletions
        residuals, n = self.observed - self._mean, len(basis)
        left_out = residuals + np.einsum("ij,ij->i", basis, shifts)
        # Expand the sum over i of |residuals + basis @ shifts[i]|^2.
        linear = 2 * residuals @ basis @ shifts.sum(axis=0)
        quadratic = np.sum((basis.T @ basis) * (shifts.T @ shifts))
        return np.mean(left_out**2), np.mean(residuals**2) + (linear + quadratic) / n**2

    @functools.cached_property
    def _deletions(self) -> tuple[Floats, Floats, Bools] | None:
        """In a linear model, leaving out case i lowers the fit by ``basis @ shifts[i]``.

        That is the Sherman-Morrison formula. The third array tells where it can be trusted.
        """
        if self._learning is not None or not is_linear(self._fit):
            return None
        weights = self._fit.weights
        design = self._fit.design[:, self._fit.estimable]
        triangle = qr_triangle(design * np.sqrt(weights)[:, None])
        basis = design @ np.linalg.inv(triangle)  # orthonormal under the weights
        leverages = weights * np.einsum("ij,ij->i", basis, basis)
        is_exact = leverages < _HIGHEST_LEVERAGE
        steps = weights * (self.observed - self._mean) / np.where(is_exact, 1 - leverages, 1)
        return basis, basis * steps[:, None], is_exact


def _as_frame(data: Any) -> pd.DataFrame:
    if is_polars(data) and hasattr(data, "columns"):
        data = {name: data[name].to_numpy() for name in data.columns}
    return pd.DataFrame(data).reset_index(drop=True)


def _check_size(data: Any, model: Any) -> None:
    if len(data) != len(model.endog):
        dropped = np.count_nonzero(~kept_rows(model))
        cure = (
            f"The fit dropped {dropped} with missing values: drop them from data too."
            if dropped
            else "Pass the same rows to both."
        )
        raise BootError(f"{_AS_FITTED}; got {len(data)} rows for its {len(model.endog)}. {cure}")


def _check_order(data: Any, model: Any, response: Floats) -> None:
    """Look for signs that the arrays of a fit are the data in another order."""
    columns = _as_frame(data).select_dtypes("number").to_numpy(dtype=float, na_value=np.nan).T
    if (columns == response).all(axis=1).any():
        return
    # Another yes/no column could have as many of each by chance.
    moved = len(np.unique(response)) > 2 and (np.sort(columns) == np.sort(response)).all(1).any()
    labels = model.data.row_labels
    if is_pandas(data) and labels is not None and not labels.equals(data.index):
        moved = moved or set(labels) == set(data.index)
    if moved:
        raise BootError(f"{_AS_FITTED}; got them in another order. Fit the model to data.")


def _check_response(frame: pd.DataFrame, model: Any) -> None:
    if not isinstance(model.formula, str):
        return
    left = model.formula.partition("~")[0].strip()
    quoted = re.findall(r"""(?:Q\(\s*["']|`)(.+?)["'`]""", left)
    bare = re.findall(r"""(?<![\w."'])[^\W\d]\w*""", left)
    names = [name for name in (left, *quoted, *bare) if name in frame]
    if not names:
        raise BootError(
            f"glmfit's formula must name columns of data; got the response {left}, which names "
            'none. Write "y ~ x", not "d.y ~ d.x", and pass the data frame that holds them.'
        )
    kept, fitted_frame = kept_rows(model), model.data.frame
    for name in names:
        # The fit holds the caller's own frame, which may have been cut in place since.
        if name in column_names(fitted_frame) and len(fitted_frame[name]) == len(kept):
            as_fitted = np.asarray(fitted_frame[name], dtype=object)[kept]
            if not np.array_equal(as_fitted, frame[name].to_numpy(object)):
                raise BootError(f"{_AS_FITTED}; got other values of {name}. Fit the model to data.")


def _check_terms(frame: pd.DataFrame, formula: Formula, design: Floats) -> bool:
    """Require that the data give the fit's design. Tell whether each row does so by itself."""
    halves = np.array_split(np.arange(len(frame)), 2)
    changed = [_changed_column(take_rows(frame, rows), formula, design[rows]) for rows in halves]
    if not any(changed):
        return True
    if column := _changed_column(frame, formula, design):
        raise BootError(f"{_AS_FITTED}; got other values of {column}. Fit the model to data.")
    warn(
        f"The term {changed[0] or changed[1]} depends on the other rows. R works it out anew "
        "within the cases to be predicted, which changes its meaning; its values in the whole data "
        "were used. Make it a column of data, or use a transform such as center().",
        DiffersFromR,
    )
    return False


def _changed_column(frame: pd.DataFrame, formula: Formula, expected: Floats) -> str | None:
    rule = "glmfit's formula must take all its variables from data"
    cure = 'Write "y ~ x", not "d.y ~ d.x", and make any term such as pd.cut(x, 3) a column.'
    try:
        with np.errstate(all="ignore"):
            design = formula.design(frame)
    except Exception as error:
        reason = str(error).partition("\n")[0]
        raise BootError(f"{rule}; on rows of data it failed with: {reason}. {cure}") from error
    if design.shape != expected.shape:
        raise BootError(f"{rule}; {len(frame)} rows of data gave {len(design)} cases. {cure}")
    differs = np.abs(design - expected).max(axis=0) > 1e-12 * np.abs(expected).max(axis=0) + 1e-300
    return formula.columns[int(differs.argmax())] if differs.any() else None
