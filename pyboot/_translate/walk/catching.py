"""Catching errors and warnings: ``try``, ``tryCatch`` and their kin.

Only the exceptions that stand for R's errors are caught. An assertion, an index out of range or
arrays that do not fit are the translation's own checks, and stop the script as they do elsewhere.
"""

import ast
import functools
import re
from collections.abc import Callable, Collection, Iterable
from typing import TYPE_CHECKING

from ..._rlang.syntax import Argument, Call, Constant, Function, Name, Node, call as r_call
from ..model.bindings import Binding, Lost
from ..model.conditions import MESSAGE, exception_for
from ..model.context import Attempt
from ..model.kinds import NULL, Kind, Untranslatable, result
from ..model.python import Code, call, code, lift, names_in
from ..model.statements import Mark
from ..model.survey import Temporary, own_calls, reads_its_frame, statements_of, survey, target_name
from ..model.table import DOTS, Unevaluated, match, translates
from ..model.traits import Class, Trait
from ..model.values import Value, as_node, stand_in
from ..rewrite.endings import at_the_end, without_last_returns
from ..rewrite.forms import from_base
from .blocks import body, statement_form
from .branches import join_paths, path_of
from .effects import reachable_calls
from .paths import conversions, meet

if TYPE_CHECKING:
    from .translator import Translator


_CATCHING = ("try", "tryCatch", "withCallingHandlers", "suppressWarnings")
_CLASSES = {
    "error": "error",
    "simpleError": "error",
    "warning": "warning",
    "simpleWarning": "warning",
}
_UNHANDLED = {"None", "simpleMessage", "interrupt"}
_TRAITS = {
    "try": Trait.MAY_BE_TRY_ERROR,
    "error": Trait.MAY_BE_ERROR,
    "warning": Trait.MAY_BE_WARNING,
    "message": Trait.MAY_BE_ERROR,
}
# A BootError of these may be a check of the translation's, or may wrap one.
_CHECKING = re.compile(r"(|ts|cens|tilt\.)boot|Boot|bootstrap|jackknife|bcanon|empinf|read.*|load")
_OF_FILES = re.compile(r"read.*|write.*|load|save.*|setwd")
# With these, a handler may choose by the wording of a message.
_READING = {"grepl", "grep", "regexpr", "startsWith", "str_detect", "==", "!=", "%in%"}

Finish = Callable[[Node], Node]


def is_catching(t: "Translator", node: Call) -> bool:
    """Tell whether a call becomes a ``try`` or a ``with``."""
    is_needed = node.name != "suppressWarnings" or "warning" in t.session.catches
    return node.name in _CATCHING and is_needed and t.scope.find(node.name, function=True) is None


@statement_form(*_CATCHING[:-1], operands=range(1, 9))
def _catching_statement(t: "Translator", node: Call, prints: bool) -> None:
    if not is_catching(t, node):
        raise Untranslatable(f"the script has its own {node.name}()")
    catch(t, node, None, prints=prints)


@translates(*_CATCHING)
def _catching_expression(t: "Translator", *arguments: Unevaluated) -> Value:
    given = tuple(Argument(label, as_node(node)) for label, node in arguments if node)
    node = Call(Name(t.invocation.entry.name), given)
    return t.in_steps(node, "result") if is_catching(t, node) else t.value(_parts(node)[0])


def _parts(node: Call) -> tuple[Node, dict[str, Node]]:
    formals = ["expr", "silent"] if node.name == "try" else ["expr", DOTS, "finally"]
    matched, dots = match(node.name, formals, node.arguments)
    others = {str(label): value for label, value in (*dots, *matched.items()) if value}
    known = {"expr", "silent", *_CLASSES, *["finally"] * (node.name == "tryCatch")}
    unknown = others.keys() - known if node.name != "tryCatch" else others.keys() & _UNHANDLED
    if "expr" not in others or unknown:
        raise Untranslatable(f"{node.name}() with a handler of such conditions")
    return others.pop("expr"), {_CLASSES.get(label, label): v for label, v in others.items()}


