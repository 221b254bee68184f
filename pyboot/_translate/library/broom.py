"""The package broom, whose functions come from the package generics."""

from collections.abc import Mapping

from ..model.context import Context, constant
from ..model.kinds import Kind, Untranslatable, scalar, vector
from ..model.python import Code, call, code, method
from ..model.table import method_for_class, translates
from ..model.traits import Class, Trait
from ..model.values import Value, bare, frame, literal
from .base.fields import field_of
from .base.frames import assigned, frame_of_columns
from .stats.aov import TUKEY
from .stats.fits import AOV, MODELS, TERMS
from .stats.models import argument_of
from .stats.parts import model_frame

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
_OTHER_TESTS = {
    **dict.fromkeys(("Res.Df", "Resid. Df"), "df.residual"),
    **dict.fromkeys(("Pr(>Chi)", "Pr(>Chisq)"), "p.value"),
    **dict.fromkeys(("F", "LR Chisq"), "statistic"),
    "RSS": "rss",
    "Sum of Sq": "sumsq",
    "Deviance": "deviance",
    "Resid. Dev": "residual.deviance",
}
_TUKEY = {"diff": "estimate", "lwr": "conf.low", "upr": "conf.high", "p adj": "adj.p.value"}
_TEXT = Kind("column", "text")
_WORDS = ("method", "alternative")

