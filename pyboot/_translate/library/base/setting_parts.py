"""Setting one column of a data frame, or one item of a list, by its name."""

import ast

from ...model.context import Context
from ...model.kinds import SHORT, Kind, Untranslatable
from ...model.lengths import may_be_single
from ...model.python import call, code, lift
from ...model.statements import assignment
from ...model.traits import Class, Trait
from ...model.values import (
    Value,
    bare,
    expected,
    flat,
    frame,
    held,
    is_number,
)
from .replacing import changeable


def with_part(t: Context, x: Value, name: str, value: Value, in_place: bool) -> Value:
    """Set or remove a column of a frame, or an item of a list with names."""
    if x.kind.shape == "null" or (x.kind.shape == "list" and x.kind.size == 0):
        if value.kind.shape == "null":
            return x
        return Value(lift({name: held(value)}), Kind("record", fields=((name, held(value).kind),)))
    x = frame(x) if x.kind.shape == "unknown" else x
    if x.kind.shape not in ("frame", "record"):
        raise expected("a data frame or a list with names", x)
    if value.kind.shape == "null":
        template = (
            "_0.drop(columns=_1, errors='ignore')"
            if x.kind.shape == "frame"
            else "{k: v for k, v in _0.items() if k != _1}"
        )
        return Value(code(template, x, name), x.kind.with_field(name, None))
    value = as_column(x, value) if x.kind.shape == "frame" else t.stored(value)
    x = changeable(t, x, in_place and isinstance(x.code, ast.Name))
    t.emit(assignment(code("_0[_1]", x, name), value.code))
    return x.but(
        kind=x.kind.with_field(
            name, value.kind.elements("column") if x.kind.shape == "frame" else value.kind
        )
    )


def as_column(owner: Value, value: Value) -> Value:
    """Return a value that pandas will put into a frame by position."""
    if value.kind.cls is Class.LIFETIMES:
        return Value(code("list(_0.to_numpy())", value), Kind("column", "other", missing=True))
    if value.kind.shape == "list":
        is_recycled = value.kind.size == 1 != owner.kind.size
        return value.but(code=code("_0 * len(_1)", value, owner)) if is_recycled else value
    if value.kind.is_grid and (value.kind.width or 1) > 1 and not value.kind.has(Trait.MAY_DROP):
        raise Untranslatable("a matrix is made a column of a data frame")
    if value.kind.is_tree or value.kind.has(Trait.RAGGED):  # which may be a single value
        return Value(call("np.resize", bare(value), call("len", owner)), bare(value).kind)
    value = flat(value)
    if value.kind.element == "factor" and value.kind.size not in (None, owner.kind.size):
        # NumPy's resize would drop the levels.
        repeated = code("_0[np.arange(len(_1)) % len(_0)]", bare(value), owner)
        return Value(repeated, value.kind.elements("vector"))
    if value.kind.shape == "column" and value.rows is not None and value.rows == owner.rows:
        return value
    size, rows = value.kind.size, owner.kind.size
    is_looked_up = value.kind.shape == "column" and may_be_single(value.kind)  # in another frame
    if is_looked_up and owner.kind.fewest > 1 and is_number(value.kind):
        spread = code("np.broadcast_to(_0, len(_1))", bare(value), owner)
        return Value(spread, value.kind.elements("vector"))
    if (
        value.kind.shape != "scalar"
        and size is not None
        and size != rows
        and (rows is not None or size <= SHORT)
    ):
        return Value(
            call("np.resize", bare(value), call("len", owner)), value.kind.elements("vector")
        )
    return bare(value)
