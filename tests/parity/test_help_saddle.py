"""The problems posed in R's help for saddle, saddle.distn, lines.saddle.distn and simplex."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pyboot import DiffersFromR, boot, datasets, empinf, rstats, saddle, saddle_distn, simplex
from tests.reference import assert_close, numbers, recorded

R = recorded("help_saddle")
HOURS = datasets.load("aircondit").hours
WITH_TOTAL = np.column_stack([HOURS / 12, np.ones(12)])
CITY = datasets.load("city")


def without_call(result):
    return re.sub(r"Call : .*?\n\n", "", f"{result}\n", count=1, flags=re.DOTALL)


def assert_same_distribution(ours, theirs):
    assert_allclose(ours.quantiles, theirs["quantiles"], rtol=1e-3)
    assert_allclose(ours.points[:, 0], numbers(theirs["points"])[:, 0], rtol=1e-8)
    assert_allclose(ours.points, theirs["points"], rtol=1e-3, atol=1e-9)
    assert without_call(ours) == theirs["printed"]


def ratio_spread():
    influence = empinf(data=CITY, statistic=lambda d, w: (w @ d.x) / (w @ d.u))
    return np.linalg.norm(influence) / len(CITY)


def test_mean_at_a_point():
    found = saddle(HOURS / 12, 80)
    assert_allclose(found.spa, R["mean"]["spa"], rtol=1e-3)
    assert_allclose(found.zeta_hat, R["mean"]["zeta.hat"], rtol=1e-3)
    assert found.zeta2_hat is None


@pytest.mark.parametrize(("name", "LR"), [("mean_poisson", False), ("mean_poisson_LR", True)])
def test_mean_at_a_point_by_conditional_poisson(name, LR):
    found = saddle(WITH_TOTAL, [80, 12], "p", "cond", LR=LR)
    assert_allclose(found.spa, R[name]["spa"], rtol=1e-6)
    assert_allclose(found.zeta_hat, R[name]["zeta.hat"], rtol=1e-6)
    assert_allclose(found.zeta2_hat, R[name]["zeta2.hat"], rtol=1e-6)


def test_ratio_at_a_point_by_its_estimating_equation():
    residuals = CITY.x - 1.25 * CITY.u
    found = saddle(residuals, 0)
    found.spa[0] *= np.average(CITY.u, weights=np.exp(found.zeta_hat[0] * residuals))
    assert_allclose([found.pdf, found.cdf], R["ratio"], rtol=1e-3)


def test_distribution_of_a_mean():
    ours = saddle_distn(WITH_TOTAL, 12, wdist="p", type="cond", t0=(HOURS.mean(), HOURS.sem()))
    assert_same_distribution(ours, R["mean_distribution"])


def test_distribution_of_a_ratio_in_a_sample_without_replacement():
    bigcity = datasets.load("bigcity")
    ours = saddle_distn(
        lambda t, towns: np.column_stack([towns.x - t * towns.u, np.ones(49)]),
        lambda t, towns: [0, 10],
        wdist="b",
        type="cond",
        t0=(bigcity.x.sum() / bigcity.u.sum(), ratio_spread()),
        towns=bigcity,
    )
    theirs = R["subsample_ratio"]
    assert_allclose(ours.quantiles, theirs["quantiles"], rtol=1e-3)
    assert_allclose(ours.points[10:], theirs["points"][10:], rtol=1e-3)
    # R's lowest point passes its search only because glm cuts log odds off at 30, which
    # overstates the tail there. The right value sends the search one step back.
    t, _, overstated = theirs["points"][0][:3]
    with pytest.warns(DiffersFromR, match="log odds"):
        lowest = saddle(
            np.column_stack([bigcity.x - t * bigcity.u, np.ones(49)]), [0, 10], "b", "cond"
        )
    assert lowest.cdf < 1e-6 < overstated
    assert without_call(ours).partition("range")[0] == theirs["printed"].partition("range")[0]


def test_distribution_of_a_ratio_given_its_denominator():
    ours = saddle_distn(
        lambda t, towns: np.column_stack([towns.x - t * towns.u, towns.u, np.ones(10)]),
        lambda t, towns: [0, towns.u.sum(), 10],
        wdist="p",
        type="cond",
        t0=(CITY.x.sum() / CITY.u.sum(), ratio_spread()),
        towns=CITY,
    )
    assert_same_distribution(ours, R["conditional_ratio"])


def test_curves_for_the_linear_part_of_a_variance():
    ax = pytest.importorskip("matplotlib.figure").Figure().subplots()
    waits = rstats.rexp(12)
    variances = boot(waits, lambda x, i: x[i].var(), R=9999)
    influence = (waits - waits.mean()) ** 2 - variances.t0[0]
    ours = saddle_distn(influence / 12, t0=(0, variances.t.std(ddof=1)))
    # The points agree to 2e-4, but the last digits decide whether the spline through them has 18.9
    # degrees of freedom, as in R, or 20. That shifts the quantiles, whose origin is arbitrary.
    assert_close(ours.quantiles[:, 1], numbers(R["variance"]["quantiles"])[:, 1], 1e-10, atol=1e-3)
    for name, dens in [("density", True), ("cdf", False)]:
        line = ours.lines(ax, dens, h=lambda t, by: t + by, J=lambda t, by: 1, by=variances.t0[0])
        x, y = numbers(R["variance"][name]).T
        assert_close(line.get_xdata(), x, 1e-10)
        assert_close(line.get_ydata(), y, 1e-3)


def test_diet_problem():
    vitamins = [[50, 3, 150, 100], [10, 10, 75, 100], [150, 35, 75, 5]]
    enjoyment, fat = [200, 6000, 3000, -200], [800, 6000, 1000, 400]
    diet = simplex(enjoyment, fat, 13800, vitamins, [600, 300, 550], maxi=True)
    for field in ("soln", "solved", "value", "slack", "surplus", "a"):
        assert_close(getattr(diet, field), R["diet"][field], 1e-12)
    assert without_call(diet) == R["diet"]["printed"]
