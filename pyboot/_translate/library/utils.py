"""R's package utils."""

import ast
import inspect

from ... import rstats
from ..model.context import Context, constant
from ..model.items import common_kind
from ..model.kinds import Kind, Untranslatable
from ..model.python import Code, call, code, lift, method, stop_if, unwrapped
from ..model.table import Lazy, Unevaluated, enter, given, labelled, parameters_named, translates
from ..model.values import NOTHING, Value, array, array_of, as_option, count, is_number, literal
from .base.date_formats import with_dates_written
from .base.printing import printed
from .reading import read_table


@translates("?", "help", "install.packages")
def _for_the_author(t: Context, *arguments: Unevaluated) -> Value:
    """Whatever its arguments, it changes nothing that the script computes."""
    del arguments
    return NOTHING


_OPTIONS = list(inspect.signature(rstats.read_table).parameters)


def _reader(name: str, function: str, **defaults: str) -> None:
    own = [p for p in inspect.signature(getattr(rstats, function)).parameters if p != "kwargs"]

    def build(t: Context, /, file: Value | None = None, **arguments: Value) -> Value:
        if (file is None) == ("text" not in arguments):
            raise Untranslatable(f"{name}() without just one of file and text")
        options: dict[str, Value | Code] = {key: lift(value) for key, value in defaults.items()}
        options |= {key: as_option(value) for key, value in given(**arguments).items()}
        if "row_names" in arguments and "row_names" not in options:
            options["row_names"] = lift(False)
        return read_table(t, f"rstats.{function}", file, options, {"colClasses": "character"})

    names = dict.fromkeys([*own, *_OPTIONS])
    enter(f"utils::{name}", build, parameters_named(names, f"utils::{name}"))


_reader("read.csv", "read_csv")


_reader("read.csv2", "read_csv2")


_reader("read.table", "read_table")


_reader("read.delim", "read_csv", sep="\t")
_reader("read.delim2", "read_csv2", sep="\t")


@translates("read.fwf")
def _read_fixed(
    t: Context,
    file: Value,
    widths: Value,
    *,
    skip: Value | None = None,
    col_names: Value | None = None,
    colClasses: Value | None = None,
    na_strings: Value | None = None,
    strip_white: Value | None = None,
    stringsAsFactors: Value | None = None,
) -> Value:
    options = given(widths=widths, skip=skip, col_names=col_names, colClasses=colClasses)
    options |= given(na_strings=na_strings, strip_white=strip_white)
    options |= given(stringsAsFactors=stringsAsFactors)
    listed = {key: as_option(value) for key, value in options.items()}
    return read_table(t, "rstats.read_fwf", file, listed, {"colClasses": "character"})


@translates("combn")
def _combn(
    t: Context,
    x: Value,
    m: Value,
    FUN: Lazy | None = None,
    simplify: Value | None = None,
    *extra: Value,
) -> Value:
    if x.kind.shape != "scalar" and x.kind.fewest < 2 and is_number(x.kind):
        x = t.once(array(x))
        t.emit(ast.Assert(code("len(_0) != 1", x), lift("R takes a single number as a size")))
    x = t.r("as.character", x) if x.kind.element == "factor" else x
    x, m = array(t.r("seq_len", x) if x.kind.shape == "scalar" else x), count(m)
    if "error" in t.session.catches and x.kind.fewest < m.kind.most:
        x, m = t.once(x, "items"), t.once(m, "size")
        t.emit(stop_if(code("len(_0) < _1", x, m), "n < m"))
    node = array_of(code("list(itertools.combinations(_0, _1))", unwrapped(x), m), x.kind)
    if FUN is None and constant(t, simplify, True):
        return Value(code("_0.T", node), x.kind.elements("matrix", m.kind.whole, 1))
    item = x.kind.elements("vector", m.kind.whole, m.kind.as_count)
    each = Value(call("list", node), Kind("list", fewest=1, item=item))
    return each if FUN is None else t.r("sapply", each, FUN, *labelled(extra), simplify=simplify)


@translates("head", takes_dates=True, minds_shape=True)
def _head(t: Context, x: Value, n: Value | None = None) -> Value:
    return _end(x, ast.Slice(None, count(n or literal(6)).code), n)


@translates("tail", takes_dates=True, minds_shape=True)
def _tail(t: Context, x: Value, n: Value | None = None) -> Value:
    k = count(n or literal(6))
    if k.kind.least <= 0 <= k.kind.most:
        x, k = t.once(x), t.once(k, "n")
        return _end(x, ast.Slice(code("-_0 or len(_1)", k, x)), n)
    return _end(
        x, ast.Slice(t.r("-", k).code if k.kind.number is None else lift(-k.kind.number)), n
    )


def _end(x: Value, part: ast.Slice, n: Value | None) -> Value:
    if x.kind.shape == "unknown":
        return Value(code("_0[_1]", x, part), x.kind, shared=True)
    if x.kind.shape == "record":
        item = common_kind(x.kind.contents)
        return Value(code("dict(list(_0.items())[_1])", x, part), Kind("record", item=item))
    if not (x.kind.is_grid or x.kind.shape in ("frame", "list", "named")):
        x = array(x)
    wanted, kept = (n or literal(6)).kind.exact, None
    if wanted is not None and x.kind.size is not None:
        kept = len(range(x.kind.size)[: int(wanted)])
    elif wanted is not None and 0 < wanted <= x.kind.fewest:
        kept = int(wanted)
    kind = x.kind.but(
        size=kept, fewest=kept or 0, constant=None, names=x.kind.names if x.kind.is_grid else None
    )
    return Value(code("_0.iloc[_1]" if kind.is_pandas else "_0[_1]", x, part), kind, shared=True)


@translates("str", takes_dates=True, ignores="give.attr vec.len max.level width digits.d")
def _structure(t: Context, object: Value) -> Value:
    if object.kind.shape != "frame":
        return t.r("print", _head(t, object, literal(10)) if object.kind.is_flat else object)
    table = t.once(object, "frame")
    t.emit(method(table, "info"))
    return printed(code("_0.head(10).T", with_dates_written(t, table, is_turned=True)), table.kind)
