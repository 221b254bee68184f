import os
import sys

import pytest

from pyboot._compare.recording import processes
from pyboot.interop import check, record
from tests.live.bridge import start_r
from tests.live.checking import Forker


@pytest.fixture(scope="session", autouse=True)
def r():
    """R's top level, with boot attached. Without R the live tests are skipped, unless required."""
    try:
        return start_r()
    except (ImportError, OSError, RuntimeError, ValueError) as error:
        if os.environ.get("PYBOOT_REQUIRE_R"):
            raise
        pytest.skip(f"the live tests need R 4.5, boot 1.3-32 and rpy2: {error}")


@pytest.fixture(autouse=True)
def default_kinds(r):
    r('RNGkind("default", "default", "default")')


@pytest.fixture(scope="session")
def forker():
    if not hasattr(os, "fork"):
        pytest.skip("this needs os.fork")
    started = Forker()
    yield started
    started.close()


@pytest.fixture(scope="session")
def recordings():
    """The bytes of each script's recording, by its text."""
    return {}


@pytest.fixture
def quickly(tmp_path, monkeypatch, forker, recordings):
    """Check a port, given as text, against a script that is recorded once for all the tests."""
    start = processes.start

    def start_quickly(job, command, variables):
        is_port = command[0] == sys.executable
        return forker.start(job.folder, job.cwd) if is_port else start(job, command, variables)

    monkeypatch.setattr(processes, "start", start_quickly)

    def run(original, port, **options):
        (tmp_path / "a.R").write_text(original, encoding="utf-8")
        (tmp_path / "a.py").write_text(port, encoding="utf-8")
        if original not in recordings:
            recordings[original] = record(tmp_path / "a.R").read_bytes()
        (tmp_path / "a.reference").write_bytes(recordings[original])
        return check(tmp_path / "a.reference", tmp_path / "a.py", **options)

    return run
