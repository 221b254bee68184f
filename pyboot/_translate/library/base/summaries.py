"""Summaries."""

import math
from typing import Any

from ...model.kinds import Kind, Untranslatable, matrix, scalar, vector
from ...model.python import call, code, plus
from ...model.table import Lazy, given, translates
from ...model.values import (
    Value,
    array,
    as_counts,
    bare,
    constant,
    count,
    definitely,
    flat,
    frame,
    listed,
    literal,
    numeric,
    spelled_out,
    truth,
)
from ...walk.translator import Translator
from .sorting import suspected, without_missing


def _numbers(x: Value) -> Value:
    """Return all the values, for rstats, which takes a Series or a matrix as R does."""
    x = numeric(x)
    return array(x) if x.kind.shape == "scalar" else bare(x) if x.kind.shape == "table" else x


def _one(x: Value, na_rm: Value | None, needs: int = 1, **known: Any) -> Kind:
    """A summary of too few values is NaN."""
    skips = na_rm is not None and na_rm.kind.constant is True
    is_short = max(x.kind.length or 0, x.kind.fewest) < needs
    return scalar("real", missing=is_short or (x.kind.missing and not skips), **known)


@translates("mean")
def _mean(t: Translator, x: Value, trim: Value | None = None, na_rm: Value | None = None) -> Value:
    if x.kind.shape == "frame":
        raise Untranslatable("mean() of a data frame, which is NA in R")
    x = _numbers(x)
    return Value(call("rstats.mean", x, trim=trim, na_rm=na_rm), _one(x, na_rm, least=x.kind.least))


def _spread(name: str) -> None:
    @translates(name)
    def build(t: Translator, x: Value, na_rm: Value | None = None) -> Value:
        x = _numbers(x)
        return Value(
            call(f"rstats.{name}", x, na_rm=na_rm),
            _one(x, na_rm, 2, least=0) if name == "sd" else _one(x, na_rm, least=x.kind.least),
        )


_spread("median")
_spread("sd")


def _association(name: str, x: Value, y: Value | None, **options: Value | None) -> Value:
    x = frame(x) if y is None and name != "var" and x.kind.shape == "unknown" else x
    sides = [numeric(side) for side in (x, y) if side is not None and side.kind.shape != "null"]
    missing = any(side.kind.missing for side in sides) and not any(
        options.get(k) for k in ("use", "na_rm")
    )
    missing |= name == "cor" or sides[0].kind.fewest < 2
    node = call(
        f"rstats.{name}", *(array(s) if s.kind.shape == "scalar" else s for s in sides), **options
    )
    if not any(side.kind.is_grid for side in sides):
        return Value(node, scalar("real", missing=missing))
    rows, columns = (side.kind.width if side.kind.is_grid else 1 for side in (sides[0], sides[-1]))
    kind = matrix(
        rows,
        columns,
        missing=missing,
        names=sides[-1].kind.names if sides[-1].kind.is_grid else None,
    )
    return Value(node, kind.but(tag="symmetric" if len(sides) == 1 else ""))


@translates("var")
def _var(
    t: Translator,
    x: Value,
    y: Value | None = None,
    na_rm: Value | None = None,
    use: Value | None = None,
) -> Value:
    found = _association("var", x, y, na_rm=na_rm, use=use)
    return (
        found.but(kind=found.kind.but(least=0))
        if y is None and found.kind.shape == "scalar"
        else found
    )


@translates("cor")
def _cor(
    t: Translator,
    x: Value,
    y: Value | None = None,
    use: Value | None = None,
    method: Value | None = None,
) -> Value:
    return _association(
        "cor", x, y, use=spelled_out(use, _USES), method=spelled_out(method, CORRELATIONS)
    )


@translates("cov")
def _cov(
    t: Translator,
    x: Value,
    y: Value | None = None,
    use: Value | None = None,
    method: Value | None = None,
) -> Value:
    return _association(
        "cov", x, y, use=spelled_out(use, _USES), method=spelled_out(method, CORRELATIONS)
    )


