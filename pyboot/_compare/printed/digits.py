"""When two printed numbers are the same, and what to say if they are not."""

import math

from ..evidence.leeway import FROM_ZERO, NEAR_ZERO, ROUNDING_ERROR, Clock, Positions
from ..evidence.reading import Printing
from ..findings import Outcome
from ..tolerance import Tolerance
from .aligning import Wanted
from .numbers import Number

# A whole number below this is a count. A port prints many that would round to it by chance.
_SMALL = 100


def _unit(number: Number, printing: Printing) -> float:
    """Return how far a value may lie from one that R prints like this."""
    if not number.unit or number.text.startswith("<"):
        return number.unit
    if printing.digits is None:
        return 0.0 if number.is_whole and abs(number.value) < _SMALL else number.unit
    # R leaves out zeros at the end, so its 0.5 may stand for 0.5000000.
    size = abs(number.value)
    unit = 0.5 * 10.0 ** (math.floor(math.log10(size)) + 1 - printing.digits) if size else 0.0
    if printing.decimals is not None:
        unit = max(unit, 0.5 * 10.0**-printing.decimals)
    return min(unit, number.unit)


def with_limits(number: Number, ordinal: int, printing: Printing, tolerance: Tolerance) -> Wanted:
    if not math.isfinite(number.value):
        return Wanted(number, number.value, number.value, ordinal)
    margin = _unit(number, printing) + (tolerance.rtol + 1e-15) * abs(number.value) + tolerance.atol
    return Wanted(number, number.value - margin, number.value + margin, ordinal)


def judge_counterparts(wanted: Wanted, ours: Number, printing: Printing) -> tuple[Outcome, str]:
    """Judge two numbers that stand for the same thing, and are not equal."""
    theirs, leeway = wanted.number, printing.leeway
    gap, unit = abs(ours.value - theirs.value), wanted.high - theirs.value
    both = "the port prints {ours} where R prints {theirs}"
    is_result = leeway.has_probabilities and theirs.value > 0
    if printing.digits is None and gap <= theirs.unit:
        return Outcome.ALLOWED, "to the digits that R shows"
    if gap <= ROUNDING_ERROR and leeway.may_cancel and not is_result:
        return Outcome.ALLOWED, NEAR_ZERO
    if theirs.is_whole and theirs.value - ours.value == 1:
        if leeway.positions in (Positions.YES, Positions.COUNTER):
            return Outcome.ALLOWED, FROM_ZERO
        if leeway.positions == Positions.MAYBE or printing.has_loop:
            return Outcome.NOT_COMPARED, f"{both}, which may count from 0"
    # The last of many digits may be rounded the other way, too.
    reach = leeway.iteration_rtol * abs(theirs.value) + unit * (1 + (theirs.digits > 3))
    if leeway.iteration and gap <= reach and ours.unit <= theirs.unit:
        return Outcome.ALLOWED, leeway.looser
    if is_coarser(ours, wanted):
        return Outcome.NOT_COMPARED, f"agrees to fewer digits: {both}"
    if theirs.digits > 3 and not theirs.is_whole and gap <= 2.01 * unit:
        return Outcome.NOT_COMPARED, f"the last digit is rounded the other way: {both}"
    if leeway.clock == Clock.PARTLY:
        return Outcome.NOT_COMPARED, f"{both}, which may depend on the clock"
    return Outcome.DIFFERS, both


def is_coarser(ours: Number, wanted: Wanted) -> bool:
    """Tell whether the port's number is R's, rounded further."""
    is_inside = wanted.low - ours.unit <= ours.value <= wanted.high + ours.unit
    return is_inside and ours.unit > wanted.number.unit
