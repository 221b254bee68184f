"""The parts of a docstring that the d, p and q functions share."""

import inspect
from collections.abc import Callable
from typing import TypeVar

Function = TypeVar("Function", bound=Callable[..., object])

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


def documented(**meanings: str) -> Callable[[Function], Function]:
    """Make a decorator that adds R's name and the parameters, given the distribution's own."""
    entries = _COMMON | {name: f"array_like\n    {text}" for name, text in meanings.items()}

    def decorate(function: Function) -> Function:
        summary, _, examples = inspect.cleandoc(function.__doc__ or "").partition("\n\n")
        listed = (f"{name} : {entries[name]}\n" for name in inspect.signature(function).parameters)
        function.__doc__ = (
            f"{summary}\n\nR name: ``{function.__name__}``.\n\n"
            f"Parameters\n----------\n{''.join(listed)}{_RETURNS}\n{examples}"
        )
        return function

    return decorate
