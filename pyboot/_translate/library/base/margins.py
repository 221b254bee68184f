"""Tables of counts, with their margins."""

import functools
import math
import string
from collections.abc import Sequence

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Call, Name, Node, call as r_call
from ...model.context import Context, constant
from ...model.counts import table_kind
from ...model.kinds import SPECIAL, Kind, Untranslatable, partial_record, scalar
from ...model.lengths import key_of_groups
from ...model.python import Code, attribute, call, code, lift
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, given, labelled, translates, word
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    bare,
    column_names,
    definitely,
    expected,
    flat,
    listed,
    literal,
    spelled_out,
    stand_in,
)
from ...rewrite.forms import from_base_name
from ..passing import labelled_as_known, with_truth_values
from .cubes import FLAT, as_labelled, as_sides, axes_of, cells_of, class_of, titles_of
from .lists import items_apart
from .masks import among
from .subsets import terms_of

_COUNT = scalar("integer", least=0)


@translates("table", refuses="deparse.level", takes_dates=True)
def _table(
    t: Context,
    *values: Value,
    exclude: Value | None = None,
    useNA: Value | None = None,
    dnn: Value | None = None,
) -> Value:
    if len(values) == 1 and values[0].kind.shape in ("frame", "record", "list"):
        values = tuple(items_apart(t, values[0]) or ())
    if not values or not all(value.kind.is_flat or value.kind.is_grid for value in values):
        raise Untranslatable("a table of other things than vectors")
    names = [value.label or value.source or "" for value in values]
    values = tuple(t.r("factor", v) if v.kind.element in SPECIAL else v for v in values)
    if dnn and dnn.kind.shape == "list":
        dnn = t.r("unlist", dnn)
    node = call(
        "rstats.table",
        *(with_truth_values(t, flat(value)) for value in values),
        exclude=exclude and ([] if exclude.kind.shape == "null" else listed(array(exclude))),
        useNA=spelled_out(useNA, ("no", "ifany", "always")),
        dnn=listed(array(dnn)) if dnn else names if any(names) else None,
    )
    # Which values occur may differ from sample to sample, but a factor's levels do not.
    is_fixed = all(value.kind.element == "factor" for value in values)
    kind = table_kind(_COUNT, names, Trait.COUNTS if is_fixed else Trait.COUNTS | Trait.MAY_LACK)
    key = key_of_groups(values[0]) if len(values) == 1 and not (exclude or useNA) else ""
    return Value(node, kind.but(order=dnn.kind.words or () if dnn else kind.order, length_key=key))


@translates("as.table")
def _as_table(t: Context, x: Value) -> Value:
    """A side that has no names gets letters."""
    if x.kind.has(Trait.COUNTS):
        return x
    x = labelled_as_known(x) if x.kind.is_flat else as_labelled(t, x)
    if x.kind.shape in ("vector", "matrix"):
        x = t.once(x, "cells")
        template = "rstats.array(_0, _0.shape, [list(_1[:size]) for size in _0.shape])"
        x = x.but(code=code(template, x, string.ascii_uppercase))
    kind = table_kind(x.kind, titles_of(x), class_of(x) | Trait.COUNTS)
    return x.but(kind=kind.but(size=x.kind.size, width=x.kind.width))


@translates("is.table")
def _is_table(t: Context, x: Value) -> Value:
    if x.kind.shape == "unknown":
        raise expected("a value of a known kind", x)
    return literal(x.kind.has(Trait.COUNTS))


@translates("margin.table", "marginSums")
def _margin_table(t: Context, x: Value, margin: Value | None = None) -> Value:
    if margin is None or margin.kind.shape == "null":
        return t.r("sum", x)
    axes, titles = axes_of(t, x, margin), titles_of(x)
    if x.kind.is_grid and len(axes) == 1:
        sums = t.r("colSums" if axes[0] else "rowSums", x)
        return sums.but(kind=sums.kind.but(traits=class_of(x), order=(titles[axes[0]],)))
    total = code("lambda part: rstats.sum(part.to_numpy())")
    table = as_labelled(t, x)
    node = (
        call("rstats.apply", table, as_sides(axes), total)
        if len(axes) < len(titles)
        else call("rstats.aperm", table, axes)
    )
    cell = scalar("number", missing=x.kind.missing)
    return Value(node, table_kind(cell, [titles[k] for k in axes], class_of(x)))


