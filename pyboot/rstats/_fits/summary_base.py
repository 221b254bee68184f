"""What the summaries of all models share."""

from typing import Any

import pandas as pd

from .base import Printed
from .text import coefficient_table


class Summary(Printed):
    """A view of a fit, which works out each figure when it is asked for."""

    def __init__(self, fit: Any) -> None:
        self._model = fit

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._model,)

    @property
    def call(self) -> str:
        """The call of the fit."""
        return str(self._model.call)

    @property
    def coefficients(self) -> pd.DataFrame:
        """The estimates that are not aliased, their standard errors and their tests."""
        fit = self._model
        return coefficient_table(
            fit._names, fit.coefficients.to_numpy(), fit._covariance(), fit._freedom()
        )

    def _unscaled_covariance(self) -> pd.DataFrame:
        solution = self._model._solution
        names = [self._model._names[k] for k in solution.kept]
        return pd.DataFrame(solution.unscaled_covariance, names, names)
