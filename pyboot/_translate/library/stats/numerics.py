"""Integration, interpolation and the Fourier transform."""

import ast

from ...._rlang.syntax import Call, Function, Name
from ....rstats._interpolation import JOINS, OTHER_SPLINES, SPLINES
from ...model.context import Context, constant, kind_of
from ...model.kinds import Held, OwnFunction, Untranslatable, result, scalar, vector
from ...model.python import Code, call, code, lambda_of
from ...model.survey import EVALUATE
from ...model.table import Lazy, given, labelled, translates
from ...model.traits import Class, Trait
from ...model.values import (
    Value,
    array,
    as_option,
    as_real,
    bare,
    count,
    expected,
    flat,
    held,
    literal,
    numeric,
    single,
    spelled_out,
    stand_in,
)


def _of_one_number(t: Context, function: Lazy, extra: tuple[Value, ...]) -> Code:
    """Return a function of one number, for rstats to call."""
    # A function that is kept as a value has one translation, and R passes it vectors.
    is_held = isinstance(t.function(function).kind.function, Held)
    if not extra and not is_held:
        with t.attempt() as attempt:
            node, outcome, _ = t.callback(function, [stand_in(scalar())], hint="objective")
            if outcome.result.shape == "scalar" and not outcome.draws:
                return node
            attempt.undo()
    extra = tuple(t.once(held(value), "extra").but(label=value.label) for value in extra)
    with t.attempt() as attempt, t.bound("point") as point:
        arguments = labelled(
            [array(Value(point, scalar())) if is_held else Value(point, scalar()), *extra]
        )
        height = single(t.apply(t.function(function), arguments, "objective"))
        if attempt.draws or not all(isinstance(step, ast.FunctionDef) for step in attempt.steps):
            raise Untranslatable("the function draws random numbers, or needs several steps")
    return lambda_of(point, height.code)


def _takes_vectors(t: Context, function: Lazy, extra: tuple[Value, ...]) -> bool:
    """R passes 21 points at once. Where that has no translation, it is taken to work."""
    own = t.function(function).kind.function
    if not isinstance(own, OwnFunction):
        return True
    if not extra and _branches_on_point(own.node):
        return False
    try:
        with t.attempt() as attempt:
            attempt.undo()
            arguments = labelled([stand_in(vector("real", 21)), *extra])
            return t.apply(t.function(function), arguments).kind.shape != "scalar"
    except Untranslatable:
        return True


def _branches_on_point(function: Function) -> bool:
    """Tell whether its body begins with a test such as if (x > 0)."""
    first = function.body
    while isinstance(first, Call) and first.name == "{" and first.operands:
        first = first.operands[0]
    test = first.operands[0] if isinstance(first, Call) and first.name == "if" else None
    points = [name for name, _ in function.parameters[:1]]
    if not (isinstance(test, Call) and test.name in ("<", "<=", ">", ">=", "==")):
        return False
    return any(isinstance(side, Name) and side.name in points for side in test.operands)


@translates("integrate", refuses="stop.on.error keep.xy aux")
def _integrate(
    t: Context,
    f: Lazy,
    lower: Value,
    upper: Value,
    *extra: Value,
    subdivisions: Value | None = None,
    rel_tol: Value | None = None,
    abs_tol: Value | None = None,
) -> Value:
    if not _takes_vectors(t, f, extra):
        raise Untranslatable("integrate() of a function that takes no vectors, at which R stops")
    node = call(
        "rstats.integrate",
        _of_one_number(t, f, extra),
        single(lower),
        single(upper),
        **given(subdivisions=subdivisions, rel_tol=rel_tol, abs_tol=abs_tol),
    )
    fields = {"value": scalar(), "abs.error": scalar(least=0)}
    fields |= {"subdivisions": scalar("integer", least=1), "message": scalar("text")}
    return Value(node, result(Class.INTEGRAL, **fields).but(order=tuple(fields)))


def _points(t: Context, x: Value, y: Value | None) -> list[Value]:
    """A list or a density holds both sides. Alone, a vector stands at 1, 2, 3 and so on."""
    if y is not None and y.kind.shape != "null":
        return [array(numeric(x)), array(numeric(y))]
    if x.kind.field("x") and x.kind.field("y"):
        x = t.once(x, "points")
        return [array(numeric(t.r("[[", x, literal(side)))) for side in "xy"]
    if not x.kind.is_flat:
        raise expected("a vector", x)
    heights = t.once(array(numeric(x)), "heights")
    return [array(t.r("seq_along", heights)), heights]


def _require_means(t: Context, ties: Lazy | None) -> None:
    """R averages the heights at one place anyway. To ask for that only stops its warning."""
    if ties is not None and kind_of(t, ties).builtin != "mean":
        raise Untranslatable("interpolation with another rule for ties than their mean")


