"""The package car."""

import math
from typing import Any

from ..._rlang.parser import parse
from ..._rlang.reading_numbers import is_number as is_written_number
from ..._rlang.syntax import Call, Name, Node, RSyntaxError
from ..model.context import Context, constant
from ..model.kinds import UNKNOWN, Untranslatable
from ..model.python import code
from ..model.table import Lazy, translates
from ..model.traits import Class
from ..model.values import Value, array, count, is_number, literal, stand_in
from .boot.resampling import finished, passed_on, run_of
from .dplyr.vectors import first_that_holds
from .stats.fits import fitted_model, for_other_cases


@translates("Boot", draws=True, ignores="ncores")
def _car_boot(
    t: Context,
    object: Value,
    f: Lazy | None = None,
    labels: Value | None = None,
    R: Value | None = None,
    method: Value | None = None,
) -> Value:
    values: dict[str, Any] = {"fit": for_other_cases(fitted_model(object), refits=True)}
    outcome = None
    if f is not None:
        values["f"], outcome, _ = t.callback(f, [stand_in(object.kind, "fit")])
    chosen = method and literal("residual" if str(constant(t, method)).startswith("r") else "case")
    values |= passed_on(t, labels=labels and array(labels), R=R and count(R), method=chosen)
    return finished(
        t,
        "Boot",
        values,
        {},
        run_of(outcome, stand_in(UNKNOWN, "data"), R or literal(999)),
        positional=1 if f is None else 2,
    )


@translates("vif")
def _inflation(t: Context, mod: Value) -> Value:
    estimates = mod.kind.field("coefficients")
    if mod.kind.cls not in (Class.LM, Class.GLM) or not estimates or (estimates.size or 0) < 3:
        raise Untranslatable("vif() of other than a regression on several columns of numbers")
    node = code(
        "_0.drop(index='(Intercept)', columns='(Intercept)', errors='ignore')", t.r("vcov", mod)
    )
    slopes = t.named(Value(node, UNKNOWN), "covariance")
    node = code("pd.Series(np.diag(_0) * np.diag(rstats.solve(_0)), _0.index)", slopes)
    return Value(node, estimates.but(missing=False, size=None, fewest=2))


@translates("recode")
def _recode(t: Context, var: Value, recodes: Value, as_factor: Value | None = None) -> Value:
    """The first rule that fits a value counts, and a value that none fits stays."""
    x = t.once(t.r("as.character", var) if var.kind.element == "factor" else var)
    cases, default = [], x
    for rule in filter(str.strip, constant(t, recodes, "").split(";")):
        wanted, outcome = _sides_of(rule)
        if isinstance(wanted, Name) and wanted.name == "else":
            default = t.value(outcome)
            break
        cases.append((_fits(t, x, wanted), t.value(outcome)))
    kinds = [value.kind for value in (default, *(outcome for _, outcome in cases))]
    are_numbers = [is_number(kind) for kind in kinds if kind.element != "none"]
    if any(are_numbers) != all(are_numbers) or any(
        is_written_number(w) for k in kinds for w in k.words or ()
    ):
        raise Untranslatable("recode() that mixes text and numbers, which R may convert")
    made = first_that_holds(t, cases, default)
    return t.r("factor", made) if constant(t, as_factor, var.kind.element == "factor") else made


def _sides_of(rule: str) -> tuple[Node, Node]:
    wanted, _, outcome = rule.partition("=")
    try:
        (first,) = [Name("else")] if wanted.strip() == "else" else parse(wanted).statements
        (second,) = parse(outcome).statements
    except (RSyntaxError, ValueError):
        raise Untranslatable(f"the rule {rule.strip()} is not of the form values = value") from None
    return first, second


def _fits(t: Context, x: Value, wanted: Node) -> Value:
    if not (isinstance(wanted, Call) and wanted.name == ":"):
        values = t.value(wanted)
        return t.r("is.na", x) if values.kind.element == "none" else t.r("%in%", x, values)
    ends = {"lo": literal(-math.inf), "hi": literal(math.inf)}
    low, high = (ends.get(getattr(end, "name", ""), end) for end in wanted.operands)
    return t.r("dplyr::between", x, low, high)
