"""What is known of a value before the script runs, and so how Python holds it.

| Shape | In Python |
|---|---|
| scalar | A number, a truth value or a string |
| vector | A 1-D array; a Categorical, for a factor |
| column | A Series whose labels mean nothing, and which a variable drops; or are times |
| named | A Series whose labels are R's names |
| matrix, table | A 2-D array; a DataFrame, for a matrix with names |
| array | An array of ``width`` dimensions, three or more. ``parts`` has their known names. |
| cube | The same with labels: a Series with a MultiIndex, as `rstats.table` makes them |
| frame | A DataFrame |
| list, record | A list; a dict, for a list with names |
| tagged | A dict of a "value" and the attributes that the script has given it |
| foreign | Whatever `in_r` gives, which only R works on |
| unknown | Anything; with an ``item``, NULL, such a vector, or lists that end in such vectors |
| object | A run, a fit or another result, of the class ``cls`` |
"""

import dataclasses
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, TypedDict, Unpack

from ..._rlang.syntax import Call, Function
from .traits import Class, Trait

if TYPE_CHECKING:
    from .bindings import Binding
    from .context import Variables
    from .designs import Design
    from .table import Invocation

Shape = (
    Literal["scalar", "vector", "column", "named", "matrix", "table", "array", "cube", "frame"]
    | Literal["list", "record", "object", "function", "formula", "foreign", "null", "unknown"]
    | Literal["tagged"]
)
# "number" is integer or real. "plain" is anything but a factor. "none" is that of an empty vector.
# A "date" has no zone and a "time" has one; a "duration" lies between two times.
Element = (
    Literal["logical", "integer", "real", "number", "text", "factor", "plain", "any", "none"]
    | Literal["date", "time", "duration", "other"]
)

Literals = float | str | tuple[float | str, ...]

# A vector this short is likely to be recycled. NumPy checks that others have the length needed.
SHORT = 8
# The key of a short length that may be any, and so matches no other.
ANY_FEW = "?"
NUMERIC = ("logical", "integer", "real", "number", "none")
# Only the functions that say so take these.
SPECIAL = ("date", "time", "duration", "other")
_PLAIN = (*NUMERIC, "text", "plain")
_UNITS_OF_SPANS = ("secs", "mins", "hours", "days", "weeks")
_ONE_DIMENSIONAL = ("scalar", "vector", "column", "named")


class Untranslatable(Exception):
    """A statement cannot be translated for sure. The text is the reason."""


class NamesNotKept(Untranslatable):
    """Code needs names that were dropped for speed. The next walk keeps them."""


class DrawsOutOfOrder(Untranslatable):
    """Python would not draw as R does. It may, if each draw has a statement of its own."""


@dataclass(frozen=True)
class Builtin:
    """One of R's functions."""

    name: str
    package: str


@dataclass(eq=False)
class OwnFunction:
    """One of the script's functions. ``name`` is Python's, if it has one."""

    node: Function
    name: str | None


@dataclass(frozen=True)
class Held:
    """A function that Python holds as a value: any one of some. See walk/holding.py."""

    members: tuple[OwnFunction, ...]
    name: None = None


@dataclass(frozen=True)
class Formula:
    """A formula whose text is known, and the variables among which it was written."""

    tree: Call
    home: "Variables" = dataclasses.field(compare=False)


class Fitting(NamedTuple):
    """How a model was fitted."""

    call: "Invocation"
    formula: Call | None
    # False if Python worked some term out, which the fit then cannot do for other cases.
    knows_its_terms: bool
    has_subset: bool
    # The script's numbers that the formula reads, as in poly(x, k); and how many loops it was in.
    reads: tuple[tuple[str, "Binding"], ...]
    loops: int
    names_cases: bool = False  # whether its cases have the names that they have in R
    is_drawn: bool = False  # whether a generalized model can draw its response


