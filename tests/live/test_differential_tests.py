"""The classical tests give R's numbers, printouts and warnings, and draw what R draws."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, rstats, set_seed
from tests.live.test_differential_optimizers import some
from tests.live.test_translation import CASES, assert_passes
from tests.live.twins import TIMES, Both, assert_twins, in_r

SIDES = ["two.sided", "less", "greater"]
FORMULA = Both("y ~ g", "y ~ g")


def sample(rng, n=None):
    """Some have ties, zeros or gaps."""
    n = rng.choice([1, 2, 3, 5, 8, 12, 20, 49, 50, 130]) if n is None else n
    x = rng.normal(rng.choice([0, 0.5, 3]), rng.choice([1, 2]), n).round(rng.choice([0, 1, 9, 9]))
    return np.where(rng.random(n) < rng.choice([0, 0, 0.15]), np.nan, x)


def grouped(rng, groups):
    y = sample(rng, rng.choice([6, 15, 40, 120]))
    g = rng.choice(np.array([*"bacd"[:groups] * 9, None]), len(y))
    return pd.DataFrame({"y": y, "g": pd.Series(g, dtype=object)})


def two_samples(rng):
    return (FORMULA, grouped(rng, 2)) if rng.random() < 0.25 else (sample(rng), sample(rng))


def interval(rng):
    return some(rng, 0.5, alternative=rng.choice(SIDES), conf_level=rng.choice([0.6, 0.9, 0.99]))


def flag(rng):
    return bool(rng.integers(2))


def counts(rng, shape, sizes=(1, 4, 30)):
    return rng.poisson(rng.gamma(3, rng.choice(sizes) / 3, shape)).astype(float)


def labels(rng):
    n = rng.choice([8, 30])
    x, y = rng.choice([1.0, 2, 10, np.nan], n), rng.choice(["u", "v"], n)
    if flag(rng):
        return x, y
    return x, Both(f"factor({in_r(y)}, c('v', 'w', 'u'))", pd.Categorical(y, ["v", "w", "u"]))


def wilcox(rng):
    options = interval(rng) | some(rng, 0.6, conf_int=True)
    options |= some(rng, 0.25, mu=rng.choice([1, 0.25]), exact=flag(rng), correct=False)
    x, form = sample(rng), rng.integers(4)
    if form == 0:
        return (x, sample(rng, len(x))), options | {"paired": True}
    return (x,) if form == 1 else two_samples(rng), options


def ks(rng):
    options = some(rng, 0.4, alternative=rng.choice(SIDES), exact=flag(rng))
    if flag(rng):
        return two_samples(rng), options
    return (sample(rng), "pnorm", rng.choice([0, 0.5])), options | some(rng, 0.5, sd=2)


def chisq(rng):
    options = some(rng, 0.3, correct=False) | some(rng, 0.4, simulate_p_value=True) | {"B": 60}
    form = rng.integers(4)
    if form == 0:
        p = rng.uniform(0.1, 1, rng.integers(2, 7))
        given = [{}, {"p": p / p.sum()}, {"p": p, "rescale_p": True}, {"p": p}][rng.integers(4)]
        return (counts(rng, len(p)),), options | given
    return labels(rng) if form == 1 else (counts(rng, rng.choice([1, 2, 2, 2, 3, 5], 2)),), options


def fisher(rng):
    form = rng.integers(4)
    if form >= 2:
        options = interval(rng) | some(rng, 0.2, or_=rng.choice([0.5, 3]), conf_int=False)
        return (counts(rng, (2, 2), (1, 4, 30, 400)),), options
    options = some(rng, 0.4, simulate_p_value=True) | {"B": 60}
    shape = [(2, 3), (3, 3), (6, 2), (3, 4)][rng.integers(4)]
    return labels(rng) if form else (counts(rng, shape, (1, 3)),), options


def binom(rng):
    n = int(rng.choice([1, 4, 10, 37, 5000]))
    x = int(rng.binomial(n, rng.choice([0, 0.1, 0.3, 0.5, 1])))
    options = interval(rng) | some(rng, 0.6, p=rng.choice([0.1, 0.3, 1 / 3]))
    return (x, n) if flag(rng) else ([x, n - x],), options


def prop(rng):
    n = rng.choice([3, 10, 24, 500], rng.choice([1, 1, 2, 2, 4]))
    x = rng.binomial(n, rng.choice([0, 0.3, 0.5, 0.5, 1]))
    options = interval(rng) | some(rng, 0.3, correct=False, p=rng.uniform(0.1, 0.9, len(n)))
    return (x, n) if flag(rng) else (np.column_stack([x, n - x]),), options


def kruskal(rng):
    d, form = grouped(rng, rng.integers(1, 5)), rng.integers(3)
    return [(FORMULA, d), (d.y.to_numpy(), d.g.to_numpy()), ({k: sample(rng) for k in "abc"},)][
        form
    ], {}


CALLS = {
    "wilcox.test": wilcox,
    "ks.test": ks,
    "chisq.test": chisq,
    "fisher.test": fisher,
    "binom.test": binom,
    "prop.test": prop,
    "kruskal.test": kruskal,
    "shapiro.test": lambda rng: ((sample(rng, rng.choice([*range(2, 14), 90, 2000])) ** 2,), {}),
    "var.test": lambda rng: (two_samples(rng), interval(rng) | some(rng, 0.3, ratio=2)),
}


@pytest.mark.parametrize("name", CALLS)
def test_random_calls(name):
    rng, results = np.random.default_rng(3), []
    for _ in range((100 if name == "wilcox.test" else 40) * TIMES):
        arguments, options = CALLS[name](rng)
        results.append(assert_twins(name, *arguments, **options))
    assert sum(result is not None for result in results) > len(results) / 2


@pytest.mark.parametrize(
    ("name", "arguments", "options"),
    [
        ("wilcox.test", ([0.0, 0.0],), {"conf_int": True}),
        ("wilcox.test", ([1.0, 1.0, 1.0],), {"conf_int": True}),
        ("wilcox.test", ([1.0, np.inf, 2.0], [3.0, 4.0]), {}),
        ("wilcox.test", (np.arange(1.0, 9),), {}),  # 1/128, whose rounding in print is a tie
        (
            "wilcox.test",
            ([-0.7, 0.3, -0.4, -0.5, -0.8],),
            {"alternative": "less", "conf_int": True, "exact": False},
        ),
        ("ks.test", (np.linspace(20, 30, 25), "pnorm"), {}),  # p is all rounding
        ("ks.test", (np.linspace(-1, 3, 150), "pnorm"), {"exact": True}),
        ("fisher.test", ([[30, 22, 9], [14, 25, 20], [11, 19, 28]],), {}),
        ("fisher.test", ([[3.2, 1], [1, 3]],), {}),
        ("chisq.test", ([3, 0, 5],), {"p": [0.5, 0, 0.5]}),
        ("shapiro.test", ([1.0, 2.0, 3.0],), {}),
        ("shapiro.test", ([0.0] * 3 + [1.0],), {}),
    ],
)
def test_edges(name, arguments, options):
    assert assert_twins(name, *arguments, **options)


def test_a_seed_leaves_the_stream_alone():
    set_seed(7)
    first = rstats.chisq_test([[3, 1], [2, 6]], simulate_p_value=True, B=99).p_value
    assert rstats.chisq_test([[3, 1], [2, 6]], simulate_p_value=True, B=99, seed=7).p_value == first


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.fisher_test(np.full((6, 6), 40)), "too large.*simulate_p_value"),
        (lambda: rstats.wilcox_test(np.arange(1, 2000), exact=True), "too large.*exact=False"),
        (lambda: rstats.ks_test([1, 2], "paste"), "must name a distribution function"),
        (lambda: rstats.ks_test([1, 2], [3], "less"), "Name the options"),
        (lambda: rstats.chisq_test(rstats.table([1, 2], [1, 2], [1, 2])), "one or two factors"),
        (lambda: rstats.chisq_test([1.5, 2], simulate_p_value=True), "whole counts"),
        (lambda: rstats.var_test([1, 2, 3]), "compares 2 samples"),
        (lambda: rstats.binom_test(5, 4), "must be a positive integer >= 'x'"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(BootError, match=message):
        call()


def test_translated_tests_pass_the_check(tmp_path, capsys):
    assert_passes(Path(shutil.copy(CASES / "hypotheses.R", tmp_path)), capsys)
