"""What the searches return. Each prints as R's list does."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.public import Public
from ..._base.types import FloatOrArray, MaybeNone
from ..._rlang.layout import format_matrix, format_named_vector, format_vector
from ..._rlang.numbers import format_numbers


def _as_list(parts: Mapping[str, object]) -> str:
    return "\n".join(f"${name.replace('_', '.')}\n{_text(x)}\n" for name, x in parts.items())


def _text(value: object) -> str:
    if value is None:
        return "NULL"
    if isinstance(value, str):
        return f'[1] "{value}"'
    if isinstance(value, pd.Series):
        return format_named_vector(list(map(str, value.index)), format_numbers(value))
    array = np.atleast_1d(np.asarray(value, dtype=float))
    if array.ndim == 1:
        return format_vector(format_numbers(array))
    columns = [format_numbers(column) for column in array.T]
    if isinstance(value, pd.DataFrame):
        return format_matrix(list(map(str, value.index)), list(map(str, value.columns)), columns)
    places = range(1, len(array) + 1)
    rows = [f"[{k},]".rjust(len(f"[{len(array)},]")) for k in places]
    return format_matrix(rows, [f"[,{k}]" for k in places], columns)


@dataclass(frozen=True, eq=False, repr=False)
class Optimum(metaclass=Public):
    """The result of `optim`. It prints as in R.

    R name: the list that ``optim`` returns.

    Attributes
    ----------
    par : ndarray, Series or float
        The best point found, in the form of the start.
    value : float
        The function there.
    counts : Series
        The evaluations of the "function" and of the "gradient", apart from those for differences.
    convergence : int
        0 if the search converged, 1 if it reached ``maxit``, 10 if the simplex degenerated, and 52
        if a line search of L-BFGS-B failed.
    message : str or None
        Why L-BFGS-B stopped.
    hessian : ndarray, DataFrame or None
        The second derivatives, if they were asked for.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.optim([1, 1], lambda p: ((p - [2, 3]) ** 2).sum()).convergence
    0
    """

    par: FloatOrArray
    value: float
    counts: pd.Series
    convergence: int
    message: str | None = None
    hessian: Floats | MaybeNone = None

    def __repr__(self) -> str:
        names = [field.name for field in fields(self)][: -1 if self.hessian is None else None]
        return _as_list({name: getattr(self, name) for name in names})


@dataclass(frozen=True, eq=False, repr=False)
class Minimum(metaclass=Public):
    """The result of `nlm`. It prints as in R.

    R name: the list that ``nlm`` returns.

    Attributes
    ----------
    minimum : float
        The least value found.
    estimate, gradient : ndarray or float
        The point, and the slopes there.
    hessian : ndarray or None
        The second derivatives, if they were asked for.
    code : int
        Why the search stopped: 1 if the gradient is small, 2 if the step is, 3 if no lower point
        was found, 4 at ``iterlim``, and 5 after five steps in a row of ``stepmax``.
    iterations : int
        The number of steps.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.nlm(lambda p: ((p - 2) ** 2).sum(), [10, 10]).code
    1
    """

    minimum: float
    estimate: FloatOrArray
    gradient: FloatOrArray
    hessian: Floats | MaybeNone
    code: int
    iterations: int

    def __repr__(self) -> str:
        return _as_list({name: value for name, value in vars(self).items() if value is not None})


@dataclass(frozen=True, repr=False)
class Extremum(metaclass=Public):
    """The result of `optimize`. It prints as in R.

    R name: the list that ``optimize`` returns.

    Attributes
    ----------
    minimum, maximum : float or None
        The point, under the name of what was sought.
    objective : float
        The function there.

    Examples
    --------
    >>> from pyboot import rstats
    >>> round(rstats.optimize(lambda x: x * (1 - x), [0, 1], maximum=True).objective, 6)
    0.25
    """

    minimum: float | MaybeNone
    maximum: float | MaybeNone
    objective: float

    def __repr__(self) -> str:
        return _as_list({name: value for name, value in vars(self).items() if value is not None})


@dataclass(frozen=True, repr=False)
class Root(metaclass=Public):
    """The result of `uniroot`. It prints as in R.

    R name: the list that ``uniroot`` returns.

    Attributes
    ----------
    root, f_root : float
        The point, and the function there.
    iter : int
        The number of steps, with those that widened the interval.
    init_it : float
        The number of those, or NaN if it was not widened.
    estim_prec : float
        The width of the last bracket.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.uniroot(lambda x: x * x - 2, [0, 2]).iter
    6
    """

    root: float
    f_root: float
    iter: int
    init_it: float
    estim_prec: float

    def __repr__(self) -> str:
        return _as_list(vars(self))
