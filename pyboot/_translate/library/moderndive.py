"""The package moderndive, whose tables are broom's, rounded and under other names."""

import re

from ..._rlang.syntax import Argument, Call, Constant, Name, call as r_call
from ..model.context import Context, constant
from ..model.kinds import Kind, Untranslatable, scalar, vector
from ..model.python import Code, code, method
from ..model.survey import survey
from ..model.table import Lazy, Unevaluated, translates
from ..model.traits import Class, Trait
from ..model.values import Value, literal
from .base.frames import assigned
from .broom import GLANCES, TERM, coefficients_of, one_row, overall_test, tibble_of
from .stats.parts import model_frame

_HEADINGS = ["term", "estimate", "std_error", "statistic", "p_value", "lower_ci", "upper_ci"]


def _formula_of(model: Value) -> Call:
    formula = model.kind.fitting and model.kind.fitting.formula
    is_lm = model.kind.cls is Class.LM and not model.kind.maker
    if not is_lm or not formula or "." in survey([formula]).mentions:
        raise Untranslatable("moderndive's table of other than a linear model with a known formula")
    return formula


@translates("get_regression_table")
def _table(
    t: Context, model: Value, conf_level: Value | None = None, digits: Value | None = None
) -> Value:
    """A factor's name is set off from its level."""
    names = sorted(survey(_formula_of(model).operands[1:]).mentions, key=len, reverse=True)
    either = "|".join(map(re.escape, names))
    pattern = rf"^(?!(?:{either})(?:TRUE)?(?::|$)|[\w.]*\()({either})"
    terms = code(
        "lambda rows: rows.term.replace('(Intercept)', 'intercept')"
        r".str.replace(_0, '\\1: ', regex=True)",
        pattern,
    )
    found = coefficients_of(t, model, True, conf_level)
    table = method(method(found, "set_axis", _HEADINGS, axis=1), "assign", term=terms)
    numbers = ((name, Kind("column", "real", missing=True)) for name in _HEADINGS[1:])
    return tibble_of(_rounded(table, digits), TERM, *numbers)


def _rounded(table: Value | Code, digits: Value | None) -> Code:
    """pandas would round some halves otherwise than R."""
    template = (
        "_0.apply(lambda column: rstats.round(column, _1) if column.dtype == float else column)"
    )
    return code(template, table, digits or 3)


@translates("get_regression_points")
def _points(t: Context, model: Value, digits: Value | None = None) -> Value:
    response = _formula_of(model).operands[0]
    if not isinstance(response, Name):
        raise Untranslatable("get_regression_points() of a response that is transformed")
    fit = t.once(model, "fit")
    cases = model_frame(fit)
    parts = {f"{response.name}_hat": "fitted", "residual": "resid"}
    made = assigned(
        cases, {name: Value(method(fit, part), vector()) for name, part in parts.items()}
    )
    numbered = code(
        "_0.rename(index=lambda k: k + 1).reset_index(names='ID')", _rounded(made, digits)
    )
    fields = ("ID", Kind("column", "integer", least=1)), *made.kind.fields
    return Value(numbered, made.kind.but(fields=fields, traits=Trait.TIBBLE))


@translates("get_regression_summaries")
def _summaries(t: Context, model: Value, digits: Value | None = None) -> Value:
    _formula_of(model)
    fit, digits = t.once(model, "fit"), digits or literal(3)
    summary = t.named(t.r("summary", fit), "summary")
    mse = t.named(Value(code("rstats.mean(_0.resid() ** 2)", fit), scalar()), "mse")
    rounded = {k.replace(".", "_"): f"rstats.round({v}, _3)" for k, v in GLANCES[Class.LM].items()}
    names = "r_squared adj_r_squared mse rmse sigma statistic p_value df nobs".split()  # noqa: SIM905
    parts = rounded | {"mse": "_4", "rmse": "np.sqrt(_4)"}
    overall = overall_test(t, summary)
    return one_row({name: parts[name] for name in names}, fit, summary, overall, digits, mse)


@translates("get_correlation")
def _correlation(t: Context, data: Value, formula: Lazy, na_rm: Value | None = None) -> Value:
    tree = t.value(formula).kind.tree
    if tree is None or len(tree.operands) != 2:
        raise Untranslatable("get_correlation() of a formula that has not two sides")
    use = [Constant("complete.obs", "character")] * bool(constant(t, na_rm, False))
    arguments = tuple(Argument(None, node) for node in (*tree.operands, *use))
    correlation = Call(r_call("::", Name("stats"), Name("cor")), arguments)
    return t.r("dplyr::summarise", data, Unevaluated("cor", correlation))
