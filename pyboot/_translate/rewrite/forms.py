"""Pieces of R's syntax that the passes build."""

from collections.abc import Callable

from ..._rlang.syntax import Argument, Call, Constant, Name, Node, call
from ..model.survey import Temporary


class NewNames:
    """Makes variables that the script does not mention."""

    def __init__(self, taken: set[str]) -> None:
        self._taken = taken

    def make(self, hint: str) -> Temporary:
        """Return one that is unlike all the others."""
        name, count = hint, 1
        while name in self._taken:
            name = f"{hint}_{(count := count + 1)}"
        self._taken.add(name)
        return Temporary(name)

    def evaluated_once(self, node: Node, hint: str, use: Callable[[Node], Call]) -> Call:
        """Return code that may use a value several times."""
        if isinstance(node, Name | Constant):
            return use(node)
        name = self.make(hint)
        return call("{", call("<-", name, node), use(name))


def from_base(name: str, *operands: Node) -> Call:
    """Build a call that the script's own functions cannot mask."""
    return Call(from_base_name(name), tuple(Argument(None, operand) for operand in operands))


def from_package(package: str, name: str, *operands: Node) -> Call:
    """Do as `from_base`, for a function of any package."""
    return Call(call("::", Name(package), Name(name)), call(name, *operands).arguments)


def null() -> Node:
    """Build NULL."""
    return Constant(None, "NULL")


def from_base_name(name: str) -> Call:
    """Name a function so that the script's own cannot mask it."""
    return call("::", Name("base"), Name(name))


def become(node: Call, new: Call) -> None:
    """Put one call in the place of another."""
    node.function, node.arguments = new.function, new.arguments


def is_name(node: Node | None, name: str) -> bool:
    """Tell whether code is just this name."""
    return isinstance(node, Name) and node.name == name
