"""Histograms, bar plots, box plots and strip charts."""

import ast
from collections.abc import Sequence

from ...._rlang.syntax import Name, left_chain
from ...model.context import Context, constant, kind_of
from ...model.kinds import Kind, Untranslatable, matrix, result, scalar, vector
from ...model.python import Code, call, code, lift, method, text, unwrapped
from ...model.statements import for_loop
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Class
from ...model.values import NOTHING, Value, array, bare, effect, flat, frame, literal, numeric
from ..base.masks import among
from ..passing import labelled_as_known
from .looks import first, line_looks, point_looks
from .series import as_points
from .settings import (
    FRAME,
    Settings,
    as_argument,
    changes_axes,
    finish_plot,
    given_axes,
    is_null,
    label_of,
    set_axes,
    start_plot,
    styled,
)

_CELLS = result(
    Class.HISTOGRAM,
    breaks=vector(fewest=2),
    counts=vector("integer", fewest=1, least=0),
    density=vector(fewest=1),
    mids=vector(fewest=1),
    equidist=scalar("logical"),
).but(order=("breaks", "counts", "density", "mids"))
_BOXES = Kind(
    "record",
    fields=(
        ("stats", matrix(5, missing=True)),
        ("n", vector(fewest=1)),
        ("conf", matrix(2, missing=True)),
        ("out", vector()),
        ("group", vector()),
        ("names", vector("text", fewest=1)),
    ),
)
_BARS = f"{FRAME} freq probability"


def _passed(settings: Settings, names: str) -> dict[str, Code | None]:
    """Return those settings that a function of rstats takes as they are."""
    return {name.replace(".", "_"): as_argument(settings.value(name)) for name in names.split()}


def _require_names(settings: Settings) -> None:
    if settings.unnamed:
        raise Untranslatable("a plot with a setting that has no name")


def _colours(settings: Settings) -> dict[str, Code | None]:
    blank = {"col": lift("transparent")} if is_null(settings.node("col")) else {}
    return _passed(settings, "col border") | blank


def _drawn(t: Context, node: Code, kind: Kind, settings: Settings, hint: str) -> Value:
    """Return what a plot gives, after any changes to its axes."""
    value = Value(styled(node), kind)
    if changes_axes(settings):
        value = t.named(value, hint)
        set_axes(t, settings)
    return value.but(visible=False)


def _bar_options(t: Context, settings: Settings, name: str | None) -> dict[str, Code | None]:
    freq, is_density = settings.value("freq"), settings.value("probability")
    freq = freq or (is_density and t.r("!", is_density))
    return {
        "freq": as_argument(freq),
        **_colours(settings),
        **settings.labels(main=name and f"Histogram of {name}", xlab=name),
        **{axis: settings.limits(axis) for axis in ("xlim", "ylim")},
        "ax": given_axes(t, settings),
    }


@translates("hist")
def _hist(t: Context, x: Lazy, *options: Unevaluated) -> Value:
    values = t.value(x)
    if values.kind.cls is Class.RUN:
        return _hist_of_run(t, values, options)
    settings = Settings(t, options, f"{_BARS} breaks nclass include.lowest right plot")
    settings.take("breaks", "freq")
    _require_names(settings)
    node = settings.node("breaks") or settings.node("nclass")
    breaks = None if node is None else unwrapped(bare(flat(t.value(node))))
    values = array(numeric(values))
    cells = {"breaks": breaks, **_passed(settings, "include.lowest right")}
    if settings.known("plot") is False:
        return Value(call("rstats.hist", values, **cells, plot=False), _CELLS)
    # rstats.hist reads a plain name from the call by itself.
    is_named_alike = isinstance(x, Name) and text(values) == x.name
    looks = _bar_options(t, settings, None if is_named_alike else label_of(x))
    return _drawn(t, call("rstats.hist", values, **cells, **looks), _CELLS, settings, "cells")


