"""Raising errors and warnings, and reading those that were caught. See also walk/catching.py."""

import ast

from ...._rlang.deparser import deparse
from ...model.context import Context
from ...model.kinds import MAY_BE_CAUGHT, Class, Kind, Trait, Untranslatable, scalar
from ...model.python import call, code
from ...model.table import translates
from ...model.values import NOTHING, Value, as_node, definitely, effect, expected, literal


def _words(caught: Value) -> Value:
    is_warning = caught.kind.traits & MAY_BE_CAUGHT == Trait.MAY_BE_WARNING
    return Value(call("str" if is_warning else "rstats.conditionMessage", caught), scalar("text"))


def message_of(value: Value) -> Value:
    """Return the text of a caught error or warning. Any other value stays as it is."""
    return _words(value) if value.kind.cls is Class.CONDITION else value


@translates("stop", ignores="call. domain")
def _stop(t: Context, *parts: Value) -> Value:
    t.emit(ast.Raise(call("RuntimeError", t.r("paste0", *map(message_of, parts)))))
    return NOTHING


@translates("stopifnot", refuses="exprs exprObject local")
def _stopifnot(t: Context, *tests: Value) -> Value:
    written = [node for _, node in t.invocation.arguments]
    for test, node in zip(tests, written, strict=False):
        holds = definitely(t.r("all", test)).code
        if "error" not in t.session.catches:
            t.emit(ast.Assert(holds))
            continue
        words = test.label or f"{deparse(as_node(node or test))} is not TRUE"
        t.emit(ast.If(code("not _0", holds), [ast.Raise(call("RuntimeError", words))], []))
    return NOTHING


@translates("assertthat::assert_that", ignores="msg", refuses="env")
def _assert_that(t: Context, *tests: Value) -> Value:
    _stopifnot(t, *tests)
    return literal(True)


@translates("warning", ignores="call. immediate. noBreaks. domain")
def _warning(t: Context, *parts: Value) -> Value:
    return effect(call("warnings.warn", t.r("paste0", *map(message_of, parts)), stacklevel=2))


@translates("conditionMessage")
def _condition_message(t: Context, c: Value) -> Value:
    if not c.kind.traits & MAY_BE_CAUGHT:
        raise expected("a caught error", c)
    return _words(c)


@translates("invokeRestart", "tryInvokeRestart")
def _restart(t: Context, r: Value) -> Value:
    """A warning that a handler has seen is not shown in any case."""
    if r.kind.constant != "muffleWarning":
        raise Untranslatable("another restart than muffleWarning")
    return NOTHING


@translates("attr")
def _attribute(t: Context, x: Value, which: Value) -> Value:
    if x.kind.maker:
        return t.r("attribute of a result", x, which)
    if which.kind.constant != "condition" or not x.kind.has(Trait.MAY_BE_TRY_ERROR):
        raise Untranslatable("attr() of other than the condition of a failed try()")
    return x.but(kind=Kind("object", cls=Class.CONDITION, traits=Trait.MAY_BE_ERROR))
