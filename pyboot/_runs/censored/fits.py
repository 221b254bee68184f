"""Checking that the curves and the Cox model given to ``censboot`` belong with its data."""

import dataclasses
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.checks import shown
from ..._base.errors import BootError, DiffersFromR, warn
from ..._tables.cases import is_pandas
from ...rstats._survival import curve_of
from ...rstats._survival_curve import SurvivalCurve
from ...rstats._survival_fits import Lifetimes, read_fit
from ...rstats._survival_summary import USUAL
from .arguments import CensoredData, Grouping

_COLUMNS = ("time", "n_risk", "n_event", "n_censor", "surv")
_HOW_TO_FIT = {
    "F_surv": "rstats.survfit(time, event, strata), or rstats.survfit(cox) for a Cox model",
    "G_surv": "rstats.survfit(time - 0.001 * event, 1 - event)",
}


def check_curves(name: str, given: Any, grouping: Grouping) -> list[SurvivalCurve]:
    """Require one curve for each stratum, and return them in the order of the strata."""
    if given is None:
        raise BootError(
            f"'{name.replace('_', '.')}' is required but missing. Pass {name}={_HOW_TO_FIT[name]}."
        )
    labels = grouping.labels[grouping.strata.first_cases].tolist()
    if isinstance(given, Mapping):
        if set(given) != set(labels):
            raise _mismatch(name, f"the strata {shown(list(given))}", shown(labels))
        given = [given[label] for label in labels]
    parts = given if isinstance(given, list | tuple) else [given]
    curves = [curve for part in parts for curve in _split(_as_curve(name, part))]
    if len(curves) != len(labels):
        raise _mismatch(name, f"{len(curves)} curve{'s' * (len(curves) != 1)}", str(len(labels)))
    own = [label for curve in curves for label in curve.strata or ()]
    if own != labels and set(own) == set(labels):
        if isinstance(grouping.labels, pd.Categorical):  # the user chose this order
            raise _mismatch(name, f"its strata in the order {shown(own)}", shown(labels))
        warn(
            f"{name} has its strata in the order {shown(own)}, and strata gives {shown(labels)}. R "
            "pairs them by position, and so wrongly; here they are paired by their labels.",
            DiffersFromR,
        )
        curves = [curves[own.index(label)] for label in labels]
    # Curves from other data are allowed, but these have been fitted to the same cases.
    sizes, expected = [int(curve.n_risk[0]) for curve in curves], grouping.strata.sizes.tolist()
    if sizes != expected and sum(sizes) == sum(expected):
        raise _mismatch(name, f"strata of sizes {shown(sizes)}", shown(expected))
    return curves


def _mismatch(name: str, has: str, expected: str) -> BootError:
    column = "first" if name == "F_surv" else "second"
    return BootError(
        f"{name} must have one curve for each stratum in the {column} column of strata; it has "
        f"{has}, where strata gives {expected}. Pass the labels that the curves were fitted with, "
        "as strata=failure_labels or strata=(failure_labels, censoring_labels)."
    )


def _as_curve(name: str, given: Any) -> SurvivalCurve:
    if isinstance(given, SurvivalCurve):
        return given
    fitted = read_fit(name, given)
    if fitted is None:
        raise BootError(
            f"{name} must be a survival curve from rstats, statsmodels or lifelines, or a list or "
            f"dict of them with one per stratum; got {shown(given)}. Use {_HOW_TO_FIT[name]}."
        )
    return curve_of(fitted)


def _split(curve: SurvivalCurve) -> list[SurvivalCurve]:
    """Return a copy of each stratum's curve."""
    rows = curve.strata or {None: len(curve.time)}
    ends = np.cumsum([0, *rows.values()])
    return [
        dataclasses.replace(
            curve,
            **{name: getattr(curve, name)[start:end].copy() for name in _COLUMNS},
            strata={label: rows[label]},
            _how=USUAL,
        )
        for label, start, end in zip(rows, ends, ends[1:], strict=False)
    ]


def check_hazard_ratios(
    cox: Any, data: CensoredData, curves: list[SurvivalCurve], grouping: Grouping
) -> Floats | None:
    """Return each case's hazard relative to the baseline, or None for a model with no terms."""
    fitted = read_fit("cox", cox)
    if fitted is None or fitted.predictor is None:
        raise BootError(
            f"cox must be a fitted Cox model: statsmodels' PHReg(...).fit() or lifelines' "
            f"CoxPHFitter().fit(...); got {type(cox).__name__}."
        )
    order = _order_of_cases(fitted, data)
    if not np.array_equal(fitted.event[order], data.status() == 1):
        raise BootError(
            f"Column {data.columns[1] + 1} of data must be 1 for just the cases that cox counts as "
            "failures, since the replicates are coded so. Recode it, or give index=."
        )
    if not fitted.has_coefficients:
        warn("no coefficients in Cox model -- model ignored. Add covariates, or leave cox out.")
        return None
    if not _same_baselines(curves, _split(curve_of(fitted))):
        got = "another model's" if curves[0]._is_baseline else "a Kaplan-Meier curve"
        raise BootError(
            f"With cox, F_surv must be that model's baseline curve; got {got}. Pass "
            "F_surv=rstats.survfit(cox)."
        )
    if fitted.strata is not None:
        _check_same_strata(np.asarray(fitted.strata)[order], grouping)
    if abs(fitted.mean_offset) > 1e-8:
        warn(
            "R counts the mean of a Cox model's offset twice, once in the baseline and once in the "
            "predictors. pyboot counts it once; centre the offset and the two agree.",
            DiffersFromR,
        )
    return np.exp(fitted.predictor[order])


def _same_baselines(given: list[SurvivalCurve], own: list[SurvivalCurve]) -> bool:
    labels = [[next(iter(curve.strata or ())) for curve in curves] for curves in (given, own)]
    if Counter(labels[0]) == Counter(labels[1]):  # they may have been put in the strata's order
        own = [own[labels[1].index(label)] for label in labels[0]]
    return len(given) == len(own) and all(
        one._is_baseline and np.array_equal(one.surv, other.surv)
        for one, other in zip(given, own, strict=True)
    )


def _check_same_strata(own: Any, grouping: Grouping) -> None:
    if any((own[group] != own[group[0]]).any() for group in grouping.strata.groups):
        raise _mismatch("F_surv", "the strata of cox", "others")


def _order_of_cases(fitted: Lifetimes, data: CensoredData) -> Ints:
    """Find where each row of the data is among the cases of the fit."""
    times = data.times()
    candidates = [np.arange(len(fitted.time))]
    if fitted.rows is not None:
        candidates = [fitted.rows.argsort()]
        if is_pandas(data.table) and fitted.rows.is_unique:
            candidates.insert(0, fitted.rows.get_indexer(data.table.index))
    for order in candidates:
        is_complete = len(order) == len(fitted.time) == len(times) and order.min() >= 0
        if is_complete and np.array_equal(fitted.time[order], times):
            return order
    raise BootError(
        f"cox must be fitted to the rows of data, in the same order; its {len(fitted.time)} times "
        f"are not the {len(times)} in column {data.columns[0] + 1}. Fit it to this data; for "
        "lifelines, whose fits know their rows by label, after data.reset_index(drop=True)."
    )
