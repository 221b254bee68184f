"""The Gaussian likelihood of a seasonal ARIMA model, and its forecasts.

Filtered by its autoregression and its differences, a series has a banded covariance matrix, whose
Cholesky factor gives the innovations that a Kalman filter would.

References
----------
Ansley (1979), Biometrika 66, 59-65.
Jones (1980), Technometrics 22, 389-395.
"""

from __future__ import annotations

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, signal

from ..._base.arrays import Floats

# As in R, the values before a differenced series are not unknown, but have this large a variance.
_DIFFUSE = 1e6
# R leaves out each value whose prediction has this large a variance, whatever the cause.
_UNFORESEEN = 1e4


class Orders(NamedTuple):
    """The numbers of coefficients, in the order in which they are kept; and the differences."""

    ar: int
    ma: int
    sar: int
    sma: int
    period: int
    d: int
    seasonal_d: int

    @property
    def size(self) -> int:
        """The number of coefficients, without those of a regression."""
        return sum(self[:4])

    @property
    def lost(self) -> int:
        """The number of values that differencing uses up."""
        return self.d + self.seasonal_d * self.period

    def parts(self, coefficients: Floats) -> list[Floats]:
        """Return those of each kind, and then the regression's."""
        return np.split(coefficients, np.cumsum(self[:4]))

    def _polynomial(self, coefficients: Floats, is_seasonal: bool) -> Floats:
        gap = self.period if is_seasonal else 1
        terms = np.zeros(len(coefficients) * gap + 1)
        terms[::gap] = [1, *coefficients]
        return terms

    def differences(self) -> Floats:
        """Return the differencing, as a polynomial in the lag."""
        kinds = [False] * self.d + [True] * self.seasonal_d
        factors = (self._polynomial(-np.ones(1), is_seasonal) for is_seasonal in kinds)
        return functools.reduce(np.convolve, factors, np.ones(1))

    def polynomials(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """Return the autoregression and the moving average likewise."""
        ar, ma, sar, sma, _ = self.parts(coefficients)
        return (
            np.convolve(self._polynomial(-ar, False), self._polynomial(-sar, True)),
            np.convolve(self._polynomial(ma, False), self._polynomial(sma, True)),
        )

    def constrained(self, free: Floats) -> Floats:
        """Map any numbers to a stationary model, by way of its partial autocorrelations."""
        ar, ma, sar, *others = self.parts(free)
        return np.concatenate(
            [_from_partial(np.tanh(ar)), ma, _from_partial(np.tanh(sar)), *others]
        )

    def freed(self, coefficients: Floats) -> Floats:
        """Undo `constrained`. A model that is not stationary gives NaN."""
        ar, ma, sar, *others = self.parts(coefficients)
        return np.concatenate([np.arctanh(_partial(ar)), ma, np.arctanh(_partial(sar)), *others])

    def invertible(self, coefficients: Floats) -> Floats:
        """Of the moving averages that have the same autocorrelations, choose the invertible one."""
        ar, ma, sar, sma, others = self.parts(coefficients)
        return np.concatenate([ar, _inverted(ma), sar, _inverted(sma), others])


def _from_partial(partial: Floats) -> Floats:
    ar = np.empty(0)
    for last in partial:
        ar = np.append(ar - last * ar[::-1], last)
    return ar


def _partial(ar: Floats) -> Floats:
    partial = np.empty(len(ar))
    for k in reversed(range(len(ar))):
        partial[k], ar = ar[k], (ar[:k] + ar[k] * ar[:k][::-1]) / (1 - ar[k] ** 2)
    return partial


def _inverted(ma: Floats) -> Floats:
    roots = np.roots([1, *ma])
    if (abs(roots) <= 1).all():
        return ma
    return np.asarray(np.poly(np.where(abs(roots) > 1, 1 / roots, roots)).real[1:])


def conditional_misfit(orders: Orders, coefficients: Floats, y: Floats) -> float:
    """Return half the log of the mean square of the errors, if the first of them are 0."""
    ar, ma = orders.polynomials(coefficients)
    errors = signal.lfilter([1], ma, np.convolve(y, np.convolve(ar, orders.differences()), "valid"))
    return float(np.log(np.mean(errors**2)) / 2)


def _autocovariances(ar: Floats, ma: Floats, count: int) -> Floats:
    """Solve the equations that the autoregression imposes on the first lags."""
    size = max(count, len(ar), len(ma))
    responses = signal.lfilter(ma, ar, np.eye(1, len(ma))[0])
    forcing = np.pad(np.correlate(ma, responses, "full")[len(ma) - 1 :], (0, size - len(ma)))
    equations, rows = np.zeros((size, size)), np.arange(size)
    for lag, coefficient in enumerate(ar):
        equations[rows, abs(rows - lag)] += coefficient
    return np.asarray(np.linalg.solve(equations, forcing)[:count], float)


class Innovations:
    """The errors of predicting each value from those before it, in units of their own spread.

    A value that is missing, or lies ahead, is its prediction plus an error that is never seen.
    """

    def __init__(self, orders: Orders, coefficients: Floats, y: Floats) -> None:
        ar, ma = orders.polynomials(coefficients)
        self._filter, gaps = np.convolve(ar, orders.differences()), np.isnan(y)
        bands = _covariance_bands(ar, ma, orders.differences(), len(y))
        self._factor = linalg.cholesky_banded(bands, lower=True, check_finite=False)
        self._spreads = self._factor[0].copy()
        self.errors = self._whitened(np.where(gaps, 0, y))
        if gaps.any():
            self._pass_over(gaps)
        self._counted = ~gaps & (self._spreads**2 < _UNFORESEEN)

    def _whitened(self, values: Floats) -> Floats:
        filtered = signal.lfilter(self._filter, 1, values, axis=0)
        return np.asarray(linalg.lapack.dtbtrs(self._factor, filtered, uplo="L")[0])

    def _pass_over(self, gaps: NDArray[np.bool_]) -> None:
        """The unseen errors carry over to the later ones, which must be made independent anew."""
        effects = self._whitened(np.equal.outer(np.arange(len(gaps)), np.flatnonzero(gaps)) * 1.0)
        self._values_per_error = np.linalg.inv(effects[gaps])
        self._carried, self._at_zero = effects[~gaps] @ self._values_per_error, self.errors[gaps]
        covariance = np.eye(len(self._carried)) + self._carried @ self._carried.T
        factor = linalg.cholesky(covariance, lower=True, check_finite=False)
        self._seen = self.errors[~gaps] - self._carried @ self._at_zero
        self.errors[gaps] = np.nan
        self.errors[~gaps] = linalg.solve_triangular(
            factor, self._seen, lower=True, check_finite=False
        )
        self._spreads[~gaps] *= factor.diagonal()

    @property
    def squares(self) -> Floats:
        """The squares of the errors that count."""
        return np.asarray(self.errors[self._counted] ** 2)

    @property
    def misfit(self) -> float:
        """Less the mean log-likelihood, but for a constant."""
        return float(np.log(self.squares.mean()) / 2 + np.log(self._spreads[self._counted]).mean())

    def missing_values(self) -> tuple[Floats, Floats]:
        """Return their means given all the others, and their errors if the noise has variance 1."""
        carried, to_values = self._carried, self._values_per_error
        covariance = np.linalg.inv(np.eye(len(to_values)) + carried.T @ carried)
        means = -to_values @ (covariance @ carried.T @ self._seen + self._at_zero)
        return means, np.sqrt(np.sum(to_values @ covariance * to_values, axis=1))


def _covariance_bands(ar: Floats, ma: Floats, differences: Floats, n: int) -> Floats:
    """After its first values, the filtered series is just the moving average."""
    size = len(ar) + len(ma) + len(differences) - 2
    before = linalg.hankel(np.pad(differences[1:], (0, size - len(differences) + 1)))
    start = linalg.toeplitz(_autocovariances(ar, ma, size)) + _DIFFUSE * before @ before.T
    filtering = linalg.toeplitz(np.pad(ar, (0, size - len(ar))), np.zeros(size))
    start = filtering @ start @ filtering.T
    bands = np.zeros((size, max(n, size)))
    bands[: len(ma)] = np.correlate(ma, ma, "full")[len(ma) - 1 :, np.newaxis]
    rows, columns = np.tril_indices(size)
    bands[rows - columns, columns] = start[rows, columns]
    return bands[:n, :n]
