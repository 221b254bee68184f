"""Arrays of three or more dimensions. A function that is not named here refuses them."""

import ast
import contextlib
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...model.context import Context, constant
from ...model.counts import table_kind
from ...model.items import items_of
from ...model.kinds import Kind, Shape, Untranslatable, matrix, vector
from ...model.python import Code, call, code, method, unwrapped
from ...model.statements import assignment
from ...model.table import FOR_ARRAYS, Builder, Lazy, Unevaluated, enter, translates
from ...model.values import NOTHING, Value, bare, flat, is_number, listed, literal, measure, numeric
from ...rewrite.forms import from_base_name
from ..passing import may_be_reported
from .cubes import (
    FLAT,
    apply_to_table,
    axes_of,
    cells_of,
    class_of,
    in_slices,
    like,
    names_of_sides,
    part_of_table,
    titles_of,
    with_part_of_table,
)
from .indices import Extent, Index, one_place, read_index
from .lists import items_apart

# These keep or pass on an array as it is.
_KEEPING = {"list", "is.null"}
_BY_ELEMENT = {"+", "-", "*", "/", "^", "<", ">", "<=", ">=", "==", "!", "&", "|", "is.na"}
_BY_ELEMENT |= {"round", "signif", "sqrt", "log", "exp", "abs"}
_BY_ELEMENT |= {"!=", "floor", "ceiling", "log10", "log2", "%%", "%/%", "log1p", "is.finite"}
_BY_ELEMENT |= {"sign", "pmin", "pmax", "sin", "cos", "plogis", "qlogis", "pnorm"}
# Of those, these give a Series for a Series.
_KEEP_LABELS = {"+", "-", "*", "/", "^", "round", "sqrt", "log", "exp", "abs"}
# The builders of these take a table with any number of sides.
_OF_TABLES = {"margin.table", "marginSums", "prop.table", "proportions", "addmargins", "ftable"}
_OF_TABLES |= {"aperm", "as.table", "as.data.frame.table", "is.table", "xtabs", "summary"}
_OF_TABLES |= {"as.data.frame", "data.frame", "as_tibble", "class"}
_OF_FLAT_TABLES = {"print", "prop.table", "proportions"}
# The builders of these are given the array of the cells.
_TAKE_CELLS = {"mantelhaen.test"}
_IN_ANY_ORDER = {
    "mean",
    "sum",
    "sd",
    "median",
    "quantile",
    "min",
    "max",
    "range",
    "prod",
    "anyNA",
    "any",
    "all",
    "length",
}
_OF_ALL = _IN_ANY_ORDER | {"c", "as.vector", "as.numeric", "as.integer", "hist", "str"}
_OF_ALL |= {"which.max", "which.min", "var", "sort", "cumsum", "table", "rev", "order"}
_OF_ALL |= {"as.character", "is.numeric", "weighted.mean"}


def new_array(t: Context, data: Value, dim: Value, dimnames: Value | None) -> Value:
    """Translate ``array`` of three or more dimensions."""
    values, shape = bare(flat(data)), unwrapped(dim)
    if dim.kind.element != "integer":
        shape = code("_0.astype(int)", dim)
    kind = values.kind.elements("array").but(width=dim.kind.size)
    if dimnames is not None and dimnames.kind.shape != "null":
        sides = _sides_in(t, dimnames, kind.width)
        are_known = all(side.kind.shape == "null" or side.kind.words for side in sides)
        # One that is to be filled in stays NumPy's, which is much faster at that.
        if values.kind.shape != "scalar" or not are_known:
            return labelled_array(values, shape, sides)
        parts = tuple(vector("text", constant=side.kind.words) for side in sides)
        kind = kind.but(parts=parts, order=tuple(side.label or "" for side in sides))
    if values.kind.shape == "scalar":
        return Value(call("np.full", shape, values), kind)
    return Value(code("np.resize(_0, _1[::-1]).T", values, shape), kind)