@translates("prop.table", "proportions")
def _proportions(t: Context, x: Value, margin: Value | None = None) -> Value:
    if x.kind.maker == FLAT:
        shares = _proportions(t, Value(x.code, x.kind.elements("table", None, 1)), margin)
        return shares.but(kind=x.kind.but(element="real", missing=True))
    is_whole = margin is None or margin.kind.shape == "null"
    x = t.once(as_labelled(t, x) if x.kind.shape == "array" and not is_whole else x, "counts")
    axes = [] if margin is None or is_whole else axes_of(t, x, margin)
    if not axes:
        shares = t.r("/", x, t.r("sum", x))
    elif len(axes) == len(titles_of(x)):
        shares = t.r("/", x, x)
    elif x.kind.shape == "cube":
        template = "_0 / _0.groupby(level=_1, dropna=False).transform(rstats.sum)"
        kind = x.kind.but(element="real", missing=True)
        shares = Value(code(template, x, as_sides(axes)), kind)
    elif x.kind.shape == "table":
        template = (
            "_0 / _0.sum(skipna=False)"
            if axes[0]
            else "_0.div(_0.sum(axis=1, skipna=False), axis=0)"
        )
        shares = Value(code(template, x), x.kind.but(element="real", missing=True))
    else:
        totals = t.r("colSums" if axes[0] else "rowSums", x)
        shares = t.r("sweep", x, literal(axes[0] + 1), totals, literal("/"))
    kind = shares.kind.but(least=0 if x.kind.least >= 0 else -math.inf, most=math.inf)
    return shares.but(kind=kind.but(traits=x.kind.traits, order=x.kind.order))


@translates("stats::addmargins")
def _add_margins(
    t: Context,
    A: Value,
    margin: Value | None = None,
    FUN: Lazy | None = None,
    quiet: Value | None = None,
) -> Value:
    titles = titles_of(A)
    axes = axes_of(t, A, margin) if margin else list(range(len(titles)))
    functions = None if FUN is None else _summaries(t, A, FUN, len(axes))
    if functions and axes[1:] and not constant(t, quiet, False):
        steps = "".join(f"\n{k}: {titles[axis]}" for k, axis in enumerate(axes, 1))
        t.emit(call("print", f"Margins computed over dimensions\nin the following order:{steps}"))
    sides = as_sides(axes) if margin else None
    node = call("rstats.addmargins", as_labelled(t, A), margin=sides, FUN=functions)
    cell = scalar("number", missing=A.kind.missing or bool(functions))
    return Value(node, table_kind(cell, titles, class_of(A)))


def _summaries(t: Context, A: Value, FUN: Lazy, margins: int) -> dict[str, Code]:
    """Read the functions that every margin gets, under their labels."""
    given: list[tuple[str | None, Lazy | None]] = [(None, FUN)]
    if isinstance(FUN, Call) and FUN.name in ("list", "c"):
        given = list(FUN.arguments)
        if len(given) > 1 and margins > 1:
            raise Untranslatable("addmargins() with a function for each margin")
        if len(given) == 1 and isinstance(inner := given[0][1], Call) and inner.name == "list":
            given = list(inner.arguments)
    found = {}
    for label, node in given:
        if node is None or not (label or isinstance(node, Name)):
            raise Untranslatable("addmargins() with a function that has no name")
        line = stand_in(A.kind.elements("vector", None, 1).but(element="real"))
        function, outcome, _ = t.callback(node, [line], hint="each")
        if outcome.result.shape != "scalar" or outcome.draws:
            raise Untranslatable("addmargins() with a function that does not just give one number")
        found[label or getattr(node, "name", "")] = function
    return found


@translates("aperm")
def _permute(t: Context, a: Value, perm: Value | None = None) -> Value:
    titles = titles_of(a)
    axes = axes_of(t, a, perm) if perm else list(reversed(range(len(titles))))
    order = tuple(titles[k] for k in axes)
    if a.kind.is_grid:
        return t.r("t", a) if axes[0] else a
    if a.kind.shape == "array":
        parts = tuple(a.kind.parts[k] for k in axes) if a.kind.parts else ()
        kind = a.kind.but(parts=parts, order=order if a.kind.order else ())
        return Value(code("_0.transpose(_1)", a, axes), kind, shared=True)
    node = call("rstats.aperm", as_labelled(t, a), *[axes] * bool(perm))
    return Value(node, a.kind.but(order=order))


def _terms(side: Node, data: Value | None, formula: Call) -> list[Node]:
    """List the terms on one side of a formula. A dot stands for the columns not mentioned."""
    if not (isinstance(side, Name) and side.name == "."):
        return terms_of(side)
    is_table = data and data.kind.has(Trait.COUNTS)
    names = data and (data.kind.order if is_table else column_names(data.kind))
    if not names:
        raise Untranslatable("a formula has a dot for columns that are not known")
    return [Name(name) for name in names if name not in survey([formula]).mentions]