def catch(
    t: "Translator", node: Call, finish: Finish | None, always: bool = True, prints: bool = False
) -> None:
    """Translate a call that catches. ``finish`` makes the statement that takes its value."""
    expr, handlers = _parts(node)

    def steps_of(code: Node) -> list[ast.stmt]:
        return body(t, at_the_end(code, finish, always) if finish else code, prints)

    handlers = _for_each_class(t, expr, handlers)
    if node.name in ("withCallingHandlers", "suppressWarnings"):
        _calling(t, node, handlers, functools.partial(steps_of, expr))
        return
    last, silent = handlers.pop("finally", None), handlers.pop("silent", None)
    if len(handlers) > 1 and "stop" in survey([next(iter(handlers.values()))]).called:
        inner = next(iter(handlers))  # the later handler catches what the earlier one raises
        expr = Call(node.function, (Argument(None, expr), Argument(inner, handlers.pop(inner))))
    exits, draws = len(t.scope.exits), len(t.work.draws)
    waiting = {"error"} if node.name == "try" else {_waits_for(t, how) for how in handlers}
    translate = functools.partial(_while_catching, t, waiting, functools.partial(steps_of, expr))
    tried = path_of(t, translate)
    if handlers and _made_ready(t, node, tried):
        del t.work.draws[draws:]
        tried = path_of(t, translate)
    if node.name == "try":
        is_silent = silent is not None and t.value(silent).kind.known is True
        handlers = {"try": _handler_of_try(is_silent)}
    reached = reachable_calls(t.scope, survey([expr]))
    caught = [_handled(t, node, tried, how, f, steps_of, reached) for how, f in handlers.items()]
    join_paths(t, node, [tried, *(path for path, _ in caught)])
    for how in handlers:
        if how == "warning":
            tried.steps = [_within(call("rstats.catch_warnings"), tried.steps)]
        elif _waits_for(t, how) == "warning" and "warning" not in handlers:
            own = exception_for(t.conditions[how].order)
            raising = call("warnings.catch_warnings", action="error", category=own)
            tried.steps = [_within(raising, tried.steps)]
    clauses = [ast.ExceptHandler(*clause, path.steps) for path, clause in caught]
    digits, final = t.session.digits, [] if last is None else body(t, last) or [ast.Pass()]
    if t.session.digits != digits:  # as on.exit(options(old)) does, however the code is left
        t.scope.exits[exits:] = [s.but(digits=t.session.digits) for s in t.scope.exits[exits:]]
    t.work.steps += [ast.Try(tried.steps, clauses, [], final)] if clauses or final else tried.steps


def _for_each_class(t: "Translator", expr: Node, handlers: dict[str, Node]) -> dict[str, Node]:
    """A handler of any condition takes all that none before it does."""
    reached = reachable_calls(t.scope, survey([expr])) or {"message"}
    if "suppressMessages" in reached and handlers.keys() & {"message", "condition"}:
        raise Untranslatable("a handler waits for messages, of which some are suppressed")
    found: dict[str, Node] = {}
    for how, handler in handlers.items():
        classes = ("error", "warning", *{"message"} & reached) if how == "condition" else (how,)
        found |= {name: found.get(name, handler) for name in classes}
    return found


def _waits_for(t: "Translator", how: str) -> str:
    """Tell whether a handler's class is one of errors, of warnings or of messages."""
    is_warning = how == "warning" or "warning" in t.conditions.get(how, NULL).order
    return "warning" if is_warning else "message" if how == "message" else "error"


def _while_catching(
    t: "Translator", classes: Iterable[str], translate: Callable[[], list[ast.stmt]]
) -> list[ast.stmt]:
    outer = t.session.catches
    t.session = t.session.but(catches=outer.union(classes))
    steps = translate()
    t.session = t.session.but(catches=outer)
    return steps


def _within(manager: Code, steps: list[ast.stmt]) -> ast.stmt:
    return ast.With([ast.withitem(manager)], steps, lineno=0)


def _handler_of_try(is_silent: bool) -> Function:
    error = Temporary("caught error")
    shown = [from_base("message", Constant("Error: ", "character"), error)] * (not is_silent)
    return Function(
        (Argument(error.name, None),), r_call("{", *shown, from_base("invisible", error))
    )


def _handled(
    t: "Translator",
    node: Call,
    tried: Attempt,
    how: str,
    handler: Node,
    steps_of: Callable[[Node], list[ast.stmt]],
    reached: set[str] | None,
) -> tuple[Attempt, tuple[Code, str | None]]:
    """Translate a handler. Also return the classes and the name for its ``except``."""
    if how not in _TRAITS and how not in t.conditions:
        raise Untranslatable(f"a handler waits for {how}, which nothing is seen to raise")
    trait = _TRAITS.get(how) or _TRAITS[_waits_for(t, how)]
    kind = t.conditions.get(how, result(Class.CONDITION)).but(traits=trait)
    kind = kind.but(order=MESSAGE) if how == "message" else kind
    parameter, inline = _in_place(t, handler) or ("", None)
    is_own = inline is not None and parameter.isidentifier()
    error = Binding(t.names.of(parameter) if is_own else t.temporary("error"), kind)

    def translate() -> list[ast.stmt]:
        t.scope.bindings.update(_interrupted(t, node, tried))
        t.session = t.session.joined(tried.session, node.span.line)
        t.scope.bindings[parameter] = error
        steps = steps_of(inline or Call(handler, (Argument(None, as_node(error.value())),)))
        del t.scope.bindings[parameter]
        return steps

    path, asks = path_of(t, translate), survey([handler])
    if asks.called & _READING and asks.called & {"conditionMessage", "$"}:
        t.caveat("the handler may choose by a message, which pyboot words in its own way", "pass")
    if how in ("try", "error") and (reached is None or any(map(_CHECKING.fullmatch, reached))):
        path.steps.insert(0, ast.Expr(call("rstats.reraise_checks", error.value())))
    name = error.name if error.name in names_in(*path.steps) else None
    if kind.order:
        return path, (exception_for(kind.order), name)
    return path, (code("UserWarning") if how == "warning" else _errors(reached), name)


