"""Branches, loops and jumps. Where paths meet, each variable gets a kind that holds them all."""

import ast
import functools
from collections import ChainMap
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Constant, Name, Node, call as r_call, is_call
from ..model.items import items_of
from ..model.kinds import NULL, Untranslatable, joined
from ..model.lines import Line, Mark, assignment, statement
from ..model.python import Code, code, is_shifted, plus, text
from ..model.survey import ASSIGNMENTS, survey
from ..model.values import Value, conformed, definitely, held, single
from .assigning import assign
from .copying import stored
from .scopes import Binding, Lost
from .statements import at_the_end, body, check_draws

if TYPE_CHECKING:
    from .translator import Translator

Changes = dict[str, Binding | Lost]
# Each loop is translated a few times over, so the work grows quickly with their nesting.
_DEEPEST_LOOPS = 5
_MOST_PASSES = 6


def condition(t: "Translator", node: Node | Value) -> Value:
    """Translate a test. R stops at NA, so that case need not be kept apart."""
    return single(definitely(t.value(node)))


def _on_a_path(t: "Translator", node: Node, prints: bool = False) -> tuple[list[Line], Changes]:
    scope = t.scope
    outer, scope.bindings = scope.bindings, scope.bindings.new_child()
    try:
        return body(t, node, prints), dict(scope.bindings.maps[0])
    finally:
        scope.bindings = outer


def _meet(
    node: Call, first: Binding | Lost, second: Binding | Lost, widen: bool = False
) -> Binding | Lost:
    if isinstance(first, Lost) or isinstance(second, Lost):
        lost = [found for found in (second, first) if isinstance(found, Lost)]
        return min(lost, key=lambda found: found.is_ambiguous)
    try:
        kind = joined(first.kind, second.kind, widen)
    except Untranslatable as reason:  # which matters only if the variable is read
        is_function = "function" in (first.kind.shape, second.kind.shape)
        return Lost(node.span.line, Mark(node.span, str(reason), None, is_function, is_function))
    return Binding(first.name, kind, first.from_zero and second.from_zero)


def _conversions(actual: Mapping[str, Binding | Lost], wanted: Changes) -> list[Line]:
    lines = []
    for name, goal in wanted.items():
        if isinstance(goal, Binding) and isinstance(binding := actual.get(name), Binding):
            converted = plus(conformed(binding.value(), goal.kind), -goal.from_zero)
            if text(converted) != goal.name:
                lines.append(assignment(goal.name, converted))
    return lines


def _if(t: "Translator", node: Call, prints: bool) -> None:
    test, *branches = node.operands
    value = condition(t, test)
    check_draws(t, value.code)
    if isinstance(value.code, ast.Constant):
        chosen = branches[:1] if value.code.value else branches[1:]
        t.before += [line for branch in chosen for line in body(t, branch, prints)]
        return
    doubt, paths = t.doubt, []
    for branch in branches:
        earlier, t.doubt = t.doubt, doubt
        paths.append(_on_a_path(t, branch, prints))
        t.doubt = t.doubt or earlier
    paths += [([], {})] * (2 - len(paths))
    onward = [(lines, changes) for lines, changes in paths if not _leaves(lines)]
    met: Changes = {}
    for name in dict.fromkeys(name for _, changes in onward for name in changes):
        found = [b for _, changes in onward if (b := changes.get(name, t.scope.bindings.get(name)))]
        if len(found) < len(onward):
            t.scope.find(name)  # on the other path it is the outer variable
        met[name] = _meet(node, found[0], found[-1])
    for lines, changes in onward:
        lines += _conversions(
            {**{n: t.scope.bindings[n] for n in met if n in t.scope.bindings}, **changes}, met
        )
    t.scope.bindings.update(met)
    t.before += [Line(f"if {text(value)}:", paths[0][0]), *_otherwise(paths[1][0])]


def _leaves(lines: list[Line]) -> bool:
    last = next((line.text for line in reversed(lines) if line.is_code), "")
    return last.startswith(("return", "raise"))


