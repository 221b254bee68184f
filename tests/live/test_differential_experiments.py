"""Searches, strata and the fitters of MASS against R itself, on seeded random data."""

import pickle

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, datasets, rstats
from tests.live.bridge import run_in_r

SEEDS = range(6)


def experiment(seed):
    """Return a design whose responses are round numbers, as a textbook's are."""
    rng = np.random.default_rng(seed)
    sides = [[f"{name}{k}" for k in range(rng.integers(3, 6))] for name in "abs"]
    d = pd.MultiIndex.from_product(sides, names=list("abs")).to_frame(index=False)
    x = rng.normal(size=len(d))
    counts = rng.negative_binomial(2, 1 / (1 + np.exp(1 + x / 2)))
    return d.assign(x=x, y=np.round(20 + x + rng.normal(size=len(d)), 1), count=counts)


def in_r(code, d):
    columns = {name: column.tolist() for name, column in d.items()}
    return run_in_r(
        f"d <- data.frame({', '.join(f'{k} = unlist({k})' for k in d)}); {code}", **columns
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_sums_of_squares_agree_with_r_in_every_stratum(seed):
    d = experiment(seed).iloc[seed % 2 :]
    formula = "y ~ a * b + Error(s / a)"
    theirs = in_r(f"unname(unlist(lapply(summary(aov({formula}, d)), \\(x) x[[1]][, 1:2])))", d)
    tables = (table.iloc[:, :2] for (table,) in rstats.aov(formula, d).summary().values())
    np.testing.assert_allclose(np.concatenate([np.ravel(x, "F") for x in tables]), theirs, 1e-8)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_search_takes_the_steps_that_r_takes(seed):
    d = experiment(seed)
    theirs = in_r("step(lm(y ~ a * b, d), ~ (a + b + x)^2 + s, trace = 0)$anova$AIC", d)
    best = rstats.lm("y ~ a * b", d).step("~ (a + b + x)^2 + s", trace=0)
    np.testing.assert_allclose(best.path["AIC"], theirs, 1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_iterative_fits_stop_where_those_of_mass_do(seed):
    d = experiment(seed)
    theirs = in_r(
        """n <- MASS::glm.nb(count ~ x + a, d)
        o <- MASS::polr(cut(y, c(0, 19, 20, 21, 40)) ~ x + a, d, Hess = TRUE)
        g <- suppressWarnings(MASS::fitdistr(d$count + 1, "gamma"))
        unname(c(coef(n), n$theta, n$SE.theta, coef(summary(o))[, 1:2], g$estimate, g$sd))""",
        d,
    )
    counts, gamma = rstats.glm_nb("count ~ x + a", d), rstats.fitdistr(d["count"] + 1, "gamma")
    ordinal = rstats.polr("cut(y, c(0, 19, 20, 21, 40)) ~ x + a", d).summary().coefficients
    ours = [*counts.coefficients, counts.theta, counts.SE_theta]
    ours += [*np.ravel(ordinal.iloc[:, :2], "F"), *gamma.estimate, *gamma.sd]
    np.testing.assert_allclose(ours, theirs, 1e-7)


@pytest.mark.parametrize("seed", SEEDS)
def test_discriminants_give_the_probabilities_of_mass(seed):
    d = experiment(seed).iloc[seed:]
    theirs = in_r(
        """f <- a ~ x + y + b
        c(predict(MASS::lda(f, d))$posterior, MASS::lda(f, d, CV = TRUE)$posterior)""",
        d,
    )
    fit = pickle.loads(pickle.dumps(rstats.lda("a ~ x + y + b", d)))
    found = fit.predict(d), rstats.lda("a ~ x + y + b", d, CV=True)
    np.testing.assert_allclose(np.ravel([each["posterior"].T for each in found]), theirs, 1e-9)


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda d: rstats.glm_nb("count ~ x", d).summary(), "summary(MASS::glm.nb(count ~ x, d))"),
        (
            lambda _: rstats.glm_nb("breaks ~ tension", datasets.load("warpbreaks")).summary(),
            "summary(MASS::glm.nb(breaks ~ tension, warpbreaks))",
        ),
        (lambda d: rstats.aov("x ~ a + Error(s / a)", d), "aov(x ~ a + Error(s / a), d)"),
        (
            lambda d: rstats.aov("x ~ a + Error(s)", d).summary(),
            "summary(aov(x ~ a + Error(s), d))",
        ),
        (lambda d: rstats.aov("x ~ a * b", d).model_tables(), "model.tables(aov(x ~ a * b, d))"),
        (lambda d: rstats.fitdistr(d.y, "normal"), "MASS::fitdistr(d$y, 'normal')"),
        (
            lambda d: rstats.polr("a ~ x", d).summary(),
            "summary(MASS::polr(factor(a) ~ x, d, Hess = TRUE))",
        ),
        (
            lambda d: rstats.manova("cbind(x, y) ~ a", d).summary(),
            "summary(manova(cbind(x, y) ~ a, d))",
        ),
    ],
)
def test_a_result_prints_as_in_r_even_after_pickling(call, code):
    def lines(text):
        return [
            line.rstrip()
            for line in text
            if line.strip() and "(formula =" not in line and "link = log" not in line
        ]

    d = experiment(1)
    ours = str(pickle.loads(pickle.dumps(call(d))))
    assert lines(ours.splitlines()) == lines(in_r(f"capture.output({code})", d))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: rstats.lm("mpg ~ wt", d).step("~ hp"), "upper scope does not include"),
        (lambda d: rstats.lm("mpg ~ wt", d).step({"lower": "~ hp"}), "lower scope has terms"),
        (lambda d: rstats.lm("mpg ~ wt", d).step({"top": "~ hp"}), "scope takes the keys"),
        (lambda d: rstats.lm("mpg ~ wt", d).add1("~ wt"), "no terms in scope"),
        (lambda d: rstats.glm("carb ~ wt", "quasipoisson", d).step(), "AIC is not defined"),
        (lambda d: rstats.lm("am ~ wt", d).boxcox(), "must be positive"),
        (lambda d: rstats.aov("mpg ~ wt * Error(cyl)", d), "one Error term"),
        (lambda d: rstats.aov("mpg ~ wt + Error(factor(carb))", d).model_tables(), "one stratum"),
        (lambda d: rstats.lda("cyl ~ wt + I(0 * hp)", d), "constant within groups"),
        (lambda d: rstats.lda("am ~ wt", d, prior=[1, 1]), "add up to 1"),
        (lambda d: rstats.manova("mpg ~ wt", d), "need multiple responses"),
        (lambda d: rstats.polr("factor(am) ~ wt", d), "3 or more levels"),
        (lambda d: rstats.fitdistr(-d.mpg, "gamma"), "x must hold values"),
        (lambda d: rstats.fitdistr([], "cauchy"), "x must hold"),
        (lambda d: rstats.fitdistr(d.am, "beta"), "start must be a dict"),
        (lambda d: rstats.nls("mpg ~ SSlogis(am, a, b, c)", d), "too few distinct"),
        (lambda d: rstats.glm("mpg ~ wt", "Gamma", d).simulate(), "cannot draw"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(BootError, match=message):
        call(datasets.load("mtcars"))
