"""A function that takes a column by its bare name, as one that takes the name as text.

``function(d, v) ggplot(d, aes({{ v }}))``, called as ``f(cars, speed)``, becomes
``function(d, v) ggplot(d, aes(.data[[v]]))``, called as ``f(cars, "speed")``.
One that is given other code for its verbs gets a copy for each call, with that code written in.
Calls that these passes do not see, as those of a sourced function, are left to `for_one_call`.
"""

import copy
import itertools
import re
from collections.abc import Iterator, Sequence

from ..._rlang.arguments import ArgumentMismatch, match_arguments
from ..._rlang.deparser import deparse
from ..._rlang.syntax import Argument, Call, Constant, Function, Name, Node, call, is_call, walk
from ..model.survey import function_name, survey
from ..model.table import DOTS
from .forms import NewNames, become, is_name
from .injections import CHOOSING, MASKING, spliced, without_injections
from .lambdas import replaced, substituted

_QUOTERS = ("enquo", "ensym")
_VERBS = {*MASKING, *CHOOSING, "complete", "expand", "fill", "group_split", "nest", "nest_by"}
_VERBS |= {"unite", "across", "pick", "c_across", "if_any", "if_all"}


class _AsText(Name):
    """A parameter that took a column's bare name, and now takes that name as text."""


def with_columns_as_text(statements: Sequence[Node], in_plots: bool) -> None:
    """Rewrite each such function and its calls in place, if all of them name a column.

    R would draw another plot from the text, which no check sees. So a function that makes a ggplot
    is rewritten only ``in_plots``, when no part of it will be left to R.
    """
    for _, function, calls in _definitions(statements):
        _without_enquos(function)
        if in_plots or not _plots(function):
            for parameter, _ in function.parameters:
                _rewrite(function, str(parameter), calls)


def _definitions(statements: Sequence[Node]) -> Iterator[tuple[Call, Function, list[Call]]]:
    """Yield the definition of each function that is only ever called, with its calls."""
    found = survey(statements)
    calls = [node for top in statements for node in walk(top) if isinstance(node, Call)]
    for statement in calls:
        match statement:
            case Call(name="<-" | "=", operands=[Name(name), Function() as function]):
                if found.assigned[name] == found.mentions[name] == 1 and name not in found.inner:
                    yield statement, function, [each for each in calls if each.name == name]


def _plots(function: Function) -> bool:
    return not survey([function]).called.isdisjoint(("aes", "qplot"))


def _without_enquos(function: Function) -> None:
    """Write ``groups <- enquos(...); count(d, !!!groups)`` as ``count(d, ...)``."""
    inner = [node for node in walk(function.body) if isinstance(node, Call)]
    for node in inner:
        match node:
            case Call(
                name="<-", operands=[Name(name), Call(operands=[Name("...")]) as quoting]
            ) if function_name(quoting) in ("enquos", "ensyms", "quos"):
                uses = [
                    part for each in inner for part in each.operands if is_name(spliced(part), name)
                ]
                if len(uses) + 1 == survey([function.body]).mentions[name]:
                    become(node, call("invisible", Constant(None, "NULL")))
                    for each in inner:
                        each.arguments = tuple(
                            Argument(None, Name(DOTS)) if a.value in uses else a
                            for a in each.arguments
                        )


def _rewrite(function: Function, parameter: str, calls: list[Call]) -> None:
    inner = [node for node in walk(function.body) if isinstance(node, Call)]
    quotings = [node for node in inner if _quotes(node, parameter)]
    uses = [node for node in inner if _injects(node, parameter, is_quoted=bool(quotings))]
    mentions = sum(is_name(node, parameter) for node in walk(function.body))
    places = [_place_in(each, function, parameter) for each in calls]
    if not uses or mentions != len(uses) + 2 * len(quotings) or None in places:
        return
    for node in uses:
        become(node, call("[[", Name(".data"), _AsText(parameter)))
    for node in quotings:
        become(node, call("invisible", Constant(None, "NULL")))
    _in_new_names(function, parameter, f"{{{parameter}}}")
    for each, place in zip(calls, places, strict=True):
        each.arguments = tuple(
            Argument(label, Constant(node.name, "character", node.span))
            if k == place and isinstance(node, Name)
            else Argument(label, node)
            for k, (label, node) in enumerate(each.arguments)
        )


