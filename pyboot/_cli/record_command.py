"""``pyboot record``."""

import argparse
from typing import Any

from .check_command import add_running_options

_DESCRIPTION = """\
Run an R script once, and save what `pyboot check` needs of it. Checks against the recording need
no R.

This RUNS the script, with whatever it does to your files. The recording holds the script's code,
output and data, so share it only with those who may see them."""


def add_to(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "record",
        help="run an R script, and save its results to check against",
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("r_script", help="the original: .R, .Rmd, .qmd or .ipynb")
    add("-o", "--output", help="a .reference file; by default, beside the original")
    add_running_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from ..interop import record  # only now, so that --help is quick

    timeout = arguments.timeout or None
    path = record(arguments.r_script, arguments.output, cwd=arguments.cwd, timeout=timeout)
    print(f"Wrote {path}. It holds the script's data.")
    return 0
