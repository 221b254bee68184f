"""C's formats, for vectors."""

from __future__ import annotations

import itertools
import math
import re
from typing import NamedTuple

from ..._base.checks import shown
from ..._base.errors import BootError
from .coercion import numbers, texts
from .patterns import Texts
from .vectors import NUMERIC, Values, Vector, is_scalar, objects, read_atomic

CONVERSION = re.compile(
    r"%(?:%|(?:(?P<place>\d+)\$)?(?P<flags>[-+ 0#]*)(?P<width>\*|\d*)"
    r"(?:\.(?P<precision>\*|\d*))?(?P<type>[difeEgGsxXo]))"
)
_WORDS = {math.inf: "Inf", -math.inf: "-Inf"}


def sprintf(fmt: Values, *values: Values) -> Texts | str:
    """Fill formats with values, all recycled to one length.

    R name: ``sprintf``.

    Parameters
    ----------
    fmt : array_like
        Texts with C's conversions d, i, f, e, g, s, x and o. ``*`` takes a width from the values,
        and ``%2$s`` takes the second of them.
    *values : array_like
        ``%s`` writes them as `as_character` does. NA is "NA" in any conversion.

    Returns
    -------
    str or ndarray
        One text if every argument is a scalar.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.sprintf("%*.1f%%", 5, [2.25, None]).tolist()
    ['  2.2%', '   NA%']
    """
    layouts = texts(read_atomic("fmt", fmt, names=False))
    cells = [_cells(read_atomic("a value", value, names=False)) for value in values]
    sizes = [len(layouts), *map(len, cells)]
    lines = [
        _filled(layouts[k % len(layouts)], [column[k % len(column)] for column in cells])
        for k in range(min(sizes) and max(sizes))
    ]
    return lines[0] if all(map(is_scalar, (fmt, *values))) else objects(lines)


class _Cell(NamedTuple):
    text: str | None
    number: float | None  # None if it is no number


def _cells(x: Vector) -> list[_Cell]:
    figures = numbers(x).tolist() if x.kind in (*NUMERIC, "factor") else [None] * x.size
    return list(map(_Cell, texts(x), figures))


def _filled(layout: str | None, cells: list[_Cell]) -> str:
    if layout is None or "%" in CONVERSION.sub("", layout):
        raise BootError(f"fmt has an unrecognised format: {shown(layout)}. Write %% for a %.")
    turns = itertools.count()

    def taken(place: str | None = None) -> _Cell:
        k = int(place) - 1 if place else next(turns)
        if not 0 <= k < len(cells):
            raise BootError(f"too few arguments for the format {layout!r}.")
        return cells[k]

    def written(found: re.Match[str]) -> str:
        if not found["type"]:
            return "%"
        width, precision = (
            str(int(taken().number or 0)) if part == "*" else part
            for part in found.group("width", "precision")
        )
        return _converted(taken(found["place"]), found["flags"], width, precision, found["type"])

    return CONVERSION.sub(written, layout)


def _converted(cell: _Cell, flags: str, width: str, precision: str | None, letter: str) -> str:
    side, places = "-" * ("-" in flags), "" if precision is None else f".{precision}"
    if letter == "s":
        return f"%{side}{width}{places}s" % ("NA" if cell.text is None else cell.text)
    if cell.number is None or (letter in "dixXo" and cell.text is not None and cell.number % 1):
        raise BootError(f"invalid format '%{letter}' for {cell.text!r}. Use %s, %f, %e or %g.")
    if math.isfinite(cell.number):
        number = int(cell.number) if letter in "dixXo" else cell.number
        return f"%{flags}{width}{places}{letter}" % number
    word = _WORDS.get(cell.number, "NA")
    sign = "+" if "+" in flags and word == "Inf" else " " * (" " in flags and word[0] != "-")
    return f"%{side}{width}s" % (sign * (letter not in "di") + word)
