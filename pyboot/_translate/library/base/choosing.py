"""Choosing a frame's columns by their bare names, as ``select`` and ``subset`` do."""

from collections.abc import Callable, Sequence

from ...._rlang.syntax import Call, Constant, Name
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.python import code, method
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated
from ...model.values import ANY_COLUMN, Value, column_names

_PATTERNS: dict[str, Callable[[str, str], bool]] = {
    "starts_with": str.startswith,
    "ends_with": str.endswith,
    "contains": str.__contains__,
}
_TESTS = {
    "is.numeric": ("integer", "real", "number"),
    "is.character": ("text",),
    "is.factor": ("factor",),
    "is.logical": ("logical",),
}


def chosen(t: Context, kind: Kind, nodes: Sequence[Lazy | None]) -> list[str]:
    """Name the columns that some arguments choose. One with a minus takes from those before it."""
    names = _all_names(kind) if nodes and _left_out(nodes[0]) else []
    for node in nodes:
        if inner := _left_out(node):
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
    if nodes and all(map(_left_out, nodes)):
        unwanted = chosen(t, kind, list(map(_left_out, nodes)))
        if not set(unwanted) & set(needed):
            fields = tuple(field for field in kind.fields if field[0] not in unwanted)
            return Value(method(data, "drop", columns=unwanted), kind.but(fields=fields))
    names = chosen(t, kind, nodes)
    return with_columns(data, [*(name for name in needed if name not in names), *names])


def with_columns(data: Value, names: Sequence[str]) -> Value:
    """Take some columns by their names."""
    fields = tuple((name, data.kind.field(name) or data.kind.item or ANY_COLUMN) for name in names)
    return Value(code("_0[_1]", data, list(names)), data.kind.but(fields=fields, item=None))


def _left_out(node: Lazy | None) -> Lazy | None:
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
    if isinstance(node, Name) and _is_column(t, kind, node.name):
        return [node.name]
    if isinstance(node, Call) and (names := _by_helper(t, kind, node)) is not None:
        return names
    known = constant(t, t.value(node))
    return [_at(kind, key) for key in (known if isinstance(known, tuple) else [known])]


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
    if any(label for label, _ in node.arguments):
        raise Untranslatable("columns are chosen by a call with named arguments")
    match function_name(node), node.operands:
        case (("c" | "(" | "all_of"), parts):
            return chosen(t, kind, parts)
        case "everything", []:
            return _all_names(kind)
        case "!", [part]:
            unwanted = _named(t, kind, part)
            return [name for name in _all_names(kind) if name not in unwanted]
        case ":", [start, end]:
            names = _all_names(kind)
            first, last = (names.index(_named(t, kind, part)[0]) for part in (start, end))
            return names[first : last + 1] if first <= last else names[last : first + 1][::-1]
        case helper, [Constant(value=str(part))] if helper in _PATTERNS:
            return [n for n in _all_names(kind) if _PATTERNS[helper](n.lower(), part.lower())]
        case "where", [Name(name=test)] if test in _TESTS:
            if kind.item or any(c.element in ("any", "plain", "other") for _, c in kind.fields):
                raise Untranslatable("it chooses among columns whose types are not known")
            return [name for name, column in kind.fields if column.element in _TESTS[test]]
    return None
