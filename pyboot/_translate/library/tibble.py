"""The package tibble."""

from collections.abc import Sequence

from ..._rlang.syntax import Call, Constant, Name, walk
from ..model.context import Context, constant, kind_of
from ..model.items import items_of
from ..model.kinds import Kind, Untranslatable
from ..model.python import call, code, draws_in
from ..model.survey import survey
from ..model.table import Unevaluated, given, labelled, translates, word
from ..model.traits import Trait
from ..model.values import NOTHING, Value, array, column_names, count, expected, frame, literal
from ..rewrite.forms import null
from .base.frame_parts import column_of
from .base.frames import assigned, frame_of_columns
from .base.lists import items_apart
from .base.setting_parts import as_column, with_part
from .dplyr.evaluating import any_numbers, columns_apart, heading
from .passing import labelled_as_known


@translates("as_tibble", "as_data_frame", takes_dates=True)
def _as_tibble(
    t: Context, x: Value, *, _name_repair: Value | None = None, rownames: Value | None = None
) -> Value:
    """A tibble's rows have no names."""
    if _name_repair and x.kind.shape == "matrix" and not x.kind.names:
        raise Untranslatable("names are repaired for a matrix that has none")
    if x.kind.has(Trait.COUNTS):
        if not all(x.kind.order):
            raise Untranslatable("a table whose sides have no names is made a tibble")
        options = {"responseName": literal("n"), "stringsAsFactors": literal(False)}
        return _marked(t.r("as.data.frame", x, **options))
    has_names = rownames is not None and rownames.kind.element == "text"
    if x.kind.is_flat:
        return _enframe(t, x, rownames if has_names else NOTHING)
    if x.kind.shape == "record" and (columns := items_apart(t, x)) is not None:
        return _tibble(t, *labelled(columns))
    if has_names:
        return _marked(t.r("rownames_to_column", t.r("as.data.frame", x), rownames))
    if given(rownames=rownames):
        raise Untranslatable("a tibble keeps the names of its rows")
    made = any_numbers(t.r("as.data.frame", x, check_names=literal(False)))
    return _marked(Value(code("_0.reset_index(drop=True)", made), made.kind))


@translates("as_tibble_row")
def _as_row(t: Context, x: Value) -> Value:
    x = labelled_as_known(x)
    if x.kind.shape != "named":
        raise expected("a vector with names", x)
    kind = Kind("frame", size=1, fewest=1, item=x.kind.elements("column"), traits=Trait.TIBBLE)
    return Value(code("pd.DataFrame([_0.to_dict()])", x), kind)


def _marked(data: Value) -> Value:
    return data.but(kind=data.kind.having(Trait.TIBBLE))


@translates("tibble", "tibble_row", "data_frame", refuses=".rows .name_repair")
def _tibble(t: Context, *columns: Unevaluated) -> Value:
    """Each column sees those before it."""
    match columns:
        case [Unevaluated(None, node)] if node and kind_of(t, node).shape == "frame":
            return _as_tibble(t, t.value(node))
    values: dict[str, Value] = {}
    mentioned = [c.node for c in columns if isinstance(c.node, Call | Name)]
    used = survey(mentioned).mentions
    with t.masked(lambda wanted, further: values.get(wanted) or further()):
        for k, column in enumerate(columns, 1):
            name, value = heading(column), t.value(column.node or Constant(None, "NULL"))
            if value.kind.shape == "frame" and not column.label:
                values |= columns_apart(t, value)
                continue
            value = without_names(value)
            if not value.kind.is_flat and value.kind.shape != "list":
                raise Untranslatable(f"{value.kind.describe()} is made a column of a tibble")
            values[name] = t.once(value, name) if used[name] else value
            _recycle(t, values, columns[k:])
    return _marked(frame_of_columns(values))


@translates("lst")
def _lst(t: Context, *parts: Unevaluated) -> Value:
    """Each item sees those before it, and is named after its code if it has no name."""
    values: dict[str, Value] = {}
    with t.masked(lambda wanted, further: values.get(wanted) or further()):
        for part in parts:
            values[heading(part)] = t.once(t.value(part.node or null()), "item")
    return t.r("list", *(Unevaluated(name, value) for name, value in values.items()))


def without_names(x: Value) -> Value:
    """Make a list with names one that a column can hold."""
    if x.kind.shape != "record":
        return x
    (items, item), size = items_of(x), None if x.kind.item else len(x.kind.fields)
    return Value(call("list", items), Kind("list", size=size, fewest=size or 0, item=item))


def _recycle(t: Context, values: dict[str, Value], later: Sequence[Unevaluated]) -> None:
    """Once a column is longer, those that follow see each single value as a whole column."""
    calls = [
        part
        for _, node in later
        if isinstance(node, Call)
        for part in walk(node)
        if isinstance(part, Call)
    ]
    # Operators recycle in any case.
    passed = {
        p.name
        for part in calls
        if part.name[:1].isalpha()
        for p in part.operands
        if isinstance(p, Name)
    }
    short = [
        name for name, value in values.items() if value.kind.shape == "scalar" and name in passed
    ]
    long = next((name for name, value in values.items() if value.kind.shape != "scalar"), None)
    for name in short if long else ():
        values[str(long)] = t.once(values[str(long)], str(long))
        values[name] = t.once(t.r("rep", values[name], t.r("length", values[str(long)])), name)


