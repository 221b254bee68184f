"""R's package grDevices."""

import colorsys
from collections.abc import Iterable

from ..model.context import Context, constant
from ..model.kinds import Untranslatable, scalar
from ..model.python import call, code, unwrapped
from ..model.table import Lazy, translates
from ..model.values import NOTHING, Value, bare, flat, literal, numeric, single

_SIZES = "width height units res pointsize bg"


@translates("png", "jpeg", "svg", "tiff", ignores=_SIZES)
def _open_picture(t: Context, filename: Value | None = None) -> Value:
    t.session = t.session.but(picture=filename and t.once(filename, "picture"), panels=None)
    return NOTHING


@translates("pdf", ignores="pointsize bg")
def _open_pdf(
    t: Context, file: Value | None = None, width: Lazy | None = None, height: Lazy | None = None
) -> Value:
    del width, height  # matplotlib chooses the size
    return _open_picture(t, None if file and file.kind.shape == "null" else file)


@translates("dev.off", "graphics.off", "dev.new", "x11", "windows", "quartz", ignores=_SIZES)
def _close_device(t: Context) -> Value:
    if t.session.picture is not None and not t.session.is_saved:
        t.emit(call("plt.savefig", t.session.picture))
    t.session = t.session.but(picture=None, is_saved=False, panels=None)
    return literal(1).but(visible=False)


@translates("adjustcolor")
def _adjustcolor(t: Context, col: Value, alpha_f: Value | None = None) -> Value:
    col = bare(flat(col))
    kind = col.kind.elements(col.kind.shape, col.kind.size, col.kind.fewest)
    node = call("rstats.adjustcolor", unwrapped(col), *[alpha_f] * bool(alpha_f))
    return Value(node, kind.but(element="text", missing=False))


@translates("scales::alpha", "ggplot2::alpha")
def _alpha(t: Context, colour: Value, alpha: Value) -> Value:
    """This sets the opacity, which is to fade a colour that has none of its own."""
    words = colour.kind.words
    if words is None or any(len(word) == len("#RRGGBBAA") and word[0] == "#" for word in words):
        t.caveat("a colour that is partly transparent already comes out fainter than in R")
    return _adjustcolor(t, colour, single(alpha))


@translates("rgb")
def _rgb(
    t: Context,
    red: Value,
    green: Value,
    blue: Value,
    alpha: Value | None = None,
    *,
    maxColorValue: Value | None = None,
) -> Value:
    parts = [numeric(part) for part in (red, green, blue, alpha) if part is not None]
    if any(part.kind.shape != "scalar" for part in parts):
        raise Untranslatable("rgb() of several colours")
    most = constant(t, maxColorValue, 1)
    known = [part.kind.number for part in parts if part.kind.number is not None]
    if len(known) == len(parts):
        return literal(_written(int(n) / most if most == 255 else n / most for n in known))
    level = (
        "int(k)"
        if most == 255
        else "int(255 * k + 0.5)"
        if most == 1
        else "int(255 * k / _1 + 0.5)"
    )
    return Value(
        code(f"'#' + bytes({level} for k in _0).hex().upper()", parts, most), scalar("text")
    )


@translates("gray", "grey")
def _gray(t: Context, level: Value, alpha: Value | None = None) -> Value:
    level = t.once(level, "level")
    return _rgb(t, level, level, level, alpha)


@translates("rainbow")
def _rainbow(t: Context, n: Value, *, alpha: Value | None = None) -> Value:
    count, opacity = int(constant(t, n, 1)), [constant(t, alpha, 1)] if alpha else []
    if not 0 < count <= 100:
        raise Untranslatable("rainbow() of no colours, or of over a hundred")
    hues = (colorsys.hsv_to_rgb(k / count, 1, 1) for k in range(count))
    return t.r("c", *(literal(_written([*hue, *opacity])) for hue in hues))


def _written(levels: Iterable[float]) -> str:
    return "#" + "".join(f"{int(255 * level + 0.5):02X}" for level in levels)
