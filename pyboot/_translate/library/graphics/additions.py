"""Lines, legends and labels that are added to a plot."""

import ast
import re

from ...model.context import Context, constant
from ...model.kinds import Untranslatable
from ...model.python import call, code, unwrapped
from ...model.statements import for_loop
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import (
    NOTHING,
    Value,
    array,
    bare,
    effect,
    flat,
    listed,
    literal,
    numeric,
)
from .plots import coordinates
from .settings import MARKERS, Settings, finish_plot, for_line, in_black

_CORNERS = {"top": "upper", "bottom": "lower"}


@translates("abline")
def _abline(
    t: Context,
    a: Value | None = None,
    b: Value | None = None,
    h: Value | None = None,
    v: Value | None = None,
    *options: Unevaluated,
) -> Value:
    settings = Settings(t, options)
    if a is not None and b is None:
        pair = t.once(t.r("coef", a) if a.kind.shape == "object" else a, "line")
        a, b = (t.r("[", pair, literal(k)) for k in (1, 2))
    if a is not None and b is not None:
        t.emit(code("plt.axis(plt.axis())"))  # or the axes would stretch to the intercept
        t.emit(call("plt.axline", (0, a), slope=b, **in_black(settings.style())))
    for function, places in ("plt.axhline", h), ("plt.axvline", v):
        if places is None:
            continue
        places = flat(places)
        if places.kind.shape == "scalar" or (places.kind.size or 9) < 4:
            for k, place in enumerate(_one_by_one(t, places)):
                t.emit(call(function, place, **in_black(settings.style(k))))
        else:
            with t.bound("place") as name:
                line = call(function, name, **in_black(settings.style()))
            t.emit(for_loop(name, places.code, [ast.Expr(line)]))
    return NOTHING


def _one_by_one(t: Context, places: Value) -> list[ast.expr]:
    """Return the code of each element of a number or of a vector of known length."""
    if places.kind.shape == "scalar":
        return [places.code]
    if isinstance(items := unwrapped(places), ast.List):
        return items.elts
    places = t.once(places, "places")
    return [t.r("[", places, literal(k + 1)).code for k in range(places.kind.size or 0)]


@translates("segments")
def _segments(
    t: Context, x0: Value, y0: Value, x1: Value, y1: Value, *options: Unevaluated
) -> Value:
    ends = code(
        "np.reshape(np.broadcast_arrays(_0, _1, _2, _3), (2, 2, -1))",
        *(bare(flat(v)) for v in (x0, x1, y0, y1)),
    )
    return effect(call("plt.plot", ast.Starred(ends), **in_black(Settings(t, options).style())))


@translates("stats::qqline")
def _qqline(t: Context, y: Value, *options: Unevaluated) -> Value:
    quartiles = call("rstats.quantile", array(numeric(y)), [0.25, 0.75], na_rm=True)
    points = code("zip(rstats.qnorm([0.25, 0.75]), _0, strict=True)", quartiles)
    return effect(call("plt.axline", ast.Starred(points), **in_black(Settings(t, options).style())))


@translates("rug")
def _rug(t: Context, x: Value, *options: Unevaluated) -> Value:
    Settings(t, options)
    x = t.once(array(numeric(x)))
    return effect(
        code("plt.plot(_0, np.zeros(len(_0)), 'k|', transform=plt.gca().get_xaxis_transform())", x)
    )


@translates("legend")
def _legend(t: Context, x: Lazy, *options: Unevaluated) -> Value:
    settings = Settings(t, options, "legend y")
    place = Settings(t, [Unevaluated("x", x)], "x").known("x")
    rest = settings.unnamed[(not isinstance(place, str)) :]
    labels = settings.value("legend") or (t.value(rest[0]) if rest else None)
    if labels is None or labels.kind.length is None or not labels.kind.is_flat:
        raise Untranslatable("a legend whose labels are not known")
    markers, has_lines = settings.known("pch"), settings.value("lty", "lwd") is not None
    keys = []
    for k in range(labels.kind.length):
        style = in_black(settings.style(k)) | ({} if has_lines else {"linestyle": ""})
        keys.append(
            call(
                "plt.Line2D",
                [],
                [],
                marker=None
                if has_lines and markers is None
                else MARKERS.get(for_line(markers, k), "o"),
                **style,
            )
        )
    found = re.fullmatch("(top|bottom|)(left|right|)", place) if isinstance(place, str) else None
    corner = (
        f"{_CORNERS.get(found[1], 'center')} {found[2] or 'center'}"
        if found and any(found.groups())
        else None
    )
    return effect(call("plt.legend", keys, unwrapped(array(labels)), loc=corner))


@translates("title")
def _title(t: Context, main: Lazy | None = None, *options: Unevaluated) -> Value:
    return finish_plot(t, Settings(t, [Unevaluated("main", main), *options]))


@translates("text")
def _text(t: Context, x: Value, y: Value, labels: Value, *options: Unevaluated) -> Value:
    if any(value.kind.shape != "scalar" for value in (x, y, labels)):
        raise Untranslatable("text() of several labels")
    Settings(t, options)
    return effect(call("plt.text", x, y, labels, ha="center", va="center"))


@translates("axis")
def _axis(
    t: Context,
    side: Value,
    at: Value | None = None,
    labels: Value | None = None,
    *options: Unevaluated,
) -> Value:
    Settings(t, options)
    if at is None:
        return NOTHING
    names = [listed(array(labels))] if labels and labels.kind.element != "logical" else []
    return effect(
        call("plt.xticks" if constant(t, side, 1) % 2 else "plt.yticks", listed(array(at)), *names)
    )


@translates("grid")
def _grid(t: Context, *options: Unevaluated) -> Value:
    Settings(t, options)
    return effect(call("plt.grid", True))


@translates("arrows")
def _arrows(t: Context, x0: Value, y0: Value, x1: Value, y1: Value, *options: Unevaluated) -> Value:
    if any(value.kind.shape != "scalar" for value in (x0, y0, x1, y1)):
        return _segments(t, x0, y0, x1, y1, *options)
    head = {"arrowstyle": "->", "color": Settings(t, options).style()["color"] or "black"}
    return effect(call("plt.annotate", "", (x1, y1), (x0, y0), arrowprops=head))


@translates("polygon")
def _polygon(t: Context, x: Lazy, y: Lazy | None = None, *options: Unevaluated) -> Value:
    settings = Settings(t, options)
    colour = settings.style()["color"] or "none"
    return effect(
        call("plt.fill", *coordinates(t, x, y, settings)[:2], facecolor=colour, edgecolor="black")
    )


@translates("box")
def _box(t: Context, *options: Unevaluated) -> Value:
    """matplotlib draws one anyway."""
    Settings(t, options)
    return NOTHING
