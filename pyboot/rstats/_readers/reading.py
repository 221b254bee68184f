"""R's readers of delimited text."""

import dataclasses
import inspect
import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._base.checks import (
    check_choice,
    check_count,
    check_flag,
    check_number,
    check_option,
    did_you_mean,
    shown,
)
from ..._base.errors import BootError, warn, warns_once
from ..._rlang.identifiers import make_names
from ..._tables.factors import level_name
from ..._tables.row_names import row_index
from .arguments import check_character, check_string, check_strings, listed
from .column_types import CLASSES, Spelling
from .faults import (
    UTILS,
    layout_fault,
    stray_rows_fault,
    warn_of_numbers_as_text,
    warn_of_stray_column,
)
from .fields import Dialect, Row
from .files import Source, read_text
from .shape import Shape, columns_of, find_shape

_FROM_PANDAS = {
    "decimal": "dec",
    "delimiter": "sep",
    "dtype": "colClasses",
    "index_col": "row_names",
    "na_values": "na_strings",
    "names": "col_names",
}


@warns_once
def read_table(
    file: Source | None = None,
    header: bool | None = None,
    sep: str = "",
    quote: str = "\"'",
    dec: str = ".",
    numerals: str = "allow.loss",
    row_names: int | str | Sequence[Any] | None = None,
    col_names: Sequence[str] | None = None,
    as_is: bool | int | str | Sequence[bool | int | str] | None = None,
    tryLogical: bool = True,
    na_strings: str | Sequence[str] = "NA",
    colClasses: str | Sequence[str | None] | Mapping[str, str] | None = None,
    nrows: int = -1,
    skip: int = 0,
    check_names: bool = True,
    fill: bool | None = None,
    strip_white: bool = False,
    blank_lines_skip: bool = True,
    comment_char: str = "#",
    allowEscapes: bool = False,
    flush: bool = False,
    stringsAsFactors: bool = False,
    fileEncoding: str = "",
    encoding: str = "unknown",
    text: str | Sequence[str] | None = None,
    skipNul: bool = False,
) -> pd.DataFrame:
    r"""Read a table of text into the data frame that R would make of it.

    R name: ``read.table``.

    Parameters
    ----------
    file : str, path or open file
        A path or a URL. The file may be compressed with gzip, bzip2 or xz.
    header : bool, optional
        Whether the first row holds the names. By default, only if it is one field short.
    sep : str
        The character between fields; "" for any run of spaces and tabs.
    quote : str
        The characters that can enclose a field; "" for none.
    dec : str
        The decimal mark.
    numerals : {"allow.loss", "warn.loss", "no.loss"}
        For numbers with more digits than a double holds: round, warn too, or keep the text.
    row_names : int, str, sequence or False, optional
        The column to use as the index, by name or by R's number, from 1; or the labels
        themselves. By default, the first column if the header is one field short. False, like
        R's ``NULL``, keeps that as a column.
    col_names : sequence of str, optional
        Names in place of the header's, or of V1, V2 and so on.
    as_is : bool, int, str or a sequence of them, optional
        Which columns of text do not become factors: flags, names, or R's numbers.
    tryLogical : bool
        Whether a column of T, F, TRUE and FALSE becomes truth values.
    na_strings : str or sequence of str
        What marks a missing value. Blank fields are missing too, except in text.
    colClasses : str, sequence or dict, optional
        The class of every column, of each in turn, or of some by name: "logical", "integer",
        "numeric", "character", "factor", "Date", "POSIXct", "NULL" to drop it, or None to guess.
    nrows : int
        The most rows to read; negative for all.
    skip : int
        How many lines to pass over first.
    check_names : bool
        Whether to make the names syntactic and distinct, so that "my x" becomes "my.x".
    fill : bool, optional
        Whether short rows are padded. By default, only if blank lines are kept.
    strip_white : bool
        Whether to trim the spaces around text that is not quoted.
    blank_lines_skip : bool
        Whether to ignore empty lines.
    comment_char : str
        The character that starts a comment; "" for none.
    allowEscapes : bool
        Whether ``\n``, ``\t`` and the like stand for the characters.
    flush : bool
        Whether to drop the fields after the last column.
    stringsAsFactors : bool
        Whether text becomes Categoricals, with the levels in R's order.
    fileEncoding, encoding : str
        The file's encoding, under either name. By default UTF-8, what a byte-order mark says,
        or else Windows-1252.
    text : str or sequence of str, optional
        The table itself, in place of ``file``.
    skipNul : bool
        Whether to drop NUL characters.

    Returns
    -------
    DataFrame
        With R's doubles to the last bit. Integers are ``int64`` and logicals ``bool``, or
        ``float64`` if some are missing. The index counts from 0 unless the rows have names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.read_table(text="dose cured\nann 1.5 T\nbob 3 F")
         dose  cured
    ann   1.5   True
    bob   3.0  False
    """
    skips_blank = check_flag("blank_lines_skip", blank_lines_skip)
    dialect = Dialect(
        check_character("sep", sep),
        check_string("quote", quote or ""),
        check_character("comment_char", comment_char),
        check_flag("strip_white", strip_white),
        skips_blank,
        check_flag("allowEscapes", allowEscapes),
    )
    spelling = Spelling(
        check_character("dec", dec) or ".",
        tuple(check_strings("na_strings", na_strings)),
        check_option("numerals", numerals, ("allow.loss", "warn.loss", "no.loss")),
        check_flag("tryLogical", tryLogical),
    )
    header = None if header is None else check_flag("header", header)
    fill = not skips_blank if fill is None else check_flag("fill", fill)
    given = None if col_names is None else check_strings("col_names", col_names)
    limit = check_count("nrows", nrows) if check_number("nrows", nrows) > 0 else None
    skip = check_count("skip", skip)
    codec = check_string(
        "fileEncoding", fileEncoding or ("" if encoding == "unknown" else encoding)
    )
    content = read_text(file, text, codec, skip_nul=check_flag("skipNul", skipNul))

    is_checked = colClasses is None and given is None
    if is_checked and (
        fault := layout_fault(content, skip, dialect, UTILS, has_header=bool(header))
    ):
        raise BootError(fault)
    shape, rows = _read_rows(content, skip, limit, dialect, header, given, fill)
    cells = columns_of(rows, shape.width, fill=fill, flush=check_flag("flush", flush))
    if colClasses is None:
        warn_of_stray_column(shape.names, cells)
    if skips_blank and (fault := stray_rows_fault(rows, shape.width, UTILS)):
        warn(fault)

    names = make_names(shape.names, True) if check_flag("check_names", check_names) else shape.names
    names = ["row.names"] * shape.has_row_names + names
    classes = _classes(colClasses, names)
    if shape.has_row_names:
        classes[0] = classes[0] or "character"
        row_names = 1 if row_names is None else row_names
    stays_text = not check_flag("stringsAsFactors", stringsAsFactors) if as_is is None else as_is
    columns = _typed(names, cells, classes, _chosen(stays_text, names), spelling)
    return _frame(names, columns, len(rows), row_names)


