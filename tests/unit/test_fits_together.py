"""The GLMs of a batch share their steps, and each still gets the bits of a fit made alone."""

import warnings

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, options, rstats
from pyboot.rstats._fits.together import begin_glm, finish_glm, score_together
from tests.batched_runs import compare


def sample_of(n, seed):
    rng = np.random.default_rng(seed)
    x, trials = rng.uniform(size=n), rng.integers(1, 6, n)
    columns = {
        "x": x,
        "gappy": np.where(rng.uniform(size=n) < 0.05, np.nan, x),
        "group": rng.choice(3, n, p=[0.6, 0.3, 0.1]),
        "yes": rng.binomial(1, 0.1 + 0.85 * x),
        "hits": rng.binomial(trials, 0.2 + 0.6 * x),
        "trials": trials,
        "count": rng.poisson(0.3 + 4 * x),
        "size": rng.gamma(1.5, 0.1 + 3 * x),
    }
    return pd.DataFrame(columns)


MODELS = [
    *(("yes ~ x", f"binomial({link})") for link in ("logit", "probit", "cloglog", "log")),
    ("yes ~ gappy + factor(group)", "binomial"),
    ("yes ~ x + I(2 * x)", "quasibinomial"),
    ("cbind(hits, trials - hits) ~ x", "binomial(cauchit)"),
    ("cbind(hits * (x < 0.98), (trials - hits) * (x < 0.98)) ~ x", "binomial(identity)"),
    ("count ~ x + offset(log(trials))", "poisson"),
    ("count ~ x", "poisson(identity)"),
    ("count ~ poly(x, 2)", "quasipoisson(sqrt)"),
    *(("size ~ x", f"Gamma({link})") for link in ("inverse", "identity", "log")),
    ("size ~ x", "inverse.gaussian(log)"),
    ("size ~ x * group", "gaussian"),
    ("count ~ x", "gaussian(log)"),
]


def outcome(make, *arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            fit = make(*arguments)
        except BootError as error:
            return str(error)
        parts = fit.coefficients, fit.vcov(), fit.fitted_values, fit.weights, fit.resid()
        bits = [np.asarray(part).tobytes() for part in (*parts, fit.deviance, fit.aic)]
        return bits, fit.iter, fit.converged, {str(warning.message) for warning in caught}


@pytest.mark.parametrize(("formula", "family"), MODELS)
def test_each_fit_is_the_one_made_alone(formula, family):
    samples = [sample_of(n, seed) for n in (9, 21) for seed in range(20)]
    with warnings.catch_warnings(action="ignore"):
        fits = [begin_glm(formula=formula, family=family, data=data) for data in samples]
    scored = score_together(fits)
    assert sum(each is not None for each in scored) > 1
    for data, fit, each in zip(samples, fits, scored, strict=True):
        assert outcome(finish_glm, fit, each) == outcome(rstats.glm, formula, family, data)


@pytest.mark.parametrize("family", ["binomial", "binomial(cloglog)"])
def test_a_run_with_separated_resamples_is_the_loops(family):
    def statistic(d, i):
        fit = rstats.glm("yes ~ x + gappy:group", family, d.iloc[i])
        return [fit.coefficients["x"], fit.deviance, fit.null_deviance]

    with options(on_error="nan"):
        batched = compare(sample_of(25, 3), statistic, R=120)
    assert not batched.refusal
    assert batched.rows > 60
