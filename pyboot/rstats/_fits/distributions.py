"""Fitting a distribution to a sample, by maximum likelihood.

Where there is no closed form, the search starts from MASS's rough estimates and is `optim`'s. It
stops short of the maximum, so those choices decide the fourth digit.
"""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_choice, check_number, check_vector, shown
from ..._base.errors import BootError, warns_once
from ..._base.types import Numbers
from ..._rlang.numbers import format_numbers
from .._optimizers.general import optim
from .base import LogLikelihood, Printed

Parameters = dict[str, float]


class _Law(NamedTuple):
    """``estimate`` is exact if there are ``errors``, which are those of one observation."""

    law: str  # SciPy's name
    arguments: Callable[..., tuple[float, ...]]  # SciPy's, from R's
    estimate: Callable[[Floats], Parameters] | None
    errors: Callable[..., list[float]] | None = None


def _normal(x: Floats) -> Parameters:
    return {"mean": x.mean(), "sd": x.std()}


def _weibull(x: Floats) -> Parameters:
    shape = 1.2 / np.log(x).std(ddof=1)
    return {"shape": shape, "scale": np.exp(np.log(x).mean() + 0.572 / shape)}


def _gamma(x: Floats) -> Parameters:
    return {"shape": x.mean() ** 2 / x.var(ddof=1), "rate": x.mean() / x.var(ddof=1)}


def _negative_binomial(x: Floats) -> Parameters:
    excess = x.var(ddof=1) - x.mean()
    return {"size": x.mean() ** 2 / excess if excess > 0 else 100, "mu": x.mean()}


def _quartiles(x: Floats) -> Parameters:
    low, middle, high = np.quantile(x, [0.25, 0.5, 0.75])
    return {"location": middle, "scale": (high - low) / 2}


LAWS = {
    "normal": _Law("norm", lambda mean, sd: (mean, sd), _normal, lambda _, s: [s, s / 2**0.5]),
    "lognormal": _Law(
        "lognorm",
        lambda meanlog, sdlog: (sdlog, 0, np.exp(meanlog)),
        lambda x: {f"{name}log": value for name, value in _normal(np.log(x)).items()},
        lambda _, s: [s, s / 2**0.5],
    ),
    "exponential": _Law(
        "expon", lambda rate: (0, 1 / rate), lambda x: {"rate": 1 / x.mean()}, lambda rate: [rate]
    ),
    "poisson": _Law(
        "poisson",
        lambda **mean: (*mean.values(),),
        lambda x: {"lambda": x.mean()},
        lambda m: [m**0.5],
    ),
    "geometric": _Law(
        "geom",
        lambda prob: (prob, -1),
        lambda x: {"prob": 1 / (1 + x.mean())},
        lambda prob: [prob * (1 - prob) ** 0.5],
    ),
    "gamma": _Law("gamma", lambda shape, rate: (shape, 0, 1 / rate), _gamma),
    "weibull": _Law("weibull_min", lambda shape, scale: (shape, 0, scale), _weibull),
    "negative binomial": _Law(
        "nbinom", lambda size, mu: (size, size / (size + mu)), _negative_binomial
    ),
    "logistic": _Law("logistic", lambda location, scale: (location, scale), _quartiles),
    "cauchy": _Law("cauchy", lambda location, scale: (location, scale), _quartiles),
    "t": _Law(
        "t",
        lambda m, s, df: (df, m, s),
        lambda x: dict(zip(("m", "s", "df"), (*_quartiles(x).values(), 10), strict=True)),
    ),
    "beta": _Law("beta", lambda shape1, shape2: (shape1, shape2), None),
}
LAWS["log-normal"] = LAWS["lognormal"]


