"""Plots side by side: patchwork, gridExtra, cowplot and ggpubr, as plotnine's ``|`` and ``/``."""

import ast
import functools
import math
from collections.abc import Sequence

from ...._rlang.syntax import Call, Constant
from ...model.context import Context
from ...model.kinds import NULL, Untranslatable, scalar
from ...model.python import Code, annotated, annotation, code, lift, text
from ...model.table import SHOW_PLOT, Lazy, Unevaluated, method_for_plots, translates
from ...model.traits import Class
from ...model.values import Value, expected, literal
from . import settings as s
from .aesthetics import option
from .parts import DRAWS, PLOT, flagged, flags_of, head_of, lacks, part, plotnine, read

_SEVERAL = PLOT.but(maker="arrangement")
# Without these, the plots are all there, and only their sizes or their tags are others.
_LOOKS = """
widths heights rel_widths rel_heights align axis axes axis_titles guides labels label_size
tag_levels common.legend legend scale padding theme hjust vjust byrow newpage label_x label_y
""".split()  # noqa: SIM905
_LISTS = ("grobs", "plotlist")


def _grid(plots: Sequence[Code], columns: int) -> Code:
    gaps = [plotnine("plot_spacer")] * (-len(plots) % columns if len(plots) > columns else 0)
    cells = [*plots, *gaps]
    rows = [
        functools.reduce(lambda a, b: code("_0 | _1", a, b), cells[k : k + columns])
        for k in range(0, len(cells), columns)
    ]
    whole = functools.reduce(lambda a, b: code("_0 / _1", a, b), rows)
    return annotated(whole, panels=tuple(plots)) if len(plots) > 1 else whole


def _columns(count: int, package: str) -> int:
    """Return the number of columns that a package gives so many plots."""
    rows = count if count <= 3 else (count + 1) // 2 if count <= 6 else (count + 2) // 3
    if package == "cowplot" or package == "ggpubr" or count > 12:
        return math.ceil(math.sqrt(count))
    return rows if package == "patchwork" else math.ceil(count / rows)


def with_another(first: Value, second: Value) -> Value:
    """Translate patchwork's ``+`` of two plots."""
    plots = [*(annotation(first.code).panels or [first.code]), second.code]
    kind = flagged(_SEVERAL, *flags_of(first.kind, second.kind))
    return Value(_grid(plots, _columns(len(plots), "patchwork")), kind)


def rearranged(t: Context, plots: Value, layout: Value) -> Value:
    """Apply ``plot_layout``."""
    columns, rows = ((layout.kind.field(name) or scalar()).whole for name in ("ncol", "nrow"))
    node, panels = plots.code, annotation(plots.code).panels
    has_title = text(layout) != "None"
    if (not panels and (columns or rows)) or (has_title and not isinstance(node, ast.BinOp)):
        raise Untranslatable("the plots are not written in place")
    if columns or rows:
        node = _grid(panels, columns or math.ceil(len(panels) / (rows or 1)))
    return Value(_titled(node, layout.code) if has_title else node, plots.kind)


def _titled(node: Code, title: Code) -> Code:
    """plotnine has no title for several plots, so it becomes a tag above the first."""
    if isinstance(node, ast.BinOp) and not isinstance(node.op, ast.Add):
        whole = ast.BinOp(_titled(node.left, title), node.op, node.right)
        first, *others = annotation(node).panels or [None]
        return annotated(whole, panels=(_titled(first, title), *others)) if first else whole
    place = plotnine("theme", plot_tag_position="top", plot_tag=plotnine("element_text", ha="left"))
    return code("_0 + _1 + _2", node, plotnine("labs", tag=title), place)


def _title(t: Context, nodes: dict[str, Lazy], name: str) -> Code | None:
    """Take out the title of several plots. Only the text of a ``textGrob`` is kept."""
    node = nodes.pop(name, None)
    if isinstance(node, Call) and head_of(node) in ("textGrob", "text_grob"):
        node = next(iter(node.operands), None)
    found = read(t, {name: node} if node else {}, {name: s.label})
    return lift(found[name]) if found else None


def _shape(t: Context, nodes: dict[str, Lazy]) -> tuple[int, int]:
    """Read the numbers of columns and rows, or 0. Mark what else the arrangement lacks."""
    shape = int(option(t, nodes, "ncol", 0)), int(option(t, nodes, "nrow", 0))
    for name in (name for name in nodes if name not in _LOOKS):
        lacks(t, f"the setting {name} of {t.invocation.entry.name}()")
    return shape


@translates("patchwork::plot_layout", "patchwork::plot_annotation")
def _layout(t: Context, *options: Unevaluated) -> Value:
    first = "ncol" if t.invocation.entry.name == "plot_layout" else "title"
    nodes = {label or first: node for label, node in options if node}
    title, shape = _title(t, nodes, "title"), _shape(t, nodes)
    facts = zip(("ncol", "nrow"), (literal(side).kind for side in shape), strict=True)
    return part(lift(title), "layout", facts=facts)


@translates("patchwork::plot_spacer")
def _spacer(t: Context) -> Value:
    return Value(plotnine("plot_spacer"), PLOT)


def _operator(symbol: str) -> None:
    @translates(method_for_plots(symbol))
    def build(t: Context, plots: Value, other: Value) -> Value:
        if plots.kind.cls is not Class.PLOT:
            raise expected("a ggplot", plots)
        if other.kind.maker == "layout":
            return rearranged(t, plots, other)
        if other.kind.cls is not (Class.PLOT_PART if symbol == "&" else Class.PLOT):
            raise expected("a part of a plot" if symbol == "&" else "a ggplot", other)
        is_single = symbol == "&" and not plots.kind.maker
        kind = flagged(plots.kind if is_single else _SEVERAL, *flags_of(plots.kind, other.kind))
        return Value(code(f"_0 {'+' if is_single else symbol} _1", plots, other), kind)


