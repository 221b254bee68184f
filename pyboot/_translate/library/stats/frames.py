"""Factors, names and missing values."""

import functools
from collections.abc import Sequence

from ...model.context import Context, kind_of
from ...model.kinds import UNKNOWN, Untranslatable, vector
from ...model.python import code, method
from ...model.survey import survey
from ...model.table import Unevaluated, translates
from ...model.values import NOTHING, Value, array, as_node, frame
from ..base.factors import a_factor
from ..base.sorting import without_missing


@translates("relevel")
def _relevel(t: Context, x: Value, ref: Value) -> Value:
    x = t.once(a_factor(x), "labels")
    first = ref if ref.kind.element == "text" else t.r("[", t.r("levels", x), ref)
    return Value(
        code("_0.reorder_categories([_1, *_0.categories.drop(_1)])", x, first),
        x.kind.but(element="factor"),
    )


@translates("na.omit", takes_dates=True)
def _na_omit(t: Context, object: Value) -> Value:
    if object.kind.is_flat:
        return without_missing(t, object.but(kind=object.kind.but(missing=True)))
    if object.kind.shape == "matrix":
        x = t.once(object)
        return Value(
            code("_0[~pd.isna(_0).any(axis=1)]", x),
            x.kind.but(missing=False, size=None, fewest=min(x.kind.fewest, 2)),
        )
    return without_gaps(frame(object))


def without_gaps(data: Value, names: Sequence[str] = ()) -> Value:
    """Drop the rows that have NA in the columns named, or else in any."""
    kind = data.kind
    cleared = {name: column for name, column in kind.fields if name in names or not names}
    node = method(data, "dropna", subset=list(names) or None)
    if truths := [name for name, c in cleared.items() if c.missing and c.element == "logical"]:
        node = method(node, "astype", dict.fromkeys(truths, code("bool")))
    for name, column in cleared.items():
        kind = kind.with_field(name, column.but(missing=False))
    item = kind.item if names or not kind.item else kind.item.but(missing=False)
    return Value(node, kind.but(size=None, fewest=min(kind.fewest, 2), item=item))


@translates("complete.cases", takes_dates=True)
def _complete_cases(t: Context, *values: Value) -> Value:
    masks = [
        code(
            "~pd.isna(_0)" if v.kind.is_flat else "~np.asarray(pd.isna(_0)).any(axis=1)",
            array(v) if v.kind.is_flat else v,
        )
        for v in values
    ]
    if not masks:
        raise Untranslatable("complete.cases() of nothing")
    return Value(
        functools.reduce(lambda a, b: code("_0 & _1", a, b), masks),
        vector("logical", values[0].kind.size, fewest=values[0].kind.fewest),
    )


@translates("setNames")
def _set_names(t: Context, object: Value | None = None, nm: Value = NOTHING) -> Value:
    nm = nm if object else t.once(nm, "names")
    return t.r("names<-", object or nm, nm)


@translates("filter")
def _filter(t: Context, *arguments: Unevaluated) -> Value:
    """A chapter may rely on another's library(dplyr). A test of a column is no linear filter."""
    data = kind_of(t, arguments[0].node) if arguments and arguments[0].node else UNKNOWN
    names = survey(as_node(node) for _, node in arguments[1:] if node).mentions
    if data.shape != "frame" or not any(data.may_have(k) and not t.scope.find(k) for k in names):
        return t.r("linear filter", *arguments)
    return t.r("dplyr::filter", *arguments)
