import functools
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    BootError,
    BootWarning,
    DiffersFromR,
    boot_array,
    boot_ci,
    censboot,
    datasets,
    estimators,
    rstats,
    vectorized,
)
from pyboot.rstats import survfit
from tests.reference import stream_position

AML = datasets.load("aml")
TIMES = AML[["time", "cens"]]
POOLED, BY_GROUP = survfit(AML.time, AML.cens), survfit(AML.time, AML.cens, AML.group)
DROPOUT = survfit(AML.time - 0.001 * AML.cens, 1 - AML.cens)
SIMS = ["ordinary", "cond", "weird"]


def mean_time(d, *labels):
    return np.asarray(d)[:, 0].mean()


def tables_seen(data, R=5, **settings):
    seen = []
    censboot(data, lambda *arguments: seen.append(arguments) or 0, R, **settings)
    return seen


def fit_cox(d=AML, **settings):
    model = pytest.importorskip("statsmodels.duration.hazard_regression").PHReg
    return model(d.time, d[["group"]], d.cens, **settings).fit()


@pytest.mark.parametrize("sim", SIMS)
@pytest.mark.parametrize("kind", ["frame", "records", "integers", "polars"])
def test_replicates_are_tables_of_the_same_kind(kind, sim):
    data = TIMES.astype({"time": int, "cens": bool})[["cens", "time"]].set_axis(range(5, 28))
    if kind == "polars":
        data = pytest.importorskip("polars").DataFrame({k: v.to_numpy() for k, v in data.items()})
    elif kind != "frame":
        data = data.to_records(index=False) if kind == "records" else data.to_numpy(int)
    settings = {"F_surv": POOLED, "G_surv": DROPOUT, "sim": sim, "seed": 1}
    plain = tables_seen(TIMES.to_numpy(), **settings)
    for (table,), (values,) in zip(tables_seen(data, index=(2, 1), **settings), plain, strict=True):
        assert type(table) is type(data)
        if kind == "integers":
            columns = table.T if sim == "weird" else table.T[::-1]
        else:
            columns = np.asarray(table["time"]), np.asarray(table["cens"])
            assert columns[1].dtype == bool
        np.testing.assert_array_equal(columns, values.T)
        assert kind != "frame" or table.index.equals(pd.RangeIndex(len(table)))


@pytest.mark.parametrize("sim", SIMS)
def test_every_kind_of_statistic_and_workers_give_the_same_replicates(sim):
    run = functools.partial(censboot, TIMES, R=30, F_surv=POOLED, G_surv=DROPOUT, sim=sim, seed=1)
    expected = run(mean_time).t
    batched = vectorized(lambda d, rows: d.time.to_numpy()[rows].mean(axis=1))
    with ThreadPoolExecutor(2) as cl:
        in_workers = run(mean_time, parallel="snow", ncpus=2, cl=cl)
    for b in (run(batched), run(estimators.mean("time")), in_workers):
        np.testing.assert_allclose(b.t, expected, rtol=1e-12)


def test_a_run_under_another_name_keeps_its_heading_and_resamples():
    alias, strata = functools.partial(censboot, AML), [0] + [1] * 22
    b = alias(mean_time, 20, strata=strata)
    assert "STRATIFIED CASE RESAMPLING BOOTSTRAP FOR CENSORED DATA" in str(b)
    np.testing.assert_allclose(boot_array(b) @ AML.time / 23, b.t[:, 0])


@pytest.mark.parametrize("statistic", [lambda d: d[:, 0], vectorized(lambda d, rows: rows)])
def test_resampled_cases_are_sorted_but_boot_array_is_as_drawn(statistic):
    b = censboot(np.column_stack([np.arange(23), AML.cens]), statistic, 9)
    indices = boot_array(b, indices=True)
    np.testing.assert_array_equal(b.t, np.sort(indices))
    assert (np.diff(indices) < 0).any()


def test_boot_array_gives_the_cases_used_by_a_statistic_that_draws():
    b = censboot(AML, lambda d: (d.time.sum(), rstats.runif(1)), 9)
    with pytest.warns(DiffersFromR, match="draws random numbers"):
        np.testing.assert_array_equal(boot_array(b) @ AML.time, b.t[:, 0])


def test_weird_replicates_get_the_users_own_labels():
    labels = np.where(AML.group == 1, "maintained", "not")
    curves = survfit(AML.time, AML.cens, labels)
    with pytest.warns(BootWarning, match="only columns 1 and 2 of 'data' used"):
        seen = tables_seen(AML, F_surv=curves, strata=labels, sim="weird")
    for table, own in seen:
        assert list(table.columns) == ["time", "cens"]
        assert table.time[(table.cens == 0) & (own == "maintained")].tolist() == [13, 28, 45, 161]


