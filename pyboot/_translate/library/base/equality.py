"""Comparing whole values."""

from collections.abc import Sequence

from ...._rlang.syntax import Call, Constant
from ...model.context import Context, constant
from ...model.kinds import SPECIAL, Kind, Untranslatable, scalar
from ...model.python import Code, annotation, call, code, draws_in, lift, method
from ...model.table import Lazy, translates
from ...model.traits import Trait
from ...model.values import Value, array, column_names, is_number, literal
from ..passing import labelled_as_known, numbered_as_in_r
from .lists import items_apart


def _is_data(kind: Kind) -> bool:
    """Tell whether a value is made of nothing but vectors, matrices and frames."""
    if kind.shape in ("list", "record"):
        parts = (*dict(kind.fields).values(), *(kind.parts or filter(None, [kind.item])))
        return all(map(_is_data, parts))
    return (
        kind.is_flat
        or kind.is_grid
        or kind.shape in ("frame", "null")
        or kind.is_tree
        or kind.has(Trait.ASSUMED)
    )


def _as_compared(x: Value) -> Value:
    if not _is_data(x.kind):
        raise Untranslatable(
            "whole values other than vectors, matrices, frames and lists are compared"
        )
    return labelled_as_known(numbered_as_in_r(x))


def _is_plain(x: Value) -> bool:
    return (x.kind.is_flat or x.kind.is_grid) and x.kind.element not in ("factor", "any", *SPECIAL)


def _nearly_equal(sides: Sequence[Value], tolerance: Value | None, checks: bool = True) -> Code:
    by_parts = not all(side.kind.is_flat or side.kind.is_grid for side in sides)
    options = {"check_attributes": None if checks else False, "by_parts": by_parts or None}
    return call("rstats.all_equal", *sides, tolerance=tolerance, **options)


@translates("all.equal", takes_dates=True)
def _all_equal(
    t: Context,
    target: Value,
    current: Value,
    *,
    tolerance: Value | None = None,
    check_attributes: Value | None = None,
    check_names: Value | None = None,
) -> Value:
    sides = [_as_compared(side) for side in (target, current)]
    checks = constant(t, check_attributes, True) and constant(t, check_names, True)
    if checks:
        sides = [annotation(side.code).named or side for side in sides]
    node = _nearly_equal(sides, tolerance, checks)
    return Value(node, scalar("plain", traits=Trait.TRUE_OR_TEXT))


_TYPES_GIVEN = {
    **dict.fromkeys(("length", "nrow", "ncol", "dim", "nchar", "which", "as.integer"), "integer"),
    **dict.fromkeys(("seq_len", "seq_along", "order", "match"), "integer"),
    **dict.fromkeys(("as.numeric", "as.double", "/", "sqrt"), "double"),
}


@translates("identical", takes_dates=True)
def _identical(t: Context, x: Value, y: Value) -> Value:
    """Whether numbers are integers in R is not known here, so equal ones count as identical."""
    if "null" in (x.kind.shape, y.kind.shape):
        return t.r("is.null", y if x.kind.shape == "null" else x)
    if (
        (names := column_names(x.kind))
        and x.kind.shape == "record"
        and names == column_names(y.kind)
    ):
        pairs = zip(items_apart(t, x) or (), items_apart(t, y) or (), strict=True)
        return t.r("all", *(_identical(t, *pair) for pair in pairs))
    if _are_typed_otherwise(t) and not any(draws_in(lift([x, y]))):
        return literal(False)
    x, y = _as_compared(x), _as_compared(y)
    if not (_is_plain(x) and _is_plain(y)) or (x.kind.missing and x.kind.element == "text"):
        return Value(code("_0 is True", _nearly_equal([x, y], literal(0))), scalar("logical"))
    if x.kind.is_pandas != y.kind.is_pandas:
        raise Untranslatable("identical() of values of which only one is known to have names")
    if {x.kind.element, y.kind.element} & {
        "integer",
        "number",
    } and x.kind.element != y.kind.element:
        t.caveat("R tells integers from equal real numbers here, and Python does not", "pass")
    if x.kind.is_pandas:
        return Value(method(x, "equals", y), scalar("logical"))
    gaps = (x.kind.missing and is_number(x.kind) and is_number(y.kind)) or None
    return Value(
        call(
            "np.array_equal",
            array(x) if x.kind.is_flat else x,
            array(y) if y.kind.is_flat else y,
            equal_nan=gaps,
        ),
        scalar("logical"),
    )


def _are_typed_otherwise(t: Context) -> bool:
    """Tell whether the call compares code whose types show, and differ, such as 1:2 and c(1, 2)."""
    return len({_type_shown(node) for _, node in t.invocation.arguments} - {None}) == 2


def _type_shown(node: Lazy | None) -> str | None:
    if isinstance(node, Constant):
        return node.kind
    if not isinstance(node, Call):
        return None
    if node.name in ("c", "-", "("):
        types = set(map(_type_shown, node.operands))
        return types.pop() if len(types) == 1 else None
    match node.name, node.operands:
        case ":", [Constant(int() | float() as start), _] if start % 1 == 0:
            return "integer"
    return _TYPES_GIVEN.get(node.name or "")


@translates("setequal")
def _set_equal(t: Context, x: Value, y: Value) -> Value:
    x, y = t.once(x), t.once(y)
    return t.r("&&", t.r("all", t.r("%in%", x, y)), t.r("all", t.r("%in%", y, x)))


@translates("is.element")
def _is_element(t: Context, el: Value, set: Value) -> Value:
    return t.r("%in%", el, set)


@translates("isFALSE")
def _is_false(t: Context, x: Value) -> Value:
    return t.r("isTRUE", t.r("!", x)) if x.kind.element == "logical" else literal(False)


@translates("anyDuplicated")
def _any_duplicated(t: Context, x: Value) -> Value:
    return t.r("match", literal(True), t.r("duplicated", x), literal(0))
