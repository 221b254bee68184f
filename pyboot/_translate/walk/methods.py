"""S3 methods, which are chosen when translating."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Constant, Name
from ..model.context import kind_of
from ..model.kinds import NULL, Builtin, OwnFunction
from ..model.table import Unevaluated
from ..model.values import Value, is_number, stand_in

if TYPE_CHECKING:
    from .translator import Translator


def method_for(t: "Translator", function: Value, arguments: Sequence[Unevaluated]) -> Value:
    """Return the script's own method for a call of a generic, or else the function itself."""
    callee = function.kind.function
    generic = callee.name if isinstance(callee, Builtin) else _generic_of(callee)
    methods = t.top.survey.methods.get(generic, [])
    first = arguments[0].node if arguments else None
    if not generic or not methods or first is None:
        return function
    methods = [name for name in methods if t.scope.find(name, function=True)]
    kind = kind_of(t, first) if methods else NULL
    if isinstance(callee, Builtin):
        classes = kind.order if kind.shape in ("record", "tagged") else ()
    else:
        is_plain = kind.is_flat and is_number(kind) and f"{generic}.integer" not in methods
        known = ("numeric",) if is_plain and kind.element != "logical" else None
        classes = (*(known or t.r("class", stand_in(kind)).kind.words or ()), "default")
    chosen = next((f"{generic}.{name}" for name in classes if f"{generic}.{name}" in methods), None)
    return t.function(Name(chosen)) if chosen else function


def _generic_of(function: object) -> str:
    """Name the generic that a function is, if it only calls UseMethod()."""
    code = function.node.body if isinstance(function, OwnFunction) else None
    if isinstance(code, Call) and code.name == "{" and len(code.operands) == 1:
        (code,) = code.operands
    match code:
        case Call(name="UseMethod", operands=[Constant(str() as name), *_]):
            return name
    return ""


def is_generic(function: OwnFunction) -> bool:
    """Tell whether a function only chooses a method, which the translation does in its place."""
    return bool(_generic_of(function))
