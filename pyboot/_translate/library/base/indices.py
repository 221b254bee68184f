"""An R index as Python's: from 0, with negative numbers, masks and names told apart."""

import ast
import math
from dataclasses import dataclass
from typing import Literal

from ...._rlang.syntax import Call, Name, is_binary, is_call
from ...model.context import Context, constant
from ...model.kinds import UNKNOWN, Kind, Untranslatable, vector
from ...model.lengths import may_differ
from ...model.python import Code, call, code, is_shifted, lift, plus, text, unwrapped, whole_number
from ...model.table import Lazy
from ...model.values import Value, array, bare, count, flat, listed, literal


@dataclass(frozen=True)
class Extent:
    """A dimension that is indexed."""

    length: Value
    names: tuple[str, ...] | None = None
    length_key: str = ""

    @property
    def kind(self) -> Kind:
        """The kind of a vector of this length."""
        return vector(size=self.length.kind.whole, length_key=self.length_key)


@dataclass(frozen=True)
class Index:
    """A "general" index may be anything, and stays R's. The code of "all" is a bare slice."""

    form: Literal["all", "one", "many", "mask", "drop", "label", "labels", "general"]
    code: Code
    size: int | None = None
    fewest: int = 0
    value: Value | None = None  # as R has it

    def key_in(self, whole: Kind) -> str:
        """Return the ``length_key`` of what it takes from something."""
        if self.size is not None:
            return ""
        if self.form == "many" and self.value:
            return self.value.kind.length_key
        return f"{self.form} {text(self.code)}" if whole.is_short else ""

    def picking(self, extent: Extent) -> Code:
        """Return code that chooses by position, in NumPy or through ``iloc``."""
        if self.form == "drop":
            return call("np.delete", call("np.arange", extent.length), self.code)
        if self.form == "general":  # should it pick NA, the script stops
            places = call("np.arange", extent.length)
            return call("rstats.extract", places, self.code, mask=self.is_mask_with_na or None)
        if self.form in ("label", "labels"):
            raise Untranslatable("it indexes by names that are not known")
        return bare(self.value).code if self.form == "mask" and self.value else self.code

    @property
    def is_mask_with_na(self) -> bool:
        """Whether it is truth values that are held as floats."""
        return bool(self.value and self.value.kind.element == "logical" and self.value.kind.missing)

    def may_pick_na(self, fewest: int) -> bool:
        """Tell whether a general index may be NA, or pass the end of so many elements."""
        kind = self.value.kind if self.value else UNKNOWN
        if kind.element == "logical":
            return kind.missing or kind.size is None or kind.size > fewest
        return kind.missing or kind.most > fewest


def read_index(t: Context, node: Lazy | None, extent: Extent) -> Index:
    """Translate one index."""
    size = extent.length.kind.whole
    is_missing = isinstance(node, Name) and t.scope.lacks(node.name)
    if node is None or is_missing:
        return Index("all", ast.Slice(), size, int(max(extent.length.kind.least, 0)))
    if isinstance(node, Call) and node.name == "-" and len(node.operands) == 1:
        inner = flat(t.value(node.operands[0]))
        if inner.kind.counts_from_one and inner.kind.fewest and not passes_end(inner.kind, extent):
            left = size - 1 if size and inner.kind.shape == "scalar" else None
            fewest = int(
                max(extent.length.kind.least - (inner.kind.size or extent.length.kind.least - 1), 0)
            )
            if inner.kind.constant == 1:
                return Index("many", ast.Slice(lift(1)), left, fewest, value=None)
            return Index("drop", unwrapped(plus(bare(inner), -1)), left, fewest)
        value = t.r("-", inner)
    else:
        value = t.value(node)
    value = _pinned(t, flat(value)) if extent.names else flat(value)
    if value.kind.element == "text":
        return _by_name(value, extent)
    if value.kind.element == "logical":
        return _by_mask(value, extent, is_shorter=_compares_differences(node))
    return _by_number(
        t.r("as.integer", value) if value.kind.element == "factor" else bare(value), extent
    )


