"""The package forcats."""

from ..model.context import Context
from ..model.kinds import Trait, Untranslatable, vector
from ..model.python import call
from ..model.table import translates
from ..model.values import Value, array, literal
from .base.frames import assigned
from .base.subscripts import column_of


@translates("as_factor", "haven::as_factor")
def _as_factor(t: Context, x: Value) -> Value:
    """Of a frame, it converts the columns that have labels."""
    if x.kind.shape != "frame":
        return _of_a_vector(t, x)
    if x.kind.item:
        raise Untranslatable("as_factor() of columns that are not known")
    x = t.once(x, "frame")
    names = [name for name, c in x.kind.fields if c.labels or c.has(Trait.CODED)]
    return assigned(x, {name: _of_a_vector(t, column_of(x, name)) for name in names})


def _of_a_vector(t: Context, x: Value) -> Value:
    kind = x.kind
    if kind.element == "factor":
        return x
    if kind.has(Trait.CODED) or kind.element in ("any", "plain"):
        raise Untranslatable("as_factor() of values whose labels are not known")
    if kind.labels:
        made = vector("factor", kind.size, fewest=kind.fewest, missing=kind.missing)
        return Value(call("rstats.as_factor", array(x), dict(kind.labels)), made)
    if kind.element == "text":  # the levels are in the order of their appearance
        x = t.once(array(x), "labels")
        return t.r("factor", x, t.r("unique", x))
    if kind.element == "logical":
        return t.r("factor", x, t.r("c", literal(False), literal(True)))
    return t.r("factor", x)
