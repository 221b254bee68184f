"""Preparing values for those functions of rstats that do what R's do with them."""

from collections.abc import Callable, Collection

from ..model.context import Context
from ..model.kinds import Element, Kind
from ..model.python import (
    Code,
    annotated,
    annotation,
    call,
    code,
    is_simple,
    method,
    text,
    unwrapped,
)
from ..model.table import may_draw_by_name
from ..model.traits import Trait
from ..model.values import Value, array, bare, expected


def matrix_option(*values: Value) -> dict[str, bool]:
    """Tell one of rstats' functions that a DataFrame stands for a matrix."""
    return {"as_matrix": True} if any(value.kind.shape == "table" for value in values) else {}


def numbered_as_in_r(value: Value) -> Value:
    """Number a tibble's rows from the start, whatever labels pandas has kept for them."""
    is_fresh = text(value).endswith(".reset_index(drop=True)")
    if not (value.kind.has(Trait.TIBBLE) or value.kind.is_timed) or is_fresh:
        return value
    return Value(code("_0.reset_index(drop=True)", value), value.kind)


def labelled_as_known(value: Value) -> Value:
    """Give an array the names that only the translator has known so far."""
    kind = value.kind
    if not kind.names or kind.shape not in ("vector", "matrix"):
        return bare(value) if kind.shape == "column" else value
    if kind.shape == "vector":
        return Value(
            call("pd.Series", value, list(kind.names)), kind.but(shape="named", names=None)
        )
    rows = list(kind.names) if kind.has(Trait.SYMMETRIC) else None
    node = call("pd.DataFrame", value, index=rows, columns=list(kind.names))
    return Value(node, kind.but(shape="table").having(Trait.NONE if rows else Trait.BARE_ROWS))


def with_truth_values(t: Context, value: Value, only: Collection[str] | None = None) -> Value:
    """Turn the floats that hold truth values with NA into pandas' own, which are written as R's.

    Of a frame, it converts ``only`` some columns, if those are given.
    """
    kind = value.kind
    gappy = [name for name, c in kind.fields if c.element == "logical" and c.missing]
    gappy = [name for name in gappy if only is None or name in only]
    if kind.shape == "frame" and gappy:
        return value.but(code=method(value, "astype", dict.fromkeys(gappy, "boolean")))
    if kind.element != "logical" or not kind.missing or not kind.is_flat:
        return value
    template = "_0.astype('boolean')" if kind.is_pandas else "pd.array(np.ravel(_0), 'boolean')"
    return value.but(code=code(template, value))


def as_codes(value: Value) -> Value:
    """Give a column that may prove to be a factor as its codes, as cbind() does."""
    if value.kind.element != "any" or value.kind.shape != "vector":
        return value
    return value.but(
        code=code("rstats.cbind(_0)[:, 0]", value), kind=value.kind.but(element="plain")
    )


def reads_row_names(t: Context) -> bool:
    """Tell whether the script may ask a frame or a matrix for the names of its rows."""
    return "rownames" in t.files.mentioned or "row.names" in t.files.mentioned


def may_be_reported(t: Context) -> bool:
    """Tell whether labels are worth their cost: not in a loop, nor in what may be a statistic."""
    scope = t.scope
    is_outermost = scope.is_top or any(map(may_draw_by_name, scope.survey.called))
    return t.keeps_names or (is_outermost and not scope.loops)


def as_reported(t: Context, value: Value) -> Value:
    """Label a summary that goes into a list of results, which is printed as it is held."""
    is_summary = value.kind.shape == "vector" or value.kind.has(Trait.SYMMETRIC)
    if not (value.label and value.kind.names and is_summary and may_be_reported(t)):
        return value
    return labelled_as_known(as_shown(value)).but(shared=value.shared)


def with_dimnames(t: Context, grid: Value, each: Kind, columns: Code | None) -> Value:
    """Label a matrix whose columns are the results of a function, and are of the kind ``each``."""
    rows = list(each.names) if each.names and each.shape == "vector" else None
    if grid.kind.shape == "table" and columns:  # which may be asked for, as its rows may
        if grid.kind.has(Trait.MAY_DROP):  # to a Series
            return grid.but(code=code("_0.T.set_axis(_1).T", grid, columns))
        return grid.but(code=method(grid, "set_axis", columns, axis=1))
    if not (rows or columns) or grid.kind.has(Trait.MAY_DROP):
        return grid
    if grid.kind.shape == "matrix" and may_be_reported(t):
        node = call("pd.DataFrame", grid, index=rows, columns=columns)
        traits = Trait.NONE if rows else Trait.BARE_ROWS
        return Value(node, grid.kind.but(shape="table", traits=traits))
    return grid


def with_shown(value: Value, shown: Value) -> Value:
    """Let a value carry the form that is better if it is only printed."""
    if text(value) != text(shown):
        annotated(value.code, shown=shown)
    return value


def as_shown(value: Value) -> Value:
    """Return the form in which to print a value."""
    return annotation(value.code).shown or value


def as_series(value: Value, dtype: Code | None = None) -> Value:
    """Return a Series, for the sake of one of its methods. Any names are of no account."""
    if not value.kind.is_flat:
        raise expected("a vector", value)
    kind = value.kind.elements("column", value.kind.size, value.kind.fewest)
    kind = kind.but(length_key=value.kind.length_key)
    if value.kind.is_pandas:
        return Value(value.code, kind, rows=value.rows if value.kind.shape == "column" else None)
    return Value(call("pd.Series", unwrapped(array(value)), dtype=dtype), kind)


def each_of(series: Value, node: Code, element: Element, missing: bool | None = None) -> Value:
    """Describe code that gives a value for each one of a Series, under the same labels."""
    kind = series.kind
    missing = kind.missing if missing is None else missing
    element = "number" if missing and element == "integer" else element
    made = Kind("column", element, missing, kind.size, kind.fewest, length_key=kind.length_key)
    return Value(node, made, rows=series.rows)


def named_like(t: Context, model: Value, build: Callable[[Value], Value]) -> Value:
    """Build from a value's elements as many others, which in R have its names.

    They keep those if the script asks for any names, and else only if they are printed at once.
    """
    kind = model.kind
    if kind.shape not in ("named", "table") or not (t.keeps_names or is_simple(model.code)):
        found = build(model)
        is_alike = (found.kind.shape, found.kind.size) == (kind.shape, kind.size)
        return (
            found.but(kind=found.kind.but(names=kind.names)) if kind.names and is_alike else found
        )
    found = build(model := t.once(model))
    if found.kind.is_grid != kind.is_grid or found.kind.size not in (None, kind.size):
        return found
    template = (
        "pd.DataFrame(_0, _1.index, _1.columns)" if kind.is_grid else "pd.Series(_0, _1.index)"
    )
    traits = kind.traits & (Trait.MAY_REPEAT | Trait.MAY_LACK)
    named = Value(code(template, found, model), found.kind.but(shape=kind.shape, traits=traits))
    return named if t.keeps_names else with_shown(found, named)
