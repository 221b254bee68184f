"""The analyses on the help pages of plot.boot and jack.after.boot, and what R draws for them."""

import numpy as np
import pytest

from pyboot import BootResult, BootWarning, boot, datasets, jack_after_boot, rstats, set_seed
from tests.reference import assert_close, recorded, stream_position

Figure = pytest.importorskip("matplotlib.figure").Figure
R = recorded("help_plots")


def difference(d, w):
    means, variances = [], []
    for series in 7, 8:
        own = d[:, 1] == series
        means.append(np.average(d[own, 0], weights=w[own]))
        variances.append(np.average((d[own, 0] - means[-1]) ** 2, weights=w[own]) / own.sum())
    return means[1] - means[0], sum(variances)


def correlations(x, i):
    r = np.corrcoef(x[i], rowvar=False)
    precision = np.linalg.inv(r)
    partial = -precision / np.sqrt(np.outer(precision.diagonal(), precision.diagonal()))
    return (np.tril(r) + np.triu(partial, 1)).ravel()


@pytest.fixture(scope="module")
def runs():
    set_seed(1, kind="default", sample_kind="default")
    hours = datasets.load("aircondit").hours.to_numpy()
    exponential = boot(
        hours,
        np.mean,
        R=999,
        sim="parametric",
        mle=hours.mean(),
        ran_gen=lambda x, mle: rstats.rexp(len(x), 1 / mle),
    )
    gravity = datasets.load("gravity").astype(float).to_numpy()
    last_two = gravity[gravity[:, 1] >= 7]
    series = boot(last_two, difference, R=499, stype="w", strata=last_two[:, 1])
    heads = boot(np.log(datasets.load("frets").to_numpy()), correlations, R=999)
    assert stream_position() == R["position"]
    return {"exponential": exponential, "series": series, "heads": heads}


def plot(b, **arguments):
    return b.plot(ax=Figure().subplots(1, 3 if arguments.get("jack") else 2), **arguments)


def jackknife(b, **arguments):
    return jack_after_boot(b, ax=Figure().subplots(), **arguments)


def studentized(b):
    return (b.t[:, 0] - b.t0[0]) / np.sqrt(b.t[:, 1])


def assert_same_histogram(ax, expected):
    last = ax.patches[-1]
    breaks = [*(bar.get_x() for bar in ax.patches), last.get_x() + last.get_width()]
    assert_close(breaks, expected["breaks"], 1e-10)
    assert_close([bar.get_height() for bar in ax.patches], expected["density"], 1e-10)
    marks = [line.get_xdata()[0] for line in ax.lines]
    assert marks == pytest.approx([] if expected.get("t0") is None else [expected["t0"]])


def assert_same_panels(panels, expected):
    assert_same_histogram(panels[0], expected)
    points, line = panels[1].lines
    assert_close(points.get_xdata()[::20], expected["qq"]["x"], 1e-10)
    assert_close(points.get_ydata()[::20], expected["qq"]["y"], 1e-10)
    intercept, slope = expected["qq"]["line"]
    assert_close(line.get_ydata(), intercept + slope * np.asarray(line.get_xdata()), 1e-10)
    assert panels[1].get_xlabel() == expected["qq"]["xlab"]


def assert_same_jackknife(ax, expected, rtol=1e-10):
    jack, count = expected["jack"], len(expected["overall"])
    curves, guides = ax.lines[:count], ax.lines[count:]
    assert_close(curves[0].get_xdata(), jack["x"], rtol)
    assert_close([curve.get_ydata() for curve in curves], jack["y"], 1e-10)
    assert_close([guide.get_ydata()[0] for guide in guides], expected["overall"], 1e-10)
    assert (ax.get_xlabel(), ax.get_ylabel()) == (jack["xlab"], jack["ylab"])
    # Cases with equal data tie in influence but for rounding, so compare where each label stands.
    places = {int(text.get_text()): text.get_position()[0] for text in ax.texts}
    assert_close([places[case] for case in jack["cases"]], jack["x"], rtol)


