"""Data frames."""

import keyword

from ...._rlang.deparser import deparse
from ...._rlang.identifiers import make_names
from ...model.context import Context, constant, undropped
from ...model.kinds import Kind, Trait, Untranslatable
from ...model.python import call, code, lift, method, text
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import (
    Value,
    array,
    bare,
    definitely,
    expected,
    flat,
    frame,
    is_number,
    listed,
    literal,
)
from .masks import among
from .subassignment import as_column


def _label(part: Unevaluated) -> str:
    node = part.node
    if part.label or node is None:
        return part.label or ""
    return node.source or text(node) if isinstance(node, Value) else deparse(node)


@translates("data.frame", takes_dates=True, refuses="check.rows fix.empty.names")
def _data_frame(
    t: Context,
    *parts: Unevaluated,
    stringsAsFactors: Value | None = None,
    check_names: Value | None = None,
    row_names: Value | None = None,
) -> Value:
    values = [
        (_label(part), part.label, undropped(t, t.value(part.node)))
        for part in parts
        if part.node is not None
    ]
    pieces: list[Value] = []
    pending: dict[str, Value] = {}
    for name, label, value in values:
        if value.kind.shape == "null":
            continue
        if value.kind.has(Trait.COUNTS):
            raise Untranslatable("a table of counts is made a data frame")
        if (
            value.kind.is_flat
            or (value.kind.shape == "matrix" and value.kind.width == 1 and not value.kind.names)
            or (value.kind.is_grid and label and value.kind.width is None)
        ):
            column = bare(flat(value))
            is_factor = constant(t, stringsAsFactors, False) and column.kind.element == "text"
            heading = make_names([name])[0] if constant(t, check_names, True) else name
            if heading in pending or any(piece.kind.field(heading) for piece in pieces):
                raise Untranslatable("a data frame would have two columns of one name")
            pending[heading] = t.r("factor", column) if is_factor else column
            continue
        pieces += [
            *([_of_columns(t, pending)] if pending else []),
            _as_data_frame(t, value, prefix="X"),
        ]
        pending = {}
    made = _side_by_side(t, pieces, pending)
    return (
        t.r("rownames<-", made, row_names) if row_names and row_names.kind.shape != "null" else made
    )


def _of_columns(t: Context, columns: dict[str, Value]) -> Value:
    sizes = [column.kind.size for column in columns.values() if column.kind.shape != "scalar"]
    size = (
        1
        if columns and not sizes
        else None
        if None in sizes
        else max((n or 0 for n in sizes), default=0)
    )
    entries = {}
    for name, column in columns.items():
        is_short = column.kind.shape != "scalar" and size is not None and column.kind.size != size
        entries[name] = (
            lift([column])
            if not sizes
            else t.r("rep", column, length_out=literal(size))
            if is_short
            else listed(column)
        )
    fewest = max((column.kind.fewest for column in columns.values()), default=0)
    fields = tuple((name, column.kind.elements("column")) for name, column in columns.items())
    return Value(
        call("pd.DataFrame", entries), Kind("frame", size=size, fewest=fewest, fields=fields)
    )


def _side_by_side(t: Context, pieces: list[Value], columns: dict[str, Value]) -> Value:
    if not pieces:
        return _of_columns(t, columns)
    first = pieces[0]
    if len(pieces) > 1:
        fields = tuple(field for piece in pieces for field in piece.kind.fields)
        if len(dict(fields)) < len(fields):
            raise Untranslatable("a data frame would have two columns of one name")
        item = next((piece.kind.item for piece in pieces if piece.kind.item), None)
        size = next((piece.kind.size for piece in pieces if piece.kind.size != 1), 1)
        if any(piece.kind.size == 1 != size for piece in pieces):
            raise Untranslatable("a data frame of one row is recycled")
        parts = [code("_0.reset_index(drop=True)", piece) for piece in pieces]
        first = Value(
            call("pd.concat", parts, axis=1), first.kind.but(size=size, fields=fields, item=item)
        )
    if first.kind.size == 1 and any(column.kind.size != 1 for column in columns.values()):
        raise Untranslatable("a data frame of one row is recycled")
    return assigned(first, {name: as_column(first, column) for name, column in columns.items()})


