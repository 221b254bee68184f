"""Laying a translation out as text: definitions, marks, imports and helpers."""

import ast
import contextlib
import inspect
import re
import subprocess
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence

import pyboot

from .closures import PLACEHOLDER, Closure, Variant
from .lines import Line, Mark, all_lines, printable
from .naming import HELPERS, IMPORTS, Names

_PLACEHOLDER = re.compile(rf"{PLACEHOLDER}(\d+)")
WIDTH = 100
_HEADING = '"""Translated from R by pyboot."""'
_OPENING = re.compile(r"(#.*\n)+\n")


class Layout:
    """Writes blocks of lines, with only those translations of functions that something calls."""

    def __init__(self, blocks: Sequence[list[Line]], names: Names) -> None:
        self._definitions: dict[Closure, list[Variant]] = {}
        self._names: dict[str, str] = {}
        self.marks: list[Mark] = []
        waiting = [line for block in reversed(blocks) for line in reversed(list(all_lines(block)))]
        while waiting:
            for variant in waiting.pop().uses:
                if str(variant.number) not in self._names:
                    siblings = self._definitions.setdefault(variant.closure, [])
                    siblings.append(variant)
                    own = str(variant.closure.name)
                    self._names[str(variant.number)] = (
                        own if len(siblings) == 1 else names.invented(own, len(siblings))
                    )
                    waiting += all_lines(variant.body)

    def is_used(self, closure: Closure) -> bool:
        """Tell whether a function has a definition to write."""
        return closure in self._definitions

    def written(self, lines: list[Line]) -> str:
        """Write one block."""
        text = "\n".join(self._block(lines)).strip("\n")
        return _PLACEHOLDER.sub(lambda found: self._names[found[1]], text)

    def _block(self, lines: list[Line]) -> Iterator[str]:
        for line in lines:
            if line.mark is not None:
                self.marks.append(line.mark)
                yield from _mark_text(line.mark)
            elif line.defines is not None:
                for variant in self._definitions.get(line.defines, ()):
                    heading = (
                        f"def {self._names[str(variant.number)]}({', '.join(variant.parameters)}):"
                    )
                    yield from self._block([Line(heading, variant.body)])
            else:
                yield line.text + (f"  {line.comment}" if line.comment else "")
            if line.body is not None:
                inside = list(self._block(line.body))
                has_code = any(
                    text.strip() and not text.lstrip().startswith("#") for text in inside
                )
                yield from (f"    {text}".rstrip() for text in inside + ["pass"] * (not has_code))


def _mark_text(mark: Mark) -> list[str]:
    if mark.source is None:
        return _comment(f"CHECK (line {mark.span.line}): {mark.reason}.")
    notes = [f"NOT TRANSLATED (line {mark.span.line}): {mark.reason}."]
    notes += ["It may draw random numbers."] * mark.may_draw
    notes += ["Nothing below depends on it."] * (not mark.is_needed and not mark.may_draw)
    return [*_comment(" ".join(notes)), *(printable(f"# {row}") for row in mark.source.split("\n"))]


def _comment(text: str) -> list[str]:
    return [f"# {row}" for row in textwrap.wrap(printable(text), WIDTH - 10)]


def preamble(code: Iterable[str]) -> str:
    """Return the imports and the helpers that some code needs."""
    used = set().union(*map(_names_in, code))
    helpers: dict[str, str] = {}
    while new := used & HELPERS.keys() - helpers.keys():
        helpers |= {name: inspect.getsource(HELPERS[name]) for name in new}
        used = used.union(*(_names_in(helpers[name]) for name in new))
    standard = [IMPORTS[name] for name in sorted(used & IMPORTS.keys() & sys.stdlib_module_names)]
    others = [
        line
        for name, line in IMPORTS.items()
        if name in used and line not in standard and line.startswith("import")
    ]
    if from_scipy := sorted(
        name
        for name, line in IMPORTS.items()
        if name in used and line.startswith("from scipy import")
    ):
        others.append(f"from scipy import {', '.join(from_scipy)}")
    others += [IMPORTS["distance"]] * ("distance" in used)
    ours = sorted(used & set(dir(pyboot)), key=lambda name: (name[0].islower(), name))
    groups = [standard, others, [f"from pyboot import {', '.join(ours)}"] * bool(ours)]
    imports = "\n\n".join("\n".join(group) for group in groups if group)
    return "\n\n\n".join(
        part.rstrip() for part in [imports, *(helpers[n] for n in HELPERS if n in helpers)] if part
    )


def _names_in(code: str) -> set[str]:
    return {node.id for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name)}


def whole_script(cells: Sequence[str]) -> str:
    """Join the cells. The author's opening comment goes before the imports."""
    imports, body = cells[0], "\n\n".join(cell for cell in cells[1:] if cell)
    opening = (
        found[0] if (found := _OPENING.match(body)) and "NOT TRANSLATED" not in found[0] else ""
    )
    body = body.removeprefix(opening).lstrip("\n") + "\nplt.show()" * (IMPORTS["plt"] in imports)
    gap = "\n" * (2 + bool(re.match(r"(#.*\n|\n)*def ", body)))
    return with_linter_notes(f"{_HEADING}\n\n{opening}{imports}{gap}{body}".rstrip() + "\n")


def with_linter_notes(code: str) -> str:
    """Tell linters what the author meant to keep: unread variables, and uncalled functions."""
    rows, tree = code.split("\n"), ast.parse(code)
    notes: dict[int, str] = {}
    for scope in (
        node for node in ast.walk(tree) if isinstance(node, ast.Module | ast.FunctionDef)
    ):
        notes |= dict.fromkeys(_redefinitions(scope.body), "F811")
        if isinstance(scope, ast.FunctionDef):
            notes |= dict.fromkeys(_unread(scope), "F841")
    for line, rule in notes.items():
        rows[line - 1] += f"  # noqa: {rule}"
    return "\n".join(rows)


def _unread(function: ast.FunctionDef) -> Iterator[int]:
    """A formula's text may be all that reads a variable."""
    parts = list(ast.walk(function))
    read = {n.id for n in parts if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)}
    read |= {name for n in parts if isinstance(n, ast.Global | ast.Nonlocal) for name in n.names}
    read |= {argument.arg for argument in function.args.args}
    for node in parts:
        if (
            isinstance(node, ast.Assign)
            and isinstance(target := node.targets[0], ast.Name)
            and target.id not in read
        ):
            yield target.lineno


def _redefinitions(statements: list[ast.stmt]) -> Iterator[int]:
    uncalled: set[str] = set()
    for node in statements:
        if isinstance(node, ast.FunctionDef):
            yield from [node.lineno] * (node.name in uncalled)
            uncalled.add(node.name)
            continue
        names = [
            part for part in ast.walk(node) if isinstance(part, ast.Name) and part.id in uncalled
        ]
        uncalled -= {part.id for part in names}
        yield from (part.lineno for part in names[:1] if isinstance(part.ctx, ast.Store))


def formatted(code: str) -> str:
    """Apply ruff's formatter, if the extra ``translate`` has brought it."""
    command = [
        sys.executable,
        "-I",
        "-m",
        "ruff",
        "format",
        "--isolated",
        f"--line-length={WIDTH}",
        "-",
    ]
    with contextlib.suppress(OSError, subprocess.CalledProcessError):
        return subprocess.run(
            command, input=code.encode(), capture_output=True, check=True
        ).stdout.decode()
    return code
