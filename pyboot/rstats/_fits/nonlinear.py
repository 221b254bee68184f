"""Nonlinear regression."""

from __future__ import annotations

import functools
import inspect
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_option, check_vector, did_you_mean, shown
from ..._base.errors import BootError, DiffersFromR, warn
from ..._base.types import Frame
from ..._models.expressions import Variable, compile_variable
from ..._models.frame import single_column
from ..._models.new_cases import like_fitted, new_source
from ..._models.nonlinear import Control, Curve, Descent, descend
from ..._models.profiles import ParameterProfile, limits
from ..._models.scope import UnknownName
from ..._models.self_starting import SELF_STARTS, starting_values
from ..._models.terms import parse_formula, with_dot_as
from ..._models.values import Table, Value
from ..._rlang.arguments import match_arguments
from ..._rlang.deparser import deparse
from ..._rlang.syntax import Name, call, is_call
from .anova import Anova, anova_table, f_probability, model_lines, steps
from .base import Fit
from .iteration_settings import read_control
from .nonlinear_summary import NonlinearSummary
from .recipe import Recipe
from .student import quantile_of_t
from .text import DIGITS, named_numbers, plain


@functools.lru_cache(maxsize=64)
def _compiled(text: str) -> tuple[Variable, Variable, dict[str, Variable]]:
    response, curve = map(compile_variable, parse_formula(text).operands)
    return response, curve, {name: compile_variable(Name(name)) for name in curve.inputs}


