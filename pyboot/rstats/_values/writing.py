"""Writing a table to a file as R does."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any, TypeAlias

import pandas as pd

from ..._base.checks import check_flag, check_option, shown
from ..._base.errors import BootError
from ..._rlang.identifiers import make_names
from .coercion import texts
from .frames import columns_of, is_frame, present, read_matrix, row_labels
from .new_frames import block_of
from .vectors import Items, Values, Vector, objects

Target: TypeAlias = str | os.PathLike[str] | IO[str]


def write_csv(
    x: Values | Items,
    file: Target = "",
    *,
    quote: bool = True,
    na: str = "NA",
    row_names: bool = True,
    as_matrix: bool = False,
) -> None:
    """Write the bytes that R writes: quoted text, TRUE, NA, and numbers to 15 digits.

    R name: ``write.csv``, not readr's ``write_csv``.

    Parameters
    ----------
    x : DataFrame, dict or array_like
        The table. A vector is a column named "x". Truth values with NA must have pandas' type
        "boolean", since floats are written as numbers.
    file : str, path or open file
        Where to write, in UTF-8; by default, the screen.
    quote : bool
        Whether text, labels and names stand in double quotes.
    na : str
        What stands for a missing value.
    row_names : bool
        Whether the first column holds the names that `rownames` gives.
    as_matrix : bool
        Whether a DataFrame is a matrix, whose row names may repeat.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.write_csv({"g": ["a", None], "ok": [True, False]})
    "","g","ok"
    "1","a",TRUE
    "2",NA,FALSE
    """
    write_table(
        x,
        file,
        quote=quote,
        sep=",",
        na=na,
        row_names=row_names,
        col_names=None if check_flag("row_names", row_names) else True,
        qmethod="double",
        as_matrix=as_matrix,
    )


def write_table(
    x: Values | Items,
    file: Target = "",
    append: bool = False,
    quote: bool = True,
    sep: str = " ",
    *,
    na: str = "NA",
    dec: str = ".",
    row_names: bool = True,
    col_names: bool | None = True,
    qmethod: str = "escape",
    as_matrix: bool = False,
) -> None:
    r"""Write a table as R does, with any separator.

    R name: ``write.table``.

    Parameters
    ----------
    x, file, quote, na, row_names, as_matrix
        As for `write_csv`.
    append : bool
        Whether to add to the end of the file.
    sep, dec : str
        What stands between the cells, and before the decimals.
    col_names : bool or None
        Whether the first line names the columns. With None, R's NA, the row names get an empty one.
    qmethod : {"escape", "double"}
        Whether a quote inside a text gets a backslash, or is written twice.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.write_table({"g": ["a", "b"], "x": [1.5, 2]}, sep=";", dec=",", quote=False)
    g;x
    1;a;1,5
    2;b;2
    """
    quotes, appends = check_flag("quote", quote), check_flag("append", append)
    inner = {"escape": '\\"', "double": '""'}[
        check_option("qmethod", qmethod, ("escape", "double"))
    ]
    if not all(isinstance(mark, str) for mark in (sep, na, dec)):
        raise BootError(f"sep, na and dec must be text; got {shown((sep, na, dec))}.")

    def cell(text: str, kind: str) -> str:
        if kind in ("text", "factor"):
            return '"' + text.replace('"', inner) + '"' if quotes else text
        return text.replace(".", dec) if kind == "double" else text

    def cells(column: Vector) -> list[str]:
        return [na if text is None else cell(text, column.kind) for text in texts(column)]

    titles, columns, rows = _table(x, as_matrix)
    if check_flag("row_names", row_names):
        titles = [""] * (col_names is None) + titles
        columns = [Vector(objects(rows), "text"), *columns]
    has_titles = col_names is None or check_flag("col_names", col_names)
    lines = [cells(Vector(objects(titles), "text"))] * has_titles
    lines += map(list, zip(*map(cells, columns), strict=True))
    _write("".join(sep.join(line) + "\n" for line in lines), file or sys.stdout, appends)


def _write(text: str, file: Target, appends: bool) -> None:
    if isinstance(file, str | os.PathLike):
        with Path(file).expanduser().open("a" if appends else "w", encoding="utf-8") as opened:
            opened.write(text)
    else:
        file.write(text)


def _table(x: Any, as_matrix: bool) -> tuple[list[str], list[Vector], list[str]]:
    if getattr(x, "ndim", 1) > 1 and not is_frame(x, as_matrix):
        matrix = read_matrix(x)
        rows = row_labels(pd.RangeIndex(len(x))) if matrix.rows is None else list(matrix.rows)
        titles = matrix.titles() if matrix.columns is None else list(matrix.columns)
        return titles, matrix.by_columns(), rows
    block = block_of("" if isinstance(x, Mapping) or is_frame(x) else "x", x)
    titles = make_names(block.titles, unique=True) if isinstance(x, Mapping) else block.titles
    return titles, block.columns, row_labels(block.row_index())


def write_tidily(x: pd.DataFrame, file: Target, na: str, append: bool, delim: str) -> None:
    """Write a data frame as the package readr does."""
    cells = dict(zip(present("x", x, x), map(_in_full, columns_of(x)), strict=True))
    appends = check_flag("append", append)
    pd.DataFrame(cells, dtype=object).to_csv(
        file,
        sep=delim,
        index=False,
        na_rep=na,
        lineterminator="\n",
        mode="a" if appends else "w",
        header=not appends,
    )


def _in_full(column: Vector) -> Iterable[str | None]:
    if column.kind == "time":
        return list(pd.DatetimeIndex(column.values).strftime("%Y-%m-%dT%H:%M:%SZ"))
    if column.kind != "double":
        return texts(column)
    return [
        None if x != x else re.sub(r"\.0$|(?<=e)\+|(?<=e-)0", "", repr(x)).replace("inf", "Inf")
        for x in column.values.tolist()
    ]
