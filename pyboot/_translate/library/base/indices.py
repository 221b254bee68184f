"""An R index as Python's: from 0, with negative numbers, masks and names told apart."""

import ast
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from ...._rlang.syntax import Call, Name
from ...model.context import Context
from ...model.kinds import SHORT, Untranslatable
from ...model.python import Code, call, code, is_shifted, lift, plus, text, unwrapped, whole_number
from ...model.table import Lazy
from ...model.values import Value, array, bare, count, flat

if TYPE_CHECKING:
    pass


@dataclass(frozen=True)
class Extent:
    """A dimension that is indexed."""

    length: Value
    names: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Index:
    """A "gappy" index may pick NA, and is left as R's value. The code of "all" is a bare slice."""

    form: Literal["all", "one", "many", "mask", "drop", "label", "labels", "gappy"]
    code: Code
    size: int | None = None
    fewest: int = 0
    value: Value | None = None  # as R has it

    def picking(self, extent: Extent) -> Code:
        """Return code that chooses by position, in NumPy or through ``iloc``."""
        if self.form == "drop":
            return call("np.delete", call("np.arange", extent.length), self.code)
        if self.form == "gappy" and self.value is not None and self.value.kind.element != "logical":
            return call("positions", self.code, extent.length)
        if self.form in ("gappy", "label", "labels"):
            raise Untranslatable(
                "it indexes by names that are not known, or by a mask that may hold NA"
            )
        return bare(self.value).code if self.form == "mask" and self.value else self.code


def read_index(t: Context, node: Lazy | None, extent: Extent) -> Index:
    """Translate one index."""
    size = extent.length.kind.whole
    is_missing = isinstance(node, Name) and t.scope.lacks(node.name)
    if node is None or is_missing:
        return Index("all", ast.Slice(), size, int(max(extent.length.kind.least, 0)))
    if isinstance(node, Call) and node.name == "-" and len(node.operands) == 1:
        inner = flat(t.value(node.operands[0]))
        is_known = size is None or inner.kind.most <= size or inner.kind.most == math.inf
        if inner.kind.counts_from_one and inner.kind.fewest and is_known:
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
    value = flat(value)
    if value.kind.element == "text":
        return _by_name(value, extent)
    if value.kind.element == "logical":
        return _by_mask(value, extent)
    return _by_number(
        t.r("as.integer", value) if value.kind.element == "factor" else bare(value), extent
    )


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


def _by_mask(value: Value, extent: Extent) -> Index:
    kind, size = value.kind, extent.length.kind.whole
    if kind.missing:
        return Index("gappy", bare(value).code, value=value)
    if kind.size is not None and kind.size != size and (size is not None or kind.size <= SHORT):
        if size is not None and kind.size > size:
            raise Untranslatable("a mask is longer than what it indexes")
        return Index("many", call("positions", bare(value), extent.length))
    value = array(value) if kind.shape == "scalar" else value
    return Index("mask", value.code, value=value)


def _by_number(value: Value, extent: Extent) -> Index:
    kind, size = value.kind, extent.length.kind.whole
    is_beyond = (
        size is not None
        and size < kind.most < math.inf
        and (kind.constant is not None or kind.size is not None)
    )
    if is_beyond or (
        kind.missing
        and kind.element in ("real", "none")
        and kind.constant is None
        and kind.least < 1
        and kind.size is not None
    ):
        return Index("gappy", value.code, kind.size if kind.least >= 1 else None, value=value)
    if kind.shape == "scalar" and kind.most >= 1:
        return Index(
            "one",
            plus(count(value), -1) if kind.least >= 1 else call("position", value),
            1,
            1,
            value,
        )
    if kind.least < 1 or kind.element in ("plain", "any"):
        return Index("many", call("positions", value, extent.length), value=value)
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
