"""The Call line of a run that was saved by R."""

import math
from typing import cast

from .._base.call import lay_out_call
from .._rlang.deparser import deparse
from .._rlang.syntax import Argument, Call, Constant, Function, Kind, Name, Node, Verbatim, call
from .._robjects.values import NUMERIC_KINDS, RValue

# do.call() puts whole data sets in the call. Longer vectors than this are only described.
_LONGEST = 20


def call_text(stored: RValue, function: str) -> str:
    """Write a call as R prints it, except that each argument stays on one line."""
    if stored.kind != "call":
        return f"{function}()"
    head = function if stored.values[0].kind == "opaque" else deparse(_node(stored.values[0]))
    arguments = _arguments(stored)[1:]
    return lay_out_call(head, [(n or "", "" if v is None else deparse(v)) for n, v in arguments])


def _arguments(items: RValue) -> tuple[Argument, ...]:
    return tuple(
        Argument(
            name or None, None if value.kind == "symbol" and not value.values[0] else _node(value)
        )
        for name, value in zip(items.names, items.values, strict=True)
    )


def _node(value: RValue) -> Node:
    if value.kind == "symbol":
        return Name(value.values[0])
    if value.kind == "call" and value.values[0].strings == ["function"]:
        return Function(_arguments(value.values[1]), _node(value.values[2]))
    if value.kind == "call":
        return Call(_node(value.values[0]), _arguments(value)[1:])
    if value.kind in ("null", "opaque"):
        return Verbatim("NULL" if value.is_null else "<function>")
    if value.kind == "list" or len(value.values) > _LONGEST:
        return Verbatim(f"<{[*value.attribute('class').strings, value.kind][0]}>")
    items = _constants(value)
    return items[0] if len(items) == 1 else call("c", *items)


def _constants(vector: RValue) -> list[Node]:
    """R leaves the L off integers and the type off NA when it prints a run's call."""
    is_numeric = vector.kind in NUMERIC_KINDS
    constants: list[Node] = []
    for item in vector.floats().ravel(order="F").tolist() if is_numeric else vector.values:
        if item is None or (is_numeric and math.isnan(item)):
            constants.append(Constant(None, "logical"))
        elif vector.kind == "integer":
            constants.append(Verbatim(f"{item:.0f}"))
        else:
            constants.append(Constant(item, cast(Kind, vector.kind)))
    return constants
