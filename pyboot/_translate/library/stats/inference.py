"""Densities and other estimates."""

from ...model.context import Context
from ...model.kinds import Kind, result, scalar, vector
from ...model.python import code
from ...model.rows import BY_NAME, OPTION, row
from ...model.survey import EVALUATE
from ...model.table import translates
from ...model.traits import Class
from ...model.values import Value, array, bare, numeric
from ..forwarding import forward


@translates("ecdf")
def _ecdf(t: Context, x: Value) -> Value:
    return Value(code("rstats.ecdf(_0)", numeric(x)), result(Class.ECDF))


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


@translates(f"stats::{EVALUATE}")
def _evaluate(t: Context, function: Value, v: Value) -> Value:
    points = bare(v)
    kind = points.kind
    heights = Kind(kind.shape, "real", size=kind.size, fewest=kind.fewest, width=kind.width)
    missing = function.kind.cls is Class.INTERPOLANT
    return Value(code("_0(_1)", function, points), heights.but(missing=missing))
