"""Leaving a call to R, with the values that it reads."""

import ast
import contextlib
import keyword
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..._rlang.deparser import deparse
from ..._rlang.parser import parse
from ..._rlang.syntax import (
    Argument,
    Call,
    Constant,
    Function,
    Name,
    Node,
    RSyntaxError,
    Span,
    walk,
)
from ..model.bindings import Binding, DependsOnGap, Lost
from ..model.constants import CONSTANTS_OF_BASE
from ..model.context import Callback, Returned
from ..model.guide import FOR_R, FROM_R, Guide, Kept, Sample, Seen
from ..model.kinds import ASSUMED, FOREIGN, Builtin, OwnFunction, Untranslatable
from ..model.python import Code, annotated, call, code, code_as_text, lift, parameters, plus
from ..model.survey import ASSIGNMENTS, Survey, function_name, survey, target_name
from ..model.table import DOTS, Lazy, entry_named
from ..model.traits import Class
from ..model.values import Value
from .causes import untranslated_functions
from .closures import Closure
from .effects import may_draw

if TYPE_CHECKING:
    from .translator import Translator

# What rids a value of the attributes that would make it a handle, and that nothing else reads.
_PLAINER = {"frame": "({})[TRUE]", "vector": "c({})", "matrix": "({})[, , drop = FALSE]"}
# What these assign is their own.
_LOCAL = {"replicate", "local", "with", "within", "do", "foreach", "%do%", "%dopar%"}
_INVISIBLE = {"print", "cat", "invisible", "message", "warning", "plot", "write.csv", "writeLines"}
# These evaluate the call that made a fit again, and some look for its data among R's globals.
_REFITTING = {"update", "step", "stepAIC", "Boot", "bootCase", "boxcox", "cv.glm", "drop1", "add1"}
# The word of a binding that holds R's own form of a variable.
_TWIN = "{} in R"


def kept_call(t: "Translator", guide: Guide, node: Call, reason: Untranslatable) -> Value:
    """Leave a call to R. Raise ``reason`` if only a larger piece can be."""
    seen = guide.seen.get(node.span) if guide.is_original(node) else None
    if seen is None or node.name in ASSIGNMENTS or _sets_variables(t, node):
        raise reason
    # try() may give an error where it gave none this time.
    samples = () if function_name(node) == "try" else seen.samples
    value = evaluated(t, guide, node, text_of(t, node), samples, cause_of(t, node, reason))
    draws = seen.draws if seen.samples else may_draw(t.scope, survey([node]))
    if draws:
        t.drawing(value.code)
    is_quiet = not seen.samples and function_name(node) in _INVISIBLE
    return value.but(visible=seen.is_visible and not is_quiet)


def _sets_variables(t: "Translator", node: Call) -> bool:
    found = survey([node])
    if function_name(node) in _LOCAL:
        return bool(found.outer)
    elsewhere = any(t.scope.survey.mentions[name] > found.mentions[name] for name in found.assigned)
    return bool(found.outer) or elsewhere or (t.scope.is_top and bool(found.assigned))


def text_of(t: "Translator", node: Node) -> str:
    """Return the author's text, without the indentation of the block that it stands in."""
    first, _, rest = t.source.text[node.span.start : node.span.end].partition("\n")
    has_long_text = any(
        isinstance(part, Constant) and part.span.last_line > part.span.line for part in walk(node)
    )
    margin = t.source.text[: node.span.start].rpartition("\n")[2]
    indent = margin[: len(margin) - len(margin.lstrip())] * (not has_long_text)
    words = "\n".join([first, *(line.removeprefix(indent) for line in rest.split("\n") if rest)])
    return words if not rest or _stands_alone(words) else f"({words})"


def _stands_alone(words: str) -> bool:
    """Between brackets, a line may begin with an operator or with ``else``."""
    try:
        return len(parse(words).statements) == 1
    except RSyntaxError:
        return False


def cause_of(t: "Translator", node: Node, reason: Exception | str) -> Kept:
    """Say why some code stays in R."""
    return Kept(node.span, str(reason), tuple(untranslated_functions(t, node)))


def evaluated(
    t: "Translator", guide: Guide, node: Node, words: str, samples: Sequence[Sample], kept: Kept
) -> Value:
    """Evaluate R code that reads what a node reads."""
    found = survey([node])
    value = fetched(t, guide, words, values_for(t, guide, found), samples, kept)
    is_fit = "~" in found.called or any(
        label in ("formula", "data") for label, _ in getattr(node, "arguments", ())
    )
    if value.kind.shape != "foreign" or not is_fit:
        return value
    return value.but(kind=value.kind.but(reads=frozenset(filter(t.scope.find, found.unbound))))


