"""Cutting text into rows of fields, by R's rules for quotes and comments.

The parsers of pandas and ``csv`` know one kind of quote, and only at the start of a field. Nor can
pandas say how many fields a line had, which decides R's header and row names.
"""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..._base.errors import BootError

_ESCAPE = re.compile(r"\\([0-7]{1,3}|x[0-9a-fA-F]{1,2}|.)")
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))


class Row(NamedTuple):
    """The fields that start on a line of the file, counted from 1."""

    line: int
    fields: list[str]

    @property
    def filled(self) -> int:
        """How many fields hold more than white space."""
        return sum(1 for field in self.fields if field.strip())


@dataclass(frozen=True)
class Dialect:
    """How a file is punctuated. An empty ``sep`` stands for any run of spaces and tabs."""

    sep: str
    quote: str
    comment: str
    strip_white: bool = False
    skip_blank: bool = True
    escapes: bool = False

    def rows(self, text: str, skip: int = 0) -> Iterator[Row]:
        """Yield the rows that follow the first ``skip`` lines."""
        start, line = 0, 1
        text = text if text.endswith("\n") else text + "\n"
        while start < len(text):
            end = text.index("\n", start)
            if line > skip:
                fields = self._split_simply(text[start:end])
                if fields is None:
                    fields, end = self._split(text, start, line)
                if self.escapes:
                    fields = [_ESCAPE.sub(_unescaped, field) for field in fields]
                if not self.skip_blank or (fields and fields != [""]):
                    yield Row(line, fields)
            start, line = end + 1, line + 1 + text.count("\n", start, end)

    def _split_simply(self, line: str) -> list[str] | None:
        """Split a line whose quotes, if any, protect nothing. Most are like that."""
        if not self._simple_line.fullmatch(line):
            return None
        if not self.sep:
            return re.findall(r"[^ \t]+", line)
        fields = (line.replace(self.quote[0], "") if self.quote else line).split(self.sep)
        return [field.strip(" \t") for field in fields] if self.strip_white else fields

    @functools.cached_property
    def _simple_line(self) -> re.Pattern[str]:
        plain = f"[^\\n{re.escape(self.quote + self.comment + self.sep)}]*+"
        if not self.sep:
            return re.compile(plain)
        mark = re.escape(self.quote[:1])
        field = f"(?:{mark}{plain}{mark}|{plain})" if mark and not self.strip_white else plain
        return re.compile(f"{field}(?:{re.escape(self.sep)}{field})*+")

    @functools.cached_property
    def _piece(self) -> re.Pattern[str]:
        """Match what comes next: quoted text, bare text, a separator, or the end of the row."""
        marks = [re.escape(mark) for mark in self.quote]
        if self.sep:
            quoted = [f"{q}(?:[^{q}]|{q}{q})*+{q}" for q in marks]
            bare = f"[^\\n{re.escape(self.sep + self.comment + self.quote)}]+"
        else:
            quoted = [f"{q}(?:[^{q}\\\\]|\\\\.)*+{q}" for q in marks]
            bare = f"(?![\\n{''.join(marks)}])[^ \\t\\n{re.escape(self.comment)}]+"
        gap = re.escape(self.sep) or r"[ \t]+"
        comment = f"(?:{re.escape(self.comment)}[^\\n]*)?" if self.comment else ""
        return re.compile(
            f"(?P<quoted>{'|'.join(quoted) or '(?!)'})|(?P<bare>{bare})|(?P<gap>{gap})"
            f"|(?P<end>{comment}\\n)",
            re.DOTALL,
        )

    def _split(self, text: str, start: int, line: int) -> tuple[list[str], int]:
        """Return the fields of the row at ``start``, and where its last line ends."""
        groups: list[list[re.Match[str]]] = [[]]
        while (piece := self._piece.match(text, start)) and piece.lastgroup != "end":
            if piece.lastgroup == "gap":
                groups.append([])
            elif "\n" in piece[0] and any(earlier[0].strip() for earlier in groups[-1]):
                break  # an apostrophe or an inch sign, for which R would swallow whole rows
            else:
                groups[-1].append(piece)
            start = piece.end()
        if not piece or piece.lastgroup != "end":
            raise BootError(
                f"Line {line} opens a quote, {text[start]}, that it does not close. If that is "
                f"part of the data, pass quote={self.quote.replace(text[start], '')!r}."
            )
        if not self.sep:
            groups = [[each] for group in groups for each in group]
        return [self._field(group) for group in groups], piece.end() - 1

    def _field(self, pieces: list[re.Match[str]]) -> str:
        texts = [piece[0] for piece in pieces]
        if self.strip_white and texts:
            texts[0] = texts[0].lstrip(" \t")
            texts[-1] = texts[-1].rstrip(" \t")
        return "".join(
            self._unquoted(text) if piece.lastgroup == "quoted" else text
            for piece, text in zip(pieces, texts, strict=True)
        )

    def _unquoted(self, text: str) -> str:
        mark = text[0]
        return text[1:-1].replace(mark * 2 if self.sep else "\\" + mark, mark)


def _unescaped(escape: re.Match[str]) -> str:
    code = escape[1]
    if code[0] in "01234567":
        return chr(int(code, 8))
    return chr(int(code[1:], 16)) if len(code) > 1 else _CONTROLS.get(code, code)
