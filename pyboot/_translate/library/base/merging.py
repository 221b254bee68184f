"""Joining, stacking and putting together data frames, in base R."""

from ...._rlang.syntax import Call
from ....rstats._values.merging import merged_names
from ...model.context import Context, constant
from ...model.items import items_of
from ...model.kinds import SPECIAL, Kind, Untranslatable, common_element, vector
from ...model.python import call, code
from ...model.table import Lazy, given, translates
from ...model.traits import Trait
from ...model.values import ANY_COLUMN, Value, column_names, expected, frame, is_number, literal
from ..passing import with_truth_values
from .choosing import chosen, with_columns
from .frame_parts import any_column, column_of
from .frames import assigned, with_gaps
from .masks import among
from .subsets import as_groups


@translates("merge")
def _merge(
    t: Context,
    x: Value,
    y: Value,
    by: Value | None = None,
    by_x: Value | None = None,
    by_y: Value | None = None,
    all: Value | None = None,
    all_x: Value | None = None,
    all_y: Value | None = None,
    sort: Value | None = None,
    suffixes: Value | None = None,
) -> Value:
    x, y = (
        t.r("as.data.frame", v) if v.kind.is_grid or v.kind.has(Trait.COUNTS) else v for v in (x, y)
    )
    x, y, ends = frame(x), frame(y), tuple(map(str, constant(t, suffixes, (".x", ".y"))))
    if by_x or by_y or by:
        (x, by_x), (y, by_y) = _by_row_names(t, x, by_x or by), _by_row_names(t, y, by_y or by)
    elif x.kind.item or y.kind.item:
        return _by_common_columns(x, y, all=all, all_x=all_x, all_y=all_y, sort=sort)
    ours, theirs = _keys(t, x.kind, y.kind, by_x or by), _keys(t, y.kind, x.kind, by_y or by)
    theirs = ours if not (by_y or by) and not by_x else theirs
    keeps_x, keeps_y = (bool(constant(t, flag or all, False)) for flag in (all_x, all_y))
    if len(ours) != len(theirs):
        raise Untranslatable("merge() by more columns of one frame than of the other")
    keys = [
        _key(column_of(x, a).kind, column_of(y, b).kind, keeps_y)
        for a, b in zip(ours, theirs, strict=True)
    ]
    left = [with_gaps(c) if keeps_y else c for name, c in x.kind.fields if name not in ours]
    right = [with_gaps(c) if keeps_x else c for name, c in y.kind.fields if name not in theirs]
    names = merged_names(list(dict(x.kind.fields)), list(dict(y.kind.fields)), ours, theirs, ends)
    if len(set(names)) < len(names):
        raise Untranslatable("a data frame would have two columns of one name")
    kind = Kind(
        "frame",
        fewest=max(x.kind.fewest * keeps_x, y.kind.fewest * keeps_y),
        fields=tuple(zip(names, [*keys, *left, *right], strict=True)),
        item=ANY_COLUMN if x.kind.item or y.kind.item else None,
    )
    options = (
        {"by": _listed(ours)}
        if ours == theirs
        else {"by_x": _listed(ours), "by_y": _listed(theirs)}
    )
    kept = (
        {"all": True}
        if keeps_x and keeps_y
        else {"all_x": keeps_x or None, "all_y": keeps_y or None}
    )
    frames = with_truth_values(t, x, ours), with_truth_values(t, y, theirs)
    return Value(
        call("rstats.merge", *frames, **options, **kept, sort=sort, suffixes=suffixes and ends),
        kind,
    )


def _by_common_columns(x: Value, y: Value, **options: Value | None) -> Value:
    """Only the running script knows which those are, and so the order of the result's columns."""
    has_gaps = bool(given(**options).keys() - {"sort"})
    known = dict(y.kind.fields) | dict(x.kind.fields)
    fields = tuple((name, with_gaps(c) if has_gaps else c) for name, c in known.items())
    item = any_column(Kind("frame"), (kind.item for kind in (x.kind, y.kind) if kind.item))
    kind = Kind("frame", fields=fields, item=with_gaps(item) if has_gaps else item)
    return Value(call("rstats.merge", x, y, **options), kind)


def _by_row_names(t: Context, x: Value, by: Value | None) -> tuple[Value, Value | None]:
    """Make a column of the names of the rows, if they are the key."""
    if by is None or by.kind.known not in ("row.names", 0) or by.kind.element == "logical":
        return x, by
    x, key = t.once(x, "frame"), "Row.names"
    return assigned(x, {key: t.r("rownames", x)}), literal(key)


def _listed(names: list[str]) -> str | list[str]:
    return names[0] if len(names) == 1 else names


def _keys(t: Context, own: Kind, other: Kind, by: Value | None) -> list[str]:
    if by is None:
        if column_names(own) is None or column_names(other) is None:
            raise Untranslatable("a join by the common columns of frames that are not known")
        return [name for name, _ in own.fields if other.field(name)]
    if by.kind.element == "logical":
        raise Untranslatable("merge() by truth values")
    return [] if by.kind.shape == "null" else chosen(t, own, [by])