def _sides_in(t: Context, dimnames: Value, rank: int | None) -> list[Value]:
    sides = items_apart(t, dimnames)
    if sides is None or len(sides) != rank:
        raise Untranslatable("dimnames that are not a list with an item for each dimension")
    return sides


def labelled_array(values: Value, shape: Code, sides: Sequence[Value]) -> Value:
    """Make a table of some values."""
    titles, labels = [side.label or "" for side in sides], [listed(side) for side in sides]
    names = dict(zip(titles, labels, strict=True)) if all(titles) else labels
    node: Code = call("rstats.array", listed(values), shape, names)
    if any(titles) and not all(titles):
        node = method(node, "rename_axis", [title or None for title in titles])
    return Value(node, table_kind(values.kind, titles))


def _of_arrays(t: Context, /, *given: Any, **named: Any) -> Value:
    entry = t.invocation.entry
    name, values = entry.name, [v for v in (*given, *named.values()) if isinstance(v, Value)]
    whole = next(value for value in values if value.kind.shape in ("array", "cube"))
    if whole.kind.maker == FLAT and name not in _OF_FLAT_TABLES | _BY_ELEMENT | _KEEPING:
        raise Untranslatable(f"{name}() of a flat table")
    own = {"cube": _OF_CUBES, "array": _OWN}.get(values[0].kind.shape, {})
    if name == "[<-" and len(given) == 2 and given[1].node and values[0] is whole:
        return _with_cells(t, whole, given[1].node, named["value"])
    if name == "[" and len(given) == 2 and given[1].node and not named:
        x = t.once(given[0], "cells")
        return t.r("[", t.r("as.vector", x), _places_in(t, x, given[1].node))
    if name in own:
        return own[name](t, *given, **named)
    if name in _KEEPING | _OF_TABLES or (name in ("[[<-", "$<-") and values[0] is not whole):
        return entry.build(t, *given, **named)
    if name in _BY_ELEMENT:
        return _by_element(t, whole, values, given, named)
    if name not in _OF_ALL | _TAKE_CELLS:
        raise Untranslatable(f"{name}() of an array of more than two dimensions")

    def plain(x: Value) -> Value:
        if x.kind.shape == "cube" and name in _IN_ANY_ORDER:
            return Value(code("_0.to_numpy()", x), x.kind.elements("vector", None, 1))
        cells = cells_of(t, x)
        in_line = Value(code("_0.ravel(order='F')", cells), x.kind.elements("vector", None, 1))
        return (cells if name in _TAKE_CELLS else in_line).but(label=x.label)

    return _built(t, plain, given, named)


def _built(
    t: Context, convert: Callable[[Value], Value], given: Sequence[Any], named: Mapping[str, Any]
) -> Value:
    """Call the usual builder, with each array converted."""

    def passed(part: Any) -> Any:
        is_array = isinstance(part, Value) and part.kind.shape in ("array", "cube")
        return convert(part) if is_array else part

    return t.invocation.entry.build(
        t, *map(passed, given), **{k: passed(v) for k, v in named.items()}
    )


def _by_element(
    t: Context,
    whole: Value,
    values: Sequence[Value],
    given: Sequence[Any],
    named: Mapping[str, Any],
) -> Value:
    arrays = [value for value in values if value.kind.shape != "scalar"]
    if any(value.kind.is_grid or value.kind.shape == "frame" for value in arrays):
        raise Untranslatable("an array is combined with a matrix")
    if short := next((value for value in arrays if value.kind.is_flat), None):
        return _with_vector(t, whole, short, values)
    cubes = [value for value in arrays if value.kind.shape == "cube"]
    is_alone = len(arrays) == 1 and t.invocation.entry.name in _KEEP_LABELS
    if cubes and (is_alone or whole.kind.maker == FLAT):
        if not is_alone:
            raise Untranslatable("a flat table is compared, or combined with another")
        shape: Shape = "table" if whole.kind.maker == FLAT else "column"
        found = _built(t, lambda x: Value(x.code, x.kind.elements(shape, None, 2)), given, named)
        kind = table_kind(found.kind, titles_of(whole), class_of(whole))
        return Value(found.code, kind.but(maker=whole.kind.maker))
    model = t.once(cubes[0], "table") if cubes else whole

    def plain(x: Value) -> Value:
        cells = cells_of(t, model if cubes and x is cubes[0] else x)
        return Value(cells.code, x.kind.elements("matrix", None, 2))

    found = _built(t, plain, given, named)
    kind = found.kind.elements("array").but(width=whole.kind.width, parts=whole.kind.parts)
    cells = Value(found.code, kind.but(order=whole.kind.order))
    return like(model, cells) if cubes else cells


