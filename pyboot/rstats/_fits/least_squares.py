"""What `lm` and `rlm` share: residuals, and predictions with their intervals."""

from __future__ import annotations

import abc
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_flag, check_level, check_option, check_vector
from ..._base.errors import BootError, warn, warns_once
from ..._base.types import Frame, Numbers
from ..._models.design import Design
from ..._models.frame import single_column
from .regression import Prediction, Regression
from .student import quantile_of_t


class LeastSquaresFit(Regression):
    """What `lm` and `rlm` share: a response that is its mean plus an error."""

    _y: Floats

    def _target(self, design: Design) -> Floats:
        self._y = single_column(design.layout.terms.response.name, design.frame.values[0])
        return self._y if design.frame.offset is None else self._y - design.frame.offset

    def _weighted(self, values: Floats) -> Floats:
        return values if self.weights is None else values * np.sqrt(self.weights)

    @property
    def residuals(self) -> Floats:
        """The responses less the fitted values."""
        return self._y - self._linear_predictor(None)[0]

    @property
    def fitted_values(self) -> Floats:
        """The fitted mean of each case."""
        return self._y - self.residuals

    @abc.abstractmethod
    def _scale_and_errors(self, columns: Floats) -> tuple[float, Floats]:
        """Return the residual scale, and the standard errors of predictions at some columns."""

    def _log_likelihood(self) -> tuple[float, int]:
        squares = np.sum(self._weighted(self.residuals) ** 2)
        return self._normal_log_likelihood(squares), self.rank + 1

    def resid(self, type: str = "working") -> Any:
        """Return the residuals; under ``na_action="exclude"``, with NaN for dropped cases.

        R name: ``residuals``.

        Parameters
        ----------
        type : {"working", "response", "deviance", "pearson", "partial"}
            "deviance" and "pearson" are multiplied by the roots of the weights. "partial" gives a
            data frame with a column for each term.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).resid()[:2].round(2)
        array([-2.28, -0.92])
        """
        type = check_option("type", type, ("working", "response", "deviance", "pearson", "partial"))
        is_weighted = type in ("deviance", "pearson")
        values = self._with_gaps(self._weighted(self.residuals) if is_weighted else self.residuals)
        return self._term_values(None).add(values, axis=0) if type == "partial" else values

    @warns_once
    def predict(
        self,
        newdata: Frame | None = None,
        se_fit: bool = False,
        *,
        interval: str = "none",
        level: float = 0.95,
        type: str = "response",
        weights: Numbers | None = None,
    ) -> Any:
        """Predict the response.

        R name: ``predict``.

        Parameters
        ----------
        newdata : data frame or dict, optional
            The cases; by default those that were fitted. They are coded with the fit's own levels
            and constants, and one that lacks a value gets NaN.
        se_fit : bool
            Whether to return a `Prediction`, which has the standard errors too.
        interval : {"none", "confidence", "prediction"}
            Whether to give limits for the mean, or for a new response.
        level : float
            The confidence level of those.
        type : {"response", "terms"}
            "terms" gives a data frame with each term's part of the prediction.
        weights : array_like, optional
            For a prediction interval, the weights of the new cases.

        Returns
        -------
        ndarray, DataFrame or Prediction
            With an interval, a data frame with the columns fit, lwr and upr.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.lm("mpg ~ wt", datasets.load("mtcars"))
        >>> fit.predict({"wt": [3]}, interval="prediction").round(2)
             fit    lwr    upr
        0  21.25  14.93  27.57
        """
        interval = check_option("interval", interval, ("none", "confidence", "prediction"))
        is_plain = not check_flag("se_fit", se_fit) and interval == "none"
        if check_option("type", type, ("response", "terms")) == "terms":
            if not is_plain:
                raise BootError(
                    'type="terms" gives no standard errors. Leave out se_fit and interval.'
                )
            return self._term_values(newdata)
        padded = self._with_gaps if newdata is None else np.asarray
        predictions, columns = self._linear_predictor(newdata)
        if is_plain:
            return padded(predictions)
        scale, errors = self._scale_and_errors(columns)
        fit = padded(predictions)
        if interval != "none":
            noise = (
                scale**2 / self._new_weights(newdata, weights, len(errors))
                if interval == "prediction"
                else 0
            )
            margins = quantile_of_t(
                (1 - check_level("level", level)) / 2, self._freedom()
            ) * np.sqrt(errors**2 + noise)
            fit = pd.DataFrame(
                padded(predictions[:, None] + margins[:, None] * [0, 1, -1]),
                columns=["fit", "lwr", "upr"],
            )
        return Prediction(fit, padded(errors), self._freedom(), scale) if se_fit else fit

    def _new_weights(self, newdata: Any, weights: Numbers | None, n: int) -> Floats | float:
        if weights is not None:
            return check_vector("weights", weights, length=n if np.asarray(weights).ndim else 1)
        if self.weights is not None and newdata is not None:
            warn(
                "Assuming constant prediction variance even though model fit is weighted. Pass "
                "the new cases' weights as weights=."
            )
        return 1.0 if self.weights is None or newdata is not None else self.weights
