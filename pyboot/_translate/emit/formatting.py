"""Tidying code with ruff."""

import importlib.util
import subprocess
import sys
import tempfile
from pathlib import Path

from ..._base.errors import warn
from .layout import WIDTH

_STEPS = (
    ("check", "--fix", "--select=PLR1711,PLR2044,RET501"),  # idle returns and empty comments
    ("format",),
    # The author may have meant these: a formula's text can be all that reads a variable.
    ("check", "--add-noqa", "--select=B023,F811,F841"),
)


def formatted(code: str) -> str:
    """Tidy code, if the extra ``translate`` has brought ruff."""
    if importlib.util.find_spec("ruff") is None:
        return code
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "script.py")
        path.write_bytes(code.encode())
        for step in _STEPS:
            options = ["--isolated", "--no-cache", f"--line-length={WIDTH}", path.name]
            command = [sys.executable, "-m", "ruff", *step, *options]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
            if done.returncode and step[0] == "format":
                warn(f"The code is not laid out, since ruff failed: {done.stderr.strip()[-200:]}")
        return path.read_bytes().decode()
