"""Catching just those errors and warnings that R would have."""

import contextlib
import re
import warnings
from collections.abc import Callable, Iterator
from typing import TextIO

import numpy as np

from .._base.checks import shown
from .._base.errors import (
    AWAITED,
    BootError,
    BootWarning,
    DiffersFromR,
    FailedCheck,
    StatisticError,
)
from .._models.scope import UnknownName

# NumPy also warns of 0 / 0 and log(0), at which R is silent.
_OUT_OF_DOMAIN = re.compile(r"invalid value encountered in (log|sqrt|arc|sin|cos|tan)")
# pyboot's messages open with R's words, and go on with a reason or with advice.
_ADDED = re.compile(r"(\. |, (since|so|which) |(?<=!) |(?<=s produced): | with so few |\.$).*")
_ADDED_TO_ERROR = re.compile(r"(\. |: |; |, so (?!'step')|\.$).*", re.DOTALL)
_ERRORS_OF_R = BootError, RuntimeError, OSError, np.linalg.LinAlgError


@contextlib.contextmanager
def catch_warnings(handler: Callable[[UserWarning], object] | None = None) -> Iterator[None]:
    """Raise each warning that R would give in a block, or pass it to a handler.

    R name: the ``warning`` argument of ``tryCatch`` or, with a handler, of ``withCallingHandlers``.
    Python's own filters would miss the repeats within a run, and would take NumPy's warning at
    ``0 / 0`` for one of R's. A warning comes without the advice that pyboot adds to R's words.

    Parameters
    ----------
    handler : callable, optional
        Called with each warning, after which the block goes on.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> try:
    ...     with rstats.catch_warnings():
    ...         np.sqrt(-1)
    ... except UserWarning as warning:
    ...     print(warning)
    NaNs produced
    """
    if handler is not None and not callable(handler):
        raise BootError(f"handler must be a function of one warning; got {shown(handler)}.")

    def show(
        message: Warning | str,
        category: type[Warning],
        filename: str,
        lineno: int,
        file: TextIO | None = None,
        line: str | None = None,
    ) -> None:
        if category is RuntimeWarning and _OUT_OF_DOMAIN.match(str(message)):
            message = UserWarning("NaNs produced")
        elif type(message) is BootWarning:
            message = BootWarning(_ADDED.sub("", str(message)))
        if isinstance(message, DiffersFromR):
            usual(message, category, filename, lineno, file, line)
        elif isinstance(message, UserWarning) and _is_rs(type(message)):
            if handler is None:
                raise message
            handler(message)

    token = AWAITED.set(True)
    try:
        with warnings.catch_warnings(action="always"), np.errstate(invalid="warn"):
            usual, warnings.showwarning = warnings.showwarning, show
            yield
    finally:
        AWAITED.reset(token)


def _is_rs(category: type[Warning]) -> bool:
    """A translation derives the script's own classes of warnings from `BootWarning`."""
    is_own = issubclass(category, BootWarning) and not category.__module__.startswith("pyboot")
    return is_own or category in (UserWarning, BootWarning)


def conditionMessage(c: BaseException) -> str:
    """Return the words of a caught error or warning, without the details that pyboot adds to R's.

    R name: ``conditionMessage``.

    Parameters
    ----------
    c : Exception
        What was caught. Only a `BootError` is shortened.

    Examples
    --------
    >>> from pyboot import BootError, rstats
    >>> try:
    ...     rstats.t_test([2, 2, 2])
    ... except BootError as error:
    ...     print(rstats.conditionMessage(error))
    data are essentially constant
    """
    return _ADDED_TO_ERROR.sub("", str(c)) if type(c) in (BootError, UnknownName) else str(c)


def reraise_checks(error: BaseException) -> None:
    """Raise a caught error again, unless R would have had one there too.

    R name: none. A translation calls this in a handler that might otherwise hide a failure of
    `check_columns`, or one of Python's own errors inside a statistic.

    Parameters
    ----------
    error : Exception
        What was caught.

    Examples
    --------
    >>> from pyboot import BootError, rstats
    >>> try:
    ...     rstats.sample([1, 2], 3)
    ... except BootError as error:
    ...     rstats.reraise_checks(error)
    ...     print("too few")
    too few
    """
    cause = error
    while isinstance(cause, StatisticError) and cause.__cause__ is not None:
        cause = cause.__cause__
    if isinstance(cause, FailedCheck) or not isinstance(cause, _ERRORS_OF_R):
        raise error
