"""Functions of each row, or each column, of a matrix."""

from ...model.context import Context, constant
from ...model.kinds import (
    Kind,
    Untranslatable,
    vector,
)
from ...model.python import call, code, method, plus
from ...model.table import Lazy, labelled, translates
from ...model.values import (
    Value,
    array,
    bare,
    literal,
    spelled_out,
)
from .matrices import as_matrix, transpose, two_dimensional


@translates("max.col", draws=True)
def _largest_column(t: Context, m: Value, ties_method: Value | None = None) -> Value:
    rule = constant(t, spelled_out(ties_method, ("random", "first", "last")), "random")
    m = as_matrix(t, m)
    kind = vector("integer", m.kind.size, fewest=m.kind.fewest, least=1)
    if rule == "first":
        return Value(code("np.argmax(_0, axis=1) + 1", m), kind)
    if rule == "last":
        return Value(code("_0.shape[1] - np.argmax(_0[:, ::-1], axis=1)", t.once(m)), kind)
    return Value(plus(t.drawing(call("rstats.max_col", m)), 1), kind)


def _margin(name: str, axis: int, function: str) -> None:
    @translates(name)
    def build(t: Context, x: Value, na_rm: Value | None = None, dims: Value | None = None) -> Value:
        del dims  # a matrix allows only 1
        x, skips = two_dimensional(x), na_rm is not None and na_rm.kind.constant is True
        values = bare(x)
        size = values.kind.size if axis else values.kind.width
        is_few = axis and function == "mean"  # a row may hold nothing but NA
        kind = vector(
            "real" if function == "mean" else "number",
            size,
            fewest=size or 1,
            missing=values.kind.missing and bool(is_few or not skips),
        )
        if x.kind.is_pandas and (not axis or x.kind.shape == "table"):
            return Value(
                method(x, function, axis=axis or None, skipna=na_rm or False),
                kind.but(shape="named"),
            )
        node = call(f"rstats.{function}", values, na_rm=na_rm, axis=axis)
        return Value(node, kind.but(names=None if axis else values.kind.names))


_margin("rowMeans", 1, "mean")
_margin("colMeans", 0, "mean")
_margin("rowSums", 1, "sum")
_margin("colSums", 0, "sum")


@translates("sweep", ignores="check.margin")
def _sweep(t: Context, x: Value, MARGIN: Value, STATS: Value, FUN: Lazy | None = None) -> Value:
    operator, is_by_rows = t.function(FUN).kind.builtin if FUN else "-", constant(t, MARGIN) == 1
    if FUN and (not operator or operator[0].isalpha()):  # R calls it once, on two matrices
        x = t.once(x if x.kind.is_grid else bare(x), "cells")
        spread = t.r("matrix", STATS, t.r("nrow", x), t.r("ncol", x), literal(not is_by_rows))
        return t.apply(t.function(FUN), labelled([x, spread]))
    if x.kind.shape == "frame" and not x.kind.item:
        x = t.once(x, "frame")
        cells = _sweep(t, bare(x), MARGIN, STATS, FUN)
        column = cells.kind.elements("column")
        kind = x.kind.but(fields=tuple((name, column) for name, _ in x.kind.fields))
        return Value(code("pd.DataFrame(_0, *_1.axes)", cells, x), kind)
    x = bare(x) if x.kind.shape == "frame" else x
    found = t.r(operator, x, array(STATS) if is_by_rows else transpose(t, STATS))
    return found.but(kind=found.kind.but(size=x.kind.size, width=x.kind.width, names=x.kind.names))


@translates("asplit")
def _lines(t: Context, x: Value, MARGIN: Value) -> Value:
    x = t.once(two_dimensional(x), "cells")
    if x.kind.is_pandas or x.kind.names:
        raise Untranslatable("asplit() of a matrix with names")
    x = x if constant(t, MARGIN) == 1 else transpose(t, x)
    line = x.kind.elements("vector", x.kind.width, 1)
    return Value(call("list", x), Kind("list", size=x.kind.size, fewest=1, item=line))
