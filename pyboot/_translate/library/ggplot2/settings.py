"""Readers of arguments: each gives what plotnine takes for one of R's, or None for nothing."""

import ast
from typing import Any

from ...._base.colours import hex_of
from ...._rlang.parser import parse
from ...._rlang.syntax import Call, Constant, Node, RSyntaxError, call as r_call
from ...model.context import Context, constant, kind_of
from ...model.kinds import Untranslatable, vector
from ...model.python import Code, call, code, lift, text, unwrapped
from ...model.table import Lazy
from ...model.traits import Class
from ...model.values import Value, array, bare, expected, flat, settled, single, stand_in
from ..graphics import plotmath
from .parts import Reader, arguments_of, head_of, plotnine

POINTS_PER_MM = 72.27 / 25.4
_POINTS = {"pt": 1, "points": 1, "mm": POINTS_PER_MM, "cm": 10 * POINTS_PER_MM, "lines": 13.2}
_POINTS |= dict.fromkeys(("in", "inch", "inches"), 72.27) | {"line": 13.2, "npc": 350}
_SHAPES = {"square": 15, "circle": 19, "triangle": 17, "diamond": 18, "plus": 3, "cross": 4}
_SHAPES |= {"square open": 0, "circle open": 1, "triangle open": 2, "diamond open": 5, "+": 3}
_SHAPES |= {"circle filled": 21, "square filled": 22, "asterisk": 8, "bullet": 20}


def is_na(node: Lazy) -> bool:
    """Tell whether an argument is written as NA."""
    return isinstance(node, Constant) and node.value is None and node.kind != "NULL"


def is_null(node: Lazy) -> bool:
    """Tell whether an argument is written as NULL."""
    if isinstance(node, Value):
        return node.kind.shape == "null"
    return isinstance(node, Constant) and node.kind == "NULL"


def plain(t: Context, node: Lazy) -> Code | None:
    """Read one value, or several."""
    if head_of(node) == "waiver" or (value := t.value(node)).kind.shape == "null":
        return None
    value = settled(bare(flat(value)))
    items = unwrapped(value)
    return items if isinstance(items, ast.List) else value.code


def one(t: Context, node: Lazy) -> Code | None:
    """Read a single value, which may be held as an array."""
    value = t.value(node)
    return None if value.kind.shape == "null" else single(value).code


def several(t: Context, node: Lazy) -> Code | None:
    """Read values as a list."""
    value = t.value(node)
    if value.kind.shape == "null":
        return None
    items = unwrapped(array(value))
    return items if isinstance(items, ast.List) else call("list", items)


def ends(t: Context, node: Lazy) -> Code | None:
    """Read two limits, of which NA leaves one open."""
    items = several(t, node)
    if not isinstance(items, ast.List):
        return items and call("tuple", *getattr(items, "args", ()))
    return ast.Tuple([lift(None) if text(end) == "np.nan" else end for end in items.elts])


def whole(t: Context, node: Lazy) -> Code | None:
    """Read a count."""
    value = t.value(node)
    if value.kind.shape == "null":
        return None
    return (value if value.kind.element == "integer" else t.r("as.integer", value)).code


def word_among(words: str, **renamed: Any) -> Reader:
    """Make a reader of an option that is one of a few words."""
    meanings = {word: word for word in words.split()} | renamed

    def reader(t: Context, node: Lazy) -> Any:
        word = constant(t, t.value(node))
        if word is not None and word not in meanings:
            raise Untranslatable(f"plotnine has no {word!r}")
        return meanings.get(word)

    return reader


def colour(t: Context, node: Lazy) -> Any:
    """Read colours for a layer or a manual scale, where `rstats.ggplot` knows R's names."""
    if head_of(node) in ("alpha", "adjustcolor"):
        return fixed_colour(t, node)
    return "none" if is_na(node) else plain(t, node)


def fixed_colour(t: Context, node: Lazy) -> Any:
    """Read colours that go straight to matplotlib."""
    if is_na(node) or is_null(node):
        return "none" if is_na(node) else None
    if head_of(node) in ("alpha", "adjustcolor"):
        shade, opacity, *_ = *arguments_of(node, "colour alpha.f").values(), None
        share = constant(t, t.value(opacity), 1.0) if opacity else 1
        return f"{_hex(constant(t, t.value(shade)))[:7]}{round(255 * share):02X}"
    if (known := constant(t, t.value(node))) in ("black", "white", "red", "blue"):
        return known
    return list(map(_hex, known)) if isinstance(known, tuple) else _hex(known)


def _hex(name: str | int) -> str:
    if (found := hex_of(name)) is None:
        raise Untranslatable(f"R has no colour {name!r}")
    return found


