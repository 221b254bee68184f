"""The functions of base R that reach into the walk itself: they read or set its variables."""

from ..._rlang.syntax import Call, Name, is_call
from ..model.context import constant
from ..model.data_sets import find_data, seek_data
from ..model.kinds import Class, Untranslatable, result
from ..model.packages import catalogue
from ..model.python import code
from ..model.survey import ASSIGNMENTS, Temporary, survey
from ..model.table import Lazy, Unevaluated, translates, word
from ..model.values import NOTHING, Value, held, literal, spelled_out
from ..rewrite.endings import at_the_end, with_last
from . import branches, loops, returns  # noqa: F401  (they enter their forms)
from .assigning import assign, bind
from .blocks import body, check_draws, statement_form
from .resolving import from_package, packages_of
from .translator import Translator


@statement_form(*ASSIGNMENTS, operands=range(2, 3))
def _assignment_statement(t: Translator, node: Call, prints: bool) -> None:
    target, source = node.operands
    is_block = is_call(source, "{", "if") and "{" in survey([source]).called
    if is_block and isinstance(source, Call) and source.operands:
        t.work.steps += body(t, at_the_end(source, lambda last: with_last(node, last, last.span)))
        return
    assign(t, target, source, is_outer=node.name == "<<-")
    check_draws(t)


@translates("<-", "=")
def _assignment_expression(t: Translator, target: Lazy, value: Lazy) -> Value:
    """An assignment inside an expression runs before its statement."""
    if isinstance(target, Value):
        raise Untranslatable("the target of the assignment is not a variable")
    if not isinstance(target, Call):
        return assign(t, target, value)
    given = t.value(value)
    given = given if given.kind.constant is not None else t.named(held(given), "value")
    assign(t, target, given)
    return given.but(visible=False)


@translates("{")
def _braces(t: Translator, *parts: Unevaluated) -> Value:
    """Only the passes' own variables may be assigned first, since no other code reads those."""
    *opening, last = [node for _, node in parts if node] or [NOTHING]
    for node in opening:
        if not (isinstance(node, Call) and node.name == "<-" and _is_temporary(node)):
            raise Untranslatable("several statements stand inside an expression")
        t.value(node)
    return t.value(last)


def _is_temporary(assignment: Call) -> bool:
    return any(isinstance(target, Temporary) for target in assignment.operands[:1])


@translates("::", ":::")
def _qualified(t: Translator, pkg: Lazy, name: Lazy) -> Value:
    return from_package(t, word(pkg), word(name))


@translates("missing")
def _missing(t: Translator, x: Lazy) -> Value:
    return literal(word(x) in t.scope.unsupplied)


@translates("match.arg")
def _match_arg(t: Translator, arg: Lazy) -> Value:
    choices = t.scope.defaults.get(word(arg))
    words = t.value(choices).kind.words if choices else None
    if not words or len(words) < 2:
        raise Untranslatable("match.arg() of an argument with no choices")
    if word(arg) in t.scope.unsupplied:
        return literal(words[0])
    given = t.value(arg)
    return given if constant(t, given) in words else spelled_out(given, words) or given


@translates("utils::data", ignores="verbose", refuses="list lib.loc envir overwrite")
def _data(t: Translator, *names: Unevaluated, package: Value | None = None) -> Value:
    packages = [constant(t, package)] if package else packages_of(t)
    for item in names:
        name = word(item.node)
        candidates = {p: found for p in packages if (found := find_data(name, p, by_data=True))}
        if (
            not candidates
            and not t.guide
            and t.top.survey.mentions[name] <= isinstance(item.node, Name)
        ):
            continue  # nothing reads it, and R only warns if there is no such data set
        if len(candidates) > 1 and any(p.doubt and p.name in candidates for p in t.session.search):
            raise Untranslatable(f"which package's {name} it loads depends on the path taken")
        found = next(iter(candidates.values()), None) or (
            None if t.guide else seek_data(name, packages)
        )
        if found is not None and not (t.guide and found.kind.shape == "unknown"):
            bind(t, name, found)
        elif found or not any(p in catalogue() and name in catalogue()[p].data for p in packages):
            raise Untranslatable(f"it is not known which package has the data set {name}")
    return NOTHING


@translates("system.time", ignores="gcFirst")
def _system_time(t: Translator, expr: Lazy) -> Value:
    if isinstance(expr, Value):
        raise Untranslatable("system.time() of a computed value")
    started = t.named(t.r("Sys.time"), "started")
    t.work.steps += body(t, expr)
    return Value(code("time.time() - _0", started), result(Class.OTHER))


@translates("rm", "remove", refuses="pos envir inherits")
def _remove(t: Translator, *names: Unevaluated, list: Lazy | None = None) -> Value:
    """Python's variables stay, but the names now mean what they meant before."""
    scope = t.scope
    is_everything = isinstance(list, Call) and list.name == "ls"
    listed = t.value(list).kind.words if list and not is_everything else ()
    if listed is None:
        raise Untranslatable("rm() of names that are computed")
    gone = [*scope.bindings] if is_everything else [*listed, *(word(n.node) for n in names)]
    if scope.loops or scope.branches:  # after which R could not read it either
        if any(place.mask for place in t.session.search):
            raise Untranslatable(
                "a variable that may hide an attached column is removed in a block"
            )
        return NOTHING
    for name in gone:
        for layer in scope.bindings.maps:
            layer.pop(name, None)
        if scope.is_top and scope.survey.assigned[name]:
            for _, loading in t.data_sets.get(name, {}).values():
                t.emit(loading)
    return NOTHING
