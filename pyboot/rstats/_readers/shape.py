"""Deciding from the first rows of a file what its columns are, as R does."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..._base.errors import BootError, DiffersFromR, warn
from .fields import Row

_HEAD = 5  # rows from which R counts the columns


@dataclass(frozen=True)
class Shape:
    """The columns' names, and whether the rows start with names that have no heading."""

    names: list[str]
    has_header: bool
    has_row_names: bool

    @property
    def width(self) -> int:
        """The number of fields in a row."""
        return len(self.names) + self.has_row_names


def find_shape(
    rows: Sequence[Row], header: bool | None, given: list[str] | None, *, fill: bool
) -> Shape:
    """Name the columns. With ``header=None``, a first row that is one field short is a header."""
    if not rows and given is None:
        raise BootError("no lines available in input: the file is empty, or skip passes its end.")
    first = rows[0].fields if rows else []
    named = len(first if given is None else given)
    widest = max(rows[1:_HEAD], key=lambda row: len(row.fields), default=Row(0, []))
    width = max(named, len(widest.fields))
    has_header = width == named + 1 if header is None else header
    if given is None and not has_header:
        return Shape([f"V{k + 1}" for k in range(width)], False, False)
    names = first if given is None else given
    if has_header and width > named and not any("".join(r.fields[named:]) for r in rows[1:]):
        warn(
            f"Line {widest.line} ends with a separator that the header lacks. R would take the "
            "first column for row names and misname the others; here the separator is ignored.",
            DiffersFromR,
        )
        return Shape(names, True, False)
    if width > named + has_header:
        raise BootError(
            f"more columns than column names: line {widest.line} has {width} fields, for "
            f"{named} names. If the file starts with a title, pass skip=; else check sep and quote."
        )
    if width > named and any(len(row.fields) == named for row in rows[1:_HEAD]) and fill:
        warn(
            f"Line {widest.line} has one field more than the header, so the first column is taken "
            "for row names, as it is in R. Other lines have not: check that line, sep and quote."
        )
    return Shape(names, has_header, width > named)


def columns_of(
    rows: Sequence[Row], width: int, *, fill: bool, flush: bool
) -> list[tuple[str, ...]]:
    """Return the cells by column, after making every row as wide as the table."""
    table = [
        row.fields if len(row.fields) == width else _fitted(row, width, fill, flush) for row in rows
    ]
    return list(zip(*table, strict=True)) or [()] * width


def _fitted(row: Row, width: int, fill: bool, flush: bool) -> list[str]:
    count = len(row.fields)
    if count < width and not fill:
        raise BootError(
            f"line {row.line} did not have {width} elements; got {count}. Check sep, quote and "
            "comment_char, or pass fill=True to pad short rows."
        )
    if any(row.fields[width:]) and not flush:
        # R would start a new case with the fields that are left over.
        raise BootError(
            f"Line {row.line} has {count} fields, but the table has {width} columns. Check that "
            "line, sep and quote; or name more columns in col_names; or pass flush=True to drop "
            "the extra fields."
        )
    return (row.fields + [""] * width)[:width]
