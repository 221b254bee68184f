"""Beginning a plot, adding to it, and showing or saving it."""

import ast
import re
from typing import Any

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Name
from ...model.context import Context, kind_of
from ...model.kinds import Kind, Untranslatable, partial_record
from ...model.python import Code, annotated, annotation, call, code, method, plus
from ...model.statements import for_loop
from ...model.survey import survey
from ...model.table import (
    SHOW_PLOT,
    Lazy,
    Unevaluated,
    may_draw_by_name,
    method_for_plots,
    translates,
)
from ...model.traits import Class
from ...model.values import NOTHING, Value, count, effect, expected, frame
from . import settings as s
from .aesthetics import mapping_of, option, with_data
from .arranging import rearranged, with_another
from .parts import (
    DRAWS,
    IN_DOUBT,
    PLOT,
    TITLE,
    flagged,
    flags_of,
    head_of,
    lacks,
    matched,
    plotnine,
)

# Layers of ggplot2 and its extensions that draw random numbers.
_RANDOM = re.compile(r"jitter|repel|beeswarm|quasirandom|sina|boot")


@translates("ggplot", ignores="environment")
def _ggplot(t: Context, data: Lazy | None = None, mapping: Lazy | None = None) -> Value:
    rows = None if data is None or s.is_null(data) else t.value(data)
    rows = rows and frame(t.r("augment", rows) if rows.kind.cls is Class.LM else rows)
    columns = rows.kind if rows else None
    aesthetics = mapping_of(t, columns, mapping)
    arguments = [rows, *filter(None, [aesthetics])] if rows else []
    node = call("rstats.ggplot", *arguments, mapping=None if rows else aesthetics)
    plot = Value(node, PLOT.with_field("data", columns))
    return _noted(plot, plot.code, aesthetics.kind) if aesthetics else plot


@translates(method_for_plots("+"))
def added(t: Context, plot: Value, addition: Lazy) -> Value:
    """Add a part to a plot. One that cannot be translated is marked, and the plot stands."""
    if plot.kind.cls is Class.PLOT_PART:
        sides = (s.built_by("theme")(t, side) for side in (plot, addition))
        return plot.but(code=code("_0 + _1", *sides), visible=True)
    try:
        with t.attempt():
            return _joined(t, plot, with_data(t, plot.kind.field("data"), addition))
    except Untranslatable as reason:
        name = f"{head_of(addition)}()" if head_of(addition) else "a part"
        is_plain = str(reason) == f"{name} has no translation"
        lacks(
            t,
            f"{name}, which has no translation" if is_plain else name,
            None if is_plain else reason,
        )
    kind = flagged(plot.kind, DRAWS, IN_DOUBT) if _may_draw(t, addition) else plot.kind
    return Value(plot.code, kind)


def _may_draw(t: Context, node: Lazy) -> bool:
    if isinstance(node, Value):
        return False
    found = survey([node])
    is_own = any(t.scope.find(name, function=True) for name in found.called)
    is_random = any(map(may_draw_by_name, found.called)) or bool(_RANDOM.search(deparse(node)))
    return is_own or is_random or isinstance(node, Name)


def _joined(t: Context, plot: Value, addition: Value) -> Value:
    kind = addition.kind
    if kind.shape == "null" and isinstance(addition.code, ast.Constant):
        return Value(plot.code, plot.kind)
    if kind.cls is Class.PLOT:
        return with_another(plot, addition)
    if kind.maker == "layout":
        return rearranged(t, plot, addition)
    kinds = [kind]
    if kind.shape in ("list", "record"):
        kinds = kind.contents
        addition = (
            addition.but(code=code("list(_0.values())", addition)) if kind.fields else addition
        )
    if any(each.cls is not Class.PLOT_PART and each.shape != "null" for each in kinds):
        raise expected("a part of a plot", addition)
    start, implied = _without_implied(plot.code) if kind.cls else (plot.code, {})
    overruled = kind.extras if kind.maker == "labs" else ()
    implied = {name: title for name, title in implied.items() if name not in overruled}
    return _noted(plot, code("_0 + _1", start, addition), *kinds, **implied)


def _without_implied(node: Code) -> tuple[Code, dict[str, Code]]:
    match node:
        case ast.BinOp(start, _, ast.Call() as titles) if annotation(titles).is_implied:
            return start, {str(keyword.arg): keyword.value for keyword in titles.keywords}
    return node, {}


def _noted(plot: Value, node: Code, /, *parts: Kind, **implied: Any) -> Value:
    """Note what new parts bring. The titles that only R would give are written at the end."""
    kind = flagged(plot.kind, *flags_of(*parts))
    for part in parts:
        for name, title in part.fields:
            if name.startswith(TITLE) and name.removeprefix(TITLE) not in kind.extras:
                implied[name.removeprefix(TITLE)] = title.constant
        kind = kind.but(extras=kind.extras | part.extras)
    if any(title is not None for title in implied.values()):
        node = code("_0 + _1", node, annotated(plotnine("labs", **implied), is_implied=True))
    return Value(node, kind)


