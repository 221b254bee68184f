"""The script's own functions. Each is translated for the kinds of the arguments that it gets.

Calls that lead to the same Python share one definition. Others get a numbered one each.
"""

import ast
import dataclasses
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..._rlang.syntax import (
    NOWHERE,
    Argument,
    Call,
    Constant,
    Function,
    Name,
    Node,
    Span,
    call,
    walk,
)
from .kinds import NULL, UNKNOWN, Kind, Untranslatable, general, joined, scalar
from .lines import Line, Mark, all_lines, assignment
from .packages import may_draw
from .python import Code, code, draws_in, is_shifted, lift, plus, text
from .scopes import Binding, DependsOnGap, Lost, Mask, Scope
from .survey import survey
from .table import DOTS, TABLE, match
from .values import Value, bare, held

if TYPE_CHECKING:
    from .translator import Given, Translator

# A variant's name is chosen last. Until then it is this, which no script holds, and its number.
PLACEHOLDER = f"f{secrets.token_hex(8)}_"
_DEEPEST_CALLS = 12


@dataclass(frozen=True)
class Parameter:
    """How a function gets one argument."""

    name: str  # in R; for one of the dots, a name of our own
    kind: Kind
    from_zero: bool = False
    label: str | None = None  # among the dots
    is_dot: bool = False


@dataclass(eq=False)
class Variant:
    """One translation of a function."""

    closure: "Closure"
    number: int
    parameters: list[str]  # as Python writes them, with any defaults
    body: list[Line]

    @property
    def placeholder(self) -> Code:
        """Its name, for now."""
        return ast.Name(f"{PLACEHOLDER}{self.number}")

    @property
    def expression(self) -> Code | None:
        """The value, if the body does nothing but return it."""
        trees = [line.tree for line in self.body if line.text or line.mark or line.defines]
        only = trees[0] if len(trees) == 1 and not self.body[0].comment else None
        return only.value if isinstance(only, ast.Return) else None


@dataclass
class Outcome:
    """What a call with certain kinds of argument leads to."""

    variant: Variant
    result: Kind
    draws: bool
    visible: bool
    borrowed: dict[tuple[str, bool], Binding | Lost | None]
    doubt: Mark | None
    passed: dict[str, "Passed"]


@dataclass(eq=False)
class Closure:
    """A function's definition, and the scope in which that ran. ``name`` is Python's."""

    node: Function
    scope: Scope
    name: str | None = None
    text: str = ""  # of the script or the chunk
    comments: list[Any] = field(default_factory=list)
    masks: tuple[Mask, ...] = ()  # the frames that were searched where it was written
    outcomes: dict[tuple[Parameter, ...], list[Outcome]] = field(default_factory=dict)
    variants: dict[str, Variant] = field(default_factory=dict)
    failure: Untranslatable | None = None
    refused: set[tuple[Parameter, ...]] = field(default_factory=set)
    statement: Span = NOWHERE  # that which defines it
    running: dict[tuple[Parameter, ...], Variant] = field(default_factory=dict)


@dataclass(eq=False)
class Passed:
    """A function that is an argument. How its receiver calls it decides its translation."""

    function: Value
    name: str
    parameters: list[Value] | None = None


def anonymous(t: "Translator", node: Function, name: str | None = None) -> Value:
    """Return a function as a value, to be translated when it is called."""
    closure = Closure(node, t.scope, name, t.source, t.comments, tuple(t.scope.masks))
    return Value(lift(None), Kind("function", detail=closure))


def builtin(name: str) -> Value:
    """Return one of R's functions as a value."""
    return Value(lift(None), Kind("function", detail=name))


def function_of(t: "Translator", node: "Node | Value") -> Value:
    """Read an argument that is a function, or its name."""
    name = node.kind.constant if isinstance(node, Value) else getattr(node, "value", None)
    name = node.name if isinstance(node, Name) else name
    if isinstance(node, Call) and node.name == "::":
        return builtin(str(getattr(node.operands[1], "name", "")))
    if isinstance(node, Call) and node.name == "~" and len(node.operands) == 1:  # purrr's lambda
        label = "." if "." in survey([node]).mentions else ".x"
        return anonymous(t, Function((Argument(label, None),), node.operands[0], node.span))
    if not isinstance(name, str):
        if (value := t.value(node)).kind.shape != "function":
            raise Untranslatable(f"{value.kind.describe()} is used as a function")
        return value
    found = t.scope.find(name, function=True)
    if isinstance(found, Lost) and (name not in TABLE or found.mark.defines_function):
        raise DependsOnGap(name, found)
    return found.value(name) if isinstance(found, Binding) else builtin(name)


