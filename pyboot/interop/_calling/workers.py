"""Giving each worker's R the packages, options and global variables of the caller's."""

import functools
import math
import sys
from collections.abc import Callable

from .link import Parcel, link

# The caller's session, until this worker first needs R.
_waiting: list[Parcel] = []


def session_for_workers() -> Callable[[], None]:
    """Return what a worker calls to take on this process's session as it is now."""
    return functools.partial(_expect, link().pack_session())


def _expect(session: Parcel) -> None:
    _waiting[:] = [session]


def catch_up() -> None:
    """In a worker, take on the session that came with the latest run."""
    if _waiting:
        # loky would take R and its packages for a leak, and restart the worker with a warning.
        if loky := sys.modules.get("joblib.externals.loky.process_executor"):
            vars(loky)["_MAX_MEMORY_LEAK_SIZE"] = math.inf
        link().unpack("adopt", _waiting[0], about="giving a worker the caller's session")
        _waiting.clear()
