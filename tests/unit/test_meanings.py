"""A coefficient must mean in each resample what it means in the data."""

import warnings

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    BootWarning,
    DiffersFromR,
    boot,
    boot_array,
    boot_ci,
    datasets,
    empinf,
    estimators,
    residual_boot,
    rstats,
    wild_boot,
)

GROUPS = pd.DataFrame({"g": ["a"] * 2 + ["b"] * 10 + ["c"] * 10})
GROUPS["y"] = GROUPS.g.map({"a": 0, "b": 10, "c": 20}) + np.resize([-0.5, 0.5], 22)
CARS = datasets.load("mtcars")


@pytest.mark.parametrize("workers", [{}, {"parallel": "snow", "ncpus": 2}], ids=["here", "workers"])
@pytest.mark.parametrize("model", [estimators.lm, estimators.glm])
def test_a_lost_baseline_gives_nan_and_a_count(model, workers):
    with pytest.warns(DiffersFromR, match="135 of 999 resamples lack a baseline"):
        b = boot(GROUPS, model("y ~ g"), 999, seed=1, **workers)
    assert round(np.nanstd(b.t[:, 1], ddof=1), 3) == 0.399
    with pytest.warns(BootWarning, match="135"):
        limits = boot_ci(b, type="perc", index="gb").limits()
    assert np.round(limits, 2).tolist() == [9.31, 10.71]


@pytest.mark.parametrize("seed", range(25))
def test_a_coefficient_is_nan_just_where_it_is_not_estimable(seed):
    rng = np.random.default_rng(seed)
    d = pd.DataFrame(
        {"y": rng.normal(size=12), "x": rng.choice([1, 2, 2, 2, 5], 12) + 1000 * (seed % 2)}
    )
    d["g"], d["h"] = rng.permutation(list("aabbbbbbbccc")), rng.permutation(list("uuuuuuuuuvvv"))
    formula = rng.choice(
        ["y ~ g + x", "y ~ x + g + h", "y ~ 0 + g + h", "y ~ ordered(g)", "y ~ x * h"]
    )
    with warnings.catch_warnings(action="ignore", category=DiffersFromR):
        b = boot(d, estimators.lm(formula), 40, seed=seed)
    design = rstats.lm(formula, d).model_matrix().to_numpy()[:, ~np.isnan(b.t0)]
    for row, i in zip(b.t[:, ~np.isnan(b.t0)], boot_array(b, indices=True), strict=True):
        # A coefficient is estimable if its column is no combination of the others.
        rank = np.linalg.matrix_rank(design[i])
        without = [np.linalg.matrix_rank(np.delete(design[i], k, 1)) for k in range(len(row))]
        np.testing.assert_array_equal(np.isnan(row), np.equal(without, rank))


@pytest.mark.parametrize(
    ("formula", "data", "message"),
    [
        ("y ~ g", GROUPS, "g lacks its level 'a'"),
        (
            "y ~ b + c",
            GROUPS.assign(b=1 * (GROUPS.g == "b"), c=1 * (GROUPS.g == "c")),
            "c is a combination",
        ),
        ("y ~ ordered(g)", GROUPS.replace("a", "z"), "lacks its level 'z'"),
    ],
)
def test_a_statistic_of_one_s_own_is_told_of_a_change_of_meaning(formula, data, message):
    with pytest.warns(BootWarning, match=message):
        boot(data, lambda d, i: rstats.lm(formula, d.iloc[i]).coefficients.iloc[1], 60, seed=1)


def test_sound_statistics_stay_quiet():
    last_is_rare = GROUPS.replace("a", "z")
    boot(last_is_rare, lambda d, i: rstats.lm("y ~ g", d.iloc[i]).coefficients["gc"], 60, seed=1)
    boot(GROUPS, lambda d, i: rstats.lm("y ~ 0 + g", d.iloc[i]).coefficients["gc"], 60, seed=1)
    boot(GROUPS, lambda d, i: rstats.lm("y ~ g", d.iloc[i]).summary().r_squared, 60, seed=1)
    assert np.isnan(boot(last_is_rare, estimators.lm("y ~ g"), 60, seed=1).t[:, 2]).any()
    boot(CARS, estimators.lm("mpg ~ poly(wt, 2) + scale(hp, scale = FALSE)"), 9)


