"""Changing some or all of the items of a list, a vector or a frame."""

from collections.abc import Callable, Sequence

from ...._rlang.syntax import Argument, Call, Function, Name, Node, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Untranslatable
from ...model.table import Lazy, Unevaluated, labelled, translates
from ...model.values import Value, as_node, expected, single
from ...rewrite.forms import from_base, from_package
from ...rewrite.lambdas import applied
from ..base.lists import items_apart
from .mapping import as_function

_ITEM = Name("item")


def _change(t: Context, f: Lazy, extra: Sequence[Value] = ()) -> Node:
    options = [Argument(value.label, as_node(value)) for value in extra]
    return applied(as_node(as_function(t, f)), _ITEM, options)


def _of_an_item(body: Node) -> Function:
    return Function((Argument(_ITEM.name, None),), body)


@translates("modify")
def _modify(t: Context, _x: Value, _f: Lazy, *extra: Value) -> Value:
    """The result is of the input's class."""
    verb = {"frame": "dplyr::mutate_all", "list": "purrr::map", "record": "purrr::map"}
    return t.r(verb.get(_x.kind.shape, "purrr::map_vec"), _x, _f, *labelled(extra))


@translates("map_if")
def _where(t: Context, _x: Value, _p: Lazy, _f: Lazy, *, _else: Lazy | None = None) -> Value:
    either = r_call("if", _change(t, _p), _change(t, _f), _change(t, _else) if _else else _ITEM)
    return t.r("purrr::map", _x, _of_an_item(either))


@translates("modify_if", refuses=".else")
def _modified_where(t: Context, _x: Value, _p: Lazy, _f: Lazy) -> Value:
    if _x.kind.is_flat:
        raise expected("a list or a data frame", _x)
    return t.r("dplyr::mutate_if" if _x.kind.shape == "frame" else "map_if", _x, _p, _f)


@translates("map_at", "modify_at", ignores=".progress")
def _at(t: Context, _x: Value, _at: Value, _f: Lazy, *extra: Value) -> Value:
    name = t.invocation.entry.name
    if _x.kind.shape == "frame" and name == "modify_at":
        return t.r("dplyr::mutate_at", _x, _at, _f, *labelled(extra))
    wanted = _at.kind.words or _at.kind.numbers
    if not wanted or min(_at.kind.numbers or [1]) < 1 or not (items := items_apart(t, _x)):
        raise Untranslatable(f"{name}() of other than known items, by their names")
    function = t.function(as_function(t, _f))
    for k, item in enumerate(items):
        if item.label in wanted or k + 1 in wanted:
            passed = labelled([item.but(label=None), *extra])
            items[k] = t.apply(function, passed, "each").but(label=item.label)
    return t.r("list", *labelled(items))


@translates("map_depth", "modify_depth", refuses=".ragged .is_node")
def _at_depth(t: Context, _x: Value, _depth: Value, _f: Lazy, *extra: Value) -> Value:
    name = t.invocation.entry.name
    if (depth := int(constant(t, _depth, 1))) < 1:
        raise Untranslatable(f"{name}() at a depth that is not counted from the top")
    verb, function = name.removesuffix("_depth"), _of_an_item(_change(t, _f, extra))
    for _ in range(depth - 1):
        function = _of_an_item(from_package("purrr", verb, _ITEM, function))
    return t.r(f"purrr::{verb}", _x, function)


@translates("assign_in")
def _assign_in(t: Context, x: Value, where: Lazy, value: Value) -> Value:
    return _replaced_at(t, x, _path(t, where), lambda _: value)


@translates("modify_in")
def _modify_in(t: Context, _x: Value, _where: Lazy, _f: Lazy, *extra: Value) -> Value:
    def changed(old: Lazy) -> Value:
        return t.apply(t.function(as_function(t, _f)), [Unevaluated(None, old), *labelled(extra)])

    return _replaced_at(t, _x, _path(t, _where), changed)


def _path(t: Context, where: Lazy) -> list[Value]:
    steps = where.operands if isinstance(where, Call) and where.name in ("c", "list") else [where]
    return [single(t.value(step)) for step in steps]


def _replaced_at(t: Context, x: Value, path: list[Value], make: Callable[[Lazy], Value]) -> Value:
    x, (step, *rest) = t.once(x, "items"), path
    old = from_base("[[", as_node(x), as_node(step))
    new = _replaced_at(t, t.value(old), rest, make) if rest else make(old)
    return t.r("[[<-", x, step, value=new)
