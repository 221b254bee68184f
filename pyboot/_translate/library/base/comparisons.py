"""Comparisons and logic, in which NaN stands for NA."""

import ast
import re

from ...._rlang.numbers import format_number
from ...._rlang.syntax import Constant, Node, call as r_call
from ...model.context import Context, NeedsSteps, constant, without_steps
from ...model.kinds import SPECIAL, Kind, Untranslatable, scalar, vector
from ...model.lengths import may_be_single
from ...model.python import Code, call, code, draws_in, is_simple, unwrapped
from ...model.table import Lazy, translates
from ...model.traits import Class, Trait
from ...model.values import Value, array, as_node, bare, definitely, flat, literal, single, truth
from .aligning import aligned_in_full, rows_of
from .frames import frame_of_columns
from .lists import items_apart
from .periods import is_period
from .spans import seconds_of

_VERSIONS = {"getRversion": (4, 5), "packageVersion": (10**6,)}
_ALL_VALUES = {True: "np.asarray(_0)", False: "np.ravel(_0, 'F')"}  # by whether it is a vector
_OPPOSITES = {ast.Is: ast.IsNot, ast.IsNot: ast.Is, ast.In: ast.NotIn, ast.NotIn: ast.In}
_NOT_A_WORD = re.compile(r"[-+.\de]*\d|TRUE|FALSE")


def _comparison(symbol: str) -> None:
    @translates(symbol, takes_dates=True)
    def build(t: Context, e1: Value, e2: Value) -> Value:
        if e1.kind.cls is Class.ABOUT_R and e1.kind.maker in _VERSIONS:
            return _by_version(symbol, e1, constant(t, e2))
        if {e1.kind.element, e2.kind.element} == {"date", "text"}:
            e1, e2 = t.r("as.Date", e1), t.r("as.Date", e2)
        if {e1.kind.element, e2.kind.element} == {"time", "text"}:
            e1, e2 = t.r("as.POSIXct", e1), t.r("as.POSIXct", e2)
        if is_period(e1) or is_period(e2):
            e1, e2 = seconds_of(t, e1), seconds_of(t, e2)
        if [e1.kind.element, e2.kind.element].count("duration") == 1:
            e1, e2 = t.r("as.numeric", e1), t.r("as.numeric", e2)
        if any(column.element in ("text", "factor") for _, column in e1.kind.fields):
            return _by_columns(t, symbol, e1, e2)
        x, y = _comparable(symbol, e1, e2)
        x, y, kind = aligned_in_full(t, _for_numpy(x, y), _for_numpy(y, x))
        kind, plain = kind.but(element="logical"), code(f"_0 {symbol} _1", x, y)
        if symbol not in ("==", "!=") and {x.kind.element, y.kind.element} & {"text", "factor"}:
            return Value(call("rstats.compare", x, symbol, y), kind, rows=rows_of(x, y))
        if not kind.missing:
            return Value(plain, kind, rows=rows_of(x, y))
        gappy = [side for side in (x, y) if side.kind.missing]
        is_short = all(
            is_simple(side.code) and side.kind.shape in (kind.shape, "scalar") for side in gappy
        )
        full = (
            call("rstats.with_na", plain, *gappy)
            if is_short
            else call("rstats.compare", x, symbol, y)
        )
        return Value(full, kind, rows=rows_of(x, y), definite=None if symbol == "!=" else plain)


def _for_numpy(side: Value, other: Value) -> Value:
    """Frames are compared as matrices. And pandas does not repeat an array of one value."""
    is_paired = other.rows is not None and other.rows == side.rows
    may_be_one = other.kind.is_flat and may_be_single(other.kind) and not is_paired
    is_repeated = side.kind.shape == "column" and side.kind.element != "factor" and may_be_one
    return bare(side) if side.kind.shape == "frame" or is_repeated else side


def _by_columns(t: Context, symbol: str, x: Value, y: Value) -> Value:
    """Compare a frame that holds labels with one value, or with another frame."""
    columns = items_apart(t, x) if x.kind.shape == "frame" else None
    others = [t.once(y)] * len(columns or ()) if y.kind.shape == "scalar" else items_apart(t, y)
    if not columns or not others or len(columns) != len(others):
        raise Untranslatable("a data frame with text is compared, and its columns cannot be paired")
    found = [
        t.r(symbol, bare(a), bare(b)).but(label=a.label)
        for a, b in zip(columns, others, strict=True)
    ]
    return t.r("as.matrix", frame_of_columns({str(column.label): column for column in found}))


def _by_version(symbol: str, version: Value, other: object) -> Value:
    """A translation does as the R that pyboot follows, whose packages are taken to be new."""
    theirs = tuple(map(int, re.findall(r"\d+", str(other))))
    is_newer = theirs <= _VERSIONS[version.kind.maker]
    return literal(symbol == "!=" or (symbol != "==" and is_newer == symbol.startswith(">")))


