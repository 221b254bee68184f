"""Conversions."""

import math

from ...model.context import Context
from ...model.items import items_of
from ...model.kinds import NUMERIC, SPECIAL, Kind, Untranslatable, vector
from ...model.python import call, code
from ...model.table import translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    as_counts,
    as_real,
    bare,
    count,
    flat,
    literal,
    numeric,
    truth,
)
from .periods import is_period, seconds_in
from .spans import ROUNDED_DOWN, in_units


@translates("as.numeric", "as.double", takes_dates=True)
def _as_double(t: Context, x: Value, units: Value | None = None) -> Value:
    """Authors convert integers so that their products do not overflow."""
    if units is not None:
        return in_units(t, x, units)
    x = _as_numeric(t, x)
    is_safe = x.kind.element not in ("integer", "number") or x.kind.is_small or x.kind.least >= 1
    return x if is_safe else as_real(x)


def _as_numeric(t: Context, x: Value) -> Value:
    if x.kind.has(Trait.LEVEL):
        raise Untranslatable("an element of a factor is used as a number")
    x = t.r("unlist", x) if x.kind.shape in ("list", "record") else x
    if is_period(x):
        return seconds_in(t, x)
    x = _nameless(bare(flat(x)))
    if x.kind.element == "other" or x.kind.maker == ROUNDED_DOWN:
        raise Untranslatable("a value with a class of its own is made a number")
    if x.kind.element in NUMERIC:
        return as_counts(x.but(kind=x.kind.but(maker="")))
    kind = vector(
        "real",
        x.kind.size,
        fewest=x.kind.fewest,
        missing=x.kind.missing or x.kind.element not in ("factor", *SPECIAL),
    )
    return Value(
        call("rstats.as_numeric", array(x), units="auto" if x.kind.element == "duration" else None),
        kind.but(least=1) if x.kind.element == "factor" else kind,
    )


@translates("as.integer", takes_dates=True)
def _as_integer(t: Context, x: Value) -> Value:
    x = _as_numeric(t, x)
    if x.kind.element == "integer" and x.kind.setting is None:
        return x
    if x.kind.missing:
        return (whole := t.r("trunc", x)).but(kind=whole.kind.but(element="number"))
    if x.kind.shape == "scalar":  # an edit may make a variable's whole number a fraction
        return x.but(code=call("int", x)) if x.kind.element == "integer" else count(x)
    least = math.trunc(x.kind.least) if math.isfinite(x.kind.least) else x.kind.least
    kind = x.kind.but(element="integer", constant=None, least=least)
    return Value(code("_0.astype(int)", x), kind)


@translates("as.logical")
def _as_logical(t: Context, x: Value) -> Value:
    if x.kind.element in ("text", "factor"):
        words = {
            word: value
            for value, name in ((1.0, "TRUE"), (0.0, "FALSE"))
            for word in (name, name.lower(), name.title(), name[0])
        }
        x = array(x)
        node = code("np.array([_1.get(word, np.nan) for word in _0])", x, words)
        return Value(node, vector("logical", x.kind.size, fewest=x.kind.fewest, missing=True))
    return bare(truth(flat(x)))


@translates("as.vector")
def _as_vector(t: Context, x: Value) -> Value:
    return t.r("as.character", x) if x.kind.element == "factor" else _nameless(bare(flat(x)))


@translates("unname")
def _unname(t: Context, obj: Value) -> Value:
    if obj.kind.shape in ("list", "record"):
        items, item = items_of(obj)
        return (
            obj if obj.kind.shape == "list" else Value(call("list", items), Kind("list", item=item))
        )
    return _nameless(bare(obj))


def _nameless(x: Value) -> Value:
    return x.but(kind=x.kind.but(names=None)) if x.kind.is_flat else x


def _part_of_complex(name: str, function: str) -> None:
    """The complex numbers of eigen() and fft() pass for real ones until these take them apart."""

    @translates(name)
    def build(t: Context, z: Value) -> Value:
        z = bare(numeric(z))
        least = 0 if name == "Mod" else -math.inf
        return Value(
            call(function, z), z.kind.but(constant=None, least=least, most=math.inf), shared=True
        )


_part_of_complex("Re", "np.real")
_part_of_complex("Im", "np.imag")
_part_of_complex("Mod", "np.abs")
_part_of_complex("Arg", "np.angle")
_part_of_complex("Conj", "np.conj")


@translates("zapsmall")
def _without_noise(t: Context, x: Value, digits: Value | None = None) -> Value:
    """Round to so many digits of the largest value."""
    x = t.once(numeric(x))
    largest = t.r("max", t.r("abs", x), na_rm=literal(True))
    places = t.r("-", digits or literal(t.session.digits), t.r("log10", largest))
    return t.r("round", x, t.r("max", literal(0), t.r("min", places, literal(300))))
