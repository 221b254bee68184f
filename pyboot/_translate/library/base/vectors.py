"""Joining and testing the elements of vectors."""

import ast
import math
from collections.abc import Sequence

from ...model.context import Context, without_steps
from ...model.items import or_empty
from ...model.kinds import (
    NULL,
    SPECIAL,
    UNKNOWN,
    Kind,
    Shape,
    Untranslatable,
    common_element,
    vector,
)
from ...model.lengths import may_differ
from ...model.python import annotation, call, code, lift, unwrapped
from ...model.table import Lazy, labelled, translates
from ...model.traits import Class, Trait
from ...model.values import (
    Value,
    array,
    bare,
    count,
    expected,
    flat,
    literal,
    settled,
    truth,
)
from ..passing import as_codes, labelled_as_known, may_be_reported
from .frames import with_gaps
from .lists import joined_lists
from .replacing import with_elements


def combined(kinds: Sequence[Kind]) -> Kind:
    sizes = [kind.size for kind in kinds]
    size = None if None in sizes else sum(size or 0 for size in sizes)
    missing, element = (
        any(kind.missing for kind in kinds),
        common_element(*(kind.element for kind in kinds)),
    )
    numbers = [kind for kind in kinds if kind.element != "none"]
    bounds = [(0, 1) if kind.element == "logical" else (kind.least, kind.most) for kind in numbers]
    least, most = (
        min((low for low, _ in bounds), default=-math.inf),
        max((high for _, high in bounds), default=math.inf),
    )
    element = "real" if missing and element == "integer" else element
    return vector(
        element,
        size,
        missing=missing,
        fewest=sum(kind.fewest for kind in kinds),
        least=least,
        most=most,
    )


@translates("c", refuses="recursive use.names")
def concatenate(t: Context, *values: Value) -> Value:
    found = _joined(t, [value for value in values if value.kind.shape != "null"])
    is_growing = any(value.kind.size == 0 or value.kind.has(Trait.GROWS) for value in values)
    if is_growing and t.keeps_names and found.kind.shape == "named":  # a loop then keeps the names
        return found.but(kind=found.kind.having(Trait.GROWS))
    return found


def _joined(t: Context, parts: list[Value]) -> Value:
    if not parts:
        return Value(lift(None), NULL)
    if all(part.kind.shape == "object" and part.kind.cls is Class.RUN for part in parts):
        replicates = parts[0].kind.field("t") or UNKNOWN
        return Value(
            call("combine", *parts), parts[0].kind.with_field("t", replicates.but(size=None))
        )
    if all(part.kind.shape in ("formula", "function") for part in parts):
        return t.r("list", *labelled(parts))
    parts = [t.r("as.list", part) if part.kind.shape == "frame" else part for part in parts]
    if any(part.kind.shape in ("list", "record") for part in parts):
        return joined_lists(t, parts)
    if any(map(_may_be_none, parts)):
        return _without_nulls(t, parts)
    if len(parts) == 1 and parts[0].label is None:
        only = flat(parts[0])
        return only.but(kind=only.kind.lacking(Trait.COUNTS))
    if all(part.kind.element == "factor" and not part.label for part in parts):
        node = call("rstats.unlist", [array(part) for part in parts])
        return Value(node, combined([array(part).kind for part in parts]))
    flats = _one_type(t, [settled(flat(part)).but(label=part.label) for part in parts])
    kind = combined([part.kind for part in flats])
    if any(_is_asked_for(t, part) for part in flats):
        return _with_own_names(flats, kind)
    if all(part.kind.shape == "scalar" for part in flats):
        labels = [_full_name(part) for part in flats]
        if None not in labels and len(set(labels)) == len(labels):
            kind = _with_words(kind.but(shape="named"), [part.kind for part in flats])
            # A table of new names for old ones may go on to choose columns.
            kind = kind.but(
                constant=None,
                setting=kind.known,
                keys=tuple(map(str, labels)) if kind.known else (),
            )
            return Value(call("pd.Series", dict(zip(labels, flats, strict=True))), kind)
        known = tuple(c for part in flats if isinstance(c := part.kind.constant, float | int | str))
        is_known = len(known) == len(flats)
        dtype = code("object") if kind.element == "text" and kind.missing else None
        if kind.element == "integer" and is_known and not kind.is_small:
            dtype, kind = code("float"), kind.but(element="real")
        return Value(
            call("np.array", flats, dtype=dtype),
            kind.but(constant=known) if is_known else _with_words(kind, [p.kind for p in flats]),
        )
    return _joined_vectors(t, flats, kind)


