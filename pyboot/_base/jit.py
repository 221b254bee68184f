"""Loops written once as plain Python, and compiled by numba when the job repays it.

Loading numba takes most of a second, so each job says how many seconds compiling would save it.
The environment variable PYBOOT_NUMBA ("always" or "never") overrides the choice, for tests and
benchmarks. Whatever goes wrong with numba costs only time: the plain loops give the same numbers.
"""

import contextlib
import functools
import hashlib
import importlib
import importlib.util
import itertools
import os
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np

from .errors import warn
from .locks import Lock

F = TypeVar("F", bound=Callable[..., Any])

# A job that would save less than this never starts a compilation.
_SMALL_JOB = 0.005
# The others start one as soon as they have together lost this much.
_PATIENCE = 0.5
# Whoever has tuned a statistic for speed has less patience.
_TUNED_PATIENCE = 0.04

_seconds_lost = 0.0
_seconds_lost_by_tuned_runs = 0.0
# The functions that kernels call, each with its compiled form; and those that numba knows of.
_helpers: dict[Callable[..., Any], Callable[..., Any]] = {}
_registered: set[Callable[..., Any]] = set()
# Why numba is no longer used, and the kinds of trouble that the user has been told of.
_failure: str | None = None
_reported: set[str] = set()
_FLAGS = {"nogil": True, "error_model": "numpy"}
# No thread may compile a kernel while another is still registering the functions that it calls.
_compiling = Lock()