def _errors(reached: set[str] | None) -> Code:
    """Name the exceptions that stand for R's errors. Any other is a failed check."""
    classes = ["BootError", "RuntimeError"]
    classes += ["np.linalg.LinAlgError"] * (reached is None or "chol" in reached)
    classes += ["OSError"] * (reached is None or any(map(_OF_FILES.fullmatch, reached)))
    return lift(tuple(map(code, classes)))


def _made_ready(t: "Translator", node: Call, tried: Attempt) -> bool:
    """Convert variables beforehand to what the code makes them, since it may stop anywhere."""
    before, lost = t.scope.bindings, _interrupted(t, node, tried)
    names = (name for name, found in lost.items() if isinstance(found, Lost) and name in before)
    wanted = {name: meet(node, before[name], tried.changes[name], widen=True) for name in names}
    if steps := conversions(before, wanted):
        t.work.steps += steps
        before.update({name: found for name, found in wanted.items() if isinstance(found, Binding)})
    return bool(steps)


def _interrupted(t: "Translator", node: Call, tried: Attempt) -> dict[str, Binding | Lost]:
    """When a handler starts, each variable is as it was before the code or as it is after it."""
    before, met = t.scope.bindings, {}
    *earlier, last = statements_of(_parts(node)[0])
    if isinstance(last, Call) and last.name in ("<-", "="):  # it is not made, if there is an error
        last = last.operands[-1]
    made, every = survey([*earlier, last]).assigned, survey([node]).assigned
    for name, after in tried.changes.items():
        if name in (made if name in before else every):
            met[name] = meet(node, before.get(name, after), after)
            if conversions(before, {name: met[name]}) or conversions(
                tried.changes, {name: met[name]}
            ):
                reason = "its kind depends on where the error comes"
                met[name] = Lost(node.span.line, Mark(node.span, reason, None))
    return met


def _in_place(t: "Translator", handler: Node) -> tuple[str, Node] | None:
    """Return a handler's parameter and its code, if that means the same outside a function."""
    if not isinstance(handler, Function) or len(handler.parameters) != 1:
        return None
    code, around = without_last_returns(handler.body), t.scope.survey
    parameter, found = str(handler.parameters[0].name), survey([code])
    is_private = all(
        around.mentions[name] <= found.mentions[name] and name not in found.changed
        for name in found.assigned
    )
    is_free = parameter not in around.unbound and parameter not in t.scope.bindings
    if (
        not (is_private and is_free)
        or reads_its_frame(code)
        or len(t.scope.masks) > t.scope.inherited
    ):
        return None
    return parameter, _with_own_assignments(code, t.scope.bindings.keys())


def _with_own_assignments(node: Node, own: Collection[str]) -> Node:
    """A handler's ``<<-`` sets the variables of the function that it stands in."""
    if not isinstance(node, Call) or "<<-" not in own_calls(node):
        return node
    is_own = node.name == "<<-" and target_name(node) in own
    arguments = tuple(Argument(k, v and _with_own_assignments(v, own)) for k, v in node.arguments)
    return Call(Name("<-") if is_own else node.function, arguments, node.span)


def _calling(
    t: "Translator", node: Call, handlers: dict[str, Node], translate: Callable[[], list[ast.stmt]]
) -> None:
    """Let code go on after a warning, which a handler may take note of."""
    manager = call("warnings.catch_warnings", action="ignore")
    if node.name == "withCallingHandlers":
        if handlers.keys() != {"warning"}:
            raise Untranslatable("withCallingHandlers() with another handler than warning")
        warning = stand_in(Kind("object", cls=Class.CONDITION, traits=Trait.MAY_BE_WARNING))
        handler = t.callback(handlers["warning"], [warning], hint="on_warning")
        if handler.outcome.draws or "warning" in t.session.catches:
            raise Untranslatable("a handler of warnings draws, or stands within another")
        manager = call("rstats.catch_warnings", handler.code)
    t.emit(_within(manager, _while_catching(t, handlers, translate)))
