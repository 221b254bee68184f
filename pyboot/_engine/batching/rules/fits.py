"""Model fits, and other results that are objects. Each resample gets a real one of its own."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from .... import rstats
from ...._models.terms import parse_formula
from ...._rlang.syntax import Call, Name, walk
from ....rstats._fits.together import begin_glm, finish_glm, score_together
from ..blocks import Array
from ..forms import Form, Numbers, Opaque, Pooled
from ..nodes import Node, fixed
from ..tape import Declined, Slot, record
from .row_by_row import each_row
from .tables import column, column_names, frame_of, has_column


def lm(*args: Any, **kwargs: Any) -> Form:
    """Fit each resample by itself."""
    return Opaque(_fits(rstats.lm, inspect.signature(rstats.lm).bind(*args, **kwargs).arguments))


def glm(*args: Any, **kwargs: Any) -> Form:
    """Read each resample by itself, and take the steps of scoring together."""
    begun = _fits(begin_glm, inspect.signature(rstats.glm).bind(*args, **kwargs).arguments)
    finish = each_row(finish_glm, iter, lambda fits: score_together(list(fits)))
    return Opaque(record(finish, begun, begun))


def _fits(fit: Callable[..., Any], options: dict[str, Any]) -> Slot:
    """Take only the formula's columns, as plain arrays."""
    table = options.pop("data", None)
    is_frame = isinstance(table, Node) and isinstance(table.example, pd.DataFrame)
    if not is_frame or not table.varies or options.keys() - {"formula", "family"}:
        raise Declined("fits a model with more than a formula, a family and a resampled frame")
    options = fixed(options)
    names = _variables(options["formula"], table)
    sources = [_source(column(table, name)) for name in names]

    def fit_row(*columns: Any) -> Any:
        return fit(data=dict(zip(names, columns, strict=True)), **options)

    slots, readers = zip(*sources, strict=True)
    return record(each_row(fit_row, *readers), *slots)


def _variables(formula: Any, table: Node) -> list[Any]:
    parts = list(walk(parse_formula(formula)))
    functions = [part.function for part in parts if isinstance(part, Call)]
    names = {part.name for part in parts if isinstance(part, Name) and part not in functions}
    for name in sorted(names - {"."}):
        if not has_column(table, name):  # it would be sought in the statistic's own frame
            raise Declined(f"has {name} in a formula, which is not a column of the data")
    return [name for name in column_names(table.example) if name in names or "." in names]


def _source(form: Form) -> tuple[Slot, Callable[[Array], Iterable[Any]]]:
    """Return a column's slot, and what turns a block of it into real columns."""
    if isinstance(form, Pooled):
        return form.positions, lambda positions: map(form.pool.take, positions)
    assert isinstance(form, Numbers)
    return form.values, iter


def part_of(get: Callable[..., Any], node: Node, /, *args: Any, **kwargs: Any) -> Form:
    """Return the form of a field, an item or a method's result."""
    assert isinstance(node.form, Opaque)
    args, kwargs = fixed((args, kwargs))
    slot = record(each_row(lambda whole: get(whole, *args, **kwargs), iter), node.form.objects)
    first = get(node.form.objects.sample[0], *args, **kwargs)
    if isinstance(first, pd.DataFrame):
        return frame_of(slot, first.index, first.columns)
    if slot.sample.dtype == object:
        return Opaque(slot)
    return Numbers(slot, labels=first.index if isinstance(first, pd.Series) else None)
