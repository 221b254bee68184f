"""The package boot, and car's Boot."""

import ast
from collections.abc import Mapping, Sequence
from typing import Any

from ...._rlang.syntax import Call, Name, walk
from ..closures import Closure, Outcome, callback, function_of
from ..forwarding import argument, forward, spelled
from ..kinds import NULL, UNKNOWN, Kind, Untranslatable, joined, matrix, result, scalar, vector
from ..python import Code, call, code, lift, method, plus, text, unwrapped
from ..table import Lazy, given, translates
from ..translator import Translator
from ..values import (
    Value,
    array,
    bare,
    constant,
    count,
    expected,
    flat,
    frame,
    held,
    literal,
    single,
)
from .models import for_other_cases

_TOPIC = "The package boot, and car's Boot"
_INTERVALS = {
    "norm": "normal",
    "basic": "basic",
    "stud": "student",
    "perc": "percent",
    "bca": "bca",
}


def _sample(name: str, kind: Kind) -> Value:
    return Value(ast.Name(name), kind)


def _cases(t: Translator, data: Value, statistic: Lazy) -> Value:
    """Return data as a run holds them. A matrix with names stays a DataFrame."""
    data = held(data) if data.kind.shape != "named" else bare(data)
    if data.kind.shape == "unknown":  # either choice is checked when the script runs
        return bare(data) if _takes_a_vector(function_of(t, statistic).kind.detail) else frame(data)
    if data.kind.shape not in ("vector", "matrix", "table", "frame"):
        raise expected("a vector, a matrix or a data frame", data)
    if data.kind.element == "factor" and data.kind.shape == "vector":
        raise Untranslatable("a factor is resampled by itself")
    return data


def _takes_a_vector(function: Any) -> bool:
    """Tell whether a statistic uses its data in no way that only a table allows."""
    if not isinstance(function, Closure) or not function.node.parameters:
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


def _resample(data: Value, stype: str, name: str = "i") -> Value:
    """Return what a statistic gets with the data. The jackknife can leave a case out."""
    fewest = max(min(data.kind.fewest, 8) - 1, 2)
    if stype == "i":
        return Value(plus(ast.Name(name), 1), vector("integer", fewest=fewest, least=1))
    return _sample(name, vector("integer" if stype == "f" else "real", fewest=fewest, least=0))


def _statistic(
    t: Translator, statistic: Lazy, supplied: Sequence[Value], extra: Sequence[Value]
) -> tuple[Code, Outcome, dict[str, Code]]:
    if any(value.label is None for value in extra):
        raise Untranslatable("an extra argument for the statistic has no name")
    indices = [k for k, value in enumerate(supplied) if text(value).endswith(" + 1")]
    return callback(t, function_of(t, statistic), [*supplied, *map(held, extra)], indices)


def _run(outcome: Outcome | None, data: Value, R: Value) -> Kind:
    returned = outcome.result if outcome else vector("real")
    if returned.shape == "null":
        raise Untranslatable("the statistic returns nothing")
    width = returned.length if returned.is_flat or returned.is_grid else None
    rows = R.kind.constant if isinstance(R.kind.constant, int) else None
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
    return result("run", **fields)


def _replicates(R: Value) -> Value:
    return count(R) if R.kind.shape == "scalar" else Value(unwrapped(array(R)), R.kind)


