"""What is asked of a fitted model."""

import itertools

from ...._rlang.syntax import Call, Name, Node, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Class, Kind, Trait, Untranslatable, result, scalar, vector
from ...model.python import call, code, lift, method
from ...model.rows import row
from ...model.survey import survey
from ...model.table import Unevaluated, translates
from ...model.values import Value, as_option, expected, listed, literal, single, spelled_out
from ..base.fields import field_of
from ..forwarding import counting_ties
from ..passing import with_truth_values
from .models import BY_CASE, BY_TERM, COUNT, FIELDS, LABELLED, as_data, as_formula, linear_model

_SUMMARIES: dict[Class, dict[str, Kind]] = {
    Class.LM: dict.fromkeys(("r.squared", "adj.r.squared", "sigma"), scalar())
    | {"fstatistic": BY_TERM.but(size=3), "cov.unscaled": LABELLED, "residuals": BY_CASE},
    Class.GLM: dict.fromkeys(("dispersion", "aic", "deviance", "null.deviance"), scalar())
    | {"cov.unscaled": LABELLED, "cov.scaled": LABELLED, "deviance.resid": BY_CASE},
    Class.RLM: {"sigma": scalar()},
    Class.NLS: {"sigma": scalar(), "cov.unscaled": LABELLED},
}
AOV = "aov"
_COLUMN = Kind("column", "real", missing=True)
_DECOMPOSITION = ("Df", "Sum Sq", "Mean Sq", "F value", "Pr(>F)")
_COMPARISON = ("Res.Df", "RSS", "Df", "Sum of Sq", "F", "Pr(>F)")


def for_other_cases(fit: Value, refits: bool = False) -> Value:
    """Require a model that can predict new cases or, with ``refits``, be fitted to them."""
    fitting = fit.kind.fitting
    if fitting and (not fitting.knows_its_terms or (refits and fitting.has_subset)):
        raise Untranslatable(
            "a model with a subset, or a term of the script's own, gets other cases"
        )
    return fit


def fitted_model(value: Value) -> Value:
    if value.kind.cls not in FIELDS:
        raise expected("a fitted model", value)
    return value


def summary_of(fit: Value) -> Value | None:
    """Translate ``summary`` of a model."""
    if fit.kind.maker == AOV:
        columns = tuple((name, _COLUMN) for name in _DECOMPOSITION)
        table = Kind("frame", fewest=1, fields=columns, traits=Trait.PADDED)
        return Value(method(fit, "summary"), Kind("list", size=1, fewest=1, item=table, maker=AOV))
    if fit.kind.cls not in _SUMMARIES:
        return None
    return Value(
        method(fit, "summary"),
        result(Class.SUMMARY, coefficients=LABELLED, **_SUMMARIES[fit.kind.cls]),
    )


@translates("coef", "coefficients")
def _coef(t: Context, object: Value) -> Value:
    if object.kind.cls in (Class.SUMMARY, Class.MULTIVARIATE):
        return field_of(t, object, "coefficients")
    template = "_0.coef()" if object.kind.maker == AOV else "_0.coefficients"
    return Value(code(template, fitted_model(object)), BY_TERM)


@translates("rstandard")
def _rstandard(
    t: Context, model: Value, *, sd: Value | None = None, type: Value | None = None
) -> Value:
    if sd is None:
        return Value(method(fitted_model(model), "rstandard", type=type), BY_CASE)
    if model.kind.cls is not Class.LM or type is not None:
        raise Untranslatable("rstandard() with sd, of another model than lm's")
    fit = t.once(model, "fit")
    return Value(code("_0.rstandard() * _0.summary().sigma / _1", fit, single(sd)), BY_CASE)


@translates("sigma")
def _sigma(t: Context, object: Value) -> Value:
    fit = t.once(object, "fit")
    return t.r("sqrt", t.r("/", t.r("deviance", fit), t.r("df.residual", fit)))


@translates("lm.influence", "influence")
def _influence(t: Context, model: Value) -> Value:
    return Value(
        lift({"hat": method(fitted_model(model), "hatvalues")}),
        Kind("record", fields=(("hat", BY_CASE),), traits=Trait.PARTIAL),
    )


@translates("model.matrix")
def _model_matrix(t: Context, object: Value, data: Value | None = None) -> Value:
    if object.kind.shape == "formula":
        tree = object.kind.tree
        if tree is None or len(tree.operands) != 2:
            raise Untranslatable("model.matrix() of a formula that is computed or has no response")
        object = linear_model(t, object, data)
    return Value(method(fitted_model(object), "model_matrix"), LABELLED)