def _drawn(t: Context, plot: Kind, node: Code) -> Value:
    if plot.field(IN_DOUBT):
        t.caveat("R's plot may draw random numbers that this one does not", guided="refuse")
    return effect(t.drawing(node) if plot.field(DRAWS) else node)


@translates(SHOW_PLOT)
def shown(t: Context, x: Value) -> Value:
    """Show a plot or a list of them, or write it to the file that is open."""
    if x.kind.cls is not Class.PLOT:
        item = x.kind.item or x.kind.fields[0][1]
        with t.bound("figure") as each, t.attempt() as attempt:
            last = shown(t, Value(each, item))
            steps, attempt.steps = [*attempt.steps, ast.Expr(last.code)], []
            attempt.draws = [0] * bool(attempt.draws)
        t.emit(for_loop(each, code("_0.values()", x) if x.kind.fields else x.code, steps))
        t.session = t.session.but(plot=None)
        return NOTHING
    if "ggsave" in t.files.mentioned and not isinstance(x.code, ast.Name):
        x = t.named(x, "figure")
    picture = t.session.picture
    is_named = isinstance(x.code, ast.Name) and t.scope.is_top
    t.session = t.session.but(plot=x if is_named else None, is_saved=picture is not None)
    node = method(x, "show") if picture is None else method(x, "save", picture, verbose=False)
    return _drawn(t, x.kind, node)


# The size of the device that R opens when it runs a script, in inches.
_SIDE = 7
_PER_INCH = {"in": 1, "cm": 2.54, "mm": 25.4}


@translates("ggsave")
def _save(t: Context, *options: Unevaluated) -> Value:
    nodes = matched(t, options, "filename plot device path scale width height units dpi")
    if "filename" not in nodes:
        raise Untranslatable("ggsave() without its argument filename")
    file = t.value(nodes.pop("filename"))
    plot = t.value(nodes.pop("plot")) if "plot" in nodes else t.r("last_plot")
    if plot.kind.cls is not Class.PLOT:
        raise expected("a ggplot", plot)
    if "path" in nodes:
        file = t.r("file.path", nodes.pop("path"), file)
    units, dpi = option(t, nodes, "units", "in"), nodes.pop("dpi", None)
    dots = s.plain(t, dpi) if dpi and kind_of(t, dpi).element != "text" else 300
    per_inch = dots if units == "px" else _PER_INCH.get(units, 1)
    width, height = (
        _SIDE if side is None else side if units == "in" else code("_0 / _1", side, per_inch)
        for side in (s.plain(t, nodes[k]) if k in nodes else None for k in ("width", "height"))
    )
    if plot.kind.maker:  # plots side by side take their size from the last one's theme
        sized = code("_0 + _1", plot, plotnine("theme", figure_size=(width, height)))
        return _drawn(t, plot.kind, method(sized, "save", file, dpi=dots))
    is_large = "limitsize" in nodes
    sizes = {"width": width, "height": height, "limitsize": False if is_large else None}
    return _drawn(t, plot.kind, method(plot, "save", file, **sizes, dpi=dots, verbose=False))


# The columns of a built layer that are R's, for the statistics that make them.
_BUILT = ("x", "y", "xmin", "xmax", "ymin", "ymax", "count", "density", "ncount", "ndensity")
_LAYER = Kind("frame", fields=tuple((name, Kind("column", "real", True)) for name in _BUILT))


def _built(t: Context, plot: Value, node: Code) -> Code:
    if plot.kind.cls is not Class.PLOT or plot.kind.maker:
        raise expected("one ggplot", plot)
    return _drawn(t, plot.kind, node).code


@translates("layer_data", "get_layer_data")
def _layer_data(t: Context, plot: Value, i: Value | None = None) -> Value:
    node = method(plot, "layer_data", *([plus(count(i), -1)] if i else []))
    return Value(_built(t, plot, node), _LAYER)


@translates("ggplot_build")
def _build(t: Context, plot: Value) -> Value:
    if plot.kind.field(DRAWS):
        raise Untranslatable("ggplot_build() of a plot that draws random numbers")
    plot = t.once(plot, "figure")
    node = code("{'data': [_0.layer_data(k) for k in range(len(_0.layers))]}", plot)
    return Value(_built(t, plot, node), partial_record(data=Kind("list", item=_LAYER, fewest=1)))


@translates("last_plot")
def _last_plot(t: Context) -> Value:
    if t.session.plot is None or not t.scope.is_top:
        raise Untranslatable("which plot was made last is not known here")
    return t.session.plot.but(visible=True)