class NonlinearFit(Fit):
    """A nonlinear regression, from `nls`. It prints as R's does.

    R name: an object of class ``nls``.

    Attributes
    ----------
    coefficients : Series
        The estimates of the parameters.
    fitted_values, residuals : ndarray
        One value for each case that was fitted.
    deviance : float
        The residual sum of squares.
    df_residual, iter : int
        The residual degrees of freedom, and the number of steps.
    converged : bool
        Whether the iteration ended by itself.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.nls("mpg ~ a + b / wt", datasets.load("mtcars"), {"a": 1, "b": 10})
    >>> round(fit.deviance, 1), fit.df_residual
    (230.9, 30)
    """

    _descent: Descent

    @np.errstate(all="ignore")
    def _fit(self) -> None:
        recipe = self._recipe
        parse_formula(recipe.formula)
        response, self._mean, inputs = _compiled(recipe.formula)
        start = recipe.arguments.get("start")
        if start is None and is_call(self._mean.node, *SELF_STARTS):
            start = _own_start(recipe, response, self._mean.node)
        self._start = _read_start(start, self._mean)
        self._names = tuple(
            f"{name}{k + 1 if len(values) > 1 else ''}"
            for name, values in self._start.items()
            for k in range(len(values))
        )
        self._control = Control(
            **read_control(recipe.arguments.get("control"), Control._field_defaults)
        )
        try:
            values = {name: recipe.source[name] for name in inputs if name not in self._start}
        except UnknownName as error:
            raise BootError(f"{error} If it is a parameter, give it a value in start.") from None
        n = len(response.evaluate(recipe.source, {}))
        per_case = [name for name, v in values.items() if len(v) == n and not isinstance(v, Table)]
        self._frame = frame = recipe.frame_of_variables(
            (response, *(inputs[name] for name in per_case))
        )
        values |= zip(per_case, frame.values[1:], strict=True)
        y = single_column(response.name, frame.values[0])
        self._inputs = values
        self._curve = Curve(functools.partial(self._means, values, len(y), None), y, frame.weights)
        self._descent = descend(
            self._curve, np.concatenate(list(self._start.values())), self._control
        )
        self._estimates, self._solution = self._descent.parameters, self._descent.solution
        if failure := self._descent.failure:
            cure = 'Try another start. For data with no noise, pass control={"scaleOffset": 1}.'
            if not self._control.warnOnly:
                raise BootError(f"{failure}. {cure}")
            warn(f"{failure}. {cure}")

    def _by_name(self, parameters: Floats) -> dict[str, Floats]:
        named, first = {}, 0
        for name, start in self._start.items():
            named[name], first = parameters[first : first + len(start)], first + len(start)
        return named

    def _means(
        self, values: Mapping[str, Value], n: int, learned: Any, parameters: Floats
    ) -> Floats:
        names = {**values, **self._by_name(parameters)}
        means = single_column(
            self._mean.name, self._mean.evaluate(names, {} if learned is None else learned)
        )
        if len(means) not in (1, n):
            raise BootError(
                f"{self._mean.name} must give one value per case ({n}); got {len(means)}."
            )
        return means if len(means) == n else np.full(n, means[0])

    @property
    def fitted_values(self) -> Floats:
        """The fitted mean of each case."""
        return self._descent.means.copy()

    @property
    def residuals(self) -> Floats:
        """The responses less the fitted values."""
        return self._curve.y - self._descent.means

    @property
    def deviance(self) -> float:
        """The residual sum of squares."""
        return self._descent.deviance

    @property
    def df_residual(self) -> int:
        """The residual degrees of freedom."""
        return self.nobs() - len(self._names)

    @property
    def iter(self) -> int:
        """The number of steps."""
        return self._descent.steps

    @property
    def converged(self) -> bool:
        """Whether the iteration ended by itself."""
        return not self._descent.failure

    def _variance(self) -> float:
        return self.deviance / self.df_residual if self.df_residual > 0 else math.nan

    def _freedom(self) -> float:
        return self.df_residual

    def _covariance(self) -> Floats:
        return self._variance() * self._solution.unscaled_covariance

    def _log_likelihood(self) -> tuple[float, int]:
        return self._normal_log_likelihood(self.deviance), len(self._names) + 1

    @np.errstate(all="ignore")
    def _limits(self, chosen: list[int], tail: float) -> Floats:
        errors, height = (
            np.sqrt(self._covariance().diagonal()),
            -quantile_of_t(tail, self.df_residual),
        )
        shared = (self._curve, self._descent, self._control, self._variance())
        profiles = [ParameterProfile(*shared, k, errors[k]) for k in chosen]
        return np.reshape([limits(p, tail, self.df_residual, height) for p in profiles], (-1, 2))

    def _updated_formula(self, change: str) -> str:
        sides = zip(parse_formula(change).operands, self._whole_formula().operands, strict=True)
        return deparse(call("~", *(with_dot_as(new, old) for new, old in sides)))

    def _convergence_lines(self) -> list[str]:
        state = "to convergence" if self.converged else "till stop"
        return [
            f"\nNumber of iterations {state}: {self.iter} ",
            f"Achieved convergence tolerance: {plain(self._descent.offset, DIGITS)}",
            *([] if self.converged else [f"Reason stopped: {self._descent.failure}"]),
        ]

    def __str__(self) -> str:
        is_weighted = self.weights is not None and np.ptp(self.weights) > 0
        lines = [
            f"Nonlinear regression model\n  model: {self.formula}",
            f"   data: {self._recipe.describe().get('data', 'parent.frame()')}",
            named_numbers(self._names, self._estimates),
            f" {'weighted ' * bool(is_weighted)}residual sum-of-squares: "
            f"{plain(self.deviance, DIGITS)}",
            *self._convergence_lines(),
        ]
        return "\n".join(lines)

    def fitted(self) -> Floats:
        """Return the fitted values; under ``na_action="exclude"``, with NaN for dropped cases.

        R name: ``fitted``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.nls("mpg ~ b / wt", datasets.load("mtcars"), {"b": 10})
        >>> fit.fitted().shape
        (32,)
        """
        return self._with_gaps(self.fitted_values)

    def resid(self, type: str = "response") -> Floats:
        """Return the residuals; under ``na_action="exclude"``, with NaN for dropped cases.

        R name: ``residuals``.

        Parameters
        ----------
        type : {"response", "pearson"}
            "pearson" divides by the standard deviation of each error.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.nls("mpg ~ b / wt", datasets.load("mtcars"), {"b": 10})
        >>> print((fit.resid("pearson") ** 2).sum().round(6))
        31.0
        """
        is_scaled = check_option("type", type, ("response", "pearson")) == "pearson"
        precisions = (
            (1 if self.weights is None else self.weights) / self._variance() if is_scaled else 1
        )
        return self._with_gaps(self.residuals * np.sqrt(precisions))

    def predict(self, newdata: Frame | None = None) -> Floats:
        """Predict the response.

        R name: ``predict``.

        Parameters
        ----------
        newdata : data frame or dict, optional
            The cases; by default those that were fitted.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.nls("mpg ~ a + b / wt", datasets.load("mtcars"), {"a": 1, "b": 10})
        >>> fit.predict({"wt": [3]}).round(2)
        array([19.66])
        """
        if newdata is None:
            return self.fitted()
        learned: dict[str, Any] = {}
        self._means(self._inputs, len(self._curve.y), learned, self._estimates)
        source = new_source(newdata, self._recipe.source.read, self._frame.n)
        for name in self._start.keys() & source.labels:
            warn(
                f"R would take the parameter {name} from newdata's column of that name; its "
                "estimate was used.",
                DiffersFromR,
            )
        values = {
            name: like_fitted(name, source[name], fitted) for name, fitted in self._inputs.items()
        }
        return self._means(values, source.size, learned, self._estimates)

    def summary(self) -> NonlinearSummary:
        """Return the tests of the parameters.

        R name: ``summary``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.nls("mpg ~ a + b / wt", datasets.load("mtcars"), {"a": 1, "b": 10})
        >>> round(fit.summary().sigma, 3)
        2.774
        """
        return NonlinearSummary(self)

    @np.errstate(all="ignore")
    def anova(self, *others: NonlinearFit) -> Anova:
        """Test each fit against the one before it.

        R name: ``anova``.

        Parameters
        ----------
        *others : NonlinearFit
            One or more fits of nested models to the same cases.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> small = rstats.nls("mpg ~ b / wt", datasets.load("mtcars"), {"b": 10})
        >>> small.anova(small.update(". ~ a + .", start={"a": 1, "b": 10})).shape
        (2, 6)
        """
        if not others:
            raise BootError("anova is only defined for sequences of nls fits. Pass a second fit.")
        fits = (self, *others)
        heading = f"Analysis of Variance Table\n\n{model_lines(fits, math.inf)}"
        freedoms, sums = np.array([[fit.df_residual, fit.deviance] for fit in fits]).T
        df, gains = steps(freedoms), steps(sums)
        larger = np.arange(len(fits)) - (df < 0)
        statistics = np.where(df == 0, np.nan, gains / df / (sums / freedoms)[larger])
        tests = {
            "F value": statistics,
            "Pr(>F)": f_probability(statistics, np.abs(df), freedoms[larger]),
        }
        return anova_table(
            heading, {"Res.Df": freedoms, "Res.Sum Sq": sums, "Df": df, "Sum Sq": gains} | tests
        )


