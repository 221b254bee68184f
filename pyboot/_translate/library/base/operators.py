"""Arithmetic, element by element, with R's recycling."""

import ast
import math
import operator
from collections.abc import Callable
from typing import Any

from ...model.context import Context
from ...model.kinds import (
    BARE_SIDES,
    SHORT,
    SPECIAL,
    UNKNOWN,
    Changes,
    Element,
    Kind,
    Literals,
    Trait,
    Untranslatable,
    vector,
)
from ...model.lengths import may_be_single, may_differ
from ...model.python import (
    Code,
    annotation,
    call,
    code,
    draws_in,
    is_simple,
    plus,
    span,
    text,
    whole_number,
)
from ...model.table import method_for_dates, translates
from ...model.values import (
    Value,
    as_counts,
    as_real,
    bare,
    flat,
    listed,
    literal,
    numeric,
    single,
)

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
_RANK = ("scalar", "vector", "column", "named", "matrix", "table", "frame")


def aligned(t: Context, x: Value, y: Value) -> tuple[Value, Value, Kind]:
    """Make two operands pair up in NumPy as they do in R. Also return the shape of the result."""
    x, y = (v if v.kind.shape in _RANK and not v.kind.nullable else bare(v) for v in (x, y))
    if x.kind.is_flat and y.kind.is_flat:
        x, y = _flat_pair(t, x, y)
    elif x.kind.is_flat or y.kind.is_flat:
        x, y = _down_columns(t, x, y) if x.kind.is_flat else _down_columns(t, y, x)[::-1]
    elif y.kind.is_pandas and x.kind.is_pandas:
        y = bare(y)
    wide, other = sorted((x.kind, y.kind), key=lambda kind: _RANK.index(kind.shape), reverse=True)
    is_stretched = wide.is_flat and other.shape != "scalar" and wide.size in (None, 1)
    size = other.size if is_stretched and other.size != 1 else wide.size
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
            names=wide.names or (other.names if wide.shape == "scalar" else None),
            fields=wide.fields,
            item=wide.item,
            traits=wide.traits & (Trait.MAY_DROP | Trait.SYMMETRIC | BARE_SIDES),
            length_key="" if size is not None else wide.length_key or other.length_key,
        ),
    )


def _flat_pair(t: Context, x: Value, y: Value) -> tuple[Value, Value]:
    if "scalar" in (x.kind.shape, y.kind.shape):
        return x, y
    is_paired = x.kind.is_pandas and y.kind.is_pandas and x.rows is not None and x.rows == y.rows
    if (may_differ(x.kind, y.kind) or _is_multiple(x) or _is_multiple(y)) and not is_paired:
        return _in_shape_of(t, x, y) if t.keeps_names else _recycled_pair(t, x, y)
    if x.kind.is_pandas and y.kind.is_pandas and not is_paired:
        # pandas would pair them by their labels.
        x, y = (bare(x), y) if y.kind.shape == "named" != x.kind.shape else (x, bare(y))
    if is_paired:
        return x, y
    # Unlike NumPy and R, pandas does not repeat one value along a column, nor a column of one row.
    return _stretchable(x, y.kind), _stretchable(y, x.kind)


def _stretchable(value: Value, other: Kind) -> Value:
    if value.kind.shape == "named":  # it would lose its names, so there must be reason
        return bare(value) if may_be_single(value.kind) and other.fewest > SHORT else value
    is_unsure = may_be_single(value.kind) or may_be_single(other)
    return bare(value) if value.kind.shape == "column" and is_unsure else value


def _is_multiple(value: Value) -> bool:
    """So many times so many values are often drawn for a shorter vector to be recycled along."""
    match value.code:
        case ast.Call(
            args=[
                ast.BinOp(op=ast.Mult()) | ast.Call(ast.Name("int"), [ast.BinOp(op=ast.Mult())]),
                *_,
            ]
        ):
            return value.kind.size is None and bool(annotation(value.code).draw)
    return False


