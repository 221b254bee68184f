"""Fitting ARIMA models. The search is R's, since its stopping rule decides the fourth digit."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from ..._base.arrays import Floats
from ..._base.call import describe_call
from ..._base.checks import (
    as_floats,
    check_count,
    check_counts,
    check_flag,
    check_option,
    check_vector,
    shown,
)
from ..._base.errors import BootError, warn
from ..._base.public import Public
from ..._base.rounding import r_round
from ..._base.types import Counts, Numbers
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_number, format_numbers
from .._optimizers.general import hessian_at, optim
from .._optimizers.results import Optimum
from .arima_likelihood import Innovations, Orders, conditional_misfit
from .times import timing_of, with_times


@dataclass(frozen=True, eq=False, repr=False)
class ArimaFit(metaclass=Public):
    """A model from `arima`. It prints as in R.

    R name: an object of class ``Arima``.

    Attributes
    ----------
    coef : Series
        The coefficients, under R's names.
    var_coef : DataFrame
        Their covariances.
    sigma2, loglik, aic : float
        The variance of the innovations, the log-likelihood and Akaike's criterion.
    residuals : Series
        The innovations, scaled to one variance.
    nobs : int
        The number of values that are left after differencing.
    call : str
        The call, as the printout shows it.

    Examples
    --------
    >>> from pyboot import rstats
    >>> list(rstats.arima(rstats.arima_sim({"ar": 0.7}, 200, seed=1), (1, 0, 1)).coef.index)
    ['ar1', 'ma1', 'intercept']
    """

    coef: pd.Series
    var_coef: pd.DataFrame
    sigma2: float
    loglik: float
    aic: float
    residuals: pd.Series
    nobs: int
    call: str
    _orders: tuple[int, ...]
    _noise: Floats  # the series, less the regression
    _has_mean: bool

    def predict(self, n_ahead: int = 1, newxreg: Any = None) -> dict[str, pd.Series]:
        """Forecast the series. The result has the means, "pred", and their errors, "se".

        R name: ``predict``.

        Parameters
        ----------
        n_ahead : int
            The number of steps.
        newxreg : array_like or DataFrame, optional
            The regressors at those steps, in the order in which they were fitted.

        Examples
        --------
        >>> from pyboot import rstats
        >>> rstats.arima([3, 5, 4, 8], (0, 1, 0)).predict(2)["pred"].round(3).to_dict()
        {5.0: 8.0, 6.0: 8.0}
        """
        orders, steps = Orders(*self._orders), check_count("n_ahead", n_ahead, minimum=1)
        slopes = self.coef.to_numpy()[orders.size :]
        design = _regressors("newxreg", newxreg, steps, self._has_mean).to_numpy()
        if design.shape[1] != len(slopes):
            raise BootError(
                f"newxreg must have as many columns as xreg ({len(slopes) - self._has_mean}); got "
                f"{design.shape[1] - self._has_mean}."
            )
        noise, timing = np.append(self._noise, np.full(steps, np.nan)), timing_of(self.residuals)
        means, errors = Innovations(orders, self.coef.to_numpy(), noise).missing_values()
        parts = {"pred": means[-steps:] + design @ slopes, "se": errors[-steps:] * self.sigma2**0.5}
        return {name: with_times(part, timing, len(self._noise)) for name, part in parts.items()}

    def __repr__(self) -> str:
        with np.errstate(invalid="ignore"):
            pairs = zip(self.coef, np.sqrt(np.diag(self.var_coef)), strict=True)
        columns = [format_numbers([r_round(x, 4) for x in pair], 7, "NaN") for pair in pairs]
        table = format_matrix(["", "s.e."], list(self.coef.index), columns, gap=2)
        loglik, aic = (format_number(r_round(x, 2), 7) for x in (self.loglik, self.aic))
        return (
            f"\nCall:\n{self.call}\n\n"
            + f"Coefficients:\n{table}\n" * len(columns[:1])
            + f"\nsigma^2 estimated as {format_number(self.sigma2, 4)}:  "
            f"log likelihood = {loglik},  aic = {aic}"
        )


def arima(
    x: Numbers,
    order: Counts = (0, 0, 0),
    seasonal: Counts | Mapping[str, Any] = (0, 0, 0),
    xreg: Any = None,
    include_mean: bool = True,
    *,
    method: str = "CSS-ML",
) -> ArimaFit:
    """Fit an ARIMA model, or a regression with such errors, by maximum likelihood.

    R name: ``arima``.

    Parameters
    ----------
    x : array_like
        One series, which may have gaps.
    order : (int, int, int)
        The order of the autoregression, the number of differences, and the order of the moving
        average.
    seasonal : (int, int, int) or dict
        The same for the seasons; or a dict of that "order" and a "period". By default the period is
        the `frequency` of ``x``.
    xreg : array_like, DataFrame or dict, optional
        Regressors, with a row for each value.
    include_mean : bool
        Whether a series that is not differenced has a mean.
    method : {"CSS-ML", "ML"}
        Whether the search starts from the conditional least squares, or from 0, as it always
        does if there are gaps.

    Returns
    -------
    ArimaFit

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.arima(rstats.arima_sim({"ar": 0.7}, 200, seed=1), (1, 0, 0)).coef.round(2).to_dict()
    {'ar1': 0.69, 'intercept': 0.18}
    """
    call, timing = describe_call(arima, locals()), timing_of(x)
    y = check_vector("x", x, finite=False)
    orders = _read_orders(order, seasonal, timing.frequency)
    method = check_option("method", method, ("CSS-ML", "ML"), ("CSS",))
    has_mean = check_flag("include_mean", include_mean) and not orders.lost
    design = _regressors("xreg", xreg, len(y), has_mean)
    y = np.where(design.isna().any(axis=1), np.nan, y)
    known = check_vector("x", y[~np.isnan(y)])
    n = len(known) - orders.lost
    if n <= max(orders.ar + orders.sar * orders.period, design.shape[1]) or not np.ptp(known):
        raise BootError(
            f"too few non-missing observations: x has {len(known)}, or they do not vary. Use a "
            "longer series, or a smaller model."
        )
    search = _Search(orders, y, design.to_numpy())
    estimates, covariance = search.estimates(method == "CSS-ML" and len(known) == len(y))
    kinds = zip(("ar", "ma", "sar", "sma"), orders, strict=False)
    names = [*(f"{kind}{k + 1}" for kind, count in kinds for k in range(count)), *design]
    noise = y - design.to_numpy() @ estimates[orders.size :]
    found = Innovations(orders, estimates, noise)
    loglik = -n * (found.misfit + (1 + math.log(2 * math.pi)) / 2)
    return ArimaFit(
        coef=pd.Series(estimates, names),
        var_coef=pd.DataFrame(covariance / n, names, names),
        sigma2=float(found.squares.sum() / n),
        loglik=loglik,
        aic=2 * (len(names) + 1 - loglik),
        residuals=with_times(found.errors, timing),
        nobs=n,
        call=call,
        _orders=tuple(orders),
        _noise=noise,
        _has_mean=has_mean,
    )


def _read_orders(order: Any, seasonal: Any, frequency: float) -> Orders:
    settings = seasonal if isinstance(seasonal, Mapping) else {"order": seasonal}
    plain, periodic = check_counts("order", order), check_counts("seasonal", settings.get("order"))
    if len(plain) != 3 or len(periodic) != 3 or settings.keys() - {"order", "period"}:
        raise BootError(
            "order and seasonal must each be three counts, such as (1, 0, 0), or seasonal a dict "
            f'of "order" and "period"; got {shown(order)} and {shown(seasonal)}.'
        )
    period = settings.get("period", frequency) if any(periodic) else 1
    return Orders(
        *plain[::2], *periodic[::2], check_count("period", period, minimum=1), plain[1], periodic[1]
    )


def _regressors(name: str, given: Any, n: int, has_mean: bool) -> pd.DataFrame:
    if isinstance(given, Mapping):
        given = pd.DataFrame({label: np.asarray(column) for label, column in given.items()})
    values = np.empty((n, 0)) if given is None else np.atleast_1d(as_floats(name, given))
    if len(values) != n or values.ndim > 2 or np.isinf(values).any():
        raise BootError(f"{name} must have {n} rows, with no infinite values; got {shown(given)}.")
    design = pd.DataFrame(values)
    numbered = (
        [f"xreg{k + 1}" for k in range(design.shape[1])] if design.shape[1] != 1 else ["xreg"]
    )
    design.columns = list(map(str, given.columns)) if isinstance(given, pd.DataFrame) else numbered
    if has_mean:
        design.insert(0, "intercept", 1.0, allow_duplicates=True)
    return design


class _Search:
    """The regressors are turned to be orthogonal, and scaled by their errors in least squares."""

    def __init__(self, orders: Orders, y: Floats, design: Floats) -> None:
        self._orders, self._y = orders, y
        whole = design[~np.isnan(design).any(axis=1)]
        turn = np.linalg.svd(whole, False)[2].T if design.shape[1] > 1 else np.eye(design.shape[1])
        self._design, self._turn = design @ turn, linalg.block_diag(np.eye(orders.size), turn)
        columns = np.column_stack([y, self._design])
        for lag in [1] * orders.d + [orders.period] * orders.seasonal_d:
            columns = columns[lag:] - columns[:-lag]
        columns = columns[~np.isnan(columns).any(axis=1)]
        target, x = columns[:, 0], columns[:, 1:]
        if x.size and np.linalg.matrix_rank(x) < x.shape[1]:
            raise BootError("The regressors are collinear, once differenced. Leave some out.")
        inverse = np.linalg.pinv(x)
        spread = np.sqrt(np.sum((target - x @ inverse @ target) ** 2) / (len(x) - x.shape[1]))
        self._start = np.append(np.zeros(orders.size), inverse @ target)
        self._scales = np.append(
            np.ones(orders.size), 10 * spread * np.linalg.norm(inverse, axis=1)
        )

    def _noise(self, coefficients: Floats) -> Floats:
        return self._y - self._design @ coefficients[self._orders.size :]

    def _conditional(self, coefficients: Floats) -> float:
        return conditional_misfit(self._orders, coefficients, self._noise(coefficients))

    def _exact(self, free: Floats) -> float:
        try:
            return Innovations(
                self._orders, self._orders.constrained(free), self._noise(free)
            ).misfit
        except np.linalg.LinAlgError:  # on the edge of the stationary models
            return math.inf

    def _minimum(self, misfit: Callable[[Floats], float], start: Floats) -> Optimum:
        return optim(start, misfit, method="BFGS", control={"parscale": self._scales})

    @np.errstate(all="ignore")
    def estimates(self, has_first_stage: bool) -> tuple[Floats, Floats]:
        """Return the coefficients, and their covariances for one value."""
        orders, start = self._orders, self._start
        if not len(start):
            return start, np.empty((0, 0))
        if has_first_stage and not (first := self._minimum(self._conditional, start)).convergence:
            start = orders.invertible(orders.freed(np.asarray(first.par)))
        if not np.isfinite(start).all():
            raise BootError('non-stationary AR part from CSS. Difference x, or use method="ML".')
        best = self._minimum(self._exact, start)
        if best.convergence:
            warn(f"possible convergence problem: optim gave code = {best.convergence}")
        free = orders.invertible(np.asarray(best.par))
        curvature = hessian_at(free, self._exact, self._scales)
        # R takes these slopes by forward differences.
        coefficients, moved = orders.constrained(free), free + 1e-3 * np.eye(len(free))
        slopes = self._turn @ (np.array([*map(orders.constrained, moved)]) - coefficients).T / 1e-3
        return self._turn @ coefficients, slopes @ np.linalg.solve(curvature, slopes.T)
