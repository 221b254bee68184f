"""Fitting a model again, to a resample of its cases or to other responses."""

from typing import Any, TypeVar

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.errors import BootError
from ..._models.terms import with_response
from ..._tables.factors import Factor
from .base import Fit
from .nonlinear import NonlinearFit
from .regression import FitOfTerms
from .robust import RobustFit

F = TypeVar("F", bound=Fit)


def fit_to_cases(fit: F, positions: Ints) -> F | None:
    """Fit some of the fitted cases. None if they cannot estimate the same coefficients."""
    frame = fit._frame
    terms = fit._design.layout.terms.terms if isinstance(fit, FitOfTerms) else ()
    for k in {0, *(k for term in terms for k in term)}:
        if isinstance(value := frame.values[k], Factor):
            before, after = (v.without_unused_levels().levels for v in (value, value[positions]))
            # A response may lose a level, but not the one that stands for failure.
            if after != before and (k or after[0] != before[0]):
                return None
    new = _again(fit, subset=frame.cases[positions])
    return (
        new
        if new is not None and np.array_equal(np.isnan(new._estimates), np.isnan(fit._estimates))
        else None
    )


def fit_to_response(fit: F, y: Floats) -> F | None:
    """Fit other responses for the same cases. None if the fit fails."""
    column = np.full(fit._frame.n, np.nan)
    column[fit._frame.cases] = y
    name = "y*"
    while name in fit._recipe.source.read:
        name += "*"
    return _again(fit, formula=with_response(fit._whole_formula(), name), inputs={name: column})


def _again(fit: F, **changes: Any) -> F | None:
    if isinstance(fit, NonlinearFit):
        changes["start"] = fit._by_name(fit._estimates)
    try:
        return type(fit)(fit._recipe.repeated(**changes))
    except BootError:
        # These two have no NaN for a coefficient that they cannot estimate.
        if isinstance(fit, NonlinearFit | RobustFit):
            return None
        raise
