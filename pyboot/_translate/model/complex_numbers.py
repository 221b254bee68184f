"""The results of fft(), which pass for real numbers wherever NumPy treats both alike."""

from collections.abc import Sequence

from .kinds import Untranslatable
from .traits import Trait
from .values import Value

_STAY_COMPLEX = {"+", "-", "*", "/", "^", "(", "[", "[[", "c", "rev", "head", "tail", "Conj"}
_STAY_COMPLEX |= {"exp", "log", "sqrt", "round", "cumsum"}
_ONLY_FOR_REAL = {"sum", "mean", "prod", "cumprod", "signif", "as.numeric", "as.character"}
_ONLY_FOR_REAL |= {"cat", "format", "paste", "paste0"}


def still_complex(function: str, result: Value, arguments: Sequence[Value]) -> Value:
    """Note whether the result of one of R's functions is complex, or refuse the call."""
    if function == "fft" or not any(value.kind.has(Trait.COMPLEX) for value in arguments):
        return result
    if function in _ONLY_FOR_REAL:
        raise Untranslatable(f"{function}() of complex numbers")
    traits = result.kind.traits & ~Trait.COMPLEX
    traits |= Trait.COMPLEX if function in _STAY_COMPLEX else Trait.NONE
    return result.but(kind=result.kind.but(traits=traits))
