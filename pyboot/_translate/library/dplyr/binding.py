"""Binding data frames."""

from ...model.context import Context, constant
from ...model.kinds import Kind, Trait, Untranslatable, common_element
from ...model.python import call, lift
from ...model.table import labelled, translates
from ...model.values import ANY_COLUMN, Value, bare, literal
from ..base.frames import with_gaps


@translates("bind_rows")
def _bind_rows(t: Context, *frames: Value, _id: Value | None = None) -> Value:
    parts = [value for value in frames if value.kind.shape != "null"]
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
        name: pooled(*found) if len(found) == len(kinds) else with_gaps(pooled(*found))
        for name, found in columns.items()
    }
    if label := constant(t, _id):
        fields = {label: Kind("column", "text"), **fields}
    kind = Kind(
        "frame",
        fewest=sum(part.kind.fewest for part in parts if part.kind.shape == "frame"),
        fields=tuple(fields.items()),
        item=next((ANY_COLUMN for kind in kinds if kind.item), None),
        traits=kinds[0].traits if kinds[0].shape == "frame" else Trait.TIBBLE,
        groups=kinds[0].groups,
    )
    return Value(call("rstats.bind_rows", *parts, id_=_id), kind)


def _frames_in(part: Value) -> list[Kind]:
    """Describe a frame or a row, or each of those in a list. An empty frame has no say."""
    kind = part.kind
    items = [item for item in (*dict(kind.fields).values(), kind.item) if item]
    is_row = kind.shape == "record" and not kind.item and all(item.is_flat for item in items)
    found = [kind] if kind.shape == "frame" or is_row else items
    if not found or any(item.shape not in ("frame", "record") for item in found):
        raise Untranslatable("bind_rows() of something other than frames and lists with names")
    return [item for item in found if item.fields or item.item]


def pooled(*columns: Kind) -> Kind:
    """Return the kind of a column that dplyr joins from some."""
    elements = {column.element for column in columns} - {"none"}
    element = "text" if elements == {"factor", "text"} else common_element(*elements)
    kind = Kind("column", element)
    return with_gaps(kind) if any(column.missing for column in columns) else kind


@translates("bind_cols", refuses=".name_repair")
def _bind_cols(t: Context, *parts: Value) -> Value:
    """The result is of the first part's class."""
    if not parts or any(part.kind.shape != "frame" and not part.label for part in parts):
        raise Untranslatable("bind_cols() of a vector that has no name")
    plain = [bare(p).but(label=p.label) if p.kind.is_flat else p.but(label=None) for p in parts]
    made, first = t.r("data.frame", *labelled(plain), check_names=literal(False)), parts[0].kind
    traits = first.traits & Trait.TIBBLE if first.shape == "frame" else Trait.TIBBLE
    return made.but(kind=made.kind.but(traits=traits, groups=first.groups))
