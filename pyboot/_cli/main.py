"""Choosing the subcommand, and turning its outcome into an exit status."""

import argparse
import io
import signal
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module

from .._base.errors import BootError
from . import check_command, migrate_command, record_command, translate_command

# Each has add_to(subcommands), whose parser sets ``run``: from the arguments to the exit status.
_SUBCOMMANDS = (migrate_command, translate_command, check_command, record_command)
_COULD_NOT = 2
_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="pyboot", description="Tools for porting R scripts.")
    parser.add_argument("--version", action="version", version=import_module("pyboot").__version__)
    subcommands = parser.add_subparsers(required=True, metavar="command")
    for subcommand in _SUBCOMMANDS:
        subcommand.add_to(subcommands)
    chosen = parser.parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):  # users' names may not fit the console's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    # Leaving by an exception stops the scripts and removes their logs.
    before = {
        number: signal.signal(number, lambda number, _: sys.exit(128 + number))
        for number in _ENDINGS
        if signal.getsignal(number) != signal.SIG_IGN  # as under nohup
    }
    try:
        return int(chosen.run(chosen))
    except (BootError, ImportError, OSError) as error:
        print(f"pyboot: {error}", file=sys.stderr)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except Exception:  # Python's own status would be 1, which says that there is a difference
        traceback.print_exc()
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
    return _COULD_NOT
