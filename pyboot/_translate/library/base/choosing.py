"""Choosing a frame's columns by their bare names, as ``select`` and ``subset`` do."""

import re
from collections.abc import Sequence

from ...._base.errors import BootError
from ...._rlang.regexes import converted
from ...._rlang.syntax import Call, Name, Node, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.python import code, method
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated, match
from ...model.values import ANY_COLUMN, Value, column_names
from ...rewrite.lambdas import applied

PATTERNS = {"starts_with": "^{}", "ends_with": "{}$", "contains": "{}", "matches": "{}"}
_HELPERS = {"c", "vars", "all_of", "any_of", "one_of", "num_range", "everything", "last_col"}
_TESTS = {
    "is.numeric": ("integer", "real", "number"),
    "is.character": ("text",),
    "is.factor": ("factor",),
    "is.logical": ("logical",),
    "is.Date": ("date",),
}


def chosen(t: Context, kind: Kind, nodes: Sequence[Lazy | None]) -> list[str]:
    """Name the columns that some arguments choose. One with a minus takes from those before it."""
    names = _all_names(kind) if nodes and left_out(nodes[0]) else []
    for node in nodes:
        if inner := left_out(node):
            unwanted = _named(t, kind, inner)
            names = [name for name in names if name not in unwanted]
        else:
            names += _named(t, kind, node)
    return list(dict.fromkeys(names))


def with_chosen(
    t: Context, data: Value, arguments: Sequence[Unevaluated], needed: Sequence[str] = ()
) -> Value:
    """Take the columns that are chosen, after any that are ``needed`` and are not."""
    kind, nodes = data.kind, [node for _, node in arguments]
    if nodes and all(map(left_out, nodes)):
        unwanted = chosen(t, kind, list(map(left_out, nodes)))
        if not set(unwanted) & set(needed):
            fields = tuple(field for field in kind.fields if field[0] not in unwanted)
            return Value(method(data, "drop", columns=unwanted), kind.but(fields=fields))
    names = chosen(t, kind, nodes)
    return with_columns(data, [*(name for name in needed if name not in names), *names])


def with_columns(data: Value, names: Sequence[str]) -> Value:
    """Take some columns by their names."""
    fields = tuple((name, data.kind.field(name) or data.kind.item or ANY_COLUMN) for name in names)
    return Value(code("_0[_1]", data, list(names)), data.kind.but(fields=fields, item=None))


def left_out(node: Lazy | None) -> Lazy | None:
    """Return what stands after a minus, if there is one."""
    if (
        isinstance(node, Call)
        and node.name == ":"
        and all(ends := list(map(left_out, node.operands)))
    ):
        return r_call(":", *(end for end in ends if not isinstance(end, Value | None)))
    is_minus = isinstance(node, Call) and node.name == "-" and len(node.operands) == 1
    return node.operands[0] if isinstance(node, Call) and is_minus else None


def _all_names(kind: Kind) -> list[str]:
    names = column_names(kind)
    if names is None:
        raise Untranslatable("it chooses among columns that are not known")
    return list(names)


def _named(t: Context, kind: Kind, node: Lazy | None) -> list[str]:
    if node is None:
        raise Untranslatable("an argument is empty")
    if (name := column_meant(t, node)) is not None:
        return [_at(kind, name)]
    if isinstance(node, Name) and _is_column(t, kind, node.name):
        return [node.name]
    if isinstance(node, Call) and (names := _by_helper(t, kind, node)) is not None:
        return names
    return [_at(kind, key) for key in listed_keys(t, node)]


def column_meant(t: Context, node: Lazy | None) -> str | None:
    """Read the name in ``.data$x`` or ``.data[[name]]``."""
    match node:
        case Call(name="$", operands=[Name(".data"), Name(name)]):
            return name
        case Call(name="[[", operands=[Name(".data"), name]):
            return str(constant(t, t.value(name), ""))
    return None


def _is_column(t: Context, kind: Kind, name: str) -> bool:
    if kind.field(name) or not kind.may_have(name):
        return kind.may_have(name)
    other = t.look_up(name)
    return other is None or other.kind.element != "text"


def _at(kind: Kind, key: object) -> str:
    if isinstance(key, str) and kind.may_have(key):
        return key
    if type(key) is int and 1 <= key <= len(names := _all_names(kind)):
        return names[key - 1]
    raise Untranslatable(f"the data frame has no column {key}")


