"""The script's own classes of errors and warnings, as Python's."""

import ast
import builtins
import functools
import operator
import re
from collections.abc import Sequence

from .python import Code, annotated
from .traits import Trait

_STANDARD = {"condition", "error", "warning", "simpleError", "simpleWarning", "simpleCondition"}
CLASSES_OF_CAUGHT = {
    Trait.MAY_BE_TRY_ERROR: ("try-error",),
    Trait.MAY_BE_ERROR: ("simpleError", "error", "condition"),
    Trait.MAY_BE_WARNING: ("simpleWarning", "warning", "condition"),
}
# message() raises this, if a handler waits for it.
MESSAGE = ("simpleMessage", "message", "condition")


def traits_of_class(name: str) -> Trait:
    """Return the kinds of caught value that are sure to have a class."""
    found = (trait for trait, classes in CLASSES_OF_CAUGHT.items() if name in classes)
    return functools.reduce(operator.or_, found, Trait.NONE)


def own_classes(classes: Sequence[str]) -> list[str]:
    """Pick the script's own, from the most special to the most general."""
    return [name for name in classes if name not in _STANDARD]


def exception_for(classes: Sequence[str]) -> Code:
    """Name the exception for a condition, in a script that begins by defining it."""
    if tuple(classes) == MESSAGE:
        return annotated(ast.Name("RMessage"), setup=(_definition("RMessage", "Exception"),))
    if not own_classes(classes):
        return ast.Name("UserWarning" if "warning" in classes else "RuntimeError")
    base = "RuntimeError" if "error" in classes else "Exception"
    base, steps = "BootWarning" if "warning" in classes else base, []
    for name in reversed(own_classes(classes)):
        words = "".join(word[0].upper() + word[1:] for word in re.findall("[A-Za-z0-9]+", name))
        ending = "Warning" if "warning" in classes else "Error"
        own = words.removesuffix(ending) + ending
        own = own if own.isidentifier() and not hasattr(builtins, own) else f"Own{own}"
        steps.append(_definition(own, base))
        base = own
    return annotated(ast.Name(base), setup=tuple(steps))


@functools.cache  # so that it is written once
def _definition(name: str, base: str) -> ast.stmt:
    return ast.ClassDef(name, [ast.Name(base)], [], [], [])