_USES = ("everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs")
CORRELATIONS = ("pearson", "kendall", "spearman")


@translates("quantile")
def _quantile(
    t: Translator,
    x: Value,
    probs: Value | None = None,
    na_rm: Value | None = None,
    names: Lazy | None = None,
    type: Value | None = None,
) -> Value:
    levels = probs and bare(flat(probs))
    node = call(
        "rstats.quantile",
        _numbers(x),
        *([listed(levels)] if levels else []),
        na_rm=na_rm,
        type=type,
    )
    if levels and levels.kind.shape == "scalar":
        return Value(node, scalar())
    known = levels.kind.constant if levels else (0, 0.25, 0.5, 0.75, 1)
    labels = known and tuple(f"{100 * p:.7g}%" for p in known)
    return Value(node, vector("real", levels.kind.size if levels else 5, names=labels))


@translates("IQR")
def _iqr(t: Translator, x: Value, na_rm: Value | None = None) -> Value:
    return Value(
        code("np.ptp(_0)", call("rstats.quantile", _numbers(x), [0.25, 0.75], na_rm=na_rm)),
        scalar(least=0),
    )


@translates("weighted.mean")
def _weighted_mean(t: Translator, x: Value, w: Value | None = None) -> Value:
    x = array(numeric(x))
    missing = x.kind.missing or bool(w and w.kind.missing)
    return Value(call("np.average", x, weights=w and array(numeric(w))), scalar(missing=missing))


def _pooled(t: Translator, values: tuple[Value, ...], na_rm: Value | None) -> Value:
    """Return all the arguments' elements without labels, since pandas would skip NA."""
    if not values:
        raise Untranslatable("a summary of nothing")
    x = bare(
        numeric(values[0] if len(values) == 1 else t.r("c", *(v.but(label=None) for v in values)))
    )
    return without_missing(t, suspected(flat(x))) if constant(na_rm, False) else x


@translates("sum")
def _sum(t: Translator, *values: Value, na_rm: Value | None = None) -> Value:
    if len(values) == 1 and values[0].kind.element == "logical" and constant(na_rm, False):
        values, na_rm = (definitely(values[0]),), None
    skips = constant(na_rm, False)
    x = _pooled(t, values, None)
    missing = x.kind.missing and not skips
    is_count = x.kind.element == "logical" or (x.kind.element == "integer" and x.kind.is_small)
    is_whole = is_count and not x.kind.missing
    least = (
        0
        if x.kind.element == "logical"
        else x.kind.least * min(x.kind.fewest, 1)
        if 0 <= x.kind.least < math.inf
        else -math.inf
    )
    kind = scalar(
        "integer" if is_whole else "real" if x.kind.element == "real" else "number",
        missing=missing,
        least=least,
    )
    if is_whole:
        return Value(call("np.sum", x), kind)
    return Value(call("rstats.sum", x, na_rm=skips or None), kind)


@translates("prod")
def _prod(t: Translator, *values: Value, na_rm: Value | None = None) -> Value:
    x = _pooled(t, values, na_rm)
    return Value(call("np.prod", x, dtype=code("float")), scalar(missing=x.kind.missing))


def _extreme(name: str, pick: Any, empty: float) -> None:
    @translates(name)
    def build(t: Translator, *values: Value, na_rm: Value | None = None) -> Value:
        x = as_counts(_pooled(t, values, na_rm))
        kind = x.kind.elements("scalar")
        if (
            len(values) > 1
            and all(v.kind.shape == "scalar" and v.kind.element != "logical" for v in values)
            and not kind.missing
        ):
            bounds = {key: pick(getattr(v.kind, key) for v in values) for key in ("least", "most")}
            return Value(
                call(name, *values),
                kind.but(element="integer" if kind.element == "integer" else "number", **bounds),
            )
        if x.kind.fewest:
            return Value(call(f"np.{name}", x), kind)
        floats = x if x.kind.element == "real" else call("np.asarray", x, dtype=code("float"))
        return Value(
            call(f"np.{name}", floats, initial=empty), scalar("real", missing=kind.missing)
        )


