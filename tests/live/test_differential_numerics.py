"""Further draws and distributions, interpolation and the search of nlm give R's numbers."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from pyboot import BootError, rstats
from tests.live.test_differential_optimizers import some
from tests.live.twins import TIMES, Both, assert_like, assert_twins, call_in_r, in_r


def assert_same_numbers(name, *arguments, **options):
    def ours():
        return SimpleNamespace(x=getattr(rstats, name)(*arguments, **options))

    code = f"list(x = {call_in_r(name, *arguments, **options)})"
    assert assert_like(code, ours, atol=1e-14, prints=False)


def test_hypergeometric_draws():
    rng = np.random.default_rng(1)
    for _ in range(20 * TIMES):
        m, n = (rng.integers(0, rng.choice([5, 60, 400, 10**5]), 3) for _ in "mn")
        assert_same_numbers("rhyper", 300, m, n, rng.integers(0, m + n + 1))
    assert_same_numbers("rhyper", 9, [4, 50, -1], 50, [27, 50, 3, 200])


def test_f_draws():
    assert_same_numbers("rf", 200, [0.5, 3, 40, math.inf], [1, 7, math.inf, 0, 2.5])


@pytest.mark.parametrize("is_lower", [True, False])
def test_the_studentized_range(is_lower):
    assert_same_numbers("ptukey", [0, 1.5, 3.2, 6], [2, 5], [4, 30, 200, 2], lower_tail=is_lower)
    assert_same_numbers("qtukey", [0, 0.1, 0.95, 1], [3, 8], [9, 12, 60, 5], lower_tail=is_lower)


def test_random_tables():
    def ours():
        return SimpleNamespace(x=np.transpose(rstats.r2dtable(20, [7, 12, 4], [10, 13]), (1, 2, 0)))

    assert assert_like("list(x = unlist(r2dtable(20, c(7, 12, 4), c(10, 13))))", ours, prints=False)


@pytest.mark.parametrize("x", [[1, 2, 2, 5], [0.31, 0.3101, 70], [4, 4], [0, 0], [1, math.nan, 3]])
@pytest.mark.parametrize("options", [{}, {"factor": 3}, {"amount": 0}, {"amount": 0.2}])
def test_jitter(x, options):
    assert_same_numbers("jitter", x, **options)


@pytest.mark.parametrize("name", ["approxfun", "splinefun"])
def test_interpolation(name):
    rng, at = np.random.default_rng(4), np.array([*np.arange(-2, 12, 0.5), math.nan])
    for n in [2, 3, 4, 5, 9, 9, 9, 9] * TIMES:
        x, y = rng.permutation(10)[:n], rng.normal(size=n)
        if n > 5:
            x[0], y[1] = x[2], math.nan
        if name == "splinefun":
            options = {"method": rng.choice(["fmm", "natural"])}
        else:
            options = {"method": rng.choice(["linear", "constant"])}
            options |= some(rng, 0.4, rule=rng.integers(1, 3, 2), yleft=0, f=0.25)
        code = f"list(x = suppressWarnings({call_in_r(name, x, y, **options)})({in_r(at)}))"
        found = SimpleNamespace(x=getattr(rstats, name)(x, y, **options)(at))
        assert assert_like(code, lambda found=found: found, prints=False)


@pytest.mark.parametrize(
    ("f", "lower", "upper"),
    [
        (Both("dnorm", rstats.dnorm), -math.inf, math.inf),
        (Both("function(x) 1 / sqrt(x)", lambda x: 1 / np.sqrt(x)), 0, 4),
        (Both("function(x) abs(sin(x))", lambda x: abs(np.sin(x))), 10, 0),
        (Both("function(x) 1 / x", lambda x: 1 / x), 1, math.inf),
        (Both("function(x) 1 / x^2", lambda x: 1 / x**2), 0, 1),
        (Both("log", np.log), -1, 1),
    ],
)
@np.errstate(all="ignore")
def test_integrals_and_their_failures(f, lower, upper):
    assert_twins("integrate", f, lower, upper, atol=1e-12)


def likelihood(rng):
    x = rng.normal(0.5, 1, 20).round(2)
    if rng.integers(2):
        return Both(
            f"function(p) sum(({in_r(x)} - p[1])^2) / exp(p[2]) / 2 + 10 * p[2]",
            lambda p: rstats.sum((x - p[0]) ** 2) / np.exp(p[1]) / 2 + 10 * p[1],
        )
    y = rng.poisson(np.exp(x / 2))
    return Both(
        f"function(p) {{e <- p[1] + p[2] * {in_r(x)}; sum(exp(e) - {in_r(y)} * e)}}",
        lambda p: rstats.sum(np.exp(e := p[0] + p[1] * x) - y * e),
    )


@np.errstate(all="ignore")
def test_nlm_takes_rs_steps():
    """Its last gradient is mostly rounding, so there is an absolute tolerance."""
    rng = np.random.default_rng(2)
    for _ in range(20 * TIMES):
        f, start, most = likelihood(rng), rng.uniform(0, 0.3, 2), rng.choice([2, 5, 100, 100])
        options = {"hessian": True, "iterlim": most, "rtol": 1e-5, "atol": 1e-5, "prints": False}
        assert assert_twins("nlm", f, start, **options)


def test_nlm_backs_away_from_an_infinity():
    f = Both(
        "function(p) if (p > 5) Inf else 20 * abs(p - 1)",
        lambda p: math.inf if p > 5 else 20 * abs(p - 1),
    )
    assert assert_twins("nlm", f, 0.2, iterlim=1, rtol=1e-7, prints=False)


@pytest.mark.parametrize(
    ("f", "start"),
    [
        (Both("function(p) sum((p - 2)^2)", lambda p: rstats.sum((p - 2) ** 2)), [10, 10]),
        (Both("function(p) sum((p - 2)^2)", lambda p: (p - 2) ** 2), 2),
        (Both("function(p) -p", lambda p: -p), 1),
    ],
)
def test_nlm_prints_as_in_r(f, start):
    assert assert_twins("nlm", f, start)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.nlm(sum, []), "a starting value"),
        (lambda: rstats.r2dtable(1, [3, 2], [3, 3]), "the same total"),
        (lambda: rstats.approxfun([1, 2], [3, math.nan]), "at least 2"),
        (lambda: rstats.approxfun([1, 2], [3, 4], rule=3), "rule must be"),
        (lambda: rstats.splinefun([1, 2], [3, 4], "hyman"), "hyman"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(BootError, match=message):
        call()
