"""Working out what becomes of known words, which often go on to name columns or variables."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ... import rstats
from .values import Value

Words = tuple[str, ...]
_TESTS: dict[str, Callable[[str, str], bool]] = {
    "startsWith": str.startswith,
    "endsWith": str.endswith,
    "==": str.__eq__,
    "!=": str.__ne__,
}
# By the number of arguments too, since any further one is an option.
_CHANGES: dict[tuple[str, int], Callable[..., Any]] = {
    ("tolower", 1): lambda words: map(str.lower, words),
    ("toupper", 1): lambda words: map(str.upper, words),
    ("sub", 3): lambda old, new, words: rstats.sub(old[0], new[0], words),
    ("gsub", 3): lambda old, new, words: rstats.gsub(old[0], new[0], words),
}


def folded(function: str, result: Value, arguments: Sequence[Value]) -> Value:
    """Note the words or the truth values that a call gives in the script as that stands."""
    kind, known = result.kind, [_items(value) for value in arguments]
    if kind.known or not kind.is_flat or not known or not all(known):
        return result
    are_words = all(value.kind.element == "text" for value in arguments)
    if are_words and (change := _CHANGES.get((function, len(known)))):
        words = tuple(map(str, change(*known)))
        return result.but(kind=kind.but(setting=words[0] if kind.shape == "scalar" else words))
    if kind.shape in ("vector", "column") and (are_words or function == "!"):
        return result.but(kind=kind.but(setting=tuple(map(bool, _tested(function, known))) or None))
    return result


def _tested(function: str, known: Sequence[Words]) -> Iterable[Any]:
    match function, *known:
        case "!", truths:
            return (not truth for truth in truths)
        case "%in%", words, table:
            return (word in table for word in words)
        case "grepl", [pattern], words:
            return np.ravel(rstats.grepl(pattern, words))
        case _, words, [other] if function in _TESTS:
            return (_TESTS[function](word, other) for word in words)
    return ()


def _items(value: Value) -> tuple[Any, ...]:
    known = value.kind.known
    return () if known is None else known if isinstance(known, tuple) else (known,)
