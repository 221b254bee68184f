"""Survival times, as a value and as the response of a formula."""

from ...._rlang.syntax import Call, Name, Node, call as r_call
from ...model.context import Context, constant, kind_of
from ...model.kinds import Kind, Untranslatable, result
from ...model.python import call, method
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated, method_for_class, translates
from ...model.traits import Class
from ...model.values import Value, flat, length_of, numeric

LIFETIMES = result(Class.LIFETIMES)
_COLUMNS = tuple((name, Kind("column", "real", missing=True)) for name in ("time", "status"))


@translates("Surv")
def _surv(
    t: Context,
    time: Value,
    time2: Value | None = None,
    event: Value | None = None,
    type: Value | None = None,
) -> Value:
    """A second argument is the event, unless there is a third."""
    if (time2 and event) or constant(t, type, "right") != "right":
        raise Untranslatable("Surv() of start and stop times, outside the formula of coxph()")
    columns = [flat(numeric(value)) for value in (time, time2, event) if value]
    return Value(call("rstats.Surv", *columns), LIFETIMES)


def _as_frame(x: Value) -> Value:
    return x.but(kind=Kind("frame", fewest=1, fields=_COLUMNS))


@translates(method_for_class("head", Class.LIFETIMES), method_for_class("tail", Class.LIFETIMES))
def _ends(t: Context, x: Value, n: Value | None = None) -> Value:
    return t.r(t.invocation.entry.generic, _as_frame(x), n=n).but(kind=LIFETIMES)


@translates(method_for_class("[", Class.LIFETIMES))
def _part(t: Context, x: Value, *indices: Unevaluated) -> Value:
    rows, columns, *others = *(node for _, node in indices), None, None
    if any(label for label, _ in indices) or any(others):
        raise Untranslatable("survival times are indexed with an option")
    if columns is None:
        return t.r("[", _as_frame(x), rows, None).but(kind=LIFETIMES)
    return t.r("[", _as_frame(x), rows, columns)


@translates(*(method_for_class(name, Class.LIFETIMES) for name in ("length", "nrow")))
def _length(t: Context, x: Value) -> Value:
    return length_of(x)


@translates(method_for_class("as.matrix", Class.LIFETIMES))
def _as_matrix(t: Context, x: Value) -> Value:
    return Value(method(x, "copy"), Kind("table", "real", True, width=2, names=("time", "status")))


def survival_formula(
    t: Context, formula: Value, data: Value | None, has_spells: bool = False
) -> Value:
    """Require censored times on the left, or perhaps spells. A column has them in pairs."""
    if formula.kind.tree is None:
        return formula
    *left, right = formula.kind.tree.operands
    name = left[0].name if left and isinstance(left[0], Name) else ""
    if data and (column := data.kind.field(name)) and column.element == "other":
        return t.r("~", r_call("Surv", left[0]), right)
    if not left or not _is_response(t, left[0], has_spells):
        function = t.invocation.entry.name
        raise Untranslatable(f"{function}() of other things than Surv(time, status) and covariates")
    if t.invocation.entry.name != "survfit" and has_competing_events(t, formula, data):
        raise Untranslatable("a model of several kinds of event, which compete")
    return formula


def has_competing_events(t: Context, formula: Value, data: Value | None) -> bool:
    """Tell whether the status in a formula is a factor."""
    response = formula.kind.tree.operands[0] if formula.kind.tree else None
    status = response.operands[1:][-1:] if isinstance(response, Call) else []
    return any(_is_factor(t, data, node) for node in status)


def _is_factor(t: Context, data: Value | None, node: Node) -> bool:
    if not isinstance(node, Name):
        return isinstance(node, Call) and function_name(node) in ("factor", "as.factor")
    column, variable = data and data.kind.field(node.name), t.look_up(node.name)
    kind = column or (variable and variable.kind)
    return bool(kind and kind.element == "factor")


def _is_response(t: Context, response: Lazy, has_spells: bool) -> bool:
    if not isinstance(response, Call) or function_name(response) != "Surv":
        return isinstance(response, Name) and kind_of(t, response).cls is Class.LIFETIMES
    types = ("right", "left", "interval2") if t.invocation.entry.name == "survreg" else ("right",)
    labels = [k for k, node in response.arguments if k != "type" or _word(node) not in types]
    return 1 <= len(labels) <= 2 + has_spells and {*labels} <= {None, "time", "time2", "event"}


def _word(node: Node | None) -> object:
    return getattr(node, "value", None)
