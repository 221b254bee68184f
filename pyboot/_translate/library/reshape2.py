"""The package reshape2."""

from ..._rlang.reading_numbers import is_number as is_written_number
from ..._rlang.syntax import Call, Name
from ..model.context import Context, constant
from ..model.kinds import Kind, Untranslatable
from ..model.python import code
from ..model.table import Lazy, translates, word
from ..model.traits import Trait
from ..model.values import Value, bare, column_names, flat, frame, is_number, literal, single
from .base.choosing import chosen, passing
from .base.frame_parts import column_of
from .base.frames import assigned, with_gaps
from .base.subsets import terms_of
from .reshaping import (
    in_order_of_appearance,
    molten,
    shared_kind,
    sorted_by,
    summary_of_cells,
    widened,
)
from .stats.frames import without_gaps

_LABELS = ("is.character", "is.factor", "is.logical")
# What these give for a cell that has no values.
_OF_NOTHING = {"length": 0, "sum": 0, "mean": None, "median": None, "sd": None, "var": None}


@translates("melt")
def _melt(
    t: Context,
    data: Value,
    id_vars: Value | None = None,
    measure_vars: Value | None = None,
    variable_name: Value | None = None,
    *,
    na_rm: Value | None = None,
    value_name: Value | None = None,
    varnames: Value | None = None,
) -> Value:
    value = constant(t, value_name, "value")
    if data.kind.is_grid and not (id_vars or measure_vars or variable_name):
        made = _of_a_matrix(t, data, value)
        made = t.r("setNames", made, t.r("c", varnames, literal(value))) if varnames else made
    else:
        data, key = frame(data), constant(t, variable_name, "variable")
        ids, measured = _roles(t, data.kind, id_vars, measure_vars)
        if measured and {column_of(data, name).kind.element for name in measured} == {"factor"}:
            raise Untranslatable("melt() of factors")
        made = molten(data, ids, measured, key, value)
        made = in_order_of_appearance(
            Value(code("_0.reset_index(drop=True)", made), made.kind), key
        )
    made = made.but(kind=made.kind.but(traits=Trait.NONE, groups=()))
    return without_gaps(made, [value]) if constant(t, na_rm, False) else made


def _roles(
    t: Context, kind: Kind, id_vars: Value | None, measure_vars: Value | None
) -> tuple[list[str], list[str] | None]:
    """By default the columns of text and the factors stay."""
    measured = chosen(t, kind, [measure_vars]) if measure_vars else None
    if id_vars:
        ids = [] if id_vars.kind.shape == "null" else chosen(t, kind, [id_vars])
    elif kind.item and (measured or not is_number(kind.item)):
        raise Untranslatable("it keeps columns that are not known")
    elif measured:
        ids = [name for name, _ in kind.fields if name not in measured]
    else:
        ids = [
            name
            for name, _ in kind.fields
            if any(name in passing(kind.but(item=None), Name(test)) for test in _LABELS)
        ]
    others = [name for name, _ in kind.fields if name not in ids]
    return ids, measured or (None if kind.item else others)


def _of_a_matrix(t: Context, x: Value, value: str) -> Value:
    """Rows and columns are numbered, or are factors of their names."""
    kind = x.kind
    if kind.shape == "table" and not kind.has(Trait.SYMMETRIC):
        raise Untranslatable("melt() of a matrix whose names are not known, and may be numbers")
    if any(is_written_number(name) for name in kind.names or ()):
        raise Untranslatable("melt() of a matrix whose names are numbers")
    x = t.once(bare(x), "cells")
    across = t.r("c", *map(literal, kind.names)) if kind.names else t.r("seq_len", t.r("ncol", x))
    down = across if kind.has(Trait.SYMMETRIC) and kind.names else t.r("seq_len", t.r("nrow", x))
    return assigned(t.r("expand.grid", down, across), {value: flat(x)})


@translates("dcast", refuses="margins subset drop")
def _dcast(
    t: Context,
    data: Value,
    formula: Lazy,
    fun_aggregate: Lazy | None = None,
    *extra: Value,
    fill: Value | None = None,
    value_var: Value | None = None,
) -> Value:
    """Rows and columns are sorted. Without a function, R would count rows that share a cell."""
    data = frame(data)
    tree = (
        formula if isinstance(formula, Call) and formula.name == "~" else t.value(formula).kind.tree
    )
    names = column_names(data.kind)
    if tree is None or names is None or len(tree.operands) != 2:
        raise Untranslatable("dcast() with a formula or columns that are not known")
    value = constant(t, value_var, "value" if "value" in names else names[-1])
    ids, keys = ([word(term) for term in terms_of(side)] for side in tree.operands)
    if "..." in ids:
        rest = [name for name in names if name not in (*ids, *keys, value)]
        ids = [name for term in ids for name in (rest if term == "..." else [term])]
    if not {*ids, *keys} <= {*names} - {value}:
        raise Untranslatable("dcast() with terms that are not other columns than the values")
    cell, function, filler = shared_kind([column_of(data, value).kind]), None, fill and single(fill)
    if fun_aggregate is not None:
        function, cell = summary_of_cells(t, fun_aggregate, cell, *extra)
        name = t.function(fun_aggregate).kind.builtin
        if not filler and name not in _OF_NOTHING:
            raise Untranslatable(
                "dcast() without fill, by a function whose value for no rows is not known"
            )
        filler = filler or (literal(0) if _OF_NOTHING[name] == 0 else None)
    elif cell.element == "factor" or (filler and cell.missing):
        raise Untranslatable("dcast() of a factor, or with fill for values that may be NA")
    cell = cell if filler and not filler.kind.missing else with_gaps(cell)
    options = {"names_sort": True, "values_fill": filler, "values_fn": function}
    made = widened(t, sorted_by(t, data, ids), ids, keys, [value], cell, **options)
    return made.but(kind=made.kind.but(traits=Trait.NONE, groups=()))


@translates("acast", refuses="margins subset drop")
def _acast(
    t: Context,
    data: Value,
    formula: Lazy,
    fun_aggregate: Lazy | None = None,
    *extra: Value,
    fill: Value | None = None,
    value_var: Value | None = None,
) -> Value:
    wide = _dcast(t, data, formula, fun_aggregate, *extra, fill=fill, value_var=value_var)
    if len(wide.kind.fields) != 1:
        raise Untranslatable("acast() with several terms for the rows")
    return t.r(
        "as.matrix", t.r("tibble::column_to_rownames", wide, literal(wide.kind.fields[0][0]))
    )
