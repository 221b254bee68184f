"""Reading lifetimes and their strata from a formula."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats, Ints
from .._base.checks import check_vector
from .._base.errors import BootError
from .._base.types import Numbers
from .._models.expressions import function_name
from .._models.frame import ModelFrame, frame_of, single_column
from .._models.functions import survival_times
from .._models.grouping import strata
from .._models.scope import Source, in_callers_scope
from .._models.terms import Terms, read_terms
from .._models.values import Matrix, Value, factor_of, read_value
from .._tables.factors import Factor
from ._survival_fits import Lifetimes


def Surv(time: Numbers, event: Numbers | None = None) -> pd.DataFrame:
    """Pair right-censored times with their events, as a response that a formula can name.

    R name: ``Surv``, of the package survival.

    Parameters
    ----------
    time, event : array_like
        As for `survfit`.

    Returns
    -------
    DataFrame
        The columns time and status, which is 1 for an event.

    Examples
    --------
    >>> from pyboot import rstats
    >>> lifetimes = rstats.Surv([9, 13, 18], [2, 1, 2])
    >>> rstats.survfit("lifetimes ~ 1").n_event
    array([1, 0, 1])
    """
    times = check_vector("time", time, finite=False)
    events = (
        [] if event is None else [check_vector("event", event, length=len(times), finite=False)]
    )
    return pd.DataFrame(survival_times(times, *events).values, columns=["time", "status"])


def _read(
    function: str, formula: str, data: Any, subset: object
) -> tuple[Terms, ModelFrame, Lifetimes]:
    source = Source(data, functools.partial(in_callers_scope, formula=formula))
    terms = read_terms(formula, source.labels)
    if terms.offsets or any(len(term) > 1 for term in terms.terms):
        raise BootError(
            f"The formula of {function}() takes no interaction or offset; got {formula!r}. For a "
            "curve for each combination of a and b, write a + b."
        )
    is_code = subset is None or isinstance(subset, str)
    frame = frame_of(terms, source, subset=subset if is_code else read_value("subset", subset))
    response = frame.values[0]
    if function == "survfit" and isinstance(response, Matrix) and response.labels[1:2] == ("(s0)",):
        time, kinds = response.values[:, 0], response.values[:, 1:].argmax(axis=1)
        states = pd.Categorical.from_codes(kinds, response.labels[1:])
        return terms, frame, Lifetimes(time, kinds > 0, states=states)
    if not isinstance(response, Matrix) or response.labels != ("time", "status"):
        raise BootError(
            f"The response of {function}() must be Surv(time, status); got {terms.response.name}."
        )
    return terms, frame, Lifetimes(response.values[:, 0], response.values[:, 1] == 1)


def read_lifetimes(formula: str, data: Any, subset: object) -> tuple[Lifetimes, list[str], int]:
    """Return the complete cases, R's labels for the strata, and how many cases lacked a value.

    There is a stratum for each combination of the terms.
    """
    terms, frame, cases = _read("survfit", formula, data, subset)
    groups = [frame.values[k] for (k,) in terms.terms]
    labels = None
    if len(groups) == 1:  # numbers stay numbers, so that censboot can match them with its strata
        is_plain = isinstance(groups[0], np.ndarray) and groups[0].ndim == 1
        labels = groups[0] if is_plain else factor_of(groups[0]).to_pandas()
    elif groups:
        labels = strata(*groups).to_pandas()
    titles = list(titled(terms.labels, groups).levels) if groups else []
    return dataclasses.replace(cases, strata=labels), titles, frame.missing_count


def read_groups(formula: str, data: Any, subset: object) -> tuple[Lifetimes, Factor, Ints, int]:
    """Return the complete cases, their groups and strata, and how many cases lacked a value."""
    terms, frame, cases = _read("survdiff", formula, data, subset)
    layers = [k for (k,) in terms.terms if function_name(terms.variables[k].node) == "strata"]
    compared = {terms.variables[k].name: frame.values[k] for (k,) in terms.terms if k not in layers}
    if not compared:
        raise BootError(
            f'No groups to test in {formula!r}. Name them, as in "Surv(time, status) ~ g".'
        )
    parts = [frame.values[k] for k in layers]
    codes = strata(*parts).codes if parts else np.zeros(len(cases.time), np.intp)
    return cases, titled(list(compared), list(compared.values())), codes, frame.missing_count


def read_scores(formula: str, data: Any) -> tuple[Floats, Floats]:
    """Return the times with their events, and the one term that ranks them."""
    terms, frame, cases = _read("concordance", formula, data, None)
    if len(terms.terms) != 1:
        raise BootError(f"The formula must have one score; got {formula!r}. Fit a model to more.")
    ((k,),) = terms.terms
    scores = single_column(terms.variables[k].name, frame.values[k])
    return np.column_stack([cases.time, cases.event]), scores


def titled(names: Sequence[str], groups: Sequence[Value]) -> Factor:
    """Write each stratum as "a=1, b=2". R pads the levels of all but the first term."""
    factors: list[Factor] = []
    for name, group in zip(names, groups, strict=True):
        factor = factor_of(group).without_unused_levels()
        levels = [f"{name}={level}" for level in factor.levels]
        width = max(map(len, levels)) if factors else 0
        factors.append(factor.renamed([level.ljust(width) for level in levels]))
    return strata(*factors)
