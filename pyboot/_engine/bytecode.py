"""Slips that can be read off a plain function's bytecode."""

import dis
import itertools
from collections.abc import Collection
from types import FunctionType
from typing import Any


def never_returns(function: Any) -> bool:
    """Tell whether None is all that a function can return."""
    if not isinstance(function, FunctionType):
        return False
    for before, step in itertools.pairwise(dis.get_instructions(function)):
        constant = before if step.opname == "RETURN_VALUE" and not step.is_jump_target else step
        if step.opname.startswith("RETURN_") and not (
            constant.opname.endswith("_CONST") and constant.argval is None
        ):
            return False
    return True


def ignored_resample(function: Any, keywords: Collection[str]) -> str | None:
    """Name the second parameter of a function of (data, resample) that reads only the first."""
    if not isinstance(function, FunctionType):
        return None
    code = function.__code__
    parameters = [name for name in code.co_varnames[: code.co_argcount] if name not in keywords]
    read = set(code.co_cellvars)
    for step in dis.get_instructions(code):
        if "LOAD_FAST" in step.opname:
            read.update(step.argval if isinstance(step.argval, tuple) else [step.argval])
    if len(parameters) < 2 or parameters[0] not in read or parameters[1] in read:
        return None
    return None if parameters[1].startswith("_") else parameters[1]
