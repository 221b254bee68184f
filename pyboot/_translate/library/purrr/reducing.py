"""Combining the items of a list, one after another."""

import functools

from ...._rlang.syntax import Argument, Call, Function, Name, Node, call as r_call
from ...model.context import Context, constant
from ...model.items import items_of
from ...model.survey import survey
from ...model.table import Invocation, Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import Value, as_node, literal
from ...rewrite.forms import from_base, from_package
from ..base.lists import items_apart
from .mapping import as_function


@translates("accumulate", takes_dates=True, refuses=".simplify .ptype")
@translates("reduce", takes_dates=True)
def _reduce(
    t: Context,
    _x: Value,
    _f: Lazy,
    *extra: Unevaluated,
    _init: Value | None = None,
    _dir: Value | None = None,
) -> Value:
    if extra:
        pair = [Argument(None, Name(name)) for name in (".x", ".y")]
        further = (Argument(label, as_node(node)) for label, node in extra if node)
        _f = r_call("~", Call(as_node(_f), (*pair, *further)))
    keeps_all = literal(True) if t.invocation.entry.name == "accumulate" else None
    right = literal(True) if constant(t, _dir, "forward") == "backward" else None
    are_frames = _x.kind.shape in ("list", "record") and items_of(_x)[1].shape == "frame"
    is_plain = not keeps_all and not right
    if is_plain and are_frames and _joins(t.invocation) and (items := items_apart(t, _x)):
        function = t.function(as_function(t, _f, 2))
        return functools.reduce(
            lambda a, b: t.apply(function, [Unevaluated(None, a), Unevaluated(None, b)], "step"),
            [*filter(None, [_init]), *items],
        )
    found = t.r("Reduce", as_function(t, _f, 2), _x, init=_init, right=right, accumulate=keeps_all)
    loses_names = keeps_all and _x.kind.shape in ("named", "record")  # which Reduce() has not
    return found.but(kind=found.kind.having(Trait.NAMES_DROPPED)) if loses_names else found


def _joins(call_: Invocation) -> bool:
    """Each join adds columns, so no one loop serves for them all."""
    found = survey(node for _, node in call_.arguments if isinstance(node, Node))
    return any(name.endswith(("_join", "merge")) for name in (*found.called, *found.mentions))


@translates("accumulate2", "reduce2")
def _reduce_two(t: Context, _x: Value, _y: Value, _f: Lazy, *, _init: Value | None = None) -> Value:
    """Without a start, the first of ``.x`` is one, and ``.y`` is an item shorter."""
    x, y = t.once(_x, "items"), t.once(_y, "others")
    start = _init or t.r("[[", x, literal(1))
    x = x if _init else t.once(t.r("[", x, literal(-1)), "items")
    total, place = Name(".total"), Name(".place")
    items = (from_base("[[", as_node(side), place) for side in (x, y))
    body = from_package("purrr", "exec", as_node(as_function(t, _f, 3)), total, *items)
    step = Function((Argument(total.name, None), Argument(place.name, None)), body)
    name = t.invocation.entry.name.removesuffix("2")
    return t.r(f"purrr::{name}", t.r("seq_along", y), step, _init=start)
