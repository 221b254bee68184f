"""The model frame: a formula's variables, for the cases that are fitted."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats, Ints
from .._base.checks import shown
from .._base.errors import BootError, warn
from .._rlang.parser import parse_expression
from .._rlang.syntax import Name, RSyntaxError
from .._tables.factors import Factor
from .expressions import Learned, Variable, compile_variable, has_missing_constant
from .indexing import Index, positions
from .scope import Source
from .terms import Terms
from .values import (
    Table,
    Truth,
    Value,
    as_matrix,
    factor_of,
    is_missing,
    is_text,
    numbers_of,
    read_value,
    to_python,
    vector_of,
)


@dataclass(eq=False)
class ModelFrame:
    """Text has become factors here. Levels that no case has are dropped, except for a Cox model."""

    variables: tuple[Variable, ...]
    values: list[Value]
    weights: Floats | None
    offset: Floats | None
    learned: Learned
    n: int  # the number of rows in the data
    cases: Ints  # the rows that are fitted
    # For each row of the subset, whether nothing is missing. None if nothing ever is.
    complete: Bools | None
    chosen: Ints  # the rows of the subset

    @property
    def missing_count(self) -> int:
        """How many cases were dropped for missing values."""
        return 0 if self.complete is None else len(self.complete) - len(self.cases)


def build_frame(
    variables: tuple[Variable, ...],
    offsets: tuple[int, ...],
    source: Source,
    subset: Any = None,
    weights: Any = None,
    offset: Any = None,
    keeps_levels: bool = False,
) -> ModelFrame:
    """Evaluate variables on all the data, and only then take the subset, as R does."""
    learned: Learned = {}
    values = [evaluate(variable, source, learned) for variable in variables]
    names = [variable.name for variable in variables]
    for name, given in ("weights", weights), ("offset", offset):
        if given is not None:
            names.append(name)
            values.append(single_column(name, per_case_argument(name, given, source)))
    n = _common_length(names, values)
    cases: Ints = np.arange(n)
    complete = None
    if subset is not None:
        cases = _subset_rows(subset, source, n)
        values = [value[cases] for value in values]
    chosen = cases
    if not all(map(_is_plainly_complete, values)) or (subset is not None and (cases < 0).any()):
        complete = _complete_cases(variables, values, source, cases, n) & (cases >= 0)
        cases, values = cases[complete], [value[complete] for value in values]
        _check_finite(names, values)
    if not len(cases):
        raise BootError("0 (non-NA) cases: no row has every variable of the formula. Use fewer.")
    extras = dict(
        zip(names[len(variables) :], map(vector_of, values[len(variables) :]), strict=True)
    )
    if weights is not None and extras["weights"].min() < 0:
        raise BootError(
            f"missing or negative weights not allowed; got {extras['weights'].min():g}."
        )
    values = [factor_of(value) if is_text(value) else value for value in values[: len(variables)]]
    if not keeps_levels:
        values = list(map(_with_used_levels, names, values))
    total = sum_of_offsets(variables, offsets, values, extras.get("offset"))
    complete = None if complete is None or complete.all() else complete
    return ModelFrame(
        variables, values, extras.get("weights"), total, learned, n, cases, complete, chosen
    )


def frame_of(terms: Terms, source: Source, **arguments: Any) -> ModelFrame:
    """Build the frame of a model with terms."""
    for doubt in terms.doubts:
        warn(doubt)
    return build_frame(terms.variables, terms.offsets, source, **arguments)


def evaluate(variable: Variable, source: Source, learned: Learned) -> Value:
    """Compute a variable. A table of numbers stands for a matrix."""
    value = variable.evaluate(source, learned)
    return as_matrix(value) if isinstance(value, Table) else value


def sum_of_offsets(
    variables: tuple[Variable, ...], offsets: tuple[int, ...], values: Any, given: Floats | None
) -> Floats | None:
    """Add the formula's offsets to the one given as an argument."""
    for k in offsets:
        part = single_column(variables[k].name, values[k])
        given = part if given is None else given + part
    return given


def per_case_argument(name: str, given: Any, source: Source) -> Value:
    """Read an argument that holds values, or R code such as ``"1 / sd^2"`` that gives them."""
    if not isinstance(given, str):
        return read_value(name, given)
    return evaluate(argument_variable(name, given, source.labels), source, {})


