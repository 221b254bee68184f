"""Which labels are equal, and in which order they come. Each function numbers them from 0.

R reads labels in two ways: ``factor`` sorts text as text, whereas boot first turns its strata into
numbers. Clusters, which R's boot lacks, follow the strata, but are often long serial numbers.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats, Ints
from .._base.errors import DiffersFromR, warn
from .collation import collation_key, sort_texts

# From here on, whole numbers have more than the 15 digits by which R tells labels apart.
_LONG = 10**15
# Labels such as 0.3 and 0.1 + 0.2 are closer than this; serial numbers and time stamps are not.
_ROUNDING_ERROR = 1e-7


def factor_codes(labels: Any, name: str) -> Ints:
    """Number labels as R's ``factor`` does: "10" comes before "9"."""
    if pd.api.types.infer_dtype(labels) not in ("string", "bytes"):
        return stratum_codes(labels, name)
    codes, levels = _distinct(labels)
    return _text_ranks([as_text(level) for level in levels], name)[codes]


def stratum_codes(labels: Any, name: str) -> Ints:
    """Number labels as boot does: text that is all numbers goes by their values."""
    if not _is_text(labels):
        return _number_codes(labels, name, _as_r_reads, like_r=True)
    codes, levels = _distinct(labels)
    texts, values = [as_text(level) for level in levels], as_numbers(levels)
    if values is None:
        return _text_ranks(texts, name)[codes]
    _warn_if_r_joins(levels, values, name)
    return _ranks(list(zip(values, map(collation_key, texts), strict=True)))[codes]


def cluster_codes(labels: Any, name: str) -> Ints:
    """Number labels in the order of strata, keeping distinct whole numbers apart at any size."""
    if not _is_text(labels):
        return _number_codes(labels, name, _as_identifier, like_r=False)
    codes, levels = _distinct(labels)
    keys = [collation_key(as_text(level)) for level in levels]
    return _ranks(list(zip(as_numbers(levels) or [0] * len(keys), keys, strict=True)))[codes]


def _distinct(labels: Any) -> tuple[Ints, Any]:
    codes, levels = pd.factorize(labels)
    return codes, levels


def _is_text(labels: Any) -> bool:
    """Tell whether labels are text, or other objects that go by how they are written."""
    if isinstance(labels, pd.Categorical) or labels.dtype.kind in "biufmM":
        return False
    return bool(pd.api.types.infer_dtype(labels) != "floating")


def _number_codes(labels: Any, name: str, read: Callable[[float], float], *, like_r: bool) -> Ints:
    if isinstance(labels, pd.Categorical):
        return np.unique(labels.codes, return_inverse=True)[1]
    levels, codes = np.unique(labels, return_inverse=True)
    if levels.dtype.kind in "iu" and like_r:
        long = levels[np.abs(levels.astype(float)) >= _LONG].tolist()
        _warn_if_r_joins(long, [float(level) for level in long], name)
    if levels.dtype.kind in "fO":
        return _joined_codes(levels.astype(float), name, read)[codes]
    return codes


def _joined_codes(levels: Floats, name: str, read: Callable[[float], float]) -> Ints:
    """Number sorted numbers, joining those that ``read`` makes the same."""
    codes = np.unique([read(level) for level in levels.tolist()], return_inverse=True)[1]
    joined = np.flatnonzero(np.diff(codes) == 0)
    distinct = joined[levels[joined + 1] - levels[joined] > _ROUNDING_ERROR]
    if distinct.size:
        first, second = levels[distinct[0] : distinct[0] + 2].tolist()
        warn(
            f"As in R, numbers that agree to 15 digits, like {first!r} and {second!r}, are one "
            f"label, so the {len(levels)} values of {name} make {codes[-1] + 1} groups. To keep "
            "them apart, pass a pd.Categorical."
        )
    return codes


def _as_r_reads(number: float) -> float:
    """Round to 15 digits, unless R would write all the digits because that is no longer."""
    scientific = f"{number:.14e}"
    if _LONG <= abs(number) < math.inf:
        mantissa, exponent = scientific.split("e")
        if len(f"{number:.0f}") <= len(f"{mantissa.rstrip('0').rstrip('.')}e{exponent}"):
            return float(round(number))
    return float(scientific)


def _as_identifier(number: float) -> float:
    return number if number.is_integer() else _as_r_reads(number)


def _warn_if_r_joins(levels: Any, values: list[float], name: str) -> None:
    seen: dict[float, Any] = {}
    for level, value in zip(levels, map(_as_r_reads, values), strict=True):
        if value in seen:
            warn(
                f'Some labels of {name} differ but read as the same number, like "{seen[value]}" '
                f'and "{level}". R joins those; here they stay apart. To join them, convert them '
                "to floats; to keep them apart in R too, use a factor and a pd.Categorical.",
                DiffersFromR,
            )
            return
        seen[value] = level


def as_text(label: Any) -> str:
    """Write a label as the text by which it is sorted."""
    return label.decode(errors="replace") if isinstance(label, bytes) else str(label)


def as_numbers(levels: Any) -> list[float] | None:
    """Read labels as numbers, or return None if one of them is not."""
    # Python alone reads "2020_1", and the digits of other scripts, as numbers.
    if any(isinstance(level, str) and ("_" in level or not level.isascii()) for level in levels):
        return None
    try:
        values = [float(level) for level in levels]
    except (TypeError, ValueError, OverflowError):
        return None
    return None if any(map(math.isnan, values)) else values


def _text_ranks(texts: list[str], name: str) -> Ints:
    places = {text: k for k, text in enumerate(sort_texts(dict.fromkeys(texts), name))}
    return _ranks([places[text] for text in texts])


def _ranks(keys: list[Any]) -> Ints:
    return np.argsort(sorted(range(len(keys)), key=keys.__getitem__))
