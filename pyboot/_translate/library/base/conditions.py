"""Raising errors and warnings, and reading those that were caught. See also walk/catching.py."""

import ast
import keyword
from collections.abc import Sequence

from ...._rlang.deparser import deparse
from ...model.conditions import exception_for, own_classes
from ...model.context import Context, constant
from ...model.items import common_kind
from ...model.kinds import UNKNOWN, Kind, Untranslatable, result, scalar
from ...model.python import Code, attribute, call
from ...model.statements import assignment
from ...model.table import Unevaluated, labelled, translates
from ...model.traits import MAY_BE_CAUGHT, Class, Trait
from ...model.values import NOTHING, Value, as_node, definitely, effect, expected, literal, single
from ...model.widening import general
from .lists import items_apart


def _words(caught: Value) -> Value:
    is_warning = caught.kind.traits & MAY_BE_CAUGHT == Trait.MAY_BE_WARNING
    return Value(call("str" if is_warning else "rstats.conditionMessage", caught), scalar("text"))


def message_of(value: Value) -> Value:
    """Return the text of a caught error or warning. Any other value stays as it is."""
    return _words(value) if value.kind.cls is Class.CONDITION else value


@translates("stop", ignores="call. domain")
def _stop(t: Context, *parts: Value) -> Value:
    t.emit(ast.Raise(_signal(t, parts, "error") or call("RuntimeError", _pasted(t, parts))))
    return NOTHING


def _pasted(t: Context, parts: Sequence[Value]) -> Value:
    """Unlike paste0(), a message runs the elements of each part together."""
    words = [
        part if part.kind.size == 1 or not part.kind.is_flat else _run_together(t, part)
        for part in map(message_of, parts)
    ]
    return t.r("paste0", *words)


def _run_together(t: Context, part: Value) -> Value:
    return t.r("paste", part, collapse=literal(""))


def _signal(t: Context, parts: Sequence[Value], usual: str) -> Code | None:
    """Make the exception for a condition that the script has made, or has caught."""
    if len(parts) == 1 and parts[0].kind.cls is Class.CONDITION and t.conditions:
        is_usual = parts[0].kind.has(Trait.MAY_BE_WARNING) == (usual == "warning")
        return parts[0].code if is_usual else None
    if len(parts) != 1 or "condition" not in (classes := parts[0].kind.order):
        return None
    fits = ("warning" in classes) == (usual == "warning")
    if not fits or (items := items_apart(t, parts[0])) is None:
        raise Untranslatable(f"a condition that is no {usual} is raised as one")
    fields = {str(item.label): item for item in items if item.label != "call"}
    error = Value(call(exception_for(classes), fields.pop("message")), UNKNOWN)
    error = t.named(error, usual) if fields else error
    for name, item in fields.items():
        t.emit(assignment(attribute(error, _attribute_for(name)), item.code))
    kind = result(Class.CONDITION, **{name: general(item.kind) for name, item in fields.items()})
    for k, name in enumerate(classes[: len(own_classes(classes))]):
        own = kind.but(order=classes[k:])
        t.conditions[name] = _either(t.conditions.get(name, own), own)
    return error.code


def _attribute_for(name: str) -> str:
    spelled = name.replace(".", "_")
    if not spelled.isidentifier() or keyword.iskeyword(spelled) or hasattr(Exception, spelled):
        raise Untranslatable(f"a condition has a part called {name}")
    return spelled


def _either(first: Kind, second: Kind) -> Kind:
    shared = ((name, part, second.field(name)) for name, part in first.fields)
    return first.but(fields=tuple((k, common_kind([a, b])) for k, a, b in shared if b))


@translates("errorCondition", "warningCondition", "simpleError", "simpleWarning", ignores="call")
def _condition(t: Context, message: Value, *parts: Value, class_: Value | None = None) -> Value:
    name = t.invocation.entry.name
    usual = "error" if "error" in name.lower() else "warning"
    own = constant(t, class_, None) or (name if name.startswith("simple") else ())
    classes = (*(own if isinstance(own, tuple) else [own]), usual, "condition")
    made = t.r("list", Unevaluated("message", message), *labelled(parts))
    return made.but(kind=made.kind.but(order=classes))


@translates("stopifnot", refuses="exprs exprObject local")
def _stopifnot(t: Context, *tests: Unevaluated) -> Value:
    """Each test is worked out only once those before it have passed."""
    for label, node in tests:
        test = t.value(node or literal(True))
        holds = definitely(t.r("all", test))
        if "error" not in t.session.catches:
            t.emit(ast.Assert(holds.code))
            continue
        verdict = "is not TRUE" if test.kind.length == 1 else "are not all TRUE"
        words = label or f"{deparse(as_node(node or test))} {verdict}"
        error = ast.Raise(call("RuntimeError", words))
        if test.kind.constant is False:
            t.emit(error)
            break
        t.emit(ast.If(t.r("!", holds).code, [error], []))
    return NOTHING


@translates("assertthat::assert_that", ignores="msg", refuses="env")
def _assert_that(t: Context, *tests: Unevaluated) -> Value:
    _stopifnot(t, *tests)
    return literal(True)


@translates("warning", ignores="call. immediate. noBreaks. domain")
def _warning(t: Context, *parts: Value) -> Value:
    words = _signal(t, parts, "warning") or _pasted(t, parts)
    return effect(call("warnings.warn", words, stacklevel=2))


@translates("conditionMessage")
def _condition_message(t: Context, c: Value) -> Value:
    if c.kind.shape == "record" and "condition" in c.kind.order:
        return t.r("[[", c, literal("message"))
    if not c.kind.traits & MAY_BE_CAUGHT and c.kind.cls is not Class.CONDITION:
        raise expected("a caught error", c)
    return _words(c)


@translates("invokeRestart", "tryInvokeRestart")
def _restart(t: Context, r: Value) -> Value:
    """A warning that a handler has seen is not shown in any case."""
    if r.kind.constant != "muffleWarning":
        raise Untranslatable("another restart than muffleWarning")
    return NOTHING


@translates("rlang::abort")
def _abort(t: Context, message: Value) -> Value:
    return _stop(t, single(message))
