"""Continuous distributions whose tails and quantiles have closed forms."""

from dataclasses import dataclass

import numpy as np

from .law import Law
from .special import LOG_2PI, Values, log_complement, patched, scipy_special


@dataclass
class _Symmetric(Law):
    """A distribution with a centre and a scale."""

    centre: Values
    scale: Values

    rule = "scale must be positive"

    def is_valid(self) -> Values:
        return self.scale > 0

    def score(self, x: Values, lower: bool = True) -> Values:
        """Standardise, so that the tail is the lower one."""
        return (x - self.centre if lower else self.centre - x) / self.scale

    def value(self, score: Values, lower: bool) -> Values:
        """Undo `score`."""
        return self.centre + self.scale * (score if lower else -score)


class Normal(_Symmetric):
    rule = "sd must not be negative"
    ends_need_no_parameters = True

    def is_valid(self) -> Values:
        return self.scale >= 0

    def point_mass(self) -> tuple[Values, Values]:
        return self.scale == 0, self.centre

    def log_density(self, x: Values) -> Values:
        return -(LOG_2PI + self.score(x) ** 2) / 2 - np.log(self.scale)

    def density(self, x: Values) -> Values:
        return np.exp(-(self.score(x) ** 2) / 2) / np.sqrt(2 * np.pi) / self.scale

    def tail(self, x: Values, lower: bool) -> Values:
        return scipy_special().ndtr(self.score(x, lower))

    def log_tail(self, x: Values, lower: bool) -> Values:
        return scipy_special().log_ndtr(self.score(x, lower))

    def invert(self, p: Values, lower: bool) -> Values:
        return self.value(scipy_special().ndtri(p), lower)

    def invert_log(self, log_p: Values, lower: bool) -> Values:
        return self.value(scipy_special().ndtri_exp(log_p), lower)


class LogNormal(Normal):
    rule = "sdlog must not be negative"

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.inf

    def point_mass(self) -> tuple[Values, Values]:
        return self.scale == 0, np.exp(self.centre)

    def score(self, x: Values, lower: bool = True) -> Values:
        return super().score(np.log(x), lower)

    def value(self, score: Values, lower: bool) -> Values:
        return np.exp(super().value(score, lower))

    def log_density(self, x: Values) -> Values:
        return patched(super().log_density(x) - np.log(x), x == 0, -np.inf)

    def density(self, x: Values) -> Values:
        return patched(super().density(x) / x, x == 0, 0.0)


class Logistic(_Symmetric):
    ends_need_no_parameters = True

    def log_density(self, x: Values) -> Values:
        return self.log_tail(x, True) + self.log_tail(x, False) - np.log(self.scale)

    def tail(self, x: Values, lower: bool) -> Values:
        return scipy_special().expit(self.score(x, lower))

    def log_tail(self, x: Values, lower: bool) -> Values:
        return scipy_special().log_expit(self.score(x, lower))

    def invert(self, p: Values, lower: bool) -> Values:
        return self.value(scipy_special().logit(p), lower)

    def invert_log(self, log_p: Values, lower: bool) -> Values:
        return self.value(log_p - log_complement(log_p), lower)


class Cauchy(_Symmetric):
    def log_density(self, x: Values) -> Values:
        return -np.log(np.pi * self.scale) - np.log1p(self.score(x) ** 2)

    def tail(self, x: Values, lower: bool) -> Values:
        return np.arctan2(1, -self.score(x, lower)) / np.pi

    def invert(self, p: Values, lower: bool) -> Values:
        outer = np.copysign(1 / np.tan(np.pi * np.minimum(p, 1 - p)), p - 0.5)
        return self.value(patched(outer, p == 0.5, 0.0), lower)


@dataclass
class Uniform(Law):
    low: Values
    high: Values

    rule = "min must be less than max"

    def is_valid(self) -> Values:
        return self.low <= self.high

    def support(self) -> tuple[Values, Values]:
        return self.low, self.high

    def log_density(self, x: Values) -> Values:
        return np.log(self.density(x))

    def density(self, x: Values) -> Values:
        return patched(1 / (self.high - self.low), self.low == self.high, np.nan)

    def tail(self, x: Values, lower: bool) -> Values:
        return (x - self.low if lower else self.high - x) / (self.high - self.low)

    def invert(self, p: Values, lower: bool) -> Values:
        return self.low + (p if lower else 1 - p) * (self.high - self.low)


@dataclass
class Weibull(Law):
    shape: Values
    scale: Values

    rule = "shape and scale must be positive"

    def is_valid(self) -> Values:
        return (self.shape > 0) & (self.scale > 0)

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.inf

    def log_density(self, x: Values) -> Values:
        z = x / self.scale
        power = scipy_special().xlogy(self.shape - 1, z)
        return np.log(self.shape / self.scale) + power - z**self.shape

    def tail(self, x: Values, lower: bool) -> Values:
        log_upper = self.log_tail(x, False)
        return -np.expm1(log_upper) if lower else np.exp(log_upper)

    def log_tail(self, x: Values, lower: bool) -> Values:
        log_upper = -((x / self.scale) ** self.shape)
        return log_complement(log_upper) if lower else log_upper

    def invert(self, p: Values, lower: bool) -> Values:
        return self.invert_log(np.log1p(-p) if lower else np.log(p), False)

    def invert_log(self, log_p: Values, lower: bool) -> Values:
        return self.scale * (-(log_complement(log_p) if lower else log_p)) ** (1 / self.shape)


class Exponential(Weibull):
    rule = "rate must not be negative"

    def __init__(self, rate: Values) -> None:
        super().__init__(np.float64(1), 1 / rate)
