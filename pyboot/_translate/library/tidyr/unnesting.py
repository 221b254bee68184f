"""Spreading what a column of lists holds over rows, or over columns."""

from collections.abc import Sequence

from ...._rlang.syntax import Name, call as r_call
from ...model.context import Context, constant
from ...model.kinds import SPECIAL, UNKNOWN, Kind, Untranslatable
from ...model.python import call, code, method
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import ANY_COLUMN, Value, column_names
from ...rewrite.forms import from_base, from_base_name
from ..base.choosing import chosen, with_columns
from ..base.frame_parts import column_of
from ..base.frames import assigned, with_gaps
from ..base.setting_parts import as_column
from ..dplyr.evaluating import any_numbers, columns_apart, groups_of


def regrouped(
    data: Value, traits: Trait, groups: Sequence[str] = (), keys: Sequence[str] = ()
) -> Value:
    """Return a tibble, with some groups or, if it is rowwise, with the keys of its rows."""
    kept = data.kind.traits & ~Trait.ROWWISE | Trait.TIBBLE | traits
    kind = data.kind.but(traits=kept, groups=tuple(groups), keys=tuple(keys), design=None)
    return data.but(kind=kind)


def keys_of(kind: Kind) -> list[str]:
    """Name the columns that identify the rows of a rowwise frame."""
    return [name for name, _ in kind.fields if name in kind.keys]


def unnested(t: Context, data: Value, name: str, keeps_empty: bool = False) -> Value:
    """Give each row, or each element, of what a column holds a row of its own."""
    item = _item_of(data, name)
    if not (item.shape == "frame" or item.is_flat):
        raise Untranslatable(f"unnest() of {name}, which is not known to hold frames or vectors")
    data = t.once(data, "frame")
    cells, kind = column_of(data, name), data.kind.but(size=None, fewest=0)
    may_be_null = item.has(Trait.MAY_BE_UNSET)
    kind = kind.but(
        fewest=0 if may_be_null else data.kind.fewest * max(item.fewest, item.size or 0)
    )
    if item.is_flat:
        if item.element == "factor":
            raise Untranslatable("unnest() of factors")
        test = "lambda cell: cell is not None and np.size(cell)" if may_be_null else "np.size"
        keeps_all = keeps_empty or (item.fewest and not may_be_null)
        rows = data.code if keeps_all else code(f"_0[_0[_1].map({test}) > 0]", data, name)
        node = code("_0.explode(_1, ignore_index=True).infer_objects()", rows, name)
        column = item.elements("column")
        return Value(node, kind.with_field(name, with_gaps(column) if keeps_empty else column))
    if keeps_empty and (may_be_null or item.nullable or not item.fewest):
        template = "[pd.DataFrame(index=[0]) if c is None or not len(c) else c for c in _0]"
        columns = tuple((label, with_gaps(column)) for label, column in item.fields)
        item = item.but(fields=columns, item=item.item and with_gaps(item.item))
        filled = Value(code(template, cells), Kind("list", item=item))
        data = t.named(assigned(data, {name: filled}), "frame")
        cells = column_of(data, name)
    elif may_be_null or item.nullable:
        data = t.named(data.but(code=code("_0[_0[_1].notna()]", data, name)), "frame")
        cells = column_of(data, name)
    if both := [label for label, _ in item.fields if label != name and data.kind.field(label)]:
        raise Untranslatable(f"unnest() would give two columns named {both[0]}")
    has_factors = any(column.element in ("factor", "any") for _, column in item.fields)
    inner = (
        call("rstats.bind_rows", cells)
        if has_factors
        else call("pd.concat", cells, ignore_index=True)
    )
    template = "_0.iloc[np.repeat(range(len(_0)), _0[_1].map(len))].drop(columns=_1)"
    node = code("_0.reset_index(drop=True).join(_1)", code(template, data, name), inner)
    place = [label for label, _ in kind.fields].index(name)
    fields = (*kind.fields[:place], *item.fields, *kind.fields[place + 1 :])
    made = Value(node, kind.but(fields=fields, item=kind.item or item.item))
    names = column_names(made.kind)
    if item.item and place < len(kind.fields) - 1:  # the columns that came after it go last again
        later = (Name(label) for label, _ in kind.fields[place + 1 :])
        return (
            made if kind.item else t.r("dplyr::relocate", made, *later, _after=r_call("last_col"))
        )
    return with_columns(made, names) if names and place < len(kind.fields) - 1 else made