def _places_in(t: Context, x: Value, index: Lazy) -> Value:
    """Read a lone subscript as one of the vector of cells. A matrix has a row for each cell."""
    index = t.value(index)
    if not index.kind.is_grid or index.kind.element == "logical":
        return t.r("as.vector", index)
    template = "np.ravel_multi_index(_0.astype(int).T - 1, _1, order='F') + 1"
    node = code(template, bare(numeric(index)), _dim(t, x))
    return Value(node, vector("integer", index.kind.size, fewest=index.kind.fewest, least=1))


def _with_cells(t: Context, x: Value, index: Lazy, value: Value) -> Value:
    """Assign to an array as to the vector of its cells."""
    x = t.once(x.but(is_target=False), "cells")
    line = t.r("[<-", t.r("as.vector", x), _places_in(t, x, index), value=t.r("as.vector", value))
    kind = line.kind.elements("array").but(width=x.kind.width, parts=x.kind.parts)
    cells = Value(call("rstats.array", line, _dim(t, x)), kind.but(order=x.kind.order))
    return like(x, cells) if x.kind.shape == "cube" else cells


def _with_vector(t: Context, whole: Value, short: Value, values: Sequence[Value]) -> Value:
    """Recycle a vector over all the cells."""
    kept = t.once(whole, "cells")
    node = call("rstats.array", bare(short), _dim(t, kept))
    filled = Value(node, short.kind.elements("array").but(width=whole.kind.width))
    return t.r(t.invocation.entry.name, *(kept if x is whole else filled for x in values))


def _sweep(t: Context, x: Value, MARGIN: Value, STATS: Value, FUN: Lazy | None = None) -> Value:
    function = t.function(FUN).kind.builtin if FUN else "-"
    if function not in _BY_ELEMENT:
        raise Untranslatable("sweep() with a function that is not an operator")
    x, axes, rank = t.once(x, "cells"), axes_of(t, x, MARGIN), x.kind.width or 0
    order = [*axes, *(k for k in range(rank) if k not in axes)]
    cells = cells_of(t, STATS) if STATS.kind.shape in ("array", "cube") else bare(STATS)
    template = "rstats.array(_0, _1[_2]).transpose(_3)"
    node = code(template, cells, _dim(t, x), order, [*map(order.index, range(rank))])
    return t.r(function, x, Value(node, STATS.kind.elements("array").but(width=rank)))


def _set_dimnames(t: Context, x: Value, value: Value) -> Value:
    cells = t.once(cells_of(t, x), "cells")
    if value.kind.shape == "null":
        return cells.but(kind=cells.kind.but(parts=(), order=()))
    table = labelled_array(cells, code("_0.shape", cells), _sides_in(t, value, x.kind.width))
    return table.but(kind=table.kind.but(traits=class_of(x)))


def _over_sides(
    t: Context, x: Value, na_rm: Value | None = None, dims: Value | None = None
) -> Value:
    """Translate rowSums() and its like, for which the first ``dims`` sides are the rows."""
    name, first = t.invocation.entry.name, constant(t, dims, 1)
    kept = range(first) if name.startswith("row") else range(first, x.kind.width or 0)
    margin = t.r("c", *(literal(axis + 1) for axis in kept))
    summary = from_base_name("sum" if name.endswith("Sums") else "mean")
    return t.r("apply", x, margin, summary, *([Unevaluated("na.rm", na_rm)] if na_rm else []))