class DistributionFit(Printed):
    """A distribution, from `fitdistr`. It prints as R's does.

    R name: an object of class ``fitdistr``.

    Attributes
    ----------
    estimate, sd : Series
        The parameters under R's names, and their standard errors.
    vcov : DataFrame
        Their covariance matrix.
    loglik, n : float, int
        The log-likelihood, and the size of the sample.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.fitdistr([1, 2, 6, 7], "exponential").sd.to_dict()
    {'rate': 0.125}
    """

    def __init__(self, estimate: pd.Series, covariance: Floats, loglik: float, n: int) -> None:
        self.estimate, self.loglik, self.n = estimate, loglik, n
        self.vcov = pd.DataFrame(covariance, estimate.index, estimate.index)
        self.sd = pd.Series(np.sqrt(covariance.diagonal()), estimate.index)

    def logLik(self) -> float:
        """Return the log-likelihood, which has the attributes df and nobs.

        R name: ``logLik``.

        Examples
        --------
        >>> from pyboot import rstats
        >>> rstats.fitdistr([1, 2, 6, 7], "exponential").logLik()
        'log Lik.' -9.545177 (df=1)
        """
        return LogLikelihood(self.loglik, len(self.estimate), self.n)

    def AIC(self, k: float = 2) -> float:
        """Return Akaike's information criterion.

        R name: ``AIC``.

        Parameters
        ----------
        k : float
            The penalty for each parameter.

        Examples
        --------
        >>> from pyboot import rstats
        >>> round(rstats.fitdistr([1, 2, 6, 7], "exponential").AIC(), 2)
        21.09
        """
        return k * len(self.estimate) - 2 * self.loglik

    def BIC(self) -> float:
        """Return Schwarz's information criterion.

        R name: ``BIC``.

        Examples
        --------
        >>> from pyboot import rstats
        >>> round(rstats.fitdistr([1, 2, 6, 7], "exponential").BIC(), 2)
        20.48
        """
        return self.AIC(math.log(self.n))

    def __str__(self) -> str:
        cells = np.reshape(format_numbers([*self.estimate, *self.sd]), (2, -1))
        width = len(cells[0, 0]) + 2
        rows = (
            [name + " " * ((width - 1 - len(name)) // 2) for name in self.estimate.index],
            [f" {cell} " for cell in cells[0]],
            [f"({cell})" for cell in cells[1]],
        )
        return "\n".join("".join(cell.rjust(width + 1) for cell in row) for row in rows)


@warns_once
@np.errstate(all="ignore")
def fitdistr(
    x: Numbers,
    densfun: str,
    start: Mapping[str, float] | None = None,
    *,
    lower: Numbers | None = None,
    upper: Numbers | None = None,
) -> DistributionFit:
    """Fit a distribution by maximum likelihood, with R's parameters and their standard errors.

    R name: ``fitdistr``, of the package MASS.

    Parameters
    ----------
    x : array_like
        The sample.
    densfun : str
        "normal", "lognormal", "exponential", "poisson" or "geometric", which have closed forms; or
        "gamma", "weibull", "negative binomial", "logistic", "cauchy", "t" or "beta".
    start : dict, optional
        For the latter, a starting value for each parameter. Only "beta" needs them.
    lower, upper : array_like, optional
        Bounds for their search.

    Returns
    -------
    DistributionFit

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.fitdistr(datasets.load("mtcars").mpg, "gamma").estimate.round(3).to_dict()
    {'shape': 11.863, 'rate': 0.59}
    """
    import scipy.stats

    if not len(sample := check_vector("x", x)):
        raise BootError("x must hold at least one number; got none.")
    name = densfun.lower() if isinstance(densfun, str) else densfun
    family = LAWS[check_choice("densfun", name, tuple(LAWS))]
    law = getattr(scipy.stats, family.law)
    log_density = law.logpmf if hasattr(law, "pmf") else law.logpdf
    first = _first_estimates(family, sample, start)

    def misfit(values: Floats) -> float:
        parameters = family.arguments(**dict(zip(first, values, strict=True)))
        return -float(log_density(sample, *parameters).sum())

    values, n = np.array(list(first.values())), len(sample)
    if not math.isfinite(misfit(values)):
        raise BootError(
            f"x must hold values that a {densfun} distribution can have, and that vary; got "
            f"{shown(sample)}. Choose another distribution, or another start."
        )
    if family.errors is not None:
        covariance = np.diag(np.square(family.errors(*values))) / n
        return DistributionFit(pd.Series(first), covariance, -misfit(values), n)
    bounds: Any = {k: v for k, v in (("lower", lower), ("upper", upper)) if v is not None}
    found = optim(
        values,
        misfit,
        method="L-BFGS-B" if bounds else "BFGS",
        control={"parscale": [1, first["rate"]]} if name == "gamma" and start is None else None,
        hessian=True,
        **bounds,
    )
    if found.convergence:
        raise BootError("optimization failed. Pass another start, or rescale x.")
    covariance = np.linalg.inv(np.asarray(found.hessian))
    return DistributionFit(pd.Series(found.par, list(first)), covariance, -found.value, n)


def _first_estimates(family: _Law, sample: Floats, start: Any) -> Parameters:
    if start is None and family.estimate is not None:
        return family.estimate(sample)
    if family.errors is not None:
        raise BootError("This distribution's estimates have a closed form. Leave out start.")
    names = list(inspect.signature(family.arguments).parameters)
    if not isinstance(start, Mapping | pd.Series) or {*start.keys()} != {*names}:
        raise BootError(f"start must be a dict with the keys {names}; got {shown(start)}.")
    return {name: check_number(f"start[{name!r}]", value) for name, value in start.items()}
