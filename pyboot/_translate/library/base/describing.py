"""``summary``."""

from ...model.context import Context
from ...model.kinds import Kind, result
from ...model.python import call, method
from ...model.table import translates
from ...model.traits import Class, Trait
from ...model.values import Value, array, count, expected, is_number
from ..passing import labelled_as_known, with_truth_values
from ..stats.fits import summary_of
from .dates import rounding_down
from .margins import summary_of_table


@translates("summary", takes_dates=True, ignores="digits")
def _summary(
    t: Context,
    object: Value,
    *,
    maxsum: Value | None = None,
) -> Value:
    if found := summary_of(object):
        return found
    if object.kind.cls is Class.RUN:
        return Value(method(object, "summary"), result())
    kind = object.kind
    if kind.has(Trait.COUNTS):
        return summary_of_table(t, object)
    if not (kind.is_flat or kind.is_grid or kind.shape in ("frame", "unknown")):
        raise expected("data or a model", object)
    if kind.element == "date":
        rounding_down(t)
    if kind.shape == "scalar":
        object = array(object)
    data = with_truth_values(t, object if kind.is_flat else labelled_as_known(object))
    node = call("rstats.summary", data, maxsum=maxsum and count(maxsum))
    has_numbers = kind.element == "factor" or (is_number(kind) and kind.element != "logical")
    if kind.is_flat and has_numbers:
        return Value(node, Kind("named", "number", missing=True, fewest=1))
    return Value(node, result())  # R's holds text