def test_a_parametric_run_of_the_exponential_mean(runs):
    assert_same_panels(plot(runs["exponential"]), R["exponential"])


def test_a_pivot_against_chi_squared_has_round_breaks_and_no_mark(runs):
    b = runs["exponential"]
    assert_same_panels(plot(b, t=24 * b.t / b.t0, qdist="chisq", df=24), R["chi-squared"])


def test_the_cells_reach_a_t0_outside_the_replicates(runs):
    assert_same_panels(plot(runs["exponential"], t0=-50, nclass=12), R["distant t0"])


def test_a_difference_of_means_and_its_studentized_form(runs):
    b = runs["series"]
    assert_same_panels(plot(b), R["difference"])
    assert_same_panels(plot(b, t=studentized(b), t0=0), R["studentized"])


def test_a_partial_correlation_with_the_jackknife_panel(runs):
    panels = plot(runs["heads"], index=7, jack=True, stinf=False, useJ=False)
    assert_same_panels(panels, R["heads"])
    assert_same_jackknife(panels[2], R["heads"])


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("heads alone", {"index": 7, "useJ": False, "stinf": False}),
        ("jackknife", {"index": 7}),
        ("own influence", {"index": 2, "useJ": False, "L": np.sin(np.arange(1, 26))}),
    ],
)
def test_jackknife_after_bootstrap_of_the_head_sizes(runs, name, arguments):
    result = jackknife(runs["heads"], **arguments)
    assert_same_jackknife(result.axes, R[name])
    order = np.array(R[name]["jack"]["cases"]) - 1
    assert_close(result.influence[order], R[name]["jack"]["x"], 1e-10)
    assert_close(result.quantiles[:, order], R[name]["jack"]["y"], 1e-10)
    assert_close(result.overall, R[name]["overall"], 1e-10)


def test_jackknife_after_bootstrap_of_replicates_given_by_hand(runs):
    b = runs["series"]
    assert_same_jackknife(jackknife(b, t=studentized(b), useJ=False).axes, R["own replicates"])


def test_a_weighted_statistic_is_plotted_against_the_infinitesimal_jackknife(runs):
    result = jackknife(runs["series"], useJ=False, alpha=[0.25, 0.75])
    expected = R["infinitesimal"]
    assert result.axes.get_xlabel() == expected["jack"]["xlab"]
    order = np.array(expected["jack"]["cases"]) - 1
    assert_close(result.influence[order], expected["jack"]["x"], 1e-8)
    assert_close(result.quantiles[:, order], expected["jack"]["y"], 1e-10)


def test_replicates_that_are_not_finite_are_left_out_with_their_resamples(runs):
    t = runs["heads"].t[:, 6].copy()
    t[::7] = np.resize([np.nan, np.inf, -np.inf], 143)
    with pytest.warns(BootWarning, match="143 of 999"):
        assert_same_jackknife(jackknife(runs["heads"], t=t).axes, R["gaps"])


def test_values_on_a_break_fall_in_the_same_cell_as_in_r():
    histogram, quantiles = Figure().subplots(1, 2)
    for case in R["lattices"]:
        for artist in [*histogram.patches, *histogram.lines]:
            artist.remove()
        b = BootResult(t0=case["t0"], t=case["t"])
        b.plot(nclass=case["nclass"], ax=[histogram, quantiles])
        assert_same_histogram(histogram, case)


def test_the_density_curve_is_the_one_r_estimates(runs):
    x, y = plot(runs["exponential"], density=True)[0].lines[-1].get_data()
    # Both bin the replicates first, which puts each about 2.5e-6 from the exact kernel estimate.
    assert_close(np.interp(R["density"]["x"], x, y), R["density"]["y"], 1e-10, atol=5e-6)
