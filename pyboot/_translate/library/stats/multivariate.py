"""Distances, clusters and principal components."""

import ast
import contextlib

from ....rstats._clusters.trees import LINKAGES
from ...model.context import Context, constant
from ...model.kinds import (
    UNKNOWN,
    Kind,
    NamesNotKept,
    Shape,
    Untranslatable,
    matrix,
    result,
    scalar,
    vector,
)
from ...model.python import Code, annotated, attribute, call, code, lift, method
from ...model.table import Unevaluated, given, method_for_class, translates
from ...model.traits import Class, Trait
from ...model.values import (
    Value,
    as_option,
    bare,
    column_names,
    count,
    expected,
    numeric,
    single,
    spelled_out,
    width_of,
)
from ..base.matrices import as_matrix
from ..broom import one_row
from ..forwarding import argument
from ..graphics.settings import FRAME, Settings, finish_plot, start_plot
from ..passing import labelled_as_known, may_be_reported

_METRICS = {"euclidean": None, "manhattan": "cityblock", "maximum": "chebyshev"}
_METRICS |= {"minkowski": "minkowski", "binary": "jaccard"}
_DISTANCES = vector("real", least=0, traits=Trait.DISTANCES)


@translates("dist")
def _dist(t: Context, x: Value, method: Value | None = None, *, p: Value | None = None) -> Value:
    if x.kind.has(Trait.DISTANCES):
        raise Untranslatable("dist() of distances")
    chosen = constant(t, spelled_out(method, (*_METRICS, "canberra")), "euclidean")
    if chosen not in _METRICS:
        raise Untranslatable(f"dist() by the method {chosen}")
    x = t.once(x, "cases") if _has_row_names(t, x) else x
    cases = as_matrix(t, x)
    if cases.kind.missing and chosen != "binary":
        return _of_pairs(t, _round_gaps(cases, chosen, p), x, chosen)
    if cases.kind.missing:
        cases = t.once(cases, "points")
        t.emit(ast.Assert(code("not np.isnan(_0).any()", cases), lift("R would rescale round NA")))
    cases = cases.but(code=code("_0 != 0", cases)) if chosen == "binary" else cases
    metric = [_METRICS[chosen]] if _METRICS[chosen] else []
    node = call("distance.pdist", cases, *metric, p=p if chosen == "minkowski" else None)
    return _of_pairs(t, node, x, chosen)


def _round_gaps(cases: Value, metric: str, p: Value | None) -> Code:
    """Leave out the pairs that hold NA, and scale a sum up to the full number of them."""
    if metric == "maximum":
        return code("distance.pdist(_0, lambda u, v: np.nanmax(abs(u - v)))", cases)
    power = {"manhattan": 1, "euclidean": 2}.get(metric, p or 2)
    template = "distance.pdist(_0, lambda u, v: len(u) * np.nanmean(abs(u - v) ** _1)) ** (1 / _1)"
    return code(template, cases, power)


@translates("as.dist")
def _as_dist(t: Context, m: Value) -> Value:
    if m.kind.has(Trait.DISTANCES):
        return m
    m = labelled_as_known(m) if may_be_reported(t) else m
    m = t.once(m, "square") if _has_row_names(t, m) else m
    node = code("distance.squareform(_0.T, checks=False)", as_matrix(t, m))
    return _of_pairs(t, node, m)


def _has_row_names(t: Context, x: Value) -> bool:
    return x.kind.shape in ("table", "frame") and may_be_reported(t)


def _of_pairs(t: Context, node: Code, cases: Value, metric: str = "") -> Value:
    """Label each distance with its two cases, if those have names."""
    plain = Value(
        node, _DISTANCES.but(missing=bare(cases).kind.missing and not metric, maker=metric)
    )
    if not _has_row_names(t, cases):
        return plain
    pairs = code("pd.MultiIndex([rstats.rownames(_0)] * 2, np.triu_indices(len(_0), 1))", cases)
    return Value(
        annotated(call("pd.Series", node, pairs), plain=plain), plain.kind.but(shape="named")
    )


@translates("square of distances")
def _square(t: Context, x: Value) -> Value:
    kind = matrix(least=0, fewest=2, missing=x.kind.missing)
    if x.kind.shape != "named":
        return Value(call("distance.squareform", x), kind)
    node = code("pd.DataFrame(distance.squareform(_0), *_0.index.levels)", t.once(x, "distances"))
    return Value(node, kind.but(shape="table"))


@translates("triangle of distances")
def _triangle(t: Context, x: Value) -> Value:
    """R prints those below the diagonal."""
    square = t.once(_square(t, x), "square")
    template = "pd.DataFrame(_0)" if square.kind.shape == "matrix" else "_0"
    node = code(f"{template}.where(np.tri(len(_0), k=-1, dtype=bool)).iloc[1:, :-1]", square)
    return Value(node, square.kind.but(shape="table", missing=True))


def _ask_for_names(t: Context, d: Value) -> None:
    """R's tree has the names of the cases, so the next walk should keep any that they have."""
    with contextlib.suppress(NamesNotKept), t.attempt() as attempt:
        attempt.undo()
        if d.kind.shape != "named":
            t.r("rownames", d)


