"""Summaries."""

import ast
import math
from typing import Any

from ...._rlang.syntax import Call, Node
from ....rstats._values.coercion import SECONDS
from ...model.context import Context, constant
from ...model.kinds import SHORT, Element, Kind, Untranslatable, matrix, scalar, vector
from ...model.python import call, code, plus
from ...model.table import Unevaluated, given, translates
from ...model.traits import BARE_SIDES, MAY_BE_CAUGHT, Trait
from ...model.values import (
    Value,
    array,
    as_counts,
    bare,
    count,
    definitely,
    flat,
    literal,
    numeric,
    truth,
)
from .sorting import may_be_all_gaps, suspected, without_missing


def all_numbers(x: Value) -> Value:
    """Return all the values, for rstats, which takes a Series or a matrix as R does."""
    x = numeric(x)
    if x.kind.shape == "scalar":
        return array(x)
    return bare(x) if x.kind.shape == "table" else x


def one_number(x: Value, na_rm: Value | None, needs: int = 1, **known: Any) -> Kind:
    """A summary of too few values is NaN."""
    skips = na_rm is not None and na_rm.kind.constant is True
    is_short = max(x.kind.length or 0, x.kind.fewest) < needs
    has_gaps = may_be_all_gaps(x.kind) if skips else x.kind.missing
    kind = scalar("real", missing=is_short or has_gaps, **known)
    return kind if needs > 1 else _in_the_unit_of(x, kind)


def _in_the_unit_of(x: Value, kind: Kind) -> Kind:
    """A mean or an extreme of spans of time is a span."""
    return kind.but(maker=x.kind.maker) if x.kind.maker in SECONDS else kind


@translates("mean")
def _mean(t: Context, x: Value, trim: Value | None = None, na_rm: Value | None = None) -> Value:
    if x.kind.shape == "frame":
        raise Untranslatable("mean() of a data frame, which is NA in R")
    x = all_numbers(x)
    return Value(
        call("rstats.mean", x, trim=trim, na_rm=na_rm), one_number(x, na_rm, least=x.kind.least)
    )


def _pooled(t: Context, values: tuple[Value, ...], na_rm: Value | None) -> Value:
    """Return all the arguments' elements without labels, since pandas would skip NA."""
    if not values:
        raise Untranslatable("a summary of nothing")
    x = bare(
        numeric(values[0] if len(values) == 1 else t.r("c", *(v.but(label=None) for v in values)))
    )
    fewest = 0 if x.kind.missing else min(x.kind.fewest, 2)
    if _is_computed(na_rm):
        x = t.once(array(x))
        kind = x.kind.elements("vector", None, fewest)
        return Value(code("_0[~pd.isna(_0)] if _1 else _0", x, na_rm), kind)
    if not constant(t, na_rm, False):
        return x
    kept = without_missing(t, suspected(flat(x)))
    return kept.but(kind=kept.kind.but(fewest=fewest))


def _is_computed(flag: Value | None) -> bool:
    return flag is not None and flag.kind.shape == "scalar" and flag.kind.known is None


@translates("sum")
def _sum(t: Context, *values: Value, na_rm: Value | None = None) -> Value:
    if _is_computed(na_rm):
        values, na_rm = (_pooled(t, values, na_rm),), None
    if len(values) == 1 and values[0].kind.element == "logical" and constant(t, na_rm, False):
        values, na_rm = (definitely(values[0]),), None
    skips = constant(t, na_rm, False)
    x = _pooled(t, values, None)
    missing = x.kind.missing and not skips
    is_count = x.kind.element == "logical" or (x.kind.element == "integer" and x.kind.is_small)
    is_whole = is_count and not x.kind.missing
    least = -math.inf
    if x.kind.element == "logical":
        least = 0
    elif 0 <= x.kind.least < math.inf:
        least = x.kind.least * min(x.kind.fewest, 1)
    inexact: Element = "real" if x.kind.element == "real" else "number"
    kind = scalar("integer" if is_whole else inexact, missing=missing, least=least)
    if x.kind.element == "logical" and x.kind.is_flat and x.kind.is_short:
        kind = kind.but(most=x.kind.size or SHORT)
    if is_whole:
        return Value(call("np.sum", x), kind)
    return Value(call("rstats.sum", x, na_rm=skips or None), kind)


