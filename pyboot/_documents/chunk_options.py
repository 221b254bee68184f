"""A chunk's options, from its header and its ``#|`` lines, as R code under knitr's names."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from .._rlang.deparser import quote
from .._rlang.parser import parse_expression
from .._rlang.syntax import Call, Node, RSyntaxError
from .lines import Unfollowed
from .yaml_values import composed, fields, r_code

if TYPE_CHECKING:
    import yaml

# The options that bear on what is run.
DECIDING = frozenset(("eval", "error", "engine", "child", "file", "code", "ref.label"))

_YAML_ENTRY = re.compile(r"(?:\s*#.*\n)*\s*[^\s:]+:(?:\s|$)")


def expression(code: str) -> Node:
    try:
        return parse_expression(code)
    except RSyntaxError as error:
        raise Unfollowed(f"the chunk's options are not R ({error.reason})") from None


def source(node: Node, text: str) -> str:
    return text[node.span.start : node.span.end]


def header_options(text: str) -> dict[str, str]:
    """Read ``name, echo = FALSE, fig.dim = c(4, 3)``. A label needs no quotes, and is not R."""
    text, label = text.strip(" \t,"), ""
    if not text.startswith(("'", '"')):
        head, is_named, _ = text.partition("=")
        last_break = head.rfind(",") if "," in head else head.rstrip().rfind(" ")
        end = last_break + 1 if is_named else len(text)
        label, text = text[:end].strip(" \t,"), text[end:]
    code = f"alist({text}\n)"
    listed = expression(code)
    if not isinstance(listed, Call) or listed.name != "alist":
        raise Unfollowed("the chunk's options are not R (a bracket is closed too early)")
    unnamed = [source(value, code) for name, value in listed.arguments if value and not name]
    label = quote(label) if label else "".join(unnamed[:1])
    named = {name: source(value, code) for name, value in listed.arguments if name and value}
    return ({"label": label} if label else {}) | named


def commented_options(lines: list[str], language: str) -> tuple[dict[str, str], int]:
    """Read the ``#|`` lines that begin a chunk or a cell, and count them."""
    # Without the space, knitr takes the line for a comment.
    mark = "#| " if language == "r" else "#|"
    count = next((k for k, line in enumerate(lines) if not line.startswith(mark)), len(lines))
    text = "\n".join(line[2:].removeprefix(" ") for line in lines[:count])
    if _YAML_ENTRY.match(text):
        return yaml_options(fields(composed(text))), count
    return header_options(text), count


def yaml_options(entries: Mapping[str, "yaml.Node"]) -> dict[str, str]:
    return {name.replace("-", "."): r_code(value) for name, value in entries.items()}
