"""Names of elements, rows and columns."""

import itertools
from collections.abc import Sequence

from ...._rlang.syntax import Call, Constant, is_call
from ...model.context import Context, kind_of
from ...model.items import items_of
from ...model.kinds import Kind, NamesNotKept, vector
from ...model.nesting import check_unnested
from ...model.python import Code, call, code, method, text, unwrapped
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import BARE_SIDES, Class, Trait
from ...model.values import (
    NOTHING,
    Value,
    array,
    bare,
    column_names,
    definitely,
    expected,
    frame,
    listed,
)
from ..passing import labelled_as_known, matrix_option, numbered_as_in_r
from .frame_parts import any_column
from .lists import items_apart


def _known(names: tuple[str, ...] | None) -> Value:
    if names is None:
        raise NamesNotKept("it asks for names that the translation does not keep")
    return Value(call("np.array", list(names)), vector("text", len(names), constant=names))


@translates("names")
def _names(t: Context, x: Lazy) -> Value:
    match x:
        case Call(name="which.max" | "which.min" as name, operands=[given]):
            values = t.once(t.value(given))
            return t.r("[", t.r("names", values), t.r(name, values))
        case Call(name="which", operands=[given]):
            chosen = t.once(t.value(given), "chosen")
            return t.r("[", t.r("names", chosen), bare(definitely(chosen)))
    return names_of(t, t.value(x))


def names_of(t: Context, x: Value) -> Value:
    """Return the names of a value's elements, items or columns."""
    check_unnested("names", x)
    if x.kind.cls is Class.ABOUT_R:
        return x
    if x.kind.shape in ("null", "list", "vector") and x.kind.size == 0:
        return NOTHING.but(visible=True)
    if x.kind.is_tree:
        template = "np.array(list(_0.keys()) if isinstance(_0, dict | pd.Series) else [])"
        return Value(code(template, t.once(x)), vector("text"))
    x = frame(x) if x.kind.shape == "unknown" else x
    known = column_names(x.kind)
    kind = vector(
        "text",
        len(known) if known else x.kind.size if x.kind.shape == "named" else None,
        constant=known,
        fewest=len(known) if known else x.kind.fewest * (x.kind.shape == "named"),
        length_key=x.kind.length_key if x.kind.shape == "named" else "",
    )
    templates = {
        "frame": "_0.columns.to_numpy()",
        "named": "_0.index.to_numpy()",
        "record": "np.array(list(_0 or {}))" if x.kind.nullable else "np.array(list(_0))",
    }
    return (
        Value(code(templates[x.kind.shape], x), kind)
        if x.kind.shape in templates
        else _known(known)
    )


@translates("colnames")
def _colnames(t: Context, x: Value) -> Value:
    if x.kind.shape == "table":
        return Value(code("_0.columns.to_numpy()", x), vector("text", x.kind.width))
    return names_of(t, x)


@translates("rownames", "row.names")
def _rownames(t: Context, x: Value) -> Value:
    if x.kind.cls is Class.ABOUT_R:
        return x
    if x.kind.shape not in ("frame", "table"):
        return _known(x.kind.names if x.kind.has(Trait.SYMMETRIC) else None)
    return Value(
        call("rstats.rownames", numbered_as_in_r(x), **matrix_option(x)),
        vector("text", x.kind.size, fewest=x.kind.fewest),
    )


def names_after(t: Context, x: Value, index: Lazy | None, value: Value) -> tuple[str, ...] | None:
    """Work out what ``names(d)[i] <- value`` leaves, so that the frame's columns stay known."""
    old, new = x.kind.words, value.kind.words
    places = (
        _places_among(t, old, index) if old and new and index and x.kind.shape == "vector" else None
    )
    if not (old and new and places is not None) or len(new) not in (1, len(places)):
        return None
    changes = dict(zip(places, itertools.cycle(new)))
    return tuple(changes.get(k, name) for k, name in enumerate(old, 1))


def _places_among(t: Context, names: tuple[str, ...], index: Lazy) -> list[float] | None:
    match index:
        case Call(name="which", operands=[test]):
            return _places_among(t, names, test) if is_call(test, "==", "%in%") else None
        case Call(name="==" | "%in%" as test, operands=[left, right]):
            wanted = kind_of(t, right).words
            if kind_of(t, left).words != names or not wanted or (test == "==" and wanted[1:]):
                return None
            return [k for k, name in enumerate(names, 1) if name in wanted]
        case Call(name=":", operands=[Constant(float(first)), Constant(float(last))]):
            places: Sequence[float] = range(int(first), int(last) + 1)
        case _:
            places = kind_of(t, index).numbers or ()
    are_inside = all(type(k) is int and 1 <= k <= len(names) for k in places)
    return list(places) if places and are_inside else None


def _labels(t: Context, value: Value) -> Value:
    return array(value if value.kind.element == "text" else t.r("as.character", value))


