"""The design matrix of a model, with R's columns under R's names."""

import functools
import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.checks import did_you_mean, shown
from .._base.errors import BootError
from .._base.memory import check_fits, keep_freed_pages
from .._tables.factors import Factor
from .contrasts import coding, warn_if_r_is_inaccurate, with_contrasts
from .frame import ModelFrame
from .terms import Terms
from .values import Dates, Matrix, Truth, Value, numbers_of, read_value, truth_as_factor


class Levels(NamedTuple):
    """What a design needs to know of a factor."""

    levels: tuple[str, ...]
    ordered: bool
    contrasts: Any


# Of a variable: the levels of a factor, or what each column of numbers adds to the name.
Shape = Levels | tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Layout:
    """How variables become columns. It remembers levels, so it can be applied to new cases."""

    terms: Terms
    shapes: tuple[Shape, ...]
    names: tuple[str, ...]
    # For each column its term, counted from 1; 0 for the intercept.
    assign: Ints
    # For each term, its variables and the coding of those that are factors.
    parts: tuple[tuple[tuple[int, Floats | None], ...], ...]

    def matrix(self, values: Sequence[Any], n: int) -> Floats:
        """Build the columns. A case with a missing value gets NaN where that enters."""
        matrix, start = np.empty((n, len(self.names)), order="F"), int(self.terms.has_intercept)
        matrix[:, :start] = 1
        for term in self.parts:
            columns = functools.reduce(_interact, [_columns(values[k], rows) for k, rows in term])
            matrix[:, start : start + columns.shape[1]] = columns
            start += columns.shape[1]
        return matrix

    def cells(self, number: int) -> tuple[list[str], Floats]:
        """Name the cells of a term, and give its columns for each. Any numbers in it are 1."""
        names, rows = [], []
        for k, coded in self.parts[number - 1]:
            shape, name = self.shapes[k], self.terms.variables[k].name
            names.append(shape.levels if isinstance(shape, Levels) else [name + s for s in shape])
            rows.append(np.eye(len(shape)) if coded is None else coded[:-1])
        labels = [":".join(cell[::-1]) for cell in itertools.product(*names[::-1])]
        return labels, functools.reduce(lambda a, b: np.asarray(np.kron(b, a), dtype=float), rows)


@dataclass(eq=False)
class Design:
    """A model's data as numbers."""

    frame: ModelFrame
    layout: Layout
    matrix: Floats

    @property
    def offset(self) -> Floats:
        """The offset, which is 0 if there is none."""
        return np.zeros(len(self.matrix)) if self.frame.offset is None else self.frame.offset

    @property
    def constant_columns(self) -> int:
        """How many of the first columns add up to a column of ones, if any do."""
        first = self.matrix[:, self.layout.assign == self.layout.assign[:1]]
        is_constant = ((first == 0) | (first == 1)).all() and (first.sum(axis=1) == 1).all()
        return first.shape[1] if is_constant else 0


def build_design(terms: Terms, frame: ModelFrame, contrasts: Any = None) -> Design:
    """Code the variables of a frame. ``contrasts`` maps the names of factors to their codings."""
    values = frame.values if contrasts is None else _with_contrasts(frame, contrasts)
    # The response counts only as part of an interaction. Its levels would split the cache.
    response = _shape(values[0]) if terms.crosses_response else ()
    layout = _layout(terms, (response, *map(_shape, values[1:])))
    n = len(frame.cases)
    if (size := n * len(layout.names)) > 10**4:
        keep_freed_pages(64 * size)  # a fit holds several copies of the matrix
    if size > 10**7:
        _check_room(n, len(layout.names))
    for variable, value in zip(terms.variables[1:], values[1:], strict=True):
        if isinstance(value, Factor):
            warn_if_r_is_inaccurate(variable.name, value)
    return Design(frame, layout, layout.matrix(values, n))


def _with_contrasts(frame: ModelFrame, contrasts: Any) -> list[Value]:
    if not isinstance(contrasts, Mapping):
        contrasts = _by_default(frame, contrasts)
    values = list(frame.values)
    factors = {
        variable.name.strip("`"): k
        for k, variable in enumerate(frame.variables)
        if isinstance(values[k], Factor | Truth)
    }
    for name, given in contrasts.items():
        if name not in factors:
            raise BootError(
                f"contrasts must name factors of the formula, here {shown(list(factors))}; got "
                f"{shown(name)}.{did_you_mean(name, factors)}"
            )
        value = values[factors[name]]
        factor = truth_as_factor(value) if isinstance(value, Truth) else value
        values[factors[name]] = with_contrasts(factor, read_value("contrasts", given))
    return values