@translates("confint")
def _confint(
    t: Context,
    object: Value,
    parm: Value | None = None,
    level: Value | None = None,
    *,
    type: Value | None = None,
    method_: Value | None = None,
) -> Value:
    if object.kind.shape == "frame" and parm is None:
        return t.r("confint of trials", object, level=level, method=method_)
    if method_ is not None:
        raise Untranslatable("confint() with the argument method")
    if object.kind.cls is Class.TEST and not (parm or level):
        return t.r("confint of a test", object)
    if object.kind.cls is not Class.RUN:
        node = method(
            fitted_model(object), "confint", *([listed(parm)] if parm else []), level=level
        )
        return Value(node, LABELLED.but(width=2, size=parm.kind.size if parm else None))
    word = constant(t, type, "bca")
    chosen = next((name for name in ("bca", "norm", "basic", "perc") if name[:2] == word[:2]), None)
    if chosen is None:
        raise Untranslatable(f'confint() of the type "{word}"')
    if parm and parm.kind.element != "text" and not parm.kind.counts_from_one:
        raise Untranslatable("confint() of outputs whose numbers may not be positive")
    arguments = [listed(parm)] if parm else []
    node = method(
        object, "confint", *arguments, level=level and listed(level), type=type and chosen
    )
    levels = level.kind.size if level else 1
    kind = LABELLED.but(width=levels and 2 * levels, size=parm.kind.size if parm else None)
    return Value(counting_ties(node) if chosen == "bca" else node, kind)


@translates("anova", refuses="dispersion scale")
def _anova(t: Context, object: Value, *fits: Value, test: Value | None = None) -> Value:
    first, *others = map(fitted_model, (object, *fits))
    test = spelled_out(test, ("F", "Chisq", "LRT"))
    kind = Kind("frame", fewest=1, item=_COLUMN)
    if first.kind.cls is Class.LM and test is None:
        names = _COMPARISON if others else _DECOMPOSITION
        kind = kind.but(item=None, fields=tuple((name, _COLUMN) for name in names))
    return Value(method(first, "anova", *others, test=test), kind)


@translates("drop1")
def _drop1(
    t: Context,
    object: Value,
    scope: Value | None = None,
    *,
    test: Value | None = None,
    k: Value | None = None,
) -> Value:
    if object.kind.cls not in (Class.LM, Class.GLM):
        raise expected("the result of lm() or glm()", object)
    test = spelled_out(test, ("none", "Rao", "LRT", "Chisq", "F"))
    if (chosen := constant(t, test, "none")) == "Rao":
        raise Untranslatable("drop1() with Rao's test")
    terms = [scope if scope.kind.shape == "formula" else as_option(scope)] if scope else []
    kind = Kind("frame", fewest=1, item=_COLUMN)
    if object.kind.cls is Class.LM:
        tests = {"none": (), "F": ("F value", "Pr(>F)")}.get(chosen, ("Pr(>Chi)",))
        names = ("Df", "Sum of Sq", "RSS", "AIC", *tests)
        kind = kind.but(item=None, fields=tuple((name, _COLUMN) for name in names))
    return Value(method(object, "drop1", *terms, test=test, k=k), kind)


def _completed(start: str, *words: str) -> str | None:
    return next((word for word in words if word.startswith(start)), None)


@translates("predict", "predict.lm", "predict.glm", ignores="data")
def _predict(
    t: Context,
    object: Value,
    newdata: Value | None = None,
    *,
    type: Value | None = None,
    se_fit: Value | None = None,
    se: Value | None = None,
    interval: Value | None = None,
    level: Value | None = None,
) -> Value:
    new = as_data(newdata)
    if new is not None and new.kind.shape == "record":
        new = t.r("as.data.frame", new)
    if new is not None and (fitting := object.kind.fitting) and fitting.formula:
        terms = survey(fitting.formula.operands[-1:]).mentions
        new = with_truth_values(t, new, None if "." in terms else terms)
    size, fewest = (new.kind.size, new.kind.fewest) if new else (None, 2)
    missing = bool(new and any(column.missing for _, column in new.kind.fields))
    limits = _completed(constant(t, interval, "none"), "confidence", "prediction")
    scale = _completed(constant(t, type, "?"), "response", "link", "lp", "risk")
    if type is not None and scale is None:
        raise Untranslatable("predict() of that type")
    kind = (
        LABELLED.but(size=size, width=3, names=("fit", "lwr", "upr"))
        if limits
        else vector("real", size, fewest=fewest, missing=missing)
    )
    wants_errors = constant(t, se_fit or se, False)
    node = method(
        for_other_cases(fitted_model(object)) if new else fitted_model(object),
        "predict",
        *([new] if new else []),
        type=scale,
        se_fit=wants_errors or None,
        interval=limits,
        level=level if limits else None,
    )
    errors = {"se.fit": vector("real", size), "df": scalar(), "residual.scale": scalar()}
    return Value(node, result(fit=kind, **errors) if wants_errors else kind)


