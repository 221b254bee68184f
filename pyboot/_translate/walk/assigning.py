"""Assignment."""

import ast
import math
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Function, Name, Node, Span, call as r_call, walk
from ..model.bindings import Binding
from ..model.context import kind_of
from ..model.kinds import Held, Kind, Untranslatable, holds_function, vector
from ..model.naming import RESERVED
from ..model.python import Code, code, is_shifted, names_in, plus, text
from ..model.statements import Definition, all_nodes, assignment
from ..model.survey import Temporary, qualified_name, target_name
from ..model.table import Unevaluated
from ..model.traits import Class, Trait
from ..model.values import Value, bare, conformed, held
from ..model.widening import editable, joined
from .closures import Passed, as_value, closure_of
from .copying import owned

if TYPE_CHECKING:
    from .translator import Translator


def assign(t: "Translator", target: Node, source: Node | Value, is_outer: bool = False) -> Value:
    """Assign to a variable or to a part of one. Return the value, as R does."""
    name = target_name(target)
    if name is None:
        raise Untranslatable("the target of the assignment is not a variable")
    if name == ".Random.seed":
        raise Untranslatable("it sets the state of R's generator")
    if len(t.scope.masks) > t.scope.inherited and not isinstance(target, Temporary):
        raise Untranslatable("an assignment inside with() or its like")
    is_outer = is_outer and not t.scope.is_top
    is_chosen = isinstance(source, Function) and t.statements[-1].span == source.span
    is_one_of_several = t.scope.branches and (is_chosen or t.scope.survey.assigned[name] != 1)
    if isinstance(source, Function) and not isinstance(target, Call) and not is_one_of_several:
        return _define(t, name, source, target.span)
    value = t.value(source)
    if isinstance(target, Call):
        return _assign_part(t, name, target, value, is_outer)
    return _bind_outer(t, name, value) if is_outer else bind(t, name, value)


def _define(t: "Translator", name: str, node: Function, start: Span) -> Value:
    closure = closure_of(t, node, t.names.of(name))
    if t.sourcing and t.scope.is_top:
        closure = t.definitions.setdefault(node, closure)
        closure.sourced_by = t.statements[0].span
    first, last = sorted((start, node.span))
    closure.statement = Span(first.start, last.end, first.line, last.last_line)
    t.scope.bindings[name] = binding = Binding(t.names.of(name), as_value(closure).kind)
    t.emit(Definition(closure))
    return binding.value(name).but(visible=False)


def bind(t: "Translator", name: str, value: Value) -> Value:
    """Assign to a variable of the running scope."""
    earlier = t.scope.bindings.get(name)
    is_own = isinstance(earlier, Binding) and not earlier.is_borrowed
    python = earlier.name if isinstance(earlier, Binding) and is_own else _new_name(t, name)
    if value.kind.shape == "function":
        may_vary = (
            t.scope.branches or t.scope.loops or t.scope.survey.assigned[value.source or ""] > 1
        )
        if isinstance(value.kind.function, Held) or (
            may_vary and not isinstance(value.kind.function, Passed)
        ):
            value = t.held_function(value)
        else:
            t.scope.bindings[name] = Binding(python, value.kind)
            return value.but(visible=False)
    value = owned(t, name, held(value))
    kind, survey = editable(value.kind), t.scope.survey
    from_zero = kind.counts_from_one and is_shifted(value.code) and survey.counts_from_zero(name)
    from_zero &= bool(names_in(value.code) - {"np"})  # positions that are typed in stay R's
    from_zero &= kind.shape == "vector" or (
        kind.shape == "scalar"
        and name not in survey.in_formulas
        and kind.known is None
        and text(value).endswith(") + 1")
    )
    if name in survey.outer:  # a function may change it at any time
        kind = _changeable(kind, t.hindsight.widened.get((name, t.scope.is_top)))
        value = conformed(value, kind)
    t.scope.bindings[name] = binding = Binding(python, kind, from_zero)
    stored = plus(value, -from_zero)
    if text(stored) != python and not _takes_over(t, stored, python):
        t.emit(assignment(python, stored))
    if kind.cls is Class.PLOT and not isinstance(value.code, ast.Name):
        t.session = t.session.but(plot=binding.value() if t.scope.is_top else None)
    return binding.value(name).but(visible=False)


