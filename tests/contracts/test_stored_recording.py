"""A recording of each format is checked against with no R, and a bad one is refused."""

import json
import random
import shutil
import zipfile
from pathlib import Path

import pytest

from pyboot import BootError
from pyboot._compare.recording.reference import LARGEST, open_recording
from pyboot.interop import check


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("R_HOME", raising=False)
    monkeypatch.chdir(
        shutil.copytree(Path(__file__).parent / "stored/recording", tmp_path / "copy")
    )


def rewritten(change):
    """Copy the recording, with a change to its JSON."""
    with zipfile.ZipFile("format-1.reference") as old, zipfile.ZipFile("b.reference", "w") as new:
        contents = json.loads(old.read("recording.json"))
        change(contents)
        for name in old.namelist():
            new.writestr(name, json.dumps(contents) if name == "recording.json" else old.read(name))
    return "b.reference"


def test_format_1_proves_its_port(folder):
    report = check("format-1.reference", "trial.py")
    assert report.complete, report
    assert "2 of 2 calls, 5 of 5 variables, 4 of 4 printed numbers and 1 of 1 file" in str(report)


def test_a_script_or_data_that_have_changed_are_named(folder):
    Path("trial.R").write_text("x <- 1")
    Path("trial.csv").write_text(Path("trial.csv").read_text() + "\n")
    report = check("format-1.reference", "trial.py")
    assert (report.ok, report.complete) == (True, False)
    assert [gap["subject"] for gap in report.to_dict()["not_compared"]] == ["trial.R", "trial.csv"]
    assert "trial.csv: it has changed since R read it" in str(report)


@pytest.mark.parametrize(("version", "words"), [("4.6.0", "rstandard"), ("3.6.3", "as factors")])
def test_another_version_of_r_is_named_among_the_causes(folder, version, words):
    def change(contents):
        contents["versions"]["R"] = version
        contents["sections"]["of a later pyboot"] = contents["more"] = [1]

    Path("trial.py").write_text("import pyboot; pyboot.rstats.rnorm(1); gain = 1")
    report = check(rewritten(change), "trial.py")
    assert report.causes[-1] == "version"
    assert f"This is R {version}, and pyboot follows 4.5" in " ".join(str(report).split())
    assert words in report.to_dict()["causes"][-1]["text"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda contents: contents.update(format=2), "is in format 2.* Update pyboot"),
        (lambda contents: contents.pop("format"), "names no format"),
        (lambda contents: contents.pop("statements"), "damaged"),
        (lambda contents: contents["statements"][1].update(assigned={"x": "1"}), "damaged"),
    ],
)
def test_a_newer_or_incomplete_recording_is_refused(folder, change, words):
    with pytest.raises(BootError, match=words):
        check(rewritten(change), "trial.py")


def test_an_oversized_recording_is_refused_before_it_is_unpacked(folder):
    with zipfile.ZipFile(rewritten(len), "a") as archive:
        archive.writestr("more", "")
        archive.getinfo("more").file_size = LARGEST
    with pytest.raises(BootError, match="too large to be a recording"):
        check("b.reference", "trial.py")


def test_a_recording_that_is_cut_or_damaged_anywhere_is_refused_or_unharmed(folder):
    def unpacked(content):
        Path("b.reference").write_bytes(content)
        with open_recording(Path("b.reference")) as recording:
            return {path.name: path.read_bytes() for path in recording.folder.iterdir()}

    whole, generator = Path("format-1.reference").read_bytes(), random.Random(1)
    expected, refusals = unpacked(whole), 0
    for size in (0, 3, len(whole) // 2, len(whole) - 1):
        with pytest.raises(BootError, match="damaged or cut short"):
            unpacked(whole[:size])
    # The archive's own table is at its end.
    for at in [*generator.sample(range(len(whole)), 50), *range(len(whole) - 250, len(whole))]:
        try:
            damaged = (
                whole[:at] + bytes([whole[at] ^ generator.randrange(1, 256)]) + whole[at + 1 :]
            )
            assert unpacked(damaged) == expected
        except BootError:
            refusals += 1
    assert refusals > 100
