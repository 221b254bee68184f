"""What every fitted model has."""

from __future__ import annotations

import abc
import dataclasses
import functools
import inspect
import math
import warnings
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_level, did_you_mean, shown
from ..._base.errors import BootError, BootWarning, warns_once
from ..._base.public import Public
from ..._base.types import Index
from ..._models.frame import ModelFrame
from ..._models.terms import parse_formula, updated
from ..._models.values import to_python
from ..._rlang.deparser import deparse
from ..._rlang.numbers import format_numbers
from ..._rlang.syntax import Call
from .recipe import Recipe, with_gaps
from .student import quantile_of_t


class Printed(metaclass=Public):
    """An object that shows as R prints it, and whose fields have R's names."""

    def __repr__(self) -> str:
        return str(self)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or hasattr(type(self), name):
            return object.__getattribute__(self, name)
        public = [known for known in dir(self) if not known.startswith("_")]
        cure = did_you_mean(_FROM_STATSMODELS.get(name, name), public)
        raise AttributeError(f"{type(self).__name__} has no attribute {name!r}.{cure}")


_FROM_STATSMODELS = {"params": "coefficients", "rsquared": "r_squared", "conf_int": "confint"}


class LogLikelihood(float):
    """A number that knows its parameters and its cases. Arithmetic gives plain numbers."""

    df: int
    nobs: int

    def __new__(cls, value: float, df: int, nobs: int) -> Self:
        made = super().__new__(cls, value)
        made.df, made.nobs = df, nobs
        return made

    def __reduce__(self) -> tuple[Any, ...]:
        return float, (float(self),)

    def __format__(self, pattern: str) -> str:
        return format(float(self), pattern)

    def __repr__(self) -> str:
        return f"'log Lik.' {format_numbers([self])[0]} (df={self.df})"


