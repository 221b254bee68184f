"""A translated expression, and the conversions between the ways in which Python holds values."""

import ast
import dataclasses
import math
from dataclasses import dataclass
from typing import Any, Self

from ..._rlang.syntax import Name, Node
from .kinds import NULL, NUMERIC, SPECIAL, Kind, Untranslatable, scalar, vector
from .python import Code, annotated, annotation, call, code, lift, text, unwrapped, whole_number
from .traits import Class, Trait

# A file that a script reads is taken to have at least this many rows.
ROWS_IN_A_FILE = 2
ANY_COLUMN = Kind("column", "any", missing=True)
_WITHOUT_LABELS = {"factor": "_0.values", "any": "_0.values", "time": "_0.array"}


@dataclass(frozen=True)
class Value:
    """Code that gives R's value, held as its kind says."""

    code: Code
    kind: Kind
    # Whether it may share memory with a variable.
    shared: bool = False
    # For a column or a frame: equal for two whose labels are sure to be the same.
    rows: str | None = None
    # For truth values that may be NA: code that gives False for those.
    definite: Code | None = None
    label: str | None = None  # its name as an argument
    source: str | None = None  # the variable that it is, if it is one
    visible: bool = True  # whether R prints it at the top level
    is_target: bool = False  # a variable that is being assigned to, and may be changed in place

    def but(self, **changes: Any) -> Self:
        """Return a copy with some changes."""
        return dataclasses.replace(self, **changes)


@dataclass(eq=False)
class Given(Name):
    """A value that stands in R's code, where the translator writes some of its own."""

    value: Value = dataclasses.field(kw_only=True)


def as_node(item: Node | Value) -> Node:
    """Let a value stand in R's code. Only one that is simple may be used twice."""
    return Given("", value=item) if isinstance(item, Value) else item


NOTHING = Value(lift(None), NULL, visible=False)


def literal(value: Any) -> Value:
    """Make a constant. A whole number is an integer, so that it can count."""
    if isinstance(value, bool | str):
        return Value(
            lift(value), scalar("text" if isinstance(value, str) else "logical", constant=value)
        )
    if math.isnan(value):
        return Value(lift(value), scalar("none", missing=True))
    value = int(value) if abs(value) < 1e15 and value == int(value) else value
    element: Any = "integer" if isinstance(value, int) else "real"
    return Value(lift(value), scalar(element, constant=value, least=value, most=value))


def effect(node: Code) -> Value:
    """Wrap code that is run for what it does."""
    return Value(node, NULL, visible=False)


def expected(what: str, value: Value) -> Untranslatable:
    """Return the refusal of a value of the wrong kind."""
    return Untranslatable(f"{value.kind.describe()} is used where {what} is needed")


def spelled_out(value: Value | None, words: tuple[str, ...]) -> Value | None:
    """Complete an option that R lets be shortened."""
    start = value.kind.constant if value else None
    if value and isinstance(value.kind.setting, str) and value.kind.setting not in words:
        raise Untranslatable(f"the option {text(value)} is shortened, or is not known")
    found = [word for word in words if isinstance(start, str) and word.startswith(start)]
    return literal(found[0]) if len(found) == 1 else value


def untagged(value: Value) -> Value:
    """Drop the attributes that the script has given a value."""
    if value.kind.shape != "tagged":
        return value
    node = value.code
    inner = (
        node.values[0] if isinstance(node, ast.Dict) and node.keys[0] else code("_0['value']", node)
    )
    return Value(inner, value.kind.fields[0][1], shared=True, label=value.label)


