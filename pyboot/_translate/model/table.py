"""The table of R's functions, and the matching of a call's arguments to an entry."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from ..._rlang.syntax import Node
from .kinds import Untranslatable
from .values import Value

Builder = Callable[..., Value]
B = TypeVar("B", bound=Builder)
T = TypeVar("T")

DOTS = "..."
# R's code, or a value that stands in for some.
Lazy = Node | Value


@dataclass(frozen=True)
class Entry:
    """How to translate a function.

    ``build`` takes the translator, and then R's arguments under R's names, as Values. A parameter
    that is annotated as Lazy gets its argument untranslated. ``*dots`` gets the others.
    """

    name: str
    build: Builder
    topic: str
    draws: bool  # whether it may draw random numbers
    parameters: tuple[str, ...]
    unevaluated: frozenset[str]
    required: frozenset[str]


TABLE: dict[str, Entry] = {}


def translates(
    *names: str,
    draws: bool = False,
    parameters: Sequence[str] | None = None,
    topic: str | None = None,
) -> Callable[[B], B]:
    """Enter a builder in the table. Its topic is the first line of its module's docstring."""

    def enter(build: B) -> B:
        own = list(inspect.signature(build).parameters.values())[1:]
        spelled = [
            DOTS if p.kind is p.VAR_POSITIONAL else p.name
            for p in own
            if p.kind is not p.VAR_KEYWORD
        ]
        heading = topic or str(inspect.getdoc(inspect.getmodule(build))).partition("\n")[0].rstrip(
            "."
        )
        lazy = {
            name
            for name, p in zip(spelled, own, strict=False)
            if p.annotation in (Lazy, Lazy | None, Unevaluated)
        }
        required = {
            p.name
            for p in own
            if p.default is p.empty and p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)
        }
        for name in names:
            TABLE[name] = Entry(
                name,
                build,
                heading,
                draws,
                tuple(parameters or spelled),
                frozenset(lazy),
                frozenset(required),
            )
        return build

    return enter


@dataclass(frozen=True)
class Unevaluated:
    """One of the ``*dots``, untranslated. The node is None for an empty argument."""

    label: str | None
    node: Lazy | None


class Invocation(NamedTuple):
    """A call as it was written."""

    function: str
    arguments: tuple[tuple[str | None, Lazy | None], ...]


def _as_in_r(parameter: str) -> str:
    return parameter.replace("_", ".").rstrip(".")


def match(
    function: str, parameters: Sequence[str], arguments: Iterable[tuple[str | None, T]]
) -> tuple[dict[str, T], list[tuple[str | None, T]]]:
    """Match arguments by name, by the start of a name, then by position; the rest are the dots."""
    given = list(arguments)
    before = list(parameters[: parameters.index(DOTS)] if DOTS in parameters else parameters)
    chosen: dict[int, str] = {}
    for is_exact in True, False:
        for k, (label, _) in enumerate(given):
            if label is None or k in chosen:
                continue
            free = [p for p in (parameters if is_exact else before) if p not in chosen.values()]
            fits = [p for p in free if _fits(_as_in_r(label), _as_in_r(p), is_exact)]
            if len(fits) > 1:
                raise Untranslatable(f"{label} could be several arguments of {function}()")
            chosen |= {k: fits[0]} if fits else {}
    unnamed = (k for k, (label, _) in enumerate(given) if label is None)
    chosen |= zip(unnamed, [p for p in before if p not in chosen.values()], strict=False)
    rest = [argument for k, argument in enumerate(given) if k not in chosen]
    if rest and DOTS not in parameters:
        what = f"the argument {rest[0][0]}" if rest[0][0] else "so many arguments"
        raise Untranslatable(f"{function}() with {what}")
    by_name = {name: given[k][1] for k, name in chosen.items()}
    return {name: by_name[name] for name in parameters if name in by_name}, rest


def _fits(label: str, parameter: str, is_exact: bool) -> bool:
    return label == parameter if is_exact else parameter.startswith(label)


def given(**arguments: Any) -> dict[str, Any]:
    """Keep the arguments that were passed, and are not NULL."""
    return {k: v for k, v in arguments.items() if v is not None and v.kind.shape != "null"}
