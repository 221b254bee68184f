"""``index=``: outputs are numbered as R prints them, from 1, or chosen by name."""

import numbers
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .checks import did_you_mean, shown
from .errors import BootError, warn

_NUMBER = re.compile(r"(?<=[ (*/^-])((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)L?")


def output_labels(count: int, names: Sequence[str] | None) -> list[str]:
    """Return the statistic's own names for its outputs, or else R's: t1*, t2* and so on."""
    return list(names) if names else [f"t{number}*" for number in range(1, count + 1)]


def variance_label(label: str) -> str:
    """Return the name of the output that holds another's variance."""
    return f"var({label})"


def resolve_indices(index: Any, count: int, names: Sequence[str] | None) -> list[int]:
    """Turn one or more labels into column positions, counted from 0."""
    several = np.iterable(index) and not isinstance(index, str)
    positions = [_position(label, count, names) for label in (index if several else [index])]
    if not positions:
        raise BootError("index must name at least one output; got none. Try index=1.")
    return positions


def resolve_index(index: Any, count: int, names: Sequence[str] | None) -> int:
    """Turn a label into a column position. Like R, warn about more than one and use the first."""
    first, *others = resolve_indices(index, count, names)
    if others:
        warn("only first element of 'index' used. Call once for each output.")
    return first


def _position(label: Any, count: int, names: Sequence[str] | None) -> int:
    if isinstance(label, str):
        if names and label in names:
            return _only_position(label, names)
        if names and _by_value(label) in (spelled := [_by_value(name) for name in names]):
            return _only_position(_by_value(label), spelled)
        printed = re.fullmatch(r"t(\d+)\*?", label)
        if not printed:
            known = output_labels(count, names)
            raise BootError(
                f"index must be a number from 1 to {count} or one of {shown(known)}; "
                f"got {label!r}.{did_you_mean(label, known)}"
            )
        label = int(printed[1])
    is_number = isinstance(label, numbers.Real) and not isinstance(label, bool)
    if not (is_number and label >= 1 and float(label).is_integer()):
        raise BootError(
            f"index counts from 1, as R prints it: index=1 is t1*, the column t[:, 0]; "
            f"got {shown(label)}. Give a number from 1 to {count}, or an output's name."
        )
    if label > count:
        raise BootError(
            f"index out of bounds: it counts from 1 and must be at most {count}, the number of "
            f"outputs; got {shown(label)}."
        )
    return int(label) - 1


def _by_value(name: str) -> str:
    """Let a coefficient be named with its numbers as typed, where R turns 1e3 into 1000."""
    return _NUMBER.sub(lambda found: repr(float(found[1])), name) if "(" in name else name


def _only_position(label: str, names: Sequence[str]) -> int:
    found = [position for position, name in enumerate(names) if name == label]
    if len(found) > 1:
        raise BootError(
            f"index {label!r} names {len(found)} outputs. Give a number, such as {found[0] + 1}."
        )
    return found[0]
