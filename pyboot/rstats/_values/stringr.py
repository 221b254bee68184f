"""Regular expressions as the package stringr uses them, which keeps NA and empty pieces."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import check_flag, check_option, shown
from ..._base.errors import BootError
from ..._rlang.regexes import Dialect, Regex, converted
from .patterns import Texts, first_match, for_each_text, one_text, replaced, texts_like
from .vectors import Values, Vector, is_scalar, objects


def _compiled(pattern: str, dialect: Dialect, ignore_case: bool) -> Regex:
    check_option("dialect", dialect, get_args(Dialect))
    if not (source := one_text("pattern", pattern)):
        raise BootError('pattern must not be empty. For each character, use ".".')
    return converted(source, dialect, check_flag("ignore_case", ignore_case))


def _all_matches(regex: Regex, word: str) -> Iterator[re.Match[str]]:
    start = 0
    while start <= len(word) and (found := regex.search(word, start)):
        if not found[0] and regex.dialect != "icu":
            raise BootError(f"the pattern matches no characters in {word!r}. Have it match some.")
        yield found
        start = found.end() + (not found[0])


def str_detect(
    string: Values, pattern: str, *, dialect: Dialect = "icu", ignore_case: bool = False
) -> NDArray[Any] | bool | float:
    r"""Tell which texts hold a match of one of stringr's regular expressions.

    R name: ``str_detect``, of the package stringr.

    Parameters
    ----------
    string : array_like
        The texts, written as by `as_character`.
    pattern : str
        One that Python cannot match as R does is refused.
    dialect : {"icu", "fixed", "extended", "perl"}
        The pattern's syntax: stringr's own, plain text, or one of those of `grepl`.
    ignore_case : bool
        Whether capitals match small letters.

    Returns
    -------
    bool or ndarray
        Floats, if a text is NA.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.str_detect(["a1", "b", None], r"\d")
    array([ 1.,  0., nan])
    """
    regex = _compiled(pattern, dialect, ignore_case)
    found = for_each_text(string, lambda word: bool(regex.pattern.search(word)), np.nan)
    truths = np.asarray(Vector(np.array(found, float), "logical").bare())
    return truths.item() if is_scalar(string) else truths


def str_replace(
    string: Values,
    pattern: str,
    replacement: str | float | Callable[[str], Values],
    *,
    dialect: Dialect = "icu",
    ignore_case: bool = False,
) -> Texts | str | float:
    r"""Replace the first match in each text.

    R name: ``str_replace``, of the package stringr.

    Parameters
    ----------
    string, pattern, dialect, ignore_case
        As for `str_detect`.
    replacement : str, NaN or callable
        ``\0`` stands for the match, and ``\1`` to ``\9`` for groups. NaN makes the text NA.
        A function is given a match, and returns its replacement.

    Returns
    -------
    str or ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.str_replace("a1b2", r"\d", r"<\0>")
    'a<1>b2'
    """
    return replaced(_compiled(pattern, dialect, ignore_case), replacement, string, first_match)


def str_replace_all(
    string: Values,
    pattern: str,
    replacement: str | float | Callable[[str], Values],
    *,
    dialect: Dialect = "icu",
    ignore_case: bool = False,
) -> Texts | str | float:
    """Replace every match in each text.

    R name: ``str_replace_all``, of the package stringr.

    Parameters
    ----------
    string, pattern, replacement, dialect, ignore_case
        As for `str_replace`.

    Returns
    -------
    str or ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.str_replace_all("$1,200", "[:punct:]", "")
    '$1200'
    """
    return replaced(_compiled(pattern, dialect, ignore_case), replacement, string, _all_matches)


def str_extract(
    string: Values,
    pattern: str,
    group: int = 0,
    *,
    dialect: Dialect = "icu",
    ignore_case: bool = False,
) -> Texts | str | float:
    r"""Take the first match from each text, or NA.

    R name: ``str_extract``, of the package stringr.

    Parameters
    ----------
    string, pattern, dialect, ignore_case
        As for `str_detect`.
    group : int
        The number of the group to take. 0 is the whole match.

    Returns
    -------
    str or ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.str_extract(["week 12", "none"], r"\d+")
    array(['12', None], dtype=object)
    """
    regex = _compiled(pattern, dialect, ignore_case)
    if group not in range(regex.pattern.groups + 1):
        raise BootError(f"group must be from 0 to {regex.pattern.groups}; got {shown(group)}.")

    def taken(word: str) -> str | None:
        return found[int(group)] if (found := regex.search(word)) else None

    return texts_like(string, for_each_text(string, taken))


def str_extract_all(
    string: Values, pattern: str, *, dialect: Dialect = "icu", ignore_case: bool = False
) -> list[Texts]:
    r"""Take all the matches from each text.

    R name: ``str_extract_all``, of the package stringr; ``regmatches`` of ``gregexpr``.

    Parameters
    ----------
    string, pattern, dialect, ignore_case
        As for `str_detect`. NA gives one NA.

    Returns
    -------
    list of ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.str_extract_all("3 of 12", r"\d+")[0].tolist()
    ['3', '12']
    """
    regex = _compiled(pattern, dialect, ignore_case)
    found = for_each_text(string, lambda word: [m[0] for m in _all_matches(regex, word)], [None])
    return list(map(objects, found))


def str_split(
    string: Values,
    pattern: str,
    n: int | None = None,
    *,
    dialect: Dialect = "icu",
    ignore_case: bool = False,
) -> list[Texts]:
    """Cut each text at the matches of a pattern, keeping empty pieces.

    R name: ``str_split``, of the package stringr.

    Parameters
    ----------
    string, pattern, dialect, ignore_case
        As for `str_detect`. NA gives one NA.
    n : int, optional
        The most pieces. The last then holds the rest of the text.

    Returns
    -------
    list of ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.str_split("a,b,", ",")[0].tolist()
    ['a', 'b', '']
    """
    regex = _compiled(pattern, dialect, ignore_case)
    if n is not None and not (isinstance(n, int | np.integer) and n >= 1):
        raise BootError(f"n must be a whole number from 1, or None; got {shown(n)}.")

    def pieces(word: str) -> list[str]:
        cuts = itertools.islice(_all_matches(regex, word), n and n - 1) if word else ()
        ends = [0, *(end for cut in cuts for end in cut.span()), len(word)]
        return [word[i:j] for i, j in zip(ends[::2], ends[1::2], strict=True)]

    return list(map(objects, for_each_text(string, pieces, [None])))


def str_match(
    string: Values, pattern: str, *, dialect: Dialect = "icu", ignore_case: bool = False
) -> Texts:
    r"""Take the first match from each text, and its groups.

    R name: ``str_match``, of the package stringr; ``regmatches`` of ``regexec``.

    Parameters
    ----------
    string, pattern, dialect, ignore_case
        As for `str_detect`. A group that takes no part is NA, or "" in base R's dialects.

    Returns
    -------
    ndarray
        A row for each text: the whole match and then the groups, or NA.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.str_match(["5 kg", "none"], r"(\d+) (\w+)").tolist()
    [['5 kg', '5', 'kg'], [None, None, None]]
    """
    regex = _compiled(pattern, dialect, ignore_case)
    blank = [None] * (regex.pattern.groups + 1)

    def taken(word: str) -> list[Any]:
        found = regex.search(word)
        return [found[0], *found.groups(None if dialect == "icu" else "")] if found else blank

    return np.array(for_each_text(string, taken, blank), object).reshape(-1, len(blank))


def str_locate_all(
    string: Values,
    pattern: str,
    *,
    dialect: Dialect = "icu",
    ignore_case: bool = False,
    groups: bool = False,
) -> list[NDArray[np.int64]]:
    """Find the first and the last character of each match, counting from 1.

    R name: ``str_locate_all``, of the package stringr; ``gregexpr``; with ``groups``, ``regexec``.

    Parameters
    ----------
    string, pattern, dialect, ignore_case
        As for `str_detect`. NA has no matches.
    groups : bool
        Whether to locate instead the first match, and each of its groups.

    Returns
    -------
    list of ndarray
        For each text, a row for each match.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.str_locate_all("banana", "an")[0].tolist()
    [[2, 3], [4, 5]]
    """
    regex, by_groups = _compiled(pattern, dialect, ignore_case), check_flag("groups", groups)

    def spans(word: str) -> list[tuple[int, int]]:
        if by_groups:
            return list(found.regs) if (found := regex.search(word)) else []
        return [found.span() for found in _all_matches(regex, word)]

    found = for_each_text(string, spans, [])
    return [np.array(each, np.int64).reshape(-1, 2) + np.array([1, 0]) for each in found]
