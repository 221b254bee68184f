"""plot(), and the other functions that start a plot of points or lines."""

import ast
import re
from collections.abc import Sequence

from ...._rlang.syntax import Call, Name
from ...model.context import Context, kind_of
from ...model.kinds import Kind, Untranslatable, scalar, vector
from ...model.python import Code, call, code, lift, method, unwrapped
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Class, Trait
from ...model.values import (
    NOTHING,
    Value,
    array,
    bare,
    effect,
    flat,
    literal,
    numeric,
    width_of,
)
from ..base.sorting import without_missing
from ..boot.analyses import plot_of_run
from .looks import Look, Looks, first, going_round, line_looks, point_looks, written_out
from .series import coordinates, draw_series, draw_steps
from .settings import FRAME, Settings, finish_plot, label_of, start_plot, styled
from .summaries import boxes, plot_of_cells

_PALETTE = Look(lift(["black", "#DF536B", "#61D04F", "#2297E6", "#28E2E5", "#CD0BBC"]), True)


@translates("base::plot", "stats::plot.ecdf", "stats::plot.ts")
def _plot(t: Context, x: Lazy, y: Lazy | None = None, *options: Unevaluated) -> Value:
    kind, rest = kind_of(t, x), [*[Unevaluated(None, y)] * bool(y), *options]
    if t.invocation.entry.name == "plot.ecdf" and kind.cls is not Class.ECDF:
        return _plot_of_steps(t, t.r("ecdf", x), f"ecdf({label_of(x)})", rest)
    match kind:
        case Kind(cls=Class.PLOT):
            return t.r("print", x)
        case Kind(cls=Class.RUN):
            return effect(plot_of_run(t, t.value(x), rest))
        case Kind(cls=Class.LM | Class.GLM):
            return _plot_of_fit(t, t.value(x), rest)
        case Kind(maker="TukeyHSD"):
            return t.r("plot of comparisons", x, *rest)
        case Kind(cls=Class.HISTOGRAM):
            return plot_of_cells(t, t.value(x), rest)
        case Kind(cls=Class.ECDF):
            title = label_of(x) if isinstance(x, Call) else None
            return _plot_of_steps(t, t.value(x), title, rest)
        case Kind(cls=Class.DENSITY):
            return _plot_of_density(t, x, rest)
        case Kind(shape="function"):
            return t.r("curve", x, *rest)
        case Kind(shape="frame") if y is None and width_of(kind) != 2:
            return t.r("pairs", x, *rest)
        case Kind(element="factor", is_flat=True) if y is None:
            return t.r("barplot", t.r("table", x), *rest)
    return _plot_of_values(t, x, y, kind, options)


def _plot_of_values(
    t: Context, x: Lazy, y: Lazy | None, kind: Kind, options: Sequence[Unevaluated]
) -> Value:
    settings = Settings(t, options, f"{FRAME} type data names horizontal notch")
    if kind.has(Trait.COUNTS) and y is None:
        return _plot_of_counts(t, x, settings)
    settings.take("type")
    if kind.shape == "null" or (kind.element == "none" and kind.shape == "scalar"):
        start_plot(t, settings)  # an empty frame, to be added to
        return finish_plot(t, settings)
    series = coordinates(t, x, y, settings)
    if series.x.kind.element == "factor":
        if series.y.kind.element == "factor":
            raise Untranslatable("a plot of one factor against another")
        labels = (
            {"xlab": series.xlab, "ylab": series.ylab}
            if y is None or kind.shape == "formula"
            else {"xlab": "x", "ylab": "y"}
        )
        return effect(boxes(t, t.r("split", series.y, series.x).code, settings, **labels))
    start_plot(t, settings)
    is_line = y is None and (t.invocation.entry.name == "plot.ts" or _is_in_time(t, x))
    draw_series(t, series.x, series.y, settings, "l" if is_line else "p")
    return finish_plot(t, settings, xlab=series.xlab, ylab=series.ylab)


def _is_in_time(t: Context, x: Lazy) -> bool:
    """A function of one time series, such as its logarithm, is mostly another."""
    if isinstance(x, Call) and x.name in ("log", "log10", "sqrt", "diff", "(") and x.operands:
        return _is_in_time(t, x.operands[0])
    return kind_of(t, x).has(Trait.SERIES)


def _plot_of_fit(t: Context, fit: Value, options: Sequence[Unevaluated]) -> Value:
    settings = Settings(t, options, "which id.n main ask sub.caption")
    settings.take("which")
    which, panels, axes = settings.value("which"), t.session.panels, None
    if panels is not None:
        which = which and t.once(which, "which")
        number = t.r("length", which) if which else 4
        axes = code("list(itertools.islice(_0, _1))", panels, number)
    keywords = {"id_n": settings.value("id.n"), "title": settings.words("main"), "ax": axes}
    return effect(styled(method(fit, "plot", which=which and unwrapped(which), **keywords)))


