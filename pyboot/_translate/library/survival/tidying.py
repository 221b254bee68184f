"""broom's methods for the results of the package survival."""

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Call
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.python import call, code, method
from ...model.survey import function_name
from ...model.table import method_for_class, translates
from ...model.traits import Class
from ...model.values import Value
from ..base.fields import field_of
from ..broom import TERM, one_row, tibble_of
from ..stats.models import LABELLED, argument_of
from .curves import STRATIFIED, has_columns
from .models import functions_in

_REAL, _TEXT = Kind("column", "real", missing=True), Kind("column", "text")
_COEFFICIENTS = ["estimate", "std.error", "statistic", "p.value"]
_LIMITS = ["conf.low", "conf.high"]
_LIKELIHOOD = {name: f"_0.{name}()" for name in ("logLik", "AIC", "BIC")}


def _terms(table: Value, names: list[str], limits: Value | None) -> Value:
    node = code("_0.set_axis(_1, axis=1)", table, names)
    if limits is not None:
        node = method(node, "join", method(limits, "set_axis", _LIMITS, axis=1))
    columns = ((name, _REAL) for name in names + _LIMITS * bool(limits))
    return tibble_of(code("_0.reset_index(names='term')", node), TERM, *columns)


def _is_robust(fit: Value) -> bool:
    """Tell whether a Cox model's table has two columns of standard errors."""
    asked = argument_of(fit, "robust")
    is_asked = getattr(asked, "value", None) == 1 or getattr(asked, "name", "") == "T"
    if not is_asked and (asked or argument_of(fit, "weights")):
        raise Untranslatable("tidy() of a Cox model whose variance may or may not be robust")
    return is_asked or "cluster" in functions_in(fit)


@translates(method_for_class("tidy", Class.COX))
def _tidy_cox(
    t: Context,
    x: Value,
    exponentiate: Value | None = None,
    conf_int: Value | None = None,
    conf_level: Value | None = None,
) -> Value:
    fit, is_ratio = t.once(x, "fit"), constant(t, exponentiate, False)
    left_out = "coef" if is_ratio else "exp(coef)"
    table = Value(code("_0.summary().coefficients.drop(columns=_1)", fit, left_out), LABELLED)
    limits = t.r("confint", fit, level=conf_level) if constant(t, conf_int, False) else None
    names = [*_COEFFICIENTS[:2], *["robust.se"] * _is_robust(x), *_COEFFICIENTS[2:]]
    return _terms(table, names, t.r("exp", limits) if limits and is_ratio else limits)


@translates(method_for_class("tidy", Class.SURVREG))
def _tidy_survreg(
    t: Context, x: Value, conf_level: Value | None = None, conf_int: Value | None = None
) -> Value:
    fit = t.once(x, "fit")
    limits = t.r("confint", fit, level=conf_level) if constant(t, conf_int, False) else None
    return _terms(Value(code("_0.summary().table", fit), LABELLED), _COEFFICIENTS, limits)


@translates(method_for_class("glance", Class.COX))
def _glance_cox(t: Context, x: Value) -> Value:
    fit = t.once(x, "fit")
    cells = {"n": "_0.n", "nevent": "_0.nevent"}
    for name, test in (
        ("log", "logtest"),
        ("sc", "sctest"),
        ("wald", "waldtest"),
        ("robust", "robscore"),
    ):
        cells |= {
            f"statistic.{name}": f"_1.{test}['test']",
            f"p.value.{name}": f"_1.{test}['pvalue']",
        }
    cells |= {"r.squared": "_1.rsq['rsq']", "r.squared.max": "_1.rsq['maxrsq']"}
    cells |= {
        "concordance": "_1.concordance['C']",
        "std.error.concordance": "_1.concordance['se(C)']",
    }
    return one_row(
        cells | _LIKELIHOOD | {"nobs": "_0.nobs()"}, fit, t.named(t.r("summary", fit), "summary")
    )


@translates(method_for_class("glance", Class.SURVREG))
def _glance_survreg(t: Context, x: Value) -> Value:
    cells = {"iter": "_0.iter", "df": "_0.df", "statistic": "_0.summary().chi", **_LIKELIHOOD}
    cells |= {"df.residual": "_0.df_residual", "nobs": "_0.nobs()"}
    cells["p.value"] = "rstats.pchisq(_0.summary().chi, len(_0.coefficients) - 1, lower_tail=False)"
    return one_row(cells, t.once(x, "fit"))


@translates(method_for_class("tidy", Class.CURVE))
def _tidy_curves(t: Context, x: Value) -> Value:
    if has_columns(x.kind):
        raise Untranslatable("tidy() of the curves of several new cases")
    curves = t.once(x, "curves")
    sources = {name: name for name in ("time", "n.risk", "n.event", "n.censor")}
    sources |= {
        "estimate": "surv",
        "std.error": "std.err",
        "conf.high": "upper",
        "conf.low": "lower",
    }
    columns = {name: field_of(t, curves, source) for name, source in sources.items()}
    if x.kind.maker == STRATIFIED:
        labels = code("_0.summary(censored=True).strata.astype(object)", curves)
        columns["strata"] = Value(labels, _TEXT)
    fields = ((name, column.kind.elements("column")) for name, column in columns.items())
    return tibble_of(call("pd.DataFrame", columns), *fields)


@translates(method_for_class("glance", Class.CURVE))
def _glance_curve(t: Context, x: Value) -> Value:
    if x.kind.maker == STRATIFIED or has_columns(x.kind):
        raise Untranslatable("glance() of several survival curves")
    names = [
        "records",
        "n.max",
        "n.start",
        "events",
        "rmean",
        "rmean.std.error",
        "median",
        *_LIMITS,
    ]
    cells = {name: f"_0.iloc[{k}]" for k, name in enumerate(names)}
    figures = t.named(field_of(t, t.r("summary", x), "table"), "figures")
    return one_row(cells | {"nobs": cells["records"]}, figures)


@translates(method_for_class("tidy", Class.LOG_RANK))
def _tidy_log_rank(t: Context, x: Value) -> Value:
    group = x.kind.tree.operands[-1] if x.kind.tree else None
    if group is None or (isinstance(group, Call) and not function_name(group).isidentifier()):
        raise Untranslatable("tidy() of a log-rank test with several terms")
    test, name = t.once(x, "test"), deparse(group)
    columns = {name: code("_0.n.index.str.removeprefix(_1)", test, f"{name}=")}
    parts = {"N": "_0.n.to_numpy()", "obs": "_0.obs", "exp": "_0.exp"}
    columns |= {label: code(part, test) for label, part in parts.items()}
    return tibble_of(call("pd.DataFrame", columns), (name, _TEXT), *((n, _REAL) for n in parts))


@translates(method_for_class("glance", Class.LOG_RANK))
def _glance_log_rank(t: Context, x: Value) -> Value:
    df = "np.count_nonzero(_0.var.diagonal()) - 1"
    return one_row({"statistic": "_0.chisq", "df": df, "p.value": "_0.pvalue"}, t.once(x, "test"))
