"""When, and how often, R evaluates an argument. That matters if the argument draws."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Name, Node, call as r_call, is_binary, walk
from ..model.context import kind_of
from ..model.kinds import Untranslatable
from ..model.python import draws_in
from ..model.statements import Comment
from ..model.survey import ASSIGNMENTS, Piped, survey
from ..model.table import TABLE, Unevaluated, match, may_draw_by_name
from ..model.values import held
from ..rewrite.forms import null
from .closures import Closure
from .effects import may_draw

if TYPE_CHECKING:
    from .translator import Translator

_CONDITIONAL = ("if", "&&", "||", "while")
_WRAPPING = ("(", "!", "try", "tryCatch", "suppressWarnings", "withCallingHandlers", "return")


def check_lazy_draws(closure: Closure, waiting: list[str], draws_itself: bool) -> None:
    """Require that a function uses some arguments, in this order, before it draws or returns."""
    for node in _in_turn(closure.node.body):
        found = survey([node])
        if not waiting:
            break
        names = (part.name for part in walk(node) if isinstance(part, Name))
        used = list(dict.fromkeys(name for name in names if name in waiting))
        draws = draws_itself and may_draw(closure.scope, found)
        if found.called.intersection(_CONDITIONAL) and (used or draws or "return" in found.called):
            break
        is_in_turn = used == waiting[: len(used)] and not found.assigned.keys() & {*waiting} - {
            *used
        }
        is_in_turn &= len(used) < 2 or not found.called & {"cor", "cov", "tapply"}
        waiting = waiting[len(used) :] if is_in_turn else waiting
        if not is_in_turn or (draws and (waiting or not _feeds_draws(node, used))):
            waiting = waiting or used
            break
    if waiting:
        raise Untranslatable("an argument draws random numbers, which R does only when it is used")


def drawn_as_used(
    t: "Translator", closure: Closure, arguments: Sequence[Unevaluated]
) -> Sequence[Unevaluated]:
    """Draw some arguments beforehand, if the function uses them in another order than its own."""
    codes = {k: node for k, (_, node) in enumerate(arguments) if isinstance(node, Call)}
    drawing = [k for k, node in codes.items() if may_draw(t.scope, survey([node]))]
    if len(drawing) < 2:
        return arguments
    formals = [str(name) for name, _ in closure.node.parameters]
    places, _ = match("function", formals, [(a.label, k) for k, a in enumerate(arguments)])
    used = dict.fromkeys(part.name for part in walk(closure.node.body) if isinstance(part, Name))
    names = [name for name in used if places.get(name) in drawing]
    if len(names) < len(drawing) or names == sorted(names, key=formals.index):
        return arguments
    check_lazy_draws(closure, names, draws_itself=True)
    drawn = {places[name]: t.named(held(t.value(codes[places[name]])), name) for name in names}
    return [Unevaluated(label, drawn.get(k, node)) for k, (label, node) in enumerate(arguments)]


def _in_turn(node: Node) -> Iterator[Node]:
    """Split code into the pieces that R evaluates one after another, down to each first test."""
    if not isinstance(node, Call) or not survey([node]).called.intersection(("{", *_CONDITIONAL)):
        yield node
    elif node.name == "{":
        for part in node.operands:
            yield from _in_turn(part)
    elif node.name in (*_CONDITIONAL, *_WRAPPING) and node.operands:
        first, *rest = node.operands
        yield from _in_turn(first)
        yield r_call("if", *rest, *[r_call("return")] * (node.name == "return"))
    elif node.name == "for" and len(node.operands) == 3:
        yield node.operands[1]
        yield node.operands[2]
    elif node.name in ASSIGNMENTS and is_binary(node):
        yield from _in_turn(node.operands[1])
        yield r_call("<-", node.operands[0], null())
    else:
        yield node


def _feeds_draws(node: Node, names: list[str]) -> bool:
    """Tell whether a statement draws only by functions of R's that take these variables."""
    calls = [part for part in walk(node) if isinstance(part, Call)]
    drawing = [part for part in calls if may_draw_by_name(part.name)]
    is_plain = all(part.name in TABLE or part.name in ("for", "return") for part in calls)
    return is_plain and all(survey([part]).mentions.keys() >= set(names) for part in drawing)


# With a formula, these run the code of their data several times. Which of the values do they use?
_REPEATED = {"glm": (True, False), "xtabs": (False, False, True)}
_REPEATED |= dict.fromkeys(("nls", "coxph", "aov", "aggregate", "boxplot", "plot"), (False, True))


def with_repeats(
    t: "Translator", name: str, arguments: Sequence[Unevaluated]
) -> Sequence[Unevaluated]:
    """Draw the data as often as R does, as in ``glm(y ~ x, data = d[sample(n), ])``."""
    uses = (False, True) if name.endswith(".test") else _REPEATED.get(name, ())
    codes = {k: node for k, (_, node) in enumerate(arguments) if isinstance(node, Call)}
    drawing = [
        k
        for k, node in codes.items()
        if uses and not isinstance(node, Piped) and may_draw(t.scope, survey([node]))
    ]
    at = next(
        (
            k
            for k in drawing
            if arguments[k].label in (None, "data") and kind_of(t, codes[k]).shape == "frame"
        ),
        None,
    )
    first = next((node for label, node in arguments if label in (None, "formula", "x")), None)
    if at is None or first is None or kind_of(t, first).shape != "formula":
        return arguments
    used = t.value(codes[at])
    if not any(draws_in(used.code)):
        return [*arguments[:at], Unevaluated(arguments[at].label, used), *arguments[at + 1 :]]
    t.emit(Comment(f"# R's {name}() draws its data {len(uses)} times, and uses only one of them."))
    for k, is_used in enumerate(uses):
        value = t.value(codes[at]) if k else used
        if is_used:
            data = t.named(value, "drawn")
        else:
            t.emit(value.code)
    return [*arguments[:at], Unevaluated(arguments[at].label, data), *arguments[at + 1 :]]
