"""Minima and roots."""

from collections.abc import Sequence

from ...._rlang.syntax import Call, is_call, walk
from ....rstats._optimizers.general import METHODS, OTHER_METHODS, SETTINGS
from ...model.context import Callback, Context, constant, kind_of
from ...model.kinds import NULL, Kind, Untranslatable, matrix, result, scalar
from ...model.python import Code, call, lift
from ...model.table import Lazy, given, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    as_option,
    bare,
    flat,
    held,
    numeric,
    single,
    spelled_out,
    stand_in,
)
from .models import is_shortened


def _listing(**fields: Kind) -> Kind:
    """Return the kind of a result that is a plain list in R."""
    return result(**fields).but(order=tuple(fields))


def _extras(t: Context, values: Sequence[Value]) -> list[Value]:
    if any(value.kind.shape == "function" and not value.label for value in values):
        raise Untranslatable("a function is passed on to the objective without a name")
    return [
        v if v.label else t.once(v, "extra") for v in (held(v).but(label=v.label) for v in values)
    ]


def _objective(t: Context, function: Lazy, point: Kind, extra: Sequence[Value]) -> Callback:
    found = t.callback(function, [stand_in(point), *extra], hint="objective")
    if numeric(stand_in(found.outcome.result)).kind.length not in (None, 1):
        raise Untranslatable("the objective gives several values")
    return found


def _search(
    t: Context,
    name: str,
    leading: Sequence[Value | Code | None],
    functions: Sequence[Callback],
    extra: Sequence[Value],
    options: dict[str, Value],
) -> Code:
    """Write the call. It evaluates the functions as often as R does, so they may draw."""
    named = functions[0].named
    if any(function.named.keys() != named.keys() for function in functions):
        raise Untranslatable("the objective and its gradient name their arguments differently")
    unnamed = [value for value in extra if not value.label]
    arguments = [lift(part) for part in leading if part is not None or unnamed]
    node = call(f"rstats.{name}", *arguments, *unnamed, **named, **options)
    return t.drawing(node) if any(function.outcome.draws for function in functions) else node


def _numbers(**values: Value | None) -> dict[str, Value]:
    return {name: single(numeric(value)) for name, value in given(**values).items()}


def _interval(name: str, ends: Value | None, *apart: Value | None) -> Value | None:
    if ends is None and None in apart:
        raise Untranslatable(f"{name}() needs an interval, or both its ends")
    return ends and as_option(flat(numeric(ends)))


@translates("optimize", "optimise")
def _optimize(
    t: Context,
    f: Lazy,
    interval: Value | None = None,
    *dots: Value,
    lower: Value | None = None,
    upper: Value | None = None,
    maximum: Value | None = None,
    tol: Value | None = None,
) -> Value:
    ends, extra = _interval("optimize", interval, lower, upper), _extras(t, dots)
    objective = _objective(t, f, scalar(), extra)
    options = _numbers(lower=lower, upper=upper, maximum=maximum, tol=tol)
    place = "maximum" if constant(t, maximum, False) else "minimum"
    return Value(
        _search(t, "optimize", [objective.code, ends], [objective], extra, options),
        _listing(
            **{place: scalar(), "objective": scalar(missing=objective.outcome.result.missing)}
        ),
    )


_ROOT = _listing(
    **dict.fromkeys(("root", "f.root"), scalar()),
    iter=scalar("integer", least=0),
    **{"init.it": scalar("number", missing=True), "estim.prec": scalar(least=0)},
)


@translates("uniroot", refuses="trace")
def _uniroot(
    t: Context,
    f: Lazy,
    interval: Value | None = None,
    *dots: Value,
    lower: Value | None = None,
    upper: Value | None = None,
    f_lower: Value | None = None,
    f_upper: Value | None = None,
    extendInt: Value | None = None,
    check_conv: Value | None = None,
    tol: Value | None = None,
    maxiter: Value | None = None,
) -> Value:
    ends, extra = _interval("uniroot", interval, lower, upper), _extras(t, dots)
    objective = _objective(t, f, scalar(), extra)
    options = _numbers(lower=lower, upper=upper, f_lower=f_lower, f_upper=f_upper)
    options |= given(extendInt=spelled_out(extendInt, ("no", "yes", "downX", "upX")))
    options |= _numbers(check_conv=check_conv, tol=tol, maxiter=maxiter)
    return Value(_search(t, "uniroot", [objective.code, ends], [objective], extra, options), _ROOT)


def _chosen_method(t: Context, method: Value | None) -> tuple[Value | None, str]:
    """Also return its name, or "" if it is each of several in turn. R too stops at a wrong one."""
    known = (*METHODS, *OTHER_METHODS)
    words = method.kind.among if method else ()
    special = ("Brent", *OTHER_METHODS)
    if words and not any(name in special or is_shortened(name, known) for name in words):
        return method, ""
    method = spelled_out(method, known)
    if (chosen := constant(t, method, METHODS[0])) in OTHER_METHODS:
        raise Untranslatable(f"optim() by the method {chosen}")
    return method, chosen


