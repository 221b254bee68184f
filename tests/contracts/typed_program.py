"""A user's program, which test_types.py runs and gives to mypy.

Each line in `mistakes` must be rejected, or mypy would report its comment as unused.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import assert_type

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pyboot import BootResult, boot, boot_ci, cv_glm, datasets, empinf, estimators, rstats, set_seed

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@dataclass
class Summary:
    mean: float
    spread: float


def mean_and_variance(d: Floats, i: Ints) -> tuple[float, float]:
    return rstats.mean(d[i]), rstats.var(d[i]) / len(i)


def named(d: Floats, i: Ints) -> dict[str, float]:
    return {"median": rstats.median(d[i]), "mad": rstats.mad(d[i])}


def summary(d: Floats, i: Ints) -> Summary:
    return Summary(rstats.mean(d[i]), rstats.sd(d[i]))


def ratio(d: pl.DataFrame, i: Ints) -> float:
    return rstats.sum(d[i]["x"]) / rstats.sum(d[i]["u"])


def words(d: Floats, i: Ints) -> set[str]:
    return {"mean"}


set_seed(np.int64(1))
hours = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487]
b = boot(hours, mean_and_variance, R=1e3, strata=["a", "b"] * 6)
ci = boot_ci(b, conf=[0.9, 0.95], type=("perc", "stud"), index=(1, 2), h=np.log, hdot=np.reciprocal)
print(round(b.t0[0], 2), ci.percent[0, 3:], empinf(b, index=np.int64(1)).sum())
print(boot_ci(boot(np.array(hours), named, 199, seed=b.seed), type="perc", index="mad"))
print(BootResult(t0=2.0, t=[1.0, 2.0, 4.0]).bias)
with ThreadPoolExecutor(2) as pool:
    boot(range(20), summary, 9, parallel="snow", cl=pool)

city = pl.DataFrame({"u": [138, 93, 61, 179, 48, 37], "x": [143, 104, 69, 260, 75, 63]})
boot(city, ratio, [20, 20], weights=np.ones((2, 6)), strata=city["u"] > 70)
boot(city, estimators.ratio("x", "u"), 99)
boot(
    12,
    lambda k: k / 30,
    99,
    sim="parametric",
    ran_gen=lambda k, p: rstats.rbinom(1, 30, p),
    mle=0.4,
)

calcium = datasets.load("calcium")
fit = rstats.glm("cal ~ log(time)", rstats.gaussian, calcium)
print(cv_glm(calcium, fit, lambda y, fitted: np.abs(y - fitted).mean(), K=4).delta)
print(rstats.lm("x ~ u", city).predict({"u": [50, 100]}))

assert_type(rstats.qnorm(0.975), np.float64)
assert_type(rstats.pt(q=2, df=np.int64(9), lower_tail=False), np.float64)
assert_type(rstats.dnorm([0, 1.5, None]), Floats)
assert_type(rstats.dnorm(0, mean=np.arange(3)), Floats)
assert_type(rstats.ppois(city["u"], lambda_=90), Floats)
assert_type(rstats.mean([[1, 2], [3, 4]], trim=0.1), np.float64)
print(rstats.t_test(hours).conf_int[0])
print(rstats.mean(np.eye(3), axis=0)[0], rstats.rnorm(1e2, mean=[0, 1]), rstats.factor(["a", None]))


def mistakes() -> None:
    boot({1, 2, 3}, named, 99)  # type: ignore[arg-type]
    boot(hours, np.mean(hours), 99)  # type: ignore[arg-type]
    boot(hours, words, 99)  # type: ignore[arg-type]
    boot(hours, named, "99")  # type: ignore[arg-type]
    boot(hours, named, 99, seed=np.random.default_rng(1))  # type: ignore[arg-type]
    boot(hours, named, 99, cl=4)  # type: ignore[arg-type]
    boot_ci(b, conf="95%")  # type: ignore[arg-type]
    cv_glm(city, "x ~ u")  # type: ignore[arg-type]
    rstats.lm("x ~ u", "city.csv")  # type: ignore[arg-type]
    rstats.pnorm("1.96")  # type: ignore[arg-type]
    rstats.pnorm([1.96], sigma=2)  # type: ignore[call-overload]
    ci.percent.lower()  # type: ignore[union-attr]
