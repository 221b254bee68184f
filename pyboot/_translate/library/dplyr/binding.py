"""Binding data frames."""

from collections.abc import Sequence

from ...model.context import Context, constant
from ...model.items import items_of
from ...model.kinds import UNKNOWN, Kind, NamesNotKept, Untranslatable, common_element
from ...model.python import call, code, lift
from ...model.table import labelled, translates
from ...model.traits import Trait
from ...model.values import ANY_COLUMN, Value, bare, literal
from ..base.frames import with_gaps
from ..passing import labelled_as_known


@translates("bind_rows")
def _bind_rows(t: Context, *frames: Value, _id: Value | None = None) -> Value:
    parts = [_with_names(value) for value in frames if value.kind.shape != "null"]
    if len(parts) > 1 and all(part.label for part in parts) and _id is not None:
        items = tuple((str(part.label), part.kind) for part in parts)
        parts = [Value(lift({p.label: p for p in parts}), Kind("record", fields=items))]
    kinds = [kind for part in parts for kind in _frames_in(part)]
    if not kinds:
        raise Untranslatable("bind_rows() of nothing")
    columns: dict[str, list[Kind]] = {}
    for name, column in (field for kind in kinds for field in kind.fields):
        columns.setdefault(name, []).append(column)
    fields = {
        name: pooled(*found) if _is_in_all(found, kinds) else with_gaps(pooled(*found))
        for name, found in columns.items()
    }
    if label := constant(t, _id):
        if any(part.kind.shape == "list" and part.kind.has(Trait.NAMES_DROPPED) for part in parts):
            raise NamesNotKept("bind_rows() asks for names that the translation does not keep")
        fields = {label: Kind("column", "text"), **fields}
    kind = Kind(
        "frame",
        fewest=sum(part.kind.fewest for part in parts if part.kind.shape == "frame"),
        fields=tuple(fields.items()),
        item=_other_columns(kinds),
        traits=kinds[0].traits if kinds[0].shape == "frame" else Trait.TIBBLE,
        groups=kinds[0].groups,
    )
    return Value(call("rstats.bind_rows", *parts, id_=_id), kind)


def _is_in_all(columns: Sequence[Kind], frames: Sequence[Kind]) -> bool:
    return len(columns) == len(frames) and not any(c.has(Trait.MAY_BE_ABSENT) for c in columns)


def _with_names(part: Value) -> Value:
    """Label a row, or the rows in a list, whose names only the translator has known."""
    kind = part.kind
    item = items_of(part)[1] if kind.shape in ("list", "record") else UNKNOWN
    if item.shape != "vector" or not item.names:
        return labelled_as_known(part).but(label=part.label)
    by_name = "{key: pd.Series(row, _1) for key, row in _0.items()}"
    template = by_name if kind.shape == "record" else "[pd.Series(row, _1) for row in _0]"
    rows = Kind(kind.shape, item=item.but(shape="named", names=None))
    return Value(code(template, part, list(item.names)), rows, label=part.label)


def _frames_in(part: Value) -> list[Kind]:
    """Describe a frame or a row, or each of those in a list. An empty frame has no say."""
    kind = part.kind
    items = [item for item in (*dict(kind.fields).values(), kind.item) if item]
    are_rows = bool(items) and all(item.shape == "named" for item in items)
    is_row = kind.shape == "record" and all(item.is_flat for item in items)
    if is_row and not are_rows and all(item.names for item in items):
        raise Untranslatable("bind_rows() asks for names that the translation does not keep")
    found = [kind] if kind.shape in ("frame", "named") or (is_row and not are_rows) else items
    found = [k.but(item=k.item and k.item.elements("column")) if is_row else k for k in found]
    found = [Kind("record", item=k.elements("column")) if k.shape == "named" else k for k in found]
    if not found or any(item.shape not in ("frame", "record") for item in found):
        raise Untranslatable("bind_rows() of something other than frames and lists with names")
    return [item for item in found if item.fields or item.item]


def _other_columns(kinds: Sequence[Kind]) -> Kind | None:
    others = [kind.item for kind in kinds if kind.item]
    are_numbers = all(k.is_flat and k.element in ("integer", "real", "number") for k in others)
    return (with_gaps(pooled(*others)) if are_numbers else ANY_COLUMN) if others else None


def pooled(*columns: Kind) -> Kind:
    """Return the kind of a column that dplyr joins from some."""
    elements = {column.element for column in columns} - {"none"}
    element = "text" if elements == {"factor", "text"} else common_element(*elements)
    kind = Kind("column", element)
    return with_gaps(kind) if any(column.missing for column in columns) else kind


@translates("bind_cols", refuses=".name_repair")
def _bind_cols(t: Context, *parts: Value) -> Value:
    """The result is of the first part's class."""
    if len(parts) == 1 and parts[0].kind.shape == "list":
        return t.r("purrr::list_cbind", parts[0])
    if not parts or any(p.kind.shape not in ("frame", "record") and not p.label for p in parts):
        raise Untranslatable("bind_cols() of a vector that has no name")
    plain = [bare(p).but(label=p.label) if p.kind.is_flat else p.but(label=None) for p in parts]
    made, first = t.r("data.frame", *labelled(plain), check_names=literal(False)), parts[0].kind
    traits = first.traits & Trait.TIBBLE if first.shape == "frame" else Trait.TIBBLE
    return made.but(kind=made.kind.but(traits=traits, groups=first.groups))


@translates("union_all")
def _union_all(t: Context, x: Value, y: Value) -> Value:
    return t.r("dplyr::bind_rows" if x.kind.shape == "frame" else "c", x, y)


@translates("set operation on rows")
def _by_rows(t: Context, x: Value, y: Value, verb: Value) -> Value:
    """Stand in for ``union``, ``intersect`` or ``setdiff`` of data frames."""
    if "dplyr" not in (place.name for place in t.session.search):
        raise Untranslatable("a set operation on data frames, without dplyr")
    return t.r("dplyr::distinct", t.r(f"dplyr::{constant(t, verb)}", x, y))