def bare(value: Value) -> Value:
    """Drop the labels: return a scalar, a vector or a matrix."""
    kind = (value := untagged(value)).kind
    if kind.shape in ("scalar", "vector", "matrix") and not kind.nullable:
        return value
    if plain_ := annotation(value.code).plain:
        return plain_.but(label=value.label)
    if kind.shape == "null":
        return Value(code("np.empty(0)"), vector("none", 0))
    if kind.item and kind.is_tree:  # pandas stops if it proves to be a matrix
        return Value(code("pd.Series(_0).to_numpy()", value), kind.item, shared=True)
    if kind.shape == "unknown":
        return Value(call("np.asarray", _assumed(value)), vector("any", missing=True), shared=True)
    if kind.shape == "frame":
        columns = [column for _, column in kind.fields] + ([kind.item] if kind.item else [])
        if any(column.element in ("text", "factor", *SPECIAL) for column in columns):
            raise Untranslatable("a data frame with text or factors is used as a matrix")
        kind = Kind(
            "matrix",
            "real",
            any(c.missing for c in columns),
            kind.size,
            kind.fewest,
            width_of(kind),
            names=column_names(kind),
        )
        return Value(code("_0.to_numpy(float)", value), kind, shared=True)
    if not kind.is_pandas or kind.nullable:
        raise expected("a vector or a matrix", value)
    template = _WITHOUT_LABELS.get(kind.element, "_0.to_numpy()")
    traits = kind.traits & (Trait.CODED | Trait.SERIES)
    plain = kind.but(shape="matrix" if kind.is_grid else "vector", traits=traits)
    definite = value.definite and code("_0.to_numpy()", value.definite)
    node = value.code
    if (
        kind.shape == "column"
        and isinstance(node, ast.Subscript)
        and getattr(node.value, "attr", "") == "iloc"
        and not isinstance(node.slice, ast.Tuple)
    ):
        # NumPy takes elements many times as fast as pandas.
        whole = code(template, getattr(node.value, "value", None))
        return Value(
            code("_0[_1]", whole, node.slice),
            plain,
            shared=isinstance(node.slice, ast.Slice),
            label=value.label,
        )
    values = code(template, value)
    if kind.is_flat and kind.element not in _WITHOUT_LABELS:
        annotated(values, series=node)
    return Value(values, plain, shared=True, definite=definite, label=value.label)


def flat(value: Value) -> Value:
    """Return a scalar or a vector, taking a matrix by columns. Labels may stay."""
    if value.kind.is_flat:
        return value
    value = bare(value)
    if value.kind.shape != "matrix":
        return value
    kind = value.kind.elements("vector", value.kind.length, value.kind.fewest)
    return Value(
        code("_0[:, 0]" if value.kind.width == 1 else "_0.ravel(order='F')", value),
        kind,
        shared=True,
    )


def array(value: Value) -> Value:
    """Return a vector, even of one element."""
    value = bare(flat(value))
    if value.kind.shape != "scalar":
        return value
    function = "pd.array" if value.kind.element == "time" else "np.array"
    return Value(call(function, [value]), value.kind.elements("vector", 1))


def single(value: Value) -> Value:
    """Return a scalar. Where the length is not known, Python checks it."""
    if value.kind.shape == "scalar":
        return value
    if value.kind.length not in (None, 1):
        raise Untranslatable("several values are used where one is needed")
    value = bare(value)
    definite = value.definite and code("_0.item()", value.definite)
    if value.kind.element in ("date", "time", "duration"):
        template = "_0[0]" if value.kind.length == 1 else "_0.reshape(1)[0]"
        return Value(code(template, value), value.kind.elements("scalar"))
    return Value(code("_0.item()", value), value.kind.elements("scalar"), definite=definite)


def settled(value: Value) -> Value:
    """Turn a vector that is known to have one element into a scalar."""
    kind = value.kind
    if kind.shape != "vector" or kind.size != 1 or kind.element in ("factor", *SPECIAL):
        return value
    items = unwrapped(value)
    only = items.elts[0] if isinstance(items, ast.List) else code("_0[0]", value)
    known = kind.known[0] if isinstance(kind.known, tuple) else kind.known
    return Value(only, kind.elements("scalar").but(setting=known, maker=kind.maker))


