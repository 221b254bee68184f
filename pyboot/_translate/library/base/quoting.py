"""Code that a script keeps, to evaluate it among the columns of a frame. Python has its text."""

from ...._rlang.deparser import deparse
from ...._rlang.syntax import call as r_call, is_call
from ...model.context import Context
from ...model.kinds import Formula, Kind, Untranslatable
from ...model.python import lift
from ...model.survey import survey
from ...model.table import Lazy, translates
from ...model.values import Value, as_node, expected
from .masks import among


@translates("quote")
def _quote(t: Context, expr: Lazy) -> Value:
    if isinstance(expr, Value):
        raise expected("code", expr)
    kind = Kind("formula", formula=Formula(r_call("~", expr), t.scope), maker="quote")
    return Value(lift(deparse(expr)), kind)


@translates("eval")
def _evaluate(t: Context, expr: Value, envir: Value, enclos: Lazy | None = None) -> Value:
    """Only code that is written out in the script is translated, in the place of the call."""
    if expr.kind.maker != "quote" or not (tree := expr.kind.tree):
        raise Untranslatable("eval() of code that is not written out in quote()")
    (node,) = tree.operands
    is_shadowed = not t.scope.is_top and any(
        t.scope.find(name) != (expr.kind.formula and expr.kind.formula.home.find(name))
        for name in survey([node]).mentions
        if not envir.kind.field(name)
    )
    if enclos is not None and (is_shadowed or not is_call(as_node(enclos), "parent.frame")):
        raise Untranslatable("eval() among other variables than those at hand")
    return among(t, t.once(envir, "frame"), node)
