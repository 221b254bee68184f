"""Intervals and other analyses of runs."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...model.context import Context, constant
from ...model.kinds import (
    ASSUMED,
    NULL,
    UNKNOWN,
    Kind,
    Untranslatable,
    matrix,
    result,
    scalar,
    vector,
)
from ...model.python import Code, call, code, lift, method, plus
from ...model.table import DOTS, Lazy, Unevaluated, given, match, translates
from ...model.traits import Class
from ...model.values import Value, flat, held, stand_in
from ..forwarding import argument, counting_ties, forward, spelled
from .resampling import as_cases, as_statistic, passed_on, required, resample_of

_INTERVALS = {
    "norm": "normal",
    "basic": "basic",
    "stud": "student",
    "perc": "percent",
    "bca": "bca",
}


def _check_remembered(t: Context, run: Value, extra: Sequence[Value]) -> None:
    """A run remembers the statistic's extra arguments, which R needs to be given again."""
    for value in extra:
        if value.label not in run.kind.extras:
            what = f"the argument {value.label}" if value.label else "so many arguments"
            raise Untranslatable(f"{t.invocation.entry.name}() with {what}")


@translates("boot.ci")
def _boot_ci(
    t: Context,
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
    _check_remembered(t, boot_out, extra)
    asked = type.kind.words if type else ("all",)
    words = asked or ("all",)
    if unknown := [word for word in words if word not in (*_INTERVALS, "all")]:
        # R passes over a type that it does not know.
        words = tuple(word for word in words if word not in unknown)
        if not words:
            raise Untranslatable(
                f'boot.ci() has no type "{unknown[0]}", and gives no interval for it'
            )
        type = Value(lift(list(words)), vector("text"))
    options = passed_on(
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
    kind = result(Class.INTERVALS, R=scalar("integer"), t0=scalar(), **fields)
    kind = kind.but(order=("R", "t0", "call", *(fields if is_known else ())))
    kind = kind.but(names=kind.order if is_known else None)
    node = call("boot_ci", required(boot_out, Class.RUN), **options)
    return Value(counting_ties(node) if {"bca", "all"} & {*words} else node, kind)


@translates("empinf")
def _empinf(
    t: Context,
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
    options = passed_on(
        t, type=type, stype=stype, index=index, t=t_ and flat(t_), strata=strata, eps=eps
    )
    if boot_out is not None and boot_out.kind.shape != "null":
        _check_remembered(t, boot_out, extra)
        return Value(
            call("empinf", required(boot_out, Class.RUN), **options), vector("real", fewest=2)
        )
    if data is None or statistic is None:
        raise Untranslatable("empinf() without a run needs data and a statistic")
    data = as_cases(t, data, statistic)
    function, outcome, named = as_statistic(
        t,
        statistic,
        [stand_in(data.kind, "data"), resample_of(data, constant(t, stype, "w"))],
        extra,
    )
    node = call("empinf", data=data, statistic=function, **options, **named)
    return Value(
        t.drawing(node) if outcome.draws else node, vector("real", data.kind.size, fewest=2)
    )


@translates("abc.ci")
def _abc_ci(
    t: Context,
    data: Value,
    statistic: Lazy,
    index: Value | None = None,
    strata: Value | None = None,
    conf: Value | None = None,
    eps: Value | None = None,
    *extra: Value,
) -> Value:
    data = as_cases(t, data, statistic)
    function, _, named = as_statistic(
        t, statistic, [stand_in(data.kind, "data"), resample_of(data, "w")], extra
    )
    kind = vector("real", 3) if conf is None or conf.kind.size == 1 else matrix(conf.kind.size, 3)
    return Value(
        call(
            "abc_ci",
            data,
            function,
            **passed_on(t, index=index, strata=strata, conf=conf, eps=eps),
            **named,
        ),
        kind,
    )


@translates("boot.array")
def _boot_array(t: Context, boot_out: Value, indices: Value | None = None) -> Value:
    rows, data = (boot_out.kind.field(name) or UNKNOWN for name in ("t", "data"))
    kind = matrix(rows.size, data.size, "integer", least=int(constant(t, indices, False)))
    node = call(
        "boot_array",
        required(boot_out, Class.RUN),
        indices=True if constant(t, indices, False) else None,
    )
    return Value(plus(node, int(kind.least)), kind)


@translates("freq.array")
def _freq_array(t: Context, i_array: Value) -> Value:
    whole = (
        i_array
        if i_array.kind.element == "integer"
        else i_array.but(code=code("_0.astype(int)", i_array))
    )
    return Value(
        call("freq_array", plus(whole, -1)),
        i_array.kind.but(element="integer", least=0, constant=None),
    )


@translates("control")
def _control(
    t: Context,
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
    _check_remembered(t, boot_out, extra)
    options = passed_on(
        t, L=L, distn=distn, index=index, t0=t0, t=t_, bias_adj=bias_adj, alpha=alpha
    )
    moments = dict.fromkeys(("bias", "var", "k3"), scalar())
    kind = result(
        L=vector(),
        tL=vector(),
        quantiles=matrix(None, 2),
        distn=result(),
        **moments,
    )
    return Value(
        call("control", required(boot_out, Class.RUN), **options),
        scalar() if constant(t, bias_adj, False) else kind,
    )


@translates("saddle.distn")
def _saddle_distn(
    t: Context,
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
            values[name], _, named = t.callback(
                value, [stand_in(scalar(), "t"), *map(held, extra)], hint=name.lower() + "_of"
            )
        else:
            values[name] = argument(t, value)
    values |= passed_on(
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
    kind = result(quantiles=matrix(None, 2), points=matrix())
    return Value(spelled("saddle_distn", ["A"], values, 1, named), kind)


def plot_of_run(t: Context, run: Value, options: Sequence[Unevaluated]) -> Code:
    """Translate ``plot`` of a run."""
    names = ("index", "t0", "t", "jack", "qdist", "nclass", "df", DOTS)
    matched, rest = match("plot", names, options)
    if labels := [label for label, _ in rest if label]:
        t.caveat(f"the plot lacks its setting {labels[0]}")
    values = {name: t.value(node) for name, node in matched.items() if node}
    return method(run, "plot", **passed_on(t, **values))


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
    return result(**dict.fromkeys(names, each))


def _tilt(arguments: Mapping[str, Value]) -> Kind:
    targets = arguments.get("theta") or arguments.get("lambda_")
    is_one = targets is not None and targets.kind.shape == "scalar"
    return result(p=vector() if is_one else matrix(), theta=ASSUMED, **{"lambda": ASSUMED})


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
        point=matrix(2),
        overall=matrix(2),
        **dict.fromkeys(("k.pt", "err.pt", "k.ov", "err.ov", "err.nom"), vector("real", 2)),
    ),
    "glm_diag": result(
        sd=scalar(),
        **dict.fromkeys(("res", "rd", "rp", "cook", "h"), vector(fewest=2)),
    ),
    "saddle": result(
        spa=vector("real", 2, names=("pdf", "cdf")),
        **{"zeta.hat": ASSUMED, "zeta2.hat": ASSUMED},
    ),
    "simplex": result(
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
    forward(
        f"boot::{_name.replace('_', '.')}",
        _result,
        without=("K_adj", "K2") if _name == "saddle" else (),
    )
