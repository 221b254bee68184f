"""The package car."""

from typing import Any

from ..model.context import Context, constant
from ..model.kinds import UNKNOWN
from ..model.table import Lazy, translates
from ..model.values import Value, array, count, literal, stand_in
from .boot.resampling import finished, passed_on, run_of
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
