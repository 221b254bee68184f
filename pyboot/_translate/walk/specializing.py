"""Translating a function's body for the kinds of the arguments that it gets.

Calls that lead to the same Python share one definition. Others get a numbered one each.
"""

import ast
import contextlib
import dataclasses
import itertools
import math
import re
from typing import TYPE_CHECKING

from ..model import python
from ..model.bindings import Binding, DependsOnFunction, DependsOnGap
from ..model.kinds import NULL, Changes, Kind, Untranslatable, scalar, tree_of, vector
from ..model.python import annotation
from ..model.statements import (
    Marked,
    Variant,
    all_nodes,
    assignment,
    fingerprint,
    is_code,
    needed_variants,
    variants_in,
)
from ..model.survey import survey
from ..model.traits import Trait
from ..model.values import Value, held, is_number, literal
from ..model.widening import editable, joined
from ..rewrite.endings import may_end_without_value, returning, with_exits, with_last_else
from .blocks import body
from .causes import first_cause
from .closures import Closure, Outcome, Supplied
from .copying import owned
from .effects import may_draw
from .parameters import bind_parameters, with_late_defaults

if TYPE_CHECKING:
    from .translator import Translator

_DEEPEST_CALLS = 12
_MOST_FORMS = 3  # of the arguments that one function passes to itself
_PATHS = frozenset({"file.path", "here", "::"})
_TESTS_OF_LEAVES = ("is.list", "is.atomic", "is.numeric", "is.character")
_GUESSES = (
    *(scalar("number"), vector("number", missing=True), NULL, scalar("text"), vector("text")),
    *(scalar("logical"), *(tree_of(scalar(element)) for element in ("number", "text", "plain"))),
    *(Kind("list", item=vector(element, missing=True)) for element in ("number", "text")),
)


def outcome_of(t: "Translator", closure: Closure, pairs: list[tuple[Supplied, Value]]) -> Outcome:
    """Translate for any flags and words or, if that fails, for the ones that this call gives."""
    loose = tuple(parameter for parameter, _ in pairs)
    if _is_recursive(t, closure):
        climbs = not survey([closure.node.body]).called.isdisjoint(_TESTS_OF_LEAVES)
        loose = tuple(dataclasses.replace(p, kind=_at_any_depth(p.kind, climbs)) for p in loose)
    exact = tuple(
        dataclasses.replace(p, kind=editable(value.kind))
        if isinstance(value.kind.known, bool | str) or _are_words(value.kind)
        else p
        for p, value in pairs
    )
    if any(name.startswith("read") for name in survey([closure.node.body]).called):
        exact = tuple(  # a number may name the file
            dataclasses.replace(p, kind=editable(value.kind)) if value.kind.known else p
            for p, (_, value) in zip(exact, pairs, strict=True)
        )
    exact = loose if closure.running else exact  # or each call of itself would be another
    if exact != loose and loose not in closure.refused:
        try:
            outcome = specialize(t, closure, loose)
            nodes = all_nodes(outcome.variant.body)
            if not any(annotation(node).kept or _may_need_words(node) for node in nodes):
                return outcome
        except Untranslatable:
            closure.refused.add(loose)
    return specialize(t, closure, exact)


def foreseen_path(
    t: "Translator", closure: Closure, pairs: list[tuple[Supplied, Value]], result: Kind
) -> Changes:
    """Work out the name that a function builds for this call, so that the file can be looked at."""
    is_text = (result.shape, result.element, result.known) == ("scalar", "text", None)
    if not is_text or closure.running or _PATHS.isdisjoint(survey([closure.node.body]).called):
        return {}
    # A twin takes the translation, which is not to be written.
    twin = Closure(closure.node, closure.name, closure.scope, closure.source, closure.masks)
    exact = tuple(dataclasses.replace(p, kind=editable(value.kind)) for p, value in pairs)
    with contextlib.suppress(Untranslatable), t.attempt() as attempt:
        attempt.undo()
        found = specialize(t, twin, exact).result
        return {"setting": found.known, "among": found.among}
    return {}


def _are_words(kind: Kind) -> bool:
    return kind.shape == "vector" and kind.element == "text" and kind.known is not None


def _may_need_words(node: ast.AST) -> bool:
    """A file can be looked at, and an option followed, only for the words of one call."""
    return isinstance(node, Marked) and bool(re.search("computed|constant", node.mark.reason))


