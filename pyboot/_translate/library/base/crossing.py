"""Applying a function to each cell of one or more factors."""

import math
from collections.abc import Sequence

from ...model.context import Context, constant
from ...model.counts import table_kind
from ...model.kinds import SPECIAL, UNKNOWN, Kind, Trait, Untranslatable
from ...model.lengths import key_of_groups
from ...model.python import call, code, draws_in, method
from ...model.table import Lazy, labelled, translates
from ...model.values import (
    Value,
    array,
    held,
    is_number,
    numeric,
    stand_in,
)
from ..passing import labelled_as_known
from .subsets import as_groups


def _number_of(factors: Kind) -> int | None:
    if factors.shape == "list":
        return factors.size
    return None if factors.item else len(factors.fields)


@translates("tapply")
def _tapply(
    t: Context,
    X: Lazy,
    INDEX: Lazy,
    FUN: Lazy,
    *extra: Value,
    default: Value | None = None,
    simplify: Value | None = None,
) -> Value:
    if not constant(t, simplify, True):
        return t.r("base::by", X, INDEX, FUN, *labelled(extra), simplify=simplify)
    groups = as_groups(t, INDEX)  # which R evaluates first
    groups = t.named(groups, "groups") if any(draws_in(groups.code)) else groups
    return _by_groups(t, t.value(X), groups, FUN, extra, default)


def _by_groups(
    t: Context, X: Value, INDEX: Value, FUN: Lazy, extra: Sequence[Value], default: Value | None
) -> Value:
    if X.kind.element in SPECIAL:
        raise Untranslatable("tapply() of dates, or of values with a class of their own")
    X, extra = array(X), [held(value) for value in extra]
    group = stand_in(X.kind.elements("vector", None, 1))
    function, outcome, named = t.callback(FUN, [group, *extra], hint="each")
    is_crossed = INDEX.kind.shape in ("list", "record", "frame")
    width = _number_of(INDEX.kind) if is_crossed else 1
    is_single = outcome.result.is_flat and outcome.result.size == 1
    if not is_single and not is_crossed:  # R gives a list
        return of_parts(t, t.r("split", X, INDEX), FUN, extra)
    if is_crossed and t.function(FUN).kind.builtin in ("identity", "c") and not extra:
        # This lays out values of which each cell has one. Should it have more, the script stops.
        function, is_single = code("lambda values: values.item()"), True
    if not is_single or not width or outcome.result.element == "factor":
        raise Untranslatable("tapply() that does not give one value for each cell of some factors")
    unnamed = [value for value in extra if not value.label]
    groups = INDEX if is_crossed else array(INDEX)
    node = call("rstats.tapply", X, groups, function, *unnamed, **named, default=default)
    cell = outcome.result
    cell = cell.but(element="number") if is_number(cell) or cell.element == "plain" else cell
    may_be_empty = is_crossed or INDEX.kind.element in ("factor", "any")
    is_filled = default is not None and not default.kind.missing
    cell = cell.but(missing=cell.missing or (may_be_empty and not is_filled))
    cell = cell.but(least=-math.inf, most=math.inf) if default else cell
    titles = [name for name, _ in INDEX.kind.fields] or [""] * width
    kind = table_kind(
        cell, titles, Trait.NONE if INDEX.kind.element == "factor" else Trait.MAY_LACK
    )
    kind = kind if is_crossed else kind.but(length_key=key_of_groups(INDEX))
    return Value(t.drawing(node) if outcome.draws else node, kind)


def of_parts(t: Context, parts: Value, function: Lazy, extra: Sequence[Value]) -> Value:
    """Call a function on each result of split(), but give NULL for one that is empty."""
    part = parts.kind.item or UNKNOWN
    if part.fewest:
        return t.r("lapply", parts, function, *labelled(extra))
    parts = t.named(parts, "parts")
    filled = code("{key: part for key, part in _0.items() if len(part)}", parts)
    kind = parts.kind.but(item=part.but(fewest=1))
    found = t.r("lapply", Value(filled, kind), function, *labelled(extra))
    item = found.kind.item or UNKNOWN
    kind = found.kind.but(item=item.but(traits=item.traits | Trait.MAY_BE_UNSET))
    return found.but(code=code("dict.fromkeys(_0) | _1", parts, found), kind=kind)


@translates("rowsum")
def _sums_by_group(
    t: Context, x: Value, group: Value, reorder: Value | None = None, na_rm: Value | None = None
) -> Value:
    group = t.once(array(group), "groups")
    levels = None if constant(t, reorder, True) else t.r("as.vector", t.r("unique", group))
    labels = t.r("factor", group, levels)
    if x.kind.shape != "frame":
        x = labelled_as_known(numeric(x)) if x.kind.is_grid else array(numeric(x))
    table = x.code if x.kind.is_pandas else call("pd.DataFrame", x)
    grouped = code("_0.groupby(_1, observed=True, dropna=False)", table, labels)
    has_gaps = x.kind.missing or x.kind.item or any(c.missing for _, c in x.kind.fields)
    keeps_gaps = has_gaps and not constant(t, na_rm, False)  # which pandas' own sum would skip
    sums = method(grouped, "agg", code("rstats.sum")) if keeps_gaps else method(grouped, "sum")
    node = code("_0.pipe(lambda sums: sums.set_axis(list(sums.index)))", sums)
    total = Kind("column", "number", x.kind.missing)
    if x.kind.shape == "frame":
        fields = tuple((name, total.but(missing=c.missing)) for name, c in x.kind.fields)
        return Value(
            node,
            Kind("frame", fewest=1, fields=fields, item=x.kind.item and total.but(missing=True)),
        )
    return Value(
        node, total.elements("table", None, 1).but(width=x.kind.width if x.kind.is_grid else 1)
    )
