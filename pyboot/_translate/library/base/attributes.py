"""Attributes of the script's own. Python holds them in a dict, beside the value."""

import ast
from typing import Any

from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.python import code, lift
from ...model.table import FOR_TAGGED, Unevaluated, enter, translates
from ...model.traits import Class, Trait
from ...model.values import NOTHING, Value, literal, untagged
from ..passing import labelled_as_known

_STANDARD = ("names", "dim", "dimnames", "levels", "class")
# These look at the attributes, or keep a value as it is.
_AWARE = {"attr", "attr<-", "attributes", "structure", "list", "is.null", "class", "class<-"}
_AWARE |= {"inherits", "[[<-", "$<-", "if"}
# The result of these has the attributes of their first operand that has any.
_KEEPING = {"+", "-", "*", "/", "^", "round", "signif", "sqrt", "log", "exp", "abs", "t"}


def _parts(t: Context, x: Value) -> dict[str, Value]:
    """Take a value apart, with itself first."""
    if x.kind.shape != "tagged":
        return {"value": t.stored(labelled_as_known(x))}
    if isinstance(x.code, ast.Dict) and len(x.code.values) == len(x.kind.fields):
        pairs = zip(x.kind.fields, x.code.values, strict=True)
        return {name: Value(node, kind) for (name, kind), node in pairs}
    x = t.once(x, "tagged")
    return {
        name: Value(code("_0.get(_1)" if kind.has(Trait.MAY_BE_UNSET) else "_0[_1]", x, name), kind)
        for name, kind in x.kind.fields
    }


def tagged(t: Context, x: Value, classes: tuple[str, ...] | None = None, **more: Value) -> Value:
    """Give a value attributes or classes. NULL takes an attribute away."""
    if "value" in more or not (
        x.kind.is_flat or x.kind.is_grid or x.kind.shape in ("tagged", "frame")
    ):
        raise Untranslatable(f"{x.kind.describe()} is given such an attribute")
    parts = {k: v for k, v in (_parts(t, x) | more).items() if v.kind.shape != "null"}
    own = x.kind.order if x.kind.shape == "tagged" else ()
    kind = Kind("tagged", fields=tuple((k, v.kind) for k, v in parts.items()))
    return Value(lift(parts), kind.but(order=own if classes is None else classes))


@translates("structure", takes_dates=True)
def _structure(t: Context, _Data: Value, *attributes: Value) -> Value:
    for attribute in sorted(attributes, key=lambda value: value.label not in _STANDARD[:-1]):
        _Data = _set_attribute(t, _Data, literal(str(attribute.label)), attribute.but(label=None))
    return _Data


@translates("attr<-", takes_dates=True)
def _set_attribute(t: Context, x: Value, which: Value, value: Value) -> Value:
    if (name := constant(t, which, "")) in _STANDARD:
        return t.r(f"{name}<-", x, value)
    return tagged(t, x, None, **{name: t.stored(value)})


@translates("attributes")
def _attributes(t: Context, x: Value) -> Value:
    if (
        x.kind.shape != "tagged"
        or x.kind.order
        or untagged(x).kind.shape not in ("scalar", "vector")
    ):
        raise Untranslatable("attributes() of a value that may have R's own")
    return t.r("list", *(Unevaluated(k, v) for k, v in _parts(t, x).items() if k != "value"))


def _of_tagged(t: Context, /, *given: Any, **named: Any) -> Value:
    entry, values = t.invocation.entry, (*given, *named.values())
    first = next(v for v in values if isinstance(v, Value) and v.kind.shape == "tagged")
    if entry.name == "attr" and named["which"].kind.constant != "condition":
        return _parts(t, first).get(constant(t, named["which"], "")) or _lacking(t, first, named)
    if entry.name in _AWARE and (
        entry.name[-2:] != "<-" or entry.name[0].isalpha() or first is named.get("value")
    ):
        return entry.build(t, *given, **named)
    parts = _parts(t, first)

    def plain(part: Any) -> Any:
        own = parts["value"].but(label=first.label) if part is first else part
        return untagged(own) if isinstance(own, Value) else own

    if entry.name == "unclass":
        return tagged(t, first, ()) if len(parts) > 1 else parts["value"]
    found = entry.build(t, *map(plain, given), **{key: plain(v) for key, v in named.items()})
    others = {name: part for name, part in parts.items() if name != "value"}
    if entry.name == "print" and others:
        t.emit(found.code)
        return t.r("print", t.r("list", *(Unevaluated(k, v) for k, v in others.items())))
    return tagged(t, found, first.kind.order, **others) if entry.name in _KEEPING else found


def _lacking(t: Context, x: Value, named: dict[str, Any]) -> Value:
    name = constant(t, named["which"], "")
    if name in _STANDARD or any(own.startswith(name) for own, _ in x.kind.fields):
        raise Untranslatable(f"the attribute {name} of a value that has others")
    return NOTHING.but(visible=True)


enter(f"base::{FOR_TAGGED}", _of_tagged, ())


@translates("attr")
def _attribute(t: Context, x: Value, which: Value) -> Value:
    if which.kind.constant == "match.length":
        return t.r("lengths of matches", x)
    if x.kind.maker:
        return t.r("attribute of a result", x, which)
    if which.kind.constant != "condition" or not x.kind.has(Trait.MAY_BE_TRY_ERROR):
        raise Untranslatable("attr() of other than the condition of a failed try()")
    return x.but(kind=Kind("object", cls=Class.CONDITION, traits=Trait.MAY_BE_ERROR))