def read_csv(
    file: Source | None = None,
    header: bool = True,
    sep: str = ",",
    quote: str = '"',
    dec: str = ".",
    fill: bool = True,
    comment_char: str = "",
    **kwargs: Any,
) -> pd.DataFrame:
    r"""Read comma-separated values into the data frame that R would make of them.

    R name: ``read.csv``.

    Parameters
    ----------
    file, header, sep, quote, dec, fill, comment_char
        As in `read_table`, with other defaults.
    **kwargs
        Other arguments of `read_table`, such as ``stringsAsFactors`` and ``na_strings``.

    Returns
    -------
    DataFrame
        As from `read_table`.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.read_csv(text="dose (mg),effect\n1.5,None\nNA,mild")
       dose..mg. effect
    0        1.5   None
    1        NaN   mild
    """
    _check_keywords("read_csv", kwargs)
    return read_table(file, header, sep, quote, dec, fill=fill, comment_char=comment_char, **kwargs)


def read_csv2(
    file: Source | None = None,
    header: bool = True,
    sep: str = ";",
    quote: str = '"',
    dec: str = ",",
    fill: bool = True,
    comment_char: str = "",
    **kwargs: Any,
) -> pd.DataFrame:
    r"""Read values with semicolons between them and decimal commas, as R would.

    R name: ``read.csv2``.

    Parameters
    ----------
    file, header, sep, quote, dec, fill, comment_char
        As in `read_table`, with other defaults.
    **kwargs
        Other arguments of `read_table`.

    Returns
    -------
    DataFrame
        As from `read_table`.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.read_csv2(text="dose;n\n1,5;12")
       dose   n
    0   1.5  12
    """
    _check_keywords("read_csv2", kwargs)
    return read_table(file, header, sep, quote, dec, fill=fill, comment_char=comment_char, **kwargs)


