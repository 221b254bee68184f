"""optim, optimize and uniroot take R's steps.

The objectives use only arithmetic that both languages round alike, so the results agree to the bit.
"""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, rstats
from tests.live.bridge import start_r
from tests.live.test_translation import CASES, assert_passes
from tests.live.twins import TIMES, Both, assert_twins, call_in_r

SURFACES = [
    "100 * (y - x * x) * (y - x * x) + (a - x) * (a - x) + z * z",
    "(x - a) * (x - a) + 1e-4 * (y + x) * (y + x) + 30 * (z - y) * (z - y) + 7",
    "abs(x - a) + 2 * abs(y + 1) + abs(z - x)",
    "sqrt(x + 3) * (x - a) + y * y + z * z * z * z",
    "floor(3 * abs(x - a)) + floor(abs(y) + abs(z))",
    "1 / (1 + x * x + y * y) + a * z",
]
CURVES = [
    "x - a",
    "a - x * x * x",
    "sqrt(x) - a",
    "1 / x - a",
    "floor(4 * x) - a",
    "(x - a) * (x - a) * (x - a)",
    "abs(x - a) - 1",
    "(x - a) * (x - a) + sqrt(x)",
    "a / floor(x) + x",
]


def compiled(text, variables):
    return eval(f"lambda {variables}: {text}", {"sqrt": np.sqrt, "floor": np.floor})


def surface(text, size):
    places = [k % size for k in range(3)]
    setup = "; ".join(f"{name} <- p[[{k + 1}]]" for name, k in zip("xyz", places, strict=True))
    function = compiled(text, "x, y, z, a")
    return Both(
        f"function(p, a) {{ {setup}; {text} }}", lambda p, a: function(*np.ravel(p)[places], a)
    )


def some(rng, chance, **choices):
    return {key: value for key, value in choices.items() if rng.random() < chance}


@pytest.mark.parametrize("method", ["Nelder-Mead", "BFGS", "Brent"])
def test_optim(method):
    rng, codes = np.random.default_rng(1), set()
    for _ in range(60 * TIMES):
        size = 1 if method == "Brent" else rng.choice([1, 2, 3, 3, 12])
        start = rng.normal(size=size).round(rng.integers(3)) * rng.choice([0, 1, 1, 5])
        if rng.random() < 0.15:
            start = pd.Series(start, list("bcdefghijklm"[:size]))
        control = some(
            rng,
            0.2,
            fnscale=rng.choice([-1, 0.3, 40]),
            parscale=rng.uniform(0.1, 9, size),
            ndeps=rng.uniform(1e-5, 1e-2, size),
            maxit=rng.integers(1, 70),
            reltol=10.0 ** -rng.integers(2, 17),
            abstol=rng.uniform(0, 8),
        ) | some(rng, 0.1, alpha=1.2, beta=0.4, gamma=2.5)
        options = {"lower": -4.0, "upper": 5.0} if method == "Brent" else {}
        options |= some(rng, 0.4, hessian=True) | {"control": control, "method": method}
        fn = surface(rng.choice(SURFACES), size)
        found = assert_twins("optim", start, fn, a=rng.uniform(0, 2), rtol=1e-15, **options)
        codes.add(found and found.convergence)
    assert codes >= {"Nelder-Mead": {0, 1}, "BFGS": {0, 1, None}, "Brent": {0}}[method]


@pytest.mark.parametrize("control", [{}, {"fnscale": 9.0, "parscale": [3.0, 0.5]}])
@pytest.mark.parametrize("method", ["Nelder-Mead", "BFGS"])
def test_optim_with_a_gradient(method, control):
    gradient = Both(
        "function(p, a) { x <- p[1]; u <- p[2] - x * x; c(4 * x - 2 * a - 400 * x * u, 200 * u) }",
        lambda p, a: [4 * p[0] - 2 * a - 400 * p[0] * (u := p[1] - p[0] * p[0]), 200 * u],
    )
    arguments = [-1.2, 1.0], surface(SURFACES[0], 2), gradient, 1.0
    assert assert_twins("optim", *arguments, method=method, hessian=True, control=control)


