"""Functions that are one row of a table: each argument is converted, and passed on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from .context import Context
from .kinds import Kind
from .python import Code, call, code
from .table import Parameter, enter, given, spelled_in_r
from .values import Value

Conversion: TypeAlias = Callable[[Value], Value | Code]
# The kind of a result, or a function that finds it from the arguments.
Result: TypeAlias = Kind | Callable[[Mapping[str, Value]], Kind]


def as_given(value: Value) -> Value:
    """Convert nothing."""
    return value


@dataclass(frozen=True)
class Option:
    """A parameter that may be left out, and that Python takes under the same name."""

    convert: Conversion = as_given
    by_position: bool = True


DRAWS = True
OPTION = Option()
BY_NAME = Option(by_position=False)


def row(
    name: str,
    python: str,
    result: Result,
    draws: bool = False,
    /,
    **parameters: Conversion | Option,
) -> None:
    """Enter a function such as "base::det", with R's parameters in R's order.

    ``python`` is a function, or a template in which _0, _1 stand for the required arguments.
    """
    options = {key: how for key, how in parameters.items() if isinstance(how, Option)}
    required = {key: how for key, how in parameters.items() if not isinstance(how, Option)}

    def build(t: Context, /, **arguments: Value) -> Value:
        leading = [convert(arguments[key]) for key, convert in required.items()]
        named = {k: options[k].convert(v) for k, v in given(**arguments).items() if k in options}
        node = (
            code(python, *leading)
            if "(" in python or "_0" in python
            else call(python, *leading, **named)
        )
        kind = result if isinstance(result, Kind) else result(arguments)
        return Value(t.drawing(node) if draws else node, kind)

    assert not (options and "_0" in python), "a template has no place for options"
    spelled = (
        Parameter(
            spelled_in_r(key, name),
            key,
            False,
            key in required,
            options.get(key, OPTION).by_position,
        )
        for key in parameters
    )
    enter(name, build, spelled, draws=draws)
