"""Entries for the functions that pyboot has under R's names and with R's arguments."""

import ast
import inspect
import operator
from collections.abc import Collection, Mapping
from typing import Any

import pyboot

from ..model.context import Context
from ..model.kinds import Kind, vector
from ..model.python import Code, annotated, call, unwrapped
from ..model.rows import Result
from ..model.statements import Comment
from ..model.table import Parameter, enter, given, spelled_in_r
from ..model.values import Value, bare, stand_in


def argument(t: Context, value: Value) -> Code:
    """Return a value as pyboot's functions take it. A function is taken to be one of numbers."""
    if value.kind.shape == "function":
        return t.callback(value, [stand_in(vector("real"))], hint="transform").code
    if value.kind.shape == "vector" and value.kind.constant is not None:
        return unwrapped(value)
    return bare(value).code if value.kind.shape == "named" else value.code


def spelled(
    function: str,
    names: list[str],
    values: Mapping[str, Any],
    positional: int,
    extra: Mapping[str, Any] | None = None,
) -> Code:
    """Write a call, with up to ``positional`` leading arguments unnamed."""
    leading = []
    for name in names[:positional]:
        if name not in values:
            break
        leading.append(name)
    others = {name: value for name, value in values.items() if name not in leading}
    return call(function, *(values[name] for name in leading), **others, **(extra or {}))


def forward(qualified: str, result: Result, without: Collection[str] = ()) -> None:
    """Enter a function that pyboot has under R's name, and that takes R's arguments."""
    package, _, name = qualified.partition("::")
    function = "rstats." * (package != "boot") + name.replace(".", "_")
    parameters = signature_of(function, qualified, without)

    def build(t: Context, /, **arguments: Value) -> Value:
        values = {key: argument(t, value) for key, value in given(**arguments).items()}
        node = spelled(function, [parameters[0].keyword], values, 1)
        return Value(node, result if isinstance(result, Kind) else result(arguments))

    enter(qualified, build, parameters)


def signature_of(function: str, qualified: str, without: Collection[str] = ()) -> list[Parameter]:
    """Describe the parameters that one of pyboot's functions, such as "rstats.mad", has from R."""
    ours = {"seed", "axis", "ax", *without}
    return [
        Parameter(
            spelled_in_r(p.name, qualified),
            p.name,
            False,
            p.default is p.empty,
            p.kind is not p.KEYWORD_ONLY,
        )
        for p in inspect.signature(operator.attrgetter(function)(pyboot)).parameters.values()
        if p.name not in ours and p.kind is not p.VAR_KEYWORD
    ]


_STRICT_TIES = (
    ast.Expr(call("options", ties="warn")),
    Comment("# BCa counts ties by R's rule, and warns if rounding decides", True),
)


def counting_ties(interval: Code) -> Code:
    """Have the script that holds a BCa interval ask for R's rule for ties."""
    return annotated(interval, setup=_STRICT_TIES)