def apply(
    t: "Translator", function: Value, arguments: Sequence["Given"], hint: str = "helper"
) -> Value:
    """Translate a call of a function that is a value."""
    detail = function.kind.detail
    if function.kind.tag == "distribution function" and len(arguments) == 1 and arguments[0][1]:
        points = bare(t.value(arguments[0][1]))
        heights = code(
            "_0.evaluate(_1)[()]" if points.kind.shape == "scalar" else "_0.evaluate(_1)",
            function,
            points,
        )
        return Value(
            heights, Kind(points.kind.shape, "real", size=points.kind.size, width=points.kind.width)
        )
    if function.kind.shape != "function":
        raise Untranslatable(f"{function.kind.describe()} is called as a function")
    if isinstance(detail, str):
        return t.call(detail, arguments, qualified=True)
    values = [held(t.value(node)).but(label=label) for label, node in arguments if node is not None]
    if isinstance(detail, Passed):
        return _apply_passed(t, detail, values)
    pairs = _pair(detail, values, forced=())
    outcome = _outcome(t, detail, pairs)
    _check_lazy_draws(detail, pairs)
    codes = [_argument(t, outcome, parameter, value) for parameter, value in pairs]
    formals = [name for name, _ in detail.node.parameters]
    positional: list[Code] = []
    keywords: list[ast.keyword] = []
    for k, ((parameter, value), argument) in enumerate(zip(pairs, codes, strict=True)):
        if not keywords and formals[k : k + 1] == [parameter.name] and value.label is None:
            positional.append(argument)
        else:
            keywords.append(ast.keyword(t.names.of(parameter.name), argument))
    node = ast.Call(reference(t, outcome, hint, may_be_lambda=False), positional, keywords)
    return Value(
        t.drawing(node) if outcome.draws else node,
        outcome.result,
        shared=True,
        visible=outcome.visible,
    )


def _check_lazy_draws(closure: Closure, pairs: list[tuple[Parameter, Value]]) -> None:
    """R evaluates an argument when it is first used. Those that draw must be used first."""
    waiting = [parameter.name for parameter, value in pairs if any(draws_in(value.code))]
    body = closure.node.body
    for node in body.operands if isinstance(body, Call) and body.name == "{" else [body]:
        found = survey([node])
        if not waiting or found.called & {"if", "switch", "&&", "||", "while"}:
            break
        names = (part.name for part in walk(node) if isinstance(part, Name))
        used = list(dict.fromkeys(name for name in names if name in waiting))
        is_in_turn = used == waiting[: len(used)] and not found.assigned.keys() & {*waiting} - {
            *used
        }
        is_in_turn &= len(used) < 2 or not found.called & {"cor", "cov", "tapply"}
        waiting = waiting[len(used) :] if is_in_turn else waiting
        if not is_in_turn or (
            may_draw(closure.scope, found) and (waiting or not _feeds_draws(node, used))
        ):
            waiting = waiting or used
            break
    if waiting:
        raise Untranslatable("an argument draws random numbers, which R does only when it is used")


def _feeds_draws(node: Node, names: list[str]) -> bool:
    """Tell whether a statement draws only by functions of R's that take these variables."""
    calls = [part for part in walk(node) if isinstance(part, Call)]
    drawing = [part for part in calls if part.name in TABLE and TABLE[part.name].draws]
    is_plain = all(part.name in TABLE or part.name in ("for", "return") for part in calls)
    return is_plain and all(survey([part]).mentions.keys() >= set(names) for part in drawing)


def _argument(t: "Translator", outcome: Outcome, parameter: Parameter, value: Value) -> Code:
    if value.kind.shape != "function":
        return plus(value, -parameter.from_zero)
    passed = outcome.passed[parameter.name]
    if passed.parameters is None:
        return lift(None)
    return callback(t, value, passed.parameters, hint=passed.name)[0]


