"""Binding and joining data frames."""

from ...model.context import Context
from ...model.kinds import Untranslatable, joined
from ...model.python import call, method
from ...model.table import labelled, translates
from ...model.values import ANY_COLUMN, Value, column_names, constant, frame, listed, literal
from ..base.subscripts import column_of


@translates("bind_rows", refuses=".id")
def _bind_rows(t: Context, *frames: Value) -> Value:
    if (
        len(frames) == 1
        and frames[0].kind.shape == "list"
        and (item := frames[0].kind.item)
        and item.shape == "frame"
    ):
        return Value(call("pd.concat", frames[0], ignore_index=True), item.but(size=None))
    if any(value.kind.shape != "frame" for value in frames):
        raise Untranslatable("something other than a data frame is bound to the rows of one")
    filled = [value for value in frames if value.kind.fields or value.kind.item] or list(frames[:1])
    kind = filled[0].kind
    for value in filled[1:]:
        kind = joined(kind, value.kind)
    if any(column.element == "factor" for _, column in kind.fields) and len(filled) > 1:
        kind = kind.but(
            fields=tuple(
                (name, column.but(element="any") if column.element == "factor" else column)
                for name, column in kind.fields
            )
        )
    everywhere = set.intersection(*({name for name, _ in value.kind.fields} for value in filled))
    for name in dict(kind.fields).keys() - everywhere:
        kind = kind.with_field(name, ANY_COLUMN)
    return Value(
        call("pd.concat", list(frames), ignore_index=True),
        kind.but(size=None, fewest=sum(v.kind.fewest for v in frames)),
    )


def _join(how: str) -> None:
    @translates(f"{how}_join")
    def build(t: Context, x: Value, y: Value, by: Value | None = None) -> Value:
        x, y = frame(x), frame(y)
        if by is not None and (by.kind.shape == "named" or constant(by) is None):
            raise Untranslatable("a join by columns whose names differ")
        keys = [known] if isinstance(known := constant(by), str) else known
        ours, theirs = column_names(x.kind) or (), column_names(y.kind) or ()
        clash = set(ours) & set(theirs) - set(keys or ours)
        fields = [(n + ".x" * (n in clash), c) for n, c in x.kind.fields]
        for name in (name for name, _ in y.kind.fields if name not in (keys or ours)):
            kind = column_of(y, name).kind.elements("column")
            gappy = kind.but(
                missing=True,
                element="number" if kind.element in ("integer", "logical") else kind.element,
            )
            fields.append((name + ".y" * (name in clash), gappy if how == "left" else kind))
        node = method(x, "merge", y, how=how, on=by and listed(by), suffixes=(".x", ".y"))
        return Value(
            node,
            x.kind.but(
                size=None,
                fewest=x.kind.fewest * (how == "left"),
                fields=tuple(fields),
                item=x.kind.item or y.kind.item,
            ),
        )


_join("left")


_join("inner")


@translates("bind_cols", refuses=".name_repair")
def _bind_cols(t: Context, *parts: Value) -> Value:
    return t.r("data.frame", *labelled(parts), check_names=literal(False))
