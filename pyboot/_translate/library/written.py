"""The files that a script writes, which it may go on to read.

A name that is computed is known as a pattern, in which * stands for each computed part.
"""

import ast
import contextlib
import glob
import io
import itertools
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ... import rstats
from ..._base.errors import BootError
from ..._rlang.syntax import Call, call as r_call
from ...rstats._values.templates import CONVERSION
from ..model.context import Context, kind_of
from ..model.files import Written
from ..model.kinds import Element, Kind
from ..model.python import Code, is_simple, text
from ..model.table import Lazy
from ..model.traits import Class
from ..model.values import Value, as_node, is_number, literal

# Two cells for each sort of column, which a reader takes for that sort again.
_SPECIMENS: dict[Element, tuple[object, object]] = {
    **dict.fromkeys(("integer", "real", "number"), (2.0, 3.0)),
    **dict.fromkeys(("text", "factor"), ("a", "b")),
    "logical": (True, False),
    "date": (pd.Timestamp("2001-02-03"), pd.Timestamp("2001-02-04")),
    "time": (pd.Timestamp("2001-02-03 04:05Z"), pd.Timestamp("2001-02-04 04:05Z")),
}
# What tempfile() and tempdir() are called while translating.
TEMPORARY = "temporary "


def pattern_of(file: Value) -> str:
    """Return the name of a file, as far as it is known."""
    return file.kind.known if isinstance(file.kind.known, str) else _spelling(file.code)


def _spelling(node: Code) -> str:
    match node:
        case ast.Constant(str(words)):
            return words
        case ast.FormattedValue(inner):
            return _spelling(inner)
        case ast.JoinedStr(parts):
            return "".join(map(_spelling, parts))
        case ast.Call(head, parts, options) if text(head) == "rstats.paste":
            glue = next((_spelling(o.value) for o in options if o.arg == "sep"), " ")
            return glue.join(map(_spelling, parts))
        case ast.Call(ast.Attribute(ast.Constant(str(layout)), "format")):
            return re.sub(r"\{[^}]*\}", "*", layout)
    return "*"


def paths_of(t: Context, file: Value) -> list[Path]:
    """Return what a name may stand for, from the folder in which the script starts."""
    folder = Path("*") if t.session.folder is None else t.session.folder
    names = file.kind.among if file.kind.known is None and file.kind.among else [pattern_of(file)]
    return [folder / name for name in names]


def is_pattern(path: Path) -> bool:
    """Tell whether a part of a name is computed."""
    return "*" in str(path)


def may_be_same(first: Path, second: Path) -> bool:
    """Tell whether two names, of which either may be a pattern, can be those of one file."""
    pairs = (first, second), (second, first)
    return any(re.fullmatch(re.escape(str(a)).replace(r"\*", ".*"), str(b)) for a, b in pairs)


def note_written(t: Context, file: Value, content: Written, appends: bool = False) -> None:
    """Remember what goes into a file."""
    for path in paths_of(t, file):
        before = t.files.written.get(path) if appends else None
        if before is None:
            t.files.written[path] = content
        else:
            whole = None if None in (before.text, content.text) else f"{before.text}{content.text}"
            is_rough = before.is_specimen or content.is_specimen or bool(t.scope.loops)
            t.files.written[path] = Written(whole, is_specimen=is_rough)


def note_table(
    t: Context,
    file: Value,
    table: Kind,
    write: Callable[[pd.DataFrame, io.StringIO], object] | None,
    appends: bool = False,
) -> None:
    """Remember a table by what its writer, if that is known, makes of a specimen."""
    specimen, words = _specimen(table), io.StringIO()
    if specimen is not None and write is not None:
        with contextlib.suppress(BootError):
            write(specimen, words)
    content = Written(words.getvalue() or None, is_specimen=True, is_short=table.fewest < 2)
    note_written(t, file, content, appends)


def _specimen(table: Kind) -> pd.DataFrame | None:
    if table.is_grid and table.names and table.element in _SPECIMENS:
        rows = ["p", "q", "r"] if table.shape == "table" else None
        return pd.DataFrame({name: list(_cells(table)) for name in table.names}, rows)
    if table.shape != "frame" or table.item:
        return None
    if not all(column.element in _SPECIMENS for _, column in table.fields):
        return None
    return pd.DataFrame({name: _cells(column) for name, column in table.fields})


def _cells(column: Kind) -> pd.Series:
    first, second = _SPECIMENS[column.element]
    cells = [first, second, None if column.missing else first]
    return pd.Series(cells, dtype="boolean" if column.element == "logical" else None)


