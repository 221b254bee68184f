"""Random numbers and distributions."""

import inspect
import math

from .... import rstats
from ...model.kinds import Element, Kind, Untranslatable, matrix, scalar, vector
from ...model.python import call, code, text, unwrapped
from ...model.table import Lazy, given, translates
from ...model.values import (
    Value,
    array,
    bare,
    count,
    flat,
    held,
    length_of,
    listed,
    literal,
    numeric,
)
from ...walk.calling import callback
from ...walk.closures import function_of
from ...walk.translator import Translator
from ..forwarding import argument, spelled

_COUNTS = ("binom", "pois", "geom", "nbinom", "hyper")
_POSITIVE = ("exp", "gamma", "chisq", "beta", "lnorm", "weibull", *_COUNTS)
_LAWS = ("norm", "t", "f", "unif", "logis", "cauchy", *_POSITIVE)


def _parameters(function: str) -> list[str]:
    return [
        name for name in inspect.signature(getattr(rstats, function)).parameters if name != "seed"
    ]


def _sampler(law: str) -> None:
    names = _parameters(f"r{law}")

    @translates(f"r{law}", draws=True, parameters=names)
    def build(t: Translator, /, **arguments: Value) -> Value:
        if "n" not in arguments:
            raise Untranslatable(f"r{law}() without its argument n")
        n = arguments["n"]
        n = count(n) if n.kind.shape == "scalar" or n.kind.fewest < 2 else length_of(flat(n))
        values = {name: bare(flat(numeric(value))) for name, value in arguments.items()} | {"n": n}
        node = spelled(
            f"rstats.r{law}",
            names,
            {k: listed(v) for k, v in values.items()},
            2 if law == "gamma" else 3,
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
            element, n.kind.constant, fewest=int(min(max(n.kind.least, 0), 10**9)), least=least
        )
        return Value(t.drawing(node), kind)


def _law(function: str) -> None:
    names = _parameters(function)

    @translates(function, parameters=names)
    def build(t: Translator, /, **arguments: Value) -> Value:
        if names[0] not in arguments:
            raise Untranslatable(f"{function}() without its argument {names[0]}")
        values = {name: bare(numeric(value)) for name, value in arguments.items()}
        several = [value.kind for value in values.values() if value.kind.shape != "scalar"]
        kind = several[0] if several else scalar()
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


for _name in _LAWS:
    if hasattr(rstats, f"r{_name}"):
        _sampler(_name)
    for _prefix in "dpq":
        _law(_prefix + _name)


@translates("sample", draws=True)
def _sample(
    t: Translator,
    x: Value,
    size: Value | None = None,
    replace: Value | None = None,
    prob: Value | None = None,
) -> Value:
    if x.kind.shape == "list" or x.kind.element == "factor":
        x = t.once(x)
        return t.r("[", x, _sample(t, length_of(x), size, replace, prob))
    if x.kind.shape == "frame":
        raise Untranslatable("sample() of a data frame, which draws columns")
    x = bare(flat(x))
    if x.kind.shape == "scalar" and x.kind.element != "text":
        x = array(t.r("seq_len", x))
    n = size and count(size)
    # Given one number, R draws from 1 up to it.
    is_sure = (
        x.kind.fewest > 1
        or x.kind.element in ("text", "logical")
        or text(x).startswith("np.arange(1, ")
    )
    population = unwrapped(x) if is_sure else call("population", array(x))
    options = given(replace=replace, prob=prob and Value(listed(array(numeric(prob))), prob.kind))
    kind = x.kind.elements(
        "vector",
        n.kind.constant if n else x.kind.size,
        int(min(max(n.kind.least, 0), 10**9)) if n else x.kind.fewest,
    )
    kind = kind if is_sure else kind.but(least=min(kind.least, 1), size=kind.size if n else None)
    return Value(t.drawing(call("rstats.sample", population, *([n] if n else []), **options)), kind)


@translates("sample.int", draws=True)
def _sample_int(
    t: Translator,
    n: Value,
    size: Value | None = None,
    replace: Value | None = None,
    prob: Value | None = None,
) -> Value:
    return _sample(t, count(n), size, replace, prob)


@translates("mvrnorm", draws=True)
def _mvrnorm(
    t: Translator,
    n: Value | None = None,
    mu: Value | None = None,
    Sigma: Value | None = None,
    tol: Value | None = None,
    empirical: Value | None = None,
) -> Value:
    if mu is None or Sigma is None:
        raise Untranslatable("mvrnorm() without mu or Sigma")
    rows, mu = count(n or literal(1)), array(mu)
    if rows.kind.constant != 1 and rows.kind.least < 2:
        raise Untranslatable("mvrnorm() of a number of rows that may be 1, when it gives a vector")
    if mu.kind.size is None or mu.kind.size > 4:
        t.caveat = "with over 4 variables, mvrnorm() may draw other values than R, just as valid"
    kind = (
        vector("real", mu.kind.size)
        if rows.kind.constant == 1
        else matrix(rows.kind.constant, mu.kind.size, fewest=2)
    )
    return Value(
        t.drawing(
            call("rstats.mvrnorm", rows, listed(mu), bare(Sigma), tol=tol, empirical=empirical)
        ),
        kind,
    )


@translates("rmultinom", draws=True)
def _rmultinom(t: Translator, n: Value, size: Value, prob: Value) -> Value:
    kind = matrix(prob.kind.size, n.kind.constant, "integer", least=0)
    return Value(
        t.drawing(call("rstats.rmultinom", count(n), count(size), listed(array(prob)))), kind
    )


@translates("arima.sim", draws=True)
def _arima_sim(
    t: Translator,
    model: Value,
    n: Value,
    rand_gen: Lazy | None = None,
    innov: Value | None = None,
    n_start: Value | None = None,
    start_innov: Value | None = None,
    *extra: Value,
) -> Value:
    options: dict[str, object] = {
        k: argument(t, v)
        for k, v in given(innov=innov, n_start=n_start, start_innov=start_innov).items()
    }
    if innov is not None and t.draws:
        raise Untranslatable(
            "arima.sim() with innovations that are drawn in the call, after its own"
        )
    if rand_gen is not None:
        supplied = [Value(code("n"), scalar("integer", least=0)), *map(held, extra)]
        options["rand_gen"], _, named = callback(
            t, function_of(t, rand_gen), supplied, hint="innovations"
        )
        options |= named
    else:
        options |= {str(value.label): value for value in extra}
    order = model if model.kind.shape == "record" else code("{}")
    return Value(
        t.drawing(call("rstats.arima_sim", order, count(n), **options)), vector("real", fewest=2)
    )
