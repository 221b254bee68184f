"""The attributes of a saved frame that change R's results change pyboot's in the same way."""

import pickle

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, BootWarning, boot, estimators, rstats
from pyboot._robjects.decoding import decode
from pyboot._robjects.encoding import encode
from pyboot.interop import read_r
from tests.batched_runs import compare
from tests.live.bridge import run_in_r

FRAME = """
d <- mtcars[c("mpg", "wt", "am", "cyl")]
d$cyl <- d$named <- d$own <- d$foreign <- factor(d$cyl)
contrasts(d$cyl) <- contr.sum(3)
contrasts(d$named) <- "contr.helmert"
contrasts(d$own) <- cbind(trend = c(-1, 0, 1), bend = c(0.5, -1, 0.5))
attr(d$foreign, "contrasts") <- "contr.Sum"
d$start <- as.Date("2020-01-01") + 1:32
d$end <- d$start + mtcars$hp
d$gap <- d$end - d$start
d$weeks <- difftime(d$end, d$start, units = "weeks")
d$at <- as.POSIXct("2020-01-01", tz = "Europe/Paris") + 86400 * mtcars$hp
"""


@pytest.fixture(scope="module")
def saved(r, tmp_path_factory):
    def save(code):
        path = str(tmp_path_factory.mktemp("saved") / "d.rds")
        run_in_r(f"{FRAME}saveRDS({{{code}}}, path); 0", path=path)
        return read_r(path)

    return save


@pytest.fixture(scope="module")
def d(saved):
    return saved("d")


def assert_same_fit(fit, call):
    expected = run_in_r(f"{FRAME}as.list(coef({call}))")
    assert dict(fit.coefficients) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    "terms",
    [
        *("cyl", "named * wt", "own", "as.factor(cyl)", "factor(cyl)", "relevel(cyl, '6')"),
        *("droplevels(own)", "C(cyl, helmert)", "end", "gap", "weeks", "I(end - start)", "at"),
        *("poly(at, 2)", "scale(at)", "I(at > at[3])"),
    ],
)
def test_a_term_is_coded_as_in_r_also_after_a_pickle(d, terms):
    fit = rstats.lm(f"mpg ~ {terms}", d)
    assert_same_fit(fit, f"lm(mpg ~ {terms}, d)")
    stored = pickle.loads(pickle.dumps(fit))
    for again in (stored, stored.update(". ~ .")):
        assert dict(again.coefficients) == dict(fit.coefficients)
    np.testing.assert_allclose(stored.predict(d), fit.fitted())


def test_contrasts_follow_the_column_until_it_is_made_anew(d):
    renamed = d.rename(columns={"cyl": "g"}).merge(pd.DataFrame({"am": [0, 1]}))
    assert_same_fit(rstats.lm("mpg ~ g", renamed), "lm(mpg ~ g, transform(d, g = cyl))")
    anew = d.assign(cyl=rstats.factor(d.cyl))
    assert_same_fit(rstats.lm("mpg ~ cyl", anew), "lm(mpg ~ cyl, transform(d, cyl = factor(cyl)))")
    part = d[d.cyl != "6"]
    with pytest.warns(BootWarning, match="contrasts dropped from factor cyl"):
        assert_same_fit(rstats.lm("mpg ~ cyl", part), "lm(mpg ~ cyl, d[d$cyl != 6, ])")
    part = part.assign(cyl=part.cyl.cat.remove_unused_categories())
    assert_same_fit(rstats.lm("mpg ~ cyl", part), "lm(mpg ~ cyl, droplevels(d[d$cyl != 6, ]))")


def test_a_coding_that_only_r_knows_is_refused_unless_another_is_given(d):
    with pytest.raises(BootError, match=r"contr\.Sum, which only R knows"):
        rstats.lm("mpg ~ foreign", d)
    fit = rstats.lm("mpg ~ foreign", d, contrasts={"foreign": "contr.SAS"})
    assert_same_fit(fit, 'lm(mpg ~ foreign, d, contrasts = list(foreign = "contr.SAS"))')


def linear(d, i):
    return rstats.lm("mpg ~ cyl + at", d.iloc[i]).coefficients


def generalized(d, i):
    return rstats.glm("mpg ~ own", rstats.Gamma(), d.iloc[i]).coefficients


@pytest.mark.parametrize(
    ("statistic", "call"),
    [
        (linear, "lm(mpg ~ cyl + at, d[i, ])"),
        (generalized, "glm(mpg ~ own, Gamma(), d[i, ])"),
        (estimators.lm("mpg ~ named"), "lm(mpg ~ named, d[i, ])"),
    ],
)
def test_resamples_and_stored_runs_keep_the_contrasts(d, statistic, call):
    run = f"boot(d, function(d, i) coef({call}), 300, strata = d$cyl)$t"
    expected = run_in_r(f"{FRAME}set.seed(1); {run}")
    b = boot(d, statistic, 300, strata=d.cyl, seed=1)
    np.testing.assert_allclose(b.t, expected, rtol=1e-7, atol=1e-12)
    again = boot(pickle.loads(pickle.dumps(b)).data, statistic, 300, strata=d.cyl, seed=1)
    np.testing.assert_array_equal(again.t, b.t)


@pytest.mark.parametrize("statistic", [linear, generalized])
def test_batched_fits_keep_the_contrasts(d, statistic):
    batched = compare(d, statistic, strata=d.cyl)
    assert batched.rows, batched.refusal


def test_contrasts_go_back_to_r(d):
    returned = decode(encode(d))
    for name in ("cyl", "named", "own"):
        assert_same_fit(rstats.lm(f"mpg ~ {name}", returned), f"lm(mpg ~ {name}, d)")


@pytest.mark.parametrize(
    ("code", "attrs"),
    [
        ("d", {}),
        ("dplyr::as_tibble(d)", {"tibble": True}),
        ("dplyr::group_by(d, cyl, am)", {"tibble": True, "groups": ["cyl", "am"]}),
    ],
)
def test_a_tibble_and_its_groups_are_noted(saved, code, attrs):
    frame = saved(code)
    assert frame.attrs == frame.iloc[[1, 1]].attrs == rstats.sample(frame.mpg).attrs == attrs


@pytest.mark.parametrize("zone", ["UTC", "Europe/Paris"])
def test_times_that_strptime_made_are_not_dates(saved, zone):
    code = f'as.POSIXlt(.POSIXct(1603584000 + c(0, 3600, 7200), "{zone}"))'  # as the clocks go back
    assert saved(code).map(pd.Timestamp.timestamp).tolist() == run_in_r(f"as.numeric({code})")
