"""Optimization and integration."""

import ast

from ...model.context import Context, constant
from ...model.kinds import Kind, Trait, Untranslatable, scalar
from ...model.python import Code, call, code, lambda_of, lift
from ...model.table import Lazy, labelled, translates
from ...model.values import Value, array, held, listed, single, stand_in


def _of_one_number(t: Context, function: Lazy, extra: tuple[Value, ...], sign: str = "") -> Code:
    """Return a function of one number, for SciPy to call."""
    if not extra and not sign:
        with t.attempt() as attempt:
            node, outcome, _ = t.callback(function, [stand_in(scalar())], hint="objective")
            if outcome.result.shape == "scalar" and not outcome.draws:
                return node
            attempt.undo()
    extra = tuple(t.once(held(value), "extra").but(label=value.label) for value in extra)
    with t.attempt() as attempt, t.bound("point") as point:
        arguments = labelled([Value(point, scalar()), *extra])
        height = single(t.apply(t.function(function), arguments, "objective"))
        if attempt.draws or not all(isinstance(step, ast.FunctionDef) for step in attempt.steps):
            raise Untranslatable("the function draws random numbers, or needs several steps")
    return lambda_of(point, code(f"{sign}_0", height))


@translates("optimize", "optimise")
def _optimize(
    t: Context,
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
    sign = "-" * bool(constant(t, maximum, False))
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


@translates("integrate", refuses="subdivisions abs.tol stop.on.error keep.xy aux")
def _integrate(
    t: Context, f: Lazy, lower: Value, upper: Value, *extra: Value, rel_tol: Value | None = None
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
        code("{'value': _0[0]}", node),
        Kind("record", fields=(("value", scalar()),), traits=Trait.PARTIAL),
    )
