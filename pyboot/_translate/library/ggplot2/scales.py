"""Scales, limits and guides."""

import ast
from typing import Any

from ...._rlang.syntax import Function
from ...model.context import Context, constant, kind_of
from ...model.kinds import Untranslatable
from ...model.python import code, lift
from ...model.survey import qualified_name
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Class
from ...model.values import Value
from ..graphics import plotmath
from . import settings as s
from .aesthetics import TITLED, option, python_name
from .parts import Readers, arguments_of, head_of, matched, part, plotnine, read

_FORMATS = ("percent", "comma", "dollar", "scientific", "number")
_QUALITATIVE = ("Accent", "Dark2", "Paired", "Pastel1", "Pastel2", "Set1", "Set2", "Set3")
_DIVERGING = ("BrBG", "PiYG", "PRGn", "PuOr", "RdBu", "RdGy", "RdYlBu", "RdYlGn", "Spectral")
_MAPS = dict(zip("ABCDEH", "magma inferno plasma viridis cividis turbo".split(), strict=True))  # noqa: SIM905


def _breaks(t: Context, node: Lazy) -> Any:
    if s.is_null(node):
        return False
    is_rule = "breaks" in head_of(node) or isinstance(node, Function) or head_of(node) == "waiver"
    return None if is_rule else s.several(t, node)


def _levels(t: Context, node: Lazy) -> Any:
    """A factor's levels are text."""
    if s.is_null(node) or head_of(node) == "waiver":
        return None
    value = t.value(node)
    if value.kind.element == "text":
        return s.several(t, value)
    known = value.kind.constant
    if isinstance(known, tuple) and value.kind.element == "integer":
        return list(map(str, known))
    return s.several(t, t.r("as.character", value))


def _labels(t: Context, node: Lazy) -> Any:
    if s.is_null(node) or head_of(node) == "waiver":
        return False if s.is_null(node) else None
    name = "" if isinstance(node, Value) else qualified_name(node)[1] or head_of(node)
    if (form := name.removeprefix("label_").removesuffix("_format")) in _FORMATS:
        given = arguments_of(node, "accuracy scale prefix suffix") if head_of(node) == name else {}
        return plotnine(f"label_{form}", **{k: s.plain(t, value) for k, value in given.items()})
    if not isinstance(node, Value) and plotmath.has_mathematics(node):
        return s.several(t, plotmath.label(t, node))
    if isinstance(node, Function) or head_of(node) == "~":
        function, _ = s.function_of_numbers(t, node)
        return code("lambda ticks: list(_0(np.array(ticks)))", function)
    return s.by_name(s.label)(t, node) if kind_of(t, node).element == "text" else _levels(t, node)


def _expansion(t: Context, node: Lazy) -> Any:
    if head_of(node) not in ("expansion", "expand_scale"):
        return s.ends(t, node)
    given = {k: constant(t, t.value(v)) for k, v in arguments_of(node, "mult add").items()}
    mult, add = (
        side if isinstance(side := given.get(k, 0), tuple) else (side, side)
        for k in ("mult", "add")
    )
    return mult[0], add[0], mult[1], add[1]


def _guide(t: Context, node: Lazy) -> Any:
    if head_of(node) == "guide_none":
        return "none"
    if kind_of(t, node).cls is Class.PLOT_PART:
        return s.built_by("guide")(t, node)
    word = constant(t, t.value(node))
    return "none" if word in (False, "none") else str(word).replace("colour", "color")


def _scales_guide(t: Context, node: Lazy) -> Any:
    found = _guide(t, node)
    return lift(None) if found == "none" else found if isinstance(found, str) else None


