"""R's own reshape(), for repeated measurements."""

import re
from collections.abc import Sequence

from ...._rlang.syntax import Call
from ...model.context import Context, constant
from ...model.kinds import Untranslatable
from ...model.python import code, method
from ...model.table import Lazy, translates
from ...model.traits import Trait
from ...model.values import ANY_COLUMN, Value, column_names, expected, frame, is_number, literal
from ..base.choosing import chosen, with_columns
from ..base.frame_parts import column_of
from ..base.frames import assigned, with_gaps
from ..reshaping import shared_kind, widened


@translates("reshape")
def _reshape(
    t: Context,
    data: Value,
    varying: Lazy | None = None,
    v_names: Value | None = None,
    timevar: Value | None = None,
    idvar: Value | None = None,
    *,
    times: Value | None = None,
    drop: Value | None = None,
    direction: Value,
    new_row_names: Value | None = None,
    sep: Value | None = None,
) -> Value:
    if frame(data).kind.item or data.kind.has(Trait.TIBBLE):
        raise Untranslatable("reshape() of a tibble, or of columns that are not known")
    if new_row_names and new_row_names.kind.shape != "null":
        others = (
            argument for argument in t.invocation.arguments if argument.label != "new.row.names"
        )
        return t.r("rownames<-", t.r("stats::reshape", *others), new_row_names)
    whole, dropped = frame(data).kind, _words(t, drop)
    if drop and drop.kind.element != "text":
        raise expected("a vector of names", drop)
    data = with_columns(data, [n for n, _ in whole.fields if n not in dropped]) if drop else data
    data, time, glue = (
        t.once(frame(data), "frame"),
        constant(t, timevar, "time"),
        constant(t, sep, "."),
    )
    ids, values = _words(t, idvar) or ["id"], _words(t, v_names)
    if constant(t, direction) == "wide" and varying is None and times is None:
        return _wide(t, data, ids, time, values, glue)
    if constant(t, direction) != "long" or varying is None:
        raise Untranslatable("reshape() to wide with varying or times, or to long without varying")
    parts = varying.operands if isinstance(varying, Call) and varying.name == "list" else [varying]
    sets = [chosen(t, whole, [part]) for part in parts]
    if not values and parts == [varying]:
        columns, moments = _guessed(sets[0], glue)
        return _long(t, data, ids, time, columns, moments)
    values = values or [names[0] for names in sets]
    if len(values) != len(sets) or len(set(map(len, sets))) != 1:
        raise Untranslatable(
            "reshape() to long without a list of as many columns for each of v.names"
        )
    times = times and t.once(times, "times")
    moments = [
        t.r("[", times, literal(k)) if times else literal(k) for k in range(1, len(sets[0]) + 1)
    ]
    return _long(t, data, ids, time, dict(zip(values, sets, strict=True)), moments)


def _words(t: Context, names: Value | None) -> list[str]:
    known = constant(t, names) or ()
    return list(map(str, known)) if isinstance(known, tuple) else [str(known)]


def _wide(
    t: Context, data: Value, ids: list[str], time: str, values: list[str], glue: str
) -> Value:
    """Each case keeps the name of its first row, and that row's other columns."""
    names = column_names(data.kind) or ()
    values = values or [name for name in names if name not in (*ids, time)]
    kinds = [column_of(data, name).kind for name in values]
    is_alike = all(map(is_number, kinds)) or len({kind.element for kind in kinds}) == 1
    cell = with_gaps(shared_kind(kinds)) if is_alike else ANY_COLUMN
    first = with_columns(data, [name for name in names if name not in (time, *values)])
    first = t.named(first.but(code=method(first, "drop_duplicates", ids)), "cases")
    options = (
        {"names_prefix": values[0] + glue}
        if len(values) == 1
        else {"names_sep": glue, "names_vary": "slowest"}
    )
    wide = widened(t, data, ids, [time], values, cell, **options)
    node = code("pd.concat([_0, _1.drop(columns=_2).set_axis(_0.index)], axis=1)", first, wide, ids)
    return Value(node, first.kind.but(size=None, fewest=min(data.kind.fewest, 1), item=cell))


def _guessed(names: Sequence[str], glue: str) -> tuple[dict[str, list[str]], list[Value]]:
    """Read each name as a variable's and a time, such as x.1."""
    columns: dict[str, dict[str, str]] = {}
    for name in names:
        parts = name.split(glue) if glue else re.split(r"(?<=[A-Za-z])(?=[0-9])", name, maxsplit=1)
        if len(parts) != 2:
            raise Untranslatable(f"the name {name} does not tell a variable and a time")
        columns.setdefault(parts[0], {})[parts[1]] = name
    (times, *others) = map(list, columns.values())
    are_numbers = [time.isdigit() for time in times]
    if any(other != times for other in others) or any(
        re.match(r"[-.\d]", time) for time in times
    ) != all(are_numbers):
        raise Untranslatable("reshape() of variables whose times differ, or are of several types")
    moments = [literal(int(time) if all(are_numbers) else time) for time in times]
    return {name: list(own.values()) for name, own in columns.items()}, moments


def _long(
    t: Context,
    data: Value,
    ids: list[str],
    time: str,
    columns: dict[str, list[str]],
    moments: list[Value],
) -> Value:
    """All the cases at one time come before those at the next. A row is named after both."""
    if len(ids) > 1:
        raise Untranslatable("reshape() to long with several columns as idvar")
    varying = {name for names in columns.values() for name in names}
    rest = with_columns(data, [name for name, _ in data.kind.fields if name not in varying])
    numbers = {} if data.kind.field(ids[0]) else {ids[0]: t.r("seq_len", t.r("nrow", data))}
    blocks = [
        assigned(
            rest,
            {time: moment, **{n: column_of(data, own[k]) for n, own in columns.items()}, **numbers},
        )
        for k, moment in enumerate(moments)
    ]
    made = t.named(t.r("rbind", *blocks), "long")
    return t.r(
        "rownames<-",
        made,
        t.r("paste", column_of(made, ids[0]), column_of(made, time), sep=literal(".")),
    )
