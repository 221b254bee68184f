"""Terms that take constants from the data: polynomials, splines and standardized columns.

Each function here learns its constants, and returns the function that applies them to any data.

References
----------
Forsythe (1957), Journal of the Society for Industrial and Applied Mathematics 5, 74-88.
de Boor (1978), A Practical Guide to Splines.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError, warn
from .._base.extended import extend, extended_sum, narrow, total
from .._summaries.quantiles import quantiles
from .values import Matrix, Truth, Value, as_matrix, flag_of, vector_of, whole_number_of

Basis = Callable[..., Value]


@dataclass(frozen=True)
class Learner:
    """A function whose value for one case depends on the other cases."""

    learn: Callable[..., Basis]
    # Whether R's predict() reuses the constants, rather than learning them from the new data.
    is_kept_by_r: bool = False
    # Levels are the same in any part of the data that a model can be fitted to.
    learns_only_levels: bool = False


def scale(x: Value, center: Value | bool = True, scale: Value | bool = True) -> Basis:
    """Centre columns, and divide them by their root mean squares. Either may be given."""
    columns = as_matrix(x).values.T
    known = ~np.isnan(columns)
    counts = known.sum(axis=1)
    means = narrow(total(extend(np.where(known, columns, 0))) / counts)
    centres = _per_column("center", center, means, 0)
    squares = extended_sum(np.where(known, columns - centres[:, np.newaxis], 0) ** 2)
    spreads = _per_column("scale", scale, np.sqrt(squares / np.maximum(counts - 1, 1)), 1)
    return lambda x: Matrix((as_matrix(x).values - centres) / spreads, as_matrix(x).labels)


def _per_column(name: str, option: Value | bool, own: Floats, neutral: float) -> Floats:
    if isinstance(option, bool | Truth):
        return own if flag_of(option) else np.full(len(own), neutral)
    if len(option) != len(own):
        raise BootError(f"{name} must be TRUE, FALSE or one number for each column")
    return vector_of(option)


def orthogonal_polynomials(x: Floats, degree: int) -> Callable[[Floats], Floats]:
    """Return the polynomials of degrees 1 and up that are orthonormal over the points ``x``.

    Each is made orthogonal to all before it, twice, which stays accurate at any degree.
    """
    centre = x.mean()
    x, steps = x - centre, np.zeros((degree + 1, degree))
    basis = np.full((degree + 1, len(x)), len(x) ** -0.5)
    for k in range(degree):
        column = x * basis[k]
        for _ in range(2):
            along = basis[: k + 1] @ column
            column = column - along @ basis[: k + 1]
            steps[: k + 1, k] += along
        steps[k + 1, k] = np.sqrt(column @ column)
        basis[k + 1] = column / steps[k + 1, k]

    def evaluate(points: Floats) -> Floats:
        points = points - centre
        if np.array_equal(points, x):
            return basis[1:].T
        rows = np.full((degree + 1, len(points)), basis[0, 0])
        for k in range(degree):
            rows[k + 1] = (points * rows[k] - steps[: k + 1, k] @ rows[: k + 1]) / steps[k + 1, k]
        return rows[1:].T

    return evaluate


def poly(x: Value, *more: Value, degree: Value | int = 1, raw: Value | bool = False) -> Basis:
    """Orthogonal or raw polynomials, in one variable or in several."""
    gives_degree = len(more) == 1 and len(more[0]) == 1
    highest = whole_number_of("degree", more[0] if gives_degree else degree, 1)

    def variables(*values: Value) -> list[Floats]:
        return [c for v in values[: 1 if gives_degree else None] for c in as_matrix(v).values.T]

    columns = variables(x, *more)
    if (highest + 1) ** len(columns) > 10**5 or len(set(map(len, columns))) > 1:
        raise BootError("poly() needs variables of one length, and fewer than 100,000 terms")
    bases = [_one_variable(column, highest, flag_of(raw)) for column in columns]
    grid = itertools.product(range(highest + 1), repeat=len(columns))
    powers = np.array([reverse[::-1] for reverse in grid if 0 < sum(reverse) <= highest])
    labels = tuple(".".join(map(str, row)) for row in powers.tolist())

    def evaluate(*values: Value) -> Matrix:
        parts = [basis(column) for basis, column in zip(bases, variables(*values), strict=True)]
        if len(parts) == 1:
            return Matrix(parts[0], labels)
        with_ones = [np.column_stack([np.ones(len(part)), part]) for part in parts]
        return Matrix(
            np.prod([p[:, k] for p, k in zip(with_ones, powers.T, strict=True)], 0), labels
        )

    return evaluate


def _one_variable(x: Floats, degree: int, is_raw: bool) -> Callable[[Floats], Floats]:
    if is_raw:
        return lambda points: np.column_stack([points**k for k in range(1, degree + 1)])
    if not np.isfinite(x).all():
        raise BootError("missing values are not allowed in 'poly'. Drop those rows from the data")
    if degree >= len(np.unique(x)):
        raise BootError("'degree' must be less than number of unique points")
    return orthogonal_polynomials(x, degree)


def b_splines(
    x: Value,
    df: Value | None = None,
    knots: Value | None = None,
    degree: Value | int = 3,
    intercept: Value | bool = False,
    Boundary_knots: Value | None = None,
) -> Basis:
    """B-splines, which go on as polynomials beyond the boundary."""
    power, first = whole_number_of("degree", degree, 1), 1 - flag_of(intercept)
    inner, ends = _knots(vector_of(x), df, knots, Boundary_knots, power + 1 - first)
    splines = _splines(inner, ends, power)

    def evaluate(x: Value) -> Matrix:
        points = vector_of(x)
        if ((points < ends[0]) | (points > ends[1])).any():
            warn(
                "some 'x' values beyond boundary knots may cause ill-conditioned bases. To avoid "
                "extrapolating, widen Boundary.knots or use ns()."
            )
        return _numbered(splines(points, 0)[:, first:])

    return evaluate


def natural_splines(
    x: Value,
    df: Value | None = None,
    knots: Value | None = None,
    intercept: Value | bool = False,
    Boundary_knots: Value | None = None,
) -> Basis:
    """Cubic splines that are linear beyond the boundary."""
    first = 1 - flag_of(intercept)
    inner, ends = _knots(vector_of(x), df, knots, Boundary_knots, 2 - first)
    splines = _splines(inner, ends, 3)
    # The combinations of B-splines with no curvature at the ends. Adding 0 removes signed zeros,
    # which would turn the reflections round.
    curvatures = splines(ends, 2)[:, first:] + 0.0
    straight = np.linalg.qr(curvatures.T, mode="complete").Q[:, 2:]

    def evaluate(x: Value) -> Matrix:
        points = vector_of(x)
        nearest = points.clip(*ends)
        rows = splines(nearest, 0) + (points - nearest)[:, np.newaxis] * splines(nearest, 1)
        return _numbered(rows[:, first:] @ straight)

    return evaluate


def _numbered(columns: Floats) -> Matrix:
    return Matrix(columns, tuple(str(k + 1) for k in range(columns.shape[1])))


def _knots(
    x: Floats, df: Value | None, knots: Value | None, boundary: Value | None, fewest: int
) -> tuple[Floats, Floats]:
    """Return the inner knots and the two ends. ``fewest`` is the df that needs no inner knot."""
    x = x[~np.isnan(x)]
    ends = (
        np.array([x.min(initial=np.inf), x.max(initial=-np.inf)])
        if boundary is None
        else np.sort(vector_of(boundary))
    )
    if len(ends) != 2 or not np.isfinite(ends).all() or ends[0] >= ends[1]:
        raise BootError("a spline needs two distinct, finite boundary knots")
    if knots is not None or df is None:
        inner = np.empty(0) if knots is None else np.sort(vector_of(knots))
        if not ((inner >= ends[0]) & (inner <= ends[1])).all():
            raise BootError(
                f"its knots must lie from {ends[0]:g} to {ends[1]:g}. Widen Boundary.knots"
            )
        return inner, ends
    count = whole_number_of("df", df, 0) - fewest
    if count < 0:
        warn(f"'df' was too small; have used {fewest}. Pass df={fewest} or a lower degree.")
    if count > len(x):
        raise BootError("df must be less than the number of cases")
    levels = np.linspace(0, 1, max(count, 0) + 2)[1:-1]
    return _moved_inside(quantiles(x[(x >= ends[0]) & (x <= ends[1])], levels, 7), ends), ends


def _moved_inside(inner: Floats, ends: Floats) -> Floats:
    """With many ties a quantile can fall on the boundary. R moves it 1/8 of the way to the next."""
    for end in ends:
        on_end = inner == end
        if on_end.all() and on_end.any():
            raise BootError("all its knots fall on the boundary. Give knots=, or a lower df")
        if on_end.any():
            gaps = inner[~on_end] - end
            inner = np.where(on_end, end + gaps[np.abs(gaps).argmin()] / 8, inner)
            warn("shoving 'interior' knots matching boundary knots to inside. Try a lower df.")
    return inner


def _splines(inner: Floats, ends: Floats, degree: int) -> Callable[[Floats, int], Floats]:
    """Return a function that gives a derivative of every B-spline, at each of some points."""
    from scipy.interpolate import BSpline

    knots = np.concatenate([[ends[0]] * (degree + 1), inner, [ends[1]] * (degree + 1)])
    # An inner knot on the boundary adds a spline that is 0 everywhere.
    before, after = np.count_nonzero(inner == ends[0]), np.count_nonzero(inner == ends[1])
    count = len(inner) + degree + 1
    identity = np.eye(count)[before : count - after]
    splines: Callable[[Floats, int], Floats] = BSpline(
        knots[before : len(knots) - after], identity, degree
    )
    return splines