# In these _0 is the fit, _1 its summary, and _2 the F statistic of that.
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
        "statistic": "_2['value']",
        "p.value": "rstats.pf(*_2, lower_tail=False)",
        "df": "_2['numdf']",
        **_LIKELIHOOD,
    },
    Class.GLM: {"null.deviance": "_0.null_deviance", "df.null": "_0.df_null", **_LIKELIHOOD},
    Class.DISTRIBUTION: {k: _LIKELIHOOD[k] for k in ("logLik", "AIC", "BIC")} | {"nobs": "_0.n"},
    Class.NLS: {"sigma": "_1.sigma", "isConv": "_0.converged", **_LIKELIHOOD},
}
_INFLUENCE = {
    ".hat": "_0.hatvalues()",
    ".sigma": "np.sqrt((_0.deviance - _0.resid() ** 2 / (1 - _0.hatvalues()))"
    " / (_0.df_residual - 1))",
    ".cooksd": "_0.cooks_distance()",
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


def _of_table(t: Context, x: Value) -> Value:
    """Tidy a table of tests. The formulas of models are in its heading."""
    known, columns = _ANOVA | _OTHER_TESTS, [name for name, _ in x.kind.fields]
    names = {name: known.get(name, name) for name in columns} if not x.kind.item else known
    x = t.once(x, "tests") if x.kind.maker == MODELS else x
    node = code("pd.DataFrame(_0).rename(columns=_1)", x, names)
    if x.kind.maker == MODELS:
        titles = code("[part.partition(': ')[2] for part in _0.heading.split('\\nModel ')[1:]]", x)
        node = method(node, "set_axis", titles)
    fields = ((names.get(name, name), _REAL) for name in columns)
    made = tibble_of(code("_0.reset_index(names='term')", node), TERM, *fields)
    return made.but(kind=made.kind.but(item=x.kind.item))


@translates(method_for_class("tidy", Class.STRATA))
def _tidy_strata(t: Context, x: Value) -> Value:
    tables = code("{k.removeprefix('Error: '): v[0] for k, v in _0.summary().items()}", x)
    node = code("pd.DataFrame(pd.concat(_0, names=['stratum', 'term']))", tables)
    node = code("_0.rename(columns=_1).reset_index()", node, _ANOVA)
    return tibble_of(node, ("stratum", _TEXT), TERM, *((n, _REAL) for n in _ANOVA.values()))


@translates(method_for_class("tidy", Class.ORDINAL))
def _tidy_ordinal(
    t: Context,
    x: Value,
    conf_int: Value | None = None,
    conf_level: Value | None = None,
    exponentiate: Value | None = None,
) -> Value:
    fit, names = t.once(x, "fit"), _COEFFICIENTS[:3]
    node = code("_0.summary().coefficients.set_axis(_1, axis=1)", fit, names)
    if has_limits := constant(t, conf_int, False):
        limits = method(method(fit, "confint", level=conf_level), "set_axis", _LIMITS, axis=1)
        node, names = method(node, "join", limits), names + _LIMITS
    table = tibble_of(
        code("_0.reset_index(names='term')", node), TERM, *((n, _REAL) for n in names)
    )
    table = t.named(table, "terms")
    roles = code("np.where(_0.term.isin(_1.zeta.index), 'scale', 'coefficient')", table, fit)
    changes = _exponentiated(table, has_limits) if constant(t, exponentiate, False) else {}
    return assigned(table, changes | {"coef.type": Value(roles, vector("text"))})


def _exponentiated(table: Value, has_limits: bool) -> dict[str, Value]:
    names = ["estimate", *_LIMITS * has_limits]
    return {name: Value(code("np.exp(_0[_1])", table, name), _REAL) for name in names}


@translates(method_for_class("tidy", Class.DISTRIBUTION))
def _tidy_distribution(t: Context, x: Value) -> Value:
    template = (
        "pd.DataFrame({'estimate': _0.estimate, 'std.error': _0.sd}).reset_index(names='term')"
    )
    return tibble_of(
        code(template, t.once(x, "fit")), TERM, ("estimate", _REAL), ("std.error", _REAL)
    )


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
    x = t.r("[[", x, literal(1)) if x.kind.maker == AOV and x.kind.shape == "list" else x
    x = t.r("anova", x.but(kind=x.kind.but(maker=""))) if x.kind.maker == AOV else x
    cls, has_limits = x.kind.cls, constant(t, conf_int, False)
    if cls in _FITS:
        table = coefficients_of(t, x, has_limits, conf_level)
        if not constant(t, exponentiate, False):
            return table
        table = t.named(table, "terms")
        return assigned(table, _exponentiated(table, has_limits))
    if cls is Class.RLM and not has_limits:
        node = code("_0.summary().coefficients.set_axis(_1, axis=1)", x, _COEFFICIENTS[:3])
        fields = ((name, _REAL) for name in _COEFFICIENTS[:3])
        return tibble_of(code("_0.reset_index(names='term')", node), TERM, *fields)
    if cls is Class.RUN and x.kind.maker == "boot" and not exponentiate:
        return _of_run(t, x, has_limits, conf_level, conf_method)
    if cls is Class.SUMMARY and x.kind.field("r.squared") and not has_limits:
        node = code(
            "_0.coefficients.set_axis(_1, axis=1).reset_index(names='term')", x, _COEFFICIENTS
        )
        return tibble_of(node, TERM, *((name, _REAL) for name in _COEFFICIENTS))
    if x.kind.maker in (TERMS, MODELS):
        return _of_table(t, x)
    if x.kind.maker == TUKEY:
        node = code("pd.concat(_0, names=['term', 'contrast']).rename(columns=_1)", x, _TUKEY)
        names = ["null.value", *_TUKEY.values()]
        node = code("_0.reindex(columns=_1, fill_value=0).reset_index()", node, names)
        return tibble_of(node, TERM, ("contrast", _TEXT), *((name, _REAL) for name in names))
    raise Untranslatable(f"tidy() of {x.kind.describe()}")


@translates("generics::glance")
def _glance(t: Context, x: Value) -> Value:
    if x.kind.cls is Class.LM and x.kind.maker == AOV:
        cells = {name: part for name, part in _LIKELIHOOD.items() if name != "df.residual"}
        cells["r.squared"] = "rstats.LinearFit.summary(_0).r_squared"
        return one_row(cells, t.once(x, "fit"))
    if x.kind.cls is None or x.kind.cls not in GLANCES:
        raise Untranslatable(f"glance() of {x.kind.describe()}")
    fit = t.once(x, "fit")
    parts = [t.named(t.r("summary", fit), "summary")] if x.kind.cls in (Class.LM, Class.NLS) else []
    parts += [overall_test(t, parts[0])] if x.kind.cls is Class.LM else []
    return one_row(GLANCES[x.kind.cls], fit, *parts)


def overall_test(t: Context, summary: Value) -> Value:
    """Return a linear model's F statistic, which is NA if it has no terms."""
    node = code("pd.Series(_0.fstatistic, ['value', 'numdf', 'dendf'], float)", summary)
    return t.named(Value(node, Kind("named", "real", missing=True)), "overall")


@translates("generics::augment")
def _augment(
    t: Context,
    x: Value,
    data: Value | None = None,
    newdata: Value | None = None,
    *,
    type_predict: Value | None = None,
    type_residuals: Value | None = None,
    se_fit: Value | None = None,
    interval: Value | None = None,
    conf_level: Value | None = None,
) -> Value:
    fitting = x.kind.fitting
    if x.kind.cls not in _FITS or (
        fitting and (not fitting.knows_its_terms or argument_of(x, "weights"))
    ):
        raise Untranslatable(f"augment() of {x.kind.describe()} of that kind")
    fit = t.once(x, "fit")
    new = newdata and t.once(frame(newdata), "cases")
    columns = {".fitted": bare(t.r("predict", fit, new, type=type_predict))}
    if constant(t, interval, "none") != "none":
        limits = t.named(t.r("predict", fit, new, interval=interval, level=conf_level), "limits")
        ends = {".lower": "lwr", ".upper": "upr"}
        columns |= {
            k: Value(code("_0[_1].to_numpy()", limits, v), vector()) for k, v in ends.items()
        }
    if constant(t, se_fit, False):
        errors = t.r("predict", fit, new, type=type_predict, **{"se.fit": literal(True)})
        columns[".se.fit"] = field_of(t, errors, "se.fit")
    if new is not None:
        return _of_new_cases(t, fit, new, columns)
    columns[".resid"] = Value(method(fit, "resid", type=type_residuals), vector())
    if x.kind.cls is not Class.NLS:
        columns |= {name: Value(code(part, fit), vector()) for name, part in _INFLUENCE.items()}
        columns[".std.resid"] = Value(method(fit, "rstandard", type=type_residuals), vector())
    cases = frame(data) if data else model_frame(fit)
    if data is None and fitting and fitting.names_cases and x.kind.cls is not Class.NLS:
        cases = cases.but(code=method(fit, "model_frame", rownames=".rownames"))
    return t.r("tibble::as_tibble", assigned(cases, columns))


def _of_new_cases(t: Context, fit: Value, cases: Value, columns: dict[str, Value]) -> Value:
    """There are residuals if the cases have the response, other than for a GLM."""
    columns[".fitted"] = fitted = t.named(columns[".fitted"], "fitted")
    formula = fit.kind.fitting and fit.kind.fitting.formula
    response = getattr(formula.operands[0], "name", "") if formula else ""
    if fit.kind.cls is not Class.GLM and cases.kind.field(response):
        columns[".resid"] = Value(code("_0[_1] - _2", cases, response, fitted), _REAL)
    return t.r("tibble::as_tibble", assigned(cases, columns))
