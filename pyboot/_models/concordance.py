"""Harrell's concordance: how often the case with the higher risk fails first.

References
----------
Harrell, Lee and Mark (1996), Statistics in Medicine 15, 361-387.
"""

import numpy as np

from .._base.arrays import Bools, Floats, Ints


def concordance(
    time: Floats,
    event: Bools,
    risk: Floats,
    strata: Ints,
    weights: Floats,
    entry: Floats | None = None,
    clusters: Ints | None = None,
) -> tuple[dict[str, float], Floats]:
    """Count the pairs within strata, in all and by stratum.

    The standard error is the infinitesimal jackknife's, which leaves out a cluster at a time.
    """
    partners, by_stratum = np.zeros((len(time), 5)), []
    for stratum in np.unique(strata):
        cases = strata == stratum
        own = time[cases], event[cases], risk[cases], weights[cases]
        partners[cases] = _partners(*own) if entry is None else _partners_after(entry[cases], *own)
        by_stratum.append(weights[cases] @ partners[cases] / 2)
    pairs = weights @ partners / 2
    counts = pairs[:3]
    with np.errstate(all="ignore"):
        somers = (counts[0] - counts[1]) / counts.sum()
        influence = (
            partners[:, 0] - partners[:, 1] - somers * partners[:, :3].sum(axis=1)
        ) / counts.sum()
    names = ("concordant", "discordant", "tied.x", "tied.y", "tied.xy", "concordance", "std")
    shifts = weights * influence if clusters is None else np.bincount(clusters, weights * influence)
    values = (*pairs, (somers + 1) / 2, np.linalg.norm(shifts) / 2)
    return dict(zip(names, map(float, values), strict=True)), np.array(by_stratum)


def _partners_after(
    entry: Floats, time: Floats, event: Bools, risk: Floats, weights: Floats
) -> Floats:
    """Until a case enters, it is cancelled by a twin of the opposite weight."""
    both = _partners(
        np.append(time, entry),
        np.append(event, np.zeros_like(event)),
        np.append(risk, risk),
        np.append(weights, -weights),
    )
    return both[: len(time)] - both[len(time) :]


def _partners(time: Floats, event: Bools, risk: Floats, weights: Floats) -> Floats:
    """For each case, weigh the others with which it forms each kind of pair."""
    # One that is censored at the time of an event has outlived it.
    order = 2 * np.unique(time, return_inverse=True)[1] + ~event
    rank = np.unique(risk, return_inverse=True)[1]
    backwards, falling = order.max() - order, rank.max() - rank
    later = [_below(backwards, r, weights) for r in (rank, falling)]
    earlier = [_below(order, r, weights * event) for r in (falling, rank)]
    agree, disagree = (event * a + b for a, b in zip(later, earlier, strict=True))
    comparable = event * _before(backwards, weights) + _before(order, weights * event)
    same_time, same_both = (
        event * (_equal(k, weights) - weights) for k in (order, order * len(time) + rank)
    )
    return np.column_stack(
        [agree, disagree, comparable - agree - disagree, same_time - same_both, same_both]
    )


def _equal(keys: Ints, weights: Floats) -> Floats:
    groups = np.unique(keys, return_inverse=True)[1]
    return np.bincount(groups, weights)[groups].astype(float)


def _before(keys: Ints, weights: Floats, queries: Ints | None = None) -> Floats:
    """Weigh the cases whose key is below each query, which by default is each case's own key."""
    order = np.argsort(keys)
    sums = np.append(0, np.cumsum(weights[order]))
    return sums[keys[order].searchsorted(keys if queries is None else queries)]


def _below(first: Ints, second: Ints, weights: Floats) -> Floats:
    """Weigh the cases that are below each case in both ranks, in time n log^2 n.

    Each such pair is counted at the highest bit in which its second ranks differ.
    """
    found, span = np.zeros(len(first)), int(first.max()) + 1
    for bit in range(int(second.max()).bit_length()):
        is_high, start = (second >> bit) & 1, (second >> (bit + 1)) * span
        up_to = _before(start + first, weights * (1 - is_high), np.stack([start + first, start]))
        found += is_high * (up_to[0] - up_to[1])
    return found
