"""The files of Stata, SPSS and SAS as the frames that R's haven package makes of them."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._base.errors import BootError
from ..._base.optional import require
from ..._tables.attributes import Shared
from ..._tables.times import DAY, dates, durations, moments
from .files import Source, read_bytes
from .tibbles import texts, tibble, unique_names


@dataclass(frozen=True)
class _Program:
    """How a program stores time. The patterns match the start of a column's display format."""

    name: str
    reader: str
    epoch: int  # the days from its origin to 1970
    date_units: int  # in a day
    time_units: int  # in a second
    moment: str
    date: str
    duration: str = "(?!)"


_STATA = _Program("Stata", "read_dta", 3653, 1, 1000, moment="%t[cC]", date="%t?d")
_SPSS = _Program(
    "SPSS", "read_sav", 141428, DAY, 1, moment="DATETIME", date="[AEJS]?DATE", duration="D?TIME"
)
_SAS = _Program(
    "SAS",
    "read_sas7bdat",
    3653,
    1,
    1,
    moment="DATETIME|(IS|E|B)8601DT",
    date="DATE|WEEKDATE|MMDDYY|DDMMYY|YYMMDD|(IS|E|B)8601DA",
    duration="TIME|HHMM|(IS|E|B)8601TM",
)


def read_dta(file: Source) -> pd.DataFrame:
    """Read a Stata file into the data frame that R would make of it.

    R name: ``haven::read_dta``. Needs the extra ``translate``.

    Parameters
    ----------
    file : str, path or open file
        A path or a URL.

    Returns
    -------
    DataFrame
        Numbers are ``float64``, and NaN for every kind of missing value. Dates have no zone, and
        times are in UTC. Labelled columns keep their codes; ``attrs["labels"]`` has a dict from
        code to label for each of them.

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> arms = {"arm": {1: "drug", 2: "placebo"}}
    >>> pd.DataFrame({"arm": [2, 1]}).to_stata("trial.dta", write_index=False, value_labels=arms)
    >>> trial = rstats.read_dta("trial.dta")
    >>> trial.arm.tolist(), trial.attrs["labels"]
    ([2.0, 1.0], {'arm': {1.0: 'drug', 2.0: 'placebo'}})
    """
    return _read(file, _STATA)


def read_sav(file: Source) -> pd.DataFrame:
    """Read an SPSS file into the data frame that R would make of it.

    R name: ``haven::read_sav``. Needs the extra ``translate``.

    Parameters
    ----------
    file : str, path or open file
        A path or a URL.

    Returns
    -------
    DataFrame
        As from `read_dta`. Codes that the file declares missing are NaN, and times of day are
        ``timedelta64``.

    Examples
    --------
    >>> import pandas as pd, pyreadstat
    >>> from pyboot import rstats
    >>> poll = pd.DataFrame({"age": [31, 99]})
    >>> pyreadstat.write_sav(poll, "poll.sav", missing_ranges={"age": [99]})
    >>> rstats.read_sav("poll.sav").age.tolist()
    [31.0, nan]
    """
    return _read(file, _SPSS)


def read_sas(data_file: Source) -> pd.DataFrame:
    """Read a SAS data set into the data frame that R would make of it.

    R name: ``haven::read_sas``. Needs the extra ``translate``.

    Parameters
    ----------
    data_file : str, path or open file
        A .sas7bdat file.

    Returns
    -------
    DataFrame
        As from `read_sav`, but with no labels, which SAS keeps in another file.

    Examples
    --------
    >>> from pyboot import BootError, rstats
    >>> try:
    ...     trial = rstats.read_sas("trial.sas7bdat")
    ... except BootError as error:
    ...     print(error)
    cannot open file ...
    """
    return _read(data_file, _SAS)


def _read(file: Source, program: _Program) -> pd.DataFrame:
    library = require("pyreadstat", extra="translate", purpose=f"Reading {program.name}'s files")
    try:
        data, about = getattr(library, program.reader)(
            io.BytesIO(read_bytes(file)), disable_datetime_conversion=True, output_format="dict"
        )
    except (library.ReadstatError, library.PyreadstatError, UnicodeDecodeError) as error:
        raise BootError(
            f"The file cannot be read as {program.name}'s: {error}. Check that {program.name} "
            "wrote it, and that the copy is whole."
        ) from error
    columns, labels = {}, Shared()
    for name, stored in zip(unique_names(list(data)), data, strict=True):
        is_text = about.readstat_variable_types[stored] == "string"
        shown_as = about.original_variable_types[stored] or ""
        if is_text:
            # R trims the padding from text of a fixed width, which Stata's strL is not.
            padding = " " if about.variable_storage_width[stored] else ""
            columns[name] = texts([(text or "").rstrip(padding) for text in data[stored]])
        else:
            columns[name] = _column(data[stored], shown_as, program)
        if codes := about.variable_value_labels.get(stored):
            labels[name] = dict(codes) if is_text else _numeric_labels(codes)
    frame = tibble(columns)
    frame.attrs["labels"] = labels
    return frame


def _column(values: Sequence[float | None], shown_as: str, program: _Program) -> ArrayLike:
    numbers = np.array(values, float)
    if re.match(program.moment, shown_as):
        return moments(numbers / program.time_units - program.epoch * DAY)
    if re.match(program.date, shown_as):
        return dates(numbers / program.date_units - program.epoch)
    return durations(numbers) if re.match(program.duration, shown_as) else numbers


def _numeric_labels(codes: Mapping[float | str, str]) -> dict[float | str, str]:
    """Return the labels by code. Stata's kinds of missing value are spelled ".a" to ".z"."""
    return {
        f".{code}" if isinstance(code, str) else float(code): label for code, label in codes.items()
    }
