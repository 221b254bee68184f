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


def in_callers_scope(name: str) -> Any:
    """Return what a name means in the code that called pyboot, or None.

    Python's names have no dots, so ``y.star`` is also sought as ``y_star``.
    """
    frame, spellings = calling_frame()[0], (name, name.replace(".", "_"))
    for depth, namespace in enumerate(_namespaces(frame, set(spellings))):
        for spelling in spellings:
            if is_data(found := namespace.get(spelling)):
                if depth and (memory := call_memory()) is not None:
                    # Pickling a function misses the names that it has only inside strings.
                    memory.setdefault(hidden_names_key(frame.f_globals), {})[spelling] = found
                return found
    return None


def _namespaces(frame: FrameType, names: set[str]) -> Iterator[Mapping[str, Any]]:
    """Yield a frame's variables, those of the functions round it, and the module's.

    A name that appears only inside a string is not in a closure, so the enclosing functions are
    sought among those that are running.
    """
    yield frame.f_locals
    code, caller = frame.f_code, frame.f_back
    while caller is not None and "<locals>" in code.co_qualname:
        if _defines(caller.f_code, code):
            yield caller.f_locals
            code = caller.f_code
        caller = caller.f_back
    for outer in _enclosing(code, frame.f_globals):
        for name in names.intersection((*outer.co_varnames, *outer.co_cellvars)):
            raise UnknownName(
                f"The formula uses {name}, a variable of {outer.co_name}(), which is not running "
                f"any more. Use {name} in the code of {frame.f_code.co_name}() too, or make it a "
                "column of data."
            )
    yield frame.f_globals


def _defines(outer: CodeType, inner: CodeType) -> bool:
    nested = (constant for constant in outer.co_consts if isinstance(constant, CodeType))
    return any(code is inner or _defines(code, inner) for code in nested)


def _enclosing(code: CodeType, module: Mapping[str, Any]) -> Iterator[CodeType]:
    """Yield the code of the functions round a nested one, as far as the module shows them."""
    first, *others = code.co_qualname.partition(".<locals>")[0].split(".")
    owner = module.get(first) if "<locals>" in code.co_qualname else None
    for name in others:
        owner = inspect.getattr_static(owner, name, None)
    outer = inspect.unwrap(owner).__code__ if inspect.isfunction(owner) else None
    while outer is not None and _defines(outer, code):
        yield outer
        nested = (constant for constant in outer.co_consts if isinstance(constant, CodeType))
        outer = next((inner for inner in nested if _defines(inner, code)), None)
