"""Noticing that a file is not laid out as the call says, where R would misread it in silence.

For `read_table`, a fault that spoils every column is an error. Otherwise the caller gets R's frame
and a warning.
"""

import dataclasses
import itertools
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..._base.checks import shown
from ..._base.errors import BootError, warn
from ..._rlang.reading_numbers import is_number
from .column_types import Spelling
from .fields import Dialect, Row

_SAMPLE = 30  # rows from which the layout is judged
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", "": "spaces"}
_FIGURE = re.compile(r"\s*[-+]?[.,]?\d[\d.,]*(e[-+]?\d+)?\s*", re.IGNORECASE)
_THOUSANDS = re.compile(r"\s*[-+]?[1-9]\d{0,2}([,.]\d{3})*\s*|\s*0\s*")
# A number as an accountant or a typesetter writes it: 1,234.5 or (7.5) or 7.5-.
_TYPESET = re.compile(r"[-+(\N{MINUS SIGN}]?(\d{1,3}([,.' ]\d{3})+|\d+)([.,]\d+)?[-)]?")


class Terms(NamedTuple):
    """How a family of readers spells the arguments that cure a fault."""

    types: str
    limit: str
    drop_empty: str = "call"
    sep: str = "sep"
    decimal_comma: str = 'dec=","'
    any_sep: str = ""  # the reader that takes a separator, if not all do

    @property
    def overrule(self) -> str:
        return f"To read the file as it stands, pass {self.types}."


UTILS = Terms("colClasses", "nrows", 'pass na_strings=["NA", ""] and strip_white=True, and call')
READXL = Terms("col_types", "n_max")
READR = READXL._replace(
    sep="delim", decimal_comma='locale={"decimal_mark": ","}', any_sep=" to read_delim"
)


def layout_fault(
    text: str, skip: int, dialect: Dialect, terms: Terms, *, has_header: bool
) -> str | None:
    """Say if the fields have another separator, or the names are below a title."""
    rows = _first_rows(text, skip, dialect)
    if rows and (told := re.fullmatch(r"sep=(.)", dialect.sep.join(rows[0].fields))):
        return (
            f"Line {rows[0].line} is a note for Excel, not a part of the table. Pass "
            f"skip={rows[0].line} and {terms.sep}={told[1]!r}{terms.any_sep}."
        )
    fault = _separator_fault(text, skip, dialect, rows, terms)
    return fault or (title_fault(rows, terms) if has_header else None)


def title_fault(rows: list[Row], terms: Terms) -> str | None:
    if not (names := _row_below_title(rows[:_SAMPLE])):
        return None
    return (
        f"The column names seem to be on line {names.line}, below a title or empty rows: "
        f"{shown(names.fields)}. Pass skip={names.line - 1}. {terms.overrule}"
    )


def _first_rows(text: str, skip: int, dialect: Dialect) -> list[Row]:
    try:
        return list(itertools.islice(dialect.rows(text, skip), _SAMPLE))
    except BootError:  # an open quote, which the reader proper reports
        return []


def _separator_fault(
    text: str, skip: int, dialect: Dialect, rows: list[Row], terms: Terms
) -> str | None:
    widths = {len(row.fields) for row in rows}
    if len(rows) < 2 or min(widths) == max(widths) > 1:
        return None
    for sep, word in _SEPARATORS.items():
        if sep == dialect.sep or (sep == "\t" and not dialect.sep and len(widths) == 1):
            continue
        others = _first_rows(text, skip, dataclasses.replace(dialect, sep=sep))
        if not _is_table(others, sep) or _is_table(rows, dialect.sep):
            continue
        cells = [cell for row in others for cell in row.fields]
        has_commas = any("," in cell and _FIGURE.fullmatch(cell) for cell in cells)
        # To readr, an empty delim is no run of spaces.
        cure = f"{terms.sep}={sep or ' ' * bool(terms.any_sep)!r}".replace("'", '"')
        cure += f" and {terms.decimal_comma}" * has_commas + terms.any_sep
        reader = {(";", True): ", or use read_csv2", (",", False): ", or use read_csv"}
        return (
            f"{terms.sep} is {dialect.sep!r}, but the fields of the file are separated by {word}. "
            f"Pass {cure}{reader.get((sep, has_commas), '')}. {terms.overrule}"
        )
    return None


def _is_table(rows: list[Row], sep: str) -> bool:
    """Tell whether the names and the rows below them have one width, of at least two fields."""
    start = _row_below_title(rows)
    body = [row for row in rows if row.filled and (start is None or row.line >= start.line)]
    if len(body) < 2:
        return False
    names, *data = (row.fields for row in body)
    if len(names) < 2 or {len(row) - len(names) for row in data} not in ({0}, {1}):
        return False
    if not sep:  # prose has spaces too
        return any(all(_FIGURE.fullmatch(row[k]) for row in data) for k in (0, -1)) and all(
            any(_FIGURE.fullmatch(cell) for cell in row[1:]) for row in data
        )
    # One column of numbers with decimal commas has no names to show that it is not two.
    return not (sep == "," and len(names) == 2 and _FIGURE.fullmatch(",".join(names)))


