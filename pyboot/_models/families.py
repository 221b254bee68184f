"""The families of a generalized linear model, and what each asks of the response."""

import functools
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Floats
from .._base.checks import check_choice, shown
from .._base.errors import BootError, warn
from .._base.public import Public
from .._rlang.arguments import ArgumentMismatch, match_arguments
from .._rlang.deparser import deparse
from .._rlang.parser import parse_expression
from .._rlang.syntax import Call, Constant, RSyntaxError
from .._tables.factors import Factor
from .frame import single_column
from .links import EPSILON, LINKS, Link
from .values import Matrix, Value
from .variances import VARIANCES, Variance

# The default link and the variance of each.
_FAMILIES = {
    "gaussian": ("identity", "constant"),
    "binomial": ("logit", "mu(1-mu)"),
    "poisson": ("log", "mu"),
    "Gamma": ("inverse", "mu^2"),
    "inverse.gaussian": ("1/mu^2", "mu^3"),
    "quasibinomial": ("logit", "mu(1-mu)"),
    "quasipoisson": ("log", "mu"),
    "quasi": ("identity", "constant"),
}
# Under these links no mean needs checking.
_KEPT_IN_RANGE_BY = {"mu(1-mu)": ("logit", "probit", "cauchit", "cloglog"), "mu": ("log",)}
_OTHER_SPELLINGS = {"gamma": "Gamma", "inverse_gaussian": "inverse.gaussian"}


@dataclass(frozen=True, repr=False)
class Family(metaclass=Public):
    """The family and link of a generalized linear model, from `binomial` and its like.

    R name: an object of class ``family``.

    Attributes
    ----------
    family, link, varfun : str
        The names of the family, the link and the variance function.
    linkfun, linkinv, mu_eta, variance : callable
        The link, its inverse, the derivative of that, and the variance at a mean.

    Examples
    --------
    >>> from pyboot import rstats
    >>> family = rstats.binomial()
    >>> family.link, float(family.linkinv(0.0))
    ('logit', 0.5)
    """

    family: str
    link: str
    varfun: str

    @property
    def linkfun(self) -> Any:
        return LINKS[self.link].function

    @property
    def linkinv(self) -> Any:
        return LINKS[self.link].inverse

    @property
    def mu_eta(self) -> Any:
        return LINKS[self.link].slope

    @property
    def variance(self) -> Any:
        return VARIANCES[self.varfun].function

    def __repr__(self) -> str:
        return f"\nFamily: {self.family} \nLink function: {self.link} \n"


@dataclass(frozen=True)
class Distribution:
    """A family as the fitter uses it, whether it came from R's names or from statsmodels."""

    name: str
    link: Link
    variance: Variance

    @property
    def is_dispersed(self) -> bool:
        """Whether the dispersion has to be estimated."""
        return self.name not in ("binomial", "poisson", "Negative Binomial")

    @property
    def is_linear(self) -> bool:
        """Whether the fit is one of least squares."""
        return self.link.name == "identity" and self.variance.name == "constant"

    def starting_means(self, y: Floats, trials: Floats) -> Floats:
        """Return R's: the response, moved off any edge where the link would be infinite."""
        if self.name in ("binomial", "quasibinomial"):
            return (trials * y + 0.5) / (trials + 1)
        if self.name in ("poisson", "quasipoisson"):
            return y + 0.1
        if self.variance.name == "mu(1-mu)":
            return y.clip(0.001, 0.999)
        step = 1 / 6 if self.name == "Negative Binomial" else 0.1
        return y if self.variance.name == "constant" else y + step * (y == 0)

    def extreme_means(self, means: Floats) -> str:
        """Say in R's words which fitted values have reached the edge of their range, if any."""
        if self.name == "binomial" and np.count_nonzero(
            np.minimum(means, 1 - means) < 10 * EPSILON
        ):
            return "probabilities numerically 0 or 1"
        if self.name == "poisson" and np.count_nonzero(means < 10 * EPSILON):
            return "rates numerically 0"
        return ""


def make_family(name: str, link: Any = None, variance: Any = None) -> Family:
    """Check the names of a family's parts."""
    name = check_choice("family", _OTHER_SPELLINGS.get(name, name), tuple(_FAMILIES))
    link = check_choice("link", link or _FAMILIES[name][0], tuple(LINKS))
    variance = variance.replace(" ", "") if isinstance(variance, str) else variance
    return Family(
        name, link, check_choice("variance", variance or _FAMILIES[name][1], tuple(VARIANCES))
    )


def read_family(family: Any) -> Family | None:
    """Read a family's name, R's call of it, or its function. None if it is none of those."""
    if getattr(family, "__module__", None) == "pyboot.rstats" and callable(family):
        family = family.__name__
    if not isinstance(family, str):
        return family if isinstance(family, Family) else None
    return _read_text(family)


