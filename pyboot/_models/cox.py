"""Cox's proportional hazards model, by Newton's method on the partial likelihood.

References
----------
Efron (1977), Journal of the American Statistical Association 72, 557-565.
Gail, Lubin and Rubinstein (1981), Biometrika 68, 703-707.
Therneau and Grambsch (2000), Modeling Survival Data, chapters 3, 4 and 7.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Bools, Floats, Ints
from .._base.errors import warn

# A column is redundant when less than this share of its information is new.
_SINGULAR = float(np.finfo(float).eps) ** 0.75


class Control(NamedTuple):
    """R's ``coxph.control``."""

    eps: float = 1e-9
    iter_max: int = 20


class RiskSets:
    """Who is at risk at each event. A slot is a distinct time in a stratum, latest first.

    A case is at risk after its ``entry``, if it has one, and up to its ``time``.
    """

    def __init__(
        self,
        time: Floats,
        event: Bools,
        strata: Ints,
        weights: Floats,
        method: str,
        entry: Floats | None = None,
    ) -> None:
        times = time if entry is None else np.append(time, entry)
        ranks = np.unique(-times, return_inverse=True)[1]
        keys, slots = np.unique(
            np.resize(strata, len(times)) * len(times) + ranks, return_inverse=True
        )
        self.slot, self._entry_slot = slots[: len(time)], slots[len(time) :]
        self._bounds = np.flatnonzero(np.diff(keys // len(times))) + 1
        self.event, self.weights, self._count = event, weights, len(keys)
        self.is_exact, efron = method == "exact", method == "efron"
        # One entry for each event. Efron's rule takes a growing share of those tied out of the set.
        self.event_slot = np.sort(self.slot[event])
        self.ties = np.bincount(self.event_slot, minlength=self._count)
        earlier = (
            np.arange(len(self.event_slot)) - (np.cumsum(self.ties) - self.ties)[self.event_slot]
        )
        self.gone = efron * earlier / self.ties[self.event_slot]
        self.event_weights = (self.by_slot(weights * event, self.slot) / np.maximum(self.ties, 1))[
            self.event_slot
        ]

    def by_slot(self, values: Floats, slots: Ints) -> Floats:
        """Add up values, or rows of them."""
        if values.ndim == 1:
            return np.bincount(slots, values, self._count).astype(float)
        return np.array([self.by_slot(c, slots) for c in values.T]).reshape(-1, self._count).T

    def _accumulated(self, sums: Floats, direction: int) -> Floats:
        parts = np.split(sums, self._bounds) if len(self._bounds) else [sums]
        return np.concatenate([part[::direction].cumsum(axis=0)[::direction] for part in parts])

    def at_risk(self, columns: Floats) -> Floats:
        """For each event, add up the rows of the cases at risk."""
        changes = self.by_slot(columns, self.slot)
        if len(self._entry_slot):
            changes = changes - self.by_slot(columns, self._entry_slot)
        everyone = self._accumulated(changes, 1)
        failing = self.by_slot(columns[self.event], self.slot[self.event])
        result: Floats = (
            everyone[self.event_slot] - self.gone[:, np.newaxis] * failing[self.event_slot]
        )
        return result

    def exposure(self, columns: Floats) -> Floats:
        """For each case, add up the rows of the events at which it was at risk."""
        whole = self._accumulated(self.by_slot(columns, self.event_slot), -1)
        missed = self.by_slot(self.gone[:, np.newaxis] * columns, self.event_slot)
        found: Floats = whole[self.slot] - self.event[:, np.newaxis] * missed[self.slot]
        return found - whole[self._entry_slot] if len(self._entry_slot) else found

    def members(self, slot: int) -> Bools:
        """Tell which cases are at risk in a slot."""
        first = self._bounds[self._bounds <= slot].max(initial=0)
        present: Bools = (self.slot >= first) & (self.slot <= slot)
        return present & (self._entry_slot > slot) if len(self._entry_slot) else present


@dataclass(eq=False)
class Likelihood:
    """The log partial likelihood at some coefficients, and its derivatives."""

    coefficients: Floats
    value: float
    score: Floats
    information: Floats
    expected: Floats  # each case's number of events
    risks: Floats
    hazards: Floats  # at each event
    centres: Floats  # the mean covariates of those at risk, at each event


def likelihood(
    sets: RiskSets, x: Floats, offset: Floats | float, coefficients: Floats
) -> Likelihood:
    """Evaluate the model."""
    predictor = x @ coefficients + offset
    risks = np.exp(predictor)
    sums = sets.at_risk(
        (sets.weights * risks)[:, np.newaxis] * np.column_stack([np.ones(len(x)), x])
    )
    hazards, centres = sets.event_weights / sums[:, 0], sums[:, 1:] / sums[:, :1]
    expected = risks * sets.exposure(hazards[:, np.newaxis])[:, 0]
    value = (sets.weights * sets.event) @ predictor - sets.event_weights @ np.log(sums[:, 0])
    information = (x.T * (sets.weights * expected)) @ x - (centres.T * sets.event_weights) @ centres
    score = (sets.weights * (sets.event - expected)) @ x
    found = Likelihood(
        coefficients, float(value), score, information, expected, risks, hazards, centres
    )
    for slot in np.flatnonzero(sets.ties > 1).tolist() if sets.is_exact else ():
        members, count = sets.members(slot), sets.ties[slot]
        # Breslow's rule has drawn the cases that fail one at a time, with replacement.
        one, several = (_subsets(x[members], predictor[members], k) for k in (1, count))
        found.value += count * one.log_total - several.log_total
        found.score += count * one.mean - several.mean
        found.information += several.covariance - count * one.covariance
    return found


class _Subsets(NamedTuple):
    log_total: float
    mean: Floats
    covariance: Floats


def _subsets(x: Floats, predictor: Floats, size: int) -> _Subsets:
    """Weigh each set of so many cases by the product of its risks, and describe its sum of ``x``.

    The sets of each size are built up a case at a time: a set either takes the case or does not.
    """
    p = x.shape[1]
    totals = np.append(0, np.full(size, -np.inf))
    means, covariances = np.zeros((size + 1, p)), np.zeros((size + 1, p, p))
    for k, (row, log_risk) in enumerate(zip(x, predictor, strict=True)):
        smaller, larger = slice(min(k + 1, size)), slice(1, min(k + 1, size) + 1)
        taking = totals[smaller] + log_risk
        totals[larger] = np.logaddexp(totals[larger], taking)
        share = np.exp(taking - totals[larger])[:, np.newaxis]
        gaps = means[smaller] + row - means[larger]
        between = ((1 - share) * gaps)[:, :, np.newaxis] * gaps[:, np.newaxis]
        covariances[larger] += share[:, np.newaxis] * (
            covariances[smaller] - covariances[larger] + between
        )
        means[larger] += share * gaps
    return _Subsets(totals[-1], means[-1], covariances[-1])


def weighted_information(sets: RiskSets, x: Floats, at: Likelihood, factors: Floats) -> Floats:
    """Add up the information of the events, each times its factor."""
    expected = at.risks * sets.exposure((factors * at.hazards)[:, np.newaxis])[:, 0]
    squares = (x.T * (sets.weights * expected)) @ x
    result: Floats = squares - (at.centres.T * (factors * sets.event_weights)) @ at.centres
    return result


def _own_centres(sets: RiskSets, at: Likelihood) -> Floats:
    """For each case that fails, return the mean covariates of those at risk with it."""
    means = sets.by_slot(at.centres, sets.event_slot) / np.maximum(sets.ties, 1)[:, np.newaxis]
    return means[sets.slot]


def schoenfeld_residuals(sets: RiskSets, x: Floats, at: Likelihood) -> Floats:
    """Return a row for each case, which is 0 unless it fails."""
    return sets.event[:, np.newaxis] * (x - _own_centres(sets, at))


def score_residuals(sets: RiskSets, x: Floats, at: Likelihood) -> Floats:
    """Return each case's part of the score, at a weight of 1."""
    observed = schoenfeld_residuals(sets, x, at)
    passed = sets.exposure(at.hazards[:, np.newaxis] * at.centres)
    return observed - at.expected[:, np.newaxis] * x + at.risks[:, np.newaxis] * passed


def generalized_inverse(information: Floats) -> Floats:
    """Invert by sweeping, with zeros for each column that those before it make redundant."""
    work, kept = information.copy(), np.zeros(len(information), dtype=bool)
    least = _SINGULAR * (information.diagonal().max(initial=0) or 1)
    for k in range(len(work)):
        if (pivot := work[k, k]) >= least:
            row = work[k] / pivot
            work -= np.outer(work[:, k], row)
            work[k] = work[:, k] = row
            work[k, k], kept[k] = -1 / pivot, True
    result: Floats = -work * np.outer(kept, kept)
    return result


def maximize(
    sets: RiskSets, x: Floats, offset: Floats | float, control: Control
) -> tuple[Likelihood, Likelihood, int]:
    """Return the likelihood at 0 and at the maximum, and the number of steps."""
    null = best = likelihood(sets, x, offset, np.zeros(x.shape[1]))
    step: Any = generalized_inverse(best.information) @ best.score
    halvings = 0
    for count in range(1, control.iter_max + 1):
        trial = likelihood(sets, x, offset, best.coefficients + step)
        is_finite = np.isfinite(trial.value) and np.isfinite(trial.information).all()
        if is_finite and abs(trial.value - best.value) <= control.eps * abs(trial.value):
            return null, trial, count
        if is_finite and trial.value >= best.value:
            best, step, halvings = trial, generalized_inverse(trial.information) @ trial.score, 0
        else:
            halvings += 1
            step = step / (halvings + 1)
    warn("Ran out of iterations and did not converge. Look for terms that separate the events.")
    return null, best, control.iter_max + 1
