"""Binding and joining data frames."""

from ...model.context import Context, constant
from ...model.kinds import Untranslatable
from ...model.python import method
from ...model.table import labelled, translates
from ...model.values import Value, column_names, frame, listed, literal
from ..base.binding import stacked
from ..base.subscripts import column_of


@translates("bind_rows", refuses=".id")
def _bind_rows(t: Context, *frames: Value) -> Value:
    return stacked(t, "rstats.bind_rows", [value for value in frames if value.kind.shape != "null"])


def _join(how: str) -> None:
    @translates(f"{how}_join")
    def build(t: Context, x: Value, y: Value, by: Value | None = None) -> Value:
        x, y = frame(x), frame(y)
        if by is not None and (by.kind.shape == "named" or constant(t, by) is None):
            raise Untranslatable("a join by columns whose names differ")
        keys = [known] if isinstance(known := constant(t, by), str) else known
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
