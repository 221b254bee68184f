"""Checking many ports cheaply: R runs once for each script, and Python starts only once.

Run as a program, this is the process from which each port's is forked.
"""

import json
import os
import select
import subprocess
import sys
import traceback

from tests.reference import ROOT


def said(report):
    return " ".join(str(report).split())


def verdict(report):
    if report.to_dict()["status"] == 2:
        return "failed"
    return "matches" if report.complete else "in part" if report.ok else "differs"


class Forker:
    """Stands in for `processes.start`, where that would start Python."""

    def __init__(self):
        command = [sys.executable, "-u", "-m", __name__]
        variables = os.environ | {"MPLBACKEND": "Agg", "PYTHONIOENCODING": "utf-8"}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
        self._server = subprocess.Popen(command, cwd=ROOT, env=variables, **pipes)

    def start(self, folder, cwd, *, plain_script=None):
        """Run the port whose orders are in a folder, or else a script with no checker around it."""
        job = [str(folder), str(cwd), plain_script and str(plain_script)]
        self._server.stdin.write(json.dumps(job).encode() + b"\n")
        self.pid, self.returncode = int(self._server.stdout.readline()), None
        return self

    def wait(self, timeout=None):
        if not select.select([self._server.stdout], [], [], timeout)[0]:
            raise subprocess.TimeoutExpired("port", timeout)
        self.returncode = int(self._server.stdout.readline())

    def kill(self):
        """Its whole group has been sent the signal."""

    def close(self):
        self._server.communicate()


def _serve():
    import pandas.io.formats.format  # noqa: F401
    import scipy.stats  # noqa: F401

    import pyboot
    from pyboot._compare.port import child

    for home in (pyboot, pyboot.rstats):
        for name in home.__all__:
            getattr(home, name)
    for line in sys.stdin:
        folder, cwd, plain_script = json.loads(line)
        if pid := os.fork():
            print(pid)
            print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
            continue
        status = 1
        try:
            os.setsid()
            os.chdir(cwd)
            printed = os.open(f"{folder}/printed", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
            os.dup2(printed, 1), os.dup2(printed, 2)
            child.main(folder) if plain_script is None else _run_plainly(plain_script)
            status = 0
        except SystemExit as ending:
            status = int(bool(ending.code))
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(status)


def _run_plainly(script):
    import runpy

    runpy.run_path(script, run_name="__main__")


if __name__ == "__main__":
    _serve()