@translates("optim")
def _optim(
    t: Context,
    par: Value,
    fn: Lazy,
    gr: Lazy | None = None,
    *dots: Value,
    method: Value | None = None,
    lower: Value | None = None,
    upper: Value | None = None,
    control: Value | None = None,
    hessian: Value | None = None,
) -> Value:
    method, chosen = _chosen_method(t, method)
    bounds = {
        name: as_option(flat(numeric(end))) for name, end in given(lower=lower, upper=upper).items()
    }
    message = scalar("text") if chosen == "L-BFGS-B" else NULL
    if not chosen or (bounds and chosen not in ("L-BFGS-B", "Brent")):  # finite ones change it
        message = scalar("text", nullable=True)
    par = t.r("base::unlist", par) if par.kind.shape == "record" else par
    start, extra = held(numeric(par)), _extras(t, dots)
    if start.kind.shape == "table":
        raise Untranslatable("optim() from a matrix that has names")
    point = _point(start.kind, keeps_names=chosen != "Brent")
    functions = _with_gradient(t, fn, gr, point, extra)
    options = given(method=method) | bounds
    options |= given(control=_settings(control), hessian=hessian)
    fields = {
        "par": point,
        "value": scalar(),
        "counts": Kind("named", "number", missing=True, size=2, fewest=2),
        "convergence": scalar("integer", least=0),
        "message": message,
    }
    if constant(t, hessian, False):
        fields["hessian"] = _curvature(point)
    if chosen == "BFGS" and "counts" in t.scope.survey.members:
        reason = "BFGS counts trial steps that the last bit of the objective decides"
        fields["counts"] = fields["counts"].but(traits=Trait.IN_DOUBT, maker=reason)
    leading = [as_option(start), *[*(function.code for function in functions), None][:2]]
    return Value(_search(t, "optim", leading, functions, extra, options), _listing(**fields))


@translates("optimHess")
def _optim_hess(
    t: Context,
    par: Value,
    fn: Lazy,
    gr: Lazy | None = None,
    *dots: Value,
    control: Value | None = None,
) -> Value:
    start, extra = held(flat(numeric(par))), _extras(t, dots)
    point = _point(start.kind, keeps_names=True)
    functions = _with_gradient(t, fn, gr, point, extra)
    leading = [as_option(start), *[*(function.code for function in functions), None][:2]]
    options = given(control=_settings(control))
    return Value(_search(t, "optimHess", leading, functions, extra, options), _curvature(point))


@translates("nlm", refuses="typsize fscale print.level ndigit check.analyticals")
def _nlm(
    t: Context,
    f: Lazy,
    p: Value,
    *dots: Value,
    hessian: Value | None = None,
    gradtol: Value | None = None,
    stepmax: Value | None = None,
    steptol: Value | None = None,
    iterlim: Value | None = None,
) -> Value:
    start, extra = bare(flat(numeric(p))), _extras(t, dots)
    point = _point(start.kind, keeps_names=False)
    objective = _objective(t, f, point, extra)
    if objective.outcome.draws:  # R keeps some values, and so calls it less often
        raise Untranslatable("nlm() of a function that draws")
    if "gradient" in t.scope.survey.members or _is_kept_whole(t):
        t.caveat("the last gradient of nlm() is mostly rounding error, so it is not R's", "pass")
    options = given(hessian=hessian)
    options |= _numbers(gradtol=gradtol, stepmax=stepmax, steptol=steptol, iterlim=iterlim)
    fields = {"minimum": scalar(), "estimate": point, "gradient": point}
    fields |= {"hessian": _curvature(point)} if constant(t, hessian, False) else {}
    fields |= dict.fromkeys(("code", "iterations"), scalar("integer", least=0))
    node = _search(t, "nlm", [objective.code, as_option(start)], [objective], extra, options)
    return Value(node, _listing(**fields))


def _is_kept_whole(t: Context) -> bool:
    """Tell whether the script itself keeps or prints all of the result at hand."""
    subscripts = (n for n in walk(t.statement) if isinstance(n, Call) and n.name in ("$", "[["))
    return t.scope.is_top and not any(is_call(n.operands[0], "nlm") for n in subscripts)


def _with_gradient(
    t: Context, fn: Lazy, gr: Lazy | None, point: Kind, extra: Sequence[Value]
) -> list[Callback]:
    functions = [_objective(t, fn, point, extra)]
    if gr is not None and kind_of(t, gr).shape != "null":
        functions.append(t.callback(gr, [stand_in(point), *extra], hint="gradient"))
    return functions


def _curvature(point: Kind) -> Kind:
    square = matrix(point.length, point.length)
    return square.but(shape="table") if point.shape == "named" else square


def _point(start: Kind, keeps_names: bool) -> Kind:
    """Return the kind of any other point than the start."""
    shape = "vector" if start.shape == "named" and not keeps_names else start.shape
    kind = Kind(shape, "real", size=start.size, fewest=max(start.fewest, 1), width=start.width)
    return kind.but(names=start.names if keeps_names else None, length_key=start.length_key)


def _settings(control: Value | None) -> Value | None:
    if control is None or (control.kind.shape in ("list", "null") and control.kind.size == 0):
        return None
    if control.kind.shape != "record" or control.kind.item:
        raise Untranslatable("optim() with a control that is not a list of known settings")
    for name, kind in control.kind.fields:
        if name not in SETTINGS or (name == "trace" and kind.constant != 0):
            raise Untranslatable(f"optim() with the setting {name}")
    return control
