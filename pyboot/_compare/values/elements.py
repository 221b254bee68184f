"""Comparing two vectors, matrices or arrays."""

import dataclasses
import functools
import re
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from ..._base.arrays import Bools, Floats
from ..._tables.factors import level_name
from ..evidence.leeway import CLOCK, FROM_ZERO, NEAR_ZERO, ROUNDING_ERROR, Positions
from ..findings import Outcome
from ..rows import Row, listed
from ..tolerance import differing, row_of
from .cells import Cells, spelling
from .judge import Judge
from .layout import TRANSPOSED, in_r_order, layouts

_NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")
_TIME_TOLERANCE = 1e-3  # seconds
_FURTHEST_ZONE = 14 * 3600


def compare_cells(judge: Judge, theirs: Cells, ours: Cells) -> None:
    if not theirs.array.size and not ours.array.size:
        return
    theirs, ours = theirs.squeezed(), ours.squeezed()
    if theirs.array.size == ours.array.size == 1:  # what a lone number is called does not matter
        theirs = dataclasses.replace(theirs, labels=(None,))
    found = layouts(judge, theirs, ours)
    if len(found) > 1:
        _compare_laid_out(trial := judge.trial(), theirs, found[0][0])
        _compare_laid_out(second := judge.trial(), theirs, found[1][0])
        if trial.found.has(Outcome.DIFFERS) and not second.found.has(Outcome.DIFFERS):
            del found[0]
    for layout, is_turned in found[:1]:
        if is_turned:
            judge.allows(TRANSPOSED)
        _compare_laid_out(judge, theirs, layout)


def _compare_laid_out(judge: Judge, theirs: Cells, ours: Cells) -> None:
    ours = in_r_order(judge, theirs, ours)
    if "text" in (theirs.kind, ours.kind):
        _compare_texts(judge, theirs, ours)
    elif theirs.kind == "time" and ours.kind == "time":
        _compare_times(judge, theirs, ours)
    else:
        if theirs.kind == "duration" and ours.kind != "duration":
            theirs = dataclasses.replace(theirs, array=theirs.array / theirs.unit)
        elif {theirs.kind, ours.kind} & {"time", "duration"} and theirs.kind != ours.kind:
            judge = judge.doubting("only one of them is a time")
        _compare_numbers(judge, theirs, ours)


def _compare_numbers(judge: Judge, theirs: Cells, ours: Cells) -> None:
    their, our, leeway = theirs.array, ours.array, judge.leeway
    rtol, atol = judge.tolerance
    wrong = _unequal(our, their, rtol, atol)
    if wrong.any() and leeway.iteration_rtol > rtol:
        rtol, before = leeway.iteration_rtol, wrong
        wrong = _unequal(our, their, rtol, atol)
        if judge.subject.endswith("p.value"):  # a far tail magnifies its statistic's error
            with np.errstate(all="ignore"):
                wrong &= ~(np.abs(np.log(our / their)) <= 2 * rtol * np.abs(np.log(their)))
        if (before & ~wrong).any():
            judge.allows(leeway.looser)
    if wrong.any() and leeway.may_cancel:
        is_result = (
            (their > 0)
            & (their < 1)
            & (leeway.has_probabilities or judge.subject.endswith("p.value"))
        )
        is_result &= ~_are_neighbouring_complements(our, their)
        real = wrong & (is_result | differing(our, their, rtol, max(atol, ROUNDING_ERROR)))
        if not real.any():
            judge.allows(NEAR_ZERO)
        wrong = real
    if wrong.any() and leeway.timed.names:
        wrong = _without_timed(judge, theirs, wrong)
    row = row_of(judge.subject, our, their, wrong)
    if not wrong.any():
        judge.agrees(row)
    elif (
        leeway.positions == Positions.NO or theirs.kind != "number" or not _is_one_less(our, their)
    ):
        _report(judge, theirs, ours, wrong, row)
    elif leeway.positions == Positions.MAYBE:
        judge.skips("is 1 less in Python, and nothing in the R script shows that it is a position")
    else:
        judge.allows(FROM_ZERO)
        judge.agrees(row._replace(agrees=True, difference="counts from 0"))


def _without_timed(judge: Judge, theirs: Cells, wrong: Bools) -> Bools:
    rest = wrong.copy()
    for axis, labels in enumerate(theirs.labels):
        timed = [k for k, label in enumerate(labels or ()) if judge.leeway.timed.has(label)]
        np.moveaxis(rest, axis, 0)[timed] = False
    if (rest != wrong).any():
        judge.allows(CLOCK)
    return rest


def _unequal(ours: Floats, theirs: Floats, rtol: float, atol: float) -> Bools:
    return ~np.isclose(ours, theirs, rtol, atol, equal_nan=True)


def _are_neighbouring_complements(ours: Floats, theirs: Floats) -> Bools:
    """1 - p is a multiple of the spacing of numbers below 1, which p's last bit moves it by."""
    with np.errstate(all="ignore"):
        our, their = ours / np.finfo(float).epsneg, theirs / np.finfo(float).epsneg
        found: Bools = (our % 1 == 0) & (their % 1 == 0) & (np.abs(our - their) <= 2)
    return found


