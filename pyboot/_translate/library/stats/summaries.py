"""Summaries of samples."""

from .... import rstats
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, matrix, scalar, vector
from ...model.python import annotated, attribute, call, code, unwrapped
from ...model.table import given, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    bare,
    column_names,
    flat,
    frame,
    numeric,
    spelled_out,
)
from ..base.summaries import all_numbers, one_number
from ..passing import labelled_as_known, may_be_reported, with_shown

_NAMED = Kind("named", "real")


def _spread(name: str) -> None:
    @translates(name)
    def build(t: Context, x: Value, na_rm: Value | None = None) -> Value:
        x = all_numbers(x)
        return Value(
            call(f"rstats.{name}", x, na_rm=na_rm),
            one_number(x, na_rm, 2, least=0)
            if name == "sd"
            else one_number(x, na_rm, least=x.kind.least),
        )


_spread("median")


_spread("sd")


def _association(t: Context, x: Value, y: Value | None, **options: Value | None) -> Value:
    name = t.invocation.entry.name
    x = frame(x) if y is None and name != "var" and x.kind.shape == "unknown" else x
    data = [x, *given(y=y).values()]
    is_labelled = may_be_reported(t) and _needs_labels([side.kind for side in data])
    if is_labelled:
        data = [t.once(labelled_as_known(side), "table") for side in data]
    sides = [numeric(side) for side in data]
    skips = any(options.get(key) for key in ("use", "na_rm"))
    missing = any(side.kind.missing for side in sides) and not skips
    missing |= name == "cor" or sides[0].kind.fewest < 2
    node = call(f"rstats.{name}", *map(_variables, data, sides), **options)
    if not any(side.kind.is_grid for side in sides):
        return Value(node, scalar("real", missing=missing))
    rows, columns = (side.kind.width if side.kind.is_grid else 1 for side in (sides[0], sides[-1]))
    names = sides[-1].kind.names if sides[-1].kind.is_grid else None
    kind = matrix(rows, columns, missing=missing, names=names)
    if is_labelled:
        labels = [None if side.kind.is_flat else attribute(side, "columns") for side in data]
        node = call("pd.DataFrame", node, index=labels[0], columns=labels[-1])
        return Value(node, kind.but(shape="table"))
    return Value(node, kind.but(traits=Trait.SYMMETRIC if len(sides) == 1 else Trait.NONE))


def _needs_labels(sides: list[Kind]) -> bool:
    """Tell whether there are names that the kind of a plain matrix could not hold."""
    grids = [kind for kind in sides if not kind.is_flat]
    have_names = all(kind.is_pandas or kind.names for kind in grids)
    return bool(grids) and have_names and (len(sides) > 1 or not column_names(sides[0]))


def _variables(given: Value, numbers: Value) -> Value:
    """rstats takes a frame as it is."""
    if given.kind.shape == "frame":
        return given
    return array(numbers) if numbers.kind.shape == "scalar" else numbers


@translates("var", minds_shape=True)
def _var(
    t: Context,
    x: Value,
    y: Value | None = None,
    na_rm: Value | None = None,
    use: Value | None = None,
) -> Value:
    found = _association(t, x, y, na_rm=na_rm, use=use)
    return (
        found.but(kind=found.kind.but(least=0))
        if y is None and found.kind.shape == "scalar"
        else found
    )


@translates("cor", "cov", first="y")
def _cor(
    t: Context,
    x: Value,
    y: Value | None = None,
    use: Value | None = None,
    method: Value | None = None,
) -> Value:
    options = {"use": spelled_out(use, _USES), "method": spelled_out(method, CORRELATIONS)}
    return _association(t, x, y, **options)


_USES = ("everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs")


CORRELATIONS = ("pearson", "kendall", "spearman")


@translates("quantile")
def _quantile(
    t: Context,
    x: Value,
    probs: Value | None = None,
    na_rm: Value | None = None,
    names: Value | None = None,
    type: Value | None = None,
) -> Value:
    levels = probs and bare(flat(probs))
    arguments = [
        all_numbers(x),
        *([unwrapped(levels) if levels.kind.size else levels] if levels else []),
    ]
    node = call("rstats.quantile", *arguments, na_rm=na_rm, type=type)
    labelled = call("rstats.quantile", *arguments, na_rm=na_rm, type=type, labelled=True)
    if levels and levels.kind.shape == "scalar":
        is_named = not names or names.kind.known is True
        annotated(node, named=Value(labelled, _NAMED) if is_named else None)
        known = levels.kind.numbers if is_named else None
        return Value(node, scalar(names=known and _percentages(known)))
    kind = vector("real", levels.kind.size if levels else 5)
    if names and names.kind.known is False:
        return Value(node, kind)
    if known := levels.kind.numbers if levels else (0, 0.25, 0.5, 0.75, 1):
        return with_shown(Value(node, kind.but(names=_percentages(known))), Value(labelled, _NAMED))
    return Value(labelled, kind.but(shape="named")) if may_be_reported(t) else Value(node, kind)


def _percentages(levels: tuple[float, ...]) -> tuple[str, ...]:
    if any(level < 0 or level > 1 for level in levels):
        raise Untranslatable("quantile() with probabilities outside 0 to 1")
    return tuple(rstats.quantile([0], levels, labelled=True).index)


@translates("weighted.mean")
def _weighted_mean(
    t: Context, x: Value, w: Value | None = None, *, na_rm: Value | None = None
) -> Value:
    x = array(numeric(x))
    if w is None or w.kind.shape == "null":
        return t.r("mean", x, na_rm=na_rm)
    w = array(numeric(w))
    missing = x.kind.missing or w.kind.missing
    if not (x.kind.missing and constant(t, na_rm, False)):
        return Value(call("np.average", x, weights=w), scalar(missing=missing))
    x, w = t.once(x), t.once(w, "weights")
    node = code("np.nansum(_0 * _1) / np.sum(_1[~np.isnan(_0)])", x, w)
    return Value(node, scalar(missing=True))


@translates("IQR")
def _iqr(t: Context, x: Value, na_rm: Value | None = None, type: Value | None = None) -> Value:
    quartiles = call("rstats.quantile", all_numbers(x), [0.25, 0.75], na_rm=na_rm, type=type)
    return Value(call("np.ptp", quartiles), scalar(least=0))