def _pinned(t: Context, index: Value) -> Value:
    """Write out the names or places that a variable holds, so that what they choose is known."""
    kind = index.kind
    if kind.setting is None or kind.constant is not None or kind.shape not in ("scalar", "vector"):
        return index
    if kind.element not in ("text", "integer") or not t.takes_literally():
        return index
    try:
        known = constant(t, index)
    except Untranslatable:
        return index
    return t.r("c", *map(literal, known)) if isinstance(known, tuple) else literal(known)


def _by_name(value: Value, extent: Extent) -> Index:
    wanted, is_one = value.kind.words, value.kind.shape == "scalar"
    if extent.names and wanted and set(wanted) <= set(extent.names):
        places = [extent.names.index(name) for name in wanted]
        return Index(
            "one" if is_one else "many",
            lift(places[0] if is_one else places),
            len(places),
            len(places),
            value,
        )
    return Index(
        "label" if is_one else "labels",
        unwrapped(bare(value)),
        value.kind.size,
        value.kind.fewest,
        value,
    )


def _compares_differences(node: Lazy) -> bool:
    """``x[diff(x) > 0]`` has one truth value too few, and R takes the first again."""
    return isinstance(node, Call) and is_binary(node) and is_call(node.operands[0], "diff")


def _by_mask(value: Value, extent: Extent, is_shorter: bool) -> Index:
    kind = value.kind
    if kind.missing or is_shorter or may_differ(kind, extent.kind):
        return Index("general", value.code, value=value)
    value = array(value) if kind.shape == "scalar" else value
    return Index("mask", value.code, value=value)


def passes_end(places: Kind, extent: Extent) -> bool:
    """Tell whether there is reason to think that some positions lie past the last element."""
    size, is_short = extent.length.kind.whole, bool(extent.length_key)
    is_bounded = places.size is not None or bool(places.length_key)
    most = max(places.known_numbers, default=places.most if is_bounded else math.inf)
    if is_short and places.length_key not in ("", extent.length_key):
        return extent.length.kind.least < most
    if size is None:
        # The first few of those that were chosen by their values may not all be there.
        may_be_few = is_short or (extent.length.kind.least == 0 and places.shape == "vector")
        return may_be_few and extent.length.kind.least < most < math.inf
    return size < most < math.inf


def _by_number(value: Value, extent: Extent) -> Index:
    kind = value.kind
    is_positive = kind.least >= 1
    if passes_end(kind, extent):
        return Index("general", value.code, kind.size if is_positive else None, value=value)
    if kind.shape == "scalar" and is_positive and not kind.missing:
        return Index("one", plus(count(value), -1), 1, 1, value)
    if not is_positive or kind.missing or kind.element in ("plain", "any"):
        fewest = kind.fewest * is_positive
        return Index("general", listed(value), kind.size if is_positive else None, fewest, value)
    whole = (
        value if kind.element == "integer" else Value(code("_0.astype(int)", array(value)), kind)
    )
    chosen = unwrapped(plus(whole, -1)) if is_shifted(whole.code) else plus(whole, -1)
    return Index("many", _as_slice(chosen, extent), kind.size, kind.fewest, value)


def _as_slice(chosen: Code, extent: Extent) -> Code:
    """A slice would pass the end in silence, so a range becomes one only where it cannot."""
    if not (isinstance(chosen, ast.Call) and text(chosen.func) == "range" and len(chosen.args) < 3):
        return chosen
    start, stop = [None, *chosen.args][-2:]
    assert stop is not None
    if text(stop) == text(extent.length):
        return ast.Slice(start)
    last = whole_number(stop)
    return (
        ast.Slice(start, stop) if last is not None and last <= extent.length.kind.least else chosen
    )


def one_place(index: Index, extent: Extent) -> Index:
    """Take a single number for one row, column or item. Should it not be, the script stops."""
    if index.form != "general" or not index.value or index.value.kind.shape != "scalar":
        return index
    if index.value.kind.element == "logical" or index.value.kind.most < 1:
        return index
    return Index("one", code("_0.item()", index.picking(extent)), 1, 1, index.value)
