"""Power and sample size."""

from collections.abc import Mapping

from ....rstats._hypotheses.power import DESIGNS, SIDES
from ...model.context import Context
from ...model.kinds import result, scalar, vector
from ...model.python import call, lift
from ...model.table import Unevaluated, given, method_for_class, translates
from ...model.traits import Class
from ...model.values import Value, as_option, bare, spelled_out
from ..base.fields import field_of
from .testing import WORDS, sample

# Those of the figures that broom tabulates, in its order.
_TIDIED = ("n", "delta", "sd", "sig.level", "power", "p1", "p2")


def _calculation(t: Context, passed: Mapping[str, Value | None], **options: Value | None) -> Value:
    figures = {name: as_option(bare(sample(x))) for name, x in given(**passed).items()}
    sought = {name: lift(None) for name, x in passed.items() if x and name not in figures}
    several = {
        name: vector("real", x.kind.size, fewest=1)
        for name, x in figures.items()
        if x.kind.shape != "scalar"
    }
    sizes = {kind.size for kind in several.values()}
    several |= (
        {"power": vector("real", sizes.pop() if len(sizes) == 1 else None, fewest=1)}
        if several
        else {}
    )
    function = "rstats." + t.invocation.entry.name.replace(".", "_")
    fields = {name.replace("_", "."): several.get(name, scalar()) for name in passed}
    fields |= WORDS if "alternative" in options else {"method": WORDS["method"]}
    node = call(function, **figures, **sought, **given(**options))
    return Value(node, result(Class.POWER, **fields))


@translates("power.t.test")
def _power_t_test(
    t: Context,
    n: Value | None = None,
    delta: Value | None = None,
    sd: Value | None = None,
    sig_level: Value | None = None,
    power: Value | None = None,
    type: Value | None = None,
    alternative: Value | None = None,
    strict: Value | None = None,
    tol: Value | None = None,
) -> Value:
    return _calculation(
        t,
        {"n": n, "delta": delta, "sd": sd, "sig_level": sig_level, "power": power},
        type=spelled_out(type, tuple(DESIGNS)),
        alternative=spelled_out(alternative, SIDES),
        strict=strict,
        tol=tol,
    )


@translates("power.prop.test")
def _power_prop_test(
    t: Context,
    n: Value | None = None,
    p1: Value | None = None,
    p2: Value | None = None,
    sig_level: Value | None = None,
    power: Value | None = None,
    alternative: Value | None = None,
    strict: Value | None = None,
    tol: Value | None = None,
) -> Value:
    figures = {"n": n, "p1": p1, "p2": p2, "sig_level": sig_level, "power": power}
    return _calculation(
        t, figures, alternative=spelled_out(alternative, SIDES), strict=strict, tol=tol
    )


@translates("power.anova.test")
def _power_anova_test(
    t: Context,
    groups: Value | None = None,
    n: Value | None = None,
    between_var: Value | None = None,
    within_var: Value | None = None,
    sig_level: Value | None = None,
    power: Value | None = None,
) -> Value:
    figures = {"groups": groups, "n": n, "between_var": between_var, "within_var": within_var}
    return _calculation(t, figures | {"sig_level": sig_level, "power": power})


@translates(method_for_class("tidy", Class.POWER))
def _as_rows(t: Context, x: Value) -> Value:
    x = t.once(x, "plan")
    columns = (Unevaluated(name, field_of(t, x, name)) for name in _TIDIED if x.kind.field(name))
    return t.r("tibble::tibble", *columns)