def _comparable(symbol: str, x: Value, y: Value) -> tuple[Value, Value]:
    """R compares a number with labels by writing it as text."""
    labels, elements = ("text", "factor"), {x.kind.element, y.kind.element}
    if elements & {*SPECIAL} and elements not in ({"date"}, {"time"}, {"duration"}):
        raise Untranslatable("a date is compared with something else")
    if x.kind.element in labels or y.kind.element in labels:
        if symbol not in ("==", "!="):
            if x.kind.has(Trait.LEVEL) or y.kind.has(Trait.LEVEL):
                raise Untranslatable("an element of a factor is compared by its order")
            return x, y
        x, y = _spelled_like(x, y), _spelled_like(y, x)
        both_factors = x.kind.element == y.kind.element == "factor"
        return _as_label(x, both_factors), _as_label(y, both_factors)
    is_number = [v.kind.element in ("integer", "real", "number") for v in (x, y)]
    first, second = (
        Value(
            code(f"pd.to_numeric({_ALL_VALUES[v.kind.is_flat]}, errors='coerce')", v),
            v.kind.elements("vector", v.kind.size).but(element="number"),
        )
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
    if (known := kind.number) is not None:
        return literal(str(known).upper() if isinstance(known, bool) else format_number(known))
    words = call("rstats.as_character", array(value))
    written = Value(words, vector("text", kind.length, missing=kind.missing))
    return single(written) if kind.shape == "scalar" else written


def _for_recycling(side: Value, whole: Kind) -> Code:
    """rstats recycles a vector down a matrix, where NumPy needs it as a column."""
    is_column = whole.is_grid and side.kind.shape == "vector"
    return side.code.value if is_column and isinstance(side.code, ast.Subscript) else side.code


def _logic(symbol: str, helper: str) -> None:
    @translates(symbol)
    def build(t: Context, e1: Value, e2: Value) -> Value:
        x, y, kind = aligned_in_full(t, truth(e1), truth(e2))
        kind = kind.but(element="logical")
        if not kind.missing:
            return Value(code(f"_0 {symbol} _1", x, y), kind, rows=rows_of(x, y))
        definite = code(f"_0 {symbol} _1", definitely(x), definitely(y))
        node = call(helper, *(_for_recycling(side, kind) for side in (x, y)))
        return Value(node, kind, rows=rows_of(x, y), definite=definite)

    @translates(symbol * 2)
    def short_circuit(t: Context, x: Value, y: Lazy) -> Value:
        first = single(truth(x))
        if isinstance(first.code, ast.Constant) and first.code.value == (symbol == "|"):
            return first
        try:
            with t.assuming(t.invocation.arguments[0].node, symbol == "&"):
                second = single(truth(without_steps(t, y)))
        except NeedsSteps:
            rest: Node = r_call("as.logical", as_node(y))
            if first.kind.missing:  # NA leaves the second to be evaluated
                first = t.once(first, "test")
                rest = r_call(symbol, as_node(first), rest)
                first = t.r("%in%", first, literal(symbol == "|"))
                first = first if symbol == "|" else t.r("!", first)
            ends = rest, Constant(symbol == "|", "logical")
            return t.in_steps(
                r_call("if", as_node(first), *ends[:: 1 if symbol == "&" else -1]), "test"
            )
        template = "_0 and _1" if symbol == "&" else "_0 or _1"
        if not (first.kind.missing or second.kind.missing):
            return Value(code(template, first, second), scalar("logical"))
        definite = code(template, definitely(first), definitely(second))
        if not first.kind.missing:  # Python's own operator hands on the NA of the second
            node = code(template, first, second)
        elif is_simple(second.code) or any(draws_in(first.code)):
            node = call(helper, first, second)
        else:  # the second may fail, where the first has decided
            decided = code("_0 == _1", first, int(symbol == "|"))
            node = code("_0 if _1 else _2", symbol == "|", decided, call(helper, first, second))
        return Value(node, scalar("logical", missing=True), definite=definite)


@translates("!")
def _not(t: Context, x: Value) -> Value:
    x = truth(x)
    kind = x.kind.but(constant=None)
    if kind.missing:
        return Value(
            call("rstats.compare", x, "==", 0), kind, rows=x.rows, definite=code("_0 == 0", x)
        )
    if isinstance(x.code, ast.Constant):
        return literal(not x.code.value)
    match x.code:
        case ast.UnaryOp(ast.Not(), inner):
            return Value(inner, kind)
        case ast.Compare(left, [sign], right) if type(sign) in _OPPOSITES:
            return Value(ast.Compare(left, [_OPPOSITES[type(sign)]()], right), kind)
        case ast.Compare(ast.Call(ast.Name("len")) as size, [ast.Eq()], right):
            return Value(ast.Compare(size, [ast.NotEq()], right), kind)
    return Value(code("not _0" if kind.shape == "scalar" else "~_0", x), kind, rows=x.rows)


@translates("%in%", takes_dates=True)
def _is_in(t: Context, x: Value, table: Value) -> Value:
    if table.kind.maker == "installed.packages":  # a translation needs none
        return (
            literal(True)
            if x.kind.shape == "scalar"
            else t.r("rep", literal(True), t.r("length", x))
        )
    if "frame" in (x.kind.shape, table.kind.shape):
        raise Untranslatable("%in% with a data frame, of which R compares whole columns")
    x, table = _comparable("==", flat(x), array(table))
    if x.kind.missing and table.kind.missing:
        found = code("rstats.match(_0, _1, 0) > 0", array(x), table)
        return Value(found, vector("logical", x.kind.size, fewest=x.kind.fewest))
    if x.kind.shape == "scalar":
        return Value(code("_0 in _1", x, table), scalar("logical"))
    kind = Kind(x.kind.shape, "logical", size=x.kind.size, fewest=x.kind.fewest)

    members = unwrapped(table)
    if x.kind.shape == "column":
        return Value(code("_0.isin(_1)", x, members), kind, rows=x.rows)
    return Value(call("np.isin", bare(x), members), kind.but(shape="vector"))


for _symbol in "==", "!=", "<", "<=", ">", ">=":
    _comparison(_symbol)
_logic("&", "rstats.and_")
_logic("|", "rstats.or_")
