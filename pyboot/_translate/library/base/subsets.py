"""Choosing, changing and dividing the rows of a data frame, in base R."""

from collections.abc import Mapping, Sequence

from ...._rlang.syntax import Argument, Call, Name, Node
from ...model.context import Context, constant
from ...model.items import items_of
from ...model.kinds import SPECIAL, Kind, Untranslatable
from ...model.python import call, code, lift, text
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.values import (
    NOTHING,
    Value,
    array,
    definitely,
    expected,
    flat,
    frame,
    held,
    length_of,
    literal,
    width_of,
)
from ..passing import with_truth_values
from .choosing import left_out, with_chosen
from .choosing_later import are_named
from .frames import assigned
from .masks import among
from .setting_parts import as_column, with_part


@translates("subset", takes_dates=True)
def _subset(
    t: Context,
    x: Value,
    subset: Lazy | None = None,
    select: Lazy | None = None,
    drop: Value | None = None,
) -> Value:
    if constant(t, drop, False) and not x.kind.is_flat:
        part = _subset(t, x, subset, select)
        return t.r("[[", part, literal(1)) if width_of(part.kind) == 1 else part
    if x.kind.is_flat and subset is not None:
        return t.r("[", x, definitely(t.value(subset)))
    if x.kind.is_grid and subset is not None and select is None:
        return t.r("[", x, definitely(t.value(subset)), None, drop=literal(False))
    x = t.once(frame(x), "frame")
    x = x.but(rows=x.rows or text(x))
    if subset is not None:
        x = t.r("[", x, definitely(among(t, x, subset)), None, drop=literal(False))
    if select is None:
        return x
    if are_named(t, x.kind, [left_out(select) or select]):
        return with_chosen(t, x, [Unevaluated(None, select)])
    return t.r("dplyr::select", x, select)


@translates("transform")
def _transform(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    """No new column sees another, and the result is a plain data frame."""
    data = t.once(t.r("as.data.frame", frame(_data)), "frame")
    data = data.but(rows=data.rows or text(data))
    if not all(label and node for label, node in columns):
        raise Untranslatable("transform() with a column that has no name")
    made = {label: among(t, data, node) for label, node in columns if label and node}
    return _with_changes(t, data, made)


def _with_changes(t: Context, data: Value, made: Mapping[str, Value]) -> Value:
    """Set some columns, and remove those that are given NULL."""
    kept = {name: as_column(data, v) for name, v in made.items() if v.kind.shape != "null"}
    data = assigned(data, kept)
    for name in (name for name in made if name not in kept and data.kind.may_have(name)):
        data = with_part(t, data, name, NOTHING, in_place=False)
    return data


@translates("within")
def _within(t: Context, data: Value, expr: Lazy) -> Value:
    """Each statement sees those before it. The new columns come in the reverse of their order."""
    data = t.once(frame(data), "frame")
    data = data.but(rows=data.rows or text(data))
    made: dict[str, Value] = {}
    removed: list[str] = []
    steps = expr.operands if isinstance(expr, Call) and expr.name == "{" else [expr]
    for step in steps:
        if isinstance(step, Call) and step.name == "rm" and not any(k for k, _ in step.arguments):
            removed += map(word, step.operands)
            continue
        if not (isinstance(step, Call) and step.name in ("<-", "=")):
            raise Untranslatable("within() holds something other than assignments")
        name, node = _as_one_assignment(*step.operands)
        if {*removed} & {name, *survey([node]).mentions}:
            raise Untranslatable("within() uses a name that it has removed")
        value = among(t, data, node, lambda wanted, further: made.get(wanted) or further())
        if value.kind.shape == "scalar" and value.kind.element == "none":  # NA, to be filled in
            value = t.r("rep", value, length_of(data))
        removed += [name] * (value.kind.shape == "null")
        made[name] = t.once(held(value), name).but(shared=True)
    new = [name for name in reversed(made) if not data.kind.field(name)]
    changes = {name: made[name] for name in (*new, *made)} | dict.fromkeys(removed, NOTHING)
    return _with_changes(t, data, changes)


def _as_one_assignment(target: Node, value: Node) -> tuple[str, Node]:
    """Read ``x[i] <- v`` as R defines it: x is given the result of a function."""
    if not isinstance(target, Call):
        return word(target), value
    if not target.name or not target.operands:
        raise Untranslatable("the target of the assignment is not a variable")
    changed = Call(Name(f"{target.name}<-"), (*target.arguments, Argument("value", value)))
    return _as_one_assignment(target.operands[0], changed)


def terms_of(node: Node) -> list[Node]:
    """Split the side of a formula that lists groups."""
    if isinstance(node, Call) and node.name in ("+", "*", ":"):
        return [term for part in node.operands for term in terms_of(part)]
    return [node]


@translates("split", takes_dates=True, refuses="lex.order")
def _split(
    t: Context, x: Value, f: Lazy, drop: Value | None = None, *, sep: Value | None = None
) -> Value:
    if x.kind.shape not in ("frame", "named", "list", "record"):
        x = array(x)
    if isinstance(f, Call) and f.name == "~":
        x = t.once(frame(x), "frame")
        groups = _together(t, [among(t, x, term) for term in terms_of(f.operands[-1])])
    else:
        groups = as_groups(t, f)
    are_all_filled = groups.kind.is_flat and groups.kind.element not in ("factor", "any")
    fewest = int(are_all_filled or (drop is not None and drop.kind.constant is True))
    part = x.kind.but(size=None, fewest=fewest, constant=None, names=None)
    part = part.but(fields=(), item=items_of(x)[1]) if part.shape == "record" else part
    return Value(call("rstats.split", x, groups, drop=drop, sep=sep), Kind("record", item=part))


@translates("split.data.frame")
def _split_rows(t: Context, x: Value, f: Lazy, drop: Value | None = None) -> Value:
    """It takes the rows of a matrix too."""
    if not x.kind.is_grid:
        return _split(t, x, f, drop)
    x = t.once(x, "cells")
    places = _split(t, t.r("seq_len", length_of(x)), f, drop)
    owner = code("_0.iloc", x) if x.kind.is_pandas else x
    node = code("{key: _0[rows - 1] for key, rows in _1.items()}", owner, places)
    return Value(node, Kind("record", item=x.kind.but(size=None, fewest=0)))


def as_groups(t: Context, node: Lazy) -> Value:
    """Translate a vector of groups, or a list of them, so that their labels are written as R's."""
    if isinstance(node, Call) and node.name == "list" and not any(k for k, _ in node.arguments):
        return _together(t, list(map(t.value, node.operands)))
    groups = t.value(node)
    if groups.kind.shape in ("formula", "function", "object"):
        raise expected("a vector of groups", groups)
    return _together(t, [groups]) if groups.kind.is_flat else with_truth_values(t, groups)


def _as_labels(t: Context, side: Value) -> Value:
    is_gappy = side.kind.element == "logical" and side.kind.missing
    return t.r("factor", side) if is_gappy or side.kind.element in SPECIAL else flat(side)


def _together(t: Context, sides: Sequence[Value]) -> Value:
    sides = [_as_labels(t, array(side) if side.kind.shape == "scalar" else side) for side in sides]
    return sides[0] if len(sides) == 1 else Value(lift(sides), Kind("list", size=len(sides)))
