"""From a file to the frame that readr makes of it."""

import dataclasses
import itertools
import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import pandas as pd
from numpy.typing import ArrayLike

from ..._base.checks import check_choice, check_count, check_flag, did_you_mean, shown
from ..._base.errors import BootError, warn, warns_once
from .arguments import check_character, check_string, check_strings
from .faults import READR, is_typeset, layout_fault, stray_rows_fault
from .fields import Dialect, Row
from .files import Source, file_text, plain_lines
from .readr_fields import Punctuation
from .readr_values import TYPES, Locale
from .tibbles import Names, check_limit, check_names, tibble, unique_names

Types: TypeAlias = str | Mapping[str, str] | None

_SKIPPED = ("_", "-")
_LETTERS = (*TYPES, "?", *_SKIPPED)
_SETTINGS = ("decimal_mark", "grouping_mark", "encoding")
_DELIMITERS = ",\t |:;"


@warns_once
def read_delimited(
    file: Source,
    delim: str | None,
    col_names: Names,
    col_types: Types,
    locale: Mapping[str, str] | None,
    na: str | Sequence[str],
    quote: str,
    comment: str,
    trim_ws: bool,
    skip: int,
    n_max: float,
    guess_max: float,
) -> pd.DataFrame:
    has_header, given = check_names(col_names)
    marks, encoding = check_locale(locale)
    missing = set(check_strings("na", na))
    skip, limit = check_count("skip", skip), check_limit(n_max)
    guessed = None if guess_max == math.inf else check_count("guess_max", guess_max, minimum=1)
    punctuation = Punctuation(
        "" if delim is None else check_character("delim", delim),
        check_character("quote", quote),
        check_string("comment", comment),
        check_flag("trim_ws", trim_ws),
    )
    text = _text(file, encoding)
    if not punctuation.delim:
        punctuation = _with_delimiter(punctuation, text, skip)

    stop = None if limit is None else max(limit + has_header, 1)
    rows = list(itertools.islice(punctuation.rows(text, skip), stop))
    if not rows:
        return tibble({})
    header = [punctuation.value(field) for field in rows[0].fields]
    letters = _letters(col_types, names := _names(header, has_header, given, col_types))
    rows = rows[has_header:][:limit]
    ragged = _ragged_fault(rows, len(names))
    faults = [ragged]
    if rows and rows[-1].line > text.count("\n"):
        rows = _without_ragged_end(rows, len(names))
    cells = _columns(rows, len(names), punctuation)

    columns: dict[str, ArrayLike] = {}
    for name, letter, column in zip(names, letters, cells, strict=True):
        if letter not in _SKIPPED:
            known = [None if cell in missing else cell for cell in column]
            columns[name], fault = _typed(name, known, letter, marks, rows, guessed or len(rows))
            faults.append(None if ragged and name == names[-1] else fault)  # it follows from that

    dialect = Dialect(punctuation.delim, punctuation.quote, comment if len(comment) == 1 else "")
    layout = col_types is None and layout_fault(text, skip, dialect, READR, has_header=has_header)
    if col_types is None and has_header and rows and not header[-1] and not any(cells[-1]):
        faults.append(
            "Every line ends with a separator, so the last column is empty, as it is in R. To "
            f'leave it out, pass col_types={{"{names[-1]}": "_"}}.'
        )
    faults.append(stray_rows_fault(rows, len(names), READR))
    for fault in filter(None, [layout] if layout else faults):
        warn(fault)
    return tibble(columns)


def check_locale(locale: Mapping[str, str] | None) -> tuple[Locale, str]:
    """Return the marks and the encoding. Where one mark is given, the other gives way."""
    if locale is not None and not isinstance(locale, Mapping):
        raise BootError(
            f'locale must be a dict, such as {{"decimal_mark": ","}}; got {shown(locale)}.'
        )
    settings = {
        check_choice("each key of locale", key, _SETTINGS): check_string(key, value)
        for key, value in (locale or {}).items()
    }
    decimal = settings.get("decimal_mark", "," if settings.get("grouping_mark") == "." else ".")
    check_choice("decimal_mark", decimal, (".", ","))
    grouping = settings.get("grouping_mark", "." if decimal == "," else ",")
    if len(grouping) != 1 or grouping == decimal:
        raise BootError(
            f"grouping_mark must be one character, and not the decimal mark; got {shown(grouping)}."
        )
    return Locale(decimal, grouping), settings.get("encoding", "")


def _text(file: Source, encoding: str) -> str:
    text = file if isinstance(file, str) and "\n" in file else file_text(file, encoding, "encoding")
    if "\0" in text:
        raise BootError(
            "file must hold text; got NUL characters. If it was saved as UTF-16 or as "
            '"Unicode text", pass locale={"encoding": "UTF-16LE"}.'
        )
    return plain_lines(text)


def _with_delimiter(punctuation: Punctuation, text: str, skip: int) -> Punctuation:
    """Find the one delimiter that gives the first rows the same number of fields."""
    fitting = []
    for delim in _DELIMITERS:
        trial = dataclasses.replace(punctuation, delim=delim)
        widths = {len(row.fields) for row in itertools.islice(trial.rows(text, skip), 20)}
        if len(widths) == 1 and widths != {1}:
            fitting.append(trial)
    if len(fitting) != 1:
        raise BootError('The file does not show what separates its fields. Pass it, as delim=",".')
    return fitting[0]


