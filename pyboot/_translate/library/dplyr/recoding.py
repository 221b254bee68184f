"""Replacing values by others."""

import math
from collections.abc import Sequence

import numpy as np

from .... import rstats
from ...._rlang.syntax import Call
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, common_element
from ...model.python import Code, code, lift, method
from ...model.table import Lazy, Unevaluated, given, translates
from ...model.values import Value, array, is_number, literal, single, truth
from ..base.factors import relabelled
from ..forcats import with_labels
from ..passing import as_series, each_of, labelled_as_known
from .vectors import first_that_holds

_LABELS = ("text", "factor")


@translates("case_match", refuses=".ptype")
def _case_match(t: Context, _x: Value, *cases: Unevaluated, _default: Lazy | None = None) -> Value:
    x, tests = t.once(_x), []
    for _, case in cases:
        if not isinstance(case, Call) or case.name != "~" or len(case.operands) != 2:
            raise Untranslatable("case_match() with something other than values ~ value")
        wanted = t.value(case.operands[0])
        test = t.r("is.na", x) if wanted.kind.element == "none" else t.r("%in%", x, wanted)
        tests.append((test, case.operands[1]))
    return first_that_holds(t, tests, _default)


@translates("recode_values", refuses="from to unmatched ptype")
def _recode_values(t: Context, x: Value, *cases: Unevaluated, default: Lazy | None = None) -> Value:
    return _case_match(t, x, *cases, _default=default)


@translates("replace_values", refuses="from to")
def _replace_values(t: Context, x: Value, *cases: Unevaluated) -> Value:
    if x.kind.element == "factor":
        raise Untranslatable("replace_values() of a factor")
    x = t.once(x)
    return _case_match(t, x, *cases, _default=x)


@translates("recode")
def _recode_as_written(
    t: Context,
    _x: Value,
    *replacements: Unevaluated,
    _default: Value | None = None,
    _missing: Value | None = None,
) -> Value:
    match replacements:
        case [(None, Call(name="!!!", operands=[table]))]:
            return _looked_up(t, _x, t.value(table), _default, _missing)
    values = (t.value(node).but(label=label) for label, node in replacements if node)
    return _recode(t, _x, *values, _default=_default, _missing=_missing)


def _looked_up(
    t: Context, x: Value, table: Value, default: Value | None, missing: Value | None
) -> Value:
    """Recode by a vector or a list with names, which ``!!!`` splices in."""
    table = labelled_as_known(t.r("unlist", table) if table.kind.shape == "record" else table)
    if table.kind.shape != "named" or not (x.kind.element in _LABELS or is_number(x.kind)):
        raise Untranslatable("recode() with !!!, other than by a vector with names")
    if x.kind.element == "factor" and table.kind.element == "text":
        x = t.once(array(x), "labels")
        return with_labels(x, _looked_up(t, t.r("levels", x), table, default, None))
    pairs = method(table, "rename", code("float")) if is_number(x.kind) else table.code
    return _mapped(t, x, method(pairs, "to_dict"), [table.kind], default, missing)


def _recode(
    t: Context,
    _x: Value,
    *replacements: Value,
    _default: Value | None = None,
    _missing: Value | None = None,
) -> Value:
    """A value that is not named stays if it is of the new ones' type, and is otherwise lost."""
    table = _replacements(_x, replacements)
    new = [single(value) for value in (*table.values(), _default, _missing) if value]
    element = common_element(*(value.kind.element for value in new))
    if element == "none":
        element = "text" if _x.kind.element in ("text", "factor") else "real"
    if element == "logical":
        numbers = [t.r("as.numeric", value).but(label=value.label) for value in replacements]
        default = t.r("as.numeric", _default or literal(math.nan))
        missing_ = _missing and t.r("as.numeric", _missing)
        return truth(_recode(t, _x, *numbers, _default=default, _missing=missing_))
    if element not in ("text", "integer", "real", "number"):
        raise Untranslatable("recode() to other things than text, numbers or truth values")
    if _x.kind.element == "factor" and element == "text":
        if _missing:
            raise Untranslatable("recode() of a factor with .missing")
        return relabelled(t, _x, table, _default)
    return _mapped(t, _x, lift(table), [value.kind for value in new], _default, _missing)


def _mapped(
    t: Context,
    x: Value,
    table: Code,
    new: Sequence[Kind],
    default: Value | None,
    missing: Value | None,
) -> Value:
    """Look each value up in a dict, whose values are of some ``new`` kinds."""
    new = [*new, *(value.kind for value in (default, missing) if value)]
    element = common_element(*(kind.element for kind in new))
    is_text = x.kind.element in _LABELS if element == "none" else element == "text"
    x = as_series(t.r("as.character", x) if x.kind.element == "factor" else x)
    x = t.once(x) if missing else x
    stays = default is None and is_number(x.kind) != is_text
    if default is None:
        node: Code = method(x, "replace" if stays else "map", table)
    else:
        node = code("_0.map(lambda old: _1.get(old, _2), na_action='ignore')", x, table, default)
    node = method(node, "mask", method(x, "isna"), missing) if missing else node
    may_lose = not (stays or default) or any(kind.missing for kind in new)
    has_gaps = may_lose or (x.kind.missing and not missing)
    return each_of(x, node, "text" if is_text else "number", has_gaps)


def _replacements(x: Value, values: Sequence[Value]) -> dict[str | float, Value]:
    labels = [value.label for value in values]
    keys: Sequence[str | float]
    if x.kind.element in ("text", "factor") and all(labels):
        keys = list(map(str, labels))
    elif x.kind.element not in ("integer", "real", "number") or (any(labels) and not all(labels)):
        raise Untranslatable("recode() of values whose type is not known, or without their names")
    else:
        try:
            keys = [literal(float(name or k)).kind.number or 0 for k, name in enumerate(labels, 1)]
        except ValueError:
            raise Untranslatable("recode() of numbers, by names that are no numbers") from None
    if len(set(keys)) < len(keys):
        raise Untranslatable("recode() with one value named twice")
    return {key: single(value) for key, value in zip(keys, values, strict=True)}


@translates("recode_factor")
def _recode_factor(
    t: Context,
    _x: Value,
    *replacements: Value,
    _default: Value | None = None,
    _missing: Value | None = None,
    _ordered: Value | None = None,
) -> Value:
    """The new levels come first, in the order in which they are written."""
    others = given(_default=_default, _missing=_missing)
    made = t.once(_recode(t, _x, *replacements, **others), "labels")
    named = t.r("c", *(value.but(label=None) for value in (*replacements, *others.values())))
    present = t.r("levels", t.r("as.factor", made))
    return t.r(
        "factor", made, t.r("intersect", t.r("union", named, present), present), ordered=_ordered
    )


@translates("plyr::mapvalues", ignores="warn_missing")
def _map_values(t: Context, x: Value, from_: Value, to: Value) -> Value:
    old, new = (np.atleast_1d(constant(t, side)).tolist() for side in (from_, to))
    if len(old) != len(new) or not (
        x.kind.element == "factor" or is_number(x.kind) == is_number(to.kind)
    ):
        raise Untranslatable("mapvalues() to values of another type, or of another number")
    write = rstats.paste if x.kind.element == "factor" else lambda value: value
    return _recode(
        t, x, *(literal(write(b)).but(label=str(a)) for a, b in zip(old, new, strict=True))
    )
