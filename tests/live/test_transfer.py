"""to_r and from_r carry runs both ways."""

import gc

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    BootError,
    BootResult,
    BootWarning,
    DiffersFromR,
    bayes_boot,
    boot,
    boot_array,
    boot_ci,
    censboot,
    combine,
    datasets,
    extend,
    tilt_boot,
    tsboot,
)
from pyboot.interop import from_r, read_rds, to_r
from tests.reference import printed

X = np.sqrt([3, 5, 7, 18, 43, 85, 91, 98, 101, 130, 230, 487])


def mean(x, i):
    return x[i].mean()


def moments(x, i):
    return {"mean": x[i].mean(), "square": (x[i] ** 2).mean()}


def in_r(r, code, b):
    return r(f"function(b) suppressWarnings({code})")(b)


def r_bca(r, b, arguments="index = 1"):
    return list(in_r(r, f'boot.ci(b, 0.6, "bca", {arguments})$bca[4:5]', b))


def bca(b, index=1):
    return pytest.approx(boot_ci(b, 0.6, "bca", index).limits(), rel=1e-8)


RUNS = {
    "ordinary": lambda: boot(X, moments, 99),
    "text strata": lambda: boot(X, mean, 99, strata=list("bBaA") * 3, sim="balanced"),
    "weighted": lambda: boot(X, mean, [50, 49], weights=[X, X[::-1]]),
    "antithetic": lambda: boot(X, mean, 99, sim="antithetic"),
    "permutation": lambda: boot(X, lambda x, i: x[i] @ X, 99, sim="permutation"),
    "blocks": lambda: tsboot(datasets.load("lynx"), np.mean, 30, l=5, sim="geom"),
    "censored": lambda: censboot(datasets.load("aml"), lambda d: d.time.mean(), 30),
}


@pytest.mark.parametrize("kind", RUNS)
def test_r_prints_and_replays_a_run_and_it_comes_back(r, kind):
    b = RUNS[kind]()
    sent = to_r(b)
    assert in_r(r, "printed(b)", sent)[0] == printed(b)
    indices = boot_array(b, indices=True)
    np.testing.assert_array_equal(in_r(r, "boot.array(b, indices = TRUE) - 1", sent), indices)
    back = from_r(sent)
    assert (printed(back), back.names) == (printed(b), b.names)
    np.testing.assert_array_equal(back.seed, b.seed)
    np.testing.assert_array_equal(boot_array(back, indices=True), indices)


def test_runs_without_resamples_print_in_r(r):
    simulated = boot(X, np.mean, 30, sim="parametric", ran_gen=lambda x, m: x + 1, mle=object())
    scrambled = tsboot(X, np.max, 30, sim="scramble", orig_t=False)
    for b in (simulated, scrambled, BootResult(t0=1, t=[1, 2, np.nan, 4])):
        assert in_r(r, "printed(b)", to_r(b))[0] == printed(b)


def test_r_draws_its_plot(r):
    code = "{ pdf(NULL); on.exit(dev.off()); class(plot(b, index = 2, jack = TRUE)) }"
    assert list(in_r(r, code, to_r(boot(X, moments, 99)))) == ["boot"]


@pytest.mark.parametrize(
    "make",
    [
        lambda: boot(X, moments, 99),
        lambda: boot(X, lambda x, i, power: (x[i].mean(), (x[i] ** power).mean()), 11, power=3),
        lambda: boot(X, lambda x, w: (x @ w, x**2 @ w), 99, stype="w"),
    ],
    ids=["regression", "jackknife", "infinitesimal"],
)
def test_bca_in_r_is_ours_for_every_output(r, make):
    b = make()
    sent = to_r(b)
    gc.collect()
    for index in (1, 2):
        assert r_bca(r, sent, f"index = {index}") == bca(b, index)


def test_bca_in_r_counts_ties_as_we_do(r):
    b = boot(np.array([-1.1, -0.7, -0.3, 0.1, 0.2, 0.4, 0.6, 0.9]), mean, 999)
    assert np.any((b.t < b.t0) & np.isclose(b.t, b.t0))
    ranks = in_r(r, 'boot.ci(b, type = "bca")$bca[2:3]', to_r(b))
    assert list(ranks) == boot_ci(b, type="bca").bca[0, 1:3].tolist()


