"""Changing a model, or its formula."""

import itertools
from collections.abc import Collection, Mapping

from ...._base.errors import BootError
from ...._models.terms import updated
from ...._rlang.deparser import deparse
from ...._rlang.syntax import Call, Name, Node, call as r_call
from ...model.context import Context
from ...model.kinds import Untranslatable
from ...model.python import method
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import (
    Value,
    literal,
)
from ..passing import with_truth_values
from .fits import fitted_model
from .formulas import check_readable
from .models import (
    BY_TERM,
    as_data,
    as_formula,
)


@translates("update", refuses="evaluate")
def _update(
    t: Context, object: Value, formula_: Value | None = None, *changes: Unevaluated
) -> Value:
    """R evaluates the model's call again, with the variables as they are now."""
    if object.kind.shape == "formula" and formula_ is not None and not changes:
        return _updated_formula(t, object, formula_)
    fitting = fitted_model(object).kind.fitting
    if fitting is None or any(isinstance(node, Value) for _, node in fitting.call.arguments):
        raise Untranslatable("update() of a model whose call is not known")
    entry = fitting.call.entry
    arguments, changed = (
        {parameter.name: node for parameter, node in entry.match(each)[0].items()}
        for each in (fitting.call.arguments, [Unevaluated("formula", object), *changes])
    )
    if not all(change.label for change in changes):
        raise Untranslatable("update() with an argument that has no name")
    del changed["formula"]
    if formula_ is not None and not (fitting.formula and formula_.kind.tree):
        return _updated_fit(t, object, formula_, arguments | changed, changed.keys() - {"data"})
    if fitting.formula is not None:
        arguments["formula"] = fitting.formula
    elif object.source is not None:
        arguments["formula"] = as_formula(t, object)
    if formula_ is not None:
        arguments["formula"] = _updated(fitting.formula, formula_)
    return t.r(
        f"{entry.package}::{entry.name}",
        *itertools.starmap(Unevaluated, (arguments | changed).items()),
    )


def _updated_fit(
    t: Context, fit: Value, formula: Value, arguments: Mapping[str, Lazy], changed: Collection[str]
) -> Value:
    """Where a formula is not known until the script runs, the fit itself applies the change."""
    fitting = fit.kind.fitting
    if changed or fitting is None or not fitting.knows_its_terms:
        raise Untranslatable("update() with a formula that is computed, and other changes")
    check_readable(t, formula := as_formula(t, formula))
    data = as_data(t.value(arguments["data"])) if "data" in arguments else None
    node = method(fit, "update", formula, data=data and with_truth_values(t, data))
    kind = fit.kind.but(fitting=fitting._replace(formula=None), extras=frozenset())
    return Value(
        node, kind.with_field("coefficients", BY_TERM) if kind.field("coefficients") else kind
    )


def _updated_formula(t: Context, old: Value, new: Value) -> Value:
    tree = old.kind.tree or (old.kind.fitting and old.kind.fitting.formula)
    if not tree or new.kind.tree is None or len(tree.operands) != 2:
        raise Untranslatable("update() with a formula that is computed")
    try:
        return as_formula(t, literal(updated(tree, deparse(new.kind.tree))))
    except BootError:
        raise Untranslatable("update() of a formula with a term of the script's own") from None


def _updated(old: Call | None, new: Value) -> Node:
    if old is None or new.kind.shape != "formula" or new.kind.tree is None:
        raise Untranslatable("update() with a formula that is computed")
    response, terms = old.operands

    def filled(node: Node, part: Node, is_term: bool) -> Node:
        if isinstance(node, Name) and node.name == ".":
            return part if is_term or isinstance(part, Name) else r_call("(", part)
        if not isinstance(node, Call):
            return node
        first, *others = node.arguments
        opens_a_sum = is_term and node.name in ("+", "-") and bool(others)
        parts = [first._replace(value=first.value and filled(first.value, part, opens_a_sum))]
        parts += [a._replace(value=a.value and filled(a.value, part, False)) for a in others]
        return Call(node.function, tuple(parts))

    left, right = [Name("."), *new.kind.tree.operands][-2:]
    return r_call("~", filled(left, response, True), filled(right, terms, True))
