"""Factors, names and missing values."""

import functools

from ...model.context import Context
from ...model.kinds import Untranslatable, vector
from ...model.python import code
from ...model.table import translates
from ...model.values import Value, array, frame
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


@translates("na.omit")
def _na_omit(t: Context, object: Value) -> Value:
    if object.kind.is_flat:
        return without_missing(t, object.but(kind=object.kind.but(missing=True)))
    if object.kind.shape == "matrix":
        x = t.once(object)
        return Value(
            code("_0[~pd.isna(_0).any(axis=1)]", x),
            x.kind.but(missing=False, size=None, fewest=min(x.kind.fewest, 2)),
        )
    kind = frame(object).kind
    fields = tuple(
        (
            name,
            column.but(
                missing=False,
                element="number"
                if column.missing and column.element == "logical"
                else column.element,
            ),
        )
        for name, column in kind.fields
    )
    return Value(
        code("_0.dropna()", frame(object)),
        kind.but(
            size=None,
            fewest=min(kind.fewest, 2),
            fields=fields,
            item=kind.item and kind.item.but(missing=False),
        ),
    )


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
def _set_names(t: Context, object: Value, nm: Value) -> Value:
    return t.r("names<-", object, nm)
