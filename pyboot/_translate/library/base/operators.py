"""Arithmetic, element by element, with R's recycling."""

import ast
import math
import operator
from collections.abc import Callable
from typing import Any

from ...model.context import Context
from ...model.kinds import (
    SHORT,
    SPECIAL,
    Changes,
    Element,
    Kind,
    Literals,
    Untranslatable,
    vector,
)
from ...model.python import (
    Code,
    call,
    code,
    plus,
    span,
    text,
    whole_number,
)
from ...model.table import method_for_dates, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    as_counts,
    as_real,
    flat,
    literal,
    numeric,
    single,
)
from .aligning import aligned, rows_of

_ARITHMETIC: dict[str, tuple[str, Callable[[Any, Any], Any]]] = {
    "+": ("_0 + _1", operator.add),
    "-": ("_0 - _1", operator.sub),
    "*": ("_0 * _1", operator.mul),
    "/": ("_0 / _1", operator.truediv),
    "%%": ("_0 % _1", operator.mod),
    "%/%": ("_0 // _1", operator.floordiv),
    "^": ("_0 ** _1", math.pow),
}
_DIVISIONS = {"/": "np.divide", "%%": "np.mod", "%/%": "np.floor_divide"}


def _operand(value: Value) -> Value:
    return value if value.kind.shape == "frame" else numeric(value)


def _arithmetic(symbol: str) -> None:
    @translates(symbol, takes_dates=True)
    def build(t: Context, e1: Value, e2: Value | None = None) -> Value:
        if any(side and side.kind.element in SPECIAL for side in (e1, e2)):
            return t.r(method_for_dates("arithmetic"), literal(symbol), e1, e2)
        if e2 is None:
            return _sign(symbol, e1)
        x, y, kind = aligned(t, _operand(e1), _operand(e2))
        if x.kind.element == y.kind.element == "logical" or (
            symbol in ("-", "^") and x.kind.element == "logical"
        ):
            x = as_counts(x)
        if symbol in ("*", "^") and _may_overflow(x, y):
            x = as_real(x)
        element = _element(symbol, x.kind, y.kind)
        missing = kind.missing or _may_be_undefined(symbol, x.kind, y.kind)
        kind = kind.but(element=element, missing=missing).but(**_bounds(symbol, x.kind, y.kind))
        if kind.shape == "frame":
            kind = kind.but(
                fields=tuple(
                    (name, c.elements("column").but(element="real", least=-math.inf, most=math.inf))
                    for name, c in kind.fields
                )
            )
        return Value(
            _operation(symbol, x, y, element),
            kind.but(
                constant=_folded(symbol, x.kind.constant, y.kind.constant, element),
                setting=_each_folded(symbol, x.kind.known, y.kind.known, element),
            ),
            rows=rows_of(x, y),
        )


def _may_overflow(x: Value, y: Value) -> bool:
    """Two of R's integers have a product that fits in NumPy's, but three need not."""
    if not {x.kind.element, y.kind.element} <= {"integer", "number", "plain"}:
        return False
    products = [v for v in (x, y) if isinstance(getattr(v.code, "op", None), ast.Mult | ast.Pow)]
    return any(not product.kind.is_small for product in products)


def _may_be_undefined(symbol: str, x: Kind, y: Kind) -> bool:
    """Tell whether 0/0 or a root of a negative number may give NaN."""
    if symbol == "^":
        return x.least < 0 and y.element != "integer"
    return symbol in _DIVISIONS and all(k.least <= 0 <= k.most for k in (x, y))


def _operation(symbol: str, x: Value, y: Value, element: Element) -> Code:
    step = whole_number(y.code)
    is_sum = symbol in "+-" and element == "integer"
    if is_sum and step is not None and isinstance(x.code, ast.BinOp):
        return plus(x, step if symbol == "+" else -step)
    if symbol == "+" and {x.kind.element, y.kind.element} <= {"plain", "any", "logical"}:
        return call("np.add", x, y, dtype=code("float"))  # either may hold truth values
    if symbol == "^":
        return _power(x, y)
    is_length = text(y).startswith("len(") and y.kind.least < 1 and x.kind.element == "integer"
    if symbol in _DIVISIONS and (is_length or _may_trip_on_zero(symbol, x.kind, y.kind)):
        return call(_DIVISIONS[symbol], x if symbol == "/" else as_real(x), y)
    return code(_ARITHMETIC[symbol][0], x, y)


def _may_trip_on_zero(symbol: str, x: Kind, y: Kind) -> bool:
    """R divides by zero where Python would raise, or give 0."""
    if y.has(Trait.MAY_BE_ZERO) or (y.known == 0 and y.shape == "scalar"):
        return x.shape == "scalar" or symbol != "/"
    if not (y.least <= 0 <= y.most and y.element in ("integer", "logical", "number")):
        return False
    if y.element == "number":  # as a counter is, in a function that sets it
        return x.shape == y.shape == "scalar" and x.element in ("integer", "number")
    if symbol != "/" or not x.shape == y.shape == "scalar":
        return symbol != "/"
    return y.known is None and x.element != "real"


