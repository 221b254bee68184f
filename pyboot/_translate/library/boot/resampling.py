"""Resampling."""

import ast
from collections.abc import Mapping, Sequence
from typing import Any

from ...._rlang.syntax import Call, Name, walk
from ...model.context import Callback, Context, Returned, constant
from ...model.kinds import (
    NULL,
    Builtin,
    Held,
    Kind,
    OwnFunction,
    Untranslatable,
    matrix,
    result,
    scalar,
    vector,
)
from ...model.python import Code, lift, plus, text, unwrapped
from ...model.rows import DRAWS, as_given, row
from ...model.table import Lazy, given, translates
from ...model.traits import Class, Trait
from ...model.values import Value, array, bare, count, expected, frame, held, single, stand_in
from ...model.widening import joined
from ..forwarding import argument, spelled
from ..stats.fits import for_other_cases

# The names of the list that R's boot() returns. Its end depends on the kind of simulation.
_FIRST_FIELDS = ("t0", "t", "R", "data", "seed", "statistic", "sim", "call")
_LAST_FIELDS = {
    "ordinary": ("stype", "strata", "weights"),
    "balanced": ("stype", "strata", "weights"),
    "permutation": ("stype", "strata"),
    "parametric": ("ran.gen", "mle"),
}


def as_cases(t: Context, data: Value, statistic: Lazy) -> Value:
    """Return data as a run holds them. A matrix with names stays a DataFrame."""
    data = held(data) if data.kind.shape != "named" else bare(data)
    if data.kind.shape == "unknown":  # either choice is checked when the script runs
        return bare(data) if _takes_a_vector(t.function(statistic).kind.function) else frame(data)
    if data.kind.shape not in ("vector", "matrix", "table", "frame"):
        raise expected("a vector, a matrix or a data frame", data)
    if data.kind.element == "factor" and data.kind.shape == "vector":
        raise Untranslatable("a factor is resampled by itself")
    return data


def _takes_a_vector(function: Builtin | OwnFunction | Held | None) -> bool:
    """Tell whether a statistic uses its data in no way that only a table allows."""
    if not isinstance(function, OwnFunction) or not function.node.parameters:
        return True
    name = function.node.parameters[0][0]
    for node in walk(function.node.body):
        if isinstance(node, Call):
            labels = [
                label for label, v in node.arguments if isinstance(v, Name) and v.name == name
            ]
            is_tabular = node.name in ("$", "[[", "nrow", "with", "lm", "glm") or (
                node.name == "[" and len(node.arguments) > 2
            )
            if "data" in labels or (labels and is_tabular):
                return False
    return True


def resample_of(data: Value, stype: str, name: str = "i") -> Value:
    """Return what a statistic gets with the data. The jackknife can leave a case out."""
    fewest = max(min(data.kind.fewest, 8) - 1, 2)
    # With the length of short data, it is not taken for something to recycle.
    size = data.kind.size if data.kind.is_short and data.kind.fewest > 1 else None
    kind = vector("real" if stype == "w" else "integer", size, fewest=fewest, least=0)
    if stype == "i":
        return Value(plus(ast.Name(name), 1), kind.but(least=1))
    return stand_in(kind, name)


def as_statistic(
    t: Context, statistic: Lazy, supplied: Sequence[Value], extra: Sequence[Value]
) -> Callback:
    if any(value.label is None for value in extra):
        raise Untranslatable("an extra argument for the statistic has no name")
    indices = [k for k, value in enumerate(supplied) if text(value).endswith(" + 1")]
    return t.callback(statistic, [*supplied, *map(held, extra)], indices)


def run_of(outcome: Returned | None, data: Value, R: Value) -> Kind:
    returned = outcome.result if outcome else vector("real")
    if returned.shape == "null":
        raise Untranslatable("the statistic returns nothing")
    width = returned.length if returned.is_flat or returned.is_grid else None
    rows = R.kind.whole if isinstance(R.kind.whole, int) else None
    fields = {
        "t0": vector("real", width, missing=returned.missing, fewest=width or 1),
        "t": matrix(rows, width, missing=True, fewest=rows or 2),
        "R": scalar("integer", least=2) if R.kind.shape == "scalar" else vector("integer", least=0),
        "data": data.kind,
        "weights": vector("real"),
        "L": vector("real"),
        "theta": vector("real"),
        "sim": scalar("text"),
    }
    is_named = returned.shape == "named" and width != 1
    return result(Class.RUN, **fields).but(traits=Trait.NAMES_KNOWN if is_named else Trait.NONE)