def in_r(guide: Guide, words: str, values: dict[str, Code], kept: Kept | None = None) -> Code:
    """Build a call of ``in_r``."""
    guide.plan.uses_r |= kept is not None
    plain = {
        k: v
        for k, v in values.items()
        if k.isidentifier() and k.isascii() and not keyword.iskeyword(k)
    }
    others = {name: value for name, value in values.items() if name not in plain}
    node = call(code("in_r"), code_as_text(words), **plain)
    node.keywords += [ast.keyword(None, lift(others))] * bool(others)
    return annotated(node, kept=kept)


def values_for(t: "Translator", guide: Guide, code_: Survey) -> dict[str, Code]:
    """Hand over the variables that some code reads, and see that R has its functions."""
    if DOTS in code_.unbound:
        raise Untranslatable("it passes on a function's further arguments")
    values: dict[str, Code] = {}
    waiting = [*(name for name in code_.mentions if name in code_.unbound), *sorted(code_.called)]
    for name in waiting:
        if (
            name in values
            or not name
            or (t.scope.lacks(name) and t.scope.defaults.get(name) is None)
        ):
            continue
        is_called = name in code_.called and name not in code_.unbound
        value = _read(t, guide, name, is_called)
        if value is not None and isinstance(value.kind.function, Builtin | OwnFunction):
            values |= _function_for(t, guide, name, value)
        elif value is not None:
            value = handed(t, guide, name, value)
            values[name] = value.code
            again = sorted(value.kind.reads) if code_.called & _REFITTING else []
            guide.plan.shared |= {other for other in again if _is_global(t, other)}
            waiting += [other for other in again if other not in {*waiting, *guide.plan.shared}]
    return values


def _is_global(t: "Translator", name: str) -> bool:
    binding = t.scope.find(name)
    return binding is t.top.find(name) and name in t.top.survey.assigned


def _read(t: "Translator", guide: Guide, name: str, is_called: bool) -> Value | None:
    """Read a name, unless R has it by itself."""
    found = t.scope.find(name, function=is_called) or t.scope.find(name)
    if isinstance(found, Lost):
        if is_called and not found.mark.defines_function:
            return None
        _keep_as_handles(guide, found.origins, DependsOnGap(name, found))
        return None
    if is_called:
        is_callable = found is not None and found.kind.shape in ("function", "foreign")
        return found.value(name) if found and is_callable else None
    is_own = found is not None and not found.is_borrowed
    if not (is_own or t.scope.masks or any(place.mask for place in t.session.search)):
        return None
    value = t.look_up(name)
    is_column = (
        value is not None
        and value.source is None
        and not t.scope.find(name)
        and name not in CONSTANTS_OF_BASE
    )
    if value is None or (isinstance(value.kind.function, Builtin) and not is_own):
        return None
    return value if is_own or is_column else None


def _keep_as_handles(guide: Guide, origins: Iterable[Span], reason: Untranslatable) -> None:
    """Have the next walk leave some assignments to R. If this one has, there is no more to do."""
    plan = guide.plan
    if not (new := set(origins) - (plan.handles - plan.awaited)):
        raise reason
    plan.handles |= new
    plan.awaited |= new


def handed(t: "Translator", guide: Guide, name: str, value: Value) -> Value:
    """Return a variable in the form that R needs. One that Python holds otherwise gets a twin."""
    binding = t.scope.find(name)
    origins = (
        binding.origins if isinstance(binding, Binding) and value.source == name else frozenset()
    )
    if value.kind.shape == "foreign":
        return value
    reason = Untranslatable(f"R has {name} in a form that Python's lacks")
    if value.kind.cls is Class.RUN or not any(_is_handle(guide, span, name) for span in origins):
        try:
            return t.r(FOR_R, value)
        except Untranslatable as refusal:
            reason = refusal
    twin = t.scope.find(_TWIN.format(name))
    if origins and origins <= guide.plan.twins and isinstance(twin, Binding):
        return twin.value()
    if origins - guide.plan.twins and all(_can_be_repeated(guide, span, name) for span in origins):
        guide.plan.twins |= origins
    else:
        _keep_as_handles(guide, origins, reason)
    return value  # for now: there will be another walk


def samples_of(guide: Guide, span: Span, name: str) -> tuple[Sample, ...]:
    """Return the values that a statement was seen to leave in a variable."""
    if (ran := guide.ran.get(span)) and name in ran.assigned:
        return (ran.assigned[name],)
    match guide.originals.get(span):
        case Call(operands=[Name(), source]) if source.span in guide.seen:
            return guide.seen[source.span].samples
    return guide.seen.get(span, Seen()).samples


def _is_handle(guide: Guide, span: Span, name: str) -> bool:
    return any(sample.form == "handle" for sample in samples_of(guide, span, name))


def _can_be_repeated(guide: Guide, span: Span, name: str) -> bool:
    match guide.originals.get(span):
        case Call(name="<-" | "=", operands=[Name(target), source]) if target == name:
            found, seen = survey([source]), guide.seen.get(source.span)
            is_quiet = not isinstance(source, Call) or bool(seen and not seen.draws)
            return is_quiet and not found.assigned and not found.outer and source.span.line > 0
    return False


