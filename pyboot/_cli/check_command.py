"""``pyboot check``."""

import argparse
import json
from typing import Any

from .._base.errors import BootError

_DESCRIPTION = """\
Compare an R script with its port: every call of boot, boot.ci, cv.glm and the rest, and the
numeric variables that both name alike.

This RUNS both scripts, with whatever they do to your files, so check only scripts that you trust.
Each runs in its own process, in the folder that holds it. If neither sets a seed, both get the
same one. R's Rscript must be on the PATH or under R_HOME."""
_STATUS = """\
exit status:
  0  everything that was compared agrees
  1  something differs
  2  a script failed or ran out of time, or nothing could be compared"""


def add_to(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "check",
        help="run an R script and its port, and compare them",
        description=_DESCRIPTION,
        epilog=_STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("r_script", help="the original: .R, .Rmd, .qmd or .ipynb")
    add("python_script", help="the port: .py, .ipynb or .qmd")
    add("--json", action="store_true", help="print the report as JSON")
    add(
        "--timeout",
        type=float,
        default=600,
        metavar="SECONDS",
        help="for each script (600); 0 for none",
    )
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
            timeout=arguments.timeout or None,
            ignore=arguments.ignore,
            rtol=arguments.rtol,
            atol=arguments.atol,
        )
    except (BootError, OSError) as error:
        if arguments.json:
            print(json.dumps({"ok": False, "status": 2, "errors": [str(error)]}, indent=2))
        raise
    found = report.to_dict()
    print(json.dumps(found, indent=2) if arguments.json else report)
    return int(found["status"])
