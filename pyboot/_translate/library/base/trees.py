"""Values that only the running script knows to be vectors, matrices or nested lists."""

import functools
import operator
from collections.abc import Sequence
from typing import Any

from ...model.context import Context
from ...model.kinds import UNKNOWN, Kind, tree_of
from ...model.python import call, code
from ...model.table import FOR_TREES, enter
from ...model.traits import Trait
from ...model.values import Value

# NumPy and pandas do these to any shape, and stop at a list as R does.
_BY_ELEMENT = {"+", "-", "*", "/", "^", "round", "signif", "sqrt", "log", "exp", "abs"}
_BY_ELEMENT |= {"<", "<=", ">", ">=", "==", "!=", "!", "is.na", "floor", "ceiling", "log10", "log2"}
_OF_MATRICES = {"apply", "rowMeans", "colMeans", "rowSums", "colSums", "nrow", "ncol", "sweep"}
_OF_MATRICES |= {"t", "rownames", "colnames", "rownames<-", "colnames<-", "dimnames<-"}
_OF_ALL = {"mean", "sum", "sd", "median", "quantile", "min", "max", "range", "table", "cat"}
# So do these, but they also take lists with names, which sapply() seldom gives.
_OF_CELLS = {"c", "as.vector", "as.numeric", "as.integer", "sort", "%in%", "any", "all", "cumsum"}
_LASTING = Trait.MAY_BE_MATRIX | Trait.NAMES_DROPPED


def _of_trees(t: Context, /, *given: Any, **named: Any) -> Value:
    """Any other function takes such a value for a vector, unless it knows better."""
    entry = t.invocation.entry
    values = [part for part in (*given, *named.values()) if isinstance(part, Value)]
    keeps_shape = entry.name in _BY_ELEMENT and sum(v.kind.shape != "scalar" for v in values) == 1
    if entry.name in _BY_ELEMENT and not keeps_shape and _may_be_matrix(values):
        pair = t.named(Value(call("rstats.recycle", *values), UNKNOWN), "pair")
        sides = (Value(code("_0[_1]", pair, k), _cells_of(v.kind)) for k, v in enumerate(values))
        found = entry.build(t, *sides)
        return found.but(kind=tree_of(found.kind).having(Trait.MAY_BE_MATRIX))
    is_matrix = entry.name in _OF_MATRICES or (entry.name == "[" and len(given) == 3)

    def plain(part: Any) -> Any:
        if not isinstance(part, Value) or not part.kind.is_tree or not part.kind.item:
            return part
        if is_matrix and part is values[0]:
            table = part.kind.item.elements("table", None, 1)  # R stops at anything else
            table = table if part.kind.has(Trait.NAMES_KNOWN) else table.but(traits=Trait.BARE_ROWS)
            table = (
                table.having(Trait.BARE_COLUMNS) if part.kind.has(Trait.NAMES_DROPPED) else table
            )
            return part.but(code=call("pd.DataFrame", part), kind=table)
        is_of_cells = entry.name in _OF_CELLS and _may_be_matrix([part])
        if is_of_cells or (entry.name in _OF_ALL and not part.kind.has(Trait.MAY_BE_UNSET)):
            return part.but(code=code("np.ravel(_0, order='F')", part), kind=part.kind.item)
        return part.but(kind=part.kind.item) if keeps_shape else part

    found = entry.build(t, *map(plain, given), **{k: plain(part) for k, part in named.items()})
    kept = functools.reduce(operator.or_, (value.kind.traits for value in values)) & _LASTING
    return found.but(kind=tree_of(found.kind).having(kept)) if keeps_shape else found


def _may_be_matrix(values: Sequence[Value]) -> bool:
    return any(value.kind.has(Trait.MAY_BE_MATRIX) for value in values)


def _cells_of(kind: Kind) -> Kind:
    return (kind.item or kind).elements("vector")


enter(f"base::{FOR_TREES}", _of_trees, ())
