"""What the d, p and q functions declare alike: parts of a docstring, and their result's type."""

import inspect
from collections.abc import Callable
from typing import ParamSpec, Protocol, cast, overload

import numpy as np

from ...._base.arrays import Floats
from ...._base.types import FloatOrArray, Number

P = ParamSpec("P")

_COMMON = {
    "x": "array_like\n    Values of the variable.",
    "q": "array_like\n    Values of the variable.",
    "p": "array_like\n    Probabilities.",
    "log": "bool\n    Whether to return the logarithm.",
    "lower_tail": "bool\n    Whether probabilities are P(X <= x), rather than P(X > x).",
    "log_p": "bool\n    Whether probabilities are logarithms.",
}
_RETURNS = """
Returns
-------
float or ndarray
    One value for each set of arguments; NaN, with a warning, for impossible ones.
"""


class Elementwise(Protocol[P]):
    """A function that gives a float if every argument is one number, and otherwise an array."""

    @overload
    def __call__(self, *args: Number | None, **kwargs: Number | None) -> np.float64: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Floats: ...


def documented(**meanings: str) -> Callable[[Callable[P, FloatOrArray]], Elementwise[P]]:
    """Make a decorator that adds R's name and the parameters, given the distribution's own."""
    entries = _COMMON | {name: f"array_like\n    {text}" for name, text in meanings.items()}

    def decorate(function: Callable[P, FloatOrArray]) -> Elementwise[P]:
        summary, _, examples = inspect.cleandoc(function.__doc__ or "").partition("\n\n")
        listed = (f"{name} : {entries[name]}\n" for name in inspect.signature(function).parameters)
        function.__doc__ = (
            f"{summary}\n\nR name: ``{function.__name__}``.\n\n"
            f"Parameters\n----------\n{''.join(listed)}{_RETURNS}\n{examples}"
        )
        return cast("Elementwise[P]", function)

    return decorate
