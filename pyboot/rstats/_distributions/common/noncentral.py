"""Non-central distributions as Poisson mixtures of central ones."""

import abc
import warnings
from collections.abc import Callable

import numpy as np

from .law import Law
from .special import Values, log_poisson, patched, scipy_special

MOST_NCP = 1e8


def from_scipy(distribution: str, method: str, *arguments: Values) -> Values:
    import scipy.stats

    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return getattr(getattr(scipy.stats, distribution), method)(*arguments)


class Mixture(Law):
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
        return self.component(0.0)[0].is_valid() & (self.ncp >= 0) & (self.ncp <= MOST_NCP)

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