def make_twin(t: "Translator", guide: Guide, node: Call) -> None:
    """Evaluate the value of an assignment in R too, for the calls there that need R's own."""
    target, source = node.operands
    kept = Kept(node.span, "a call that stays in R needs R's own form of this value", is_twin=True)
    value = evaluated(t, guide, source, text_of(t, source), (), kept)
    t.assign(_TWIN.format(target_name(target)), value)


def _function_for(t: "Translator", guide: Guide, name: str, value: Value) -> dict[str, Code]:
    """One of the top level is defined in R too. Any other is made there, with what it reads."""
    function = value.kind.function
    if isinstance(function, Builtin):
        return {
            name: in_r(
                guide, "::".join(filter(None, [function.package, deparse(Name(function.name))])), {}
            )
        }
    if not isinstance(function, Closure):
        raise Untranslatable(f"the function {name} is an argument, and R needs it")
    if function.scope.is_top and function.name == t.names.of(name):
        define_in_r(t, guide, function)
        return {}
    reads = survey([function.node])
    reads.called.discard(name)
    reads.unbound.difference_update({name}, reads.inner)
    words = function.source.text[function.node.span.start : function.node.span.end]
    kept = Kept(function.node.span, "a call that stays in R uses this function")
    return {name: in_r(guide, words, values_for(t, guide, reads), kept)}


def define_in_r(t: "Translator", guide: Guide, function: Closure) -> None:
    """Plan to define a function in R, with those that it calls and the variables that it reads."""
    waiting = [function]
    for closure in waiting:
        guide.plan.defined.add(closure.node.span)
        found = survey([closure.node])
        guide.plan.set_in_r |= found.outer
        # A variable of its own may be read before it is assigned, so only parameters are left out.
        guide.plan.shared |= found.unbound & t.top.survey.assigned.keys() - (
            found.inner - found.outer
        )
        for name in sorted(found.unbound | found.called):
            binding = t.top.find(name, function=True)
            other = binding.kind.function if isinstance(binding, Binding) else None
            waiting += [other] if isinstance(other, Closure) and other not in waiting else []


def kept_callback(
    t: "Translator",
    guide: Guide,
    function: Lazy,
    values: Sequence[Value],
    from_zero: Sequence[int],
    reason: Untranslatable,
) -> Callback:
    """Return a Python function that calls one in R, so that pyboot can still resample."""
    if isinstance(function, Value | Constant) or not function.span.line:
        raise reason
    reads = values_for(t, guide, survey([function]))
    head = f"({text_of(t, function)})" if isinstance(function, Function) else text_of(t, function)
    taken = {*reads, head, *(value.label for value in values)}
    spare = (name for name in ("data", "indices", "more", "x", "y", "z") if name not in taken)
    names = [value.label or next(spare) for value in values]
    for k, (name, value) in enumerate(zip(names, values, strict=True)):
        reads[name] = t.r(
            FOR_R, value.but(code=plus(ast.Name(t.names.of(name)), int(k in from_zero)))
        ).code
    arguments = tuple(
        Argument(value.label, Name(name)) for value, name in zip(values, names, strict=True)
    )
    words = head + deparse(Call(Name("f"), arguments)).removeprefix("f")
    body = in_r(guide, words, reads, cause_of(t, function, reason))
    node = annotated(ast.Lambda(parameters(*map(t.names.of, names)), body), is_checked=True)
    named = {t.names.of(value.label): value.code for value in values if value.label}
    return Callback(node, Returned(ASSUMED, may_draw(t.scope, survey([function]))), named)


def fetched(
    t: "Translator",
    guide: Guide,
    words: str,
    values: dict[str, Code],
    samples: Sequence[Sample],
    kept: Kept | None,
) -> Value:
    """Evaluate R code. Its value is Python's if the samples show that it is data."""
    forms = {sample.form for sample in samples} - {"data"}
    if not samples or "handle" in forms or len(forms) > 1:
        classes = (name for sample in samples for name in sample.kind.classes)
        return Value(in_r(guide, words, values, kept), FOREIGN.but(maker=next(classes, "")))
    words = _PLAINER[forms.pop()].format(words) if forms else words
    value: Value = entry_named(FROM_R).build(t, in_r(guide, words, values, kept), samples)
    return value


def giving_numbers(t: "Translator", guide: Guide, statistic: Callback, count: int) -> Callback:
    """Take the numbers out of a statistic's result, which is an object of R's."""
    with contextlib.ExitStack() as stack:
        given = [stack.enter_context(t.bound(hint)) for hint in ("data", "indices", "more")[:count]]
    inner = call(statistic.code, *given, **{name: ast.Name(name) for name in statistic.named})
    body = in_r(guide, "c(unclass(x))", {"x": inner})
    node = ast.Lambda(parameters(*(name.id for name in given), *statistic.named), body)
    return Callback(
        annotated(node, is_checked=True),
        Returned(ASSUMED, statistic.outcome.draws),
        statistic.named,
    )
