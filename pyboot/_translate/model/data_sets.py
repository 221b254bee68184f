"""The shapes and the columns of well-known data sets, so that no R is needed to know them."""

from collections.abc import Sequence
from typing import Any

from ... import datasets
from .counts import table_kind
from .kinds import ASSUMED, UNKNOWN, Element, Kind, Untranslatable
from .packages import catalogue
from .python import Code, call, code
from .traits import Trait
from .values import Value

_ELEMENTS: dict[str, Element] = {
    "f": "factor",
    "t": "text",
    "l": "logical",
    "i": "integer",
    "n": "number",
    "a": "any",
    "d": "date",
    "p": "time",
}


def find_data(name: str, package: str, by_data: bool = False) -> Value | None:
    """Load a package's data set, if R finds it there: by its name alone, or ``by_data()``."""
    known = catalogue().get(package)
    if known is None or name not in known.data:
        return None
    if name in known.grouped if by_data else not known.is_lazy:
        return None
    is_bundled = name in datasets.names() and (
        package == "boot" or (package == "datasets" and name not in catalogue()["boot"].data)
    )
    loading = call("datasets.load", name, package=None if is_bundled else package)
    if known.data[name][:1] == ["counts"]:
        return _table_of_counts(loading, *known.data[name][2:])
    if known.data[name][:1] == ["distances"]:
        return _distances(loading, *known.data[name][1:])
    kind = _kind(*known.data[name])
    # A factor is loaded as a Series, which pandas would match to a frame's rows by label.
    return Value(code("_0.array", loading) if kind.element == "factor" else loading, kind)


def _distances(loading: Code, size: Any, letter: Any, places: Any) -> Value:
    """They are loaded as an array, and labelled by their pairs as those of dist() are."""
    pairs = code("pd.MultiIndex([_0] * 2, np.triu_indices(_1, 1))", places, len(places))
    kind = Kind("named", _element(letter), letter.isupper(), size, size, traits=Trait.DISTANCES)
    return Value(call("pd.Series", loading, pairs), kind)


def _table_of_counts(loading: Code, letter: Any, titles: Any) -> Value:
    """A table is loaded as a frame with a row for each cell."""
    template = "_0.pipe(lambda cells: rstats.tapply(cells.Freq, cells.iloc[:, :-1], sum))"
    kind = table_kind(Kind("scalar", _element(letter), letter.isupper()), titles, Trait.COUNTS)
    return Value(code(template, loading), kind)


def seek_data(name: str, packages: Sequence[str]) -> Value | None:
    """Load a data set that no known package has, and so one of the others must."""
    others = [package for package in dict.fromkeys(packages) if package not in catalogue()]
    # A package may attach one that holds its data, as mosaic does mosaicData.
    for package in others:
        if found := find_data(name, f"{package}Data"):
            return found
    if len(others) > 1:
        raise Untranslatable(f"{name} may be a data set of {' or of '.join(others)}")
    return Value(call("datasets.load", name, package=others[0]), ASSUMED) if others else None


def _kind(shape: Any = None, size: Any = 0, types: Any = "", more: Any = None) -> Kind:
    if shape in (None, "counts", "distances") or (types.lower() == "f" and shape != "vector"):
        return UNKNOWN
    if shape == "record":
        parts = tuple((name, _kind(*part)) for name, part in more.items())
        return Kind("record", size=size, fields=parts)
    columns = list(map(_column, types))
    if shape in ("frame", "tibble"):
        fields = tuple(zip(more, columns, strict=True))
        traits = Trait.TIBBLE if shape == "tibble" else Trait.NONE
        return Kind("frame", size=size, fewest=size, fields=fields, traits=traits)
    if shape == "column":  # a time series, which must not be recycled
        return columns[0].elements(shape, None, size).but(traits=Trait.SERIES | Trait.TIMED)
    if shape == "series":
        table = columns[0].elements("table", size)
        return table.but(width=len(more), names=tuple(more), traits=Trait.TIMED)
    return columns[0].elements(shape, size).but(width=more)


def _column(letter: str) -> Kind:
    if letter.lower() == "w":  # a list of vectors of words
        return Kind("column", "other", item=Kind("vector", "text", letter.isupper()))
    return Kind("column", _element(letter), letter.isupper())


def _element(letter: str) -> Element:
    return "number" if letter == "I" else _ELEMENTS[letter.lower()]
