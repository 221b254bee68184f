"""The package ggformula, each of whose calls is written as ggplot2's."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..._rlang.parser import parse_expression
from ..._rlang.syntax import Argument, Call, Constant, Name, Node, call as r_call
from ..model.context import Context
from ..model.kinds import Kind, Untranslatable
from ..model.survey import survey
from ..model.table import Lazy, Unevaluated, translates
from ..model.traits import Class
from ..model.values import Value, expected
from .ggplot2.plots import added
from .mosaic.formulas import formula_in

_TITLES = {"xlab": "x", "ylab": "y", "title": "title", "subtitle": "subtitle", "caption": "caption"}
_SHARES = "after_stat(count / sum(count))"


class _Layer(NamedTuple):
    """One of ggplot2's layers, and in R's code what ggformula sets otherwise than it does."""

    function: str
    settings: Mapping[str, str] = {}
    y: str = ""
    y_title: str = ""
    x: str = "x"  # the aesthetic of a formula's right side


_HISTOGRAM = {"bins": "25", "alpha": "0.5"}
_PLAIN = "abline area bar boxplot col dotplot errorbar freqpoly hline jitter line path point rug"
_LAYERS = {
    **{name: _Layer(f"geom_{name}") for name in f"{_PLAIN} step text violin vline".split()},
    "counts": _Layer("geom_bar"),
    "dens": _Layer("geom_line", {"stat": "'density'", "alpha": "0.5"}),
    "density": _Layer("geom_density", {"alpha": "0.5", "fill": "'grey20'", "color": "NA"}),
    "dhistogram": _Layer("geom_histogram", _HISTOGRAM, "after_stat(density)"),
    "histogram": _Layer("geom_histogram", _HISTOGRAM),
    "lm": _Layer("geom_smooth", {"method": "'lm'", "se": "FALSE"}),
    "percents": _Layer("geom_bar", {}, "after_stat(100 * count / sum(count))", "percent"),
    "props": _Layer("geom_bar", {}, _SHARES, "proportion"),
    "qq": _Layer("geom_qq", x="sample"),
    "qqline": _Layer("geom_qq_line", {"linetype": "'dashed'", "alpha": "0.7"}, x="sample"),
    "smooth": _Layer("geom_smooth", {"se": "FALSE"}),
}


def of_ggplot2(name: str, /, *operands: Node, **named: Node) -> Call:
    """Build a call of one of ggplot2's functions."""
    arguments = [*(Argument(None, n) for n in operands), *(Argument(*p) for p in named.items())]
    return Call(r_call("::", Name("ggplot2"), Name(name)), tuple(arguments))


def _written(options: Sequence[Unevaluated]) -> list[Argument]:
    arguments = [Argument(k, node) for k, node in options if not isinstance(node, Value)]
    if len(arguments) < len(options):
        raise Untranslatable("a plot's arguments are passed on from a function")
    return arguments


def _roles(
    t: Context, arguments: list[Argument]
) -> tuple[Value | None, Call | None, Lazy | None, dict[str, Node]]:
    """Sort out the plot that is added to, the formula, the data, and the other arguments."""
    named = {str(label).replace("colour", "color"): n for label, n in arguments if label and n}
    unnamed = [node for label, node in arguments if node and not label]
    unnamed[:0] = filter(None, (named.pop(label, None) for label in ("object", "gformula")))
    plot, formula = None, None
    data: Lazy | None = named.pop("data", None)
    for node in unnamed:
        if formula is None and (formula := formula_in(t, node)):
            continue
        value = t.value(node)
        if value.kind.cls is Class.PLOT:
            plot = value
        else:
            data = value
    return plot, formula, data, named


def _panels(conditions: Node) -> Call:
    if isinstance(conditions, Call) and conditions.name == "~":
        return of_ggplot2("facet_grid", conditions)
    return of_ggplot2("facet_wrap", r_call("~", conditions))


