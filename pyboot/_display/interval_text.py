"""The printout of confidence intervals."""

import math

import numpy as np

from .._analysis.intervals.scales import Transform, apply
from .._base.arrays import Floats
from .._base.rounding import r_round
from .._record.intervals import Intervals, matrices_of, transforms_of
from .._rlang.numbers import decimals_for, format_number, format_numbers

_HEADINGS = {
    "norm": "     Normal        ",
    "basic": "     Basic         ",
    "stud": "   Studentized     ",
    "perc": "    Percentile     ",
    "bca": "      BCa          ",
    "bc": "       BC          ",
}
INTERVAL_NAMES = {kind: heading.strip() for kind, heading in _HEADINGS.items()}

# By whether h and hinv count as supplied.
_SCALE_NOTES = {
    (False, False): "Calculations and Intervals on Original Scale",
    (False, True): "Calculations on Original Scale  but Intervals Transformed",
    (True, False): "Calculations and Intervals on  Transformed Scale",
    (True, True): "Calculations on Transformed Scale;  Intervals on Original Scale",
}


def interval_text(ci: Intervals, hinv: Transform | None = None) -> str:
    """Return what R's ``print`` writes, without the final newline."""
    matrices = matrices_of(ci)
    kinds = list(matrices)
    t0 = float(apply("hinv", hinv, ci.t0))
    in_first = len(kinds) if len(kinds) <= 3 else math.ceil(len(kinds) / 2)
    tables = [
        _table({kind: matrices[kind] for kind in group}, t0, hinv)
        for group in (kinds[:in_first], kinds[in_first:])
        if group
    ]
    lines = [
        "BOOTSTRAP CONFIDENCE INTERVAL CALCULATIONS",
        f"Based on {ci.R} bootstrap replicates",
        "",
        "CALL : ",
        ci.call,
        "",
        "Intervals : ",
        "\n\n".join(tables) or "none",
        _SCALE_NOTES[_claims_h(transforms_of(ci)), "hinv" in transforms_of(ci) or hinv is not None],
    ]
    for kind, matrix in matrices.items():
        if kind != "norm":
            lines += _footnotes(INTERVAL_NAMES[kind], matrix[:, 1:3], ci.R)
    return "\n".join(lines)


def _claims_h(supplied: frozenset[str]) -> bool:
    """R looks for ``h`` by partial name, so a lone ``hdot`` or ``hinv`` passes for it."""
    return "h" in supplied or len(supplied) == 1


def _table(matrices: dict[str, Floats], t0: float, hinv: Transform | None) -> str:
    percents = 100 * next(iter(matrices.values()))[:, 0]
    ends = apply("hinv", hinv, np.hstack([matrix[:, -2:] for matrix in matrices.values()]))
    # The levels share the format of the limits, which is why these are often padded.
    numbers = np.column_stack([percents, ends])
    rounded = [r_round(x, decimals_for(t0)) for x in numbers.ravel().tolist()]
    cells = format_numbers(rounded, nan="NA" if math.isnan(t0) else "NaN")
    rows = []
    for percent, row in zip(percents, np.reshape(cells, numbers.shape), strict=True):
        pairs = (f"({low}, {high} )  " for low, high in row[1:].reshape(-1, 2))
        rows.append(" ".join([f"{format_number(percent)}%  ", *pairs]))
    return " ".join(["Level", *(_HEADINGS[kind] for kind in matrices)]) + "\n" + " \n".join(rows)


def _footnotes(name: str, ranks: Floats, count: int) -> list[str]:
    notes = []
    if ((ranks <= 1) | (ranks >= count)).any():
        notes.append(f"Warning : {name} Intervals used Extreme Quantiles")
    if ((ranks <= 10) | (ranks >= count - 9)).any():
        notes.append(
            f"Some {name if name.startswith('BC') else name.lower()} intervals may be unstable"
        )
    return notes
