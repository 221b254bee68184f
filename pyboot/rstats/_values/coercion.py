"""R's conversions between its types, and the type that several vectors share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._base.arrays import Floats
from ..._base.errors import BootError
from ..._tables.factors import Factor, as_factor, level_name
from .vectors import NUMERIC, TEMPORAL, Kind, Names, Vector, objects

SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": 86400, "weeks": 604800}
_WIDENING: tuple[Kind, ...] = ("logical", "integer", "double", "text", "list")


def numbers(x: Vector, units: str | None = None) -> Floats:
    """Return the numbers that R stores for anything but text."""
    if x.kind == "factor":
        return np.where(x.values < 0, np.nan, x.values + 1)
    if x.kind not in TEMPORAL:
        return x.values.astype(float)
    span = x.values if x.kind == "duration" else x.values - np.datetime64(0, "s")
    seconds: Floats = span / np.timedelta64(1, "s")
    if x.kind == "duration":
        return seconds / SECONDS[units if units in SECONDS else units_for(seconds, units)]
    return seconds / SECONDS["days"] if x.kind == "date" else seconds


def units_for(seconds: Floats, units: str | None) -> str:
    """Dates differ by days. Times differ by the largest unit that the least difference fills."""
    sizes = np.abs(seconds[~np.isnan(seconds)])
    if not sizes.size or (units is None and not (sizes % SECONDS["days"]).any()):
        return "days"
    return next((u for u in ("days", "hours", "mins") if sizes.min() >= SECONDS[u]), "secs")


def texts(x: Vector) -> NDArray[np.object_]:
    """Write each value by itself, with None for NA."""
    if x.kind == "text":
        return x.values
    if x.kind == "factor":
        return objects([*x.levels, None]).take(x.values)
    if x.kind == "list":
        raise BootError("a list of vectors cannot be made text. Join them with rstats.unlist().")
    known = ~x.missing()
    written = np.full(x.size, None)
    written[known] = _written(x._replace(values=x.values[known]))
    return written


def _written(x: Vector) -> list[str]:
    if x.kind == "logical":
        return ["TRUE" if value else "FALSE" for value in x.values.tolist()]
    if x.kind == "integer":
        return [str(int(value)) for value in x.values.tolist()]
    if x.kind == "date":
        return [str(day) for day in x.values.astype("M8[D]")]
    if x.kind == "time":
        clocks = x.bare().strftime("%Y-%m-%d %H:%M:%S.%f")  # type: ignore[union-attr]
        return [clock.rstrip("0").rstrip(".").removesuffix(" 00:00:00") for clock in clocks]
    return [level_name(value) for value in numbers(x).tolist()]


def without_class(x: Vector, codes: bool = False) -> Vector:
    """Make dates numbers, and a factor text or else its codes."""
    if x.kind == "factor":
        return Vector(numbers(x), "integer", x.names) if codes else converted(x, "text")
    return Vector(numbers(x), "double", x.names) if x.kind in TEMPORAL else x


def converted(x: Vector, kind: Kind) -> Vector:
    """Widen a vector to a kind of `_WIDENING`."""
    if kind == x.kind:
        return x
    if kind == "text":
        return Vector(texts(x), kind, x.names)
    if kind == "list":
        return Vector(objects(x.bare()), kind, x.names)
    is_float = kind == "double" or x.values.dtype.kind == "f"
    return Vector(x.values.astype(float if is_float else np.int64), kind, x.names)


def join(parts: Sequence[Vector]) -> Vector:
    """Put vectors end to end, in the widest of their types. Factors pool their levels."""
    if not parts:
        return Vector(np.empty(0, bool), "logical")
    kinds = {part.kind for part in parts}
    if kinds == {"factor"}:
        levels = list(dict.fromkeys(level for part in parts for level in part.levels))
        ordered = all(part.detail.ordered and part.levels == levels for part in parts)
        parts = [with_levels(part, levels, ordered) for part in parts]
    elif "list" in kinds:
        parts = [converted(part, "list") for part in parts]
    elif not kinds.isdisjoint(("factor", *TEMPORAL)):
        model = next(part for part in parts if part.kind not in _WIDENING)
        if any(part.kind != model.kind and not part.missing().all() for part in parts):
            raise BootError(
                f"values of the types {' and '.join(sorted(kinds))} cannot share a vector. "
                "Convert them to one type."
            )
        if model.kind == "factor":
            model = join([part for part in parts if part.kind == "factor"])
        parts = [as_kind_of(model, part) for part in parts]
    elif len(kinds) > 1:
        parts = [converted(part, max(kinds, key=_WIDENING.index)) for part in parts]
    values = np.concatenate([part.values for part in parts])
    return Vector(values, parts[0].kind, _joined_names(parts), parts[0].detail)


def _joined_names(parts: Sequence[Vector]) -> Names | None:
    if all(part.names is None for part in parts):
        return None
    return np.concatenate([names_or_blanks(part) for part in parts])


def names_or_blanks(x: Vector) -> Names:
    """Return a vector's names, which are empty if it has none."""
    return np.full(x.size, "", object) if x.names is None else x.names


def as_kind_of(model: Vector, x: Vector) -> Vector:
    """Convert values that are to go into a factor, or among dates."""
    if model.kind == "factor":
        return with_levels(x, model.levels)._replace(detail=model.detail)
    if x.kind == model.kind:
        return x._replace(detail=model.detail)
    if x.missing().all():
        return model.take(np.full(x.size, -1)).named(x.names)
    if x.kind == "text" and model.kind == "date":
        try:
            return Vector(x.values.astype("M8[D]"), "date", x.names)
        except ValueError:
            pass
    raise BootError(f"{x.kind} values cannot go among {model.kind}s. Convert them first.")


def with_levels(x: Vector, levels: Sequence[str], ordered: bool = False) -> Vector:
    """Make a factor with given levels. Other values become NA."""
    places = {level: k for k, level in enumerate(levels)}
    labels = x.levels if x.kind == "factor" else texts(x)
    codes = np.array([*(places.get(label, -1) for label in labels), -1])
    codes = codes[x.values] if x.kind == "factor" else codes[:-1]
    return Vector(codes, "factor", x.names, pd.CategoricalDtype(list(levels), ordered))


def groups_in(x: Vector) -> Factor:
    """Read values as R's ``as.factor`` does, which keeps a factor's unused levels."""
    if x.kind == "factor":
        return Factor(x.values, ()).renamed(x.levels)
    if x.kind == "text":
        return as_factor(x.values)
    distinct: Any = np.unique(x.values[~x.missing()])
    codes = np.where(x.missing(), -1, distinct.searchsorted(x.values))
    return Factor(codes, ()).renamed(_written(x._replace(values=distinct)))


def truths(name: str, x: Vector) -> NDArray[Any]:
    """Read truth values: bools or, if any is missing, floats."""
    if x.kind not in NUMERIC:
        raise BootError(
            f"{name} must hold truth values or numbers; got {x.kind} values. Compare them with "
            "something, as in x == 'yes'."
        )
    if x.values.dtype.kind == "b":
        return x.values
    missing = x.missing()
    return np.where(missing, np.nan, x.values != 0) if missing.any() else x.values != 0
