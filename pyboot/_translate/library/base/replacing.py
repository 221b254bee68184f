"""Replacing elements of a vector or a matrix."""

import ast
from collections.abc import Sequence

from ...._rlang.syntax import Call
from ...model.context import Context, kind_of
from ...model.kinds import NUMERIC, SHORT, SPECIAL, Kind, NamesNotKept, Untranslatable, vector
from ...model.lengths import may_differ
from ...model.python import Code, call, code, draws_in, text
from ...model.statements import assignment
from ...model.table import Lazy
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    as_counts,
    as_real,
    bare,
    definitely,
    flat,
    listed,
    single,
)
from ..passing import matrix_option
from .elements import across, along
from .indices import Extent, Index, one_place, passes_end, read_index


def with_elements(
    t: Context, x: Value, nodes: Sequence[Lazy | None], value: Value, in_place: bool
) -> Value:
    """Replace elements of a vector or a matrix."""
    if {x.kind.element, value.kind.element} & {*SPECIAL}:
        return _with_dates(t, x, nodes, value)
    if x.kind.element == "text" and flat(value).kind.element not in ("text", "none"):
        value = t.r("as.character", value)
    if x.kind.is_pandas and x.kind.element in ("integer", "real", "number"):
        value = as_counts(value)  # pandas refuses truth values among numbers
    if x.kind.size == 0 and len(nodes) == 1 and nodes[0] and kind_of(t, nodes[0]).element == "text":
        is_text = value.kind.element == "text"  # it is filled by name
        kind = Kind("named", "text" if is_text else "real", traits=Trait.GROWS | Trait.MAY_LACK)
        blank = call("pd.Series", dtype=code("object" if is_text else "float"))
        x, in_place = t.named(Value(blank, kind), "part"), True
    x = _widened(
        t,
        x if x.kind.is_grid or x.kind.shape == "named" else array(x),
        value,
        in_place and x.kind.shape not in ("scalar", "null", "unknown"),
        grows=x.kind.shape in ("scalar", "null"),
    )
    return _with_elements(t, x, nodes, value)


_AMONG_DATES = {
    ("date", "date"),
    ("date", "text"),
    ("date", "none"),
    ("time", "time"),
    ("time", "none"),
}


def _with_dates(t: Context, x: Value, nodes: Sequence[Lazy | None], value: Value) -> Value:
    fits = (x.kind.element, value.kind.element) in _AMONG_DATES
    if not fits or len(nodes) != 1 or nodes[0] is None:
        raise Untranslatable("dates are assigned to elements")
    index = flat(t.value(nodes[0]))
    index = definitely(index) if index.kind.element == "logical" else index
    x = x if x.kind.shape == "named" else array(x)
    node = call("rstats.replace", x, bare(index), bare(flat(value)))
    return Value(node, x.kind.elements(x.kind.shape, None, x.kind.fewest).but(missing=True))


def changeable(t: Context, x: Value, in_place: bool) -> Value:
    # The list that is now given names may have begun as [].
    copied = code("dict(_0)" if x.kind.shape == "record" else "_0.copy()", x)
    return x if in_place else t.named(Value(copied, x.kind), "part")


def _widened(t: Context, x: Value, value: Value, in_place: bool, grows: bool) -> Value:
    """Make an array able to hold a value, and safe to change."""
    kind, element = x.kind, flat(value).kind.element
    if kind.element == "factor" or element == "factor":
        if kind.element != "factor" or element not in ("text", "factor", "none"):
            raise Untranslatable("a factor is assigned to, or into a vector")
        return changeable(t, x, in_place)
    wide = _able_to_hold(t, x, flat(value).kind, in_place)
    wide = wide.but(kind=wide.kind.but(traits=Trait.GROWS)) if grows or kind.size == 0 else wide
    if wide.code is x.code:
        return changeable(t, wide, in_place) if not wide.kind.has(Trait.GROWS) else wide
    if in_place:
        t.emit(assignment(x.code, wide.code))
        return x.but(kind=wide.kind)
    return t.named(wide, "part") if not wide.kind.has(Trait.GROWS) else wide


