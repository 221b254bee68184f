"""How `check` follows what a port does in the embedded R."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Protocol

# Evaluates code with some values, unobserved.
Evaluate = Callable[[str, dict[str, object]], object]


class Observer(Protocol):
    def connect(self, evaluate: Evaluate, handle_type: type) -> None:
        """R has started."""

    def in_r(self) -> AbstractContextManager[None]:
        """R runs the user's code."""

    def in_python(self) -> AbstractContextManager[None]:
        """That code has called a Python function."""


# Only the process of a port that is being checked has one.
current: Observer | None = None
