"""Tests and null distributions that come from theory, and not from replicates."""

import dataclasses

from ...._rlang.syntax import Name
from ...model.context import Context, constant
from ...model.designs import Design
from ...model.kinds import Kind, Untranslatable
from ...model.python import Code, call, code
from ...model.table import Lazy, translates
from ...model.traits import Class
from ...model.values import Value, array, literal
from ..broom import one_row
from .generating import as_variable
from .specifying import design_of, level_of, specified, variables, with_design
from .statistics import Sample, order_of

_DIRECTIONS = {
    **dict.fromkeys(("less", "left"), "less"),
    **dict.fromkeys(("greater", "right"), "greater"),
    **dict.fromkeys(("both", "two-sided", "two_sided", "two sided", "two.sided"), "two.sided"),
}


def direction_of(t: Context, direction: Value) -> str:
    """Read one of infer's words for a side, as R's own."""
    found = _DIRECTIONS.get(constant(t, direction, ""))
    if found is None:
        raise Untranslatable("a direction that is not known")
    return found


def is_distribution(kind: Kind) -> bool:
    """Tell the result of ``assume``, which is one of SciPy's frozen distributions."""
    return kind.cls is Class.OTHER and kind.design is not None


def _sample(t: Context, data: Value, order: Value | None = None) -> Sample:
    data = as_variable(t, data)
    return Sample(t, data, order_of(t, data, order) if design_of(data).explanatory else None)


def _t_test_of(s: Sample, **options: object) -> Code:
    return call("rstats.t_test", *(s.in_groups(s.y) if s.order else [s.y]), **options)


@translates("assume")
def _assume(t: Context, x: Lazy, distribution: Value) -> Value:
    return law_of(t, specified(t, x), constant(t, distribution, "").lower())


def original(t: Context, design: Design) -> Value:
    """Specify again the sample that a frame of statistics, or a distribution, comes from."""
    if design.cases is None:
        raise Untranslatable("it needs the original sample, which is in no variable")
    explanatory = Name(design.explanatory[0]) if design.explanatory else None
    data = variables(t, design.cases.unchanged(t), None, Name(design.response), explanatory)
    return as_variable(t, with_design(data, design))


def standard_error(t: Context, law: Value) -> Value:
    """Return that of the mean or the proportion that a distribution is for, or of a difference."""
    design = design_of(law)
    if design.statistic not in ("t", "z"):
        raise Untranslatable("an interval from another distribution than t or z")
    s = _sample(t, original(t, design))
    if design.statistic == "t":
        return s.named(code("_0.stderr", _t_test_of(s)), "se")
    parts = s.outcomes() if s.order else [s.named(s.successes(), "success")]
    variances = [code("_0.mean() * (1 - _0.mean()) / len(_0)", part) for part in parts]
    return s.named(code("np.sqrt(_0 + _1)" if s.order else "np.sqrt(_0)", *variances), "se")


def law_of(t: Context, data: Value, name: str) -> Value:
    """Return a statistic's distribution, with the degrees of freedom that some data give it."""
    data = as_variable(t, data)
    s, has_groups = Sample(t, data), bool(design_of(data).explanatory)
    if name == "z":
        node = code("stats.norm()")
    elif name == "t":
        node = code("stats.t(_0.parameter)", _t_test_of(_sample(t, data)))
    elif name == "chisq":
        template = "(_0.nunique() - 1) * (_1.nunique() - 1)" if has_groups else "_0.nunique() - 1"
        node = call("stats.chi2", code(template, s.y, *([s.x] if has_groups else [])))
    elif name == "f":
        node = code("stats.f(_0.nunique() - 1, len(_1) - _0.nunique())", s.x, data)
    else:
        raise Untranslatable(f'the distribution "{name}"')
    design = dataclasses.replace(design_of(data), statistic=name)
    return Value(node, Kind("object", cls=Class.OTHER, design=design))


