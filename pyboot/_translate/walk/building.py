"""Calling the builder of a function in the table."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call
from ..model.complex_numbers import still_complex
from ..model.context import kind_of, undropped
from ..model.counts import as_taken, still_a_table
from ..model.folding import folded
from ..model.guide import FOR_R
from ..model.kinds import SPECIAL, Builtin, NamesNotKept, Untranslatable
from ..model.lengths import keyed
from ..model.nesting import check_unnested
from ..model.python import draws_in
from ..model.survey import function_name, survey
from ..model.table import (
    DOTS,
    FOR_ARRAYS,
    FOR_NAMES,
    FOR_SERIES,
    FOR_TAGGED,
    FOR_TREES,
    TABLE,
    Builder,
    Entry,
    Invocation,
    Lazy,
    Parameter,
    Unevaluated,
    entry_named,
    is_generic,
    method_for_dates,
    method_for_plots,
    method_of,
)
from ..model.traits import Class
from ..model.values import Value, settled
from .coercing import check_not_message, without_dates, without_errors, without_null, without_text
from .effects import may_draw
from .laziness import with_repeats
from .nullable import allowing_for_null

if TYPE_CHECKING:
    from .translator import Translator

_PASSING = ("(", "invisible", "force", "suppressWarnings", "suppressMessages", FOR_R)


def build(
    t: "Translator", entry: Entry, arguments: Sequence[Unevaluated], is_written: bool = False
) -> Value:
    """Match the arguments, translate them in R's order, and pass them to the builder.

    A call that ``is_written`` is the script's own, and not one that a builder makes.
    """
    entry, arguments = _by_class(t, *_dispatched(t, entry, arguments))
    written, arguments = tuple(arguments), with_repeats(t, entry.name, arguments)
    nodes, rest, ignored = entry.match(arguments)
    if ignored and may_draw(t.scope, survey(n for n in ignored if not isinstance(n, Value))):
        raise Untranslatable(f"an option of {entry.name}() may draw random numbers")
    for parameter in (parameter for parameter in nodes if parameter.name == entry.first):
        value = t.value(nodes[parameter])
        nodes[parameter] = t.named(value, "second") if any(draws_in(value.code)) else value

    evaluated: list[Value] = []

    def passed(parameter: Parameter, node: Lazy, label: str | None = None) -> Lazy:
        if parameter.is_lazy:
            return node
        value = without_text(t, entry.name, t.value(node)).but(label=label)
        evaluated.append(value := as_taken(entry.name, value))
        if value.kind.shape == "foreign" and entry.name not in _PASSING:
            raise Untranslatable(f"{entry.name}() of R's {value.kind.maker or 'own value'}")
        check_unnested(entry.name, value, arguments)
        check_not_message(entry.name, value)
        value = without_null(t, entry.name, parameter, without_errors(t, entry.name, value))
        value = value if entry.takes_dates else without_dates(t, entry, parameter, value)
        return undropped(t, value) if entry.minds_shape else value

    leading: list[Lazy | Unevaluated | None] = []
    named: dict[str, Lazy] = {}
    for k, parameter in enumerate(entry.parameters):
        if parameter.name == DOTS and rest:
            leading = [named.pop(p.keyword, None) for p in entry.parameters[:k]]
            leading += (
                rest if parameter.is_lazy else [passed(parameter, n, l) for l, n in rest if n]
            )
        elif parameter in nodes:
            named[parameter.keyword] = passed(parameter, nodes[parameter])
    t.invocations.append(Invocation(entry, written))
    try:
        result = allowing_for_null(t, _builder_for(entry, evaluated, is_written), leading, named)
    except NamesNotKept:
        t.hindsight.ask_for_names()
        raise
    finally:
        t.invocations.pop()
    if not any(parameter.is_lazy and parameter.name == DOTS for parameter in entry.parameters):
        result = keyed(result, evaluated)
    if t.statements and t.statement in t.drawing_apart and _draws_values(result):
        result = t.named(result, "drawn")
    result = folded(entry.name, result, evaluated)
    result = still_a_table(entry.name, result, evaluated)
    result = still_complex(entry.name, result, evaluated)
    source = result.source if entry.name == "(" else None
    return settled(result.but(source=source, label=None, is_target=False))


def _draws_values(result: Value) -> bool:
    return result.kind.shape != "null" and any(draws_in(result.code))


def _by_class(
    t: "Translator", entry: Entry, arguments: Sequence[Unevaluated]
) -> tuple[Entry, Sequence[Unevaluated]]:
    """Choose a generic function's method for the object that comes first."""
    label, node = arguments[0] if arguments else (None, None)
    if not is_generic(entry.name) or node is None or label not in (None, entry.parameters[0].name):
        return entry, arguments
    if entry.parameters[0].is_lazy:
        return method_of(entry.name, kind_of(t, node)) or entry, arguments
    first = t.value(node)
    chosen = method_of(entry.name, first.kind)
    return chosen or entry, [Unevaluated(None if chosen else label, first), *arguments[1:]]


def _builder_for(entry: Entry, values: Sequence[Value], is_written: bool) -> Builder:
    if entry.name in _PASSING:
        return entry.build
    if any(value.kind.shape == "tagged" for value in values):
        return entry_named(FOR_TAGGED).build
    if any(value.kind.shape in ("array", "cube") for value in values):
        return entry_named(FOR_ARRAYS).build
    if any(value.kind.is_tree for value in values):
        return entry_named(FOR_TREES).build
    if any(value.kind.is_timed for value in values):
        return entry_named(FOR_SERIES).build
    return entry_named(FOR_NAMES).build if is_written else entry.build


def _is_repeater(t: "Translator", node: Lazy | None) -> bool:
    if not isinstance(node, Call) or function_name(node) != "do":
        return False
    return t.function(node.function).kind.function == Builtin("do", "mosaic")


def _dispatched(
    t: "Translator", entry: Entry, arguments: Sequence[Unevaluated]
) -> tuple[Entry, Sequence[Unevaluated]]:
    """Choose a function's method for the dates or the ggplot that come first; or mosaic's."""
    if entry.name == "*" and arguments and _is_repeater(t, arguments[0].node):
        return entry_named("do times"), arguments
    for_dates = TABLE.get(method_for_dates(entry.name), {}).get(entry.package)
    for_plots = TABLE.get(method_for_plots(entry.name), {}).get("ggplot2")
    if not (for_dates or for_plots) or not arguments or not arguments[0].node:
        return entry, arguments
    if arguments[0].label and (arguments[0].label, entry.name) != ("from", "seq"):
        return entry, arguments
    if entry.name == "tapply" and kind_of(t, arguments[0].node).element not in SPECIAL:
        return entry, arguments  # it evaluates its groups first
    first = t.value(arguments[0].node)
    is_plot = first.kind.cls in (Class.PLOT, Class.PLOT_PART)
    is_span = first.kind.element == "duration" and entry.name != "format"
    is_dated = first.kind.element in SPECIAL and not is_span
    chosen = for_plots if is_plot else for_dates if is_dated else None
    return chosen or entry, [Unevaluated(None, first), *arguments[1:]]
