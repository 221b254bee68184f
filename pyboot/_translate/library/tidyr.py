"""The package tidyr."""

from ..model.context import Context
from ..model.table import translates
from ..model.values import Value, frame


@translates("drop_na")
def _drop_na(t: Context, data: Value) -> Value:
    return t.r("na.omit", frame(data))
