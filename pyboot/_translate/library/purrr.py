"""The package purrr."""

from ..model.context import Context
from ..model.table import Lazy, labelled, translates
from ..model.values import Value


@translates("map", ignores=".progress")
def _map(t: Context, _x: Value, _f: Lazy, *extra: Value) -> Value:
    return t.r("lapply", _x, _f, *labelled(extra))


@translates("map_dbl", "map_int", ignores=".progress")
def _map_numbers(t: Context, _x: Value, _f: Lazy, *extra: Value) -> Value:
    return t.r("sapply", _x, _f, *labelled(extra))


@translates("map_dfr", "map_df")
def _map_rows(t: Context, _x: Value, _f: Lazy, *extra: Value, _id: Value | None = None) -> Value:
    return t.r("dplyr::bind_rows", _map(t, _x, _f, *extra), _id=_id)
