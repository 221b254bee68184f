"""A sheet of a workbook as the frame that R's readxl package makes of it."""

import functools
import math
import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._base.checks import check_choice, check_count, check_flag, shown
from ..._base.errors import BootError, warn, warns_once
from ..._tables.times import DAY, moments
from .arguments import check_string, check_strings
from .faults import READXL, is_typeset, stray_rows_fault, title_fault
from .fields import Row
from .files import Source, read_bytes
from .tibbles import (
    GUESSED_ROWS,
    Names,
    check_limit,
    check_names,
    texts,
    tibble,
    truth_values,
    unique_names,
)
from .workbooks import BLANK, Cell, read_sheet

_KINDS = ("blank", "logical", "date", "numeric", "text")  # a column takes the last that it holds
_TYPES = ("guess", "skip", *_KINDS[1:])
_TRUTH = dict.fromkeys(("T", "TRUE", "True", "true"), 1.0) | dict.fromkeys(
    ("F", "FALSE", "False", "false"), 0.0
)
_NUMBER = re.compile(r"\s*[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf)", re.ASCII | re.IGNORECASE)
_CORNER = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6})", re.ASCII)
# Where Excel's two calendars put the start of 1970.
_EPOCH_FROM_1900, _EPOCH_FROM_1904 = 25569, 24107


@warns_once
def read_excel(
    path: Source,
    sheet: int | str | None = None,
    range: str | None = None,
    col_names: Names = True,
    col_types: str | Sequence[str] | None = None,
    na: str | Sequence[str] = "",
    trim_ws: bool = True,
    skip: int = 0,
    n_max: float = math.inf,
) -> pd.DataFrame:
    """Read a sheet of an Excel workbook into the data frame that R would make of it.

    R name: ``readxl::read_excel``. Needs the extra ``translate``.

    Parameters
    ----------
    path : str, path or open file
        An .xlsx or .xls file.
    sheet : int or str, optional
        The sheet's name, or its number in R, from 1. By default the first.
    range : str, optional
        The cells to read, such as "B3:D87" or "Budget!B3:D87". It overrules ``skip`` and
        ``n_max``. By default, the smallest rectangle that holds all that is filled in.
    col_names : bool or sequence of str
        True if the first row holds the names, False for ...1, ...2 and so on, or the names.
    col_types : str or sequence of str, optional
        The type of every column, or of each in turn: "logical", "numeric", "date", "text",
        "guess" or "skip". A guess goes by the first 1000 rows.
    na : str or sequence of str
        What marks a missing value, besides a blank cell.
    trim_ws : bool
        Whether to trim the spaces and tabs around text.
    skip : int
        How many rows of the sheet to pass over first.
    n_max : int
        The most rows to read.

    Returns
    -------
    DataFrame
        Numbers are ``float64``. Dates are times in UTC, which a formula counts in seconds.

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> trial = pd.DataFrame({"id": ["007"], "arm": ["drug "], "dose": [2]})
    >>> trial.to_excel("trial.xlsx", index=False, startrow=2, startcol=1)
    >>> rstats.read_excel("trial.xlsx")
        id   arm  dose
    0  007  drug   2.0
    """
    has_header, given = check_names(col_names)
    missing, trims = set(check_strings("na", na)), check_flag("trim_ws", trim_ws)
    skip, limit = check_count("skip", skip), check_limit(n_max)
    named, area = (None, None) if range is None else _parse_range(check_string("range", range))
    page = read_sheet(read_bytes(path), named or (1 if sheet is None else sheet))
    rows, places = area or _filled_area(page.cells, skip, limit, has_header)
    if not any(row in rows and place in places for row, place in page.cells):
        return tibble({})

    tidy = functools.partial(_tidied, missing=missing, numbers=_numbers(missing), trims=trims)
    grid = [[tidy(page.cells.get((row, place), BLANK)) for row in rows] for place in places]
    types = _types(col_types, len(grid))
    kept = [k for k, kind in enumerate(types) if kind != "skip"]
    header = [cells[0].text if has_header else "" for cells in grid]
    names = unique_names(_kept_names(header if given is None else given, kept, len(grid)))
    epoch = _EPOCH_FROM_1904 if page.starts_in_1904 else _EPOCH_FROM_1900

    lines = [Row(row + 1, [cells[k].text for cells in grid]) for k, row in enumerate(rows)]
    title = (
        title_fault(lines, READXL) if has_header and range is None and col_types is None else None
    )
    faults, columns = [stray_rows_fault(lines[has_header:], len(grid), READXL)], {}
    for name, k in zip(names, kept, strict=True):
        cells = grid[k][has_header:]
        columns[name], fault = _typed(name, cells, types[k], epoch, rows[has_header:])
        faults.append(fault)
    for fault in filter(None, [title] if title else faults):
        warn(fault)
    return tibble(columns)


