"""The package tidyr."""

from ..model.context import Context
from ..model.table import Unevaluated, translates
from ..model.values import Value, expected
from .base.choosing import chosen
from .dplyr.evaluating import any_numbers, renumbered
from .stats.frames import without_gaps


@translates("drop_na")
def _drop_na(t: Context, data: Value, *columns: Unevaluated) -> Value:
    data = any_numbers(data)
    return renumbered(t, without_gaps(data, chosen(t, data.kind, [node for _, node in columns])))


@translates("replace_na")
def _replace_na(t: Context, data: Value, replace: Value) -> Value:
    if not data.kind.is_flat:
        raise expected("a vector", data)
    return t.r("dplyr::coalesce", data, replace)
