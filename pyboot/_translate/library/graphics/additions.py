"""Lines, shapes and points that are added to a plot."""

import ast
import functools
import re

from ...._rlang.deparser import deparse
from ...model.context import Context, kind_of
from ...model.kinds import UNKNOWN, Untranslatable, scalar
from ...model.python import Code, call, code, lift, unwrapped
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Class
from ...model.values import NOTHING, Value, array, bare, flat, literal, numeric
from .looks import Look, Looks, colour, draw_each, first, line_looks
from .series import as_places, coordinates, draw_series, draw_steps
from .settings import Settings
from .summaries import plot_of_cells

# Or the axes would stretch to a point that only fixes a line.
_KEEP_LIMITS = "plt.axis(plt.axis())"
_NO_INTERCEPT = re.compile(r"- ?1\b|\b0\b")


def _series(name: str, default: str) -> None:
    @translates(name)
    def build(t: Context, x: Lazy, y: Lazy | None = None, *options: Unevaluated) -> Value:
        cls = kind_of(t, x).cls
        if cls is Class.HISTOGRAM:
            plot_of_cells(t, t.value(x), [Unevaluated("add", literal(True)), *options])
        elif cls is Class.ECDF:
            draw_steps(t, t.value(x), Settings(t, options, "verticals do.points"))
        else:
            settings = Settings(t, options, "type data add xlab ylab main xlim ylim")
            settings.take("type")
            draw_series(t, *coordinates(t, x, y, settings)[:2], settings, default)
        return NOTHING


_series("lines", "l")
_series("points", "p")


def _places(t: Context, settings: Settings, *names: str) -> dict[str, Value]:
    """Return those of some coordinates that were given."""
    nodes = {name: node for name in names if (node := settings.node(name)) is not None}
    values = {name: t.value(node) for name, node in nodes.items()}
    return {name: as_places(t, flat(v)) for name, v in values.items() if v.kind.shape != "null"}


@translates("abline")
def _abline(t: Context, *options: Unevaluated) -> Value:
    settings = Settings(t, options, "a b h v reg coef")
    settings.take("a", "b", "h", "v")
    looks = line_looks(t, settings)
    line = settings.node("reg") or settings.node("coef") or settings.node("a")
    if line is not None:
        if settings.has("b"):
            a, b = (t.r("[[", part, literal(1)) for part in _places(t, settings, "a", "b").values())
        else:
            a, b = _intercept_and_slope(t, t.value(line))
        t.emit(code(_KEEP_LIMITS))
        t.emit(call("plt.axline", (0, a), slope=b, **first(looks)))
    for name, places in _places(t, settings, "h", "v").items():
        draw_each(t, {"place": places}, looks, functools.partial(call, f"plt.ax{name}line"))
    return NOTHING


def _intercept_and_slope(t: Context, line: Value) -> tuple[Value, Value]:
    formula = line.kind.fitting and line.kind.fitting.formula
    if line.kind.shape != "object" or (formula and not _NO_INTERCEPT.search(deparse(formula))):
        pair = t.once(t.r("coef", line) if formula else flat(line), "line")
        return t.r("[[", pair, literal(1)), t.r("[[", pair, literal(2))
    # A fit through the origin has only a slope.
    pair = t.named(Value(code("[0, *_0.coef()[:2]][-2:]", line), UNKNOWN), "line")
    return Value(code("_0[0]", pair), scalar()), Value(code("_0[1]", pair), scalar())


def _ends(t: Context, settings: Settings) -> dict[str, Value]:
    settings.take("x0", "y0", "x1", "y1")
    ends = _places(t, settings, "x0", "y0", "x1", "y1")
    if not {"x0", "y0"} < ends.keys():
        raise Untranslatable("a line that lacks an end")
    for axis in "xy":
        if f"{axis}1" not in ends:
            ends[f"{axis}0"] = ends[f"{axis}1"] = t.once(ends[f"{axis}0"], "places")
    return {name: ends[name] for name in ("x0", "y0", "x1", "y1")}


def _segment(x0: Code, y0: Code, x1: Code, y1: Code, **looks: Code) -> Code:
    return call("plt.plot", [x0, x1], [y0, y1], **looks)