def _done(data: Value, made: Value, names: Sequence[str]) -> Value:
    groups = keys_of(data.kind) if data.kind.has(Trait.ROWWISE) else groups_of(data.kind)
    return regrouped(made, Trait.NONE, [key for key in groups if key not in names])


@translates("unnest")
def _unnest(
    t: Context,
    data: Value,
    cols: Lazy | None = None,
    *,
    keep_empty: Value | None = None,
    names_sep: Value | None = None,
) -> Value:
    data, keeps_empty = any_numbers(data), constant(t, keep_empty, False)
    lists = [name for name, column in data.kind.fields if column.item]
    names = chosen(t, data.kind, [cols]) if cols else lists
    frames = [name for name in names if _item_of(data, name).shape == "frame"]
    if len(names) > 1 and frames and not (names_sep or keeps_empty):
        return _done(data, _one_after_another(t, data, names), names)
    if len(names) != 1:
        return _done(data, _in_step(data, names, keeps_empty), names)
    if (sep := constant(t, names_sep)) is not None:
        data = _with_prefixes(t, data, names[0], names[0] + sep)
    return _done(data, unnested(t, data, names[0], keeps_empty), names)


def _item_of(data: Value, name: str) -> Kind:
    """Single values, vectors and NULL in one column are all taken for vectors."""
    item = (data.kind.field(name) or UNKNOWN).item or UNKNOWN
    return item.item.but(traits=Trait.MAY_BE_UNSET) if item.item and item.is_tree else item


def _in_step(data: Value, names: list[str], keeps_empty: bool) -> Value:
    """Unnest several columns of vectors. pandas stops unless those of a row are equally long."""
    items = {name: _item_of(data, name) for name in names}
    if (
        not items
        or keeps_empty
        or any(not i.is_flat or i.element == "factor" for i in items.values())
    ):
        raise Untranslatable("unnest() of several columns at once, other than of vectors")
    kind = data.kind.but(size=None, fewest=0)
    for name, item in items.items():
        kind = kind.with_field(name, item.elements("column"))
    filled = code("_0.loc[lambda rows: rows[_1].map(np.size) > 0]", data, names[0])
    return Value(code("_0.explode(_1, ignore_index=True).infer_objects()", filled, names), kind)


def _one_after_another(t: Context, data: Value, names: list[str]) -> Value:
    """Unnest a column of frames, and put what the others hold beside it."""
    data = t.once(data, "frame")
    parts = {name: unnested(t, with_columns(data, [name]), name) for name in names[1:]}
    made = unnested(t, data, names[0])
    for name, part in parts.items():
        columns = {k: as_column(made, v) for k, v in columns_apart(t, part).items()}
        if columns.keys() == {name}:
            made = assigned(made, columns)
            continue
        if both := [label for label in columns if made.kind.field(label)]:
            raise Untranslatable(f"unnest() would give two columns named {both[0]}")
        made = t.r(
            "dplyr::relocate", assigned(made, columns), *map(Name, columns), _after=Name(name)
        )
        made = t.r("dplyr::select", made, r_call("-", Name(name)))
    return made


def _with_prefixes(t: Context, data: Value, name: str, prefix: str) -> Value:
    item = _item_of(data, name)
    if item.shape != "frame":
        return data
    data = t.once(data, "frame")
    cells = code("[rows.add_prefix(_2) for rows in _0[_1]]", data, name, prefix)
    item = item.but(fields=tuple((prefix + label, column) for label, column in item.fields))
    return assigned(data, {name: Value(cells, Kind("list", item=item))})