for _symbol in "|/&":
    _operator(_symbol)


@translates(
    "gridExtra::grid.arrange",
    "gridExtra::arrangeGrob",
    "cowplot::plot_grid",
    "ggpubr::ggarrange",
    "patchwork::wrap_plots",
)
def _arrange(t: Context, *options: Unevaluated) -> Value:
    entry = t.invocation.entry
    plots = [t.value(n) for label, n in options if n and (not label or label in _LISTS)]
    nodes = {label: n for label, n in options if n and label and label not in _LISTS}
    places = _places(nodes, len(plots))
    is_listed = len(plots) == 1 and plots[0].kind.shape in ("list", "record")
    title = None if is_listed else _title(t, nodes, "top")
    columns, rows = _shape(t, nodes)
    if is_listed:
        whole = _from_list(t, plots[0], columns, rows)
    else:
        for plot in (p for p in plots if p.kind.cls is not Class.PLOT and p.kind.shape != "null"):
            raise expected("a ggplot", plot)
        if not plots:
            raise Untranslatable(f"{entry.name}() without plots")
        cells = [p.code if p.kind.cls else plotnine("plot_spacer") for p in plots]
        usual = math.ceil(len(cells) / rows) if rows else _columns(len(cells), entry.package)
        kind = _SEVERAL if len(cells) > 1 else plots[0].kind
        whole = Value(
            _placed(cells, places) if places else _grid(cells, columns or usual),
            flagged(kind, *flags_of(*(p.kind for p in plots))),
        )
    whole = whole.but(code=_titled(whole.code, title)) if title else whole
    if entry.name == "grid.arrange":
        whole = t.named(whole, "figure") if _is_kept(t) else whole
        last = t.session.plot if all(isinstance(p.code, ast.Name) for p in plots) else None
        t.emit(t.r(SHOW_PLOT, whole).code)
        t.session = t.session.but(plot=last)
        return whole.but(visible=False) if _is_kept(t) else Value(lift(None), NULL, visible=False)
    # These draw their plots at once, where plotnine waits until they are shown.
    if entry.package != "patchwork" and whole.kind.field(DRAWS):
        t.caveat("R draws the plots' random numbers here, and not when they are shown", "refuse")
        t.drawing(whole.code)
    return whole


def _places(nodes: dict[str, Lazy], count: int) -> list[list[int]]:
    """Take out a ``layout_matrix`` that is typed in by rows or columns. 0 stands for a gap."""
    node = nodes.get("layout_matrix")
    if not isinstance(node, Call) or node.name not in ("rbind", "cbind"):
        return []
    lines = [line.operands if isinstance(line, Call) else [line] for line in node.operands]
    if not all(isinstance(cell, Constant) for line in lines for cell in line):
        return []
    width = max(map(len, lines), default=0)
    table = [
        [int(getattr(line[k % len(line)], "value", 0) or 0) for k in range(width)] for line in lines
    ]
    if {cell for line in table for cell in line} - {0} != set(range(1, count + 1)):
        return []
    del nodes["layout_matrix"]
    return table if node.name == "rbind" else [list(row) for row in zip(*table, strict=True)]


def _placed(plots: Sequence[Code], table: list[list[int]]) -> Code:
    """Lay plots out by rows or, if one spans rows, by columns. Each is where it first occurs."""
    rows = list(dict.fromkeys(map(tuple, table)))
    is_by_rows = all(sum(k + 1 in row for row in rows) == 1 for k in range(len(plots)))
    lines = rows if is_by_rows else list(dict.fromkeys(zip(*table, strict=True)))
    waiting, strips = dict(enumerate(plots, 1)), []
    for line in lines:
        runs = [k for place, k in enumerate(line) if not k or k not in line[:place]]
        cells = [waiting.pop(k, plotnine("plot_spacer")) for k in runs]
        strips.append(_grid(cells, len(cells) if is_by_rows else 1))
    return _grid(strips, 1 if is_by_rows else len(strips))


def _is_kept(t: Context) -> bool:
    return "ggsave" in t.files.mentioned


def _from_list(t: Context, plots: Value, columns: int, rows: int) -> Value:
    kinds = plots.kind.contents
    if not kinds or any(kind.cls is not Class.PLOT for kind in kinds):
        raise expected("a list of ggplots", plots)
    if plots.kind.shape == "record":
        plots = plots.but(code=code("list(_0.values())", plots))
    plots = t.once(plots, "plots")
    if not columns and not rows and plots.kind.size:
        columns = _columns(plots.kind.size, t.invocation.entry.package)
    width = (
        lift(columns)
        if columns
        else code("math.ceil(len(_0) / _1)", plots, rows)
        if rows
        else code("math.ceil(len(_0) ** 0.5)", plots)
    )
    beside, stack = ast.Name("Beside"), ast.Name("Stack")
    template = "_2([_3((_0 + [_4] * _1)[k : k + _1]) for k in range(0, len(_0), _1)])"
    node = code(
        template,
        plots,
        t.once(Value(width, scalar("integer")), "width"),
        stack,
        beside,
        plotnine("plot_spacer"),
    )
    return Value(node, flagged(_SEVERAL, *flags_of(*kinds)))
