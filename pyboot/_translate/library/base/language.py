"""Brackets, and tests of what a value is."""

import ast
from collections.abc import Callable

from ...._rlang.syntax import Call
from ...model.context import Context, kind_of
from ...model.kinds import NUMERIC, Kind, Untranslatable, scalar
from ...model.python import code
from ...model.survey import CASE
from ...model.table import Lazy, translates, word
from ...model.traits import MAY_BE_CAUGHT, Class, Trait
from ...model.values import NOTHING, Value, array, count, literal
from ...model.widening import not_null
from .masks import among


@translates("force", "identity", "I", takes_dates=True)
def _itself(t: Context, x: Value) -> Value:
    return x


@translates("(", takes_dates=True)
def _brackets(t: Context, x: Value) -> Value:
    return x.but(visible=True)


@translates("invisible", takes_dates=True)
def _invisible(t: Context, x: Value = NOTHING) -> Value:
    return x.but(visible=False)


@translates("with")
def _with(t: Context, data: Value, expr: Lazy) -> Value:
    return among(t, t.once(data, "frame"), expr)


@translates("is.null")
def _is_null(t: Context, x: Lazy) -> Value:
    if isinstance(x, Call) and x.name == "$" and kind_of(t, x.operands[0]).shape == "frame":
        data = t.value(x.operands[0])
        template = "_1 is None or _0 not in _1" if data.kind.nullable else "_0 not in _1"
        return Value(code(template, word(x.operands[1]), t.once(data, "frame")), scalar("logical"))
    if isinstance(x, Call) and x.name == "$" and kind_of(t, x.operands[0]).cls is Class.TEST:
        name = word(x.operands[1]).replace(".", "_")
        return Value(
            code("getattr(_0, _1, None) is None", t.value(x.operands[0]), name), scalar("logical")
        )
    value = t.value(x)
    kind = value.kind
    is_item = kind.has(Trait.MAY_BE_UNSET) or isinstance(value.code, ast.Subscript)
    if kind.has(Trait.GROWS):
        template = "_0 is None or len(_0) == 0" if kind.has(Trait.MAY_BE_UNSET) else "len(_0) == 0"
        return Value(code(template, t.once(value)), scalar("logical"))
    if kind.nullable or kind.shape == "unknown" or is_item:
        return Value(code("_0 is None", value), scalar("logical"))
    if value.source and kind.shape == "null" and t.scope.is_top:  # a setting, which may be edited
        t.rely_on(code("_0 is None", value), "the next statement is written for NULL")
    return literal(kind.shape == "null")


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
    "is.atomic": lambda kind: kind.is_flat or kind.is_grid,
    "is.numeric": lambda kind: kind.element in ("integer", "real", "number"),
}


# The tests that hold for a caught condition, and for the text that try() gives for one.
_OF_CAUGHT = {False: ("is.list",), True: ("is.character", "is.atomic")}


def _test_of_a_tree(name: str) -> str | None:
    if name in ("is.list", "is.atomic"):
        return "not " * (name == "is.atomic") + "isinstance(_0, list | dict)"
    codes = {"is.numeric": "iuf", "is.character": "UO", "is.logical": "b"}.get(name)
    test = f"np.asarray(_0).dtype.kind in '{codes}'"
    return codes and f"not isinstance(_0, list | dict | None) and {test}"


def _kind_test(name: str) -> None:
    @translates(name, takes_dates=True)
    def build(t: Context, x: Value) -> Value:
        if name == "is.numeric" and x.kind.is_flat and x.kind.element in ("any", "plain"):
            return Value(code("_0.dtype.kind in 'iuf'", array(x)), scalar("logical"))
        is_open = x.kind.is_tree or (x.kind.shape, x.kind.element) == ("scalar", "plain")
        if is_open and (template := _test_of_a_tree(name)):
            return Value(code(template, t.once(x)), scalar("logical"))
        is_about_elements = name.endswith(("factor", "character", "logical", "numeric", "vector"))
        if (
            x.kind.shape == "unknown"
            or x.kind.shape == "foreign"
            or (
                is_about_elements
                and x.kind.is_flat
                and x.kind.element in ("any", "plain", "none", "other")
            )
        ):
            raise Untranslatable(f"{name}() of a value whose kind is not known")
        return _unless_otherwise(t, name, x, bool(_TESTS[name](x.kind)))


def _unless_otherwise(t: Context, name: str, x: Value, usual: bool) -> Value:
    """Answer a test for a value that may be NULL instead, or an error that was caught."""
    kind, exceptions = x.kind, []
    if_caught = name in _OF_CAUGHT[kind.has(Trait.MAY_BE_TRY_ERROR)]
    if kind.cls is Class.CONDITION:
        return literal(if_caught)
    if kind.has(Trait.MAY_BE_MESSAGE) and usual != (name == "is.character"):
        x = t.once(x, "result")
        exceptions.append(code("isinstance(_0, str)", x))
    if kind.traits & MAY_BE_CAUGHT and usual != if_caught:
        x = t.once(x, "result")
        exceptions.append(code("isinstance(_0, Exception)", x))
    may_be_null = kind.nullable or kind.traits & (Trait.ONE_OR_NULL | Trait.MAY_BE_UNSET)
    if usual and may_be_null and kind.shape != "list":
        exceptions.append(t.r("is.null", x).code)
    if not exceptions:
        return literal(usual)
    other = Value(
        ast.BoolOp(ast.Or(), exceptions) if exceptions[1:] else exceptions[0], scalar("logical")
    )
    return t.r("!", other) if usual else other


for _name in _TESTS:
    _kind_test(_name)


@translates("suppressMessages", "suppressPackageStartupMessages", takes_dates=True)
def _quietly(t: Context, expr: Value) -> Value:
    return expr


@translates(CASE)
def _is_case(
    t: Context, key: Value, place: Value, *labels: Value, among: Value | None = None
) -> Value:
    """A number chooses by place. Text chooses by name, or else the case that has none."""
    if key.kind.element in NUMERIC:
        return t.r("==", count(key), place)
    if key.kind.element != "text":
        raise Untranslatable("switch() on something that may be neither text nor a number")
    if among and key.kind.among and {*key.kind.among} <= {*(among.kind.words or ())}:
        return literal(True)  # the last case is all that is left
    if len(labels) > 1:
        return t.r("%in%", key, t.r("c", *labels))
    return t.r("==", key, *labels) if labels else literal(True)


@translates("%||%", takes_dates=True)
def _unless_null(t: Context, x: Value, y: Lazy) -> Value:
    x = t.once(x, "found")
    return t.r("if", t.r("is.null", x), y, x.but(kind=not_null(x.kind)))