def test_bca_is_skipped_or_refused_and_simulated_runs_have_no_array():
    b = censboot(AML, mean_time, 99)
    with pytest.warns(BootWarning) as caught:
        ci = boot_ci(b)
    assert (ci.bca, ci.percent.shape) == (None, (1, 5))
    assert any("BCa intervals not defined" in str(warning.message) for warning in caught)
    with pytest.raises(BootError, match="BCa intervals not defined"):
        boot_ci(b, type="bca")
    with pytest.raises(BootError, match='sim="cond"'):
        boot_array(censboot(AML, mean_time, 2, POOLED, DROPOUT, sim="cond"))


def test_no_replicates_is_an_empty_run():
    for sim in SIMS:
        assert censboot(TIMES, mean_time, 0, POOLED, DROPOUT, sim=sim).t.shape == (0, 1)


def test_a_failure_tied_with_the_last_censoring_is_censored_no_later():
    time, event = np.array([1.0, 2, 3, 3]), np.array([1, 1, 1, 0])
    curves = {"F_surv": survfit(time, event), "G_surv": survfit(time - 0.001 * event, 1 - event)}
    seen = tables_seen(np.column_stack([time, event]), 500, sim="cond", **curves)
    outcomes = np.vstack([table for (table,) in seen[1:]])
    # Everybody is censored at 3, so each observed outcome has a chance of a quarter.
    distinct, counts = np.unique(outcomes, axis=0, return_counts=True)
    assert distinct.tolist() == [[1, 1], [2, 1], [3, 0], [3, 1]]
    np.testing.assert_allclose(counts / 2000, 0.25, atol=0.03)


def test_an_endless_case_fails_at_the_last_failure_of_its_own_stratum():
    d = pd.DataFrame({"time": [1.0, 2, 9, 4, 5], "cens": [0, 1, 1, 1, 0], "f": [1, 3, 3, 2, 2]})
    G_surv = survfit(d.time - 0.001 * d.cens, 1 - d.cens)
    settings = {"F_surv": survfit(d.time, d.cens, d.f), "G_surv": G_surv, "strata": d.f}
    with pytest.warns(DiffersFromR, match="no failures"):
        seen = tables_seen(d, 50, sim="cond", **settings)
    assert {t for (table,) in seen for t in table.time[(table.f == 2) & (table.cens == 1)]} == {4}


RECODED = TIMES.assign(cens=AML.cens + 1)
NO_EVENTS = np.where(AML.cens == 0, 2, 1)
REVERSED = pd.Categorical(AML.group, categories=[2.0, 1.0])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sim": "conditional"}, 'Did you mean "cond"'),
        ({"R": 9.5}, "whole number"),
        ({"data": AML.time}, "at least 2 columns"),
        ({"data": AML.assign(note=None)}, "missing values not allowed in 'data'; column 4"),
        ({"index": (0, 1)}, "from 1"),
        ({"index": (1, 3)}, "up to 2"),
        ({"index": 1}, "must contain 2 elements"),
        ({"index": (1, "time")}, "must contain 2 elements"),
        ({"index": ("times", "cens")}, 'Did you mean "time"'),
        ({"F_surv": None}, "'F.surv' is required but missing"),
        ({"G_surv": None}, "'G.surv' is required but missing"),
        ({"F_surv": AML}, "must be a survival curve"),
        ({"G_surv": survfit([1, 2])}, "must allow censoring after every failure"),
        ({"strata": [1, 2]}, "one label per case"),
        ({"F_surv": BY_GROUP}, "2 curves, where strata gives 1"),
        ({"G_surv": BY_GROUP}, "second column of strata"),
        ({"strata": AML.group, "sim": "weird"}, "1 curve, where strata gives 2"),
        ({"strata": REVERSED, "F_surv": BY_GROUP}, "in the order"),
        ({"strata": NO_EVENTS, "F_surv": BY_GROUP}, "strata of sizes"),
        ({"strata": AML.group, "F_surv": {"a": POOLED, "b": POOLED}}, "it has the strata"),
        ({"data": RECODED}, "1 for a failure and 0 for a censored"),
        ({"data": RECODED, "sim": "weird"}, "1 for a failure and 0 for a censored"),
        ({"cox": POOLED}, "must be a fitted Cox model"),
        ({"cox": POOLED, "sim": "weird"}, "cannot be used with"),
        (
            {"strata": NO_EVENTS, "F_surv": survfit(AML.time, AML.cens, NO_EVENTS), "sim": "weird"},
            "at least one failure in every stratum",
        ),
    ],
)
def test_bad_input_is_refused_before_any_draw(changes, message):
    arguments = {"data": TIMES, "R": 9, "F_surv": POOLED, "G_surv": DROPOUT, "sim": "cond"}
    before = stream_position()
    with pytest.raises(BootError, match=message):
        censboot(statistic=mean_time, **arguments | changes)
    assert stream_position() == before