def _apply_passed(t: "Translator", passed: Passed, values: list[Value]) -> Value:
    samples = [
        value.but(code=ast.Name(f"x{k + 1}"), kind=general(value.kind), source=None)
        for k, value in enumerate(values)
    ]
    if passed.parameters is not None and [(v.kind.shape, v.label) for v in passed.parameters] != [
        (v.kind.shape, v.label) for v in samples
    ]:
        raise Untranslatable(
            f"the function {passed.name} is called with arguments of several kinds"
        )
    passed.parameters = samples
    before, t.before = t.before, []
    outcome = callback(t, passed.function, samples)[1]
    t.before = before
    labelled = {t.names.of(value.label): value for value in values if value.label}
    node = ast.Call(
        ast.Name(passed.name),
        [v.code for v in values if not v.label],
        [ast.keyword(k, v.code) for k, v in labelled.items()],
    )
    return Value(t.drawing(node) if outcome.draws else node, outcome.result, shared=True)


def callback(
    t: "Translator",
    function: Value,
    values: Sequence[Value],
    from_zero: Sequence[int] = (),
    hint: str = "statistic",
) -> tuple[Code, Outcome, dict[str, Code]]:
    """Translate a function that pyboot or NumPy will call with such values.

    Also return the arguments that have names, under Python's. Those at ``from_zero`` count from 0.
    """
    closure = function.kind.detail
    if not isinstance(closure, Closure):
        closure = wrapped(t, function, values)
    pairs = _pair(closure, values, [values[k] for k in from_zero])
    outcome = _outcome(t, closure, pairs)
    named = {
        t.names.of(p.name): _argument(t, outcome, p, value) for p, value in pairs if value.label
    }
    return reference(t, outcome, hint), outcome, named


