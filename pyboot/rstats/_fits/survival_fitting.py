"""The functions that fit models of survival times."""

from __future__ import annotations

from collections.abc import Mapping

from ..._base.errors import warns_once
from ..._base.types import Frame
from .cox import CoxFit
from .fitting import PerCase
from .parametric import SurvregFit
from .recipe import Recipe


@warns_once
def coxph(
    formula: str,
    data: Frame | None = None,
    weights: PerCase = None,
    subset: PerCase = None,
    na_action: str | None = None,
    *,
    control: Mapping[str, float] | None = None,
    ties: str | None = None,
    robust: bool | None = None,
) -> CoxFit:
    """Fit Cox's proportional hazards model to right-censored times.

    R name: ``coxph``, of the package survival.

    Parameters
    ----------
    formula : str
        As for `lm`, with ``Surv(time, status)`` or ``Surv(start, stop, status)`` on the left. A
        term ``strata(g)`` gives each level a baseline of its own, and ``cluster(id)`` a sandwich
        variance that allows for the dependence within each.
    data, weights, subset, na_action
        As for `lm`. As in R, weights that are not whole numbers bring the sandwich variance.
    control : dict, optional
        ``eps`` and ``iter_max``; by default 1e-9 and 20.
    ties : {"efron", "breslow", "exact"}, optional
        The treatment of tied events; by default Efron's. With equal times and a stratum for each
        matched set, "exact" gives the conditional logistic regression of R's ``clogit``.
    robust : bool, optional
        Whether to use the sandwich variance, whatever the weights.

    Returns
    -------
    CoxFit

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml"))
    >>> fit.coefficients.round(4).to_dict()
    {'group': 0.9155}
    """
    return CoxFit(Recipe.of_call(coxph, locals()))


@warns_once
def survreg(
    formula: str,
    data: Frame | None = None,
    weights: PerCase = None,
    subset: PerCase = None,
    na_action: str | None = None,
    dist: str | None = None,
    *,
    scale: float | None = None,
) -> SurvregFit:
    """Fit a parametric model to censored times, by maximum likelihood.

    R name: ``survreg``, of the package survival.

    Parameters
    ----------
    formula : str
        As for `lm`, with ``Surv(time, status)`` on the left. With ``type = "left"``, a censored
        time is an upper bound; ``Surv(lower, upper, type = "interval2")`` has NA for no bound.
    data, weights, subset, na_action
        As for `lm`.
    dist : str, optional
        For a model of the logarithm of the time: "weibull", which is the default, "exponential",
        "rayleigh", "lognormal" or "loglogistic". For one of the time itself: "extreme", "gaussian"
        or "logistic".
    scale : float, optional
        A value at which to fix the scale. By default it is estimated.

    Returns
    -------
    SurvregFit

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.survreg("Surv(time, cens) ~ group", datasets.load("aml"))
    >>> fit.coefficients.round(4).to_dict()
    {'(Intercept)': 5.0384, 'group': -0.9293}
    """
    return SurvregFit(Recipe.of_call(survreg, locals()))
