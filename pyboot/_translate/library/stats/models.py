"""Fitting models."""

import ast
from collections.abc import Collection, Sequence
from typing import Any

from ...._base.errors import BootError
from ...._models.terms import read_terms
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
from ...model.bindings import Binding
from ...model.context import Context, kind_of
from ...model.kinds import (
    UNKNOWN,
    Fitting,
    Formula,
    Kind,
    Untranslatable,
    matrix,
    result,
    scalar,
    vector,
)
from ...model.python import Code, annotated, call, code, is_simple, lift, plus
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.traits import Class, Trait
from ...model.values import Value, bare, definitely, expected, flat, frame, single
from ..base.elements import along
from ..base.indices import read_index
from ..base.masks import among
from ..passing import labelled_as_known, numbered_as_in_r, reads_row_names
from .formulas import read_model

BY_TERM = Kind("named", "real", missing=True, fewest=1)
LABELLED = Kind("table", "real", fewest=1)
BY_CASE = vector("real", fewest=2)
COUNT = scalar("integer", least=0)
REAL_COLUMN = Kind("column", "real", missing=True)
FAMILY = result(Class.FAMILY, family=scalar("text"), link=scalar("text"))
# Among the extras of a fit that step() has chosen.
SEARCHED = "searched"
# These show the names of a fit's cases, so a tibble's rows must be numbered as R numbers them.
_NAMING_CASES = {
    "cooks.distance",
    "hatvalues",
    "rstandard",
    "rstudent",
    "dffits",
    "dfbeta",
    "dfbetas",
}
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
    | {"df.null": COUNT, "iter": COUNT, "converged": scalar("logical"), "family": FAMILY},
    Class.RLM: {name: _LINEAR[name] for name in ("coefficients", "residuals", "fitted.values")}
    | {"s": scalar(), "w": BY_CASE, "converged": scalar("logical")},
    Class.NLS: {},
    Class.ORDINAL: dict.fromkeys(("coefficients", "zeta"), BY_TERM)
    | dict.fromkeys(("deviance", "edf", "df.residual"), scalar())
    | {"fitted.values": LABELLED},
    Class.SURVREG: dict.fromkeys(("df", "df.residual", "iter"), COUNT)
    | {"coefficients": BY_TERM, "scale": scalar(least=0), "loglik": vector("real", 2)}
    | {"linear.predictors": BY_CASE, "var": matrix(), "dist": scalar("text")},
    Class.COX: {
        "means": BY_TERM,
        "iter": COUNT,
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
        return Value(
            code("_0.formula", object), Kind("formula", maker="fit", fitting=object.kind.fitting)
        )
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


def bare_word(t: Context, node: Lazy | None) -> Any:
    """Read a word that R takes with or without quotes."""
    if node is None:
        return None
    is_variable = isinstance(node, Name) and t.scope.find(node.name)
    if isinstance(node, Value | Constant) or is_variable:
        return t.value(node)
    if isinstance(node, Call) and node.name == "::":
        node = node.operands[-1]
    return deparse(node).replace(" ", "")


def is_shortened(name: str, words: Collection[str]) -> bool:
    """Tell whether R would complete a word, where Python takes it for a wrong one."""
    return name not in words and any(word.startswith(name) for word in words)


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
    if data is None:
        if not (value and value.kind.counts_from_one):
            raise Untranslatable("a subset by positions that may be negative, with no data")
        return plus(bare(value), -1)
    extent = along(data)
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
    if cls is not Class.NLS and (usual := usual_contrasts(t)):
        if options.get("contrasts") or cls in (Class.COX, Class.SURVREG):
            raise Untranslatable("the option contrasts is set for a fit that cannot take it")
        options["contrasts"] = usual
    is_tibble = bool(data and data.kind.has(Trait.TIBBLE))
    if data and is_tibble and (t.keeps_names or _NAMING_CASES & t.scope.survey.called):
        data, is_tibble = numbered_as_in_r(data), False
    adds_columns = cls is not Class.NLS and function != "manova"
    written, table, is_formula = read_model(t, formula, data, parameters, adds_columns)
    node = call(
        f"rstats.{function}",
        written,
        *leading,
        data=table,
        **per_case_arguments(t, data, **per_case),
        **options,
    )
    if function == "manova" or (function == "lm" and tree and _has_responses(t, tree, data)):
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
    offset = per_case.get("offset")
    is_formula &= offset is None or _is_column(t, data, offset)
    found = ((name, t.scope.find(name)) for name in (survey([tree]).mentions if tree else ()))
    reads = tuple((n, b) for n, b in found if isinstance(b, Binding) and b.kind.shape == "scalar")
    has_subset = per_case.get("subset") is not None
    fitting = Fitting(t.invocation, tree, is_formula, has_subset, reads, t.scope.loops)
    has_rows = not is_tibble and not isinstance(table, ast.Dict)
    fitting = fitting._replace(names_cases=has_rows if data else _is_numbered(t, tree, table))
    kind = result(cls, **FIELDS[cls]).but(fitting=fitting)
    if cls in (Class.LM, Class.GLM, Class.RLM, Class.ORDINAL, Class.COX) and tree and is_formula:
        kind = kind.with_field("coefficients", _coefficients(t, tree, data, cls))
    return Value(node, kind)


def _is_numbered(t: Context, tree: Call | None, table: Code | None) -> bool:
    """Without data, R numbers the cases, unless the response has names."""
    names = survey(tree.operands[:1]).mentions if tree else ()
    kinds = [found.kind for name in names if isinstance(found := t.scope.find(name), Binding)]
    is_plain = bool(tree) and (table is None or isinstance(table, ast.Dict))
    return is_plain and not any(kind.shape == "named" or kind.names for kind in kinds)


def _coefficients(t: Context, tree: Call, data: Value | None, cls: Class) -> Kind:
    """Each term has one at least. Their number matters if it is 1, and to mvrnorm() and vif()."""
    try:
        terms = read_terms(deparse(tree), None)
    except BootError:
        return BY_TERM
    least = len(terms.terms) + (terms.has_intercept and cls not in (Class.ORDINAL, Class.COX))
    if "." in (uses := survey([tree])).mentions or uses.called & {"strata", "cluster"} or not least:
        return BY_TERM
    is_wanted = least == 1 or bool({"mvrnorm", "vif"} & t.scope.survey.called)
    is_exact = is_wanted and all(
        is_of_numbers(t, variable.node, data) for variable in terms.variables[1:]
    )
    return BY_TERM.but(fewest=least, size=least if is_exact else None)


def usual_contrasts(t: Context) -> tuple[str, ...] | None:
    """Return the option contrasts, unless it is as R starts with it."""
    if t.session.contrasts is None:
        raise Untranslatable("the option contrasts depends on the path that the script takes")
    return (
        None
        if t.session.contrasts in ((), ("contr.treatment", "contr.poly"))
        else t.session.contrasts
    )


def given_contrasts(t: Context, node: Lazy | None) -> Code | None:
    """Read the argument contrasts, whose codings are functions, their names, or matrices."""
    if node is None:
        return None
    if not isinstance(node, Call) or node.name != "list" or not all(k for k, _ in node.arguments):
        raise Untranslatable("contrasts that are not written as a list with names")
    return lift(
        {
            label: word(part) if kind_of(t, part).builtin else labelled_as_known(t.value(part))
            for label, part in node.arguments
            if part
        }
    )


def argument_of(fit: Value, name: str) -> Lazy | None:
    """Return an argument of the call that made a fit."""
    if fit.kind.fitting is None:
        return None
    entry, arguments = fit.kind.fitting.call
    return {p.name: node for p, node in entry.match(arguments)[0].items()}.get(name)


def named_by_case(t: Context, fit: Value, values: Value, is_wanted: bool = False) -> Value:
    """Give a value for each case the name of its row, if the script has a use for that."""
    fitting = fit.kind.fitting
    has_names = fit.kind.cls in (Class.LM, Class.GLM, Class.RLM) and fitting and fitting.names_cases
    if not ((t.keeps_names or is_wanted) and has_names and is_simple(fit.code)):
        is_missed = has_names and reads_row_names(t)
        return values.but(kind=values.kind.having(Trait.NAMES_DROPPED)) if is_missed else values
    node = annotated(code("pd.Series(_0, _1.case_names())", values, fit), plain=values)
    return Value(node, values.kind.but(shape="named"))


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
    contrasts: Lazy | None = None,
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
        contrasts=given_contrasts(t, contrasts),
    )


def _has_responses(t: Context, tree: Call, data: Value | None) -> bool:
    """Tell whether the left side is a matrix of several columns."""
    kind = kind_of_variable(t, tree.operands[0], data)
    return is_call(tree.operands[0], "cbind") or (kind.is_grid and (kind.width or 0) > 1)


def is_of_numbers(t: Context, node: Node, data: Value | None) -> bool:
    """Tell whether a variable of a formula is sure to be one column of numbers."""
    kind = kind_of_variable(t, node, data)
    return kind.is_flat and kind.element in ("integer", "real", "number")


def kind_of_variable(t: Context, node: Node, data: Value | None) -> Kind:
    while isinstance(node, Call) and node.name in ("I", "offset") and node.operands:
        node = node.operands[0]
    try:
        with t.attempt() as attempt:
            attempt.undo()
            return among(t, data, node).kind
    except Untranslatable:
        return UNKNOWN


@translates("formula")
def _formula_of(t: Context, x: Value) -> Value:
    return as_formula(t, x)
