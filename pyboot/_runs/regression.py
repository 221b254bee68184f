"""Regression with a fixed design: resampling the residuals, and the wild bootstrap.

References
----------
Davison and Hinkley (1997), Bootstrap Methods and their Application, chapter 6.
Mammen (1993), Annals of Statistics 21, 255-285.
"""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import rstats
from .._base.arrays import Floats
from .._base.call import describe_call
from .._base.checks import check_choice
from .._base.errors import BootError, warns_once
from .._base.public import pickle_under
from .._base.types import Pool, Rows, Seed, Statistic
from .._engine.binding import bind
from .._models.batched_least_squares import LeastSquares
from .._models.design import Design
from .._models.rank import LM_TOLERANCE
from .._models.terms import with_response
from .._record.run import amend_origin
from .._results.run import BootResult
from .._rlang.syntax import Name
from .._tables.cases import check_data, is_pandas, is_polars
from .._tables.columns import column_labels
from ..estimators import lm
from ..estimators._regression import single_response
from .cases import boot

_ROOT_5 = math.sqrt(5)
_MULTIPLIERS: dict[str, Callable[[int], Any]] = {
    "rademacher": lambda n: rstats.sample([-1, 1], n, replace=True),
    "mammen": lambda n: rstats.sample(
        [(1 - _ROOT_5) / 2, (1 + _ROOT_5) / 2], n, replace=True, prob=[5 + _ROOT_5, 5 - _ROOT_5]
    ),
    "normal": rstats.rnorm,
}


@warns_once
def residual_boot(
    data: Rows,
    formula: str,
    R: int,
    statistic: Statistic | None = None,
    *,
    residuals: str = "modified",
    parallel: str | None = None,
    ncpus: int | None = None,
    cl: Pool | None = None,
    seed: Seed | None = None,
    **kwargs: Any,
) -> BootResult:
    """Bootstrap a linear model by adding resampled residuals to its fitted values.

    R name: none. It draws what a parametric ``boot`` draws whose ``ran.gen`` adds
    ``sample(residuals, replace = TRUE)``. It assumes errors of equal variance.

    Parameters
    ----------
    data : data frame or record array
        The variables.
    formula : str
        The model, as for `estimators.lm`.
    R : int
        The number of replicates.
    statistic : callable, optional
        ``statistic(data)``, where the response has been replaced; by default the coefficients.
    residuals : {"modified", "raw"}
        "modified" divides each residual by the square root of 1 less its leverage. Either kind is
        centred.
    parallel, ncpus, cl, seed, **kwargs
        As for `boot`.

    Returns
    -------
    BootResult
        A parametric run. It resamples no cases, so it has no BCa interval and no `boot_array`.

    Examples
    --------
    >>> from pyboot import datasets, residual_boot
    >>> b = residual_boot(datasets.load("survival"), "log(surv) ~ dose", R=999, seed=1)
    >>> round(float(b.std_error[1]), 6)
    0.001173
    """
    call = describe_call(residual_boot, locals())
    settings = {"parallel": parallel, "ncpus": ncpus, "cl": cl, "seed": seed}
    run = _run(residual_boot, data, formula, R, statistic, residuals, None, settings, kwargs)
    return _headed(run, call, "RESIDUAL BOOTSTRAP")


@warns_once
def wild_boot(
    data: Rows,
    formula: str,
    R: int,
    statistic: Statistic | None = None,
    *,
    residuals: str = "modified",
    multiplier: str = "rademacher",
    parallel: str | None = None,
    ncpus: int | None = None,
    cl: Pool | None = None,
    seed: Seed | None = None,
    **kwargs: Any,
) -> BootResult:
    """Bootstrap a linear model by multiplying each case's own residual by a random number.

    R name: none. Unlike `residual_boot`, it allows errors of unequal variance.

    Parameters
    ----------
    data, formula, R, statistic, residuals
        As for `residual_boot`, but the residuals are not centred.
    multiplier : {"rademacher", "mammen", "normal"}
        A random sign, drawn as ``sample(c(-1, 1), n, TRUE)``; Mammen's two-point distribution,
        which keeps the skewness too; or ``rnorm(n)``.
    parallel, ncpus, cl, seed, **kwargs
        As for `boot`.

    Returns
    -------
    BootResult
        A parametric run. It resamples no cases, so it has no BCa interval and no `boot_array`.

    Examples
    --------
    >>> from pyboot import datasets, wild_boot
    >>> wild_boot(datasets.load("mtcars"), "mpg ~ wt", R=99, seed=1).names
    ('(Intercept)', 'wt')
    """
    call = describe_call(wild_boot, locals())
    check_choice("multiplier", multiplier, tuple(_MULTIPLIERS))
    settings = {"parallel": parallel, "ncpus": ncpus, "cl": cl, "seed": seed}
    run = _run(wild_boot, data, formula, R, statistic, residuals, multiplier, settings, kwargs)
    return _headed(run, call, "WILD BOOTSTRAP")


