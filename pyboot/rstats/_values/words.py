"""Texts as words: shortened, capitalized, compared, and broken into lines."""

from __future__ import annotations

import collections
import itertools
import re
import textwrap

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_count, check_flag
from .patterns import Texts, for_each_text, texts_like
from .vectors import Values, objects

# The letters that an abbreviation gives up, in turn. The first of a word always stays.
_SPARE = [
    re.compile(rf"(?<=\S){letters}{place}")
    for letters, place in (
        ("[aeiou]", r"(?!\S)"),
        ("[aeiou]", ""),
        ("[a-z]", r"(?!\S)"),
        ("[a-z]", ""),
        (r"\S", ""),
    )
]
# In a title these have small letters, unless they begin it.
_MINOR = re.compile(
    r"an?|and|are|as|at|be|but|by|en|for|from|if|in|into|is|nor|not|of|on|or|per|so|than|that|the"
    r"|to|via|vs?\.?|with",
    re.IGNORECASE,
)
# These stay as they were written.
_EITHER = re.compile(
    r"above|after|all|along|also|among|any|both|can|few|it|less|log|many|may|more|over|some|their"
    r"|then|this|under|until|using|von|when|where|which|will|without|yet|your?|.|.+[A-Z].*"
)


def abbreviate(names_arg: Values, minlength: int = 4) -> Texts:
    """Shorten texts, and keep different ones different.

    R name: ``abbreviate``.

    Parameters
    ----------
    names_arg : array_like
        The texts. Small vowels go first, from the right, and then the other letters and the spaces.
    minlength : int
        The length to aim for. Texts that would then be alike get more.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.abbreviate(["Mississippi", "Personal Care"], 5).tolist()
    ['Mssss', 'PrsnC']
    """
    length = check_count("minlength", minlength, minimum=1)
    words = for_each_text(names_arg, str.strip)
    short: dict[str, str] = {}
    waiting = {word for word in words if word is not None}
    while waiting:
        short |= {word: _shortened(word, length) for word in waiting}
        uses = collections.Counter(short.values())
        waiting, length = {word for word in short if uses[short[word]] > 1}, length + 1
    return objects(map(short.get, words))


def _shortened(word: str, length: int) -> str:
    for spare in _SPARE:
        for place in reversed(range(len(word))):
            if len(word.replace(" ", "")) > length and spare.match(word, place):
                word = word[:place] + word[place + 1 :]
    while len(word) > length and " " in word:
        word = "".join(word.rsplit(" ", 1))
    return word


def toTitleCase(text: Values) -> Texts | str | float:
    """Give capitals to the words of English titles, but for the minor ones.

    R name: ``tools::toTitleCase``.

    Parameters
    ----------
    text : array_like
        The titles. A word with a capital inside it stays as it is.

    Returns
    -------
    str or ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.toTitleCase("the origin of mRNA")
    'The Origin of mRNA'
    """
    return texts_like(text, for_each_text(text, _as_title))


def _as_title(title: str) -> str:
    def written(found: re.Match[str]) -> str:
        word, before = found[0], title[: found.start()]
        begins = not before or re.search(r': \Z|"\Z', before)
        if _MINOR.fullmatch(word) and not begins:
            return word if before.endswith("- ") else word.lower()
        return word if _EITHER.fullmatch(word) else word[0].upper() + word[1:]

    return re.sub(r'[^-\s/()"]+', written, title)


def strwrap(
    x: Values, width: int = 72, indent: int = 0, exdent: int = 0, *, even: bool = False
) -> Texts:
    """Break paragraphs into lines.

    R name: ``strwrap``; with ``even``, stringr's ``str_wrap``.

    Parameters
    ----------
    x : array_like
        The texts. An empty line ends a paragraph, and two spaces after a sentence are kept.
    width : int
        Lines are shorter than this, unless they have one word.
    indent, exdent : int
        The spaces before the first line of a paragraph, and before the others.
    even : bool
        Whether to make the lines about equally long, as Knuth and Plass do, and not each as long
        as it can be. Each text is then one paragraph, with single spaces.

    Returns
    -------
    ndarray
        The lines of all the texts.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.strwrap("one two three four", 10, exdent=2).tolist()
    ['one two', '  three', '  four']
    """
    wrapper = textwrap.TextWrapper(
        max(check_count("width", width) - 1, 1),
        " " * check_count("indent", indent),
        " " * check_count("exdent", exdent),
        break_long_words=False,
        break_on_hyphens=False,
    )

    is_even = check_flag("even", even)

    def lines(text: str) -> list[str]:
        if is_even:
            return _even_lines(text, wrapper)
        paragraphs = [_spaced(part) for part in re.split(r"\n\s*\n", text)]
        return [line for part in paragraphs for line in ("", *(wrapper.wrap(part) or [""]))][1:]

    return objects(itertools.chain(*for_each_text(x, lines, ["NA"])))


def _spaced(paragraph: str) -> str:
    gap = r"""((?<=[.?!])|(?<=[.?!][)"']))(\s\s+)|\s+"""
    return re.sub(gap, lambda found: "  " if found[2] else " ", paragraph.strip())


def _even_lines(text: str, layout: textwrap.TextWrapper) -> list[str]:
    """The squares of the room that the lines leave, but for the last, have the least sum."""
    words = text.split()
    # For the words from each place on: the least cost, and the lines that have it.
    best: dict[int, tuple[float, list[str]]] = {len(words): (0, [])}
    for start in reversed(range(len(words))):
        margin = layout.subsequent_indent if start else layout.initial_indent
        choices: list[tuple[float, list[str]]] = []
        for end in range(start + 1, len(words) + 1):
            line = margin + " ".join(words[start:end])
            if (room := layout.width - len(line)) < 0 and choices:
                break
            cost, rest = best[end]
            choices.append((cost + max(room, 0) ** 2 * bool(rest), [line, *rest]))
        best[start] = min(choices, key=lambda choice: choice[0])
    return best[0][1] or [""]


def adist(x: Values, y: Values = None, *, ignore_case: bool = False) -> Floats:
    """Count the insertions, deletions and substitutions that turn each text into each other.

    R name: ``adist``.

    Parameters
    ----------
    x, y : array_like
        The texts of the rows, and those of the columns, which are by default the same.
    ignore_case : bool
        Whether capitals match small letters.

    Returns
    -------
    ndarray
        Levenshtein's distances, with NaN for a text that is missing.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.adist("kitten", ["sitting", "mitten"])
    array([[3., 1.]])
    """
    fold = str.lower if check_flag("ignore_case", ignore_case) else str
    rows, columns = (for_each_text(side, fold) for side in (x, x if y is None else y))
    cells = [np.nan if None in (a, b) else _edits(a, b) for a in rows for b in columns]
    return np.array(cells, float).reshape(len(rows), len(columns))


def _edits(a: str, b: str) -> int:
    """Wagner and Fischer's table, a row at a time."""
    costs = list(range(len(b) + 1))
    for i, letter in enumerate(a, 1):
        above, costs = costs, [i]
        for j, other in enumerate(b):
            costs.append(min(above[j] + (letter != other), above[j + 1] + 1, costs[j] + 1))
    return costs[-1]
