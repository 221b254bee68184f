"""Testing many autocorrelations at once.

References
----------
Ljung and Box (1978), Biometrika 65, 297-303.
"""

from __future__ import annotations

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_count, check_option, check_vector
from ..._base.errors import BootError
from ..._base.types import Numbers
from .._distributions.chisq import pchisq
from .._hypotheses.result import HypothesisTest
from .._hypotheses.samples import data_name


def Box_test(x: Numbers, lag: int = 1, type: str = "Box-Pierce", fitdf: int = 0) -> HypothesisTest:
    """Test whether a series is free of autocorrelation.

    R name: ``Box.test``.

    Parameters
    ----------
    x : array_like
        One series. Pairs that lack a value are left out.
    lag : int
        The number of autocorrelations.
    type : {"Box-Pierce", "Ljung-Box"}
        The statistic.
    fitdf : int
        The degrees of freedom that a model has used, if ``x`` holds its residuals.

    Returns
    -------
    HypothesisTest

    Examples
    --------
    >>> from pyboot import rstats
    >>> round(rstats.Box_test([1, 2, 3, 4], 2).statistic, 2)
    0.61
    """
    series, lag = check_vector("x", x, finite=False), check_count("lag", lag, minimum=1)
    n, df = np.count_nonzero(~np.isnan(series)), lag - check_count("fitdf", fitdf)
    if lag >= n or df < 1:
        raise BootError(f"lag must be above fitdf and below the number of values ({n}); got {lag}.")
    is_plain = check_option("type", type, ("Box-Pierce", "Ljung-Box")) == "Box-Pierce"
    weights = 1 if is_plain else (n + 2) / (n - np.arange(1, lag + 1))
    statistic = float(n * np.sum(weights * _autocorrelations(series, lag) ** 2))
    return HypothesisTest(
        statistic=statistic,
        parameter=df,
        p_value=1 - float(pchisq(statistic, df)),  # as in R, which rounds the tiniest to 0
        method="Box-Pierce test" if is_plain else "Box-Ljung test",
        data_name=data_name(Box_test, "", x=x),
        _labels=("X-squared", (), ""),
    )


def _autocorrelations(series: Floats, last: int) -> Floats:
    """As in R, each sum is divided by the number of its pairs plus the lag."""
    centred, covariances = series - np.nanmean(series), np.empty(last + 1)
    for lag in range(last + 1):
        products = centred[lag:] * centred[: len(series) - lag]
        covariances[lag] = np.nansum(products) / (np.count_nonzero(~np.isnan(products)) + lag)
    with np.errstate(invalid="ignore"):
        return np.asarray(np.clip(covariances[1:] / covariances[0], -1, 1))
