"""The non-central distributions. All but t are Poisson mixtures of central ones."""

import abc
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .elementary import Normal
from .law import Law
from .sampling import Beta, ChiSquared, Fisher, Student
from .special import Values, log_poisson, patched, scipy_special

_MOST_NCP = 1e8


def _from_scipy(distribution: str, method: str, *arguments: Values) -> Values:
    import scipy.stats

    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return getattr(getattr(scipy.stats, distribution), method)(*arguments)


class _Mixture(Law):
    """A central distribution whose first shape grows by a Poisson count with mean ncp / 2."""

    ncp: Values

    @abc.abstractmethod
    def component(self, count: Values) -> tuple[Law, Values]:
        """Return the central distribution for a count, and the factor that scales it."""

    @abc.abstractmethod
    def guess(self, method: str, p: Values) -> Values:
        """Return SciPy's quantile, by "ppf" or "isf". SciPy does not know every limiting case."""

    def invert(self, p: Values, lower: bool) -> Values:
        return self.checked(self.guess("ppf" if lower else "isf", p), p, lower, p == p)

    def is_valid(self) -> Values:
        return self.component(0.0)[0].is_valid() & (self.ncp >= 0) & (self.ncp <= _MOST_NCP)

    def support(self) -> tuple[Values, Values]:
        return self.component(0.0)[0].support()

    def log_density(self, x: Values) -> Values:
        def term(law: Law, scale: Values) -> Values:
            logs = law.log_density(x / scale) - np.log(scale)
            return patched(logs, law.point_mass()[0], lambda: np.where(x == 0, np.inf, -np.inf))

        return self._log_mean(term)

    def tail(self, x: Values, lower: bool) -> Values:
        return np.exp(self.log_far_tail(x, lower))

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        def term(law: Law, scale: Values) -> Values:
            return patched(
                law.log_tail(x / scale, lower), law.point_mass()[0], np.log(float(lower))
            )

        return np.minimum(self._log_mean(term), 0.0)

    def _log_mean(self, log_term: Callable[[Law, Values], Values]) -> Values:
        """Average over the counts, going outwards from the likeliest until they add nothing."""
        mean = np.where(self.is_valid(), self.ncp / 2, np.nan)
        width = 30 + int(10 * np.sqrt(np.max(mean, initial=0, where=mean > 0)))
        steps = np.arange(width).reshape(-1, *[1] * mean.ndim)
        total = np.full(mean.shape, -np.inf)
        for direction, start in (1, np.floor(mean)), (-1, np.floor(mean) - 1):
            for block in range(100):
                counts = start + direction * (block * width + steps)
                logs = log_poisson(counts, mean) + log_term(*self.component(counts))
                logs = np.where((counts < 0) | ((mean == 0) & (counts > 0)), -np.inf, logs)
                total = np.logaddexp(total, scipy_special().logsumexp(logs, axis=0))
                if not np.any(logs[-1] > total - 45):
                    break
        return total[()]


@dataclass
class NoncentralChiSquared(_Mixture):
    df: Values
    ncp: Values

    rule = f"df must not be negative, and ncp must lie between 0 and {_MOST_NCP:g}"

    def component(self, count: Values) -> tuple[Law, Values]:
        return ChiSquared(self.df + 2 * count), 1.0

    def guess(self, method: str, p: Values) -> Values:
        return _from_scipy("ncx2", method, p, self.df, self.ncp)


@dataclass
class NoncentralBeta(_Mixture):
    a: Values
    b: Values
    ncp: Values

    rule = f"the shapes must be positive, and ncp must lie between 0 and {_MOST_NCP:g}"

    def is_valid(self) -> Values:
        return super().is_valid() & (self.a > 0) & (self.b > 0)

    def component(self, count: Values) -> tuple[Law, Values]:
        return Beta(self.a + count, self.b), 1.0

    def guess(self, method: str, p: Values) -> Values:
        f = _from_scipy("ncf", method, p, 2 * self.a, 2 * self.b, self.ncp)
        return 1 / (1 + self.b / self.a / f)


@dataclass
class NoncentralFisher(_Mixture):
    df1: Values
    df2: Values
    ncp: Values

    rule = f"df1 and df2 must be positive, and ncp must lie between 0 and {_MOST_NCP:g}"

    def component(self, count: Values) -> tuple[Law, Values]:
        return Fisher(self.df1 + 2 * count, self.df2), 1 + 2 * count / self.df1

    def guess(self, method: str, p: Values) -> Values:
        return _from_scipy("ncf", method, p, self.df1, self.df2, self.ncp)


@dataclass
class NoncentralStudent(Law):
    df: Values
    ncp: Values

    rule = "df must be positive"

    def is_valid(self) -> Values:
        return self.df > 0

    def log_density(self, x: Values) -> Values:
        logs = np.log(self._from_scipy("pdf", x))
        return self._with_limits(logs, lambda law: law.log_density(x))

    def tail(self, x: Values, lower: bool) -> Values:
        tail = self._from_scipy("cdf" if lower else "sf", x)
        return self._with_limits(tail, lambda law: law.tail(x, lower))

    def invert(self, p: Values, lower: bool) -> Values:
        x = self._from_scipy("ppf" if lower else "isf", p)
        return self._with_limits(x, lambda law: law.invert(p, lower))

    def _from_scipy(self, method: str, x: Values) -> Values:
        return _from_scipy("nct", method, x, np.minimum(self.df, 1e10), self.ncp)

    def _with_limits(self, values: Values, evaluate: Callable[[Law], Values]) -> Values:
        values = patched(values, self.ncp == 0, lambda: evaluate(Student(self.df)))
        return patched(values, self.df > 1e10, lambda: evaluate(Normal(self.ncp, 1.0)))