def _row_below_title(rows: list[Row]) -> Row | None:
    """Return the first full row, if it is not the first row and looks like the names."""
    width = sorted(len(row.fields) for row in rows)[len(rows) // 2] if rows else 0
    most = max((row.filled for row in rows), default=0)
    for k, row in enumerate(rows[:-1]):
        if len(row.fields) >= max(width, 2) and all(map(str.strip, row.fields[1:most])):
            return row if k and _holds_names(row, rows[:k], rows[k + 1 :]) else None
    return None


def _holds_names(row: Row, above: list[Row], below: list[Row]) -> bool:
    columns = itertools.zip_longest(*(each.fields for each in below), fillvalue="")
    heads_numbers = any(
        _is_word(name) and _mostly_figures(cells)
        for name, cells in zip(row.fields, columns, strict=False)
    )
    if len(above) == 1 and above[0].filled == len(above[0].fields) == len(row.fields) - 1:
        # This may be R's own layout, with row names that have no heading.
        return heads_numbers and all(map(_is_word, row.fields))
    has_no_figures = not any(map(_FIGURE.fullmatch, row.fields))
    is_below_titles = row.filled > 2 and all(each.filled < 2 for each in above)
    return heads_numbers + has_no_figures + is_below_titles >= 2


def _is_word(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and cell.strip() != "NA" and not is_number(cell)


def _mostly_figures(cells: Sequence[str]) -> bool:
    return 2 * sum(1 for cell in cells if _FIGURE.fullmatch(cell)) > len(cells)


def stray_rows_fault(rows: Sequence[Row], width: int, terms: Terms) -> str | None:
    """Describe rows that R counts as cases, though they hold nothing or only a footnote."""
    if width < 2:
        return None
    end = len(rows)
    while end and rows[end - 1].filled < 2 and not "".join(rows[end - 1].fields[1:]).strip():
        end -= 1
    empty = [row.line for row in rows[:end] if not "".join(row.fields).strip()]
    above_notes = _mostly_figures(
        [row.fields[0] for row in rows[: min(end, _SAMPLE)] if row.fields]
    )
    notes = [row for row in rows[end:] if row.filled and _is_word(row.fields[0])]
    if end and not empty and ((notes and above_notes) or any(not row.filled for row in rows[end:])):
        return (
            f"The table seems to end before line {rows[end].line}. The empty rows or notes from "
            f"there on count as cases, as they do in R. Pass {terms.limit}={end} to leave them "
            "out."
        )
    if empty:
        return (
            f"Line {empty[0]} is an empty row. Such rows count as cases, as they do in R. To leave "
            f'them out, {terms.drop_empty} .dropna(how="all").'
        )
    return None


def warn_of_stray_column(names: Sequence[str], columns: Sequence[Sequence[str]]) -> None:
    """Warn of a last column with neither name nor values, which makes every case incomplete."""
    if names and not names[-1] and columns[-1] and not any(columns[-1]):
        warn(
            "Every line ends with a separator, so the last column is empty, as it is in R. To "
            f'leave it out, pass colClasses=[None] * {len(columns) - 1} + ["NULL"].'
        )


def warn_of_numbers_as_text(columns: dict[str, Sequence[str]], spelling: Spelling) -> None:
    """Warn if any of these columns of text would be numbers but for how they are typed."""
    for name, cells in columns.items():
        present = spelling.present(cells)[1]
        cure = _cure_for_text(present, spelling)
        culprits = (cell for cell in present if spelling.numbers([cell]) is None)
        if cure and (culprit := next(culprits, None)):
            warn(
                f'Column "{name}" is read as text, as it is in R, because of {shown(culprit)}. '
                f'{cure} If it is text, pass colClasses={{"{name}": "character"}}.'
            )
            return


def _cure_for_text(cells: Sequence[str], spelling: Spelling) -> str | None:
    other = dataclasses.replace(spelling, dec="," if spelling.dec == "." else ".")
    if other.numbers(cells) is not None:
        if all(map(_THOUSANDS.fullmatch, cells)):
            return f'Save the file without thousands separators, or else pass dec="{other.dec}".'
        return f'If "{other.dec}" is the decimal mark, pass dec="{other.dec}".'
    trimmed = [cell.strip(" \t") for cell in cells]
    if spelling.numbers([cell for cell in trimmed if cell not in spelling.na_strings]) is not None:
        return "Pass strip_white=True to ignore the spaces."
    if all(map(is_typeset, trimmed)):
        return "Save the file with plain digits and minus signs, and no thousands separators."
    return None


def is_typeset(cell: str) -> bool:
    """Tell whether a person would read a cell as a number."""
    return bool(_TYPESET.fullmatch(unicodedata.normalize("NFKC", cell)))