@translates("hclust")
def _hclust(t: Context, d: Value, method: Value | None = None) -> Value:
    if not d.kind.has(Trait.DISTANCES):
        raise expected("a set of distances", d)
    _ask_for_names(t, d)
    linkage = spelled_out(method, (*LINKAGES, "ward"))
    node = call(
        "rstats.hclust", d, *given(method=linkage).values(), dist_method=d.kind.maker or None
    )
    kind = result(
        Class.TREE,
        merge=matrix(None, 2, "integer"),
        height=vector(fewest=1),
        order=vector("integer", fewest=2, least=1),
        method=scalar("text"),
    )
    labels = vector("text", fewest=2) if d.kind.shape == "named" else None
    return Value(node, kind.with_field("labels", labels))


@translates("cutree")
def _cutree(t: Context, tree: Value, k: Value | None = None, h: Value | None = None) -> Value:
    if tree.kind.cls is not Class.TREE:
        raise expected("a tree of clusters", tree)
    node = method(tree, "cutree", *[count(k)] if k else [], h=h and single(numeric(h)))
    return Value(
        node, Kind("named" if tree.kind.field("labels") else "vector", "integer", fewest=2, least=1)
    )


@translates("cophenetic")
def _cophenetic(t: Context, x: Value) -> Value:
    if x.kind.cls is not Class.TREE:
        raise expected("a tree of clusters", x)
    shape: Shape = "named" if x.kind.field("labels") else "vector"
    return Value(method(x, "cophenetic"), _DISTANCES.but(shape=shape))


@translates(method_for_class("plot", Class.TREE))
def _dendrogram(t: Context, x: Value, *options: Unevaluated) -> Value:
    settings = Settings(t, options, f"{FRAME} hang")
    start_plot(t, settings)
    t.emit(method(x, "plot", call("plt.gca")))
    return finish_plot(t, settings)


@translates("kmeans", draws=True)
def _kmeans(
    t: Context, x: Value, centers: Value, iter_max: Value | None = None, nstart: Value | None = None
) -> Value:
    is_count = centers.kind.shape == "scalar"
    k, starts = (
        (count(centers).kind.whole, count(centers))
        if is_count
        else (None, as_option(bare(centers)))
    )
    cases = x if x.kind.shape == "frame" and bare(x) else labelled_as_known(numeric(x))
    node = call("rstats.kmeans", cases, starts, **given(iter_max=iter_max, nstart=nstart))
    fields = {
        "cluster": vector("integer", x.kind.size, fewest=2, least=1),
        "centers": Kind("table", "real", size=k, fewest=1, width=width_of(x.kind)),
        "totss": scalar(least=0),
        "withinss": vector("real", k, fewest=1, least=0),
        "tot.withinss": scalar(least=0),
        "betweenss": scalar(),
        "size": vector("integer", k, fewest=1, least=1),
        "iter": scalar("integer", least=1),
    }
    return Value(t.drawing(node), result(Class.CLUSTERS, **fields).but(order=tuple(fields)))


@translates("prcomp")
def _prcomp(
    t: Context,
    x: Value,
    retx: Value | None = None,
    center: Value | None = None,
    scale_: Value | None = None,
    tol: Value | None = None,
    rank_: Value | None = None,
) -> Value:
    if x.kind.shape == "formula":
        raise Untranslatable("prcomp() of a formula")
    names, width, most = column_names(x.kind), width_of(x.kind), x.kind.size or x.kind.fewest
    is_whole = width and not (tol or rank_) and (x.kind.size is None or most >= width)
    titles = tuple(f"PC{k + 1}" for k in range(width or 0)) if is_whole else None
    each = vector("real", width, fewest=1, names=names)
    kind = result(
        Class.COMPONENTS,
        sdev=vector("real", width if is_whole else None, fewest=1, least=0),
        rotation=Kind("table", "real", size=width, fewest=1, width=width if is_whole else None),
        center=each if center is None else UNKNOWN,
        scale=each if scale_ and scale_.kind.constant is True else UNKNOWN,
        x=matrix(x.kind.size, width if is_whole else None, names=titles, fewest=x.kind.fewest),
    )
    options = given(retx=retx, center=center, scale_=scale_, tol=tol, rank_=rank_)
    passed = {name: argument(t, value) for name, value in options.items()}
    return Value(call("rstats.prcomp", labelled_as_known(x), **passed), kind)


@translates(method_for_class("summary", Class.COMPONENTS))
def _summary(t: Context, object: Value) -> Value:
    importance = Kind("table", "real", size=3, fewest=3)
    return Value(method(object, "summary"), result(importance=importance, sdev=vector(fewest=1)))


@translates(method_for_class("predict", Class.COMPONENTS))
def _predict(t: Context, object: Value, newdata: Value | None = None) -> Value:
    scores = object.kind.field("x") or matrix()
    if newdata is None:
        return Value(attribute(object, "x"), scores, shared=True)
    kind = scores.but(size=newdata.kind.size, fewest=newdata.kind.fewest)
    return Value(method(object, "predict", labelled_as_known(newdata)), kind)


@translates(method_for_class("fitted", Class.CLUSTERS))
def _own_centres(t: Context, object: Value) -> Value:
    node = code("_0.centers.iloc[np.asarray(_0.cluster) - 1]", t.once(object, "clusters"))
    return Value(node, dict(object.kind.fields)["centers"].but(size=None, traits=Trait.MAY_REPEAT))


@translates(method_for_class("glance", Class.CLUSTERS))
def _glance(t: Context, x: Value) -> Value:
    names = "totss", "tot.withinss", "betweenss", "iter"
    return one_row({name: f"_0.{name.replace('.', '_')}" for name in names}, t.once(x, "clusters"))
