"""Seeded random calls of the base functions, against R."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import BootWarning, rstats
from pyboot._base import extended
from tests.live.bridge import run_in_r
from tests.reference import assert_close, numbers

N = 300
# What each parameter is: any real number, a positive one, a chance, or a count up to so many.
LAWS = {
    "norm": ("real", "positive"),
    "lnorm": ("real", "chance"),
    "logis": ("real", "positive"),
    "cauchy": ("real", "positive"),
    "unif": ("chance", "above one"),
    "exp": ("positive",),
    "weibull": ("positive", "positive"),
    "gamma": ("positive", "positive"),
    "beta": ("positive", "above one"),
    "chisq": ("positive",),
    "t": ("positive",),
    "f": ("above one", "positive"),
    "binom": ("count", "chance"),
    "pois": ("positive",),
    "geom": ("chance",),
    "nbinom": ("positive", "chance"),
    "hyper": ("count", "count", "few"),
}


@pytest.mark.parametrize("law", LAWS)
def test_distributions(law):
    rng = np.random.default_rng(1)
    draw = {
        "real": lambda: rng.normal(size=N),
        "positive": lambda: 10 ** rng.uniform(-0.5, 3, N),
        "above one": lambda: 2 + 10 ** rng.uniform(-1, 3, N),
        "chance": lambda: rng.uniform(size=N),
        "count": lambda: rng.integers(20, 2000, N),
        "few": lambda: rng.integers(1, 40, N),
    }
    given = dict(zip("abc", (draw[kind]() for kind in LAWS[law]), strict=False))
    p = rng.uniform(size=N) ** 2
    x = numbers(run_in_r(f"q{law}(p, {', '.join(given)})", p=p, **given))
    for letter, at in ("q", p), ("p", x), ("d", x):
        expected = numbers(run_in_r(f"{letter}{law}(at, {', '.join(given)})", at=at, **given))
        assert_allclose(getattr(rstats, letter + law)(at, *given.values()), expected, rtol=1e-10)


@pytest.mark.parametrize("seed", range(12))
def test_functions_of_samples(seed):
    rng = np.random.default_rng(seed)
    n = rng.choice([6, 15, 80, 700])
    x, y = (10.0 ** rng.integers(-6, 7) * rng.gamma(2, size=(2, n))).round(rng.choice([7, 12]))
    m = rng.normal(size=(n, rng.integers(2, 6)))
    r = run_in_r(
        """list(t = printed(t.test(x, y)), paired = printed(t.test(x, y, paired = TRUE)),
                cor = sapply(c("p", "k", "s"), function(k) printed(cor.test(x, y, method = k))),
                density = density(x, "SJ")$y, pca = printed(prcomp(m, scale. = TRUE)),
                eigen = printed(eigen(cov(m))), rounded = round(round(m, 3), 2))""",
        x=x,
        y=y,
        m=m,
    )
    assert f"{rstats.t_test(x, y)}\n" == r["t"]
    assert f"{rstats.t_test(x, y, paired=True)}\n" == r["paired"]
    with warnings.catch_warnings(action="ignore", category=BootWarning):  # of ties
        assert [f"{rstats.cor_test(x, y, method=k)}\n" for k in "pks"] == r["cor"]
    assert_close(rstats.density(x, "SJ").y, r["density"], 1e-10)
    assert f"{rstats.prcomp(m, scale=True)}\n" == r["pca"]
    assert f"{rstats.eigen(rstats.cov(m))}\n" == r["eigen"]
    assert_array_equal(rstats.round(rstats.round(m, 3), 2), r["rounded"])


def test_a_file_has_the_doubles_of_r(tmp_path, monkeypatch):
    rng = np.random.default_rng(1)
    values = rng.normal(size=(20_000, 3)) * 10.0 ** rng.integers(-30, 30, (20_000, 3)) ** [0, 1, 1]
    path = tmp_path / "numbers.csv"
    np.savetxt(path, values, ["%.6f", "%.15g", "%.18e"], ",", header="a,b,c", comments="")
    expected = np.array(run_in_r("unname(as.matrix(read.csv(path)))", path=str(path)), float)
    assert (np.loadtxt(path, delimiter=",", skiprows=1) != expected).any()
    assert_array_equal(rstats.read_csv(path), expected)
    monkeypatch.setattr(extended, "NATIVE", False)
    assert_array_equal(rstats.read_csv(path), expected)
