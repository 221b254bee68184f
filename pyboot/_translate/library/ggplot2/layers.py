"""Layers. Each is a geom, which says how it looks, and a statistic, which says what it shows."""

import re
from typing import Any, NamedTuple

from ...._rlang.syntax import Function
from ...model.context import Context, constant, kind_of
from ...model.kinds import NULL, Kind, Untranslatable
from ...model.python import Code
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Class
from ...model.values import Value, frame, stand_in
from . import settings as s
from .aesthetics import SYNONYMS, data_at_hand, mapping_of, option
from .parts import DRAWS, IN_DOUBT, Readers, flagged, head_of, lacks, matched, part, plotnine, read
from .statistics import STATISTICS, statistic_keywords


def _group(t: Context, node: Lazy) -> Any:
    """Any one value makes one group. plotnine would evaluate text."""
    return 1 if kind_of(t, node).shape == "scalar" else s.plain(t, node)


_ALPHA: Readers = {"alpha": s.plain, "group": _group}
_LINE: Readers = {**_ALPHA, "color": s.colour, "linetype": s.line_type, "size": s.plain}
_LINE = {**_LINE, "linewidth": ("size", s.plain)}
_PATH: Readers = {**_LINE, "arrow": s.arrow}
_AREA: Readers = {**_LINE, "fill": s.colour}
_BAR: Readers = {**_AREA, "width": s.plain}
_POINT: Readers = {**_ALPHA, "color": s.colour, "fill": s.colour, "shape": s.shape}
_POINT = {**_POINT, "size": s.plain, "stroke": s.plain}
_JUST = {"left": 0, "bottom": 0, "center": 0.5, "centre": 0.5, "middle": 0.5, "right": 1, "top": 1}


def _justification(t: Context, node: Lazy) -> Any:
    word = kind_of(t, node).constant
    return _JUST.get(word) if isinstance(word, str) else s.plain(t, node)


_TEXT: Readers = {
    **_ALPHA,
    **dict.fromkeys(("angle", "lineheight", "nudge_x", "nudge_y"), s.plain),
    "color": s.colour,
    "size": s.text_size,
    "label": s.labels,
    "hjust": ("ha", _justification),
    "vjust": ("va", _justification),
    "fontface": ("fontweight", lambda t, n: "bold" if "bold" in str(s.face(t, n)) else None),
}
_BOX: Readers = {
    **_BAR,
    **dict.fromkeys(("notch", "notchwidth", "varwidth", "fatten"), s.plain),
    **dict.fromkeys(("outlier.size", "outlier.alpha", "outlier.stroke"), s.plain),
    "outlier.color": s.colour,
    "outlier.shape": lambda t, node: "" if s.is_na(node) else None,
    "outliers": ("outlier_shape", lambda t, node: None if constant(t, t.value(node)) else ""),
}
_DOTS: Readers = {
    **_ALPHA,
    "color": s.colour,
    "fill": s.colour,
    **dict.fromkeys(("stackdir", "stackratio", "dotsize", "stackgroups"), s.plain),
}


class Geom(NamedTuple):
    """A row of the table."""

    readers: Readers
    places: str = "x y"  # which may be set, and not mapped
    stat: str = "identity"
    python: str = ""  # plotnine's name, if it is not R's


