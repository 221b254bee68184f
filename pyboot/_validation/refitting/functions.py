"""Refitting with a function that fits to training data and returns a predictor."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._base.arrays import Ints
from ..._base.checks import shown
from ..._base.errors import BootError, warn
from ..._tables.cases import take_rows, working_copy
from ..._tables.columns import labels_by_position
from ...rstats import NonlinearFit, RobustFit
from ..reading import (
    has_factor_response,
    is_own_fit,
    is_statsmodels_fit,
    refuse_cox_fit,
    response_of,
)
from .glms import RANK_DEFICIENT

_RETURN_A_PAIR = (
    "Have glmfit return a function that gives both the responses and their predictions, as in "
    "lambda new: (new.mpg, a + b * new.wt)."
)


class RefittedFunction:
    """A user's fitting function, which can be run on part of the cases."""

    def __init__(self, data: Any, glmfit: Callable[[Any], Any]) -> None:
        self._data, self._glmfit = data, glmfit
        predictor = _owner(glmfit(working_copy(data)))
        self._whole_model = predictor.model if is_statsmodels_fit(predictor) else None
        observed, self.fitted = self._apply(predictor, np.arange(len(data)))
        self.observed = self._per_case(
            "responses", self._find_response(predictor) if observed is None else observed
        )

    def predict_from(self, rows: Ints) -> Any:
        """Predict every case from a fit to some rows, which may repeat."""
        return self._apply(_owner(self._glmfit(take_rows(self._data, rows))), rows)[1]

    def predict_without(self, held_out: Ints) -> Any:
        """Predict every case from a fit to those that are not held out."""
        return self.predict_from(np.delete(np.arange(len(self._data)), held_out))

    def _apply(self, predictor: Any, training: Ints) -> tuple[Any, Any]:
        """Return the responses, if the predictor tells them, and the predictions."""
        data = working_copy(self._data)
        if self._whole_model is not None:
            output = _apply_statsmodels(predictor, self._whole_model, data, training)
        elif is_own_fit(predictor) or isinstance(predictor, RobustFit | NonlinearFit):
            output = _apply_own(predictor, data, training)
        else:
            refuse_cox_fit(predictor)
            output = _call(predictor, data)
        is_pair = isinstance(output, tuple) and len(output) == 2 and np.ndim(output[0]) > 0
        observed, predicted = output if is_pair else (None, output)
        return observed, self._per_case("predictions", predicted)

    def _per_case(self, what: str, values: Any) -> Any:
        array, n = np.array(values), len(self._data)
        if array.ndim == 0 and array.dtype.kind in "biuf":  # the same prediction for every case
            array = np.full(n, array)
        if array.shape not in ((n,), (n, 1)):
            raise BootError(
                f"glmfit's predictor must give {what} for each of the {n} rows that it is passed; "
                f"got {shown(array)}. Predict from its argument, and drop rows with missing values."
            )
        return array.ravel().astype(float) if array.dtype.kind in "biuf" else array.ravel()

    def _find_response(self, predictor: Any) -> Any:
        data = self._data
        columns = [label for label in labels_by_position(data) if label is not None]
        if len(data.shape) == 1 and not columns:
            return data
        features = list(getattr(predictor, "feature_names_in_", []))
        unused = [name for name in columns if name not in features]
        if len(unused) == 1:
            return data[unused[0]]
        if "y" in unused and _predicts_without_y(predictor, data):
            return data["y"]
        raise BootError(
            "glmfit must show which column of data is the response; got a predictor that gives "
            f'only predictions. {_RETURN_A_PAIR} Or name the response "y".'
        )


def _owner(predictor: Any) -> Any:
    """Turn ``fit.predict`` back into the fit, which knows more."""
    is_method = getattr(predictor, "__name__", None) == "predict"
    return getattr(predictor, "__self__", predictor) if is_method else predictor


def _call(predictor: Any, data: Any) -> Any:
    if hasattr(predictor, "feature_names_in_"):
        data = data[list(predictor.feature_names_in_)]
    predict = getattr(predictor, "predict", predictor)
    if hasattr(predictor, "endog") and hasattr(predictor, "fit"):
        raise BootError("glmfit must return a fit; got an unfitted model. Call its fit() method.")
    if not callable(predict):
        raise BootError(
            "glmfit must return a function or an object with a predict method; got "
            f"{shown(predictor)}. {_RETURN_A_PAIR}"
        )
    return predict(data)


def _predicts_without_y(predictor: Any, data: Any) -> bool:
    """A column named y can be a covariate, as in a pair of coordinates."""
    try:
        _call(predictor, data[[name for name in labels_by_position(data) if name != "y"]])
    except Exception:
        return False
    return True


def _apply_own(fit: Any, data: Any, training: Ints) -> tuple[Any, Any]:
    response = response_of(fit)
    _check_rows_used(len(response), training)
    scale = {} if isinstance(fit, NonlinearFit) else {"type": "response"}
    return response, fit.predict(data, **scale)


def _check_rows_used(count: int, training: Ints) -> None:
    if count != len(training):
        raise BootError(
            f"glmfit must fit the {len(training)} rows that it is passed; it used {count}. Fit to "
            "its argument, not to the whole data, and drop the rows with missing values."
        )


def _apply_statsmodels(fit: Any, whole: Any, data: Any, training: Ints) -> tuple[Any, Any]:
    """Predict with the offsets of ``whole``, the model of all cases, which predict() would drop."""
    if len(whole.endog) != len(data):
        raise BootError(
            f"glmfit must fit every row of data; it used {len(whole.endog)} of {len(data)}. "
            "Drop the rows with missing values from data."
        )
    _check_rows_used(len(fit.model.endog), training)
    offsets = {}
    if getattr(whole, "offset", None) is not None:
        offsets["offset"] = whole.offset
    if getattr(whole, "exposure", None) is not None:
        offsets["exposure"] = np.exp(whole.exposure)
    if hasattr(whole, "formula"):
        predicted = fit.predict(data, **offsets)
    elif np.array_equal(fit.model.exog, whole.exog[training]):
        predicted = fit.predict(whole.exog, **offsets)
    else:
        raise BootError(
            "glmfit returned a model of arrays that change with the training data, so they cannot "
            f"be built for other cases. {_RETURN_A_PAIR}"
        )
    if getattr(fit.model, "df_model", 0) < getattr(whole, "df_model", 0):
        warn(RANK_DEFICIENT)
    if has_factor_response(whole):
        return 1 - whole.endog, 1 - np.asarray(predicted)
    return whole.endog, predicted
