"""The codings of factors."""

from ...model.context import Context
from ...model.kinds import Kind, matrix, vector
from ...model.python import Code, call, code, method, plus
from ...model.table import translates
from ...model.traits import Class, Trait
from ...model.values import Value, array, count, expected, length_of, literal, numeric
from ..base.factors import a_factor
from ..passing import labelled_as_known
from .models import BY_TERM, LABELLED, usual_contrasts


@translates("contrasts<-")
def _set_contrasts(t: Context, x: Value, *, value: Value) -> Value:
    coding = value if value.kind.element == "text" else labelled_as_known(numeric(value))
    x = a_factor(x)
    return Value(call("rstats.C", x, coding), x.kind.but(traits=Trait.CODED))


@translates("contr.sum")
def _sum_contrasts(t: Context, n: Value) -> Value:
    return _coding(t, "np.vstack([np.eye(_0), -np.ones(_0)])", n)


@translates("contr.helmert")
def _helmert_contrasts(t: Context, n: Value) -> Value:
    return _coding(t, "np.eye(_0 + 1, _0, -1) * np.arange(1, _0 + 1) - np.tri(_0, _0 + 1).T", n)


def _coding(t: Context, template: str, n: Value) -> Value:
    levels = count(n) if n.kind.shape == "scalar" else length_of(array(n))
    width = t.once(Value(plus(levels, -1), levels.kind), "width")
    return Value(code(template, width), matrix(fewest=2))


@translates("contr.treatment")
def _treatment_contrasts(t: Context, n: Value, base: Value | None = None) -> Value:
    """The columns are named after the levels, or their numbers."""
    levels = t.r("as.character", t.r("seq_len", n) if n.kind.shape == "scalar" else n)
    levels = t.once(array(levels), "levels")
    template = "pd.DataFrame(np.eye(len(_0)), _0, _0).drop(columns=_0[_1])"
    node = code(template, levels, plus(count(base or literal(1)), -1))
    return Value(node, matrix(fewest=2).but(shape="table"))


@translates("contr.poly")
def _polynomial_contrasts(t: Context, n: Value) -> Value:
    levels = count(n) if n.kind.shape == "scalar" else length_of(array(n))
    cases = Value(code("pd.Categorical(range(_0), ordered=True)", levels), vector("factor"))
    return Value(_columns_for(t.named(cases, "levels"), None), LABELLED.but(fewest=2))


@translates("contrasts")
def _contrasts(t: Context, x: Value) -> Value:
    x = t.once(array(a_factor(x)), "labels")
    columns = _columns_for(x, usual_contrasts(t))
    node = code("_0.groupby(_1.dropna(), observed=True).first()", columns, x)
    return Value(node, LABELLED.but(fewest=2))


def _columns_for(x: Value, contrasts: tuple[str, ...] | None) -> Code:
    """A factor's coding is in its model matrix, beside the intercept."""
    fit = call("rstats.lm", "y ~ x", {"y": code("_0.codes", x), "x": x}, contrasts=contrasts)
    return code("_0.model_matrix().iloc[:, 1:].rename(columns=lambda name: name[1:])", fit)


@translates("dummy.coef")
def _dummy_coef(t: Context, object: Value) -> Value:
    if object.kind.cls not in (Class.LM, Class.GLM):
        raise expected("the result of lm() or glm()", object)
    return Value(method(object, "dummy_coef"), Kind("record", item=BY_TERM.but(missing=False)))