@translates("pillar::glimpse", ignores="width")
def _glimpse(t: Context, x: Value) -> Value:
    return t.r("str", x)


@translates("tribble")
def _tribble(t: Context, *cells: Unevaluated) -> Value:
    nodes = [node for _, node in cells if node]
    names = [word(n.operands[0]) for n in nodes if isinstance(n, Call) and n.name == "~"]
    values = [t.value(node) for node in nodes[len(names) :]]
    if not names or not values or len(values) % len(names):
        raise Untranslatable("tribble() whose cells do not fill its columns")
    if any(any(draws_in(value.code)) for value in values):
        raise Untranslatable("tribble() with a cell that draws")
    columns = {name: values[k :: len(names)] for k, name in enumerate(names)}
    return _marked(frame_of_columns({name: _of_cells(t, own) for name, own in columns.items()}))


def _of_cells(t: Context, cells: Sequence[Value]) -> Value:
    if all(cell.kind.is_flat and cell.kind.size == 1 for cell in cells):
        return t.r("c", *cells)
    if not all(cell.kind.is_flat and cell.kind.size is not None for cell in cells):
        raise Untranslatable("tribble() with a cell that is not a vector of a known length")
    return t.r("list", *map(array, cells))


@translates("rownames_to_column", "rowid_to_column")
def _labels_to_column(t: Context, _data: Value, var: Value | None = None) -> Value:
    data, by_name = t.once(frame(_data), "frame"), t.invocation.entry.name.startswith("rownames")
    name = constant(t, var, "rowname" if by_name else "rowid")
    if data.kind.field(name):
        raise Untranslatable("a data frame would have two columns of one name")
    labels = t.r("rownames", data) if by_name else t.r("seq_len", t.r("nrow", data))
    first = call("pd.DataFrame", {name: labels})
    node = code("_0.join(_1.reset_index(drop=True))", first, data)
    fields = (name, labels.kind.elements("column")), *data.kind.fields
    return Value(node, data.kind.but(fields=fields))


@translates("column_to_rownames")
def _column_to_labels(t: Context, _data: Value, var: Value | None = None) -> Value:
    data, name = t.once(t.r("as.data.frame", frame(_data)), "frame"), constant(t, var, "rowname")
    rest = with_part(t, data, name, NOTHING, in_place=False)
    return t.r("rownames<-", rest, t.r("as.character", column_of(data, name)))


@translates("enframe", takes_dates=True)
def _enframe(t: Context, x: Value, name: Value | None = None, value: Value | None = None) -> Value:
    if not x.kind.is_flat and x.kind.shape not in ("list", "record"):
        raise expected("a vector or a list", x)
    title = constant(t, value, "value")
    if name and name.kind.shape == "null":
        return _marked(frame_of_columns({title: without_names(x)}))
    x = t.once(labelled_as_known(x))
    labels = t.r("names" if x.kind.shape in ("named", "record") else "seq_along", x)
    return _marked(frame_of_columns({constant(t, name, "name"): labels, title: without_names(x)}))


@translates("deframe")
def _deframe(t: Context, x: Value) -> Value:
    data, names = t.once(frame(x), "frame"), column_names(frame(x).kind)
    if names is None or len(names) != 2:
        raise Untranslatable("deframe() of other than two known columns")
    return t.r("names<-", column_of(data, names[1]), column_of(data, names[0]))


@translates("add_row")
def _add_row(
    t: Context,
    _data: Value,
    *columns: Unevaluated,
    _before: Value | None = None,
    _after: Value | None = None,
) -> Value:
    place = t.r("-", _before, literal(1)) if _before else _after
    if place is None:
        return t.r("dplyr::bind_rows", _data, _tibble(t, *columns))
    data, place = t.once(frame(_data), "frame"), t.once(count(place), "place")
    kind = data.kind.but(size=None, fewest=0)
    first, last = (Value(code(f"_0.iloc[{rows}]", data, place), kind) for rows in (":_1", "_1:"))
    return t.r("dplyr::bind_rows", first, _tibble(t, *columns), last)


@translates("add_column", refuses=".name_repair", takes_dates=True)
def _add_column(
    t: Context,
    _data: Value,
    *columns: Value,
    _before: Value | None = None,
    _after: Value | None = None,
) -> Value:
    if not all(column.label for column in columns):
        raise Untranslatable("a column has no name")
    data = t.once(frame(_data), "frame")
    made = assigned(data, {str(column.label): as_column(data, column) for column in columns})
    if not (_before or _after):
        return made
    names = (Name(str(column.label)) for column in columns)
    return t.r("dplyr::relocate", made, *names, _before=_before, _after=_after)


@translates("remove_rownames")
def _remove_labels(t: Context, _data: Value) -> Value:
    return Value(code("_0.reset_index(drop=True)", any_numbers(_data)), frame(_data).kind)
