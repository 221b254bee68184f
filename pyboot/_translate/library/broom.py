"""The package broom, whose functions come from the package generics."""

from collections.abc import Mapping

from ..._rlang.syntax import Call, Name, Node
from ..model.context import Context, constant
from ..model.kinds import Class, Kind, Trait, Untranslatable, scalar, vector
from ..model.python import Code, call, code, method
from ..model.table import translates
from ..model.values import ANY_COLUMN, Value, frame
from .base.frames import assigned, frame_of_columns
from .stats.fits import AOV

_REAL = Kind("column", "real", missing=True)
TERM = ("term", Kind("column", "text"))
_COEFFICIENTS = ["estimate", "std.error", "statistic", "p.value"]
_LIMITS = ["conf.low", "conf.high"]
_FITS = (Class.LM, Class.GLM, Class.NLS)
_ANOVA = {
    "Df": "df",
    "Sum Sq": "sumsq",
    "Mean Sq": "meansq",
    "F value": "statistic",
    "Pr(>F)": "p.value",
}
_WORDS = ("method", "alternative")

# In these _0 is the fit, and _1 its summary.
_LIKELIHOOD = {
    "logLik": "_0.logLik()",
    "AIC": "_0.AIC()",
    "BIC": "_0.BIC()",
    "deviance": "_0.deviance",
    "df.residual": "_0.df_residual",
    "nobs": "_0.nobs()",
}
GLANCES = {
    Class.LM: {
        "r.squared": "_1.r_squared",
        "adj.r.squared": "_1.adj_r_squared",
        "sigma": "_1.sigma",
        "statistic": "_1.fstatistic['value']",
        "p.value": "rstats.pf(*_1.fstatistic, lower_tail=False)",
        "df": "_1.fstatistic['numdf']",
        **_LIKELIHOOD,
    },
    Class.GLM: {"null.deviance": "_0.null_deviance", "df.null": "_0.df_null", **_LIKELIHOOD},
    Class.NLS: {"sigma": "_1.sigma", "isConv": "_0.converged", **_LIKELIHOOD},
}
_FITTED = {".fitted": "_0.predict()", ".resid": "_0.resid()"}
_INFLUENCE = {
    ".hat": "_0.hatvalues()",
    ".sigma": "np.sqrt((_0.deviance - _0.resid() ** 2 / (1 - _0.hatvalues()))"
    " / (_0.df_residual - 1))",
    ".cooksd": "_0.cooks_distance()",
    ".std.resid": "_0.rstandard()",
}


def tibble_of(node: Code, *fields: tuple[str, Kind]) -> Value:
    """Describe a tibble that has at least one row."""
    return Value(node, Kind("frame", fewest=1, fields=fields, traits=Trait.TIBBLE))


def one_row(templates: Mapping[str, str], *parts: Value) -> Value:
    """Make a tibble whose cells are templates of the same parts."""
    types = dict.fromkeys(_WORDS, scalar("text")) | {"isConv": scalar("logical")}
    cells = {k: Value(code(v, *parts), types.get(k, scalar())) for k, v in templates.items()}
    made = frame_of_columns(cells)
    return made.but(kind=made.kind.but(traits=Trait.TIBBLE))


def coefficients_of(t: Context, fit: Value, has_limits: bool, level: Value | None) -> Value:
    """Tabulate a model's terms. One that is aliased has a row of NA."""
    fit = t.once(fit, "fit")
    table = code("_0.summary().coefficients.set_axis(_1, axis=1)", fit, _COEFFICIENTS)
    if has_limits:
        limits = method(method(fit, "confint", level=level), "set_axis", _LIMITS, axis=1)
        table = method(table, "join", limits)
    if fit.kind.cls is not Class.NLS:
        table = code("_0.reindex(_1.coefficients.index)", table, fit)
    names = _COEFFICIENTS + _LIMITS * has_limits
    return tibble_of(
        code("_0.reset_index(names='term')", table), TERM, *((n, _REAL) for n in names)
    )


def _of_run(
    t: Context, x: Value, has_limits: bool, level: Value | None, how: Value | None
) -> Value:
    run = t.once(x, "run")
    columns = {"statistic": "_0.t0", "bias": "_0.bias", "std.error": "_0.std_error"}
    cells = {name: code(part, run) for name, part in columns.items()}
    if has_limits:
        node = method(run, "confint", level=level, type=constant(t, how, "perc"))
        limits = t.named(Value(method(node, "to_numpy"), Kind("matrix", "real")), "limits")
        cells |= {name: code("_0[:, _1]", limits, k) for k, name in enumerate(_LIMITS)}
    named = code("({'term': _0.names} if _0.names else {}) | _1", run, cells)
    made = tibble_of(call("pd.DataFrame", named), *((name, _REAL) for name in cells))
    return made.but(kind=made.kind.but(item=TERM[1]))