def count(value: Value) -> Value:
    """Return a Python integer, truncated as R truncates."""
    value = single(numeric(value))
    if value.kind.element == "integer" and not value.kind.missing:
        return value
    kind = value.kind
    if kind.least == math.inf or kind.most == -math.inf:
        raise Untranslatable("an infinite number is used as a count")
    if kind.number is not None:
        return literal(int(kind.number))
    least, most = (
        math.trunc(end) if math.isfinite(end) else end for end in (kind.least, kind.most)
    )
    known = next((int(number) for number in kind.known_numbers if math.isfinite(number)), None)
    return Value(call("int", value), scalar("integer", least=least, most=most, setting=known))


def numeric(value: Value) -> Value:
    """Require what arithmetic can use. Python refuses text and factors where they turn up."""
    if not (value.kind.is_flat or value.kind.is_grid) or value.kind.nullable:
        value = bare(value)
    if value.kind.element in ("text", "factor"):
        raise Untranslatable("text or a factor is used as a number")
    if value.kind.element in SPECIAL:
        raise Untranslatable(
            "a date, or another value with a class of its own, is used as a number"
        )
    return value


def as_real(value: Value) -> Value:
    """Return floats."""
    if value.kind.element == "real":
        return value
    kind = value.kind.but(element="real")
    if kind.shape == "scalar":
        known = kind.number
        return Value(call("float", value) if known is None else lift(float(known)), kind)
    if isinstance(value.code, ast.Call) and text(value.code.func) == "np.full":
        shape, filler = value.code.args
        if (number := whole_number(filler)) is not None:
            node = call("np.full", shape, float(number)) if number else call("np.zeros", shape)
            return Value(node, kind)
    items = unwrapped(value)
    is_list = isinstance(items, ast.List)
    return Value(
        call("np.array", items, dtype=code("float"))
        if is_list
        else code("_0.astype(float)", value),
        kind,
        rows=value.rows,
    )


def as_counts(value: Value) -> Value:
    """Turn truth values into numbers, which NumPy would otherwise combine by logic."""
    kind = value.kind
    if kind.element != "logical":
        return value
    if kind.missing:
        return as_real(value)
    template = "int(_0)" if kind.shape == "scalar" else "_0.astype(int)"
    return Value(
        code(template, value),
        kind.but(element="integer", constant=None, least=0, most=1),
        rows=value.rows,
    )


def truth(value: Value) -> Value:
    """Return truth values. A number is true unless it is 0."""
    if value.kind.has(Trait.TRUE_OR_TEXT):  # R stops at the text
        return Value(code("_0 is True", value), scalar("logical"))
    value = numeric(value)
    if value.kind.element == "logical":
        return value
    kind = value.kind.but(element="logical", least=-math.inf, most=math.inf)
    if kind.constant is not None and kind.shape == "scalar":
        return literal(bool(kind.constant))
    if not kind.missing:
        return Value(code("_0 != 0", value), kind.but(constant=None), rows=value.rows)
    return Value(call("rstats.compare", value, "!=", 0), kind.but(constant=None), rows=value.rows)


def definitely(value: Value) -> Value:
    """Return truth values in which NA is False, as ``which`` and ``subset`` read them."""
    value = truth(value)
    if not value.kind.missing:
        return value
    return Value(
        value.definite or code("_0 == 1", value), value.kind.but(missing=False), rows=value.rows
    )


def frame(value: Value) -> Value:
    """Require a data frame."""
    if value.kind.shape == "unknown":
        kind = Kind("frame", fewest=ROWS_IN_A_FILE, item=ANY_COLUMN)
        return Value(_assumed(value).code, kind, shared=True, rows=text(value))
    if value.kind.shape != "frame":
        raise expected("a data frame", value)
    return value


def held(value: Value) -> Value:
    """Return a value as a variable or an argument holds it."""
    return bare(value) if value.kind.shape == "column" and not value.kind.is_timed else value


