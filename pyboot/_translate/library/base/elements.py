"""Taking elements of a vector or a matrix."""

import ast
import copy
import itertools
import math

from ...model.context import Context, kind_of
from ...model.kinds import NULL, SPECIAL, Kind, NamesNotKept, scalar
from ...model.python import Code, annotated, annotation, call, code, is_simple, lift, text
from ...model.table import Lazy
from ...model.traits import BARE_SIDES, Trait
from ...model.values import (
    Value,
    bare,
    column_names,
    is_number,
    length_of,
    measure,
    single,
    width_of,
)
from ..passing import labelled_as_known, matrix_option
from .indices import Extent, Index, one_place, read_index


def along(value: Value) -> Extent:
    """Return the elements of a vector, or the rows of a matrix or a frame."""
    has_names = value.kind.shape == "vector" or value.kind.has(Trait.SYMMETRIC)
    return Extent(length_of(value), value.kind.names if has_names else None, value.kind.length_key)


def across(value: Value) -> Extent:
    """Return the columns."""
    width = width_of(value.kind)
    found = measure(code("_0.shape[1]", value), width, 1)
    if value.kind.shape == "frame":  # the code is written for its columns
        found = found.but(kind=found.kind.but(constant=width))
    return Extent(found, column_names(value.kind))


def by_one_index(t: Context, x: Value, node: Lazy | None) -> Value | None:
    """Take elements by pairs of positions, or from a single row, such as an interval."""
    index = NULL if node is None else kind_of(t, node)
    if (
        node is not None
        and index.is_grid
        and index.element != "logical"
        and index.width in (2, None)
    ):
        if index.width is None or index.element == "text":
            x, pairs_or_places = labelled_as_known(x), bare(t.value(node))
            if index.element == "text" and x.kind.shape != "table":
                raise NamesNotKept(
                    "a matrix is indexed by names that the translation does not keep"
                )
            found = call("rstats.extract", x, pairs_or_places, **matrix_option(x))
            return Value(found, x.kind.elements("vector", index.size if index.width else None))
        pairs = code("tuple(_0.astype(int).T - 1)", bare(t.value(node)))
        return Value(code("_0[_1]", bare(x), pairs), x.kind.elements("vector", index.size))
    if x.kind.size != 1 or x.kind.shape != "matrix":
        return None
    columns = read_index(t, node, across(x))
    return matrix_part(x, Index("one", lift(0), 1, 1), columns, drop=True)


def elements(x: Value, index: Index) -> Value:
    """Take elements of a vector."""
    kind, is_labelled = x.kind, x.kind.is_pandas
    if index.form == "all":
        return x
    if index.form == "general":
        return _extracted(x, index)
    if index.form in ("label", "labels"):
        return _by_labels(x, index)
    if index.form == "one":
        if kind.element in ("factor", *SPECIAL):
            return elements(x, as_several(index))
        is_plain = not is_labelled or annotation(x.code).plain
        node = code("_0[_1]", bare(x) if is_plain else code("_0.iloc", x), index.code)
        return Value(node, kind.elements("scalar"))
    part = kind.elements(kind.shape, index.size, index.fewest).but(length_key=index.key_in(kind))
    if (
        index.form == "drop"
        and kind.shape != "named"
        and kind.element not in ("factor", "any", *SPECIAL)
    ):
        return Value(call("np.delete", bare(x), index.code), part.but(shape="vector"))
    is_own_mask = (
        index.form == "mask"
        and is_labelled
        and x.rows is not None
        and index.value
        and index.value.rows == x.rows
    )
    if is_own_mask:
        return Value(code("_0[_1]", x, index.code), part, rows=rows_after(x, index))
    chosen = code("_0.iloc[_1]" if is_labelled else "_0[_1]", x, index.picking(along(x)))
    return Value(chosen, part, shared=isinstance(index.code, ast.Slice), rows=rows_after(x, index))


def _by_labels(x: Value, index: Index) -> Value:
    """R takes the first element of a name, or gives NA. A name that is typed in is trusted."""
    kind, is_typed = x.kind, isinstance(index.code, ast.Constant | ast.List)
    is_unsure = bool(kind.traits & (Trait.MAY_REPEAT | Trait.MAY_LACK) or kind.length_key)
    if kind.size == 0 and index.form == "label":  # it is yet to be filled by name
        return Value(lift(math.nan), scalar(missing=True))
    may_be_empty = kind.size == 0 or kind.has(Trait.GROWS)
    if index.form == "labels" and is_unsure and (kind.shape == "named" or may_be_empty):
        return _extracted(x, index)
    if kind.shape != "named":
        raise NamesNotKept("a vector is indexed by names that the translation does not keep")
    if index.form == "label" and is_unsure:
        template, part = "np.ravel(rstats.extract(_0, _1))[0]", with_gaps(kind.elements("scalar"))
    elif index.form == "label" and kind.element in ("factor", *SPECIAL):
        return _by_labels(x, as_several(index))
    elif index.form == "label":
        template, part = "_0[_1]" if is_typed else "_0.get(_1, np.nan)", kind.elements("scalar")
    else:
        template = "_0[_1]" if is_typed else "_0.reindex(_1)"
        part = kind.elements("named", index.size, index.fewest).but(length_key=index.key_in(kind))
    node = code(template, x, index.code)
    return Value(node, part if is_typed else with_gaps(part), rows=rows_after(x, index))