@functools.lru_cache(maxsize=64)
def _read_text(family: str) -> Family | None:
    if re.fullmatch(r"[\w.]+", family):
        return make_family(family)
    try:
        node = parse_expression(family)
    except RSyntaxError:
        return None
    if not isinstance(node, Call) or len(node.operands) != len(node.arguments):
        return None
    parts = ("link", "variance") if node.name == "quasi" else ("link",)
    labels = [label for label, _ in node.arguments]
    texts = [v.value if isinstance(v, Constant) else deparse(v) for v in node.operands]
    try:
        given, _ = match_arguments(parts, zip(labels, texts, strict=True))
    except ArgumentMismatch:
        return None
    return make_family(node.name, **given)


@functools.cache
def distribution_of(family: Family) -> Distribution:
    """Look up a family's functions."""
    variance = VARIANCES[family.varfun]
    is_safe = family.link in _KEPT_IN_RANGE_BY.get(family.varfun, ())
    # For the inverse Gaussian, R's fit allows any mean on the way.
    if is_safe or family.family == "inverse.gaussian":
        variance = Variance(variance.name, variance.function, variance.deviance)
    return Distribution(family.family, LINKS[family.link], variance)


class Response(NamedTuple):
    """A binomial ``y`` is a proportion, and its ``weights`` include the numbers of trials."""

    y: Floats
    weights: Floats
    trials: Floats  # of a two-column response; otherwise the weights


def read_response(name: str, value: Value, weights: Floats | None, model: Distribution) -> Response:
    """Check a response against its family."""
    weights = np.ones(len(value)) if weights is None else weights
    if model.name in ("binomial", "quasibinomial"):
        return _proportions(name, value, weights, warns=model.name == "binomial")
    if isinstance(value, Matrix) and value.values.shape[1] > 1:
        raise BootError(
            f'{name} must be one column. Only family="binomial" takes two, the successes and the '
            "failures."
        )
    y = single_column(name, value)
    is_positive = model.name in ("Gamma", "inverse.gaussian")
    if model.variance.name != "constant" and (y.min() < 0 or (is_positive and y.min() == 0)):
        raise BootError(
            f"{'non-positive' if is_positive else 'negative'} values not allowed for the "
            f"'{model.name.replace('poisson', 'Poisson')}' family; {name} has {y.min():g}. "
            "Choose another family."
        )
    return Response(y, weights, weights)


def _proportions(name: str, value: Value, weights: Floats, warns: bool) -> Response:
    if isinstance(value, Matrix) and value.values.shape[1] == 2:
        counts, trials = value.values, value.values.sum(axis=1)
        response = Response(
            counts[:, 0] / np.where(trials > 0, trials, 1), weights * trials, trials
        )
        is_valid = counts.min() >= 0
    else:
        # Every level of a factor but the first is a success.
        y = (
            (value.codes > 0).astype(float)
            if isinstance(value, Factor)
            else single_column(name, value)
        )
        y = np.where(weights > 0, y, 0.0)
        response, counts = Response(y, weights, weights), weights * y
        is_valid = not np.count_nonzero((y < 0) | (y > 1))
    if not is_valid:
        raise BootError(
            f"y values must be 0 <= y <= 1; {name} has others, or negative counts. "
            "Write counts as cbind(successes, failures)."
        )
    if warns and np.count_nonzero(np.abs(counts - np.rint(counts)) > 1e-3):
        warn(
            "non-integer #successes in a binomial glm! Write counts as cbind(successes, "
            'failures), or use family="quasibinomial".'
        )
    return response


def minus_twice_log_likelihood(
    model: Distribution, response: Response, mu: Floats, deviance: float
) -> float:
    """Return that of R's AIC, with 2 added for an estimated dispersion. NaN for a quasi family."""
    from scipy.special import gammaln, xlog1py, xlogy

    y, weights, trials = response
    if model.name == "binomial":
        sizes = trials if trials.max() > 1 else weights
        k, m = np.rint(sizes * y), np.rint(sizes)
        logs = (
            gammaln(m + 1)
            - gammaln(k + 1)
            - gammaln(m - k + 1)
            + xlogy(k, mu)
            + xlog1py(m - k, -mu)
        )
        return float(-2 * (weights / np.where(sizes > 0, sizes, 1)) @ logs)
    if model.name == "poisson":
        is_whole = np.abs(y - np.rint(y)) <= 1e-9 * np.maximum(y, 1)
        return float(-2 * weights @ np.where(is_whole, xlogy(y, mu) - mu - gammaln(y + 1), -np.inf))
    if model.name == "gaussian":
        return float(
            len(y) * (np.log(2 * np.pi * deviance / len(y)) + 1) + 2 - np.log(weights).sum()
        )
    dispersion = np.float64(deviance) / weights.sum()
    if model.name == "Gamma":
        scaled = y / (mu * dispersion)
        logs = np.log(scaled) / dispersion - scaled - np.log(y) - gammaln(1 / dispersion)
        return float(-2 * weights @ logs + 2)
    if model.name == "inverse.gaussian":
        return float(
            weights.sum() * (np.log(2 * np.pi * dispersion) + 1) + 3 * weights @ np.log(y) + 2
        )
    return np.nan


def not_a_family(family: Any, others: str) -> BootError:
    """Return the error for an argument that `read_family` cannot read."""
    return BootError(f'family must be a name such as "binomial", or {others}; got {shown(family)}.')
