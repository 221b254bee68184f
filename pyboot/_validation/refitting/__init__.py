"""Fitting a model again to other rows of its data, and predicting all of them."""

from typing import Any, TypeAlias

from ...rstats import NegativeBinomialFit, NonlinearFit, RobustFit
from .calls import RefittedCall
from .functions import RefittedFunction
from .glms import RefittedGLM

# Each has `observed`, `fitted`, `predict_without` for a fold and `predict_from` for a resample.
Refittable: TypeAlias = RefittedGLM | RefittedCall | RefittedFunction


def refittable(data: Any, model: Any) -> Refittable:
    """Tie a fit, or a function that makes one, to its data."""
    if isinstance(model, RobustFit | NonlinearFit | NegativeBinomialFit):
        return RefittedCall(data, model)
    return (RefittedFunction if callable(model) else RefittedGLM)(data, model)
