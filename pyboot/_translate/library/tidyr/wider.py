"""Making a frame wider."""

import re

from ...._rlang.syntax import Call, Name
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.python import method
from ...model.table import Lazy, Unevaluated, given, translates
from ...model.traits import Trait
from ...model.values import ANY_COLUMN, Value, column_names, is_number, literal, single
from ..base.choosing import chosen
from ..base.frame_parts import column_of
from ..base.frames import with_gaps
from ..dplyr.across import listed_functions
from ..dplyr.evaluating import any_numbers
from ..reshaping import shared_kind, sorted_by, summary_of_cells, widened


@translates("pivot_wider")
def _pivot_wider(
    t: Context,
    data: Value,
    *,
    id_cols: Lazy | None = None,
    names_from: Lazy | None = None,
    names_prefix: Value | None = None,
    names_sep: Value | None = None,
    names_glue: Value | None = None,
    names_sort: Value | None = None,
    names_vary: Value | None = None,
    names_expand: Value | None = None,
    values_from: Lazy | None = None,
    values_fill: Value | None = None,
    values_fn: Lazy | None = None,
) -> Value:
    data = any_numbers(data)
    keys = chosen(t, data.kind, [names_from or Name("name")])
    values = chosen(t, data.kind, [values_from or Name("value")])
    rest = data.kind.but(fields=tuple(f for f in data.kind.fields if f[0] not in (*keys, *values)))
    columns = [column_of(data, name).kind for name in values]
    is_alike = all(map(is_number, columns)) or len({column.element for column in columns}) == 1
    cell, function = shared_kind(columns) if is_alike else ANY_COLUMN, None
    if (
        isinstance(values_fn, Call)
        and list(dict(listed_functions(values_fn))) == values[:1] == values
    ):
        values_fn = values_fn.operands[0]
    if values_fn is not None:
        function, cell = summary_of_cells(t, values_fn, cell)
    if (
        values_fill
        and values_fill.kind.shape == "record"
        and list(dict(values_fill.kind.fields)) == values[:1] == values
    ):
        values_fill = t.r("[[", values_fill, literal(values[0]))
    if values_fill and values_fill.kind.shape == "record":
        fillers = [part.known for name, part in values_fill.kind.fields if name in values]
        if len(fillers) == len(values) and len(set(fillers)) == 1 and None not in fillers:
            values_fill = t.r("[[", values_fill, literal(values[0]))
    filler = values_fill and single(values_fill)
    cell = cell if filler and not filler.kind.missing else with_gaps(cell)
    options = given(
        names_prefix=names_prefix,
        names_sep=names_sep,
        names_glue=names_glue,
        names_sort=names_sort,
        names_vary=names_vary,
        names_expand=names_expand,
    )
    if not {*re.findall("{(.*?)}", constant(t, names_glue, ""))} <= {*keys, ".value"}:
        raise Untranslatable("the names of new columns are computed")
    ids = chosen(t, rest, [id_cols]) if id_cols else None
    made = widened(
        t, data, ids, keys, values, cell, **options, values_fill=filler, values_fn=function
    )
    return made.but(kind=made.kind.but(traits=Trait.TIBBLE))


@translates("spread", refuses="convert drop")
def _spread(
    t: Context,
    data: Value,
    key: Lazy,
    value: Lazy,
    fill: Value | None = None,
    *,
    sep: Value | None = None,
) -> Value:
    """Rows and columns are sorted, and ``fill`` also replaces the values that were NA."""
    data = any_numbers(data)
    keys, values, names = (
        chosen(t, data.kind, [key]),
        chosen(t, data.kind, [value]),
        column_names(data.kind),
    )
    if names is None or len(keys) != 1 or len(values) != 1:
        raise Untranslatable("spread() of columns that are not known")
    cell, ids = column_of(data, values[0]).kind, [n for n in names if n not in (*keys, *values)]
    filler = None if fill is None or fill.kind.element == "none" else single(fill)
    if filler and cell.missing:
        data = t.r("tidyr::replace_na", data, t.r("list", Unevaluated(values[0], filler)))
    cell = Kind("column", cell.element) if filler else with_gaps(shared_kind([cell]))
    prefix = t.r("paste0", literal(keys[0]), sep) if sep and sep.kind.shape != "null" else None
    options = given(values_fill=filler, names_prefix=prefix)
    made = widened(t, sorted_by(t, data, ids), ids, keys, values, cell, names_sort=True, **options)
    if column_of(data, keys[0]).kind.missing and not prefix:
        return made.but(code=method(made, "rename", columns={"NA": "<NA>"}))
    return made
