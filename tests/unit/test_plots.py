import dataclasses
import pickle
import sys

import numpy as np
import pytest

from pyboot import (
    BootError,
    BootResult,
    BootWarning,
    boot,
    boot_array,
    boot_ci,
    glm_diag_plots,
    jack_after_boot,
    options,
    rstats,
)
from tests.memory import traced_memory
from tests.reference import stream_position

pyplot = pytest.importorskip("matplotlib.pyplot")
HOURS = np.array([3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487.0])
PLOTS = {
    "histogram": (1, lambda b, **k: b.hist(**k)),
    "run": (2, lambda b, **k: b.plot(density=True, **k)),
    "run with jackknife": (3, lambda b, **k: b.plot(jack=True, **k)),
    "jackknife": (1, lambda b, **k: jack_after_boot(b, **k).axes),
    "intervals": (1, lambda b, **k: boot_ci(b, type=["basic", "perc"], index=1).plot(**k)),
}


def mean_and_variance(x, i):
    return {"mean": x[i].mean(), "variance": x[i].var() / len(x)}


@pytest.fixture(autouse=True)
def unseen_figures(monkeypatch):
    pyplot.switch_backend("Agg")
    monkeypatch.setattr(pyplot, "show", lambda *_, **__: pytest.fail("show() was called"))
    yield
    pyplot.close("all")


@pytest.fixture
def b():
    return boot(HOURS, mean_and_variance, R=199)


def bars(ax):
    """Return the ends of each interval's bar, with the name of its row and its thickness."""
    names = dict(zip(ax.get_yticks(), (t.get_text() for t in ax.get_yticklabels()), strict=True))
    return [
        (names[line.get_ydata()[0]], *line.get_xdata(), line.get_linewidth())
        for line in ax.lines
        if len(line.get_xdata()) == 2 and line.get_linestyle() == "-"
    ]


@pytest.mark.parametrize(("count", "draw"), PLOTS.values(), ids=PLOTS)
def test_a_plot_makes_one_figure_or_uses_the_axes_given(b, count, draw):
    before = stream_position()
    figure, axes = pyplot.subplots(1, count)
    assert list(np.ravel(draw(b, ax=axes))) == figure.axes
    assert pyplot.get_fignums() == [figure.number]
    assert list(np.ravel(draw(b))) == pyplot.gcf().axes != figure.axes
    assert len(pyplot.get_fignums()) == 2
    assert stream_position() == before
    with pytest.raises(BootError, match=r"ax must be \w+ matplotlib Axes"):
        draw(b, ax=figure)


@pytest.mark.parametrize("name", PLOTS)
def test_without_matplotlib_the_error_names_the_extra(b, name, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match=r"\[plot\]"):
        PLOTS[name][1](b)


@pytest.mark.parametrize("name", ["run with jackknife", "run", "intervals"])
@pytest.mark.parametrize("value", [3, 0, -3])
def test_constant_replicates_make_one_bar(name, value):
    constant = boot([value] * 8, lambda x, i: x[i].mean(), R=99)
    with pytest.warns(BootWarning, match="All values of t"):
        ax = np.ravel(PLOTS[name][1](constant))[0]
    (bar,) = ax.patches
    assert bar.get_center()[0] == pytest.approx(value)


@pytest.mark.parametrize("name", PLOTS)
def test_replicates_that_are_not_finite_are_reported_once(b, name):
    b.t[:3, 0] = np.nan, np.inf, -np.inf
    with pytest.warns(BootWarning, match="3 of 199") as caught:
        ax = np.ravel(PLOTS[name][1](b))[0]
    assert [warning.filename for warning in caught] == [__file__]
    assert np.isfinite(ax.viewLim.bounds).all()
    b.t[:] = np.nan
    with pytest.raises(BootError, match="finite"):
        PLOTS[name][1](b)


@pytest.mark.parametrize(("shift", "scale"), [(0, 1e-200), (0, 1e200), (1, 1e-16), (1e9, 1e-3)])
def test_the_bars_and_the_curve_have_area_one_at_any_scale(b, shift, scale):
    ax = BootResult(t0=shift + scale * b.t0[0], t=shift + scale * b.t[:, 0]).plot(density=True)[0]
    x, y = ax.lines[-1].get_data()
    assert sum(bar.get_width() * bar.get_height() for bar in ax.patches) == pytest.approx(1, 0.05)
    assert np.trapezoid(y, x) == pytest.approx(1, 0.05)


def test_a_missing_t0_is_not_marked(b):
    with pytest.warns(BootWarning, match="t0 is nan"):
        assert not b.plot(t0=np.nan)[0].lines
    assert not dataclasses.replace(b, t0=None).plot()[0].lines


def test_outputs_are_chosen_by_number_or_name(b):
    for index in 2, "t2*", "variance":
        assert b.plot(index)[0].lines[0].get_xdata()[0] == b.t0[1]