def _quotes(node: Call, name: str) -> bool:
    match node:
        case Call(name="<-" | "=", operands=[target, Call(operands=[source]) as quoting]):
            return is_call(quoting, *_QUOTERS) and is_name(target, name) and is_name(source, name)
    return False


def _injects(node: Call, name: str, is_quoted: bool) -> bool:
    match node:
        case Call(operands=[Call(operands=[innermost]) as inner]) if node.name == inner.name:
            return node.name == ("!" if is_quoted else "{") and is_name(innermost, name)
    return False


def _place_in(each: Call, function: Function, parameter: str) -> int | None:
    """Find the argument for a parameter, if it is a bare name."""
    formals = [str(name) for name, _ in function.parameters]
    try:
        places, _ = match_arguments(formals, [(a.name, k) for k, a in enumerate(each.arguments)])
    except ArgumentMismatch:
        return None
    place = places.get(parameter)
    return place if place is not None and isinstance(each.arguments[place].value, Name) else None


def _in_new_names(function: Function, parameter: str, words: str) -> None:
    """Replace ``{{ parameter }}`` in the text on the left of each ``:=``."""
    field = re.compile(rf"\{{\{{ *{re.escape(parameter)} *\}}\}}")
    for node in walk(function.body):
        match node:
            case Call(name=":=", operands=[Constant(str(template)) as name, _]):
                name.value = field.sub(lambda _: words, template)


def with_columns_written_in(statements: Sequence[Node], names: NewNames) -> None:
    """Copy, for each of its calls, a function that hands its verbs the code of some arguments."""
    for statement, function, calls in _definitions(statements):
        formals = [str(name) for name, _ in function.parameters]
        quoted = [name for name in formals if _is_handed_on(function, name)]
        if not quoted or not calls or _plots(function):
            continue
        pairs = [(each, _code_for(each, function, quoted)) for each in calls]
        if not all(
            code and _means_the_same(statements, function, each, code) for each, code in pairs
        ):
            continue
        copies: list[Call] = []
        for each, code in pairs:
            name = names.make(each.name).name if copies else each.name
            copies.append(call("<-", Name(name), _copy(function, code)))
            copies[-1].span = statement.span
            taken = [argument for arguments in code.values() for argument in arguments]
            each.function = Name(name)
            each.arguments = tuple(a for a in each.arguments if a not in taken)
        become(statement, copies[0] if len(copies) == 1 else call("{", *copies))


def _is_handed_on(function: Function, parameter: str) -> bool:
    """Tell whether a parameter is used only in braces or, if it is the dots, only by verbs."""
    inner = [node for node in walk(function.body) if isinstance(node, Call)]
    if parameter == DOTS:
        verbs = (node for node in inner if function_name(node) in _VERBS)
        uses = sum(map(_dots_in, verbs))
    else:
        uses = sum(_injects(node, parameter, is_quoted=False) for node in inner)
    return 0 < uses == sum(is_name(node, parameter) for node in walk(function.body))


def _dots_in(verb: Call) -> int:
    """Count the dots among a verb's arguments, and in the choices of columns there."""
    choices = (n for n in verb.operands if isinstance(n, Call) and n.name == "c")
    return sum(is_name(part, DOTS) for part in verb.operands) + sum(map(_dots_in, choices))