GEOMS = {
    "abline": Geom(_LINE, "slope intercept"),
    "area": Geom(_AREA),
    "bar": Geom({**_BAR, "just": s.plain}, stat="count"),
    "bin_2d": Geom(_AREA, "", "bin_2d"),
    "bin2d": Geom(_AREA, "", "bin_2d"),
    "blank": Geom({}, ""),
    "boxplot": Geom(_BOX, "", "boxplot"),
    "col": Geom({**_BAR, "just": s.plain}),
    "contour": Geom(_LINE, "", "contour", "path"),
    "count": Geom(_POINT, stat="sum"),
    "crossbar": Geom({**_BAR, "fatten": s.plain}, "x y ymin ymax"),
    "curve": Geom(_PATH, "x y xend yend", python="segment"),
    "density": Geom(_AREA, "", "density"),
    "density_2d": Geom(_LINE, "", "density_contour", "path"),
    "density2d": Geom(_LINE, "", "density_contour", "path"),
    "dotplot": Geom(_DOTS, "", "bindot"),
    "errorbar": Geom({**_LINE, "width": s.plain}, "x ymin ymax"),
    "errorbarh": Geom({**_LINE, "height": s.plain, "width": ("height", s.plain)}, "y xmin xmax"),
    "freqpoly": Geom(_LINE, "", "bin"),
    "histogram": Geom(_AREA, "", "bin"),
    "hline": Geom(_LINE, "yintercept"),
    "jitter": Geom({**_POINT, "width": s.plain, "height": s.plain}),
    "label": Geom({**_TEXT, "fill": s.colour}),
    "line": Geom(_PATH),
    "linerange": Geom(_LINE, "x ymin ymax"),
    "path": Geom(_PATH),
    "point": Geom(_POINT),
    "pointrange": Geom({**_AREA, "shape": s.shape, "fatten": s.plain}, "x y ymin ymax"),
    "polygon": Geom(_AREA),
    "qq": Geom(_POINT, "", "qq"),
    "qq_line": Geom(_LINE, "", "qq_line"),
    "raster": Geom({**_ALPHA, "fill": s.colour}),
    "rect": Geom(_AREA, "xmin xmax ymin ymax"),
    "ribbon": Geom(_AREA, "x ymin ymax"),
    "rug": Geom({**_LINE, "sides": s.plain}, ""),
    "segment": Geom(_PATH, "x y xend yend"),
    "smooth": Geom(_AREA, "", "smooth"),
    "step": Geom({**_LINE, "direction": s.plain}),
    "text": Geom(_TEXT),
    "tile": Geom({**_BAR, "height": s.plain}),
    "violin": Geom({**_BAR, "draw_quantiles": s.several}, "", "ydensity"),
    "vline": Geom(_LINE, "xintercept"),
}
_SHARED: Readers = {
    "na.rm": s.plain,
    "inherit.aes": s.plain,
    "show.legend": lambda t, node: None if s.is_na(node) else s.plain(t, node),
}
# R passes over an aesthetic that a geom lacks. The others change only details.
_IGNORED = """
alpha color fill linetype linewidth shape size stroke width height weight family lineend linejoin
key_glyph outlier.fill label.size label.padding label.r check_overlap orientation outline.type
length interpolate curvature se bins binwidth method stat
""".split()  # noqa: SIM905
# Without these, a layer would show something else.
_NEEDED = re.compile(r"[xy](min|max|end|intercept)?|slope|intercept|label")
_POSITIONS = "identity stack fill dodge dodge2 jitter jitterdodge nudge"


def layer(
    t: Context, name: str, geom: str, stat: str, nodes: dict[str, Lazy], /, **fixed: Any
) -> Value:
    """Build a call of plotnine's function ``name``, from R's arguments by their names."""
    if geom not in GEOMS or stat not in STATISTICS:
        raise Untranslatable(f"plotnine has no {stat if geom in GEOMS else geom} layer")
    nodes = {SYNONYMS.get(label, label): node for label, node in nodes.items()}
    data, kind = _data(t, nodes.pop("data", None))
    mapping = mapping_of(t, kind, nodes.pop("mapping", None))
    position, jitters = _position(t, nodes.pop("position", None))
    if option(t, nodes, "parse", False):
        nodes |= {"label": s.parsed_label(t, nodes.get("label"))}
    computing = statistic_keywords(t, stat, nodes)
    row = GEOMS[geom]
    readers = {**dict.fromkeys(row.places.split(), s.plain), **row.readers, **_SHARED}
    if geom == "pointrange":  # whose size is that of its points
        nodes.pop("linewidth", None)
    looks = read(t, nodes, readers, _IGNORED, list(filter(_NEEDED.fullmatch, nodes)))
    keywords = {"data": data, **fixed, "position": position, **computing, **looks}
    node = plotnine(name, *filter(None, [mapping]), **keywords)
    titles = {*(mapping.kind.extras if mapping else ()), *STATISTICS[stat].titles}
    draws = jitters or (geom == "jitter" and position is None)
    facts = [*(mapping.kind.fields if mapping else ()), *[(DRAWS, NULL)] * draws]
    if computing.get("fun_data") == "mean_cl_boot":
        t.caveat("the intervals of mean_cl_boot come from other resamples than R's", "refuse")
        facts += [(DRAWS, NULL), (IN_DOUBT, NULL)]
    return part(node, "layer", titles, facts)


def _data(t: Context, node: Lazy | None) -> tuple[Code | None, Kind]:
    """Read a layer's own data, which may be a function of the plot's."""
    inherited = data_at_hand(t)
    if node is None or s.is_null(node):
        return None, inherited
    if isinstance(node, Function) or head_of(node) == "~":
        found = t.callback(node, [stand_in(inherited)], hint="rows_of")
        return found.code, frame(stand_in(found.outcome.result)).kind
    data = frame(t.value(node))
    return data.code, data.kind