def _plot_of_steps(
    t: Context, function: Value, title: str | None, options: Sequence[Unevaluated]
) -> Value:
    settings = Settings(t, options, f"{FRAME} verticals do.points")
    start_plot(t, settings)
    draw_steps(t, function, settings)
    return finish_plot(t, settings, main=title, xlab="x", ylab="Fn(x)")


def _plot_of_density(t: Context, x: Lazy, options: Sequence[Unevaluated]) -> Value:
    settings, estimate = (
        Settings(t, options, f"{FRAME} type zero.line"),
        t.once(t.value(x), "estimate"),
    )
    start_plot(t, settings)
    draw_series(t, *coordinates(t, estimate, None, settings)[:2], settings, "l")
    settings.suggest(
        "xlab", Value(code("f'N = {_0.n}   Bandwidth = {_0.bw:.4g}'", estimate), scalar("text"))
    )
    title = label_of(x) if isinstance(x, Call) and x.name == "density" else None
    title = title and re.sub(r"^density\((?!x = )", "density(x = ", title)
    if title is None:
        settings.suggest("main", Value(code("_0.call", estimate), scalar("text")))
    return finish_plot(t, settings, main=title, ylab="Density")


def _plot_of_counts(t: Context, x: Lazy, settings: Settings) -> Value:
    """Spikes stand at the values that were counted, if those are numbers."""
    counts = t.value(x)
    if not counts.kind.is_flat:
        raise Untranslatable("a mosaic plot of a table")
    counts = t.once(counts, "counts")
    numbers = t.named(
        Value(code("pd.to_numeric(np.asarray(_0.index), errors='coerce')", counts), vector()),
        "places",
    )
    t.emit(
        ast.Assign(
            [numbers.code],
            code("np.arange(1, len(_0) + 1) if np.isnan(_0).any() else _0", numbers),
            lineno=0,
        )
    )
    settings.suggest("lwd", literal(2))
    start_plot(t, settings)
    draw_series(t, numbers, counts, settings, "h")
    # Many numbers are better served by an ordinary axis.
    are_labelled = code("len(_0) <= 20 or not str(_0.index[0])[-1:].isdigit()", counts)
    t.emit(ast.If(are_labelled, [ast.Expr(code("plt.xticks(_0, _1.index)", numbers, counts))], []))
    return finish_plot(t, settings, ylab=label_of(x))


def plot_correlations(
    t: Context, heights: Value, series: Value, main: Lazy, first: Code | int
) -> None:
    """Draw a spike at each lag, and the limits within which 95% would fall by chance."""
    settings = Settings(t, [Unevaluated("main", main)])
    start_plot(t, settings)
    lags = code("np.arange(len(_0)) + _1" if first else "range(len(_0))", heights, first)
    t.emit(call("plt.vlines", lags, 0, heights))
    t.emit(call("plt.axhline", 0))
    for side in -1.96, 1.96:
        limit = code("_0 / np.sqrt(len(_1))", side, series)
        t.emit(call("plt.axhline", limit, color="blue", linestyle="--"))
    finish_plot(t, settings, xlab="Lag", ylab="ACF")


@translates("curve")
def _curve(t: Context, expr: Lazy, *options: Unevaluated) -> Value:
    settings = Settings(t, options, f"{FRAME} from to n type xname")
    settings.take("from", "to", "n")
    variable, limits = str(settings.known("xname") or "x"), settings.value("xlim")
    given = [settings.value(name) for name in ("from", "to")]
    if any(settings.has(name) and not settings.value(name) for name in ("from", "to")):
        raise Untranslatable("a curve whose ends are not known")
    ends: list[Value | Code | int] = [0, 1]
    if limits and not all(given):
        ends = [t.r("[", t.once(limits, "limits"), literal(k)) for k in (1, 2)]
    elif settings.known("add"):
        ends = [code("plt.xlim()[_0]", k) for k in (0, 1)]
    ends = [end or default for end, default in zip(given, ends, strict=True)]
    if settings.known("add") and not any(given) and not limits:
        ends = [ast.Starred(call("plt.xlim"))]
    spacing = "np.geomspace" if "x" in str(settings.known("log") or "") else "np.linspace"
    steps = t.r("as.integer", n) if (n := settings.value("n")) else 101
    grid = t.named(Value(call(spacing, *ends, steps), vector("real", fewest=2)), "grid")
    is_function = not isinstance(expr, Call) and getattr(expr, "name", "") != variable
    with t.masked(lambda name, further: grid if name == variable else further()):
        heights = (
            t.apply(t.function(expr), [Unevaluated(None, grid)]) if is_function else t.value(expr)
        )
    start_plot(t, settings)
    draw_series(t, grid, flat(heights), settings, "l")
    name = f"{expr.name}({variable})" if is_function and isinstance(expr, Name) else label_of(expr)
    return finish_plot(t, settings, xlab=variable, ylab=name)