def _by_default(frame: ModelFrame, codings: Any) -> dict[str, str]:
    """Give each factor that has no coding one of two, by whether it is ordered."""
    if not isinstance(codings, list | tuple | np.ndarray) or len(codings) != 2:
        raise BootError(
            f'contrasts must be a dict such as {{"g": "contr.sum"}}, or the names of two codings; '
            f"got {shown(codings)}."
        )
    return {
        variable.name.strip("`"): codings[int(isinstance(value, Factor) and value.ordered)]
        for variable, value in zip(frame.variables, frame.values, strict=True)
        if isinstance(value, Truth) or (isinstance(value, Factor) and value.contrasts is None)
    }


def _shape(value: Value) -> Shape:
    if isinstance(value, np.ndarray | Dates):
        return ("",)
    if isinstance(value, Matrix):
        return _suffixes(value) if value.values.shape[1] != 1 else ("",)
    if isinstance(value, Factor):
        return Levels(value.levels, value.ordered, value.contrasts)
    return Levels(("FALSE", "TRUE"), False, None)


def _suffixes(matrix: Matrix) -> tuple[str, ...]:
    return matrix.labels or tuple(str(k + 1) for k in range(matrix.values.shape[1]))


@functools.lru_cache(maxsize=128)
def _layout(terms: Terms, shapes: tuple[Shape, ...]) -> Layout:
    names, assign, parts = ["(Intercept)"] * terms.has_intercept, [0] * terms.has_intercept, []
    for number, (term, whole) in enumerate(
        zip(terms.terms, _without_contrasts(terms, shapes), strict=True), 1
    ):
        coded = [_coded(terms.variables[k].name, shapes[k], k in whole) for k in term]
        count = math.prod(len(labels) for labels, _ in coded)
        _check_room(count, count)
        # The first variable varies fastest.
        names += functools.reduce(
            lambda a, b: [f"{x}:{y}" for y in b for x in a], [labels for labels, _ in coded]
        )
        assign += [number] * count
        parts.append(tuple((k, rows) for k, (_, rows) in zip(term, coded, strict=True)))
    return Layout(terms, shapes, tuple(names), np.array(assign, dtype=np.intp), tuple(parts))


def _without_contrasts(terms: Terms, shapes: tuple[Shape, ...]) -> list[set[int]]:
    """For each term, find the factors that get a column for every level.

    They are those without which the term is not part of an earlier one and, if there is no
    intercept, the first factor besides.
    """
    found, needs_constant = [], not terms.has_intercept
    earlier: list[set[int]] = [set()]
    for term in terms.terms:
        factors = [k for k in term if isinstance(shapes[k], Levels)]
        whole = {k for k in factors if not any(set(term) - {k} <= other for other in earlier)}
        if needs_constant and factors:
            whole.add(factors[0])
            needs_constant = False
        found.append(whole)
        earlier.append(set(term))
    return found


def _coded(name: str, shape: Shape, every_level: bool) -> tuple[list[str], Floats | None]:
    """Name a variable's columns. For a factor, also give each level's row, and one of NaN."""
    if not isinstance(shape, Levels):
        return [name + suffix for suffix in shape], None
    count = len(shape.levels)
    if count < 2:
        raise BootError(
            f"contrasts can be applied only to factors with 2 or more levels; {name} has only "
            f"{shape.levels[0]!r}. Remove it from the formula."
        )
    _check_room(count, 4 * count)
    rows = Matrix(np.eye(count), shape.levels) if every_level else coding(name, *shape)
    missing = np.full(rows.values.shape[1], np.nan)
    return [name + suffix for suffix in _suffixes(rows)], np.vstack([rows.values, missing])


def _columns(value: Any, rows: Floats | None) -> Floats:
    if rows is None:
        numbers = numbers_of(value)
        return numbers if numbers.ndim > 1 else numbers[:, np.newaxis]
    return rows[(truth_as_factor(value) if isinstance(value, Truth) else value).codes]


def _interact(first: Floats, second: Floats) -> Floats:
    products = first[:, np.newaxis, :] * second[:, :, np.newaxis]
    return products.reshape(len(first), first.shape[1] * second.shape[1])


def _check_room(n: int, columns: int) -> None:
    check_fits(8 * n * columns, "The design matrix", "Look for a factor with too many levels.")
