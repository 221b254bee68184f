"""Matching the arguments of a call to a function's parameters, as R does."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Literal, TypeAlias, TypeVar

from .._base.errors import BootError

T = TypeVar("T")
Fault: TypeAlias = Literal["ambiguous", "repeated", "unused"]

DOTS = "..."


class ArgumentMismatch(BootError):
    """A call that R would refuse. ``label`` is that of the argument at fault, if it has one."""

    def __init__(self, fault: Fault, label: str | None) -> None:
        super().__init__(fault, label)
        self.fault, self.label = fault, label

    def __str__(self) -> str:
        if self.label is None:
            return "there are too many arguments"
        return f"the argument {self.label} is {self.fault}"


def dotted(name: str) -> str:
    """Spell a Python name as R would: ``na_rm`` is ``na.rm``, and ``lambda_`` is ``lambda``."""
    return name.replace("_", ".").rstrip(".")


def match_arguments(
    parameters: Sequence[str],
    arguments: Iterable[tuple[str | None, T]],
    *,
    spelling: Callable[[str], str] = str,
    named_only: Collection[str] = (),
) -> tuple[dict[str, T], list[tuple[str | None, T]]]:
    """Match (label, value) pairs by name, then by the start of a name, then by position.

    Return the values by parameter, in the parameters' order, and the pairs that go to ``...``.
    Parameters after ``...`` need their full names, and those ``named_only`` take no position.
    Labels and parameters are compared in their ``spelling``.
    """
    given = list(arguments)
    names = [name for name in parameters if name != DOTS]
    leading = parameters[: parameters.index(DOTS)] if DOTS in parameters else parameters
    chosen: dict[str, int] = {}
    for candidates, fits in (names, str.__eq__), (leading, str.startswith):
        free = [name for name in candidates if name not in chosen]
        for k, (label, _) in enumerate(given):
            if not label or k in chosen.values():
                continue
            found = [name for name in free if fits(spelling(name), spelling(label))]
            if len(found) > 1:
                raise ArgumentMismatch("ambiguous", label)
            if found and chosen.setdefault(found[0], k) != k:
                raise ArgumentMismatch("repeated", label)
    free = [name for name in leading if name not in chosen and name not in named_only]
    chosen |= zip(free, (k for k, (label, _) in enumerate(given) if not label), strict=False)
    used = set(chosen.values())
    rest = [argument for k, argument in enumerate(given) if k not in used]
    if rest and DOTS not in parameters:
        raise ArgumentMismatch("unused", rest[0][0] or None)
    return {name: given[chosen[name]][1] for name in names if name in chosen}, rest