class Changes(TypedDict, total=False):
    """Fields of a `Kind`, as keywords."""

    shape: Shape
    element: Element
    missing: bool
    size: int | None
    fewest: int
    width: int | None
    least: float
    most: float
    constant: Literals | None
    setting: Literals | None
    names: tuple[str, ...] | None
    fields: tuple[tuple[str, "Kind"], ...]
    item: "Kind | None"
    parts: tuple["Kind", ...]
    among: tuple[str, ...]
    traits: Trait
    nullable: bool
    function: Builtin | OwnFunction | Held | None
    groups: tuple[str, ...]
    labels: tuple[tuple[float | str, str], ...]
    order: tuple[str, ...]
    maker: str
    extras: frozenset[str]
    fitting: Fitting | None
    design: "Design | None"
    keys: tuple[str, ...]
    reads: frozenset[str]
    length_key: str


@dataclass(frozen=True)
class Kind:
    """None means that a thing is not known."""

    shape: Shape
    element: Element = "any"
    missing: bool = False  # whether it may hold NA; a truth value that does is a float
    size: int | None = None  # the length, or the number of rows
    fewest: int = 0  # a bound on that
    width: int | None = None
    least: float = -math.inf
    most: float = math.inf
    # The value of a scalar; the values of a short vector, as a tuple.
    constant: Literals | None = None
    # The same, if it comes from a variable or a length. An edit may change that, so it can only
    # choose the code.
    setting: Literals | None = None
    names: tuple[str, ...] | None = None  # of the elements, or of the columns of a matrix
    # The columns of a frame, or the parts of a record or an object.
    fields: tuple[tuple[str, "Kind"], ...] = ()
    # The items of a list, or of a column that holds one; any columns of a frame beyond its fields.
    item: "Kind | None" = None
    traits: Trait = Trait.NONE
    nullable: bool = False
    groups: tuple[str, ...] = ()  # the columns by which dplyr has grouped a frame
    function: Builtin | OwnFunction | Held | None = None
    formula: Formula | None = None
    labels: tuple[tuple[float | str, str], ...] = ()  # of the codes in a column that haven read
    # For an object: its class; its fields as R numbers them; the function that made a run.
    # A foreign value has its class in R as its maker.
    cls: Class | None = None
    # Also the sides of a table of counts, the keys of one group, and the classes of a record.
    order: tuple[str, ...] = ()
    maker: str = ""
    # The names of the arguments that it was given; those of a frame's columns that are matrices.
    extras: frozenset[str] = frozenset()
    fitting: Fitting | None = None
    design: "Design | None" = None  # of a frame that infer or mosaic has made
    # The columns that identify the rows of a rowwise frame; the names of some known words.
    keys: tuple[str, ...] = ()
    reads: frozenset[str] = frozenset()  # the variables from which R made a foreign value
    length_key: str = ""  # see lengths.py
    among: tuple[str, ...] = ()  # the words that it is in turn, as an item of a vector of constants
    parts: tuple["Kind", ...] = ()  # each item of a short list, if they are not all alike

    def has(self, trait: Trait) -> bool:
        """Tell whether it has a trait."""
        return trait in self.traits

    def having(self, traits: Trait) -> Self:
        """Return a copy with some more traits."""
        return self.but(traits=self.traits | traits)

    def lacking(self, traits: Trait) -> Self:
        """Return a copy without some traits."""
        return self.but(traits=self.traits & ~traits)

    def may_have(self, name: str) -> bool:
        """Tell whether a frame may have a column of a name that the script uses."""
        return bool(self.field(name) or (self.item and not self.has(Trait.NAMES_KNOWN)))

    def may_lack(self, name: str) -> bool:
        """Tell whether there is reason to think that a frame has no column of a name."""
        column = self.field(name)
        return column.has(Trait.MAY_BE_ABSENT) if column else not self.may_have(name)

    @property
    def known(self) -> Literals | None:
        """The value that it has in the script as that stands."""
        return self.setting if self.constant is None else self.constant

    @property
    def exact(self) -> float | None:
        """The one number that its bounds allow. It may be a length, so it is never written out."""
        is_sure = self.shape == "scalar" and self.least == self.most and not self.missing
        return self.least if is_sure and math.isfinite(self.least) else None

    @property
    def whole(self) -> int | None:
        """The same, if it is a whole number."""
        return int(self.exact) if self.exact is not None and self.element == "integer" else None

    @property
    def number(self) -> float | None:
        """The value, if that is known and is one number."""
        return self.constant if isinstance(self.constant, int | float) else None

    @property
    def words(self) -> tuple[str, ...] | None:
        """The values, if those are known and are text."""
        items = self.constant if isinstance(self.constant, tuple) else (self.constant,)
        found = tuple(item for item in items if isinstance(item, str))
        return found if len(found) == len(items) else None

    @property
    def numbers(self) -> tuple[float, ...] | None:
        """The values, if those are known and are numbers."""
        items = self.constant if isinstance(self.constant, tuple) else (self.constant,)
        found = tuple(item for item in items if isinstance(item, int | float))
        return found if len(found) == len(items) else None

    @property
    def builtin(self) -> str:
        """The name of the function, if it is one of base's or stats'."""
        is_standard = isinstance(self.function, Builtin) and self.function.package in (
            "base",
            "stats",
        )
        return self.function.name or "" if self.function and is_standard else ""

    @property
    def tree(self) -> Call | None:
        """The formula, if its text is known."""
        return self.formula.tree if self.formula else None

    def but(self, **changes: Unpack[Changes]) -> Self:
        """Return a copy with some changes."""
        outdated: Changes = {}
        if "constant" in changes:
            outdated["setting"], outdated["among"] = None, ()
        if "size" in changes:
            outdated["length_key"] = ""
        if "size" in changes or "item" in changes:
            outdated["parts"] = ()
        return dataclasses.replace(self, **(outdated | changes))

    @property
    def contents(self) -> "list[Kind]":
        """The kinds of the parts that are known by name, and then that of any others."""
        return [*dict(self.fields).values(), *filter(None, [self.item])]

    def field(self, name: str) -> "Kind | None":
        """Return the kind of a part that is known by name."""
        return dict(self.fields).get(name)

    def with_field(self, name: str, kind: "Kind | None") -> Self:
        """Set a part, or remove it."""
        fields = dict(self.fields)
        if kind is None:
            fields.pop(name, None)
        else:
            fields[name] = kind
        return self.but(fields=tuple(fields.items()))

    def elements(self, shape: Shape, size: int | None = None, fewest: int = 0) -> "Kind":
        """Return the kind of some of the same elements, in another shape."""
        if shape == "column" and (self.shape == "list" or (self.shape == "column" and self.item)):
            return Kind("column", "other", size=size, fewest=fewest, item=self.item or UNKNOWN)
        size = 1 if shape == "scalar" else size
        fewest = fewest if size is None else size
        kind = Kind(shape, self.element, self.missing, size, fewest, None, self.least, self.most)
        is_span = shape == "column" and self.element in NUMERIC and self.maker in _UNITS_OF_SPANS
        kind = kind.but(maker=self.maker) if is_span else kind
        return kind.but(traits=self.traits & (Trait.CODED | Trait.OPTIONAL), labels=self.labels)

    @property
    def is_flat(self) -> bool:
        """Whether R would call it a vector."""
        return self.shape in _ONE_DIMENSIONAL

    @property
    def is_tree(self) -> bool:
        """Whether it is a vector or a nested list, and only the running script knows which."""
        return self.shape == "unknown" and self.item is not None

    @property
    def is_grid(self) -> bool:
        """Whether R would call it a matrix."""
        return self.shape in ("matrix", "table")

    @property
    def is_timed(self) -> bool:
        """Whether it is a time series that Python holds with its times."""
        return self.has(Trait.TIMED) and self.shape in ("column", "table")

    @property
    def is_pandas(self) -> bool:
        """Whether it has labels in Python."""
        return self.shape in ("column", "named", "table", "frame")

    @property
    def length(self) -> int | None:
        """The number of elements."""
        if self.is_grid:
            return None if self.size is None or self.width is None else self.size * self.width
        return self.size

    @property
    def is_short(self) -> bool:
        """Whether it has only a few elements or rows, as the script stands."""
        return bool(self.length_key) if self.size is None else self.size <= SHORT

    @property
    def known_numbers(self) -> tuple[float, ...]:
        """The numbers that it holds in the script as that stands, if those are known."""
        items = self.known if isinstance(self.known, tuple) else (self.known,)
        return tuple(item for item in items if isinstance(item, int | float))

    @property
    def as_count(self) -> int:
        """The fewest elements that this number can ask for."""
        return int(min(max(self.least, 0), 10**9))

    @property
    def counts_from_one(self) -> bool:
        """Whether the elements are sure to be valid as positions."""
        return self.element == "integer" and self.least >= 1 and not self.missing

    @property
    def is_small(self) -> bool:
        """Whether products of a few elements are sure to fit in NumPy's integers."""
        return max(-self.least, self.most) < 10_000

    def describe(self) -> str:
        """Name it for a message."""
        words = {"column": "vector", "named": "vector", "table": "matrix", "frame": "data frame"}
        words |= {
            "cube": "table of several factors",
            "record": "list",
            "tagged": "value with attributes",
            "null": "NULL",
            "foreign": "value of R's",
            "unknown": "value of unknown kind",
        }
        return f"a {self.cls.value if self.cls else words.get(self.shape, self.shape)}"


