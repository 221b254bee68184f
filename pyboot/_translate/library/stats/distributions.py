"""Random numbers and distributions."""

import math
from collections.abc import Mapping

from ...model.context import Context, constant
from ...model.kinds import (
    Element,
    Kind,
    Untranslatable,
    matrix,
    scalar,
    vector,
)
from ...model.python import call, code
from ...model.table import enter, given, translates
from ...model.values import (
    Value,
    array,
    as_option,
    bare,
    count,
    flat,
    length_of,
    listed,
    literal,
    numeric,
    single,
)
from ..forwarding import signature_of, spelled
from ..passing import named_like

_COUNTS = ("binom", "pois", "geom", "nbinom", "hyper")
_POSITIVE = ("exp", "gamma", "chisq", "beta", "lnorm", "weibull", *_COUNTS)
_LAWS = ("norm", "t", "f", "unif", "logis", "cauchy", *_POSITIVE)


def _how_many(t: Context, n: Value) -> Value:
    """One number is the count. Several stand for as many draws."""
    if n.kind.shape == "scalar" or n.kind.length == 1:
        return count(n)
    if n.kind.fewest > 1:
        return length_of(flat(n))
    node = code("int(_0[0]) if len(_0) == 1 else len(_0)", t.once(array(n), "n"))
    return Value(node, scalar("integer", least=0))


def _sampler(law: str) -> None:
    parameters = signature_of(f"rstats.r{law}", f"stats::r{law}")
    names = [parameter.keyword for parameter in parameters]

    def build(t: Context, /, **arguments: Value) -> Value:
        n = _how_many(t, arguments[names[0]])
        values = {name: bare(flat(numeric(value))) for name, value in arguments.items()} | {
            names[0]: n
        }
        node = spelled(
            f"rstats.r{law}",
            names,
            {k: listed(v) for k, v in values.items()},
            {"gamma": 2, "hyper": 4}.get(law, 3),
        )
        least = (
            0
            if law in _POSITIVE
            else values["min"].kind.least
            if "min" in values
            else 0
            if law == "unif"
            else -math.inf
        )
        element: Element = "number" if law in _COUNTS else "real"
        kind = vector(
            element, n.kind.whole, fewest=int(min(max(n.kind.least, 0), 10**9)), least=least
        )
        return Value(t.drawing(node), kind)

    enter(f"stats::r{law}", build, parameters, draws=True)


def _law(function: str) -> None:
    parameters = signature_of(f"rstats.{function}", f"stats::{function}")
    names = [parameter.keyword for parameter in parameters]

    def build(t: Context, /, **arguments: Value) -> Value:
        several = [
            name for name in names if name in arguments and arguments[name].kind.shape != "scalar"
        ]
        if len({arguments[name].kind.length for name in several}) != 1:
            return evaluate(arguments)
        first = several[0]
        return named_like(t, arguments[first], lambda x: evaluate(arguments | {first: x}))

    def evaluate(arguments: Mapping[str, Value]) -> Value:
        values = {name: bare(numeric(value)) for name, value in arguments.items()}
        several = [value.kind for value in values.values() if value.kind.shape != "scalar"]
        kind = several[0] if several else scalar()
        if kind.shape == "vector":  # the first gives the shape, also beside X %*% beta
            values = {name: flat(v) if v.kind.width == 1 else v for name, v in values.items()}
        size = kind.size if len({other.size for other in several}) < 2 else None
        shaped = Kind(
            kind.shape,
            "real",
            any(v.kind.missing for v in values.values()),
            size,
            kind.fewest,
            kind.width,
        )
        positional = sum(
            name not in ("log", "lower_tail", "log_p", "ncp", "rate", "scale", "mu")
            for name in names
        )
        node = spelled(
            f"rstats.{function}", names, {k: listed(v) for k, v in values.items()}, positional
        )
        return Value(node, shaped)

    enter(f"stats::{function}", build, parameters)


for _name in _LAWS:
    _sampler(_name)
    for _prefix in "dpq":
        _law(_prefix + _name)
_law("ptukey")
_law("qtukey")


@translates("rmultinom", draws=True)
def _rmultinom(t: Context, n: Value, size: Value, prob: Value) -> Value:
    kind = matrix(prob.kind.size, n.kind.whole, "integer", least=0)
    has_names = (
        t.keeps_names and prob.kind.is_flat and (prob.kind.shape == "named" or prob.kind.names)
    )
    prob = t.once(prob, "prob") if has_names else prob
    node = t.drawing(call("rstats.rmultinom", count(n), count(size), listed(array(prob))))
    if not has_names:
        return Value(node, kind)
    return Value(call("pd.DataFrame", node, t.r("names", prob)), kind.but(shape="table"))


@translates("dmultinom")
def _dmultinom(
    t: Context,
    x: Value,
    size: Value | None = None,
    prob: Value | None = None,
    log: Value | None = None,
) -> Value:
    if prob is None:
        raise Untranslatable("dmultinom() without its argument prob")
    x, prob = t.once(array(numeric(x)), "counts"), t.once(array(numeric(prob)), "prob")
    function = "stats.multinomial." + ("logpmf" if constant(t, log, False) else "pmf")
    total = size or code("_0.sum()", x)
    return Value(call(function, x, total, code("_0 / _0.sum()", prob)), scalar())


@translates("pbirthday")
def _pbirthday(t: Context, n: Value, classes: Value | None = None) -> Value:
    node = code("1 - np.prod(1 - np.arange(_0) / _1)", count(n), single(classes or literal(365)))
    return Value(node, scalar(least=0, most=1))


@translates("r2dtable", draws=True)
def _r2dtable(t: Context, n: Value, r: Value, c: Value) -> Value:
    n, margins = count(n), [as_option(array(numeric(side))) for side in (r, c)]
    table = matrix(margins[0].kind.size, margins[1].kind.size, "integer", least=0)
    kind = Kind("list", size=n.kind.whole, fewest=n.kind.as_count, item=table)
    return Value(t.drawing(call("rstats.r2dtable", n, *margins)), kind)


@translates("base::jitter", draws=True)
def _jitter(
    t: Context, x: Value, factor: Value | None = None, amount: Value | None = None
) -> Value:
    if x.kind.is_grid:
        raise Untranslatable("jitter() of a matrix")
    x = array(numeric(x))
    node = call("rstats.jitter", x, **given(factor=factor, amount=amount))
    kind = vector("real", x.kind.size, fewest=x.kind.fewest, missing=x.kind.missing)
    return Value(t.drawing(node), kind)
