"""Kinds that say less: where paths meet, for a function of many calls, and for a variable."""

import functools
import itertools
import math
from typing import Any

from .kinds import (
    ANY_FEW,
    NULL,
    SHORT,
    UNKNOWN,
    Element,
    Held,
    Kind,
    Literals,
    Shape,
    Untranslatable,
    common_element,
    tree_of,
)
from .traits import Class, Trait

_MOST_WORDS = 32
_LINEAR = {Class.LM, Class.RLM}
# Where paths meet, these are kept only if both have them.
_PROMISES = Trait.OPTIONAL | Trait.ONE_OR_NULL | Trait.SIZED | Trait.SYMMETRIC | Trait.TIMED
# And these, even where the other path has NULL.
_LASTING = Trait.NAMES_DROPPED | Trait.RAGGED | Trait.MAY_REPEAT | Trait.MAY_LACK


def _either_element(first: Element, second: Element) -> Element:
    if first != second and {first, second} <= {"integer", "real", "number"}:
        return "number"
    if "logical" in (first, second) and first != second and "none" not in (first, second):
        return "plain"
    return common_element(first, second)


def joined(first: Kind, second: Kind, widen: bool = False) -> Kind:
    """Return a kind that holds both. With ``widen``, bounds that moved are given up.

    A value whose shape is not the result's has to be converted.
    """
    if first == second or first.is_tree or second.is_tree:
        return first if first == second else tree_of(first, second)
    if Class.CONDITION in (first.cls, second.cls):
        caught, other = (first, second) if first.cls is Class.CONDITION else (second, first)
        return other.but(constant=None, traits=other.traits | caught.traits)
    if either := _either_result(first, second) or _either_result(second, first):
        return either
    if isinstance(first.function, Held) and isinstance(second.function, Held):
        members = dict.fromkeys((*first.function.members, *second.function.members))
        return first.but(function=Held(tuple(members)))
    first, second = _null_if_empty(first, second), _null_if_empty(second, first)
    is_filled = any(kind.shape == "named" and kind.has(Trait.GROWS) for kind in (first, second))
    keeps_names = not widen or is_filled
    if keeps_names and (named := _named_or_blank(first, second) or _named_or_blank(second, first)):
        return named
    if "null" in (first.shape, second.shape):
        other = second if first.shape == "null" else first
        if other.is_flat:
            # Joined to an empty array, truth values become floats, as those that may be NA are.
            missing = other.missing or other.element == "logical"
            element = "number" if other.element == "integer" else other.element  # and so do these
            grown = other.elements("vector").but(length_key=other.length_key, element=element)
            is_single = other.shape == "scalar" and not widen
            return grown.but(
                traits=Trait.GROWS
                | (Trait.ONE_OR_NULL if is_single else other.traits & _LASTING | _loss(other)),
                missing=missing,
            )
        return other.but(nullable=other.shape != "list", size=None, fewest=0)
    if (first.shape, first.size, second.shape) == ("list", 0, "record"):
        return possibly_empty(second)
    if (second.shape, second.size, first.shape) == ("list", 0, "record"):
        return possibly_empty(first)
    first, second = _in_shape_of(first, second), _in_shape_of(second, first)
    shape = _joined_shape(first, second)

    def same(name: str) -> Any:
        return getattr(first, name) if getattr(first, name) == getattr(second, name) else None

    least, most = min(first.least, second.least), max(first.most, second.most)
    if widen:
        least = least if least == first.least else _rounded_down(least, (1, 0))
        most = most if most == first.most else math.inf
    return Kind(
        shape,
        _either_element(first.element, second.element),
        first.missing or second.missing,
        same("size"),
        min(first.fewest, second.fewest) if not widen or second.fewest >= first.fewest else 0,
        same("width"),
        least,
        most,
        same("constant") if first.shape == second.shape else None,
        _either_setting(first, second),
        same("names"),
        *_joined_parts(first, second, widen),
        traits=_joined_traits(first, second, shape, widen),
        nullable=first.nullable or second.nullable,
        groups=first.groups,
        labels=first.labels or second.labels,
        formula=same("formula"),
        cls=first.cls,
        order=same("order") or (),
        maker=same("maker") or "",
        extras=first.extras & second.extras,
        reads=first.reads | second.reads,
        fitting=same("fitting"),
        design=same("design"),
        keys=first.keys,
        length_key=_joined_key(first, second),
        parts=_joined_items(first, second),
        among=() if widen else _either_word(first, second),
    )


