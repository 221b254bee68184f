"""Numbers laid out as text, and rounded to significant digits."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np
import pandas as pd

from ..._base import rounding
from ..._base.checks import check_choice, check_count, check_flag, check_number, check_option, shown
from ..._base.errors import BootError, warn
from ..._rlang.numbers import common_pattern
from .coercion import numbers, texts, units_for
from .frames import columns_of, frame_of, is_frame
from .vectors import NUMERIC, Result, Values, Vector, like, objects, read_atomic

# R's penalty on scientific notation for scientific=FALSE.
_NEVER = 310
_ALIGNMENTS = {"left": "<", "right": ">", "centre": "^"}


def format(
    x: Values,
    trim: bool = False,
    digits: int | None = None,
    nsmall: int = 0,
    justify: str = "left",
    width: int = 0,
    *,
    scientific: bool | int | None = None,
    big_mark: str = "",
    decimal_mark: str = ".",
    drop0trailing: bool = False,
    as_matrix: bool = False,
) -> Result:
    """Write values in a common format, as R prints them.

    R name: ``format``.

    Parameters
    ----------
    x : array_like
        The values. Each column of a data frame has a format of its own. Durations are in the unit
        that R would choose, which follows each.
    trim : bool
        Whether numbers go without the padding to a common width.
    digits : int, optional
        The significant digits that every number shows, if it has them; by default 7.
    nsmall : int
        The fewest decimals in fixed notation.
    justify : {"left", "right", "centre", "none"}
        Where text stands in the common width.
    width : int
        The least width.
    scientific : bool or int, optional
        Whether to use scientific notation, or by how many characters it must be shorter. By
        default, the shorter notation.
    big_mark, decimal_mark : str
        What separates the thousands, and what stands before the decimals.
    drop0trailing : bool
        Whether to leave out the zeros that end the decimals.
    as_matrix : bool
        Whether a DataFrame is a matrix, all of whose cells share one format.

    Returns
    -------
    str, ndarray, Series or DataFrame
        In the shape of ``x``, and with its names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.format([1234.5678, 0.5], digits=3, big_mark=",")
    array(['1,234.6', '    0.5'], dtype=object)
    """
    trims, least = check_flag("trim", trim), check_count("width", width)
    figures = 7 if digits is None else check_count("digits", digits, minimum=1)
    decimals, penalty = check_count("nsmall", nsmall), _penalty(scientific)
    side = check_option("justify", justify, ("left", "right", "centre", "none"))

    def formatted(vector: Vector) -> Vector:
        if vector.kind in ("text", "factor"):
            cells = _justified(["NA" if t is None else t for t in texts(vector)], side, least)
        elif vector.kind in NUMERIC:
            cells = _number_texts(vector, figures, decimals, penalty)
            cells = [c.rjust(least) for c in cells] if trims else _justified(cells, "right", least)
            cells = _with_decimals(cells, decimal_mark, drop0trailing)
            cells = _with_marks(cells, big_mark, common=not trims)
        elif vector.kind == "date":
            return Vector(texts(vector), "text")
        elif vector.kind == "time":
            cells = _time_texts(vector)
        else:
            unit = units_for(numbers(vector, "secs"), "auto")
            amounts = formatted(Vector(numbers(vector, unit), "double"))
            cells = [f"{amount} {unit}" for amount in amounts.values]
        return Vector(objects(cells), "text")

    frame: Any = x
    if is_frame(frame, as_matrix):
        side = "none"  # the text of a frame is padded only when it is printed
        return frame_of([formatted(c) for c in columns_of(frame)], frame.columns, frame.index)
    return like(x, formatted(read_atomic("x", x, names=False)))


def _time_texts(x: Vector) -> list[Any]:
    """The time of day is left out if all are at midnight."""
    times = pd.DatetimeIndex(x.bare())
    has_clock = (times.dropna().floor("s", "NaT") != times.dropna().normalize()).any()
    written = times.strftime("%Y-%m-%d %H:%M:%S" if has_clock else "%Y-%m-%d")
    return list(written.to_numpy(object, na_value=None))


def _penalty(scientific: bool | int | None) -> int:
    if isinstance(scientific, bool | np.bool_):
        return -100 if scientific else _NEVER
    return 0 if scientific is None else int(check_number("scientific", scientific))


def _number_texts(x: Vector, digits: int, nsmall: int, penalty: int) -> list[str]:
    if x.kind != "double":
        return ["NA" if text is None else text for text in texts(x)]
    values = (x.values + 0.0).tolist()  # adding 0.0 turns -0.0 into 0.0
    pattern = common_pattern([v for v in values if math.isfinite(v)], digits, penalty)
    decimals = int(pattern[:-1].partition(".")[2] or 0)
    form = f".{max(decimals, nsmall)}f" if pattern.endswith("f") else f".{decimals}e"
    return [f"{value:{form}}" if math.isfinite(value) else _word(value) for value in values]


def _word(value: float) -> str:
    return "NA" if math.isnan(value) else "Inf" if value > 0 else "-Inf"


def _justified(cells: list[str], side: str, least: int) -> list[str]:
    if side == "none":
        return cells
    width = max([least, *map(len, cells)])
    return [f"{cell:{_ALIGNMENTS[side]}{width}}" for cell in cells]


def _with_decimals(cells: list[str], mark: str, drops_zeros: bool) -> list[str]:
    if check_flag("drop0trailing", drops_zeros):
        cells = [re.sub(r"(\.\d*[1-9])0+(?!\d)|\.0+(?!\d)|e\+00", r"\1", cell) for cell in cells]
    return [cell.replace(".", mark) for cell in cells]


def _with_marks(cells: list[str], mark: str, common: bool) -> list[str]:
    """Separate the thousands. The marks use up any padding first."""
    if not mark:
        return cells

    def separated(whole: re.Match[str]) -> str:
        return re.sub(r"(?<=\d)(?=(\d{3})+$)", lambda _: mark, whole[0])

    marked = [re.sub(r"\d+", separated, cell, count=1) for cell in cells]
    if common:
        return _justified(marked, "right", 0)
    return [new.lstrip().rjust(len(old)) for new, old in zip(marked, cells, strict=True)]


def formatC(
    x: Values,
    digits: int | None = None,
    width: int = 0,
    format: str | None = None,
    flag: str = "",
    *,
    big_mark: str = "",
    decimal_mark: str = ".",
    drop0trailing: bool = False,
) -> Result:
    """Write each value by itself, in one of C's formats.

    R name: ``formatC``.

    Parameters
    ----------
    x : array_like
        Numbers or text.
    digits : int, optional
        The decimals for "f" and "e", or the significant digits for "g"; by default 4.
    width : int
        The least width; if negative, values stand on the left.
    format : {"d", "f", "e", "E", "g", "G", "fg", "s"}, optional
        By default "d" for integers, "g" for floats and "s" for text. "fg" is "g" with no
        exponent; its only flag is "#", which keeps the last zeros.
    flag : str
        Any of "0" to pad with zeros, "-" to stand on the left, "+" or " " for a sign, and "#".
    big_mark, decimal_mark : str
        What separates the thousands, and what stands before the decimals.
    drop0trailing : bool
        Whether to leave out the zeros that end the decimals.

    Returns
    -------
    str, ndarray, Series or DataFrame
        In the shape of ``x``, and with its names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.formatC([3.14159, 20], width=6, digits=2, format="f", flag="0")
    array(['003.14', '020.00'], dtype=object)
    """
    vector, least = read_atomic("x", x, names=False), int(check_number("width", width))
    if set(flag) - set("0-+ #"):
        raise BootError(f'flag may hold only "0", "-", "+", " " and "#"; got {shown(flag)}.')
    if ("0" in flag and least < 0) or (big_mark and set(flag) & set("0#")):
        raise BootError('flag cannot hold "0" with a negative width, nor "0" or "#" with big_mark.')
    figures = None if digits is None else check_count("digits", digits)
    side = "left" if least < 0 or "-" in flag else "right"
    if vector.kind == "text":
        check_choice("format, for text,", format or "s", ["s"])
        cells = _justified(["NA" if t is None else t for t in vector.values], side, abs(least))
        return like(x, Vector(objects(cells), "text"))
    if vector.kind not in ("integer", "double"):
        raise BootError(f"x must hold numbers or text; got {vector.kind} values. Convert them.")
    code = format or ("d" if vector.kind == "integer" else "g")
    if code == "fg" and figures != 0 and flag in ("", "#"):
        least = least or (figures + 1 if figures else 0)
        cells = [_in_figures(value, figures or 4, least, flag) for value in numbers(vector)]
        cells = _with_decimals(cells, decimal_mark, drop0trailing)
        return like(x, Vector(objects(_with_marks(cells, big_mark, common=False)), "text"))
    if check_choice("format", code, ("d", "f", "e", "E", "g", "G")) == "d":
        values, form = np.trunc(numbers(vector)) + 0.0, ".0f"
        flag = flag.replace("#", "")
        if (too_large := np.abs(values) >= 2**31).any():
            warn('NAs introduced by coercion to integer range. Use format="f" and digits=0.')
            values[too_large] = np.nan
    else:
        values, form = numbers(vector), f".{4 if figures is None else figures}{code}"
    if not least and figures is not None and code != "f":
        least = figures + 1
    pattern = f"%{flag}{least or ''}{form}"
    odd = ~np.isfinite(values)
    cells = [pattern % value for value in values.tolist()]
    words = _justified([_word(value) for value in values[odd]], side, abs(least))
    for place, word in zip(np.flatnonzero(odd), words, strict=True):
        cells[place] = word
    cells = _with_decimals(cells, decimal_mark, drop0trailing)
    return like(x, Vector(objects(_with_marks(cells, big_mark, common=False)), "text"))


def _in_figures(value: float, digits: int, width: int, flag: str) -> str:
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else f"%{width}s" % _word(value)
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    if flag:
        return f"%#{width}.{max(digits - 1 - exponent, 0)}f" % value
    if -4 <= exponent < digits:
        return f"%{width}.{digits}g" % value
    fixed = f"{value:.{max(digits - 1 - exponent, 0)}f}"
    return f"%{width}s" % (fixed.rstrip("0") if exponent < 0 else fixed)


def signif(x: Values, digits: Values = 6) -> Result:
    """Round to a number of significant digits, with R's choice where the next digit is a 5.

    R name: ``signif``.

    Parameters
    ----------
    x : array_like
        Numbers.
    digits : int or array_like
        How many digits, at least 1; one number, or one for each value.

    Returns
    -------
    float, ndarray, Series or DataFrame
        In the shape of ``x``, and with its names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.signif([0.15, 1234.5], 1)
    array([2.e-01, 1.e+03])
    """
    if isinstance(x, pd.DataFrame) and any(c.kind not in NUMERIC for c in columns_of(x)):
        raise BootError("x must hold numbers; got a data frame with other columns. Leave them out.")
    vector, figures = read_atomic("x", x, names=False), read_atomic("digits", digits, names=False)
    if vector.kind not in NUMERIC:
        raise BootError(f"x must hold numbers; got {vector.kind} values. Use rstats.as_numeric().")
    if figures.kind not in NUMERIC or figures.size not in (1, vector.size):
        raise BootError(f"digits must be one number, or one for each value; got {shown(digits)}.")
    counts = np.floor(numbers(figures.recycled(vector.size)) + 0.5).clip(1, 23).tolist()
    rounded = [
        math.nan
        if math.isnan(count)
        else value
        if count > 22
        else rounding.signif(value, int(count))
        for value, count in zip(numbers(vector).tolist(), counts, strict=True)
    ]
    return like(x, Vector(np.array(rounded, float), "double"))
