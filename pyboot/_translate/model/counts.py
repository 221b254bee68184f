"""R's tables of counts keep their class through arithmetic, which decides the frame they make."""

from collections.abc import Sequence

from .kinds import Kind, Shape
from .traits import Trait
from .values import Value, bare

_KEEP_THE_CLASS = {"+", "-", "*", "/", "^", "[", "t", "sort", "rev", "sweep"}
_KEEP_THE_CLASS |= {"round", "signif", "floor", "ceiling", "sqrt", "log", "exp", "abs"}
_KEEP_DISTANCES = _KEEP_THE_CLASS - {"[", "t", "sort", "rev"}
_TAKE_DISTANCES = {
    "(",
    "list",
    "print",
    "return",
    "invisible",
    "as.matrix",
    "as.dist",
    "dist",
    "hclust",
}
_SHAPES: tuple[Shape, ...] = ("scalar", "named", "table")


def table_kind(cell: Kind, titles: Sequence[str], traits: Trait = Trait.NONE) -> Kind:
    """Return the kind of a table that has a side for each title. A title may be empty."""
    if not titles:
        return cell.elements("scalar")
    kind = cell.elements(_SHAPES[len(titles)] if len(titles) < 3 else "cube", None, 1)
    return kind.but(width=len(titles) if len(titles) > 2 else None, order=(*titles,), traits=traits)


def as_taken(function: str, argument: Value) -> Value:
    """To most functions distances are plain numbers, without the labels of their pairs."""
    is_own = function in _KEEP_DISTANCES | _TAKE_DISTANCES or function.endswith("of distances")
    if is_own or not argument.kind.has(Trait.DISTANCES):
        return argument
    plain = bare(argument)
    return plain.but(kind=plain.kind.but(traits=Trait.NONE, maker=""))


def still_a_table(function: str, result: Value, arguments: Sequence[Value]) -> Value:
    """Note that the result of one of R's functions is a table, if it is for these arguments."""
    distances = [value.kind for value in arguments if value.kind.has(Trait.DISTANCES)]
    if distances and function in _KEEP_DISTANCES:
        traits = result.kind.traits | Trait.DISTANCES
        return result.but(kind=result.kind.but(traits=traits, maker=distances[0].maker))
    table = next((value.kind for value in arguments if value.kind.has(Trait.COUNTS)), None)
    if table is None or function not in _KEEP_THE_CLASS or result.kind.shape != table.shape:
        return result
    sides = table.order[::-1] if function == "t" else table.order
    return result.but(kind=result.kind.but(traits=result.kind.traits | Trait.COUNTS, order=sides))