def _either_result(result: Kind, fallback: Kind) -> Kind | None:
    """Join a test or a fit with a like one, or with the text or the list that a handler gives."""
    if result.cls != fallback.cls and {result.cls, fallback.cls} <= _LINEAR:  # of the same methods
        both = tuple(field for field in result.fields if field in fallback.fields)
        return Kind("object", cls=Class.LM, fields=both, traits=Trait.PARTIAL)
    is_text = (fallback.shape, fallback.element) == ("scalar", "text")
    if is_text and result.shape in ("object", "frame") and not result.nullable:
        return result.having(Trait.MAY_BE_MESSAGE)
    if result.shape != "object" or fallback.shape != "record" or fallback.item:
        return None
    pairs = [(name, result.field(name), part) for name, part in fallback.fields]
    if not all(own and own.shape == part.shape for _, own, part in pairs):
        return None
    fields = tuple((name, joined(own, part)) for name, own, part in pairs if own)
    return Kind("object", cls=Class.OTHER, fields=fields, traits=Trait.PARTIAL)


def _either_word(first: Kind, second: Kind) -> tuple[str, ...]:
    """List the words that a single text may be, if they are known on both paths."""
    if not all(k.shape == "scalar" and k.element == "text" for k in (first, second)):
        return ()
    sides = [(k.known,) if isinstance(k.known, str) else k.among for k in (first, second)]
    words = tuple(dict.fromkeys(itertools.chain(*sides)))
    return words if all(sides) and 1 < len(words) <= _MOST_WORDS else ()


def _either_setting(first: Kind, second: Kind) -> Literals | None:
    """As the script stands it gets no arguments, so a default that stands in for one holds."""
    if first.shape != second.shape:
        return None
    if first.has(Trait.OPTIONAL) != second.has(Trait.OPTIONAL):
        return first.known or second.known
    return first.setting if first.setting == second.setting else None


def _joined_traits(first: Kind, second: Kind, shape: Shape, widen: bool) -> Trait:
    traits = (first.traits | second.traits) & ~_PROMISES | first.traits & second.traits
    traits |= _loss(first) | _loss(second) if shape == "vector" else Trait.NONE
    return traits if widen else traits | _raggedness(first, second)


def _loss(kind: Kind) -> Trait:
    return Trait.NAMES_DROPPED if kind.shape == "named" else Trait.NONE


def _null_if_empty(kind: Kind, other: Kind) -> Kind:
    """An empty vector may be the start of a matrix, to which rows or columns are bound."""
    return NULL if kind.is_flat and kind.size == 0 and other.is_grid else kind


def _raggedness(first: Kind, second: Kind) -> Trait:
    sizes = {first.size, second.size}
    is_known = None not in sizes or {first.shape, second.shape} == {"scalar", "named"}
    return Trait.RAGGED if first.is_flat and len(sizes) == 2 and is_known else Trait.NONE


def _joined_items(first: Kind, second: Kind) -> tuple[Kind, ...]:
    """Lists that are laid out alike keep a kind for each place."""
    if first.parts == second.parts:
        return first.parts
    forms = [
        [(part.shape, part.cls, part.groups) for part in kind.parts] for kind in (first, second)
    ]
    if first.shape != "list" or forms[0] != forms[1]:
        return ()
    return tuple(map(joined, first.parts, second.parts))


