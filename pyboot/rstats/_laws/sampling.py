"""The gamma and beta distributions, and those of normal theory, which are made from them."""

from dataclasses import dataclass

import numpy as np

from .elementary import Normal
from .law import Law
from .special import (
    LOG_2PI,
    Values,
    beta_tail,
    defeats_scipy,
    gamma_tail,
    log_binomial,
    log_far_beta_tail,
    log_far_gamma_tail,
    log_poisson,
    patched,
    scipy_special,
)

_NORMAL = Normal(0.0, 1.0)
# With this many degrees of freedom, t and F are their limits to the last digit.
_INFINITE_DF = 1e25
_FAR = 1e-15  # SciPy's inverse of the beta ratio can fail below this


@dataclass
class Gamma(Law):
    shape: Values
    scale: Values

    rule = "shape must not be negative, and rate and scale must be positive"
    ends_need_no_parameters = tail_excludes_point_mass = True

    def is_valid(self) -> Values:
        return (self.shape >= 0) & (self.scale > 0)

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.inf

    def point_mass(self) -> tuple[Values, Values]:
        return self.shape == 0, 0.0

    def log_density(self, x: Values) -> Values:
        inside = log_poisson(self.shape, x / self.scale) + np.log(self.shape) - np.log(x)
        return patched(inside, x == 0, lambda: _log_at_zero(self.shape, 1 / self.scale))

    def tail(self, x: Values, lower: bool) -> Values:
        return gamma_tail(self.shape, x / self.scale, lower)

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        return log_far_gamma_tail(self.shape, x / self.scale, lower)

    def invert(self, p: Values, lower: bool) -> Values:
        inverse = scipy_special().gammaincinv if lower else scipy_special().gammainccinv
        x = inverse(self.shape, p)
        return self.checked(self.scale * x, p, lower, defeats_scipy(self.shape, x))


def _log_at_zero(shape: Values, height: Values) -> Values:
    """Return the log at 0 of a density that starts like height * x^(shape - 1)."""
    return scipy_special().xlogy(shape - 1, 0.0) + np.log(height)


class ChiSquared(Gamma):
    rule = "df must not be negative"

    def __init__(self, df: Values) -> None:
        super().__init__(df / 2, 2.0)


@dataclass
class Beta(Law):
    a: Values
    b: Values

    rule = "shape1 and shape2 must not be negative"

    def is_valid(self) -> Values:
        return (self.a >= 0) & (self.b >= 0)

    def support(self) -> tuple[Values, Values]:
        return 0.0, 1.0

    def point_mass(self) -> tuple[Values, Values]:
        mean = 1 / (1 + patched(self.b / self.a, self.a == self.b, 1.0))
        return ((self.a == 0) != (self.b == 0)) | (self.a + self.b == np.inf), mean

    def log_density(self, x: Values) -> Values:
        logs = _log_beta_kernel(self.a, self.b, x, 1 - x) - np.log(x) - np.log1p(-x)
        logs = patched(logs, x == 0, lambda: _log_at_zero(self.a, self.b))
        logs = patched(logs, x == 1, lambda: _log_at_zero(self.b, self.a))
        return patched(logs, self._is_coin(), lambda: np.where(x % 1, -np.inf, np.inf))

    def tail(self, x: Values, lower: bool) -> Values:
        ratio = scipy_special().betainc if lower else scipy_special().betaincc
        return patched(ratio(self.a, self.b, x), self._is_coin(), 0.5)

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        return log_far_beta_tail(*_sided(self.a, self.b, x, 1 - x, lower))

    def invert(self, p: Values, lower: bool) -> Values:
        inverse = scipy_special().betaincinv if lower else scipy_special().betainccinv
        x = patched(inverse(self.a, self.b, p), self._is_coin(), lambda: _coin_side(p, lower))
        return self.checked(x, p, lower, p < _FAR)

    def _is_coin(self) -> Values:
        """With both shapes 0, half of the mass is at each end."""
        return (self.a == 0) & (self.b == 0)


def _coin_side(p: Values, lower: bool) -> Values:
    return (1 + np.sign(p - 0.5 if lower else 0.5 - p)) / 2


def _log_beta_kernel(a: Values, b: Values, x: Values, y: Values) -> Values:
    """Return the log of x^a y^b / B(a, b)."""
    return log_binomial(a, b, x, y) + np.log(a / (a + b) * b)


def _sided(a: Values, b: Values, x: Values, y: Values, lower: bool) -> tuple[Values, ...]:
    """Return the arguments for which the wanted tail of a beta distribution is the lower one."""
    return (a, b, x, y) if lower else (b, a, y, x)


