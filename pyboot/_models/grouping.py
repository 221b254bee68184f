"""The functions that make factors: ``factor``, ``relevel``, ``interaction`` and ``cut``."""

import itertools
from collections.abc import Callable

import numpy as np

from .._base.arrays import Floats
from .._base.checks import shown
from .._base.errors import BootError
from .._tables.factors import Factor
from .values import Truth, Value, factor_of, flag_of, is_text, text_of, vector_of, whole_number_of

# Where the labels of cut() would be alike, they get more digits, up to this many.
_MOST_DIGITS = 12


def factor(
    x: Value,
    levels: Value | None = None,
    labels: Value | None = None,
    *,
    ordered: Value | bool | None = None,
) -> Callable[..., Factor]:
    """Return the function that makes a factor with the levels given, or with those that occur."""
    chosen = None if levels is None else [n for n in _level_names(levels, x) if n is not None]
    if chosen is not None and len(set(chosen)) < len(chosen):
        raise BootError("levels must be distinct")
    names = {}
    if labels is not None:
        old = factor_of(x).without_unused_levels().levels if chosen is None else chosen
        names = dict(zip(old, _labels_for(len(old), list(text_of(labels))), strict=True))

    def make(x: Value) -> Factor:
        found = factor_of(x)
        found = found.without_unused_levels() if chosen is None else found.with_levels(chosen)
        if names:
            found = found.renamed([names.get(level, f"{level} (new)") for level in found.levels])
        return Factor(
            found.codes, found.levels, found.ordered if ordered is None else flag_of(ordered)
        )

    return make


def _labels_for(count: int, labels: list[str]) -> list[str]:
    if len(labels) not in (1, count) or None in labels:
        raise BootError(f"labels must name each of the {count} levels; got {len(labels)}")
    return labels if len(labels) == count else [f"{labels[0]}{k + 1}" for k in range(count)]


def _level_names(levels: Value, x: Value) -> list[str | None]:
    """Write numbers as the data's own are written: 100000 for integers, and else 1e+05."""
    if (
        isinstance(x, np.ndarray)
        and isinstance(levels, np.ndarray)
        and not is_text(x)
        and not is_text(levels)
    ):
        with np.errstate(invalid="ignore"):
            converted = levels.astype(x.dtype)
        levels = converted if (converted == levels).all() else levels
    return list(text_of(levels))


def ordered(
    x: Value, levels: Value | None = None, labels: Value | None = None
) -> Callable[..., Factor]:
    """Do as `factor`, for an ordered one."""
    return factor(x, levels, labels, ordered=True)


def relevel(x: Value, ref: Value) -> Callable[..., Factor]:
    """Return the function that moves a level, given by its name or its number, to the front."""
    if not (isinstance(x, Factor) or is_text(x)) or factor_of(x).ordered:
        raise BootError("relevel() needs an unordered factor. Try relevel(factor(x), ...)")
    levels = factor_of(x).levels
    by_number = dict(enumerate(levels, 1))
    first = text_of(ref)[0] if is_text(ref) else by_number.get(whole_number_of("ref", ref, 1))
    if first not in levels:
        raise BootError(f"ref must be one of the levels {shown(list(levels))}")

    def reorder(x: Value, ref: Value) -> Factor:
        found = factor_of(x)
        moved = found.with_levels([first, *(level for level in found.levels if level != first)])
        return Factor(moved.codes, moved.levels)  # as in R, without its contrasts

    return reorder


def interaction(
    first: Value, *others: Value, drop: Value | bool = False, sep: Value | None = None
) -> Factor:
    """Make one factor of several, in which the first varies fastest."""
    joint, glue = factor_of(first), "." if sep is None else text_of(sep)[0]
    for part in map(factor_of, others):
        if len(part) != len(joint) or len(part.levels) * len(joint.levels) > 10**6:
            raise BootError("the factors must have one length, and not a million combinations")
        codes = joint.codes + len(joint.levels) * part.codes
        names = [f"{a}{glue}{b}" for b, a in itertools.product(part.levels, joint.levels)]
        joint = Factor(np.where((joint.codes < 0) | (part.codes < 0), -1, codes), ()).renamed(names)
    joint = Factor(joint.codes, joint.levels)
    return joint.without_unused_levels() if flag_of(drop) else joint


