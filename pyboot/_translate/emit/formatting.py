"""Tidying code with ruff."""

import ast
import importlib.util
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import TypeGuard

from ..._base.errors import warn
from .layout import WIDTH

_STEPS = (
    # Idle returns, brackets, copies and names, and empty comments.
    (
        "check",
        "--fix",
        "--select=PLR1711,PLR2044,RET501,UP034,C411,TRY201",
        "--config=lint.extend-safe-fixes=['C411', 'TRY201']",
    ),
    ("format",),
    # The author may have meant these: a formula's text can be all that reads a variable.
    ("check", "--add-noqa", "--select=B023,F811,F841,SIM115,RUF015,TRY203"),
)
_SIMPLE = (ast.Assign, ast.Expr, ast.Return)
_FEWEST_ITEMS = 8


def formatted(code: str) -> str:
    """Tidy code, if the extra ``translate`` has brought ruff."""
    if importlib.util.find_spec("ruff") is None:
        return code
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "script.py")
        path.write_bytes(code.encode())
        for step in _STEPS:
            options = ["--isolated", "--no-cache", f"--line-length={WIDTH}", path.name]
            command = [sys.executable, "-m", "ruff", *step, *options]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
            if done.returncode and step[0] == "format":
                warn(f"The code is not laid out, since ruff failed: {done.stderr.strip()[-200:]}")
        return _with_full_lines(path.read_bytes().decode())


def _with_full_lines(code: str) -> str:
    """Fill the lines of data that were typed in, where the formatter gives each item its own."""
    lines = code.split("\n")
    statements = [node for node in ast.walk(ast.parse(code)) if isinstance(node, _SIMPLE)]
    for statement in sorted(statements, key=lambda node: -node.lineno):
        lists = [node for node in ast.walk(statement) if _is_column_of_data(node)]
        if lists:
            last = (statement.end_lineno or 0) - 1
            lines[last] += "  # fmt: skip"
        for node in sorted(lists, key=lambda node: -node.lineno):
            items = slice(node.lineno, (node.end_lineno or 0) - 1)
            lines[items] = _filled(lines[items])
    return "\n".join(lines)


def _is_column_of_data(node: ast.AST) -> TypeGuard[ast.List]:
    if not isinstance(node, ast.List) or len(node.elts) < _FEWEST_ITEMS:
        return False
    has_a_line_each = node.end_lineno == node.lineno + len(node.elts) + 1
    return has_a_line_each and not any(isinstance(part, ast.Call) for part in ast.walk(node))


def _filled(items: list[str]) -> list[str]:
    lines = items[:1]
    for item in items[1:]:
        if len(longer := f"{lines[-1]} {item.lstrip()}") <= WIDTH:
            lines[-1] = longer
        else:
            lines.append(item)
    return lines
