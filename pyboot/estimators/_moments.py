"""Means, variances, ratios and correlations as functions of sums."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._engine.statistic import Prepared
from .._resampling.frequencies import count_frequencies
from .._summaries.quantiles import middle_value
from ..rstats._association import warn_if_constant
from ._estimator import output_names
from ._sum_type import SumType
from ._totals import Totals

# A sum of squares is doubtful if centring leaves less than this share of it.
_LEAST_LEFT = 2.0**-8


class Mean(SumType):
    """The mean and, given a second name, its variance."""

    def terms(self) -> list[Floats]:
        (x,) = self.columns
        return [x, *_powers(_centred(x))] if len(self.names) > 1 else [x]

    def from_totals(self, totals: Totals) -> tuple[list[Floats], Any]:
        if len(self.names) == 1:
            return [totals.mean(0)], None
        variance, doubtful = _variance(totals, 1, totals.size)
        return [totals.mean(0), variance / totals.size], doubtful

    def linear_influence(self, column: int) -> Floats | None:
        (x,) = self.columns
        if column or not np.isfinite(x).all():
            return None
        return self.strata.centre(_centred(x)) * (self.strata.case_sizes / self.n)


class MeanDifference(SumType):
    """The mean of group 0 less that of group 1. The second column is NaN for a missing group."""

    def terms(self) -> list[Floats]:
        x, group = self.columns
        outside = np.where(np.isnan(group), np.nan, 0)
        terms = []
        for inside in (group == 0, group == 1):
            terms += [np.where(inside, x, outside), inside.astype(float)]
            if len(self.names) > 1:
                terms += _powers(np.where(inside, _centred(x, inside), outside))
        return terms

    def from_totals(self, totals: Totals) -> tuple[list[Floats], Any]:
        second = 2 * len(self.names)  # where the terms of group 1 begin
        size0, size1 = totals.sum(1), totals.sum(second + 1)
        difference = totals.mean(0, size0) - totals.mean(second, size1)
        if len(self.names) == 1:
            return [difference], None
        variance0, doubtful0 = _variance(totals, 2, size0)
        variance1, doubtful1 = _variance(totals, second + 2, size1)
        return [difference, variance0 / size0 + variance1 / size1], doubtful0 | doubtful1

    def linear_influence(self, column: int) -> Floats | None:
        x, group = self.columns
        # It is linear only if the strata fix the sizes of the groups.
        if column or not np.isfinite(x).all() or self.strata.centre(group).any():
            return None
        divisors = np.where(group == 0, self.n - group.sum(), -group.sum())
        influence: Floats = self.strata.centre(x) * self.strata.case_sizes / divisors
        return influence


class Smooth(SumType):
    """A statistic with one output, whose influence function is known."""

    @abstractmethod
    def influence(self, columns: list[Floats], weights: Floats) -> Floats:
        """Return the influence of each case, for each row of weights that sum to 1."""


class Ratio(Smooth):
    """The ratio of two means."""

    def terms(self) -> list[Floats]:
        return list(self.columns)

    def from_totals(self, totals: Totals) -> tuple[list[Floats], Any]:
        return [totals.mean(0) / totals.mean(1)], None

    def influence(self, columns: list[Floats], weights: Floats) -> Floats:
        x, u = columns
        divisor = _average(u, weights)
        return (x - _average(x, weights) / divisor * u) / divisor


class Variance(Smooth):
    """The variance, with divisor n - 1."""

    def terms(self) -> list[Floats]:
        return _powers(_centred(self.columns[0]))

    def from_totals(self, totals: Totals) -> tuple[list[Floats], Any]:
        variance, doubtful = _variance(totals, 0, totals.size)
        return [variance], doubtful

    def influence(self, columns: list[Floats], weights: Floats) -> Floats:
        squares = _deviations(columns[0], weights) ** 2
        return squares - _average(squares, weights)


class StandardDeviation(Variance):
    """The root of the variance."""

    def from_totals(self, totals: Totals) -> tuple[list[Floats], Any]:
        variance, doubtful = _variance(totals, 0, totals.size)
        return [np.sqrt(variance)], doubtful

    def influence(self, columns: list[Floats], weights: Floats) -> Floats:
        squares = _deviations(columns[0], weights) ** 2
        spread = _average(squares, weights)
        return np.asarray((squares - spread) / (2 * np.sqrt(spread)))


class Correlation(Smooth):
    """Pearson's correlation."""

    def terms(self) -> list[Floats]:
        x, y = (_near_one(_centred(column)) for column in self.columns)
        return [*_powers(x), *_powers(y), x * y]

    def from_totals(self, totals: Totals) -> tuple[list[Floats], Any]:
        size = totals.size
        (xx, doubtful_x), (yy, doubtful_y) = (_variance(totals, k, size) for k in (0, 2))
        xy = (totals.sum(4) - totals.sum(0) * totals.sum(2) / size) / (size - 1)
        scale, doubtful = np.sqrt(xx * yy), doubtful_x | doubtful_y
        warn_if_constant((scale == 0) & ~doubtful)
        return [np.where(scale > 0, xy / scale, np.nan).clip(-1, 1)], doubtful

    def influence(self, columns: list[Floats], weights: Floats) -> Floats:
        x, y = (_deviations(column, weights) for column in columns)
        x, y = (d / np.sqrt(_average(d * d, weights)) for d in (x, y))
        return x * y - _average(x * y, weights) * (x * x + y * y) / 2


