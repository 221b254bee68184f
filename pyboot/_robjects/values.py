"""R's objects as plain data, whether they come from a file or from a running R."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats

NA_INTEGER = -(2**31)
NA_INTEGER64 = -(2**63)
# The digit of a seed's first word in which versions of R after 4.5 name their binomial sampler.
BINOMIAL_KIND = 100_000
NUMERIC_KINDS = ("logical", "integer", "double")


@dataclass(frozen=True, eq=False)
class RValue:
    """An object of R's. What ``values`` holds depends on ``kind``:

    - "logical", "integer": an int32 array, with `NA_INTEGER` for NA
    - "double": a float array
    - "character": a list of strings, with None for NA
    - "symbol": a list of one string
    - "list", "call": a list of `RValue`; a call starts with its function
    - "opaque": for code and environments, nothing; on the way to R, one object of rpy2's
    - "null": nothing
    """

    kind: str
    values: Any = ()
    attributes: Mapping[str, "RValue"] = field(default_factory=dict)

    def attribute(self, name: str) -> "RValue":
        """Return an attribute, or NULL."""
        return self.attributes.get(name, NULL)

    @property
    def names(self) -> list[str]:
        """The name of each element, which is empty where it has none."""
        given = self.attribute("names").strings
        return [name or "" for name in given] or [""] * len(self.values)

    @property
    def strings(self) -> list[Any]:
        """The text of a character vector or a symbol, and nothing for other kinds."""
        return list(self.values) if self.kind in ("character", "symbol") else []

    @property
    def is_null(self) -> bool:
        return self.kind == "null"

    @property
    def flag(self) -> bool | None:
        """What an argument of a call spells, if that is TRUE or FALSE."""
        if self.kind in NUMERIC_KINDS and len(self.values) == 1:
            return bool(self.values[0])
        return {"T": True, "F": False}.get(self.values[0]) if self.kind == "symbol" else None

    def inherits(self, r_class: str) -> bool:
        return r_class in self.attribute("class").strings

    def get(self, name: str) -> "RValue":
        """Return the element of a list, or the argument of a call, that has exactly this name."""
        is_there = self.kind in ("list", "call") and name in self.names
        return self.values[self.names.index(name)] if is_there else NULL

    def floats(self) -> Floats:
        """Return a vector or an array in its shape, with NaN for NA."""
        if self.kind not in NUMERIC_KINDS:
            raise TypeError(f"expected numbers, got an object of type {self.kind}")
        numbers, missing = self.numbers()
        # R's NA is a signalling NaN, on which NumPy's arithmetic would warn.
        return np.asarray(self.shaped(np.where(missing, np.nan, numbers)), dtype=float)

    def numbers(self) -> tuple[Any, Bools]:
        """Return the elements of a numeric vector, and which of them are NA."""
        if self.kind != "double":
            return self.values, self.values == NA_INTEGER
        if not self.inherits("integer64"):
            return self.values, np.isnan(self.values)
        whole = self.values.view(np.int64)  # bit64 keeps its integers in the bits of doubles
        return whole, whole == NA_INTEGER64

    def shaped(self, flat: Any) -> Any:
        """Give an array of this object's elements the object's dimensions."""
        dim = self.attribute("dim")
        return flat if dim.is_null else np.array(flat.reshape(dim.values, order="F"), order="C")

    def with_attributes(self, attributes: Mapping[str, "RValue"]) -> "RValue":
        return RValue(self.kind, self.values, {**self.attributes, **attributes})


NULL = RValue("null")
OPAQUE = RValue("opaque")
# Data, unlike the other opaque objects: complex numbers, raw bytes and S4 objects.
UNCONVERTED = RValue("opaque")


def character(*strings: str | None) -> RValue:
    return RValue("character", list(strings))


def integers(values: Any) -> RValue:
    return RValue("integer", np.asarray(values).astype(np.int32).ravel())


def symbol(name: str) -> RValue:
    return RValue("symbol", [name])


def named(kind: str, items: Sequence[tuple[str, RValue]]) -> RValue:
    """Make a list or a call from its elements and their names."""
    names = character(*(name for name, _ in items))
    return RValue(kind, [item for _, item in items], {"names": names})
