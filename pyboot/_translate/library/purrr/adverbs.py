"""Functions that make another of a function."""

from ...._rlang.syntax import Argument, Call, Constant, Function, Name, Node
from ...model.context import Context, constant
from ...model.kinds import Kind, OwnFunction
from ...model.python import lift
from ...model.survey import survey
from ...model.table import DOTS, Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import NOTHING, Value, as_node, held
from ...rewrite.forms import from_package, null
from .mapping import as_function

# The entries that make the two results of a function from safely().
_SUCCESS, _FAILURE = "result of safely", "error of safely"


def _callee(t: Context, f: Lazy) -> Node:
    """A name stays one, which shows whether it draws, unless it is being given to the wrapper."""
    if isinstance(f, Name) and f.name not in survey([t.statement]).assigned:
        return f
    is_pair = isinstance(f, Call) and ".y" in survey([f]).mentions
    return as_node(t.function(as_function(t, f, 1 + is_pair)))


def _calling(t: Context, f: Lazy) -> Function:
    """Write a function that only passes its arguments on to another."""
    callee = _callee(t, f)
    own = t.function(callee).kind.function
    formals = own.node.parameters if isinstance(own, OwnFunction) else ()
    if not formals or not all(isinstance(default, Constant | None) for _, default in formals):
        formals = (Argument(DOTS, None),)
    passed = tuple(Argument(None, Name(str(name))) for name, _ in formals)
    return Function(formals, Call(callee, passed))


def _guarded(t: Context, function: Function, attempt: Node, fallback: Node) -> Value:
    handler = Function((Argument("error", None),), fallback)
    guarded = Call(Name("tryCatch"), (Argument(None, attempt), Argument("error", handler)))
    return t.value(Function(function.parameters, guarded, function.span))


@translates("possibly", ignores="quiet")
def _possibly(t: Context, _f: Lazy, otherwise: Lazy | None = None) -> Value:
    function = _f if isinstance(_f, Function) else _calling(t, _f)
    return _guarded(t, function, function.body, as_node(otherwise) if otherwise else null())


@translates("safely", ignores="quiet")
def _safely(t: Context, _f: Lazy, otherwise: Lazy | None = None) -> Value:
    function, instead = _calling(t, _f), as_node(otherwise) if otherwise else null()
    success = from_package("purrr", _SUCCESS, function.body)
    return _guarded(t, function, success, from_package("purrr", _FAILURE, instead, Name("error")))


@translates(_SUCCESS, takes_dates=True)
def _success(t: Context, result: Value) -> Value:
    return _outcome(result=t.stored(held(result)), error=NOTHING)


@translates(_FAILURE, takes_dates=True)
def _failure(t: Context, result: Value, error: Value) -> Value:
    return _outcome(result=held(result), error=error)


def _outcome(**parts: Value) -> Value:
    """A part that is NULL has no say in the kind, which it gets from the other path."""
    fields = tuple(
        (name, part.kind.but(constant=None, traits=part.kind.traits | Trait.MAY_BE_UNSET))
        for name, part in parts.items()
        if part.kind.shape != "null"
    )
    return Value(lift(parts), Kind("record", size=len(parts), fields=fields))


@translates("negate")
def _negate(t: Context, _p: Lazy) -> Value:
    return t.r("Negate", as_function(t, _p))


@translates("partial")
def _partial(t: Context, _f: Lazy, *options: Unevaluated) -> Value:
    """As in purrr, the arguments are evaluated at each call."""
    fixed = (Argument(label, as_node(node)) for label, node in options if node)
    body = Call(as_node(t.function(_f)), (*fixed, Argument(None, Name(DOTS))))
    return t.value(Function((Argument(DOTS, None),), body))


@translates("exec", refuses=".env")
def _exec(t: Context, _fn: Lazy, *options: Unevaluated) -> Value:
    return t.apply(t.function(_fn), options)


@translates("compose")
def _compose(t: Context, *functions: Unevaluated, _dir: Value | None = None) -> Value:
    steps = [as_node(node) for _, node in functions if node]
    body: Node = Name(DOTS)
    for step in steps if constant(t, _dir, "backward") == "forward" else steps[::-1]:
        body = Call(_callee(t, step), (Argument(None, body),))
    return t.value(Function((Argument(DOTS, None),), body))


@translates("as_mapper")
def _as_mapper(t: Context, _f: Lazy) -> Value:
    return t.function(_callee(t, _f))
