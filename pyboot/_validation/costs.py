"""What a cost makes of predictions that it was not fitted to, whether or not it is an average.

An error rate is an average of a loss for each case, and the .632 estimates are defined for that.
An AUC is not: it has no value for one case. So each estimate has two forms.
"""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.checks import as_floats
from .._base.errors import BootError
from .._random.indices import draw_distinct
from .._random.stream import Stream
from .cross_validation import _score

# Beyond this many pairs of a response and a prediction, shuffles stand in for them all.
_MOST_PAIRS = 25_000_000
_SHUFFLES = 100


class Cost:
    """A user's ``cost(y, yhat)``, which returns one or more numbers."""

    def __init__(self, function: Callable[..., Any], observed: Any, fitted: Any) -> None:
        self._function, self._observed, self._fitted = function, observed, fitted
        self.apparent = _score(function, observed, fitted)
        self.refuse_total(observed, fitted)

    def __call__(self, observed: Any, predicted: Any) -> Floats:
        return _score(self._function, observed, predicted, len(self.apparent))

    def where_defined(self, observed: Any, predicted: Any) -> Floats:
        """Score a part of the cases. NaN if that cannot be done, as for the AUC of one class."""
        try:
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                value = self._function(observed.copy(), predicted.copy())
            return as_floats("cost", value).reshape(self.apparent.shape)
        except Exception:
            return np.full_like(self.apparent, np.nan)

    def refuse_total(self, observed: Any, predicted: Any) -> None:
        """Require a cost that can be compared between all the cases and a third of them."""
        once = self.where_defined(observed, predicted)
        twice = self.where_defined(np.tile(observed, 2), np.tile(predicted, 2))
        if (np.isclose(twice, 2 * once, atol=0) & np.isfinite(once) & (once != 0)).any():
            raise BootError(
                "cost must not grow with the number of cases; got one that doubles when each case "
                "is repeated. Take the mean, not the sum."
            )

    def is_average(self, observed: Any, predicted: Any) -> Bools:
        """Mark the outputs that, on these cases, are the mean of their values for each case."""
        total = np.zeros_like(self.apparent)
        for case in range(len(observed)):
            total += self.where_defined(observed[case : case + 1], predicted[case : case + 1])
            if np.isnan(total).all():
                break
        return np.isclose(total / len(observed), self.where_defined(observed, predicted), 1e-6, 0)

    def without_information(self, is_average: Bools) -> Floats:
        """Return the cost when the predictions have nothing to do with the responses."""
        fitted, n = self._fitted, len(self._fitted)
        _, firsts, counts = np.unique(self._observed, return_index=True, return_counts=True)
        is_exact = is_average & (len(firsts) * n <= _MOST_PAIRS)
        result = np.empty_like(self.apparent) if is_exact.all() else self._over_shuffles()
        if is_exact.any():
            costs = [self.where_defined(self._observed[[k]].repeat(n), fitted) for k in firsts]
            result[is_exact] = np.average(costs, axis=0, weights=counts)[is_exact]
        return result

    def _over_shuffles(self) -> Floats:
        """Each shuffle is paired with its mirror image, which makes an AUC 1/2 if none tie."""
        ordered, stream = np.sort(self._fitted), Stream.seeded(0)
        shuffles = (draw_distinct(stream, len(ordered), len(ordered)) for _ in range(_SHUFFLES))
        costs = [
            self.where_defined(self._observed, values[shuffle])
            for shuffle in shuffles
            for values in (ordered, ordered[::-1])
        ]
        return np.asarray(np.mean(costs, axis=0))
