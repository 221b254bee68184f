"""The functions of base R that reach into the walk itself: they read or set its variables."""

from ..._rlang.syntax import Call, Function, Name, Node, call as r_call, is_call
from ..model.context import constant
from ..model.data_sets import find_data, seek_data
from ..model.kinds import UNKNOWN, Untranslatable, scalar
from ..model.packages import catalogue
from ..model.python import code, stop_if
from ..model.survey import ASSIGNMENTS, Temporary, survey
from ..model.table import DOTS, Lazy, Unevaluated, translates, word
from ..model.values import NOTHING, Value, array, as_node, held, literal, single, spelled_out
from ..rewrite.endings import at_the_end, with_last
from ..rewrite.forms import null
from . import branches, loops, returns  # noqa: F401  (they enter their forms)
from .assigning import assign, bind
from .blocks import body, check_draws, statement_form
from .catching import catch, is_catching
from .closures import anonymous
from .resolving import from_package, packages_of
from .translator import Translator

_ONE_OF = "'arg' should be one of "


@statement_form(*ASSIGNMENTS, operands=range(2, 3))
def _assignment_statement(t: Translator, node: Call, prints: bool) -> None:
    target, source = node.operands

    def finish(last: Node) -> Node:
        return with_last(node, last, last.span)

    is_block = is_call(source, "{", "if") and "{" in survey([source]).called
    if is_block and isinstance(source, Call) and source.operands:
        t.work.steps += body(t, at_the_end(source, finish, always=True))
    elif isinstance(source, Call) and is_catching(t, source):
        catch(t, source, finish)
    else:
        assign(t, target, source, is_outer=node.name == "<<-")
        check_draws(t)


@translates(*ASSIGNMENTS)
def _assignment_expression(t: Translator, target: Lazy, value: Lazy) -> Value:
    """An assignment inside an expression runs before its statement."""
    if isinstance(target, Value):
        raise Untranslatable("the target of the assignment is not a variable")
    is_outer = t.invocation.entry.name == "<<-"
    if not isinstance(target, Call):
        return assign(t, target, value, is_outer)
    given = t.value(value)
    given = given if given.kind.constant is not None else t.named(held(given), "value")
    assign(t, target, given, is_outer)
    return given.but(visible=False)


@translates("{")
def _braces(t: Translator, *parts: Unevaluated) -> Value:
    *opening, last = nodes = [as_node(node) for _, node in parts if node] or [null()]
    if all(isinstance(node, Call) and _sets_temporary(node) for node in opening):
        for node in opening:
            t.value(node)
        return t.value(last)
    first, end = nodes[0].span, last.span
    span = first._replace(end=end.end, last_line=end.last_line) if end.line else first
    block = Call(Name("{"), r_call("", *nodes).arguments, span)
    # Among a frame's columns, what it assigns is its own.
    return _local(t, block) if len(t.scope.masks) > t.scope.inherited else t.in_steps(block)


@translates("::", ":::")
def _qualified(t: Translator, pkg: Lazy, name: Lazy) -> Value:
    return from_package(t, word(pkg), word(name))


@translates("sys.nframe")
def _depth(t: Translator) -> Value:
    """Scripts ask only whether it is 0, as it is unless they are sourced."""
    return literal(int(bool(t.sourcing) or not t.scope.is_top))


@translates("...length")
def _count_of_dots(t: Translator) -> Value:
    return t.r("length", r_call("list", Name(DOTS)))


@translates("missing")
def _missing(t: Translator, x: Lazy) -> Value:
    if word(x) in t.scope.optional:
        return Value(code("_0 is None", t.value(x)), scalar("logical"))
    return literal(word(x) in t.scope.unsupplied)


@translates("match.arg")
def _match_arg(t: Translator, arg: Lazy, choices: Lazy | None = None) -> Value:
    listed = choices or t.scope.defaults.get(word(arg))
    words = t.value(listed).kind.words if listed else None
    if choices is not None and not words:
        return _checked_choice(t, single(t.value(arg)), array(t.value(choices)))
    if not words or len(words) < 2:
        raise Untranslatable("match.arg() of an argument with no choices")
    if choices is None and word(arg) in t.scope.unsupplied:
        return (first := literal(words[0])).but(kind=first.kind.but(among=words))
    given = t.value(arg)
    if given.kind.constant is not None and "error" not in t.session.catches:
        return spelled_out(given, words) or given
    if "error" in t.session.catches:
        return _checked_choice(t, single(given), t.r("c", *map(literal, words)))
    node = code("next(word for word in _0 if word.startswith(_1))", words, single(given))
    whole = [word for word in words if word.startswith(str(given.kind.setting))]
    if any(a != b and a.startswith(b) for a in words for b in words):  # a whole word comes first
        node = code("_0 if _0 in _1 else _2", t.once(given, "choice"), words, node)
    return Value(node, scalar("text", setting=whole[0] if len(whole) == 1 else None, among=words))


def _checked_choice(t: Translator, given: Value, choices: Value) -> Value:
    given, choices = t.once(given, "choice"), t.once(choices, "choices")
    template = "[_0] if _0 in _1 else [word for word in _1 if word.startswith(_0)]"
    found = t.named(Value(code(template, given, choices), UNKNOWN), "matches")
    words = code("""_0 + ", ".join(f"\u201c{word}\u201d" for word in _1)""", _ONE_OF, choices)
    t.emit(stop_if(code("len(_0) != 1", found), words))
    return Value(code("_0[0]", found), scalar("text"))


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
    started = t.named(t.r("proc.time"), "started")
    t.work.steps += body(t, expr)
    return t.r("-", t.r("proc.time"), started)


def _sets_temporary(node: Call) -> bool:
    return node.name == "<-" and any(isinstance(part, Temporary) for part in node.operands[:1])


@translates("local")
def _local(t: Translator, expr: Lazy) -> Value:
    code = as_node(expr)
    return t.apply(anonymous(t, Function((), code, code.span)), [], hint="block")