@translates("prod")
def _prod(t: Context, *values: Value, na_rm: Value | None = None) -> Value:
    x = _pooled(t, values, na_rm)
    return Value(call("np.prod", x, dtype=code("float")), scalar(missing=x.kind.missing))


def _last_label(t: Context, name: str, values: tuple[Value, ...], na_rm: Value | None) -> Value:
    """Find the least or the greatest of some text, or of an ordered factor."""
    if any(value.kind.has(Trait.LEVEL) for value in values):
        raise Untranslatable("an element of a factor is compared by its order")
    x, skips = array(t.r("c", *(v.but(label=None) for v in values))), constant(t, na_rm, False)
    missing = x.kind.missing and not skips
    node = call(
        "rstats.sort", x, decreasing=name == "max" or None, na_last=False if missing else None
    )
    if x.kind.element == "factor":
        return Value(code("_0[:1]", node), vector("factor", 1, missing=missing))
    template = "rstats.as_character(np.asarray(_0[0]))" if missing else "_0[0]"
    return Value(code(template, node), scalar("text", missing=missing))


def _extreme(name: str, pick: Any, empty: float) -> None:
    @translates(name)
    def build(t: Context, *values: Value, na_rm: Value | None = None) -> Value:
        if any(value.kind.element in ("text", "factor") for value in values):
            return _last_label(t, name, values, na_rm)
        x = as_counts(_pooled(t, values, na_rm))
        kind = _in_the_unit_of(x, x.kind.elements("scalar"))
        if (
            len(values) > 1
            and all(v.kind.shape == "scalar" and v.kind.element != "logical" for v in values)
            and not any(v.kind.missing for v in values)
        ):
            bounds = {key: pick(getattr(v.kind, key) for v in values) for key in ("least", "most")}
            return Value(
                call(name, *values),
                kind.but(element="integer" if kind.element == "integer" else "number", **bounds),
            )
        if x.kind.fewest:
            return Value(call(f"np.{name}", x), kind)
        if "warning" in t.session.catches:
            x, warning = t.once(x), t.r("warning", literal(f"no non-missing arguments to {name}"))
            t.emit(ast.If(code("len(_0) == 0", x), [ast.Expr(warning.code)], []))
        floats = x if x.kind.element == "real" else call("np.asarray", x, dtype=code("float"))
        return Value(
            call(f"np.{name}", floats, initial=empty), scalar("real", missing=kind.missing)
        )


_extreme("max", max, -math.inf)
_extreme("min", min, math.inf)


@translates("range")
def _range(
    t: Context, *values: Value, na_rm: Value | None = None, finite: Value | None = None
) -> Value:
    if len(values) == 1 and values[0].kind.element in ("text", "factor"):
        x = t.once(values[0])
        return t.r("c", t.r("min", x, na_rm=na_rm), t.r("max", x, na_rm=na_rm))
    x = t.once(_pooled(t, values, na_rm))
    if constant(t, finite, False):
        x = t.named(Value(code("_0[np.isfinite(_0)]", array(x)), vector(x.kind.element)), "finite")
    return t.r("c", t.r("min", x), t.r("max", x))


