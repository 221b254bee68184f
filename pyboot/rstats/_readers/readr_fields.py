"""Cutting text into rows of fields by readr's rules: a quote counts only where a field starts."""

import functools
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..._base.errors import BootError
from .fields import Row

_SPACE = " \t"


@dataclass(frozen=True)
class Punctuation:
    """How a file is punctuated."""

    delim: str
    quote: str
    comment: str
    trim_ws: bool

    def rows(self, text: str, skip: int) -> Iterator[Row]:
        """Yield the rows that follow the first ``skip``, with each field as the file spells it."""
        text = text if text.endswith("\n") else text + "\n"
        start, line = 0, 1
        for count in itertools.count():
            if start == len(text):
                return
            end = text.index("\n", start)
            first_line = text[start:end]
            if self._is_plain(first_line):
                fields = first_line.split(self.delim)
            else:
                fields, end = self._split(text, start, line)
            is_comment = self.comment and first_line.startswith(self.comment)
            if count >= skip and first_line.strip(_SPACE) and not is_comment:
                yield Row(line, fields)
            start, line = end + 1, line + 1 + text.count("\n", start, end)

    def value(self, field: str) -> str:
        """Return what a field says, without its quotes."""
        if self.trim_ws:
            field = field.strip(_SPACE)
        if not self.quote or not field.startswith(self.quote):
            return field
        inside = field[1:].removesuffix(self.quote)
        pieces = (inside.strip(_SPACE) if self.trim_ws else inside).split(2 * self.quote)
        return self.quote.join(piece.replace(self.quote, "") for piece in pieces)

    def _is_plain(self, line: str) -> bool:
        return not (self.quote and self.quote in line) and not (
            self.comment and self.comment in line
        )

    @functools.cached_property
    def _field(self) -> re.Pattern[str]:
        quote, comment = (re.escape(mark) or "(?!)" for mark in (self.quote, self.comment))
        delim = re.escape(self.delim)
        quoted = f"(?:{quote}[^{quote}]*+{quote})++" if self.quote else "(?!)"
        bare = f"(?:(?!{comment})[^{delim}\\n])*+"
        return re.compile(f"((?:{quoted}|(?!{quote})){bare})(?:({delim})|[^\\n]*)")

    def _split(self, text: str, start: int, line: int) -> tuple[list[str], int]:
        """Return the fields of the row at ``start``, and where its last line ends."""
        fields = []
        while found := self._field.match(text, start):
            fields.append(found[1])
            start = found.end()
            if not found[2]:
                return fields, start
        raise BootError(
            f"Line {line} opens a quote, {self.quote}, that it does not close. If that is part of "
            'the data, pass quote="".'
        )
