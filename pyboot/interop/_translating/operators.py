"""Operators.

Arithmetic, comparisons and logic work element by element, with R's recycling.
"""

import ast
import math
import operator
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..._rlang.numbers import format_number
from .kinds import MAY_DROP, SHORT, Element, Kind, Untranslatable, scalar, vector
from .python import Code, call, code, plus, span, text, unwrapped, whole_number
from .table import Lazy, translates
from .values import (
    Value,
    array,
    as_counts,
    as_real,
    bare,
    definitely,
    flat,
    literal,
    numeric,
    single,
    truth,
)

if TYPE_CHECKING:
    from .translator import Translator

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
_NOT_A_WORD = re.compile(r"[-+.\de]*\d|TRUE|FALSE")
_RANK = ("scalar", "vector", "column", "named", "matrix", "table", "frame")


def aligned(t: "Translator", x: Value, y: Value) -> tuple[Value, Value, Kind]:
    """Make two operands pair up in NumPy as they do in R. Also return the shape of the result."""
    x, y = (v if v.kind.shape in _RANK and not v.kind.nullable else bare(v) for v in (x, y))
    if x.kind.is_flat and y.kind.is_flat:
        x, y = _flat_pair(t, x, y)
    elif x.kind.is_flat or y.kind.is_flat:
        x, y = (_down_columns(t, x, y), y) if x.kind.is_flat else (x, _down_columns(t, y, x))
    elif y.kind.is_pandas and x.kind.is_pandas:
        y = bare(y)
    wide, other = sorted((x.kind, y.kind), key=lambda kind: _RANK.index(kind.shape), reverse=True)
    is_stretched = wide.is_flat and other.shape != "scalar" and wide.size in (None, 1)
    size = (None if other.size == 1 else other.size) if is_stretched else wide.size
    size = 1 if wide.size == other.size == 1 else size
    fewest = size or (min(wide.fewest, other.fewest) and max(wide.fewest, other.fewest))
    missing = x.kind.missing or y.kind.missing
    return (
        x,
        y,
        Kind(
            wide.shape,
            "real",
            missing,
            size,
            fewest,
            wide.width,
            names=wide.names,
            fields=wide.fields,
            item=wide.item,
            tag=MAY_DROP * (wide.tag == MAY_DROP),
        ),
    )


def _flat_pair(t: "Translator", x: Value, y: Value) -> tuple[Value, Value]:
    if "scalar" in (x.kind.shape, y.kind.shape):
        return x, y
    a, b = x.kind.size, y.kind.size
    if a is not None and b is not None and a != b:
        n = max(a, b) if a and b else 0
        x, y = (
            v
            if v.kind.size == n
            else Value(call("np.resize", bare(v), n), v.kind.elements("vector", n))
            for v in (x, y)
        )
    elif (a is None) != (b is None) and 1 < (a or b or 0) <= SHORT:
        x, y = t.once(bare(x), "left"), t.once(bare(y), "right")
        x, y = (
            Value(call("recycled", v, other), v.kind.elements("vector"))
            for v, other in ((x, y), (y, x))
        )
    elif x.kind.is_pandas and y.kind.is_pandas and (x.rows is None or x.rows != y.rows):
        # pandas would pair them by their labels.
        return (bare(x), y) if y.kind.shape == "named" != x.kind.shape else (x, bare(y))
    return x, y


def _down_columns(t: "Translator", values: Value, grid: Value) -> Value:
    kind, size, rows = values.kind, values.kind.size, grid.kind.size
    if kind.shape == "scalar":
        return values
    may_differ = size != rows if size is not None else (rows or grid.kind.fewest) < 2
    is_unsure = size is None and rows is not None
    if grid.kind.shape != "frame" and (may_differ or is_unsure) and grid.kind.length != 1:
        filled = call("by_columns", bare(values), code("_0.shape", grid))
        return Value(filled, kind.elements("matrix", rows).but(width=grid.kind.width))
    column = code("_0[:, np.newaxis]", bare(values))
    return Value(column, kind.elements("vector", size, kind.fewest))


def _rows(x: Value, y: Value) -> str | None:
    return next((value.rows for value in (x, y) if value.kind.is_pandas), None)


def _operand(value: Value) -> Value:
    return value if value.kind.shape == "frame" else numeric(value)


