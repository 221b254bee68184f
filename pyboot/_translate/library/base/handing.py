"""Values on their way to `in_r` and back."""

import functools
from collections.abc import Sequence

from ...._robjects.kinds import ValueKind
from ...model.context import Context
from ...model.guide import FOR_R, FROM_R, Sample
from ...model.kinds import FOREIGN, SHORT, Kind, Untranslatable, scalar
from ...model.observed import kind_of_value
from ...model.python import Code, call, code, method
from ...model.table import enter, translates
from ...model.traits import Class, Trait
from ...model.values import Value, column_names, is_number
from ...model.widening import joined
from ..passing import labelled_as_known, with_truth_values
from ..reading import checked

# Python holds these without something that R's functions look at.
_LOSSY = Trait.COUNTS | Trait.DISTANCES | Trait.PARTIAL | Trait.LEVEL


@translates(FOR_R, takes_dates=True)
def _for_r(t: Context, x: Value) -> Value:
    """Return a value that `in_r` makes into R's own, or refuse."""
    kind = x.kind
    if kind.shape in ("foreign", "null") or kind.cls is Class.RUN:
        return x
    if not _is_plain(kind):
        raise Untranslatable(f"{kind.describe()} of pyboot's cannot be handed to R")
    if kind.shape == "list" and (kind.item is None or kind.item.shape == "scalar"):
        return x.but(code=code("dict(enumerate(_0))", x))  # or it would be a vector
    x = with_truth_values(t, labelled_as_known(x))
    return x.but(code=call("in_r", "as.matrix(x)", x=x)) if x.kind.shape == "table" else x


def _is_plain(kind: Kind) -> bool:
    if kind.traits & _LOSSY or kind.groups or kind.element in ("duration", "other"):
        return False
    if kind.shape in ("list", "record"):
        parts = [*(part for _, part in kind.fields), *filter(None, [kind.item])]
        return all(part.shape != "table" and _is_plain(part) for part in parts)
    return kind.is_flat or kind.is_grid or kind.shape in ("frame", "foreign", "null")


def received(t: Context, node: Code, samples: Sequence[Sample]) -> Value:
    """Return what a call of `in_r` gives, held as the translation holds such values."""
    kinds = [_kind_of(sample.kind) for sample in samples]
    shapes = {kind.shape for kind in kinds}
    if (
        not (
            len(shapes) == 1
            or shapes in ({"scalar", "vector"}, {"scalar", "column"}, {"vector", "column"})
        )
        or "unknown" in shapes
    ):
        return Value(node, FOREIGN)
    if len({(column_names(kind), kind.element) for kind in kinds}) > 1 and not all(
        is_number(k) for k in kinds
    ):
        return Value(node, FOREIGN)
    kind = functools.reduce(joined, kinds)
    if kind.shape == "frame":
        masked = {
            name: code("float")
            for s in samples
            for name, c in zip(s.kind.names, s.kind.items, strict=True)
            if _is_masked(c)
        }
        frame = Value(method(node, "astype", masked) if masked else node, t.files.narrowed(kind))
        is_once = t.scope.is_top and not t.scope.loops and not t.scope.is_masked
        return checked(t, frame) if is_once else frame.but(kind=_open_to_gaps(kind))
    if any(_is_masked(sample.kind) for sample in samples):
        node = code(
            "_0.astype(float)"
            if kind.shape in ("named", "table")
            else "pd.Series(_0).to_numpy(float)",
            node,
        )
        kind = kind if kind.shape in ("named", "table") else kind.but(shape="vector")
    elif len(shapes) > 1:
        node = call("np.atleast_1d", node)
    return Value(node, _open_to_gaps(kind))


def _is_masked(kind: ValueKind) -> bool:
    """in_r gives these in pandas' own types, where a translation holds floats."""
    return (
        kind.has_na
        and kind.type in ("integer", "logical")
        and not kind.classes
        and (kind.length != 1 or bool(kind.names))
    )


def _kind_of(seen: ValueKind) -> Kind:
    kind = kind_of_value(seen)
    if kind.shape in ("list", "record"):
        parts = [FOREIGN if _needs_converting(item) else _kind_of(item) for item in seen.items]
        parts = [FOREIGN if part.shape == "unknown" else part for part in parts]
        if kind.shape == "record":
            return kind.but(fields=tuple(zip(seen.names, parts, strict=True)))
        return kind.but(item=parts[0] if len(set(parts)) == 1 else FOREIGN)
    if kind.is_grid:
        kind = kind.but(width=seen.dims[1] if seen.dims[1] <= SHORT else None)
    if kind.shape == "column" and kind.element == "logical" and seen.length == 1:
        return scalar("logical", missing=True)
    kind = kind.but(size=1) if kind.shape == "named" and seen.length == 1 else kind
    return kind.but(element="real") if seen.type == "double" and kind.element == "number" else kind


def _needs_converting(kind: ValueKind) -> bool:
    return _is_masked(kind) or ("data.frame" in kind.classes and any(map(_is_masked, kind.items)))


def _open_to_gaps(kind: Kind) -> Kind:
    """That no NA was seen once does not show that there never is one."""
    fields = tuple((name, _open_to_gaps(part)) for name, part in kind.fields)
    return kind.but(missing=kind.missing or kind.element in ("real", "number"), fields=fields)


enter(f"base::{FROM_R}", received, ())