@translates("MASS::truehist")
def _truehist(t: Context, data: Lazy, *options: Unevaluated) -> Value:
    settings = Settings(t, options, f"{FRAME} nbins breaks prob ymax")
    settings.take("nbins")
    for name, default in ("col", "cyan"), ("main", ""), ("ylab", ""), ("nbins", "Scott"):
        settings.suggest(name, literal(default))
    settings.suggest("probability", settings.value("prob") or literal(True))
    cells = _passed(settings, "breaks")["breaks"] or _passed(settings, "nbins")["nbins"]
    looks = _bar_options(t, settings, label_of(data))
    if top := settings.value("ymax"):
        looks["ylim"] = lift((0, top))
    values = array(numeric(t.value(data)))
    return effect(styled(call("rstats.hist", values, cells, right=False, **looks)))


def plot_of_cells(t: Context, cells: Value, options: Sequence[Unevaluated]) -> Value:
    """Translate ``plot`` of a histogram."""
    settings = Settings(t, options, _BARS)
    t.emit(styled(method(cells, "plot", **_bar_options(t, settings, None))))
    set_axes(t, settings)
    return NOTHING


def _hist_of_run(t: Context, run: Value, options: Sequence[Unevaluated]) -> Value:
    """car draws a panel for each output, with a density, and an interval along its foot."""
    settings = Settings(t, options, "parm ci level legend layout estDensity estNormal main xlab")
    settings.take("parm")
    run, chosen = t.once(run, "run"), settings.value("parm")
    outputs = unwrapped(array(chosen)) if chosen else code("range(1, _0.t.shape[1] + 1)", run)
    outputs = t.named(Value(outputs, vector("any")), "outputs").code
    grid = code("np.arange(1, len(_0) + 1)[None]", outputs)
    if (shape := settings.value("layout")) is not None:
        grid = code("np.arange(1, np.prod(_0) + 1).reshape(_0)", unwrapped(t.once(shape, "shape")))
    panels = t.named(Value(styled(call("rstats.layout", grid)), vector("any")), "page")
    word = str(settings.known("ci") or "bca")
    with t.bound("index") as index:
        texts = {"title": settings.words("main"), "xlabel": settings.words("xlab")}
        axes, density = code("next(_0)", panels), settings.value("estDensity") or True
        steps = [method(run, "hist", index, density=density, ax=axes, **texts)]
        if word != "none":
            level = settings.value("level")
            limits = method(
                run, "confint", index, level=level, type="bca" if word[0] == "b" else "perc"
            )
            steps.append(
                call("plt.plot", code("_0.iloc[0]", limits), [0, 0], lw=6, label=f"{word} interval")
            )
            steps.append(call("plt.legend", frameon=False))
    t.emit(for_loop(index, outputs, list(map(ast.Expr, steps))))
    return NOTHING


@translates("barplot")
def _barplot(t: Context, height: Value, *options: Unevaluated) -> Value:
    settings = Settings(t, options, f"{FRAME} space names.arg legend.text beside horiz args.legend")
    _require_names(settings)
    if not height.kind.is_flat and not height.kind.is_grid:
        raise Untranslatable(f"a bar plot of {height.kind.describe()}")
    node = call(
        "rstats.barplot",
        labelled_as_known(numeric(array(height) if height.kind.shape == "scalar" else height)),
        **_passed(settings, "space names.arg legend.text beside horiz"),
        **_passed(settings, "col border"),
        **settings.labels(),
        **{axis: settings.limits(axis) for axis in ("xlim", "ylim")},
        ax=given_axes(t, settings),
    )
    is_grouped = height.kind.is_grid and settings.known("beside")
    middles = matrix(height.kind.size, height.kind.width) if is_grouped else vector(fewest=1)
    return _drawn(t, node, middles, settings, "middles")


