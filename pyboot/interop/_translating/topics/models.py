"""Models."""

import ast
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...._rlang.deparser import deparse
from ...._rlang.parser import parse_expression
from ...._rlang.syntax import (
    Argument,
    Call,
    Constant,
    Name,
    Node,
    RSyntaxError,
    call as r_call,
    is_call,
)
from ..changing import plain_positions
from ..formulas import model_arguments
from ..forwarding import argument
from ..indices import read_index
from ..kinds import Kind, Untranslatable, matrix, result, scalar, vector
from ..masks import among
from ..objects import field_of
from ..python import Code, attribute, call, code, lift, method
from ..scopes import Binding
from ..selecting import along
from ..survey import survey
from ..table import TABLE, Invocation, Lazy, Unevaluated, match, translates
from ..translator import Translator
from ..values import (
    Value,
    array,
    bare,
    constant,
    definitely,
    expected,
    flat,
    frame,
    listed,
    numeric,
    single,
    spelled_out,
)

_NAMED = Kind("named", "real", missing=True, fewest=1)
_TABLE = Kind("table", "real", fewest=1)
_CASES = vector("real", fewest=2)
_COUNT = scalar("integer", least=0)
_LINEAR: dict[str, Kind] = {
    "coefficients": _NAMED,
    "residuals": _CASES,
    "fitted.values": _CASES,
    "rank": _COUNT,
    "df.residual": _COUNT,
}
_FIELDS: dict[str, dict[str, Kind]] = {
    "linear model": _LINEAR,
    "generalized linear model": _LINEAR
    | dict.fromkeys(("deviance", "null.deviance", "aic"), scalar())
    | dict.fromkeys(("y", "weights", "prior.weights", "linear.predictors"), _CASES)
    | {"df.null": _COUNT, "iter": _COUNT, "converged": scalar("logical")},
    "robust model": {name: _LINEAR[name] for name in ("coefficients", "residuals", "fitted.values")}
    | {"s": scalar(), "w": _CASES, "converged": scalar("logical")},
    "nonlinear model": {},
    "Cox model": {
        "coefficients": _NAMED,
        "residuals": _CASES,
        "linear.predictors": _CASES,
        "loglik": vector("real", 2),
        "concordance": _NAMED.but(size=7),
        "n": _COUNT,
        "nevent": _COUNT,
    },
}
_SUMMARIES: dict[str, dict[str, Kind]] = {
    "linear model": dict.fromkeys(("r.squared", "adj.r.squared", "sigma"), scalar())
    | {"fstatistic": _NAMED.but(size=3), "cov.unscaled": _TABLE, "residuals": _CASES},
    "generalized linear model": dict.fromkeys(
        ("dispersion", "aic", "deviance", "null.deviance"), scalar()
    )
    | {"cov.unscaled": _TABLE, "cov.scaled": _TABLE, "deviance.resid": _CASES},
    "robust model": {"sigma": scalar()},
    "nonlinear model": {"sigma": scalar(), "cov.unscaled": _TABLE},
    "Cox model": {
        "conf.int": _TABLE,
        "concordance": _NAMED.but(size=2),
        **dict.fromkeys(("logtest", "waldtest", "sctest"), _NAMED.but(size=3)),
    },
}
_DECOMPOSITION = ("Df", "Sum Sq", "Mean Sq", "F value", "Pr(>F)")
_COMPARISON = ("Res.Df", "RSS", "Df", "Sum of Sq", "F", "Pr(>F)")
_FAMILIES = (
    "binomial",
    "gaussian",
    "Gamma",
    "inverse.gaussian",
    "poisson",
    "quasi",
    "quasibinomial",
    "quasipoisson",
)


class Fitting(NamedTuple):
    """How a model was fitted."""

    call: Invocation
    formula: Call | None
    # False if Python worked some term out, which the fit then cannot do for other cases.
    knows_its_terms: bool
    has_subset: bool
    # The script's numbers that the formula reads, as in poly(x, k); and how many loops it was in.
    reads: tuple[tuple[str, Binding], ...]
    loops: int


