"""The Call line follows a script that is edited."""

import runpy

import pytest

SCRIPT = """from pyboot import boot
x = [1, 2, 4]
def f(x, i): return x[i].mean()
def run(): return boot(x, f, R={}).call
"""


@pytest.mark.parametrize(("old", "new"), [("10", "200"), ("10.0", "1_0.")])
def test_a_script_that_is_run_again_shows_its_new_text(tmp_path, old, new):
    script = tmp_path / "analysis.py"
    for count in (old, new):
        script.write_text(SCRIPT.format(count) + "#" * (count == new))
        assert runpy.run_path(script)["run"]() == f"boot(data = x, statistic = f, R = {count})"


def test_code_that_outlives_its_text_does_not_show_the_new_text(tmp_path):
    script, names = tmp_path / "analysis.py", {}
    script.write_text(SCRIPT.format(300))
    exec(compile(script.read_text(), str(script), "exec"), names)
    names["run"]()
    script.write_text(SCRIPT.format(999) + "#")
    assert names["run"]().endswith("R = 300)")