@translates("generics::tidy")
def _tidy(
    t: Context,
    x: Value,
    conf_int: Value | None = None,
    conf_level: Value | None = None,
    *,
    exponentiate: Value | None = None,
    conf_method: Value | None = None,
) -> Value:
    x = t.r("anova", x.but(kind=x.kind.but(maker=""))) if x.kind.maker == AOV else x
    cls, has_limits = x.kind.cls, constant(t, conf_int, False)
    if cls in _FITS:
        table = coefficients_of(t, x, has_limits, conf_level)
        if not constant(t, exponentiate, False):
            return table
        table = t.named(table, "terms")
        names = ["estimate", *_LIMITS * has_limits]
        return assigned(table, {n: Value(code("np.exp(_0[_1])", table, n), _REAL) for n in names})
    if cls is Class.RUN and x.kind.maker == "boot" and not exponentiate:
        return _of_run(t, x, has_limits, conf_level, conf_method)
    if [name for name, _ in x.kind.fields] == list(_ANOVA):
        node = code("pd.DataFrame(_0).rename(columns=_1).reset_index(names='term')", x, _ANOVA)
        return tibble_of(node, TERM, *((name, _REAL) for name in _ANOVA.values()))
    raise Untranslatable(f"tidy() of {x.kind.describe()}")


@translates("generics::glance")
def _glance(t: Context, x: Value) -> Value:
    if x.kind.cls is None or x.kind.cls not in GLANCES or x.kind.maker == AOV:
        raise Untranslatable(f"glance() of {x.kind.describe()}")
    fit = t.once(x, "fit")
    summary = fit if x.kind.cls is Class.GLM else t.named(t.r("summary", fit), "summary")
    return one_row(GLANCES[x.kind.cls], fit, summary)


@translates("generics::augment")
def _augment(
    t: Context,
    x: Value,
    data: Value | None = None,
    newdata: Value | None = None,
    *,
    type_predict: Value | None = None,
) -> Value:
    fitting = x.kind.fitting
    if x.kind.cls not in _FITS or (fitting and (not fitting.knows_its_terms or _is_weighted(x))):
        raise Untranslatable(f"augment() of {x.kind.describe()} of that kind")
    fit = t.once(x, "fit")
    if newdata is not None:
        return _of_new_cases(t, fit, t.once(frame(newdata), "cases"), type_predict)
    cases = frame(data) if data else model_frame(fit)
    parts = _FITTED | ({} if x.kind.cls is Class.NLS else _INFLUENCE)
    columns = {name: Value(code(part, fit), vector()) for name, part in parts.items()}
    if type_predict is not None:
        columns[".fitted"] = t.r("predict", fit, type=type_predict)
    return t.r("tibble::as_tibble", assigned(cases, columns))


def model_frame(fit: Value) -> Value:
    """Return a fit's variables. Those that stand in its formula by their bare names are known."""
    fitting, names = fit.kind.fitting, []
    if fitting and fitting.formula:
        matched = {
            p.name: node for p, node in fitting.call.entry.match(fitting.call.arguments)[0].items()
        }
        start = matched.get("start") if fit.kind.cls is Class.NLS else None
        others = {".", "pi", *dict(fitting.reads), *dict(getattr(start, "arguments", ()))}
        names = [
            n for n in _bare_names(fitting.formula, isinstance(start, Call)) if n not in others
        ]
    fields = tuple(dict.fromkeys(names, ANY_COLUMN).items())
    return Value(
        method(fit, "model_frame"), Kind("frame", fewest=2, fields=fields, item=ANY_COLUMN)
    )


def _bare_names(node: Node, in_calls: bool) -> list[str]:
    if isinstance(node, Call) and (in_calls or node.name in ("~", "+", "*", ":", "(")):
        return [name for part in node.operands for name in _bare_names(part, in_calls)]
    return [node.name] if isinstance(node, Name) else []


def _is_weighted(fit: Value) -> bool:
    return bool(fit.kind.fitting and "weights" in dict(fit.kind.fitting.call.arguments))


def _of_new_cases(t: Context, fit: Value, cases: Value, scale: Value | None) -> Value:
    """There are residuals if the cases have the response, other than for a GLM."""
    fitted = t.named(t.r("predict", fit, cases, type=scale), "fitted")
    columns = {".fitted": fitted}
    formula = fit.kind.fitting and fit.kind.fitting.formula
    response = getattr(formula.operands[0], "name", "") if formula else ""
    if fit.kind.cls is not Class.GLM and cases.kind.field(response):
        columns[".resid"] = Value(code("_0[_1] - _2", cases, response, fitted), _REAL)
    return t.r("tibble::as_tibble", assigned(cases, columns))
