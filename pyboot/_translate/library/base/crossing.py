"""Applying a function to each cell of one or more factors."""

import ast
import math
from collections.abc import Sequence

from ...._rlang.syntax import Name
from ...model.context import Context, constant
from ...model.counts import table_kind
from ...model.kinds import SPECIAL, UNKNOWN, Kind, Untranslatable, vector
from ...model.lengths import key_of_groups
from ...model.python import call, code, draws_in, lambda_of, lift, method
from ...model.table import Lazy, Unevaluated, labelled, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    held,
    is_number,
    literal,
    numeric,
    stand_in,
)
from ..passing import labelled_as_known, with_shown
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
    is_crossed = INDEX.kind.shape in ("list", "record", "frame")
    width = _number_of(INDEX.kind) if is_crossed else 1
    with t.attempt() as attempt:
        function, outcome, named = t.callback(FUN, [group, *extra], hint="each")
        is_single = outcome.result.is_flat and outcome.result.size == 1
        if not is_single and not is_crossed:
            attempt.undo()
    if not attempt.is_kept:  # R gives a list
        return _of_parts(t, t.r("split", X, INDEX), FUN, extra)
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


def _of_parts(t: Context, parts: Value, function: Lazy, extra: Sequence[Value]) -> Value:
    """Call a function on each result of split(), but give NULL for one that is empty."""
    part = parts.kind.item or UNKNOWN
    if part.fewest:
        return t.r("lapply", parts, function, *labelled(extra))
    results, each = t.mapped(
        function, [(method(parts, "items"), part.but(fewest=1))], extra, hint="part"
    )
    (loop,), kind = results.generators, each.kind.having(Trait.MAY_BE_UNSET)
    with t.bound("key") as key:
        pairs = ast.comprehension(lift((key, loop.target)), loop.iter, [], 0)
    either = code("_0 if len(_1) else None", results.elt, loop.target)
    return Value(
        ast.DictComp(key, either, [pairs]),
        Kind("record", item=kind),
        visible=each.kind.shape != "null",
    )


@translates("rowsum", takes_dates=True)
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


@translates("by")
def _by(
    t: Context, data: Value, INDICES: Lazy, FUN: Lazy, *extra: Value, simplify: Value | None = None
) -> Value:
    """It gives a vector or a table if each result is one number, and else a list."""
    groups, whole = as_groups(t, INDICES), data if data.kind.shape == "frame" else array(data)
    if not groups.kind.is_flat and (len(groups.kind.fields) or groups.kind.size) == 1:
        groups = t.r("[[", groups, literal(1))
    part = stand_in(whole.kind.but(size=None, fewest=1, constant=None))
    with t.attempt() as attempt:
        function, outcome, named = t.callback(FUN, [part, *map(held, extra)], hint="each")
        is_single = outcome.result.shape == "scalar" and is_number(outcome.result)
        is_single = is_single and constant(t, simplify, True)
        if not is_single:
            attempt.undo()
    if not is_single:
        return _of_parts(
            t,
            t.r("split", whole, groups, sep=None if groups.kind.is_flat else literal(", ")),
            FUN,
            extra,
        )
    if not groups.kind.is_flat and 2 not in (groups.kind.size, len(groups.kind.fields)):
        raise Untranslatable("by() of more than two factors, that gives one number for each cell")
    whole = t.once(whole, "frame")
    with t.bound("rows") as rows:
        taken = code("_0.iloc[_1]" if whole.kind.shape == "frame" else "_0[_1]", whole, rows)
    each = lambda_of(rows, call(function, taken, *(held(v) for v in extra if not v.label), **named))
    node = code("rstats.tapply(np.arange(len(_0)), _1, _2)", whole, groups, each)
    kind = Kind("named" if groups.kind.is_flat else "table", "number", missing=True, fewest=1)
    found = Value(t.drawing(node) if outcome.draws else node, kind)
    if outcome.draws:
        return found
    cells = found if groups.kind.is_flat else code("_0.unstack().swaplevel()", found)
    listed = code("_0.reset_index(name='value')", cells)  # in R's order, each with its levels
    return with_shown(found, Value(listed, kind.but(shape="table")))


@translates("stats::ave", takes_dates=True)
def _ave(t: Context, x: Value, *groups: Unevaluated, FUN: Lazy | None = None) -> Value:
    """The results are put into ``x``, whose type they can only widen."""
    factors = [as_groups(t, node) for _, node in groups if node]
    part = stand_in(x.kind.elements("vector", None, 1))
    function, outcome, _ = t.callback(FUN or Name("mean"), [part], hint="each")
    is_text = x.kind.element == "text" and outcome.result.element != "factor"
    is_kept = x.kind.element == outcome.result.element in ("logical", "date", "time", "factor")
    if not outcome.result.is_flat or not (
        is_text or is_kept or (is_number(outcome.result) and is_number(x.kind))
    ):
        raise Untranslatable("ave() of other things than numbers or text, that changes their class")
    node = call("rstats.ave", array(x), *factors, FUN=function if FUN else None)
    kind = vector(
        "text" if is_text else x.kind.element if is_kept else "number",
        x.kind.size,
        fewest=x.kind.fewest,
        missing=x.kind.missing or outcome.result.missing,
    )
    return Value(t.drawing(node) if outcome.draws else node, kind)