def _in_shape_of(kind: Kind, other: Kind) -> Kind:
    """Give a value what it gets on the other path, where that changes nothing."""
    if other.shape == "tagged" and kind.shape == other.fields[0][1].shape and not other.order:
        return Kind("tagged", fields=(("value", kind),))
    # A product makes a vector a matrix of one row or column.
    if not (
        kind.is_flat and kind.shape != "scalar" and other.is_grid and 1 in (other.size, other.width)
    ):
        return kind
    rows, width = (1, kind.size) if other.size == 1 else (kind.size, 1)
    return kind.elements("matrix", rows).but(width=width)


def _named_or_blank(named: Kind, blank: Kind) -> Kind | None:
    """Results keep their names, though a path that fails gives NULL or only NA."""
    is_blank = blank.element == "none" or blank.size == 0
    if named.shape != "named" or not is_blank or blank.shape == "named":
        return None
    if named.element not in ("real", "number", "integer", "text") or not (
        blank.is_flat or blank.shape == "null"
    ):
        return None
    return named.but(
        size=named.size if named.size == blank.size else None,
        fewest=min(named.fewest, blank.fewest),
        element="number" if named.element == "integer" else named.element,
        missing=named.missing or blank.missing,
        traits=named.traits
        | Trait.MAY_LACK
        | (Trait.GROWS if blank.size == 0 else _raggedness(named, blank)),
    )


def _rounded_down(bound: float, steps: tuple[int, ...]) -> float:
    return next((step for step in steps if bound >= step), -math.inf)


def _joined_key(first: Kind, second: Kind) -> str:
    if (first.size, first.length_key) == (second.size, second.length_key):
        return first.length_key
    if 0 in (first.size, second.size):  # it is being filled, and may grow long
        return first.length_key or second.length_key
    is_growing = {first.size, second.size} == {1, 2}
    return ANY_FEW if first.is_short and second.is_short and not is_growing else ""


def _joined_shape(first: Kind, second: Kind) -> Shape:
    if first.is_flat and second.is_flat:
        is_kept = first.shape != "column" or (first.is_timed and second.is_timed)
        return first.shape if first.shape == second.shape and is_kept else "vector"
    if first.is_grid and second.is_grid:
        return first.shape if first.shape == second.shape else "matrix"
    differ = (first.cls, first.groups) != (second.cls, second.groups) or first.shape == "function"
    differ |= first.shape in ("record", "tagged") and first.order != second.order
    if first.shape != second.shape or differ:
        other = second.describe() if first.describe() != second.describe() else "a different one"
        raise Untranslatable(f"it is {first.describe()} on one path and {other} on another")
    return first.shape


def _joined_parts(
    first: Kind, second: Kind, widen: bool
) -> tuple[tuple[tuple[str, Kind], ...], Kind | None]:
    def merged(a: Kind | None, b: Kind | None) -> Kind | None:
        if a is None or b is None:
            return a or b
        if "null" in (a.shape, b.shape) and (a.is_flat or b.is_flat):
            return or_null(a if a.is_flat else b)
        try:
            both = joined(a, b, widen)
        except Untranslatable:
            return tree_of(a, b)
        if a.shape == b.shape == "column":
            return both.but(shape="column")
        # Nothing converts the parts of a value, so they must already be held alike.
        is_alike = a.shape == b.shape or "null" in (a.shape, b.shape) or both.shape == "record"
        return both if is_alike or Class.CONDITION in (a.cls, b.cls) else tree_of(a, b)

    names = dict.fromkeys(name for name, _ in (*first.fields, *second.fields))
    fields = tuple(
        (name, merged(_part(first, name), _part(second, name)) or UNKNOWN) for name in names
    )
    others = merged(first.item, second.item)
    lacking = {name for name in names if not (first.field(name) and second.field(name))}
    if first.shape == "frame":
        return tuple(
            (k, c.having(Trait.MAY_BE_ABSENT) if k in lacking else c) for k, c in fields
        ), others
    if first.shape not in ("record", "tagged") or not lacking:
        return fields, others
    if not widen:  # only the running script knows which names such a list has
        others = functools.reduce(merged, (part for _, part in fields), others)
    return tuple((k, or_null(part) if k in lacking else part) for k, part in fields), others