def _by_helper(t: Context, kind: Kind, node: Call) -> list[str] | None:
    name = function_name(node)
    if name in PATTERNS:
        return _by_pattern(t, kind, name, node)
    if name in _HELPERS and any(label for label, _ in node.arguments):
        raise Untranslatable("columns are chosen by a call with named arguments")
    match name, node.operands:
        case (("c" | "(" | "vars"), parts):
            return chosen(t, kind, parts)
        case "|", parts:
            return [found for part in parts for found in chosen(t, kind, [part])]
        case "!", [part]:
            unwanted = chosen(t, kind, [part])
            return [name for name in _all_names(kind) if name not in unwanted]
        case "&", [first, second]:
            others = chosen(t, kind, [second])
            return [name for name in chosen(t, kind, [first]) if name in others]
        case ":", [start, end]:
            names = _all_names(kind)
            i, j = (names.index(_named(t, kind, part)[0]) for part in (start, end))
            return names[i : j + 1] if i <= j else names[j : i + 1][::-1]
        case "where", [test]:
            return passing(kind, test)
    return _by_names(t, kind, name, node.operands)


def _by_names(t: Context, kind: Kind, helper: str, operands: Sequence[Node]) -> list[str] | None:
    match helper, operands:
        case "all_of", [part]:
            return [_at(kind, key) for key in listed_keys(t, part)]
        case (("any_of" | "one_of"), parts):
            wanted = [key for part in parts for key in listed_keys(t, part)]
        case "num_range", [prefix, numbers]:
            wanted = [f"{constant(t, t.value(prefix))}{k}" for k in listed_keys(t, numbers)]
        case "everything", []:
            return _all_names(kind)
        case "last_col", ([] | [_]) as offset:
            back = int(constant(t, t.value(offset[0]) if offset else None, 0))
            return _all_names(kind)[::-1][back : back + 1]
        case _:
            return None
    return [str(key) for key in wanted if key in _all_names(kind)]


def listed_keys(t: Context, node: Lazy) -> tuple[object, ...]:
    """Read the names or the numbers of some columns."""
    if isinstance(node, Call) and node.name == ":":
        first, last = (int(constant(t, t.value(end), 0)) for end in node.operands)
        return tuple(range(first, last + 1) if first <= last else range(first, last - 1, -1))
    known = constant(t, t.value(node))
    return known if isinstance(known, tuple) else () if known is None else (known,)


def lookup_in(t: Context, node: Lazy) -> list[tuple[str | None, str]]:
    """Read some words and any names that they have, as in ``c(new = "old")``."""
    if isinstance(node, Call) and node.name == "c":
        parts = ((label, lookup_in(t, part)) for label, part in node.arguments if part)
        return [(label or own, word) for label, pairs in parts for own, word in pairs]
    value = t.value(node)
    words = list(map(str, listed_keys(t, value)))
    if value.kind.shape != "named":
        return [(None, word) for word in words]
    if len(value.kind.keys) != len(words):
        raise Untranslatable("columns are chosen by a vector whose names are not known")
    t.rely_on(
        code("list(_0.index) == _1", value, list(value.kind.keys)),
        "the next statement is written for these names",
    )
    return list(zip(value.kind.keys, words, strict=True))


def _by_pattern(t: Context, kind: Kind, helper: str, node: Call) -> list[str]:
    given, _ = match(helper, ["match", "ignore.case"], node.arguments)
    if not (patterns := given.get("match")):
        raise Untranslatable(f"{helper}() without a pattern")
    flag = given.get("ignore.case")
    folds = bool(constant(t, t.value(flag) if flag else None, True))
    words = [str(word) for word in listed_keys(t, patterns)]
    sources = [PATTERNS[helper].format(w if helper == "matches" else re.escape(w)) for w in words]
    try:
        tests = [converted(source, "extended", folds) for source in sources]
    except BootError as error:
        raise Untranslatable(str(error).rstrip(".")) from None
    return [name for test in tests for name in _all_names(kind) if test.search(name)]


def passing(kind: Kind, test: Node) -> list[str]:
    """Name the columns that pass a test of their type."""
    columns = kind.contents
    is_unsure = any(column.element in ("any", "plain", "other") for column in columns)
    if is_unsure or (kind.item and _holds(applied(test, Name("")), "", kind.item)):
        raise Untranslatable("it chooses among columns whose types are not known")
    return [name for name, column in kind.fields if _holds(applied(test, Name(name)), name, column)]


def _holds(test: Node, name: str, column: Kind) -> bool:
    match test:
        case Call(name="(" | "!" as sign, operands=[inner]):
            return _holds(inner, name, column) == (sign == "(")
        case Call(name="&" | "&&" | "|" | "||" as sign, operands=parts):
            return (all if "&" in sign else any)(_holds(part, name, column) for part in parts)
        case Call(operands=[Name(name=own)]) if own == name and function_name(test) in _TESTS:
            return column.element in _TESTS[function_name(test)]
    raise Untranslatable("columns are chosen by a test of something other than their type")
