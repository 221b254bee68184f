"""Values that only the running script knows to be vectors, matrices or nested lists."""

from typing import Any

from ...model.context import Context
from ...model.kinds import Trait, tree_of
from ...model.python import call, code
from ...model.table import FOR_TREES, enter
from ...model.values import Value

# NumPy and pandas do these to any shape, and stop at a list as R does.
_BY_ELEMENT = {"+", "-", "*", "/", "^", "round", "signif", "sqrt", "log", "exp", "abs"}
_BY_ELEMENT |= {"<", "<=", ">", ">=", "==", "!="}
_OF_MATRICES = {"apply", "rowMeans", "colMeans", "rowSums", "colSums", "nrow", "ncol", "sweep"}
_OF_MATRICES |= {"t", "rownames", "colnames", "rownames<-", "colnames<-", "dimnames<-"}
_OF_ALL = {"mean", "sum", "sd", "median", "quantile", "min", "max", "range", "table", "cat"}


def _of_trees(t: Context, /, *given: Any, **named: Any) -> Value:
    """Any other function takes such a value for a vector, unless it knows better."""
    entry = t.invocation.entry
    values = [part for part in (*given, *named.values()) if isinstance(part, Value)]
    keeps_shape = entry.name in _BY_ELEMENT and sum(v.kind.shape != "scalar" for v in values) == 1
    is_matrix = entry.name in _OF_MATRICES or (entry.name == "[" and len(given) == 3)

    def plain(part: Any) -> Any:
        if not isinstance(part, Value) or not part.kind.is_tree or not part.kind.item:
            return part
        if is_matrix and part is values[0]:
            table = part.kind.item.elements("table", None, 1)  # R stops at anything else
            table = table if part.kind.has(Trait.NAMES_KNOWN) else table.but(traits=Trait.BARE_ROWS)
            return part.but(code=call("pd.DataFrame", part), kind=table)
        if entry.name in _OF_ALL and not part.kind.has(Trait.MAY_BE_UNSET):
            return part.but(code=code("np.ravel(_0, order='F')", part), kind=part.kind.item)
        return part.but(kind=part.kind.item) if keeps_shape else part

    found = entry.build(t, *map(plain, given), **{k: plain(part) for k, part in named.items()})
    return found.but(kind=tree_of(found.kind)) if keeps_shape else found


enter(f"base::{FOR_TREES}", _of_trees, ())
