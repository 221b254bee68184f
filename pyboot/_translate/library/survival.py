"""The package survival."""

from ..._rlang.syntax import Call, Constant, is_call
from ..model.context import Context
from ..model.kinds import Class, Untranslatable, result, vector
from ..model.python import call
from ..model.table import Lazy, translates
from ..model.values import Value, flat, frame
from .base.masks import among
from .stats.models import fit_of


@translates("coxph")
def _coxph(
    t: Context,
    formula: Value,
    data: Value | None = None,
    weights: Lazy | None = None,
    subset: Lazy | None = None,
    *,
    ties: Value | None = None,
    method: Value | None = None,
) -> Value:
    return fit_of(
        t,
        "coxph",
        Class.COX,
        formula,
        data,
        {"weights": weights, "subset": subset},
        ties=ties or method,
    )


@translates("survfit")
def _survfit(t: Context, formula: Value, data: Value | None = None) -> Value:
    counts = dict.fromkeys(("n.risk", "n.event", "n.censor"), vector("integer", fewest=1))
    kind = result(Class.CURVE, time=vector(fewest=1), surv=vector(fewest=1), **counts)
    if formula.kind.cls is Class.COX and data is None:
        return Value(call("rstats.survfit", formula), kind)
    match formula.kind.tree.operands if formula.kind.tree else []:
        case [Call(name="Surv", operands=[_] | [_, _]) as times, groups] if not is_call(
            groups, "+", "*"
        ):
            pass
        case _:
            raise Untranslatable("survfit() of other things than Surv(time, status) and a factor")
    data = data and t.once(frame(data), "frame")
    columns = [flat(among(t, data, part)) for part in times.operands]
    groups = groups.operands[0] if isinstance(groups, Call) and groups.name == "strata" else groups
    strata = None if isinstance(groups, Constant) else flat(among(t, data, groups))
    return Value(call("rstats.survfit", *columns, strata=strata), kind)
