"""`pyboot record`, what it keeps of each statement, and how R is run and stopped."""

import os
import signal
import subprocess
import sys
import time
import tracemalloc

import numpy as np
import psutil
import pytest

from pyboot import BootError, rstats, set_seed
from pyboot._cli.main import main
from pyboot._compare.findings import Place
from pyboot._compare.printed import aligning
from pyboot._compare.recording import r_run
from pyboot._compare.recording.reference import open_recording
from pyboot._compare.recording.scripts import Code, Script, Unfollowed
from pyboot._random.stream import current_stream
from pyboot.interop import check, record
from tests.live.checking import said, verdict
from tests.reference import ROOT


def test_each_statement_has_its_effects_and_the_kinds_of_its_values(tmp_path):
    (tmp_path / "in.csv").write_text("g,y\na,1\nb,NA\n")
    (tmp_path / "a.R").write_text("""library(boot); d <- read.csv("in.csv",
  stringsAsFactors = TRUE)
set.seed(3); u <- runif(2)
b <- boot(u, function(x, i) mean(x[i]), 9)
print(1 / 4); plot(u)
saveRDS(d, "out.rds"); rm(u)
quit()
""")
    with open_recording(record(tmp_path / "a.R")) as recording:
        attach, read, _, draw, run, show, plot, save, remove, _ = recording.statements
        assert [statement.ordinal for statement in recording.statements] == list(range(10))
        assert (attach.attached, read.read, save.written) == (("boot",), ("in.csv",), ("out.rds",))
        assert (read.place, read.last_place) == (Place("a.R", 1), Place("a.R", 2))
        assert (plot.plots, show.plots, remove.removed) == (1, 0, ("u",))
        assert list(recording.printed(show)) == ["[1] 0.25"]
        assert [call.label for call in recording.calls(run)] == ["boot"]
        frame = recording.kind(read, "d")
        assert (frame.classes, frame.dims, frame.names) == (("data.frame",), (2, 2), ("g", "y"))
        assert [(kind.type, kind.levels, kind.has_na) for kind in frame.items] == [
            ("integer", ("a", "b"), False),
            ("integer", (), True),
        ]
        set_seed(3)
        np.testing.assert_array_equal(recording.value(draw, "u").values, rstats.runif(2))
        np.testing.assert_array_equal(recording.stream(draw).values, current_stream().state())
        assert recording.contents.versions.keys() >= {"R", "boot"}


def test_a_change_that_a_statement_does_not_name_is_recorded(quickly):
    original = "n <- 1; bump <- function() n <<- n + 1; bump()"
    assert quickly(original, "n = 2").complete
    assert not quickly(original, "n = 1").ok


def test_pieces_keep_their_own_files_and_rules(tmp_path):
    pieces = (
        Code("x <- 1", (Place("a.Rmd", 5),)),
        Code('stop("on")\ny <- 2', (Place("child.Rmd", 2), Place("child.Rmd", 3)), may_fail=True),
        Code("z <- 3", (Place("a.Rmd", 9),), condition="x > 1"),
        Code("w <- 4", (Place("a.Rmd", 12),), condition="x == 1"),
    )
    script = Script(tmp_path / "a.Rmd", pieces, (Unfollowed(Place("a.Rmd", 7), "a puzzle"),))
    r_run.record_script(script, tmp_path / "a.reference", tmp_path, None)
    with open_recording(tmp_path / "a.reference") as recording:
        seen = [(s.ordinal, *s.place[:2], *s.assigned, s.error) for s in recording.statements]
    assert seen == [
        (0, "a.Rmd", 5, "x", None),
        (1, "child.Rmd", 2, "Error: on"),
        (2, "child.Rmd", 3, "y", None),
        (4, "a.Rmd", 12, "w", None),
    ]
    (tmp_path / "a.py").write_text("x = 1; w = 4")
    words = said(check(tmp_path / "a.reference", tmp_path / "a.py"))
    assert "child.Rmd:3, y: the port has no variable of this name" in words
    assert "a.Rmd:7, document: a puzzle" in words


def test_a_script_that_fails_leaves_the_old_recording(tmp_path, capsys):
    (tmp_path / "a.R").write_text("x <- 1\ny <- (2")
    (tmp_path / "a.reference").write_text("old")
    assert main(["record", str(tmp_path / "a.R")]) == 2
    assert "a.R failed at line 2" in capsys.readouterr().err
    assert {path.name for path in tmp_path.iterdir()} == {"a.R", "a.reference"}
    assert (tmp_path / "a.reference").read_text() == "old"
    with pytest.raises(BootError, match=r"must end in \.reference"):
        record(tmp_path / "a.R", tmp_path / "a.R")


