"""Fitting models."""

import ast
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...._rlang.deparser import deparse
from ...._rlang.parser import parse_expression
from ...._rlang.syntax import Argument, Call, Constant, Name, RSyntaxError, is_call
from ...model.kinds import Kind, Untranslatable, matrix, result, scalar, vector
from ...model.python import Code, call, code, lift
from ...model.survey import survey
from ...model.table import Invocation, Lazy, Unevaluated, translates
from ...model.values import (
    Value,
    array,
    bare,
    constant,
    definitely,
    expected,
    flat,
    frame,
    numeric,
    single,
)
from ...walk.scopes import Binding
from ...walk.translator import Translator
from ..base.indices import read_index
from ..base.masks import among
from ..base.subassignment import plain_positions
from ..base.subscripts import along
from ..forwarding import argument
from .formulas import model_arguments

BY_TERM = Kind("named", "real", missing=True, fewest=1)
LABELLED = Kind("table", "real", fewest=1)
BY_CASE = vector("real", fewest=2)
COUNT = scalar("integer", least=0)
_LINEAR: dict[str, Kind] = {
    "coefficients": BY_TERM,
    "residuals": BY_CASE,
    "fitted.values": BY_CASE,
    "rank": COUNT,
    "df.residual": COUNT,
}
FIELDS: dict[str, dict[str, Kind]] = {
    "linear model": _LINEAR,
    "generalized linear model": _LINEAR
    | dict.fromkeys(("deviance", "null.deviance", "aic"), scalar())
    | dict.fromkeys(("y", "weights", "prior.weights", "linear.predictors"), BY_CASE)
    | {"df.null": COUNT, "iter": COUNT, "converged": scalar("logical")},
    "robust model": {name: _LINEAR[name] for name in ("coefficients", "residuals", "fitted.values")}
    | {"s": scalar(), "w": BY_CASE, "converged": scalar("logical")},
    "nonlinear model": {},
    "Cox model": {
        "coefficients": BY_TERM,
        "residuals": BY_CASE,
        "linear.predictors": BY_CASE,
        "loglik": vector("real", 2),
        "concordance": BY_TERM.but(size=7),
        "n": COUNT,
        "nevent": COUNT,
    },
}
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


@translates("~")
def _formula(t: Translator, *sides: Unevaluated) -> Value:
    tree = Call(
        Name("~"),
        tuple(Argument(None, side.node) for side in sides if not isinstance(side.node, Value)),
    )
    t.homes[tree] = t.scope
    return Value(lift(deparse(tree)), Kind("formula", detail=tree))


@translates("as.formula", "formula")
def as_formula(t: Translator, object: Value) -> Value:
    if object.kind.shape == "formula":
        return object
    if object.kind.tag in FIELDS:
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
                coefficients=LABELLED,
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
    return Value(node, result(tag, **FIELDS[tag]).but(detail=fitting))


def _missing_rule(node: Lazy | None) -> str | None:
    name = (
        node.name if isinstance(node, Name) else node.value if isinstance(node, Constant) else node
    )
    if name is not None and name not in ("na.omit", "na.exclude", "na.fail"):
        raise Untranslatable("that na.action")
    return None if name in (None, "na.omit") else str(name).removeprefix("na.")


@translates("lm")
def linear_model(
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
