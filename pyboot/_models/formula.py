"""Reading an R formula.

formulaic expands the terms. It would read R's functions and names as Python, where ``x^2`` and
``a.b`` mean something else, so it sees only a stand-in for each variable.
"""

import functools
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .._base.errors import BootError
from .._base.optional import require

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?L?"
_NAME = r"`[^`]+`|(?:[^\W\d]|\.)[\w.]*"
_TEXT = r"\"[^\"\\]*\"|'[^'\\]*'"
_TOKEN = re.compile(rf"{_NUMBER}|{_NAME}|{_TEXT}|%\S*?%|\*\*|[<>=!]=|\S")
_SPACED = ("+", "-", "*", "<", ">", "<=", ">=", "==", "!=", "&", "|", "=")
# Terms are joined by these; 0, 1 and powers are the only numbers, and only in their usual places.
_TERM = r"\(*v\)*(?:\^\d+\)*)*"
_SUMMAND = rf"(?:[01]|{_TERM}(?:[*/:]{_TERM})*)"
_RIGHT_SIDE = re.compile(rf"[-+]?{_SUMMAND}(?:(?:\+-?|-){_SUMMAND})*")

# A name or a call, as tokens.
Variable = tuple[str, ...]


@dataclass(frozen=True)
class Formula:
    """A model's variables, and its terms as positions among them, all in R's order."""

    response: Variable
    variables: tuple[Variable, ...]
    terms: tuple[tuple[int, ...], ...]
    has_intercept: bool


def is_name(token: str) -> bool:
    """Recognise the name of a column or a function."""
    return not is_number(token) and bool(re.fullmatch(_NAME, token))


def is_number(token: str) -> bool:
    """Recognise a numeric constant."""
    return bool(re.fullmatch(_NUMBER, token))


def is_offset(variable: Variable) -> bool:
    """Recognise a variable whose coefficient is fixed at 1."""
    return variable[:2] == ("offset", "(")


def spell(variable: Variable) -> str:
    """Write a variable as R does in the names of coefficients."""
    text = ""
    for before, token in itertools.pairwise(("(", *variable)):
        is_binary = token in _SPACED and before not in (*_SPACED, "(", ",", "/", "^", "!")
        text += f" {token} " if is_binary else ", " if token == "," else token
    return text


@functools.lru_cache(maxsize=64)
def parse(formula: str, columns: tuple[str, ...] | None = None) -> Formula:
    """Read a formula. A dot stands for the other ``columns``, or for itself if they are unknown."""
    tokens = [_tidy(token) for token in _TOKEN.findall(formula)]
    left, right = _sides(formula, tokens)
    response, *others = _pieces(formula, left)
    if others or isinstance(response, str):
        raise _unreadable(formula, "the response must be one name or call, such as I(y / n)")
    pieces = list(_pieces(formula, right))
    outline = "".join(piece if isinstance(piece, str) else "v" for piece in pieces)
    if not _RIGHT_SIDE.fullmatch(outline) or _has_nested_constant(outline):
        raise _unreadable(formula, _advice(outline))
    if columns is not None:
        unused = [name for name in map(_as_name, columns) if not _mentions(response, name)]
        pieces = [part for piece in pieces for part in _without_dot(formula, piece, unused)]
    variables = tuple(dict.fromkeys(piece for piece in pieces if not isinstance(piece, str)))
    if response in variables:
        raise _unreadable(formula, "the response appears on the right-hand side too")
    stand_ins = [p if isinstance(p, str) else f"v{variables.index(p)}" for p in pieces]
    terms = _expand(formula, " ".join(stand_ins))
    fitted = [term for term in terms if term and not any(is_offset(variables[k]) for k in term)]
    return Formula(response, variables, tuple(sorted(fitted, key=len)), () in terms)


def _tidy(token: str) -> str:
    if token[0] == "`":
        return _as_name(token[1:-1]) if len(token) > 1 else token
    if re.fullmatch("'[^\"]*'", token):
        return f'"{token[1:-1]}"'
    return "^" if token == "**" else token


def _as_name(label: str) -> str:
    return label if is_name(label) and label != "." else f"`{label}`"


def _mentions(variable: Variable, name: str) -> bool:
    pairs = itertools.pairwise((*variable, ""))
    return any(token == name and after not in ("(", "=") for token, after in pairs)


def _sides(formula: str, tokens: list[str]) -> tuple[list[str], list[str]]:
    if tokens.count("~") != 1 or "~" in (tokens[0], tokens[-1]):
        raise _unreadable(formula, 'it must have the form "response ~ terms"')
    return tokens[: tokens.index("~")], tokens[tokens.index("~") + 1 :]


def _pieces(formula: str, tokens: Sequence[str]) -> Iterator[Variable | str]:
    """Yield each variable as a tuple, and the tokens between variables as they are."""
    start = 0
    while start < len(tokens):
        stop = start + 1
        if is_name(tokens[start]) and stop < len(tokens) and tokens[stop] == "(":
            depths = list(itertools.accumulate((t == "(") - (t == ")") for t in tokens[stop:]))
            if 0 not in depths:
                raise _unreadable(formula, "a bracket is not closed")
            stop += depths.index(0) + 1
        yield tuple(tokens[start:stop]) if is_name(tokens[start]) else tokens[start]
        start = stop


def _has_nested_constant(outline: str) -> bool:
    """From inside brackets, 0 and 1 do not act on the intercept in formulaic as they do in R."""
    starts = (found.start() for found in re.finditer(r"[-+][01]", outline))
    return any(outline.count("(", 0, k) > outline.count(")", 0, k) for k in starts)


def _advice(outline: str) -> str:
    if "|" in outline:
        return "random effects are not supported. To resample groups, see cluster_boot"
    if "%in%" in outline:
        return "write a %in% b as a:b"
    return (
        "terms must be joined by + - * / : or ^, with 0 and 1 only as terms of their own outside "
        "brackets. Put arithmetic inside I(), and name columns without $ or []"
    )


def _without_dot(formula: str, piece: Variable | str, unused: list[str]) -> list[Variable | str]:
    if piece != (".",):
        return [piece]
    if not unused:
        raise _unreadable(formula, 'data has no other column for "." to stand for')
    summed: list[Variable | str] = [part for name in unused for part in ("+", (name,))]
    return ["(", *summed[1:], ")"]


@functools.lru_cache(maxsize=64)
def _expand(formula: str, stand_ins: str) -> list[tuple[int, ...]]:
    formulaic = require("formulaic", extra="models", purpose="Reading a formula")
    try:
        terms = formulaic.Formula(stand_ins, _ordering="none")
    except formulaic.errors.FormulaicError:
        raise _unreadable(formula, "its brackets or powers are not in order") from None
    return [tuple(sorted(int(f.expr[1:]) for f in term.factors if f.expr != "1")) for term in terms]


def _unreadable(formula: str, reason: str) -> BootError:
    return BootError(f"formula {formula!r} cannot be used: {reason}.")
