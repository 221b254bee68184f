"""YAML as the R code for what R's yaml package reads from it."""

import math
from typing import TYPE_CHECKING

from .._rlang.deparser import quote, quote_name
from .lines import Unfollowed

if TYPE_CHECKING:
    import yaml

_STANDARD = "tag:yaml.org,2002:"
_CODE_TAGS = ("!expr", "!r")


def composed(text: str) -> "yaml.Node | None":
    """Parse YAML into nodes, which keep their tags and their lines."""
    import yaml

    try:
        node: yaml.Node | None = yaml.compose(text, Loader=yaml.SafeLoader)
    except (yaml.YAMLError, RecursionError) as error:
        raise Unfollowed(f"this is not YAML ({getattr(error, 'problem', None) or error})") from None
    return node


def fields(node: "yaml.Node | None", *keys: str) -> dict[str, "yaml.Node"]:
    """Return the entries of a mapping, or of the one that ``keys`` lead to, if there is one."""
    import yaml

    entries = node.value if isinstance(node, yaml.MappingNode) else []
    found = {str(key.value): value for key, value in entries}
    return fields(found.get(keys[0]), *keys[1:]) if keys else found


def r_code(node: "yaml.Node") -> str:
    try:
        return _typed_code(node)[1]
    except RecursionError:
        raise Unfollowed("a value in the YAML holds itself") from None


def _typed_code(node: "yaml.Node") -> tuple[str, str]:
    import yaml

    if isinstance(node, yaml.MappingNode):
        entries = (f"{quote_name(k)} = {_typed_code(v)[1]}" for k, v in fields(node).items())
        return "list", f"list({', '.join(entries)})"
    if isinstance(node, yaml.SequenceNode):
        items = [_typed_code(item) for item in node.value]
        kinds = {kind for kind, _ in items}
        is_vector = len(kinds) == 1 and kinds <= {"bool", "int", "float", "str"}
        return "list", f"{'c' if is_vector else 'list'}({', '.join(code for _, code in items)})"
    if node.tag in _CODE_TAGS:
        return "code", node.value
    kind = node.tag.removeprefix(_STANDARD)
    if kind == "null":
        return kind, "NULL"
    # R leaves 1_000 and 1:30 as text.
    if kind not in ("bool", "int", "float") or set(node.value) & {"_", ":"}:
        return "str", quote(node.value)
    try:
        value = yaml.constructor.SafeConstructor().construct_object(node)
    except (ValueError, KeyError):
        raise Unfollowed(f"{node.value} is not what its tag in the YAML says") from None
    if kind == "float":
        return kind, "NaN" if math.isnan(value) else str(value).replace("inf", "Inf")
    return kind, str(value).upper() if kind == "bool" else f"{value}L"