_TRANSFORM = s.word_among("identity log log10 log2 log1p sqrt reverse logit probit exp reciprocal")
_ANY: Readers = {"name": s.label, "labels": _labels, "guide": _scales_guide, "expand": _expansion}
_CONTINUOUS: Readers = {**_ANY, "breaks": _breaks, "minor_breaks": _breaks, "limits": s.ends}
_CONTINUOUS = {**_CONTINUOUS, "trans": _TRANSFORM, "transform": ("trans", _TRANSFORM)}
_DISCRETE: Readers = {**_ANY, "limits": _levels, "drop": s.plain, "na.translate": s.plain}
_DISCRETE = {**_DISCRETE, "breaks": lambda t, n: False if s.is_null(n) else _levels(t, n)}
_AXIS: Readers = {name: reader for name, reader in _CONTINUOUS.items() if name != "guide"}
_DATES: Readers = {**_AXIS, "date_breaks": s.plain, "date_labels": s.plain}
_IGNORED = {"n.breaks", "na.value", "position", "aesthetics", "space", "guide", "oob", "alpha"}
_IGNORED |= {"begin", "end", "direction", "date_minor_breaks", "solid"}
_FIRST = "name breaks"


def _scale(name: str, readers: Readers, python: str = "", by_position: str = _FIRST) -> None:
    @translates(*{name, name.replace("_color", "_colour")})
    def build(t: Context, *options: Unevaluated) -> Value:
        nodes = matched(t, options, by_position)
        needed = ("values", "colors", "trans", "transform")
        keywords = read(t, nodes, readers, _IGNORED, needed)
        titles = [python_name(name.split("_")[1])] * ("name" in keywords)
        return part(plotnine(python or name, **keywords), "labs", titles)


def _brewer(name: str, readers: Readers) -> None:
    @translates(*{name, name.replace("_color", "_colour")})
    def build(t: Context, *options: Unevaluated) -> Value:
        nodes = matched(t, options, "name")
        every = {**readers, **dict.fromkeys(("type", "palette", "direction"), s.plain)}
        keywords = read(t, nodes, every, _IGNORED)
        palette = constant(t, t.value(nodes["palette"])) if "palette" in nodes else None
        family = "qual" if palette in _QUALITATIVE else "div" if palette in _DIVERGING else None
        return part(plotnine(name, **keywords | ({"type": family} if family else {})))


def _viridis(name: str, aesthetic: str, is_discrete: bool) -> None:
    @translates(*{name, name.replace("_color", "_colour")})
    def build(t: Context, *options: Unevaluated) -> Value:
        nodes = matched(t, options, "name")
        discrete, chosen = (
            option(t, nodes, "discrete", is_discrete),
            option(t, nodes, "option", "D"),
        )
        colours = _MAPS.get(chosen, chosen if chosen in _MAPS.values() else "viridis")
        colours += "_r" * (option(t, nodes, "direction", 1) == -1)
        keywords = read(t, nodes, _DISCRETE if discrete else _CONTINUOUS, _IGNORED)
        return part(plotnine(f"scale_{aesthetic}_cmap{'_d' * discrete}", colours, **keywords))


for _axis in "xy":
    for _form in ("continuous", "log10", "sqrt", "reverse"):
        _scale(f"scale_{_axis}_{_form}", _AXIS)
    _scale(f"scale_{_axis}_discrete", {k: v for k, v in _DISCRETE.items() if k != "guide"})
    _scale(f"scale_{_axis}_date", _DATES)
for _paint in ("color", "fill"):
    _ends = dict.fromkeys(("low", "high"), s.fixed_colour)
    _scale(f"scale_{_paint}_manual", {**_DISCRETE, "values": s.by_name(s.colour)})
    _scale(f"scale_{_paint}_discrete", _DISCRETE)
    _scale(f"scale_{_paint}_hue", _DISCRETE)
    _scale(f"scale_{_paint}_grey", {**_DISCRETE, "start": s.plain, "end": s.plain})
    _scale(f"scale_{_paint}_identity", _DISCRETE)
    _scale(f"scale_{_paint}_continuous", {**_CONTINUOUS, **_ends}, f"scale_{_paint}_gradient")
    _scale(f"scale_{_paint}_gradient", {**_CONTINUOUS, **_ends})
    _middle = {"mid": s.fixed_colour, "midpoint": s.plain}
    _scale(f"scale_{_paint}_gradient2", {**_CONTINUOUS, **_ends, **_middle})
    _steps = {"colors": s.fixed_colour, "values": s.several}
    _scale(f"scale_{_paint}_gradientn", {**_CONTINUOUS, **_steps})
    _brewer(f"scale_{_paint}_brewer", _DISCRETE)
    _brewer(f"scale_{_paint}_distiller", _CONTINUOUS)
    _viridis(f"scale_{_paint}_viridis_c", _paint, is_discrete=False)
    _viridis(f"scale_{_paint}_viridis_d", _paint, is_discrete=True)
    _viridis(f"viridis::scale_{_paint}_viridis", _paint, is_discrete=False)
