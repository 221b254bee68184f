"""The problems posed in R's help for exp.tilt, smooth.f, the imp.* estimates and tilt.boot."""

import numpy as np
import pytest

from pyboot import (
    DiffersFromR,
    boot,
    datasets,
    empinf,
    exp_tilt,
    imp_moments,
    imp_prob,
    imp_quantile,
    imp_weights,
    rstats,
    smooth_f,
    tilt_boot,
)
from tests.reference import assert_close, printed, recorded

R = recorded("help_tilting")
GRAVITY = datasets.load("gravity")
LAST_TWO = GRAVITY[["g", "series"]].to_numpy(dtype=float)[GRAVITY.series.astype(int) >= 7]
SERIES = LAST_TWO[:, 1]


def contrast(d, w, null):
    def summarise(keep):
        # R's sums, since the printouts show whether the observed contrast is 0 to the last bit.
        share = w[keep] / rstats.sum(w[keep])
        centre = rstats.sum(share * d[keep, 0])
        return centre, rstats.sum(share * (d[keep, 0] - centre) ** 2) / keep.sum()

    early, late = summarise(d[:, 1] == 7), summarise(d[:, 1] == 8)
    gap, variance = late[0] - early[0], early[1] + late[1]
    return gap, variance, (gap - null) / np.sqrt(variance)


GAP, _, Z = contrast(LAST_TWO, np.ones(26), 0)


def resample(count, **settings):
    return boot(LAST_TWO, contrast, count, stype="w", strata=SERIES, null=GAP, **settings)


def assert_same_estimates(ours, theirs, rtol, fields=("raw", "rat", "reg")):
    for field in fields:
        assert_close(getattr(ours, field), theirs[field], rtol)


def test_tilting_to_the_observed_studentized_difference():
    L = empinf(data=LAST_TWO, statistic=contrast, strata=SERIES, index=3, null=GAP)
    tilt = exp_tilt(L, Z, strata=SERIES)
    assert_close(tilt.p, R["tilt"]["p"], 1e-5)
    assert_close(tilt.lambda_, R["tilt"]["lambda"], 1e-5)
    assert tilt.theta == pytest.approx(R["tilt"]["theta"])


# Equal observations have weights that differ in the last bit, which orders the draws. So the runs
# below take R's own weights.
def test_printout_of_the_tilted_run():
    assert printed(resample(499, weights=R["tilt"]["p"])) == R["tilted_run"]


def test_importance_estimates_from_the_tilted_run():
    b = resample(199, weights=R["tilt"]["p"])
    w = imp_weights(b)
    assert_close(w, R["weights"], 1e-10)
    assert_same_estimates(imp_moments(b, w=w, index=3), R["moments"], 1e-10)
    assert_same_estimates(imp_prob(b, w=w, index=3, t0=Z), R["probability"], 1e-10)
    with pytest.warns(DiffersFromR, match="raw estimate"):
        quantiles = imp_quantile(b, w=w, index=3, alpha=[0.9, 0.95, 0.975, 0.99])
    assert_same_estimates(quantiles, R["quantiles"], 1e-10, ("rat", "reg"))
    assert_close(quantiles.raw, R["mirrored"], 1e-10)


def test_tail_probability_by_frequency_smoothing():
    smoothed = smooth_f(Z, resample(499), index=3)
    assert_close(smoothed, R["smoothed"], 1e-10)
    b = resample(499, weights=smoothed)
    assert_same_estimates(imp_prob(b, t0=-Z, t=-b.t[:, 2]), R["upper_tail"], 1e-10)
    assert_same_estimates(imp_prob(b, index=3, t0=Z), R["lower_tail"], 1e-10)


def assert_same_run(b, theirs):
    assert_close(b.theta, theirs["theta"], 1e-10)
    assert_close(b.t[-20:], theirs["last"], 1e-10)
    assert printed(b) == theirs["printed"]


def test_tilted_bootstrap_of_the_gravity_contrast():
    with pytest.warns(DiffersFromR, match="output 1"):
        b = tilt_boot(
            LAST_TWO, contrast, [249, 375, 375], stype="w", strata=SERIES, index=3, null=GAP
        )
    assert_same_run(b, R["gravity"])


def test_balanced_tilted_bootstrap_of_a_regression_slope():
    def slope(d, i, null):
        x, y = (d[i] - rstats.mean(d[i], axis=0)).T
        estimate = (x @ y) / (x @ x)
        error = np.linalg.norm(x * (y - estimate * x)) / (x @ x)
        return estimate, error, (estimate - null) / error

    acme = datasets.load("acme")[["market", "acme"]].to_numpy()
    fitted = slope(acme, np.arange(60), 0)[0]
    with pytest.warns(DiffersFromR, match="output 1"):
        b = tilt_boot(
            acme, slope, [499, 250, 250], sim="balanced", alpha=[0.05, 0.95], index=3, null=fitted
        )
    assert_same_run(b, R["acme"])
