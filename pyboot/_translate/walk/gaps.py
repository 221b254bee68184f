"""Keeping a statement as a comment, and marking what it puts in doubt."""

import dataclasses
import traceback
from typing import TYPE_CHECKING

from ..._base.errors import BootWarning, warn
from ..._rlang.syntax import Call, Function, Node, Span, is_call, walk
from ..model.bindings import Binding, DependsOnFunction, DependsOnGap, Lost
from ..model.kinds import Untranslatable
from ..model.session import Session
from ..model.statements import Mark, Marked
from ..model.survey import ASSIGNMENTS, Survey, own_calls, sourced_in_turn, survey, target_name
from .causes import first_cause, with_causes
from .effects import assigned_by_calls, may_draw
from .scopes import Scope

if TYPE_CHECKING:
    from .translator import Translator


_JUMPS = {"return", "break", "next", "stop", "stopifnot"}
# These can make variables that the script does not show.
_DEFINERS = {"source", "load", "attach", "assign", "eval", "list2env", "data"}


def doubted(session: Session, node: Node) -> Mark:
    """Mark a statement that draws when the stream may not be where R's is."""
    cause = "pyboot changes generators only with a seed"
    if session.lasting_doubt:
        cause = f"line {session.lasting_doubt} may have changed the generator or an option"
    elif session.doubt:
        cause = f"line {session.doubt} may have drawn random numbers"
    return Mark(
        node.span,
        f"{cause}, so the numbers here may not be R's",
        None,
        is_dependent=bool(session.doubt),
    )


def marked(t: "Translator", node: Node, reason: Exception) -> Marked:
    """Leave a statement out. If those round it cannot do without it, they fail too."""
    found, scope = survey([node]), t.scope
    jumps = _JUMPS & own_calls(node)
    if (not scope.is_top or scope.loops) and (jumps or not node.span.line):
        raise reason
    names = {*found.assigned, *found.outer, *assigned_by_calls(scope, found), *_loaded(node)}
    if not scope.is_top and (names - found.assigned.keys()):
        raise reason
    reason = first_cause(node.span, reason)
    # One whose kind depends on the path taken has no mark to depend on.
    is_lost = isinstance(reason, DependsOnGap) and not reason.lost.is_ambiguous
    words, is_dependent = with_causes(
        t, node, explained(reason), is_lost or isinstance(reason, DependsOnFunction)
    )
    mark = Mark(
        node.span,
        words,
        t.source.text[node.span.start : node.span.end],
        any(isinstance(part, Function) for part in walk(node)),
        may_draw(scope, found),
        is_dependent=is_dependent,
    )
    if isinstance(reason, DependsOnGap) and reason.lost.mark.span == node.span:
        mark = reason.lost.mark  # its own, from the last pass of a loop
    elif isinstance(reason, DependsOnGap):
        mark.cause = reason.lost.mark
        mark.cause.is_needed = True
    if scope.loops and scope.is_top:  # a later pass lacks what this one has lost
        mark = _as_at_first(t.causes, mark)
    if scope.is_top and ({"source", "sys.source"} & found.called or sourced_in_turn(node)):
        _doubt_all(scope, node.span.line)
    for name in names:
        scope.bindings[name] = _unlabelled(t, node, name) or Lost(node.span.line, mark)
    lasts, defines = _lasts(node, found), bool(found.called & _DEFINERS)
    mark.is_needed |= lasts or defines
    session = t.session
    # The columns of a frame that it attached would come first.
    search = [place for place in session.search if not place.mask or "attach" not in found.called]
    t.session = session.but(
        search=tuple(search),
        plot=None,
        doubt=session.doubt or node.span.line * mark.may_draw,
        lasting_doubt=session.lasting_doubt or node.span.line * lasts,
        has_hidden_names=session.has_hidden_names or defines,
    )
    return Marked(mark)


def _as_at_first(causes: dict[Span, Mark], mark: Mark) -> Mark:
    """Give a statement of a loop the reason that it, or a part of it, had in an earlier pass."""
    if not mark.is_dependent:
        causes[mark.span] = mark
    if mark.span in causes:
        return causes[mark.span]
    part = next((first for span, first in causes.items() if mark.span.holds(span)), None)
    if part is None:
        return mark
    return dataclasses.replace(mark, reason=part.reason, is_dependent=False, cause=None)


def _doubt_all(scope: Scope, line: int) -> None:
    for name, binding in list(scope.bindings.items()):
        if isinstance(binding, Binding):
            scope.bindings[name] = dataclasses.replace(binding, doubt=binding.doubt or line)


def explained(reason: Exception) -> str:
    """Word the reason for a mark. Anything but a refusal is a bug, and is reported as one."""
    if isinstance(reason, Untranslatable):
        return str(reason)
    if isinstance(reason, RecursionError):
        return "it is nested too deeply"
    if isinstance(reason, BootWarning):  # the one below, made an error
        raise reason
    place = traceback.extract_tb(reason.__traceback__)[-1]
    fault = f"{type(reason).__name__} in {place.name}: {reason}"
    warn(f"The translator failed ({fault}). That is a fault of pyboot's; please report it.")
    return f"a fault of pyboot's, and not of the script ({fault})"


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
        part for part in walk(node) if isinstance(part, Call) and part.name in ("data", "assign")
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
