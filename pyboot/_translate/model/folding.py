"""Working out what becomes of known words, which often go on to name columns or variables."""

import contextlib
import itertools
import posixpath
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ... import rstats
from ..._base.errors import BootError
from ..._rlang.identifiers import make_names
from .kinds import Kind
from .values import Value, is_number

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
    ("basename", 1): lambda words: map(posixpath.basename, words),
    ("file_path_sans_ext", 1): lambda words: (posixpath.splitext(word)[0] for word in words),
    ("rev", 1): reversed,
    ("sort", 1): lambda words: rstats.sort(words),
    ("unique", 1): dict.fromkeys,
    ("make.names", 1): lambda words: make_names(words),
    ("union", 2): lambda first, second: dict.fromkeys(first + second),
    ("intersect", 2): lambda first, second: dict.fromkeys(w for w in first if w in second),
    ("setdiff", 2): lambda first, second: dict.fromkeys(w for w in first if w not in second),
    ("sub", 3): lambda old, new, words: rstats.sub(old[0], new[0], words),
    ("gsub", 3): lambda old, new, words: rstats.gsub(old[0], new[0], words),
}


def folded(function: str, result: Value, arguments: Sequence[Value]) -> Value:
    """Note the words or the truth values that a call gives in the script as that stands."""
    kind, known = result.kind, [_items(value) for value in arguments]
    if function == "sprintf" and not kind.known and not all(known):
        return _in_turn(result, arguments)
    if kind.known or not kind.is_flat or not known or not all(known):
        return result
    are_words = all(value.kind.element == "text" for value in arguments)
    if are_words and (change := _CHANGES.get((function, len(known)))):
        return _with_words(result, change(*known))
    if kind.element == "text" and (words := _selected(function, known)):
        return _with_words(result, words)
    if kind.shape in ("vector", "column") and (are_words or function == "!"):
        return result.but(kind=kind.but(setting=tuple(map(bool, _tested(function, known))) or None))
    return result


def _in_turn(result: Value, arguments: Sequence[Value]) -> Value:
    """Note the words that a format gives for each pass of a loop over known words or numbers."""
    choices = [_items(value) or _each(value.kind) for value in arguments]
    if result.kind.shape != "scalar" or sum(len(items) > 1 for items in choices) != 1:
        return result
    with contextlib.suppress(BootError):
        among = tuple(str(rstats.sprintf(*each)) for each in itertools.product(*choices))
        return result.but(kind=result.kind.but(among=among))
    return result


def _each(kind: Kind) -> tuple[Any, ...]:
    return tuple(map(int, kind.among)) if kind.element == "integer" else kind.among


def picked(result: Value, whole: Kind, index: Kind) -> Value:
    """Note the words that known places, or a known mask, take from known words."""
    if whole.element != "text" or not isinstance(whole.known, tuple):
        return result
    if result.kind.shape == "scalar" and isinstance(index.known, str) and index.known in whole.keys:
        return _with_words(result, [whole.known[whole.keys.index(index.known)]])
    if result.kind.shape == "scalar" and index.known is None and not result.kind.missing:
        return result.but(kind=result.kind.but(among=tuple(map(str, whole.known))))
    if not is_number(index):
        return result
    places = index.known_numbers
    if index.element == "logical" and len(places) == len(whole.known):
        return _with_words(result, itertools.compress(whole.known, places))
    if index.element == "logical" or not all(1 <= k <= len(whole.known) for k in places):
        return result
    return _with_words(result, (whole.known[int(k) - 1] for k in places))


def _with_words(result: Value, found: Iterable[Any]) -> Value:
    if not (words := tuple(map(str, found))):
        return result
    setting = words[0] if result.kind.shape == "scalar" else words
    return result.but(kind=result.kind.but(setting=setting, keys=()))


def _selected(function: str, known: Sequence[tuple[Any, ...]]) -> Sequence[str]:
    match function, *known:
        case "grep", [str(pattern)], words, [True]:
            return list(itertools.compress(words, np.ravel(rstats.grepl(pattern, words))))
        case "sprintf", [str(template)], *values:
            with contextlib.suppress(BootError):
                return list(np.ravel(rstats.sprintf(template, *map(list, values))))
        case "head", words, [int(n)]:
            return words[:n]
        case "tail", words, [int(n)] if n:
            return words[-n:]
    return ()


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
