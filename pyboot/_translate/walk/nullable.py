"""Calling a builder with a list, a frame or a fit that may prove to be NULL."""

import ast
import contextlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeGuard

from ..model.context import Context
from ..model.kinds import Untranslatable
from ..model.python import code, lift
from ..model.table import Builder
from ..model.values import Value, held, literal
from ..model.widening import joined, not_null, or_null

# What these give for NULL.
_OF_NULL = {"$": None, "[[": None, "nrow": None, "ncol": None, "NROW": 0}


def allowing_for_null(
    t: Context, build: Builder, leading: Sequence[Any], named: Mapping[str, Any]
) -> Value:
    """If a builder cannot take a value that may be NULL, have the script check that it is not."""

    def built(convert: Callable[[Value], Value]) -> Value:
        def passed(value: Any) -> Any:
            return convert(value) if _may_be_null(value) else value

        return build(t, *map(passed, leading), **{key: passed(v) for key, v in named.items()})

    unsure = list(filter(_may_be_null, (*leading, *named.values())))
    if not unsure:
        return build(t, *leading, **named)
    # It may be each of some fits in turn, of which some failed; or a list that a loop is to begin.
    function = t.invocation.entry.generic
    is_settled = t.scope.is_top and not t.scope.loops and unsure[0].source
    is_item = isinstance(unsure[0].code, ast.Name) and not is_settled
    if function in _OF_NULL and is_item:
        with contextlib.suppress(Untranslatable), t.attempt() as attempt:
            part = held(built(_sure))
            if not attempt.steps:
                return _unless_null(unsure[0], part, _OF_NULL[function])
            attempt.undo()
    with contextlib.suppress(Untranslatable), t.attempt():
        return build(t, *leading, **named)
    return built(lambda value: _checked(t, value))


def _may_be_null(value: Any) -> TypeGuard[Value]:
    return isinstance(value, Value) and value.kind.nullable and value.kind.shape != "foreign"


def _sure(value: Value) -> Value:
    return value.but(kind=not_null(value.kind))


def _checked(t: Context, value: Value) -> Value:
    value = t.once(value, "found")
    t.emit(ast.Assert(code("_0 is not None", value), lift("what follows cannot take NULL")))
    return _sure(value)


def _unless_null(whole: Value, part: Value, instead: int | None) -> Value:
    node = code("_0 if _1 is None else _2", instead, whole, part)
    kind = or_null(part.kind) if instead is None else joined(literal(instead).kind, part.kind)
    return Value(node, kind, shared=True)