def test_scripts_run_in_the_folder_that_is_given_and_in_any_locale(tmp_path, monkeypatch):
    for name, text in {
        "data/x.csv": "place,y\ncafé,2\nbar,5\n",
        "R/a.R": 'd <- read.csv("data/x.csv"); y <- d$y[d$place == "café"]',
        "py/a.py": 'import pandas; d = pandas.read_csv("data/x.csv"); y = d.y[d.place == "café"]',
    }.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C")
    assert main(["check", "R/a.R", "py/a.py", "--cwd", ".", "--strict"]) == 0


@pytest.mark.parametrize("ending", ["SIGHUP", "SIGINT"])
def test_a_signal_stops_r_and_leaves_no_temporary_files(tmp_path, ending):
    (tmp_path / "tmp").mkdir()
    (tmp_path / "a.R").write_text('cat(Sys.getpid(), "", file = "pid"); Sys.sleep(100)')
    variables = os.environ | {"TMPDIR": str(tmp_path / "tmp"), "PYTHONPATH": str(ROOT)}
    number, pid = getattr(signal, ending), tmp_path / "pid"
    with subprocess.Popen(
        [sys.executable, "-m", "pyboot", "record", "a.R"],
        cwd=tmp_path,
        env=variables,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not (pid.exists() and pid.read_text().endswith(" ")):
            time.sleep(0.05)
        process.send_signal(number)
    assert process.returncode == 128 + number
    assert not psutil.pid_exists(int(pid.read_text()))
    assert not list((tmp_path / "tmp").iterdir())


def test_a_value_past_the_limit_is_described_and_not_compared(quickly, tmp_path, monkeypatch):
    monkeypatch.setattr(r_run, "LONGEST_VECTOR", 1000)
    report = quickly("n <- 1001; long <- c(NA, 1:1000)", "n = 1001; long = [None, *range(1, n)]")
    assert verdict(report) == "in part"
    assert "long: it was too large to record" in said(report)
    with open_recording(tmp_path / "a.reference") as recording:
        kind = recording.kind(recording.statements[1], "long")
    assert (kind.type, kind.length, kind.has_na, kind.is_kept) == ("integer", 1001, True, False)


def test_a_long_frame_is_recorded_once_and_compared_a_column_at_a_time(quickly, tmp_path):
    original = "d <- as.data.frame(matrix(sqrt(1:4e6), 1e5)); d$V1 <- 0; e <- d"
    port = """import tracemalloc, numpy as np, pandas as pd
d = pd.DataFrame(np.sqrt(np.arange(1, 4e6 + 1)).reshape(40, -1).T)
d.columns = [f"V{k + 1}" for k in range(40)]
d["V1"] = 0
tracemalloc.start()
e = d
open("peak", "w").write(str(tracemalloc.get_traced_memory()[1]))
"""
    assert quickly(original, port).complete
    assert (tmp_path / "a.reference").stat().st_size < 1.1 * 32e6
    assert int((tmp_path / "peak").read_text()) < 32e6 / 4


def test_long_output_is_compared_a_stretch_at_a_time(quickly, monkeypatch):
    monkeypatch.setattr(aligning, "_WANTED", 100)
    monkeypatch.setattr(aligning, "_OFFERED", 300)
    original = 'cat(sprintf("%d.5\\n", 1:8000), sep = "")'
    port = "for k in range(8000): print(k + 1.5 + (k == 7000) / 4)"
    quickly(original, "")
    tracemalloc.start()
    try:
        report = quickly(original, port)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert "the port prints 7001.75 where R prints 7001.5" in said(report)
    assert "7999 of 8000 printed numbers" in said(report)
    assert peak < 1.5e6  # all the numbers would take 6 MB


def test_the_commands_record_and_translate_checks_strictly(tmp_path, capsys):
    (tmp_path / "a.R").write_text("x <- scale(c(1, 2)); print(x)")  # with attributes
    script, kept = str(tmp_path / "a.R"), tmp_path / "b.reference"
    assert main(["record", script, "-o", str(kept)]) == 0
    assert main(["translate", script, "--check"]) == 1
    assert "agrees in part" in capsys.readouterr().out
    assert main(["check", str(kept), str(tmp_path / "a.py")]) == 0