def _names(
    header: list[str], has_header: bool, given: list[str] | None, col_types: Types
) -> list[str]:
    if has_header:
        return unique_names(header)
    names = [f"X{k + 1}" for k in range(len(header))]
    letters = col_types if isinstance(col_types, str) else ""
    kept = [k for k in range(len(names)) if letters[k : k + 1] not in _SKIPPED]
    # The names may leave out the columns that are skipped.
    places = kept if len(given or ()) == len(kept) else range(len(names))
    for place, name in zip(places, given or (), strict=False):
        names[place] = name
    return unique_names(names)


def _letters(col_types: Types, names: list[str]) -> list[str]:
    """Return the letter for the type of each column."""
    if col_types is None or isinstance(col_types, str):
        given = list(col_types or "")
        letters = given + ["?"] * (len(names) - len(given))
    elif isinstance(col_types, Mapping):
        for name in col_types.keys() - {".default", *names}:
            warn(
                f"The following named parsers don't match the column names: {name}."
                + did_you_mean(name, names)
            )
        given = list(col_types.values())
        letters = [col_types.get(name, col_types.get(".default", "?")) for name in names]
    else:
        raise BootError(
            'col_types must be a letter for each column, such as "cdd", or a dict of them, such '
            f'as {{"id": "c"}}; got {shown(col_types)}.'
        )
    for letter in given:
        check_choice("each letter of col_types", letter, _LETTERS)
    return letters[: len(names)]


def _without_ragged_end(rows: list[Row], width: int) -> list[Row]:
    """Treat a last line with no line end as readr does: cut if it is long, and dropped if short."""
    line, fields = rows[-1]
    return rows[:-1] + [Row(line, fields[:width])] * (len(fields) >= width)


def _columns(rows: list[Row], width: int, punctuation: Punctuation) -> list[list[str]]:
    """Return the cells by column. Short rows are padded; the last cell takes what is left over."""
    fitted = [
        fields
        if len(fields) == width
        else [*(fields + [""] * width)[: width - 1], punctuation.delim.join(fields[width - 1 :])]
        for _, fields in rows
    ]
    return [[punctuation.value(row[k]) for row in fitted] for k in range(width)]


def _ragged_fault(rows: list[Row], width: int) -> str | None:
    row = next((row for row in rows if len(row.fields) != width), None)
    if row is None:
        return None
    start = (
        f"One or more parsing issues: the table has {width} columns, but line {row.line} has "
        f"{len(row.fields)}."
    )
    if len(row.fields) < width:
        return (
            f"{start} As in R, the rest are missing, and such a row is dropped if the file ends "
            "within it. Mend the line, or leave it out with skip, n_max or comment."
        )
    cure = (
        "Put quotes around a field that holds the separator."
        if "".join(row.fields[width:]).strip()
        else "Remove the separator that ends the row, or end the names with one too."
    )
    return f"{start} As in R, what is left over joins the last column. {cure}"


def _typed(
    name: str, cells: list[str | None], letter: str, locale: Locale, rows: list[Row], guessed: int
) -> tuple[ArrayLike, str | None]:
    """Return a column, and what the caller should know of it."""
    is_guessed = letter == "?"
    if is_guessed:
        step = max(len(cells) // max(guessed, 1), 1)
        sample = [cell for cell in cells[::step][: guessed - 1] + cells[-1:] if cell]
        letter = locale.guess(sample) if cells else "c"
    column, lost = locale.column(cells, letter)
    if lost:
        is_sampled = is_guessed and len(cells) > guessed
        why = f"Its type is guessed from {guessed} rows. " if is_sampled else ""
        return column, (
            f'One or more parsing issues: column "{name}" is read as {TYPES[letter]}, so '
            f"{shown(cells[lost[0]])} on line {rows[lost[0]].line} is missing, as it is in R "
            f"({len(lost)} in all). {why}Add it to na, or give the "
            "column another type in col_types."
        )
    if not is_guessed or letter not in "nc":
        return column, None
    return column, _number_fault(name, [cell for cell in cells if cell], letter, locale)


def _number_fault(name: str, cells: list[str], letter: str, locale: Locale) -> str | None:
    """Describe numbers that were misread, or taken for text, because of how they are typed."""
    other = Locale("," if locale.decimal_mark == "." else ".", locale.decimal_mark)
    cure = (
        f'If "{other.decimal_mark}" is the decimal mark, use read_delim with '
        f'locale={{"decimal_mark": "{other.decimal_mark}"}}.'
    )
    if letter == "n":
        culprit = next(filter(locale.is_misgrouped, cells), None)
        return culprit and (
            f'Column "{name}" has {shown(culprit)}, which is read without its '
            f'"{locale.grouping_mark}", as it is in R. {cure}'
        )
    trimmed = [cell.strip() for cell in cells]
    if not cells or not all(trimmed):
        return None
    if locale.guess(trimmed) == "d":
        cure = "Pass trim_ws=True to ignore the spaces."
    elif other.guess(trimmed) != "d":
        if not all(map(is_typeset, trimmed)) or any(c[:2].isdigit() and c < "1" for c in trimmed):
            return None
        cure = "Save the file with plain digits and minus signs, and no thousands separators."
    culprit = next((cell for cell in cells if locale.guess([cell]) == "c"), cells[0])
    return (
        f'Column "{name}" is read as text, as it is in R, because of {shown(culprit)}. {cure} If '
        f'it is text, pass col_types={{"{name}": "c"}}.'
    )
