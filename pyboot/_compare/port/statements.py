"""A port's code as top-level statements, so that its variables can be looked at between them."""

import __future__

import ast
import re
import types
from collections.abc import Iterator
from typing import NamedTuple

from ..recording.scripts import Code

_MAGIC = re.compile(r"^(\s*)(?:%time\s+|[%!].*)", re.MULTILINE)
_RUNS_ITS_CELL = ("%%time", "%%capture", "%%prun")
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Lambda, ast.comprehension)


class Step(NamedTuple):
    line: int
    code: types.CodeType
    # The variables that it may set, or change in place.
    changed: set[str]
    # Those of its for loops.
    counters: set[str]


def steps_of(piece: Code, first_line: int, filename: str, is_cell: bool) -> list[Step]:
    """Compile a piece. A cell shows the value of its last line, as in a notebook."""
    body = _parse(piece.text, "\n" * (first_line - 1), filename, is_cell).body
    steps, flags = [], 0
    for node in body:
        is_shown = is_cell and node is body[-1] and not piece.text.rstrip().endswith(";")
        if is_shown and isinstance(node, ast.Expr):
            code = compile(ast.Interactive([node]), filename, "single", flags, True)
        else:
            code = compile(ast.Module([node], []), filename, "exec", flags, True)
        flags |= code.co_flags & __future__.annotations.compiler_flag
        loops = (part.target for part in _own_nodes(node) if isinstance(part, ast.For))
        counters = {name for target in loops for name in _changed(target)}
        steps.append(Step(node.lineno, code, set(_changed(node)), counters))
    return steps


def _parse(text: str, margin: str, filename: str, is_cell: bool) -> ast.Module:
    try:
        return ast.parse(margin + text, filename)
    except SyntaxError:
        if not is_cell:
            raise
    # IPython's magics and shell commands are left out, but not the code that they time.
    is_foreign = text.startswith("%%") and not text.startswith(_RUNS_ITS_CELL)
    text = _MAGIC.sub(lambda m: m[1] + "pass; " * bool(m[1].rpartition("\n")[2]), text)
    return ast.parse(margin + ("" if is_foreign else text), filename)


def _own_nodes(node: ast.AST) -> Iterator[ast.AST]:
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting += () if isinstance(node, _SCOPES) else ast.iter_child_nodes(node)


def _changed(node: ast.AST) -> Iterator[str]:
    for part in _own_nodes(node):
        is_target = isinstance(getattr(part, "ctx", None), ast.Store | ast.Del)
        if isinstance(part, ast.Expr) and isinstance(part.value, ast.Call):
            part = part.value.func  # as in results.append(x)
            is_target = isinstance(part, ast.Attribute)
        while is_target and isinstance(part, ast.Attribute | ast.Subscript | ast.Starred):
            part = part.value
        if is_target and isinstance(part, ast.Name):
            yield part.id