@translates("stats::xtabs")
def _cross_table(
    t: Context,
    formula: Lazy,
    data: Value | None = None,
    subset: Lazy | None = None,
    *,
    na_action: Lazy | None = None,
    addNA: Value | None = None,
    drop_unused_levels: Value | None = None,
) -> Value:
    if not isinstance(formula, Call) or formula.name != "~":
        raise Untranslatable("xtabs() with a formula that is not written out")
    if na_action is not None and word(na_action) != "na.pass":
        raise Untranslatable("xtabs() with another action for missing values than the usual")
    *weights, right = formula.operands
    terms = _terms(right, data, formula)
    if data and data.kind.has(Trait.COUNTS):
        data = t.r("as.data.frame", data)
    data = data and t.once(data, "frame")
    rows = subset and t.once(among(t, data, subset), "chosen")
    rows = definitely(rows) if rows and rows.kind.element == "logical" else rows

    def column(term: Node) -> Value:
        return t.r("[", among(t, data, term), rows) if rows else among(t, data, term)

    sides = [column(term) for term in terms]
    if constant(t, drop_unused_levels, False):
        sides = [t.r("factor", side) for side in sides]
    elif rows or weights:
        sides = [t.r("as.factor", side) for side in sides]
    sides = [side.but(label=deparse(term)) for side, term in zip(sides, terms, strict=True)]
    keeps_gaps = constant(t, addNA, False)
    if not weights:
        return t.r("table", *labelled(sides), useNA=literal("ifany") if keeps_gaps else None)
    several = weights[0] if isinstance(weights[0], Call) and weights[0].name == "cbind" else None
    if keeps_gaps:
        raise Untranslatable("xtabs() of weights, with addNA")
    if several is None:
        return _weighted(t, column(weights[0]), sides)
    # The columns of weights go end to end, and their names make a last side.
    parts = [(label or deparse(node), node) for label, node in several.arguments if node]
    values = [t.once(array(column(node)), "weights") for _, node in parts]
    names = t.r("c", *(literal(name) for name, _ in parts))
    last = t.r("factor", t.r("rep", names, each=t.r("length", values[0])), names)
    longer = [t.r("rep", side, literal(len(parts))).but(label=side.label) for side in sides]
    return _weighted(t, t.r("c", *values), [*longer, last.but(label=f"Var{len(sides) + 1}")])


def _weighted(t: Context, weights: Value, sides: Sequence[Value]) -> Value:
    groups = t.r("list", *labelled(sides))
    sums = t.r("tapply", weights, groups, from_base_name("sum"), default=literal(0))
    return sums.but(kind=sums.kind.having(Trait.COUNTS))


@translates("stats::ftable", refuses="formula na.action subset x")
def _flat_table(
    t: Context,
    *parts: Unevaluated,
    data: Value | None = None,
    exclude: Value | None = None,
    row_vars: Value | None = None,
    col_vars: Value | None = None,
) -> Value:
    first = parts[0].node if parts else None
    if isinstance(first, Call) and first.name == "~" and len(first.operands) == 2:
        data = data or next((t.value(node) for _, node in parts[1:] if node), None)
        across, down = (_terms(side, data, first) for side in first.operands)
        every = functools.reduce(lambda a, b: r_call("+", a, b), [*down, *across])
        counts = [Name("Freq")] if data and data.kind.has(Trait.COUNTS) else []
        table = t.r("xtabs", r_call("~", *counts, every), data)
        options = {"row_vars": as_sides(range(len(down)))}
    else:
        values = [t.value(node).but(label=label) for label, node in parts if node]
        is_table = len(values) == 1 and values[0].kind.shape in ("table", "array", "cube")
        table = values[0] if is_table else t.r("table", *labelled(values), exclude=exclude)
        chosen = given(row_vars=row_vars, col_vars=col_vars)
        options = {name: as_sides(axes_of(t, table, sides)) for name, sides in chosen.items()}
    if table.kind.maker == FLAT:
        raise expected("a table that is not flat", table)
    kind = table_kind(table.kind, ["", "", ""]).but(maker=FLAT)
    return Value(call("rstats.ftable", as_labelled(t, table), **options), kind)


def summary_of_table(t: Context, table: Value) -> Value:
    """Test whether all the factors are independent."""
    rank = len(titles_of(table))
    cells = t.once(cells_of(t, table) if rank > 2 else bare(table), "cells")
    parts = {"n.cases": code("_0.sum()", cells), "n.vars": lift(rank)}
    if rank > 1:
        node = call("stats.chi2_contingency", cells, correction=False)
        test = t.named(Value(node, Kind("unknown")), "test")
        fields = {"statistic": "statistic", "parameter": "dof", "p.value": "pvalue"}
        parts |= {name: attribute(test, field) for name, field in fields.items()}
    return Value(lift(parts), partial_record(**dict.fromkeys(parts, scalar("number"))))