class Fit(Printed):
    """A model that has been fitted. Subclasses work out what they can only when it is asked for."""

    _frame: ModelFrame
    _names: tuple[str, ...]
    _estimates: Floats  # NaN for a coefficient that is aliased

    def __init__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._fit()

    @abc.abstractmethod
    def _fit(self) -> None:
        """Do the work that cannot wait."""

    @abc.abstractmethod
    def _covariance(self) -> Floats:
        """Return the covariance matrix of all the coefficients."""

    @abc.abstractmethod
    def _log_likelihood(self) -> tuple[float, int]:
        """Return the maximum, and the number of parameters."""

    def _normal_log_likelihood(self, squares: float) -> float:
        """Return the maximum for normal errors, from their weighted sum of squares."""
        n, weights = self.nobs(), self._frame.weights
        logs = 0 if weights is None else np.log(weights[weights > 0]).sum()
        with np.errstate(divide="ignore"):
            return float(logs - n * (np.log(2 * np.pi * squares / n) + 1)) / 2

    def _whole_formula(self) -> Call:
        return parse_formula(self._recipe.formula)

    def __getstate__(self) -> dict[str, Any]:
        return self._recipe.stored()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._recipe = Recipe.restored(state)
        with warnings.catch_warnings(action="ignore", category=BootWarning):
            self._fit()

    @functools.cached_property
    def call(self) -> str:
        """The call, as the printout shows it."""
        return self._recipe.call()

    @property
    def formula(self) -> str:
        """The formula, with any dot spelled out."""
        return deparse(self._whole_formula())

    @property
    def coefficients(self) -> pd.Series:
        """The estimates under R's names, with NaN for those that are aliased."""
        return pd.Series(self._read_estimates().copy(), labels(self._names).view(), copy=False)

    def _read_estimates(self) -> Floats:
        return self._estimates

    @property
    def weights(self) -> Floats | None:
        """The weights of the cases, if any were given."""
        return None if self._frame.weights is None else self._frame.weights.copy()

    @property
    def na_action(self) -> Ints:
        """The numbers of the cases that were dropped for missing values, from 1."""
        complete = self._frame.complete
        return np.empty(0, np.intp) if complete is None else np.flatnonzero(~complete) + 1

    def coef(self) -> pd.Series:
        """Return the coefficients.

        R name: ``coef``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).coef().round(2).to_dict()
        {'(Intercept)': 37.29, 'wt': -5.34}
        """
        return self.coefficients

    def model_frame(self, rownames: str | None = None) -> pd.DataFrame:
        """Return the formula's variables and any "(weights)", for the cases that were fitted.

        R name: ``model.frame``. A term such as ``poly(x, 2)`` has an array in each cell.

        Parameters
        ----------
        rownames : str, optional
            The name of a first column for `case_names`, unless those just count the cases.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> list(rstats.lm("mpg ~ log(wt)", datasets.load("mtcars")).model_frame())
        ['mpg', 'log(wt)']
        """
        names = (variable.name for variable in self._frame.variables)
        columns = zip(names, map(to_python, self._frame.values), strict=True)
        frame = pd.DataFrame({k: list(v) if np.ndim(v) > 1 else v for k, v in columns}, copy=True)
        if self._frame.weights is not None:
            frame["(weights)"] = self._frame.weights
        cases = [] if rownames is None else self._recipe.row_names(self._frame)
        if any(name != str(number) for number, name in enumerate(cases, 1)):
            frame.insert(0, rownames, cases)
        return frame

    def case_names(self) -> pd.Index:
        """Return R's names for the cases of `resid` and its like: the rows' labels, from 1.

        R name: ``case.names``, or the names of the residuals.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars"), subset="hp > 250").case_names().tolist()
        ['Ford Pantera L', 'Maserati Bora']
        """
        frame = self._frame
        if frame.complete is not None and self._recipe.na_action == "exclude":
            frame = dataclasses.replace(frame, cases=frame.chosen)
        return pd.Index(self._recipe.row_names(frame), dtype=object)

    def vcov(self) -> pd.DataFrame:
        """Return the estimated covariance matrix of the coefficients.

        R name: ``vcov``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> print(rstats.lm("mpg ~ wt", datasets.load("mtcars")).vcov().loc["wt", "wt"].round(4))
        0.3126
        """
        return pd.DataFrame(self._covariance(), list(self._names), list(self._names))

    @warns_once
    def confint(self, parm: Index | None = None, level: float = 0.95) -> pd.DataFrame:
        """Return confidence intervals for the coefficients.

        R name: ``confint``. As in R, those of `glm` and `nls` come from the profile likelihood.

        Parameters
        ----------
        parm : str, int or a list of them, optional
            The coefficients, by name or by number from 1. By default, all.
        level : float
            The confidence level.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).confint("wt").round(3)
            2.5 %  97.5 %
        wt -6.486  -4.203
        """
        tail, chosen = (1 - check_level("level", level)) / 2, self._positions(parm)
        headings = [f"{text.strip()} %" for text in _percentages(tail)]
        return pd.DataFrame(self._limits(chosen, tail), [self._names[k] for k in chosen], headings)

    def _limits(self, chosen: list[int], tail: float) -> Floats:
        margins = quantile_of_t(tail, self._freedom()) * np.sqrt(self._covariance().diagonal())
        return np.column_stack([self._estimates + margins, self._estimates - margins])[chosen]

    def _freedom(self) -> float:
        """The degrees of freedom of the estimated scale."""
        return math.inf

    def _positions(self, parm: Any) -> list[int]:
        if parm is None:
            return list(range(len(self._names)))
        numbered = {k + 1: k for k in range(len(self._names))}
        known: dict[Any, int] = numbered | {name: k for k, name in enumerate(self._names)}
        wanted = list(parm) if np.iterable(parm) and not isinstance(parm, str) else [parm]
        for label in wanted:
            if label not in known:
                raise BootError(
                    f"parm must be a number from 1 to {len(self._names)} or one of "
                    f"{shown(list(self._names))}; got "
                    f"{shown(label)}.{did_you_mean(label, self._names)}"
                )
        return [known[label] for label in wanted]

    def nobs(self) -> int:
        """Return the number of cases that were fitted, leaving out those of weight 0.

        R name: ``nobs``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars"), subset="cyl > 4").nobs()
        21
        """
        weights = self._frame.weights
        return len(self._frame.cases) if weights is None else int(np.count_nonzero(weights))

    def logLik(self) -> LogLikelihood:
        """Return the log-likelihood.

        R name: ``logLik``. It is a float that prints as R's, with the attributes df and nobs.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> round(rstats.lm("mpg ~ wt", datasets.load("mtcars")).logLik(), 3)
        -80.015
        """
        return LogLikelihood(*self._log_likelihood(), self._size_for_bic())

    def AIC(self, k: float = 2) -> float:
        """Return Akaike's information criterion.

        R name: ``AIC``.

        Parameters
        ----------
        k : float
            The penalty for each parameter.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> round(rstats.lm("mpg ~ wt", datasets.load("mtcars")).AIC(), 3)
        166.029
        """
        value, parameters = self._log_likelihood()
        return -2 * value + k * parameters

    def BIC(self) -> float:
        """Return Schwarz's information criterion.

        R name: ``BIC``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> round(rstats.lm("mpg ~ wt", datasets.load("mtcars")).BIC(), 3)
        170.427
        """
        return self.AIC(math.log(self._size_for_bic()))

    def _size_for_bic(self) -> int:
        return self.nobs()

    @warns_once
    def update(self, formula: str | None = None, **changes: Any) -> Self:
        """Fit the model again, with another formula or other arguments.

        R name: ``update``.

        Parameters
        ----------
        formula : str, optional
            The new formula, in which a dot stands for that side of the old one.
        **changes
            New values for arguments, such as ``data`` or ``subset``. None removes one.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt * hp", datasets.load("mtcars")).update(". ~ . - wt:hp").formula
        'mpg ~ wt + hp'
        """
        from ... import rstats

        names = tuple(inspect.signature(getattr(rstats, self._recipe.function)).parameters)
        for name in changes.keys() - set(names):
            raise BootError(
                f'{self._recipe.function}() has no argument "{name}".{did_you_mean(name, names)}'
            )
        text = self._recipe.formula if formula is None else self._updated_formula(formula)
        return type(self)(self._recipe.updated(text, changes, names))

    def _updated_formula(self, change: str) -> str:
        return updated(self._whole_formula(), change)

    def _with_gaps(self, values: Floats) -> Floats:
        return with_gaps(values, self._frame, self._recipe)


@functools.lru_cache(maxsize=128)
def labels(names: tuple[str, ...]) -> pd.Index:
    """Making an index costs more than a small fit does."""
    return pd.Index(names, dtype=object)


def _percentages(tail: float) -> Sequence[str]:
    texts = format_numbers([100 * tail, 100 * (1 - tail)], 3)
    return (
        texts
        if "e" not in texts[0]
        else [np.format_float_positional(round(100 * p, 12), trim="-") for p in (tail, 1 - tail)]
    )


def recipe_of(fit: Fit) -> Recipe:
    """Return how a model was fitted."""
    return fit._recipe


def estimates_of(fit: Fit) -> tuple[tuple[str, ...], Floats]:
    """Return the names and the values of the coefficients, with any warning of reading them."""
    return fit._names, fit._read_estimates()


def frame_of_fit(fit: Fit) -> ModelFrame:
    """Return the cases that were fitted."""
    return fit._frame
