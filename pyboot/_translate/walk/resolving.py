"""Finding what a name means, as R does: frames, then variables, then the search path."""

import functools
import math
from typing import TYPE_CHECKING

from ..._rlang.syntax import Argument, Call, Constant, Function, Node
from ..model.bindings import Binding, DependsOnGap, Lost
from ..model.constants import CONSTANTS_OF_BASE
from ..model.context import constant
from ..model.data_sets import find_data, seek_data
from ..model.kinds import Builtin, Kind, Untranslatable
from ..model.packages import catalogue, exported, resolve
from ..model.python import lift, stop, text
from ..model.session import Place
from ..model.statements import assignment
from ..model.survey import qualified_name, survey
from ..model.table import TABLE, Lazy, Unevaluated
from ..model.traits import CALLABLE
from ..model.values import Given, Value, held, literal
from .assigning import bind
from .closures import anonymous
from .effects import is_known_function

if TYPE_CHECKING:
    from .translator import Translator


def variable(t: "Translator", name: str) -> Value:
    """Read a name."""
    if t.scope.lacks(name) and not t.scope.defaults[name] and "error" in t.session.catches:
        t.emit(stop(f'argument "{name}" is missing, with no default'))
        return literal(math.nan)
    if (value := look_up(t, name)) is not None:
        return value
    if resolve(t.session, name):
        raise Untranslatable(f"{name} has no translation")
    # It is some package's data set, unless a statement that was left out may have made it.
    may_be_data = t.scope.is_top and not (
        t.guide or t.scope.masks or t.session.has_hidden_names or is_known_function(name)
    )
    if may_be_data and (found := seek_data(name, packages_of(t))):
        return bind(t, name, found).but(visible=True)
    raise Untranslatable(f"{name} is not defined in this script")


def packages_of(t: "Translator") -> list[str]:
    """List the attached packages in the order in which R searches them."""
    return [place.name for place in reversed(t.session.search) if not place.mask]


def look_up(t: "Translator", name: str) -> Value | None:
    """Read a name, or return None."""
    return _in_masks(t, name, len(t.scope.masks))


def _in_masks(t: "Translator", name: str, depth: int) -> Value | None:
    if depth:
        return t.scope.masks[depth - 1](name, functools.partial(_in_masks, t, name, depth - 1))
    found = t.scope.find(name)
    if isinstance(found, Lost):
        raise DependsOnGap(name, found)
    if found is not None and not found.is_borrowed:
        return _read(t, name, found)
    value = _on_the_path(t, name, t.session.search)
    if value is None and (function := resolve(t.session, name)) and _has_entry(function):
        return builtin(function)
    return value


def _read(t: "Translator", name: str, binding: Binding) -> Value:
    if binding.doubt:
        t.caveat(f"line {binding.doubt} may have changed {name}")
    return binding.value(name)


def _on_the_path(t: "Translator", name: str, search: tuple[Place, ...]) -> Value | None:
    for depth, place in reversed(list(enumerate(search))):
        further = functools.partial(_on_the_path, t, name, search[:depth])
        value = place.mask(name, further) if place.mask else _in_package(t, name, place.name)
        if value and place.doubt and (other := further()) and text(other) != text(value):
            raise Untranslatable(
                f"what {name} means depends on the path taken at line {place.doubt}"
            )
        if value or place.mask:
            return value
    return None


def _in_package(t: "Translator", name: str, package: str) -> Value | None:
    """A data set is loaded at the top of the script, under its own name if it is the first."""
    if package == "base":
        return CONSTANTS_OF_BASE.get(name)
    if (found := find_data(name, package)) is None:
        return None
    loaded = t.data_sets.setdefault(name, {})
    if package not in loaded:
        python = t.names.second(name, f"{name}_{package}") if loaded else t.names.of(name)
        found = held(found)
        binding = Binding(python, found.kind, is_borrowed=True)
        loaded[package] = binding, assignment(python, found.code)
    binding, _ = loaded[package]
    # Where paths meet, a variable of this name that only one of them assigns is joined with it.
    t.top.bindings.maps[-1].setdefault(name, binding)
    return binding.value(name)


def builtin(function: Builtin) -> Value:
    """Return one of R's functions as a value."""
    return Value(lift(None), Kind("function", function=function))


def _has_entry(function: Builtin) -> bool:
    return function.package in TABLE.get(function.name, ())


def from_package(t: "Translator", package: str, name: str) -> Value:
    """Read ``package::name``."""
    if found := find_data(name, package) or (package == "base" and CONSTANTS_OF_BASE.get(name)):
        return found
    is_data = not t.guide and not is_known_function(name) and package not in catalogue()
    return (is_data and seek_data(name, [package])) or _qualified(package, name)


def _qualified(package: str, name: str) -> Value:
    return builtin(exported(package, name) or Builtin(name, package))


def function_of(t: "Translator", node: Lazy, is_called: bool = False) -> Value:
    """Read something that is called, or an argument that is a function or its name."""
    if isinstance(node, Call) and node.name == "~" and len(node.operands) == 1:  # purrr's lambda
        label = "." if "." in survey([node]).mentions else ".x"
        return anonymous(t, Function((Argument(label, None),), node.operands[0], node.span))
    node = node.value if isinstance(node, Given) else node
    package, name = _name_of(node)
    if package:
        return _qualified(package, name)
    if not name:
        if (value := t.value(node)).kind.element == "text" and value.kind.shape == "scalar":
            return _named_by(t, value)
        if value.kind.shape != "function":
            raise Untranslatable(f"{value.kind.describe()} is used as a function")
        return value
    own, standard = t.scope.find(name, function=True), resolve(t.session, name)
    if name in t.session.defined_in_r and not isinstance(own, Binding):
        return builtin(Builtin(name, ""))
    if isinstance(own, Lost) and (not standard or own.mark.defines_function):
        raise DependsOnGap(name, own)
    other = t.scope.find(name) if not isinstance(own, Binding) else None
    # The result of ecdf() is called too, and a string may name a function.
    if isinstance(other, Binding):
        is_word = (other.kind.shape, other.kind.element) == ("scalar", "text") and not is_called
        own = other if not standard or is_word or other.kind.cls in CALLABLE else own
    if isinstance(own, Binding):
        value = _read(t, name, own)
        return _named_by(t, value) if value.kind.element == "text" else value
    return builtin(standard or Builtin(name, ""))


def _named_by(t: "Translator", name: Value) -> Value:
    """A name from a vector of constants chooses among those functions."""
    if not name.kind.among:
        return function_of(t, literal(constant(t, name)))
    words = dict.fromkeys(name.kind.among)
    choices = [Unevaluated(word, function_of(t, literal(word))) for word in words]
    return t.r("[[", t.r("list", *choices), name)


def _name_of(node: Node | Value) -> tuple[str, str]:
    if isinstance(node, Value | Constant):
        word = node.kind.constant if isinstance(node, Value) else node.value
        return "", word if isinstance(word, str) else ""
    return qualified_name(node)