def for_other_cases(fit: Value, refits: bool = False) -> Value:
    """Require a model that can predict new cases or, with ``refits``, be fitted to them."""
    fitting: Fitting | None = fit.kind.detail
    if fitting and (not fitting.knows_its_terms or (refits and fitting.has_subset)):
        raise Untranslatable(
            "a model with a subset, or a term of the script's own, gets other cases"
        )
    return fit


@translates("~")
def _formula(t: Translator, *sides: Unevaluated) -> Value:
    tree = Call(
        Name("~"),
        tuple(Argument(None, side.node) for side in sides if not isinstance(side.node, Value)),
    )
    t.homes[tree] = t.scope
    return Value(lift(deparse(tree)), Kind("formula", detail=tree))


@translates("as.formula", "formula")
def _as_formula(t: Translator, object: Value) -> Value:
    if object.kind.shape == "formula":
        return object
    if object.kind.tag in _FIELDS:
        return Value(code("_0.formula", object), Kind("formula"))
    if object.kind.element != "text":
        raise expected("text", object)
    if isinstance(object.kind.constant, str):
        try:
            return Value(
                object.code, Kind("formula", detail=parse_expression(object.kind.constant))
            )
        except RSyntaxError:
            raise Untranslatable("the text is not a formula") from None
    return Value(single(object).code, Kind("formula"))


def _family(name: str) -> None:
    @translates(name)
    def build(t: Translator, link: Lazy | None = None, variance: Lazy | None = None) -> Value:
        words = [_option(t, part) for part in (link, variance)]
        node = call(f"rstats.{name.replace('.', '_')}", *words[:1] * bool(link), variance=words[1])
        return Value(node if link or variance else lift(name), result("family"))


def _option(t: Translator, node: Lazy | None) -> Any:
    """Read a word that R takes with or without quotes."""
    if node is None:
        return None
    is_variable = isinstance(node, Name) and t.scope.find(node.name)
    if isinstance(node, Value | Constant) or is_variable:
        return t.value(node)
    return deparse(node).replace(" ", "")


for _name in _FAMILIES:
    _family(_name)


def _per_case(t: Translator, data: Value | None, **nodes: Lazy | None) -> dict[str, Any]:
    """Translate subset, weights and offset, which may name columns."""
    found: dict[str, Any] = {}
    for name, node in nodes.items():
        if node is None:
            continue
        if (
            isinstance(node, Name)
            and data
            and (data.kind.field(node.name) or (data.kind.item and t.scope.find(node.name) is None))
            and name != "subset"
        ):
            found[name] = node.name
        elif name == "subset":
            found[name] = _subset(t, data, node)
        elif (value := among(t, data, node)).kind.shape != "null":
            found[name] = flat(value)
    return found


def _subset(t: Translator, data: Value | None, node: Lazy) -> Code:
    is_dropping = is_call(node, "-") if not isinstance(node, Value) else False
    value = None if is_dropping else flat(among(t, data, node))
    if value is not None and value.kind.element == "logical":
        return definitely(value).code
    if data is None and not (value and value.kind.counts_from_one):
        raise Untranslatable("a subset by positions that may be negative, with no data")
    extent = along(data or Value(code("x"), vector()))
    index = read_index(t, value or node, extent)
    if index.value is None and isinstance(index.code, ast.Slice):
        return code("np.arange(_0)[_1]", extent.length, index.code)
    return index.picking(extent) if index.form != "many" else plain_positions(index)