NULL = Kind("null", "none", size=0)
UNKNOWN = Kind("unknown", missing=True)
FOREIGN = Kind("foreign", nullable=True)
ASSUMED = UNKNOWN.but(traits=Trait.ASSUMED)


def scalar(element: Element = "real", **known: Any) -> Kind:
    """Return the kind of one value."""
    return Kind("scalar", element, size=1, fewest=1, **known)


def vector(element: Element = "real", size: int | None = None, **known: Any) -> Kind:
    """Return the kind of an array."""
    return Kind("vector", element, size=size, **{"fewest": size or 0, **known})


def matrix(
    rows: int | None = None, columns: int | None = None, element: Element = "real", **known: Any
) -> Kind:
    """Return the kind of a 2-D array."""
    return Kind("matrix", element, size=rows, width=columns, **{"fewest": rows or 1, **known})


def result(cls: Class = Class.OTHER, /, **fields: Kind) -> Kind:
    """Return the kind of an object, with what is known of its parts."""
    return Kind("object", cls=cls, fields=tuple(fields.items()))


def common_element(*elements: Element) -> Element:
    """Return the type of an array that is built from these."""
    kinds = set(elements) - {"none"}
    if len(kinds) <= 1:
        return kinds.pop() if kinds else "none"
    if kinds <= set(NUMERIC):
        widest: tuple[Element, ...] = ("real", "number")
        return next((element for element in widest if element in kinds), "integer")
    if kinds & {*SPECIAL}:
        return "other"
    return "any" if kinds & {"any", "factor"} else "plain"