def _own_start(recipe: Recipe, response: Variable, curve: Any) -> dict[str, float]:
    """Let a curve such as SSlogis(x, Asym, xmid, scal) estimate its parameters."""
    order = list(inspect.signature(SELF_STARTS[curve.name].curve).parameters)
    x, *parameters = match_arguments(order, curve.arguments)[0].values()
    names = [node.name for node in parameters if isinstance(node, Name)]
    if len(names) != len(order) - 1:
        raise BootError(f"{curve.name} finds starting values only for bare names. Pass start=.")
    frame = recipe.frame_of_variables((response, compile_variable(x)))
    y, inputs = (
        single_column(v.name, x) for v, x in zip(frame.variables, frame.values, strict=True)
    )
    return dict(zip(names, starting_values(curve.name, inputs, y), strict=True))


def _read_start(start: Any, mean: Variable) -> dict[str, Floats]:
    if not isinstance(start, Mapping | pd.Series) or not len(start):
        raise BootError(
            f'start must give each parameter a value, as in {{"a": 1, "b": 0.5}}; got '
            f"{shown(start)}."
        )
    spellings = {name.replace(".", "_"): name for name in mean.inputs} | {
        name: name for name in mean.inputs
    }
    for name in start.keys():  # noqa: SIM118
        if name not in spellings:
            raise BootError(
                f"start names {shown(name)}, which is not in "
                f"{mean.name}.{did_you_mean(name, mean.inputs)}"
            )
    return {
        spellings[name]: check_vector(f"start[{name!r}]", value).copy()
        for name, value in start.items()
    }