def specialize(t: "Translator", closure: Closure, parameters: tuple[Supplied, ...]) -> Outcome:
    """Translate a function for some arguments, unless that has been done."""
    if t.guide and closure.node.span in t.guide.plan.functions:
        raise Untranslatable(t.guide.plan.functions[closure.node.span])
    session = t.session.but(doubt=0)
    for outcome in closure.outcomes.get(parameters, ()):
        is_current = all(closure.scope.find(*key) == b for key, b in outcome.borrowed.items())
        if is_current and outcome.before == session:
            return outcome
    if parameters in closure.running:
        draws = may_draw(closure.scope, survey([closure.node.body]))
        return Outcome(closure.recursion, draws, closure.running[parameters], session, session)
    if t.depth > _DEEPEST_CALLS or len(closure.running) > _MOST_FORMS:
        raise Untranslatable("functions call one another too deeply")
    source, t.source, t.depth = t.source, closure.source, t.depth + 1
    # No variable of the script's has a name that starts so.
    variant = Variant(closure, ast.Name(f"__{next(t.serials)}"), python.parameters())
    closure.running[parameters] = variant
    try:
        outcome = _with_recursion(t, closure, parameters, variant)
    except Untranslatable as reason:
        closure.failure = first_cause(closure.node.span, reason)
        is_inner = len(closure.running) > 1  # a call of itself, which must not hide the cause
        if closure.name is None or is_inner or isinstance(closure.failure, DependsOnGap):
            raise closure.failure from None
        is_written = closure.outcomes or closure.node in t.hindsight.written
        if is_written or not closure.scope.is_top:  # its definition will have no mark
            raise Untranslatable(f"in {closure.name}(), {closure.failure}") from None
        line = closure.node.span.line
        if t.guide:
            raise Untranslatable(f"it calls {closure.name}(), which stays in R") from None
        closure.blamed_at = closure.blamed_at or next((s.span for s in t.statements), None)
        raise DependsOnFunction(f"it needs {closure.name}(), from line {line}") from None
    finally:
        del closure.running[parameters]
        t.source, t.depth = source, t.depth - 1
    if closure.blamed_at and t.statements and closure.blamed_at != t.statements[0].span:
        t.hindsight.note_written(closure.node)
    outcome.variant = _first_alike(closure, variant)
    closure.outcomes.setdefault(parameters, []).append(outcome)
    return outcome


def _with_recursion(
    t: "Translator", closure: Closure, parameters: tuple[Supplied, ...], variant: Variant
) -> Outcome:
    """Guess what a function's call of itself gives, until its body gives the same."""
    # The first guess that leaves no mark wins. Else the first that holds has its marks shown.
    strict = [(guess, True) for guess in _GUESSES] if _is_recursive(t, closure) else []
    trials = [*strict, *((guess, False) for guess in _GUESSES[:2])]
    is_inner = len(closure.running) > 1  # for other kinds of argument, under the guess at hand
    trials = [(closure.recursion, True)] if is_inner else trials
    for guess, is_strict in trials:
        closure.recursion = guess
        try:
            outcome = _translate(t, closure, parameters, variant)
        except Untranslatable:
            if is_strict:
                continue
            raise
        if is_strict and any(
            isinstance(n, Marked) and n.mark.source for n in all_nodes(variant.body)
        ):
            continue
        is_plain = guess is not NULL and variant not in needed_variants(variant.body)
        if is_plain or _bears_out(outcome.result, guess):
            return outcome
        if guess is _GUESSES[0] and is_strict and not is_inner:  # try what its plain cases give
            plain = (
                k for k in closure.returns if k.shape in ("record", "frame", "named", "matrix")
            )
            trials[1:1] = [(_loosened(kind), True) for kind in itertools.islice(plain, 1)]
    raise Untranslatable("it calls itself, and gives several kinds")


def _is_recursive(t: "Translator", closure: Closure) -> bool:
    found = survey([closure.node.body])
    return bool(closure.name) and t.names.in_r(str(closure.name)) in {
        *found.called,
        *found.mentions,
    }


def _loosened(kind: Kind) -> Kind:
    """Keep of a result only how it is held."""
    fields = tuple((name, _loosened(part)) for name, part in kind.fields)
    element = "number" if kind.element in ("integer", "real") else kind.element
    size = 1 if kind.shape == "scalar" else None
    return Kind(
        kind.shape, element, element == "number", size, size or 0, fields=fields, item=kind.item
    )