def _quantifier(name: str) -> None:
    @translates(name)
    def build(t: Context, *values: Value, na_rm: Value | None = None) -> Value:
        x = bare(truth(values[0] if len(values) == 1 else t.r("c", *values)))
        if not x.kind.missing:
            return (
                x if x.kind.shape == "scalar" else Value(call(f"np.{name}", x), scalar("logical"))
            )
        x = t.once(x, "truth")
        decided = code("np.any(_0 == 1)" if name == "any" else "np.all(_0 != 0)", x)
        if constant(t, na_rm, False):
            return Value(decided, scalar("logical"))
        full = code(
            "_0 or rstats.with_na(False, np.sum(_1))"
            if name == "any"
            else "_0 and rstats.with_na(True, np.sum(_1))",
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
def _is_true(t: Context, x: Value) -> Value:
    if x.kind.has(Trait.TRUE_OR_TEXT):
        return Value(code("_0 is True", x), scalar("logical"))
    is_open = x.kind.traits & (MAY_BE_CAUGHT | Trait.MAY_BE_UNSET) or (
        x.kind.shape,
        x.kind.element,
    ) == ("scalar", "plain")
    if not is_open and x.kind.has(Trait.MAY_BE_MATRIX):
        return _is_true(t, Value(call("np.ravel", x), vector("plain")))
    if is_open or x.kind.shape == "unknown":
        return Value(code("_0 is True or _0 is np.True_", t.once(x, "found")), scalar("logical"))
    if x.kind.shape == "null":
        return literal(False)
    if x.kind.is_flat and x.kind.shape != "scalar" and x.kind.element in ("plain", "any"):
        return Value(code("_0.dtype == bool and list(_0) == [True]", t.once(x)), scalar("logical"))
    if x.kind.is_flat and x.kind.shape != "scalar" and x.kind.element == "logical":
        return Value(code("list(_0) == [True]", definitely(x)), scalar("logical"))
    if x.kind.shape != "scalar" or x.kind.element in ("plain", "any"):
        raise Untranslatable("isTRUE() of something that may not be a single value")
    return definitely(x) if x.kind.element == "logical" else literal(False)


@translates("tabulate")
def _tabulate(t: Context, bin: Value, nbins: Value | None = None) -> Value:

    whole = array(t.r("as.integer", bin))
    if not whole.kind.counts_from_one:  # R passes over the others
        whole = t.once(whole, "bins")
        whole = whole.but(code=code("_0[_0 >= 1].astype(int)", whole))
    counts = call("np.bincount", plus(whole, -1), minlength=nbins and count(nbins))
    return Value(
        code("_0[:_1]", counts, count(nbins)) if nbins else counts, vector("integer", least=0)
    )


@translates("scale", minds_shape=True)
def _scale(t: Context, x: Value, center: Value | None = None, scale: Value | None = None) -> Value:
    x = numeric(t.r("as.matrix", x) if x.kind.shape == "unknown" else x)
    if not {"scaled:center", "scaled:scale"} & set(t.files.mentioned) and not _is_printed(t):
        return _scaled(bare(x), center, scale)
    x = t.once(x if x.kind.is_grid else t.r("as.matrix", x), "unscaled")
    used: dict[str, Value] = {}
    if center is None or center.kind.element == "logical":
        center = t.r("colMeans", x, na_rm=literal(True)) if constant(t, center, True) else None
    if center:
        used["scaled:center"] = center = t.once(center, "centres")
    if scale is None or scale.kind.element == "logical":
        scale = _spreads(t, x, center) if constant(t, scale, True) else None
    if scale:
        used["scaled:scale"] = scale = t.once(scale, "spreads")
    made = _scaled(bare(x), center or literal(False), scale or literal(False))
    if x.kind.shape == "table":
        labelled = code("pd.DataFrame(_0, _1.index, _1.columns)", made, x)
        made = Value(labelled, made.kind.but(shape="table", traits=x.kind.traits & BARE_SIDES))
    return t.r("structure", made, *map(Unevaluated, used, used.values()))


def _is_printed(t: Context) -> bool:
    """R prints the centres and the spreads below a scaled matrix."""
    node: Node = t.statement
    while isinstance(node, Call) and node.name in ("print", "round") and node.operands:
        node = node.operands[0]
    return t.scope.is_top and isinstance(node, Call) and node.name == "scale"


def _spreads(t: Context, x: Value, centres: Value | None) -> Value:
    squares = t.r("^", t.r("sweep", x, literal(2), centres) if centres else x, literal(2))
    degrees = t.r("-", t.r("colSums", t.r("!", t.r("is.na", x))), literal(1))
    return t.r("sqrt", t.r("/", t.r("colSums", squares, na_rm=literal(True)), degrees))


def _scaled(x: Value, center: Value | None, scale: Value | None) -> Value:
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