def simulate_response(data: Any, model: dict[str, Any]) -> Any:
    """The ``ran_gen`` of both schemes. Stored results hold the keys that it reads."""
    n = len(model["fitted"])
    if model["multiplier"] is None:
        errors = rstats.sample(model["residuals"], n, replace=True)
    else:
        errors = model["residuals"] * _MULTIPLIERS[model["multiplier"]](n)
    return _with_column(data, model["response"], model["cases"], model["fitted"] + errors)


pickle_under(residual_boot, "ran_gen", simulate_response)


def _run(
    caller: Callable[..., Any],
    data: Any,
    formula: str,
    R: int,
    statistic: Callable[..., Any] | None,
    residuals: str,
    multiplier: str | None,
    settings: dict[str, Any],
    kwargs: dict[str, Any],
) -> BootResult:
    check_choice("residuals", residuals, ("modified", "raw"))
    default, data = lm(formula), check_data(data)
    design = default.design(data)
    terms, cases, y = design.layout.terms, design.frame.cases, single_response(design)
    node = terms.response.node
    response = node.name if isinstance(node, Name) else terms.response.name.replace("`", "")
    if response not in (column_labels(data) or ()) or not isinstance(node, Name):
        # The errors belong to the transformed response, so that becomes a column.
        if statistic is not None:
            raise BootError(
                f"With a statistic of your own, the response must be a column; got {response}. "
                "Add it to the data, and use that column in the formula."
            )
        data = _with_column(data, response, cases, y)
        default = lm(with_response(terms.formula, response))
    statistic = default if statistic is None else statistic
    bind(statistic, ("data",), kwargs, caller)
    for name in kwargs.keys() & inspect.signature(boot).parameters.keys():
        raise BootError(
            f'{caller.__name__}() cannot pass "{name}" to the statistic, because boot() keeps that '
            "name for an argument of its own. Rename the parameter."
        )
    model = {"response": response, "cases": cases, "multiplier": multiplier}
    model |= _fit(design, y, residuals == "modified", pooled=multiplier is None)
    return boot(
        data, statistic, R, "parametric", ran_gen=simulate_response, mle=model, **settings, **kwargs
    )


def _fit(design: Design, response: Floats, modified: bool, *, pooled: bool) -> dict[str, Any]:
    solver = LeastSquares(design.matrix, design.constant_columns, LM_TOLERANCE)
    basis = solver.basis
    if basis.shape[1] >= len(response):
        raise BootError(
            "The model fits every case exactly, so it has no residuals. Use fewer terms."
        )
    errors = response - design.offset
    errors -= solver.shift_of(errors)
    errors -= basis @ (basis.T @ errors)
    fitted, slack = response - errors, 1 - (basis**2).sum(axis=1)
    # A case of leverage 1 is fitted exactly, and says nothing about the errors.
    informative = slack > 1e-10
    if modified:
        errors = errors / np.sqrt(np.where(informative, slack, np.inf))
    if pooled:
        errors = errors[informative] - errors[informative].mean()
    return {"fitted": fitted, "residuals": errors}


def _with_column(data: Any, name: str, cases: Any, values: Floats) -> Any:
    column = np.full(len(data), np.nan)
    column[cases] = values
    if is_pandas(data):
        changed = data.copy()
        changed[name] = column
        return changed
    if is_polars(data):
        return data.with_columns(**{name: column})
    columns = {field: data[field] for field in data.dtype.names} | {name: column}
    return np.rec.fromarrays(list(columns.values()), [(k, v.dtype) for k, v in columns.items()])


def _headed(run: BootResult, call: str, title: str) -> BootResult:
    run.call = call
    amend_origin(run, title=title)
    return run
