"""What an index of R's picks along one side, and putting values there."""

from typing import Any, NamedTuple

import numpy as np

from ..._base.arrays import Ints
from ..._base.checks import shown
from ..._base.errors import BootError, warn
from ..._base.memory import check_fits
from .coercion import as_kind_of, join, names_or_blanks, numbers, without_class
from .vectors import TEMPORAL, Names, Vector, objects, read_atomic


class Picked(NamedTuple):
    """Positions from 0, with -1 for NA. They may lie past the end."""

    places: Ints
    reach: int  # the size that the side must have to hold them all
    new_names: tuple[str, ...] = ()  # of the positions past the end, if names picked them

    def within(self, size: int) -> Ints:
        """Return the positions, with NA for those past the end."""
        return self.places if self.reach <= size else np.where(self.places < size, self.places, -1)


def picked(given: Any, size: int, names: Names | None, mask: bool = False) -> Picked:
    """Interpret an index. ``...`` picks everything."""
    if given is ...:
        return Picked(np.arange(size), size)
    index = read_atomic("an index", given, names=False)
    if index.kind == "text":
        return _by_name(index, size, names)
    if index.kind == "logical" or mask:
        reach = max(size, index.size)
        truth = index.recycled(reach).values if index.size else index.values
        places = np.flatnonzero(truth)
        if truth.dtype.kind == "f":
            places[np.isnan(truth[places])] = -1
        return Picked(places, reach)
    return _by_number(index, size)


def _by_name(index: Vector, size: int, names: Names | None) -> Picked:
    known = [] if names is None else names.tolist()
    first = {name: k for k, name in reversed(list(enumerate(known))) if name}
    places = []
    added: list[str] = []
    for name in index.values.tolist():
        if name not in first or not name:
            first[name] = size + len(added)
            added.append(name)
        places.append(first[name])
    return Picked(np.array(places, np.intp), size + len(added), tuple(added))


def _by_number(index: Vector, size: int) -> Picked:
    values = numbers(index)
    if index.kind == "double" and index.size == size > 1 and _may_be_truths(values):
        raise BootError(
            f"the index {shown(values)} may hold truth values or positions. Pass mask=True for "
            "the first, or integers for the second."
        )
    values = np.trunc(values)
    values = values[values != 0]
    is_known = np.isfinite(values)
    if (values[is_known] < 0).any():
        if not (values < 0).all():
            raise BootError(
                f"can't mix positive or NA and negative subscripts; got {shown(index.values)}."
            )
        kept = np.ones(size, bool)
        kept[(-values[values >= -size]).astype(np.intp) - 1] = False
        return Picked(np.flatnonzero(kept), size)
    places = np.where(is_known, np.minimum(values, 2**53), 0).astype(np.intp) - 1
    return Picked(places, max(size, int(places.max(initial=-1)) + 1))


def _may_be_truths(values: Any) -> bool:
    zeros = values == 0
    return bool(
        zeros.any() and not zeros.all() and (zeros | (values == 1) | np.isnan(values)).all()
    )


def grown(x: Vector, where: Picked) -> Vector:
    """Pad a vector with NA, so that it has all the picked positions."""
    if where.reach <= x.size:
        return x
    check_fits(8 * where.reach, f"A vector of {where.reach} values", "Check the index.")
    places = np.arange(where.reach)
    longer = x.take(np.where(places < x.size, places, -1))
    if x.names is None and not where.new_names:
        return longer
    added = objects(where.new_names or [""] * (where.reach - x.size))
    return longer.named(np.concatenate([names_or_blanks(x), added]))


def assigned(x: Vector, places: Ints, values: Vector) -> Vector:
    """Return a copy with values, recycled, at positions that exist. The type widens for them."""
    if values.size > 1 and (places < 0).any():
        raise BootError("NAs are not allowed in subscripted assignments of several values.")
    if len(places) and not values.size:
        raise BootError(f"replacement has length zero, but {len(places)} values are needed.")
    if len(places) and len(places) % values.size:
        warn("number of items to replace is not a multiple of replacement length")
    if x.kind == "factor" or x.kind in TEMPORAL:
        given, values = values, as_kind_of(x, values)
        if (values.missing() & ~given.missing()).any():
            warn("invalid factor level, NA generated")
    elif x.kind != "list":
        values = without_class(values, codes=True)
    sources = np.arange(x.size)
    places = places[places >= 0]
    sources[places] = x.size + np.arange(len(places)) % max(values.size, 1)
    both = join([x.named(None), values.named(None)])
    return Vector(both.values[sources], both.kind, x.names, x.detail)
