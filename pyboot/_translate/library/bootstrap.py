"""The package bootstrap."""

import ast

from ..model.context import Context
from ..model.kinds import Kind, Untranslatable, result, scalar, vector
from ..model.python import call, code, parameters
from ..model.table import Lazy, labelled, translates
from ..model.traits import Trait
from ..model.values import Value, array, count, held, length_of, listed, literal


@translates("bootstrap", draws=True)
def _bootstrap(
    t: Context, x: Value, nboot: Value, theta: Lazy, *extra: Value, func: Lazy | None = None
) -> Value:
    """All the resamples are drawn at once, and dealt out a column at a time."""
    if func is not None or not x.kind.is_flat:
        raise Untranslatable("bootstrap() with func, or of something other than a vector")
    x, nboot = t.once(array(x)), t.once(count(nboot), "count")
    drawn = t.r("sample", x, t.r("*", length_of(x), nboot), literal(True))
    resamples = t.named(t.r("matrix", drawn, nrow=nboot), "resamples")
    values = t.r("apply", resamples, literal(1), theta, *labelled(extra))
    return Value(
        code("{'thetastar': _0}", values),
        Kind("record", fields=(("thetastar", values.kind),), traits=Trait.PARTIAL),
    )


@translates("jackknife")
def _jackknife(t: Context, x: Value, theta: Lazy, *extra: Value) -> Value:
    if not x.kind.is_flat:
        raise Untranslatable("jackknife() of something other than a vector")
    x, extra = (
        array(x),
        tuple(t.once(held(value), "extra").but(label=value.label) for value in extra),
    )
    rest = Value(ast.Name("rest"), x.kind.elements("vector", None, max(x.kind.fewest - 1, 1)))
    function, outcome, named = t.callback(theta, [rest, *extra])
    if outcome.result.shape != "scalar" or outcome.draws:
        raise Untranslatable("jackknife() of a statistic that draws, or gives several numbers")
    with t.bound("d") as d, t.bound("i") as i:
        each = call(function, code("_0[_1]", d, i), *(v for v in extra if not v.label), **named)
    statistic = ast.Lambda(parameters(d.id, i.id), each)
    found = t.named(Value(call("jackknife", x, statistic), result()), "jack")
    parts = code("{'jack.se': _0.std_error, 'jack.bias': _0.bias, 'jack.values': _0.values}", found)
    fields = (
        ("jack.se", scalar(least=0)),
        ("jack.bias", scalar()),
        ("jack.values", vector("real", x.kind.size, fewest=2)),
    )
    return Value(parts, Kind("record", fields=fields, traits=Trait.PARTIAL))


@translates("bcanon", draws=True)
def _bcanon(
    t: Context, x: Value, nboot: Value, theta: Lazy, *extra: Value, alpha: Value | None = None
) -> Value:
    if not x.kind.is_flat:
        raise Untranslatable("bcanon() of something other than a vector")
    resample = Value(ast.Name("x"), x.kind.elements("vector", None, 1))
    extra = tuple(held(value).but(label=value.label) for value in extra)
    if any(value.label == "seed" for value in extra):
        raise Untranslatable("the statistic's argument seed has a name that bcanon() uses")
    function, outcome, named = t.callback(theta, [resample, *extra])
    if outcome.result.shape != "scalar" or outcome.draws:
        raise Untranslatable("bcanon() of a statistic that draws, or gives several numbers")
    unnamed = (value for value in extra if not value.label)
    levels = alpha and listed(array(alpha))
    node = call("bcanon", array(x), count(nboot), function, *unnamed, alpha=levels, **named)
    limits = Kind("table", "real", size=alpha.kind.size if alpha else 8, fewest=1, width=2)
    return Value(
        t.drawing(node), result(confpoints=limits, z0=scalar(), acc=scalar(), u=vector(fewest=2))
    )