def partial_record(**fields: Kind) -> Kind:
    """Return the kind of a list that holds only some of the parts that it has in R."""
    return Kind("record", fields=tuple(fields.items()), traits=Trait.PARTIAL)


def tree_of(*kinds: Kind) -> Kind:
    """Return a kind that holds each of some, and their items, if all end in plain vectors."""
    elements, waiting = set[Element](), list(kinds)
    while waiting:
        kind = waiting.pop()
        if kind.shape in ("list", "record") or kind.is_tree:
            waiting += [*dict(kind.fields).values(), *(kind.parts or filter(None, [kind.item]))]
        elif (kind.is_flat or kind.shape == "null") and kind.element in _PLAIN:
            elements.add(kind.element)
        else:
            return UNKNOWN
    elements.discard("none")
    are_numbers = elements <= {"integer", "real", "number"}
    element: Element = "number" if are_numbers else "text" if elements == {"text"} else "plain"
    is_unset = any(kind.has(Trait.MAY_BE_UNSET) for kind in kinds)
    traits = Trait.MAY_BE_UNSET if is_unset else Trait.NONE
    return UNKNOWN.but(item=vector(element, missing=True), traits=traits)


def holds_function(kind: Kind) -> bool:
    """Tell whether a value is a function, or a list with one."""
    inside = (*(part for _, part in kind.fields), *kind.parts, *filter(None, [kind.item]))
    return kind.shape == "function" or any(map(holds_function, inside))
