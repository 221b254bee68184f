"""Summaries, p-values and one-sided intervals, against SciPy, exact results and simulation."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from scipy import stats

from pyboot import (
    BootError,
    BootResult,
    BootWarning,
    boot,
    boot_ci,
    boot_pvalue,
    datasets,
    estimators,
    studentize,
    vectorized,
)

HOURS = datasets.load("aircondit7").hours.to_numpy(dtype=float)
TYPES = ["norm", "basic", "stud", "perc", "bca", "bc"]
RUN = boot(HOURS, estimators.mean(variance=True), 1999, seed=1)


@pytest.mark.parametrize("alternative", ["less", "greater"])
@pytest.mark.parametrize(
    ("kind", "method"), [("perc", "percentile"), ("basic",) * 2, ("bca", "BCa")]
)
def test_one_sided_intervals_mean_what_scipys_do(kind, method, alternative):
    b = boot(HOURS, estimators.mean(), 19999)
    replicates = type("Replicates", (), {"bootstrap_distribution": b.t[:, 0]})
    theirs = stats.bootstrap(
        (HOURS,), np.mean, n_resamples=0, bootstrap_result=replicates, method=method,
        alternative=alternative,
    )  # fmt: skip
    # The two interpolate between neighbouring replicates differently.
    ours = boot_ci(b, type=kind, alternative=alternative).limits()
    assert ours == pytest.approx(tuple(map(float, theirs.confidence_interval)), rel=1e-3)


@pytest.mark.parametrize("kind", ["perc", "bca"])
def test_the_side_of_an_interval_is_on_the_reported_scale(kind):
    lower, _ = boot_ci(RUN, type=kind, alternative="greater").limits()
    rate = boot_ci(RUN, type=kind, h=lambda t: 1 / t, alternative="less").limits()
    assert rate == pytest.approx((-np.inf, 1 / lower), rel=1e-6)


@given(
    st.floats(35, 110), st.sampled_from(TYPES), st.sampled_from(["two-sided", "less", "greater"]),
    st.sampled_from([0.5, 0.8, 0.9, 0.95]),
)  # fmt: skip
def test_a_p_value_agrees_with_the_interval(null, kind, alternative, conf):
    lower, upper = boot_ci(RUN, conf, kind, alternative=alternative).limits()
    p = boot_pvalue(RUN, null, kind, alternative)
    assert 0 < p <= 1
    if min(abs(null - lower), abs(null - upper)) > 1e-9:
        assert (p < 1 - conf) == (not lower <= null <= upper)


@pytest.mark.parametrize("null", [1, 2, 3, 4])
def test_a_p_value_among_ties_is_an_exact_share(null):
    b = BootResult(t0=3, t=np.repeat([1, 2, 3, 4], [5, 20, 64, 10]))
    assert (
        boot_pvalue(b, null, alternative="greater") == np.sum(b.t <= null) / 100 + (null == 4) / 100
    )
    assert boot_pvalue(b, null, alternative="less") == np.sum(b.t >= null) / 100 + (null == 1) / 100


def test_a_permutation_p_value_counts_outputs_from_one():
    with pytest.raises(BootError, match="index counts from 1"):
        boot_pvalue(boot(HOURS, lambda x, i: x[i[0]] - x[i[1]], 9, "permutation"), index=0)


def test_the_normal_p_value_is_the_normal_tail():
    z = (2 * RUN.t0[0] - RUN.t[:, 0].mean() - 40) / RUN.t[:, 0].std(ddof=1)
    assert boot_pvalue(RUN, 40, "norm") == pytest.approx(2 * stats.norm.sf(z), rel=1e-9)


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("null", [-1e6, 1e6])
@pytest.mark.filterwarnings('ignore:This "bca?" p-value lies beyond')
def test_a_p_value_is_never_zero(kind, null):
    assert 0 < boot_pvalue(RUN, null, kind) <= 2 / 2000 * (1 + 1e-9)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_a_permutation_p_value_counts_ties_despite_rounding(alternative):
    tenths = np.array([1, 2, 3, 7, 4, 6, 9, 3])

    def difference(x, i):
        return x[i[:4]].sum() - x[i[4:]].sum()

    exact, rounded = (
        boot(x, difference, 999, "permutation", seed=1) for x in (tenths, tenths / 10)
    )
    t, t0 = exact.t[:, 0], exact.t0[0]
    count = {"two-sided": abs(t) >= abs(t0), "less": t <= t0, "greater": t >= t0}[alternative].sum()
    assert boot_pvalue(rounded, alternative=alternative) == (1 + count) / 1000

    every = [2 * sum(half) - tenths.sum() for half in itertools.combinations(tenths, 4)]
    if alternative == "less":
        assert (1 + count) / 1000 == pytest.approx(np.mean(np.array(every) <= t0), abs=0.04)


def test_a_two_sided_permutation_test_notices_an_uncentred_statistic():
    b = boot(HOURS, lambda x, i: x[i[:5]].sum(), 99, "permutation")
    with pytest.warns(BootWarning, match="not centred"):
        boot_pvalue(b)


def test_p_values_hold_their_level():
    rng, difference = np.random.default_rng(1), vectorized(lambda x, i: x[i] @ np.tile([1, -1], 10))
    mean = estimators.mean(variance=True)
    samples = rng.normal(size=(400, 20))
    by_interval = [boot_pvalue(boot(x, mean, 199), type="stud") for x in samples]
    by_permutation = [boot_pvalue(boot(x, difference, 199, "permutation")) for x in samples]
    for p in (by_interval, by_permutation):
        assert np.mean(np.array(p) <= 0.1) == pytest.approx(0.1, abs=3 * np.sqrt(0.09 / 400))


def several(x, i):
    return {"mean": x[i].mean(), "spread": x[i].std(), "log": np.log(x[i]).mean()}


@pytest.mark.parametrize("kind", ["norm", "basic", "perc", "bca", "bc"])
def test_the_summary_has_each_outputs_interval(kind):
    b = boot(HOURS, several, 999)
    table = b.summary(0.9, kind)
    assert list(table.index) == ["mean", "spread", "log"]
    np.testing.assert_array_equal(table.estimate, b.t0)
    np.testing.assert_allclose(table.bias, b.t.mean(axis=0) - b.t0, rtol=1e-9)
    np.testing.assert_allclose(table.std_error, b.t.std(axis=0, ddof=1))
    assert (table.replicates == 999).all()
    for name, row in table.iterrows():
        assert (row.lower, row.upper) == pytest.approx(boot_ci(b, 0.9, kind, name).limits())


def test_the_summary_shares_one_jackknife():
    calls = []
    b = boot(np.arange(1.0, 151), lambda x, i: calls.append(1) or several(x, i), 99)
    calls.clear()
    b.summary(0.5, "bca")
    assert len(calls) == 1 + 150


def test_the_summary_pairs_outputs_with_their_variances():
    b = boot(HOURS, studentize(several, "jackknife"), 99)
    table = b.summary(0.8, "stud")
    limits = boot_ci(b, 0.8, "stud", index=("log", "var(log)")).limits()
    assert tuple(table.loc["log", ["lower", "upper"]]) == limits
    with pytest.raises(BootError, match="studentize"):
        boot(HOURS, several, 99).summary(type="stud")


@pytest.mark.parametrize(("index", "name"), [(None, "mean"), ("log", "log")])
def test_a_studentized_p_value_finds_the_variance_by_name(index, name):
    b = boot(HOURS, studentize(several, "jackknife"), 99)
    lower, _ = boot_ci(b, 0.8, "stud", index=(name, f"var({name})")).limits()
    assert boot_pvalue(b, lower, "stud", index=index) == pytest.approx(0.2)


def test_a_studentized_summary_counts_only_replicates_with_a_variance():
    t = np.column_stack([np.arange(199.0), np.arange(199) % 2])
    with pytest.warns(BootWarning, match="zero or negative variance"):
        row = BootResult(t0=[99, 1], t=t).summary(0.8, "stud").iloc[0]
    expected = BootResult(t0=[99, 1], t=t[1::2]).summary(0.8, "stud").iloc[0]
    assert row["lower":].tolist() == expected["lower":].tolist()
    assert row.replicates == 99


def test_a_missing_limit_has_no_monte_carlo_error():
    with pytest.warns(BootWarning, match="t0 is nan"):
        table = BootResult(t0=np.nan, t=range(99)).summary(type="basic")
    assert table[["lower", "upper", "mcse_lower", "mcse_upper"]].isna().all(axis=None)


def test_one_hopeless_output_does_not_spoil_the_summary():
    b = boot(HOURS, lambda x, i: (x[i].mean(), x[i].min(), np.nan), 999)
    with pytest.warns(BootWarning) as caught:
        table = b.summary(type="bca")
    assert ["t2*" in str(w.message) or "t3*" in str(w.message) for w in caught] == [True, True]
    assert table.lower.isna().tolist() == [False, True, True]
    assert table.replicates.tolist() == [999, 999, 0]


@pytest.mark.parametrize("kind", TYPES)
def test_the_monte_carlo_error_is_the_spread_between_runs(kind):
    mean = estimators.mean(variance=True)
    rows = pd.DataFrame([boot(HOURS, mean, 999).summary(0.9, kind).iloc[0] for _ in range(100)])
    for end in ("lower", "upper"):
        # The spread of 100 runs is itself known only to 7%.
        assert rows[f"mcse_{end}"].mean() == pytest.approx(rows[end].std(), rel=0.25)


def test_to_frame_names_the_replicates():
    frame = BootResult(t0=[1, 2], t=[[1, 2], [3, 4]]).to_frame()
    assert frame.to_dict("list") == {"t1*": [1, 3], "t2*": [2, 4]}


def test_a_negative_second_output_does_not_disturb_a_percentile_pvalue():
    t = np.column_stack([np.arange(1.0, 100), -np.ones(99)])
    assert boot_pvalue(BootResult(t0=[50, -1], t=t), null=5) == pytest.approx(0.1)
