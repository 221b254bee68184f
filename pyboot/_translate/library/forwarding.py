"""Entries for the functions that pyboot has under R's names and with R's arguments."""

import inspect
import operator
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any

import pyboot

from ..model.kinds import Kind, Untranslatable, vector
from ..model.python import Code, call, code, unwrapped
from ..model.table import given, translates
from ..model.values import Value, bare
from ..walk.calling import callback
from ..walk.closures import function_of

if TYPE_CHECKING:
    from ..walk.translator import Translator

Result = Kind | Callable[[Mapping[str, Value]], Kind]


def argument(t: "Translator", value: Value) -> Code:
    """Return a value as pyboot's functions take it. A function is taken to be one of numbers."""
    if value.kind.shape == "function":
        return callback(
            t, function_of(t, value), [Value(code("x"), vector("real"))], hint="transform"
        )[0]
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


def forward(
    function: str,
    result: Result,
    topic: str,
    *,
    positional: int = 1,
    draws: bool = False,
    name: str | None = None,
    without: Collection[str] = (),
) -> None:
    """Enter a function, such as "rstats.qnorm", whose arguments need only be passed on."""
    signature = inspect.signature(operator.attrgetter(function)(pyboot)).parameters.values()
    ours = {"seed", "axis", "ax", "kwargs", *without}
    names = [parameter.name for parameter in signature if parameter.name not in ours]
    needed = [p.name for p in signature if p.default is p.empty and p.name not in ours]

    @translates(
        name or function.removeprefix("rstats.").replace("_", "."),
        draws=draws,
        parameters=names,
        topic=topic,
    )
    def build(t: "Translator", /, **arguments: Value) -> Value:
        arguments = given(**arguments)
        if lacking := [parameter for parameter in needed if parameter not in arguments]:
            raise Untranslatable(f"{function}() without its argument {lacking[0]}")
        node = spelled(
            function, names, {k: argument(t, v) for k, v in arguments.items()}, positional
        )
        return Value(
            t.drawing(node) if draws else node,
            result if isinstance(result, Kind) else result(arguments),
        )
