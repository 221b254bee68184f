"""Importing the modules that sourced files have become."""

import ast
import itertools
import keyword
import re
import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..._documents.ports import MODULES
from ..model.naming import Names
from ..model.python import call, lift, names_in
from ..model.statements import Blank, Comment, Definition, Sourced
from .modules import Line, Placement

# Python looks among these before it looks at a folder with no __init__.py.
_TAKEN = {*sys.stdlib_module_names, *MODULES, "test", "tests"}
_NOTE = Comment("# These read or set the script's own variables, which a module could not.")
LINT = "# ruff: noqa: E402, F401"


def module_names(paths: Collection[Path], top: Path, avoided: Collection[Path]) -> dict[Path, str]:
    """Name the module of each file, after its way from the top. One outside stands at the top."""
    found: dict[Path, str] = {}
    for path in sorted(paths):
        inside = path.relative_to(top) if path.is_relative_to(top) else Path(path.name)
        parts = [re.sub(r"\W", "_", part, flags=re.ASCII) for part in inside.with_suffix("").parts]
        parts = [f"r_{p}" if p[0].isdigit() or keyword.iskeyword(p) else p for p in parts]
        if path.parent in avoided and parts[1:]:  # R would source the module too
            parts[-2] += "_py"
        name = ".".join([parts[0] + "_" * (parts[0] in _TAKEN), *parts[1:]])
        while name.casefold() in map(str.casefold, found.values()):
            name += "_"
        found[path] = name
    return found


@dataclass
class Importer:
    """Writes one script's statements, and its modules', with imports in the place of ``source``."""

    lines: Sequence[Line]
    placement: Placement
    modules: dict[Path, str]
    names: Names

    def script(self, steps: Sequence[ast.stmt]) -> list[ast.stmt]:
        """Return some statements of the script itself."""
        found: list[ast.stmt] = []
        for step in steps:
            if not isinstance(step, Sourced):
                found.append(step)
            elif step.path not in self.modules:
                found.append(Sourced(step.path, step.line, self.script(step.body)))
            else:
                found += self._imported(step)
        return found

    def _imported(self, sourced: Sourced) -> list[ast.stmt]:
        """The script gets every variable, as in R, and the functions that it calls."""
        inside = [line for line in self.lines if sourced in line.within]
        read = self._read_by(None)
        last = {name: line for line in inside for name in sorted(line.uses.sets)}
        wanted: dict[Path, list[str]] = {sourced.path: []}
        for name, line in last.items():
            counters = names_in(line.step.target) if isinstance(line.step, ast.For) else set()
            is_sure = isinstance(line.step, ast.Assign | ast.For) and name not in counters
            is_variable = is_sure and bool(self.names.in_r(name))
            if (home := self.placement.home(line)) and (name in read or is_variable):
                wanted.setdefault(home, []).append(name)
        moved = [line.step for line in inside if self.placement.home(line) is None]
        imports = [self._import(path, names) for path, names in wanted.items()]
        return [*imports, *[Blank(), _NOTE] * bool(moved), *moved]

    def module(self, sourced: Sourced) -> list[ast.stmt]:
        """Return the statements of a module."""
        inside = {
            s.path
            for line in self.lines
            if sourced in line.within
            for s in line.within[line.within.index(sourced) :]
        }
        imports = [
            self._import(path, names)
            for path, names in self._needs(sourced.path).items()
            if path not in inside
        ]
        return [*imports, *[Blank()] * bool(imports), *self._own(sourced.body, sourced.path)]

    def _own(self, steps: Sequence[ast.stmt], home: Path) -> Iterator[ast.stmt]:
        for step in steps:
            if isinstance(step, Sourced) and step.path in self.modules:
                inner = {
                    s.path
                    for line in self.lines
                    if step in line.within
                    for s in line.within[line.within.index(step) :]
                }
                needs: dict[Path, list[str]] = {step.path: []} | {
                    k: v for k, v in self._needs(home).items() if k in inner
                }
                yield from itertools.starmap(self._import, needs.items())
            elif isinstance(step, Sourced):
                yield Sourced(step.path, step.line, list(self._own(step.body, home)))
            elif not (isinstance(step, Definition) and step.function in self.placement.moved):
                yield step

    def _read_by(self, home: Path | None) -> set[str]:
        own = (line.uses for line in self.lines if self.placement.home(line) == home)
        return {name for uses in own for name in uses.reads | uses.reads_later | uses.sets_later}

    def _needs(self, home: Path) -> dict[Path, list[str]]:
        """Name what a module takes from each of the others."""
        own = {
            name
            for line in self.lines
            if self.placement.home(line) == home
            for name in line.uses.sets
        }
        found: dict[Path, list[str]] = {}
        for line in self.lines:
            names = line.uses.sets & self._read_by(home) - own
            if names and (owner := self.placement.home(line)):
                found.setdefault(owner, []).extend(names)
        return found

    def _import(self, path: Path, names: Collection[str]) -> ast.stmt:
        if not names:
            return ast.Import([ast.alias(self.modules[path], self.names.invented(f"_{path.stem}"))])
        return ast.ImportFrom(self.modules[path], [ast.alias(name) for name in sorted({*names})], 0)


def way_to_the_top(depth: int, is_document: bool) -> list[ast.stmt]:
    """Let a script in a folder of the project import from the project's top."""
    way = "/".join([".."] * depth)
    top = (
        lift(way)
        if is_document
        else call("os.path.join", call("os.path.dirname", ast.Name("__file__")), way)
    )
    return [ast.Expr(call("sys.path.insert", 0, top))] * bool(depth)
