"""The package stringr."""

from ..model.context import Context
from ..model.kinds import Untranslatable
from ..model.table import translates
from ..model.values import Value, literal


@translates("str_c")
def _join(
    t: Context, *values: Value, sep: Value | None = None, collapse: Value | None = None
) -> Value:
    if any(value.kind.missing for value in values):
        raise Untranslatable("str_c() of values that may be NA")
    return t.r("paste", *values, sep=sep or literal(""), collapse=collapse)
