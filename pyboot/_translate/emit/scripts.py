"""A whole script: its heading, and the imports that its code needs."""

import ast
import re
import sys
from collections.abc import Iterable, Sequence

import pyboot

from ..model.naming import IMPORTS, PLOT_IMPORTS

_HEADING = '"""Translated from R by pyboot."""'
_PLOTTING = {
    "plt",
    "plot",
    "hist",
    "barplot",
    "boxplot",
    "scatter_matrix",
    "jack_after_boot",
    "glm_diag_plots",
}
_OPENING = re.compile(r"(#.*\n)+\n")


def _preamble(code: Iterable[str]) -> str:
    """Return the imports that some code needs."""
    trees = [ast.parse(cell) for cell in code]
    used = {node.id for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Name)}
    lines = [line for name, line in IMPORTS.items() if name in used]
    standard = sorted(line for line in lines if line.split()[1] in sys.stdlib_module_names)
    others = [line for line in lines if line not in standard and line.startswith("import")]
    for line in _plot_imports(trees):
        (standard if line.split()[1] in sys.stdlib_module_names else others).append(line)
    if from_scipy := sorted(line.split()[-1] for line in lines if line.startswith("from scipy ")):
        others.append(f"from scipy import {', '.join(from_scipy)}")
    others += [IMPORTS["distance"]] * ("distance" in used)
    names = sorted(
        used & set(dir(pyboot)) - {"__file__"}, key=lambda name: (name[0].islower(), name)
    )
    ours = [f"from pyboot import {', '.join(names)}"] * bool(names)
    ours += [IMPORTS["in_r"]] * ("in_r" in used)
    # Import sorters take pyboot for a library or for the user's own code, by where they are run.
    groups = [standard, others, ["# isort: split"] * bool(others and ours) + ours]
    return "\n\n".join("\n".join(group) for group in groups if group)


def _plot_imports(trees: Sequence[ast.AST]) -> list[str]:
    """Import the functions for ggplots that are called, and that the script does not define."""
    called, defined = set(), set()
    for node in (node for tree in trees for node in ast.walk(tree)):
        match node:
            case ast.Call(ast.Name(name)):
                called.add(name)
            case ast.Name(name, ast.Store()) | ast.FunctionDef(name) | ast.arg(name):
                defined.add(name)
            case ast.alias(name, alias):
                defined.add(alias or name)
    lines, waiting = [], called - defined
    for module, pattern in PLOT_IMPORTS.items():
        if names := sorted(filter(pattern.fullmatch, waiting)):
            lines.append(f"from {module} import {', '.join(names)}")
            waiting -= set(names)
    return sorted(lines)


def _names_in(code: str) -> set[str]:
    return {node.id for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name)}


def whole_script(cells: Sequence[str], modules: Iterable[str] = (), is_module: bool = False) -> str:
    """Join the cells, of which the first is our own. The author's opening comment goes on top."""
    body = "\n\n".join(filter(None, cells[1:]))
    body += "\nplt.show()" * (any(map(is_plotting, [body, *modules])) and not is_module)
    setup = with_preamble(cells[0], [body])
    found = _OPENING.match(body)
    opening = found[0] if found and "NOT TRANSLATED" not in found[0] else ""
    body = body.removeprefix(opening).lstrip("\n")
    gap = "\n" * (2 + bool(re.match(r"(#.*\n|\n)*def ", body)))
    return f"{_HEADING}\n\n{opening}{setup}{gap}{body}".rstrip() + "\n"


def with_preamble(setup: str, others: Sequence[str]) -> str:
    """Put what all the cells need before the first."""
    return "\n\n".join(filter(None, [_preamble([setup, *others]), setup]))


def missing_imports(code: str, others: Iterable[str]) -> str:
    """Return the imports that some code needs and the others do not, ready to go before it."""
    lacking = _names_in(code).difference(*map(_names_in, others))
    lines = _preamble(lacking).replace("# isort: split\n", "")
    return f"{lines}\n\n" if lines else ""


def is_plotting(code: str) -> bool:
    """Tell whether code draws with matplotlib."""
    return bool(_words_in(code) & _PLOTTING)


def _words_in(code: str) -> set[str]:
    called = (node.func for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call))
    return _names_in(code) | {head.attr for head in called if isinstance(head, ast.Attribute)}


_EXTRAS = {
    "plot": re.compile(r"^import matplotlib|\brstats\.ggplot\(", re.MULTILINE),
    "rds": re.compile(r"\binterop\.read_r\("),
    "data": re.compile(r"\bdatasets\.load\([^)]*package="),
    "translate": re.compile(r"\brstats\.read_(excel|dta|sav|sas)\("),
    "r": re.compile(r"\bin_r\("),
}


def extras_for(code: str) -> tuple[str, ...]:
    """Name the extras that some code needs."""
    running = re.sub(r"(?m)^ *#.*", "", code)
    return tuple(extra for extra, use in _EXTRAS.items() if use.search(running))
