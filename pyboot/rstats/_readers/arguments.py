"""Checking the arguments that the readers have in common."""

from typing import Any

import numpy as np

from ..._base.checks import shown
from ..._base.errors import BootError
from ..._tables.factors import level_name


def listed(value: Any) -> list[Any]:
    return [value] if isinstance(value, str) or not np.iterable(value) else list(value)


def check_strings(name: str, value: Any) -> list[str]:
    """Require text. Numbers are written as R would write them, so that -99 can mark NA."""
    items = [] if value is None else listed(value)
    if not all(isinstance(item, str | int | float | np.number) for item in items):
        raise BootError(f"{name} must be a string or a list of them; got {shown(value)}.")
    return [level_name(item) for item in items]


def check_string(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise BootError(f"{name} must be a string; got {shown(value)}.")
    return value


def check_character(name: str, value: Any) -> str:
    if len(check_string(name, value)) > 1 or value == "\n":
        cure = ' For any run of white space, pass sep="".' if name == "sep" else ""
        raise BootError(f"{name} must be one character; got {shown(value)}.{cure}")
    return str(value)