@dataclass(eq=False)
class WithDeltaVariance(Prepared):
    """Follows a statistic with its variance by the nonparametric delta method."""

    statistic: Smooth

    def __post_init__(self) -> None:
        self.names = output_names(self.statistic.names, variance=True)

    def on_indices(self, indices: Ints) -> Floats:
        frequencies = count_frequencies(indices, self.statistic.n)
        return np.hstack([self.statistic.on_indices(indices), self._variance(frequencies)])

    def on_frequencies(self, frequencies: Floats) -> Floats:
        return np.hstack([self.statistic.on_frequencies(frequencies), self._variance(frequencies)])

    @np.errstate(all="ignore")
    def _variance(self, frequencies: Any) -> Floats:
        size = frequencies.sum(axis=1, keepdims=True)
        weights = frequencies / size
        # A missing value must not spoil the resamples that lack it.
        columns = [np.where(frequencies > 0, column, 0) for column in self.statistic.columns]
        variance: Floats = _average(self.statistic.influence(columns, weights) ** 2, weights) / size
        return variance


def _centred(x: Floats, among: Any = True) -> Floats:
    return x - middle_value(x[np.isfinite(x) & among])


def _near_one(x: Floats) -> Floats:
    """Rescale exactly, so that products neither overflow nor vanish."""
    typical = middle_value(np.abs(x[np.isfinite(x) & (x != 0)]))
    scaled: Floats = np.ldexp(x, -math.frexp(typical)[1])
    return scaled


def _powers(centred: Floats) -> list[Floats]:
    return [centred, centred * centred]


def _variance(totals: Totals, first_term: int, size: Any) -> tuple[Floats, Any]:
    """Return the variance from the totals of some `_powers`, and where it is doubtful."""
    linear, squares = totals.sum(first_term), totals.sum(first_term + 1)
    left = squares - linear * (linear / size)
    return np.maximum(left, 0) / np.maximum(size - 1, 0), left < _LEAST_LEFT * squares


def _average(values: Floats, weights: Floats) -> Floats:
    average: Floats = (values * weights).sum(axis=1, keepdims=True)
    return average


def _deviations(values: Floats, weights: Floats) -> Floats:
    # Starting from one of the resample's own values removes any large offset without rounding.
    shifted = values - np.take_along_axis(values, weights.argmax(axis=1, keepdims=True), axis=1)
    return shifted - _average(shifted, weights)