def _read_rows(
    content: str,
    skip: int,
    limit: int | None,
    dialect: Dialect,
    header: bool | None,
    given: list[str] | None,
    fill: bool,
) -> tuple[Shape, list[Row]]:
    """Return the table's shape and its rows of data."""
    # The names are trimmed whatever strip_white says.
    first = list(
        itertools.islice(dataclasses.replace(dialect, strip_white=True).rows(content, skip), 1)
    )
    stop = None if limit is None else limit + (header is not False)
    rows = list(itertools.islice(dialect.rows(content, first[0].line - 1), stop)) if first else []
    shape = find_shape(first + rows[1:], header, given, fill=fill)
    return shape, rows[shape.has_header :][:limit]


def _typed(
    names: list[str],
    cells: Sequence[Sequence[str]],
    classes: list[str | None],
    as_is: list[bool],
    spelling: Spelling,
) -> dict[int, Any]:
    """Return the columns that are kept, by their place in the file."""
    columns, taken_for_text = {}, {}
    for k, (name, r_class) in enumerate(zip(names, classes, strict=True)):
        if r_class is None:
            columns[k] = spelling.guess(cells[k], as_is=as_is[k])
            if columns[k].dtype.kind == "O":
                taken_for_text[name] = cells[k]
        elif r_class != "NULL":
            columns[k] = spelling.convert(cells[k], r_class, name)
    warn_of_numbers_as_text(taken_for_text, spelling)
    return columns


def _frame(names: list[str], columns: dict[int, Any], n: int, row_names: Any) -> pd.DataFrame:
    if row_names is None or row_names is False:
        labels = None
    elif isinstance(row_names, str) or not np.iterable(row_names):
        place = _position("row_names", row_names, names)
        if place not in columns:
            raise BootError(f'row_names is column "{names[place]}", which colClasses drops.')
        labels = list(columns.pop(place))
    else:
        labels = list(row_names)
    frame = pd.DataFrame(columns, index=pd.RangeIndex(n))
    frame.columns = [names[k] for k in columns]
    return frame if labels is None else frame.set_axis(_checked_index(labels, n))


def _checked_index(labels: list[Any], n: int) -> pd.Index:
    if len(labels) != n:
        raise BootError(f"row_names must have one label per row ({n}); got {len(labels)}.")
    cure = "Choose another column as row_names, or pass row_names=False to number the rows."
    if pd.isna(labels).any():
        raise BootError(f"missing values in 'row.names' are not allowed. {cure}")
    index = row_index([level_name(label) for label in labels])
    if index.has_duplicates:
        repeated = shown(index[index.duplicated()][0])
        raise BootError(f"duplicate 'row.names' are not allowed; got {repeated} again. {cure}")
    return index


def _classes(declared: Any, names: list[str]) -> list[str | None]:
    if isinstance(declared, Mapping):
        if unknown := [name for name in declared if name not in names]:
            warn(
                f"not all columns named in 'colClasses' exist: there is no {shown(unknown[0])}."
                + did_you_mean(unknown[0], names)
            )
        classes = [declared.get(name) for name in names]
    else:
        classes = listed(declared) or [None]
        if len(classes) > len(names):
            raise BootError(
                f"colClasses must have at most one class per column ({len(names)}); "
                f"got {len(classes)}."
            )
    checked = [None if pd.isna(c) else check_choice("colClasses", c, CLASSES) for c in classes]
    return list(itertools.islice(itertools.cycle(checked), len(names)))


def _chosen(as_is: Any, names: list[str]) -> list[bool]:
    items = listed(as_is)
    if items and all(isinstance(item, bool | np.bool_) for item in items):
        return list(itertools.islice(itertools.cycle(items), len(names)))
    places = {_position("as_is", item, names) for item in items}
    return [k in places for k in range(len(names))]


def _position(argument: str, column: Any, names: list[str]) -> int:
    if isinstance(column, str) and column in names:
        return names.index(column)
    if not isinstance(column, str | bool) and column in range(1, len(names) + 1):
        return int(column) - 1
    raise BootError(
        f"{argument} must give a column's name, or its number in R, from 1 to {len(names)}; got "
        f"{shown(column)}.{did_you_mean(column, names)}"
    )


def _check_keywords(caller: str, keywords: Mapping[str, Any]) -> None:
    known = inspect.signature(read_table).parameters
    for keyword in keywords:
        if keyword not in known:
            cure = did_you_mean(_FROM_PANDAS.get(keyword, keyword), known)
            raise BootError(
                f'{caller}() has no argument "{keyword}".{cure or " It takes those of read_table."}'
            )
