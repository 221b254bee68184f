"""Loops, and the jumps out of them."""

import ast
import contextlib
import dataclasses
import functools
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Name, Node
from ..model.bindings import Binding, Lost
from ..model.context import constant, kind_of
from ..model.items import items_of
from ..model.kinds import Kind, Untranslatable
from ..model.python import code, is_shifted, lift, names_in, plus
from ..model.statements import Marked, Vacancy, all_nodes, for_loop
from ..model.survey import Survey, own_calls, survey
from ..model.traits import Trait
from ..model.values import literal
from .blocks import body, check_draws, statement_form
from .branches import condition
from .kept_statements import share
from .paths import State, conversions, meet
from .scopes import Scope

if TYPE_CHECKING:
    from .translator import Translator

# Each loop is translated a few times over, so the work grows quickly with their nesting.
_DEEPEST_LOOPS = 5
_MOST_PASSES = 6
_MOST_COPIES = 12


def _loop(
    t: "Translator", node: Call, one_pass: Callable[[], ast.For | ast.While], runs: bool = False
) -> None:
    """Translate a loop for kinds, and a session, that its own statements leave as they are.

    If it ``runs`` for sure, a variable that it always assigns is left with the last kind.
    """
    scope = t.scope
    if scope.loops >= _DEEPEST_LOOPS:
        raise Untranslatable(f"loops are nested more than {_DEEPEST_LOOPS} deep")
    outer_jumps, exits, at_start = scope.jumps, len(scope.exits), dict[str, Binding | Lost]()
    scope.loops += 1
    searches = []  # R's path after each pass
    try:
        for _ in range(_MOST_PASSES):
            with t.attempt() as start:
                start.undo()
                scope.bindings.update(at_start)
                before, session, scope.jumps = scope.bindings, t.session, []
                with t.attempt() as turn:
                    turn.undo()
                    loop = one_pass()
            changes, jumps = turn.changes, scope.jumps
            searches.append(turn.session.search)
            ends = [before, changes, *(state for state, _ in jumps)]
            at_jumps = (k for state, _ in jumps for k, b in state.items() if b is not before.get(k))
            met = {name: _at_all_ends(node, name, ends) for name in (*changes, *at_jumps)}
            for end in (turn.session, *scope.exits[exits:]):
                t.session = t.session.joined(end, node.span.line)
            is_steady = all(before[name] == found for name, found in met.items() if name in before)
            if is_steady and _is_settled(met, before) and t.session.is_like(session):
                break
            # A statement may have been lost only for a variable that a later one sets.
            new = {k: b for k, b in met.items() if k not in before and isinstance(b, Binding)}
            at_start |= new if new and any(isinstance(b, Lost) for b in met.values()) else met
        else:
            raise Untranslatable("a variable keeps changing its kind in this loop")
    finally:
        scope.jumps, scope.loops = outer_jumps, scope.loops - 1
    if runs and not jumps and all({*search} >= {*searches[0]} for search in searches):
        t.session = t.session.but(search=searches[0])
    if jumps or not runs:
        _fall_back_on_outer(scope, node, met.keys() - scope.bindings.keys())
    for state, place in jumps:
        place.body = conversions(state, met)
    loop.body += conversions(changes, met)
    t.work.steps += [*conversions(scope.bindings, at_start), loop]
    t.work.draws += [0] * bool(turn.draws)
    t.work.caveats += turn.caveats
    t.work.guards += turn.guards
    unsure = [name for name, found in met.items() if _is_unsure(found)]
    scope.bindings.update(met | {name: changes[name] for name in unsure if runs and not jumps})


def _fall_back_on_outer(scope: Scope, loop: Call, names: Iterable[str]) -> None:
    """Should a loop not set a variable that is read outside it, that is the outer one."""
    inside, around = survey([loop]), scope.survey
    for name in names:
        is_read_outside = around.mentions[name] > inside.mentions[name]
        if is_read_outside and around.assigned[name] <= inside.assigned[name]:
            scope.find(name)


def _is_unsure(found: Binding | Lost) -> bool:
    if isinstance(found, Lost):
        return found.is_ambiguous
    parts = (part for _, part in found.kind.fields)
    return found.kind.nullable or any(part.has(Trait.MAY_BE_UNSET) for part in parts)


def _at_all_ends(node: Call, name: str, states: list[State]) -> Binding | Lost:
    found = [state[name] for state in states if name in state]
    return functools.reduce(functools.partial(meet, node, widen=True), found)


def _is_settled(met: State, before: State) -> bool:
    """A variable that is new in the loop may be read early in its next pass."""
    return all(name in before for name in met) or not any(isinstance(b, Lost) for b in met.values())


@statement_form("for", operands=range(3, 4))
def _for(t: "Translator", node: Call, prints: bool) -> None:
    """If no one translation serves each of a few items, the body is written out for each."""
    variable, sequence, inside = node.operands
    if not isinstance(variable, Name):
        raise Untranslatable("a loop's variable is not a name")
    is_plain = not t.guide and own_calls(inside).isdisjoint(("break", "next"))
    is_few = is_plain and 0 < t.scope.copies * _known_items(kind_of(t, sequence)) <= _MOST_COPIES
    is_preferred = is_few and _builds_by_name(t, inside) and t.takes_literally()
    for way in (_as_loop, _unrolled)[is_preferred:] if is_few else ():
        with contextlib.suppress(Untranslatable), t.attempt() as attempt:
            way(t, node, variable.name, sequence, inside)
            if not any(isinstance(step, Marked) for step in all_nodes(attempt.steps)):
                return
            attempt.undo()
    _as_loop(t, node, variable.name, sequence, inside)