@translates("names<-")
def _set_names(t: Context, x: Value, value: Value) -> Value:
    if x.kind.shape in ("frame", "unknown") and not x.kind.is_tree:
        return _set_colnames(t, frame(x), value)
    if value.kind.shape == "null":
        return bare(x)
    labels = _labels(t, value)
    if x.kind.shape in ("list", "record"):
        items, item = items_of(x)
        known = labels.kind.words
        kinds = x.kind.parts or [part for _, part in x.kind.fields if not x.kind.item]
        if known and len(kinds) == len(known):  # each keeps its own kind
            own = code("_0.values()" if x.kind.shape == "record" else "_0", x)
            node = code("dict(zip(_0, _1, strict=True))", listed(labels), own)
            return Value(node, Kind("record", fields=tuple(zip(known, kinds, strict=True))))
        kind = Kind(
            "record",
            fields=tuple((name, item) for name in known or ()),
            item=None if known else item,
        )
        return Value(code("dict(zip(_0, _1, strict=True))", listed(labels), items), kind)
    x = array(x)
    return Value(
        call("pd.Series", x, listed(labels)),
        x.kind.elements("named", x.kind.size, x.kind.fewest).but(
            setting=x.kind.known if x.kind.element == "text" else None,
            length_key=labels.kind.length_key if x.kind.size is None else "",
        ),
        shared=True,
    )


def _labelled(x: Value) -> Value:
    if x.kind.shape in ("frame", "table"):
        return x
    if x.kind.shape != "matrix":
        raise expected("a matrix or a data frame", x)
    return Value(
        call("pd.DataFrame", x, columns=x.kind.names and list(x.kind.names)),
        x.kind.but(
            shape="table", traits=x.kind.traits | (Trait.BARE_ROWS if x.kind.names else BARE_SIDES)
        ),
    )


@translates("colnames<-")
def _set_colnames(t: Context, x: Value, value: Value) -> Value:
    if value.kind.shape == "null":
        return bare(x).but(kind=bare(x).kind.but(names=None))
    known = value.kind.words
    if x.kind.shape == "matrix" and known and value.kind.element == "text":
        return x.but(kind=x.kind.but(names=known, width=len(known)))
    x, kind = _labelled(frame(x) if x.kind.shape == "unknown" else x), x.kind
    if kind.shape not in ("frame", "unknown"):
        kind = x.kind.but(names=None, traits=x.kind.traits & ~Trait.BARE_COLUMNS)
    elif known and not x.kind.item and len(known) == len(x.kind.fields):
        kind = x.kind.but(
            fields=tuple(zip(known, (column for _, column in x.kind.fields), strict=True))
        )
    else:
        other = any_column(x.kind)
        kind = x.kind.but(
            fields=tuple((name, other) for name in known or ()),
            item=None if known else other,
            traits=x.kind.traits & ~Trait.NAMES_KNOWN,
        )
    return Value(method(x, "set_axis", listed(_labels(t, value)), axis=1), kind)


@translates("rownames<-", "row.names<-")
def _set_rownames(t: Context, x: Value, value: Value) -> Value:
    if value.kind.shape == "null":
        return (
            x if x.kind.shape == "matrix" else Value(code("_0.reset_index(drop=True)", x), x.kind)
        )
    x = _labelled(x)
    return Value(
        method(x, "set_axis", listed(_labels(t, value))),
        x.kind.lacking(Trait.BARE_ROWS),
    )


def _side(t: Context, names: Value) -> Code | None:
    if names.kind.shape == "null" or text(names) == "None":
        return None
    return names.code if names.kind.shape == "unknown" else unwrapped(_labels(t, names))


@translates("dimnames<-")
def _set_dimnames(t: Context, x: Value, value: Value) -> Value:
    if value.kind.shape == "null" and x.kind.is_grid:
        return bare(x).but(kind=bare(x).kind.but(names=None))
    if value.kind.shape == "list" and value.kind.size is None:
        value = value.but(kind=value.kind.but(size=2))
    if len(items := items_apart(t, value) or ()) != 2 or value.kind.shape == "frame":
        raise expected("a list of two", value)
    rows, columns = (_side(t, item) for item in items)
    x, sides, counts = bare(x), value.kind.parts, x.kind.traits & Trait.COUNTS
    if rows is None and sides and (known := sides[1].words):
        return x.but(kind=x.kind.but(names=known, width=len(known)))
    node = call("pd.DataFrame", x, index=rows, columns=columns)
    titles = tuple("" if name.isdigit() else name for name, _ in value.kind.fields)
    if any(titles):
        node = method(node, "rename_axis", index=titles[0] or None, columns=titles[1] or None)
    unnamed = (
        Trait.BARE_ROWS if rows is None else Trait.BARE_COLUMNS if columns is None else Trait.NONE
    )
    kind = x.kind.but(shape="table", names=None, traits=x.kind.traits | counts | unnamed)
    return Value(node, kind.but(order=titles or ("", "")), shared=True)


@translates("dimnames")
def _dimnames(t: Context, x: Value) -> Value:
    x = labelled_as_known(x)
    if x.kind.shape not in ("table", "frame"):
        raise NamesNotKept("it asks for names that the translation does not keep")
    x, titles = t.once(x, "table"), x.kind.order if all(x.kind.order) else ()
    sides = itertools.zip_longest(titles, (_rownames(t, x), _colnames(t, x)))
    return t.r("list", *(Unevaluated(title, side) for title, side in sides))