def test_weird_refuses_strata_that_would_hardly_ever_all_have_an_event():
    time, event, strata = np.tile([1, 2], 100), np.tile([1, 0], 100), np.repeat(range(100), 2)
    curves = survfit(time, event, strata)
    with pytest.raises(BootError, match="chance of 3e-13"):
        censboot(np.column_stack([time, event]), mean_time, 9, curves, strata=strata, sim="weird")


def test_a_cox_model_must_belong_with_the_data_and_the_curve():
    cox = fit_cox()
    run = functools.partial(
        censboot, statistic=mean_time, R=9, G_surv=DROPOUT, sim="model", cox=cox
    )
    with pytest.raises(BootError, match="got a Kaplan-Meier curve"):
        run(AML, F_surv=POOLED)
    with pytest.raises(BootError, match="got another model's"):
        run(AML, F_surv=survfit(fit_cox(ties="efron")))
    with pytest.raises(BootError, match="in the same order"):
        run(AML[::-1], F_surv=survfit(cox))
    with pytest.raises(BootError, match="that cox counts as failures"):
        run(RECODED, F_surv=survfit(cox))


def test_a_constant_offset_changes_nothing():
    def run(cox):
        return censboot(AML, mean_time, 20, survfit(cox), DROPOUT, sim="model", cox=cox, seed=1).t

    with pytest.warns(DiffersFromR, match="offset"):
        np.testing.assert_array_equal(run(fit_cox(offset=np.full(23, 2.0))), run(fit_cox()))


def test_a_cox_model_without_terms_is_ignored():
    cox = pytest.importorskip("lifelines").CoxPHFitter().fit(TIMES, "time", "cens")
    run = functools.partial(censboot, AML, mean_time, 9, POOLED, DROPOUT, sim="cond", seed=1)
    with pytest.warns(BootWarning, match="no coefficients in Cox model"):
        np.testing.assert_array_equal(run(cox=cox).t, run().t)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([],), "at least one"),
        (([1, np.nan],), "finite"),
        (([1, 2], [1]), "one value per case"),
        (([1, 2, 3], [1, 2, 3]), "status == 1"),
        (("time ~ group", AML), r"must be Surv\(time, status\); got time"),
        (("Surv(time, cens) ~ group * cens", AML), "no interaction"),
        (("Surv(time, cens) ~ 1", AML, AML.group), "names its own"),
        (("Surv(tim, cens) ~ 1", AML), "no column 'tim'"),
    ],
)
def test_survfit_refuses_bad_times_and_events(arguments, message):
    with pytest.raises(BootError, match=message):
        survfit(*arguments)


def test_survfit_names_the_weights_of_a_cox_fit():
    fit = rstats.coxph("Surv(time, cens) ~ group", AML, weights="group")
    with pytest.raises(BootError, match=r"^The model was fitted with weights"):
        survfit(fit)


def test_survfit_takes_data_by_name_and_variables_from_its_caller():
    late = AML.time > 20
    assert survfit("Surv(time, cens) ~ group", data=AML).strata == BY_GROUP.strata
    assert len(survfit("Surv(time, cens) ~ late", AML).time) == len(POOLED.time)
    with pytest.raises(BootError, match="data goes with a formula"):
        survfit(AML.time, late, data=AML)


def test_survfit_refuses_fits_that_it_cannot_reproduce():
    lifelines = pytest.importorskip("lifelines")
    curve = lifelines.KaplanMeierFitter
    for fit, message in [
        (curve(), "must be fitted;"),
        (lifelines.CoxPHFitter(), "must be fitted;"),
        (curve().fit([1, 2], weights=[2, 1]), "weights"),
        (curve().fit([1, 2], entry=[0, 0.5]), "delayed entry"),
        (curve().fit_left_censoring([1, 2], [1, 0]), "right-censored"),
    ]:
        with pytest.raises(BootError, match=message):
            survfit(fit)