def _power(x: Value, y: Value) -> Code:
    """Integers overflow and refuse negative powers, and Python's floats can turn complex."""
    if _stays_whole(x.kind, y.kind):
        return code("_0 ** _1", x, y)
    if x.kind.has(Trait.MAY_BE_ZERO) and y.kind.least < 0:
        return call("np.float_power", x, y)
    is_whole = y.kind.element == "integer"
    if x.kind.element != "real" and is_whole and whole_number(y.code) is not None:
        return code("_0 ** _1", x, as_real(y))
    is_real = "real" in (x.kind.element, y.kind.element)
    if is_real and (is_whole or x.kind.least >= 0 or x.kind.shape != "scalar"):
        return code("_0 ** _1", x, y)
    if isinstance(x.code, ast.Constant) and x.kind.least > 0:
        return code("_0 ** _1", as_real(x), y)
    return call("np.float_power", x, y)


def _stays_whole(x: Kind, y: Kind) -> bool:
    if x.element != "integer" or y.element != "integer" or y.constant not in (0, 1, 2, 3):
        return False
    return x.is_small or (x.shape == "scalar" and y.constant < 3)


def _element(symbol: str, x: Kind, y: Kind) -> Element:
    whole = {x.element, y.element} <= {"integer", "logical"} and not (x.missing or y.missing)
    if symbol == "^":
        exact: Element = "integer" if whole else "number"
        return exact if _stays_whole(x, y) else "real"
    if symbol == "/" or "real" in (x.element, y.element):
        return "real"
    may_be_nan = symbol in ("%%", "%/%") and y.least <= 0 <= y.most
    return "integer" if whole and not may_be_nan else "number"


def _bounds(symbol: str, x: Kind, y: Kind) -> Changes:
    (a, b), (c, d) = ((0, 1) if k.element == "logical" else (k.least, k.most) for k in (x, y))
    if symbol in "+-":
        least, most = (a + c, b + d) if symbol == "+" else (a - d, b - c)
    elif symbol == "%%" and c > 0:
        least, most = 0, d
    elif a >= 0 and 0 < c <= d and symbol != "^":
        least, most = (a * c, b * d) if symbol == "*" else (a / d, b / c)
        least = math.floor(least) if symbol == "%/%" and math.isfinite(least) else least
    else:
        is_positive = (a >= 0 and (c >= 0 or symbol == "^")) or (symbol == "^" and y.constant == 2)
        least, most = 0 if is_positive else -math.inf, math.inf
    return {
        "least": -math.inf if math.isnan(least) else least,
        "most": math.inf if math.isnan(most) else most,
    }


def _folded(symbol: str, a: object, b: object, element: Element) -> float | None:
    if not isinstance(a, int | float) or not isinstance(b, int | float):
        return None
    try:
        found = _ARITHMETIC[symbol][1](a, b)
    except (ArithmeticError, ValueError):
        return None
    if not abs(found) < 1e15:
        return None
    return int(found) if element == "integer" else float(found)


def _each_folded(symbol: str, a: object, b: object, element: Element) -> Literals | None:
    """Work out a number, or those of a short vector that is paired with one."""
    if isinstance(a, tuple):
        found = [_folded(symbol, item, b, element) for item in a]
    elif isinstance(b, tuple):
        found = [_folded(symbol, a, item, element) for item in b]
    else:
        return _folded(symbol, a, b, element)
    return tuple(number for number in found if number is not None) or None


def _sign(symbol: str, value: Value) -> Value:
    value = as_counts(_operand(value))
    if symbol == "+":
        return value
    if symbol != "-":
        raise Untranslatable(f"{symbol} has one operand")
    kind = value.kind
    known = kind.numbers and tuple(-k for k in kind.numbers)
    negated = known[0] if known and kind.shape == "scalar" else known
    return Value(
        code("-_0", value),
        kind.but(least=-kind.most, most=-kind.least, constant=negated, traits=Trait.NONE),
        rows=value.rows,
    )


@translates(":")
def _colon(t: Context, from_: Value, to: Value) -> Value:
    if from_.kind.element == to.kind.element == "factor":
        return t.r("interaction", from_, to, sep=literal(":"), lex_order=literal(True))
    first, last = (single(as_counts(numeric(flat(end)))) for end in (from_, to))
    a, b = first.kind, last.kind
    is_whole = a.element == "integer" and not a.missing
    element: Element = "integer" if is_whole else "number"
    size = None
    if a.exact is not None and b.exact is not None:
        size = int(abs(b.exact - a.exact) + 1e-10) + 1
    least = min(a.least, math.floor(b.least) if math.isfinite(b.least) else b.least)
    kind = vector(element, size, fewest=size or 1, least=least, most=max(a.most, b.most))
    kind = kind.but(setting=few_steps(a.known, b.known))
    if is_whole and b.element == "integer" and not b.missing and a.most <= b.least:
        return Value(
            span("np.arange", first, plus(last, 1)),
            kind.but(least=a.least, fewest=size or max(1, int(min(b.least - a.most + 1, 8)))),
        )
    if is_whole and b.element == "integer" and a.least >= b.most:
        return Value(span("np.arange", first, plus(last, -1), -1), kind)
    return Value(call("rstats.seq", first, last), kind)


def few_steps(first: object, last: object) -> tuple[float, ...] | None:
    """Return the numbers from one to another, if those are known and are few."""
    if not isinstance(first, int | float) or not isinstance(last, int | float):
        return None
    steps = [first + (k if first <= last else -k) for k in range(SHORT) if k <= abs(last - first)]
    return tuple(steps) if abs(last - first) < SHORT else None


for _symbol in _ARITHMETIC:
    _arithmetic(_symbol)