def _code_for(each: Call, function: Function, quoted: list[str]) -> dict[str, list[Argument]]:
    """Find a call's arguments for some parameters, or their defaults, if it has them all."""
    formals = [str(name) for name, _ in function.parameters]
    try:
        given, rest = match_arguments(formals, [(a.name, a) for a in each.arguments])
    except ArgumentMismatch:
        return {}
    found = {str(formal.name): [formal] for formal in function.parameters if formal.value}
    found |= {name: [argument] for name, argument in given.items() if argument.value}
    found[DOTS] = [argument for _, argument in rest]
    return {name: found[name] for name in quoted} if found.keys() >= {*quoted} else {}


def _means_the_same(
    statements: Sequence[Node], function: Function, each: Call, code: dict[str, list[Argument]]
) -> bool:
    """Tell whether code names no variable of a function that it leaves, or of the one it enters."""
    functions = (node for top in statements for node in walk(top) if isinstance(node, Function))
    around = [outer for outer in functions if any(node is each for node in walk(outer))]
    own = survey(around).inner | (survey([function]).inner - code.keys())
    parts = (node for arguments in code.values() for _, node in arguments if node)
    return survey(parts).mentions.keys().isdisjoint(own)


def _copy(function: Function, code: dict[str, list[Argument]]) -> Function:
    function = copy.deepcopy(function)
    values = {name: found[0].value for name, found in code.items() if name != DOTS}
    for name, value in values.items():
        _in_new_names(function, name, deparse(value) if value else "")
    for node in (node for node in walk(function.body) if isinstance(node, Call) and DOTS in code):
        spread = (code[DOTS] if a.value and is_name(a.value, DOTS) else [a] for a in node.arguments)
        node.arguments = tuple(itertools.chain.from_iterable(spread))

    # One that had become text may also be part of a new column's name.
    texts = {
        name: Constant(deparse(values[name] or Name("")), "character")
        for name in _as_text(function) & values.keys()
    }
    function.body = substituted(function.body, texts)

    def written(node: Call) -> Node | None:
        for name, words in texts.items() if node.name == "[[" else ():
            if node.operands[-1] is words or is_name(node.operands[-1], name):
                return values[name]
        return next((v for name, v in values.items() if _injects(node, name, False)), None)

    parameters = tuple(p for p in function.parameters if p.name not in code)
    return Function(parameters, replaced(function.body, written), function.span)


def _as_text(function: Function) -> set[str]:
    return {node.name for node in walk(function.body) if isinstance(node, _AsText)}


def for_one_call(function: Function, each: Call) -> tuple[Function, Call]:
    """Pass bare names as text where a function takes that, or else write the code into a copy."""
    as_text, formals = _as_text(function), (str(name) for name, _ in function.parameters)
    quoted = [name for name in formals if name in as_text or _is_handed_on(function, name)]
    code = _code_for(each, function, quoted) if quoted else {}
    if not code or DOTS in survey(each.operands).mentions:
        return function, each
    given = {
        name: code[name][0] for name in as_text & code.keys() if code[name][0] in each.arguments
    }
    texts = {name: text for name, (_, node) in given.items() if (text := _name_in(node))}
    if texts.keys() < code.keys():  # in a copy, only a name that is computed need be passed
        texts = {name: text for name, text in texts.items() if not isinstance(text, Constant)}
    code = {name: arguments for name, arguments in code.items() if name not in texts}
    taken = [argument for arguments in code.values() for argument in arguments]
    changed = {given[name]: Argument(given[name].name, text) for name, text in texts.items()}
    arguments = tuple(changed.get(a, a) for a in each.arguments if a not in taken)
    if code:
        function = _copy(function, code)
        without_injections([function])
    return function, Call(each.function, arguments, each.span)


def _name_in(node: Node | None) -> Node | None:
    """Return code for the name of the column that an argument stands for, if it is just one."""
    match node:
        case Call(name="[[", operands=[Name(".data"), name]):
            return name
        case Name(name) | Constant(str(name)):
            return Constant(name, "character", node.span)
    return None
