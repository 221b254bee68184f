"""Functions that no translated statement calls."""

import ast
import contextlib
from collections.abc import Sequence

from ..._rlang.syntax import Function
from ..model.bindings import DependsOnFunction, DependsOnGap
from ..model.kinds import Untranslatable
from ..model.python import annotation
from ..model.statements import Comment, Definition, Mark, Marked, all_nodes, needed_variants
from ..model.survey import survey
from ..model.values import stand_in
from .causes import with_causes
from .closures import Closure, Supplied
from .gaps import explained
from .guessing import ANYTHING, NUMBER, Guess, guesses_for, is_null, other_guesses
from .holding import Member, serve
from .methods import is_generic
from .specializing import specialize
from .translator import Translator

_UNCALLED = "no translated statement calls it, and guessing its arguments from its body fails"


_ASSUMES = "# Nothing calls this, so it is written for what its body suggests."


def settle_uncalled(t: Translator, steps: Sequence[ast.stmt], every: Sequence[ast.stmt]) -> None:
    """Give the definition of each a translation all the same, or the reason why it has none.

    ``every`` statement of the project may call a function that is defined among the ``steps``.
    """
    called = {variant.function for variant in needed_variants(every)}
    uncalled = [
        (place, place.function)
        for place in all_nodes(steps)
        if isinstance(place, Definition)
        and isinstance(place.function, Closure)
        and place.function not in called
        and not is_generic(place.function)
        and not place.function.is_copied
        and not (t.guide and place.function.node.span in t.guide.plan.defined)
    ]
    mentioned = survey(closure.node for _, closure in uncalled).called
    # One that another calls is better translated for that call.
    for _, closure in sorted(
        uncalled, key=lambda pair: t.names.in_r(str(pair[1].name)) in mentioned
    ):
        _try(t, closure)
    for place, closure in uncalled:
        outcomes = next(reversed(closure.outcomes.values()), None)
        place.instead = outcomes[0].variant if outcomes else _mark(t, closure)
        if t.guide and not outcomes:
            t.guide.plan.defined.add(closure.node.span)
    bodies = [step for place, _ in uncalled for step in getattr(place.instead, "body", ())]
    needed = {variant.function for variant in needed_variants(bodies)}
    for place, closure in uncalled:
        if closure in needed and len(closure.variants) > 1:
            place.instead = None
    _fill_slots(t, steps)


def _try(t: Translator, closure: Closure) -> None:
    if closure.outcomes or closure.failure is not None:
        return
    closure.is_open, causes = True, []
    optional = {name for name, default in closure.node.parameters if is_null(default)}
    for guesses in _candidates(t, closure.node):
        supplied = tuple(
            Supplied(name, g.kind.but(nullable=name in optional), g.from_zero)
            for name, g in guesses.items()
        )
        try:
            variant = specialize(t, closure, supplied).variant
        except Exception as reason:
            is_refusal = isinstance(reason, Untranslatable)
            causes.append(f"{_UNCALLED}: {closure.failure}" if is_refusal else explained(reason))
            closure.failure = Untranslatable(causes[0])
            continue
        notes = [
            f"# {t.names.of(name)}: {g.words}" for name, g in guesses.items() if g is not ANYTHING
        ]
        variant.body[:0] = map(Comment, [_ASSUMES] * bool(notes) + notes)
        if not any(isinstance(node, Marked) for node in all_nodes(variant.body)):
            return


def _mark(t: Translator, closure: Closure) -> Mark:
    failure, span = closure.failure, closure.statement
    if isinstance(failure, DependsOnGap):
        failure.lost.mark.is_needed = True
    is_dependent = isinstance(failure, DependsOnGap | DependsOnFunction)
    reason, is_dependent = with_causes(t, closure.node, str(failure), is_dependent)
    source = closure.source.text[span.start : span.end]
    return Mark(
        span, reason, source, is_needed=_UNCALLED not in str(failure), is_dependent=is_dependent
    )


def _candidates(t: Translator, function: Function) -> list[dict[str, Guess]]:
    found = guesses_for(t, function)
    filled = [{name: guess or rest for name, guess in found.items()} for rest in (ANYTHING, NUMBER)]
    plain = {
        name: guess if guess and guess.from_zero else ANYTHING for name, guess in found.items()
    }
    others = [filled[1] | {first: guess} for first in [*found][:1] for guess in other_guesses(t)]
    every = [*filled, plain, *others]
    return [one for k, one in enumerate(every) if one not in every[:k]]


def _fill_slots(t: Translator, steps: Sequence[ast.stmt]) -> None:
    """A function that is kept in a list or returned may never be called either."""
    bodies = [step for variant in needed_variants(steps) for step in variant.body]
    for node in list(all_nodes([*steps, *bodies])):
        if not isinstance(member := annotation(node).member, Member) or member.outcome:
            continue
        is_own = isinstance(member.function.kind.function, Closure)
        for guesses in _candidates(t, member.node) if is_own else [{"x": ANYTHING}]:
            values = [stand_in(guess.kind) for guess in guesses.values()]
            with contextlib.suppress(Untranslatable):
                serve(t, member, values, [k for k, g in enumerate(guesses.values()) if g.from_zero])
                break
        else:
            member.place.body = [Marked(Mark(member.node.span, _UNCALLED, None))]
