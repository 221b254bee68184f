"""The language."""

import ast
from collections.abc import Callable

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Argument, Call, Constant, Name, is_call, walk
from ...model.data_sets import find_data, seek_data
from ...model.kinds import Kind, Untranslatable, joined, scalar
from ...model.lines import statement
from ...model.python import call, code, text
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import (
    NOTHING,
    Value,
    array,
    conformed,
    constant,
    definitely,
    effect,
    held,
    literal,
    spelled_out,
)
from ...walk import closures
from ...walk.assigning import assign
from ...walk.effects import is_known_function
from ...walk.flow import as_branches, condition
from ...walk.translator import Translator
from .masks import among, columns_of


def word(node: Lazy | None) -> str:
    """Read an argument that is a name, or text that stands for one."""
    if isinstance(node, Name):
        return node.name
    if isinstance(node, Constant) and isinstance(node.value, str):
        return node.value
    raise Untranslatable("a name is computed")


@translates(
    "force",
    "suppressWarnings",
    "suppressMessages",
    "suppressPackageStartupMessages",
    "identity",
    "I",
)
def _itself(t: Translator, x: Value = NOTHING) -> Value:
    return x


@translates("(")
def _brackets(t: Translator, x: Value) -> Value:
    return x.but(visible=True)


@translates("invisible")
def _invisible(t: Translator, x: Value = NOTHING) -> Value:
    return x.but(visible=False)


@translates("{")
def _braces(t: Translator, *parts: Unevaluated) -> Value:
    if len(parts) != 1 or parts[0].node is None:
        raise Untranslatable("several statements stand inside an expression")
    return t.value(parts[0].node)


@translates("<-", "=")
def _assignment(t: Translator, target: Lazy, value: Lazy) -> Value:
    """An assignment inside an expression runs before its statement."""
    if isinstance(target, Value):
        raise Untranslatable("the target of the assignment is not a variable")
    if not isinstance(target, Call):
        return assign(t, target, value)
    given = t.value(value)
    given = given if given.kind.constant is not None else t.named(held(given), "value")
    assign(t, target, given)
    return given.but(visible=False)


@translates("if")
def _if(t: Translator, test: Lazy, yes: Lazy, no: Lazy | None = None) -> Value:
    chosen = condition(t, test)
    if isinstance(chosen.code, ast.Constant):
        branch = yes if chosen.code.value else no
        return NOTHING if branch is None else t.value(branch)
    first, second = (
        NOTHING if branch is None else held(t.without_steps(branch)) for branch in (yes, no)
    )
    kind = joined(first.kind, second.kind)
    return Value(
        code("_1 if _0 else _2", chosen, conformed(first, kind), conformed(second, kind)),
        kind,
        shared=True,
    )


@translates("switch")
def _switch(t: Translator, *parts: Unevaluated) -> Value:
    arguments = [Argument(p.label, p.node) for p in parts if not isinstance(p.node, Value)]
    if len(arguments) < len(parts):
        raise Untranslatable("switch() on computed arguments")
    return t.value(as_branches(t, Call(Name("switch"), tuple(arguments))))


@translates("::", ":::")
def _qualified(t: Translator, package: Lazy, name: Lazy) -> Value:
    if found := find_data(word(name), [word(package)]):
        return found
    if not is_known_function(word(name)) and (found := seek_data(word(name), [word(package)])):
        return found
    return closures.builtin(word(name))


@translates("%>%")
def _pipe(t: Translator, lhs: Lazy, rhs: Lazy) -> Value:
    target = Call(rhs, ()) if isinstance(rhs, Name) or is_call(rhs, "::") else rhs  # type: ignore[arg-type]
    if not isinstance(target, Call) or target.name == "(":
        raise Untranslatable("%>% is followed by something other than a call")
    in_formulas = {id(part) for node in walk(target) if is_call(node, "~") for part in walk(node)}
    dots = [
        p
        for p in walk(target)
        if isinstance(p, Name) and p.name == "." and id(p) not in in_formulas
    ]
    is_placed = target.name == "{" or any(value in dots for value in target.operands)
    if len(dots) <= is_placed and target.name != "{":
        arguments = [(label, lhs if value in dots else value) for label, value in target.arguments]
        return t.call(
            function_name(target),
            arguments if is_placed else [(None, lhs), *arguments],
            qualified=not target.name,
        )
    value = t.once(t.value(lhs), "piped")
    with t.masked(lambda name, further: value if name == "." else further()):
        return t.call(
            function_name(target),
            [*[(None, value)] * (not is_placed), *target.arguments],
            qualified=not target.name,
        )


@translates("%<>%")
def _pipe_back(t: Translator, lhs: Lazy, rhs: Lazy) -> Value:
    if isinstance(lhs, Value):
        raise Untranslatable("the target of the assignment is not a variable")
    assign(t, lhs, t.r("%>%", lhs, rhs))
    return NOTHING


@translates("with", "%$%")
def _with(t: Translator, data: Value, expr: Lazy) -> Value:
    return among(t, t.once(data, "frame"), expr)


