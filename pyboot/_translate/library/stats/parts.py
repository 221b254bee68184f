"""The parts of a fit that describe it: its formula, terms, frame and family."""

import ast

from ...._models.terms import read_terms
from ...._rlang.deparser import deparse
from ...._rlang.parser import parse_expression
from ...._rlang.syntax import Call, Name, Node
from ....rstats._formula_text import variables_in
from ...model.context import Context, constant
from ...model.kinds import NULL, Kind, Untranslatable, partial_record, scalar, vector
from ...model.python import attribute, code, lift, method
from ...model.table import Lazy, Unevaluated, method_for_class, translates, word
from ...model.traits import Class, Trait
from ...model.values import ANY_COLUMN, Value, bare, expected, literal
from ..base.fields import PART_OF_A_FIT, field_of
from .fits import fitted_model
from .models import BY_CASE, COUNT, FAMILY, FIELDS, REAL_COLUMN, SEARCHED, argument_of, as_formula

_PATH = ("Df", "Deviance", "Resid. Df", "Resid. Dev", "AIC")
# R starts a new line of code once past this column.
_LINE_WIDTH = 60
_LINKS = {
    "logit": ("stats::qlogis", "stats::plogis"),
    "probit": ("stats::qnorm", "stats::pnorm"),
    "log": ("base::log", "base::exp"),
    "identity": ("base::identity", "base::identity"),
    "inverse": ("function(mu) 1 / mu", "function(eta) 1 / eta"),
}


@translates(PART_OF_A_FIT)
def _part(t: Context, x: Value, name: Value) -> Value:
    """Take a field that Python gives in another way."""
    kind = x.kind
    match name.kind.constant:
        case "model" if kind.cls in (Class.LM, Class.GLM, Class.RLM):
            return model_frame(x)
        case "formula" if kind.cls is Class.GLM:
            return as_formula(t, x)
        case "terms" if kind.cls in FIELDS:
            return t.r("terms", x)
        case "call" if kind.cls in FIELDS:
            return Value(attribute(x, "call"), Kind("object", cls=Class.ABOUT_R))
        case "anova" if SEARCHED in kind.extras:
            columns = (("Step", Kind("column", "text")), *((k, REAL_COLUMN) for k in _PATH))
            return Value(attribute(x, "path"), Kind("frame", fewest=1, fields=columns))
        case "linkinv" | "linkfun" if kind.cls is Class.FAMILY and {*kind.order} & {*_LINKS}:
            link, inverse = _LINKS[kind.order[0]]
            return t.value(parse_expression(link if name.kind.constant == "linkfun" else inverse))
        case "weights" if kind.cls is Class.LM and kind.fitting:
            return Value(attribute(x, "weights"), BY_CASE if argument_of(x, "weights") else NULL)
        case "xlevels" if kind.cls in FIELDS and kind.cls is not Class.NLS:
            return Value(attribute(x, "xlevels"), Kind("record", item=vector("text", fewest=2)))
        case "na.action" if kind.cls in FIELDS:  # empty where R has NULL
            return Value(attribute(x, "na_action"), vector("integer", least=1, traits=Trait.GROWS))
        case "var" if kind.cls is Class.COX:
            return bare(t.r("vcov", x))
    return _part_of_summary(t, x, name)


def _part_of_summary(t: Context, x: Value, name: Value) -> Value:
    match x.kind.cls, name.kind.constant:
        case Class.SUMMARY, "parameters":
            return t.r("coef", x)
        case Class.SUMMARY, "df" if x.kind.field("r.squared"):
            return Value(code("np.array(_0.df)", x), vector("integer", 3, least=0))
    raise Untranslatable(f"the field {name.kind.constant} of {x.kind.describe()}")


@translates(method_for_class("$", Class.NLS))
def _part_of_nls(t: Context, x: Value, name: Lazy) -> Value:
    if word(name) != "convInfo":
        return _part(t, x, literal(word(name)))
    x = t.once(x, "fit")
    node = lift({"isConv": attribute(x, "converged"), "finIter": attribute(x, "iter")})
    return Value(node, partial_record(isConv=scalar("logical"), finIter=COUNT))


