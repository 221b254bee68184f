"""Choosing among columns whose names are known only when the script runs, as after a pivot."""

import ast
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...._rlang.syntax import Call, Constant, Name, Node
from ...model.context import Context
from ...model.kinds import Kind, Untranslatable
from ...model.python import Code, code, lift, method
from ...model.survey import function_name
from ...model.table import Lazy
from ...model.values import Value
from .choosing import PATTERNS, chosen, left_out, listed_keys


class Choice(NamedTuple):
    """Code that lists some names, and those among them that the frame's kind has as fields."""

    names: Code
    known: list[str]


def are_named(t: Context, kind: Kind, nodes: Sequence[Lazy | None]) -> bool:
    """Tell whether all the columns that some arguments choose can be named now."""
    try:
        with t.attempt() as attempt:
            attempt.undo()
            chosen(t, kind, nodes)
    except Untranslatable:
        return not kind.item  # and then the reason is given when they are chosen
    return True


def chosen_later(
    t: Context, data: Value, nodes: Sequence[Lazy | None], with_keys: bool = False
) -> Choice:
    """Choose from a frame, which is written several times. Grouping columns count ``with_keys``."""
    choice = _all_of(t, data, nodes)
    if keys := [key for key in data.kind.groups if key in choice.known and not with_keys]:
        names = code("[name for name in _0 if name not in _1]", choice.names, keys)
        return Choice(names, [name for name in choice.known if name not in keys])
    return choice


def _all_of(t: Context, data: Value, nodes: Sequence[Lazy | None]) -> Choice:
    if are_named(t, data.kind, nodes):
        names = chosen(t, data.kind, nodes)
        return Choice(lift(names), [name for name in names if data.kind.field(name)])
    unwanted = list(map(left_out, nodes))
    if all(unwanted):
        return _all_but(data, _all_of(t, data, unwanted))
    if len(nodes) == 1 and isinstance(nodes[0], Call):
        return _by_helper(t, data, nodes[0])
    if unwanted[-1]:
        first, last = _all_of(t, data, nodes[:-1]), _all_of(t, data, unwanted[-1:])
        rest = code("[name for name in _0 if name not in _1]", first.names, last.names)
        return Choice(rest, [name for name in first.known if name not in last.known])
    if len(nodes) == 1 and isinstance(nodes[0], Constant):
        return _by_places(t, data, nodes[0])
    if any(unwanted) or len(nodes) == 1:
        raise Untranslatable("it chooses among columns that are not known")
    parts = [_all_of(t, data, [node]) for node in nodes]
    every = code("list(dict.fromkeys(itertools.chain(*_0)))", [part.names for part in parts])
    return Choice(every, list(dict.fromkeys(name for part in parts for name in part.known)))


def _all_but(data: Value, unwanted: Choice) -> Choice:
    known = [name for name, _ in data.kind.fields if name not in unwanted.known]
    return Choice(code("_0.columns.drop(_1)", data, unwanted.names), known)


def _by_places(t: Context, data: Value, node: Node) -> Choice:
    """A pivot puts the columns that are known first. Others may have been added at the end."""
    places, names = listed_keys(t, node), [name for name, _ in data.kind.fields]
    if places != (1,) and len(names) > 1:
        raise Untranslatable("it chooses among columns that are not known")
    if names:
        t.emit(ast.Assert(code("_0.columns[0] == _1", data, names[0])))
    known = names[:1] if 1 in places else []
    if known and len(places) == 1:
        return Choice(lift(known), known)
    return Choice(code("_0.columns[_1]", data, [k - 1 for k in places if type(k) is int]), known)


def _by_helper(t: Context, data: Value, node: Call) -> Choice:
    kind, name = data.kind, "" if any(label for label, _ in node.arguments) else function_name(node)
    match name, node.operands:
        case (("c" | "(" | "vars"), parts):
            return _all_of(t, data, parts)
        case "!", parts:
            return _all_but(data, _all_of(t, data, parts))
        case ":", [Name(first), Name(last)] if bool(kind.field(first)) == bool(kind.field(last)):
            names = code("list(_0.loc[:, _1:_2]) or list(_0.loc[:, _1:_2:-1])", data, first, last)
            if not kind.field(first):
                return Choice(names, [])
        case ":", [Constant(), Constant()]:
            return _by_places(t, data, node)
        case (("any_of" | "one_of"), [part]):
            wanted = list(listed_keys(t, part))
            names = code("[name for name in _1 if name in _0]", data, wanted)
        case "everything", []:
            names = code("_0.columns", data)
        case "where", [Name("is.numeric")] if not kind.item or kind.item.element != "logical":
            truths = [name for name, column in kind.fields if column.element == "logical"]
            # With NA, truth values are floats.
            rest = method(data, "drop", columns=truths) if truths else data
            names = code("_0.select_dtypes('number').columns", rest)
        case "where", [Name("is.logical")] if not any(
            c.missing for c in kind.contents if c.element in ("logical", "plain", "any")
        ):
            names = code("_0.select_dtypes(bool).columns", data)
        case "matches", [Constant(str(part))]:
            names = code("_0.columns[rstats.grepl(_1, _0.columns, ignore_case=True)]", data, part)
        case (("starts_with" | "ends_with" | "contains"), [Constant(str(part))]):
            pattern = "(?i)" + PATTERNS[name].format(re.escape(part))
            names = code("_0.filter(regex=_1).columns", data, pattern)
        case _:
            raise Untranslatable("it chooses among columns that are not known")
    return Choice(names, chosen(t, kind.but(item=None), [node]))


def kinds_in(kind: Kind, choice: Choice) -> list[Kind]:
    """List the kinds that a chosen column may have."""
    return kind.but(fields=tuple(f for f in kind.fields if f[0] in choice.known)).contents
