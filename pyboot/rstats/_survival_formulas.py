"""Reading lifetimes and their strata from a formula."""

import functools
from typing import Any

import numpy as np

from .._base.errors import BootError
from .._models.frame import frame_of
from .._models.grouping import strata
from .._models.scope import Source, in_callers_scope
from .._models.terms import read_terms
from .._models.values import Matrix, factor_of
from ._survival_fits import Lifetimes


def read_lifetimes(formula: str, data: Any) -> Lifetimes:
    """Return the complete cases, with a stratum for each combination of the terms."""
    source = Source(data, functools.partial(in_callers_scope, formula=formula))
    terms = read_terms(formula, source.labels)
    if terms.offsets or any(len(term) > 1 for term in terms.terms):
        raise BootError(
            f"The formula of survfit() takes no interaction or offset; got {formula!r}. For a "
            "curve for each combination of a and b, write a + b."
        )
    values = frame_of(terms, source).values
    if not isinstance(response := values[0], Matrix) or response.labels != ("time", "status"):
        raise BootError(
            f"The response of survfit() must be Surv(time, status); got {terms.response.name}."
        )
    groups = [values[k] for (k,) in terms.terms]
    labels = None
    if len(groups) == 1:  # numbers stay numbers, so that censboot can match them with its strata
        is_plain = isinstance(groups[0], np.ndarray) and groups[0].ndim == 1
        labels = groups[0] if is_plain else factor_of(groups[0]).to_pandas()
    elif groups:
        labels = strata(*groups).to_pandas()
    return Lifetimes(response.values[:, 0], response.values[:, 1] == 1, labels)
