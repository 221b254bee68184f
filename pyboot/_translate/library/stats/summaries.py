"""Summaries of samples."""

from ...model.context import Context
from ...model.kinds import Trait, matrix, scalar, vector
from ...model.python import call
from ...model.table import translates
from ...model.values import Value, array, bare, flat, frame, listed, numeric, spelled_out
from ..base.matrices import as_matrix
from ..base.summaries import all_numbers, one_number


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
    return Value(node, kind.but(traits=Trait.SYMMETRIC if len(sides) == 1 else Trait.NONE))


@translates("var", minds_shape=True)
def _var(
    t: Context,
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


@translates("cor", "cov", first="y")
def _cor(
    t: Context,
    x: Value,
    y: Value | None = None,
    use: Value | None = None,
    method: Value | None = None,
) -> Value:
    options = {"use": spelled_out(use, _USES), "method": spelled_out(method, CORRELATIONS)}
    return _association(t.invocation.entry.name, x, y, **options)


_USES = ("everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs")


CORRELATIONS = ("pearson", "kendall", "spearman")


@translates("quantile", ignores="names")
def _quantile(
    t: Context,
    x: Value,
    probs: Value | None = None,
    na_rm: Value | None = None,
    *,
    type: Value | None = None,
) -> Value:
    levels = probs and bare(flat(probs))
    node = call(
        "rstats.quantile",
        all_numbers(x),
        *([listed(levels)] if levels else []),
        na_rm=na_rm,
        type=type,
    )
    if levels and levels.kind.shape == "scalar":
        return Value(node, scalar())
    known = levels.kind.numbers if levels else (0, 0.25, 0.5, 0.75, 1)
    labels = tuple(f"{100 * p:.7g}%" for p in known) if known else None
    return Value(node, vector("real", levels.kind.size if levels else 5, names=labels))


@translates("weighted.mean")
def _weighted_mean(t: Context, x: Value, w: Value | None = None) -> Value:
    x = array(numeric(x))
    missing = x.kind.missing or bool(w and w.kind.missing)
    return Value(call("np.average", x, weights=w and array(numeric(w))), scalar(missing=missing))


@translates("IQR")
def _iqr(t: Context, x: Value, na_rm: Value | None = None) -> Value:
    quartiles = call("rstats.quantile", all_numbers(x), [0.25, 0.75], na_rm=na_rm)
    return Value(call("np.ptp", quartiles), scalar(least=0))


@translates("dist")
def _dist(t: Context, x: Value) -> Value:
    return Value(
        call("distance.pdist", as_matrix(t, x)), vector("real", least=0, traits=Trait.DISTANCES)
    )
