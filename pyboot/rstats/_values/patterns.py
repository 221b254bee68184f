"""Finding, replacing and splitting by regular expressions, as base R does."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Bools
from ..._base.checks import check_flag, shown
from ..._base.errors import BootError
from ..._rlang.regexes import Regex, converted, replacer
from .coercion import numbers, texts
from .vectors import Values, Vector, is_scalar, objects, read_atomic

Texts = NDArray[np.object_]
Written = Texts | str | float


def one_text(name: str, x: object) -> str:
    """Require a single text, which may be alone in an array."""
    only = np.ravel(np.asarray(x, object))
    if only.size != 1 or not isinstance(only[0], str):
        raise BootError(f"{name} must be one text; got {shown(x)}. For several, write a loop.")
    return str(only[0])


def for_each_text(x: Values, function: Callable[[str], Any], gap: Any = None) -> list[Any]:
    """Call a function once for each distinct text."""
    words = texts(read_atomic("x", x, names=False)).tolist()
    found = {word: gap if word is None else function(word) for word in set(words)}
    return [found[word] for word in words]


def texts_like(x: Values, words: list[str | None]) -> Written:
    """Return one text for one, and else an array."""
    return objects(words) if not is_scalar(x) else np.nan if words[0] is None else words[0]


def _compiled(pattern: str, ignore_case: bool, perl: bool, fixed: bool) -> Regex:
    folds, is_perl = check_flag("ignore_case", ignore_case), check_flag("perl", perl)
    if check_flag("fixed", fixed):  # R then passes over the other two
        return converted(one_text("pattern", pattern), "fixed")
    return converted(one_text("pattern", pattern), "perl" if is_perl else "extended", folds)


def grepl(
    pattern: str, x: Values, ignore_case: bool = False, perl: bool = False, fixed: bool = False
) -> Bools | bool:
    """Tell which texts hold a match of one of R's regular expressions.

    R name: ``grepl``.

    Parameters
    ----------
    pattern : str
        By default, in POSIX's extended syntax, in which the longest match counts. One that Python
        cannot match as R does is refused.
    x : array_like
        The texts, written as by `as_character`. NA holds no match.
    ignore_case : bool
        Whether capitals match small letters.
    perl, fixed : bool
        Whether the pattern is in Perl's syntax, or is plain text.

    Returns
    -------
    bool or ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.grepl("^[[:upper:]]", ["Ab", "aB", None])
    array([ True, False, False])
    """
    regex = _compiled(pattern, ignore_case, perl, fixed)
    found = for_each_text(x, lambda word: bool(regex.pattern.search(word)), False)
    return bool(found[0]) if is_scalar(x) else np.array(found, bool)


def sub(
    pattern: str,
    replacement: str | float,
    x: Values,
    ignore_case: bool = False,
    perl: bool = False,
    fixed: bool = False,
) -> Texts | str | float:
    r"""Replace the first match in each text.

    R name: ``sub``.

    Parameters
    ----------
    pattern, x, ignore_case, perl, fixed
        As for `grepl`. NA stays NA.
    replacement : str or NaN
        ``\1`` to ``\9`` stand for groups and, with ``perl``, ``\U``, ``\L`` and ``\E`` set their
        case. NaN makes each text with a match NA.

    Returns
    -------
    str or ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.sub("(Mr|Mrs)", r"\1.", "Mrs Lee")
    'Mrs. Lee'
    """
    return _replaced(_compiled(pattern, ignore_case, perl, fixed), replacement, x, every=False)


def gsub(
    pattern: str,
    replacement: str | float,
    x: Values,
    ignore_case: bool = False,
    perl: bool = False,
    fixed: bool = False,
) -> Texts | str | float:
    """Replace every match in each text.

    R name: ``gsub``.

    Parameters
    ----------
    pattern, replacement, x, ignore_case, perl, fixed
        As for `sub`.

    Returns
    -------
    str or ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.gsub("[[:punct:]]", "", ["$1,200", None])
    array(['1200', None], dtype=object)
    """
    return _replaced(_compiled(pattern, ignore_case, perl, fixed), replacement, x, every=True)


def _replaced(regex: Regex, replacement: str | float, x: Values, every: bool) -> Written:
    return replaced(regex, replacement, x, _all_matches if every else first_match)


def replaced(
    regex: Regex,
    replacement: str | float | Callable[[str], Values],
    x: Values,
    matches: Callable[[Regex, str], Iterator[re.Match[str]]],
) -> Written:
    """Put a replacement in the place of some matches."""
    if callable(replacement):
        write = _by_function(replacement)
    elif (given := read_atomic("replacement", replacement)).size == 1 and given.missing()[0]:
        return texts_like(x, for_each_text(x, lambda word: None if regex.search(word) else word))
    else:
        write = replacer(one_text("replacement", texts(given)), regex)

    def changed(word: str) -> str:
        pieces, end = [], 0
        for found in matches(regex, word):
            pieces += [word[end : found.start()], write(found)]
            end = found.end()
        return "".join(pieces) + word[end:]

    return texts_like(x, for_each_text(x, changed))


def _by_function(function: Callable[[str], Values]) -> Callable[[re.Match[str]], str]:
    return lambda found: one_text("what replacement returns", function(found[0]))


def first_match(regex: Regex, word: str) -> Iterator[re.Match[str]]:
    """Yield the first match, if there is one."""
    return filter(None, [regex.search(word)])


def _all_matches(regex: Regex, word: str) -> Iterator[re.Match[str]]:
    """An empty match where another has ended does not count."""
    start, end = 0, -1
    while start <= len(word) and (found := regex.search(word, start)):
        if found.end() > end:
            yield found
        start, end = found.end() + (not found[0]), found.end()


def strsplit(x: Values, split: str, fixed: bool = False, perl: bool = False) -> list[Texts]:
    """Cut each text at the matches of a pattern.

    R name: ``strsplit``.

    Parameters
    ----------
    x : array_like
        The texts. A match at the end of one leaves no empty piece.
    split : str
        A pattern, as for `grepl`. The empty one gives single characters.
    fixed, perl : bool
        As for `grepl`.

    Returns
    -------
    list of ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.strsplit(",a,b,", ",")[0].tolist()
    ['', 'a', 'b']
    """
    regex = _compiled(split, False, perl, fixed)

    def pieces(word: str) -> list[str]:
        found = []
        while word and (cut := regex.search(word)):  # so ^ can match again
            if split and not cut[0] and regex.dialect == "extended":
                raise BootError(
                    f"splitting where {split!r} matches no characters is not implemented. Have it "
                    "match some, or pass perl=True."
                )
            found.append(word[: cut.start() if cut.end() else 1])
            word = word[cut.end() or 1 :]
        return [*found, word] if word else found

    return [objects(parts) for parts in for_each_text(x, pieces, [None])]


def substr(x: Values, start: Values, stop: Values) -> Texts | str | float:
    """Take the characters between two places of each text, counting from 1.

    R name: ``substr``.

    Parameters
    ----------
    x : array_like
        The texts, written as by `as_character`.
    start, stop : array_like
        The first and the last place, which are recycled, and may lie outside the text.

    Returns
    -------
    str or ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.substr(["abc", "defg"], 0, [2, 9])
    array(['ab', 'defg'], dtype=object)
    """
    words = texts(read_atomic("x", x, names=False))
    firsts, lasts = (_places(*given, len(words)) for given in (("start", start), ("stop", stop)))
    parts = [
        None if word is None or np.isnan(i + j) else word[max(int(i) - 1, 0) : int(j)]
        for word, i, j in zip(words, firsts, lasts, strict=True)
    ]
    return texts_like(x, parts)


def _places(name: str, given: Values, size: int) -> NDArray[np.float64]:
    places: Vector = read_atomic(name, given, names=False)
    if places.kind == "text" or (size and not places.size):
        raise BootError(f"{name} must hold one number or more; got {shown(given)}.")
    return numbers(places.recycled(size)).clip(0, 2**31)
