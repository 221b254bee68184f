"""The ways to code the levels of a factor as columns."""

import dataclasses
import functools
from collections.abc import Callable

import numpy as np

from .._base.arrays import Floats
from .._base.checks import did_you_mean
from .._base.errors import BootError, DiffersFromR, warn
from .._tables.attributes import Given
from .._tables.factors import Factor
from .bases import orthogonal_polynomials
from .values import Matrix, Value, as_matrix, factor_of, is_text, text_of, whole_number_of

# With more levels, R's polynomial contrasts lose all their digits.
_MOST_LEVELS_IN_R = 22


def with_contrasts(object: Value, contr: Value | None = None) -> Factor:
    """Attach the name of a coding, or a matrix, to a factor."""
    factor = factor_of(object)
    if contr is None:
        return factor
    if is_text(contr):
        name = text_of(contr)[0]
        if name not in _CODINGS:
            hint = did_you_mean(name, _CODINGS)
            raise BootError(f"contrasts must be a matrix or one of {', '.join(_CODINGS)}.{hint}")
        return dataclasses.replace(factor, contrasts=name)
    matrix = as_matrix(contr)
    return dataclasses.replace(
        factor, contrasts=Given(tuple(map(tuple, matrix.values.tolist())), matrix.labels)
    )


def coded(
    object: Value, contr: Value | None = None, *, base: Value | None = None
) -> Callable[..., Factor]:
    """R's ``C``. ``base`` is the number of the baseline, among the levels that were fitted."""
    factor = factor_of(object)
    if base is not None:
        is_treatment = (
            not factor.ordered
            if contr is None
            else is_text(contr) and text_of(contr)[0] == "contr.treatment"
        )
        if not is_treatment:
            raise BootError("only contr.treatment has a base")
        if len(factor.levels) < 2:
            raise BootError("contrasts can be applied only to factors with 2 or more levels")
        contr = _made_with_base(np.array(factor.levels, dtype="O"), base)
    contrasts = with_contrasts(factor, contr).contrasts
    return lambda object: dataclasses.replace(factor_of(object), contrasts=contrasts)


def coding(
    name: str, levels: tuple[str, ...], ordered: bool, contrasts: str | Given | None
) -> Matrix:
    """Return a row for each level, and a column for each coefficient."""
    if isinstance(contrasts, str) and contrasts not in _CODINGS:
        raise BootError(
            f"{name} was saved with the contrasts {contrasts}, which only R knows. Pass a matrix "
            f"or one of {', '.join(_CODINGS)} in contrasts=."
        )
    if not isinstance(contrasts, Given):
        return _CODINGS[contrasts or ("contr.poly" if ordered else "contr.treatment")](levels)
    matrix = np.array(contrasts.rows)
    if matrix.shape != (len(levels), len(levels) - 1):
        raise BootError(
            f"The contrasts of {name} must have a row for each of its {len(levels)} levels in "
            f"these cases, and one column fewer; got shape {matrix.shape}. Name a coding instead."
        )
    return Matrix(matrix, contrasts.labels)


def warn_if_r_is_inaccurate(name: str, factor: Factor) -> None:
    """Warn of polynomial contrasts that R cannot compute."""
    is_polynomial = factor.contrasts == "contr.poly" or (factor.ordered and not factor.contrasts)
    if is_polynomial and len(factor.levels) > _MOST_LEVELS_IN_R:
        warn(
            f"{name} has {len(factor.levels)} ordered levels. Beyond {_MOST_LEVELS_IN_R}, R's "
            "polynomial contrasts of high degree are wrong, so its coefficients differ; the fitted "
            "values agree. To get the same from both, use an unordered factor.",
            DiffersFromR,
        )


def _treatment(levels: tuple[str, ...], base: int = 0) -> Matrix:
    return Matrix(np.delete(np.eye(len(levels)), base, axis=1), levels[:base] + levels[base + 1 :])


def _sum_to_zero(levels: tuple[str, ...]) -> Matrix:
    return Matrix(np.vstack([np.eye(len(levels) - 1), -np.ones(len(levels) - 1)]))


def _helmert(levels: tuple[str, ...]) -> Matrix:
    """Set each level against the mean of those before it."""
    row, column = np.ogrid[: len(levels), 1 : len(levels)]
    return Matrix(np.where(row == column, column, -1.0 * (row < column)))


def _polynomial(levels: tuple[str, ...]) -> Matrix:
    scores: Floats = np.arange(len(levels), dtype=float)
    labels = (".L", ".Q", ".C", *(f"^{k}" for k in range(4, len(levels))))
    return Matrix(
        orthogonal_polynomials(scores, len(levels) - 1)(scores), labels[: len(levels) - 1]
    )


_CODINGS: dict[str, Callable[[tuple[str, ...]], Matrix]] = {
    "contr.treatment": _treatment,
    "contr.SAS": lambda levels: _treatment(levels, len(levels) - 1),
    "contr.sum": _sum_to_zero,
    "contr.helmert": _helmert,
    "contr.poly": _polynomial,
}


def _levels_of(n: Value) -> tuple[str, ...]:
    if len(n) > 1:
        return tuple(text_of(n))
    return tuple(str(k + 1) for k in range(min(whole_number_of("n", n, 2), 10_000)))


def _made(name: str, n: Value) -> Matrix:
    return _CODINGS[name](_levels_of(n))


def _made_with_base(n: Value, base: Value | int = 1) -> Matrix:
    if whole_number_of("base", base, 1) > len(levels := _levels_of(n)):
        raise BootError("base must be the number of a level")
    return _treatment(levels, whole_number_of("base", base, 1) - 1)


# The codings as functions in a formula, as in C(g, contr.sum(3)).
MAKERS: dict[str, Callable[..., Matrix]] = {
    **{name: functools.partial(_made, name) for name in _CODINGS},
    "contr.treatment": _made_with_base,
}