@translates("attach")
def _attach(t: Translator, what: Value, *options: Unevaluated) -> Value:
    if t.scope is not t.top or what.source is None:
        raise Untranslatable("attach() of something other than a variable, or inside a function")
    name = what.source
    if t.top.survey.assigned[name] > 1 or name in t.top.survey.changed:  # R attaches a copy
        what = t.named(Value(code("_0.copy()", what), what.kind), f"attached_{name}")
    t.attached.append(columns_of(t, what.but(rows=text(what)), before_variables=False))
    t.attached_names.append(name)
    return NOTHING


@translates("detach")
def _detach(t: Translator, name: Lazy | None = None, *options: Unevaluated) -> Value:
    label = (
        t.attached_names[-1]
        if name is None and t.attached_names
        else deparse(name).strip("\"'")
        if name and not isinstance(name, Value)
        else ""
    )
    if label in t.attached_names:
        k = len(t.attached_names) - 1 - t.attached_names[::-1].index(label)
        del t.attached[k], t.attached_names[k]
    elif label.startswith("package:"):
        t.packages = [
            package for package in t.packages if package != label.removeprefix("package:")
        ]
    return NOTHING


@translates("stop")
def _stop(t: Translator, *parts: Value, call_: Lazy | None = None) -> Value:
    t.before.append(statement(ast.Raise(call("RuntimeError", t.r("paste0", *parts)))))
    return NOTHING


@translates("stopifnot")
def _stopifnot(t: Translator, *tests: Value) -> Value:
    t.before += [statement(ast.Assert(definitely(t.r("all", test)).code)) for test in tests]
    return NOTHING


@translates("warning")
def _warning(t: Translator, *parts: Value, call_: Lazy | None = None) -> Value:
    return effect(call("warnings.warn", t.r("paste0", *parts), stacklevel=2))


@translates("missing")
def _missing(t: Translator, x: Lazy) -> Value:
    return literal(word(x) in t.scope.unsupplied)


@translates("is.null")
def _is_null(t: Translator, x: Value) -> Value:
    if x.kind.element in ("plain", "any") and isinstance(x.code, ast.Attribute):  # a file's column
        return Value(code("_0 not in _1", x.code.attr, x.code.value), scalar("logical"))
    if x.kind.nullable or x.kind.shape == "unknown" or isinstance(x.code, ast.Subscript):
        return Value(code("_0 is None", x), scalar("logical"))
    if x.kind.tag == "grows":
        return Value(code("len(_0) == 0", x), scalar("logical"))
    return literal(x.kind.shape == "null")


_TESTS: dict[str, Callable[[Kind], bool]] = {
    "is.data.frame": lambda kind: kind.shape == "frame",
    "is.matrix": lambda kind: kind.is_grid,
    "is.function": lambda kind: kind.shape == "function",
    "is.list": lambda kind: kind.shape in ("list", "record", "frame", "object"),
    "is.vector": lambda kind: (
        (kind.is_flat and kind.element != "factor") or kind.shape in ("list", "record")
    ),
    "is.factor": lambda kind: kind.element == "factor",
    "is.character": lambda kind: kind.element == "text",
    "is.logical": lambda kind: kind.element == "logical",
    "is.numeric": lambda kind: kind.element in ("integer", "real", "number"),
}


def _kind_test(name: str) -> None:
    @translates(name)
    def build(t: Translator, x: Value) -> Value:
        if name == "is.numeric" and x.kind.is_flat and x.kind.element in ("any", "plain"):
            return Value(code("_0.dtype.kind in 'iuf'", array(x)), scalar("logical"))
        is_about_elements = name.endswith(("factor", "character", "logical", "numeric", "vector"))
        if (
            x.kind.shape == "unknown"
            or x.kind.nullable
            or (is_about_elements and x.kind.is_flat and x.kind.element in ("any", "plain", "none"))
        ):
            raise Untranslatable(f"{name}() of a value whose kind is not known")
        return literal(bool(_TESTS[name](x.kind)))


for _name in _TESTS:
    _kind_test(_name)


@translates("match.arg")
def _match_arg(t: Translator, arg: Lazy) -> Value:
    choices = t.scope.defaults.get(word(arg))
    words = () if choices is None else constant(t.value(choices))
    if not isinstance(words, tuple) or not words:
        raise Untranslatable("match.arg() of an argument with no choices")
    if word(arg) in t.scope.unsupplied:
        return literal(words[0])
    given = t.value(arg)
    return given if constant(given) in words else spelled_out(given, words) or given


@translates("try")
def _try(t: Translator, expr: Lazy, silent: Lazy | None = None) -> Value:
    """Catching errors would also hide those of the translation's own checks."""
    value = t.value(expr)
    if value is not NOTHING and not isinstance(value.code, ast.Constant):
        t.caveat = "an error here stops the script, where R would catch it"
    return value


@translates("tryCatch")
def _try_catch(t: Translator, expr: Lazy, *, error: Lazy | None = None) -> Value:
    return _try(t, expr)


@translates("inherits")
def _inherits(t: Translator, x: Value, what: Value) -> Value:
    if constant(what) not in ("try-error", "error"):
        raise Untranslatable("inherits() of another class than an error")
    return literal(False)
