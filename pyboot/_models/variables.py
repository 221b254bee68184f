"""Evaluating the variables of a formula, by R's rules, for a known set of functions."""

import ast
import functools
import inspect
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.checks import did_you_mean
from .._base.errors import BootError
from .._base.optional import require
from .._tables.columns import as_numbers, column_labels, find_column, is_numeric
from .._tables.factors import Factor, as_factor, level_name
from ..rstats import mean, median, sd
from .formula import Variable, is_name, is_number, spell

# These Python operators have the precedence of R's.
_IN_PYTHON = {"^": "**", "!": "not", "&": "and", "|": "or"}
_CONSTANTS = {"TRUE": 1, "T": 1, "True": 1, "FALSE": 0, "F": 0, "False": 0, "pi": np.pi}


class Logical(Factor):
    """Truth values: a factor that always has both levels, and numbers in arithmetic."""

    @classmethod
    def of(cls, truth: Any, missing: Any) -> "Logical":
        """Make one from two masks."""
        return cls(np.where(missing, -1, truth), ("FALSE", "TRUE"))

    def take(self, cases: Any) -> "Logical":
        return Logical(self.codes[cases], self.levels)


class _Unsupported(Exception):
    """The text is a reason, to follow the variable's name."""


def evaluate(variable: Variable, data: Any) -> Factor | Floats:
    """Return a factor, a vector or a matrix, with an entry or a row per case."""
    try:
        with np.errstate(all="ignore"):
            value: Factor | Floats = _Evaluator(variable, data).value(_syntax_tree(variable))
        if np.shape(value.codes if isinstance(value, Factor) else value)[:1] != (len(data),):
            raise _Unsupported("it must have one value per case")
    except _Unsupported as reason:
        raise BootError(
            f"{spell(variable)} in the formula cannot be used: {reason}. Compute it beforehand, "
            "as a column of data."
        ) from None
    return value


def numbers(value: Factor | Floats, variable: Variable) -> Floats:
    """Require a variable that is not a factor, unless of truth values."""
    try:
        return _numbers(value)
    except _Unsupported:
        raise BootError(
            f"{spell(variable)} in the formula must hold numbers; got labels. Convert it first."
        ) from None


@functools.lru_cache(maxsize=256)
def _syntax_tree(variable: Variable) -> ast.expr:
    """Parse a variable as Python, with each name replaced by its position among the tokens."""
    words = []
    for k, token in enumerate(variable):
        if is_number(token):
            words.append(f"{float(token.rstrip('L'))!r}".replace("inf", "1e999"))
        else:
            words.append(f"_{k}" if is_name(token) else _IN_PYTHON.get(token, token))
    try:
        return ast.parse(" ".join(words), mode="eval").body
    except SyntaxError:
        raise _Unsupported("only arithmetic, comparisons and calls are understood") from None


class _Evaluator:
    def __init__(self, variable: Variable, data: Any) -> None:
        self._variable, self._data = variable, data

    def value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=float() | str() as constant):
                return constant
            case ast.Name(id=name):
                return self._look_up(self._name(name))
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=keywords):
                return self._call(self._name(name), arguments, keywords)
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](self.value(left), self.value(right))
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](self.value(operand))
            case ast.BoolOp(op, operands):
                return functools.reduce(_OPERATORS[type(op)], map(self.value, operands))
            case ast.Compare(left, [op], [right]):
                return _compare(_OPERATORS[type(op)], self.value(left), self.value(right))
        raise _Unsupported("only arithmetic, comparisons and calls are understood")

    def _name(self, stand_in: str | None) -> str:
        if stand_in is None:
            raise _Unsupported("an argument is malformed")
        return self._variable[int(stand_in[1:])].strip("`")

    def _look_up(self, name: str) -> Any:
        if name in _CONSTANTS and name not in (column_labels(self._data) or ()):
            return np.float64(_CONSTANTS[name])
        column = find_column(self._data, name)
        if is_numeric(column):
            values = as_numbers(name, column)
            return Logical.of(values == 1, np.isnan(values)) if _is_boolean(column) else values
        if getattr(column.dtype, "kind", "") in ("m", "M", "c") or _is_temporal(column):
            raise _Unsupported(f"{name} holds values of type {column.dtype}, not numbers or labels")
        return as_factor(column)

    def _call(self, name: str, arguments: list[ast.expr], keywords: list[ast.keyword]) -> Any:
        function = _FUNCTIONS.get(name.removeprefix("np.")) or _numpy_function(name)
        if function is None:
            hint = did_you_mean(name, _FUNCTIONS).rstrip("?")
            raise _Unsupported(f"the function {name}() is not known{hint and '.'}{hint}")
        values = [self.value(argument) for argument in arguments]
        named = {self._name(k.arg).replace(".", "_"): self.value(k.value) for k in keywords}
        try:
            inspect.signature(function).bind(*values, **named)
        except TypeError:
            raise _Unsupported(f"{name}() does not take those arguments here") from None
        return function(*values, **named)


