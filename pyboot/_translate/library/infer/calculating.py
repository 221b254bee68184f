"""A statistic, or a model's coefficients, for a sample or for each replicate."""

import ast
import dataclasses
from collections.abc import Callable

from ...._rlang.deparser import deparse
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, scalar, vector
from ...model.python import Code, call, code, parameters
from ...model.statements import definition
from ...model.table import Lazy, translates
from ...model.traits import Trait
from ...model.values import Value, single
from ..base.frame_parts import column_of
from ..base.frames import assigned, frame_of_columns
from .generating import NUMBERS, REPLICATE, Replicates, as_variable, replicates_of
from .specifying import design_of, success_of, variables, with_design, with_null
from .statistics import OF_ONE_VARIABLE, OF_TWO_GROUPS, OF_TWO_VARIABLES, Sample, order_of

_REAL = Kind("column", "real")


def _of_each(t: Context, each: Value, build: Callable[[Value], Code], hint: str) -> Code:
    """Write code for one sample: in place if it reads the sample once, and else as a function."""
    with t.bound("sample") as name, t.attempt() as attempt:
        attempt.undo()
        body = build(Value(name, each.kind))
    uses = sum(part is name for part in ast.walk(body))
    if not attempt.steps and (uses == 1 or isinstance(each.code, ast.Name)):
        return build(each)
    for guard in attempt.guards:
        assert isinstance(guard, ast.Assert)
        t.rely_on(guard.test, "the next statement is written for this value")
    function = ast.Name(t.temporary(hint))
    t.emit(definition(function.id, parameters(name.id), [*attempt.steps, ast.Return(body)]))
    return call(function, each)


def _whole(t: Context, data: Value) -> Value:
    """Name a frame. One that has only been narrowed to some columns can stay as it was."""
    match data.code:
        case ast.Subscript(ast.Name() as name, ast.List()):
            return data.but(code=name)
    return as_variable(t, data)


def _calculated(
    t: Context,
    source: Replicates | Value,
    stat: Value,
    order: Value | None,
    mu: Value | None = None,
    correct: Value | None = None,
) -> Value:
    data = source.each if isinstance(source, Replicates) else _whole(t, source)
    design, name = design_of(data), constant(t, stat, "").lower()
    known = OF_TWO_GROUPS | OF_TWO_VARIABLES if design.explanatory else OF_ONE_VARIABLE
    if name not in known or design.statistic:
        raise Untranslatable(f'the statistic "{name}" of such variables')
    levels = None
    if design.explanatory and name in OF_TWO_GROUPS:
        levels = order_of(t, source.source if isinstance(source, Replicates) else data, order)

    def build(rows: Value) -> Code:
        return known[name](Sample(t, rows, levels, mu and single(mu), correct))

    if isinstance(source, Replicates):
        values = source.over(_of_each(t, data, build, "statistic"))
        # A bootstrap sample may lack a group, or have no spread.
        column = _REAL.but(missing=design.scheme == "bootstrap" and bool(design.explanatory))
        fields = (REPLICATE, NUMBERS), ("stat", column)
        kind = Kind("frame", size=source.size, fewest=source.size or 1, fields=fields)
        made = Value(call("pd.DataFrame", {REPLICATE: source.numbers, "stat": values}), kind)
    else:
        made = frame_of_columns({"stat": Value(build(data), scalar())})
    return with_design(made, dataclasses.replace(design, statistic=name))


@translates("calculate")
def _calculate(
    t: Context,
    x: Lazy,
    stat: Value,
    order: Value | None = None,
    *,
    mu: Value | None = None,
    correct: Value | None = None,
    na_rm: Value | None = None,
) -> Value:
    del na_rm  # specify() has left out the cases with NA
    return _calculated(t, replicates_of(t, x), stat, order, mu, correct)


@translates("observe")
def _observe(
    t: Context,
    x: Lazy,
    formula: Lazy | None = None,
    response: Lazy | None = None,
    explanatory: Lazy | None = None,
    success: Lazy | None = None,
    null: Lazy | None = None,
    p: Lazy | None = None,
    mu: Lazy | None = None,
    med: Lazy | None = None,
    sigma: Lazy | None = None,
    stat: Value | None = None,
    order: Value | None = None,
) -> Value:
    data = variables(t, x, formula, response, explanatory, success)
    if stat is None or (null is None and (p or mu or med or sigma)):
        raise Untranslatable("observe() without its statistic, or without its null hypothesis")
    if null is not None:
        data = with_null(t, data, null, p=p, mu=mu, med=med, sigma=sigma)
    return _calculated(t, data, stat, order)


def _coefficients(t: Context, data: Value) -> Code:
    """For a factor, infer models the chance of the level that is not the success."""
    design = design_of(data)
    response = column_of(data, design.response)
    if not design.explanatory or design.formula is None or response.kind.element == "any":
        raise Untranslatable("fit() with no explanatory variable, or a response of unknown type")
    if response.kind.element in ("text", "factor"):
        if design.success:
            outcome = Value(code("_0 != _1", response, success_of(t, data)), vector("logical"))
        else:
            outcome = Value(call("rstats.factor", response), vector("factor"))
        cases = assigned(data, {design.response: outcome})
        fit = call("rstats.glm", deparse(design.formula), "binomial", data=cases)
    else:
        fit = call("rstats.lm", deparse(design.formula), data=data)
    estimates = code("_0.coefficients.rename({'(Intercept)': 'intercept'})", fit)
    named = t.named(Value(estimates, Kind("named", "real")), "estimates")
    return code("_0.rename_axis('term').reset_index(name='estimate')", named)


@translates("generics::fit")
def _fit(t: Context, object: Lazy) -> Value:
    source = replicates_of(t, object)
    fields = ("term", Kind("column", "text")), ("estimate", _REAL.but(missing=True))
    kind = Kind("frame", fewest=1, fields=fields, traits=Trait.TIBBLE)
    if isinstance(source, Replicates):
        each = _of_each(t, source.each, lambda rows: _coefficients(t, rows), "coefficients")
        made, design = source.stacked(Value(each, kind)), design_of(source.each)
    else:
        made, design = Value(_coefficients(t, _whole(t, source)), kind), design_of(source)
    return with_design(made, dataclasses.replace(design, statistic="fit"))