@translates("segments")
def _segments(t: Context, *options: Unevaluated) -> Value:
    settings = Settings(t, options, "x0 y0 x1 y1")
    draw_each(t, _ends(t, settings), line_looks(t, settings), _segment)
    return NOTHING


@translates("arrows")
def _arrows(t: Context, *options: Unevaluated) -> Value:
    settings = Settings(t, options, "x0 y0 x1 y1")
    ends, heads = _ends(t, settings), settings.known("code")
    back, front = heads in (1, 3), heads in (None, 2, 3)
    shape = "<" * back + "-" + ">" * front
    if settings.known("angle") == 90:  # the usual way to draw error bars
        shape = f"|-|, widthA={0.4 * back}, widthB={0.4 * front}"

    def arrow(x0: Code, y0: Code, x1: Code, y1: Code, **looks: Code) -> Code:
        style = {"arrowstyle": shape, "shrinkA": 0, "shrinkB": 0, **looks}
        return call("plt.annotate", "", (x1, y1), (x0, y0), arrowprops=style, annotation_clip=False)

    draw_each(t, ends, line_looks(t, settings), arrow)
    return NOTHING


def _area_looks(t: Context, settings: Settings) -> Looks:
    looks = line_looks(t, settings)
    fill = looks.pop("color", Look(lift("none")))
    edge = colour(t, settings.value("border")) or Look(lift("black"))
    shading = {"alpha": Look(lift(0.3))} if settings.has("density") else {}
    return {"facecolor": fill, "edgecolor": edge, **looks, **shading}


@translates("polygon")
def _polygon(t: Context, x: Lazy, y: Lazy | None = None, *options: Unevaluated) -> Value:
    settings = Settings(t, options, "density")
    corners = (unwrapped(bare(side)) for side in coordinates(t, x, y, settings)[:2])
    t.emit(call("plt.fill", *corners, **first(_area_looks(t, settings))))
    return NOTHING


@translates("rect")
def _rect(t: Context, *options: Unevaluated) -> Value:
    names = ("xleft", "ybottom", "xright", "ytop")
    settings = Settings(t, options, " ".join([*names, "density"]))
    settings.take(*names)
    if len(sides := _places(t, settings, *names)) < len(names):
        raise Untranslatable("a rectangle that lacks a side")

    def area(left: Code, bottom: Code, right: Code, top: Code, **looks: Code) -> Code:
        return call("plt.fill_between", [left, right], bottom, top, **looks)

    draw_each(t, sides, _area_looks(t, settings), area)
    return NOTHING


@translates("stats::qqline")
def _qqline(t: Context, y: Lazy, *options: Unevaluated) -> Value:
    looks = first(line_looks(t, Settings(t, options, "")))
    quartiles = call("rstats.quantile", array(numeric(t.value(y))), [0.25, 0.75], na_rm=True)
    points = code("zip(rstats.qnorm([0.25, 0.75]), _0, strict=True)", quartiles)
    t.emit(call("plt.axline", ast.Starred(points), **looks))
    return NOTHING


@translates("rug")
def _rug(t: Context, x: Lazy, *options: Unevaluated) -> Value:
    settings = Settings(t, options, "side ticksize quiet")
    side, looks = settings.known("side") or 1, first(line_looks(t, settings))
    places, edge = array(numeric(t.value(x))), (0, 0.03) if side in (1, 2) else (0.97, 1)
    function, axis = ("vlines", "x") if side in (1, 3) else ("hlines", "y")
    along = code(f"plt.gca().get_{axis}axis_transform()")
    t.emit(call(f"plt.{function}", places, *edge, transform=along, **{"linewidth": 0.5, **looks}))
    return NOTHING


@translates("grid")
def _grid(t: Context, *options: Unevaluated) -> Value:
    settings = Settings(t, options, "nx ny")
    t.emit(call("plt.grid", **{"linestyle": ":", **first(line_looks(t, settings))}))
    return NOTHING


@translates("box")
def _box(t: Context, *options: Unevaluated) -> Value:
    Settings(t, options, "which")
    t.emit(code("plt.gca().spines[:].set_visible(True)"))
    return NOTHING
