"""The pickled form of results.

The form holds builtins, arrays and the user's own objects, and names no private class, so the code
can change under it. A change to the form needs a step here that reads the old, and a new version
unless it only adds entries that older releases can ignore.
"""

import dataclasses
import pickle
import sys
from dataclasses import dataclass
from typing import Any

from .._base.errors import BootError, warn
from .._resampling.plans import Plan, Stage
from .._tables.strata import Strata
from .casefold_order import in_casefold_order
from .intervals import Intervals
from .kinds import KINDS
from .run import Provenance, Run

FORMAT_VERSION = 1

# These may be or hold lambdas, which only cloudpickle can store, or objects of other libraries.
# Each is stored by itself, so that the loss of one does not take the replicates with it.
_FOREIGN_FIELDS = ("statistic", "ran_gen", "mle", "ran_args", "data", "strata")
_PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"


@dataclass(frozen=True)
class Unavailable:
    """Stands in for a stored object that cannot be restored here, and keeps it for saving again."""

    name: str
    reason: str
    stored: dict[str, Any]

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        raise BootError(f"{self.name} could not be restored: {self.reason}. Set it again.")

    # Using it as data fails in the same way.
    __len__ = __getitem__ = __array__ = __call__

    def __bool__(self) -> bool:
        return True


def store_run(run: Run) -> dict[str, Any]:
    """Return the state to pickle."""
    fields = dict(vars(run))
    provenance, kwargs = fields.pop("_provenance"), fields.pop("kwargs")
    return {
        "format": FORMAT_VERSION,
        "collation": "ICU",
        "objects": {name: _store_object(name, fields.pop(name)) for name in _FOREIGN_FIELDS},
        "kwargs": {name: _store_object(name, value) for name, value in kwargs.items()},
        "fields": fields,
        "provenance": {
            **{name: value for name, value in vars(provenance).items() if name != "kind"},
            "function": provenance.kind.function,
            "plan": _store_plan(provenance.plan),
            "arguments": {n: _store_object(n, v) for n, v in provenance.arguments.items()},
        },
    }


def restore_run(state: dict[str, Any]) -> dict[str, Any]:
    """Return the attributes of the run that `store_run` stored."""
    _check_version(state)
    provenance = dict(state["provenance"])
    restored: dict[str, Any] = {
        "kind": KINDS[provenance.pop("function")],
        "plan": _restore_plan(provenance["plan"]),
        "arguments": _restore_all(provenance["arguments"]),
    }
    objects = _restore_all(state["objects"])
    if "collation" not in state:
        objects["strata"] = in_casefold_order(objects["strata"])
    return {
        **state["fields"],
        **objects,
        "kwargs": _restore_all(state["kwargs"]),
        "_provenance": Provenance(**provenance | restored),
    }


def store_intervals(intervals: Intervals) -> dict[str, Any]:
    """Return the state to pickle."""
    return {"format": FORMAT_VERSION, "fields": vars(intervals)}


def restore_intervals(state: dict[str, Any]) -> dict[str, Any]:
    """Return the attributes of the intervals that `store_intervals` stored."""
    _check_version(state)
    return vars(Intervals(**state["fields"]))  # with the defaults of fields that came later


def _check_version(state: dict[str, Any]) -> None:
    if state["format"] > FORMAT_VERSION:
        raise BootError(
            f"This result was saved in format {state['format']}, and this release of pyboot reads "
            f"formats up to {FORMAT_VERSION}. Open it with a newer release."
        )


def _store_plan(plan: Plan | None) -> dict[str, Any] | None:
    if plan is None:
        return None
    stages = [dataclasses.asdict(stage) for stage in plan.stages]
    return {"strata": plan.strata.codes, "width": plan.width, "stages": stages}


def _restore_plan(stored: dict[str, Any] | None) -> Plan | None:
    if stored is None:
        return None
    stages = tuple(Stage(**stage) for stage in stored["stages"])
    return Plan(Strata(stored["strata"]), stored["width"], stages)


def _store_object(name: str, value: Any) -> dict[str, Any]:
    import cloudpickle

    if isinstance(value, Unavailable):
        return value.stored
    try:
        return {"python": _PYTHON, "pickle": cloudpickle.dumps(value)}
    except Exception as error:
        warn(f"{name} cannot be pickled ({error}), so the result is saved without it.")
        return {"python": _PYTHON, "pickle": None}


def _restore_all(stored: dict[str, dict[str, Any]]) -> dict[str, Any]:
    return {name: _restore_object(name, item) for name, item in stored.items()}


def _restore_object(name: str, stored: dict[str, Any]) -> Any:
    if stored["pickle"] is None:
        reason = "it could not be pickled"
    elif stored["python"] != _PYTHON and b"CodeType" in stored["pickle"]:
        # Running another version's bytecode can crash the interpreter.
        reason = f"it is bytecode of Python {stored['python']}, and this is {_PYTHON}"
    else:
        try:
            return pickle.loads(stored["pickle"])
        except Exception as error:
            reason = f"{type(error).__name__}: {error}"
    warn(
        f"The result is loaded, but its {name} is not: {reason}. Set it again before any analysis "
        "that needs it."
    )
    return Unavailable(name, reason, stored)
