"""Each script in docs/examples prints what its twin in r_reference/cases prints in R."""

import os
import re
import runpy
import subprocess
import sys

import numpy as np
import pytest

from tests.reference import ROOT, recorded

EXAMPLES = ROOT / "docs" / "examples"

# For each script: the optional packages it needs, and figures that its students were shown.
SCRIPTS = {
    "acuity": (
        "matplotlib",
        "3.25 -8.138 14.431 -7.750 14.400 -9.442 15.100 -9.270335 15.770335 2.7 7.919136 "
        "70.60556 -16.708 18.462 -12.870 18.298 3.06501 4.794714 23.7479 -6.990 11.638",
    ),
    "exams": (
        "matplotlib",
        "0.1034 626.2768 -27.76211 217.2032 228.3 1079.7 197.6 1012.1 240.5 1055.0 321.4 1483.3",
    ),
    "lecture": (
        "",
        "4.181 5.674 4.176 5.686 4.169 5.681 9.0368474 4.1390617 5.7262568 4.127 5.672 4.094 5.668 "
        "10.9 11.2 11",
    ),
    "mtcars": ("matplotlib", "0.7809306"),
    "survival": (
        "matplotlib",
        "-0.00591454 0.001626243 -0.0094 -0.0033 -0.0090 -0.0024 13 3.374 345 0.0007958414 "
        "0.001173 0.001679",
    ),
}
CITY = "1.520312 0.04570066 0.2190581 1.045 1.904 0.931 1.777 1.263 2.110 1.264 2.117"


@pytest.fixture
def figures(monkeypatch):
    """Collect the figures that a script shows, where matplotlib is installed."""
    shown = []
    try:
        from matplotlib import pyplot
    except ImportError:
        yield shown
        return
    pyplot.switch_backend("Agg")
    pyplot.close("all")
    monkeypatch.setattr(
        pyplot, "show", lambda: shown.extend(map(pyplot.figure, pyplot.get_fignums()))
    )
    yield shown
    pyplot.close("all")


def without_calls(text):
    return re.sub(r"(Call:\n|CALL : \n).*?\n\n", r"\1\n", text, flags=re.DOTALL)


def assert_prints_as_r(name, output, published):
    lines = recorded(f"example_{name}")["output"]
    assert without_calls(output) == without_calls("\n".join(lines) + "\n")
    printed = iter(map(float, re.findall(r"-?\d+\.?\d*", output)))
    assert [x for x in published.split() if float(x) not in printed] == []  # and in this order


def test_every_script_is_tested():
    assert {path.stem for path in EXAMPLES.glob("*.py")} == {*SCRIPTS, "city", "city_plots"}


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_script_prints_what_r_prints(name, figures, capsys):
    packages, published = SCRIPTS[name]
    for package in packages.split():
        pytest.importorskip(package)
    runpy.run_path(str(EXAMPLES / f"{name}.py"))
    assert_prints_as_r(name, capsys.readouterr().out, published)
    assert bool(figures) == ("matplotlib" in packages)
    if name == "survival":
        (density,), labels = figures[0].axes[0].lines[1:], figures[1].axes[0].texts
        y = density.get_ydata()
        assert np.sum((y[1:-1] > y[:-2]) & (y[1:-1] > y[2:]) & (y[1:-1] > y.max() / 4)) == 2
        assert [text.get_text() for text in labels if text.get_position()[0] > 1] == ["13"]


def test_the_first_example_needs_no_optional_package(tmp_path):
    program = (
        "import runpy, sys;"
        "sys.modules.update(dict.fromkeys(['matplotlib', 'numba', 'statsmodels', 'formulaic']));"
        "runpy.run_path(sys.argv[1])"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, EXAMPLES / "city.py"],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert_prints_as_r("city", done.stdout, CITY)
    assert re.findall(r"Warning: (\w+ \w+ \w+)", done.stderr) == ["bootstrap variances needed"]


def test_the_city_plots_mark_t0(figures):
    pytest.importorskip("matplotlib")
    runpy.run_path(str(EXAMPLES / "city_plots.py"))
    marks = [figure.axes[0].lines[0].get_xdata()[0] for figure in figures]
    assert marks == pytest.approx([973 / 640] * 2)
