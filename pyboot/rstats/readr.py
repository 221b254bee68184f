"""R's readr package, whose names, types and quotes differ from those of ``read.csv``."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd

from ._readers import readr_table as _table
from ._readers.files import Source
from ._readers.readr_table import Types
from ._readers.tibbles import Names
from ._values.writing import Target, write_tidily

__all__ = ["read_csv", "read_csv2", "read_delim", "read_tsv", "write_csv"]


def read_delim(
    file: Source,
    delim: str | None = None,
    quote: str = '"',
    *,
    col_names: Names = True,
    col_types: Types = None,
    locale: Mapping[str, str] | None = None,
    na: str | Sequence[str] = ("", "NA"),
    comment: str = "",
    trim_ws: bool = False,
    skip: int = 0,
    n_max: float = math.inf,
    guess_max: float = 1000,
) -> pd.DataFrame:
    r"""Read delimited text into the data frame that readr would make of it.

    R name: ``readr::read_delim``.

    Parameters
    ----------
    file : str, path or open file
        A path or a URL, which may be compressed; or the table itself, if it holds a line end.
    delim : str, optional
        The character between fields. It can be left out if only one of the usual ones fits.
    quote : str
        The character that can enclose a field; "" for none.
    col_names : bool or sequence of str
        True if the first row holds the names, False for X1, X2 and so on, or the names.
    col_types : str or dict, optional
        A letter for each column in turn, or for some by name and for the rest under ".default":
        "l" logical, "i" integer, "d" double, "n" a number among other characters, "c" text,
        "f" factor, "D" date, "T" date and time, "t" time of day, "?" to guess, "_" or "-" to skip.
    locale : dict, optional
        Any of "decimal_mark", "grouping_mark" and "encoding".
    na : str or sequence of str
        What marks a missing value.
    comment : str
        What starts a comment; "" for nothing.
    trim_ws : bool
        Whether to trim the spaces and tabs around each field.
    skip : int
        How many lines to pass over first.
    n_max : int
        The most rows to read.
    guess_max : int
        From how many rows, spread over the file, the types are guessed; ``math.inf`` for all.

    Returns
    -------
    DataFrame
        With readr's doubles to the last bit. Whole numbers are ``float64`` unless declared "i".
        Dates have no zone, times are in UTC, and times of day are ``timedelta64``.

    Examples
    --------
    >>> from pyboot.rstats import readr
    >>> readr.read_delim("id|dose|note\n7|1.5|none\n", "|", col_types={"id": "i", "note": "_"})
       id  dose
    0   7   1.5
    """
    return _table.read_delimited(
        file,
        delim,
        col_names,
        col_types,
        locale,
        na,
        quote,
        comment,
        trim_ws,
        skip,
        n_max,
        guess_max,
    )


def read_csv(
    file: Source,
    col_names: Names = True,
    col_types: Types = None,
    *,
    locale: Mapping[str, str] | None = None,
    na: str | Sequence[str] = ("", "NA"),
    quote: str = '"',
    comment: str = "",
    trim_ws: bool = True,
    skip: int = 0,
    n_max: float = math.inf,
    guess_max: float = 1000,
) -> pd.DataFrame:
    r"""Read comma-separated values as readr would.

    R name: ``readr::read_csv``.

    Parameters
    ----------
    file, col_names, col_types, locale, na, quote, comment, trim_ws, skip, n_max, guess_max
        As in `read_delim`.

    Returns
    -------
    DataFrame
        As from `read_delim`.

    Examples
    --------
    >>> from pyboot.rstats import readr
    >>> readr.read_csv('id,dose (mg),cost\n007,1.5,"1,200"\n')
        id  dose (mg)    cost
    0  007        1.5  1200.0
    """
    return _table.read_delimited(
        file, ",", col_names, col_types, locale, na, quote, comment, trim_ws, skip, n_max, guess_max
    )


def read_csv2(
    file: Source,
    col_names: Names = True,
    col_types: Types = None,
    *,
    locale: Mapping[str, str] | None = None,
    na: str | Sequence[str] = ("", "NA"),
    quote: str = '"',
    comment: str = "",
    trim_ws: bool = True,
    skip: int = 0,
    n_max: float = math.inf,
    guess_max: float = 1000,
) -> pd.DataFrame:
    r"""Read values with semicolons between them and decimal commas, as readr would.

    R name: ``readr::read_csv2``.

    Parameters
    ----------
    file, col_names, col_types, locale, na, quote, comment, trim_ws, skip, n_max, guess_max
        As in `read_delim`.

    Returns
    -------
    DataFrame
        As from `read_delim`.

    Examples
    --------
    >>> from pyboot.rstats import readr
    >>> readr.read_csv2("dose;cost\n1,5;1.200\n")
       dose    cost
    0   1.5  1200.0
    """
    if _table.check_locale(locale)[0].decimal_mark == ".":
        locale = {**(locale or {}), "decimal_mark": ",", "grouping_mark": "."}
    return _table.read_delimited(
        file, ";", col_names, col_types, locale, na, quote, comment, trim_ws, skip, n_max, guess_max
    )


def read_tsv(
    file: Source,
    col_names: Names = True,
    col_types: Types = None,
    *,
    locale: Mapping[str, str] | None = None,
    na: str | Sequence[str] = ("", "NA"),
    quote: str = '"',
    comment: str = "",
    trim_ws: bool = True,
    skip: int = 0,
    n_max: float = math.inf,
    guess_max: float = 1000,
) -> pd.DataFrame:
    r"""Read tab-separated values as readr would.

    R name: ``readr::read_tsv``.

    Parameters
    ----------
    file, col_names, col_types, locale, na, quote, comment, trim_ws, skip, n_max, guess_max
        As in `read_delim`.

    Returns
    -------
    DataFrame
        As from `read_delim`.

    Examples
    --------
    >>> from pyboot.rstats import readr
    >>> readr.read_tsv("day\tcured\n2024-03-01\tT\n")
             day  cured
    0 2024-03-01   True
    """
    return _table.read_delimited(
        file,
        "\t",
        col_names,
        col_types,
        locale,
        na,
        quote,
        comment,
        trim_ws,
        skip,
        n_max,
        guess_max,
    )


def write_csv(
    x: pd.DataFrame, file: Target, na: str = "NA", append: bool = False, *, delim: str = ","
) -> None:
    """Write a data frame as readr would: every digit, no row names, and quotes only where needed.

    R name: ``readr::write_csv``.

    Parameters
    ----------
    x : DataFrame
        The table. Truth values with NA must have pandas' type "boolean".
    file : str or path
        Where to write, in UTF-8. An ending such as ".gz" compresses it.
    na : str
        What stands for a missing value.
    append : bool
        Whether to add the rows, with no names of columns, to the end of the file.
    delim : str
        The character between the cells: a tab for ``write_tsv``.

    Examples
    --------
    >>> import pathlib
    >>> import pandas as pd
    >>> from pyboot.rstats import readr
    >>> readr.write_csv(pd.DataFrame({"x": [1.0, None], "ok": [True, False]}), "out.csv")
    >>> pathlib.Path("out.csv").read_text().split()
    ['x,ok', '1,TRUE', 'NA,FALSE']
    """
    write_tidily(x, file, na, append, delim)
