"""Confidence intervals and p-values, from the statistics of replicates or from theory."""

from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, scalar
from ...model.python import Code, call, code, lambda_of, lift
from ...model.table import translates
from ...model.traits import Trait
from ...model.values import Value, column_names, frame, literal, numeric, single
from ..base.frame_parts import column_of
from ..broom import one_row
from .theory import direction_of, is_distribution, standard_error, tail_of

_REAL = Kind("column", "real")
_LIMITS = ("lower_ci", "upper_ci")


def number_in(value: Value) -> Value:
    """Read a statistic: a number, or a frame whose first cell holds it."""
    if value.kind.shape != "frame":
        return single(numeric(value))
    names = column_names(value.kind)
    if names and len(names) == 1:
        return Value(code("_0.item()", column_of(value, names[0])), scalar())
    return Value(code("_0.iloc[0, 0]", value), scalar())


def tails_of(t: Context, level: Value | None) -> list[Code]:
    """Return the probabilities at the two ends of a central interval."""
    level = t.once(single(level or literal(0.95)), "level")
    if (known := level.kind.number) is not None:
        return [lift(round((1 + sign * known) / 2, 12)) for sign in (-1, 1)]
    return [code("(1 - _0) / 2", level), code("(1 + _0) / 2", level)]


def _is_fit(x: Value) -> bool:
    return x.kind.design is not None and x.kind.design.statistic == "fit"


def _by_term(t: Context, x: Value, columns: dict[str, Code]) -> Value:
    fields = ("term", Kind("column", "text")), *((name, _REAL) for name in columns)
    kind = Kind("frame", fewest=1, fields=fields, traits=Trait.TIBBLE)
    return Value(call("rstats.summarise", x, "term", **columns), kind)


def _for_term(estimates: Value, rows: Code) -> Code:
    return code("_0.set_index('term').estimate[_1.term.iloc[0]]", frame(estimates), rows)


@translates("get_confidence_interval", "get_ci")
def _interval(
    t: Context,
    x: Value,
    level: Value | None = None,
    type: Value | None = None,
    point_estimate: Value | None = None,
) -> Value:
    if is_distribution(x.kind) and point_estimate is not None:
        parts = number_in(point_estimate), x, tails_of(t, level), standard_error(t, x)
        return _row_of_limits(code("_0 + _1.ppf(_2) * _3", *parts))
    x, tails, method = frame(x), tails_of(t, level), constant(t, type, "percentile")
    if method not in ("percentile", "se", "bias-corrected"):
        raise Untranslatable(f'an interval of the type "{method}"')
    if method != "percentile" and point_estimate is None:
        raise Untranslatable("an interval that needs a point estimate has none")
    if _is_fit(x):
        return _intervals_by_term(t, x, tails, point_estimate, method)
    values = column_of(x, "stat")
    values = values.but(code=code("_0.dropna()", values)) if values.kind.missing else values
    if method == "percentile" or point_estimate is None:
        limits: Code = call("rstats.quantile", values, tails)
    elif method == "se":
        template = "_0 + rstats.qnorm(_1) * rstats.sd(_2)"
        limits = code(template, number_in(point_estimate), tails, values)
    else:
        values = t.once(values, "replicates")
        share = code("rstats.qnorm(rstats.mean(_0 <= _1))", values, number_in(point_estimate))
        bias = t.named(Value(share, scalar()), "bias")
        template = "rstats.quantile(_0, rstats.pnorm(2 * _1 + rstats.qnorm(_2)))"
        limits = code(template, values, bias, tails)
    return _row_of_limits(limits)


def _row_of_limits(limits: Code) -> Value:
    fields = tuple((name, _REAL) for name in _LIMITS)
    kind = Kind("frame", size=1, fewest=1, fields=fields, traits=Trait.TIBBLE)
    return Value(call("pd.DataFrame", [limits], columns=list(_LIMITS)), kind)


def _intervals_by_term(
    t: Context, x: Value, tails: list[Code], estimates: Value | None, method: str
) -> Value:
    if method == "bias-corrected":
        raise Untranslatable("bias-corrected intervals for the terms of a model")
    estimates = estimates and t.once(estimates, "estimates")
    with t.bound("rows") as rows:
        if estimates is None or method == "percentile":
            ends = [code("rstats.quantile(_0.estimate.dropna(), _1)", rows, p) for p in tails]
        else:
            template = "_0 + rstats.qnorm(_1) * rstats.sd(_2.estimate.dropna())"
            ends = [code(template, _for_term(estimates, rows), p, rows) for p in tails]
    return _by_term(t, x, {n: lambda_of(rows, e) for n, e in zip(_LIMITS, ends, strict=True)})


def _share_beyond(values: Value | Code, observed: Value | Code, direction: str) -> Code:
    less, greater = (code(f"rstats.mean(_0 {sign} _1)", values, observed) for sign in ("<=", ">="))
    if direction == "two.sided":
        return code("min(2 * _0, 2 * _1, 1)", less, greater)
    return less if direction == "less" else greater


@translates("get_p_value", "get_pvalue")
def _p_value(t: Context, x: Value, obs_stat: Value, direction: Value) -> Value:
    side = direction_of(t, direction)
    if is_distribution(x.kind):
        return one_row({"p_value": "_0"}, Value(tail_of(x, number_in(obs_stat), side), scalar()))
    x = t.once(frame(x), "replicates")
    if _is_fit(x):
        estimates = t.once(obs_stat, "estimates")
        with t.bound("rows") as rows:
            share = _share_beyond(code("_0.estimate", rows), _for_term(estimates, rows), side)
        return _by_term(t, x, {"p_value": lambda_of(rows, share)})
    observed = number_in(obs_stat)
    observed = t.once(observed, "observed") if side == "two.sided" else observed
    share = _share_beyond(column_of(x, "stat"), observed, side)
    return one_row({"p_value": "_0"}, Value(share, scalar()))
