"""Reading the families of statsmodels, without importing it."""

import copy
from typing import Any

import numpy as np

from .families import Distribution, distribution_of, make_family
from .links import EPSILON, LINKS, Link
from .variances import Variance

_FAMILIES = {
    "Binomial": "binomial",
    "Gaussian": "gaussian",
    "Gamma": "Gamma",
    "InverseGaussian": "inverse.gaussian",
    "Poisson": "poisson",
}
# By the class's own name: statsmodels derives most links for probabilities from Logit.
_LINKS = {
    **{name: name for name in ("logit", "probit", "cloglog", "identity", "log", "sqrt")},
    "cauchy": "cauchit",
    **dict.fromkeys(("inversepower", "inverse_power"), "inverse"),
    **dict.fromkeys(("inversesquared", "inverse_squared"), "1/mu^2"),
}


def is_statsmodels_family(family: Any) -> bool:
    """Recognise an instance of a family."""
    kinds = type(family).__mro__
    return any(k.__name__ == "Family" and k.__module__.startswith("statsmodels.") for k in kinds)


def from_statsmodels(family: Any) -> Distribution:
    """Use R's functions where R has the family or the link, and else the object's own."""
    kind, link = type(family).__name__, _link(family.link)
    if kind in _FAMILIES:
        return Distribution(
            _FAMILIES[kind],
            link,
            distribution_of(make_family(_FAMILIES[kind], "identity")).variance,
        )
    family = copy.copy(family)

    def deviance(y: Any, mu: Any) -> Any:
        return family.resid_dev(np.broadcast_to(y, mu.shape), mu) ** 2

    name = "Negative Binomial" if kind == "NegativeBinomial" else kind
    return Distribution(name, link, Variance(kind, family.variance, deviance, lambda mu: mu > 0))


def _link(link: Any) -> Link:
    kind = type(link).__name__.lower()
    if kind in _LINKS:
        return LINKS[_LINKS[kind]]

    def inverse(eta: Any) -> Any:
        mu = np.asarray(link.inverse(eta))
        return mu.clip(EPSILON, 1 - EPSILON) if kind == "loglog" else mu

    return Link(kind, link, inverse, lambda eta: 1 / link.deriv(inverse(eta)))