def filtered():
    b = boot(X, moments, 99)
    b.t = b.t[b.t[:, 0] < 11]
    return b


@pytest.mark.filterwarnings("ignore::pyboot.BootWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda: boot(X, moments, 99, simple=True),
        lambda: combine(boot(X, moments, 99, seed=1), boot(X, moments, 99, seed=2)),
        lambda: extend(boot(X, moments, 99), 99),
        filtered,
    ],
    ids=["simple", "combined", "extended", "filtered"],
)
def test_influence_values_go_along_where_r_would_misreplay(r, make):
    b = make()
    with pytest.warns(DiffersFromR, match=r"wrong resamples.*b\$influence"):
        sent = to_r(b)
    assert r_bca(r, sent) == bca(b)
    assert r_bca(r, sent, "index = 2, L = b$influence[, 2]") == bca(b, 2)


def test_a_combined_run_does_not_come_back_with_wrong_resamples():
    with pytest.warns(DiffersFromR):
        sent = to_r(combine(boot(X, mean, 99, seed=1), boot(X, mean, 99, seed=2)))
    with pytest.warns(BootWarning, match="cannot be rebuilt"):
        back = from_r(sent)
    with pytest.raises(BootError, match="not known"):
        boot_array(back)


def test_a_tilted_run_prints_in_r_with_a_warning(r):
    b = tilt_boot(X, mean, [299, 50, 50])
    with pytest.warns(DiffersFromR, match="wrong resamples"):
        sent = to_r(b)
    assert "Next 50 replicates tilted" in in_r(r, "printed(b)", sent)[0]


def test_a_python_statistic_refuses_other_data_and_r_source_replaces_it(r):
    b = boot(X, mean, 9)
    failure = "tryCatch(b$statistic(1:3, 1:3), error = conditionMessage)"
    assert "written in Python" in in_r(r, failure, to_r(b))[0]
    assert in_r(r, failure, to_r(b, "function(x, i) mean(x[i])"))[0] == 2


def test_factors_gaps_names_and_strata_survive(r, tmp_path):
    frame = pd.DataFrame(
        {
            'é "x"`': [1.5, np.nan, 3.0, 4.0],
            "level": pd.Categorical(["b", None, "a", "b"], ["b", "c", "a"], ordered=True),
            "text": ["NA", None, "", "日本"],
            "count": [1, 2, 3, 4],
            "seen": pd.array([True, None, False, True]),
            "day": pd.to_datetime(["2020-02-29", None, "1960-01-01", "2030-01-01"]).as_unit("us"),
            "when": pd.date_range("2020-03-29", periods=4, freq="h", tz="Europe/Paris", unit="us"),
        },
        index=list("pqrs"),
    )
    strata = pd.Categorical(list("uvuv"), list("vu"))
    sent = to_r(boot(frame, lambda d, i: d["count"].iloc[i].mean(), 9, strata=strata))
    classes = in_r(r, "sapply(b$data, function(x) class(x)[1])", sent)
    assert " ".join(classes) == "numeric ordered character integer logical Date POSIXct"
    assert list(in_r(r, "colSums(is.na(b$data))", sent)) == [1, 1, 1, 0, 1, 1, 0]
    r["saveRDS"](sent, str(tmp_path / "b.rds"))
    for back in (from_r(sent), read_rds(tmp_path / "b.rds")):
        pd.testing.assert_frame_equal(back.data, frame)
        pd.testing.assert_extension_array_equal(back.strata, strata)


def test_columns_of_rare_types_do_not_stop_a_run_from_being_read(r, tmp_path):
    made = r("""local({
      d <- data.frame(x = city$x[1:3], z = 1i, bytes = as.raw(1:3))
      d$when <- strptime(c("2020-02-29 13:05:09", NA, "1969-12-31 23:00:00"), "%F %T")
      boot(d, function(d, i) mean(d$x[i]), 9)
    })""")
    r["saveRDS"](made, path := str(tmp_path / 'a "é" `b`.rds'))
    when = pd.to_datetime(["2020-02-29 13:05:09", None, "1969-12-31 23:00:00"], utc=True)
    for b in (from_r(made), read_rds(path)):
        assert b.data[["z", "bytes"]].isna().all(axis=None)
        assert b.data.when.tolist() == when.tolist()
        np.testing.assert_allclose(b.data.x.to_numpy() @ boot_array(b).T / 3, b.t[:, 0])