def tail_of(law: Value, observed: Value, direction: str) -> Code:
    """Return a p-value from theory. Of chi-squared and F it is always the upper tail."""
    if direction == "greater" or design_of(law).statistic in ("chisq", "f"):
        return code("_0.sf(_1)", law, observed)
    return code("_0.cdf(_1)" if direction == "less" else "2 * _0.sf(abs(_1))", law, observed)


@translates("t_test")
def _t_test(
    t: Context,
    x: Lazy,
    formula: Lazy | None = None,
    response: Lazy | None = None,
    explanatory: Lazy | None = None,
    order: Value | None = None,
    alternative: Value | None = None,
    mu: Value | None = None,
    conf_int: Value | None = None,
    conf_level: Value | None = None,
    *,
    var_equal: Value | None = None,
) -> Value:
    s = _sample(t, variables(t, x, formula, response, explanatory), order)
    side = alternative and direction_of(t, alternative)
    node = _t_test_of(s, alternative=side, mu=mu, var_equal=var_equal, conf_level=conf_level)
    cells = {"statistic": "_0.statistic", "t_df": "_0.parameter", "p_value": "_0.p_value"}
    cells["alternative"] = "_0.alternative"
    cells["estimate"] = "_0.estimate[0] - _0.estimate[1]" if s.order else "_0.estimate"
    if constant(t, conf_int, True):
        cells |= {"lower_ci": "_0.conf_int[0]", "upper_ci": "_0.conf_int[1]"}
    return one_row(cells, s.named(node, "test"))


@translates("chisq_test")
def _chisq_test(
    t: Context,
    x: Lazy,
    formula: Lazy | None = None,
    response: Lazy | None = None,
    explanatory: Lazy | None = None,
    *,
    correct: Value | None = None,
) -> Value:
    s = Sample(t, as_variable(t, variables(t, x, formula, response, explanatory)))
    cells = {"statistic": "_0.statistic", "chisq_df": "_0.parameter", "p_value": "_0.p_value"}
    return one_row(cells, s.named(call("rstats.chisq_test", s.counts(), correct=correct), "test"))


@translates("prop_test")
def _prop_test(
    t: Context,
    x: Lazy,
    formula: Lazy | None = None,
    response: Lazy | None = None,
    explanatory: Lazy | None = None,
    p: Value | None = None,
    order: Value | None = None,
    alternative: Value | None = None,
    conf_int: Value | None = None,
    conf_level: Value | None = None,
    success: Value | None = None,
    correct: Value | None = None,
    z: Value | None = None,
) -> Value:
    """The success is by default the first level. A z statistic is the root of chi-squared."""
    s = _sample(t, variables(t, x, formula, response, explanatory), order)
    level = (
        level_of(success, s.y) if success else code("rstats.factor(_0).categories[0]", array(s.y))
    )
    hits, is_z = s.named(code("_0 == _1", s.y, level), "success"), constant(t, z, False)
    parts = s.in_groups(hits) if s.order else [hits]
    counts = ([code(template, part) for part in parts] for template in ("_0.sum()", "len(_0)"))
    node = call(
        "rstats.prop_test",
        *(items if s.order else items[0] for items in counts),
        p=p,
        alternative=alternative and direction_of(t, alternative),
        conf_level=conf_level,
        correct=False if is_z else correct,
    )
    cells = {"statistic": "_0.statistic", "chisq_df": "_0.parameter"}
    if is_z:
        gap = "_0.estimate[0] - _0.estimate[1]" if s.order else "_0.estimate - _1"
        cells = {"statistic": f"np.sign({gap}) * np.sqrt(_0.statistic)"}
    cells |= {"p_value": "_0.p_value", "alternative": "_0.alternative"}
    if s.order and p is None and constant(t, conf_int, True):
        cells |= {"lower_ci": "_0.conf_int[0]", "upper_ci": "_0.conf_int[1]"}
    return one_row(cells, s.named(node, "test"), p or literal(0.5))
