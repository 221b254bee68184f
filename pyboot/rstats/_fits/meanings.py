"""Noticing that a coefficient means something else in a resample than in the data.

A model that is fitted to a resample without the baseline level takes another, and keeps the other
coefficients' names. That is right for those cases, so it is wrong only beside the fit to all.
"""

import math

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import call_memory, warn
from ..._models.design import Design
from ..._tables.factors import Factor


def warn_if_redefined(design: Design, estimates: Floats) -> None:
    """Compare a fit with the first of the same formula in the running call, such as `boot`."""
    if (memory := call_memory()) is None:
        return
    first, known = memory.setdefault(design.layout.terms, (design, estimates))
    if (
        design.layout is first.layout
        and not math.isnan(estimates.sum())
        and not isinstance(design.frame.values[0], Factor)
    ):
        return
    if reason := _lost_level(first, design) or _new_alias(first, known, design, estimates):
        warn(
            f"In some resamples {reason}, so coefficients keep their names but change their "
            "meaning, as in R. Use estimators.lm or estimators.glm, which give NaN there; or "
            "resample within the levels, with strata=."
        )


def _lost_level(first: Design, later: Design) -> str:
    codings = {
        k: rows
        for term in first.layout.parts
        for k, rows in term
        if rows is not None and rows.shape[1] < len(rows) - 1
    }
    for k, (before, after) in enumerate(zip(first.frame.values, later.frame.values, strict=True)):
        if not (isinstance(before, Factor) and isinstance(after, Factor)) or (
            k and k not in codings
        ):
            continue
        if set(after.levels) < set(before.levels):
            # Against a baseline, only the baseline matters. In other codings every level does.
            has_baseline = not k or not codings[k][0].any()
            lost = [level for level in before.levels if level not in after.levels]
            if lost[0] == before.levels[0] or not has_baseline:
                return f"{first.frame.variables[k].name} lacks its level {lost[0]!r}"
    return ""


def _new_alias(first: Design, known: Floats, later: Design, estimates: Floats) -> str:
    if not np.count_nonzero(np.isnan(estimates)):
        return ""
    before = dict(zip(first.layout.names[::-1], known[::-1], strict=False))
    for name, value, column in zip(
        later.layout.names[::-1], estimates[::-1], later.matrix.T[::-1], strict=False
    ):
        # A column of zeros takes no other's place.
        if np.isnan(value) and not np.isnan(before.get(name, np.nan)) and column.any():
            return f"{name} is a combination of other columns"
    return ""
