"""Schemes for right-censored times.

References
----------
Efron (1981), Journal of the American Statistical Association 76, 312-319.
Davison and Hinkley (1997), Bootstrap Methods and Their Application, sections 3.5 and 7.3.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._base.arrays import Bools, Floats, Ints
from .._random.counts import draw_binomial
from .._random.indices import expect_indices
from .._random.stream import Stream
from .._random.weighted import weighted_sampler
from .._tables.strata import Strata
from .cases import put_uniform
from .tiles import Put, put_by_column


def censored_cases(stream: Stream, put: Put, count: int, strata: Strata) -> None:
    """Draw with replacement within each stratum. Unlike in ``boot``, a lone case draws too."""
    expect_indices(count * strata.n)
    for group in strata.groups:
        put_uniform(stream, put, slice(0, count), group)


@dataclass(frozen=True, eq=False)
class Law:
    """The distribution of one stratum's times, which are entries of a table of all times."""

    columns: Ints  # where its draws go in the matrix
    entries: Ints  # its times, in rising order
    surv: Floats  # the chance of outliving each; the last is 0

    @property
    def masses(self) -> Floats:
        """The probability of each time."""
        return -np.diff(self.surv, prepend=1.0)


@dataclass(frozen=True, eq=False)
class Lifetable:
    """What failure and censoring times are drawn from. ``times`` begins with the observed ones."""

    times: Floats
    failure: Sequence[Law]
    censoring: Sequence[Law]
    # Under a Cox model, each case's hazard relative to its stratum's curve.
    hazard_ratios: Floats | None
    # For the conditional bootstrap, which cases were seen to fail.
    events: Bools | None


def failure_and_censoring(
    stream: Stream, put: Put, count: int, strata: Strata, table: Lifetable
) -> None:
    """Fill each row with the entries of n failure times, then those of n censoring times."""
    rows = slice(0, count)
    for law in table.failure:
        if table.hazard_ratios is None:
            put_by_column(put, rows, law.columns, law.entries, weighted_sampler(stream, law.masses))
            continue
        for column in law.columns[:, np.newaxis]:
            masses = np.diff(1 - law.surv ** table.hazard_ratios[column], prepend=0.0)
            put_by_column(put, rows, column, law.entries, weighted_sampler(stream, masses))
    for law in table.censoring:
        if table.events is None:
            put_by_column(put, rows, law.columns, law.entries, weighted_sampler(stream, law.masses))
        else:
            _put_conditional(stream, put, count, law, table.times, table.events)


def _put_conditional(
    stream: Stream, put: Put, count: int, law: Law, times: Floats, events: Bools
) -> None:
    """Keep the censoring times that were seen, and draw the others from beyond the failure."""
    rows, masses, own_times = slice(0, count), law.masses, times[law.entries]
    for column in law.columns[:, np.newaxis]:
        case = column.item() - len(events)
        later = slice(np.searchsorted(own_times, times[case], side="right"), None)
        entries = law.entries[later]
        if events[case] and len(entries) > 1:
            put_by_column(put, rows, column, entries, weighted_sampler(stream, masses[later]))
        else:
            # With nothing later, the last censoring was tied with this failure.
            entry = entries[0] if events[case] and len(entries) else case
            put(rows, column, np.full((count, 1), entry))


def draw_event_counts(stream: Stream, at_risk: Ints, events: Ints, stratum: Ints) -> Ints:
    """Draw the weird bootstrap's number of events at each time, until every stratum has one."""
    stream.announce_binomials()
    while True:
        counts = draw_binomial(stream, at_risk, events / at_risk)
        if np.bincount(stratum, counts).all():
            return counts
