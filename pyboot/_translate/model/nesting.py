"""aggregate() can put a matrix in one column of a frame. Python has several columns."""

import re
from collections.abc import Sequence

from ..._rlang.syntax import Call, Constant
from .kinds import Kind, Untranslatable
from .python import code
from .table import Lazy, Unevaluated
from .values import Value

# These do the same with the columns side by side.
_INDIFFERENT = {"print", "(", "invisible", "head", "nrow", "write.csv", "kable", "$", "do.call"}


def check_unnested(function: str, value: Value, arguments: Sequence[Unevaluated] = ()) -> None:
    """Refuse such a frame to a function that would tell the difference."""
    if function == "[" and len(arguments) == 3 and arguments[2].node is None:  # it takes rows
        return
    if function in ("[", "[[") and arguments and _are_keys(value.kind, arguments[-1].node):
        return
    if function == "$<-" and getattr(arguments[1].node, "name", None) not in value.kind.extras:
        return
    if value.kind.shape == "frame" and value.kind.extras and function not in _INDIFFERENT:
        raise Untranslatable(f"{function}() of a data frame that has a matrix in one column")


def _are_keys(kind: Kind, node: Lazy | None) -> bool:
    """Tell whether an index chooses only among the columns that stand before the matrices."""
    if isinstance(node, Call) and node.name in ("c", ":"):
        return all(_are_keys(kind, part) for part in node.operands)
    names = [name for name, _ in kind.fields]
    return isinstance(node, Constant) and node.value in (*names, *range(1, len(names) + 1))


def matrix_in(data: Value, name: str) -> Value:
    """Take the matrix that R has under a name."""
    template = "_0.filter(regex=_1).rename(columns=lambda name: name.removeprefix(_2))"
    column = data.kind.item or Kind("column")
    return Value(
        code(template, data, f"^{re.escape(name)}[.]", f"{name}."),
        column.elements("table", None, 1),
    )
