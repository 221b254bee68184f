"""S3 methods, which are chosen when translating."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Constant, Name, call as r_call
from ..model.context import kind_of
from ..model.kinds import NULL, Builtin, OwnFunction, Untranslatable
from ..model.table import Unevaluated, labelled, translates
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


@translates("NextMethod")
def _next_method(t: "Translator") -> Value:
    """Call the method for the next class, with the arguments that this one was given."""
    scope = t.scope
    first, *others = [name for name in scope.defaults if name not in scope.unsupplied] or [""]
    classes = [*kind_of(t, Name(first)).order, "default"] if first else []
    own = next((k for k, name in enumerate(classes) if scope.name.endswith(f".{name}")), None)
    if own is None or scope.survey.assigned.keys() & {first, *others}:
        raise Untranslatable("NextMethod() outside a method, or after it has changed an argument")
    generic = scope.name.removesuffix(f".{classes[own]}")
    methods = (f"{generic}.{name}" for name in classes[own + 1 :])
    chosen = next((name for name in methods if scope.find(name, function=True)), None)
    subject = Name(first) if chosen else r_call("unclass", Name(first))
    rest = [Unevaluated(name, Name(name)) for name in others]
    arguments = [Unevaluated(None, subject), *rest, *labelled(scope.dots or ())]
    return t.apply(t.function(Name(chosen or generic)), arguments)
