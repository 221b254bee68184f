"""The functions that reach variables by their names."""

import functools
from collections.abc import Iterator

from ... import rstats
from ..._rlang.deparser import deparse
from ..._rlang.syntax import Call, Name, is_call, walk
from ..._tables.collation import sort_texts
from ..model.bindings import Binding
from ..model.context import constant
from ..model.kinds import Kind, Untranslatable, scalar, vector
from ..model.python import call, code
from ..model.survey import Temporary, survey
from ..model.table import Lazy, Unevaluated, translates, word
from ..model.traits import Trait
from ..model.values import NOTHING, Value, as_node, expected, literal
from ..model.widening import joined
from .assigning import assign
from .closures import Closure
from .translator import Translator


@translates("assign", refuses="pos inherits")
def _assign(t: Translator, x: Value, value: Value, *, envir: Lazy | None = None) -> Value:
    is_global = envir is not None and deparse(as_node(envir)) in (".GlobalEnv", "globalenv()")
    name = x.kind.known and constant(t, x)
    if not isinstance(name, str) or (envir and not is_global):
        raise Untranslatable("assign() to a name that is computed, or in another environment")
    return assign(t, Name(name), value, is_outer=is_global)


@translates("get", refuses="mode inherits")
def _get(t: Translator, x: Value, pos: Lazy | None = None, envir: Lazy | None = None) -> Value:
    """A name from a vector of constants chooses among those variables."""
    if place := envir or pos:
        if not is_call(as_node(place), "environment"):
            raise Untranslatable("get() from another environment")
        return t.r("[[", place, x)
    if not x.kind.among:
        return t.value(Name(constant(t, x, "")))
    choices = t.r("list", *(Unevaluated(name, Name(name)) for name in dict.fromkeys(x.kind.among)))
    return t.r("[[", choices, x)


@translates("exists", refuses="where envir frame inherits")
def _exists(t: Translator, x: Value, *, mode: Value | None = None) -> Value:
    name = x.kind.known and constant(t, x)
    found = t.scope.find(str(name), function=constant(t, mode) == "function")
    is_unsure = t.scope.loops or not t.scope.is_top or t.session.has_hidden_names
    if (
        not isinstance(name, str)
        or (is_unsure and (t.scope.survey.assigned[name] or name in t.scope.defaults))
        or (t.session.has_hidden_names and not found)
    ):
        raise Untranslatable("exists() of a name that may or may not have been assigned")
    if found is None or (isinstance(found, Binding) and found.kind.shape == "function"):
        return literal(found is not None or t.look_up(name) is not None)
    return Value(code("_0 in globals()", t.names.of(name)), scalar("logical"))


@translates("rm", "remove", refuses="pos envir inherits")
def _remove(t: Translator, *names: Unevaluated, list: Lazy | None = None) -> Value:
    """Python's variables stay, but the names now mean what they meant before."""
    scope = t.scope
    is_everything = (
        isinstance(list, Call) and list.name == "ls" and "pattern" not in dict(list.arguments)
    )
    known = t.value(list).kind.known if list and not is_everything else ()
    listed = known if isinstance(known, tuple) or known is None else (known,)
    if listed is None:
        raise Untranslatable("rm() of names that are computed")
    gone = (
        [*scope.bindings] if is_everything else [*map(str, listed), *(word(n.node) for n in names)]
    )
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


@translates("ls", "objects", refuses="name pos envir all.names sorted")
def _list_names(t: Translator, *, pattern: Value | None = None) -> Value:
    """The names are known when translating, unless a branch or a gap has a say in them."""
    nodes = [node for top in t.script for node in walk(top)]
    ours = {node.name for node in nodes if isinstance(node, Temporary)}
    own = (k for k, b in t.scope.bindings.items() if not getattr(b, "is_borrowed", False))
    names = sort_texts(name for name in own if name not in ours and not name.startswith("."))
    if pattern is not None and names:
        wanted = constant(t, pattern, "")
        names = [name for name in names if rstats.grepl(wanted, name)]
    unsure = survey(node for node in nodes if is_call(node, "if")).assigned
    if not t.scope.is_top or t.scope.loops or t.session.has_hidden_names or unsure.keys() & names:
        raise Untranslatable("ls() where it is not known which variables there are")
    return Value(call("np.array", names), vector("text", len(names), constant=tuple(names)))


@translates("mget", refuses="envir mode ifnotfound inherits")
def _get_several(t: Translator, x: Value) -> Value:
    if x.kind.element != "text":
        raise expected("the names of variables", x)
    known = constant(t, x)
    names = known if isinstance(known, tuple) else (known,)
    return t.r("list", *(Unevaluated(name, Name(name)) for name in names))


@translates("environment")
def _enclosed(t: Translator, fun: Value) -> Value:
    """Give the variables that a function shares with the call that made it."""
    held = fun.kind.function
    members = [getattr(m, "function", fun).kind.function for m in getattr(held, "members", ())]
    closures = [own for own in members if isinstance(own, Closure) and not own.scope.is_top]
    if not closures or len(closures) < len(members):
        raise Untranslatable("environment() of a function that no other has made")
    kinds = [
        Kind("record", fields=tuple(_shared_with(closure)), traits=Trait.PARTIAL)
        for closure in closures
    ]
    node = code("inspect.getclosurevars(_0).nonlocals", fun)
    return Value(node, functools.reduce(joined, kinds), shared=True)


def _shared_with(closure: Closure) -> Iterator[tuple[str, Kind]]:
    for name in survey([closure.node]).unbound:
        found = closure.scope.bindings.get(name)
        if isinstance(found, Binding) and found.name == name and not found.from_zero:
            yield name, found.kind