def _names(x: Value, axis: int) -> tuple[str, ...] | None:
    return x.kind.parts[axis].words if axis < len(x.kind.parts) else None


def _subscript(t: Context, x: Value, indices: Sequence[Unevaluated]) -> tuple[Code, list[int]]:
    """Return Python's subscript, and the axes that it leaves."""
    if len(indices) != x.kind.width:
        raise Untranslatable("an array is indexed by fewer subscripts than it has dimensions")
    parts, left = [], []
    for axis, (_, node) in enumerate(indices):
        extent = Extent(measure(code("_0.shape[_1]", x, axis), None, 1), _names(x, axis))
        index = one_place(read_index(t, node, extent), extent)
        if index.form == "label" and extent.names:
            index = Index("one", code("_0.index(_1)", list(extent.names), index.code))
        match index.form, index.code:
            case "many", ast.Call(ast.Name("range"), [stop]):
                index = Index("many", ast.Slice(None, stop))
            case "many", ast.Call(ast.Name("range"), [start, stop]):
                index = Index("many", ast.Slice(start, stop))
        if index.form != "one" and not isinstance(index.code, ast.Slice):
            raise Untranslatable("an array is indexed by several positions that are no plain range")
        parts.append(index.code)
        left += [axis] * (index.form != "one")
    return code("_0[_1]", x, tuple(parts)), left


def _are_plain(t: Context, x: Value, indices: Sequence[Unevaluated]) -> bool:
    """Tell whether NumPy takes some subscripts as R does."""
    with contextlib.suppress(Untranslatable), t.attempt() as trial:
        trial.undo()
        _subscript(t, x, indices)
        return True
    return False


def _along(t: Context, node: Code, each: Kind, names: Sequence[tuple[str, ...] | None]) -> Value:
    """Make the value of an array that has an axis for each of some names."""
    if len(names) > 2:
        parts = tuple(vector("text", constant=side) for side in names)
        return Value(node, each.elements("array").but(width=len(names), parts=parts), shared=True)
    shapes: list[Shape] = ["scalar", "vector", "matrix"]
    kind = each.elements(shapes[len(names)], None, 1).but(names=names[-1] if names else None)
    if len(names) == 2 and names[0] and may_be_reported(t):
        table = call("pd.DataFrame", node, list(names[0]), names[1] and list(names[1]))
        return Value(table, kind.but(shape="table", names=None))
    return Value(node, kind, shared=True)


def _part(t: Context, x: Value, *indices: Unevaluated, drop: Value | None = None) -> Value:
    if not constant(t, drop, True):
        return part_of_table(t, x, *indices, drop=drop)
    x = t.once(x)
    if not _are_plain(t, x, indices):
        return part_of_table(t, x, *indices)
    node, left = _subscript(t, x, indices)
    is_whole = [index.node is None for index in indices]
    return _along(t, node, x.kind, [_names(x, k) if is_whole[k] else None for k in left])


def _with_part(t: Context, x: Value, *indices: Unevaluated, value: Value) -> Value:
    if not (is_number(x.kind) and is_number(value.kind) and _are_plain(t, x, indices)):
        return with_part_of_table(t, x, *indices, value=value)
    if not x.is_target or x.kind.element not in ("real", "none"):
        x = t.named(Value(code("_0.astype(float)", x), x.kind), "part")
    node, left = _subscript(t, x, indices)
    new = value if value.kind.shape == "array" else bare(value)
    if new.kind.shape == "vector" and len(left) > 1:
        new = new.but(code=code("rstats.array(_0, _1.shape)", new, node))
    t.emit(assignment(node, new.code))
    kind = x.kind.but(element="real", missing=x.kind.missing or new.kind.missing)
    return x.but(kind=kind.but(least=-math.inf, most=math.inf))


