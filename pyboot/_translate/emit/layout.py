"""Laying a translation out as text: definitions, marks, imports and helpers."""

import ast
import inspect
import re
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import pyboot

from ..model.lines import Line, Mark, all_lines, printable
from ..model.naming import HELPERS, IMPORTS, Names
from ..walk.closures import PLACEHOLDER, Closure, Variant

_PLACEHOLDER = re.compile(rf"{PLACEHOLDER}(\d+)")
WIDTH = 100
_HEADING = '"""Translated from R by pyboot."""'
_RUFF_STEPS = (
    ("check", "--fix", "--select=PLR1711,PLR2044,RET501"),  # idle returns and empty comments
    ("format",),
    # The author may have meant these: a formula's text can be all that reads a variable.
    ("check", "--add-noqa", "--select=B023,F811,F841"),
)
_PLOTTING = {"plt", "next_panel", "plot", "scatter_matrix", "jack_after_boot", "glm_diag_plots"}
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
                    yield from (*self._block([Line(heading, variant.body)]), "")
            elif len(line.text) + len(line.comment) > WIDTH - 10 and line.comment:
                yield from (line.comment, line.text)  # or the formatter would break the code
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


def _preamble(code: Iterable[str]) -> str:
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
    # Import sorters take pyboot for a library or for the user's own code, by where they are run.
    apart = ["# isort: split"] * bool(others)
    groups = [standard, others, [*apart, f"from pyboot import {', '.join(ours)}"] * bool(ours)]
    imports = "\n\n".join("\n".join(group) for group in groups if group)
    return "\n\n\n".join(
        part.rstrip() for part in [imports, *(helpers[n] for n in HELPERS if n in helpers)] if part
    )


def _names_in(code: str) -> set[str]:
    return {node.id for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name)}


def whole_script(cells: Sequence[str]) -> str:
    """Join the cells, of which the first is our own. The author's opening comment goes on top."""
    body = "\n\n".join(filter(None, cells[1:]))
    body += "\nplt.show()" * bool(_words_in(body) & _PLOTTING)
    setup = with_preamble(cells[0], [body])
    found = _OPENING.match(body)
    opening = found[0] if found and "NOT TRANSLATED" not in found[0] else ""
    body = body.removeprefix(opening).lstrip("\n")
    gap = "\n" * (2 + bool(re.match(r"(#.*\n|\n)*def ", body)))
    return f"{_HEADING}\n\n{opening}{setup}{gap}{body}".rstrip() + "\n"


def with_preamble(setup: str, others: Sequence[str]) -> str:
    """Put what all the cells need before the first."""
    return "\n\n".join(filter(None, [_preamble([setup, *others]), setup]))


def _words_in(code: str) -> set[str]:
    called = (node.func for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call))
    return _names_in(code) | {head.attr for head in called if isinstance(head, ast.Attribute)}


def formatted(code: str) -> str:
    """Tidy code with ruff, if the extra ``translate`` has brought it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "script.py")
        path.write_bytes(code.encode())
        for step in _RUFF_STEPS:
            options = ["--isolated", "--no-cache", f"--line-length={WIDTH}", path.name]
            command = [sys.executable, "-I", "-m", "ruff", *step, *options]
            subprocess.run(command, cwd=folder, capture_output=True, check=False)
        return path.read_bytes().decode()