@translates("attribute of a result")
def _attribute(t: Context, x: Value, which: Value) -> Value:
    match x.kind.maker, name := constant(t, which, ""):
        case "logLik", "df" | "nobs":
            return Value(attribute(x, name), COUNT)
        case "dose.p", "SE":
            return Value(attribute(x, name), x.kind.but(maker=""))
        case "terms", "term.labels" if x.kind.shape == "formula":
            return _term_labels(t, x)
    raise Untranslatable(f'attr() of "{name}"')


@translates("terms")
def _terms(t: Context, x: Value) -> Value:
    """It stands for the formula, of which only the labels of the terms can be asked."""
    if x.kind.cls is Class.NLS:
        raise expected("a model with terms", x)
    formula = as_formula(t, x)
    return formula.but(kind=formula.kind.but(maker="terms"))


def _term_labels(t: Context, terms: Value) -> Value:
    node, fitting = terms.code, terms.kind.fitting
    if isinstance(node, ast.Attribute) and fitting and fitting.call.entry.name != "nls":
        return Value(code("np.array(_0.term_labels, dtype=object)", node.value), vector("text"))
    tree = _written(terms)
    text = deparse(tree) if len(tree.operands) == 2 else f"y {deparse(tree)}"
    return t.r("c", *map(literal, read_terms(text, None).labels))


def _written(formula: Value) -> Call:
    fitting = formula.kind.fitting
    tree = formula.kind.tree or (fitting and fitting.formula)
    if not tree or "." in variables_in(tree):
        raise Untranslatable("it asks about a formula that is computed, or has a dot")
    return tree


@translates("base::labels")
def _labels(t: Context, object: Value) -> Value:
    if object.kind.maker != "terms":
        raise expected("the result of terms()", object)
    return _term_labels(t, object)


@translates("base::all.vars")
def _all_variables(t: Context, expr: Value) -> Value:
    if expr.kind.shape != "formula":
        raise expected("a formula", expr)
    if expr.kind.tree:
        return t.r("c", *map(literal, variables_in(expr.kind.tree)))
    return Value(code("rstats.all_vars(_0)", expr), vector("text", fewest=1))


@translates("base::deparse", "base::deparse1")
def _deparse(t: Context, expr: Value) -> Value:
    tree = expr.kind.tree
    if expr.kind.maker == "quote":
        return Value(expr.code, scalar("text"))
    if expr.kind.shape != "formula":
        raise Untranslatable("deparse() of other than a formula")
    if tree and t.invocation.entry.name == "deparse" and "\n" in deparse(tree, _LINE_WIDTH):
        raise Untranslatable("deparse() of a formula that takes several lines")
    if tree:
        return literal(deparse(tree))
    is_laid_out = expr.kind.maker == "fit"
    return Value(expr.code if is_laid_out else code("rstats.deparse(_0)", expr), scalar("text"))


@translates("family")
def _family(t: Context, object: Value) -> Value:
    if object.kind.cls is not Class.GLM:
        raise expected("the result of glm()", object)
    return Value(attribute(object, "family"), object.kind.field("family") or FAMILY)


@translates("model.frame")
def _model_frame(t: Context, formula: Value, data: Value | None = None) -> Value:
    fit = t.r("lm", formula, data) if formula.kind.shape == "formula" else fitted_model(formula)
    return model_frame(fit)


@translates("model.response")
def _response(t: Context, data: Value) -> Value:
    return t.r("[[", data, literal(1))


def model_frame(fit: Value) -> Value:
    """Return a fit's variables. Those that stand in its formula by their bare names are known."""
    fitting, names = fit.kind.fitting, []
    if fitting and fitting.formula:
        start = argument_of(fit, "start") if fit.kind.cls is Class.NLS else None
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


@translates(*(method_for_class("[", cls) for cls in (Class.SUMMARY, *FIELDS)))
def _some_fields(t: Context, x: Value, i: Value) -> Value:
    if not i.kind.words:
        raise Untranslatable("fields of a fit or a summary that are not chosen by their names")
    x = t.once(x, "summary" if x.kind.cls is Class.SUMMARY else "fit")
    return t.r("list", *(Unevaluated(name, field_of(t, x, name)) for name in i.kind.words))