def argument_variable(name: str, code: str, columns: list[Any]) -> Variable:
    """Compile the text of such an argument. A column's name needs no backticks."""
    try:
        return compile_variable(Name(code) if code in columns else parse_expression(code))
    except RSyntaxError as error:
        raise BootError(
            f"{name} must be values, a column's name or R code; got {shown(code)}: {error.reason}."
        ) from None


def single_column(name: str, value: Value) -> Floats:
    """Require one column of numbers or truth values."""
    try:
        return vector_of(value)
    except BootError:
        if isinstance(value, Factor) or is_text(value):
            raise BootError(f"{name} must hold numbers; got labels. Convert it first.") from None
        raise BootError(f"{name} must be one column; got {numbers_of(value).shape[1]}.") from None


def _common_length(names: list[str], values: list[Value]) -> int:
    n = len(values[0])
    for name, value in zip(names, values, strict=True):
        if len(value) != n:
            raise BootError(
                f"variable lengths differ (found for '{name}'): it must have one value per case, "
                f"as {names[0]} has ({n}); got {len(value)}."
            )
    return n


def _subset_rows(subset: Any, source: Source, n: int) -> Ints:
    """As in R, a missing value in a mask counts as a case that is missing, here at -1."""
    if isinstance(code := subset, str):
        variable = argument_variable("subset", code, source.labels)
        if not isinstance(subset := evaluate(variable, source, {}), Truth):
            try:
                return positions(Index(subset, variable.node), n)
            except BootError as reason:
                raise BootError(f"subset {shown(code)} cannot be used: {reason}.") from None
    chosen = (
        subset
        if type(subset) is np.ndarray and subset.dtype.kind in "iu"
        else read_value("subset", subset)
    )
    if isinstance(chosen, Truth) and len(chosen) == n:
        result: Ints = np.where(np.isnan(chosen.values), -1, np.arange(n))[chosen.values != 0]
        return result
    if not isinstance(chosen, np.ndarray) or chosen.dtype.kind not in "iu" or chosen.ndim != 1:
        raise BootError(
            f"subset must be a mask with one value per row ({n}), or integer positions from 0; "
            f"got {shown(to_python(chosen))}."
        )
    if len(chosen) and (chosen.min() < 0 or chosen.max() >= n):
        raise BootError(
            f"subset must hold positions from 0 to {n - 1}; got values from {chosen.min()} to "
            f"{chosen.max()}. To leave rows out, pass a mask that is False for them."
        )
    return chosen.astype(np.intp)


def _is_plainly_complete(value: Value) -> bool:
    if isinstance(value, Factor) or is_text(value):
        return not is_missing(value).any()
    values = value if isinstance(value, np.ndarray) else numbers_of(value)
    return values.dtype.kind == "i" or np.count_nonzero(np.isfinite(values)) == values.size


def _complete_cases(
    variables: tuple[Variable, ...], values: list[Value], source: Source, cases: Ints, n: int
) -> Bools:
    missing = [is_missing(value) for value in values]
    for variable, value, undefined in zip(variables, values, missing, strict=False):
        if isinstance(value, Factor) or has_missing_constant(variable.node):
            continue
        inputs = [source[name] for name in variable.inputs]
        if any(isinstance(given, Table) or len(given) not in (1, n) for given in inputs):
            continue
        for given in inputs:
            undefined = undefined & ~np.broadcast_to(is_missing(given), n)[cases]
        if undefined.any():
            warn(
                f"NaNs produced: {variable.name} is undefined for some cases, which are left out "
                "of the fit. Check that this is what you want."
            )
    result: Bools = ~np.any(missing, axis=0)
    return result


def _check_finite(names: list[str], values: list[Value]) -> None:
    for name, value in zip(names, values, strict=True):
        if not _is_plainly_complete(value):
            raise BootError(
                f"NA/NaN/Inf in '{'y' if name == names[0] else 'x'}': {name} must be finite; got "
                f"{np.isinf(numbers_of(value)).sum()} infinite values. Drop those cases or change "
                "the formula."
            )


def _with_used_levels(name: str, value: Value) -> Value:
    if not isinstance(value, Factor) or (used := value.without_unused_levels()) is value:
        return value
    if value.contrasts is not None:
        warn(
            f"contrasts dropped from factor {name} due to missing levels. To keep a coding, name "
            "it in contrasts=."
        )
    return Factor(used.codes, used.levels, used.ordered)
