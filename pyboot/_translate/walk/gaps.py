"""Keeping a statement as a comment, and marking what it puts in doubt."""

import dataclasses
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Function, Node, is_call, walk
from ..model.kinds import Untranslatable
from ..model.lines import Line, Mark
from ..model.survey import ASSIGNMENTS, Survey, survey, target_name
from .effects import assigned_by_calls, may_draw
from .scopes import Binding, DependsOnGap, Lost

if TYPE_CHECKING:
    from .translator import Translator


_JUMPS = {"return", "break", "next", "stop", "stopifnot"}
# These can make variables that the script does not show.
_DEFINERS = {"source", "load", "attach", "assign", "eval", "list2env", "data"}


def doubted(t: "Translator", node: Node) -> Line:
    cause = "pyboot changes generators only with a seed"
    if t.lasting_doubt:
        cause = f"line {t.lasting_doubt.span.line} may have changed the generator or an option"
    elif t.doubt:
        cause = f"line {t.doubt.span.line} may have drawn random numbers"
    return Line(mark=Mark(node.span, f"{cause}, so the numbers here may not be R's", None))


def marked(t: "Translator", node: Node, reason: Exception) -> Line:
    found = survey([node])
    jumps = _JUMPS & _own_calls(node)
    if (t.scope is not t.top or t.scope.loops) and (jumps or not node.span.line):
        raise reason
    names = {*found.assigned, *found.outer, *assigned_by_calls(t.scope, found), *_loaded(node)}
    if t.scope is not t.top and (names - found.assigned.keys()):
        raise reason
    mark = Mark(
        node.span,
        explained(reason),
        t.source[node.span.start : node.span.end],
        any(isinstance(part, Function) for part in walk(node)),
        may_draw(t.scope, found),
    )
    if isinstance(reason, DependsOnGap) and reason.lost.mark.span == node.span:
        mark = reason.lost.mark  # its own, from the last pass of a loop
    elif isinstance(reason, DependsOnGap):
        mark.cause = reason.lost.mark
        mark.cause.is_needed = True
    for name in names:
        t.scope.bindings[name] = _unlabelled(t, node, name) or Lost(node.span.line, mark)
    t.doubt = t.doubt or (mark if mark.may_draw else None)
    t.lasting_doubt = t.lasting_doubt or (mark if _lasts(node, found) else None)
    if "attach" in found.called:  # its columns would come first
        t.attached, t.attached_names = [], []
    t.overshadowed = len(t.packages) if found.called & _DEFINERS else t.overshadowed
    mark.is_needed |= t.lasting_doubt is mark or bool(found.called & _DEFINERS)
    return Line(mark=mark)


def explained(reason: Exception) -> str:
    """Word the reason for a mark."""
    if isinstance(reason, Untranslatable):
        return str(reason)
    return (
        "it is nested too deeply"
        if isinstance(reason, RecursionError)
        else "it has an unusual form"
    )


def _lasts(node: Node, found: Survey) -> bool:
    labels = {
        label
        for part in walk(node)
        if is_call(part, "options", "set.seed")
        for label, _ in getattr(part, "arguments", ())
    }
    return bool(found.called & {"RNGkind", "RNGversion"} or labels - {None, "seed"})


def _loaded(node: Node) -> set[str]:
    """Name what ``data(x)`` and ``assign("x", 1)`` set."""
    calls = [
        part
        for part in walk(node)
        if isinstance(part, Call) and part.name in ("data", "assign", "%<>%")
    ]
    return {name for part in calls for target in part.operands[:1] if (name := target_name(target))}


def _unlabelled(t: "Translator", node: Node, name: str) -> Binding | None:
    """An array outlives a statement that only names its elements, since it has no labels."""
    target = node.operands[0] if isinstance(node, Call) and node.name in ASSIGNMENTS else node
    binding = t.scope.bindings.get(name)
    if not is_call(target, "names", "colnames", "rownames", "dimnames") or not isinstance(
        binding, Binding
    ):
        return None
    if binding.kind.shape not in ("scalar", "vector", "matrix") or len(survey([node]).assigned) > 1:
        return None
    return dataclasses.replace(binding, kind=binding.kind.but(names=None))


def _own_calls(node: Node) -> set[str]:
    """Name what code calls, leaving out its functions, and the jumps within its own loops."""
    found, waiting = set(), [(node, False)]
    while waiting:
        part, in_loop = waiting.pop()
        if isinstance(part, Call):
            found |= set() if in_loop and part.name in ("break", "next") else {part.name}
            waiting += [
                (child, in_loop or part.name in ("for", "while", "repeat"))
                for child in part.operands
            ]
    return found
