"""Choosing the variables, and stating a null hypothesis."""

import dataclasses

from ...._rlang.syntax import Call, Name, call as r_call, walk
from ...model.context import Context, constant
from ...model.designs import Design, deferred
from ...model.kinds import Builtin, Untranslatable
from ...model.python import call, code, method
from ...model.survey import function_name, survey
from ...model.table import DOTS, TABLE, Lazy, Unevaluated, translates, word
from ...model.traits import Trait
from ...model.values import Value, frame, literal, single
from ..base.choosing import with_columns
from ..base.frame_parts import column_of
from ..base.frames import assigned
from ..dplyr.evaluating import any_numbers, per_frame

_NULLS = ("independence", "point", "paired independence")
_HYPOTHESIZE = ("hypothesize", "hypothesise")


def arguments_of(t: Context, node: Lazy, *names: str) -> dict[str, Lazy] | None:
    """Take apart an earlier stage of a pipeline, if it is a call of one of these functions."""
    if not isinstance(node, Call) or function_name(node) not in names:
        return None
    name = function_name(node)
    if t.function(node.function).kind.function != Builtin(name, "infer"):
        return None
    if DOTS in survey([node]).mentions:
        return None
    matched, *_ = TABLE[name]["infer"].match(Unevaluated(*given) for given in node.arguments)
    return {parameter.keyword: value for parameter, value in matched.items()}


def design_of(data: Value) -> Design:
    """Require a frame that has been through ``specify``."""
    if data.kind.design is None or not data.kind.design.response:
        raise Untranslatable("the variables that specify() has chosen for a frame are not known")
    return data.kind.design


def with_design(data: Value, design: Design | None) -> Value:
    """Return a tibble that has a design."""
    return data.but(kind=data.kind.but(design=design, traits=data.kind.traits | Trait.TIBBLE))


def specified(t: Context, node: Lazy) -> Value:
    """Translate the data of a later stage. Within a pipeline, text can stay text."""
    if (given := arguments_of(t, node, "specify")) is not None:
        return variables(t, **given)
    if (given := arguments_of(t, node, *_HYPOTHESIZE)) is not None:
        return with_null(t, specified(t, given.pop("x")), **given)
    return frame(t.value(node))


def with_factors(t: Context, data: Value) -> Value:
    """Make factors of a frame's text, as infer does."""
    for name in (name for name, column in data.kind.fields if column.element == "text"):
        data = _converted(t, data, name)
    return data


def _converted(t: Context, data: Value, name: str, *levels: object) -> Value:
    def factor(rows: Value) -> Value:
        column = column_of(rows, name)
        node = call("rstats.factor", column, *levels)
        return Value(node, column.kind.elements("vector").but(element="factor"))

    data, column = per_frame(t, data, factor)
    return assigned(data, {name: column})


def variables(
    t: Context,
    x: Lazy,
    formula: Lazy | None = None,
    response: Lazy | None = None,
    explanatory: Lazy | None = None,
    success: Lazy | None = None,
) -> Value:
    """Take the complete cases of some variables. Truth values become a factor, TRUE first."""
    data = any_numbers(t.value(x))
    design = _roles(t, formula, response, explanatory)
    names = list(dict.fromkeys([design.response, *design.explanatory]))
    if absent := [name for name in names if not data.kind.may_have(name)]:
        raise Untranslatable(f"the data frame has no column {absent[0]}")
    if data.kind.groups:
        raise Untranslatable("specify() of a frame that has groups")
    data = with_columns(data, names)
    if any(column.missing for _, column in data.kind.fields):
        fields = tuple((name, column.but(missing=False)) for name, column in data.kind.fields)
        kind = data.kind.but(size=None, fewest=min(data.kind.fewest, 2), fields=fields)
        truths = {
            n: code("bool") for n, c in data.kind.fields if c.element == "logical" and c.missing
        }
        node = method(data, "dropna", ignore_index=True)
        data = Value(method(node, "astype", truths) if truths else node, kind)
    for name in [name for name, column in data.kind.fields if column.element == "logical"]:
        data = _converted(t, data, name, [True, False])
    design = dataclasses.replace(design, success=deferred(t, success) if success else None)
    cases = deferred(t, x) if isinstance(x, Name) else None
    return with_design(data, dataclasses.replace(design, cases=cases))


def _roles(
    t: Context, formula: Lazy | None, response: Lazy | None, explanatory: Lazy | None
) -> Design:
    if formula is None:
        if response is None:
            raise Untranslatable("specify() without a response")
        sides = [Name(word(node)) for node in (response, explanatory) if node]
        return Design(sides[0].name, tuple(n.name for n in sides[1:]), r_call("~", *sides))
    tree = t.value(formula).kind.tree
    if tree is None or len(tree.operands) != 2 or not isinstance(tree.operands[0], Name):
        raise Untranslatable("specify() with a formula whose response is not a column")
    right = tree.operands[1]
    heads = {id(part.function) for part in walk(right) if isinstance(part, Call)}
    names = (part.name for part in walk(right) if isinstance(part, Name) and id(part) not in heads)
    return Design(tree.operands[0].name, tuple(dict.fromkeys(names)), tree)


def with_null(t: Context, data: Value, null: Lazy, **values: Lazy | None) -> Value:
    """State a null hypothesis."""
    kind = constant(t, t.value(null), "")
    given = {name: node for name, node in values.items() if node is not None}
    if kind not in _NULLS or (kind == "point" and len(given) != 1):
        raise Untranslatable("a null hypothesis of that kind")
    design = dataclasses.replace(design_of(data), null=kind, parameter="", null_value=None)
    if kind == "point":
        ((name, node),) = given.items()
        design = dataclasses.replace(design, parameter=name, null_value=deferred(t, node))
    return with_design(data, design)


def null_value(t: Context, design: Design, name: str, default: float = 0) -> Value:
    """Return the value that the null hypothesis gives a parameter."""
    if design.parameter == name and design.null_value:
        return design.null_value.value(t)
    return literal(default)


def level_of(value: Value, column: Value) -> Value:
    """Return a value that is one of a column's levels, which are text."""
    if value.kind.element == "logical" and value.kind.constant is not None:
        value = literal("TRUE" if value.kind.constant else "FALSE")
    if column.kind.element == "any" and value.kind.known in ("TRUE", "FALSE"):
        raise Untranslatable("it is not known whether a column holds text or truth values")
    if isinstance(value.kind.constant, int) and column.kind.element in ("factor", "text"):
        value = literal(str(value.kind.constant))
    if value.kind.element != "text":
        raise Untranslatable("a level is not given as text")
    return single(value)


def success_of(t: Context, data: Value) -> Value:
    """Return the level of the response that counts as a success."""
    design = design_of(data)
    if design.success is None:
        raise Untranslatable("a proportion is taken, and specify() was given no success")
    return level_of(design.success.value(t), column_of(data, design.response))


@translates("specify")
def _specify(
    t: Context,
    x: Lazy,
    formula: Lazy | None = None,
    response: Lazy | None = None,
    explanatory: Lazy | None = None,
    success: Lazy | None = None,
) -> Value:
    data = with_factors(t, variables(t, x, formula, response, explanatory, success))
    return Value(code("_0.reset_index(drop=True)", data), data.kind)


@translates(*_HYPOTHESIZE)
def _hypothesize(
    t: Context,
    x: Value,
    null: Lazy,
    p: Lazy | None = None,
    mu: Lazy | None = None,
    med: Lazy | None = None,
    sigma: Lazy | None = None,
) -> Value:
    return with_null(t, frame(x), null, p=p, mu=mu, med=med, sigma=sigma)
