"""Writing a function once, where one translation can serve all its calls."""

import ast
import dataclasses
import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..model.bindings import Binding, Lost
from ..model.kinds import Kind, Untranslatable
from ..model.python import annotated
from ..model.statements import Marked, all_nodes, needed_variants
from ..model.values import column_names
from ..model.widening import is_held_alike, joined
from .closures import Closure, Outcome, Supplied
from .scopes import Scope
from .specializing import specialize

if TYPE_CHECKING:
    from .translator import Translator


def merge_variants(t: "Translator", steps: Sequence[ast.stmt]) -> None:
    """Translate each function that has several variants for all their arguments at once."""
    needed = needed_variants(steps)
    for closure in dict.fromkeys(variant.function for variant in needed):
        if isinstance(closure, Closure) and sum(v.function is closure for v in needed) > 1:
            groups: dict[object, list[tuple[tuple[Supplied, ...], Outcome]]] = {}
            for supplied, outcomes in list(closure.outcomes.items()):
                for outcome in (outcome for outcome in outcomes if outcome.variant in needed):
                    groups.setdefault(_form(supplied), []).append((supplied, outcome))
            for group in groups.values():
                _merge(t, closure, group)


def _form(supplied: tuple[Supplied, ...]) -> object:
    """Calls of one form hold their arguments alike."""
    return tuple((p.name, p.label, p.from_zero, p.kind.shape) for p in supplied)


def _merge(
    t: "Translator", closure: Closure, group: list[tuple[tuple[Supplied, ...], Outcome]]
) -> None:
    signatures, outcomes = zip(*group, strict=True)
    if len({outcome.variant for outcome in outcomes}) < 2:
        return
    scope = Scope(closure.scope.survey, closure.scope.parent)
    try:
        supplied = tuple(
            dataclasses.replace(same[0], kind=_all_of([p.kind for p in same]))
            for same in zip(*signatures, strict=True)
        )
        scope.bindings.update(_outer_variables(outcomes))
        with t.attempt() as attempt:
            attempt.undo()
            t.session = outcomes[0].before
            twin = Closure(closure.node, closure.name, scope, closure.source, closure.masks)
            general = specialize(t, twin, supplied)
    except Untranslatable:
        return
    if any(isinstance(node, Marked) for node in all_nodes(general.variant.body)):
        return
    # Every call of a variant must be served, not only those that are in this group.
    everywhere = [outcome for found in closure.outcomes.values() for outcome in found]
    served = [outcome for outcome in outcomes if _serves(general, outcome)]
    variants = [
        variant
        for variant in dict.fromkeys(outcome.variant for outcome in served)
        if all(any(o is s for s in served) for o in everywhere if o.variant is variant)
    ]
    if len(variants) > 1:
        general.variant.function = closure
        for variant in variants:
            annotated(variant.name, variant=general.variant)


def _all_of(kinds: list[Kind]) -> Kind:
    if len({kind.shape for kind in kinds}) > 1 or (
        kinds[0].shape == "frame" and len({column_names(k) for k in kinds}) > 1
    ):
        raise Untranslatable("they are held in different ways")
    are_truths = {kind.element == "logical" for kind in kinds}
    if len(are_truths) > 1 and any(kind.element == "logical" and kind.missing for kind in kinds):
        raise Untranslatable("truth values with NA would pass for numbers")
    return functools.reduce(joined, kinds)


def _outer_variables(outcomes: Sequence[Outcome]) -> dict[str, Binding]:
    """Join what the function read from outside, as that was at each call."""
    seen: dict[str, list[Binding]] = {}
    for outcome in outcomes:
        for (name, _), found in outcome.borrowed.items():
            if isinstance(found, Lost):
                raise Untranslatable("a variable was lost")
            seen.setdefault(name, []).extend([found] if found else [])
    if any(len({(b.name, b.from_zero) for b in found}) > 1 for found in seen.values()):
        raise Untranslatable("a variable is held in different ways")
    return {
        name: dataclasses.replace(found[0], kind=_all_of([b.kind for b in found]))
        for name, found in seen.items()
        if found
    }


def _serves(general: Outcome, special: Outcome) -> bool:
    """The callers were translated for the special result, so the general one must be held alike."""
    is_plain = not special.passed and general.before == special.before
    return is_plain and is_held_alike(general.result, special.result)