def test_an_unknown_distribution_warns_as_in_r(b):
    with pytest.warns(BootWarning, match="'t' distribution not supported"):
        assert b.plot(qdist="t")[1].get_xlabel() == "Quantiles of Standard Normal"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"index": 0}, "index counts from 1"),
        ({"qdist": "chisq"}, "degrees of freedom"),
        ({"qdist": "chisq", "df": -1}, "degrees of freedom"),
        ({"nclass": 2}, "nclass must be at least 3"),
        ({"nclass": 10**9}, "nclass must be at most"),
        ({"t": np.ones((9, 2))}, "one-dimensional"),
        ({"axes": None}, 'Did you mean "ax"'),
        ({"qdist": [1, 2]}, "qdist must be"),
        ({"useJ": False}, "only with jack=True"),
        ({"jack": True, "usej": False}, 'Did you mean "useJ"'),
        ({"jack": True, "alpha": 95}, "alpha must hold probabilities"),
        ({"jack": True, "t": [1, 2]}, "one value per replicate"),
        ({"jack": True, "useJ": False, "L": [1, 2]}, "one value per case"),
    ],
)
def test_bad_arguments_are_refused_before_a_figure_is_made(b, arguments, message):
    with pytest.raises(BootError, match=message):
        b.plot(**arguments)
    assert not pyplot.get_fignums()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sim": "permutation"}, "needs resamples that leave cases out"),
        ({"sim": "parametric", "ran_gen": lambda x, _: x + rstats.rnorm(12)}, "cannot be found"),
    ],
)
def test_the_jackknife_needs_resamples_that_leave_cases_out(arguments, message):
    run = boot(HOURS, lambda x, i=slice(None): x[i][0], R=9, **arguments)
    with pytest.raises(BootError, match=message):
        jack_after_boot(run)


def test_a_case_that_is_never_left_out_is_reported_and_the_rest_plotted():
    run = boot(HOURS, mean_and_variance, R=199, strata=[1, 1, 2, *[1] * 9])
    with pytest.warns(BootWarning, match="1 of 12 cases, the first being case 3"):
        result = jack_after_boot(run)
    assert np.flatnonzero(np.isnan(result.influence)).tolist() == [2]
    assert {int(text.get_text()) for text in result.axes.texts} == set(range(1, 13)) - {3}
    assert "case 12 lies furthest out" in repr(result)


def test_influence_values_that_would_be_ignored_are_reported(b):
    with pytest.warns(BootWarning, match="pass useJ=False"):
        jack_after_boot(b, L=HOURS)


def test_a_small_memory_budget_gives_the_same_numbers():
    run = boot(rstats.rnorm(301), lambda x, i: x[i].mean(), R=499)
    without = [run.t[absent, 0] for absent in (boot_array(run) == 0).T]
    with options(memory=100_000):
        result = jack_after_boot(run, alpha=0.5, stinf=False)
    means = np.array([values.mean() for values in without])
    np.testing.assert_allclose(result.influence, 300 * (means.mean() - means), atol=1e-12)
    np.testing.assert_allclose(result.quantiles[0] + means, [*map(np.median, without)], atol=1e-12)
    assert len(result.axes.texts) == 200


def test_the_frequencies_are_never_held_whole():
    run = boot(rstats.rnorm(1000), lambda x, i: x[i].mean(), R=4000)
    ax = pyplot.gca()
    with traced_memory() as usage, options(memory=4_000_000):
        jack_after_boot(run, ax=ax)
    assert usage.peak < 8_000_000  # the frequencies would take 32 MB


def test_each_interval_is_a_bar_between_its_limits_and_lower_levels_are_thicker(b):
    ci = boot_ci(b, conf=[0.5, 0.9], type=["norm", "stud", "bca"])
    drawn = bars(ci.plot())
    assert [bar[0] for bar in drawn[::2]] == ["Normal", "Studentized", "BCa"]
    np.testing.assert_array_equal([bar[1:3] for bar in drawn], ci.to_frame()[["lower", "upper"]])
    assert drawn[0][3] > drawn[1][3]


@pytest.mark.parametrize(("alternative", "arrow"), [("less", "<"), ("greater", ">")])
def test_an_open_end_is_an_arrow_beyond_the_replicates(b, alternative, arrow):
    ax = boot_ci(b, type="perc", alternative=alternative).plot()
    (tip,) = [line.get_xdata()[0] for line in ax.lines if line.get_marker() == arrow]
    assert tip < b.t[:, 0].min() if alternative == "less" else tip > b.t[:, 0].max()
    assert ax.get_xlim()[0] < tip < ax.get_xlim()[1]


def test_the_histogram_is_on_the_scale_of_the_limits(b):
    ax = boot_ci(b, type="perc", h=lambda t: -np.log(t)).plot()
    filled = [bar for bar in ax.patches if bar.get_height()]
    assert 0 < -np.log(b.t[:, 0].max()) - filled[0].get_x() < filled[0].get_width()


