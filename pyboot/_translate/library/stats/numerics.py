"""Optimization and integration."""

import ast

from ...model.kinds import Kind, Untranslatable, scalar
from ...model.python import Code, call, code, lift
from ...model.table import Lazy, translates
from ...model.values import Value, array, constant, held, listed, single
from ...walk.calling import apply, callback
from ...walk.closures import function_of
from ...walk.translator import Translator


def _of_one_number(t: Translator, function: Lazy, extra: tuple[Value, ...], sign: str = "") -> Code:
    """Return a function of one number, for SciPy to call."""
    name, chosen = t.names.invented("point"), function_of(t, function)
    point = Value(ast.Name(name), scalar())
    if not extra and not sign:
        node, outcome, _ = callback(t, chosen, [point], hint="objective")
        if outcome.result.shape == "scalar" and not outcome.draws:
            return node
    extra = tuple(t.once(held(value), "extra").but(label=value.label) for value in extra)
    before, draws = len(t.before), len(t.draws)
    height = single(apply(t, chosen, [(None, point), *((v.label, v) for v in extra)], "objective"))
    if len(t.draws) > draws or any(line.body is None for line in t.before[before:]):
        raise Untranslatable("the function draws random numbers, or needs several steps")
    return code(f"lambda {name}: {sign}_0", height)


@translates("optimize", "optimise")
def _optimize(
    t: Translator,
    f: Lazy,
    interval: Value | None = None,
    *extra: Value,
    lower: Value | None = None,
    upper: Value | None = None,
    maximum: Value | None = None,
    tol: Value | None = None,
) -> Value:
    """Both use Brent's method, so with R's tolerance SciPy takes R's steps."""
    if (interval is None) == (lower is None or upper is None):
        raise Untranslatable("optimize() needs an interval, or both its ends")
    sign = "-" * bool(constant(maximum, False))
    bounds = call("sorted", listed(array(interval))) if interval else lift((lower, upper))
    node = call(
        "optimize.minimize_scalar",
        _of_one_number(t, f, extra, sign),
        bounds=bounds,
        options={"xatol": tol or 2.0**-13},
    )
    found, place = t.named(Value(node, Kind("object")), "optimum"), "maximum" if sign else "minimum"
    parts = {place: code("_0.x", found), "objective": code(f"{sign}_0.fun", found)}
    return Value(lift(parts), Kind("record", fields=tuple((name, scalar()) for name in parts)))


@translates("integrate")
def _integrate(
    t: Translator, f: Lazy, lower: Value, upper: Value, *extra: Value, rel_tol: Value | None = None
) -> Value:
    """Both use QUADPACK."""
    tolerance = rel_tol or 2.0**-13
    node = call(
        "integrate.quad",
        _of_one_number(t, f, extra),
        single(lower),
        single(upper),
        epsabs=tolerance,
        epsrel=tolerance,
    )
    return Value(
        code("{'value': _0[0]}", node), Kind("record", fields=(("value", scalar()),), tag="partial")
    )
