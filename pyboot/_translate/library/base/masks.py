"""Evaluating code among the columns of a data frame, as ``with`` and ``subset`` do."""

from collections.abc import Callable, Collection

from ...._rlang.syntax import Call, Name, walk
from ...model.bindings import Mask
from ...model.context import Context
from ...model.items import common_kind
from ...model.kinds import ANY_FEW, SPECIAL
from ...model.python import Code, call, code, method, names_in
from ...model.survey import survey
from ...model.table import Lazy
from ...model.traits import Class
from ...model.values import ANY_COLUMN, Value, bare, frame
from .frame_parts import column_of
from .subscripts import part_of

_OF_VECTORS = {"+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!="}
_OF_VECTORS |= {"mean", "median", "sd", "sum", "min", "max", "log", "desc", "lag"}


def columns_of(
    t: Context, data: Value, before_variables: bool = True, vectors: Collection[str] = ()
) -> Mask:
    """Return a mask over a frame or a list. The names of some ``vectors`` cannot mean frames."""
    is_list = data.kind.shape in ("record", "object")
    data = data if is_list else frame(data)

    def find(name: str, further: Callable[[], Value | None]) -> Value | None:
        if data.kind.field(name) is not None:
            return part_of(t, data, name, exact=True).but(source=name)
        other = further()
        if other is not None and other.source and other.kind.shape not in ("function", "column"):
            t.files.exposed.add(name)
        is_unnamed = other is None or other.kind.shape == "function"
        if is_list and data.kind.item and is_unnamed:
            return part_of(t, data, name, exact=True)
        if is_list and data.kind.item and other and other.source and other.kind.is_flat:
            either: Code = method(data, "get", name, other)  # only the running script can tell
            return Value(either, common_kind([data.kind.item, other.kind]), shared=True)
        if not data.kind.may_have(name) or is_list:
            return other
        if other is None or other.kind.shape == "function" or other.kind.cls is Class.ABOUT_R:
            return column_of(data, name)
        is_vector = other.kind.shape == "frame" and name in vectors  # such as sleep, or population
        # The counter of a loop often heads a column of its results. If not, the script stops.
        is_heading = other.kind.shape == "scalar" and name in t.files.headings and before_variables
        if is_vector or is_heading:
            return column_of(data, name)
        if other.kind.shape == "column":  # of a frame further out
            either = code("_0 if _1 in _2 else _3", column_of(data, name), name, data, other)
            return Value(either, ANY_COLUMN, shared=True)
        if other.source is None or not before_variables or not other.kind.is_flat:
            return other
        return _column_or(data, name, other, is_operand=name in vectors)

    return find


def _column_or(data: Value, name: str, other: Value, is_operand: bool) -> Value:
    """The columns are not known, so only the running script can tell which is meant."""
    either = method(data, "get", name, bare(other))
    if other.kind.shape == "scalar":  # arithmetic suits either; other code stops at a column
        is_safe = is_operand or other.kind.element in SPECIAL
        node = either if is_safe else code("np.asarray(_0).item()", either)
        return Value(node, other.kind.elements("scalar"))
    if other.kind.shape == "named":  # whose names a column would lack
        return Value(method(data, "get", name, other), other.kind.but(constant=None), shared=True)
    if other.kind.element == "factor":  # an array would lose its levels
        return Value(code("pd.Series(_0).array", either), other.kind.elements("vector"))
    kind = ANY_COLUMN.but(shape="vector", element=(data.kind.item or ANY_COLUMN).element)
    kind = kind.but(length_key=ANY_FEW) if other.kind.is_short else kind
    return Value(call("np.asarray", either), kind, shared=True)


def among(t: Context, data: Value | None, node: Lazy, first: Mask | None = None) -> Value:
    """Translate code that may name columns. Names are sought ``first`` in another mask, if any."""
    if data is None:
        return t.value(node)
    # A function in the code may have a variable that is named like the frame.
    inner = set() if isinstance(node, Value) else survey([node]).inner
    if {name.replace(".", "_") for name in inner} & {n.rstrip("_") for n in names_in(data.code)}:
        data = t.named(data, "frame")
    with (
        t.masked(columns_of(t, data, vectors=_used_as_vectors(node))),
        t.masked(first or (lambda name, further: further())),
    ):
        return t.value(node)


def _used_as_vectors(node: Lazy) -> set[str]:
    parts = () if isinstance(node, Value) else walk(node)
    calls = (part for part in parts if isinstance(part, Call) and part.name in _OF_VECTORS)
    return {name.name for part in calls for name in part.operands if isinstance(name, Name)}