def _is_one_less(ours: Floats, theirs: Floats) -> bool:
    known = theirs[~np.isnan(theirs)]
    is_whole = (known >= 1).all() and not (known % 1).any()
    return bool(is_whole) and np.array_equal(ours + 1, theirs, equal_nan=True)


def _compare_times(judge: Judge, theirs: Cells, ours: Cells) -> None:
    wrong = _unequal(ours.array, theirs.array, 0, _TIME_TOLERANCE)
    gaps = np.abs(ours.array - theirs.array)[wrong]
    if wrong.any() and (gaps <= _FURTHEST_ZONE).all() and not (gaps % 1800).any():
        judge = judge.doubting("the time zones may differ")
    _report(judge, theirs, ours, wrong)


def _compare_texts(judge: Judge, theirs: Cells, ours: Cells) -> None:
    if theirs.kind == "time":
        seen = pd.to_datetime(pd.Series(ours.array.ravel()), errors="coerce", format="ISO8601")
        seconds = (seen - pd.Timestamp(0, tz=seen.dt.tz)).dt.total_seconds().to_numpy()
        dates = Cells(seconds.reshape(ours.array.shape), "time", ours.labels)
        _compare_times(judge.doubting("the port has it as text"), theirs, dates)
        return
    their, our = _texts(theirs), _texts(ours)
    wrong = np.asarray(their != our)
    if wrong.any() and all(map(functools.partial(_is_steady, judge), their[wrong], our[wrong])):
        judge.allows(CLOCK)
        wrong = np.zeros_like(wrong)
    is_factor = theirs.levels is not None or ours.levels is not None
    if wrong.any() and (is_factor or theirs.kind != ours.kind):
        pairs = {*zip(their.flat, our.flat, strict=True)}
        if all(a is not None and b is not None and _is_alike(a, b) for a, b in pairs if a != b):
            wrong = np.zeros_like(wrong)
        elif theirs.kind != ours.kind and len(pairs) == len({*their.flat}) == len({*our.flat}):
            judge = judge.doubting("one side may have a code for each label of the other")
    elif wrong.any() and all(map(_may_mean_the_same, their[wrong], our[wrong])):
        judge = judge.doubting("it may be the same in Python's spelling")
    _report(judge, theirs, ours, wrong)
    if theirs.levels is not None and not wrong.any():
        _compare_levels(judge, theirs.levels, ours)


def _is_steady(judge: Judge, theirs: str | None, ours: str | None) -> bool:
    """Tell whether two texts differ only in times, addresses and temporary files."""
    if theirs is None or ours is None:
        return False
    their, our = map(judge.leeway.timed.without_readings, (theirs, ours))
    return their != theirs and (their.isspace() or their.split() == our.split())


def _texts(cells: Cells) -> np.ndarray:
    if cells.kind == "text":
        return cells.array
    values, codes = np.unique(cells.array, return_inverse=True)
    shown = dataclasses.replace(cells, array=values)
    words = [
        None if np.isnan(x) else level_name(x) if cells.kind == "number" else shown.shown((k,))
        for k, x in enumerate(values)
    ]
    return np.array(words, dtype=object)[codes].reshape(cells.array.shape)


def _is_alike(theirs: str, ours: str) -> bool:
    """Tell "4" and "4.0", or "(0,5]" and "(0, 5]", for the same label."""

    def plain(text: str) -> str:
        return _NUMBER.sub(lambda found: spelling(found[0]), text.replace(" ", ""))

    return plain(theirs) == plain(ours) or (theirs, ours) in (("TRUE", "True"), ("FALSE", "False"))


def _may_mean_the_same(theirs: str | None, ours: str | None) -> bool:
    """Recognise formulas, paths, and numbers that were written in another way."""
    if theirs is None or ours is None:
        return False
    if "~" in theirs or _is_alike(theirs, ours):
        return True
    is_path = "/" in theirs + ours
    return is_path and PurePosixPath(theirs).name == PurePosixPath(ours).name


def _compare_levels(judge: Judge, levels: tuple[str, ...], ours: Cells) -> None:
    our = ours.levels
    if our is None:  # as NumPy and pandas would order them
        values = pd.Series(ours.array.ravel()).dropna().unique()
        our = tuple(map(level_name, sorted(values)))
        judge = judge.doubting("the port's is no Categorical")
    if len(our) != len(levels) or not all(map(_is_alike, levels, our)):
        judge.differs(f"has the levels {listed(our, 5)} in Python, and {listed(levels, 5)} in R")


def _report(judge: Judge, theirs: Cells, ours: Cells, wrong: Bools, row: Row | None = None) -> None:
    at = tuple(map(int, np.unravel_index(wrong.argmax(), wrong.shape)))
    our, their = ours.shown(at), theirs.shown(at)
    row = row or Row(judge.subject, not wrong.any(), "", our, their)
    if not wrong.any():
        judge.agrees(row)
        return
    where = ""
    if wrong.size > 1:
        sides = zip(at, theirs.labels, strict=True)
        steps = [f'"{names[k]}"' if names and names[k] else str(k + 1) for k, names in sides]
        where = f", at [{', '.join(steps)}]; {wrong.sum()} of {wrong.size} values differ"
    judge.differs(f"is {our} in Python and {their} in R{where}", row)
