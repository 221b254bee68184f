"""Cutting R code into tokens."""

import math
import re
from typing import NamedTuple

from .reading_numbers import read_number
from .syntax import Comment, Constant, Kind, RSyntaxError, Span

KEYWORDS = frozenset(("if", "else", "for", "in", "while", "repeat", "function", "break", "next"))
CONSTANTS: dict[str, tuple[float | None, Kind]] = {
    "TRUE": (True, "logical"),
    "FALSE": (False, "logical"),
    "NULL": (None, "NULL"),
    "NA": (None, "logical"),
    "NA_integer_": (None, "integer"),
    "NA_real_": (None, "double"),
    "NA_complex_": (None, "complex"),
    "NA_character_": (None, "character"),
    "Inf": (math.inf, "double"),
    "NaN": (math.nan, "double"),
}
ESCAPES = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))

_TOKEN = re.compile(
    r"""
    (?P<space>[^\S\n\xa0\u2007\u202f]+)
    | (?P<comment>\#[^\r\n]*)
    | (?P<number>
        0[xX][0-9a-fA-F]*(?:\.[0-9a-fA-F]*)?(?:[pP][-+]?[0-9]*)?[Li]?
        | (?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]*)?[Li]?)
    | (?P<raw>[rR](?P<quote>["'])(?P<dashes>-*)(?P<bracket>[({\[])?)
    | (?P<word>(?:[^\W\d_]|\.)[\w.]*)
    | (?P<quoted>"(?:[^"\\]++|\\.)*+"|'(?:[^'\\]++|\\.)*+'|`(?:[^`\\]++|\\.)*+`)
    | (?P<symbol>
        %[^%\n]*% | <<- | ->> | :::? | <- | -> | [<>=!:]= | && | \|[|>] | \*\* | \[\[
        | [-+*/^<>=!&|~?:$@(){}\[\],;\\\n] | _(?![\w.]))
    """,
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(
    r"""(?:\\x[0-9a-fA-F]{1,2}|\\[0-7]{1,3})+
    | \\u(?:\{[0-9a-fA-F]{1,4}\}|[0-9a-fA-F]{1,4})
    | \\U(?:\{[0-9a-fA-F]{1,8}\}|[0-9a-fA-F]{1,8})
    | \\.""",
    re.VERBOSE | re.DOTALL,
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_LARGEST_INTEGER = 2**31 - 1


class Token(NamedTuple):
    """``kind`` is "name", "constant" or "end", or else the operator, bracket or keyword itself."""

    kind: str
    span: Span
    name: str = ""
    constant: Constant | None = None


def tokenize(text: str, first_line: int = 1) -> tuple[list[Token], list[Comment]]:
    """Return the tokens, of which the last is "end", and the comments."""
    tokens, comments = [], []
    start, line = 0, first_line
    while start < len(text):
        found = _TOKEN.match(text, start)
        if found is None:
            raise RSyntaxError.at(text, start, _why_no_token(text[start]))
        end = found.end() if found["raw"] is None else _end_of_raw_string(text, found)
        span = Span(start, end, line, line + text.count("\n", start, end - 1))
        if found["comment"]:
            comments.append(Comment(found["comment"], span))
        elif not found["space"]:
            try:
                tokens.append(_token(found, text[start:end], span))
            except ValueError as error:
                raise RSyntaxError.at(text, start, str(error)) from None
        start, line = end, span.last_line + (text[end - 1] == "\n")
    return [*tokens, Token("end", Span(start, start, line, line))], comments


def _why_no_token(character: str) -> str:
    if character in "\"'`%":
        return f"this {character} is never closed"
    return f"unexpected character {character!r}"


def _end_of_raw_string(text: str, opening: re.Match[str]) -> int:
    if opening["bracket"] is None:
        raise RSyntaxError.at(text, opening.start(), 'a raw string has the form r"(text)"')
    closing = _CLOSERS[opening["bracket"]] + opening["dashes"] + opening["quote"]
    end = text.find(closing, opening.end())
    if end < 0:
        raise RSyntaxError.at(text, opening.start(), "this raw string is never closed")
    return end + len(closing)


def _token(found: re.Match[str], text: str, span: Span) -> Token:
    if found["symbol"] or text in KEYWORDS:
        return Token("^" if text == "**" else text, span)
    if found["word"] and text not in CONSTANTS:
        return Token("name", span, text)
    if text[0] == "`":
        if text == "``":
            raise ValueError("a name cannot be empty")
        return Token("name", span, _unescape(text[1:-1]))
    if found["word"]:
        constant = Constant(*CONSTANTS[text], span)
    elif found["number"]:
        constant = _number(text, span)
    else:
        margin = len(found["raw"] or "")
        value = text[margin : 1 - margin] if margin else _unescape(text[1:-1])
        constant = Constant(value, "character", span)
    return Token("constant", span, constant=constant)


def _number(text: str, span: Span) -> Constant:
    digits = text.rstrip("Li")
    if not re.fullmatch(r"0[xX]\.?[0-9a-fA-F].*(?<![pP+-])|[^xX]*[0-9.]", digits):
        raise ValueError(f"{text} is not a number")
    value = read_number(digits)
    if text[-1] == "i":
        return Constant(complex(0, value), "complex", span)
    if text[-1] == "L" and value.is_integer() and value <= _LARGEST_INTEGER:
        return Constant(int(value), "integer", span)
    return Constant(value, "double", span)


def _unescape(text: str) -> str:
    text = _ESCAPE.sub(_escaped, text.replace("\r\n", "\n"))
    # Two \u escapes may be the halves of one character.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _escaped(found: re.Match[str]) -> str:
    escape = found[0]
    if escape[1] in "01234567" or (escape[1] == "x" and len(escape) > 2):
        codes = [int(c[1:], 16) if c[0] == "x" else int(c, 8) for c in escape.split("\\")[1:]]
        if not all(0 < code < 256 for code in codes):
            raise ValueError(f"{escape} is not a character")
        try:
            return bytes(codes).decode()
        except UnicodeDecodeError:
            return bytes(codes).decode("latin-1")
    if len(escape) > 2:
        code = int(escape[2:].strip("{}"), 16)
        if not 0 < code < 0x110000:
            raise ValueError(f"{escape} is not a character")
        return chr(code)
    if escape[1] in "\\\"'` \n":
        return escape[1]
    if escape[1] not in ESCAPES:
        raise ValueError(f"{escape} is not an escape; write a backslash as \\\\")
    return ESCAPES[escape[1]]