SITES = pd.DataFrame(
    {"site": np.repeat([1, 2], [22, 20]), "g": [*GROUPS.g, *GROUPS.g[2:]], "all": 0}
).assign(y=np.random.default_rng(1).normal(size=42))


def by_group(*groups):
    def statistic(d, i):
        e = d.iloc[i]
        return [rstats.lm("y ~ g", e[e[name] == k]).coefficients["gc"] for name, k in groups]

    return statistic


@pytest.mark.parametrize(
    "groups",
    [[("site", 1), ("site", 2)], [("site", 2), ("site", 1)], [("all", 0), ("site", 2)]],
    ids=["apart", "reversed", "nested"],
)
def test_each_group_s_fit_is_compared_with_its_own_original(groups):
    statistic = by_group(*groups)
    b = boot(SITES, statistic, 20, strata=SITES.g + SITES.site.astype(str), seed=1)
    empinf(b, type="jack")
    # Having lost its baseline, the larger group has just the levels of the smaller.
    with pytest.warns(BootWarning, match="g lacks its level 'a'"):
        boot(SITES, statistic, 20, strata=SITES.site, seed=1)


def test_workers_compare_fits_with_the_originals_too():
    statistic, workers = by_group(("site", 1), ("site", 2)), {"parallel": "snow", "ncpus": 2}
    boot(SITES, statistic, 20, strata=SITES.g + SITES.site.astype(str), seed=1, **workers)
    with pytest.warns(BootWarning, match="g lacks its level 'a'") as caught:
        boot(SITES, statistic, 60, strata=SITES.site, seed=1, **workers)
    assert len(caught) == 1


def test_groups_stay_apart_when_the_response_is_permuted():
    statistic = by_group(("site", 1), ("site", 2))

    def permuted(d, i):
        return statistic(d.assign(y=d.y.to_numpy()[i]), slice(None))

    boot(SITES, permuted, 20, sim="permutation", seed=1)


def test_standardizing_once_is_pointed_out():
    formula = "scale(mpg) ~ scale(wt)"
    with pytest.warns(BootWarning, match=r"scale\(mpg\) is standardized once"):
        once = boot(CARS, estimators.lm(formula), 1999, seed=1)
    each = boot(CARS, lambda d, i: rstats.lm(formula, d.iloc[i]).coefficients, 1999, seed=1)
    limits = [np.round(boot_ci(b, type="perc", index=2).limits(), 3).tolist() for b in (once, each)]
    assert limits == [[-1.133, -0.686], [-0.927, -0.796]]


def test_ranking_once_is_pointed_out():
    with pytest.warns(BootWarning, match=r"rank\(mpg\) is ranked once"):
        boot(CARS, estimators.lm("rank(mpg) ~ rank(wt)"), 9, seed=1)


@pytest.mark.filterwarnings("ignore:R gives NA")
@pytest.mark.parametrize("scheme", [residual_boot, wild_boot])
def test_errors_are_simulated_from_the_model_that_is_fitted(scheme):
    x = np.arange(2015, 2021, 1 / 12)
    y = 0.19 * (x - 2018) ** 3 + np.random.default_rng(1).normal(0, 0.1, len(x))
    raw, centred = (
        scheme(pd.DataFrame({"x": values, "y": y}), "y ~ x + I(x^2) + I(x^3)", 199, seed=1).t[:, 3]
        for values in (x, x - 2018)
    )
    np.testing.assert_allclose(raw, centred, rtol=1e-4)


def test_numbers_are_named_as_in_r_and_select_as_typed():
    b = boot(CARS, estimators.lm("mpg ~ I(1e3 * wt) + I(hp^1.0)"), 99, seed=1)
    assert b.names == ("(Intercept)", "I(1000 * wt)", "I(hp^1)")
    for index, typed in enumerate(["I(1e3 * wt)", "I(hp^1.0)"], 2):
        assert boot_ci(b, type="norm", index=typed).t0 == b.t0[index - 1]
