"""Applying a function to each element, row, column or group."""

import ast
import contextlib
from collections.abc import Sequence

from ...model.context import Context, constant
from ...model.items import items_of
from ...model.kinds import NULL, SHORT, Kind, Untranslatable, tree_of
from ...model.lengths import may_be_single
from ...model.python import Code, call, code, draws_in, is_simple, lift
from ...model.table import Lazy, labelled, translates
from ...model.traits import BARE_SIDES, Trait
from ...model.values import (
    Value,
    bare,
    count,
    expected,
    literal,
    stand_in,
)
from ..passing import labelled_as_known, may_be_reported, with_dimnames
from .choosing import lookup_in
from .cubes import apply_to_table
from .frame_parts import column_of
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
    simplified,
    size_bounds,
    taken_as_distinct,
    with_own_lengths,
)
from .lists import items_apart, sort_of

# Those that NumPy or rstats can apply along an axis.
_BY_AXIS = {
    "mean": "rstats.mean",
    "sd": "rstats.sd",
    "var": "rstats.var",
    "median": "rstats.median",
    "sum": "rstats.sum",
    "max": "np.max",
    "min": "np.min",
}
# The translation knows what these give for each column.
_TYPE_TESTS = ("is.numeric", "is.factor", "is.character", "is.logical")


@translates("replicate")
def _replicate(t: Context, n: Value, expr: Lazy, simplify: Value | None = None) -> Value:
    if isinstance(expr, Value):
        raise Untranslatable("replicate() of a computed value")
    n = count(n)
    results, each = t.repeated(n, expr)
    simplify = None if simplify and simplify.kind.constant == "array" else simplify  # the default
    if not constant(t, simplify, True):
        return results_as_list(results, each, n.kind.whole, n.kind.as_count)
    if each.kind.is_grid and 1 not in (each.kind.size, each.kind.width) and simplify is None:
        stacked_ = call("np.stack", ast.ListComp(bare(each).code, results.generators), axis=-1)
        return Value(stacked_, each.kind.elements("array").but(width=3))
    return simplified(results, each, n.kind.whole, n.kind.as_count, expr)


@translates("apply", refuses="simplify")
def _apply(t: Context, X: Value, MARGIN: Value, FUN: Lazy, *extra: Value) -> Value:
    if X.kind.is_grid and constant(t, MARGIN) not in (1, 2):  # both, or one by its title
        return apply_to_table(t, labelled_as_known(X), MARGIN, FUN, *extra)
    is_labelled = X.kind.shape == "table" or (X.kind.shape == "frame" and t.keeps_names)
    X = t.once(X, "table") if is_labelled and may_be_reported(t) else X
    values, margin, function = (
        bare(X if X.kind.shape not in ("unknown", "frame") else t.r("as.matrix", X)),
        constant(t, MARGIN),
        t.function(FUN),
    )
    if values.kind.shape != "matrix" or margin not in (1, 2):
        raise expected("a matrix, by rows or by columns,", X)
    kind = values.kind
    (size, fewest), length = (
        ((kind.size, kind.fewest), kind.width)
        if margin == 1
        else ((kind.width, kind.width or 1), kind.size)
    )
    item = kind.elements("vector", length, length or (kind.fewest if margin == 2 else 1)).but(
        names=kind.names if margin == 1 else None
    )
    names = kind.names if margin == 2 else None
    if (name := function.kind.builtin) in _BY_AXIS and not extra:
        one = t.r(name, stand_in(item)).kind
        one = one.but(element="real") if name == "sum" else one
        node = call(_BY_AXIS[name], values, axis=2 - margin)
        found = Value(node, one.elements("vector", size, fewest))
        return _under_margin(t, found, one, X, margin, names)
    lines: Code = values.code if margin == 1 else code("_0.T", values)
    if t.keeps_names and (X := labelled_as_known(X)).kind.is_pandas:
        X = t.once(X, "table")  # its labels are needed again
        template = (
            "[row for _, row in _0.iterrows()]" if margin == 1 else "[c for _, c in _0.items()]"
        )
        lines, item = code(template, X), item.but(shape="named", names=None)
    results, each = t.mapped(function, [(lines, item)], extra, "row" if margin == 1 else "column")
    if each.kind.shape in ("frame", "list", "record"):  # unlike sapply(), it leaves those alone
        found = results_as_list(results, each, size, fewest)
    else:
        found = simplified(results, each, size, fewest, definition_of(t, FUN))
    found = _under_margin(t, found, each.kind, X, margin, names)
    had_names = X.kind.shape == "table" and not X.kind.traits & BARE_SIDES
    if had_names and found.kind.has(Trait.BARE_ROWS) and each.kind.size == length:
        return found.but(kind=found.kind.having(Trait.NAMES_DROPPED))
    return found


