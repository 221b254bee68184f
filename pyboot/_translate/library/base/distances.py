"""Distances, which are held as SciPy's: the lower triangle, a column at a time."""

import ast

from ...model.context import Context, constant
from ...model.kinds import Trait, Untranslatable, vector
from ...model.python import call, code, lift
from ...model.table import translates
from ...model.values import Value, effect, spelled_out
from .matrices import as_matrix

_METRICS = {
    "euclidean": "euclidean",
    "maximum": "chebyshev",
    "manhattan": "cityblock",
    "binary": "jaccard",
    "minkowski": "minkowski",
}
_DISTANCES = vector("real", least=0, traits=Trait.DISTANCES)


@translates("stats::dist")
def _dist(t: Context, x: Value, method: Value | None = None, *, p: Value | None = None) -> Value:
    metric = _METRICS.get(constant(t, spelled_out(method, (*_METRICS,)), "euclidean"))
    if metric is None:
        raise Untranslatable("dist() by this method")
    x = as_matrix(t, x)
    if x.kind.missing:
        x = t.once(x, "points")
        t.emit(ast.Assert(code("not np.isnan(_0).any()", x), lift("R would rescale round NA")))
    points = code("_0 != 0", x) if metric == "jaccard" else x.code
    options = {} if metric == "euclidean" else {"metric": metric}
    node = call("distance.pdist", points, **options, p=p if metric == "minkowski" else None)
    return Value(node, _DISTANCES)


@translates("stats::as.dist")
def _as_dist(t: Context, m: Value) -> Value:
    if m.kind.has(Trait.DISTANCES):
        return m
    m = as_matrix(t, m)
    node = code("distance.squareform(_0.T, checks=False)", m)
    return Value(node, m.kind.elements("vector").but(traits=Trait.DISTANCES))


def print_distances(x: Value) -> Value:
    """Print the lower triangle, a row at a time."""
    rows = code("enumerate(distance.squareform(_0))", x)
    return effect(
        code("print(*(row[:k].round(12).tolist() for k, row in _0 if k), sep='\\n')", rows)
    )
