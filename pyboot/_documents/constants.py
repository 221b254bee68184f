"""The value of an option, where it can be told without running R."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from .._rlang.deparser import deparse
from .._rlang.syntax import Call, Constant, Name, Node, is_call
from .lines import Line, Unfollowed, read_lines

# R's vector. NULL is empty.
Vector: TypeAlias = list[bool] | list[int] | list[str]

_LONGEST_RANGE = 100_000
_PROJECT_MARKS = (".here", "*.Rproj", "DESCRIPTION", "_quarto.yml", ".git")


class Computed(Unfollowed):
    """A value that only R can tell."""


def function_name(node: Node) -> str:
    """Name a function without its package: ``opts_chunk$set`` for ``knitr::opts_chunk$set``."""
    if isinstance(node, Call) and len(node.operands) == 2:
        left, right = node.operands
        if node.name in ("::", ":::"):
            return function_name(right)
        if node.name == "$" and isinstance(right, Name) and not is_call(left, "$"):
            return f"{function_name(left)}${right.name}"
    return node.name if isinstance(node, Name) else ""


@dataclass(frozen=True)
class Constants:
    """Works out literals, ranges and paths."""

    # The working folder; None if it is itself computed.
    folder: Path | None = None
    # The call of list() that gives params.
    params: Node | None = None

    def value(self, node: Node) -> Vector:
        if isinstance(node, Constant):
            if node.kind == "NULL":
                return []
            if isinstance(node.value, str):
                return [node.value]
            if isinstance(node.value, int | float) and float(node.value).is_integer():
                return [node.value if isinstance(node.value, bool) else int(node.value)]
        if isinstance(node, Name) and node.name in ("T", "F"):
            return [node.name == "T"]
        found = self._call(node) if isinstance(node, Call) else None
        if found is None:
            raise Computed(f"only R can tell what {deparse(node)} is")
        return found

    def texts(self, node: Node) -> list[str]:
        found = self.value(node)
        if not all(isinstance(item, str) for item in found):
            raise Unfollowed(f"{deparse(node)} is not text")
        return [str(item) for item in found]

    def path(self, name: str) -> Path:
        path = Path(os.path.expanduser(name))
        if self.folder is None and not path.is_absolute():
            raise Computed(f"only R can tell the folder that {name} is in")
        return Path(os.path.normpath((self.folder or Path()) / path))

    def file_lines(self, node: Node) -> list[Line]:
        return [line for name in self.texts(node) for line in read_lines(self.path(name))]

    def _call(self, node: Call) -> Vector | None:
        name, operands = function_name(node.function), node.operands
        if name == "$" and function_name(operands[0]) == "params":
            given = dict(self.params.arguments) if isinstance(self.params, Call) else {}
            value = given.get(function_name(operands[1]))
            return None if value is None else self.value(value)
        if any(argument.name for argument in node.arguments):
            return None
        if name in ("c", "(", "I"):
            items = [item for operand in operands for item in self.value(operand)]
            return items if len(set(map(type, items))) < 2 else None  # type: ignore[return-value]
        if name in ("-", ":"):
            return _arithmetic(name, [self.value(operand) for operand in operands])
        if name in _OF_TEXTS:
            parts = [self.texts(operand) for operand in operands]
            if all(len(part) == 1 for part in parts):
                return [_OF_TEXTS[name](self, [part[0] for part in parts])]
        return None


def _arithmetic(name: str, operands: list[Vector]) -> list[int] | None:
    numbers = [item for operand in operands for item in operand if type(item) is int]
    if name == "-":
        is_negation = len(operands) == 1 and len(numbers) == len(operands[0])
        return [-number for number in numbers] if is_negation else None
    if len(numbers) != 2 or any(len(operand) != 1 for operand in operands):
        return None
    first, last = numbers
    step = 1 if first <= last else -1
    return list(range(first, last + step, step)) if abs(last - first) < _LONGEST_RANGE else None


def _in_project(constants: Constants, parts: list[str]) -> str:
    """Do as the package here does: start from the nearest folder that looks like a project's."""
    start = constants.path(".")
    marked = (f for f in (start, *start.parents) if any(any(f.glob(m)) for m in _PROJECT_MARKS))
    return str(next(marked, start).joinpath(*parts))


_OF_TEXTS: dict[str, Callable[[Constants, list[str]], str]] = {
    "paste0": lambda _, parts: "".join(parts),
    "file.path": lambda _, parts: "/".join(parts),
    "getwd": lambda constants, _: str(constants.path(".")),
    "normalizePath": lambda constants, parts: str(constants.path("".join(parts[:1]))),
    "here": _in_project,
}
