"""Splitting a term's sum of squares among its contrasts."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_counts, shown
from ..._base.errors import BootError
from ..._base.types import Counts
from ..._models.squares import effects_and_deviance
from .anova import Anova, sequential_table
from .linear import LinearFit

Split = Mapping[str, Mapping[str, Counts]]


def split_table(fit: LinearFit, split: Split) -> Anova:
    """Follow each term's row with one for each part of it."""
    terms = fit._terms
    if fit.rank < len(fit._names) or not fit.df_residual:
        raise BootError("split needs a fit with a residual, and no aliased terms. Use fewer terms.")
    if not isinstance(split, Mapping) or not all(
        name in terms.labels and ":" not in name and isinstance(parts, Mapping)
        for name, parts in split.items()
    ):
        raise BootError(
            f'split must name main effects among {shown(terms.labels)}, as in {{"g": {{"L": 1}}}}; '
            f"got {shown(split)}."
        )
    whole, deviance = effects_and_deviance(fit._solution, fit._target(fit._design), fit.weights)
    rows = dict(row for k in range(len(terms.terms)) for row in _rows(fit, whole, k, split))
    assign = np.repeat(np.arange(len(rows)) + 1, [len(part) for part in rows.values()])
    effects = np.concatenate(list(rows.values()))
    return sequential_table(list(rows), assign, effects, deviance, fit.df_residual)


def _rows(fit: LinearFit, whole: Floats, number: int, split: Split) -> Iterator[tuple[str, Floats]]:
    layout, label = fit._design.layout, fit._terms.labels[number]
    sizes = {
        fit._terms.variables[k].name: len(layout.shapes[k]) if coded is None else coded.shape[1]
        for k, coded in layout.parts[number]
    }
    effects = whole[layout.assign == number + 1]
    yield label, effects
    if len(names := sizes.keys() & split.keys()) > 1:
        raise BootError(f"split can take only one factor of {label}. Split each in its own call.")
    cells = effects.reshape(list(sizes.values()), order="F")
    for name in names:
        for title, given in split[name].items():
            numbers = np.array(check_counts("split", given, minimum=1))
            if numbers.max() > sizes[name]:
                raise BootError(f"{name} has contrasts 1 to {sizes[name]}; got {shown(given)}.")
            yield f"  {label}: {title}", cells.take(numbers - 1, list(sizes).index(name)).ravel()