def strata(first: Value, *others: Value) -> Factor:
    """Make the strata of a Cox model, in which the last factor varies fastest."""
    parts = [factor_of(part) for part in (first, *others)]
    joint = interaction(*reversed(parts), drop=True, sep=np.array(["\0"], dtype=object))
    return joint.renamed([", ".join(reversed(level.split("\0"))) for level in joint.levels])


def ranks_in_order(left: Value, right: Value) -> list[Floats]:
    """Return numbers by which an ordered factor can be compared with its levels."""
    scales = [side.levels for side in (left, right) if isinstance(side, Factor) and side.ordered]
    if not scales:
        raise BootError("labels have no order unless they are an ordered factor")
    codes = [factor_of(side).with_levels(scales[0]).codes for side in (left, right)]
    return [np.where(code < 0, np.nan, code) for code in codes]


def cut(
    x: Value,
    breaks: Value,
    labels: Value | None = None,
    include_lowest: Value | bool = False,
    right: Value | bool = True,
    dig_lab: Value | int = 3,
    ordered_result: Value | bool = False,
) -> Callable[..., Value]:
    """Fix the intervals, and return the function that puts numbers into them."""
    ends = _break_points(vector_of(x), breaks)
    is_closed, is_right, is_ordered = map(flag_of, (include_lowest, right, ordered_result))
    gives_codes = isinstance(labels, Truth) and labels.values.tolist() == [0]
    if labels is None or gives_codes:
        names = _interval_names(ends, is_right, is_closed, whole_number_of("dig.lab", dig_lab, 1))
    else:
        names = list(text_of(labels))
    if len(names) != len(ends) - 1:
        raise BootError(f"labels must name each of the {len(ends) - 1} intervals; got {len(names)}")

    def classify(x: Value, breaks: Value) -> Value:
        values = vector_of(x)
        codes = ends.searchsorted(values, "left" if is_right else "right") - 1
        if is_closed:
            codes[values == ends[0 if is_right else -1]] = 0 if is_right else len(names) - 1
        codes[codes >= len(names)] = -1
        if gives_codes:
            return np.where(codes < 0, np.nan, codes + 1)
        return Factor(codes, (), is_ordered).renamed(names)

    return classify


def _break_points(values: Floats, breaks: Value) -> Floats:
    if len(breaks) > 1:
        ends = np.sort(vector_of(breaks))
        if not (ends[1:] > ends[:-1]).all():
            raise BootError("breaks must be distinct numbers")
        return ends
    count, known = whole_number_of("the number of intervals", breaks, 2), values[~np.isnan(values)]
    if not len(known) or not np.isfinite(known).all() or count > 10**6:
        raise BootError("equal intervals need finite values, and at most a million intervals")
    low, high = known.min(), known.max()
    margin = ((high - low) or abs(low) or 1) / 1000
    ends = (
        np.linspace(low, high, count + 1)
        if high > low
        else np.linspace(low - margin, high + margin, count + 1)
    )
    ends[0], ends[-1] = low - margin, high + margin
    return ends


def _interval_names(ends: Floats, is_right: bool, is_closed: bool, digits: int) -> list[str]:
    infinity = " Inf" if ends[0] == -np.inf else "Inf"  # R pads it to the width of -Inf
    for figures in range(digits, max(digits, _MOST_DIGITS) + 1):
        texts = [f"{end + 0:.{figures}g}".replace("inf", infinity) for end in ends]
        texts[0] = texts[0].replace(" ", "")
        if len(set(texts)) == len(texts):
            break
    else:
        return [f"Range_{k}" for k in range(1, len(ends))]
    names = [f"({a},{b}]" if is_right else f"[{a},{b})" for a, b in itertools.pairwise(texts)]
    if is_closed:
        outer = 0 if is_right else -1
        names[outer] = f"[{names[outer][1:-1]}]"
    return names
