"""Finding what the names in a formula mean: in the data, and then where the formula was written."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from types import CodeType, FrameType
from typing import Any

import numpy as np

from .._base.checks import did_you_mean, shown
from .._base.errors import BootError, call_memory, calling_frame, hidden_names_key
from .._tables.columns import column_labels, column_values, find_column
from .values import Truth, Value, is_data, read_value

_PREDEFINED: dict[str, Value] = {
    **dict.fromkeys(("T", "True"), Truth.of(True)),
    **dict.fromkeys(("F", "False"), Truth.of(False)),
    "pi": np.array([np.pi]),
    **{
        f"contr.{kind}": np.array([f"contr.{kind}"], dtype=object)
        for kind in ("treatment", "sum", "helmert", "poly", "SAS")
    },
}


class UnknownName(BootError):
    """A name in a formula means nothing."""


class Source:
    """The values of names. Each is copied when first used, so a fit can be repeated later."""

    def __init__(
        self,
        data: Any,
        outside: Callable[[str], Any] | None = None,
        known: Mapping[str, Value] | None = None,
        argument: str = "data",
        labels: list[Any] | None = None,
    ) -> None:
        self.labels = labels or ([] if data is None else _labels_of(data, argument))
        self._data, self._outside, self._argument = data, outside, argument
        self.read: dict[str, Value] = dict(known or {})

    @property
    def size(self) -> int:
        """The number of rows in the data."""
        return len(
            self[str(self.labels[0])]
            if isinstance(self._data, Mapping) and self.labels
            else self._data
        )

    def __getitem__(self, name: str) -> Value:
        if name not in self.read:
            self.read[name] = read_value(name, self._find(name))
        return self.read[name]

    def _find(self, name: str) -> Any:
        if name in self.labels:
            return column_values(self._data, name, self.labels)
        found = self._outside(name) if self._outside else None
        if found is not None or name in _PREDEFINED:
            return _PREDEFINED[name] if found is None else found
        for label in self.labels:
            if str(label) == name:
                return find_column(self._data, label)
        if self._data is None:
            raise UnknownName(f"object {name!r} not found. Pass the table that holds it as data=.")
        raise UnknownName(
            f"object {name!r} not found: {self._argument} has no column {name!r}, only "
            f"{shown(self.labels)}.{did_you_mean(name, map(str, self.labels))}"
        )


def _labels_of(data: Any, argument: str) -> list[Any]:
    labels = column_labels(data)
    if labels is None:
        raise BootError(
            f"A formula needs {argument} with named columns; got {shown(data)}. Pass a data frame, "
            "a record array or a dict."
        )
    return labels


def in_callers_scope(name: str, formula: Any = None) -> Any:
    """Return what a name means in the code that called pyboot, or None.

    Python's names have no dots, so ``y.star`` is also sought as ``y_star``.
    """
    frame, spellings = calling_frame()[0], (name, name.replace(".", "_"))
    for depth, namespace in enumerate(_namespaces(frame, set(spellings), formula)):
        for spelling in spellings:
            if is_data(found := namespace.get(spelling)):
                if depth and (memory := call_memory()) is not None:
                    # Pickling a function misses the names that it has only inside strings.
                    memory.setdefault(hidden_names_key(frame.f_globals), {})[spelling] = found
                return found
            if found is None and spelling in namespace:
                return None  # it hides any other variable of its name
    return None


def _namespaces(frame: FrameType, names: set[str], formula: Any) -> Iterator[Mapping[str, Any]]:
    """Yield the variables of the caller and then, as in R, of the code that wrote the formula."""
    yield from _function_scopes(frame, names)
    author: FrameType | None = frame
    while author is not None and not any(text is formula for text in author.f_code.co_consts):
        author = author.f_back
    if formula is not None and author is not None and author is not frame:
        yield from _function_scopes(author, names)
        yield author.f_globals
    yield frame.f_globals


def _function_scopes(frame: FrameType, names: set[str]) -> Iterator[Mapping[str, Any]]:
    """Yield a frame's variables, and those of the functions round it.

    A name that appears only inside a string is not in a closure, so the enclosing functions are
    sought among those that are running.
    """
    yield frame.f_locals
    for outer in reversed(_enclosing(frame)):
        running: FrameType | None = frame
        while running is not None and running.f_code is not outer:
            running = running.f_back
        if running is not None:
            # From Python 3.12, a module's frame holds the variables of its comprehensions.
            if (variables := running.f_locals) is not running.f_globals:
                yield variables
        elif hidden := names.intersection((*outer.co_varnames, *outer.co_cellvars)):
            name = min(hidden)
            raise UnknownName(
                f"The formula uses {name}, a variable of {outer.co_name}(), which is not running "
                f"here. Use {name} in the code of {frame.f_code.co_name}() too, or make it a "
                "column of data."
            )


def _enclosing(frame: FrameType) -> list[CodeType]:
    """List the code round a frame's, outermost first, as far as they can be found."""
    code = frame.f_code
    if "<" not in code.co_qualname:  # neither nested, nor a lambda in a comprehension
        return []
    first, *others = code.co_qualname.partition(".<locals>")[0].split(".")
    owner = frame.f_globals.get(first)
    for name in others:
        owner = inspect.getattr_static(owner, name, None)
    owner = getattr(owner, "__func__", owner)
    candidates = [getattr(inspect.unwrap(owner), "__code__", code)] if callable(owner) else []
    caller = frame.f_back
    while caller is not None:
        if caller.f_code.co_filename == code.co_filename:
            candidates.append(caller.f_code)
        caller = caller.f_back
    longest = max((_path(outer, code) for outer in candidates), key=len, default=[])
    # As in Python, the variables of a class are not seen from its functions.
    return [c for c in longest[:-1] if c.co_flags & inspect.CO_OPTIMIZED or c.co_name == "<module>"]


def _path(outer: CodeType, inner: CodeType) -> list[CodeType]:
    """List the definitions that lead from one to another inside it, if any do."""
    if outer is inner:
        return [inner]
    for constant in outer.co_consts:
        if isinstance(constant, CodeType) and (rest := _path(constant, inner)):
            return [outer, *rest]
    return []
