"""Applying a function to each cell of one or more factors."""

from collections.abc import Sequence

from ...model.context import Context
from ...model.kinds import SPECIAL, Kind, Trait, Untranslatable
from ...model.lengths import key_of_groups
from ...model.python import call, draws_in
from ...model.table import Lazy, labelled, translates
from ...model.values import (
    Value,
    array,
    held,
    stand_in,
)
from .subsets import as_groups


def _number_of(factors: Kind) -> int | None:
    if factors.shape == "list":
        return factors.size
    return None if factors.item else len(factors.fields)


@translates("tapply", refuses="default simplify")
def _tapply(t: Context, X: Lazy, INDEX: Lazy, FUN: Lazy, *extra: Value) -> Value:
    groups = as_groups(t, INDEX)  # which R evaluates first
    groups = t.named(groups, "groups") if any(draws_in(groups.code)) else groups
    return _by_groups(t, t.value(X), groups, FUN, extra)


def _by_groups(t: Context, X: Value, INDEX: Value, FUN: Lazy, extra: Sequence[Value]) -> Value:
    if X.kind.element in SPECIAL:
        raise Untranslatable("tapply() of dates, or of values with a class of their own")
    X = array(X)
    group = stand_in(X.kind.elements("vector", None, 1))
    function, outcome, named = t.callback(
        FUN, [group, *(held(v) for v in extra if v.label)], hint="each"
    )
    is_crossed = INDEX.kind.shape in ("list", "record", "frame")
    width = _number_of(INDEX.kind) if is_crossed else 1
    if outcome.result.shape != "scalar" and width == 1 and not is_crossed:  # R gives a list
        return t.r("lapply", t.r("split", X, INDEX), FUN, *labelled(extra))
    if (
        outcome.result.shape != "scalar"
        or width not in (1, 2)
        or not all(value.label for value in extra)
    ):
        raise Untranslatable(
            "tapply() that does not give one number for each cell of one or two factors"
        )
    node = call("rstats.tapply", X, INDEX if is_crossed else array(INDEX), function, **named)
    kind = outcome.result.elements("named" if width == 1 else "table", None, 1).but(
        element="number"
    )
    kind = kind.but(missing=kind.missing or is_crossed or INDEX.kind.element in ("factor", "any"))
    kind = kind if INDEX.kind.element == "factor" else kind.but(traits=Trait.MAY_LACK)
    kind = kind if is_crossed else kind.but(length_key=key_of_groups(INDEX))
    return Value(t.drawing(node) if outcome.draws else node, kind)