@pytest.mark.parametrize("name", ["optimize", "uniroot"])
def test_searches_of_an_interval(name):
    rng, successes = np.random.default_rng(2), 0
    for _ in range(150 * TIMES):
        text = rng.choice(CURVES)
        ends = rng.uniform([-1.5, 1.6], [1, 5]).round(rng.integers(3))
        options = some(rng, 0.3, tol=10.0 ** -rng.integers(1, 14))
        if name == "uniroot":
            options |= some(rng, 0.6, extendInt=rng.choice(["yes", "upX", "downX"]))
            options |= some(rng, 0.2, maxiter=rng.integers(1, 12), check_conv=True)
        else:
            options |= some(rng, 0.3, maximum=True)
        f = Both(f"function(x, a) {text}", compiled(text, "x, a"))
        a = round(rng.uniform(0, 6), rng.integers(3))
        successes += bool(assert_twins(name, f, ends, a=a, rtol=1e-15, **options))
    assert successes > 40


@pytest.mark.filterwarnings("ignore:bounds can only")
def test_optim_within_bounds():
    """The algebra rounds otherwise than R's, which can prolong the last line search."""
    rng, same_counts = np.random.default_rng(3), []
    for _ in range(60 * TIMES):
        size = rng.choice([1, 2, 3, 6])
        start, fn = rng.normal(size=size), surface(SURFACES[rng.choice([0, 1, 3])], size)
        options = {"lower": -rng.uniform(0, 2.9, size), "a": rng.uniform(0, 2)}
        options |= some(rng, 0.7, upper=rng.uniform(0.1, 3, size), method="L-BFGS-B")
        options["control"] = some(
            rng, 0.2, maxit=4, factr=1e10, pgtol=1e-3, lmm=3, parscale=rng.uniform(0.5, 3, size)
        )
        theirs = start_r()(f"suppressWarnings({call_in_r('optim', start, fn, **options)})")
        found = rstats.optim(start, fn.value, **options)
        np.testing.assert_allclose(found.par, theirs[0], atol=1e-5)
        same_counts.append((found.counts.iloc[0], found.message) == (theirs[2][0], theirs[4][0]))
    assert np.mean(same_counts) > 0.9


def noisy(text):
    scope = {"runif": rstats.runif, "sum": np.sum}
    return Both(f"function(x) {text}", eval(f"lambda x: {text}", scope))


def test_a_function_that_draws_is_called_as_often_as_in_r():
    assert assert_twins("uniroot", noisy("x - 1 + runif(1) / 1e3"), [0.0, 3.0])
    bowl = noisy("sum(x * x) + runif(1) / 1e3")
    assert assert_twins("optimize", bowl, [-1.0, 3.0])
    assert assert_twins("optim", [1.0, 2.0], bowl, method="BFGS", hessian=True)
    assert assert_twins("optim", 1.0, bowl, method="Brent", lower=-1, upper=2)


@pytest.mark.parametrize("slope", [0, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5])
def test_a_simplex_degenerates_when_rs_does(slope):
    rough = noisy(f"{slope} * sum(abs(x - 9)) + runif(1)")
    assert assert_twins("optim", [1.0, 2.0], rough, control={"maxit": 5000}).convergence == 10


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "CG"}, 'lacks the method "CG"'),
        ({"method": "L-BFGS-B", "lower": 1, "upper": 0}, "cannot exceed upper"),
        ({"control": {"maxiter": 9}}, "no setting 'maxiter'.*maxit"),
        ({"control": {"parscale": 2}}, "one value per parameter"),
        ({"control": {"trace": 1}}, "prints no trace"),
        ({"control": {"fnscale": 0}}, "cannot be 0"),
        ({"method": "Brent", "lower": 0, "upper": 1}, "one value"),
        ({}, "fn must return one number; got 2"),
    ],
)
def test_what_optim_refuses(options, message):
    with pytest.raises(BootError, match=message):
        rstats.optim([1, 2], np.square, **options)


def test_translated_searches_pass_the_check(tmp_path, capsys):
    assert_passes(Path(shutil.copy(CASES / "optimizers.R", tmp_path)), capsys)


def test_a_log_normal_likelihood_has_rs_last_bits():
    x = np.linspace(5e3, 9e4, 200)
    logs, theirs = start_r()(
        call_in_r("(function(x) list(log(c(x, 0.61 * x)), dlnorm(x, 10.2, 0.61, TRUE)))", x)
    )
    alike = (np.log([x, 0.61 * x]) == np.reshape(logs, (2, -1))).all(axis=0)  # by the processor
    assert alike.sum() > 100
    np.testing.assert_array_equal(
        rstats.dlnorm(x, 10.2, 0.61, log=True)[alike], np.array(theirs)[alike]
    )