def _part(kind: Kind, name: str) -> Kind | None:
    """A part that is not known by name may be any of the others."""
    return kind.field(name) or (kind.item if kind.may_have(name) else None)


def or_null(kind: Kind) -> Kind:
    """Return the kind of a value that Python holds as None, where it is lacking."""
    if kind.shape in ("scalar", "vector") and kind.element != "factor":
        return kind.but(
            constant=None, traits=kind.traits | Trait.MAY_BE_UNSET | Trait.MAY_BE_ABSENT
        )
    kind = tree_of(kind) if kind.is_flat else kind.but(nullable=True)
    return kind.having(Trait.MAY_BE_UNSET)


def general(kind: Kind) -> Kind:
    """Forget what would make one function need a translation for each call."""
    if kind.shape in ("formula", "function"):
        return kind
    least = _rounded_down(kind.least, (2, 1, 0))
    is_long = kind.shape != "scalar" and (kind.size or 0) > SHORT
    most = next((bound for bound in (-1, 0) if kind.most <= bound), math.inf)
    is_zero = kind.shape == "scalar" and kind.element != "logical" and kind.known == 0
    are_places = kind.shape == "vector" and kind.counts_from_one and kind.is_short
    return kind.but(
        constant=None,
        among=kind.among,
        least=least,
        most=max(kind.known_numbers, default=kind.most) if are_places else most,
        size=None if is_long else kind.size,
        fewest=min(kind.fewest, SHORT),
        length_key=kind.length_key,
        parts=tuple(map(general, kind.parts)) if kind.shape == "list" else kind.parts,
        traits=kind.traits | (Trait.MAY_BE_ZERO if is_zero else Trait.NONE),
    )


def editable(kind: Kind) -> Kind:
    """Keep of a variable's constant only what an edit is likely to keep: its sign and wholeness."""
    if kind.constant is None:
        return kind
    steps = ((SHORT + 2, SHORT), (3, 2), (1, 1), (0, 0))
    least = next((bound for start, bound in steps if kind.least >= start), -math.inf)
    most = next((bound for bound in (-1, 0) if kind.most <= bound and least < 0), math.inf)
    return kind.but(constant=None, setting=kind.constant, among=kind.among, least=least, most=most)


def is_held_alike(general: Kind, special: Kind) -> bool:
    """Tell whether code that was written for the special kind can take the general one."""
    is_alike = general.element == special.element or (
        special.element in ("real", "number") and general.element in ("real", "number")
    )
    is_alike &= general.element != "logical" or general.missing == special.missing
    has_same_parts = general.fields == special.fields or general.cls is not None
    is_same_shape = (general.shape, general.cls) == (special.shape, special.cls)
    return is_alike and has_same_parts and is_same_shape and general.function == special.function


def possibly_empty(record: Kind) -> Kind:
    """Return the kind of a list with names that may have no item yet."""
    return record.but(fields=tuple((name, or_null(part)) for name, part in record.fields))


def not_null(kind: Kind) -> Kind:
    """Return the kind of a value that has proved not to be NULL."""
    kind = kind.but(
        nullable=False, traits=kind.traits & ~(Trait.MAY_BE_UNSET | Trait.MAY_BE_ABSENT)
    )
    return kind.but(size=1, fewest=1) if kind.has(Trait.ONE_OR_NULL) else kind


def seldom_null(kind: Kind) -> Kind:
    """Return the kind of the items that a test has chosen. Most such tests leave the NULLs out."""
    if not kind.nullable and not kind.has(Trait.MAY_BE_ABSENT):
        return kind
    return kind.but(nullable=False, traits=kind.traits & ~Trait.MAY_BE_ABSENT | Trait.MAY_BE_UNSET)