def _arithmetic(symbol: str) -> None:
    @translates(symbol)
    def build(t: "Translator", e1: Value, e2: Value | None = None) -> Value:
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
        kind = kind.but(element=element, missing=missing, **_bounds(symbol, x.kind, y.kind))
        if kind.shape == "frame":
            kind = kind.but(
                fields=tuple(
                    (name, c.elements("column").but(element="real", least=-math.inf, most=math.inf))
                    for name, c in kind.fields
                )
            )
        return Value(
            _operation(symbol, x, y, element),
            kind.but(constant=_folded(symbol, x, y, element)),
            rows=_rows(x, y),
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
    if not (y.least <= 0 <= y.most and y.element in ("integer", "logical")):
        return False
    return symbol != "/" or (x.shape == y.shape == "scalar" and y.constant == 0)


def _power(x: Value, y: Value) -> Code:
    """Integers overflow and refuse negative powers, and Python's floats can turn complex."""
    if _stays_whole(x.kind, y.kind):
        return code("_0 ** _1", x, y)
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
        return "real" if not _stays_whole(x, y) else "integer" if whole else "number"
    if symbol == "/" or "real" in (x.element, y.element):
        return "real"
    return (
        "integer"
        if whole and not (symbol in ("%%", "%/%") and y.least <= 0 <= y.most)
        else "number"
    )


def _bounds(symbol: str, x: Kind, y: Kind) -> dict[str, float]:
    (a, b), (c, d) = ((0, 1) if k.element == "logical" else (k.least, k.most) for k in (x, y))
    if symbol in "+-":
        least, most = (a + c, b + d) if symbol == "+" else (a - d, b - c)
    elif symbol == "%%" and c > 0:
        least, most = 0, d
    elif a >= 0 and c > 0 and symbol != "^":
        least, most = (a * c, b * d) if symbol == "*" else (a / d, b / c)
        least = math.floor(least) if symbol == "%/%" and math.isfinite(least) else least
    else:
        is_positive = (a >= 0 and (c >= 0 or symbol == "^")) or (symbol == "^" and y.constant == 2)
        least, most = 0 if is_positive else -math.inf, math.inf
    return {
        "least": -math.inf if math.isnan(least) else least,
        "most": math.inf if math.isnan(most) else most,
    }


def _folded(symbol: str, x: Value, y: Value, element: Element) -> Any:
    a, b = x.kind.constant, y.kind.constant
    if not isinstance(a, int | float) or not isinstance(b, int | float):
        return None
    try:
        found = _ARITHMETIC[symbol][1](a, b)
    except (ArithmeticError, ValueError):
        return None
    return None if not abs(found) < 1e15 else int(found) if element == "integer" else float(found)


def _sign(symbol: str, value: Value) -> Value:
    value = as_counts(_operand(value))
    if symbol == "+":
        return value
    if symbol != "-":
        raise Untranslatable(f"{symbol} has one operand")
    kind, known = value.kind, value.kind.constant
    negated = (
        None if known is None else tuple(-k for k in known) if isinstance(known, tuple) else -known
    )
    return Value(
        code("-_0", value),
        kind.but(least=-kind.most, most=-kind.least, constant=negated, tag=""),
        rows=value.rows,
    )


def _comparison(symbol: str) -> None:
    @translates(symbol)
    def build(t: "Translator", e1: Value, e2: Value) -> Value:
        x, y, kind = aligned(t, *_comparable(symbol, e1, e2))
        if kind.shape == "frame":
            x, y, kind = aligned(t, bare(x), bare(y))
        kind = kind.but(element="logical")
        if not kind.missing:
            return Value(code(f"_0 {symbol} _1", x, y), kind, rows=_rows(x, y))
        x, y = (t.once(v, side) if v.kind.missing else v for v, side in ((x, "left"), (y, "right")))
        plain = code(f"_0 {symbol} _1", x, y)
        full = call("with_na", plain, *(v for v in (x, y) if v.kind.missing))
        return Value(full, kind, rows=_rows(x, y), definite=None if symbol == "!=" else plain)


def _comparable(symbol: str, x: Value, y: Value) -> tuple[Value, Value]:
    """R compares a number with labels by writing it as text."""
    labels = ("text", "factor")
    if x.kind.element in labels or y.kind.element in labels:
        if symbol not in ("==", "!="):
            raise Untranslatable("text or factors are compared by their order")
        x, y = _spelled_like(x, y), _spelled_like(y, x)
        both_factors = x.kind.element == y.kind.element == "factor"
        return _as_label(x, both_factors), _as_label(y, both_factors)
    is_number = [v.kind.element in ("integer", "real", "number") for v in (x, y)]
    first, second = (
        Value(call("comparable", v), v.kind.elements("vector", v.kind.size).but(element="number"))
        if v.kind.element == "any" and other and v.kind.shape in ("vector", "column", "unknown")
        else v
        for v, other in zip((x, y), is_number[::-1], strict=True)
    )
    return first, second


def _spelled_like(value: Value, other: Value) -> Value:
    """A file's column may hold numbers where the script compares it with "3"."""
    known = other.kind.constant
    words = map(str, known if isinstance(known, tuple) else [known])
    if value.kind.element not in ("plain", "any") or not any(map(_NOT_A_WORD.fullmatch, words)):
        return value
    return _as_label(value.but(kind=value.kind.but(element="number")), drop_levels=False)


def _as_label(value: Value, drop_levels: bool) -> Value:
    kind = value.kind
    if drop_levels:
        return Value(
            call("np.asarray", value), kind.elements("vector", kind.size).but(element="text")
        )
    if kind.element in ("text", "factor", "plain", "any"):
        return value
    if kind.shape == "scalar" and kind.constant is not None:
        known = kind.constant
        return literal(str(known).upper() if isinstance(known, bool) else format_number(known))
    words: Code = call("as_text", value)
    if kind.missing:
        words = code("np.where(pd.isna(_0), None, _1)", value, words)
    written = Value(words, vector("text", kind.length, missing=kind.missing))
    return single(written) if kind.shape == "scalar" else written


def _logic(symbol: str, helper: str) -> None:
    @translates(symbol)
    def build(t: "Translator", e1: Value, e2: Value) -> Value:
        x, y, kind = aligned(t, truth(e1), truth(e2))
        kind = kind.but(element="logical")
        if not kind.missing:
            return Value(code(f"_0 {symbol} _1", x, y), kind, rows=_rows(x, y))
        definite = code(f"_0 {symbol} _1", definitely(x), definitely(y))
        return Value(call(helper, x, y), kind, rows=_rows(x, y), definite=definite)

    @translates(symbol * 2)
    def short_circuit(t: "Translator", x: Value, y: Lazy) -> Value:
        first = single(truth(x))
        if isinstance(first.code, ast.Constant) and first.code.value == (symbol == "|"):
            return first
        second = single(truth(t.without_steps(y)))
        template = "_0 and _1" if symbol == "&" else "_0 or _1"
        if not (first.kind.missing or second.kind.missing):
            return Value(code(template, first, second), scalar("logical"))
        definite = code(template, definitely(first), definitely(second))
        return Value(
            call(helper, first, second), scalar("logical", missing=True), definite=definite
        )


@translates("!")
def _not(t: "Translator", x: Value) -> Value:
    x = truth(x)
    kind = x.kind.but(constant=None)
    if kind.missing:
        x = t.once(x, "truth")
        return Value(
            call("with_na", code("_0 == 0", x), x), kind, rows=x.rows, definite=code("_0 == 0", x)
        )
    if isinstance(x.code, ast.Constant):
        return literal(not x.code.value)
    return Value(code("not _0" if kind.shape == "scalar" else "~_0", x), kind, rows=x.rows)


@translates(":")
def _colon(t: "Translator", from_: Value, to: Value) -> Value:
    first, last = (single(as_counts(numeric(flat(end)))) for end in (from_, to))
    a, b = first.kind, last.kind
    is_whole = a.element == "integer" and not a.missing
    element: Element = "integer" if is_whole else "number"
    size = None
    if a.constant is not None and b.constant is not None:
        size = int(abs(b.constant - a.constant) + 1e-10) + 1
    least = min(a.least, math.floor(b.least) if math.isfinite(b.least) else b.least)
    kind = vector(element, size, fewest=size or 1, least=least, most=max(a.most, b.most))
    if is_whole and b.element == "integer" and not b.missing and a.most <= b.least:
        return Value(
            span("np.arange", first, plus(last, 1)),
            kind.but(least=a.least, fewest=size or max(1, int(min(b.least - a.most + 1, 8)))),
        )
    if is_whole and b.element == "integer" and a.least >= b.most:
        return Value(span("np.arange", first, plus(last, -1), -1), kind)
    return Value(call("colon", first, last), kind)


@translates("%in%")
def _is_in(t: "Translator", x: Value, table: Value) -> Value:
    x, table = _comparable("==", flat(x), array(table))
    if x.kind.missing and table.kind.missing:
        raise Untranslatable("%in% where both sides may hold NA")
    if x.kind.shape == "scalar":
        return Value(code("_0 in _1", x, table), scalar("logical"))
    kind = Kind(x.kind.shape, "logical", size=x.kind.size, fewest=x.kind.fewest)

    members = unwrapped(table)
    if x.kind.shape == "column":
        return Value(code("_0.isin(_1)", x, members), kind, rows=x.rows)
    return Value(call("np.isin", bare(x), members), kind.but(shape="vector"))


for _symbol in _ARITHMETIC:
    _arithmetic(_symbol)
for _symbol in "==", "!=", "<", "<=", ">", ">=":
    _comparison(_symbol)
_logic("&", "both")
_logic("|", "either")