def _numpy_function(name: str) -> Callable[..., Any] | None:
    """Find an elementwise function that is written as in formulaic, such as ``np.power``."""
    function = getattr(np, name.removeprefix("np."), None) if name.startswith("np.") else None
    if not isinstance(function, np.ufunc) or not {"d->d", "dd->d"} & set(function.types):
        return None
    return None if function.signature else (_unary, _binary)[function.nin - 1](function)


def _is_boolean(column: Any) -> bool:
    if column.dtype == np.dtype(object):
        return bool(pd.api.types.infer_dtype(column) == "boolean")
    return str(column.dtype).lower().startswith("bool")


def _is_temporal(column: Any) -> bool:
    return hasattr(column.dtype, "is_temporal") and bool(column.dtype.is_temporal())


def _numbers(value: Any) -> Floats:
    if isinstance(value, Logical):
        return np.where(value.codes < 0, np.nan, value.codes)
    if isinstance(value, Factor | str):
        raise _Unsupported("labels cannot be used as numbers")
    return np.asarray(value, dtype=float)


def _vector(value: Any) -> Floats:
    values = _numbers(value)
    if values.ndim > 1:
        raise _Unsupported("a matrix cannot be used in a further calculation")
    return values


def _unary(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda x: function(_vector(x))


def _binary(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda x, y: function(_vector(x), _vector(y))


def _summary(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda x, *, na_rm=0: function(_vector(x), na_rm=_flag(na_rm))


def _flag(value: Any) -> bool:
    if not isinstance(value, int | float) or value not in (0, 1):
        raise _Unsupported("an option must be TRUE or FALSE")
    return bool(value)


def _compare(relation: Callable[..., Any], left: Any, right: Any) -> Logical:
    if relation in (operator.eq, operator.ne):
        for labels, level in ((left, right), (right, left)):
            if type(labels) is Factor and isinstance(level, str | float):
                is_level = np.array([name == level_name(level) for name in (*labels.levels, None)])
                return Logical.of(relation(is_level[labels.codes], True), labels.codes < 0)
    x, y = _vector(left), _vector(right)
    return Logical.of(relation(x, y), np.isnan(x) | np.isnan(y))


def _connective(decisive: bool, left: Any, right: Any) -> Logical:
    """A true operand decides "or", and a false one "and", even beside a missing one."""
    x, y = np.abs(_vector(left)), np.abs(_vector(right))
    decided = (x > 0) | (y > 0) if decisive else (x == 0) | (y == 0)
    return Logical.of(decided == decisive, ~decided & (np.isnan(x) | np.isnan(y)))


def _log(x: Any, base: Any = None) -> Any:
    return np.log(_vector(x)) / (1 if base is None else np.log(_vector(base)))


def _ifelse(test: Any, yes: Any, no: Any) -> Any:
    truth = _vector(test)
    chosen = np.where(np.isnan(truth), np.nan, np.where(truth != 0, _vector(yes), _vector(no)))
    are_logical = isinstance(yes, Logical) and isinstance(no, Logical)
    return Logical.of(chosen == 1, np.isnan(chosen)) if are_logical else chosen


def _scale(x: Any, center: Any = 1, scale: Any = 1) -> Any:
    values = _per_case(x)
    if _flag(center):
        values = values - mean(values, na_rm=True)
    known = values[~np.isnan(values)]
    return values / np.sqrt(known @ known / max(len(known) - 1, 1)) if _flag(scale) else values


def _per_case(x: Any) -> Floats:
    values = _vector(x)
    if not values.ndim:
        raise _Unsupported("a constant was given where a column is needed")
    return values


def _factor(x: Any) -> Factor:
    if not isinstance(x, Factor):
        return as_factor(_per_case(x))
    return Factor(x.codes, x.levels, x.ordered).take(slice(None))


def _ordered(x: Any) -> Factor:
    factor = _factor(x)
    return Factor(factor.codes, factor.levels, ordered=True)


def _relevel(x: Any, ref: Any) -> Factor:
    if type(x) is not Factor or x.ordered or not isinstance(ref, str) or ref not in x.levels:
        raise _Unsupported("relevel() needs an unordered factor, and one of its levels in quotes")
    order = sorted(range(len(x.levels)), key=lambda k: x.levels[k] != ref)
    return Factor(np.append(np.argsort(order), -1)[x.codes], tuple(x.levels[k] for k in order))


def _poly(x: Any, /, degree: Any = 1.0, *, raw: Any = 0) -> Floats:
    values = _per_case(x)
    if not isinstance(degree, float) or degree < 1 or not degree.is_integer():
        raise _Unsupported("poly() needs one column and a whole degree of at least 1")
    if degree > len(values):
        raise _Unsupported("the degree of poly() must be less than the number of cases")
    if _flag(raw):
        return values[:, np.newaxis] ** np.arange(1, degree + 1)
    if not np.isfinite(values).all() or degree >= len(np.unique(values)):
        raise _Unsupported("poly() needs finite values, and more distinct ones than its degree")
    transforms = require("formulaic.transforms", extra="models", purpose="Reading a formula")
    return np.asarray(transforms.poly(_scale(values), int(degree), _state={}))


def _b_splines(x: Any, /, df: Any = None, *, degree: Any = 3.0) -> Floats:
    values, df = _per_case(x), degree if df is None else df
    if not all(isinstance(k, float) and k.is_integer() for k in (df, degree)) or df < degree:
        raise _Unsupported("bs() needs whole numbers df and degree, with df at least degree")
    if degree < 1 or not np.isfinite(values).all() or df >= len(np.unique(values)):
        raise _Unsupported("bs() needs a positive degree, and more than df distinct finite values")
    transforms = require("formulaic.transforms", extra="models", purpose="Reading a formula")
    basis = transforms.basis_spline(values, df=int(df), degree=int(degree), _state={})
    return np.column_stack(list(basis.values()))


_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: _binary(np.add),
    ast.Sub: _binary(np.subtract),
    ast.Mult: _binary(np.multiply),
    ast.Div: _binary(np.divide),
    ast.Pow: _binary(np.power),
    ast.UAdd: _unary(np.positive),
    ast.USub: _unary(np.negative),
    ast.Not: lambda x: _compare(operator.eq, _vector(x), 0),
    ast.And: functools.partial(_connective, False),
    ast.Or: functools.partial(_connective, True),
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_NAMED_AS_IN_NUMPY = (
    *(np.log2, np.log10, np.log1p, np.exp, np.expm1, np.sqrt),
    *(np.sin, np.cos, np.tan, np.tanh, np.floor, np.sign),
)
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{function.__name__: _unary(function) for function in _NAMED_AS_IN_NUMPY},
    **{function.__name__: _summary(function) for function in (mean, median, sd)},
    **dict.fromkeys(("factor", "as.factor", "C"), _factor),
    **dict.fromkeys(("offset", "as.numeric"), _per_case),
    "I": lambda x: x,
    "abs": _unary(np.abs),
    "asin": _unary(np.arcsin),
    "atan": _unary(np.arctan),
    "bs": _b_splines,
    "cbind": lambda x, y, /: np.column_stack([_per_case(x), _per_case(y)]),
    "ceiling": _unary(np.ceil),
    "center": lambda x: _scale(x, scale=0),
    "ifelse": _ifelse,
    "log": _log,
    "ordered": _ordered,
    "pmax": _binary(np.maximum),
    "pmin": _binary(np.minimum),
    "poly": _poly,
    "relevel": _relevel,
    "scale": _scale,
}
