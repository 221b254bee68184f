"""Columns of fixed widths, and text that is converted as a file's would be."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

import pandas as pd

from ..._base.checks import check_count, check_flag
from ..._base.errors import BootError
from .._values.checking import held_in
from .._values.coercion import texts
from .._values.vectors import is_scalar, read_atomic
from .files import Source, read_text
from .reading import read_table

# It parts the cells, since no text has it.
_UNIT_SEPARATOR = "\x1f"
_GAP = "\x1e"


def read_fwf(file: Source, widths: Sequence[int], *, skip: int = 0, **kwargs: Any) -> pd.DataFrame:
    r"""Read columns of fixed widths into the data frame that R would make of them.

    R name: ``read.fwf``.

    Parameters
    ----------
    file : str, path or open file
        The file, which has no line of names.
    widths : sequence of int
        The characters in each column. A negative number skips so many.
    skip : int
        The lines to pass over first.
    **kwargs
        Passed to `read_table`, such as ``col_names`` and ``colClasses``.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import io
    >>> from pyboot import rstats
    >>> rstats.read_fwf(io.StringIO("01M 12\n02F  7\n"), [2, 1, 3])
       V1 V2  V3
    0   1  M  12
    1   2  F   7
    """
    sizes = [check_count("each width, without its sign,", abs(width)) for width in widths]
    ends = list(itertools.accumulate(sizes))
    spans = [slice(end - n, end) for end, n in zip(ends, widths, strict=True) if n > 0]
    lines = read_text(file, None, "", skip_nul=False).splitlines()[check_count("skip", skip) :]
    rows = [_UNIT_SEPARATOR.join(line[span] or "NA" for span in spans) for line in lines]
    return read_table(text=rows, header=False, sep=_UNIT_SEPARATOR, **{"quote": "", **kwargs})


def type_convert(x: Any, na_strings: str | Sequence[str] = "NA", as_is: bool = True) -> Any:
    """Turn text into truth values or numbers, if all of it can be read as such.

    R name: ``type.convert``.

    Parameters
    ----------
    x : str, array_like or DataFrame
        The texts. Each column of text in a data frame is converted by itself.
    na_strings : str or sequence of str
        The texts that stand for a missing value.
    as_is : bool
        Whether other text stays text, and does not become a factor.

    Returns
    -------
    scalar, ndarray, Categorical or DataFrame

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.type_convert(["1.5", "NA"])
    array([1.5, nan])
    """
    if isinstance(x, pd.DataFrame):
        words = [name for name, column in x.items() if held_in(column) == "text"]
        converted = x.copy()
        for name in words:
            converted[name] = type_convert(x[name], na_strings, as_is)
        return converted
    gaps = [na_strings] if isinstance(na_strings, str) else list(na_strings)
    cells = [_GAP if cell is None else cell for cell in texts(read_atomic("x", x, names=False))]
    if any("\n" in cell for cell in cells):
        raise BootError("x must hold texts of one line. Split them, or convert them otherwise.")
    column = read_table(
        text=[f"{cell}{_UNIT_SEPARATOR}0" for cell in cells],
        header=False,
        sep=_UNIT_SEPARATOR,
        quote="",
        comment_char="",
        na_strings=[*gaps, _GAP],
        stringsAsFactors=not check_flag("as_is", as_is),
    ).V1
    values = column.array if held_in(column) == "factors" else column.to_numpy()
    return values.tolist()[0] if is_scalar(x) else values
