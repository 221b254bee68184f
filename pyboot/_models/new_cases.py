"""The design matrix of cases that were not fitted, with the fit's own levels and constants."""

import re
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.checks import shown
from .._base.errors import BootError, DiffersFromR, warn
from .._tables.factors import Factor
from .design import Design
from .expressions import Learned, Variable
from .frame import ModelFrame, evaluate, per_case_argument, single_column, sum_of_offsets
from .scope import Source
from .values import Matrix, Table, Times, Truth, Value, factor_of, is_text, numbers_of, text_of


def new_source(
    newdata: Any, inputs: Mapping[str, Value], n: int, argument: str = "newdata"
) -> Source:
    """Take names from new data. Of a fit's own, only those that are not per case are left."""

    def constant(name: str) -> Value | None:
        value = inputs.get(name)
        if isinstance(value, Table):
            raise BootError(
                f"The formula takes its values from {name}, so {argument} would be ignored. Write "
                f'"y ~ x" with data={name}, not "{name}$y ~ {name}$x".'
            )
        return value if value is not None and len(value) != n else None

    if isinstance(newdata, pd.Series) and newdata.name not in inputs:  # one row, as from d.iloc[0]
        newdata = {label: [value] for label, value in newdata.items()}
    return Source(newdata, constant, argument=argument)


def new_values(
    frame: ModelFrame, wanted: list[int], source: Source
) -> tuple[dict[int, Value], int]:
    """Evaluate some of a frame's variables on new data. Also return the number of cases."""
    values = {k: _evaluate(frame.variables[k], source, frame.learned) for k in wanted}
    n = max(map(len, values.values())) if values else source.size
    for k, value in values.items():
        if len(value) not in (1, n):
            name = frame.variables[k].name
            raise BootError(
                f"{name} must have one value per row of newdata ({n}); got {len(value)}."
            )
    return {k: v if len(v) == n else v[np.zeros(n, np.intp)] for k, v in values.items()}, n


def new_design(design: Design, source: Source, offset: Any = None) -> tuple[Floats, Floats | None]:
    """Return the matrix and the offset. ``offset`` is the argument that the fit was given."""
    frame, layout, terms = design.frame, design.layout, design.layout.terms
    used = sorted({k for term in terms.terms for k in term})
    values, n = new_values(frame, [*used, *terms.offsets], source)
    for k in used:
        values[k] = like_fitted(terms.variables[k].name, values[k], frame.values[k])
    if offset is not None and not isinstance(offset, str):
        raise BootError(
            "The fit's offset was given as values, so it is unknown for newdata. Write it in the "
            'formula, as in "y ~ x + offset(log(n))".'
        )
    given = (
        None
        if offset is None
        else single_column("offset", per_case_argument("offset", offset, source))
    )
    in_order = [values.get(k) for k in range(len(terms.variables))]
    return layout.matrix(in_order, n), sum_of_offsets(terms.variables, terms.offsets, values, given)


def _evaluate(variable: Variable, source: Source, learned: Learned) -> Value:
    value = evaluate(variable, source, dict(learned))
    if all(variable.learners.values()):
        return value
    kept = {key: learned[key] for key, is_kept in variable.learners.items() if is_kept}
    try:
        with warnings.catch_warnings(action="ignore"):
            by_r = evaluate(variable, source, kept)
    except BootError:
        return value
    if len(value) != len(by_r):
        raise BootError(
            f"{variable.name} has a value only for the cases that were fitted. Make it a column."
        )
    if not _is_same(value, by_r):
        warn(
            f"The term {variable.name} depends on the other rows. R works it out anew within the "
            "cases to be predicted, which changes its meaning; the fit's own constants were used. "
            "To get the same from both, make it a column of the data.",
            DiffersFromR,
        )
    return value


def _is_same(ours: Value, theirs: Value) -> bool:
    if isinstance(ours, Factor) or is_text(ours):
        # Where R makes up levels of its own, it gives an error rather than a wrong number.
        is_error = not set(text_of(theirs)) - {None} <= set(factor_of(ours).levels)
        return is_error or np.array_equal(text_of(ours), text_of(theirs))
    return np.allclose(numbers_of(ours), numbers_of(theirs), rtol=1e-10, atol=0, equal_nan=True)


def like_fitted(name: str, value: Value, fitted: Value) -> Value:
    """Require the same kind of value, and number labels by the levels that were fitted."""
    if isinstance(fitted, Factor):
        value = _as_levels_of(fitted, value)
    if _kind(value) != _kind(fitted):
        raise BootError(
            f"{name} was fitted as {_kind(fitted)}, but in newdata it is {_kind(value)}. Convert "
            "it."
        )
    if not isinstance(fitted, Factor):
        return value
    factor = factor_of(value).without_unused_levels()
    if new := [level for level in factor.levels if level not in fitted.levels]:
        raise BootError(
            f"factor {name} has new level{'s' * (len(new) > 1)} {', '.join(new)}: the fit knows "
            f"only {shown(list(fitted.levels))}. Drop those cases, or merge rare levels."
        )
    return factor.with_levels(fitted.levels)


def _as_levels_of(fitted: Factor, value: Value) -> Value:
    """Find the levels that stand for numbers, which R writes as 100000 or as 1e+05."""
    if not isinstance(value, Factor) and _kind(value) != "numbers":
        return value
    factor = factor_of(value).without_unused_levels()
    if set(factor.levels) <= set(fitted.levels):
        return factor
    spellings = {_as_number(level): level for level in fitted.levels}
    names = [spellings.get(_as_number(level)) for level in factor.levels]
    return value if None in names else factor.renamed([name for name in names if name])


def _as_number(level: str) -> float | str:
    """Leave as text what is not R's way to write a number, such as 007."""
    return float(level) if re.fullmatch(r"-?[1-9](\d*|(\.\d+)?e\+\d+)", level) else level


def _kind(value: Value) -> str:
    if isinstance(value, Factor) or is_text(value):
        return "labels"
    if isinstance(value, Matrix) and value.values.shape[1] > 1:
        return f"a matrix of {value.values.shape[1]} columns"
    if isinstance(value, Times):
        return "times"
    return "truth values" if isinstance(value, Truth) else "numbers"
