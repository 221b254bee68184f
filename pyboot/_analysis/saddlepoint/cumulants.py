"""Cumulant generating functions of ``A.T @ W`` for multinomial, Poisson and binary counts W."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_vector
from ..._base.errors import BootError
from ..._tables.strata import Strata


class Counts(Protocol):
    """A distribution of the counts W."""

    def cumulants(self, design: Floats, zeta: Floats) -> tuple[float, Floats, Floats]:
        """Return the generating function of ``design.T @ W``, its gradient and its Hessian."""


@dataclass(frozen=True, eq=False)
class Poisson:
    """Independent Poisson counts."""

    means: Floats

    def cumulants(self, design: Floats, zeta: Floats) -> tuple[float, Floats, Floats]:
        tilted = self.means * np.exp(design @ zeta)
        return float((tilted - self.means).sum()), tilted @ design, (design.T * tilted) @ design


@dataclass(frozen=True, eq=False)
class Binary:
    """Independent counts of 0 or 1."""

    log_one: Floats
    log_zero: Floats

    def cumulants(self, design: Floats, zeta: Floats) -> tuple[float, Floats, Floats]:
        log_one = self.log_one + design @ zeta
        log_total = np.logaddexp(log_one, self.log_zero)
        one, zero = np.exp(log_one - log_total), np.exp(self.log_zero - log_total)
        return float(log_total.sum()), one @ design, (design.T * (one * zero)) @ design


@dataclass(frozen=True, eq=False)
class Multinomial:
    """The frequencies of a resample, with a fixed total in each stratum.

    Its methods take only the rows listed in ``cases``: those that can be drawn, stratum by stratum.
    """

    cases: Ints
    probabilities: Floats
    codes: Ints
    starts: Ints  # where each stratum begins
    sizes: Floats  # the number of draws from each stratum

    def cumulants(self, design: Floats, zeta: Floats) -> tuple[float, Floats, Floats]:
        tilt = design @ zeta
        peaks = np.maximum.reduceat(tilt, self.starts)  # taken out so that exp cannot overflow
        tilted = self.probabilities * np.exp(tilt - peaks[self.codes])
        totals = np.add.reduceat(tilted, self.starts)
        tilted /= totals[self.codes]
        means = np.add.reduceat(design * tilted[:, None], self.starts)
        centred = design - means[self.codes]
        covariance = (centred.T * (tilted * self.sizes[self.codes])) @ centred
        return float(self.sizes @ (np.log(totals) + peaks)), self.sizes @ means, covariance

    def centre(self, design: Floats) -> tuple[Floats, Floats]:
        """Centre each stratum, and return also the amount by which that lowers the sums."""
        means = np.add.reduceat(design * self.probabilities[:, None], self.starts)
        return design - means[self.codes], self.sizes @ means

    def lowest(self, coefficients: Floats) -> tuple[float, float]:
        """Return the least value of ``coefficients @ W``, and its probability."""
        least = np.minimum.reduceat(coefficients, self.starts)
        attained = self.probabilities * (coefficients == least[self.codes])
        chance = np.prod(np.add.reduceat(attained, self.starts) ** self.sizes)
        return float(self.sizes @ least), float(chance)


def check_counts_model(wdist: str, mu: Any, strata: Strata) -> Counts:
    """Return the distribution that ``wdist`` names, with the parameters ``mu``."""
    n = strata.n
    values = np.full(n, 0.5) if mu is None else check_vector("mu", mu, length=n, per="row of A")
    rule, allowed = {
        "m": ("at least 0", values >= 0),
        "p": ("positive", values > 0),
        "b": ("strictly between 0 and 1", (values > 0) & (values < 1)),
    }[wdist]
    if not allowed.all():
        where = int(np.argmin(allowed))
        raise BootError(
            f'mu must be {rule} with wdist="{wdist}"; got {values[where]:g} at position {where}. '
            "Correct it, or drop that row of A."
        )
    if wdist == "p":
        return Poisson(values)
    if wdist == "b":
        return Binary(np.log(values), np.log1p(-values))
    return _multinomial(values, strata)


def _multinomial(weights: Floats, strata: Strata) -> Multinomial:
    totals = np.bincount(strata.codes, weights)
    if not totals.all():
        raise BootError(
            "mu must be positive for some case in every stratum; got a stratum of zeros. "
            "Drop that stratum, or give its cases weight."
        )
    cases = np.argsort(strata.codes, kind="stable")
    cases = cases[weights[cases] > 0]
    codes = strata.codes[cases]
    starts = np.searchsorted(codes, np.arange(len(totals)))
    return Multinomial(
        cases, weights[cases] / totals[codes], codes, starts, strata.sizes.astype(float)
    )