def _takes_over(t: "Translator", value: Code, name: str) -> bool:
    """Let a variable be the temporary that it would only be assigned from."""
    if not isinstance(value, ast.Name) or value.id not in t.work.temporaries:
        return False
    old, steps = value.id, t.work.steps
    first = next((k for k, step in enumerate(steps) if old in names_in(step)), None)
    if (
        first is None
        or not isinstance(steps[first], ast.Assign)
        or name in names_in(*steps[first + 1 :])
    ):
        return False
    for node in all_nodes([*steps[first:], value]):
        if isinstance(node, ast.Name) and node.id == old:
            node.id = name
    return True


def _new_name(t: "Translator", name: str) -> str:
    """In R, ``f <- f(x)`` inside a function calls the outer f. Python needs two names."""
    is_called = t.scope.parent is not None and name in t.scope.survey.called
    hides_function = is_called and t.scope.find(name, function=True) is not None
    return t.names.second(name, f"own_{name}") if hides_function else t.names.of(name)


def _changeable(kind: Kind, other: Kind | None) -> Kind:
    """Return the kind of a variable that ``<<-`` sets, to values like its own or like ``other``."""
    kind = joined(kind, other, widen=True) if other else kind
    element = "number" if kind.element == "integer" else kind.element
    kind = kind.but(constant=None, least=-math.inf, most=math.inf, element=element)
    if kind.shape == "record":
        return kind.but(fields=tuple((key, _changeable(part, None)) for key, part in kind.fields))
    is_empty = kind.size == 0 and not kind.item and kind.shape != "frame"
    if kind.shape in ("scalar", "null", "function") or is_empty:
        return kind
    return kind.but(missing=kind.missing or kind.is_flat, size=None, fewest=0)


def _outer_binding(t: "Translator", name: str, new: Kind | None = None) -> Binding:
    """Find the variable that ``<<-`` sets. For a ``new`` value, R makes a global if need be."""
    assert t.scope.parent is not None
    if new and t.scope.parent.find(name) is None and not t.guide:
        kind = _changeable(new, t.hindsight.widened.get((name, True)))
        t.top.bindings.maps[-1][name] = Binding(t.names.of(name), kind)
    binding = t.scope.borrowed[name, False] = t.scope.parent.find(name)
    if not isinstance(binding, Binding) or name in {*t.scope.survey.assigned, *t.scope.bindings}:
        raise Untranslatable(f"<<- assigns to {name}, which is not plainly an outer variable")
    return binding


def _widen(t: "Translator", name: str, binding: Binding, kind: Kind) -> None:
    """Have the next walk start a variable with a kind that holds another too."""
    joint, hindsight = _changeable(binding.kind, kind), t.hindsight
    if joint == binding.kind:
        return
    if not hindsight.may_grow or holds_function(joint):
        raise Untranslatable(f"<<- changes the kind of {name}")
    key = name, t.top.bindings.get(name) is binding
    hindsight.widened[key], hindsight.has_grown = (
        _changeable(joint, hindsight.widened.get(key)),
        True,
    )


def _bind_outer(t: "Translator", name: str, value: Value) -> Value:
    value = owned(t, name, held(value))
    binding = _outer_binding(t, name, value.kind)
    _widen(t, name, binding, value.kind)
    t.scope.declared[binding.name] = t.top.bindings.get(name) is binding
    t.emit(assignment(binding.name, conformed(value, binding.kind).code))
    return binding.value(name).but(visible=False)