def _apply(t: Context, X: Value, MARGIN: Value, FUN: Lazy, *extra: Value) -> Value:
    axes, rank = axes_of(t, X, MARGIN), X.kind.width or 0
    rest = [axis for axis in range(rank) if axis not in axes]
    X, order = t.once(X), [*axes, *rest]
    moved = (
        X if order == sorted(order) else t.named(X.but(code=method(X, "transpose", order)), "by")
    )
    cells = code("_0.reshape(-1, *_0.shape[_1:])", moved, len(axes)) if axes[1:] else moved.code
    item = _along(t, cells, X.kind, [None] * len(rest)).kind
    results, each = t.mapped(FUN, [(cells, item)], extra, "part")
    sides = [_names(X, axis) for axis in axes]
    if each.kind.shape == "scalar":
        node: Code = call("np.array", results)
        node = code("_0.reshape(_1.shape[:_2])", node, moved, len(axes)) if axes[1:] else node
        return _along(t, node, each.kind, sides)
    if each.kind.size is None or not each.kind.is_flat:
        raise Untranslatable("apply() over an array gives values of unknown length")
    node = code("np.transpose(_0).reshape(-1, *_1.shape[:_2])", results, moved, len(axes))
    return _along(t, node, each.kind, [each.kind.names, *sides])


def _which(t: Context, x: Value, arr_ind: Value | None = None) -> Value:
    if not constant(t, arr_ind, False):
        return t.r("which", t.r("as.vector", x))
    node = code("np.argwhere(_0.T == 1)[:, ::-1] + 1", cells_of(t, x))
    names = tuple(f"dim{k + 1}" for k in range(x.kind.width or 0))
    names = titles if all(titles := titles_of(x)) else names
    return Value(node, matrix(None, x.kind.width, "integer", least=1, fewest=0, names=names))


def _dim(t: Context, x: Value) -> Value:
    template = "np.array(_0.index.levshape)" if x.kind.shape == "cube" else "np.array(_0.shape)"
    return Value(code(template, x), vector("integer", x.kind.width, least=1))


def _dimnames(t: Context, x: Value) -> Value:
    if not x.kind.order:
        raise Untranslatable("it asks for names that the translation does not keep")
    titles = [title or None for title in x.kind.order]
    sides = (t.r("c", *map(literal, side.words or ())) for side in x.kind.parts)
    return t.r("list", *map(Unevaluated, titles, sides))


def _print(t: Context, x: Value, digits: Value | None = None) -> Value:
    """R prints a matrix for each value of the later subscripts."""
    if x.kind.shape == "cube":
        return t.r("print", in_slices(x), digits=digits)
    slices = code("np.swapaxes(_0.T, -1, -2)", x)
    return t.r("print", Value(slices, x.kind.elements("matrix")), digits=digits)


_OWN: dict[str, Builder] = {
    "[": _part,
    "[<-": _with_part,
    "apply": _apply,
    "dim": _dim,
    "which": _which,
    "nrow": lambda t, x: t.r("[", _dim(t, x), literal(1)),
    "ncol": lambda t, x: t.r("[", _dim(t, x), literal(2)),
    "unname": lambda t, obj: _set_dimnames(t, obj, NOTHING),
    "dimnames<-": _set_dimnames,
    **dict.fromkeys(("rowSums", "colSums", "rowMeans", "colMeans"), _over_sides),
    "sweep": _sweep,
    "dimnames": _dimnames,
    "print": _print,
}
_OF_CUBES: dict[str, Builder] = _OWN | {
    "[": part_of_table,
    "[<-": with_part_of_table,
    "apply": apply_to_table,
    "dimnames": names_of_sides,
}
enter(f"base::{FOR_ARRAYS}", _of_arrays, ())


@translates("simplify2array")
def _stacked(t: Context, x: Value) -> Value:
    """Matrices of one shape become the layers of an array."""
    items, item = items_of(x)
    if not item.is_grid:
        return t.r("sapply", x, from_base_name("identity"))
    layers = items if x.kind.shape == "list" else call("list", items)
    return Value(call("np.stack", layers, axis=-1), item.elements("array").but(width=3))