@translates("update", refuses="evaluate")
def _update(
    t: Context, object: Value, formula_: Value | None = None, *changes: Unevaluated
) -> Value:
    """R evaluates the model's call again, with the variables as they are now."""
    fitting = fitted_model(object).kind.fitting
    if fitting is None or any(isinstance(node, Value) for _, node in fitting.call.arguments):
        raise Untranslatable("update() of a model whose call is not known")
    entry = fitting.call.entry
    arguments, changed = (
        {parameter.name: node for parameter, node in entry.match(given)[0].items()}
        for given in (fitting.call.arguments, [Unevaluated("formula", object), *changes])
    )
    if not all(change.label for change in changes):
        raise Untranslatable("update() with an argument that has no name")
    del changed["formula"]
    if fitting.formula is not None:
        arguments["formula"] = fitting.formula
    elif object.source is not None:
        arguments["formula"] = as_formula(t, object)
    if formula_ is not None:
        arguments["formula"] = _updated(fitting.formula, formula_)
    return t.r(
        f"{entry.package}::{entry.name}",
        *itertools.starmap(Unevaluated, (arguments | changed).items()),
    )


def _updated(old: Call | None, new: Value) -> Node:
    if old is None or new.kind.shape != "formula" or new.kind.tree is None:
        raise Untranslatable("update() with a formula that is computed")
    response, terms = old.operands

    def filled(node: Node, part: Node, is_term: bool) -> Node:
        if isinstance(node, Name) and node.name == ".":
            return part if is_term or isinstance(part, Name) else r_call("(", part)
        if not isinstance(node, Call):
            return node
        first, *others = node.arguments
        opens_a_sum = is_term and node.name in ("+", "-") and bool(others)
        parts = [first._replace(value=first.value and filled(first.value, part, opens_a_sum))]
        parts += [a._replace(value=a.value and filled(a.value, part, False)) for a in others]
        return Call(node.function, tuple(parts))

    left, right = [Name("."), *new.kind.tree.operands][-2:]
    return r_call("~", filled(left, response, True), filled(right, terms, True))


row("stats::deviance", "_0.deviance", scalar(least=0), object=fitted_model)
row("stats::df.residual", "_0.df_residual", COUNT, object=fitted_model)


def _method(name: str, kind: Kind, python: str = "", first: str = "object") -> None:
    row(f"stats::{name}", f"_0.{python or name.replace('.', '_')}()", kind, **{first: fitted_model})


_method("fitted", BY_CASE)
_method("fitted.values", BY_CASE, "fitted")
_method("vcov", LABELLED)
_method("nobs", scalar("integer", least=2))
for _name in "hatvalues", "rstudent", "cooks.distance":
    _method(_name, BY_CASE, first="model")
_method("logLik", scalar())


@translates("AIC", "BIC", refuses="k")
def _criterion(t: Context, object: Value, *others: Value) -> Value:
    name, fits = t.invocation.entry.name, [fitted_model(fit) for fit in (object, *others)]
    if not others:
        return Value(method(object, name), scalar())
    if not all(fit.source and not fit.label for fit in fits):
        raise Untranslatable(
            f"{name}() of several models that are not variables, or with an option"
        )
    # The number of parameters is what the criterion charges for.
    counts = [code("np.rint(_0.AIC() / 2 + _0.logLik())", fit) for fit in fits]
    columns = {"df": counts, name: [method(fit, name) for fit in fits]}
    fields = tuple((column, Kind("column", "number")) for column in columns)
    kind = Kind("frame", size=len(fits), fewest=len(fits), fields=fields)
    return Value(call("pd.DataFrame", columns, [fit.source for fit in fits]), kind)


@translates("confint.default")
def _wald_limits(
    t: Context, object: Value, parm: Value | None = None, level: Value | None = None
) -> Value:
    fit, level = (
        t.once(fitted_model(object), "fit"),
        t.once(single(level or literal(0.95)), "level"),
    )
    tails = t.named(
        Value(code("np.array([1 - _0, 1 + _0]) / 2", level), vector("real", 2)), "tails"
    )
    reach = code("np.outer(np.sqrt(np.diag(_0.vcov())), rstats.qnorm(_1))", fit, tails)
    titles = code("[f'{100 * tail:.3g} %' for tail in _0]", tails)
    node = code(
        "pd.DataFrame(_1, _0.coefficients.index, _2).add(_0.coefficients, axis=0)",
        fit,
        reach,
        titles,
    )
    limits = Value(node, LABELLED.but(width=2))
    return t.r("[", limits, parm, None, drop=literal(False)) if parm else limits


@translates("resid", "residuals")
def _residuals(t: Context, object: Value, type: Value | None = None) -> Value:
    return Value(method(fitted_model(object), "resid", type=type), BY_CASE)