def _under_margin(
    t: Context, found: Value, each: Kind, X: Value, margin: int, names: tuple[str, ...] | None
) -> Value:
    """Name the results after the rows or the columns that gave them."""
    has_labels = X.kind.shape == "table" or (
        X.kind.shape == "frame"
        and (margin == 2 or (t.keeps_names and not X.kind.has(Trait.TIBBLE)))
    )
    is_ragged = found.kind.shape == "list" or found.kind.has(Trait.MAY_BE_MATRIX)
    if is_ragged and (names or (has_labels and is_simple(X.code))):
        keys = lift(list(names)) if names else code("_0.index" if margin == 1 else "_0.columns", X)
        if X.kind.has(Trait.BARE_ROWS if margin == 1 else Trait.BARE_COLUMNS):
            return found
        if found.kind.is_tree and isinstance(found.code, ast.Call):  # of simplify2array
            results = code("dict(zip(_0, _1, strict=True))", keys, found.code.args[0])
            return found.but(code=call("rstats.simplify2array", results, higher=False))
        return results_by_name(keys, found.code, NULL, stand_in(each))
    if has_labels and not names and is_simple(X.code) and may_be_reported(t):
        labels = code("_0.index" if margin == 1 else "_0.columns", X)
        if found.kind.shape == "vector":
            return Value(call("pd.Series", found, labels), found.kind.but(shape="named"))
        return with_dimnames(t, found, each, labels)
    if found.kind.shape in ("vector", "matrix"):
        found = found.but(kind=found.kind.but(names=names))
    return with_dimnames(t, found, each, lift(list(names)) if names else None)


def _few_constants(X: Value) -> bool:
    return (
        (X.kind.shape == "vector" or (X.kind.shape == "named" and bool(X.kind.keys)))
        and isinstance(X.kind.known, tuple)
        and len(X.kind.known) <= SHORT
    )


def _constants_apart(t: Context, X: Value, from_text: bool) -> list[Value] | None:
    if not _few_constants(X):
        return None
    are_labels = from_text and X.kind.element == "text"
    if X.kind.shape == "named":
        return [literal(item).but(label=label) for label, item in lookup_in(t, X)]
    return [literal(item).but(label=item if are_labels else None) for item in constant(t, X)]


def _one_by_one(
    t: Context, X: Value, FUN: Lazy, extra: Sequence[Value], from_text: bool
) -> list[Value] | None:
    """Call a function on each item apart, if no one translation serves them all."""
    kinds = X.kind.parts or [part for _, part in X.kind.fields]
    is_mixed = len(set(map(sort_of, kinds))) > 1
    if any(any(draws_in(value.code)) for value in extra):
        return None
    if not is_mixed and not (X.kind.fields or _few_constants(X)):
        return None
    with contextlib.suppress(Untranslatable), t.attempt() as trial:
        trial.undo()
        each = t.mapped(FUN, [items_of(X)], extra)[1].kind
        is_vague = each.shape == "unknown" or (each.is_flat and each.element in ("any", "plain"))
        is_disguised = any(k.element == "logical" and k.missing for k in kinds)  # as floats
        is_unproved = each.shape == "frame" and not each.fields and _few_constants(X)  # files
        if not ((is_vague or is_disguised) and is_mixed) and not is_unproved:
            return None
    function, items = t.function(FUN), items_apart(t, X) or _constants_apart(t, X, from_text)
    return items and [
        t.apply(function, labelled([item.but(label=None), *extra]), "each").but(label=item.label)
        for item in items
    ]


