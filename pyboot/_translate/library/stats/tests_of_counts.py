"""The classical tests of counts, proportions and rates."""

from ...model.context import Context, constant
from ...model.kinds import SHORT, Kind, Untranslatable, scalar, vector
from ...model.python import Code, call
from ...model.table import given, translates
from ...model.values import Value, as_option, bare, flat, numeric, single
from ..passing import labelled_as_known
from .testing import OPENING, USUAL, kind_of_test, labels, named, options_of, sample


def _counts(t: Context, x: Value, y: Value | None) -> tuple[list[Value], Kind]:
    """Return a table, or the two factors of one; and the kind of a result for each cell."""
    if y is not None and y.kind.shape != "null" and x.kind.is_flat:
        return [labels(t, x), labels(t, y)], Kind("table", "real", fewest=2)
    x = labelled_as_known(x if x.kind.shape == "frame" and bare(x) else numeric(x))
    shape = "table" if x.kind.shape == "frame" else x.kind.shape
    if 1 in (x.kind.size, x.kind.width):
        return [as_option(x)], vector(fewest=2)
    return [as_option(x)], Kind(shape, "real", size=x.kind.size, fewest=2, width=x.kind.width)


def _simulating(t: Context, node: Code, simulates: Value | None) -> Code:
    return node if simulates is None or simulates.kind.constant is False else t.drawing(node)


@translates("chisq.test", draws=True)
def _chisq_test(
    t: Context,
    x: Value,
    y: Value | None = None,
    correct: Value | None = None,
    p: Value | None = None,
    rescale_p: Value | None = None,
    simulate_p_value: Value | None = None,
    B: Value | None = None,
) -> Value:
    counts, cells = _counts(t, x, y)
    options = options_of(
        correct=correct, p=p, rescale_p=rescale_p, simulate_p_value=simulate_p_value, B=B
    )
    kind = kind_of_test(f"{OPENING} method", statistic=named("X-squared"), parameter=named("df"))
    for name in "observed", "expected", "residuals", "stdres":
        kind = kind.with_field(name, cells.but(element="number") if name == "observed" else cells)
    return Value(
        _simulating(t, call("rstats.chisq_test", *counts, **options), simulate_p_value), kind
    )


@translates("fisher.test", draws=True, ignores="workspace")
def _fisher_test(
    t: Context,
    x: Value,
    y: Value | None = None,
    *,
    or_: Value | None = None,
    alternative: Value | None = None,
    conf_int: Value | None = None,
    conf_level: Value | None = None,
    simulate_p_value: Value | None = None,
    B: Value | None = None,
) -> Value:
    counts, cells = _counts(t, x, y)
    options = options_of(or_=or_, alternative=alternative, conf_int=conf_int, conf_level=conf_level)
    options |= options_of(simulate_p_value=simulate_p_value, B=B)
    node = _simulating(t, call("rstats.fisher_test", *counts, **options), simulate_p_value)
    # The later fields, and so their numbers, depend on the size of the table.
    is_larger = max(cells.size or 0, cells.width or 0) > 2
    ratio = "" if is_larger else "conf.int " * constant(t, conf_int, True) + "estimate null.value"
    kind = kind_of_test(
        f"p.value {ratio} alternative method", may_fail=False, estimate=named("odds ratio")
    )
    return Value(node, kind.but(order=("p.value",)))


@translates("binom.test")
def _binom_test(
    t: Context,
    x: Value,
    n: Value | None = None,
    p: Value | None = None,
    alternative: Value | None = None,
    conf_level: Value | None = None,
) -> Value:
    counts = [as_option(sample(x)), *([single(flat(numeric(n)))] if n else [])]
    options = options_of(p=p, alternative=alternative, conf_level=conf_level)
    kind = kind_of_test(
        f"{OPENING} conf.int estimate null.value alternative method",
        may_fail=False,
        estimate=named("probability of success"),
    )
    return Value(call("rstats.binom_test", *counts, **options), kind)


def _proportions(groups: int | None) -> Kind:
    if groups is None or groups > SHORT:
        return vector(fewest=1)
    return named("p") if groups == 1 else named(*(f"prop {k + 1}" for k in range(groups)))


@translates("prop.test")
def _prop_test(
    t: Context,
    x: Value,
    n: Value | None = None,
    p: Value | None = None,
    alternative: Value | None = None,
    conf_level: Value | None = None,
    correct: Value | None = None,
) -> Value:
    x = numeric(x)
    counts = [as_option(x)] if x.kind.is_grid or n is None else [as_option(x), as_option(sample(n))]
    options = options_of(p=p, alternative=alternative, conf_level=conf_level, correct=correct)
    groups = 1 if n is None and x.kind.is_flat else x.kind.size
    kind = kind_of_test(
        f"{OPENING} estimate",
        statistic=named("X-squared"),
        parameter=named("df"),
        estimate=_proportions(groups),
    )
    has_interval = groups in (1, None) or (groups == 2 and not given(p=p))
    for name in *["conf.int"] * has_interval, "alternative", "method":
        kind = kind.with_field(name, USUAL[name])
    return Value(call("rstats.prop_test", *counts, **options), kind)


@translates("mcnemar.test")
def _mcnemar_test(
    t: Context, x: Value, y: Value | None = None, correct: Value | None = None
) -> Value:
    node = call("rstats.mcnemar_test", *_counts(t, x, y)[0], **options_of(correct=correct))
    statistic = named("McNemar's chi-squared")
    return Value(
        node, kind_of_test(f"{OPENING} method", statistic=statistic, parameter=named("df"))
    )


@translates("prop.trend.test")
def _prop_trend_test(t: Context, x: Value, n: Value, score: Value | None = None) -> Value:
    counts = [as_option(sample(value)) for value in given(x=x, n=n, score=score).values()]
    kind = kind_of_test(f"{OPENING} method", statistic=named("X-squared"), parameter=named("df"))
    return Value(call("rstats.prop_trend_test", *counts), kind)


@translates("poisson.test")
def _poisson_test(
    t: Context,
    x: Value,
    T: Value | None = None,
    r: Value | None = None,
    alternative: Value | None = None,
    conf_level: Value | None = None,
) -> Value:
    counts = [as_option(sample(value)) for value in given(x=x, T=T).values()]
    options = options_of(r=r, alternative=alternative, conf_level=conf_level)
    estimates = {1: named("event rate"), 2: named("rate ratio")}
    kind = kind_of_test(
        f"{OPENING} conf.int estimate null.value alternative method",
        may_fail=False,
        estimate=estimates.get(x.kind.size or 0, scalar()),
    )
    return Value(call("rstats.poisson_test", *counts, **options), kind)


@translates("mantelhaen.test")
def _mantelhaen_test(
    t: Context,
    x: Value,
    y: Value | None = None,
    z: Value | None = None,
    alternative: Value | None = None,
    correct: Value | None = None,
    exact: Value | None = None,
    conf_level: Value | None = None,
) -> Value:
    if (x.kind.shape == "array") == bool(y and z):
        raise Untranslatable("mantelhaen.test() needs a table of three factors, or those factors")
    counts = [labels(t, side) for side in (x, y, z)] if y and z else [x]
    options = options_of(
        alternative=alternative, correct=correct, exact=exact, conf_level=conf_level
    )
    opening = "statistic p.value" if constant(t, exact, False) else OPENING
    kind = kind_of_test(
        f"{opening} conf.int estimate null.value alternative method",
        parameter=named("df"),
        estimate=named("common odds ratio"),
    )
    node = call("rstats.mantelhaen_test", *counts, **options)
    return Value(node, kind.but(order=tuple(opening.split())))  # a larger table has no estimate