_extreme("max", max, -math.inf)
_extreme("min", min, math.inf)


@translates("range")
def _range(t: Translator, *values: Value, na_rm: Value | None = None) -> Value:
    x = t.once(_pooled(t, values, na_rm))
    return t.r("c", t.r("min", x), t.r("max", x))


def _quantifier(name: str) -> None:
    @translates(name)
    def build(t: Translator, *values: Value, na_rm: Value | None = None) -> Value:
        x = bare(truth(values[0] if len(values) == 1 else t.r("c", *values)))
        if not x.kind.missing:
            return (
                x if x.kind.shape == "scalar" else Value(call(f"np.{name}", x), scalar("logical"))
            )
        x = t.once(x, "truth")
        decided = code("np.any(_0 == 1)" if name == "any" else "np.all(_0 != 0)", x)
        if constant(na_rm, False):
            return Value(decided, scalar("logical"))
        full = code(
            "_0 or with_na(False, np.sum(_1))"
            if name == "any"
            else "_0 and with_na(True, np.sum(_1))",
            decided,
            x,
        )
        return Value(
            full,
            scalar("logical", missing=True),
            definite=decided if name == "any" else code("np.all(_0 == 1)", x),
        )


_quantifier("any")
_quantifier("all")


@translates("isTRUE")
def _is_true(t: Translator, x: Value) -> Value:
    if x.kind.shape != "scalar":
        raise Untranslatable("isTRUE() of something that may not be a single value")
    return definitely(x) if x.kind.element == "logical" else literal(False)


@translates("table")
def _table(t: Translator, *values: Value) -> Value:
    factors = [t.r("as.factor", value) for value in values]
    if len(factors) == 1:
        return Value(
            code("_0.value_counts().rename(index=str)", factors[0]),
            Kind("named", "integer", fewest=1, least=0, tag="counts"),
        )
    if len(factors) != 2:
        raise Untranslatable("a table of more than two factors")
    names = [[value.label or value.source or ""] for value in values]
    crossed = call(
        "pd.crosstab",
        *factors,
        rownames=names[0],
        colnames=names[1] if names[1] != names[0] else [" "],
        dropna=False,
    )
    return Value(
        code("_0.loc[lambda n: n.index.notna(), lambda n: n.columns.notna()]", crossed)
        if any(f.kind.missing for f in factors)
        else crossed,
        Kind("table", "integer", fewest=1, least=0, tag="counts"),
    )


@translates("prop.table", "proportions")
def _proportions(t: Translator, x: Value, margin: Value | None = None) -> Value:
    x = t.once(x, "counts")
    if margin is None:
        return t.r("/", x, t.r("sum", x))
    return t.r(
        "sweep", x, margin, t.r("rowSums" if constant(margin) == 1 else "colSums", x), literal("/")
    )


@translates("tabulate")
def _tabulate(t: Translator, bin: Value, nbins: Value | None = None) -> Value:

    whole = array(t.r("as.integer", bin))
    if not whole.kind.counts_from_one:
        raise Untranslatable("tabulate() of numbers that may not be positive")
    counts = call("np.bincount", plus(whole, -1), minlength=nbins and count(nbins))
    return Value(
        code("_0[:_1]", counts, count(nbins)) if nbins else counts, vector("integer", least=0)
    )


@translates("scale")
def _scale(
    t: Translator, x: Value, center: Value | None = None, scale: Value | None = None
) -> Value:
    x = bare(numeric(t.r("as.matrix", x) if x.kind.shape == "unknown" else x))
    options = {name: bare(value) for name, value in given(center=center, scale=scale).items()}
    kind = matrix(
        x.kind.size,
        x.kind.width if x.kind.is_grid else 1,
        missing=x.kind.missing,
        names=x.kind.names if x.kind.is_grid else None,
    )
    scaled = call("rstats.scale", x, **options)
    return Value(
        scaled if x.kind.is_grid else code("_0[:, np.newaxis]", scaled),
        kind.but(fewest=x.kind.fewest),
    )
