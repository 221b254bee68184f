"""Run pyboot's tests in an environment of their own, which is made under .envs/ on first use.

Needs only Python 3.11 or later. The live tests compare with real R, which is taken from
conda-forge if micromamba, mamba or conda is installed. Otherwise all the other tests run.

The tests run on every core, unless -n, -s or --pdb says otherwise.
Arguments that are not listed here go to pytest. Paths are relative to the top of the checkout.
"""

import argparse
import os
import re
import shlex
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("pyboot needs Python 3.11 or later.")

import environments

# A number of processes; or a debugger or live output, which need the terminal; or no tests at all.
_SETS_PROCESSES = re.compile(
    r"-[qvxl]*(n.*|s[qvxl]*)|--(numprocesses|dist|tx|capture)(=.*)?|(-p)?no:xdist"
    r"|--(pdb|trace|co|collect-only|sw|stepwise|setup-plan|fixtures)"
)


def parse_arguments():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--require-r", action="store_true", help="fail if R cannot be had")
    where.add_argument(
        "--oldest",
        action="store_true",
        help="use the oldest supported NumPy, SciPy and pandas, with no R, and no extra but ruff",
    )
    where.add_argument(
        "--newest",
        action="store_true",
        help=f"use Python {environments.NEWEST_PYTHON} and the newest NumPy, with no numba or R",
    )
    what = parser.add_mutually_exclusive_group()
    what.add_argument(
        "--record", action="store_true", help="have R write its recordings and the data sets anew"
    )
    what.add_argument(
        "--benchmark", nargs=argparse.REMAINDER, help="run the benchmarks named, or all of them"
    )
    what.add_argument(
        "--exec", nargs=argparse.REMAINDER, help="run a program there, as in --exec ruff check"
    )
    options, for_pytest = parser.parse_known_args()
    if options.exec == []:
        parser.error("--exec needs a program to run")
    if options.record and (options.oldest or options.newest):
        parser.error("--record needs R, which --oldest and --newest leave out")
    if for_pytest and (options.record or options.exec or options.benchmark is not None):
        parser.error(f"unrecognized arguments: {' '.join(for_pytest)}")
    return options, for_pytest


def choose_environment(options):
    if options.oldest:
        return environments.oldest()
    if options.newest:
        return environments.newest()
    try:
        return environments.with_r()
    except environments.SetupError as error:
        if options.require_r or options.record:
            raise
        print(f"Going on without R: {error}.", flush=True)
    return environments.without_r()


def record(environment):
    status = environment.run("Rscript", "r_reference/export_datasets.R")
    return status or environment.run("Rscript", "r_reference/record.R")


def on_every_core(arguments):
    """Return pytest's options for that, unless the user has chosen or needs a single process."""
    given = [*shlex.split(os.environ.get("PYTEST_ADDOPTS", "")), *arguments]
    if any(map(_SETS_PROCESSES.fullmatch, given)):
        return []
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return [f"--numprocesses={cores or 1}", "--dist=worksteal"]


def run_tests(environment, arguments):
    if sharing := on_every_core(arguments):
        arguments = [*sharing, *arguments]
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the processes fill the cores already
    if environment.has_r:
        return environment.run("python", "-m", "pytest", *arguments)
    status = environment.run("python", "-m", "pytest", "--ignore=tests/live", *arguments)
    print("The live tests (tests/live) did NOT run: this environment has no R.")
    return status


def main():
    options, for_pytest = parse_arguments()
    environment = choose_environment(options)
    if options.record:
        return record(environment)
    if options.benchmark is not None:
        return environment.run("python", "-m", "tests.benchmarks", *options.benchmark)
    if options.exec:
        return environment.run(*options.exec)
    return run_tests(environment, for_pytest)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except environments.SetupError as error:
        sys.exit(f"error: {error}.")
    except KeyboardInterrupt:
        sys.exit(130)
