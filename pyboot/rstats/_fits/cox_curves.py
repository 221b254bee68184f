"""The survival curves that a Cox model predicts, and their standard errors.

References
----------
Tsiatis (1981), Annals of Statistics 9, 93-108.
Therneau and Grambsch (2000), Modeling Survival Data, chapter 10.
"""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.errors import BootError
from ..._models.expressions import compile_variable
from ..._models.frame import evaluate
from ..._models.grouping import strata as joined_strata
from ..._models.new_cases import new_source, new_values
from ..._models.values import factor_of, is_text, numbers_of
from ..._rlang.syntax import Call
from ..._tables.factors import Factor
from .._survival_curve import SurvivalCurve
from .._survival_formulas import titled

if TYPE_CHECKING:
    from .cox import CoxFit

_COUNTS = "time", "n_risk", "n_event", "n_censor"


def curves_of_cases(fit: CoxFit, baseline: SurvivalCurve, newdata: Any) -> SurvivalCurve:
    """Turn the baseline into the curves of new cases, or only give it its errors."""
    x, risks = (
        (np.zeros((1, len(fit._names))), np.ones(1)) if newdata is None else _read(fit, newdata)
    )
    if np.isnan(risks).any():
        raise BootError("newdata lacks a covariate in some rows. Drop those rows, or fill them in.")
    sizes = list((baseline.strata or {None: len(baseline.time)}).values())
    codes = np.repeat(np.unique(fit._stratum_codes()), sizes)
    errors, hazards = _errors(fit, baseline.time, codes, x)
    estimates = {"surv": baseline.surv[:, np.newaxis] ** risks}
    estimates |= {"_errors": errors * risks, "_hazards": hazards * risks}
    names, how = _row_names(newdata, len(x)), baseline._how
    changes: dict[str, Any]
    if fit._strata is not None and newdata is not None and _names_strata(fit, newdata):
        rows, columns = _own_rows(codes, fit._new_strata(newdata, fit._strata), names)
        changes = {name: getattr(baseline, name)[rows] for name in _COUNTS}
        changes |= {name: values[rows, columns] for name, values in estimates.items()}
        changes["strata"] = dict(zip(names, np.bincount(columns).tolist(), strict=True))
    else:
        names = names if len(x) > 1 else []
        changes = {name: values if names else values[:, 0] for name, values in estimates.items()}
        changes["_how"] = dataclasses.replace(how, labels=stratum_titles(fit), columns=names)
    return dataclasses.replace(baseline, **changes)


def hazards_of_cases(fit: CoxFit, newdata: Any) -> Floats:
    """Return the hazard that each new case accumulates over its own time."""
    source = new_source(newdata, fit._recipe.source.read, fit._frame.n)
    times = numbers_of(new_values(fit._frame, [0], source)[0][0])[:, :-1]
    codes = (
        np.zeros(len(times), int) if fit._strata is None else fit._new_strata(newdata, fit._strata)
    )
    totals = [_up_to(fit, fit._best.hazards[:, np.newaxis], end, codes)[:, 0] for end in times.T]
    hazards = (totals[-1] - sum(totals[:-1])) * _read(fit, newdata)[1]
    return np.where(np.isnan(times).any(axis=1) | (codes < 0), np.nan, hazards)


def _read(fit: CoxFit, newdata: Any) -> tuple[Floats, Floats]:
    """Return the covariates on the fit's own scale, and the hazards relative to the baseline."""
    matrix, offset = fit._cases(newdata)
    x = (matrix[:, 1:] - fit._means) * fit._scales
    shift = 0 if offset is None else offset - np.mean(np.asarray(fit._frame.offset))
    return x, np.exp(x @ fit._best.coefficients + shift)


def _up_to(fit: CoxFit, columns: Floats, times: Floats, codes: Ints) -> Floats:
    """Add up a row for each event, as far as each of some times within its stratum."""
    sets, totals = fit._sets, np.zeros((len(times), columns.shape[1]))
    cases = np.flatnonzero(sets.event)[np.argsort(sets.slot[sets.event])]
    for code in np.unique(codes):
        own = np.flatnonzero(fit._stratum_codes()[cases] == code)[::-1]
        sums = np.vstack([np.zeros(columns.shape[1]), columns[own].cumsum(axis=0)])
        totals[codes == code] = sums[
            fit._time[cases[own]].searchsorted(times[codes == code], "right")
        ]
    return totals


def _errors(fit: CoxFit, times: Floats, codes: Ints, x: Floats) -> tuple[Floats, Floats]:
    """Return the errors, from the baseline's steps and from the coefficients; and the baseline."""
    steps = fit._best.hazards[:, np.newaxis]
    sums = _up_to(fit, steps * np.hstack([steps**0, steps, fit._best.centres]), times, codes)
    slopes = sums[:, :1] * x[:, np.newaxis] - sums[:, 2:]
    variances = sums[:, 1] + (slopes @ fit._scaled_covariance() * slopes).sum(axis=2)
    return np.sqrt(variances.T), sums[:, :1]


def _row_names(newdata: Any, n: int) -> list[str]:
    labels = newdata.index if isinstance(newdata, pd.DataFrame) else pd.RangeIndex(n)
    return list(map(str, labels + 1 if labels.dtype.kind in "iu" else labels))


def _names_strata(fit: CoxFit, newdata: Any) -> bool:
    needed = {name for k in fit._strata_variables for name in fit._frame.variables[k].inputs}
    return needed <= {*new_source(newdata, {}, 0).labels}


def _own_rows(codes: Ints, own: Ints, names: list[str]) -> tuple[Ints, Ints]:
    """Return the rows of each column's own stratum, one column after another."""
    if not np.isin(own, codes).all() or len({*names}) < len(names):
        raise BootError("Each row of newdata needs a stratum, and a label of its own. Mend those.")
    columns, rows = np.nonzero(own[:, np.newaxis] == codes)
    return rows, columns


def stratum_titles(fit: CoxFit) -> list[str]:
    """Label the strata as R does, which names the variables unless they all hold labels."""
    parts = []
    for k in fit._strata_variables:
        node = fit._frame.variables[k].node
        assert isinstance(node, Call)
        variables = list(map(compile_variable, node.operands))
        values = [evaluate(v, fit._recipe.source, dict(fit._frame.learned)) for v in variables]
        are_labels = all(isinstance(value, Factor) or is_text(value) for value in values)
        whole = (
            joined_strata(*values) if are_labels else titled([v.name for v in variables], values)
        )
        parts.append(factor_of(whole[fit._frame.cases]))
    return list(joined_strata(*parts).levels) if parts else []