def assigned(data: Value, columns: dict[str, Value]) -> Value:
    """Add columns, or replace them."""
    if not columns:
        return data
    kind = data.kind
    for name, column in columns.items():
        kind = kind.with_field(name, column.kind.elements("column"))
    is_plain = all(
        name.isidentifier() and name.isascii() and not keyword.iskeyword(name) and name != "self"
        for name in columns
    )
    node = method(data, "assign", **columns) if is_plain else code("_0.assign(**_1)", data, columns)
    return Value(node, kind, rows=data.rows)


@translates("as.data.frame", minds_shape=True)
def _convert(t: Context, x: Value) -> Value:
    if x.kind.has(Trait.COUNTS):
        raise Untranslatable("a table of counts is made a data frame")
    if x.kind.is_flat:
        return _of_columns(t, {x.source or "x": bare(x)})
    return _as_data_frame(t, x, prefix="V")


def _as_data_frame(t: Context, x: Value, prefix: str) -> Value:
    kind = x.kind
    if kind.shape in ("frame", "unknown"):  # which loses its groups, and is no tibble
        return frame(x).but(kind=frame(x).kind.but(traits=Trait.NONE, groups=()))
    if kind.shape == "record" and not kind.item and all(part.is_flat for _, part in kind.fields):
        x = t.once(x, "parts")
        return _of_columns(t, {name: bare(t.r("[[", x, literal(name))) for name, _ in kind.fields})
    if not kind.is_grid:
        raise expected("a matrix or a data frame", x)
    column = kind.elements("column")
    if kind.shape == "table":
        return Value(
            x.code, Kind("frame", size=kind.size, fewest=kind.fewest, item=column), shared=True
        )
    if kind.width is None:
        node = code("pd.DataFrame(_0).rename(columns=lambda k: _1 + str(k + 1))", x, prefix)
        return Value(node, Kind("frame", size=kind.size, fewest=kind.fewest, item=column))
    names = [
        name or f"{'V' if kind.names else prefix}{k + 1}"
        for k, name in enumerate(kind.names or [""] * kind.width)
    ]
    labels = (
        names
        if kind.width < 9 or kind.names
        else code("[_0 + str(k + 1) for k in range(_1)]", prefix, kind.width)
    )
    return Value(
        call("pd.DataFrame", x, columns=labels),
        Kind(
            "frame",
            size=kind.size,
            fewest=kind.fewest,
            fields=tuple((name, column) for name in names),
        ),
        shared=True,
    )


@translates("subset")
def _subset(t: Context, x: Value, subset: Lazy | None = None, select: Lazy | None = None) -> Value:
    if x.kind.is_flat and subset is not None:
        return t.r("[", x, definitely(t.value(subset)))
    x = t.once(frame(x), "frame")
    x = x.but(rows=x.rows or text(x))
    if subset is not None:
        x = t.r("[", x, definitely(among(t, x, subset)), None, drop=literal(False))
    return x if select is None else t.r("select", x, select)


@translates("transform")
def _transform(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    data = t.once(frame(_data), "frame")
    if any(column.label is None or column.node is None for column in columns):
        raise Untranslatable("transform() with a column that has no name")
    return assigned(
        data,
        {
            str(c.label): as_column(data, among(t, data, c.node))
            for c in columns
            if c.node is not None
        },
    )


@translates("split")
def _split(t: Context, x: Value, f: Value) -> Value:
    x, groups = (
        t.once(x if x.kind.shape == "frame" else array(x)),
        t.once(t.r("as.factor", f), "groups"),
    )
    groups = array(groups)
    part = x.kind.but(size=None, fewest=0, constant=None)
    return Value(
        code("{level: _0[_1 == level] for level in _1.categories}", x, groups),
        Kind("record", item=part),
    )


@translates("expand.grid", ignores="KEEP.OUT.ATTRS stringsAsFactors")
def _expand_grid(t: Context, *values: Value) -> Value:
    """The first column changes fastest, and text becomes factors."""
    if not values or not all(value.kind.is_flat and is_number(value.kind) for value in values):
        raise Untranslatable("expand.grid() of other things than numbers")
    names = [value.label or f"Var{k + 1}" for k, value in enumerate(values)]
    levels = [listed(array(value)) for value in reversed(values)]
    rows = code(
        "pd.MultiIndex.from_product(_0, names=_1).to_frame(index=False)", levels, names[::-1]
    )
    fields = tuple(zip(names, (value.kind.elements("column") for value in values), strict=True))
    fewest = min(value.kind.fewest for value in values)
    return Value(code("_0[_1]", rows, names), Kind("frame", fewest=fewest, fields=fields))
