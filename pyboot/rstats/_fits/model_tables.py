"""The effects and the means of the cells of a designed experiment."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import shown
from ..._base.errors import BootError, warn
from ..._models.values import Value, factor_of, is_text
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers
from ..._rlang.tables import zapped
from ..._tables.factors import Factor
from .base import Printed
from .linear import LinearFit
from .text import DIGITS, named_numbers, plain, without_ties

GRAND_MEAN = "Grand mean"
# The levels of each factor of a term.
Sides = dict[str, Sequence[str]]


def sequential_part(fit: LinearFit, term: tuple[int, ...], with_margins: bool) -> Floats:
    """Return what a term adds to the fit of those before it, and perhaps what its margins do."""
    layout, kept = fit._design.layout, fit._solution.kept
    counted = [
        {*other} <= {*term} if with_margins else other == term
        for other in ((), *layout.terms.terms)
    ]
    effects = fit._solution.effects * np.array(counted)[layout.assign[kept]]
    result: Floats = fit._solution.basis @ effects
    return result


@np.errstate(invalid="ignore")
def cell_means(values: Floats, factors: Sequence[Factor]) -> tuple[Floats, Floats]:
    """Return the size and the mean of each cell, with an axis for each factor."""
    shape = [len(factor.levels) for factor in factors]
    place = np.ravel_multi_index([factor.codes for factor in factors], shape)
    sizes, sums = (np.bincount(place, x, math.prod(shape)).reshape(shape) for x in (None, values))
    return sizes.astype(float), sums / sizes


class ModelTables(Printed):
    """What `AovFit.model_tables` documents."""

    def __init__(self, fit: LinearFit, type: str, se: bool, wanted: list[str] | None) -> None:
        terms, frame = fit._terms, fit._frame
        if frame.weights is not None or frame.offset is not None or not terms.has_intercept:
            raise BootError("model_tables() needs an intercept, and no weights or offset.")
        if not {*(wanted or ())} <= {*terms.labels}:
            raise BootError(f"cterms must be among {shown(terms.labels)}; got {shown(wanted)}.")
        self._type, self._cells = type, dict[str, tuple[Sides, Floats, Floats]]()
        estimated, uncounted = fit._design.layout.assign[fit._solution.kept], set()
        for number, (label, term) in enumerate(zip(terms.labels, terms.terms, strict=True), 1):
            if number in estimated and label in (wanted or terms.labels):
                factors = {terms.variables[k].name: factor_of(frame.values[k]) for k in term}
                part = sequential_part(fit, term, with_margins=type == "means")
                sides: Sides = {name: factor.levels for name, factor in factors.items()}
                self._cells[label] = (sides, *cell_means(part, list(factors.values())))
                if numbers := [
                    terms.variables[k].name for k in term if _is_number(frame.values[k])
                ]:
                    warn(f"non-factors ignored: {', '.join(numbers)}. Their cells are not counted.")
                    uncounted.add(label)
        self.tables: dict[str, Any] = {GRAND_MEAN: fit._y.mean()} if type == "means" else {}
        self.tables |= {k: _labelled(means, sides) for k, (sides, _, means) in self._cells.items()}
        counts = {
            label: _labelled(sizes, sides) if np.ptp(sizes) else int(sizes.flat[0])
            for label, (sides, sizes, _) in self._cells.items()
            if label not in uncounted
        }
        self._is_balanced = all(isinstance(count, int) for count in counts.values())
        self.n: Any = pd.Series(counts) if self._is_balanced else counts
        self.se: dict[str, float] | None = None
        if se and self._is_balanced:
            self.se = dict(
                np.sqrt((2 if type == "means" else 1) * fit._variance() / pd.Series(counts))
            )
        elif se:
            warn("Design is unbalanced, so no one standard error serves a table. Use TukeyHSD().")

    def __str__(self) -> str:
        lines = [f"Tables of {self._type}"]
        if GRAND_MEAN in self.tables:
            lines += [GRAND_MEAN, named_numbers([""], [self.tables[GRAND_MEAN]], 7)]
        for label, (sides, sizes, means) in self._cells.items():
            write = functools.partial(_text, sides, means, None if self._is_balanced else sizes)
            lines += [f"\n {label} ", without_ties(write)]
        if self.se is not None:
            what = "for differences of means" if self._type == "means" else "of effects"
            cells = [[plain(x, DIGITS), str(self.n[k])] for k, x in self.se.items()]
            table = format_matrix(["", "replic."], list(self.se), cells)
            lines += [f"\nStandard errors {what}", table]
        return "\n".join(lines)


def _is_number(value: Value) -> bool:
    """R counts truth values as numbers here."""
    return not (isinstance(value, Factor) or is_text(value))


def _labelled(values: Floats, sides: Sides) -> Any:
    axes = [pd.Index(levels, name=name) for name, levels in sides.items()]
    return values if len(axes) > 2 else (pd.Series, pd.DataFrame)[len(axes) - 1](values, *axes)


def _text(sides: Sides, means: Floats, sizes: Floats | None, digits: int, factor: float) -> str:
    """Print a table. With ``sizes``, a row of those follows each row of means."""
    (first, rows), *others = sides.items()
    means = means * factor
    if not others and sizes is None:
        return f"{first}\n{named_numbers(rows, zapped(means, digits), 7)}"
    if sizes is not None and not others:
        columns = [format_numbers(pair, digits) for pair in zip(means, sizes, strict=True)]
        return format_matrix(["", "rep"], rows, columns)
    if sizes is not None:
        means = np.stack([means, sizes], axis=1).reshape(-1, *means.shape[1:])
        rows = [label for row in rows for label in (row, "rep")]
    cells = np.reshape(format_numbers(zapped(means.ravel(), digits)), means.shape)
    (second, headings), *layers = others
    margin = [f"  {row}".ljust(len(first)) for row in rows]
    width = max(map(len, margin))
    pages = []
    for place in itertools.product(*map(range, cells.shape[:1:-1])):
        page = format_matrix(margin, headings, cells.T[place].tolist(), right=False)
        levels = (f"{name} = {xs[k]}" for (name, xs), k in zip(layers, place[::-1], strict=True))
        title = f", , {', '.join(levels)}\n\n" * bool(layers)
        pages.append(f"{title}{' ' * width}{second}\n{first}{page[len(first) :]}")
    return "\n\n".join(pages) + "\n" * bool(layers)
