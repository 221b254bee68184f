"""Cross-validating a robust or nonlinear fit, by repeating its call on other cases."""

import dataclasses
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._models.new_cases import new_source
from .._tables.cases import take_rows
from ..rstats import NonlinearFit, RobustFit
from ..rstats._fits.base import frame_of_fit, recipe_of
from .cv_cases import check_size, check_variables
from .reading import response_of


class RefittedCall:
    """A fit of `rlm` or `nls`. As in R, each new fit has the first one's start and settings."""

    def __init__(self, data: Any, fit: RobustFit | NonlinearFit) -> None:
        self._data, self._fit = data, fit
        self._recipe, self._frame = recipe_of(fit), frame_of_fit(fit)
        check_size(data, len(self._frame.cases), self._frame.missing_count)
        check_variables(data, fit)
        self.observed, self.fitted = response_of(fit), fit.fitted_values

    def predict_without(self, held_out: Ints) -> Floats:
        """Predict every case from a fit to those that are not held out."""
        return self._predict(self._refit(np.delete(np.arange(len(self.observed)), held_out)))

    def _refit(self, rows: Ints) -> RobustFit | NonlinearFit:
        recipe, weights = self._recipe, self._frame.weights
        training = take_rows(self._data, rows)
        # The data are the fitted cases, so any subset has been taken already.
        arguments = {name: value for name, value in recipe.arguments.items() if name != "subset"}
        if weights is not None:
            arguments["weights"] = weights[rows]
        source = new_source(training, recipe.source.read, self._frame.n, "data")
        return type(self._fit)(
            dataclasses.replace(recipe, data=training, arguments=arguments, source=source)
        )

    def _predict(self, fit: RobustFit | NonlinearFit) -> Floats:
        return np.asarray(fit.predict(self._data))
