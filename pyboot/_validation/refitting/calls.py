"""Refitting a robust or nonlinear model, by repeating its call on other cases."""

import dataclasses
from typing import Any

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._models.least_squares import solve
from ..._models.new_cases import new_source
from ..._models.rank import LM_TOLERANCE
from ..._tables.cases import take_rows
from ...rstats import NegativeBinomialFit, NonlinearFit, RobustFit
from ...rstats._fits.base import frame_of_fit, recipe_of
from ...rstats._fits.regression import design_of
from ..reading import response_of
from .cases import check_size, check_variables


class RefittedCall:
    """A fit of `rlm`, `nls` or `glm_nb`. As in R, each new fit has the first one's settings."""

    def __init__(self, data: Any, fit: RobustFit | NonlinearFit | NegativeBinomialFit) -> None:
        self._data, self._fit = data, fit
        self._recipe, self._frame = recipe_of(fit), frame_of_fit(fit)
        check_size(data, len(self._frame.cases), self._frame.missing_count)
        check_variables(data, fit)
        self.observed, self.fitted = response_of(fit), fit.fitted_values

    def predict_without(self, held_out: Ints) -> Floats:
        """Predict every case from a fit to those that are not held out."""
        return self._predict(np.delete(np.arange(len(self.observed)), held_out))

    def predict_from(self, rows: Ints) -> Floats | None:
        """Predict every case from a resample. None if that cannot estimate a robust fit's terms."""
        if isinstance(self._fit, RobustFit):
            design, weights = design_of(self._fit).matrix[rows], self._frame.weights
            weights = None if weights is None else weights[rows]
            if solve(design, self.observed[rows], weights, LM_TOLERANCE).rank < design.shape[1]:
                return None
        return self._predict(rows)

    def _predict(self, rows: Ints) -> Floats:
        recipe, weights = self._recipe, self._frame.weights
        training = take_rows(self._data, rows)
        # The data are the fitted cases, so any subset has been taken already.
        arguments = {name: value for name, value in recipe.arguments.items() if name != "subset"}
        if weights is not None:
            arguments["weights"] = weights[rows]
        source = new_source(training, recipe.source.read, self._frame.n, "data")
        again = dataclasses.replace(recipe, data=training, arguments=arguments, source=source)
        fit = type(self._fit)(again)
        if isinstance(fit, NegativeBinomialFit):
            return np.asarray(fit.predict(self._data, type="response"))
        return np.asarray(fit.predict(self._data))