def conformed(value: Value, kind: Kind) -> Value:
    """Convert a value to a kind that `joined` gave for it."""
    if value.kind.cls is Class.CONDITION or (value.kind.shape == "null" and kind.nullable):
        return value
    if value.kind.shape == "scalar" and kind.has(Trait.MAY_BE_MESSAGE):
        return Value(value.code, kind)
    if value.kind.is_flat and value.kind.size == 0 and kind.nullable:
        return Value(lift(None), kind)
    if kind.shape == "object" and value.kind.shape == "record":
        fields = code("{name.replace('.', '_'): part for name, part in _0.items()}", value)
        if isinstance(value.code, ast.Dict):
            names = (lift(name.replace(".", "_")) for name, _ in value.kind.fields)
            fields = ast.Dict([*names], value.code.values)
        return Value(ast.Call(code("types.SimpleNamespace"), [], [ast.keyword(None, fields)]), kind)
    if kind.shape == "tagged" != value.kind.shape and value.kind.shape != "null":
        return Value(lift({"value": conformed(value, kind.fields[0][1])}), kind)
    if kind.shape == "named" and value.kind.shape != "named":
        return Value(
            call(
                "pd.Series",
                unwrapped(array(value)),
                dtype=code("object" if kind.element == "text" else "float"),
            ),
            kind,
        )
    if kind.element == "text" and value.kind.element == "none" and kind.shape != "scalar":
        blank = value if kind.is_pandas else bare(value) if kind.is_grid else array(value)
        return Value(code("_0.astype(object)", blank), kind)
    if value.kind.shape == kind.shape or kind.nullable or kind.shape == "unknown":
        return value
    if kind.shape in ("list", "record"):
        return Value(lift([] if kind.shape == "list" else {}), kind)
    if kind.shape == "matrix" and value.kind.is_flat:
        template = "_0[np.newaxis]" if kind.size == 1 else "_0[:, np.newaxis]"
        return Value(code(template, array(value)), kind)
    return bare(value) if kind.shape == "matrix" else array(value)


def length_of(value: Value) -> Value:
    """Return the number of elements or, for a frame or a matrix, of rows."""
    kind = value.kind
    if kind.shape in ("scalar", "null"):
        return literal(kind.size)
    return measure(call("len", value), kind.size, kind.fewest)


def measure(node: Code, size: int | None, fewest: int) -> Value:
    """Make the value of code that counts elements, rows or columns."""
    least, most = (fewest, math.inf) if size is None else (size, size)
    return Value(node, scalar("integer", setting=size, least=least, most=most))


def width_of(kind: Kind) -> int | None:
    """Return the number of columns."""
    if kind.shape != "frame":
        return kind.width
    return None if kind.item else len(kind.fields)


def column_names(kind: Kind) -> tuple[str, ...] | None:
    """Return the names of all the columns or elements, in order."""
    if kind.shape not in ("frame", "record"):
        return kind.names
    return None if kind.item else tuple(name for name, _ in kind.fields)


def is_number(kind: Kind) -> bool:
    """Tell whether the elements are sure to be numbers or truth values."""
    return kind.element in NUMERIC


def listed(value: Value) -> Code:
    """Write a vector of constants as a list, for a function that takes one."""
    return unwrapped(value) if value.kind.constant is not None else value.code


def stand_in(kind: Kind, name: str = "x") -> Value:
    """Make a value that only says what kind of thing a function will get."""
    return Value(ast.Name(name), kind)


def _assumed(value: Value) -> Value:
    if not value.kind.has(Trait.ASSUMED):
        raise Untranslatable("it uses a value whose kind is not known until the script runs")
    return value


def as_option(value: Value) -> Value:
    """Return a value as a function takes a setting: several constants as a list."""
    return value.but(code=listed(value)) if value.kind.shape == "vector" else value


def array_of(items: Any, each: Kind) -> Code:
    """Gather single values. NumPy would write NaN among text as a word."""
    return call(
        "np.array", items, dtype=code("object") if each.element == "text" and each.missing else None
    )