def _assign_part(t: "Translator", name: str, target: Call, value: Value, is_outer: bool) -> Value:
    """``f(g(x)) <- v`` is ``g(x) <- `f<-`(g(x), v)``."""
    inner = target.operands[0]
    if (is_outer or name in t.scope.survey.outer) and _calls_the_scripts_own(value):
        value = t.named(held(value), "value")  # that function may change the variable first
    if is_outer:
        _outer_binding(t, name)
    if isinstance(inner, Call):
        column = _new_column(t, inner, target)
        whole = _replaced(t, target, column or _part_to_change(t, inner), value)
        if column and _is_recycled(t, target):
            whole = t.r("rep_len", whole, t.r("nrow", inner.operands[0]))
        return assign(t, inner, whole, is_outer)
    current, own = t.value(Name(name)), t.scope.bindings.get(name)
    if not is_outer and t.scope.is_top and (own is None or getattr(own, "is_borrowed", False)):
        current = bind(t, name, current)
    whole = _replaced(t, target, current.but(is_target=True), value)
    if text(whole) != text(current):
        return _bind_outer(t, name, whole) if is_outer else bind(t, name, whole.but(shared=False))
    if is_outer:
        _widen(t, name, _outer_binding(t, name), whole.kind)
    else:
        t.scope.bindings[name] = Binding(
            text(current),
            _changeable(whole.kind, None) if name in t.scope.survey.outer else whole.kind,
        )
    return value.but(visible=False)


def _calls_the_scripts_own(value: Value) -> bool:
    heads = (node.func for node in ast.walk(value.code) if isinstance(node, ast.Call))
    return any(isinstance(head, ast.Name) and head.id not in RESERVED for head in heads)


def _new_column(t: "Translator", part: Call, target: Call) -> Value | None:
    """``d$z[i] <- 1`` makes the column if there is none."""
    owner, key = part.operands[0], part.operands[-1]
    if (part.name, target.name) != ("$", "[") or not (
        isinstance(owner, Name) and isinstance(key, Name)
    ):
        return None
    table = t.value(owner)
    mentions = sum(isinstance(node, Name) and node.name == key.name for node in walk(target))
    column = table.kind.field(key.name)
    if (
        table.kind.shape != "frame"
        or mentions > 1
        or (column and not table.kind.may_lack(key.name))
    ):
        return None
    kind = vector("none", table.kind.size, missing=True, fewest=table.kind.fewest)
    blank = Value(code("np.full(len(_0), np.nan)", table), kind)
    if _is_recycled(t, target):
        blank = Value(code("np.empty(0)"), vector("none", missing=True, traits=Trait.GROWS))
    if (held := column or table.kind.item) is None:
        return blank
    either = code("_0 if _1 in _2 else _3", bare(t.value(part)), key.name, table, blank)
    return Value(either, blank.kind.but(element=held.element), shared=True)


def _part_to_change(t: "Translator", part: Call) -> Value:
    """``x[[a]][[b]] <- 1`` begins the inner list if there is none."""
    item, key = t.value(part), part.operands[-1]
    blank = {"record": "{}", "list": "[]"}.get(item.kind.shape)
    is_by_name = part.name == "$" or (part.name == "[[" and kind_of(t, key).element == "text")
    match item.code:
        case ast.Subscript(whole, name) | ast.Call(ast.Attribute(whole, "get"), [name]):
            if blank and is_by_name and kind_of(t, part.operands[0]).item:
                return item.but(code=code(f"_0.get(_1, {blank})", whole, name))
    return item


def _is_recycled(t: "Translator", target: Call) -> bool:
    """R repeats the start of a new column. That is overwritten, if a loop sets every row."""
    sets_all = t.scope.loops and not t.scope.branches
    return not sets_all and kind_of(t, target.operands[-1]).element != "logical"


def _replaced(t: "Translator", target: Call, x: Value, value: Value) -> Value:
    package, name = qualified_name(target.function)
    setter: Node = Name(f"{name}<-")
    function = t.function(r_call("::", Name(package), setter) if package else setter)
    others = (Unevaluated(label, node) for label, node in target.arguments[1:])
    return t.apply(function, [Unevaluated(None, x), *others, Unevaluated("value", value)])
