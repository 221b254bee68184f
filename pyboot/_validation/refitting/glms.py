"""Refitting a linear or generalized linear model, whoever fitted it."""

import functools
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Bools, Floats, Ints
from ..._base.checks import shown
from ..._base.errors import BootError, DiffersFromR, warn
from ..fit import Refit, refit, refit_whole
from ..reading import read_glm, refuse_cox_fit
from .cases import tie_to_data

RANK_DEFICIENT = (
    "prediction from rank-deficient fit: without one of the folds, a coefficient cannot be "
    "estimated, so predictions for that fold are doubtful. Remove the terms that rest on a "
    "few cases."
)
_USE_A_FUNCTION = (
    " A fit of rlm will do too. To cross-validate any other method, pass a function that fits it."
)
# Above this leverage, dividing by 1 - h would lose more than half the digits.
_HIGHEST_LEVERAGE = 1 - 1e-6


class RefittedGLM:
    """A fit, which can be repeated on part of its cases."""

    def __init__(self, data: Any, glmfit: Any) -> None:
        refuse_cox_fit(glmfit)
        self._cases = tie_to_data(data, glmfit, read_glm(glmfit, _USE_A_FUNCTION))
        self._fit = fit = self._cases.fit
        self._whole = refit_whole(fit)
        self._mean = self._whole.mean
        self.observed, self.fitted = fit.in_r_coding(fit.response.y), fit.in_r_coding(self._mean)
        if fit.model.name == "binomial" and self.observed[fit.response.weights == 0].any():
            warn(
                "R scores a binomial case of weight 0 as if its response were 0; the observed "
                "response was used. Drop those cases to leave them out of the cost.",
                DiffersFromR,
            )

    def check_folds(self, folds: Ints) -> None:
        """Require that no fold holds all the cases of a factor's level."""
        for name, factor in self._cases.factors.items():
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
        part = self._fit_to(np.delete(np.arange(len(self.observed)), held_out))
        for doubt in part.doubts:
            warn(f"{doubt} in a fit to the training cases. Use fewer terms, or more folds.")
        if part.rank < self._whole.rank:
            warn(RANK_DEFICIENT)
        return self._fit.in_r_coding(part.mean)

    def predict_from(self, rows: Ints) -> Floats | None:
        """Predict every case from a resample. None if that cannot estimate every coefficient."""
        part = self._fit_to(rows)
        if part.rank < self._whole.rank:
            return None
        for doubt in part.doubts:
            warn(f"{doubt} in a fit to a resample. If that is common, use fewer terms.")
        return self._fit.in_r_coding(part.mean)

    def _fit_to(self, rows: Ints) -> Refit:
        learn = self._cases.learn
        design = self._cases.design if learn is None else learn(rows)
        return refit(self._fit, design, np.bincount(rows, minlength=len(design)))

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
        if self._cases.learn is not None or not self._fit.model.is_linear:
            return None
        weights, solution = self._fit.response.weights, self._whole.scored.solution
        # Orthonormal under the weights.
        basis = self._fit.design[:, solution.kept] @ solution.inverse_triangle
        leverages = weights * np.einsum("ij,ij->i", basis, basis)
        is_exact = leverages < _HIGHEST_LEVERAGE
        steps = weights * (self.observed - self._mean) / np.where(is_exact, 1 - leverages, 1)
        return basis, basis * steps[:, None], is_exact