def _able_to_hold(t: Context, x: Value, new: Kind, in_place: bool) -> Value:
    kind, elements = x.kind, {x.kind.element, new.element} - {"none"}
    if (
        new.element == "text"
        and kind.element in NUMERIC
        and kind.element != "none"
        and kind.size != 0
    ):
        if kind.shape not in ("matrix", "table"):
            raise Untranslatable("text is put among numbers")
        words = code("rstats.matrix(rstats.as_character(_0), *_1.shape)", bare(x), x)
        node = (
            code("pd.DataFrame(_0, *_1.axes, dtype=object)", words, x) if kind.is_pandas else words
        )
        return Value(node, kind.but(element="text"))
    if "text" in elements:
        is_ready = in_place and kind.element == "text"
        return x if is_ready else Value(code("_0.astype(object)", x), kind.but(element="text"))
    if kind.element == new.element == "logical" and not new.missing:
        return x
    if kind.element in ("plain", "any"):
        template = "_0.astype(float) if pd.api.types.is_numeric_dtype(_0) else _0.copy()"
        widest = code(template, t.once(x))
        return Value(widest, kind.but(element="plain"))
    floats = x if kind.element == "none" else as_real(x)
    if elements <= {"logical"}:
        return floats.but(kind=kind.but(element="logical" if elements else "none", missing=True))
    return floats.but(kind=kind.but(element="real"))


def _lists_cells(index: Kind) -> bool:
    return index.is_grid and index.element != "logical"


def _with_elements(t: Context, x: Value, nodes: Sequence[Lazy | None], value: Value) -> Value:
    kind = x.kind.but(
        missing=x.kind.missing or value.kind.missing,
        constant=None,
        least=min(x.kind.least, value.kind.least),
        most=max(x.kind.most, value.kind.most),
    )
    if len(nodes) == 1 and nodes[0] and x.kind.is_grid and _lists_cells(kind_of(t, nodes[0])):
        pairs = bare(t.value(nodes[0]))
        return Value(call("rstats.replace", x, pairs, bare(value), **matrix_option(x)), kind)
    if len(nodes) == 1 and x.kind.shape == "table":
        cells = t.named(
            Value(code("_0.to_numpy(copy=True)", x), x.kind.but(shape="matrix")), "cells"
        )
        changed = _with_elements(t, cells, nodes, value)
        return Value(
            code("pd.DataFrame(_0, *_1.axes)", changed, x), changed.kind.but(shape="table")
        )
    if len(nodes) == 2 and x.kind.is_grid:
        target, value = _cells(t, x, nodes, value)
    elif len(nodes) != 1:
        raise Untranslatable("arrays of more than two dimensions")
    elif x.kind.is_grid:
        target, value = _flat_cells(t, x, nodes[0], value)
    else:
        index, is_factor = index_to_assign(t, nodes[0], x), kind.element == "factor"
        if index.form == "labels" and kind.shape == "named":  # some of which may be new
            node = call("rstats.replace", x, index.code, bare(flat(value)))
            return Value(node, kind.but(size=None))
        if index.value and (index.form == "general" or is_factor or _may_grow(x, index)):
            return _replaced(x.but(kind=kind), index, index.value, value)
        is_label = kind.shape == "named" and index.form == "label"
        owner = code("_0.iloc", x) if kind.shape == "named" and not is_label else x.code
        chosen = index.code if is_label else index.picking(along(x))
        target, value = code("_0[_1]", owner, chosen), _filling(value, index, along(x))
        kind = kind.but(size=None) if index.form == "label" else kind
    if not isinstance(x.code, ast.Name):
        raise Untranslatable("an empty vector is assigned to by names or by a mask")
    t.emit(assignment(target, value.code))
    return x.but(kind=kind)


def _replaced(x: Value, index: Index, places: Value, value: Value) -> Value:
    """Leave the work to the function that knows R's rules. A label that is no level becomes NA."""
    node = call("rstats.replace", x, listed(bare(places)), bare(flat(value)))
    kind = x.kind.but(missing=x.kind.missing or x.kind.element == "factor")
    is_inside = places.kind.most <= kind.fewest and places.kind.element != "logical"
    if is_inside or index.form == "mask":
        return Value(node, kind)
    reach = max(places.kind.known_numbers, default=places.kind.most)
    key = f"up to {reach}" if kind.is_short and reach <= SHORT else ""
    fewest, traits = max(kind.fewest, int(index.form == "one")), kind.traits | Trait.GROWS
    kind = kind.but(size=None, traits=traits, fewest=fewest, missing=True, length_key=key)
    return Value(node, kind)


def index_to_assign(t: Context, node: Lazy | None, x: Value) -> Index:
    """Read an index for assigning, where NA in a mask assigns nothing."""
    if node is None or (isinstance(node, Call) and node.name == "-"):
        return read_index(t, node, along(x))
    value = t.value(node)
    if value.kind.element == "logical":
        return read_index(t, definitely(flat(value)), along(x))
    return read_index(t, value, along(x.but(kind=x.kind.but(size=None)) if x.kind.is_flat else x))


