"""``nested_corr``: a statistic that runs a bootstrap of its own."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._analysis.moments import paired_columns
from .._analysis.replicates import check_scalar
from .._base.arrays import Floats
from .._base.checks import check_count, check_vector
from .._base.errors import BootError
from .._base.types import Numbers, Rows, Seed
from .._random.stream import seeded_by
from .._resampling.frequencies import count_frequencies
from .._resampling.plans import case_plan
from .._resampling.storage import Resamples
from .._tables.strata import check_strata


def nested_corr(data: Rows, w: Numbers, t0: float, M: int, *, seed: Seed | None = None) -> Floats:
    """Studentize a resample's correlation, and rank it in a second level of resampling.

    R name: ``nested.corr``. It is a statistic for `boot` with ``stype="w"``. If the studentized
    correlation is a pivot, the second output is uniform.

    Parameters
    ----------
    data : 2-D array, record array or data frame
        The first two columns are used.
    w : array_like
        The weights of a resample: its frequencies divided by n.
    t0 : float
        The correlation of the original data.
    M : int
        The number of second-level resamples.
    seed : int or state, optional
        Give this call its own stream, and leave the shared one alone.

    Returns
    -------
    ndarray
        The studentized correlation, and the number of second-level values below it divided by
        ``M + 1``. The latter is NaN if a second-level resample has no correlation.

    Examples
    --------
    >>> from pyboot import boot, corr, datasets, nested_corr
    >>> cd4 = datasets.load("cd4")
    >>> b = boot(cd4, nested_corr, R=2, stype="w", t0=corr(cd4), M=99, seed=1)
    >>> b.t.round(2).tolist()
    [[1.47, 0.86], [-0.1, 0.46]]
    """
    pairs = paired_columns("data", data).T
    weights = check_vector("w", w, length=len(pairs))
    centre, count = check_scalar("t0", t0), check_count("M", M, minimum=1)
    copies = np.round(len(pairs) * weights)
    if weights.min() < 0 or abs(weights.sum() - 1) > 1e-6:
        raise BootError(
            f"w must hold weights that are not negative and sum to 1; got a sum of "
            f'{weights.sum():g} and a minimum of {weights.min():g}. Call boot with stype="w".'
        )
    correlation, variance = _correlations(pairs, weights[np.newaxis])[0]
    resample = np.repeat(pairs, copies.astype(np.intp), axis=0)
    n = len(resample)
    with seeded_by(seed) as stream:
        resamples = Resamples(case_plan(check_strata(None, n), "ordinary", [count]), stream)
    inner = np.vstack(
        [_correlations(resample, count_frequencies(rows, n) / n) for _, rows in resamples.batches()]
    )
    with np.errstate(all="ignore"):
        z = (correlation - centre) / np.sqrt(variance)
        inner_z = (inner[:, 0] - correlation) / np.sqrt(inner[:, 1])
    undefined = np.isnan(z) or np.isnan(inner_z).any()
    return np.array([z, np.nan if undefined else np.count_nonzero(inner_z < z) / (count + 1)])


@np.errstate(all="ignore")
def _correlations(pairs: Floats, weights: Floats) -> Floats:
    """Return, for each row of weights, the correlation and its delta-method variance."""
    n = len(pairs)

    def average(values: Floats) -> Any:
        return np.einsum("ij,ij->i", weights, values)[:, np.newaxis]

    def standardise(column: Floats) -> Any:
        # Measuring from a case that is present leaves exact zeros in a column without spread.
        shifted = column - column[weights.argmax(axis=1), np.newaxis]
        centred = shifted - average(shifted)
        return centred / np.sqrt(average(centred**2))

    x, y = map(standardise, pairs.T)
    correlation = average(x * y)
    influence = x * y - correlation * (x**2 + y**2) / 2
    return np.column_stack([correlation, (np.round(n * weights) * influence**2).sum(axis=1) / n**2])
