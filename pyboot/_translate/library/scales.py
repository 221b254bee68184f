"""The package scales, for its functions that write numbers."""

from ..model.context import Context
from ..model.python import Code, call, code
from ..model.table import given, translates
from ..model.values import Value, bare, flat, numeric
from .base.strings import texts_for

_STYLES: dict[str, dict[str, object]] = {
    "number": {},
    "comma": {"big_mark": ","},
    "percent": {"scale": 100, "suffix": "%"},
    "dollar": {"prefix": "$", "big_mark": ","},
}


@translates(*_STYLES)
def _written(
    t: Context,
    x: Value,
    accuracy: Value | None = None,
    scale: Value | None = None,
    prefix: Value | None = None,
    suffix: Value | None = None,
    *,
    big_mark: Value | None = None,
) -> Value:
    name, x = t.invocation.entry.name, numeric(flat(x))
    x = t.once(x) if x.kind.shape == "named" or (name == "dollar" and not accuracy) else x
    options = _STYLES[name] | given(scale=scale, prefix=prefix, suffix=suffix, big_mark=big_mark)
    step = accuracy or (_in_cents(t, x, scale) if name == "dollar" else None)
    node = call("rstats.number", bare(x), *[step] if step else [], **options)
    words = Value(node, texts_for(x, x.kind.missing))
    return t.r("setNames", words, t.r("names", x)) if x.kind.shape == "named" else words


def _in_cents(t: Context, x: Value, scale: Value | None) -> Code:
    """Small amounts have cents, unless all are whole."""
    amounts = t.r("*", x, scale) if scale else x
    return code("0.01 if np.nanmax(abs(_0)) <= 1e5 and np.any(_0 % 1 > 0) else 1", amounts)