@translates("unnest_longer")
def _unnest_longer(
    t: Context,
    data: Value,
    col: Lazy,
    values_to: Value | None = None,
    indices_to: Value | None = None,
    *,
    keep_empty: Value | None = None,
) -> Value:
    """Elements that have names get a column for those."""
    data = any_numbers(data)
    names = chosen(t, data.kind, [col])
    items = [_item_of(data, name) for name in names]
    if not names or not all(item.is_flat and not item.names for item in items):
        raise Untranslatable("unnest_longer() of something other than vectors")
    if len(names) > 1 and (values_to or indices_to or any(i.shape == "named" for i in items)):
        raise Untranslatable("unnest_longer() names the results of several columns")
    name, has_names = names[0], items[0].shape == "named"
    title = constant(t, values_to, name)
    if indices_to or has_names:
        index = constant(t, indices_to, f"{title}_id")
        keys = from_base(
            "lapply", Name(name), from_base_name("names" if has_names else "seq_along")
        )
        data = t.r("dplyr::mutate", data, Unevaluated(index, keys), _before=Name(name))
        names.append(index)
    made = _unnest(t, data, r_call("c", *map(Name, names)), keep_empty=keep_empty)
    return made if title == name else t.r("dplyr::rename", made, Unevaluated(title, Name(name)))


@translates("unnest_wider")
def _unnest_wider(t: Context, data: Value, col: Lazy, names_sep: Value | None = None) -> Value:
    """Each item is first made a frame of one row."""
    data = t.once(any_numbers(data), "frame")
    names, sep = chosen(t, data.kind, [col]), constant(t, names_sep)
    if len(names) != 1:
        raise Untranslatable("unnest_wider() of several columns at once")
    name, prefix = names[0], "" if sep is None else names[0] + sep
    inner = _as_rows(column_of(data, name), _item_of(data, name), is_numbered=bool(prefix))
    columns = tuple((prefix + label, column) for label, column in inner.kind.fields)
    if both := [label for label, _ in columns if label != name and data.kind.field(label)]:
        raise Untranslatable(f"unnest_wider() would give two columns named {both[0]}")
    wide = method(inner, "add_prefix", prefix) if prefix else inner.code
    place = [label for label, _ in data.kind.fields].index(name)
    before, after = data.kind.fields[:place], data.kind.fields[place + 1 :]
    if after or data.kind.item:
        sides = "_0.loc[:, :_1].iloc[:, :-1], _2, _0.loc[:, _1:].iloc[:, 1:]"
        template = f"pd.concat([part.reset_index(drop=True) for part in ({sides})], axis=1)"
    else:
        template = "_0.drop(columns=_1).reset_index(drop=True).join(_2)"
    item = ANY_COLUMN if data.kind.item and inner.kind.item else data.kind.item or inner.kind.item
    kind = data.kind.but(size=data.kind.size, fields=(*before, *columns, *after), item=item)
    return _done(data, Value(code(template, data, name, wide), kind), names)


def _as_rows(cells: Value, item: Kind, is_numbered: bool) -> Value:
    """Make a frame of which each cell gives a row."""
    if item.shape == "frame" and item.size == 1:
        return Value(call("pd.concat", cells, ignore_index=True), item)
    if item.shape == "record" and (not item.item or item.fields):  # some may lack a field
        fields = tuple((name, _as_column(part)) for name, part in item.fields)
        kind = Kind("frame", fields=fields, item=item.item and ANY_COLUMN)
        return Value(call("pd.DataFrame", cells), kind)
    if not item.is_flat or item.element in ("factor", *SPECIAL):
        raise Untranslatable("unnest_wider() of something other than vectors, rows and named lists")
    column = with_gaps(item.elements("column"))
    if item.shape == "named":
        node = code("pd.DataFrame(_0).reset_index(drop=True)", cells)
    elif item.names:
        fields = tuple((name, column) for name in item.names)
        return Value(
            call("pd.DataFrame", cells, columns=list(item.names)), Kind("frame", fields=fields)
        )
    elif is_numbered:
        node = code("pd.DataFrame(map(np.ravel, _0)).rename(columns=lambda k: str(k + 1))", cells)
    else:
        raise Untranslatable("unnest_wider() asks for names that the translation does not keep")
    return Value(node, Kind("frame", item=column))


def _as_column(part: Kind) -> Kind:
    if part.shape == "scalar":
        return with_gaps(part.elements("column"))
    if (part.size == 1 and part.is_flat) or (part.shape == "unknown" and not part.is_tree):
        raise Untranslatable("unnest_wider() of a part that may or may not be a single value")
    return Kind("column", "other", item=part)
