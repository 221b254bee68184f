"""magrittr's names for operators, which read well in a pipe. The pipes are rewritten earlier."""

from ..model.context import Context
from ..model.table import Unevaluated, translates
from ..model.values import Value

_OPERATORS = {
    "add": "+",
    "subtract": "-",
    "multiply_by": "*",
    "divide_by": "/",
    "raise_to_power": "^",
    "equals": "==",
    "is_greater_than": ">",
    "is_less_than": "<",
    "is_in": "%in%",
    "extract2": "[[",
    "use_series": "$",
    "set_colnames": "colnames<-",
    "set_rownames": "rownames<-",
}


@translates(*_OPERATORS)
def _operator(t: Context, *operands: Unevaluated) -> Value:
    return t.r(_OPERATORS[t.invocation.entry.name], *operands)