def rows_after(x: Value, index: Index) -> str | None:
    is_repeatable = x.rows is not None and is_simple(index.code)
    return f"{x.rows}[{index.form} {text(index.code)}]" if is_repeatable else None


def matrix_part(x: Value, rows: Index, columns: Index, drop: bool) -> Value:
    kind = x.kind
    rows, columns = one_place(rows, along(x)), one_place(columns, across(x))
    if rows.form == "general" and rows.value and rows.value.kind.missing:
        node = call(
            "rstats.extract",
            x,
            rows.code,
            ...,
            drop=False,
            mask=rows.is_mask_with_na or None,
            **matrix_option(x),
        )
        x = Value(node, with_gaps(kind).but(size=rows.size, fewest=rows.fewest))
        return matrix_part(x, Index("all", ast.Slice(), rows.size, rows.fewest), columns, drop)
    if drop:
        rows, columns = (
            Index("one", lift(0), 1, 1) if i.form == "all" and i.size == 1 else i
            for i in (rows, columns)
        )
    else:
        rows, columns = (as_several(index) for index in (rows, columns))
    row, column = (index.form in ("one", "label") for index in (rows, columns))
    if row and column:
        part = kind.elements("scalar")
    elif row or column:
        other = columns if row else rows
        part = kind.elements(
            "named" if kind.shape == "table" else "vector", other.size, other.fewest
        )
        part = part.but(names=kind.names if row and columns.form == "all" else None)
    else:
        names = kind.names if columns.form == "all" else None
        part = kind.elements(kind.shape, rows.size, rows.fewest).but(
            width=columns.size, names=names
        )
        if drop and rows.size is None and rows.fewest < 2:
            places = rows.value.kind if rows.value else kind
            is_many = is_number(places) and places.element != "logical" and not places.is_short
            is_many &= "flatnonzero" not in text(rows.code)
            part = part.but(traits=Trait.MAY_DROP | (Trait.SELDOM_DROPS if is_many else Trait.NONE))
    found = Value(_two_way(x, rows, columns), part, shared=True)
    if part.shape == "named" and kind.has(Trait.BARE_COLUMNS if row else Trait.BARE_ROWS):
        return bare(found)
    found = (
        found.but(kind=part.but(traits=part.traits | kind.traits & BARE_SIDES))
        if part.is_grid
        else found
    )
    if drop and part.is_grid and 1 in (part.size, part.width):
        whole = [Index("all", ast.Slice(), n, n or 1) for n in (part.size, part.width)]
        return matrix_part(found, whole[0], whole[1], drop)
    return found


def as_several(index: Index) -> Index:
    if index.form not in ("one", "label"):
        return index
    return Index("many" if index.form == "one" else "labels", lift([index.code]), 1, 1)


def _two_way(x: Value, rows: Index, columns: Index) -> Code:
    by_label = [index.form in ("label", "labels") for index in (rows, columns)]
    sides = (Trait.BARE_ROWS, Trait.BARE_COLUMNS)
    if any(
        not x.kind.is_pandas or x.kind.has(side) for side in itertools.compress(sides, by_label)
    ):
        raise NamesNotKept("a matrix is indexed by names that the translation does not keep")
    r, c = (
        i.code if named else i.picking(e)
        for i, e, named in zip((rows, columns), (along(x), across(x)), by_label, strict=True)
    )
    if all(by_label) or (by_label[0] and columns.form == "all"):
        return code("_0.loc[_1]" if columns.form == "all" else "_0.loc[_1, _2]", x, r, c)
    if by_label[1]:
        return code("_0[_2]" if rows.form == "all" else "_0[_2].iloc[_1]", x, r, c)
    if by_label[0]:
        return code("_0.iloc[:, _2].loc[_1]", x, r, c)
    owner = code("_0.iloc", x) if x.kind.is_pandas else x.code
    if rows.form == "drop" and columns.form in ("all", "one") and not x.kind.is_pandas:
        if columns.form == "one":
            return code("np.delete(_0[:, _1], _2)", x, c, rows.code)
        return call("np.delete", x, rows.code, axis=0)
    if columns.form == "all":
        return code("_0[_1]", owner, r)
    pairs_up = all(
        i.form != "one" and not isinstance(p, ast.Slice) for i, p in ((rows, r), (columns, c))
    )
    return code("_0[_1][:, _2]" if pairs_up and not x.kind.is_pandas else "_0[_1, _2]", owner, r, c)


def with_gaps(kind: Kind) -> Kind:
    return kind.but(missing=True, element="number" if kind.element == "integer" else kind.element)


def _extracted(x: Value, index: Index) -> Value:
    """Leave an index that may be negative, NA or too large to the function that knows R's rules."""
    x = x if x.kind.shape == "named" else bare(x)
    kind = x.kind.elements(x.kind.shape, index.size, index.fewest)
    kind = kind.but(length_key=index.key_in(x.kind))
    node = call("rstats.extract", x, index.code, mask=index.is_mask_with_na or None)
    found = Value(node, with_gaps(kind) if index.may_pick_na(x.kind.fewest) else kind)
    if kind.shape == "named" and kind.element != "factor":  # it may prove to have no names
        plain = Value(call("np.asarray", copy.copy(node)), found.kind.but(shape="vector"))
        annotated(node, plain=plain)
    place = index.value.kind.known if index.value else None
    # One element, unless an edit makes the number 0 or negative, when the script stops.
    is_one = isinstance(place, int | float) and not isinstance(place, bool) and place >= 1
    return single(found) if is_one and kind.element not in ("factor", *SPECIAL) else found