def _finished(
    t: Translator,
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
    return Value(t.drawing(spelled(function, list(values), values, positional, extra)), kind)


def _options(t: Translator, /, **options: Value | None) -> dict[str, Code]:
    return {name: argument(t, value) for name, value in given(**options).items()}


@translates("boot", draws=True)
def _boot(
    t: Translator,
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
    ncpus: Lazy | None = None,
    cl: Lazy | None = None,
) -> Value:
    is_parametric, R, generator = constant(sim, "ordinary") == "parametric", _replicates(R), {}
    data = (
        data
        if is_parametric and data.kind.shape in ("record", "list")
        else _cases(t, data, statistic)
    )
    if is_parametric:
        supplied = [_sample("data", data.kind)]
        if ran_gen is not None:
            estimate = held(mle) if mle else Value(lift(None), NULL)
            generator["ran_gen"], simulated, _ = callback(
                t, function_of(t, ran_gen), [*supplied, estimate], hint="simulate"
            )
            supplied = [_sample("data", _both(data.kind, simulated.result))]
            generator |= {"mle": estimate.code} if mle else {}
    else:
        supplied = [_sample("data", data.kind), _resample(data, constant(stype, "i"))]
        supplied += [
            _resample(data, "i", "predicted").but(kind=vector("integer", fewest=1, least=1))
        ] * (m is not None)
    function, outcome, named = _statistic(t, statistic, supplied, extra)
    _note_workers(t, parallel, outcome.draws or bool(generator))
    options = _options(
        t, sim=sim, stype=stype, strata=strata, L=L, m=m, weights=weights, simple=simple
    )
    return _finished(
        t,
        "boot",
        {"data": data, "statistic": function, "R": R, **options, **generator},
        named,
        _run(outcome, data, R),
    )


def _note_workers(t: Translator, parallel: Lazy | None, draws: bool) -> None:
    """Workers change no result, and are left out, unless R's would draw."""
    is_parallel = t.is_parallel if parallel is None else getattr(parallel, "value", None) != "no"
    if is_parallel and draws:
        t.caveat = "R's workers draw from streams of their own, so the numbers here are not R's"


def _both(data: Kind, simulated: Kind) -> Kind:
    """The statistic gets the data and what ran.gen makes, so these must be held alike."""
    if data.shape != simulated.shape and simulated.shape != "unknown":
        raise Untranslatable(f"ran.gen turns {data.describe()} into {simulated.describe()}")
    return data if simulated.shape == "unknown" else joined(data, simulated)


@translates("tsboot", draws=True)
def _tsboot(
    t: Translator,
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
    ncpus: Lazy | None = None,
    cl: Lazy | None = None,
) -> Value:
    data, R, generator = _cases(t, tseries, statistic), _replicates(R), {}
    series = _sample("series", data.kind.but(size=None))
    if ran_gen is not None:
        settings = held(ran_args) if ran_args else Value(lift(None), NULL)
        supplied = [series, _sample("n", scalar("integer", least=2)), settings]
        generator["ran_gen"], simulated, _ = callback(
            t, function_of(t, ran_gen), supplied, hint="simulate"
        )
        series = _sample("series", _both(series.kind, simulated.result))
        generator |= {"ran_args": settings.code} if ran_args else {}
    function, outcome, named = _statistic(t, statistic, [series], extra)
    _note_workers(t, parallel, outcome.draws or bool(generator))
    options = _options(t, l=l, sim=sim, endcorr=endcorr, n_sim=n_sim, orig_t=orig_t, norm=norm)
    return _finished(
        t,
        "tsboot",
        {"tseries": data, "statistic": function, "R": R, **options, **generator},
        named,
        _run(outcome, data, R),
    )


@translates("censboot", draws=True)
def _censboot(
    t: Translator,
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
    data, R = _cases(t, data, statistic), _replicates(R)
    if constant(sim, "ordinary") == "weird":
        two = data.kind.but(
            size=None,
            width=2,
            names=None,
            fields=tuple(data.kind.fields[k - 1] for k in constant(index, (1, 2)))
            if data.kind.fields and not data.kind.item
            else (),
        )
        supplied = [
            _sample("data", two),
            *[_sample("strata", vector("plain"))] * (strata is not None),
        ]
    else:
        supplied = [_sample("data", data.kind)]
    function, outcome, named = _statistic(t, statistic, supplied, extra)
    options = _options(
        t, F_surv=F_surv, G_surv=G_surv, strata=strata, sim=sim, cox=cox, index=index
    )
    return _finished(
        t,
        "censboot",
        {"data": data, "statistic": function, "R": R, **options},
        named,
        _run(outcome, data, R),
    )


@translates("tilt.boot", draws=True)
def _tilt_boot(
    t: Translator,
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
    data, R = _cases(t, data, statistic), _replicates(R)
    function, outcome, named = _statistic(
        t, statistic, [_sample("data", data.kind), _resample(data, constant(stype, "i"))], extra
    )
    options = _options(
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
    return _finished(
        t,
        "tilt_boot",
        {"data": data, "statistic": function, "R": R, **options},
        named,
        _run(outcome, data, R),
    )


@translates("Boot", draws=True)
def _car_boot(
    t: Translator,
    object: Value,
    f: Lazy | None = None,
    labels: Value | None = None,
    R: Value | None = None,
    method: Value | None = None,
    ncores: Lazy | None = None,
) -> Value:
    values: dict[str, Any] = {"fit": for_other_cases(_a(object, "model"), refits=True)}
    outcome = None
    if f is not None:
        values["f"], outcome, _ = callback(t, function_of(t, f), [_sample("fit", object.kind)])
    chosen = method and literal("residual" if str(constant(method)).startswith("r") else "case")
    values |= _options(t, labels=labels and array(labels), R=R and count(R), method=chosen)
    return _finished(
        t,
        "Boot",
        values,
        {},
        _run(outcome, _sample("data", UNKNOWN), R or literal(999)).but(detail="Boot"),
        positional=1 if f is None else 2,
    )


def _a(value: Value, ending: str) -> Value:
    if value.kind.shape != "object" or not value.kind.tag.endswith(ending):
        raise expected(f"a {ending}", value)
    return value


@translates("boot.ci")
def _boot_ci(
    t: Translator,
    boot_out: Value,
    conf: Value | None = None,
    type: Value | None = None,
    index: Value | None = None,
    var_t0: Value | None = None,
    var_t: Value | None = None,
    t0: Value | None = None,
    t_: Value | None = None,
    L: Value | None = None,
    h: Value | None = None,
    hdot: Value | None = None,
    hinv: Value | None = None,
    *extra: Value,
) -> Value:
    """A run remembers the statistic's extra arguments, which R needs to be given again."""
    asked = type.kind.constant if type else "all"
    words = (asked,) if isinstance(asked, str) else asked or ("all",)
    if unknown := [word for word in words if word not in (*_INTERVALS, "all")]:
        # R passes over a type that it does not know.
        words = tuple(word for word in words if word not in unknown)
        if not words:
            raise Untranslatable(
                f'boot.ci() has no type "{unknown[0]}", and gives no interval for it'
            )
        type = Value(lift(list(words)), vector("text"))
    options = _options(
        t,
        conf=conf,
        type=type,
        index=index,
        var_t0=var_t0,
        var_t=var_t and flat(var_t),
        t0=t0,
        t=t_ and flat(t_),
        L=L,
        h=h,
        hdot=hdot,
        hinv=hinv,
    )
    t.counts_ties |= "bca" in words or "all" in words
    rows = conf.kind.size if conf else 1
    fields = {
        name: matrix(rows, 3 if word == "norm" else 5)
        for word, name in _INTERVALS.items()
        if word in words or "all" in words
    }
    outputs = (index.kind if index else boot_out.kind.field("t0") or UNKNOWN).size
    if outputs == 1 and var_t is None:
        fields.pop("student", None)
    is_known = asked is not None and (outputs or var_t or "student" not in fields)
    kind = result("set of intervals", R=scalar("integer"), t0=scalar(), **fields)
    kind = kind.but(detail=("R", "t0", "call", *(fields if is_known else ())))
    return Value(call("boot_ci", _a(boot_out, "run"), **options), kind)


@translates("empinf")
def _empinf(
    t: Translator,
    boot_out: Value | None = None,
    data: Value | None = None,
    statistic: Lazy | None = None,
    type: Value | None = None,
    stype: Value | None = None,
    index: Value | None = None,
    t_: Value | None = None,
    strata: Value | None = None,
    eps: Value | None = None,
    *extra: Value,
) -> Value:
    options = _options(
        t, type=type, stype=stype, index=index, t=t_ and flat(t_), strata=strata, eps=eps
    )
    if boot_out is not None and boot_out.kind.shape != "null":
        return Value(call("empinf", _a(boot_out, "run"), **options), vector("real", fewest=2))
    if data is None or statistic is None:
        raise Untranslatable("empinf() without a run needs data and a statistic")
    data = _cases(t, data, statistic)
    function, outcome, named = _statistic(
        t, statistic, [_sample("data", data.kind), _resample(data, constant(stype, "w"))], extra
    )
    node = call("empinf", data=data, statistic=function, **options, **named)
    return Value(
        t.drawing(node) if outcome.draws else node, vector("real", data.kind.size, fewest=2)
    )


@translates("abc.ci")
def _abc_ci(
    t: Translator,
    data: Value,
    statistic: Lazy,
    index: Value | None = None,
    strata: Value | None = None,
    conf: Value | None = None,
    eps: Value | None = None,
    *extra: Value,
) -> Value:
    data = _cases(t, data, statistic)
    function, _, named = _statistic(
        t, statistic, [_sample("data", data.kind), _resample(data, "w")], extra
    )
    kind = vector("real", 3) if conf is None or conf.kind.size == 1 else matrix(conf.kind.size, 3)
    return Value(
        call(
            "abc_ci",
            data,
            function,
            **_options(t, index=index, strata=strata, conf=conf, eps=eps),
            **named,
        ),
        kind,
    )


@translates("cv.glm", draws=True)
def _cv_glm(
    t: Translator, data: Value, glmfit: Value, cost: Lazy | None = None, K: Value | None = None
) -> Value:
    values: dict[str, Any] = {
        "data": frame(data),
        "glmfit": for_other_cases(_a(glmfit, "generalized linear model"), refits=True),
    }
    fitting, size = glmfit.kind.detail, 2
    for name, binding in fitting.reads if fitting else ():
        if t.scope.find(name) != binding or t.scope.loops < fitting.loops:
            t.caveat = f"R refits with the value that {name} has now, and pyboot with the fit's own"
    if cost is not None:
        supplied = [_sample(name, vector("real", fewest=1)) for name in ("y", "yhat")]
        values["cost"], outcome, _ = callback(t, function_of(t, cost), supplied, hint="cost")
        size = 2 * (outcome.result.length or 1)
    kind = result("cross-validation", K=scalar("integer"), delta=vector("real", size))
    return _finished(
        t,
        "cv_glm",
        values | _options(t, K=K and single(K)),
        {},
        kind,
        positional=2 if cost is None else 3,
    )


@translates("boot.array")
def _boot_array(t: Translator, boot_out: Value, indices: Value | None = None) -> Value:
    rows, data = (boot_out.kind.field(name) or UNKNOWN for name in ("t", "data"))
    kind = matrix(rows.size, data.size, "integer", least=int(constant(indices, False)))
    node = call(
        "boot_array", _a(boot_out, "run"), indices=True if constant(indices, False) else None
    )
    return Value(plus(node, int(kind.least)), kind)


@translates("freq.array")
def _freq_array(t: Translator, i_array: Value) -> Value:
    whole = (
        i_array
        if i_array.kind.element == "integer"
        else i_array.but(code=code("_0.astype(int)", i_array))
    )
    return Value(
        call("freq_array", plus(whole, -1)),
        i_array.kind.but(element="integer", least=0, constant=None),
    )


@translates("nested.corr", draws=True)
def _nested_corr(t: Translator, data: Value, w: Value, t0: Value, M: Value) -> Value:
    return Value(t.drawing(call("nested_corr", data, w, t0, M)), vector("real", 2))


@translates("control")
def _control(
    t: Translator,
    boot_out: Value,
    L: Value | None = None,
    distn: Value | None = None,
    index: Value | None = None,
    t0: Value | None = None,
    t_: Value | None = None,
    bias_adj: Value | None = None,
    alpha: Value | None = None,
    *extra: Value,
) -> Value:
    options = _options(
        t, L=L, distn=distn, index=index, t0=t0, t=t_, bias_adj=bias_adj, alpha=alpha
    )
    moments = dict.fromkeys(("bias", "var", "k3"), scalar())
    kind = result(
        "set of estimates",
        L=vector(),
        tL=vector(),
        quantiles=matrix(None, 2),
        distn=result("spline"),
        **moments,
    )
    return Value(
        call("control", _a(boot_out, "run"), **options),
        scalar() if constant(bias_adj, False) else kind,
    )


@translates("saddle.distn")
def _saddle_distn(
    t: Translator,
    A: Value,
    u: Value | None = None,
    alpha: Value | None = None,
    wdist: Value | None = None,
    type: Value | None = None,
    npts: Value | None = None,
    t_: Value | None = None,
    t0: Value | None = None,
    init: Value | None = None,
    mu: Value | None = None,
    LR: Value | None = None,
    strata: Value | None = None,
    *extra: Value,
) -> Value:
    values, named = {}, dict[str, Code]()
    for name, value in given(A=A, u=u).items():
        if value.kind.shape == "function":
            values[name], _, named = callback(
                t, value, [_sample("t", scalar()), *map(held, extra)], hint=name.lower() + "_of"
            )
        else:
            values[name] = argument(t, value)
    values |= _options(
        t,
        alpha=alpha,
        wdist=wdist,
        type=type,
        npts=npts,
        t=t_,
        t0=t0,
        init=init,
        mu=mu,
        LR=LR,
        strata=strata,
    )
    kind = result("saddlepoint distribution", quantiles=matrix(None, 2), points=matrix())
    return Value(spelled("saddle_distn", ["A"], values, 1, named), kind)


def plot_of_run(t: Translator, run: Value, options: Sequence[Value]) -> Code:
    """Translate ``plot`` of a run."""
    names = ("index", "t0", "t", "jack", "qdist", "nclass", "df")
    labelled = {
        v.label or names[k]: v
        for k, v in enumerate(options)
        if v.label in names or (v.label is None and k < len(names))
    }
    return method(run, "plot", **_options(t, **labelled))


def _like_first(arguments: Mapping[str, Value]) -> Kind:
    first = next(iter(arguments.values())).kind
    return Kind(
        "vector"
        if first.is_flat and first.shape != "scalar"
        else "matrix"
        if first.is_grid
        else first.shape,
        "real",
        first.missing,
        first.size,
        first.fewest,
        first.width,
    )


def _estimates(*names: str, each: Kind = vector()) -> Kind:  # noqa: B008
    return result("set of estimates", **dict.fromkeys(names, each))


def _tilt(arguments: Mapping[str, Value]) -> Kind:
    targets = arguments.get("theta") or arguments.get("lambda_")
    is_one = targets is not None and targets.kind.shape == "scalar"
    return result("tilt", p=vector() if is_one else matrix(), theta=UNKNOWN, **{"lambda": UNKNOWN})


_FORWARDED: dict[str, Any] = {
    **dict.fromkeys(("logit", "inv_logit"), _like_first),
    **dict.fromkeys(("corr", "cum3", "var_linear", "k3_linear"), scalar()),
    **dict.fromkeys(("imp_weights", "linear_approx"), vector(fewest=2)),
    "smooth_f": lambda given: vector() if given["theta"].kind.shape == "scalar" else matrix(),
    "norm_ci": lambda given: matrix(given["conf"].kind.size if "conf" in given else 1, 3),
    "exp_tilt": _tilt,
    "imp_moments": _estimates("raw", "rat", "reg", each=vector("real", 2)),
    "imp_prob": _estimates("t0", "raw", "rat", "reg"),
    "imp_quantile": _estimates("alpha", "raw", "rat", "reg"),
    "envelope": result(
        "envelope",
        point=matrix(2),
        overall=matrix(2),
        **dict.fromkeys(("k.pt", "err.pt", "k.ov", "err.ov", "err.nom"), vector("real", 2)),
    ),
    "glm_diag": result(
        "set of diagnostics",
        sd=scalar(),
        **dict.fromkeys(("res", "rd", "rp", "cook", "h"), vector(fewest=2)),
    ),
    "saddle": result(
        "saddlepoint",
        spa=vector("real", 2, names=("pdf", "cdf")),
        **{"zeta.hat": UNKNOWN, "zeta2.hat": UNKNOWN},
    ),
    "simplex": result(
        "linear program",
        soln=vector(),
        solved=scalar("integer"),
        value=scalar(),
        slack=vector(),
        surplus=vector(),
    ),
    **dict.fromkeys(("EL_profile", "EEF_profile"), matrix()),
    "lik_CI": vector("real", 2),
    **dict.fromkeys(("jack_after_boot", "glm_diag_plots"), NULL),
}
for _name, _result in _FORWARDED.items():
    forward(_name, _result, _TOPIC, without=("K_adj", "K2") if _name == "saddle" else ())