def _places(formula: Call | None, layer: _Layer) -> tuple[dict[str, Node], Node | None]:
    """Read ``y ~ x | panels``, in which the panels may be ``rows ~ columns``."""
    if formula is None:
        return {}, None
    columns = None
    if isinstance(inner := formula.operands[0], Call) and inner.name == "~":
        formula, columns = inner, formula.operands[1]
    *left, right = formula.operands
    x, *given = right.operands if isinstance(right, Call) and right.name == "|" else [right]
    if any(isinstance(side, Call) and side.name == "+" for side in left):
        raise Untranslatable("a layer's formula has several variables on its left")
    places = {layer.x: x} | dict(zip("y", left, strict=False))
    return places, r_call("~", *given, columns) if columns else next(iter(given), None)


def _layer(name: str, layer: _Layer) -> None:
    @translates(f"gf_{name}", draws=name == "jitter")
    def build(t: Context, *options: Unevaluated) -> Value:
        plot, formula, data, named = _roles(t, _written(options))
        places, panels = _places(formula, layer)
        titles = {_TITLES[label]: named.pop(label) for label in list(named) if label in _TITLES}
        rows = None if data is None else t.value(data)
        mapping = _mapped(named, rows.kind if rows else plot.kind.field("data") if plot else None)
        if layer.y:
            if layer.y_title and panels:
                raise Untranslatable("shares within each panel")
            mapping["y"] = parse_expression(layer.y)
            titles = {"y": Constant(layer.y_title or "density", "character")} | titles
        if "interval" in named:
            named["se"] = _has_band(named.pop("interval"))
        usual = {k: parse_expression(v) for k, v in layer.settings.items() if k not in mapping}
        if {"binwidth", "breaks"} & named.keys():
            usual.pop("bins", None)
        if plot is None:
            plot = t.r("ggplot", data=rows, mapping=of_ggplot2("aes", **places) if places else None)
            rows, places = None, {}
        aes = [of_ggplot2("aes", **(places | mapping))] if places or mapping else []
        part: Lazy = of_ggplot2(layer.function, *aes, **(usual | named))
        if rows is not None:
            settings = (Unevaluated(*setting) for setting in (usual | named).items())
            part = t.r(layer.function, *aes, *settings, data=rows)
        plot = added(t, plot, part)
        plot = added(t, plot, _panels(panels)) if panels else plot
        return added(t, plot, of_ggplot2("labs", **titles)) if titles else plot


def _mapped(named: dict[str, Node], data: Kind | None) -> dict[str, Node]:
    """Take out the arguments that are formulas. A line's place that reads no column is set."""
    mapping = {}
    for label, node in list(named.items()):
        if isinstance(node, Call) and node.name == "~" and len(node.operands) == 1:
            named[label] = node.operands[0]
            is_column = data is not None and any(map(data.field, survey([node]).mentions))
            if is_column or not (label.endswith("intercept") or label == "slope"):
                mapping[label] = named.pop(label)
    return mapping


def _has_band(interval: Node) -> Constant:
    if not isinstance(interval, Constant) or interval.value not in ("none", "confidence"):
        raise Untranslatable("a band round a line that is not a confidence band")
    return Constant(interval.value == "confidence", "logical")


for _name, _row in _LAYERS.items():
    _layer(_name, _row)


def _plot(value: Value) -> Value:
    if value.kind.cls is not Class.PLOT:
        raise expected("a ggplot", value)
    return value


def _addition(name: str) -> None:
    @translates(f"gf_{name}")
    def build(t: Context, object: Value, *options: Unevaluated) -> Value:
        return added(t, _plot(object), Call(of_ggplot2(name).function, tuple(_written(options))))


for _name in "labs", "lims", "facet_wrap", "facet_grid":
    _addition(_name)


@translates("gf_refine", "gf_theme")
def _refine(t: Context, object: Value, *options: Unevaluated) -> Value:
    """``gf_theme`` also takes a theme's function, and single settings."""
    plot, settings = _plot(object), dict[str, Node]()
    for label, node in _written(options):
        if node and label not in (None, "theme"):
            settings[str(label)] = node
        elif node:
            is_function = isinstance(node, Name) and not t.scope.find(node.name)
            plot = added(t, plot, Call(node, ()) if is_function else node)
    return added(t, plot, of_ggplot2("theme", **settings)) if settings else plot