def _samples(t: Context, x: Lazy, settings: Settings) -> tuple[Code, str | None, str | None]:
    """Return a list or a dict of samples, and the labels of their groups and their values."""
    given = t.value(x)
    if given.kind.shape != "formula":
        if given.kind.is_flat:
            samples = [array(numeric(v)) for v in (given, *map(t.value, settings.unnamed))]
            return lift(samples if settings.unnamed else samples[0]), None, None
        if given.kind.shape not in ("list", "record", "frame") and not given.kind.is_grid:
            raise Untranslatable(f"a plot of {given.kind.describe()}")
        is_coded = any(kind.element == "factor" for _, kind in given.kind.fields)
        given = t.r("data.matrix", given) if is_coded and given.kind.shape == "frame" else given
        return labelled_as_known(given).code, None, None
    tree = given.kind.tree
    if tree is None or len(tree.operands) != 2:
        raise Untranslatable("a plot of a formula with other than one term")
    settings.take("data")
    (y, right), source = tree.operands, settings.node("data")
    data = None if source is None else t.once(frame(t.value(source)), "frame")
    head, rest = left_chain(right, ("+", "*", ":"))
    terms = [head, *(step.operands[1] for step in rest)]
    values, groups = flat(among(t, data, y)), [flat(among(t, data, term)) for term in terms]
    by = groups[0] if len(groups) == 1 else t.r("list", *groups)
    return t.r("split", values, by).code, " : ".join(map(str, map(label_of, terms))), label_of(y)


def boxes(
    t: Context, samples: Code, settings: Settings, xlab: str | None, ylab: str | None
) -> Code:
    """Build the call that draws box plots."""
    if settings.known("horizontal"):
        xlab, ylab = ylab, xlab
    node = call(
        "rstats.boxplot",
        samples,
        **_passed(settings, "range notch outline names horizontal"),
        **_colours(settings),
        **settings.labels(xlab=xlab, ylab=ylab),
        ylim=settings.limits("ylim"),
        ax=given_axes(t, settings),
    )
    return styled(node)


@translates("boxplot")
def _boxplot(t: Context, x: Lazy, *options: Unevaluated) -> Value:
    settings = Settings(t, options, f"{FRAME} data range notch outline names horizontal plot")
    samples, xlab, ylab = _samples(t, x, settings)
    if settings.known("plot") is False:
        node = call("rstats.boxplot", samples, **_passed(settings, "range names"), plot=False)
        return Value(node, _BOXES)
    return _drawn(t, boxes(t, samples, settings, xlab, ylab), _BOXES, settings, "boxes")


@translates("stripchart", draws=True)
def _stripchart(t: Context, x: Lazy, *options: Unevaluated) -> Value:
    settings = Settings(t, options, f"{FRAME} data method jitter vertical group.names")
    samples, _, name = _samples(t, x, settings)
    kind = kind_of(t, x)
    _require_names(settings)
    if kind.is_grid:
        raise Untranslatable("a strip chart of a matrix")
    template = (
        "{'': _0}" if kind.is_flat else "dict(enumerate(_0, 1))" if kind.shape == "list" else "_0"
    )
    if kind.shape == "formula":  # whose cases with gaps get no jitter
        template = "{name: part[~pd.isna(part)] for name, part in _0.items()}"
    groups = t.named(Value(code(template, samples), Kind("record")), "groups")
    sizes = code("[len(_0[name]) for name in _0]", groups)
    values = t.named(
        Value(code("np.concatenate([_0[name] for name in _0])", groups), vector()), "values"
    )
    ticks = code("np.arange(1, len(_0.keys()) + 1)", groups)
    places = t.named(Value(call("np.repeat", ticks, sizes), vector()), "places").code
    how = str(constant(t, settings.value("method"), "overplot"))
    if "jitter".startswith(how):
        amount = settings.value("jitter") or 0.1
        shift = t.drawing(code("rstats.runif(len(_0), -_1, _1)", places, amount))
        places = t.named(Value(code("_0 + _1", places, shift), vector()), "places").code
    elif "stack".startswith(how):
        places = code("_0 + 0.04 * pd.Series(_1).groupby([_0, _1]).cumcount()", places, values)
    is_upright = bool(settings.known("vertical"))
    settings.suggest("pch", literal(0))
    looks = line_looks(t, settings) | point_looks(t, settings)
    start_plot(t, settings)
    t.emit(as_points(*(values.code, places)[:: -1 if is_upright else 1], **first(looks)))
    if not settings.known("add"):
        axis, names = "x" if is_upright else "y", settings.value("group.names")
        t.emit(call(f"plt.{axis}ticks", ticks, names or call("list", groups)))
        t.emit(code(f"plt.{axis}lim(0.5, len(_0.keys()) + 0.5)", groups))
    return finish_plot(t, settings, **{"ylab" if is_upright else "xlab": name})