def _otherwise(lines: list[Line]) -> list[Line]:
    words = [line.text.split(" ")[0].rstrip(":") for line in lines]
    if words[:1] == ["if"] and set(words[1:]) <= {"elif", "else"}:
        lines[0].text = f"el{lines[0].text}"
        return lines
    return [Line("else:", lines)] if lines else []


def _loop(t: "Translator", node: Call, one_pass: Callable[[], Line], runs: bool = False) -> None:
    """Translate a loop for kinds that its own assignments leave as they are.

    If it ``runs`` for sure, a variable that it always assigns is left with the last kind.
    """
    scope = t.scope
    if scope.loops >= _DEEPEST_LOOPS:
        raise Untranslatable(f"loops are nested more than {_DEEPEST_LOOPS} deep")
    outer, outer_jumps, at_start = scope.bindings, scope.jumps, Changes()
    scope.loops += 1
    try:
        for _ in range(_MOST_PASSES):
            scope.bindings, scope.jumps = outer.new_child(dict(at_start)).new_child(), []
            loop = one_pass()
            changes, before, jumps = scope.bindings.maps[0], scope.bindings.parents, scope.jumps
            met = {name: _at_all_ends(node, name, [before, changes, *jumps]) for name in changes}
            is_steady = all(before[name] == found for name, found in met.items() if name in before)
            if is_steady and _is_settled(met, before):
                break
            at_start |= met
        else:
            raise Untranslatable("a variable keeps changing its kind in this loop")
    finally:
        scope.bindings, scope.jumps, scope.loops = outer, outer_jumps, scope.loops - 1
    if any(_conversions(state, met) for state in jumps):
        raise Untranslatable("a variable changes its kind in a loop that has break or next")
    loop.body = [*(loop.body or []), *_conversions(changes, met)]
    t.before += [*_conversions(outer, at_start), loop]
    outer.update(met)
    ambiguous = [
        name for name, found in met.items() if isinstance(found, Lost) and found.is_ambiguous
    ]
    outer.update({name: changes[name] for name in ambiguous if runs and not jumps})


def _at_all_ends(
    node: Call, name: str, states: list[Mapping[str, Binding | Lost]]
) -> Binding | Lost:
    found = [state[name] for state in states if name in state]
    return functools.reduce(functools.partial(_meet, node, widen=True), found)


def _is_settled(met: Changes, before: Mapping[str, Binding | Lost]) -> bool:
    """A variable that is new in the loop may be read early in its next pass."""
    return all(name in before for name in met) or not any(isinstance(b, Lost) for b in met.values())


def _for(t: "Translator", node: Call, prints: bool) -> None:
    variable, sequence, inside = node.operands
    name = variable.name if isinstance(variable, Name) else ""
    values = t.value(sequence)
    items, kind = items_of(t, values)
    check_draws(t, items)
    found = survey([inside])
    from_zero = (
        kind.counts_from_one
        and is_shifted(items)
        and name not in found.in_formulas
        and name not in found.assigned
        and (found.counts_from_zero(name) or name not in found.mentions)
    )
    read = (t.names.in_r(part.id) for part in ast.walk(items) if isinstance(part, ast.Name))
    if isinstance(items, ast.Name | ast.Subscript) and found.changed.intersection(read):
        items = code("_0.copy()", items)
    binding = Binding(t.names.of(name), kind, from_zero)
    is_unused = (
        name not in found.mentions and name not in t.scope.survey.unbound and not t.scope.loops
    )
    is_unused |= t.scope.survey.mentions[name] == t.scope.survey.assigned[name]
    heading = f"for {'_' if is_unused else binding.name} in {text(plus(items, -from_zero))}:"
    t.scope.bindings[name] = binding

    def one_pass() -> Line:
        t.scope.bindings[name] = binding
        return Line(heading, body(t, inside))

    _loop(t, node, one_pass, runs=values.kind.fewest > 0)


def _while(t: "Translator", node: Call, prints: bool) -> None:
    *test, inside = node.operands

    def one_pass() -> Line:
        draws, t.draws = t.draws, []
        heading: Code = code("True")
        if test:
            heading = condition(t, t.without_steps(test[0])).code
            check_draws(t, heading)
        t.draws = draws + [0] * bool(t.draws)
        return Line(f"while {text(heading)}:", body(t, inside))

    _loop(t, node, one_pass)


