"""Tests, densities and other estimates."""

from collections.abc import Mapping

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Name
from ...model.context import Context, constant
from ...model.kinds import UNKNOWN, Class, Kind, Untranslatable, matrix, result, scalar, vector
from ...model.python import call, code
from ...model.rows import BY_NAME, OPTION, Option, row
from ...model.survey import EVALUATE
from ...model.table import given, translates
from ...model.values import Value, array, bare, flat, numeric, spelled_out
from ..base.masks import among
from ..base.sorting import without_missing
from ..forwarding import forward
from .summaries import CORRELATIONS

_SIDES = ("two.sided", "less", "greater")


@translates("ecdf")
def _ecdf(t: Context, x: Value) -> Value:
    known = without_missing(t, array(numeric(x)))
    return Value(code("stats.ecdf(_0).cdf", known), result(Class.ECDF))


_TEST = result(
    Class.TEST,
    **dict.fromkeys(("statistic", "parameter", "p.value", "stderr", "null.value"), scalar()),
    **{"conf.int": vector("real", 2), "estimate": scalar()},
)


@translates("t.test")
def _t_test(
    t: Context,
    x: Value,
    y: Value | None = None,
    alternative: Value | None = None,
    mu: Value | None = None,
    paired: Value | None = None,
    var_equal: Value | None = None,
    conf_level: Value | None = None,
    *,
    data: Value | None = None,
) -> Value:
    options = given(
        alternative=spelled_out(alternative, _SIDES),
        mu=mu,
        paired=paired,
        var_equal=var_equal,
        conf_level=conf_level,
    )
    has_two_means = x.kind.shape == "formula" or (y is not None and not constant(t, paired, False))
    kind = _TEST.with_field("estimate", vector("real", 2)) if has_two_means else _TEST
    if x.kind.shape != "formula":
        return Value(
            call("rstats.t_test", *(flat(numeric(side)) for side in (x, y) if side), **options),
            kind,
        )

    if x.kind.tree is None or len(x.kind.tree.operands) != 2:
        raise Untranslatable("t.test() of a formula that is computed")
    sides, table = x.kind.tree.operands, data or y
    names = [side.name for side in sides if isinstance(side, Name)]
    if table and len(names) == 2 and all(map(table.kind.field, names)):
        return Value(call("rstats.t_test", x, data=table, **options), kind)
    table = table and t.once(table, "frame")
    columns = {deparse(side): array(among(t, table, side)) for side in sides}
    formula = " ~ ".join(deparse(Name(label)) for label in columns)
    node = call("rstats.t_test", formula, data=call("pd.DataFrame", columns), **options)
    return Value(node, kind)


def _components(arguments: Mapping[str, Value]) -> Kind:
    x = arguments["x"].kind
    return result(
        Class.COMPONENTS,
        sdev=vector(fewest=1),
        x=matrix(x.size),
        rotation=Kind("table", "real") if x.is_pandas else UNKNOWN,
        center=vector(),
    )


def _sample(value: Value) -> Value:
    return flat(numeric(value))


def _one_of(words: tuple[str, ...]) -> Option:
    return Option(lambda value: spelled_out(value, words) or value)


row(
    "stats::cor.test",
    "rstats.cor_test",
    _TEST,
    x=_sample,
    y=_sample,
    alternative=_one_of(_SIDES),
    method=_one_of(CORRELATIONS),
    exact=OPTION,
    conf_level=OPTION,
    continuity=OPTION,
)
row(
    "stats::density",
    "rstats.density",
    result(
        Class.DENSITY,
        x=vector(fewest=2),
        y=vector(fewest=2),
        bw=scalar(least=0),
        n=scalar("integer"),
    ),
    x=lambda x: array(numeric(x)),
    **dict.fromkeys(("bw", "adjust", "kernel", "weights"), OPTION),
    **dict.fromkeys(("n", "from_", "to", "cut", "na_rm"), BY_NAME),
)
forward("stats::mad", scalar(least=0))
forward("stats::bw.nrd0", scalar(least=0))
forward("stats::bw.SJ", scalar(least=0))
forward("stats::prcomp", _components, without=("scale", "rank"))


@translates(f"stats::{EVALUATE}")
def _evaluate(t: Context, function: Value, v: Value) -> Value:
    points = bare(v)
    kind = points.kind
    template = "_0.evaluate(_1)[()]" if kind.shape == "scalar" else "_0.evaluate(_1)"
    return Value(
        code(template, function, points), Kind(kind.shape, "real", size=kind.size, width=kind.width)
    )
