"""The Call line of a printout: the user's Python call, laid out as R lays out its own."""

import ast
import functools
import inspect
import itertools
import linecache
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import CodeType, FrameType
from typing import Any

import numpy as np

from .errors import calling_frame

# R starts a new line at the first argument that begins beyond this column.
_LINE_WIDTH = 60


@dataclass(frozen=True)
class _CallSite:
    callee: tuple[str, ...]  # the dotted name in front of the brackets
    positional: tuple[str, ...]
    keywords: tuple[tuple[str, str], ...]


def describe_call(function: Callable[..., Any], values: Mapping[str, Any]) -> str:
    """Describe the running call of the public ``function``.

    The source text is used where it can be found. Otherwise the call is described by ``values``,
    which is the function's ``locals()`` on entry; arguments at their defaults are omitted.
    """
    frame = calling_frame()[0]
    site = _call_site(_source_of_call(frame.f_code, frame.f_lasti), frame.f_code)
    if site is not None and _look_up(site.callee, frame) is function:
        return _describe_site(function, site)
    defaults = _defaults(function)
    arguments = {name: values[name] for name in defaults if name in values}
    given = [
        (name, _describe_value(value))
        for name, value in {**arguments, **values.get("kwargs", {})}.items()
        if not is_default(value, defaults.get(name, inspect.Parameter.empty))
    ]
    return lay_out_call(function.__name__, given)


def _source_of_call(code: CodeType, instruction: int) -> str:
    """Return the text that now stands where a call was compiled from."""
    position = _position(code, instruction)
    if position is None:
        return ""
    first, last, start, end = position
    linecache.checkcache(code.co_filename)  # the script may have been edited and run again
    lines = [line.encode() for line in linecache.getlines(code.co_filename)[first - 1 : last]]
    if lines:
        lines[-1] = lines[-1][:end]
        lines[0] = lines[0][start:]
    return f"({b''.join(lines).decode(errors='replace')})"


@functools.lru_cache(maxsize=256)
def _position(code: CodeType, instruction: int) -> tuple[int, ...] | None:
    position = next(itertools.islice(code.co_positions(), instruction // 2, None), None)
    return None if position is None or None in position else tuple(int(n or 0) for n in position)


@functools.lru_cache(maxsize=256)
def _call_site(source: str, code: CodeType) -> _CallSite | None:
    try:
        node = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError):
        return None
    if not isinstance(node, ast.Call) or any(isinstance(a, ast.Starred) for a in node.args):
        return None
    if any(keyword.arg is None for keyword in node.keywords):
        return None
    if not all(_is_in(code, given) for given in (*node.args, *(k.value for k in node.keywords))):
        return None  # the file has been edited, and the old code is still running

    def text(argument: ast.expr) -> str:
        as_typed = ast.get_source_segment(source, argument)
        return as_typed if as_typed and "\n" not in as_typed else ast.unparse(argument)

    return _CallSite(
        tuple(ast.unparse(node.func).split(".")),
        tuple(text(argument) for argument in node.args),
        tuple((str(keyword.arg), text(keyword.value)) for keyword in node.keywords),
    )


def _is_in(code: CodeType, argument: ast.expr) -> bool:
    """Tell whether an argument could have been compiled into ``code``."""
    if isinstance(argument, ast.Name):
        return argument.id in code.co_names + code.co_varnames + code.co_cellvars + code.co_freevars
    if isinstance(argument, ast.Constant):
        is_inlined = sys.version_info >= (3, 14) and argument.value in range(256)
        return is_inlined or argument.value in code.co_consts
    return True


def _look_up(dotted: tuple[str, ...], frame: FrameType) -> Any:
    """Find what a dotted name means in a frame, without running any of the user's code."""
    found = frame.f_locals.get(dotted[0], frame.f_globals.get(dotted[0]))
    for attribute in dotted[1:]:
        found = vars(found).get(attribute) if inspect.ismodule(found) else None
    return found


@functools.lru_cache(maxsize=256)
def _describe_site(function: Callable[..., Any], site: _CallSite) -> str:
    names = list(_defaults(function))
    given = dict(zip(names, site.positional, strict=False)) | dict(site.keywords)
    # R puts the extra arguments where "..." stands: before the keyword-only ones.
    extras_at = inspect.unwrap(function).__code__.co_argcount - 0.5
    ordered = sorted(given, key=lambda name: names.index(name) if name in names else extras_at)
    return lay_out_call(function.__name__, [(name, given[name]) for name in ordered])


@functools.cache
def _defaults(function: Callable[..., Any]) -> dict[str, Any]:
    parameters = inspect.signature(function).parameters.values()
    return {p.name: p.default for p in parameters if p.kind is not p.VAR_KEYWORD}


def is_default(value: Any, default: Any) -> bool:
    """Tell whether an argument is plainly the same as its default."""
    return value is default or (isinstance(value, str | int | float) and value == default)


def _describe_value(value: Any) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str):
        return f'"{value}"'
    if value is None or isinstance(value, int | float):
        return repr(value)
    is_short_list = isinstance(value, list | tuple) and len(value) <= 5
    if is_short_list and all(np.isscalar(item) for item in value):
        return f"[{', '.join(_describe_value(item) for item in value)}]"
    if callable(value) and hasattr(value, "__name__"):
        return str(value.__name__)
    shape = (len(value),) if isinstance(value, list | tuple) else getattr(value, "shape", ())
    return f"<{' '.join([type(value).__name__, 'x'.join(map(str, shape))]).strip()}>"


def lay_out_call(name: str, arguments: list[tuple[str, str]]) -> str:
    lines, line = [], f"{name}("
    for count, (keyword, text) in enumerate(arguments):
        if count:
            line += ", "
            if len(line) > _LINE_WIDTH:
                lines.append(line)
                line = "    "
        line += f"{keyword} = {text}"
    return "\n".join([*lines, line + ")"])


def describe_later(
    name: str, positional: tuple[str, ...], given: Mapping[str, Any]
) -> Callable[[], dict[str, str]]:
    """Note where ``name`` is being called, to describe the arguments ``given`` when asked.

    This is for calls that are made thousands of times, and seldom printed.
    """
    frame = calling_frame()[0]
    code, instruction = frame.f_code, frame.f_lasti

    def describe() -> dict[str, str]:
        site, typed = _call_site(_source_of_call(code, instruction), code), {}
        if site is not None and site.callee[-1] == name:
            typed = dict(zip(positional, site.positional, strict=False)) | dict(site.keywords)
        return {key: typed.get(key) or _describe_value(value) for key, value in given.items()}

    return describe
