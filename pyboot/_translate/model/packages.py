"""What is known of R's packages without R: what they attach, and which names they contest."""

import functools
import json
from importlib import resources
from typing import NamedTuple

from .kinds import Builtin, Untranslatable
from .session import Session
from .table import TABLE, entry_named

# These mask another package's function with one that does the same for all that is translated.
_COMPATIBLE = {
    "generics": "as.factor as.ordered intersect is.element setdiff setequal union",
    "Matrix": "det",
    "mice": "cbind rbind",
    "pROC": "cov var",
}


class Package(NamedTuple):
    """The facts that r_reference/export_catalogue.R takes from an installed package."""

    attaches: list[str]  # what library() attaches before it, in order
    # Of its exports, those that the table's packages have too, and the package that each is from.
    names: dict[str, str]
    data: dict[str, list[object]]  # each data set's description
    # Data sets that data() does not find by name, and those that it alone brings.
    grouped: list[str]
    is_lazy: bool


@functools.cache
def catalogue() -> dict[str, Package]:
    """Return the packages that are known."""
    text = resources.files(__package__).joinpath("catalogue.json").read_text("utf-8")
    return {
        name: Package(
            facts.get("attaches", []),
            dict.fromkeys(facts.get("own", "").split(), name) | facts.get("borrowed", {}),
            facts.get("data", {}),
            facts.get("grouped", []),
            facts.get("lazy", False),
        )
        for name, facts in json.loads(text).items()
    }


def attached(session: Session, package: str) -> Session:
    """Return the session after ``library(package)``."""
    known = catalogue().get(package)
    for name in (*(known.attaches if known else ()), package):
        session = session.with_package(name)
    return session


def exported(package: str, name: str) -> Builtin | None:
    """Return the function that ``package::name`` is, if that is known."""
    known = catalogue().get(package)
    home = package if package in TABLE.get(name, ()) else known and known.names.get(name)
    if home and name in _COMPATIBLE.get(home, "").split():
        home = entry_named(name).package
    return Builtin(name, home) if home else None


def resolve(session: Session, name: str) -> Builtin | None:
    """Find one of R's functions on the search path, as R would."""
    found: dict[Builtin, int] = {}
    for place in reversed(session.search):
        if not place.mask and (function := exported(place.name, name)):
            found.setdefault(function, place.doubt)
            if not place.doubt:
                break
    if len(found) > 1:
        whose = " or ".join(f"{function.package}'s" for function in found)
        line = max(found.values())
        raise Untranslatable(f"{name}() is {whose}, by the path that is taken at line {line}")
    # A piece of a script, or one that was run in a session, may lack its calls of library().
    return next(iter(found), None) or next((Builtin(name, p) for p in TABLE.get(name, ())), None)
