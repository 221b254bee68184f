"""The values that base R has by name."""

import math

from ...rstats._hypotheses.adjusting import ADJUSTMENTS
from .kinds import partial_record, result, scalar, vector
from .python import call, code, lift
from .traits import Class
from .values import Value, literal

MONTHS = [
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
]
_LIMITS = {"double.eps": "eps", "double.xmax": "max", "double.xmin": "tiny"}
_LETTERS = "abcdefghijklmnopqrstuvwxyz"

# What R would say of itself or of a package. It can be printed, and any part of it is the same.
ABOUT_R = Value(code("'Python ' + sys.version.split()[0]"), result(Class.ABOUT_R))

CONSTANTS_OF_BASE = {
    **dict.fromkeys(("R.version", "version", "R.version.string"), ABOUT_R),
    "T": literal(True),
    "F": literal(False),
    "pi": literal(math.pi).but(code=code("np.pi")),
    ".Machine": Value(
        lift({name: code(f"np.finfo(float).{word}") for name, word in _LIMITS.items()}),
        partial_record(**dict.fromkeys(_LIMITS, scalar(least=0))),
    ),
    "month.name": Value(call("np.array", MONTHS), vector("text", 12)),
    "p.adjust.methods": Value(
        call("np.array", list(ADJUSTMENTS)), vector("text", len(ADJUSTMENTS))
    ),
    "month.abb": Value(call("np.array", [name[:3] for name in MONTHS]), vector("text", 12)),
    "letters": Value(call("np.array", call("list", _LETTERS)), vector("text", 26)),
    "LETTERS": Value(call("np.array", call("list", _LETTERS.upper())), vector("text", 26)),
}