def test_panels_that_share_an_axis_show_all_their_intervals(b):
    axes = pyplot.subplots(2, sharex=True)[1]
    boot_ci(b, type="perc", index=1).plot(ax=axes[0])
    boot_ci(b, type="perc", index=2).plot(ax=axes[1])
    assert axes[0].get_xlim()[1] > b.t[:, 1].max()


def test_hist_is_the_first_panel_of_plot_alone(b):
    alone, first = b.hist("variance", nclass=20), b.plot("variance", nclass=20)[0]
    assert alone.figure.axes == [alone]
    assert [bar.get_bbox().bounds for bar in alone.patches] == [
        bar.get_bbox().bounds for bar in first.patches
    ]
    assert alone.lines[0].get_xdata()[0] == b.t0[1]


@pytest.mark.parametrize("name", PLOTS)
def test_a_plot_names_a_named_output(name):
    run = boot(HOURS, lambda x, i: {"d$a_ / d$b": x[i].mean()}, R=199)
    ax = np.ravel(PLOTS[name][1](run))[0]
    assert r"d\$a_ / d\$b" in ax.get_title() + ax.get_xlabel()


def test_other_replicates_and_other_scales_do_not_pass_for_the_output(b):
    assert b.hist(t=np.log(b.t[:, 0])).get_xlabel() == "t*"
    assert boot_ci(b, type="perc", h=np.log).plot().get_xlabel().startswith("h(mean) ")
    stored = pickle.dumps(boot_ci(b, type="perc", h=np.log, hinv=np.exp))
    assert pickle.loads(stored).plot().get_xlabel().startswith("mean ")


@pytest.mark.parametrize("name", PLOTS)
def test_a_plot_takes_texts_and_a_size(b, name):
    draw, texts = PLOTS[name][1], {"title": "A", "xlabel": "B", "ylabel": "C"}
    for bad in {"figsize": 8}, {"figsize": (8, 0)}, {"title": 3}:
        with pytest.raises(BootError, match=f"{next(iter(bad))} must be"):
            draw(b, **bad)
    assert not pyplot.get_fignums()
    panels = np.ravel(draw(b, figsize=(9, 6), **texts))
    assert (panels[0].get_title(), panels[0].get_xlabel(), panels[0].get_ylabel()) == tuple("ABC")
    assert panels[0].figure.get_size_inches().tolist() == [9, 6]
    with pytest.raises(BootError, match="figsize is for a new figure"):
        draw(b, figsize=(9, 6), ax=panels)


def test_a_statistic_keeps_a_keyword_that_it_names():
    seen = set()

    def mean(x, w, title="run"):
        seen.add(title)
        return x @ w

    run = boot(HOURS, mean, R=99, stype="w")
    assert jack_after_boot(run, useJ=False, title="later").axes.get_title() == ""
    assert seen == {"run", "later"}


def diagnostics(b, **look):
    return glm_diag_plots(rstats.lm("y ~ x", {"y": HOURS, "x": np.arange(12)}), title="A", **look)


@pytest.mark.parametrize("look", [{}, {"figsize": (8, 7)}])
@pytest.mark.parametrize("draw", [*(draw for _, draw in PLOTS.values()), diagnostics])
def test_a_plot_is_legible_in_large_type_on_a_dark_style(b, draw, look):
    from matplotlib.colors import to_rgb

    with pyplot.style.context(["dark_background", {"font.size": 18}]):
        panels = np.ravel(draw(b, **look))
        figure = panels[0].figure
        figure.draw_without_rendering()
        assert all(max(to_rgb(line.get_color())) > 0.5 for ax in panels for line in ax.lines)
    texts = [text for ax in panels for text in (ax.title, ax.xaxis.label, ax.yaxis.label)]
    boxes = [text.get_window_extent() for text in texts if text.get_text()]
    assert all(figure.bbox.padded(1).count_contains(box.corners()) == 4 for box in boxes)
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_the_panels_are_an_array(b):
    panels = first, second = b.plot()
    assert isinstance(panels, np.ndarray)
    assert list(panels.flat) == [panels[0], panels[1]] == [first, second]
    assert b"pyboot" not in pickle.dumps(panels)


def test_a_density_takes_a_look_and_keeps_that_of_given_axes():
    estimate = rstats.density(HOURS)
    ax = estimate.plot(title="Failures", xlabel="Hours", figsize=(5, 3), linestyle="--")
    assert estimate.plot(ax) is ax
    assert (ax.get_title(), ax.get_xlabel(), ax.get_ylabel()) == ("Failures", "Hours", "Density")
    assert ax.figure.get_size_inches().tolist() == [5, 3]
    assert [line.get_linestyle() for line in ax.lines] == ["--", "-"]
