"""Cutting numbers into groups of one size, or of one width."""

from ...model.context import Context
from ...model.table import translates
from ...model.values import Value, bare, literal


def _cut(t: Context, x: Value, breaks: Value, labels: Value | None) -> Value:
    return t.r("cut", x, breaks, labels=labels, include_lowest=literal(True))


@translates("cut_number")
def _of_equal_size(t: Context, x: Value, n: Value, *, labels: Value | None = None) -> Value:
    x = t.once(x)
    shares = t.r("seq", literal(0), literal(1), length_out=t.r("+", n, literal(1)))
    return _cut(t, x, bare(t.r("quantile", x, shares, na_rm=literal(True))), labels)


@translates("cut_interval")
def _of_equal_width(t: Context, x: Value, n: Value, *, labels: Value | None = None) -> Value:
    x = t.once(x)
    low, high = (t.r(end, x, na_rm=literal(True)) for end in ("min", "max"))
    return _cut(t, x, t.r("seq", low, high, length_out=t.r("+", n, literal(1))), labels)