def test_a_run_without_replicates_goes_both_ways():
    assert from_r(to_r(boot(X, mean, 0))).t.shape == (0, 1)


def test_the_call_of_a_saved_run_is_r_source(r, tmp_path):
    made = r(r"""boot(city$x[-1], function(x, i, s = "a\"\n") {
      for (k in 1:2) while (FALSE) x <- x^k
      if (nzchar(s)) mean(x[i]) else NA
    }, R = 1e1)""")
    r["saveRDS"](made, path := str(tmp_path / "b.rds"))
    same = r("function(b, text) identical(deparse(str2lang(text)), deparse(b$call))")
    assert same(made, read_rds(path).call)[0]


def test_other_containers_reach_r(r):
    polars = pytest.importorskip("polars")
    level = polars.Series(["b", "a"], dtype=polars.Enum(["b", "a"]))
    sent = to_r(boot(polars.DataFrame({"x": [1.0, None], "level": level}), lambda d, i: 1.0, 2))
    assert list(in_r(r, "c(levels(b$data$level), is.na(b$data$x))", sent)) == [
        *"ba",
        "FALSE",
        "TRUE",
    ]
    matrix = np.arange(6.0).reshape(3, 2)
    np.testing.assert_array_equal(from_r(to_r(boot(matrix, mean, 2))).data, matrix)
    lynx = to_r(tsboot(datasets.load("lynx"), np.mean, 2, l=2, sim="fixed"))
    assert list(in_r(r, "tsp(b$data)", lynx)) == [1821, 1934, 1]


def test_a_run_of_r_brings_its_statistic_and_its_call(r):
    made = r('set.seed(1); boot(city[, ], corr, 99, stype = "w")')
    b = from_r(made)
    assert f"{b}\n" == in_r(r, 'paste0(capture.output(b), "\\n", collapse = "")', made)[0]
    assert r_bca(r, made) == bca(b)


def test_a_statistic_of_r_that_lacks_its_arguments_is_left_behind(r):
    made = r("boot(city$x, function(x, i, trim = 0) mean(x[i], trim), 9, trim = 0.2)")
    assert from_r(made).statistic is None


def test_a_statistic_of_r_that_draws_is_kept(r):
    made = r("set.seed(1); boot(city$x, function(x, i) mean(x[i]) + rnorm(1) * any(i != 1:10), 99)")
    assert r_bca(r, made) == bca(from_r(made))


def test_a_converter_of_the_user_changes_nothing(r):
    from rpy2.robjects import default_converter, numpy2ri, pandas2ri

    b = boot(datasets.load("city"), lambda d, i: d.x.iloc[i].mean(), 9)
    with (default_converter + numpy2ri.converter + pandas2ri.converter).context():
        assert printed(from_r(to_r(b))) == printed(b)


def test_only_runs_are_converted(r):
    with pytest.raises(BootError, match='class "data\\.frame"'):
        from_r(r("city"))
    with pytest.raises(BootError, match="must be an R object"):
        from_r({"t0": 1})
    with pytest.raises(BootError, match="result of boot"):
        to_r([1, 2])


def test_a_bayesian_run_is_parametric_in_r(r):
    b = bayes_boot(X, lambda x, w: x @ w, 99, seed=1)
    sent = to_r(b)
    lines = list(r("function(b) tryCatch(capture.output(b), warning = conditionMessage)")(sent))
    assert (lines[1], lines[-1]) == ("PARAMETRIC BOOTSTRAP", str(b).splitlines()[-1])
    limits = list(in_r(r, 'boot.ci(b, 0.8, "perc")$percent[4:5]', sent))
    assert limits == pytest.approx(boot_ci(b, 0.8, "perc").limits())
    assert (
        in_r(r, 'tryCatch(boot.ci(b, type = "bca"), error = function(e) "none")', sent)[0] == "none"
    )
    np.testing.assert_array_equal(from_r(sent).t, b.t)