@dataclass
class Fisher(Law):
    df1: Values
    df2: Values

    rule = "df1 and df2 must be positive"

    def is_valid(self) -> Values:
        return (self.df1 > 0) & (self.df2 > 0)

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.inf

    def point_mass(self) -> tuple[Values, Values]:
        return (self.df1 == np.inf) & (self.df2 == np.inf), 1.0

    def log_density(self, x: Values) -> Values:
        a, b = self._shapes()
        kernel = _log_beta_kernel(*self._as_beta(x, True))
        kernel = patched(kernel, a == _INFINITE_DF, lambda: log_poisson(b, b / x) + np.log(b))
        inside = kernel - np.log(x)
        return patched(inside, x == 0, lambda: _log_at_zero(self.df1 / 2, 1.0))

    def tail(self, x: Values, lower: bool) -> Values:
        return beta_tail(*self._as_beta(x, lower))

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        a, b = self._shapes()
        logs = log_far_beta_tail(*self._as_beta(x, lower))
        logs = patched(logs, b == _INFINITE_DF, lambda: log_far_gamma_tail(a, a * x, lower))
        return patched(logs, a == _INFINITE_DF, lambda: log_far_gamma_tail(b, b / x, not lower))

    def invert(self, p: Values, lower: bool) -> Values:
        a, b = self._shapes()
        inverses = scipy_special().betaincinv, scipy_special().betainccinv
        below, above = inverses if lower else inverses[::-1]
        x = b / a * below(a, b, p) / above(b, a, p)
        x = patched(x, b == _INFINITE_DF, lambda: Gamma(a, 1 / a).invert(p, lower))
        x = patched(x, a == _INFINITE_DF, lambda: 1 / Gamma(b, 1 / b).invert(p, not lower))
        return self.checked(x, p, lower, p < _FAR)

    def _shapes(self) -> tuple[Values, Values]:
        return np.minimum(self.df1 / 2, _INFINITE_DF), np.minimum(self.df2 / 2, _INFINITE_DF)

    def _as_beta(self, x: Values, lower: bool) -> tuple[Values, ...]:
        a, b = self._shapes()
        odds = a / b * x
        return _sided(a, b, 1 / (1 + 1 / odds), 1 / (1 + odds), lower)


@dataclass
class Student(Law):
    df: Values

    rule = "df must be positive"
    ends_need_no_parameters = True

    def is_valid(self) -> Values:
        return self.df > 0

    def log_density(self, x: Values) -> Values:
        half = self.df / 2
        # The ratio of two gamma functions, without the cancellation of their logs.
        constant = log_poisson(half, half) - log_poisson(half + 0.5, half) - np.log1p(0.5 / half)
        logs = constant - LOG_2PI / 2 - (half + 0.5) * self._log_spread(x)
        return patched(logs, self.df > _INFINITE_DF, lambda: _NORMAL.log_density(x))

    def tail(self, x: Values, lower: bool) -> Values:
        outer = beta_tail(*self._as_beta(x)) / 2
        outer = patched(outer, abs(x) > 1e100, lambda: np.exp(self.log_far_tail(x, lower)))
        tail = patched(outer, x > 0 if lower else x < 0, lambda: 1 - outer)
        return patched(tail, self.df > _INFINITE_DF, lambda: _NORMAL.tail(x, lower))

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        logs = log_far_beta_tail(*self._as_beta(x)) - np.log(2)
        # Here x squared may overflow, but the tail is a plain power of x.
        logs = patched(
            logs, abs(x) > 1e100, lambda: self.log_density(x) + np.log(abs(x)) - np.log(self.df)
        )
        return patched(logs, self.df > _INFINITE_DF, lambda: _NORMAL.log_tail(x, lower))

    def invert(self, p: Values, lower: bool) -> Values:
        # Not stdtrit, which loses digits in older versions of SciPy.
        special, outer = scipy_special(), np.minimum(p, 1 - p)
        half = self.df / 2
        odds = special.betainccinv(0.5, half, 2 * outer) / special.betaincinv(half, 0.5, 2 * outer)
        x = np.copysign(np.sqrt(self.df * odds), p - 0.5 if lower else 0.5 - p)
        x = patched(x, self.df > 1e18, lambda: _NORMAL.invert(p, lower))
        return self.checked(x, p, lower, p < _FAR)

    def _log_spread(self, x: Values) -> Values:
        logs = np.log1p(x * x / self.df)
        return patched(logs, abs(x) > 1e100, lambda: 2 * np.log(abs(x)) - np.log(self.df))

    def _as_beta(self, x: Values) -> tuple[Values, ...]:
        odds = x * x / self.df
        return self.df / 2, 0.5, 1 / (1 + odds), 1 / (1 + 1 / odds)
