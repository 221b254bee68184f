"""The negative binomial family, and the estimate of its shape for given means.

References
----------
Lawless (1987), Canadian Journal of Statistics 15, 209-225.
Venables and Ripley (2002), Modern Applied Statistics with S, section 7.4.
"""

from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .families import Distribution
from .links import LINKS
from .variances import Variance

# Newton's method starts and stops as MASS's does, which decides the standard error's fifth digit.
_LAST_STEP = np.finfo(float).eps ** 0.25


class Shape(NamedTuple):
    """The shape of greatest likelihood, and its standard error."""

    theta: float
    error: float
    converged: bool


def negative_binomial(theta: float, link: str) -> Distribution:
    """Return the family of a known shape."""
    from scipy.special import rel_entr

    def deviance(y: Any, mu: Any) -> Any:
        return 2 * (rel_entr(y, mu) - rel_entr(y + theta, mu + theta))

    variance = Variance("mu+mu^2/theta", lambda mu: mu + mu**2 / theta, deviance, lambda mu: mu > 0)
    return Distribution("Negative Binomial", LINKS[link], variance)


def log_likelihood(y: Floats, mu: Floats, weights: Floats, theta: float) -> float:
    """Return that of counts with these means and this shape."""
    from scipy.special import gammaln, xlogy

    ways = gammaln(y + theta) - gammaln(theta) - gammaln(y + 1)
    return float(weights @ (ways + xlogy(y, mu / (mu + theta)) - theta * np.log1p(mu / theta)))


def estimate_shape(y: Floats, mu: Floats, weights: Floats, most_steps: int) -> Shape:
    """Climb the likelihood by Newton's method, from the squared coefficient of variation."""
    from scipy.special import digamma, polygamma

    theta, step, information = 1 / np.average((y / mu - 1) ** 2, weights=weights), np.inf, np.nan
    for _ in range(most_steps - 1):
        theta = abs(theta)
        surplus, total = y - mu, mu + theta
        slopes = digamma(y + theta) - digamma(theta) - np.log1p(mu / theta) - surplus / total
        bends = polygamma(1, y + theta) - polygamma(1, theta) + mu / (theta * total)
        information = -weights @ (bends + surplus / total**2)
        theta += (step := weights @ slopes / information)
        if abs(step) <= _LAST_STEP:
            break
    if not 0 < theta < np.inf:
        raise BootError(
            "theta cannot be estimated: the counts vary no more than Poisson's. Fit them with "
            'glm(family="poisson").'
        )
    return Shape(float(theta), float(information**-0.5), bool(abs(step) <= _LAST_STEP))