class Kernel:
    """A loop that can run as it is (``kernel.python``) or compiled (``kernel.compiled(...)``).

    Compiled kernels release the GIL, so threads can share a job.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.python = function
        self._compiled: Callable[..., Any] | None = None

    def compiled(self, seconds_saved: float) -> Callable[..., Any] | None:
        """Return the compiled loop if it is at hand or worth the wait, and None otherwise."""
        policy = os.environ.get("PYBOOT_NUMBA")
        if policy == "never":
            return None
        if self._compiled is None and (policy == "always" or _repays(seconds_saved)):
            with _compiling, _giving_up_on_failure():
                if _failure is None:
                    self._compiled = self._compiled or _compile(self.python, cache=True)
            _report_failure()
        return None if self._compiled is None or _failure else self._run

    def _run(self, *arguments: Any) -> Any:
        """Call the compiled loop. numba compiles, or reads its cache, only now.

        The loops themselves never raise, so after a failure the arguments are untouched.
        """
        if self._compiled is not None and _failure is None:
            try:
                return self._compiled(*arguments)
            except Exception as error:
                trouble = f"{type(error).__name__}: {error}"
            with _compiling, _giving_up_on_failure():
                self._compiled = _compile_afresh(self._compiled, self.python, arguments)
            if _failure is None:
                _report(
                    "cache", f"numba's cache could not be used ({trouble}), so it compiled again."
                )
                return self._compiled(*arguments)
        _report_failure()
        return self.python(*arguments)

    def best(self, seconds_saved: float) -> Callable[..., Any]:
        """Return whichever form suits a job of this size."""
        return self.compiled(seconds_saved) or self.python


def jitable(function: F) -> F:
    """Mark a plain function as one that kernels call. It may not create arrays."""
    return compiled_as(function)(function)


def compiled_as(replacement: Callable[..., Any]) -> Callable[[F], F]:
    """Mark a function for which compiled kernels call ``replacement`` instead."""

    def mark(function: F) -> F:
        _helpers[function] = replacement
        return function

    return mark


def add_complex(first: complex, second: complex) -> complex:
    """Add two complex numbers. In a kernel this is one vector instruction, where ``+`` is two."""
    return first + second


def expect_tuned_run(seconds_saved: float) -> None:
    """Announce a run whose statistic is so quick that kernels decide its time.

    One such run is not worth the wait. A second suggests that there will be more.
    """
    global _seconds_lost, _seconds_lost_by_tuned_runs
    if seconds_saved >= _SMALL_JOB:
        if _seconds_lost_by_tuned_runs >= _TUNED_PATIENCE:
            _seconds_lost += _PATIENCE
        _seconds_lost_by_tuned_runs += seconds_saved


def _repays(seconds_saved: float) -> bool:
    global _seconds_lost
    if seconds_saved < _SMALL_JOB:
        return False
    _seconds_lost += seconds_saved
    return _seconds_lost >= _PATIENCE


@contextlib.contextmanager
def _giving_up_on_failure() -> Iterator[None]:
    global _failure
    try:
        yield
    except Exception as error:
        _failure = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0]}"
    except KeyboardInterrupt:
        _failure = "it was interrupted while it loaded"  # which leaves it half imported
        raise


def _report_failure() -> None:
    if _failure is not None:
        _report(
            "failure",
            f"numba cannot be used ({_failure}). The numbers are the same without it, but large "
            "runs are slower. Restart Python and, if this comes again, reinstall numba.",
        )


def _report(trouble: str, message: str) -> None:
    if trouble not in _reported:
        _reported.add(trouble)
        warn(message)


@functools.cache
def _numba() -> ModuleType | None:
    try:
        if importlib.util.find_spec("numba") is None:
            return None
    except ImportError:
        return None
    importlib.import_module("numba.extending")
    numba = importlib.import_module("numba")
    _vectorise_add_complex(numba)
    return numba


def _compile(function: Callable[..., Any], *, cache: bool) -> Any:
    numba = _numba()
    if numba is None or numba.config.DISABLE_JIT:
        return None
    for helper in _helpers.keys() - _registered:
        _overload(helper, _helpers[helper], numba)
        _registered.add(helper)
    # numba watches only the kernel's own file, but it names the cache after the function.
    named = FunctionType(function.__code__, function.__globals__, None, function.__defaults__)
    named.__qualname__ += f"_{_fingerprint(function)}"
    with contextlib.suppress(RuntimeError):  # nowhere to write the cache
        return numba.njit(named, cache=cache, **_FLAGS)
    return numba.njit(named, **_FLAGS)


def _compile_afresh(
    dispatcher: Any, function: Callable[..., Any], arguments: tuple[Any, ...]
) -> Callable[..., Any]:
    """Compile for some arguments into an emptied cache or, failing that, without one."""
    types = tuple(map(dispatcher.typeof_pyval, arguments))
    try:
        dispatcher.recompile()  # which empties the cache
        dispatcher.compile(types)
    except Exception:
        dispatcher = _compile(function, cache=False)
        dispatcher.compile(types)
    compiled: Callable[..., Any] = dispatcher
    return compiled


def _fingerprint(kernel: Callable[..., Any]) -> str:
    """Digest all that is compiled into a kernel: its code, its helpers and their constants."""
    digest, seen = hashlib.sha256(), set()

    def take(item: Any, scope: dict[str, Any]) -> None:
        if isinstance(item, FunctionType) and item not in seen:
            seen.add(item)
            for part in (item.__code__, item.__defaults__, _helpers.get(item)):
                take(part, item.__globals__)
        elif isinstance(item, CodeType):
            digest.update(item.co_code + " ".join(item.co_names).encode())
            for part in (*item.co_consts, *(scope.get(name) for name in item.co_names)):
                take(part, scope)
        elif not isinstance(item, FunctionType | ModuleType):
            digest.update(repr(item.tolist() if isinstance(item, np.ndarray) else item).encode())

    for root in (kernel, _overload, _vectorise_add_complex):
        take(root, {})
    return digest.hexdigest()[:16]


def _overload(plain: Callable[..., Any], compiled: Callable[..., Any], numba: ModuleType) -> None:
    # Counting references to the arguments would cost more than most of these functions do.
    flags = _FLAGS | {"_nrt": False, "forceinline": True}
    numba.extending.overload(plain, jit_options=flags, strict=False)(lambda *_, **__: compiled)


def _vectorise_add_complex(numba: ModuleType) -> None:
    ir = importlib.import_module("llvmlite.ir")
    lane = ir.IntType(32)

    def emit(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
        vectors = [ir.VectorType(ir.DoubleType(), 2)(None)] * 2
        for side, k in itertools.product(range(2), range(2)):
            part = builder.extract_value(operands[side], k)
            vectors[side] = builder.insert_element(vectors[side], part, lane(k))
        total, result = builder.fadd(*vectors), operands[0]
        for k in range(2):
            result = builder.insert_value(result, builder.extract_element(total, lane(k)), k)
        return result

    numba.extending.type_callable(add_complex)(lambda _: lambda first, second: numba.complex128)
    numba.extending.lower_builtin(add_complex, numba.complex128, numba.complex128)(emit)