def _fit(
    t: Translator,
    function: str,
    tag: str,
    formula: Value,
    data: Value | None,
    per_case: dict[str, Lazy | None],
    leading: Sequence[Any] = (),
    parameters: frozenset[str] = frozenset(),
    **options: Any,
) -> Value:
    data = (
        None
        if data is None or data.kind.shape == "null"
        else data
        if data.kind.shape == "record"
        else frame(data)
    )
    if data is not None and any(per_case.values()):
        data = t.once(data, "frame")
    written, table = model_arguments(t, formula, data, parameters)
    node = call(
        f"rstats.{function}",
        written,
        *leading,
        data=table,
        **_per_case(t, data, **per_case),
        **options,
    )
    tree = formula.kind.detail
    if function == "lm" and tree is not None and is_call(tree.operands[0], "cbind"):
        return Value(
            node,
            result(
                "multivariate fit",
                coefficients=_TABLE,
                residuals=matrix(),
                **{"fitted.values": matrix()},
            ),
        )
    if t.lasting_doubt:
        t.caveat = (
            f"line {t.lasting_doubt.span.line} may have changed an option that this fit reads"
        )
    is_formula = tree is None or getattr(written, "value", None) in (None, deparse(tree))
    found = ((name, t.scope.find(name)) for name in (survey([tree]).mentions if tree else ()))
    reads = tuple((n, b) for n, b in found if isinstance(b, Binding) and b.kind.shape == "scalar")
    has_subset = per_case.get("subset") is not None
    fitting = Fitting(t.running, tree, is_formula, has_subset, reads, t.scope.loops)
    return Value(node, result(tag, **_FIELDS[tag]).but(detail=fitting))


def _missing_rule(node: Lazy | None) -> str | None:
    name = (
        node.name if isinstance(node, Name) else node.value if isinstance(node, Constant) else node
    )
    if name is not None and name not in ("na.omit", "na.exclude", "na.fail"):
        raise Untranslatable("that na.action")
    return None if name in (None, "na.omit") else str(name).removeprefix("na.")


@translates("lm")
def _lm(
    t: Translator,
    formula: Value,
    data: Value | None = None,
    subset: Lazy | None = None,
    weights: Lazy | None = None,
    na_action: Lazy | None = None,
    *,
    offset: Lazy | None = None,
    x: Lazy | None = None,
    y: Lazy | None = None,
    model: Lazy | None = None,
) -> Value:
    return _fit(
        t,
        "lm",
        "linear model",
        formula,
        data,
        {"subset": subset, "weights": weights, "offset": offset},
        na_action=_missing_rule(na_action),
    )


def _chosen_family(t: Translator, node: Lazy) -> Value:
    """An attached frame is not searched for a family's name, since any name might be a column."""
    if isinstance(node, Name) and node.name in _FAMILIES and t.scope.find(node.name) is None:
        return t.r(node.name)
    family = t.value(node)
    if family.kind.shape != "function":
        return family
    if family.kind.detail not in _FAMILIES:
        raise Untranslatable("a family of the script's own")
    return t.r(family.kind.detail)


@translates("glm")
def _glm(
    t: Translator,
    formula: Value,
    family: Lazy | None = None,
    data: Value | None = None,
    weights: Lazy | None = None,
    subset: Lazy | None = None,
    na_action: Lazy | None = None,
    start: Value | None = None,
    *,
    offset: Lazy | None = None,
    control: Value | None = None,
    maxit: Value | None = None,
) -> Value:
    settings = control or (maxit and lift({"maxit": maxit}))
    cases = {"weights": weights, "subset": subset, "offset": offset}
    return _fit(
        t,
        "glm",
        "generalized linear model",
        formula,
        data,
        cases,
        [_chosen_family(t, family)] if family else [],
        na_action=_missing_rule(na_action),
        start=start and argument(t, start),
        control=settings,
    )


@translates("glm.control", "nls.control")
def _control(t: Translator, *settings: Value) -> Value:
    if not all(setting.label for setting in settings):
        raise Untranslatable("settings that have no names")
    return t.call("list", [(s.label, s) for s in settings if s.label != "trace"], qualified=True)


@translates("rlm")
def _rlm(
    t: Translator,
    formula: Value,
    data: Value | None = None,
    weights: Lazy | None = None,
    *,
    psi: Lazy | None = None,
    maxit: Value | None = None,
    k: Value | None = None,
    scale_est: Value | None = None,
    subset: Lazy | None = None,
    method: Value | None = None,
) -> Value:
    if constant(method, "M") != "M":
        raise Untranslatable("rlm() by another method than M")
    return _fit(
        t,
        "rlm",
        "robust model",
        formula,
        data,
        {"weights": weights, "subset": subset},
        psi=_option(t, psi),
        maxit=maxit,
        k=k,
        scale_est=scale_est,
    )