def _joined_vectors(t: Context, flats: list[Value], kind: Kind) -> Value:
    """Join parts of which some may be longer, with their names if those are cheap or are wanted."""
    if "names" in t.files.mentioned or may_be_reported(t):
        named = list(map(_with_its_name, flats))
        flats = named if all(part.kind.shape == "named" for part in named) else flats
    if all(part.kind.shape == "named" for part in flats):
        return Value(call("pd.concat", flats), kind.but(shape="named", traits=Trait.MAY_REPEAT))
    if t.keeps_names and any(
        part.label or part.kind.names or part.kind.shape == "named" for part in flats
    ):
        return _with_own_names(flats, kind)
    pieces = [unwrapped(bare(part)) if part.kind.constant else bare(part) for part in flats]
    has_gap = any(part.kind.element == "none" and part.kind.missing for part in flats)
    dtype = code("object") if has_gap and kind.element == "text" else None  # or NaN would be a word
    node = call("np.hstack", pieces, dtype=dtype)
    return Value(node, _with_words(kind, [part.kind for part in flats]))


def _with_words(whole: Kind, parts: Sequence[Kind]) -> Kind:
    """Words that are known may go on to choose columns or variables."""
    known = [part.known if isinstance(part.known, tuple) else (part.known,) for part in parts]
    words = tuple(word for found in known for word in found if isinstance(word, str))
    if len(words) < sum(map(len, known)):
        return whole
    is_written = all(part.constant is not None for part in parts)
    return whole.but(constant=words) if is_written else whole.but(setting=words)


def _is_asked_for(t: Context, part: Value) -> bool:
    """Tell whether the script mentions a name such as "slope.wt", which c() makes of two."""
    has_own = part.label and not part.kind.names and annotation(part.code).named
    return bool(has_own) and any(word.startswith(f"{part.label}.") for word in t.files.mentioned)


def _may_be_none(part: Value) -> bool:
    return part.kind.has(Trait.MAY_BE_UNSET) and part.kind.is_flat


def _without_nulls(t: Context, parts: list[Value]) -> Value:
    """Join values of which some may be NULL, which takes its name with it."""
    if any(part.kind.element == "factor" for part in parts):
        raise Untranslatable("c() of a factor that may be NULL")
    if not any(part.label or part.kind.shape == "named" for part in parts):
        return concatenate(
            t, *(or_empty(t.once(p, "found")) if _may_be_none(p) else p for p in parts)
        )
    kind = combined([flat(part).kind for part in parts]).but(size=None, fewest=0)
    return _with_own_names(parts, kind.but(traits=Trait.MAY_LACK))


def _with_own_names(parts: Sequence[Value], kind: Kind) -> Value:
    def item(part: Value) -> Value | dict[str | None, Value]:
        if part.kind.shape == "scalar" and part.kind.names:
            return {_full_name(part): part}
        own = annotation(part.code).named or labelled_as_known(part)
        return {part.label: own} if part.label else own

    node = call("rstats.unlist", list(map(item, parts)))
    return Value(node, kind.but(shape="named", traits=kind.traits | Trait.MAY_REPEAT))


def _full_name(part: Value) -> str | None:
    """A number's own name, as a test's statistic has one, follows its label."""
    return ".".join(filter(None, [part.label, *(part.kind.names or ())])) or None


def _with_its_name(part: Value) -> Value:
    if part.kind.shape == "scalar" and _full_name(part):
        return Value(call("pd.Series", {_full_name(part): part}), part.kind.elements("named", 1))
    return part if part.label else labelled_as_known(part)


def _one_type(t: Context, parts: list[Value]) -> list[Value]:
    elements = {part.kind.element for part in parts}
    if "factor" in elements:
        raise Untranslatable("factors are joined with other values")
    if "text" not in elements or elements <= {"text", "none"}:
        return parts
    return [t.r("as.character", part).but(label=part.label) for part in parts]


