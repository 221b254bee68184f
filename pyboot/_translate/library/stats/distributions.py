"""Random numbers and distributions."""

import math

from .... import rstats
from ...model.context import Context
from ...model.kinds import Element, Kind, matrix, scalar, vector
from ...model.python import call
from ...model.table import enter, translates
from ...model.values import Value, array, bare, count, flat, length_of, listed, numeric
from ..forwarding import signature_of, spelled

_COUNTS = ("binom", "pois", "geom", "nbinom", "hyper")
_POSITIVE = ("exp", "gamma", "chisq", "beta", "lnorm", "weibull", *_COUNTS)
_LAWS = ("norm", "t", "f", "unif", "logis", "cauchy", *_POSITIVE)


def _sampler(law: str) -> None:
    parameters = signature_of(f"rstats.r{law}", f"stats::r{law}")
    names = [parameter.keyword for parameter in parameters]

    def build(t: Context, /, **arguments: Value) -> Value:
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
            element, n.kind.whole, fewest=int(min(max(n.kind.least, 0), 10**9)), least=least
        )
        return Value(t.drawing(node), kind)

    enter(f"stats::r{law}", build, parameters, draws=True)


def _law(function: str) -> None:
    parameters = signature_of(f"rstats.{function}", f"stats::{function}")
    names = [parameter.keyword for parameter in parameters]

    def build(t: Context, /, **arguments: Value) -> Value:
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

    enter(f"stats::{function}", build, parameters)


for _name in _LAWS:
    if hasattr(rstats, f"r{_name}"):
        _sampler(_name)
    for _prefix in "dpq":
        _law(_prefix + _name)


@translates("rmultinom", draws=True)
def _rmultinom(t: Context, n: Value, size: Value, prob: Value) -> Value:
    kind = matrix(prob.kind.size, n.kind.whole, "integer", least=0)
    return Value(
        t.drawing(call("rstats.rmultinom", count(n), count(size), listed(array(prob)))), kind
    )
