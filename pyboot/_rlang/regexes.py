"""R's regular expressions, written again for Python's ``re``.

R has three dialects: POSIX's extended one, which is its default; Perl's; and that of ICU, which
stringr uses. What has no sure counterpart is refused.
"""

import functools
import re
import string
import sys
import unicodedata
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from .._base.errors import BootError

Dialect = Literal["extended", "perl", "icu", "fixed"]

_TOKEN = re.compile(
    r"""(?P<escape>\\(?:[pP]\{\w+\}|x\{\w+\}|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|.))
    |(?P<opening>\((?:\?(?:[:=!>]|<[=!]|<\w+>|i\))?)?)
    |(?P<count>(?:[*+?]|\{\d+(?:,\d*)?\})[?+]?)
    |(?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_NAMED = re.compile(r"\[:(\w+):\]")
_CONTROLS = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "e": "\x1b", "a": "\a"}
_ASCII = {
    "alpha": string.ascii_letters,
    "upper": string.ascii_uppercase,
    "lower": string.ascii_lowercase,
    "digit": string.digits,
    "alnum": string.ascii_letters + string.digits,
    "word": string.ascii_letters + string.digits + "_",
    "xdigit": string.hexdigits,
    "space": string.whitespace,
    "blank": " \t",
    "punct": string.punctuation,
}
# Beyond ASCII, by Unicode's general categories. In POSIX's dialect a symbol is punctuation.
_CATEGORIES = {"alpha": "L", "upper": "Lu", "lower": "Ll", "alnum": "L Nd", "word": "L Nd"}
_CATEGORIES |= {"space": "Z", "blank": "Zs", "punct": "P S No"}
_UNBREAKABLE = "\xa0\u2007\u202f"
_SHORTHAND = {"d": "digit", "s": "space", "w": "word"}
_CASES: dict[str, Callable[[str], str]] = {r"\U": str.upper, r"\L": str.lower, r"\E": str}
_ANCHORS = {"b": r"\b", "B": r"\B"}
# POSIX's dialect finds a boundary at either end of what is left of the text, whatever stands there.
_WORD_ENDS = {"b": r"(?:\b|(?<![^\0])|\Z)", "<": r"\b(?=\w)", ">": r"\b(?<=\w)"}
_TEXT_ENDS = {"A": r"\A", "z": r"\Z", "Z": r"(?=\n?\Z)"}


class Regex(NamedTuple):
    """A pattern, and whether POSIX's longest match may differ from the first that is found."""

    pattern: re.Pattern[str]
    dialect: Dialect
    seeks_longest: bool = False

    def search(self, text: str, start: int = 0) -> re.Match[str] | None:
        """Find the leftmost match."""
        if start and self.dialect == "extended":  # which forgets what went before
            text = "\0" * start + text[start:]
        found = self.pattern.search(text, start)
        if found is None or not self.seeks_longest:
            return found
        longer = (_leaving(self.pattern, left) for left in range(len(text) - found.end()))
        return next(filter(None, (p.match(text, found.start()) for p in longer)), found)


@functools.lru_cache(maxsize=4096)
def _leaving(pattern: re.Pattern[str], count: int) -> re.Pattern[str]:
    return re.compile(rf"(?:{pattern.pattern})(?=.{{{count}}}\Z)", pattern.flags)


@functools.lru_cache(maxsize=256)
def converted(pattern: str, dialect: Dialect, ignore_case: bool = False) -> Regex:
    """Compile one of R's patterns."""
    if dialect == "fixed":
        return Regex(re.compile(re.escape(pattern), re.IGNORECASE if ignore_case else 0), dialect)
    start = re.match(r"(\(\?i\))?" if dialect == "extended" else r"(\(\?[ims]+\))*", pattern)
    options = start[0] if start else ""
    flags = re.DOTALL if dialect == "extended" or "s" in options else re.NOFLAG
    flags |= re.IGNORECASE if ignore_case or "i" in options else re.NOFLAG
    try:
        parts = list(_parts(pattern.removeprefix(options), dialect, options))
        source = _longest_first("".join(parts)) if dialect == "extended" else "".join(parts)
        compiled = re.compile(source, flags)
        branches = "|" in parts or bool(re.search(r"\)[*+?{]", source))
        if dialect == "extended":
            _check_repetitions(parts, branches)
    except re.error as error:
        raise BootError(
            f"the regular expression {pattern!r} is not valid, or not implemented: {error.msg}."
        ) from None
    return Regex(compiled, dialect, dialect == "extended" and branches)


def _check_repetitions(parts: list[str], branches: bool) -> None:
    """Refuse those that R's library for POSIX's dialect matches by no rule that can be stated."""
    for k, part in enumerate(parts):
        if part[0] == "{" and parts[k - 1].startswith("[^"):
            raise re.error("a counted repetition of a negated set")
        if len(part) > 1 and part[0] in "*+?{" and part[-1] == "?":
            later = [other for other in parts[k + 1 :] if other not in ("(", ")")]
            is_followed = later and not (later[1:] and later[1].startswith(("*", "?", "{0")))
            if branches or not is_followed or _WORD_ENDS["b"] in parts:
                raise re.error(
                    "a lazy repetition beside alternatives or boundaries, or before nothing sure"
                )


def replacer(template: str, regex: Regex) -> Callable[[re.Match[str]], str]:
    """Return a function that writes what takes the place of a match."""
    if regex.dialect == "fixed":
        return lambda _: template
    parts = re.findall(r"\\.?|[^\\]+", template, re.DOTALL)
    groups = [int(part[1]) for part in parts if re.fullmatch(r"\\[0-9]", part)]
    lowest = 0 if regex.dialect == "icu" else 1
    if "\\" in parts or not all(lowest <= group <= regex.pattern.groups for group in groups):
        raise BootError(
            f"the replacement {template!r} ends in a backslash, or names a group that the pattern "
            "lacks. Double a backslash that stands for itself."
        )

    def write(found: re.Match[str]) -> str:
        pieces, case = [], _CASES[r"\E"]
        for part in parts:
            if part in _CASES and regex.dialect == "perl":
                case = _CASES[part]
            elif re.fullmatch(r"\\[0-9]", part):
                pieces.append(case(found[int(part[1])] or ""))
            else:
                pieces.append(part.removeprefix("\\"))
        return "".join(pieces)

    return write


def _longest_first(source: str) -> str:
    """Put the longest of a group's plain words first, since POSIX gives a group the most."""

    def reordered(found: re.Match[str]) -> str:
        return f"({'|'.join(sorted(found[1].split('|'), key=len, reverse=True))})"

    return re.sub(r"(?<!\\)\((\w+(?:\|\w+)+)\)", reordered, source)


def _parts(pattern: str, dialect: Dialect, options: str) -> Iterator[str]:
    own = {"$": r"\Z"} if dialect == "extended" else {}
    if dialect == "icu" and "s" not in options:
        own["."] = r"[^\n-\r\x85\u2028\u2029]"
    if "m" in options:  # no line begins after the last one's end
        own |= {"^": r"(?:\A|(?<=\n)(?!\Z))", "$": r"(?=\n|\Z)"}
    place = 0
    while token := _TOKEN.match(pattern, place):
        word, place = token[0], token.end()
        if word == "[":
            word, place = _bracket(pattern, place, dialect)
        elif token.lastgroup == "escape":
            word = _escape(word[1:], dialect)
        elif token.lastgroup == "opening":
            if word in ("(?", "(?i)") or (dialect == "extended" and word not in ("(", "(?:")):
                raise re.error(f"the group {word}")
            word = re.sub(r"<(?=\w)", "P<", word)
        elif word == "{" or (dialect == "extended" and word[1:].endswith("+")):
            raise re.error(f"the repetition {word}")
        else:
            word = own.get(word, word)
        yield word


def _escape(name: str, dialect: Dialect) -> str:
    own = _ANCHORS | (_WORD_ENDS if dialect == "extended" else _TEXT_ENDS)
    if name in own:
        return f"(?a:{own[name]})" if dialect == "perl" else own[name]
    if name in "123456789":
        return f"(?:\\{name})"
    if name.lower() in _SHORTHAND or name[0] in "pP":
        return f"[{'^' * name[0].isupper()}{_class(name[0].lower() + name[1:], dialect)}]"
    return re.escape(_character(name, dialect))


def _character(name: str, dialect: Dialect) -> str:
    if len(name) > 1 and name[0] in ("xu" if dialect == "icu" else "x"):
        return chr(int(name[1:].strip("{}"), 16))
    if name[0].isalnum() and name not in _CONTROLS:
        raise re.error(f"the escape \\{name}")
    return _CONTROLS.get(name, name)


def _bracket(pattern: str, place: int, dialect: Dialect) -> tuple[str, int]:
    """Read a set of characters, from after its bracket. To POSIX, a backslash there is itself."""
    if named := _NAMED.match(pattern, place - 1):
        if dialect != "icu":
            raise re.error(f"{named[0]} must stand inside brackets")
        return f"[{_members(named[1], dialect)}]", named.end()
    members = ["^"] if pattern.startswith("^", place) else []
    place = start = place + len(members)
    while not pattern.startswith("]", place) or place == start:
        token = _TOKEN.match(pattern, place)
        if token is None:
            raise re.error("a bracket is not closed")
        word = token[0] if token.lastgroup == "escape" and dialect != "extended" else pattern[place]
        if named := _NAMED.match(pattern, place):
            word, member = named[0], _members(named[1], dialect)
        elif pattern.startswith(
            ("[", "&&", "--") if dialect == "icu" else ("[.", "[=", "--"), place
        ):
            raise re.error("a set inside a set")
        elif word[1:2] in (*_SHORTHAND, "p"):
            member = _class(word[1:], dialect)
        elif word == "-" and place > start and not pattern.startswith("-]", place):
            if len(members[-1]) > 2 or _NAMED.match(pattern, place + 1):
                raise re.error("a range that begins or ends with a class")
            member = word
        else:
            member = re.escape(_character(word[1:], dialect) if word[1:] else word)
        members.append(member)
        place += len(word)
    return f"[{''.join(members)}]", place + 1


def _class(name: str, dialect: Dialect) -> str:
    if name in _SHORTHAND:
        return _members(_SHORTHAND[name], dialect)
    category = name[2:-1]
    if dialect == "extended" or not re.fullmatch("[LMNPSZ][a-z]?", category):
        raise re.error(f"the escape \\{name}")
    return _spans(_in_categories(category))


@functools.cache
def _members(name: str, dialect: Dialect) -> str:
    """Write a named class for the inside of brackets."""
    if name not in _ASCII:
        raise re.error(f"the class [:{name}:]")
    if dialect == "perl" or name not in _CATEGORIES:
        return r"\d\d" if (name, dialect) == ("digit", "icu") else _spans({*_ASCII[name]})
    if name == "word":
        return r"\w_"
    if dialect == "icu" and name == "punct":
        return _spans(_in_categories("P"))
    found = {*_ASCII[name]} | _in_categories(*_CATEGORIES[name].split())
    if dialect == "extended":
        found = found | {*_UNBREAKABLE} if name == "punct" else found - {*_UNBREAKABLE}
    return _spans(found)


def _in_categories(*categories: str) -> set[str]:
    letters = map(chr, range(min(sys.maxunicode, 0x1FFFF)))
    return {letter for letter in letters if unicodedata.category(letter).startswith(categories)}


def _spans(letters: set[str]) -> str:
    points = set(map(ord, letters))
    starts = sorted(point for point in points if point - 1 not in points)
    ends = sorted(point for point in points if point + 1 not in points)
    return "".join(
        f"{re.escape(chr(a))}-{re.escape(chr(b))}" for a, b in zip(starts, ends, strict=True)
    )