@translates("approxfun")
def _approxfun(
    t: Context,
    x: Value,
    y: Value | None = None,
    method: Value | None = None,
    yleft: Value | None = None,
    yright: Value | None = None,
    rule: Value | None = None,
    f: Value | None = None,
    ties: Lazy | None = None,
) -> Value:
    _require_means(t, ties)
    options = given(method=spelled_out(method, JOINS), yleft=yleft, yright=yright)
    options |= given(rule=rule and as_option(rule), f=f)
    return Value(call("rstats.approxfun", *_points(t, x, y), **options), result(Class.INTERPOLANT))


@translates("stepfun")
def _stepfun(t: Context, x: Value, y: Value, *, right: Value | None = None) -> Value:
    """There is one height more than there are steps."""
    y, is_right = t.once(array(numeric(y)), "heights"), constant(t, right, False)
    node = call(
        "rstats.approxfun",
        array(numeric(x)),
        code("_0[:-1]" if is_right else "_0[1:]", y),
        "constant",
        yleft=code("_0[0]", y),
        yright=code("_0[-1]", y),
        f=1 if is_right else None,
    )
    return Value(node, result(Class.INTERPOLANT))


@translates("splinefun")
def _splinefun(
    t: Context,
    x: Value,
    y: Value | None = None,
    method: Value | None = None,
    ties: Lazy | None = None,
) -> Value:
    _require_means(t, ties)
    method = spelled_out(method, (*SPLINES, *OTHER_SPLINES))
    if (chosen := constant(t, method, SPLINES[0])) not in SPLINES:
        raise Untranslatable(f"a spline by the method {chosen}")
    node = call("rstats.splinefun", *_points(t, x, y), method=method)
    return Value(node, result(Class.INTERPOLANT))


@translates("approx")
def _approx(
    t: Context,
    x: Value,
    y: Value | None = None,
    xout: Value | None = None,
    method: Value | None = None,
    n: Value | None = None,
    yleft: Value | None = None,
    yright: Value | None = None,
    rule: Value | None = None,
    f: Value | None = None,
    ties: Lazy | None = None,
) -> Value:
    x, y = _points(t, x, y)
    if xout is None:
        x, y = t.once(x, "places"), t.once(y, "heights")
        xout = _grid(t, x, y, n or literal(50))
    return _evaluated(t, _approxfun(t, x, y, method, yleft, yright, rule, f, ties), xout)


@translates("spline")
def _spline(
    t: Context,
    x: Value,
    y: Value | None = None,
    n: Value | None = None,
    method: Value | None = None,
    *,
    xout: Value | None = None,
    ties: Lazy | None = None,
) -> Value:
    x, y = _points(t, x, y)
    if xout is None:
        x, y = t.once(x, "places"), t.once(y, "heights")
        if n is None and (x.kind.missing or y.kind.missing):
            raise Untranslatable("spline() without n, of points that may be missing")
        xout = _grid(
            t, x, y, n or Value(code("3 * len(np.unique(_0))", x), scalar("integer", least=1))
        )
    return _evaluated(t, _splinefun(t, x, y, method, ties), xout)


def _grid(t: Context, x: Value, y: Value, n: Value) -> Value:
    if x.kind.missing or y.kind.missing:
        x = t.named(x.but(code=code("_0[~np.isnan(_0 + _1)]", x, y)), "known")
    n = count(n)
    node = code("np.linspace(_0.min(), _0.max(), _1)", x, n)
    return Value(node, vector("real", n.kind.whole, fewest=1))


def _evaluated(t: Context, function: Value, xout: Value) -> Value:
    at = t.once(bare(flat(numeric(xout))), "at")
    return t.r("list", x=at, y=t.r(EVALUATE, function, at))


@translates("fft")
def _fft(t: Context, z: Value, inverse: Value | None = None) -> Value:
    """Like eigenvalues, the result passes for real until Mod() or its like takes it apart."""
    if not z.kind.is_flat:
        raise expected("a vector", z)
    z = array(numeric(z))
    node = (
        call("np.fft.ifft", z, norm="forward")
        if constant(t, inverse, False)
        else call("np.fft.fft", z)
    )
    kind = vector("real", z.kind.size, fewest=z.kind.fewest, missing=z.kind.missing)
    return Value(node, kind.but(traits=Trait.COMPLEX))


@translates("convolve")
def _convolve(t: Context, x: Value, y: Value, *, type: Value | None = None) -> Value:
    """R's is a correlation: the second sequence is not reversed."""
    way = constant(t, spelled_out(type, ("circular", "open", "filter")), "circular")
    if way == "circular":
        raise Untranslatable("a circular convolve()")
    x, y = array(as_real(numeric(x))), array(numeric(y))
    node = call("np.correlate", x, y, "full" if way == "open" else "valid")
    return Value(node, vector(fewest=x.kind.fewest if way == "open" else 1))