def wrapped(t: "Translator", function: Value, values: Sequence[Value]) -> Closure:
    """Write ``function(x) mean(x)`` for ``mean``."""
    detail = function.kind.detail
    head = Name(detail) if isinstance(detail, str) else Name(function.source or detail.name)
    names = [value.label or "xyzuvw"[k % 6] * (1 + k // 6) for k, value in enumerate(values)]
    body = Call(
        call("::", Name("base"), head) if isinstance(detail, str) else head,
        tuple(Argument(v.label, Name(n)) for v, n in zip(values, names, strict=True)),
    )
    return Closure(Function(tuple(Argument(name, None) for name in names), body), t.scope)


def reference(t: "Translator", outcome: Outcome, hint: str, may_be_lambda: bool = True) -> Code:
    """Return code for a translated function, defining it first if it has no name."""
    variant = outcome.variant
    t.doubt = t.doubt or outcome.doubt
    if variant.closure.name is not None:
        t.uses.append(variant)
        return variant.placeholder
    if may_be_lambda and (expression := variant.expression) is not None:
        t.uses += [used for line in variant.body for used in line.uses]
        arguments = (
            [ast.unparse(part) for part in (*expression.args, *expression.keywords)]
            if isinstance(expression, ast.Call)
            else None
        )
        if (
            isinstance(expression, ast.Call)
            and arguments == variant.parameters
            and text(expression.func).startswith(("np.", "rstats."))
        ):
            return expression.func
        # Parsed anew, so that its draws are not taken for those of the statement at hand.
        return ast.parse(
            f"lambda {', '.join(variant.parameters)}: {text(expression)}", mode="eval"
        ).body
    name = t.temporary(hint)
    t.before.append(Line(f"def {name}({', '.join(variant.parameters)}):", variant.body))
    return ast.Name(name)


def _pair(
    closure: Closure, values: Sequence[Value], forced: Sequence[Value]
) -> list[tuple[Parameter, Value]]:
    formals = [str(name) for name, _ in closure.node.parameters]
    matched, rest = match(closure.name or "function", formals, [(v.label, v) for v in values])
    body = survey([closure.node.body])
    pairs = []
    for name, value in matched.items():
        is_index = not forced and value.kind.counts_from_one and body.indices[name] > 0
        from_zero = any(value is other for other in forced) or (
            is_index
            and name not in body.changed
            and value.kind.shape == "vector"
            and is_shifted(value.code)
        )
        pairs.append((Parameter(name, general(value.kind), from_zero), value))
    for k, (label, value) in enumerate(rest):
        from_zero = any(value is other for other in forced)
        pairs.append(
            (
                Parameter(label or f"extra{k + 1}", general(value.kind), from_zero, label, True),
                value,
            )
        )
    return pairs


def _outcome(t: "Translator", closure: Closure, pairs: list[tuple[Parameter, Value]]) -> Outcome:
    """Translate for any flags and words or, if that fails, for the ones that this call gives."""
    loose = tuple(parameter for parameter, _ in pairs)
    exact = tuple(
        dataclasses.replace(p, kind=value.kind)
        if isinstance(value.kind.constant, bool | str)
        else p
        for p, value in pairs
    )
    if exact != loose and loose not in closure.refused:
        try:
            return specialize(t, closure, loose)
        except Untranslatable:
            closure.refused.add(loose)
    return specialize(t, closure, exact)


def specialize(t: "Translator", closure: Closure, parameters: tuple[Parameter, ...]) -> Outcome:
    """Translate a function for some arguments, unless that has been done."""
    for outcome in closure.outcomes.get(parameters, ()):
        if all(closure.scope.find(*key) == found for key, found in outcome.borrowed.items()):
            return outcome
    if parameters in closure.running:
        return Outcome(closure.running[parameters], scalar("number"), False, True, {}, None, {})
    if t.depth > _DEEPEST_CALLS:
        raise Untranslatable("functions call one another too deeply")
    state = t.scope, t.before, t.draws, t.uses, t.doubt, t.source, t.comments, t.depth
    t.source, t.comments, t.depth = closure.text, closure.comments, t.depth + 1
    variant = closure.running[parameters] = Variant(closure, len(t.variants), [], [])
    t.variants.append(variant)
    try:
        outcome = _translate(t, closure, parameters, variant)
    except Untranslatable as reason:
        closure.failure = _first_cause(closure, reason)
        if closure.name is None or isinstance(closure.failure, DependsOnGap):
            raise closure.failure from None
        raise Untranslatable(
            f"it needs {closure.name}(), from line {closure.node.span.line}"
        ) from None
    finally:
        del closure.running[parameters]
        t.scope, t.before, t.draws, t.uses, t.doubt, t.source, t.comments, t.depth = state
    written = repr(
        [variant.parameters, *((line.text, line.comment) for line in all_lines(variant.body))]
    )
    if not any(variant in line.uses for line in all_lines(variant.body)) and not any(
        line.defines for line in all_lines(variant.body)
    ):
        outcome.variant = closure.variants.setdefault(written, variant)
    closure.outcomes.setdefault(parameters, []).append(outcome)
    return outcome


def _first_cause(closure: Closure, reason: Untranslatable) -> Untranslatable:
    """The marks inside a function go with it, so its own must say what began them."""
    mark, span = reason.lost.mark if isinstance(reason, DependsOnGap) else None, closure.node.span
    if mark is None or not span.line <= mark.span.line <= span.last_line:
        return reason
    while mark.cause and span.line <= mark.cause.span.line <= span.last_line:
        mark = mark.cause
    return Untranslatable(f"at line {mark.span.line}, {mark.reason}")


def _translate(
    t: "Translator", closure: Closure, parameters: tuple[Parameter, ...], variant: Variant
) -> Outcome:
    """The first pass finds what the function returns and borrows; another may be needed."""
    from .statements import function_body

    found, shadowed, result = survey([closure.node.body]), set[str](), None
    for _ in range(3):
        t.scope = scope = closure.scope.inner(found, closure.masks)
        scope.result = result
        t.before, t.draws, t.uses, t.doubt = [], [], [], None
        variant.parameters, passed = _bind(t, closure, parameters)
        for name in sorted(shadowed):
            _own_copy(t, name)
        opening, t.before = t.before, []
        body = function_body(t, closure.node.body)
        kinds = scope.returns or [NULL]
        joint = _joint_result(kinds)
        needs_converting = result is None and any(kind.shape != joint.shape for kind in kinds)
        if scope.shadowed <= shadowed and not needs_converting:
            break
        shadowed, result = shadowed | scope.shadowed, joint if needs_converting else result
    if joint.is_flat and _may_end_without_value(closure.node.body):
        joint = joint.but(tag="may be NULL")
    declarations = [Line(f"{word} {name}") for name, word in scope.declared.items()]
    variant.body = declarations + opening + body
    is_recursive = any(variant in line.uses for line in all_lines(variant.body))
    if is_recursive and (joint.shape != "scalar" or joint.element == "text" or t.draws):
        raise Untranslatable("it calls itself, and draws or gives more than one number")
    return Outcome(
        variant,
        joint,
        bool(t.draws),
        joint.shape != "null" and scope.is_visible,
        scope.borrowed,
        t.doubt,
        passed,
    )


def _may_end_without_value(node: Node) -> bool:
    if not isinstance(node, Call) or node.name not in ("{", "if"):
        return False
    ends = node.operands[-1:] if node.name == "{" else node.operands[1:]
    return (node.name == "if" and len(ends) == 1) or any(map(_may_end_without_value, ends))


def _joint_result(kinds: list[Kind]) -> Kind:
    joint = kinds[0]
    for kind in kinds[1:]:
        try:
            joint = joined(joint, kind)
        except Untranslatable:
            return UNKNOWN
    return joint


def _own_copy(t: "Translator", name: str) -> None:
    """Start a variable of the function's own from the outer one of the same name."""
    from .assigning import owned

    if (outer := t.look_up(name)) is not None and outer.kind.shape != "function":
        value = owned(t, name, held(outer))
        t.scope.bindings[name] = local = Binding(t.names.own(name), value.kind)
        t.before.append(assignment(local.name, value.code))


def _bind(
    t: "Translator", closure: Closure, parameters: tuple[Parameter, ...]
) -> tuple[list[str], dict[str, Passed]]:
    """Bind the parameters. Return them as Python writes them, and those that are functions."""
    scope, passed = t.scope, {}
    for parameter in parameters:
        name, kind = t.names.of(parameter.name), parameter.kind
        if kind.shape == "function":
            passed[parameter.name] = Passed(Value(lift(None), kind), name)
            kind = Kind("function", detail=passed[parameter.name])
        scope.bindings[parameter.name] = Binding(name, kind, parameter.from_zero)
    dots = [p for p in parameters if p.is_dot]
    if any(name == DOTS for name, _ in closure.node.parameters):
        scope.dots = [t.variable(p.name).but(label=p.label) for p in dots]
    written: list[str] = []
    for label, default in closure.node.parameters:
        is_optional = any("=" in earlier for earlier in written)
        if label == DOTS:
            written += [t.names.of(p.name) + "=None" * is_optional for p in dots]
        elif label is not None:
            written.append(_formal(t, label, default, is_optional))
    for parameter in parameters:
        _copy_if_changed(t, parameter.name)
    return written, passed


def _formal(t: "Translator", label: str, default: Node | None, is_optional: bool) -> str:
    name, given = t.names.of(label), t.scope.bindings.maps[0].get(label)
    t.scope.defaults[label] = default
    if given is None:
        t.scope.unsupplied.add(label)
    # boot takes a parameter with a default for an option, so the indices must have none.
    if default is None or (
        given and (not _is_literal(default) or getattr(given, "from_zero", False))
    ):
        return name + "=None" * (is_optional or given is None)
    if _is_literal(default):
        value = t.value(default)
        kind = value.kind if value.kind.element == "logical" else general(value.kind)
        t.scope.bindings.setdefault(label, Binding(name, kind))
        return f"{name}={text(value)}"
    _default(t, label, default)
    return f"{name}=None"


def _is_literal(node: Node) -> bool:
    if isinstance(node, Call) and node.name == "-":
        return all(isinstance(operand, Constant) for operand in node.operands)
    return isinstance(node, Constant) or (isinstance(node, Name) and node.name in ("T", "F"))


def _default(t: "Translator", label: str, default: Node) -> None:
    """R works a default out when it is first used; here that is done at once."""
    inputs, body, name = survey([default]), t.scope.survey, t.names.of(label)
    if label not in body.mentions and label not in body.called:
        return
    if label in body.called:
        t.scope.bindings[label] = Binding(name, function_of(t, default).kind)
        return
    if inputs.mentions.keys() & body.assigned.keys():
        raise Untranslatable(f"the default of {label} depends on the function's own variables")
    draws = len(t.draws)
    value = held(t.value(default))
    if len(t.draws) > draws:
        raise Untranslatable(f"the default of {label} draws random numbers")
    t.before.append(Line(f"if {name} is None:", [assignment(name, value.code)], uses=list(t.uses)))
    t.scope.bindings[label] = Binding(name, value.kind)


def _copy_if_changed(t: "Translator", name: str) -> None:
    from .assigning import owned

    binding = t.scope.bindings[name]
    if name in t.scope.survey.changed and isinstance(binding, Binding):
        value = owned(t, name, binding.value(name))
        if text(value) != binding.name:
            t.before.append(assignment(binding.name, value.code))
        t.scope.bindings[name] = Binding(binding.name, value.kind)
