"""Laying the port's cells out as R's are, by their shapes and their labels."""

import dataclasses
import re

import numpy as np
import pandas as pd

from ..rows import Row, listed
from .cells import Cells, Labels, spelling
from .judge import Judge

TRANSPOSED = "transposed"
BY_POSITION = "paired by position, as the port has no names"
# Names are compared as they are if there are more, since to spell each would take too long.
_MOST_SPELLED = 20_000


def layouts(judge: Judge, theirs: Cells, ours: Cells) -> list[tuple[Cells, bool]]:
    """Return the ways to hold the port's cells that there is evidence for, and if each turns."""
    shape, our_shape = theirs.array.shape, ours.array.shape
    found = [(ours, False)] if our_shape == shape else []
    if len(shape) > 1 and our_shape[::-1] == shape:
        turned = ours.transposed()
        has_labels = _shared_labels(theirs, turned) > _shared_labels(theirs, ours)
        if has_labels or not found:
            found = [(turned, True)]
        elif judge.leeway.is_by_columns and not _shared_labels(theirs, ours):
            found.append((turned, True))
    if len(shape) == 3 and our_shape == (shape[2], *shape[:2]) and judge.leeway.is_by_columns:
        stacked = np.moveaxis(ours.array, 0, 2)
        found.append((dataclasses.replace(ours, array=stacked, labels=(None,) * 3), True))
    if not found:
        sizes = ours.size_text, theirs.size_text
        row = Row(judge.subject, False, "", *sizes)
        judge.differs(f"has {sizes[0]} in Python and {sizes[1]} in R", row)
    return found


def _shared_labels(theirs: Cells, ours: Cells) -> int:
    pairs = zip(theirs.labels, ours.labels, strict=True)
    return sum(
        their is not None and our is not None and set(_spelled(their)) == set(_spelled(our))
        for their, our in pairs
    )


def in_r_order(judge: Judge, theirs: Cells, ours: Cells) -> Cells:
    """Pair the cells by their labels, where both sides have the same ones."""
    for axis, (their, our) in enumerate(zip(theirs.labels, ours.labels, strict=True)):
        order = compare_labels(judge, their, our)
        if order is not None:
            judge.allows("in another order, and paired by their labels")
            ours = dataclasses.replace(ours, array=ours.array.take(order, axis))
    return ours


def compare_labels(judge: Judge, theirs: Labels, ours: Labels) -> list[int] | None:
    """Note how labels differ. If only in their order, return where each of R's is in Python."""
    if theirs is None or not any(theirs):
        return None
    if ours is not None and list(theirs) == list(ours):
        return None
    their, our = _spelled(theirs), [] if ours is None else _spelled(ours)
    is_numbered = ours is not None and pd.api.types.infer_dtype(ours) == "integer"
    numbered = list(ours) if ours is not None and is_numbered else []
    if our == their:
        return None
    if sorted(our) == sorted(their) and len(set(their)) == len(their):
        positions = {label: position for position, label in enumerate(our)}
        return [positions[label] for label in their]
    # R makes the names of repeated rows unique, and numbers rows from 1.
    stems = [re.sub(r"\.\d+$", "", str(label)) for label in theirs]
    if our == _spelled(stems) or (is_numbered and stems == [str(k + 1) for k in numbered]):
        return None
    if ours is None or (is_numbered and (_counts(ours) or not all(map(str.isdigit, theirs)))):
        judge.allows(BY_POSITION)
    elif any(a != b and a in their for a, b in zip(our, their, strict=True)) and not is_numbered:
        judge.differs(f"has the names {_few(ours)} in Python, and {_few(theirs)} in R")
    elif not all(a == b or not name for a, b, name in zip(our, their, theirs, strict=True)):
        judge.skips(f"the names are {_few(ours)} in Python, and {_few(theirs)} in R")
    return None


def _counts(labels: Labels) -> bool:
    return labels is not None and np.array_equal(labels, np.arange(len(labels)))


def _spelled(labels: Labels) -> list[str]:
    labels = [] if labels is None else labels
    return list(map(spelling if len(labels) <= _MOST_SPELLED else str, labels))


def _few(labels: Labels) -> str:
    return listed([] if labels is None else list(labels), 4)