def _builds_by_name(t: "Translator", inside: Node) -> bool:
    """Tell whether a loop sets columns or items, whose kinds a loop can only know all together."""
    found = map(t.scope.find, survey([inside]).changed)
    return any(
        isinstance(b, Binding) and b.kind.shape in ("frame", "record", "list") for b in found
    )


def _known_items(kind: Kind) -> int:
    if kind.is_flat:
        return len(kind.known) if isinstance(kind.known, tuple) else 0
    return len(kind.parts or (kind.fields if kind.shape != "object" and not kind.item else ()))


def _unrolled(t: "Translator", node: Call, name: str, sequence: Node, inside: Node) -> None:
    values, scope = t.value(sequence), t.scope
    if values.kind.is_flat:
        items = list(map(literal, constant(t, values)))
    else:
        values = t.once(values, "items")
        items = [t.r("[[", values, literal(k + 1)) for k in range(_known_items(values.kind))]
    check_draws(t)
    scope.copies *= len(items)
    try:
        for item in items:
            t.assign(name, item)
            if isinstance(own := scope.bindings[name], Binding) and item.kind.constant is not None:
                scope.bindings[name] = dataclasses.replace(own, kind=item.kind)
            t.work.steps += body(t, inside)
    finally:
        scope.copies //= len(items)


def _as_loop(t: "Translator", node: Call, name: str, sequence: Node, inside: Node) -> None:
    values, found = t.value(sequence), survey([inside])
    if values.kind.element in ("date", "time") and values.kind.is_flat:  # R drops their class
        values = t.r("as.numeric", values)
    items, kind = items_of(values)
    check_draws(t, items)
    from_zero = (
        kind.counts_from_one
        and is_shifted(items)
        and name not in found.in_formulas
        and name not in found.assigned
        and (found.counts_from_zero(name) or name not in found.mentions)
    )
    is_changed = found.changed.intersection(map(t.names.in_r, names_in(items)))
    if isinstance(items, ast.Name | ast.Subscript) and is_changed:
        items = code("_0.copy()", items)
    t.scope.bindings[name] = binding = Binding(t.names.of(name), kind, from_zero)
    is_unused = _is_unused(t, name, found)

    def one_pass() -> ast.For:
        t.scope.bindings[name] = binding
        if name in found.changed:  # which must leave the list's own item as it is
            t.assign(name, binding.value().but(shared=True))
        target = ast.Name("_" if is_unused else binding.name)
        if t.guide and t.scope.is_top:
            share(t, t.guide, [name])
        return for_loop(target, plus(items, -from_zero), [*t.work.steps, *body(t, inside)])

    _loop(t, node, one_pass, runs=values.kind.fewest > 0)


def _is_unused(t: "Translator", name: str, inside: Survey) -> bool:
    """Tell whether a loop's variable can go without a name."""
    scope, around = t.scope, t.scope.survey
    tells_how_far = scope.is_top and not scope.loops and "break" in inside.called
    if tells_how_far or name in inside.assigned or (t.guide and name in t.guide.plan.shared):
        return False
    is_unread = name not in inside.mentions and name not in around.unbound and not scope.loops
    return is_unread or around.mentions[name] == around.assigned[name] > 0


@statement_form("while", operands=range(2, 3))
def _while(t: "Translator", node: Call, prints: bool) -> None:
    test, inside = node.operands

    def one_pass() -> ast.While:
        with t.attempt() as attempt:
            holds = condition(t, t.value(test))
            heading = holds.code
            check_draws(t, heading)
            steps, attempt.steps = attempt.steps, []
        if not steps:
            return ast.While(heading, body(t, inside), [])
        leaving = ast.If(t.r("!", holds).code, [_before_jump(t), ast.Break()], [])
        return ast.While(lift(True), [*steps, leaving, *body(t, inside)], [])

    _loop(t, node, one_pass)


@statement_form("repeat", operands=range(1, 2))
def _repeat(t: "Translator", node: Call, prints: bool) -> None:
    _loop(t, node, lambda: ast.While(lift(True), body(t, node.operands[0]), []))


@statement_form("break", "next", operands=range(1))
def _jump(t: "Translator", node: Call, prints: bool) -> None:
    if not t.scope.loops:
        raise Untranslatable(f"{node.name} is outside a loop")
    t.emit(_before_jump(t))
    t.emit(ast.Break() if node.name == "break" else ast.Continue())


def _before_jump(t: "Translator") -> Vacancy:
    layers = reversed(t.scope.bindings.maps[:-1])
    state = {name: found for layer in layers for name, found in layer.items()}
    t.scope.jumps.append((state, place := Vacancy()))
    t.scope.exits.append(t.session)
    return place