def _position(t: Context, node: Lazy | None) -> tuple[Any, bool]:
    """Read a position. Also tell whether it draws."""
    if node is None:
        return None, False
    if kind_of(t, node).cls is Class.PLOT_PART:
        value = t.value(node)
        return value.code, bool(value.kind.field(DRAWS))
    word = s.word_among(_POSITIONS)(t, node)
    return word, "jitter" in str(word)


def _geom(geom: str) -> None:
    row = GEOMS[geom]

    @translates(f"geom_{geom}", draws=geom == "jitter")
    def build(t: Context, *options: Unevaluated) -> Value:
        nodes = matched(t, options, "mapping data stat position")
        stat = option(t, nodes, "stat", row.stat).lower().replace("bin2d", "bin_2d")
        named = stat if stat != row.stat or stat.endswith("contour") else None
        if geom == "curve":
            lacks(t, "the bend of geom_curve()")
        return layer(t, f"geom_{row.python or geom}", geom, stat, nodes, stat=named)


def _stat(stat: str, name: str) -> None:
    @translates(name)
    def build(t: Context, *options: Unevaluated) -> Value:
        nodes = matched(t, options, "mapping data geom position")
        nodes.pop("stat", None)
        usual = STATISTICS[stat].geom
        geom = option(t, nodes, "geom", usual).lower().replace("function", "path")
        is_plotnines = geom == usual and stat != "density"
        return layer(t, f"stat_{stat}", geom, stat, nodes, geom=None if is_plotnines else geom)


for _name in GEOMS:
    _geom(_name)
for _name, _row in STATISTICS.items():
    if _row.geom:
        _stat(_name, f"stat_{_name}")
_stat("function", "geom_function")


@translates("ggrepel::geom_text_repel", "ggrepel::geom_label_repel", draws=True)
def _repelled(t: Context, *options: Unevaluated) -> Value:
    geom, nodes = t.invocation.entry.name.split("_")[1], matched(t, options, "mapping data")
    lacks(t, "the spreading of its labels")
    known = {*GEOMS[geom].readers, *_SHARED, *SYNONYMS, "mapping", "data"}
    made = layer(t, f"geom_{geom}", geom, "identity", {k: nodes[k] for k in nodes if k in known})
    return made.but(kind=flagged(made.kind, DRAWS, IN_DOUBT))


@translates("annotate")
def _annotate(t: Context, *options: Unevaluated) -> Value:
    places = "x y xmin xmax ymin ymax xend yend"
    nodes = matched(t, options, f"geom {places}")
    nodes = {SYNONYMS.get(label, label): node for label, node in nodes.items()}
    if (geom := option(t, nodes, "geom", "")) not in GEOMS:
        raise Untranslatable(f"plotnine has no {geom} layer")
    if option(t, nodes, "parse", False):
        nodes["label"] = s.parsed_label(t, nodes.get("label"))
    row = GEOMS[geom]
    readers = {**dict.fromkeys(f"{places} {row.places}".split(), s.plain), **row.readers}
    keywords = read(t, nodes, readers, [*_IGNORED, "na.rm"], list(filter(_NEEDED.fullmatch, nodes)))
    return part(plotnine("annotate", row.python or geom, **keywords), "layer")


def _position_entry(name: str, by_position: str, readers: Readers) -> None:
    @translates(f"position_{name}", draws="jitter" in name)
    def build(t: Context, *options: Unevaluated) -> Value:
        nodes = matched(t, options, by_position)
        if "seed" in nodes and s.is_na(nodes["seed"]):
            del nodes["seed"]
        if "seed" in nodes and s.is_null(nodes["seed"]):
            raise Untranslatable("jitter with seed = NULL")
        every = {**dict.fromkeys(by_position.split(), s.plain), **readers}
        node = plotnine(f"position_{name}", **read(t, nodes, every, needed=["seed"]))
        return part(node, "position", facts=[(DRAWS, NULL)] * ("seed" in every.keys() - nodes))


_SEED: Readers = {"seed": ("random_state", s.whole)}
_position_entry("identity", "", {})
_position_entry("stack", "vjust reverse", {})
_position_entry("fill", "vjust reverse", {})
_position_entry("dodge", "width preserve", {})
_position_entry("dodge2", "width preserve padding reverse", {})
_position_entry("nudge", "x y", {})
_position_entry("jitter", "width height seed", _SEED)
_position_entry("jitterdodge", "jitter.width jitter.height dodge.width", _SEED)
