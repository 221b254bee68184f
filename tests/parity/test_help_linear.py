"""The problems posed in R's help for abc.ci, control, envelope and the linear approximation."""

import numpy as np
import pytest

from pyboot import (
    DiffersFromR,
    abc_ci,
    boot,
    control,
    corr,
    datasets,
    empinf,
    envelope,
    k3_linear,
    linear_approx,
    rstats,
    var_linear,
)
from tests.reference import assert_close, recorded

R = recorded("help_linear")
GRAVITY = datasets.load("gravity").astype({"series": int})


def ratio(d, w):
    return (w @ d["x"]) / (w @ d["u"])


def test_abc_interval_for_a_correlation():
    limits = abc_ci(datasets.load("bigcity"), corr, conf=[0.9, 0.95])
    assert limits.shape == (2, 3)
    assert_close(limits, R["abc_correlation"], 1e-5)


def test_abc_interval_with_a_step_that_makes_weights_negative():
    assert_close(abc_ci(datasets.load("bigcity"), corr, eps=0.05), R["abc_wide_step"], 1e-10)


def test_abc_interval_for_a_difference_of_means():
    def difference(d, w):
        return rstats.sum(np.where(d.series == 7, w, -w) * d.g)

    last_two = GRAVITY[GRAVITY.series >= 7]
    limits = abc_ci(last_two, difference, strata=last_two.series)
    assert limits.shape == (3,)
    # Second differences divide the rounding error of sums near 80 by (0.001 / n) ** 2, which is
    # about 1e-5 for a limit of any size.
    assert_close(limits, R["abc_difference"], 1e-6, atol=1e-5)


def test_cumulants_of_the_city_ratio():
    L = empinf(data=datasets.load("city"), statistic=ratio)
    assert [var_linear(L), k3_linear(L)] == pytest.approx(R["cumulants"], rel=1e-8)


def test_linear_approximations_to_the_ratio_and_its_logarithm():
    for name, theirs in R["linear"].items():
        b = boot(datasets.load(name).to_records(index=False), ratio, 499, stype="w")
        assert_close(linear_approx(b)[:40], theirs["plain"], 1e-8)
        assert_close(linear_approx(b, t0=np.log(b.t0), t=np.log(b.t))[:40], theirs["log"], 1e-10)


def test_control_estimates_for_the_variance_of_a_mean():
    hours = datasets.load("aircondit").hours.to_numpy()
    b = boot(hours, lambda x, i: (x[i].mean(), x[i].var() / 12), 999)
    assert_close(control(b, index=2, bias_adj=True), R["adjusted_bias"], 1e-10)
    fits = {"log_variance": control(b, t0=np.log(b.t0[1]), t=np.log(b.t[:, 1]))}
    with pytest.warns(DiffersFromR, match="too roughly"):
        fits["variance"] = control(b, index=2)
    for name, fit in fits.items():
        for field in ("L", "bias", "var", "k3"):
            assert_close(getattr(fit, field), R[name][field], 1e-10)
        assert_close(fit.quantiles[:, 1], R[name]["quantiles"], 1e-3)


def test_envelope_of_a_normal_quantile_plot():
    g = GRAVITY.g[GRAVITY.series == 8].to_numpy()
    scores = (g - g.mean()) / g.std(ddof=1)
    b = boot(scores, np.sort, 999, sim="parametric", ran_gen=lambda x, mle: rstats.rnorm(len(x)))
    bands = envelope(b, level=0.9)
    for field, theirs in R["envelope"].items():
        assert_close(getattr(bands, field.replace(".", "_")), theirs, 1e-12)