def _bears_out(result: Kind, guess: Kind) -> bool:
    if guess.is_tree:
        return tree_of(result, guess).item == guess.item
    if guess not in _GUESSES:
        return result.shape == guess.shape and _loosened(joined(guess, result)) == guess
    if result.item and guess.item:
        return result.shape == guess.shape and _bears_out(
            result.item, guess.item.but(missing=is_number(guess.item))
        )
    is_alike = is_number(result) if is_number(guess) else result.element in (guess.element, "none")
    return result.shape == guess.shape and is_alike


def _first_alike(closure: Closure, variant: Variant) -> Variant:
    """Find a translation that reads the same, once its calls of itself are taken for another's."""
    parts, own = [variant.parameters, *variant.body], variant.name.id
    earlier = list(closure.variants.items()) if variant in variants_in(variant.body) else []
    for written, other in earlier:
        variant.name.id = other.name.id
        is_alike, variant.name.id = fingerprint(parts) == written, own
        if is_alike:
            return other
    return closure.variants.setdefault(fingerprint(parts), variant)


def _translate(
    t: "Translator", closure: Closure, parameters: tuple[Supplied, ...], variant: Variant
) -> Outcome:
    """The first pass finds what the function returns and borrows; another may be needed."""
    found, shadowed, result = survey([closure.node.body]), set[str](), None
    code_ = with_last_else(closure.node.body)
    for _ in range(3):
        scope = closure.scope.inner(found, closure.masks)
        scope.result, scope.is_open = result, closure.is_open
        scope.name = t.names.in_r(closure.name) if closure.name else ""
        with t.attempt(scope) as attempt:
            attempt.undo()
            t.session = before = t.session.but(doubt=0)
            if not closure.masks:  # it reads none of the names that the open statements have made
                attempt.temporaries = []
            variant.parameters, passed = bind_parameters(t, closure, parameters)
            for name in sorted(shadowed):
                _own_copy(t, name)
            steps = body(t, returning(with_exits(with_late_defaults(t, code_))))
        scope.bindings.update(scope.lasting)
        stops = isinstance(next(filter(is_code, steps[::-1]), None), ast.Raise)
        kinds = scope.returns or [literal(math.nan).kind if stops else NULL]
        joint, closure.returns = _joint_result(kinds), kinds
        needs_converting = result is None and any(kind.shape != joint.shape for kind in kinds)
        needs_converting &= not scope.optional  # each call knows which of them it gets
        if scope.shadowed <= shadowed and not needs_converting:
            break
        shadowed, result = shadowed | scope.shadowed, joint if needs_converting else result
    if joint.shape not in ("null", "list") and may_end_without_value(code_):
        joint = joint.having(Trait.MAY_BE_UNSET)
    declarations = [
        (ast.Global if is_global else ast.Nonlocal)([name])
        for name, is_global in scope.declared.items()
    ]
    variant.body = [*declarations, *attempt.steps, *attempt.guards, *steps]
    after = attempt.session
    for session in scope.exits:
        after = after.joined(session, closure.node.span.line)
    is_visible = joint.shape != "null" and scope.is_visible
    return Outcome(
        joint,
        bool(attempt.draws),
        variant,
        before,
        after,
        scope.borrowed,
        passed,
        visible=is_visible,
    )


def _joint_result(kinds: list[Kind]) -> Kind:
    joint = kinds[0]
    for kind in kinds[1:]:
        try:
            joint = joined(joint, kind)
        except Untranslatable:
            return tree_of(*kinds)
    return joint


def _own_copy(t: "Translator", name: str) -> None:
    """Start a variable of the function's own from the outer one of the same name."""
    if (outer := t.look_up(name)) is not None and outer.kind.shape != "function":
        value = owned(t, name, held(outer))
        t.scope.bindings[name] = local = Binding(t.names.second(name, f"own_{name}"), value.kind)
        t.emit(assignment(local.name, value.code))


def _at_any_depth(kind: Kind, climbs: bool) -> Kind:
    """A function that calls itself is translated once, for whatever its arguments may become."""
    inner = (*dict(kind.fields).values(), *kind.parts, *filter(None, [kind.item]))
    climbs |= any(part.shape in ("list", "record") for part in inner)
    if kind.is_tree or (climbs and kind.shape in ("list", "record") and tree_of(kind).is_tree):
        return tree_of(kind).but(traits=Trait.NONE)
    if not kind.is_flat:
        return kind
    kind = kind.but(among=())
    kind = kind.but(least=-math.inf, most=math.inf)
    return kind if kind.shape == "scalar" else kind.but(size=None, fewest=0)
