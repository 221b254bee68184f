"""R's package utils."""

import ast
import inspect

from ... import rstats
from ..model.context import Context
from ..model.kinds import UNKNOWN, Untranslatable
from ..model.python import code, lift, method, unwrapped
from ..model.table import Unevaluated, enter, given, parameters_named, translates
from ..model.values import NOTHING, Value, array, constant, count, effect, literal
from .base.files import unseen_table
from .forwarding import argument, spelled


@translates("flush.console", "sessionInfo")
def _housekeeping(t: Context) -> Value:
    return NOTHING


@translates("?", "help", "install.packages")
def _for_the_author(t: Context, *arguments: Unevaluated) -> Value:
    """Whatever its arguments, it changes nothing that the script computes."""
    del arguments
    return NOTHING


_OPTIONS = list(inspect.signature(rstats.read_table).parameters)


def _reader(name: str, function: str, **defaults: object) -> None:
    own = [p for p in inspect.signature(getattr(rstats, function)).parameters if p != "kwargs"]
    names = list(dict.fromkeys([*own, *_OPTIONS]))

    def build(t: Context, /, **arguments: Value) -> Value:
        values = {key: argument(t, value) for key, value in given(**arguments).items()}
        if "row_names" in arguments and "row_names" not in values:
            values["row_names"] = code("False")
        has_factors = bool({"stringsAsFactors", "as_is", "colClasses"} & values.keys())
        return Value(
            spelled(
                f"rstats.{function}",
                names,
                {**values, **{k: v for k, v in defaults.items() if k not in values}},
                1,
            ),
            unseen_table(has_factors),
        )

    enter(f"utils::{name}", build, parameters_named(names, f"utils::{name}"))


_reader("read.csv", "read_csv")


_reader("read.csv2", "read_csv2")


_reader("read.table", "read_table")


_reader("read.delim", "read_csv", sep="\t")


@translates("write.csv")
def _write_csv(t: Context, x: Value, file: Value, *, row_names: Value | None = None) -> Value:
    table = t.once(t.r("as.data.frame", x), "frame")
    if not constant(row_names, True):
        return effect(method(table, "to_csv", file, index=False, na_rep="NA"))
    labelled = method(table, "set_axis", t.r("rownames", table))
    return effect(method(labelled, "to_csv", file, na_rep="NA"))


@translates("combn")
def _combn(t: Context, x: Value, m: Value) -> Value:
    if x.kind.shape != "scalar" and x.kind.fewest < 2:
        raise Untranslatable("combn() of a vector that may have one element")
    x, m = array(t.r("seq_len", x) if x.kind.shape == "scalar" else x), count(m)
    node = code("np.array(list(itertools.combinations(_0, _1))).T", unwrapped(x), m)
    return Value(node, x.kind.elements("matrix", m.kind.whole, 1))


@translates("head", minds_shape=True)
def _head(t: Context, x: Value, n: Value | None = None) -> Value:
    return _end(x, ast.Slice(None, count(n or literal(6)).code), n)


@translates("tail", minds_shape=True)
def _tail(t: Context, x: Value, n: Value | None = None) -> Value:
    k = count(n or literal(6))
    if k.kind.least <= 0 <= k.kind.most:
        raise Untranslatable("tail() of a number of elements that may be 0")
    return _end(x, ast.Slice(t.r("-", k).code if k.kind.whole is None else lift(-k.kind.whole)), n)


def _end(x: Value, part: ast.Slice, n: Value | None) -> Value:
    x = (
        x
        if x.kind.is_grid or x.kind.shape in ("frame", "list", "named")
        else array(x)
        if x.kind.shape != "unknown"
        else x
    )
    if x.kind.shape == "unknown":
        return Value(code("_0[_1]", x, part), UNKNOWN, shared=True)
    wanted, size = (n or literal(6)).kind.number, x.kind.size
    kept = (
        None
        if wanted is None
        else (
            len(range(size)[: int(wanted)])
            if size is not None
            else int(wanted)
            if 0 < wanted <= x.kind.fewest
            else None
        )
    )
    kind = x.kind.but(
        size=kept, fewest=kept or 0, constant=None, names=x.kind.names if x.kind.is_grid else None
    )
    return Value(code("_0.iloc[_1]" if kind.is_pandas else "_0[_1]", x, part), kind, shared=True)


@translates("str", ignores="give.attr vec.len max.level width")
def _structure(t: Context, object: Value) -> Value:
    is_frame = object.kind.shape == "frame"
    return effect(method(object, "info") if is_frame else code("print(repr(_0))", object))
