"""Checking the settings of an iterative fit."""

from collections.abc import Mapping
from typing import Any

from ..._base.checks import check_count, check_flag, check_number, did_you_mean, shown
from ..._base.errors import BootError


def read_control(control: Any, defaults: Mapping[str, Any]) -> dict[str, Any]:
    """Check the settings of an iteration, and fill in the defaults."""
    if control is None:
        return dict(defaults)
    if not isinstance(control, Mapping):
        raise BootError(
            f"control must be a dict with keys among {list(defaults)}; got {shown(control)}."
        )
    checked = dict(defaults)
    for key, value in control.items():
        name = str(key).replace(".", "_")
        if name not in defaults:
            raise BootError(
                f"control takes {list(defaults)}; got {shown(key)}.{did_you_mean(name, defaults)}"
            )
        if isinstance(defaults[name], bool):
            checked[name] = check_flag(name, value)
        elif isinstance(defaults[name], int):
            checked[name] = check_count(name, value, minimum=1)
        elif (number := check_number(name, value)) >= 0:
            checked[name] = number
        else:
            raise BootError(f"{name} must not be negative; got {number:g}.")
    return checked
