"""Points and lines: where R takes their coordinates from, and how it joins them."""

import ast
from typing import NamedTuple

from ...._rlang.syntax import Name, is_call
from ...model.context import Context
from ...model.kinds import Untranslatable
from ...model.python import Code, call, code, lift, text, unwrapped
from ...model.table import Lazy
from ...model.traits import Class
from ...model.values import Value, bare, flat, frame, literal, width_of
from ..base.masks import among
from .looks import Looks, draw_each, first, line_looks, point_looks
from .settings import Settings, label_of

_STEPS = {"s": "steps-post", "S": "steps-pre"}


class Series(NamedTuple):
    """Coordinates, and the labels that R gives their axes."""

    x: Value
    y: Value
    xlab: str | None = None
    ylab: str | None = None


def coordinates(t: Context, x: Lazy, y: Lazy | None, settings: Settings) -> Series:
    """Read two vectors, a formula, a table of two columns, a list of x and y, or one vector."""
    given = t.value(x)
    kind = given.kind
    if kind.shape == "formula":
        return _of_formula(
            t, given, settings.value("data") or (t.value(y) if y else None), settings
        )
    if y is not None and (second := t.value(y)).kind.shape != "null":
        return Series(flat(given), flat(second), label_of(x), label_of(y))
    given = t.once(given, "estimate" if kind.cls is Class.DENSITY else "points")
    if kind.shape in ("object", "record") and kind.field("x") and kind.field("y"):
        labels = (label_of(x) and f"{label_of(x)}${axis}" for axis in "xy")
        return Series(t.r("$", given, Name("x")), t.r("$", given, Name("y")), *labels)
    if (kind.is_grid or kind.shape == "frame") and (width_of(kind) or 0) > 1:
        bracket, rows = ("[", [None]) if kind.is_grid else ("[[", [])
        left, right = (flat(t.r(bracket, given, *rows, literal(k))) for k in (1, 2))
        names = kind.names or [name for name, _ in kind.fields]
        return Series(left, right, *(names[:2] or (f"{label_of(x)}[,{k}]" for k in (1, 2))))
    if not kind.is_flat and not kind.is_grid:
        raise Untranslatable(f"a plot of {kind.describe()}")
    if kind.is_grid and kind.width is None:
        t.rely_on(code("_0.shape[1] == 1", given), "R would plot two columns against each other")
    heights = flat(given)
    if kind.is_timed:
        return Series(bare(t.r("time", given)), heights, "Time", label_of(x))
    return Series(t.r("seq_along", heights), heights, "Index", label_of(x))


def _of_formula(t: Context, formula: Value, data: Value | None, settings: Settings) -> Series:
    tree = formula.kind.tree
    if tree is None or len(tree.operands) != 2 or is_call(tree.operands[1], "+", "*", "|"):
        raise Untranslatable("a plot of a formula with other than one term")
    (y, x), data = tree.operands, data and t.once(frame(data), "frame")
    settings.look_among(data)
    return Series(flat(among(t, data, x)), flat(among(t, data, y)), label_of(x), label_of(y))


def as_places(t: Context, value: Value) -> Value:
    """A factor stands for its codes."""
    if value.kind.element == "text":
        raise Untranslatable("a plot of text")
    return t.r("as.integer", value) if value.kind.element == "factor" else value


def draw_series(t: Context, x: Value, y: Value, settings: Settings, default: str) -> None:
    """Draw points, a line, both, steps or spikes, as ``type`` says."""
    x, y = as_places(t, x), as_places(t, y)
    kind = str(settings.known("type") or default)[:1]
    places = unwrapped(x), unwrapped(y)
    if kind == "n":
        t.emit(call("plt.plot", *places, " "))
    elif kind == "h":
        looks = {name: look.code for name, look in line_looks(t, settings).items()}
        t.emit(call("plt.vlines", places[0], 0, places[1], **looks))
    elif kind == "p":
        _draw_points(t, x, y, _only(line_looks(t, settings), "color") | point_looks(t, settings))
    else:
        looks_ = line_looks(t, settings) | (point_looks(t, settings) if kind in "bo" else {})
        t.emit(call("plt.plot", *places, drawstyle=_STEPS.get(kind), **first(looks_)))


def _only(looks: Looks, name: str) -> Looks:
    return {name: looks[name]} if name in looks else {}


def as_points(x: Code, y: Code, marker: Code, **keywords: Code) -> Code:
    """Build the call that draws points alone."""
    if isinstance(marker, ast.Constant) and len(str(marker.value)) == 1:
        return call("plt.plot", x, y, marker, **keywords)
    return call("plt.plot", x, y, " ", marker=marker, **keywords)


def _draw_points(t: Context, x: Value, y: Value, looks: Looks) -> None:
    several = {name for name, look in looks.items() if look.is_several}
    if not several or x.kind.shape == "scalar":
        t.emit(as_points(unwrapped(x), unwrapped(y), **first(looks)))
    elif several & {"marker", "fillstyle"}:
        draw_each(t, {"place": x, "height": y}, looks, as_points)
    else:
        x = t.once(bare(x), "places")
        each = {
            name: code("np.resize(_0, len(_1))", look.code, x) if look.is_several else look.code
            for name, look in looks.items()
        }
        edge, diameter = each.get("color", lift("black")), each.get("markersize")
        if "fillstyle" in each or "markerfacecolor" in each:
            colours = {"edgecolor": edge, "facecolor": each.get("markerfacecolor", lift("none"))}
        else:
            colours = {"color": edge}
        area = diameter and code("_0 ** 2", diameter)
        marker = None if text(each["marker"]) == "'o'" else each["marker"]
        t.emit(call("plt.scatter", x, y, s=area, marker=marker, **colours))


def draw_steps(t: Context, function: Value, settings: Settings) -> None:
    """Draw an empirical distribution function."""
    function, looks = t.once(function, "steps"), first(line_looks(t, settings))
    t.emit(call(ast.Attribute(function.code, "plot"), call("plt.gca"), **looks))
    if settings.known("do.points") is not False:
        colour = looks.get("color")
        # R leaves out the points of a thousand steps or more.
        shown = (
            code("len(_0.quantiles) < 1000", function) if not settings.has("do.points") else None
        )
        corners = (code(f"_0.{name}", function) for name in ("quantiles", "probabilities"))
        t.emit(call("plt.plot", *corners, "o", markersize=4, color=colour, visible=shown))
