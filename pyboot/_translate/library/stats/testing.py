"""What the classical tests share, and what can be done with their results."""

from ...model.context import Context
from ...model.kinds import Kind, result, scalar, vector
from ...model.python import method
from ...model.table import given, method_for_class, translates
from ...model.traits import Class
from ...model.values import Value, as_option, flat, held, numeric, spelled_out
from ..base.fields import field_of
from ..broom import tibble_of
from ..passing import with_truth_values

_SIDES = ("two.sided", "less", "greater")
PAIR = vector("real", 2)
WORDS = dict.fromkeys(("alternative", "method"), scalar("text"))
USUAL = {"conf.int": PAIR} | WORDS
OPENING = "statistic parameter p.value"


def kind_of_test(order: str, may_fail: bool = True, **kinds: Kind) -> Kind:
    """Return the kind of a result, given R's fields in R's order. Most are one number.

    A test that ``may_fail`` has a p-value of NA for some data, such as those that are all tied.
    """
    kinds["p.value"] = scalar(missing=may_fail, least=0, most=1)
    fields = {name: kinds.get(name) or USUAL.get(name) or scalar() for name in order.split()}
    return result(Class.TEST, **fields).but(order=tuple(fields))


def named(*names: str) -> Kind:
    """Return the kind of numbers that have these names in R."""
    return (scalar() if len(names) == 1 else vector("real", len(names))).but(names=names)


def options_of(**options: Value | None) -> dict[str, Value]:
    """Keep the options that were given, as rstats takes them."""
    sides = spelled_out(options.get("alternative"), _SIDES)
    return {
        name: as_option(held(x)) for name, x in given(**options | {"alternative": sides}).items()
    }


def sample(value: Value) -> Value:
    """Return a vector of numbers."""
    return flat(numeric(value))


def labels(t: Context, value: Value) -> Value:
    """Return a vector of labels."""
    return with_truth_values(t, flat(value))


@translates(*(method_for_class(name, Class.TEST) for name in ("residuals", "resid")))
def _residuals(t: Context, object: Value) -> Value:
    return field_of(t, object, "residuals")


@translates(
    *(method_for_class(name, Class.TEST) for name in ("tidy", "glance")), ignores="conf.int"
)
def _as_row(t: Context, x: Value) -> Value:
    parts = {name: kind for name, kind in x.kind.fields if kind.shape != "null"}
    estimate, parameter = parts.get("estimate"), parts.get("parameter")
    names = ["estimate"] if estimate and (estimate.shape == "scalar" or "stderr" in parts) else []
    if estimate and estimate.shape != "scalar":
        names += [f"estimate{k + 1}" for k in range(estimate.size or 2)]
    if parameter and parameter.shape != "scalar":
        names += ["num.df", "den.df"]
        del parts["parameter"]
    names += [name for name in ("statistic", "p.value", "parameter") if name in parts]
    names += ["conf.low", "conf.high"] * ("conf.int" in parts)
    number, text = Kind("column", "real", missing=True), Kind("column", "text")
    columns = dict.fromkeys(names, number) | {name: text for name in WORDS if name in parts}
    made = tibble_of(method(x, "tidy"), *columns.items())
    others = number if estimate and estimate.size is None else None
    return made.but(kind=made.kind.but(size=1, item=others))
