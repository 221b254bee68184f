"""Values inside f-strings.

Python spells a few numbers otherwise than R: 100000 for 1e+05, nan for NA. That will do in what is
printed. Text that is kept may become a label or a key, and is *exact*.
"""

import ast
import re
from collections.abc import Sequence

from .... import rstats
from ...model.context import Context
from ...model.items import item_of
from ...model.kinds import scalar
from ...model.python import Code, call, code, lift, method, text
from ...model.values import Value, array_of, as_real, bare, flat, literal
from ..passing import as_shown, with_truth_values

Piece = str | ast.FormattedValue
# The significant digits of paste() and as.character().
PASTED = 15
# Python 3.11 bars these between braces.
_BARRED = re.compile(r'[\\"#\n]')


def field(value: Code | Value, spec: str = "") -> ast.FormattedValue:
    """Build ``{value:spec}``."""
    layout = ast.JoinedStr([ast.Constant(spec)]) if spec else None
    return ast.FormattedValue(lift(value), -1, layout)


def elements_of(value: Value) -> Value:
    """Return a scalar or a vector whose elements can be written."""
    if value.kind.shape == "list" and (
        value.kind.size == 0 or item_of(value.kind).shape == "scalar"
    ):
        kind = item_of(value.kind) if value.kind.size != 0 else scalar("text")
        is_mixed = kind.element in ("plain", "any")  # NumPy would write TRUE as True
        node = call("np.array", value, dtype=code("object")) if is_mixed else array_of(value, kind)
        return Value(node, kind.elements("vector", value.kind.size))
    if value.kind.shape == "object":
        return Value(call("str", value), scalar("text"))
    if value.kind.shape == "formula":
        return Value(value.code, scalar("text"))
    return value if value.kind.shape == "column" else bare(flat(value))


def typed_as_in_r(t: Context, value: Value) -> Value:
    """Prepare a value for those functions of rstats that write it, which go by its type."""
    return as_real(value) if _has_exponent(value) else with_truth_values(t, never_null(value))


def never_null(value: Value) -> Value:
    """A missing text that is taken from an array may be None, which alone is NULL to rstats."""
    kind, node = value.kind, value.code
    if (
        kind.shape != "scalar"
        or not kind.missing
        or kind.element not in ("text", "factor", "plain")
    ):
        return value
    maker = text(node.func) if isinstance(node, ast.Call) else ""
    is_sure = maker.startswith("rstats.") and maker != "rstats.extract"
    return value if is_sure or kind.nullable else value.but(code=call("np.asarray", value))


def _has_exponent(value: Value) -> bool:
    """A number that was typed in is real in R, and 1e+05 is shorter than 100000."""
    known = value.kind.known if isinstance(value.kind.known, tuple) else (value.kind.known,)
    return any(type(n) is int and rstats.paste(float(n)) != str(n) for n in known)


def is_plain(value: Value) -> bool:
    """Tell whether Python writes a scalar as R does."""
    kind = value.kind
    return kind.element in ("text", "integer") and not kind.missing and not _has_exponent(value)


def pasted(t: Context, value: Value) -> Code:
    """Write one value as R does."""
    node = call("rstats.paste", typed_as_in_r(t, value))
    is_wrapped = value.kind.element == "logical" and value.kind.missing
    return code("_0[0]", node) if is_wrapped else node


def pieces_of(t: Context, value: Value, digits: int | None = None) -> list[Piece]:
    """Write one value: exactly or, for printing, to some significant digits."""
    value = as_shown(value) if digits else value
    node, kind = value.code, value.kind
    if isinstance(node, ast.JoinedStr):
        return [
            p if isinstance(p, ast.FormattedValue) else ast.literal_eval(p) for p in node.values
        ]
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return [node.value]
    if isinstance(node, ast.Constant) and isinstance(node.value, bool):
        return [str(node.value).upper()]
    if isinstance(node, ast.Constant) and kind.element == "integer":
        return [str(rstats.paste(float(ast.literal_eval(node))))]
    if is_plain(value) or (digits and kind.element == "integer" and not kind.missing):
        return [field(value)]
    if digits and kind.element in ("real", "number"):
        return [field(value, f".{digits}g")]
    return [field(pasted(t, value))]


def joined(pieces: Sequence[Piece]) -> Value:
    """Make one string: a constant, an f-string, or a call of ``format``."""
    merged: list[Piece] = []
    for piece in pieces:
        if isinstance(piece, str) and merged and isinstance(merged[-1], str):
            merged[-1] += piece
        elif piece != "":
            merged.append(piece)
    fields = [piece for piece in merged if not isinstance(piece, str)]
    if not fields:
        return literal("".join(map(str, merged)))
    if len(merged) == 1 and _is_string(fields[0]):
        return Value(fields[0].value, scalar("text"))
    if any(_BARRED.search(text(part.value)) for part in fields):
        pattern = "".join(map(_in_pattern, merged))
        return Value(method(pattern, "format", *(part.value for part in fields)), scalar("text"))
    parts = [ast.Constant(piece) if isinstance(piece, str) else piece for piece in merged]
    return Value(ast.JoinedStr([*parts]), scalar("text"))


def _is_string(part: ast.FormattedValue) -> bool:
    name = getattr(getattr(part.value, "func", None), "attr", "")
    return part.format_spec is None and name in ("join", "format", "formatC", "paste", "sprintf")


def _in_pattern(piece: Piece) -> str:
    if isinstance(piece, str):
        return piece.replace("{", "{{").replace("}", "}}")
    specs = piece.format_spec.values if isinstance(piece.format_spec, ast.JoinedStr) else []
    return "{" + "".join(f":{ast.literal_eval(spec)}" for spec in specs) + "}"
