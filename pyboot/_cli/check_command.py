"""``pyboot check``."""

import argparse
import json
from typing import Any

from .._base.errors import BootError

_DESCRIPTION = """\
Compare an R script with its port: its calls of boot's functions, its variables, the numbers that
it prints, the files that it writes and its random numbers.

This RUNS both scripts, with whatever they do to your files, so check only scripts that you trust.
If neither sets a seed, both get the same one. R's Rscript must be installed, unless the original
is a recording from `pyboot record`."""
_STATUS = """\
exit status:
  0  it matches; or it agrees in part, and the report lists what was not compared
  1  something differs or, with --strict, was not compared
  2  a script failed or ran out of time, or nothing could be compared"""


def add_running_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--cwd", metavar="DIR", help="the folder to run in; by default, the script's own")
    add(
        "--timeout",
        type=float,
        default=600,
        metavar="SECONDS",
        help="for each script (600); 0 for none",
    )


def add_to(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "check",
        help="run an R script and its port, and compare them",
        description=_DESCRIPTION,
        epilog=_STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("r_script", help="the original: .R, .Rmd, .qmd, .ipynb or .reference")
    add("python_script", help="the port: .py, .ipynb or .qmd")
    add("--strict", action="store_true", help="fail if anything was not compared")
    add("--json", action="store_true", help="print the report as JSON")
    add_running_options(parser)
    add("--ignore", action="append", default=[], metavar="NAME", help="a variable not to compare")
    add("--rtol", type=float, default=1e-8, help="relative tolerance (1e-8)")
    add("--atol", type=float, default=0.0, help="absolute tolerance (0)")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from ..interop import check  # only now, so that --help is quick

    try:
        report = check(
            arguments.r_script,
            arguments.python_script,
            cwd=arguments.cwd,
            timeout=arguments.timeout or None,
            ignore=arguments.ignore,
            rtol=arguments.rtol,
            atol=arguments.atol,
        )
    except (BootError, OSError) as error:
        if arguments.json:
            failed = {"ok": False, "complete": False, "status": 2, "errors": [str(error)]}
            print(json.dumps(failed, indent=2))
        raise
    status = report._exit_status(arguments.strict)
    print(json.dumps(report.to_dict() | {"status": status}, indent=2) if arguments.json else report)
    return status