@translates("lapply", takes_dates=True)
def _lapply(t: Context, X: Value, FUN: Lazy, *extra: Value) -> Value:
    return _listed(t, X, FUN, extra, from_text=False)


@translates("sapply", takes_dates=True)
def _sapply(
    t: Context,
    X: Value,
    FUN: Lazy,
    *extra: Value,
    simplify: Value | None = None,
    USE_NAMES: Value | None = None,
) -> Value:
    from_text = constant(t, USE_NAMES, True)
    if simplify and simplify.kind.constant == "array":
        return t.r("simplify2array", _listed(t, X, FUN, extra, from_text))
    if not constant(t, simplify, True):
        return _listed(t, X, FUN, extra, from_text)
    if X.kind.shape == "frame" and not X.kind.item and t.function(FUN).kind.builtin in _TYPE_TESTS:
        test = t.function(FUN).kind.builtin
        answers = [t.r(test, column_of(X, k)).but(label=k) for k, _ in X.kind.fields]
        found, known = t.r("c", *labelled(answers)), tuple(a.kind.number for a in answers)
        return (
            found
            if None in known
            else found.but(kind=found.kind.but(constant=tuple(map(bool, known))))
        )
    if apart := _one_by_one(t, X, FUN, extra, from_text):
        are_single = all(value.kind.shape == "scalar" for value in apart)
        sizes, tree = {value.kind.size for value in apart}, tree_of(*(v.kind for v in apart))
        if None in sizes and tree.is_tree and all(v.kind.is_flat or v.kind.is_tree for v in apart):
            gathered = call("rstats.simplify2array", t.r("list", *labelled(apart)), higher=False)
            return Value(gathered, tree)
        if not are_single and len(sizes) == 1:
            return t.r("cbind", *labelled(apart))
        return t.r("c" if are_single else "list", *labelled(apart))
    is_distinct, has_names = are_distinct(X), gives_names(X.kind, from_text)
    X, names = names_of(t, X, from_text)
    results, each = t.mapped(FUN, [items_of(X)], extra)
    each = with_own_lengths(t, each, FUN, [X], extra)
    if may_be_single(each.kind) and each.kind.is_flat and t.keeps_names and t.takes_literally():
        each = each.but(kind=each.kind.having(Trait.RAGGED))  # a vector, and not a matrix
    found = gather_results(t, results, each, X, names, is_distinct, definition_of(t, FUN))
    return found if names or not has_names else noting_lost_names(found)


def _listed(t: Context, X: Value, FUN: Lazy, extra: Sequence[Value], from_text: bool) -> Value:
    if X.kind.is_tree:  # only the running script knows whether it has names
        X = t.once(X, "items")
        results, each = t.mapped(FUN, [items_of(X)], extra)
        if each.kind.shape != "null" and (tree := tree_of(each.kind)).is_tree:
            found = t.named(Value(results, tree), "results")
            template = "dict(zip(_0.keys(), _1, strict=True)) if hasattr(_0, 'keys') else _1"
            return Value(code(template, X, found), tree)
        return results_as_list(results, each, None)
    if apart := _one_by_one(t, X, FUN, extra, from_text):
        return t.r("list", *labelled(apart))
    X, names = names_of(t, X, from_text, for_list=True) if taken_as_distinct(t, X) else (X, None)
    results, each = t.mapped(FUN, [items_of(X)], extra)
    if names is not None and X.kind.is_flat:
        require_distinct(t, names)
    if names:
        return results_by_name(names, results, X.kind, each)
    found = results_as_list(results, each, *size_bounds(X))
    return noting_lost_names(found) if gives_names(X.kind, from_text) else found


@translates("vapply", takes_dates=True)
def _vapply(
    t: Context, X: Value, FUN: Lazy, FUN_VALUE: Lazy, *extra: Value, USE_NAMES: Value | None = None
) -> Value:
    del FUN_VALUE  # R only checks the results against it
    return _sapply(t, X, FUN, *extra, USE_NAMES=USE_NAMES)
