"""The design matrix of a formula, with R's columns under R's names."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.checks import shown
from .._base.errors import BootError, warn
from .._base.memory import check_fits
from .._base.optional import require
from .._tables.columns import column_labels
from .._tables.factors import Factor
from .formula import Formula, Variable, is_name, is_offset, parse, spell
from .variables import evaluate, numbers

_Columns = tuple[list[str], Floats]


@dataclass(frozen=True, eq=False)
class Design:
    """A model's data, for the cases in which nothing is missing."""

    formula: Formula
    names: tuple[str, ...]
    matrix: Floats
    # How many of the first columns add up to a column of ones, if any do.
    constant_columns: int
    response: Factor | Floats
    offset: Floats
    cases: Ints
    n: int  # the number of cases, complete or not


def build_design(text: str, data: Any) -> Design:
    """Evaluate a formula on all the data, as R does before it applies ``subset``."""
    labels = column_labels(data)
    if labels is None:
        raise BootError(
            f"A formula needs data with named columns; got {shown(data)}. Pass a data frame or a "
            "record array."
        )
    formula = parse(text, tuple(map(str, labels)))
    cases, (response, *values) = _complete_cases((formula.response, *formula.variables), data)
    blocks = [(["(Intercept)"], np.ones((len(cases), 1)))] if formula.has_intercept else []
    for term, whole in zip(formula.terms, _without_contrasts(formula, values), strict=True):
        parts = [_encode(formula.variables[k], values[k], k in whole) for k in term]
        blocks.append(functools.reduce(_interact, parts))
    if not blocks:
        raise BootError(f"formula {text!r} has no coefficient to estimate. Add a term.")
    offset = np.zeros(len(cases))
    for variable, value in zip(formula.variables, values, strict=True):
        if is_offset(variable):
            offset += numbers(value, variable)
    first = blocks[0][1]
    is_constant = ((first == 0) | (first == 1)).all() and (first.sum(axis=1) == 1).all()
    return Design(
        formula,
        tuple(name for names, _ in blocks for name in names),
        np.hstack([columns for _, columns in blocks]),
        first.shape[1] if is_constant else 0,
        response,
        offset,
        cases,
        len(data),
    )


def _complete_cases(variables: tuple[Variable, ...], data: Any) -> tuple[Ints, list[Any]]:
    values = [evaluate(variable, data) for variable in variables]
    missing = np.array([_is_missing(value) for value in values])
    for variable, is_missing in zip(variables, missing, strict=True):
        if len(variable) > 1 and is_missing.any():
            _warn_if_undefined(variable, is_missing, data)
    cases = np.flatnonzero(~missing.any(axis=0))
    if not cases.size:
        raise BootError("0 (non-NA) cases: every row lacks a variable of the formula. Use fewer.")
    kept = [value.take(cases) if isinstance(value, Factor) else value[cases] for value in values]
    for variable, value in zip(variables, kept, strict=True):
        if not isinstance(value, Factor) and np.isinf(value).any():
            raise BootError(
                f"NA/NaN/Inf in the model: {spell(variable)} must be finite; got "
                f"{np.isinf(value).sum()} infinite values. Drop those cases or change the formula."
            )
    return cases, kept


def _is_missing(value: Factor | Floats) -> Any:
    if isinstance(value, Factor):
        return value.codes < 0
    return np.isnan(value).reshape(len(value), -1).any(axis=1)


def _warn_if_undefined(variable: Variable, missing: Any, data: Any) -> None:
    for token in filter(is_name, variable):
        if token.strip("`") in (column_labels(data) or ()):
            missing = missing & ~_is_missing(evaluate((token,), data))
    if missing.any():
        warn(
            f"NaNs produced: {spell(variable)} is undefined for some cases, which are left out of "
            "the fit. Check that this is what you want."
        )


def _without_contrasts(formula: Formula, values: list[Any]) -> list[set[int]]:
    """For each term, find the factors that get a column for every level.

    They are those without which the term is not part of an earlier one and, if there is no
    intercept, the first factor besides. formulaic's own rule gives other columns where a margin
    is absent, as in ``y ~ a:b``.
    """
    found, needs_constant = [], not formula.has_intercept
    for position, term in enumerate(formula.terms):
        earlier = [set(), *map(set, formula.terms[:position])]
        factors = [k for k in term if isinstance(values[k], Factor)]
        whole = {k for k in factors if not any(set(term) - {k} <= other for other in earlier)}
        if needs_constant and factors:
            whole.add(factors[0])
            needs_constant = False
        found.append(whole)
    return found


def _encode(variable: Variable, value: Factor | Floats, every_level: bool) -> _Columns:
    name = spell(variable)
    if not isinstance(value, Factor):
        if variable[:2] == ("cbind", "("):
            raise BootError(f"{name} can only be a response. Join the terms with + instead.")
        columns = value.reshape(len(value), -1)
        suffixes = range(1, columns.shape[1] + 1) if columns.shape[1] > 1 else [""]
        return [f"{name}{suffix}" for suffix in suffixes], columns
    if len(value.levels) < 2:
        raise BootError(
            f"contrasts can be applied only to factors with 2 or more levels; {name} has only "
            f"{value.levels[0]!r}. Remove it from the formula."
        )
    _check_room(len(value.codes), len(value.levels))
    if value.ordered and not every_level:
        labels, coding = _polynomial_contrasts(len(value.levels))
        return [name + label for label in labels], coding[value.codes]
    first = 0 if every_level else 1
    indicators = value.codes[:, np.newaxis] == np.arange(first, len(value.levels))
    return [name + level for level in value.levels[first:]], indicators.astype(float)


@functools.cache
def _polynomial_contrasts(count: int) -> _Columns:
    contrasts = require("formulaic.transforms.contrasts", extra="models", purpose="A formula")
    coding = contrasts.PolyContrasts().get_coding_matrix(list(range(count)))
    return list(coding.columns), np.asarray(coding, dtype=float)


def _interact(first: _Columns, second: _Columns) -> _Columns:
    """Multiply each pair of columns, with those of the first varying fastest."""
    names = [f"{a}:{b}" for b in second[0] for a in first[0]]
    _check_room(len(first[1]), len(names))
    products = first[1][:, np.newaxis, :] * second[1][:, :, np.newaxis]
    return names, products.reshape(-1, len(names))


def _check_room(n: int, columns: int) -> None:
    check_fits(8 * n * columns, "The design matrix", "Look for a factor with too many levels.")
