"""Fitting a model to a resample of its cases, and predicting all of them."""

import dataclasses
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.errors import warn
from .._models.least_squares import solve
from .._models.rank import LM_TOLERANCE
from .._tables.cases import take_rows
from ..rstats import RobustFit
from ..rstats._fits.regression import design_of
from .cv_functions import RefittedFunction, _owner
from .cv_models import RefittedGLM
from .cv_recipes import RefittedCall
from .fit import refit


class ResampledGLM(RefittedGLM):
    """A fit, which can be repeated with each case counted any number of times."""

    def predict_from(self, rows: Ints) -> Floats | None:
        """Predict every case. None if ``rows`` cannot estimate all the coefficients."""
        fit, learn = self._fit, self._cases.learn
        counts = np.bincount(rows, minlength=len(self.observed))
        response = fit.response._replace(weights=fit.response.weights * counts)
        design = self._cases.design if learn is None else learn(rows)
        part = refit(dataclasses.replace(fit, response=response), design, counts > 0)
        if part.rank < self._whole.rank:
            return None
        for doubt in part.doubts:
            warn(f"{doubt} in a fit to a resample. If that is common, use fewer terms.")
        return fit.in_r_coding(part.mean)


class ResampledCall(RefittedCall):
    """A robust or nonlinear fit, whose call can be repeated on a resample."""

    def predict_from(self, rows: Ints) -> Floats | None:
        """Predict every case. None if ``rows`` cannot estimate all of a robust fit's terms."""
        if isinstance(self._fit, RobustFit):
            design, weights = design_of(self._fit).matrix[rows], self._frame.weights
            weights = None if weights is None else weights[rows]
            if solve(design, self.observed[rows], weights, LM_TOLERANCE).rank < design.shape[1]:
                return None
        return self._predict(self._refit(rows))


class ResampledFunction(RefittedFunction):
    """A user's fitting function, which can be run on a resample."""

    def predict_from(self, rows: Ints) -> Any:
        """Predict every case."""
        return self._apply(_owner(self._glmfit(take_rows(self._data, rows))), rows)[1]