def own_files(t: Context, file: Value) -> list[Written]:
    """Return what the script has written under a name; nothing, if the file may be another's."""
    found = [_written_at(t, path) for path in paths_of(t, file)]
    return list(dict.fromkeys(itertools.chain(*found))) if all(found) else []


def _written_at(t: Context, path: Path) -> list[Written]:
    files = t.files
    if path in files.written and not is_pattern(path):
        found = [files.written[path]]
    else:
        found = [] if _may_be_given(t, path) else _matching(t, path)
    if not found:
        files.foreign.add((t.line, path))
    return [] if (t.line, path) in files.foreign else found


def _matching(t: Context, path: Path) -> list[Written]:
    return [content for name, content in t.files.written.items() if may_be_same(name, path)]


def _may_be_given(t: Context, path: Path) -> bool:
    """Tell whether a name fits a file that lies near the script, and is not of its writing."""
    if not is_pattern(path):
        return t.files.find(path) is not None
    endings = {name.suffix for name in t.files.written if may_be_same(name, path)} - {""}
    nearby = (
        found.relative_to(folder)
        for folder, ending in itertools.product(t.files.folders[:1], endings or {".csv"})
        for depth in ("*", "*/*")
        for found in folder.glob(depth + glob.escape(ending))
    )
    own = [name for name in t.files.written if str(name).strip("*/")]
    return any(
        may_be_same(path, name) and not any(may_be_same(name, other) for other in own)
        for name in nearby
    )


def known_text(value: Value, end: str = "\n") -> str | None:
    """Return the lines of a text, each with its end, if they are known."""
    known = value.kind.known
    lines = known if isinstance(known, tuple) else (known,)
    is_known = value.kind.element == "text" and known is not None
    return "".join(f"{line}{end}" for line in lines) if is_known else None


class Sample(NamedTuple):
    """Lines of text. Unless they are exact, specimens stand for the parts that are computed."""

    lines: list[str]
    is_exact: bool


def sample_lines(t: Context, node: Lazy) -> Sample | None:
    """Work out the lines that some code gives, or some that a reader takes to be of their sort."""
    kind = kind_of(t, node)
    if kind.known is not None and TEMPORARY not in str(kind.known):
        known = kind.known if isinstance(kind.known, tuple) else (kind.known,)
        return Sample(list(map(str, rstats.paste(list(known)))), is_exact=True)
    if is_number(kind) and kind.element != "logical":
        return Sample(["2", "3", *["NA"] * kind.missing][: kind.length], is_exact=False)
    if not isinstance(node, Call) or node.name not in ("c", "paste", "paste0", "sprintf"):
        return None
    parts = [sample_part(t, part) for label, part in node.arguments if part and not label]
    options = {label: kind_of(t, part).known for label, part in node.arguments if part and label}
    found = [part for part in parts if part]
    if len(found) < len(parts) or not all(isinstance(word, str) for word in options.values()):
        return None
    columns, is_exact = [part.lines for part in found], all(part.is_exact for part in found)
    if node.name == "c":
        return Sample(list(itertools.chain(*columns)), is_exact)
    if node.name == "sprintf":  # its numbers are texts by now
        layout = CONVERSION.sub(lambda m: m[0] if m[0] == "%%" else "%s", columns[0][0])
        return Sample(list(rstats.sprintf([layout], *columns[1:])), is_exact=False)
    sep = str(options.get("sep", " " * (node.name == "paste")))
    lines = list(rstats.paste(*columns, sep=sep))
    return Sample(
        [str(options["collapse"]).join(lines)] if "collapse" in options else lines, is_exact
    )


def sample_part(t: Context, node: Lazy) -> Sample | None:
    """Do the same for a part of a line, in which a variable's text is taken for one word."""
    if found := sample_lines(t, node):
        return found
    is_word = not isinstance(node, Call) or node.name in ("$", "[", "[[")
    kind = kind_of(t, node)
    return Sample(["a"], is_exact=False) if is_word and kind.element in ("text", "factor") else None


def is_missed(t: Context, file: Value) -> bool:
    """Where a handler waits, fail as R does without the file. Tell whether it is sure to lack."""
    if not t.session.catches or file.kind.cls is Class.CONNECTION or not is_simple(file.code):
        return False
    name = as_node(file)
    words = [
        as_node(literal(part)) for part in ("cannot open file '", "': No such file or directory")
    ]
    warning = r_call("warning", words[0], name, words[1])
    failure = r_call("stop", as_node(literal("cannot open the connection")))
    t.run(r_call("if", r_call("!", r_call("file.exists", name)), r_call("{", warning, failure)))
    return not own_files(t, file) and not any(_may_be_given(t, path) for path in paths_of(t, file))