@translates("nls")
def _nls(
    t: Translator,
    formula: Value,
    data: Value | None = None,
    start: Lazy | None = None,
    control: Value | None = None,
    *,
    subset: Lazy | None = None,
    weights: Lazy | None = None,
) -> Value:
    values = None if start is None else t.value(start)
    if values is None or values.kind.shape not in ("record", "named"):
        raise Untranslatable("nls() without named starting values")
    labels = [label for label, _ in start.arguments if label] if isinstance(start, Call) else []
    names = frozenset(labels or (name for name, _ in values.kind.fields))
    if not names and formula.kind.detail is not None:
        names = frozenset(
            n for n in survey([formula.kind.detail]).mentions if t.scope.find(n) is None
        )
    return _fit(
        t,
        "nls",
        "nonlinear model",
        formula,
        data,
        {"subset": subset, "weights": weights},
        parameters=names,
        start=values,
        control=control,
    )


@translates("coxph")
def _coxph(
    t: Translator,
    formula: Value,
    data: Value | None = None,
    weights: Lazy | None = None,
    subset: Lazy | None = None,
    *,
    ties: Value | None = None,
    method: Value | None = None,
) -> Value:
    return _fit(
        t,
        "coxph",
        "Cox model",
        formula,
        data,
        {"weights": weights, "subset": subset},
        ties=ties or method,
    )


@translates("survfit")
def _survfit(t: Translator, formula: Value, data: Value | None = None) -> Value:
    counts = dict.fromkeys(("n.risk", "n.event", "n.censor"), vector("integer", fewest=1))
    kind = result("survival curve", time=vector(fewest=1), surv=vector(fewest=1), **counts)
    if formula.kind.tag == "Cox model":
        return Value(call("rstats.survfit", formula), kind)
    sides = (
        formula.kind.detail.operands
        if formula.kind.shape == "formula" and formula.kind.detail
        else []
    )
    if (
        len(sides) != 2
        or not is_call(sides[0], "Surv")
        or len(sides[0].operands) > 2
        or is_call(sides[1], "+", "*")
    ):
        raise Untranslatable("survfit() of something other than Surv(time, status) and one factor")
    data = data and t.once(frame(data), "frame")
    times = [flat(among(t, data, part)) for part in sides[0].operands]
    groups = sides[1].operands[0] if is_call(sides[1], "strata") else sides[1]
    return Value(
        call(
            "rstats.survfit",
            *times,
            strata=None if isinstance(groups, Constant) else flat(among(t, data, groups)),
        ),
        kind,
    )


def _model(value: Value) -> Value:
    if value.kind.tag not in _FIELDS or value.kind.shape != "object":
        raise expected("a fitted model", value)
    return value


def summary_of(fit: Value) -> Value | None:
    """Translate ``summary`` of a model."""
    if fit.kind.tag == "survival curve":
        parts = {name: attribute(fit, name.replace(".", "_")) for name, _ in fit.kind.fields}
        columns = tuple((name, kind.elements("column")) for name, kind in fit.kind.fields)
        events = code("pd.DataFrame(_0)[_1.n_event > 0]", parts, fit)
        return Value(events, Kind("frame", fewest=1, fields=columns))
    if fit.kind.shape != "object" or fit.kind.tag not in _SUMMARIES:
        return None
    return Value(
        method(fit, "summary"), result("summary", coefficients=_TABLE, **_SUMMARIES[fit.kind.tag])
    )


@translates("coef", "coefficients")
def _coef(t: Translator, object: Value) -> Value:
    if object.kind.tag in ("summary", "multivariate fit"):
        return field_of(t, object, "coefficients")
    return Value(code("_0.coefficients", _model(object)), _NAMED)


