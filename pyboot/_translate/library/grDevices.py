"""R's package grDevices."""

from ..model.context import Context
from ..model.python import call
from ..model.table import translates
from ..model.values import NOTHING, Value, literal

_SIZES = "width height units res pointsize bg"


@translates("png", "jpeg", "svg", "tiff", ignores=_SIZES)
def _open_picture(t: Context, filename: Value | None = None) -> Value:
    t.session = t.session.but(picture=filename and t.once(filename, "picture"), panels=None)
    return NOTHING


@translates("pdf", ignores=_SIZES)
def _open_pdf(t: Context, file: Value | None = None) -> Value:
    return _open_picture(t, file)


@translates("dev.off", "graphics.off", "dev.new", "x11", "windows", "quartz", ignores=_SIZES)
def _close_device(t: Context) -> Value:
    if t.session.picture is not None:
        t.emit(call("plt.savefig", t.session.picture))
    t.session = t.session.but(picture=None, panels=None)
    return literal(1).but(visible=False)
