"""``pyboot migrate``."""

import argparse
from typing import Any

from .check_command import add_running_options

_DESCRIPTION = """\
Turn an R script into Python, or a document into a notebook, and prove that it is the same analysis.
What has no translation stays in R. This needs R and rpy2.

It RUNS the script once in R, and its port a few times, with whatever they do to your files. A
recording of R's run is left beside the port, and holds the script's data."""
_STATUS = """\
exit status:
  0  the port matches R, whether or not something stays in R
  1  it differs, or something could not be compared
  2  the script fails in R, or a file could not be read or written"""


def add_to(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "migrate",
        help="turn an R script into Python that is proved, leaving in R what cannot be translated",
        description=_DESCRIPTION,
        epilog=_STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("r_script", help="the original: .R, .Rmd or .qmd")
    add("-o", "--output", help="a .py or .ipynb file; by default, beside the original")
    add("--force", action="store_true", help="overwrite the port and the recording if they exist")
    add_running_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from ..interop import migrate  # only now, so that --help is quick

    migration = migrate(
        arguments.r_script,
        arguments.output,
        force=arguments.force,
        cwd=arguments.cwd,
        timeout=arguments.timeout or None,
    )
    print(migration)
    return int(not migration.ok)