def _method(name: str, kind: Kind, python: str | None = None) -> None:
    @translates(name)
    def build(t: Translator, object: Value, type: Value | None = None) -> Value:
        return Value(method(_model(object), python or name.replace(".", "_"), type=type), kind)


for _name in "fitted", "hatvalues", "rstudent", "cooks.distance":
    _method(_name, _CASES)
for _name in "logLik", "AIC", "BIC":
    _method(_name, scalar())
_method("fitted.values", _CASES, "fitted")
_method("resid", _CASES)
_method("residuals", _CASES, "resid")
_method("vcov", _TABLE)
_method("nobs", scalar("integer", least=2))


@translates("rstandard")
def _rstandard(
    t: Translator, model: Value, *, sd: Value | None = None, type: Value | None = None
) -> Value:
    if sd is None:
        return Value(method(_model(model), "rstandard", type=type), _CASES)
    if model.kind.tag != "linear model" or type is not None:
        raise Untranslatable("rstandard() with sd, of another model than lm's")
    fit = t.once(model, "fit")
    return Value(code("_0.rstandard() * _0.summary().sigma / _1", fit, single(sd)), _CASES)


@translates("deviance")
def _deviance(t: Translator, object: Value) -> Value:
    return Value(code("_0.deviance", _model(object)), scalar(least=0))


@translates("df.residual")
def _df_residual(t: Translator, object: Value) -> Value:
    return Value(code("_0.df_residual", _model(object)), _COUNT)


@translates("sigma")
def _sigma(t: Translator, object: Value) -> Value:
    fit = t.once(object, "fit")
    return t.r("sqrt", t.r("/", _deviance(t, fit), _df_residual(t, fit)))


@translates("lm.influence", "influence")
def _influence(t: Translator, model: Value) -> Value:
    return Value(
        lift({"hat": method(_model(model), "hatvalues")}),
        Kind("record", fields=(("hat", _CASES),), tag="partial"),
    )


@translates("model.matrix")
def _model_matrix(t: Translator, object: Value, data: Value | None = None) -> Value:
    if object.kind.shape == "formula":
        tree = object.kind.detail
        if tree is None or len(tree.operands) != 2:
            raise Untranslatable("model.matrix() of a formula that is computed or has no response")
        object = _lm(t, object, data)
    return Value(method(_model(object), "model_matrix"), _TABLE)


@translates("confint")
def _confint(
    t: Translator,
    object: Value,
    parm: Value | None = None,
    level: Value | None = None,
    type: Value | None = None,
) -> Value:
    if object.kind.tag != "run":
        node = method(_model(object), "confint", *([listed(parm)] if parm else []), level=level)
        return Value(node, _TABLE.but(width=2, size=parm.kind.size if parm else None))
    if parm is not None:
        raise Untranslatable("confint() of some outputs of a run")
    run, chosen = (
        t.once(object, "run"),
        lift(re.sub("(?<=norm)al|(?<=perc)ent.*", "", constant(type, "bca"))),
    )
    if constant(type, "bca") == "bca":
        t.counts_ties = True
        if object.kind.detail == "Boot":  # car falls back on percentiles when BCa fails in R
            chosen = code("'bca' if _0.R >= len(_0.data) else 'perc'", run)
    limits = call("boot_ci", run, index=code("k + 1"), type=chosen, conf=level)
    rows = code("[_0.limits() for k in range(len(_1.t0))]", limits, run)
    return Value(
        code("pd.DataFrame(_0, _1.names, ['lower', 'upper'])", rows, run), _TABLE.but(width=2)
    )


@translates("anova")
def _anova(t: Translator, *fits: Value, test: Value | None = None) -> Value:
    first, *others = map(_model, fits)
    test = spelled_out(test, ("F", "Chisq", "LRT"))
    column = Kind("column", "real", missing=True)
    kind = Kind("frame", fewest=1, item=column)
    if first.kind.tag == "linear model" and test is None:
        names = _COMPARISON if others else _DECOMPOSITION
        kind = kind.but(item=None, fields=tuple((name, column) for name in names))
    return Value(method(first, "anova", *others, test=test), kind)


