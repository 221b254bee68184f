"""Allowing for a group, or a frame, that proves to have very few rows."""

from ...._rlang.syntax import Call, Constant, Node, is_call, walk
from ...model.bindings import Binding
from ...model.context import Context, kind_of
from ...model.kinds import ANY_FEW
from ...model.survey import ASSIGNMENTS, survey
from ...model.table import Lazy, translates
from ...model.values import Value, as_node, held
from ...rewrite.forms import from_package
from ...rewrite.lambdas import replaced
from ..base.frame_parts import column_of

_IN_PAIRS = ("+", "-", "*", "/", "^", "==", "!=", "<", "<=", ">", ">=", "pmin", "pmax")
_ELEMENT = "element of a group"


def as_arrays(t: Context, data: Value, node: Lazy) -> dict[str, Value]:
    """Take the columns that meet a long vector. Of one row, only NumPy would recycle them."""
    calls = (part for part in walk(as_node(node)) if is_call(part, *_IN_PAIRS))
    names = survey(calls).unbound
    columns = [name for name in names if data.kind.field(name)]
    others = (t.scope.find(name) for name in names if name not in columns)
    kinds = (other.kind for other in others if isinstance(other, Binding))
    if data.kind.fewest > 1 or all(k.shape != "vector" or k.is_short for k in kinds):
        return {}
    return {name: held(column_of(data, name)) for name in columns}


def if_there(node: Call) -> Node | None:
    """Have ``x[2]`` and ``x[1:3]`` allow for a group that is too small."""
    match node:
        case Call(name="[", arguments=[(None, x), (None, place)]) if (
            x and place and _is_literal(place)
        ):
            return from_package("dplyr", _ELEMENT, replaced(x, if_there), place)
    return node if node.name in ASSIGNMENTS else None


def _is_literal(place: Node) -> bool:
    if isinstance(place, Call) and place.name in (":", "c"):
        return all(map(_is_literal, place.operands))
    return isinstance(place, Constant) and type(place.value) in (int, float)


@translates(_ELEMENT, takes_dates=True)
def _element(t: Context, x: Lazy, place: Value) -> Value:
    kind = kind_of(t, x)
    if kind.is_flat and kind.size is None and kind.fewest < place.kind.most:
        x = t.value(x)
        x = x.but(kind=x.kind.but(length_key=ANY_FEW))
    return t.r("[", x, place)
