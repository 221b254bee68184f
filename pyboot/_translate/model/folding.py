"""Working out what becomes of known words, which often go on to name columns or variables."""

from collections.abc import Callable, Sequence
from typing import Any

from ... import rstats
from .values import Value

Words = tuple[str, ...]
# Each takes the two arguments that R's function has first.
_TESTS: dict[str, Callable[[Words, Words], Any]] = {
    "startsWith": lambda words, start: [word.startswith(start[0]) for word in words],
    "endsWith": lambda words, end: [word.endswith(end[0]) for word in words],
    "grepl": lambda pattern, words: rstats.grepl(pattern[0], words),
    "==": lambda words, other: [word == other[0] for word in words],
    "!=": lambda words, other: [word != other[0] for word in words],
}
_CHANGES: dict[tuple[str, int], Callable[..., Any]] = {
    ("tolower", 1): lambda words: map(str.lower, words),
    ("toupper", 1): lambda words: map(str.upper, words),
    ("sub", 3): lambda old, new, words: rstats.sub(old[0], new[0], words),
    ("gsub", 3): lambda old, new, words: rstats.gsub(old[0], new[0], words),
}


def folded(function: str, result: Value, arguments: Sequence[Value]) -> Value:
    """Note the words or the truth values that a call gives in the script as that stands."""
    kind, known = result.kind, [_items(value) for value in arguments]
    change = _CHANGES.get((function, len(known)))
    if (
        change
        and all(known)
        and not kind.known
        and all(v.kind.element == "text" for v in arguments)
    ):
        words = tuple(map(str, change(*known)))
        return result.but(kind=kind.but(setting=words[0] if kind.shape == "scalar" else words))
    if (
        kind.element != "logical"
        or kind.shape not in ("vector", "column")
        or kind.known
        or not all(known)
    ):
        return result
    are_words = len(known) == 2 and all(value.kind.element == "text" for value in arguments)
    if function == "!":
        found = [not item for item in known[0]]
    elif function == "%in%" and are_words:
        found = [word in known[1] for word in known[0]]
    elif function in _TESTS and are_words and len(known[function != "grepl"]) == 1:
        found = _TESTS[function](*known)
    else:
        return result
    return result.but(kind=kind.but(setting=tuple(map(bool, found))))


def _items(value: Value) -> tuple[Any, ...]:
    known = value.kind.known
    return () if known is None else known if isinstance(known, tuple) else (known,)
