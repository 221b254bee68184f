"""Applying a function to the items of several values at once."""

from collections.abc import Sequence

from ...._rlang.syntax import Argument, Call, Function, Name
from ...model.context import Context, constant
from ...model.items import items_of
from ...model.kinds import (
    ANY_FEW,
    Untranslatable,
)
from ...model.lengths import may_differ
from ...model.python import code
from ...model.table import Lazy, translates
from ...model.values import (
    Value,
    array,
    as_node,
    bare,
    literal,
)
from .aligning import recycled
from .gathering import (
    are_distinct,
    definition_of,
    gather_results,
    gives_names,
    names_of,
    noting_lost_names,
    require_distinct,
    results_as_list,
    results_by_name,
    size_bounds,
    taken_as_distinct,
    with_own_lengths,
)
from .lists import items_apart


@translates("mapply", takes_dates=True)
def _mapply(
    t: Context,
    FUN: Lazy,
    *values: Value,
    MoreArgs: Value | None = None,
    SIMPLIFY: Value | None = None,
    USE_NAMES: Value | None = None,
) -> Value:
    more = [] if MoreArgs is None or MoreArgs.kind.shape == "null" else items_apart(t, MoreArgs)
    values = tuple(_as_vector(value, values) for value in values)
    varying = [value for value in values if value.kind.shape != "scalar"] or list(values[:1])
    if more is None or not varying:
        raise Untranslatable("mapply() with arguments that are not known")
    function = _with_fixed(t, FUN, [*values, *more], varying)
    are_flat = all(value.kind.is_flat for value in varying)
    if are_flat and any(may_differ(varying[0].kind, value.kind) for value in varying[1:]):
        varying = list(recycled(t, *map(array, varying)))
    sizes = {size_bounds(value)[0] for value in varying} - {None, 1}
    if len(sizes) > 1:
        raise Untranslatable("mapply() over lists of different lengths")
    first, is_distinct = varying[0], are_distinct(varying[0])
    if longer := next((value for value in varying[1:] if _is_shared(value, first)), None):
        own = t.once(longer, "items")
        varying = [own if value is longer else value for value in varying]
        first = _as_long_as(t, own, first)
    if any(_is_shared(first, value) for value in varying[1:]):
        first = t.once(first, "items")
    others = [_as_long_as(t, first, v) if _is_shared(first, v) else v for v in varying[1:]]
    simplifies, names = constant(t, SIMPLIFY, True), None
    is_named = is_distinct or (not simplifies and taken_as_distinct(t, first))
    if (
        constant(t, USE_NAMES, True)
        and (simplifies or is_named)
        and values[0].kind.shape != "scalar"
    ):
        first, names = names_of(t, first, from_text=True, for_list=not simplifies)
        if names and is_named and not is_distinct:
            require_distinct(t, names)
    results, each = t.mapped(function, [items_of(value) for value in (first, *others)])
    if simplifies:
        each = with_own_lengths(t, each, function, [first, *others])
        return gather_results(t, results, each, first, names, is_distinct, definition_of(t, FUN))
    if names:
        return results_by_name(names, results, first.kind, each)
    found = results_as_list(results, each, *size_bounds(first))
    is_bereft = constant(t, USE_NAMES, True) and gives_names(values[0].kind, from_text=True)
    return noting_lost_names(found) if is_bereft else found


def _as_vector(value: Value, values: Sequence[Value]) -> Value:
    """Beside vectors, a field of one value in some records and of several in others is one too."""
    if not value.kind.is_tree or not any(other.kind.is_flat for other in values):
        return value
    plain = bare(value)
    return plain.but(kind=plain.kind.but(length_key=ANY_FEW), label=value.label)


def _with_fixed(t: Context, FUN: Lazy, values: Sequence[Value], varying: Sequence[Value]) -> Lazy:
    """Write a function of only the arguments that vary, in their order."""
    if len(values) == len(varying) and not any(value.label for value in values):
        return FUN
    arguments, formals = [], []
    for value in values:
        if any(value is other for other in varying):
            formals.append(Argument(name := t.temporary(value.label or "x"), None))
            arguments.append(Argument(value.label, Name(name)))
        else:
            arguments.append(Argument(value.label, as_node(t.once(value, value.label or "fixed"))))
    return Function(tuple(formals), Call(as_node(t.function(FUN)), tuple(arguments)))


def _is_shared(first: Value, other: Value) -> bool:
    """A list of one item gives it to every call."""
    return other.kind.shape == "list" and other.kind.size == 1 and first.kind.size != 1


def _as_long_as(t: Context, first: Value, other: Value) -> Value:
    return Value(code("_0 * _1", other, t.r("length", first)), other.kind.but(size=None))


@translates("Map", takes_dates=True)
def _map(t: Context, f: Lazy, *values: Value, MoreArgs: Value | None = None) -> Value:
    return _mapply(t, f, *values, MoreArgs=MoreArgs, SIMPLIFY=literal(False))
