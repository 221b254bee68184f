"""The recordings that the parity tests trust are what R gives today."""

import json
import math
import subprocess
from pathlib import Path

import pytest

from tests.reference import ROOT, recorded

TOPICS = sorted(path.stem for path in (ROOT / "r_reference" / "cases").glob("*.R"))


def largest_number(value):
    if isinstance(value, list):
        return max(map(largest_number, value), default=0)
    return abs(value) if isinstance(value, float) else 0


def assert_same(fresh, stored, where, scale=0):
    """Text and integers exactly; other numbers as nearly as two builds of R agree."""
    if isinstance(stored, dict):
        assert list(fresh) == list(stored), where
        for key in stored:
            assert_same(fresh[key], stored[key], f"{where}/{key}")
    elif isinstance(stored, list):
        assert len(fresh) == len(stored), where
        scale = max(scale, largest_number(stored))
        for position, pair in enumerate(zip(fresh, stored, strict=True)):
            assert_same(*pair, f"{where}[{position}]", scale)
    elif isinstance(stored, float) or isinstance(fresh, float):
        assert math.isclose(fresh, stored, rel_tol=1e-8, abs_tol=1e-10 * scale), where
    else:
        assert fresh == stored, where


@pytest.mark.parametrize("topic", TOPICS)
def test_recording_is_current(topic, r, tmp_path):
    rscript = Path(r('R.home("bin")')[0]) / "Rscript"
    command = [rscript, ROOT / "r_reference" / "record.R", f"--into={tmp_path}", topic]
    subprocess.run(command, check=True, cwd=tmp_path, capture_output=True)
    fresh = json.loads((tmp_path / f"{topic}.json").read_text(encoding="utf-8"))
    stored = dict(recorded(topic))
    # record.R insists on R 4.5; the patch release may differ.
    assert fresh.pop("_versions")["boot"] == stored.pop("_versions")["boot"]
    assert_same(fresh, stored, topic)


def test_every_recording_has_its_script():
    assert (
        sorted(path.stem for path in (ROOT / "r_reference" / "recorded").glob("*.json")) == TOPICS
    )
