"""All the calls in some code that have no translation, whichever the walk met first."""

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeVar

from ..._rlang.syntax import Call, Name, Node, Span, children
from ..model.bindings import DependsOnGap
from ..model.kinds import Builtin, Untranslatable
from ..model.survey import ASSIGNMENTS, function_name, qualified_name, survey
from ..model.table import DOTS, TABLE, Unevaluated
from .effects import why_unknown

if TYPE_CHECKING:
    from .translator import Translator

# What these hold is read by the function that gets it, and is not called as it stands.
_QUOTING = {
    "~",
    "expression",
    "bquote",
    "quote",
    "substitute",
    "aes",
    "cols",
    "cols_only",
    "locale",
}
_SYNTAX = {
    "for",
    "while",
    "repeat",
    "break",
    "next",
    "return",
    "<<-",
    "desc",
    "ls",
    "source",
    "on.exit",
    "UseMethod",
}

E = TypeVar("E", bound=Exception)


def untranslated_calls(t: "Translator", node: Node) -> list[str]:
    """Give a reason for each function, or argument of one, that is not in the table."""
    found = survey([node])
    own = {*found.assigned, *found.inner, *_SYNTAX}
    reasons = (_fault_of(t, call) for call in _calls(node) if call.name not in own)
    return list(dict.fromkeys(filter(None, reasons)))


def _calls(node: Node) -> Iterator[Call]:
    waiting, targets = [node], set[Node]()
    while waiting:
        part = waiting.pop()
        if isinstance(part, Call) and part.name in _QUOTING:
            continue
        if isinstance(part, Call) and (part.name in ASSIGNMENTS or part in targets):
            targets.update(part.operands[:1])  # names(x) <- 1 does not call names()
        if isinstance(part, Call) and part not in targets and function_name(part):
            yield part
        waiting += reversed(children(part))


def _fault_of(t: "Translator", call: Call) -> str | None:
    try:
        function = t.function(call.function).kind.function
        if not isinstance(function, Builtin):
            return None
        if function.package not in TABLE.get(function.name, ()):
            return why_unknown(function, t.session)
        if not any(isinstance(part, Name) and part.name == DOTS for part in call.operands):
            TABLE[function.name][function.package].match(Unevaluated(*a) for a in call.arguments)
    except Untranslatable as reason:
        return None if isinstance(reason, DependsOnGap) else str(reason)
    return None


def with_causes(t: "Translator", node: Node, reason: str, is_dependent: bool) -> tuple[str, bool]:
    """Add the other causes to a reason. Also tell whether the code still only depends on others."""
    causes = [cause for cause in untranslated_calls(t, node) if cause not in reason]
    return "; ".join(
        [*causes, reason] if is_dependent else [reason, *causes]
    ), is_dependent and not causes


def untranslated_functions(t: "Translator", node: Node) -> list[str]:
    """Name the functions in some code that are not in the table, with any qualifier."""
    found, names = survey([node]), dict[str, None]()
    for call in _calls(node):
        with contextlib.suppress(Untranslatable):
            function = t.function(call.function).kind.function
            is_own = call.name in (*found.assigned, *found.inner, *_SYNTAX, ".", ":=")
            if (
                isinstance(function, Builtin)
                and not is_own
                and function.package not in TABLE.get(function.name, ())
            ):
                names["::".join(filter(None, qualified_name(call.function)))] = None
    return list(names)


def first_cause(span: Span, reason: E) -> E | Untranslatable:
    """The marks inside a function or a loop go with it, so its own must say what began them."""
    mark = reason.lost.mark if isinstance(reason, DependsOnGap) else None
    if mark is None or mark.span == span or not span.holds(mark.span):
        return reason
    while mark.cause and span.holds(mark.cause.span):
        mark = mark.cause
    return Untranslatable(f"at line {mark.span.line}, {mark.reason}")