def _filling(value: Value, index: Index, extent: Extent) -> Value:
    """Repeat or cut values to the number of places that they are put in."""
    value = bare(flat(value))
    if index.form in ("one", "label") and value.kind.length_key:  # R takes the first
        return Value(code("_0[0]", value), value.kind.elements("scalar"))
    if index.form in ("one", "label"):
        return single(value)
    places = vector(size=index.size, length_key=index.key_in(extent.kind))
    is_trusted = index.form == "all" and None in (value.kind.size, index.size)
    if value.kind.shape == "scalar" or not may_differ(value.kind, places):
        return value
    if is_trusted and not value.kind.length_key:  # a row of results has the width made for it
        return value
    if index.form == "all":
        total = extent.length.code
    elif index.form == "mask":
        total = call("np.count_nonzero", index.code)
    elif isinstance(index.code, ast.Slice):
        total = code("len(range(_0)[_1])", extent.length, index.code)
    else:
        total = call("len", index.picking(extent) if index.form != "labels" else index.code)
    if any(draws_in(total)):
        raise Untranslatable("values may have to be recycled into places that are drawn")
    return Value(call("np.resize", value, total), value.kind)


def _placed(index: Index, labels: Code) -> Index:
    if index.form == "label":
        return Index("one", code("_0.get_loc(_1)", labels, index.code), 1, 1)
    if index.form != "labels":
        return index
    places = code("[_0.get_loc(name) for name in _1]", labels, index.code)
    return Index("many", places, index.size, index.fewest)


def _cells(t: Context, x: Value, nodes: Sequence[Lazy | None], value: Value) -> tuple[Code, Value]:
    rows = one_place(index_to_assign(t, nodes[0], x), along(x))
    is_mask = nodes[1] is not None and kind_of(t, nodes[1]).element == "logical"
    chosen = definitely(flat(t.value(nodes[1]))) if nodes[1] and is_mask else nodes[1]
    columns = one_place(read_index(t, chosen, across(x)), across(x))
    if x.kind.shape == "table":
        rows, columns = _placed(rows, code("_0.index", x)), _placed(columns, code("_0.columns", x))
    elif any(index.form in ("label", "labels") for index in (rows, columns)):
        raise NamesNotKept("a matrix is indexed by names that the translation does not keep")
    r, c = rows.picking(along(x)), columns.picking(across(x))
    owner = code("_0.iloc", x) if x.kind.is_pandas else x.code
    ones = [index.form == "one" for index in (rows, columns)]
    if any(ones):
        target = (
            code("_0[_1]", owner, r) if columns.form == "all" else code("_0[_1, _2]", owner, r, c)
        )
        return target, _filling(value, *((columns, across(x)) if ones[0] else (rows, along(x))))
    pairs_up = not x.kind.is_pandas and not any(isinstance(part, ast.Slice) for part in (r, c))
    target = code("_0[np.ix_(_1, _2)]" if pairs_up else "_0[_1, _2]", owner, r, c)
    if value.kind.shape == "scalar" or not value.kind.is_flat:
        return target, bare(value)
    return target, Value(code("rstats.matrix(_0, *_1.shape)", bare(value), target), value.kind)


def _flat_cells(t: Context, x: Value, node: Lazy | None, value: Value) -> tuple[Code, Value]:
    """Elements of a matrix are counted down its columns, which are the rows of its transpose."""
    chosen = None if node is None else t.value(node)
    if chosen is not None and chosen.kind.is_grid and value.kind.shape == "scalar":
        return code("_0[_1]", x, bare(definitely(chosen))), value
    index = index_to_assign(t, chosen, flat(x))
    return code("_0.T.flat[_1]", x, index.picking(along(flat(x)))), _filling(
        value, index, along(flat(x))
    )


def _may_grow(x: Value, index: Index) -> bool:
    if index.value is None or index.form not in ("one", "many") or not x.kind.is_flat:
        return False
    return x.kind.has(Trait.GROWS) or is_beyond(index, x)


def appends(index: Index, x: Value) -> bool:
    """Tell whether an index is the place just after the last."""
    return text(index.code) == f"len({text(x)})"


def is_beyond(index: Index, x: Value) -> bool:
    """Tell whether there is reason to think that an index adds elements, or rows."""
    is_number_ = index.value is not None and index.value.kind.element not in ("logical", "text")
    return appends(index, x) or bool(
        index.value and is_number_ and passes_end(index.value.kind, along(x))
    )
