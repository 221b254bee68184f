"""glue's templates as calls of paste0, so that the code in them is seen like any other."""

import re
import textwrap

from ..._rlang.parser import parse
from ..._rlang.syntax import NOWHERE, Argument, Call, Constant, Node, RSyntaxError, walk
from ..model.survey import qualified_name
from .forms import from_base

GLUES = {"glue": ("glue", "glue_data"), "stringr": ("str_glue", "str_glue_data")}
_PIECE = re.compile(r"\{\{|\}\}|\{[^{}]*\}|[^{}]+|.", re.DOTALL)


def without_glue(node: Call) -> Call | None:
    """Return the call that a template stands for; None if it is none, or is of a rare form."""
    package, name = qualified_name(node.function)
    if not any(name in names and package in ("", home) for home, names in GLUES.items()):
        return None
    arguments = list(node.arguments)
    data = arguments.pop(0).value if name.endswith("_data") and arguments else None
    named = {label: part for label, part in arguments if label and part}
    texts = [part.value for label, part in arguments if isinstance(part, Constant) and not label]
    sep = named.pop(".sep", Constant("", "character"))
    texts.append(sep.value if isinstance(sep, Constant) else None)
    if len(texts) + len(named) <= len(arguments) - any(a.name == ".sep" for a in arguments):
        return None
    if not all(isinstance(text, str) for text in texts) or any(k[0] == "." for k in named):
        return None
    *lines, between = map(str, texts)
    pieces = [_piece(word) for word in _PIECE.findall(_trimmed(between.join(lines)))]
    parts = [piece for piece in pieces if piece is not None]
    if not len(parts) == len(pieces) > 0:
        return None
    whole = from_base("paste0", *parts)
    if named:
        values = from_base("list")
        values.arguments = tuple(Argument(*pair) for pair in named.items())
        whole = from_base("with", values, whole)
    return from_base("with", data, whole) if data else whole


def _trimmed(template: str) -> str:
    """The lines after the first lose their common indentation, and those at the ends if empty."""
    if "\n" not in template:
        return template
    first, _, rest = template.partition("\n")
    rest = re.sub(r"(\A|\n)[ \t]*\Z", "", textwrap.dedent(rest))
    lines = [first.lstrip(" \t")] * bool(first.strip()) + [rest] * bool(rest)
    return "\n".join(lines).replace("\\\n", "")


def _piece(word: str) -> Node | None:
    if word in ("{{", "}}"):
        return Constant(word[0], "character")
    if word[0] not in "{}":
        return Constant(word, "character")
    try:
        statements = parse(word[1:-1]).statements
    except RSyntaxError:
        return None
    for part in (part for statement in statements for part in walk(statement)):
        part.span = NOWHERE  # it is of the template, not of the script
    return statements[0] if len(statements) == 1 else None