for _name, _reader in {"shape": s.shape, "linetype": s.line_type}.items():
    _scale(f"scale_{_name}_manual", {**_DISCRETE, "values": s.by_name(_reader)})
    _scale(f"scale_{_name}_identity", _DISCRETE)
    _scale(f"scale_{_name}_discrete", _DISCRETE)
    _scale(f"scale_{_name}", _DISCRETE)
for _name in ("size", "alpha", "linewidth"):
    _python = f"scale_{python_name(_name)}"
    _scale(
        f"scale_{_name}_manual", {**_DISCRETE, "values": s.by_name(s.plain)}, f"{_python}_manual"
    )
    _scale(f"scale_{_name}_identity", _CONTINUOUS, f"{_python}_identity")
    _scale(f"scale_{_name}_continuous", {**_CONTINUOUS, "range": s.ends}, _python)
    _scale(f"scale_{_name}", {**_CONTINUOUS, "range": s.ends}, _python)
_scale("scale_size_area", {**_CONTINUOUS, "max_size": s.plain})


def limits(t: Context, axis: str, *nodes: Lazy) -> Value:
    """Build what ``xlim`` or ``ylim`` gives."""
    both = nodes[0] if len(nodes) == 1 else t.r("c", *nodes)
    if kind_of(t, both).element in ("text", "factor"):
        return part(plotnine(f"scale_{axis}_discrete", limits=_levels(t, both)))
    ends = s.ends(t, both)
    return part(plotnine(f"{axis}lim", *(ends.elts if isinstance(ends, ast.Tuple) else [ends])))


@translates("xlim", "ylim")
def _limits(t: Context, *options: Unevaluated) -> Value:
    if not (nodes := [node for _, node in options if node]):
        raise Untranslatable("limits that are not given")
    return limits(t, t.invocation.entry.name[0], *nodes)


@translates("lims")
def _lims(t: Context, *options: Unevaluated) -> Value:
    return part(plotnine("lims", **read(t, matched(t, options), dict.fromkeys("xy", s.ends))))


@translates("expand_limits")
def _expand_limits(t: Context, *options: Unevaluated) -> Value:
    keywords = read(t, matched(t, options), dict.fromkeys("xy", s.several))
    layers = [plotnine("expand_limits", **{axis: places}) for axis, places in keywords.items()]
    return part(layers[0] if len(layers) == 1 else lift(layers))


@translates("guides")
def _guides(t: Context, *options: Unevaluated) -> Value:
    nodes = {python_name(name): node for name, node in matched(t, options).items()}
    readers = dict.fromkeys(TITLED[2:], _guide)
    return part(plotnine("guides", **read(t, nodes, readers, ("x", "y", "group"))))


def _overriding(t: Context, node: Lazy) -> Any:
    given = getattr(node, "arguments", ())
    return {k: s.plain(t, v) for k, v in given if k in ("alpha", "size") and v} or None


@translates("guide_legend", "guide_colorbar", "guide_colourbar")
def _legend(t: Context, *options: Unevaluated) -> Value:
    name, nodes = t.invocation.entry.name.replace("ou", "o"), matched(t, options, "title")
    readers: Readers = {"title": s.label, "reverse": s.plain, "order": s.plain}
    if name == "guide_legend":
        readers = {**readers, "override.aes": _overriding, "byrow": s.plain}
        readers = {**readers, "nrow": s.whole, "ncol": s.whole}
    return part(plotnine(name, **read(t, nodes, readers, ignored=nodes)), "guide")