@translates("ifelse")
def _ifelse(t: Context, test: Value, yes: Lazy, no: Lazy) -> Value:
    if test.kind.shape == "scalar":
        first, second = (bare(without_steps(t, branch)) for branch in (yes, no))
    else:
        test, first = _if_chosen(t, test, yes, True)
        test, second = _if_chosen(t, test, no, False)
    first, second = (_without_class(t, branch) for branch in (first, second))
    test = bare(truth(test))
    first, second = _one_type(t, [as_codes(first), as_codes(second)])
    kind = combined([first.kind, second.kind]).but(
        shape=test.kind.shape, size=test.kind.size, fewest=test.kind.fewest, width=test.kind.width
    )
    kind = kind.but(missing=kind.missing or test.kind.missing)
    kind = kind.but(element="number") if kind.element == "integer" and kind.missing else kind
    if test.kind.shape == "scalar":
        first, second = (
            v if v.kind.shape == "scalar" else t.r("[", flat(v), literal(1))
            for v in (first, second)
        )
        chosen = code("_1 if _0 else _2", test, first, second)
        return Value(
            code("np.nan if pd.isna(_0) else _1", test, chosen) if test.kind.missing else chosen,
            kind,
        )
    is_plain = not test.kind.missing and _fits(first, test) and _fits(second, test)
    if kind.element == "text" and (first.kind.missing or second.kind.missing):
        first, second = (
            v.but(code=call("np.array", v, dtype=code("object"))) for v in (first, second)
        )
    return Value(
        call("np.where" if is_plain else "rstats.ifelse", test, first, second),
        kind.but(length_key=test.kind.length_key),
    )


def _without_class(t: Context, x: Value) -> Value:
    if x.kind.element in SPECIAL:
        return t.r("as.numeric", x)
    return t.r("as.integer", x) if x.kind.element == "factor" else x


def _if_chosen(t: Context, test: Value, branch: Lazy, side: bool) -> tuple[Value, Value]:
    """R draws for a branch only if some element takes it."""
    with t.attempt() as trial:
        value = bare(t.value(branch))
        if trial.draws:
            trial.undo()
    if trial.is_kept:
        return test, value
    test = test if isinstance(test.code, ast.Name) else t.named(bare(truth(test)), "chosen")
    value = bare(without_steps(t, branch))
    node = code("_0 if np.any(_1 == _2) else np.nan", value, test, int(side))
    return test, t.named(value.but(code=node), "yes" if side else "no")


def _fits(branch: Value, test: Value) -> bool:
    """R repeats or cuts each branch to the length of the test."""
    if branch.kind.shape == "scalar":
        return True
    is_alike = branch.kind.shape == test.kind.shape and branch.kind.width == test.kind.width
    return is_alike and not may_differ(branch.kind, test.kind)


@translates("replace")
def _replace(t: Context, x: Value, list: Lazy, values: Value) -> Value:
    if x.kind.shape in ("frame", "list", "record"):
        return t.r("[<-", x, list, value=values)
    return with_elements(t, x, [list], values, in_place=False)


@translates("is.nan")
def _is_nan(t: Context, x: Value) -> Value:
    if x.kind.missing and not isinstance(x.code, ast.BinOp):
        t.caveat("is.nan() is also true of NA here, which Python cannot tell from NaN")
    return _is_na(t, x)


@translates("is.na", takes_dates=True)
def _is_na(t: Context, x: Value) -> Value:
    x = bare(x) if x.kind.shape == "unknown" else x
    if not (x.kind.is_flat or x.kind.is_grid or x.kind.shape == "frame"):
        raise expected("a vector", x)
    shape = "table" if x.kind.shape == "frame" else x.kind.shape
    return Value(
        call("pd.isna", x),
        Kind(shape, "logical", False, x.kind.size, x.kind.fewest, x.kind.width),
        rows=x.rows,
    )


@translates("anyNA", takes_dates=True)
def _any_na(t: Context, x: Value) -> Value:
    return t.r("any", _is_na(t, x))


@translates("length<-", takes_dates=True)
def _set_length(t: Context, x: Value, value: Value) -> Value:
    if not x.kind.is_flat:
        raise expected("a vector", x)
    size = count(value)
    found = call("rstats.extract", bare(x) if x.kind.shape == "column" else x, t.r("seq_len", size))
    shape: Shape = "named" if x.kind.shape == "named" else "vector"
    return Value(found, with_gaps(x.kind.elements(shape, size.kind.whole, size.kind.as_count)))


@translates("is.na<-", takes_dates=True)
def _set_missing(t: Context, x: Value, value: Value) -> Value:
    return t.r("[<-", x, value, value=literal(math.nan))
