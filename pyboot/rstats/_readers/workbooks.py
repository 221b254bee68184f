"""The cells of a sheet, from either of Excel's formats."""

import datetime
import io
import warnings
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from ..._base.checks import check_count, did_you_mean, shown
from ..._base.errors import BootError
from ..._base.optional import require


class Cell(NamedTuple):
    """A cell that holds something. An error, such as #N/A, is of the kind "blank"."""

    kind: Literal["blank", "logical", "date", "numeric", "text"]
    text: str = ""
    number: float = 0.0  # Excel counts dates in days
    is_true: bool = False  # in a column of truth values


class Sheet(NamedTuple):
    cells: dict[tuple[int, int], Cell]  # by row and column, from 0
    starts_in_1904: bool


BLANK = Cell("blank")


def read_sheet(content: bytes, sheet: int | str) -> Sheet:
    readers = {b"PK\x03\x04": _xlsx_sheet, b"\xd0\xcf\x11\xe0": _xls_sheet}
    if content[:4] not in readers:
        raise BootError(
            "path must be an Excel workbook, .xlsx or .xls; got a file that is neither, whatever "
            "its name says. If it holds text, use rstats.readr.read_delim."
        )
    try:
        return readers[content[:4]](content, sheet)
    except (BootError, ImportError):
        raise
    except Exception as error:  # the libraries let those of zipfile, XML and struct through
        raise BootError(
            f"path cannot be read as a workbook: {error}. Save it again from Excel, as .xlsx and "
            "with no password."
        ) from error


def _xlsx_sheet(content: bytes, sheet: int | str) -> Sheet:
    openpyxl = require("openpyxl", extra="translate", purpose="Reading an .xlsx file")
    cells = {}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it would not save
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        page = book[book.sheetnames[_place(sheet, book.sheetnames)]]
        page.reset_dimensions()  # some programs state them wrongly
        for row in page.iter_rows():
            for cell in row:
                # A formula whose result is "" has no value, but R counts its cell as filled.
                value = "" if cell.value is None and cell.data_type == "str" else cell.value
                if value is None:
                    continue
                if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
                    found = _number("date", openpyxl.utils.datetime.to_excel(value, book.epoch))
                elif isinstance(value, str):
                    text = value if value.strip(" \t\r\n") else ""
                    found = BLANK if cell.data_type == "e" else Cell("text", text)
                else:
                    found = _truth(value) if isinstance(value, bool) else _number("numeric", value)
                cells[cell.row - 1, cell.column - 1] = found
    return Sheet(cells, book.epoch.year == 1904)


def _xls_sheet(content: bytes, sheet: int | str) -> Sheet:
    xlrd = require("xlrd", extra="translate", purpose="Reading an .xls file")
    book = xlrd.open_workbook(file_contents=content, on_demand=True, logfile=io.StringIO())
    page = book.sheet_by_index(_place(sheet, book.sheet_names()))
    forms: dict[int, Callable[..., Cell]] = {
        xlrd.XL_CELL_TEXT: lambda value: Cell("text", value),
        xlrd.XL_CELL_NUMBER: lambda value: Cell("numeric", f"{value:.17g}", value, value != 0),
        xlrd.XL_CELL_DATE: lambda value: Cell("date", f"{value:.17g}", value),
        xlrd.XL_CELL_BOOLEAN: _truth,
        xlrd.XL_CELL_ERROR: lambda _: BLANK,
    }
    cells = {
        (row, column): forms[cell.ctype](cell.value)
        for row in range(page.nrows)
        for column, cell in enumerate(page.row(row))
        if cell.ctype in forms
    }
    return Sheet(cells, book.datemode == 1)


def _number(kind: Literal["date", "numeric"], value: float) -> Cell:
    text = str(value).removesuffix(".0")
    # In this format R goes by the digits before the point, so that 0.5 is false.
    return Cell(kind, text, value, text.lstrip("-").partition(".")[0] != "0")


def _truth(value: int) -> Cell:
    return Cell("logical", "TRUE" if value else "FALSE", float(value), bool(value))


def _place(sheet: int | str, names: Sequence[str]) -> int:
    if isinstance(sheet, str):
        if sheet in names:
            return names.index(sheet)
    elif 1 <= check_count("sheet", sheet) <= len(names):
        return int(sheet) - 1
    raise BootError(
        f"sheet must be one of {', '.join(map(shown, names))}, or its number in R, from 1 to "
        f"{len(names)}; got {shown(sheet)}.{did_you_mean(sheet, names)}"
    )