def _replicates(R: Value) -> Value:
    return count(R) if R.kind.shape == "scalar" else Value(unwrapped(array(R)), R.kind)


def finished(
    t: Context,
    function: str,
    values: Mapping[str, Any],
    extra: Mapping[str, Code],
    kind: Kind,
    positional: int = 2,
) -> Value:
    if clash := extra.keys() & {*values, "seed"}:
        raise Untranslatable(
            f"the statistic's argument {min(clash)} has a name that {function}() uses"
        )
    kind = (
        kind.but(
            maker=function,
            extras=frozenset(value.label or "" for value in t.invocation.arguments) - {""},
        )
        if kind.cls is Class.RUN
        else kind
    )
    return Value(t.drawing(spelled(function, list(values), values, positional, extra)), kind)


def passed_on(t: Context, /, **options: Value | None) -> dict[str, Code]:
    return {name: argument(t, value) for name, value in given(**options).items()}


@translates("boot", draws=True, ignores="ncpus cl")
def _boot(
    t: Context,
    data: Value,
    statistic: Lazy,
    R: Value,
    sim: Value | None = None,
    stype: Value | None = None,
    strata: Value | None = None,
    L: Value | None = None,
    m: Value | None = None,
    weights: Value | None = None,
    ran_gen: Lazy | None = None,
    mle: Value | None = None,
    simple: Value | None = None,
    *extra: Value,
    parallel: Lazy | None = None,
) -> Value:
    is_parametric, R, generator = constant(t, sim, "ordinary") == "parametric", _replicates(R), {}
    data = (
        data
        if is_parametric and data.kind.shape in ("record", "list")
        else as_cases(t, data, statistic)
    )
    if is_parametric:
        supplied = [stand_in(data.kind, "data")]
        if ran_gen is not None:
            estimate = held(mle) if mle else Value(lift(None), NULL)
            generator["ran_gen"], simulated, _ = t.callback(
                ran_gen, [*supplied, estimate], hint="simulate"
            )
            supplied = [stand_in(_both(data.kind, simulated.result), "data")]
            generator |= {"mle": estimate.code} if mle else {}
    else:
        supplied = [stand_in(data.kind, "data"), resample_of(data, constant(t, stype, "i"))]
        supplied += [
            resample_of(data, "i", "predicted").but(kind=vector("integer", fewest=1, least=1))
        ] * (m is not None)
    function, outcome, named = as_statistic(t, statistic, supplied, extra)
    _note_workers(t, parallel, outcome.draws or bool(generator))
    options = passed_on(
        t, sim=sim, stype=stype, strata=strata, L=L, m=m, weights=weights, simple=simple
    )
    last = None if m or weights or L else _LAST_FIELDS.get(constant(t, sim, "ordinary"))
    return finished(
        t,
        "boot",
        {"data": data, "statistic": function, "R": R, **options, **generator},
        named,
        run_of(outcome, data, R).but(names=last and (*_FIRST_FIELDS, *last)),
    )


def _note_workers(t: Context, parallel: Lazy | None, draws: bool) -> None:
    """Workers change no result, and are left out, unless R's would draw."""
    is_parallel = (
        t.session.is_parallel if parallel is None else getattr(parallel, "value", None) != "no"
    )
    if is_parallel and draws:
        t.caveat("R's workers draw from streams of their own, so the numbers here are not R's")


def _both(data: Kind, simulated: Kind) -> Kind:
    """The statistic gets the data and what ran.gen makes, so these must be held alike."""
    if data.shape != simulated.shape and simulated.shape != "unknown":
        raise Untranslatable(f"ran.gen turns {data.describe()} into {simulated.describe()}")
    return data if simulated.shape == "unknown" else joined(data, simulated)


@translates("tsboot", draws=True, ignores="ncpus cl")
def _tsboot(
    t: Context,
    tseries: Value,
    statistic: Lazy,
    R: Value,
    l: Value | None = None,
    sim: Value | None = None,
    endcorr: Value | None = None,
    n_sim: Value | None = None,
    orig_t: Value | None = None,
    ran_gen: Lazy | None = None,
    ran_args: Value | None = None,
    norm: Value | None = None,
    *extra: Value,
    parallel: Lazy | None = None,
) -> Value:
    data, R, generator = as_cases(t, tseries, statistic), _replicates(R), {}
    series = stand_in(data.kind.but(size=None), "series")
    if ran_gen is not None:
        settings = held(ran_args) if ran_args else Value(lift(None), NULL)
        supplied = [series, stand_in(scalar("integer", least=2), "n"), settings]
        generator["ran_gen"], simulated, _ = t.callback(ran_gen, supplied, hint="simulate")
        series = stand_in(_both(series.kind, simulated.result), "series")
        generator |= {"ran_args": settings.code} if ran_args else {}
    function, outcome, named = as_statistic(t, statistic, [series], extra)
    _note_workers(t, parallel, outcome.draws or bool(generator))
    options = passed_on(t, l=l, sim=sim, endcorr=endcorr, n_sim=n_sim, orig_t=orig_t, norm=norm)
    return finished(
        t,
        "tsboot",
        {"tseries": data, "statistic": function, "R": R, **options, **generator},
        named,
        run_of(outcome, data, R),
    )


