"""The functions and operators that a formula may use. Parameters have R's names."""

import functools
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .._base.extended import extended_sum
from .._base.rounding import r_round_all, signif
from .._summaries.moments import average, variance
from .._summaries.quantiles import middle, quantiles
from .._tables.factors import Factor
from . import bases, contrasts, grouping, sequences
from .bases import Learner
from .self_starting import SELF_STARTS
from .values import (
    Matrix,
    Truth,
    Value,
    as_matrix,
    factor_of,
    flag_of,
    is_missing,
    is_text,
    numbers_of,
    text_of,
    vector_of,
    whole_number_of,
)


def _recycled(*arrays: Any) -> list[Any]:
    """Repeat shorter vectors to the length of the longest, of which that must be a multiple."""
    n = max(map(len, arrays))
    if any(not len(array) or n % len(array) for array in arrays):
        raise BootError(f"lengths differ: got {' and '.join(str(len(a)) for a in arrays)} values")
    is_wide = any(array.ndim > 1 for array in arrays)
    whole = [a if len(a) in (1, n) else np.concatenate([a] * (n // len(a))) for a in arrays]
    if len({array.shape[1] for array in whole if array.ndim > 1}) > 1:
        raise BootError("its matrices have different numbers of columns")
    return [array.reshape(len(array), -1) for array in whole] if is_wide else whole


def _elementwise(function: Callable[..., Any], *values: Value) -> Value:
    result: Floats = function(*_recycled(*map(numbers_of, values)))
    if result.ndim == 1:
        return result
    return Matrix(result, next((v.labels for v in values if isinstance(v, Matrix)), ()))


def _is_floats(value: Any) -> bool:
    return type(value) is np.ndarray and value.ndim == 1 and value.dtype == float and len(value) > 0


def _unary(function: Callable[..., Any]) -> Callable[..., Value]:
    return lambda x: function(x) if _is_floats(x) else _elementwise(function, x)


def _binary(function: Callable[..., Any]) -> Callable[..., Value]:
    def apply(x: Value, y: Value) -> Value:
        # nls comes here at every step, and the general way costs more than the arithmetic.
        if _is_floats(x) and _is_floats(y) and (len(x) == len(y) or 1 in (len(x), len(y))):
            result: Floats = function(x, y)
            return result
        return _elementwise(function, x, y)

    return apply


def _curve(function: Callable[..., Any]) -> Callable[..., Value]:
    return functools.wraps(function)(lambda *values: _elementwise(function, *values))


def _special(name: str) -> Callable[..., Value]:
    def function(x: Value) -> Value:
        from scipy import special

        return _elementwise(getattr(special, name), x)

    return function


def numpy_function(name: str) -> Callable[..., Value] | None:
    """Find an elementwise function that is written as in Python, such as ``np.power``."""
    function = getattr(np, name.removeprefix("np."), None) if name.startswith("np.") else None
    if not isinstance(function, np.ufunc) or not {"d->d", "dd->d"} & set(function.types):
        return None
    return None if function.signature else (_unary, _binary)[function.nin - 1](function)


def _is_labels(value: Value) -> bool:
    return isinstance(value, Factor) or is_text(value)


def _compare(relation: Callable[..., Any], left: Value, right: Value) -> Truth:
    if not (_is_labels(left) or _is_labels(right)):
        x, y = _recycled(vector_of(left), vector_of(right))
    elif relation in (operator.eq, operator.ne):
        x, y = _recycled(text_of(left), text_of(right))
    else:
        x, y = _recycled(*grouping.ranks_in_order(left, right))
    return Truth.of(relation(x, y), is_missing(x) | is_missing(y))


def _connective(decisive: bool, left: Value, right: Value) -> Truth:
    """A true operand decides "or", and a false one "and", even beside a missing one."""
    x, y = _recycled(np.abs(vector_of(left)), np.abs(vector_of(right)))
    decided = (x > 0) | (y > 0) if decisive else (x == 0) | (y == 0)
    return Truth.of(decided == decisive, ~decided & (np.isnan(x) | np.isnan(y)))


def _is_in(x: Value, table: Value) -> Truth:
    if _is_labels(x) or _is_labels(table):
        members = set(text_of(table))
        return Truth.of([label in members for label in text_of(x)])
    found, others = vector_of(x), vector_of(table)
    return Truth.of(np.isin(found, others) | (np.isnan(found) & np.isnan(others).any()))


def _sequence(
    from_: Value, to: Value, by: Value | None = None, length_out: Value | None = None
) -> Floats:
    ends = np.concatenate([vector_of(from_), vector_of(to), [1] if by is None else vector_of(by)])
    if len(ends) != 3 or not np.isfinite(ends).all():
        raise BootError("the ends and the step of a sequence must be single numbers")
    first, last, step = ends
    step = math.copysign(1, last - first) if by is None else step
    steps = (
        (last - first) / step
        if length_out is None
        else whole_number_of("length.out", length_out, 1) - 1
    )
    if not 0 <= steps < sequences.LONGEST_SEQUENCE:
        raise BootError("a sequence must reach its end, in at most ten million steps")
    if length_out is not None:
        return np.linspace(first, last, int(steps) + 1)
    values: Floats = (first + step * np.arange(int(steps + 1e-10) + 1)).clip(*sorted(ends[:2]))
    return values


def _concatenate(first: Value, *others: Value) -> Value:
    values = (first, *others)
    if any(map(_is_labels, values)):
        text: Value = np.concatenate([text_of(value) for value in values])
        return text
    joined = np.concatenate([numbers_of(value).ravel(order="F") for value in values])
    return Truth(joined) if all(isinstance(value, Truth) for value in values) else joined


def bind_columns(labels: Sequence[str], values: Sequence[Value]) -> Matrix:
    """R's ``cbind``. A matrix brings its own labels."""
    parts = [
        as_matrix(v.codes + 1.0 if isinstance(v, Factor) and v.codes.min() >= 0 else v)
        for v in values
    ]
    if not parts or len({len(part) for part in parts} - {1}) > 1:
        raise BootError("cbind() needs columns of one length")
    names: list[str] = []
    for label, value, part in zip(labels, values, parts, strict=True):
        names += part.labels or (
            [""] * part.values.shape[1] if isinstance(value, Matrix) else [label]
        )
    n = max(map(len, parts))
    columns = [np.broadcast_to(part.values, (n, part.values.shape[1])) for part in parts]
    return Matrix(np.hstack(columns), tuple(names) if any(names) else ())


def _ifelse(test: Value, yes: Value, no: Value) -> Value:
    if isinstance(yes, Factor) or isinstance(no, Factor):
        raise BootError("R's ifelse() would give a factor's codes. Use as.character() on it")
    read = text_of if is_text(yes) or is_text(no) else vector_of
    truth, a, b = _recycled(vector_of(test), read(yes), read(no))
    chosen = np.where(truth != 0, a, b)[: len(test)]
    chosen[np.isnan(vector_of(test))] = None if read is text_of else np.nan
    return Truth(chosen) if isinstance(yes, Truth) and isinstance(no, Truth) else chosen


def _log(x: Value, base: Value | None = None) -> Value:
    if base is None:
        return _elementwise(np.log, x)
    exact = {(10,): np.log10, (2,): np.log2}.get(tuple(vector_of(base)[:2]))
    return (
        _elementwise(exact, x)
        if exact
        else _elementwise(lambda a, b: np.log(a) / np.log(b), x, base)
    )


def _round(x: Value, digits: Value | int = 0) -> Value:
    decimals = whole_number_of("digits", digits, -15)
    return _elementwise(lambda values: r_round_all(values, decimals), x)


def _signif(x: Value, digits: Value | int = 6) -> Value:
    figures = whole_number_of("digits", digits, 1)
    return _elementwise(np.vectorize(lambda value: signif(value, figures), otypes=[float]), x)


def _as_logical(x: Value) -> Truth:
    return _compare(operator.ne, vector_of(x), np.zeros(1))


def _as_vector(x: Value) -> Value:
    if isinstance(x, Factor):
        text: Value = text_of(x)
        return text
    return x if isinstance(x, np.ndarray | Truth) else numbers_of(x).ravel(order="F")


def _paste(first: Value, *others: Value, sep: Value | str = " ") -> Value:
    glue = sep if isinstance(sep, str) else text_of(sep)[0]
    columns = np.broadcast_arrays(*_recycled(*map(text_of, (first, *others))))
    rows = (["NA" if text is None else text for text in row] for row in zip(*columns, strict=True))
    return np.array([glue.join(row) for row in rows], dtype=object)


def _extreme(strict: Callable[..., Any], lenient: Callable[..., Any]) -> Callable[..., Value]:
    def extreme(x: Value, *others: Value, na_rm: Value | bool = False) -> Value:
        return functools.reduce(_binary(lenient if flag_of(na_rm) else strict), others, x)

    return extreme


def _summary(function: Callable[[Floats], Any]) -> Learner:
    def learn(x: Value, *, na_rm: Value | bool = False) -> Callable[..., Value]:
        values = numbers_of(x).ravel()
        values = values[~np.isnan(values)] if flag_of(na_rm) else values
        found = np.array([function(values) if len(values) else np.nan], dtype=float)
        return lambda x: found

    return Learner(learn)


def _quantile(
    x: Value, probs: Value | None = None, na_rm: Value | bool = False
) -> Callable[..., Value]:
    values, levels = vector_of(x), np.linspace(0, 1, 5) if probs is None else vector_of(probs)
    if not ((levels >= 0) & (levels <= 1)).all():
        raise BootError("probs must lie from 0 to 1")
    found: Floats = quantiles(values[~np.isnan(values)] if flag_of(na_rm) else values, levels, 7)
    return lambda x: found


def _as_numeric(x: Value) -> Callable[..., Value]:
    """The numbers of a factor are those of its levels in the data that were fitted."""
    levels = x.levels if isinstance(x, Factor) else None

    def numbers(x: Value) -> Value:
        if levels is not None:
            codes = factor_of(x).with_levels(levels).codes
            return np.where(codes < 0, np.nan, codes + 1)
        if not is_text(x):
            return vector_of(x)
        try:
            return np.array(x, dtype=float)
        except ValueError:
            raise BootError("labels cannot be used as numbers") from None

    return numbers


def _as_integer(x: Value) -> Callable[..., Value]:
    numbers = _as_numeric(x)
    return lambda x: np.trunc(vector_of(numbers(x)))


def survival_times(
    time: Value,
    time2: Value | None = None,
    event: Value | None = None,
    *,
    type: Value | None = None,
) -> Matrix:
    """``Surv``, for censored times, or for spells with a start and a stop.

    As in R, events may be coded 1 or, if any is, 2.
    """
    is_spell = time2 is not None and event is not None
    usual = "counting" if is_spell else "right"
    kind = usual if type is None else " ".join(text_of(type))
    if kind == "left":
        times, status = survival_times(time, time2, event).values.T
        return _bounds(times, times, 2 - status)
    if kind == "interval2" and time2 is not None and event is None:
        return _between(vector_of(time), vector_of(time2))
    if kind != usual:
        raise BootError(
            'type must be "right" or "left"; "interval2", with two bounds; or "counting", with a '
            "start and a stop"
        )
    if time2 is not None and is_spell:
        start, ends = vector_of(time), survival_times(time2, event).values
        if len(start) != len(ends):
            raise BootError("each stop needs a start")
        start = np.where(start < ends[:, 0], start, np.nan)  # as in R, an empty spell is missing
        return Matrix(np.column_stack([start, ends]), ("start", "stop", "status"))
    event = time2 if event is None else event
    if event is None and isinstance(time, Matrix) and time.values.shape[1] == 2:
        time, event = time.values.T
    times = vector_of(time)
    if isinstance(event, Factor) and len(event) == len(times):  # its first level is censoring
        codes = event.codes[:, np.newaxis]
        kinds = np.where(codes < 0, np.nan, codes == np.arange(len(event.levels)))
        return Matrix(np.column_stack([times, kinds]), ("time", "(s0)", *event.levels[1:]))
    status = np.ones(len(times)) if event is None else vector_of(event)
    status = status - (np.nanmax(status, initial=0) == 2)
    if len(status) != len(times) or not np.isin(status[~np.isnan(status)], (0, 1)).all():
        raise BootError("each time needs a status of 0 or 1. Try a comparison, as in status == 1")
    return Matrix(np.column_stack([times, status]), ("time", "status"))


def _between(lower: Floats, upper: Floats) -> Matrix:
    """A bound that is missing or infinite is none."""
    if len(lower) != len(upper):
        raise BootError("each lower bound needs an upper one")
    has_lower, has_upper = np.isfinite(lower), np.isfinite(upper)
    cases = [has_lower & ~has_upper, has_upper & ~has_lower, lower == upper, lower < upper]
    status = np.where(has_lower | has_upper, np.select(cases, [0, 2, 1, 3], np.nan), np.nan)
    return _bounds(np.where(has_lower, lower, upper), np.where(has_upper, upper, lower), status)


def _bounds(first: Floats, second: Floats, status: Floats) -> Matrix:
    """As in R, a status of 0 is right-censored, 1 exact, 2 left-censored and 3 an interval."""
    return Matrix(np.column_stack([first, second, status]), ("time1", "time2", "status"))


def _comparison(relation: Callable[..., Any]) -> Callable[[Value, Value], Value]:
    return functools.partial(_compare, relation)


OPERATORS: dict[str, Callable[[Value, Value], Value]] = {
    "+": _binary(np.add),
    "-": _binary(np.subtract),
    "*": _binary(np.multiply),
    "/": _binary(np.divide),
    "^": _binary(np.power),
    "%%": _binary(np.mod),
    "%/%": _binary(np.floor_divide),
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
    "&": functools.partial(_connective, False),
    "|": functools.partial(_connective, True),
    "%in%": _is_in,
    ":": _sequence,
}
_NAMED_AS_IN_NUMPY = (
    *(np.log2, np.log10, np.log1p, np.exp, np.expm1, np.sqrt, np.floor, np.trunc, np.sign),
    *(np.sin, np.cos, np.tan, np.sinh, np.cosh, np.tanh),
)
_INVERSES = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
FUNCTIONS: dict[str, Callable[..., Any] | Learner] = {
    **dict.fromkeys(("(", "I", "offset", "cluster"), lambda x: x),
    "-": _unary(np.negative),
    "+": _unary(np.positive),
    "!": lambda x: _compare(operator.eq, vector_of(x), np.zeros(1)),
    **{function.__name__: _unary(function) for function in _NAMED_AS_IN_NUMPY},
    **{f"a{name}": _unary(getattr(np, f"arc{name}")) for name in _INVERSES},
    "abs": _unary(np.abs),
    "ceiling": _unary(np.ceil),
    "log": _log,
    "round": _round,
    "pmax": _extreme(np.maximum, np.fmax),
    "pmin": _extreme(np.minimum, np.fmin),
    "signif": _signif,
    **dict.fromkeys(("plogis", "inv.logit"), _special("expit")),
    **dict.fromkeys(("qlogis", "logit"), _special("logit")),
    "rowSums": lambda x: extended_sum(as_matrix(x).values),
    "rowMeans": lambda x: as_matrix(x).values.mean(axis=1),
    "pnorm": _special("ndtr"),
    "qnorm": _special("ndtri"),
    "gamma": _special("gamma"),
    "lgamma": _special("gammaln"),
    "ifelse": _ifelse,
    "is.na": lambda x: Truth.of(is_missing(x)),
    "c": _concatenate,
    "seq": _sequence,
    "seq_len": sequences.seq_len,
    "seq_along": Learner(sequences.seq_along),
    "rep": sequences.rep,
    "length": Learner(sequences.length),
    "nrow": Learner(sequences.nrow),
    "rank": Learner(sequences.rank),
    "mean": _summary(average),
    "median": _summary(middle),
    "var": _summary(variance),
    "sd": _summary(lambda x: np.sqrt(variance(x))),
    "sum": _summary(extended_sum),
    "min": _summary(np.min),
    "max": _summary(np.max),
    "quantile": Learner(_quantile),
    **dict.fromkeys(("as.numeric", "as.double"), Learner(_as_numeric, learns_only_levels=True)),
    "as.integer": Learner(_as_integer, learns_only_levels=True),
    "as.logical": _as_logical,
    "as.vector": _as_vector,
    "paste": _paste,
    "paste0": lambda first, *others: _paste(first, *others, sep=""),
    "as.character": lambda x: text_of(x),
    "as.matrix": lambda x: as_matrix(x),
    "as.factor": lambda x: factor_of(x),
    "factor": Learner(grouping.factor, learns_only_levels=True),
    **dict.fromkeys(("ordered", "as.ordered"), Learner(grouping.ordered, learns_only_levels=True)),
    "droplevels": Learner(lambda x: grouping.factor(x), learns_only_levels=True),
    "relevel": Learner(grouping.relevel, learns_only_levels=True),
    "interaction": grouping.interaction,
    "strata": grouping.strata,
    "cut": Learner(grouping.cut),
    "C": Learner(contrasts.coded, learns_only_levels=True),
    **contrasts.MAKERS,
    "poly": Learner(bases.poly, is_kept_by_r=True),
    "bs": Learner(bases.b_splines, is_kept_by_r=True),
    "ns": Learner(bases.natural_splines, is_kept_by_r=True),
    "scale": Learner(bases.scale, is_kept_by_r=True),
    "center": Learner(lambda x: bases.scale(x, scale=False), is_kept_by_r=True),
    "Surv": survival_times,
    **{name: _curve(model.curve) for name, model in SELF_STARTS.items()},
}