def _down_columns(t: Context, values: Value, grid: Value) -> tuple[Value, Value]:
    kind, size, rows = values.kind, values.kind.size, grid.kind.size
    if kind.shape == "scalar":
        return values, grid
    if kind.is_short and not kind.fewest:
        raise Untranslatable("a matrix is combined with a vector that may be empty")
    is_uneven = size != rows if size is not None else (rows or grid.kind.fewest) < 2
    is_unsure = size is None and (rows is not None or kind.is_short)
    if grid.kind.shape == "frame":
        is_uneven, is_unsure = None not in (size, rows) and size != rows, False
    # What is repeated or drawn for the purpose is as likely to fill all the cells as one column.
    is_made = text(values).startswith(("np.repeat(", "np.tile(")) or any(draws_in(values.code))
    if (is_uneven or is_unsure or (is_made and size is None)) and grid.kind.length != 1:
        grid = t.once(grid, "cells")
        filled = code("rstats.matrix(_0, *_1.shape)", bare(values), grid)
        return Value(filled, kind.elements("matrix", rows).but(width=grid.kind.width)), grid
    column = code("_0[:, np.newaxis]", bare(values))
    return Value(column, kind.elements("vector", size, kind.fewest)), grid


def aligned_in_full(t: Context, x: Value, y: Value) -> tuple[Value, Value, Kind]:
    """Align operands for a function that allows for NA, and so follows R's rules, not NumPy's."""
    x, y, kind = aligned(t, x, y)
    if kind.missing and kind.is_grid:
        x, y = (
            v.but(code=code("np.broadcast_to(_0, _1.shape)", v, other))
            if v.kind.shape == "vector"
            else v
            for v, other in ((x, y), (y, x))
        )
    return x, y, kind


def rows_of(x: Value, y: Value) -> str | None:
    return next((value.rows for value in (x, y) if value.kind.is_pandas), None)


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


def _recycled_pair(t: Context, x: Value, y: Value) -> tuple[Value, Value]:
    for short, long in (x, y), (y, x):
        is_typed_here = short.kind.constant is not None  # a variable's length may be edited
        is_typed_here &= "warning" not in t.session.catches  # NumPy gives none for a remainder
        if is_typed_here and short.kind.fewest <= long.kind.fewest and is_simple(long.code):
            node = code("np.resize(_0, len(_1))", listed(bare(short)), long)
            kind = short.kind.elements("vector", long.kind.size, long.kind.fewest)
            repeated = Value(node, kind.but(length_key=long.kind.length_key))
            return (repeated, y) if short is x else (x, repeated)
    first, second = recycled(t, x, y)
    return first, second


def _in_shape_of(t: Context, x: Value, y: Value) -> tuple[Value, Value]:
    """The result has the names of the longer operand. pandas checks that those are the first's."""
    named = next((value for value in (x, y) if value.kind.shape == "named"), None)
    if named is None or (named.kind.size or math.inf) < max(x.kind.fewest, y.kind.fewest):
        return _recycled_pair(t, x, y)
    kept = t.once(named)
    first, second = recycled(t, *(kept if value is named else value for value in (x, y)))
    node = code("pd.Series(_0, _1.index)", first, kept)
    return Value(node, first.kind.but(shape="named")), second


def recycled(t: Context, *vectors: Value) -> tuple[Value, ...]:
    """Bring vectors to one length."""
    sizes = [v.kind.size for v in vectors if v.kind.size is not None]
    size = min(sizes) and max(sizes) if len(sizes) == len(vectors) else None
    fewest = min(v.kind.fewest for v in vectors) and max(v.kind.fewest for v in vectors)
    node = call("rstats.recycle", *map(bare, vectors))
    key = text(node) if size is None and all(v.kind.is_short for v in vectors) else ""
    pair = t.named(Value(node, UNKNOWN), "pair")
    kinds = [v.kind.elements("vector", size, fewest).but(length_key=key) for v in vectors]
    return tuple(Value(code("_0[_1]", pair, k), kind) for k, kind in enumerate(kinds))
