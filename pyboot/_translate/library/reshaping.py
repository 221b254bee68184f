"""What tidyr and reshape2 share: making a frame long, or wide."""

import re
from collections.abc import Sequence

from ..model.context import Context
from ..model.kinds import Kind, Untranslatable, common_element
from ..model.python import Code, call, code, lambda_of, method
from ..model.table import Lazy
from ..model.traits import Trait
from ..model.values import ANY_COLUMN, Value, bare, is_number, stand_in
from .base.choosing_later import Choice, kinds_in
from .base.frame_parts import column_of
from .base.frames import assigned, with_gaps
from .dplyr.evaluating import groups_of
from .passing import with_truth_values

# R reads these words as values.
_SPECIAL_WORDS = "(?i)t|f|true|false|na|nan|inf"


def shared_kind(columns: Sequence[Kind]) -> Kind:
    """Return the kind of a column that holds the values of several."""
    elements = {column.element for column in columns}
    if elements == {"factor", "text"}:
        elements = {"text"}
    if not columns or (len(elements) > 1 and not all(map(is_number, columns))):
        raise Untranslatable("columns of different types, or none, are put into one")
    kind = Kind("column", common_element(*elements))
    return with_gaps(kind) if any(column.missing for column in columns) else kind


def molten(
    data: Value, ids: Sequence[str], measured: Sequence[str] | None, key: str, value: str
) -> Value:
    """Put columns one below another, as pandas does. With None, all that are not ``ids``.

    The rows keep their labels, and factors become text.
    """
    kind = data.kind
    if len({*ids, key, value}) < len(ids) + 2:
        raise Untranslatable("a data frame would have two columns of one name")
    others = [c for name, c in kind.fields if name not in ids] + [kind.item] * bool(kind.item)
    columns = (
        [column_of(data, name).kind for name in measured] if measured else [c for c in others if c]
    )
    values = shared_kind(columns)
    is_all = measured is None or [n for n, _ in kind.fields if n not in ids] == list(measured)
    spare = f"{value} " if kind.field(value) else value  # pandas wants a name that is not in use
    options = {"var_name": key, "value_name": spare, "ignore_index": False}
    chosen = None if is_all and (measured is None or not kind.item) else list(measured or ())
    node = method(data, "melt", list(ids), value_vars=chosen, **options)
    node = method(node, "rename", columns={spare: value}) if spare != value else node
    if values.element == "factor":
        node, values = method(node, "astype", {value: code("object")}), values.but(element="text")
    elif len({column.element == "logical" for column in columns}) > 1 or (
        values.element == "logical" and values.missing
    ):
        node = method(node, "astype", {value: code("float")})
    fields = (
        *((name, column_of(data, name).kind.elements("column")) for name in ids),
        (key, Kind("column", "text")),
        (value, values),
    )
    groups = tuple(name for name in groups_of(kind) if name in ids)
    return Value(
        node,
        Kind(
            "frame",
            fewest=kind.fewest,
            fields=fields,
            traits=kind.traits & Trait.TIBBLE,
            groups=groups,
        ),
    )


def molten_later(data: Value, choice: Choice, key: str, value: str) -> Value:
    """Do as `molten` for columns that are chosen when the script runs. Others may stay."""
    ids = [name for name, _ in data.kind.fields if name not in choice.known]
    kind, columns = molten(data, ids, None, key, value).kind, kinds_in(data.kind, choice)
    if any(column.element in ("factor", "logical") for column in columns):
        raise Untranslatable("factors or truth values are put among columns that are not known")
    staying = code("list(_0.columns.drop(_1))", data, choice.names)
    node = method(data, "melt", staying, choice.names, key, value, ignore_index=False)
    return Value(node, kind.but(item=data.kind.item))


def in_order_of_appearance(data: Value, name: str) -> Value:
    """Make a column of text a factor."""
    node = code("lambda rows: pd.Categorical(rows[_0], rows[_0].unique().tolist())", name)
    return assigned(data, {name: Value(node, Kind("column", "factor"))})


def widened(
    t: Context,
    data: Value,
    ids: Sequence[str] | None,
    keys: Sequence[str],
    values: Sequence[str],
    cell: Kind,
    **options: Value | Code | str | bool | None,
) -> Value:
    """Call pivot_wider. The names of the new columns are known only when it runs."""
    kind = data.kind
    others = [name for name, _ in kind.fields if name not in (*keys, *values)]
    node = call(
        "rstats.pivot_wider",
        with_truth_values(t, data, keys),
        id_cols=None if ids is None or (list(ids) == others and not kind.item) else list(ids),
        names_from=keys[0] if len(keys) == 1 else list(keys),
        values_from=values[0] if len(values) == 1 else list(values),
        **options,
    )
    kept = others if ids is None else ids
    made = Kind(
        "frame",
        fewest=min(kind.fewest, 1),
        fields=tuple((name, column_of(data, name).kind.elements("column")) for name in kept),
        item=ANY_COLUMN if kind.item and ids is None else cell,
        groups=tuple(name for name in groups_of(kind) if name in kept),
        traits=kind.traits & Trait.TIBBLE,
    )
    return Value(node, made)


def sorted_by(t: Context, data: Value, names: Sequence[str]) -> Value:
    """Order the rows as base R would."""
    if not names:
        return data
    data = t.once(data, "frame")
    order = call("rstats.order", *(column_of(data, name) for name in names))
    return Value(code("_0.iloc[_1]", data, order), data.kind)


def summary_of_cells(t: Context, function: Lazy, cell: Kind, *extra: Value) -> tuple[Code, Kind]:
    """Translate a function that makes one value of a cell's. Also return the kind of a column."""
    values = stand_in(cell.elements("vector", None, 1))
    node, outcome, named = t.callback(function, [values, *extra], hint="each")
    is_one = outcome.result.length == 1 and outcome.result.shape != "list"
    if outcome.draws or not is_one or not all(value.label for value in extra):
        raise Untranslatable("the function for each cell draws, or may not give one value")
    if named:
        with t.bound("values") as part:
            node = lambda_of(part, call(node, part, **named))
    return node, outcome.result.elements("column")


def type_converted(t: Context, title: str, words: Value, known: Sequence[str] = ()) -> Value:
    """Make numbers of texts if all are such. Unless they are ``known``, only a run can tell."""
    if any(
        re.match(r"[A-Za-z_]", word) and not re.fullmatch(_SPECIAL_WORDS, word) for word in known
    ):
        return words
    if known and all(re.fullmatch(r"-?\d+(\.\d+)?", word, re.ASCII) for word in known):
        return Value(
            call("pd.to_numeric", words), words.kind.but(element="number"), rows=words.rows
        )
    words = t.named(bare(words), title)
    numbers = t.named(
        Value(code("pd.to_numeric(_0, errors='coerce')", words), words.kind), "numbers"
    )
    template = "_1 if set(_0[pd.isna(_1) & pd.notna(_0)]) <= {'', 'NA'} else _0"
    return Value(code(template, words, numbers), words.kind.but(element="plain"))
