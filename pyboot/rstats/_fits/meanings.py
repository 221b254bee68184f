"""Noticing that a coefficient means something else in a resample than in the data.

A model that is fitted to a resample without the baseline level takes another, and keeps the other
coefficients' names. That is right for those cases, so it is wrong only beside the fit to all.
"""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import call_memory, original_evaluation, warn
from ..._models.design import Design
from ..._models.values import Value, numbers_of
from ..._tables.factors import Factor


@dataclass(eq=False)
class _Originals:
    """The fits to the original data that have the same levels and the same aliased columns."""

    designs: list[Design]
    estimates: Floats
    _values: dict[int, Any] = field(default_factory=dict)

    def redefinition(self, later: Design, estimates: Floats) -> str:
        """Say why a resample of these has coefficients of another meaning, if it does."""
        first = self.designs[0]
        if (
            later.layout is first.layout
            and not math.isnan(estimates.sum())
            and not isinstance(later.frame.values[0], Factor)
        ):
            return ""
        return _lost_level(first, later) or _new_alias(first, self.estimates, later, estimates)

    def likeness(self, later: Design) -> set[int]:
        """Find the variables in which a later fit has only values that these had."""
        return {k for k, value in enumerate(later.frame.values) if self._has(k, value)}

    def _has(self, k: int, value: Value) -> bool:
        if k not in self._values:
            self._values[k] = set().union(*(_distinct(d.frame.values[k]) for d in self.designs))
        return bool(_distinct(value) <= self._values[k])


def _distinct(value: Value) -> set[Any]:
    return set(value.levels if isinstance(value, Factor) else numbers_of(value).ravel().tolist())


def warn_if_redefined(design: Design, estimates: Floats) -> None:
    """Compare a fit with those of the same formula that gave ``t0`` in the running call.

    A statistic may fit one formula to several groups, with other levels in each. A fit is then
    blamed only if its cases show that it comes from a group in which it meant something else.
    """
    if (memory := call_memory()) is None:
        return
    evaluation, terms = original_evaluation(), design.layout.terms
    if evaluation is not None:
        memory.setdefault(terms, (evaluation, {}))
    first_evaluation, originals = memory.get(terms, (None, {}))
    if evaluation is not None and evaluation is first_evaluation:
        response = getattr(design.frame.values[0], "levels", None)
        kind = (design.layout.shapes, response, np.isnan(estimates).tobytes())
        originals.setdefault(kind, _Originals([], estimates)).designs.append(design)
        return
    reasons = {group: group.redefinition(design, estimates) for group in originals.values()}
    if not any(reasons.values()):
        return
    sound = [group.likeness(design) for group, reason in reasons.items() if not reason]
    for group, reason in reasons.items():
        if reason and (not sound or all(map(group.likeness(design).__gt__, sound))):
            warn(
                f"In some resamples {reason}, so coefficients keep their names but change their "
                "meaning, as in R. Use estimators.lm or estimators.glm, which give NaN there; or "
                "resample within the levels, with strata=."
            )
            return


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
