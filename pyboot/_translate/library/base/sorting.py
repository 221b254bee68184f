"""Sorting, matching and sets."""

import math

from ...model.context import Context
from ...model.kinds import NUMERIC, Untranslatable, scalar, vector
from ...model.python import call, code, plus
from ...model.table import translates
from ...model.values import Value, array, constant, definitely, flat, numeric


def _reordered(x: Value, template: str, size: int | None) -> Value:
    x = array(x)
    if x.kind.element in ("text", "factor"):
        raise Untranslatable("text or a factor is sorted")
    return Value(
        code(template, x),
        x.kind.elements("vector", size, x.kind.fewest if size == x.kind.size else 0),
    )


@translates("rev")
def _rev(t: Context, x: Value) -> Value:
    if x.kind.shape == "scalar":
        return x
    x = x if x.kind.shape == "list" else flat(x)
    return Value(
        code("_0.iloc[::-1]" if x.kind.is_pandas else "_0[::-1]", x),
        x.kind.but(constant=None, names=None),
        shared=True,
    )


@translates("sort")
def _sort(t: Context, x: Value, decreasing: Value | None = None) -> Value:
    is_falling = constant(decreasing, False)
    if x.kind.shape == "named":
        return Value(
            call(
                code("_0.dropna().sort_values", x),
                ascending=False if is_falling else None,
                kind="stable",
            ),
            x.kind.but(size=None if x.kind.missing else x.kind.size),
        )
    known = without_missing(t, array(x))
    if known.kind.element == "text":
        rising = Value(
            code("np.asarray(rstats.factor(_0).sort_values())", known),
            known.kind.but(constant=None),
        )
    else:
        rising = _reordered(known, "np.sort(_0)", known.kind.size)
    return _rev(t, rising) if is_falling else rising


def suspected(x: Value) -> Value:
    """Where the author allows for NA, so does the translation."""
    may_be_nan = x.kind.element in ("real", "number")
    return x.but(kind=x.kind.but(missing=True)) if may_be_nan else x


def without_missing(t: Context, x: Value) -> Value:
    """Drop a vector's missing values."""
    if not x.kind.missing:
        return x
    kind = x.kind.elements("vector", None, min(x.kind.fewest, 2)).but(missing=False)
    if x.kind.is_pandas:
        return Value(code("_0.dropna()", x), kind.but(shape=x.kind.shape))
    x = t.once(array(x))
    return Value(code("_0[~pd.isna(_0)]" + (" == 1" if kind.element == "logical" else ""), x), kind)


@translates("order", refuses="na.last method")
def _order(t: Context, *keys: Value, decreasing: Value | None = None) -> Value:
    ranks = [_sort_key(t, key, constant(decreasing, False)) for key in keys]
    if not ranks:
        raise Untranslatable("order() of nothing")
    node = (
        code("np.argsort(_0, kind='stable')", ranks[0])
        if len(ranks) == 1
        else call("np.lexsort", ranks[::-1])
    )
    size, fewest = ranks[0].kind.size, ranks[0].kind.fewest
    return Value(
        plus(node, 1), vector("integer", size, fewest=fewest, least=1, most=size or math.inf)
    )


def _sort_key(t: Context, key: Value, is_falling: bool) -> Value:
    key = array(key)
    if key.kind.element in ("text", "factor", "plain", "any"):
        key = t.r("as.numeric", t.r("factor", key))
    return array(t.r("-", key) if is_falling else key)


@translates("rank")
def _rank(t: Context, x: Value, *, ties_method: Value | None = None) -> Value:
    methods = {"average": None, "min": "min", "max": "max", "first": "ordinal"}
    x = array(numeric(x))
    if constant(ties_method, "average") not in methods:
        raise Untranslatable("rank() with that rule for ties")
    method = methods[constant(ties_method, "average")]
    node = (
        call("stats.rankdata", x, method=method)
        if not x.kind.missing
        else call(
            "stats.rankdata",
            code("np.where(np.isnan(_0), 1e308 + np.arange(len(_0)) * 1e293, _0)", t.once(x)),
            method=method,
        )
    )
    return Value(node, vector("number", x.kind.size, fewest=x.kind.fewest, least=1))


@translates("unique")
def _unique(t: Context, x: Value) -> Value:
    if x.kind.shape == "frame":
        return Value(
            code("_0.drop_duplicates()", x), x.kind.but(size=None, fewest=min(x.kind.fewest, 1))
        )
    if x.kind.is_grid:
        raise Untranslatable("unique() of a matrix")
    x = array(x)
    return Value(call("pd.unique", x), x.kind.elements("vector", None, min(x.kind.fewest, 1)))


@translates("duplicated")
def _duplicated(t: Context, x: Value) -> Value:
    owner = x if x.kind.shape == "frame" else call("pd.Series", array(x))
    return Value(
        code("_0.duplicated().to_numpy()", owner),
        vector("logical", x.kind.size, fewest=x.kind.fewest),
    )


@translates("setdiff")
def _setdiff(t: Context, x: Value, y: Value) -> Value:
    x = t.once(array(x))
    return _unique(t, t.r("[", x, t.r("!", t.r("%in%", x, y))))


@translates("intersect")
def _intersect(t: Context, x: Value, y: Value) -> Value:
    x = t.once(array(x))
    return _unique(t, t.r("[", x, t.r("%in%", x, y)))


@translates("union")
def _union(t: Context, x: Value, y: Value) -> Value:
    return _unique(t, t.r("c", x, y))


@translates("append")
def _append(t: Context, x: Value, values: Value) -> Value:
    return t.r("c", x, values)


@translates("match")
def _match(t: Context, x: Value, table: Value) -> Value:
    if (x.kind.element in NUMERIC) != (table.kind.element in NUMERIC) and "plain" not in (
        x.kind.element,
        table.kind.element,
    ):
        raise Untranslatable("match() of numbers and labels")
    kind = vector("number", flat(x).kind.size, missing=True, least=1)
    return Value(call("match", array(x), array(table)), kind)


@translates("which")
def _which(t: Context, x: Value) -> Value:
    return Value(
        plus(
            call(
                "np.flatnonzero", definitely(flat(x)) if not x.kind.is_grid else flat(definitely(x))
            ),
            1,
        ),
        vector("integer", least=1),
    )


def _place(name: str, function: str) -> None:
    @translates(name)
    def build(t: Context, x: Value) -> Value:
        x = suspected(array(numeric(x)))
        return Value(
            plus(call(f"np.{'nan' * x.kind.missing}{function}", x), 1), scalar("integer", least=1)
        )


_place("which.max", "argmax")
_place("which.min", "argmin")
