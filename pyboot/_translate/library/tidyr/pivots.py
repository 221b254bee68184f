"""Making a frame longer."""

from collections.abc import Sequence

from .... import rstats
from ...._base.errors import BootError
from ...._rlang.syntax import Argument, Call, Constant, Name, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.python import call, code, lift, method
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.traits import Trait
from ...model.values import Value, as_node, column_names, literal
from ...rewrite.forms import from_base
from ...rewrite.lambdas import applied
from ..base.choosing import chosen, left_out
from ..base.choosing_later import are_named, chosen_later
from ..base.frame_parts import column_of
from ..base.frames import assigned, with_gaps, with_keywords
from ..dplyr.across import listed_functions
from ..dplyr.evaluating import any_numbers, groups_of
from ..reshaping import (
    in_order_of_appearance,
    molten,
    molten_later,
    shared_kind,
    type_converted,
)
from ..stats.frames import without_gaps

_VALUE = ".value"
_WHOLE = "whole name"


def _roles(t: Context, kind: Kind, nodes: Sequence[Lazy | None]) -> tuple[list[str], list[str]]:
    """Name the columns that stay, and those that are chosen."""
    measured, names = chosen(t, kind, nodes), column_names(kind)
    if names is None:
        raise Untranslatable("the names of columns that are not known are taken apart")
    return [name for name in names if name not in measured], measured


def _molten(t: Context, data: Value, nodes: Sequence[Lazy | None], key: str, value: str) -> Value:
    """Put the chosen columns one below another. Each row's label tells where it came from."""
    data = Value(code("_0.reset_index(drop=True)", data), data.kind)
    if not data.kind.item:
        return molten(data, *_roles(t, data.kind, nodes), key, value)
    unwanted = list(map(_negated, nodes))
    if all(unwanted) and are_named(t, data.kind, unwanted):
        ids = chosen(t, data.kind, unwanted)
        if all(map(data.kind.field, ids)):
            return molten(data, [n for n, _ in data.kind.fields if n in ids], None, key, value)
    if len(nodes) == 1 and isinstance(nodes[0], Call) and nodes[0].name == "everything":
        return molten(data, [], None, key, value)
    data = t.named(data, "frame")
    return molten_later(data, chosen_later(t, data, nodes), key, value)


def _are_factors(t: Context, kind: Kind, nodes: Sequence[Lazy | None]) -> bool:
    if kind.item:
        return kind.item.element == "factor"
    return {dict(kind.fields)[name].element for name in chosen(t, kind, nodes)} == {"factor"}


def _negated(node: Lazy | None) -> Lazy | None:
    if isinstance(node, Call) and node.name == "c" and len(node.operands) == 1:
        return _negated(node.operands[0])
    return node.operands[0] if isinstance(node, Call) and node.name == "!" else left_out(node)


@translates("pivot_longer")
def _pivot_longer(
    t: Context,
    data: Value,
    cols: Lazy,
    *,
    cols_vary: Value | None = None,
    names_to: Lazy | None = None,
    names_prefix: Value | None = None,
    names_sep: Value | None = None,
    names_pattern: Value | None = None,
    names_transform: Lazy | None = None,
    values_to: Value | None = None,
    values_drop_na: Value | None = None,
    values_transform: Lazy | None = None,
) -> Value:
    data, value = any_numbers(data), constant(t, values_to, "value")
    keeps_rows_together = constant(t, cols_vary, "fastest") == "fastest"
    if values_transform is not None:
        data, cols = _converted(t, data, cols, value, values_transform)
    keys = texts_or_gaps(t, names_to) or ["name"]
    if data.kind.item and (names_sep or names_pattern) and _VALUE not in keys:
        options = {"values_to": values_to, "values_drop_na": values_drop_na, "cols_vary": cols_vary}
        made = _pivot_longer(
            t, data, cols, names_to=literal(_WHOLE), names_prefix=names_prefix, **options
        )
        verb = "tidyr::separate" if names_sep else "tidyr::extract"
        made = t.r(verb, made, Name(_WHOLE), names_to, names_sep or names_pattern)
        return _transformed(t, made, keys, names_transform)
    is_simple = len(keys) == 1 and keys[0] not in ("", _VALUE) and not names_pattern
    if is_simple and not _are_factors(t, data.kind, [cols]):
        made, values = _molten(t, data, [cols], keys[0], value), [value]
        in_order = method(made, "sort_index", kind="stable", ignore_index=True)
        made = made.but(
            code=in_order if keeps_rows_together else method(made, "reset_index", drop=True)
        )
        if names_prefix:
            short = from_base(
                "sub",
                Constant(f"^{constant(t, names_prefix, '')}", "character"),
                Constant("", "character"),
                Name(keys[0]),
            )
            made = t.r(
                "dplyr::mutate",
                made.but(kind=made.kind.but(groups=())),
                Unevaluated(keys[0], short),
            )
    elif not keeps_rows_together:
        raise Untranslatable('pivot_longer() with cols_vary = "slowest", of names that have parts')
    else:
        ids, measured = _roles(t, data.kind, [cols])
        marks = [constant(t, option, "") for option in (names_prefix, names_sep, names_pattern)]
        parts = {name: _parts_of(name, keys, *marks) for name in measured}
        made, values = _by_blocks(t, data, ids, parts, value)
    if constant(t, values_drop_na, False):
        kept = (
            without_gaps(made, values)
            if len(values) == 1
            else made.but(code=method(made, "dropna", subset=values, how="all"))
        )
        made = Value(code("_0.reset_index(drop=True)", kept), kept.kind)
    made = _transformed(t, made.but(kind=made.kind.but(groups=())), keys, names_transform)
    groups = tuple(name for name in groups_of(data.kind) if made.kind.field(name))
    return made.but(kind=made.kind.but(traits=Trait.TIBBLE, groups=groups))