@translates("predict", "predict.lm", "predict.glm")
def _predict(
    t: Translator,
    object: Value,
    newdata: Value | None = None,
    *,
    type: Value | None = None,
    se_fit: Value | None = None,
    se: Value | None = None,
    interval: Value | None = None,
    level: Value | None = None,
    data: Lazy | None = None,
) -> Value:
    new = (
        None
        if newdata is None or newdata.kind.shape == "null"
        else newdata
        if newdata.kind.shape == "record"
        else frame(newdata)
    )
    if new is not None and new.kind.shape == "record":
        new = t.r("as.data.frame", new)
    size, fewest = (new.kind.size, new.kind.fewest) if new else (None, 2)
    missing = bool(new and any(column.missing for _, column in new.kind.fields))
    limits = next(
        (
            word
            for word in ("confidence", "prediction")
            if word.startswith(constant(interval, "none"))
        ),
        None,
    )
    scale = next(
        (
            word
            for word in ("response", "link", "lp", "risk")
            if word.startswith(constant(type, "?"))
        ),
        None,
    )
    if type is not None and scale is None:
        raise Untranslatable("predict() of that type")
    kind = (
        _TABLE.but(size=size, width=3, names=("fit", "lwr", "upr"))
        if limits
        else vector("real", size, fewest=fewest, missing=missing)
    )
    wants_errors = constant(se_fit or se, False)
    node = method(
        for_other_cases(_model(object)) if new else _model(object),
        "predict",
        *([new] if new else []),
        type=scale,
        se_fit=wants_errors or None,
        interval=limits,
        level=level if limits else None,
    )
    errors = {"se.fit": vector("real", size), "df": scalar(), "residual.scale": scalar()}
    return Value(node, result("prediction", fit=kind, **errors) if wants_errors else kind)


@translates("update")
def _update(
    t: Translator, object: Value, formula_: Value | None = None, *changes: Unevaluated
) -> Value:
    """R evaluates the model's call again, with the variables as they are now."""
    fitting: Fitting | None = _model(object).kind.detail
    if fitting is None or any(isinstance(node, Value) for _, node in fitting.call.arguments):
        raise Untranslatable("update() of a model whose call is not known")
    function = fitting.call.function
    arguments, _ = match(function, TABLE[function].parameters, fitting.call.arguments)
    changed, _ = match(
        function, TABLE[function].parameters, [(c.label or "?", c.node) for c in changes]
    )
    if fitting.formula is not None:
        arguments["formula"] = fitting.formula
    elif object.source is not None:
        arguments["formula"] = _as_formula(t, object)
    if formula_ is not None:
        arguments["formula"] = _updated(fitting.formula, formula_)
    return t.call(function, list((arguments | changed).items()), qualified=True)


def _updated(old: Call | None, new: Value) -> Node:
    if old is None or new.kind.shape != "formula" or new.kind.detail is None:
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

    left, right = [Name("."), *new.kind.detail.operands][-2:]
    return r_call("~", filled(left, response, True), filled(right, terms, True))


def _basis(name: str) -> None:
    @translates(name)
    def build(t: Translator, x: Value, *options: Value) -> Value:
        """Outside a formula, a basis is the model matrix of that one term."""
        inputs = {"x": array(numeric(x))}
        arguments = [Argument(None, Name("x"))]
        for k, option in enumerate(options):
            label = (option.label or f"option{k + 1}").replace(".", "_")
            inputs[label] = bare(option)
            arguments.append(Argument(option.label, Name(label)))
        term = deparse(Call(Name(name), tuple(arguments)))
        node = code(
            "rstats.lm(_0, _1, na_action='fail').model_matrix().to_numpy()",
            f"x ~ 0 + {term}",
            inputs,
        )
        return Value(node, matrix(x.kind.size, fewest=max(x.kind.fewest, 2)))


for _name in "poly", "bs", "ns":
    _basis(_name)