@translates("stats::qqnorm")
def _qqnorm(t: Context, y: Value, *options: Unevaluated) -> Value:
    settings = Settings(t, options, f"{FRAME} type")
    ordered = t.named(t.r("sort", array(numeric(y))), "ordered")
    # The plotting positions of Blom (1958) serve for ten values or fewer.
    shift = 0.375 if (y.kind.length or 11) <= 10 else 0.5
    template = "rstats.qnorm((np.arange(len(_0)) + _1) / _2)"
    size = code("len(_0) + 0.25" if shift < 0.5 else "len(_0)", ordered)
    start_plot(t, settings)
    draw_series(
        t, Value(code(template, ordered, 1 - shift, size), vector()), ordered, settings, "p"
    )
    return finish_plot(
        t, settings, main="Normal Q-Q Plot", xlab="Theoretical Quantiles", ylab="Sample Quantiles"
    )


@translates("stats::qqplot")
def _qqplot(t: Context, x: Lazy, y: Lazy, *options: Unevaluated) -> Value:
    settings = Settings(t, options, f"{FRAME} type")
    samples = [t.once(without_missing(t, array(numeric(t.value(v)))), "sample") for v in (x, y)]
    levels = t.named(
        Value(code("np.linspace(0, 1, min(len(_0), len(_1)))", *samples), vector()), "levels"
    )
    across, up = (Value(call("np.quantile", sample, levels), vector()) for sample in samples)
    start_plot(t, settings)
    draw_series(t, across, up, settings, "p")
    return finish_plot(t, settings, xlab=label_of(x), ylab=label_of(y))


@translates("pairs")
def _pairs(t: Context, x: Value, *options: Unevaluated) -> Value:
    settings = Settings(t, options, "main")
    look = line_looks(t, settings).get("color")
    numbers = t.r("as.data.frame", t.r("data.matrix", x) if x.kind.shape == "frame" else x)
    keywords = {
        "alpha": 1,
        "color": look.code if look else "black",
        "hist_kwds": {"color": "lightgray"},
    }
    t.emit(styled(call("pd.plotting.scatter_matrix", numbers, **keywords)))
    if title := settings.words("main"):
        t.emit(call("plt.suptitle", title))
    return NOTHING


def _columns_plot(name: str, default: str) -> None:
    @translates(name)
    def build(t: Context, x: Lazy, y: Lazy | None = None, *options: Unevaluated) -> Value:
        added = Unevaluated("add", literal(name != "matplot"))
        settings = Settings(t, [added, *options], f"{FRAME} type")
        settings.take("type")
        across = t.once(bare(numeric(t.value(x))), "places")
        heights = t.once(bare(numeric(t.value(y))), "heights") if y else across
        places = across if y else t.r("seq_len", t.r("NROW", heights))
        kind = str((written_out(settings.value("type")) or [default])[0])[:1]
        looks = line_looks(
            t, settings, color=_PALETTE, linestyle=Look(lift(["-", "--", ":", "-."]), True)
        )
        if kind in "pbo":
            digits = {"marker": Look(lift([f"${k}$" for k in range(1, 10)]), True)}
            looks |= point_looks(t, settings) if settings.has("pch") else digits
        if kind in "pn":
            looks["linestyle"] = Look(lift("none"))
        start_plot(t, settings)
        _draw_columns(t, places, heights, looks)
        return finish_plot(t, settings, xlab=label_of(x) if y else None, ylab=label_of(y or x))


def _draw_columns(t: Context, x: Value, y: Value, looks: Looks) -> None:
    grids = {name: part for name, part in (("x", x), ("y", y)) if part.kind.is_grid}
    if not grids:
        t.emit(call("plt.plot", x, y, **first(looks)))
        return
    columns = [code("_0.T", grid) for grid in grids.values()]
    items = (
        columns[0]
        if len(grids) == 1
        else code("zip(*np.broadcast_arrays(_0, _1), strict=True)", *columns)
    )
    loop = going_round(t, ("column", "heights")[: len(grids)], items, looks)
    parts = {"x": x, "y": y} | dict(zip(grids, loop.names, strict=True))
    t.emit(loop.doing(call("plt.plot", *parts.values(), **loop.keywords)))


_columns_plot("matplot", "p")
_columns_plot("matlines", "l")
_columns_plot("matpoints", "p")