def _converted(t: Context, data: Value, cols: Lazy, value: str, how: Lazy) -> tuple[Value, Lazy]:
    """Apply ``values_transform`` to each column that is chosen. Also choose those again."""
    functions = dict(listed_functions(as_node(how)) or [Argument(value, as_node(how))])
    if (function := functions.get(value)) is None or len(functions) > 1:
        raise Untranslatable("values_transform for several columns of values")
    names = chosen(t, data.kind, [cols])
    columns = (Unevaluated(name, applied(function, Name(name))) for name in names)
    return t.r("dplyr::mutate", data, *columns), r_call("c", *map(Name, names))


def texts_or_gaps(t: Context, node: Lazy | None) -> list[str]:
    """Read names for new columns. One that is NA, for a part that is not wanted, is empty."""
    if isinstance(node, Call) and node.name == "c":
        return [name for part in node.operands for name in texts_or_gaps(t, part)]
    if isinstance(node, Constant) and node.value is None:
        return [""]
    known = constant(t, t.value(node)) if node else ()
    return list(map(str, known if isinstance(known, tuple) else [known]))


def _parts_of(
    name: str, keys: Sequence[str], prefix: str, sep: str, pattern: str
) -> dict[str, str]:
    try:
        name = str(rstats.sub(f"^{prefix}", "", name)) if prefix else name
        if pattern:
            groups = range(1, len(keys) + 1)
            parts = [rstats.str_extract(name, pattern, k, dialect="perl") for k in groups]
        else:
            parts = list(rstats.str_split(name, sep, dialect="perl")[0]) if sep else [name]
    except BootError as error:
        raise Untranslatable(str(error).rstrip(".")) from None
    if len(parts) != len(keys) or not all(isinstance(part, str) for part in parts):
        raise Untranslatable(f"the name {name} does not have a part for each of names_to")
    return {key: str(part) for key, part in zip(keys, parts, strict=True) if key}


def _by_blocks(
    t: Context, data: Value, ids: list[str], parts: dict[str, dict[str, str]], value: str
) -> tuple[Value, list[str]]:
    """Bind a frame for each combination of the names' parts. Also name the columns of values."""
    data = t.once(data, "frame")
    blocks: dict[tuple[tuple[str, str], ...], dict[str, Value]] = {}
    sources: dict[str, list[Kind]] = {}
    for name, own in parts.items():
        title, column = own.pop(_VALUE, value), column_of(data, name)
        if blocks.setdefault(tuple(own.items()), {}).setdefault(title, column) is not column:
            raise Untranslatable("two columns have the same parts in their names")
        sources.setdefault(title, []).append(column.kind)
    keys = list(dict(next(iter(blocks))))
    if len({*ids, *keys, *sources}) < len(ids) + len(keys) + len(sources):
        raise Untranslatable("a data frame would have two columns of one name")
    start = code("_0[_1].assign", data, ids)
    frames = [
        with_keywords(call(start), {**{k: lift(part) for k, part in labels}, **columns})
        for labels, columns in blocks.items()
    ]
    template = "rstats.bind_rows(_0).iloc[np.arange(_2 * len(_1)).reshape(_2, -1).T.ravel()][_3]"
    node = code(
        f"{template}.reset_index(drop=True)", frames, data, len(frames), [*ids, *keys, *sources]
    )
    fields = {name: column_of(data, name).kind.elements("column") for name in ids}
    fields |= dict.fromkeys(keys, Kind("column", "text"))
    for title, kinds in sources.items():
        fields[title] = (
            shared_kind(kinds) if len(kinds) == len(frames) else with_gaps(shared_kind(kinds))
        )
    return Value(node, Kind("frame", fewest=data.kind.fewest, fields=tuple(fields.items()))), list(
        sources
    )


def _transformed(t: Context, data: Value, keys: Sequence[str], functions: Lazy | None) -> Value:
    if isinstance(functions, Value | None):
        return data
    each = listed_functions(functions) or [
        (key, functions) for key in keys if key not in ("", _VALUE)
    ]
    return t.r(
        "dplyr::mutate",
        data,
        *(Unevaluated(key, applied(f, Name(key))) for key, f in each if key and f),
    )


@translates("gather")
def _gather(
    t: Context,
    data: Value,
    key: Lazy | None = None,
    value: Lazy | None = None,
    *columns: Unevaluated,
    na_rm: Value | None = None,
    convert: Value | None = None,
    factor_key: Value | None = None,
) -> Value:
    data, names = (
        any_numbers(data),
        (word(key) if key else "key", word(value) if value else "value"),
    )
    nodes = [node for _, node in columns] or [r_call("everything")]
    if _are_factors(t, data.kind, nodes):
        raise Untranslatable("gather() of factors, which stay such only if their levels agree")
    made = _molten(t, data, nodes, *names)
    made = made.but(code=code("_0.reset_index(drop=True)", made))
    if constant(t, convert, False):
        made = t.once(made, "frame")
        known = chosen(t, data.kind, nodes) if are_named(t, data.kind, nodes) else []
        keys = type_converted(t, names[0], column_of(made, names[0]), known)
        made = assigned(made, {names[0]: keys})
    elif constant(t, factor_key, False):
        made = in_order_of_appearance(made, names[0])
    return without_gaps(made, names[1:]) if constant(t, na_rm, False) else made