def _parse_range(text: str) -> tuple[str | None, tuple[range, range]]:
    """Return the sheet that a range names, if any, and its rows and columns, from 0."""
    sheet, _, cells = text.rpartition("!")
    corners = [_CORNER.fullmatch(corner) for corner in cells.upper().split(":")]
    rows = [int(corner[2]) for corner in corners if corner]
    places = [_column_number(corner[1]) for corner in corners if corner]
    if len(corners) > 2 or len(rows) < len(corners):
        raise BootError(f'range must be like "B3:D87" or "Budget!B3:D87"; got {shown(text)}.')
    area = range(min(rows) - 1, max(rows)), range(min(places) - 1, max(places))
    return sheet.strip("'") or None, area


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(letters)))


def _filled_area(
    cells: Mapping[tuple[int, int], Cell], skip: int, limit: int | None, has_header: bool
) -> tuple[range, range]:
    top = min((row for row, _ in cells if row >= skip), default=skip)
    end = math.inf if limit is None else top + has_header + limit
    inside = [(row, place) for row, place in cells if top <= row < end]
    if not inside:
        return range(0), range(0)
    rows, places = zip(*inside, strict=True)
    return range(top, max(rows) + 1), range(min(places), max(places) + 1)


def _numbers(strings: set[str]) -> set[float]:
    return {float(string) for string in strings if _NUMBER.fullmatch(string)}


def _tidied(cell: Cell, missing: set[str], numbers: set[float], trims: bool) -> Cell:
    if cell.kind in ("numeric", "date"):
        return BLANK if cell.number in numbers else cell
    text = cell.text.strip(" \t") if trims else cell.text
    return BLANK if text in missing else cell._replace(text=text)


def _types(col_types: str | Sequence[str] | None, width: int) -> list[str]:
    types = [
        check_choice("col_types", each, _TYPES) for each in check_strings("col_types", col_types)
    ]
    if len(types) not in (0, 1, width):
        raise BootError(
            f"col_types must have one type, or one per column ({width}); got {len(types)}."
        )
    return types if len(types) == width else (types or ["guess"]) * width


def _kept_names(names: list[str], kept: list[int], width: int) -> list[str]:
    if len(names) not in (width, len(kept)):
        raise BootError(f"col_names must have one name per column ({width}); got {len(names)}.")
    return [names[k] for k in kept] if len(names) == width else names


def _typed(
    name: str, cells: list[Cell], kind: str, epoch: int, rows: range
) -> tuple[ArrayLike, str | None]:
    """Return a column, and what the caller should know of it."""
    is_guessed = kind == "guess"
    if is_guessed:
        kinds = {"logical", *(cell.kind for cell in cells[:GUESSED_ROWS])}
        kind = max(kinds, key=_KINDS.index)
    if kind == "text":
        column = texts([cell.text or None for cell in cells])
        return column, _text_fault(name, cells, rows) if is_guessed else None
    numbers = np.array([_as_number(cell, kind) for cell in cells], float)
    odd = next((k for k, cell in enumerate(cells) if cell.kind not in (kind, "blank")), None)
    fault = None
    if odd is not None and (is_guessed or kind != "logical" or np.isnan(numbers[odd])):
        is_late = is_guessed and odd >= GUESSED_ROWS
        why = f"Its type is guessed from the first {GUESSED_ROWS} rows. " if is_late else ""
        fault = (
            f'Column "{name}" is read as {kind}, but row {rows[odd] + 1} has the '
            f"{cells[odd].kind} cell {shown(cells[odd].text)}. As in R, such cells are converted "
            f"or missing. {why}Mend the cell, or give the column another type in col_types."
        )
    if kind == "date":
        return _times(numbers, epoch), fault
    return truth_values(numbers) if kind == "logical" else numbers, fault


def _as_number(cell: Cell, kind: str) -> float | None:
    if cell.kind == "blank" or {cell.kind, kind} == {"logical", "date"}:
        return None
    if cell.kind != "text":
        return cell.is_true if kind == "logical" else cell.number
    if kind == "logical":
        return _TRUTH.get(cell.text)
    text = cell.text or "0"  # R's reading, where na does not have ""
    return float(text) if kind == "numeric" and _NUMBER.fullmatch(text) else None


def _times(days: ArrayLike, epoch: int) -> ArrayLike:
    days = np.asarray(days)
    if epoch == _EPOCH_FROM_1900:  # that calendar has a 29 February 1900, its day 60
        days = np.select([days < 60, days >= 61], [days + 1, days], np.nan)
    seconds = (np.where(days < 0, np.nan, days) - epoch) * DAY
    return moments(np.round(seconds, 3))


def _text_fault(name: str, cells: list[Cell], rows: range) -> str | None:
    """Describe a column of numbers or dates that a few typed cells have turned into text."""
    typed = [k for k, cell in enumerate(cells) if cell.kind == "text"]
    others = [cell for cell in cells if cell.kind in ("numeric", "date")]
    has_dates = any(cell.kind == "date" for cell in others)
    if not others or not (has_dates or all(is_typeset(cells[k].text or "0") for k in typed)):
        return None
    return (
        f'Column "{name}" is read as text, as it is in R, because row {rows[typed[0]] + 1} has '
        f"the text {shown(cells[typed[0]].text)}. Mend the cell, add it to na, or give the "
        "column a type in col_types."
    )
