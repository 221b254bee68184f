"""Fitting models."""

import ast
from collections.abc import Sequence
from typing import Any

from ...._rlang.deparser import deparse
from ...._rlang.parser import parse_expression
from ...._rlang.syntax import Argument, Call, Constant, Name, RSyntaxError, call as r_call, is_call
from ...model.bindings import Binding
from ...model.context import Context
from ...model.kinds import (
    Class,
    Fitting,
    Formula,
    Kind,
    Untranslatable,
    matrix,
    result,
    scalar,
    vector,
)
from ...model.python import Code, call, code, lift
from ...model.survey import survey
from ...model.table import Lazy, Parameter, Unevaluated, enter, labelled, translates
from ...model.values import Value, definitely, expected, flat, frame, single, stand_in
from ..base.elements import along
from ..base.indices import read_index
from ..base.masks import among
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
FIELDS: dict[Class, dict[str, Kind]] = {
    Class.LM: _LINEAR,
    Class.GLM: _LINEAR
    | dict.fromkeys(("deviance", "null.deviance", "aic"), scalar())
    | dict.fromkeys(("y", "weights", "prior.weights", "linear.predictors"), BY_CASE)
    | {"df.null": COUNT, "iter": COUNT, "converged": scalar("logical")},
    Class.RLM: {name: _LINEAR[name] for name in ("coefficients", "residuals", "fitted.values")}
    | {"s": scalar(), "w": BY_CASE, "converged": scalar("logical")},
    Class.NLS: {},
    Class.SURVREG: dict.fromkeys(("df", "df.residual", "iter"), COUNT)
    | {"coefficients": BY_TERM, "scale": scalar(least=0), "loglik": vector("real", 2)}
    | {"linear.predictors": BY_CASE, "var": matrix(), "dist": scalar("text")},
    Class.COX: {
        "means": BY_TERM,
        "score": scalar(),
        "wald.test": scalar(),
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


@translates("base::~")
def _formula(t: Context, *sides: Unevaluated) -> Value:
    tree = Call(
        Name("~"),
        tuple(Argument(None, side.node) for side in sides if not isinstance(side.node, Value)),
    )
    return Value(lift(deparse(tree)), Kind("formula", formula=Formula(tree, t.scope)))


@translates("as.formula")
def as_formula(t: Context, object: Value) -> Value:
    if object.kind.shape == "formula":
        return object
    if object.kind.cls in FIELDS:
        return Value(code("_0.formula", object), Kind("formula"))
    if object.kind.element != "text":
        raise expected("text", object)
    if isinstance(object.kind.constant, str):
        try:
            tree = parse_expression(object.kind.constant)
        except RSyntaxError:
            tree = None
        if not isinstance(tree, Call) or tree.name != "~":
            raise Untranslatable("the text is not a formula")
        return Value(object.code, Kind("formula", formula=Formula(tree, t.scope)))
    return Value(single(object).code, Kind("formula"))


def _family(name: str) -> None:
    def build(t: Context, link: Lazy | None = None, *, variance: Lazy | None = None) -> Value:
        words = [bare_word(t, part) for part in (link, variance)]
        node = call(f"rstats.{name.replace('.', '_')}", *words[:1] * bool(link), variance=words[1])
        return Value(node if link or variance else lift(name), result(Class.FAMILY))

    keywords = ["link", "variance"][: 1 + (name == "quasi")]
    enter(f"stats::{name}", build, [Parameter(key, key, is_lazy=True) for key in keywords])


def bare_word(t: Context, node: Lazy | None) -> Any:
    """Read a word that R takes with or without quotes."""
    if node is None:
        return None
    is_variable = isinstance(node, Name) and t.scope.find(node.name)
    if isinstance(node, Value | Constant) or is_variable:
        return t.value(node)
    return deparse(node).replace(" ", "")


for _name in _FAMILIES:
    _family(_name)


def as_data(value: Value | None) -> Value | None:
    """Read the data of a model: a frame or a list, if any."""
    if value is None or value.kind.shape == "null":
        return None
    return value if value.kind.shape == "record" else frame(value)


def _is_column(t: Context, data: Value | None, node: Lazy) -> bool:
    if data is None or not isinstance(node, Name):
        return False
    is_unclaimed = data.kind.may_have(node.name) and not t.scope.find(node.name)
    return bool(data.kind.field(node.name)) or is_unclaimed


def _with_offset(t: Context, formula: Value, offset: Lazy) -> Value | None:
    """Move an offset into a formula that is written out, so that it serves for other cases too."""
    tree = formula.kind.tree
    if tree is None or len(tree.operands) != 2 or not isinstance(formula.code, ast.Constant):
        return None
    if isinstance(offset, Value | Constant):
        return None
    response, terms = tree.operands
    return t.r("~", response, r_call("+", terms, r_call("offset", offset)))


def per_case_arguments(t: Context, data: Value | None, **nodes: Lazy | None) -> dict[str, Any]:
    """Translate subset, weights and offset, which may name columns."""
    found: dict[str, Any] = {}
    for name, node in nodes.items():
        if node is None:
            continue
        if isinstance(node, Name) and name != "subset" and _is_column(t, data, node):
            found[name] = node.name
        elif name == "subset":
            found[name] = _subset(t, data, node)
        elif (value := among(t, data, node)).kind.shape != "null":
            found[name] = flat(value)
    return found


def _subset(t: Context, data: Value | None, node: Lazy) -> Code:
    is_dropping = is_call(node, "-") if not isinstance(node, Value) else False
    value = None if is_dropping else flat(among(t, data, node))
    if value is not None and value.kind.element == "logical":
        return definitely(value).code
    if data is None and not (value and value.kind.counts_from_one):
        raise Untranslatable("a subset by positions that may be negative, with no data")
    extent = along(data or stand_in(vector()))
    index = read_index(t, value or node, extent)
    if isinstance(index.code, ast.Slice):
        return code("np.arange(_0)[_1]", extent.length, index.code)
    return index.picking(extent)


def fit_of(
    t: Context,
    function: str,
    cls: Class,
    formula: Value,
    data: Value | None,
    per_case: dict[str, Lazy | None],
    leading: Sequence[Any] = (),
    parameters: frozenset[str] = frozenset(),
    **options: Any,
) -> Value:
    data, tree = as_data(data), formula.kind.tree
    if data is not None and any(per_case.values()):
        data = t.once(data, "frame")
    offset = per_case.get("offset")
    if offset and not _is_column(t, data, offset) and (whole := _with_offset(t, formula, offset)):
        formula, per_case = whole, {**per_case, "offset": None}
    written, table = model_arguments(t, formula, data, parameters)
    node = call(
        f"rstats.{function}",
        written,
        *leading,
        data=table,
        **per_case_arguments(t, data, **per_case),
        **options,
    )
    if function == "lm" and tree is not None and is_call(tree.operands[0], "cbind"):
        return Value(
            node,
            result(
                Class.MULTIVARIATE,
                coefficients=LABELLED,
                residuals=matrix(),
                **{"fitted.values": matrix()},
            ),
        )
    if line := t.session.lasting_doubt:
        t.caveat(f"line {line} may have changed an option that this fit reads")
    whole_text = deparse(formula.kind.tree) if formula.kind.tree else None
    is_formula = tree is None or getattr(written, "value", None) in (None, whole_text)
    offset = per_case.get("offset")
    is_formula &= offset is None or _is_column(t, data, offset)
    found = ((name, t.scope.find(name)) for name in (survey([tree]).mentions if tree else ()))
    reads = tuple((n, b) for n, b in found if isinstance(b, Binding) and b.kind.shape == "scalar")
    has_subset = per_case.get("subset") is not None
    fitting = Fitting(t.invocation, tree, is_formula, has_subset, reads, t.scope.loops)
    return Value(node, result(cls, **FIELDS[cls]).but(fitting=fitting))


def missing_rule(node: Lazy | None) -> str | None:
    name = (
        node.name if isinstance(node, Name) else node.value if isinstance(node, Constant) else node
    )
    if name is not None and name not in ("na.omit", "na.exclude", "na.fail"):
        raise Untranslatable("that na.action")
    return None if name in (None, "na.omit") else str(name).removeprefix("na.")


@translates("lm", ignores="x y model")
def linear_model(
    t: Context,
    formula: Value,
    data: Value | None = None,
    subset: Lazy | None = None,
    weights: Lazy | None = None,
    na_action: Lazy | None = None,
    *,
    offset: Lazy | None = None,
) -> Value:
    return fit_of(
        t,
        "lm",
        Class.LM,
        formula,
        data,
        {"subset": subset, "weights": weights, "offset": offset},
        na_action=missing_rule(na_action),
    )


def _chosen_family(t: Context, node: Lazy) -> Value:
    """An attached frame is not searched for a family's name, since any name might be a column."""
    if isinstance(node, Name) and node.name in _FAMILIES and t.scope.find(node.name) is None:
        return t.r(node.name)
    family = t.value(node)
    if family.kind.shape != "function":
        return family
    if family.kind.builtin not in _FAMILIES:
        raise Untranslatable("a family of the script's own")
    return t.r(family.kind.builtin)


@translates("glm")
def _glm(
    t: Context,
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
    return fit_of(
        t,
        "glm",
        Class.GLM,
        formula,
        data,
        cases,
        [_chosen_family(t, family)] if family else [],
        na_action=missing_rule(na_action),
        start=start and argument(t, start),
        control=settings,
    )


@translates("glm.control", "nls.control", ignores="trace")
def _control(t: Context, *settings: Value) -> Value:
    if not all(setting.label for setting in settings):
        raise Untranslatable("settings that have no names")
    return t.r("list", *labelled(settings))


@translates("nls")
def _nls(
    t: Context,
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
    if not names and formula.kind.tree is not None:
        names = frozenset(
            n for n in survey([formula.kind.tree]).mentions if t.scope.find(n) is None
        )
    return fit_of(
        t,
        "nls",
        Class.NLS,
        formula,
        data,
        {"subset": subset, "weights": weights},
        parameters=names,
        start=values,
        control=control,
    )


@translates("formula")
def _formula_of(t: Context, x: Value) -> Value:
    return as_formula(t, x)
