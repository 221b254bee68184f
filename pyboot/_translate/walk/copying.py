"""R copies a value when it is changed. Here it is copied when it is assigned."""

import ast
from typing import TYPE_CHECKING

from ..._rlang.syntax import Function, is_call, walk
from ..model.python import Code, annotation, call, code, names_in, unwrapped
from ..model.survey import statements_of, survey
from ..model.traits import Trait
from ..model.values import Value, as_real, held

if TYPE_CHECKING:
    from .translator import Translator


_MUTABLE = ("vector", "named", "matrix", "table", "array", "cube", "frame", "list", "record")


def owned(t: "Translator", name: str, value: Value) -> Value:
    """Copy a value if a change to it, or to what it came from, would show in the other."""
    kind = value.kind
    if kind.shape not in _MUTABLE:
        return value
    will_change = t.scope.is_changed(name)
    if will_change and kind.shape in ("vector", "matrix", "array", "cube", "named"):
        # An array of integers or of short strings would cut what is put into it.
        if kind.element in ("integer", "number"):
            return as_real(value)
        if kind.element == "text" and kind.shape != "named":
            return Value(call("np.array", unwrapped(value), dtype=code("object")), kind)
    is_exposed = value.shared and (will_change or depends_on_changed(t, value))
    if is_exposed and not isinstance(value.code, ast.Dict | ast.List):
        return Value(_copied(value), value.kind)
    return value


def depends_on_changed(t: "Translator", value: Value) -> bool:
    """Tell whether code reads a variable that is changed in place somewhere."""
    return any(t.scope.is_changed(t.names.in_r(name)) for name in names_in(value.code))


def stored(t: "Translator", value: Value) -> Value:
    """Return a value as a list holds it, safe from later changes to the variable that it is."""
    value = held(value)
    if value.kind.shape == "function":
        is_repeated = t.scope.loops or t.scope.copies > 1
        if is_repeated and isinstance(value.code, ast.Call) and _may_be_unread(value.code):
            t.caveat("R may read this function's arguments only after the loop has changed them")
        return t.held_function(value, value.label or "function")
    is_exposed = (
        value.shared
        and value.kind.shape not in ("scalar", "object", "formula", "null")
        and depends_on_changed(t, value)
    )
    return value.but(code=_copied(value), shared=False) if is_exposed else value


def _copied(value: Value) -> Code:
    kind = value.kind
    may_be_other = kind.shape == "unknown" or kind.nullable or kind.has(Trait.MAY_BE_ABSENT)
    return code("copy.copy(_0)" if may_be_other else "_0.copy()", value)


def _may_be_unread(made: ast.Call) -> bool:
    """Tell whether a function that makes another leaves some argument for that one to read."""
    variant = annotation(made.func).variant
    if not made.args or variant is None:
        return bool(made.args)
    maker = variant.function.node
    parts = statements_of(maker.body)
    plain = [
        part
        for part in parts
        if not any(isinstance(n, Function) or is_call(n, "if") for n in walk(part))
    ]
    return not {str(name) for name, _ in maker.parameters} <= survey(plain).mentions.keys()
