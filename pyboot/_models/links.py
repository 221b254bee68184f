"""Link functions. As in R, each inverse stays just inside its range."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

EPSILON = float(np.finfo(float).eps)
# R takes log odds beyond this as certainty.
_LARGEST_LOGIT = 30

Elementwise = Callable[[Any], Any]


@dataclass(frozen=True)
class Link:
    """The link, its inverse, and the derivative of that."""

    name: str
    function: Elementwise
    inverse: Elementwise
    slope: Elementwise
    allows: Elementwise | None = None  # which linear predictors, if not all
    is_bounded: bool = False  # whether its means lie strictly between 0 and 1, as any family allows
    together: Callable[[Any], tuple[Any, Any]] | None = None  # if inverse and slope share work

    def mean_and_slope(self, eta: Any) -> tuple[Any, Any]:
        """Return the inverse and its derivative."""
        return self.together(eta) if self.together else (self.inverse(eta), self.slope(eta))


def _odds(eta: Any) -> Any:
    odds = np.exp(eta)
    # For a small sample, one dot product usually rules out any extreme value.
    if np.vdot(eta, eta) < _LARGEST_LOGIT**2:
        return odds
    is_extreme = np.abs(eta) > _LARGEST_LOGIT
    if not np.count_nonzero(is_extreme):
        return odds
    return np.where(is_extreme, EPSILON ** -np.sign(eta), odds)


def _logistic(eta: Any) -> tuple[Any, Any]:
    odds = _odds(eta)
    total = 1.0 + odds
    return odds / total, odds / (total * total)


def _probit(mu: Any) -> Any:
    from scipy.special import ndtri

    return ndtri(mu)


def _probit_inverse(eta: Any) -> Any:
    from scipy.special import ndtr

    limit = -_probit(EPSILON)
    return ndtr(np.clip(eta, -limit, limit))


def _floored(values: Any) -> Any:
    return np.maximum(values, EPSILON)


def _inside(mu: Any) -> Any:
    return np.clip(mu, EPSILON, 1 - EPSILON)


def _cloglog_slope(eta: Any) -> Any:
    hazard = np.exp(np.minimum(eta, 700))
    return _floored(hazard * np.exp(-hazard))


LINKS = {
    link.name: link
    for link in (
        Link(
            "logit",
            lambda mu: np.log(mu / (1 - mu)),
            lambda eta: _logistic(eta)[0],
            lambda eta: _logistic(eta)[1],
            is_bounded=True,
            together=_logistic,
        ),
        Link(
            "probit",
            _probit,
            _probit_inverse,
            lambda eta: _floored(np.exp(-(eta**2) / 2) / np.sqrt(2 * np.pi)),
        ),
        Link(
            "cauchit",
            lambda mu: np.tan(np.pi * (mu - 0.5)),
            lambda eta: _inside(np.arctan2(1, -eta) / np.pi),
            lambda eta: _floored(1 / (np.pi * (1 + eta**2))),
        ),
        Link(
            "cloglog",
            lambda mu: np.log(-np.log(1 - mu)),
            lambda eta: _inside(-np.expm1(-np.exp(eta))),
            _cloglog_slope,
        ),
        Link("identity", np.positive, np.positive, np.ones_like),
        Link("log", np.log, lambda eta: _floored(np.exp(eta)), lambda eta: _floored(np.exp(eta))),
        Link("sqrt", np.sqrt, np.square, lambda eta: 2 * eta, lambda eta: eta > 0),
        Link(
            "inverse",
            lambda mu: 1 / mu,
            lambda eta: 1 / eta,
            lambda eta: -1 / eta**2,
            lambda eta: eta != 0,
        ),
        Link(
            "1/mu^2",
            lambda mu: 1 / mu**2,
            lambda eta: 1 / np.sqrt(eta),
            lambda eta: -1 / (2 * eta**1.5),
            lambda eta: eta > 0,
        ),
    )
}