def _jump(t: "Translator", node: Call, prints: bool) -> None:
    if not t.scope.loops:
        raise Untranslatable(f"{node.name} is outside a loop")
    t.scope.jumps.append(ChainMap(*map(dict, t.scope.bindings.maps[:-1])))
    t.before.append(Line("break" if node.name == "break" else "continue"))


def _return(t: "Translator", node: Call, prints: bool) -> None:
    if t.scope is t.top:
        raise Untranslatable("return() is outside a function")
    if node.operands and is_call(node.operands[0], "if", "{", "switch"):
        rewritten = at_the_end(
            as_branches(t, node.operands[0]),
            lambda last: Call(node.function, (node.arguments[0]._replace(value=last),), last.span),
        )
        t.before += body(t, rewritten)
        return
    value = _returned(t, node.operands[0]) if node.operands else Value(code("None"), NULL)
    t.scope.is_visible |= value.visible
    if value.kind.shape == "function":
        raise Untranslatable("a function returns a function")
    t.scope.returns.append(value.kind)
    if value.kind.shape == "null" and not value.visible and not t.scope.result:
        if not isinstance(value.code, ast.Constant):
            t.before.append(statement(ast.Expr(value.code)))
        t.before += [Line("return")] * (node.function.span.line > 0)
    else:
        value = conformed(value, t.scope.result) if t.scope.result else value
        t.before.append(statement(ast.Return(value.code)))
    check_draws(t)


def _returned(t: "Translator", node: Node) -> Value:
    if not (isinstance(node, Call) and node.name == "print" and node.operands):
        value = held(t.value(node))
        names = (t.names.in_r(n.id) for n in ast.walk(value.code) if isinstance(n, ast.Name))
        is_outer = any(t.scope.is_changed(n) and n not in t.scope.bindings for n in names)
        return stored(t, value) if is_outer and value.kind.shape != "function" else value
    shown = t.once(t.value(node.operands[0]), "shown")
    t.before.append(statement(ast.Expr(t.r("print", shown).code)))
    return held(shown).but(visible=False)


def _assignment(t: "Translator", node: Call, prints: bool) -> None:

    target, source = node.operands
    if is_call(source, "{", "switch") or (is_call(source, "if") and "{" in survey([source]).called):
        arrow = node.function
        t.before += body(
            t,
            at_the_end(
                as_branches(t, source),
                lambda last: Call(
                    arrow, (node.arguments[0], node.arguments[1]._replace(value=last)), last.span
                ),
            ),
        )
        return
    assign(t, target, source, is_outer=node.name == "<<-")
    check_draws(t)


def _switch(t: "Translator", node: Call, prints: bool) -> None:

    t.before += body(t, as_branches(t, node), prints)


COMPOUND: dict[str, Callable[["Translator", Call, bool], None]] = {
    "if": _if,
    "switch": _switch,
    "for": _for,
    **dict.fromkeys(("while", "repeat"), _while),
    **dict.fromkeys(("break", "next"), _jump),
    "return": _return,
    **dict.fromkeys(ASSIGNMENTS, _assignment),
}


def as_branches(t: "Translator", node: Node) -> Node:
    """Rewrite a ``switch`` as a chain of ``if``."""
    if not isinstance(node, Call) or node.name != "switch":
        return node
    (_, key), *cases = node.arguments
    if not isinstance(key, Name | Constant):
        raise Untranslatable("switch() on something other than a variable")
    is_text = t.value(key).kind.element == "text"
    chain: Node | None = None
    labels: list[Node] = []
    branches = []
    for k, (label, branch) in enumerate(cases):
        labels.append(
            r_call(
                "==", key, Constant(label, "character") if is_text else Constant(k + 1, "double")
            )
        )
        if is_text and label is None:
            chain, labels = branch, []
        elif branch is not None:
            branches.append((labels[0] if len(labels) == 1 else r_call("any", *labels), branch))
            labels = []
    for test, branch in reversed(branches):
        chain = r_call("if", test, branch, *([chain] if chain else []))
    if chain is None:
        raise Untranslatable("switch() with no cases")
    chain.span = node.span
    return chain