def shape(t: Context, node: Lazy) -> Any:
    """Read shapes. Numbers stay R's, and a letter stands for itself."""
    words = t.value(node).kind.words if isinstance(node, Constant | Call) else None
    if not words:
        return "" if is_na(node) else plain(t, node)
    shapes = [_SHAPES.get(w, w if w in ".|" else f"${w}$" if w.isalnum() else 8) for w in words]
    return shapes[0] if len(shapes) == 1 else shapes


def line_type(t: Context, node: Lazy) -> Any:
    """Read types of line. One that spells out its dashes is dashed."""
    words = node.value if isinstance(node, Constant) else None
    return "dashed" if isinstance(words, str) and not words.isalpha() else plain(t, node)


def text_size(t: Context, node: Lazy) -> Code:
    """Turn millimetres into points."""
    value = t.value(node)
    if value.kind.number is not None:
        return lift(round(value.kind.number * POINTS_PER_MM, 1))
    return code("_0 * _1", bare(value), round(POINTS_PER_MM, 2))


def points(t: Context, node: Lazy) -> float:
    """Read a length, such as ``unit(2, "mm")``, in points."""
    if head_of(node) != "unit":
        return float(constant(t, t.value(node), 0.0))
    given = {k: constant(t, t.value(v)) for k, v in arguments_of(node, "x units").items()}
    if given.get("units") not in _POINTS or not isinstance(given.get("x"), int | float):
        raise Untranslatable("a length in such units")
    return float(round(given["x"] * _POINTS[given["units"]], 1))


def arrow(t: Context, node: Lazy) -> Code | None:
    """Read a call of ``arrow``."""
    if head_of(node) != "arrow":
        raise Untranslatable("an arrow that is not written in place")
    given = arguments_of(node, "angle length ends type")
    inches = round(points(t, given.pop("length")) / 72.27, 2) if "length" in given else None
    return plotnine("arrow", length=inches, **{k: plain(t, v) for k, v in given.items()})


def label(t: Context, node: Lazy) -> Any:
    """Read a title, which may be mathematics. NULL leaves an empty one."""
    if is_null(node) or head_of(node) == "element_blank":
        return ""
    if head_of(node) == "waiver":
        return None
    value = plotmath.label(t, node)
    value = bare(flat(value if value.kind.element == "text" else t.r("as.character", value)))
    return value.code if value.kind.shape == "scalar" else code("_0[0]", value)


def labels(t: Context, node: Lazy) -> Any:
    """Read one label or several, which may be mathematics."""
    return plain(t, plotmath.label(t, node))


def parsed_label(t: Context, node: Lazy | None) -> Lazy:
    """Read text that holds R's mathematics, for ``parse = TRUE``."""
    words = kind_of(t, node).constant if node else None
    if not isinstance(words, str):
        raise Untranslatable("mathematics in a label whose text is computed")
    return r_call("expression", parsed(words))


def parsed(words: str) -> Node:
    """Read text that stands for R's code."""
    try:
        (only,) = parse(words).statements
    except (RSyntaxError, ValueError):
        raise Untranslatable(f"{words!r} is not one expression") from None
    return only


def face(t: Context, node: Lazy) -> str:
    """Read the face of a font, by its name or its number."""
    known = constant(t, t.value(node))
    return {2: "bold", 3: "italic", 4: "bold.italic"}.get(known, str(known))


def function_of_numbers(t: Context, node: Lazy, *extra: Value) -> tuple[Code, dict[str, Code]]:
    """Read a function of a vector. Also return its further arguments, by Python's names."""
    numbers = stand_in(vector("real", fewest=2))
    found = t.callback(node, [numbers, *extra], hint="curve")
    if found.outcome.draws or not found.outcome.result.is_flat:
        raise Untranslatable("a function that draws random numbers, or gives no vector")
    return found.code, found.named


def by_name(reader: Reader) -> Reader:
    """Make a reader of values in the order of the levels, or under their names."""

    def values(t: Context, node: Lazy) -> Any:
        if isinstance(node, Call) and node.name == "c" and node.operands:
            kinds = [] if head_of(node.operands[0]) else [kind_of(t, n) for n in node.operands]
            if all(kind.shape == "scalar" for kind in kinds) and (kinds or node.arguments[0].name):
                items = [reader(t, item) for item in node.operands]
                keys = [key for key, _ in node.arguments]
                return dict(zip(keys, items, strict=True)) if all(keys) else items
        if head_of(node) in ("alpha", "adjustcolor"):
            return reader(t, node)
        value = t.value(node)
        if value.kind.shape in ("named", "record"):
            return call("dict", value)
        names = value.kind.names
        return code("dict(zip(_0, _1))", list(names), array(value)) if names else several(t, value)

    return values


def built_by(*makers: str) -> Reader:
    """Make a reader of an argument that is itself a part, such as a position or a guide."""

    def reader(t: Context, node: Lazy) -> Code:
        value = t.value(node)
        if value.kind.cls is not Class.PLOT_PART or value.kind.maker not in makers:
            raise expected(f"a plot's {makers[0]}", value)
        return value.code

    return reader