def _key(ours: Kind, theirs: Kind, keeps_y: bool) -> Kind:
    """Only the rows that y alone has bring values of its own."""
    if not keeps_y:
        return ours.elements("column")
    elements = {ours.element, theirs.element}
    if len(elements) > 1 and not (
        elements <= {"text", "factor"} or (is_number(ours) and is_number(theirs))
    ):
        raise Untranslatable("merge() of all rows by columns of different types")
    element = ours.element if "factor" in elements else common_element(*elements)
    return (
        with_gaps(Kind("column", element))
        if ours.missing or theirs.missing
        else Kind("column", element)
    )


@translates("utils::unstack")
def _unstack(t: Context, x: Value, form: Lazy | None = None) -> Value:
    """R gives a list if the groups differ in size. Its items are taken as a frame's columns are."""
    x, names = t.once(frame(x), "frame"), column_names(x.kind) or ()
    if isinstance(form, Call) and form.name == "~" and len(form.operands) == 2:
        values, groups = (among(t, x, side) for side in form.operands)
    elif form is None and len(names) == 2:
        values, groups = (column_of(x, name) for name in names)
    else:
        raise Untranslatable("unstack() without a formula that is written out, or just two columns")
    parts = t.once(t.r("split", t.r("as.vector", values), groups), "groups")
    column = (parts.kind.item or ANY_COLUMN).elements("column")
    node = code("rstats.data_frame(_0) if len({*map(len, _0.values())}) == 1 else _0", parts)
    return Value(node, Kind("frame", item=column))


@translates("utils::stack", refuses="drop")
def _stack(t: Context, x: Value, select: Lazy | None = None) -> Value:
    x = t.r("as.list", x) if x.kind.shape == "named" else x
    if x.kind.shape == "frame" and select is not None:
        x = with_columns(x, chosen(t, x.kind, [select]))
    parts = [part for _, part in x.kind.fields] + ([x.kind.item] if x.kind.item else [])
    are_numbers = [is_number(part) for part in parts if part.shape != "named"]
    is_text = {part.element for part in parts} == {"text"}
    is_flat = not [part for part in parts if part.shape not in ("scalar", "vector", "column")]
    if x.kind.shape not in ("frame", "record") or not (
        is_flat and parts and (is_text or min(are_numbers))
    ):
        raise Untranslatable("stack() of other things than numbers alone, or text alone")
    x = t.once(x, "parts")
    template = "pd.Categorical([name for name in _0 for _ in np.ravel(_0[name])], list(_0))"
    node = call(
        "pd.DataFrame",
        {"values": code("np.hstack([_0[name] for name in _0])", x), "ind": code(template, x)},
    )
    values = Kind("column", "text" if is_text else "number", any(part.missing for part in parts))
    fields = ("values", values), ("ind", Kind("column", "factor"))
    return Value(node, Kind("frame", fewest=min(part.fewest for part in parts), fields=fields))


@translates("unsplit")
def _unsplit(t: Context, value: Value, f: Lazy) -> Value:
    """Each part goes back to the places from which split() would have taken it."""
    if value.kind.shape not in ("list", "record"):
        raise expected("a list", value)
    (parts, part), groups = items_of(value), t.once(as_groups(t, f), "groups")
    if not groups.kind.is_flat:
        raise Untranslatable("unsplit() by several factors")
    back = code("np.argsort(rstats.order(_0))", groups)
    if part.shape == "frame":
        node = code("pd.concat([part for part in _0 if len(part)]).iloc[_1]", parts, back)
        return Value(node, part.but(size=groups.kind.size, fewest=groups.kind.fewest))
    if part.shape == "vector" and part.element == "factor":
        kind = vector("factor", groups.kind.size, fewest=groups.kind.fewest, missing=part.missing)
        return Value(code("rstats.unlist([*_0])[_1]", parts, back), kind)
    if part.shape != "vector" or part.element == "any":
        raise Untranslatable("unsplit() of other things than data frames or plain vectors")
    kind = vector(part.element, groups.kind.size, fewest=groups.kind.fewest, missing=part.missing)
    return Value(code("np.concatenate(list(_0))[_1]", parts, back), kind)


@translates("split<-")
def _set_parts(t: Context, x: Value, f: Lazy, *, value: Value) -> Value:
    """Each part is recycled over the places of its group."""
    x, (parts, part) = t.once(x.but(is_target=False)), items_of(value)
    is_plain = part.is_flat and part.element not in ("factor", "any", *SPECIAL)
    if not (x.kind.is_flat and is_plain and value.kind.shape in ("list", "record")):
        raise Untranslatable("split<-() of other things than plain vectors")
    places = t.named(t.r("split", t.r("seq_along", x), f), "places")
    pairs = code("zip(_0, _1.values(), strict=True)", parts, places)
    new = code("np.concatenate([np.resize(part, len(own)) for part, own in _0])", pairs)
    every = Value(code("np.concatenate(list(_0.values()))", places), vector("integer", least=1))
    return t.r("[<-", x, every, value=Value(new, part.elements("vector")))