@translates("censboot", draws=True, refuses="parallel ncpus cl")
def _censboot(
    t: Context,
    data: Value,
    statistic: Lazy,
    R: Value,
    F_surv: Value | None = None,
    G_surv: Value | None = None,
    strata: Value | None = None,
    sim: Value | None = None,
    cox: Value | None = None,
    index: Value | None = None,
    *extra: Value,
) -> Value:
    data, R = as_cases(t, data, statistic), _replicates(R)
    if constant(t, sim, "ordinary") == "weird":
        two = data.kind.but(
            size=None,
            width=2,
            names=None,
            fields=tuple(data.kind.fields[k - 1] for k in constant(t, index, (1, 2)))
            if data.kind.fields and not data.kind.item
            else (),
        )
        supplied = [
            stand_in(two, "data"),
            *[stand_in(vector("plain"), "strata")] * (strata is not None),
        ]
    else:
        supplied = [stand_in(data.kind, "data")]
    function, outcome, named = as_statistic(t, statistic, supplied, extra)
    options = passed_on(
        t, F_surv=F_surv, G_surv=G_surv, strata=strata, sim=sim, cox=cox, index=index
    )
    return finished(
        t,
        "censboot",
        {"data": data, "statistic": function, "R": R, **options},
        named,
        run_of(outcome, data, R),
    )


@translates("tilt.boot", draws=True)
def _tilt_boot(
    t: Context,
    data: Value,
    statistic: Lazy,
    R: Value,
    sim: Value | None = None,
    stype: Value | None = None,
    strata: Value | None = None,
    L: Value | None = None,
    theta: Value | None = None,
    alpha: Value | None = None,
    tilt: Value | None = None,
    width: Value | None = None,
    index: Value | None = None,
    *extra: Value,
) -> Value:
    data, R = as_cases(t, data, statistic), _replicates(R)
    function, outcome, named = as_statistic(
        t,
        statistic,
        [stand_in(data.kind, "data"), resample_of(data, constant(t, stype, "i"))],
        extra,
    )
    options = passed_on(
        t,
        sim=sim,
        stype=stype,
        strata=strata,
        L=L,
        theta=theta,
        alpha=alpha,
        tilt=tilt,
        width=width,
        index=index,
    )
    return finished(
        t,
        "tilt_boot",
        {"data": data, "statistic": function, "R": R, **options},
        named,
        run_of(outcome, data, R),
    )


def required(value: Value, cls: Class) -> Value:
    """Require an object of a class."""
    if value.kind.cls is not cls:
        raise expected(f"a {cls.value}", value)
    return value


@translates("cv.glm", draws=True)
def _cv_glm(
    t: Context, data: Value, glmfit: Value, cost: Lazy | None = None, K: Value | None = None
) -> Value:
    values: dict[str, Any] = {
        "data": frame(data),
        "glmfit": for_other_cases(required(glmfit, Class.GLM), refits=True),
    }
    fitting, size = glmfit.kind.fitting, 2
    for name, binding in fitting.reads if fitting else ():
        if t.scope.find(name) != binding or (fitting and t.scope.loops < fitting.loops):
            t.caveat(f"R refits with the value that {name} has now, and pyboot with the fit's own")
    if cost is not None:
        supplied = [stand_in(vector("real", fewest=1), name) for name in ("y", "yhat")]
        values["cost"], outcome, _ = t.callback(cost, supplied, hint="cost")
        size = 2 * (outcome.result.length or 1)
    kind = result(Class.CROSS_VALIDATION, K=scalar("integer"), delta=vector("real", size))
    return finished(
        t,
        "cv_glm",
        values | passed_on(t, K=K and single(K)),
        {},
        kind,
        positional=2 if cost is None else 3,
    )


row(
    "boot::nested.corr",
    "nested_corr",
    vector("real", 2),
    DRAWS,
    **dict.fromkeys(("data", "w", "t0", "M"), as_given),
)
