"""The text that a script writes to a file from its own constants."""

from collections.abc import Sequence

from ..._rlang.deparser import deparse
from ..._rlang.syntax import Call, Node, Span, walk
from ..model.context import Context, kind_of
from ..model.kinds import Untranslatable
from ..model.survey import function_name
from ..model.table import DOTS, match

_WRITERS = {
    "writeLines": ("text", "con", "sep"),
    "write_lines": ("x", "file", "sep", "na", "append"),
    "cat": (DOTS, "file", "sep", "append"),
}


def text_written(t: Context, script: Sequence[Node], file: Node, before: Span) -> str | None:
    """Return what a file holds, if statements of the top level have written it."""
    held: str | None = None
    for top in (node for node in script if 0 < node.span.line <= before.line):
        for node in (part for part in walk(top) if isinstance(part, Call)):
            if function_name(node) not in _WRITERS or (parts := _parts(node, file)) is None:
                continue
            pieces, glue, appends = parts
            if node is not top or (appends and held is None):
                raise Untranslatable("it runs a file that is written in a branch, or added to")
            lines = [word for piece in pieces for word in _words(t, piece)]
            between = _words(t, glue)[0] if glue else " " if node.name == "cat" else "\n"
            ends = between if node.name != "cat" or "\n" in between else ""
            held = (held or "") * appends + between.join(lines) + ends
    return held


def _parts(node: Call, file: Node) -> tuple[list[Node], Node | None, bool] | None:
    """Return what a call writes to the file, what it puts between, and whether it appends."""
    formals = _WRITERS[function_name(node)]
    given, dots = match(node.name, [*formals, *[DOTS] * (DOTS not in formals)], node.arguments)
    target, appends = given.get(formals[1]), given.get("append")
    if isinstance(target, Call) and target.name == "<-":
        target = target.operands[0]
    if target is None or deparse(target) != deparse(file):
        return None
    pieces = [given.get(formals[0]), *(value for _, value in dots)]
    return [*filter(None, pieces)], given.get("sep"), bool(appends and deparse(appends)[0] == "T")


def _words(t: Context, node: Node) -> list[str]:
    known = kind_of(t, node).known
    items = known if isinstance(known, tuple) else (known,)
    if not all(isinstance(item, str) for item in items):
        raise Untranslatable("it runs a file whose text is computed")
    return list(map(str, items))
