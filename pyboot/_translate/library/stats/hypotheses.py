"""The classical tests of samples."""

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Call, Constant, Name, Node, is_call
from ...model.context import Context, constant, kind_of
from ...model.kinds import NULL, Kind, Untranslatable, scalar, vector
from ...model.python import Code, call
from ...model.survey import survey
from ...model.table import Lazy, given, translates
from ...model.values import (
    Value,
    array,
    expected,
    held,
    numeric,
    spelled_out,
    stand_in,
)
from ..base.masks import among
from ..passing import with_truth_values
from .summaries import CORRELATIONS
from .testing import OPENING, PAIR, kind_of_test, labels, named, options_of, sample


def _samples(
    t: Context, x: Value, y: Value | None, data: Value | None, subset: Lazy | None
) -> tuple[list[Value | str], Value | Code | None]:
    """Return a test's first arguments, and the data if they are a formula."""
    if x.kind.shape != "formula":
        if data or subset:
            raise Untranslatable("a test of vectors is given data or a subset")
        return [sample(side) for side in given(x=x, y=y).values()], None
    if x.kind.tree is None and (table := data or y) and table.kind.shape == "frame" and not subset:
        return [x], with_truth_values(t, table)
    sides, table = _parts(t, x, 2), _rows(t, x, data or y, subset)
    if is_call(sides[1], "+", "*", ":", "|", "-", "/"):
        raise Untranslatable("a test's formula has several terms")
    variables = sides[:1] if isinstance(sides[1], Constant) else sides
    columns = dict(table.kind.fields) if table and table.kind.shape == "frame" else {}
    if table and all(isinstance(side, Name) and side.name in columns for side in variables):
        return [x], with_truth_values(t, table, survey(sides[1:]).mentions)
    table = table and t.once(table, "frame")
    values = [array(among(t, table, side)) for side in variables]
    values[1:] = [with_truth_values(t, groups) for groups in values[1:]]
    titles = [deparse(side) for side in variables]
    formula = " ~ ".join([*(deparse(Name(title)) for title in titles), "1"][:2])
    return [formula], call("pd.DataFrame", dict(zip(titles, values, strict=True)))


def _parts(t: Context, formula: Value, count: int) -> list[Node]:
    if formula.kind.tree is None or len(formula.kind.tree.operands) != count:
        raise Untranslatable(f"{t.invocation.entry.name}() of a formula that is computed")
    return list(formula.kind.tree.operands)


def _rows(t: Context, formula: Value, data: Value | None, subset: Lazy | None) -> Value | None:
    if subset is None:
        return data
    names = survey([formula.kind.tree] if formula.kind.tree else []).mentions
    if data is None or any(t.scope.find(name) and not data.kind.field(name) for name in names):
        raise Untranslatable("a test has a subset, and variables that are not in its data")
    data = t.once(data, "frame")
    with t.attempt() as attempt:
        attempt.undo()
        is_mask = among(t, data, subset).kind.element == "logical"
    return t.r("base::subset", data, subset) if is_mask else t.r("[", data, subset, None)


def _has_two(t: Context, x: Value, y: Value | None, paired: Value | None) -> bool:
    if x.kind.shape == "formula":
        return x.kind.tree is None or not isinstance(_parts(t, x, 2)[1], Constant)
    return bool(given(y=y)) and not constant(t, paired, False)


@translates("t.test")
def _t_test(
    t: Context,
    x: Value | None = None,
    y: Value | None = None,
    alternative: Value | None = None,
    mu: Value | None = None,
    paired: Value | None = None,
    var_equal: Value | None = None,
    conf_level: Value | None = None,
    *,
    formula: Value | None = None,
    data: Value | None = None,
    subset: Lazy | None = None,
) -> Value:
    x, y = _first_two(t, formula, x, y)
    samples, table = _samples(t, x, y, data, subset)
    options = options_of(
        alternative=alternative, mu=mu, paired=paired, var_equal=var_equal, conf_level=conf_level
    )
    kind = kind_of_test(
        f"{OPENING} conf.int estimate null.value stderr alternative method",
        may_fail=False,
        statistic=named("t"),
        parameter=named("df"),
        estimate=_means(t, x, y, paired),
    )
    return Value(call("rstats.t_test", *samples, data=table, **options), kind)


def _means(t: Context, x: Value, y: Value | None, paired: Value | None) -> Kind:
    if not _has_two(t, x, y, paired):
        return named("mean difference" if x.kind.shape != "formula" and given(y=y) else "mean of x")
    return PAIR if x.kind.shape == "formula" else named("mean of x", "mean of y")


def _first_two(t: Context, *arguments: Value | None) -> tuple[Value, Value | None]:
    """If the formula is passed by name, an argument without one is its data."""
    found = [value for value in arguments if value is not None]
    if len(found) not in (1, 2):
        raise Untranslatable(f"{t.invocation.entry.name}() needs its samples, or a formula")
    return found[0], found[1] if len(found) == 2 else None


@translates("wilcox.test")
def _wilcox_test(
    t: Context,
    x: Value | None = None,
    y: Value | None = None,
    alternative: Value | None = None,
    mu: Value | None = None,
    paired: Value | None = None,
    exact: Value | None = None,
    correct: Value | None = None,
    conf_int: Value | None = None,
    conf_level: Value | None = None,
    tol_root: Value | None = None,
    *,
    formula: Value | None = None,
    data: Value | None = None,
    subset: Lazy | None = None,
) -> Value:
    x, y = _first_two(t, formula, x, y)
    samples, table = _samples(t, x, y, data, subset)
    options = options_of(
        alternative=alternative, mu=mu, paired=paired, exact=exact, correct=correct
    )
    options |= options_of(conf_int=conf_int, conf_level=conf_level, tol_root=tol_root)
    kind = kind_of_test(
        f"{OPENING} null.value alternative method",
        statistic=named("W" if _has_two(t, x, y, paired) else "V"),
        parameter=NULL,
    )
    if constant(t, conf_int, False):
        kind = kind.with_field("conf.int", PAIR).with_field("estimate", scalar())
    return Value(call("rstats.wilcox_test", *samples, data=table, **options), kind)


@translates("var.test")
def _var_test(
    t: Context,
    x: Value | None = None,
    y: Value | None = None,
    ratio: Value | None = None,
    alternative: Value | None = None,
    conf_level: Value | None = None,
    *,
    formula: Value | None = None,
    data: Value | None = None,
    subset: Lazy | None = None,
) -> Value:
    samples, table = _samples(t, *_first_two(t, formula, x, y), data, subset)
    options = options_of(ratio=ratio, alternative=alternative, conf_level=conf_level)
    kind = kind_of_test(
        f"{OPENING} conf.int estimate null.value alternative method",
        statistic=named("F"),
        parameter=named("num df", "denom df"),
    )
    return Value(call("rstats.var_test", *samples, data=table, **options), kind)


@translates("kruskal.test", "bartlett.test", "fligner.test")
def _of_several_samples(
    t: Context,
    x: Value | None = None,
    g: Value | None = None,
    *,
    formula: Value | None = None,
    data: Value | None = None,
    subset: Lazy | None = None,
) -> Value:
    (x, g), name = _first_two(t, formula, x, g), t.invocation.entry.name
    function = f"rstats.{name.replace('.', '_')}"
    if name == "bartlett.test" and any(k and k.cls for k in (x.kind.item, *x.kind.parts)):
        raise Untranslatable("bartlett.test() of fitted models")
    if x.kind.shape in ("list", "record", "frame"):
        node = call(function, x)
    elif x.kind.shape != "formula" and g and not (data or subset):
        node = call(function, sample(x), labels(t, g))
    else:
        samples, table = _samples(t, x, g, data, subset)
        node = call(function, *samples, data=table)
    kind = kind_of_test(f"{OPENING} method", parameter=named("df"))
    if name == "kruskal.test":
        kind = kind.with_field("statistic", named("Kruskal-Wallis chi-squared"))
    elif name == "bartlett.test":  # its fourth field is the name of the data
        kind = kind.with_field("statistic", named("Bartlett's K-squared")).but(order=kind.order[:3])
    return Value(node, kind)


@translates("oneway.test")
def _oneway_test(
    t: Context,
    formula: Value,
    data: Value | None = None,
    subset: Lazy | None = None,
    *,
    var_equal: Value | None = None,
) -> Value:
    if formula.kind.shape != "formula":
        raise expected("a formula", formula)
    samples, table = _samples(t, formula, None, data, subset)
    kind = kind_of_test(
        f"{OPENING} method", statistic=named("F"), parameter=named("num df", "denom df")
    )
    return Value(
        call("rstats.oneway_test", *samples, table, **options_of(var_equal=var_equal)), kind
    )


@translates("shapiro.test")
def _shapiro_test(t: Context, x: Value) -> Value:
    kind = kind_of_test("statistic p.value method", may_fail=False, statistic=named("W"))
    return Value(call("rstats.shapiro_test", sample(x)), kind)


@translates("ks.test", refuses="simulate.p.value B na.action")
def _ks_test(
    t: Context,
    x: Value,
    y: Lazy | None = None,
    *dots: Value,
    alternative: Value | None = None,
    exact: Value | None = None,
    data: Value | None = None,
    subset: Lazy | None = None,
) -> Value:
    options, other = options_of(alternative=alternative, exact=exact), kind_of(t, y) if y else NULL
    kind = kind_of_test("statistic p.value alternative method", may_fail=False)
    if y is None or not (other.shape == "function" or other.element == "text"):
        if dots:
            raise Untranslatable("ks.test() of two samples, with parameters")
        samples, table = _samples(t, x, t.value(y) if y else None, data, subset)
        return Value(call("rstats.ks_test", *samples, data=table, **options), kind)
    extra = [held(value).but(label=value.label) for value in dots]
    points = stand_in(vector("real", fewest=1))
    law, outcome, keywords = t.callback(y, [points, *extra], hint="distribution")
    if outcome.draws or any(value.kind.shape == "function" for value in extra):
        raise Untranslatable("ks.test() against a function that draws, or is passed another")
    unnamed = [value for value in extra if not value.label]
    return Value(call("rstats.ks_test", sample(x), law, *unnamed, **keywords, **options), kind)


@translates("cor.test")
def _cor_test(
    t: Context,
    x: Value,
    y: Value | None = None,
    alternative: Value | None = None,
    method: Value | None = None,
    exact: Value | None = None,
    conf_level: Value | None = None,
    continuity: Value | None = None,
    *,
    data: Value | None = None,
    subset: Lazy | None = None,
) -> Value:
    if x.kind.shape == "formula":
        (terms,), table = _parts(t, x, 1), _rows(t, x, data or y, subset)
        if not isinstance(terms, Call) or terms.name != "+" or is_call(terms.operands[0], "+"):
            raise Untranslatable("cor.test() of a formula that has not two terms")
        table = table and t.once(table, "frame")
        samples = [sample(among(t, table, term)) for term in terms.operands]
    elif y is None or data or subset:
        raise Untranslatable("cor.test() needs two vectors, or a formula")
    else:
        samples = [sample(x), sample(y)]
    options = options_of(alternative=alternative, method=spelled_out(method, CORRELATIONS))
    options |= options_of(exact=exact, conf_level=conf_level, continuity=continuity)
    return Value(
        call("rstats.cor_test", *samples, **options), _of_correlation(options.get("method"))
    )


def _of_correlation(method: Value | None) -> Kind:
    order, chosen = (
        f"{OPENING} estimate null.value alternative method",
        method.kind.constant if method else "pearson",
    )
    if chosen == "spearman":
        return kind_of_test(order, statistic=named("S"), parameter=NULL, estimate=named("rho"))
    if chosen == "kendall":
        return kind_of_test(order, parameter=NULL, estimate=named("tau"))
    names = {"statistic": "t", "parameter": "df", "estimate": "cor"} if chosen == "pearson" else {}
    kinds = {field: named(name) for field, name in names.items()}
    return kind_of_test(order, True, **kinds).with_field("conf.int", PAIR)


@translates("friedman.test")
def _friedman_test(
    t: Context,
    y: Value,
    groups: Value | None = None,
    blocks: Value | None = None,
    *,
    data: Value | None = None,
    subset: Lazy | None = None,
) -> Value:
    if y.kind.shape == "formula":
        (response, design), table = _parts(t, y, 2), _rows(t, y, data or groups, subset)
        if (
            not isinstance(design, Call)
            or design.name != "|"
            or any(is_call(term, "+", "*", ":", "|") for term in design.operands)
        ):
            raise Untranslatable("friedman.test() of a formula that is not y ~ group | block")
        table = table and t.once(table, "frame")
        y, groups, blocks = (among(t, table, term) for term in (response, *design.operands))
    elif data or subset or not (y.kind.is_grid or (groups and blocks)):
        raise Untranslatable("friedman.test() needs a matrix, three vectors or a formula")
    factors = [labels(t, side) for side in given(groups=groups, blocks=blocks).values()]
    kind = kind_of_test(
        f"{OPENING} method", statistic=named("Friedman chi-squared"), parameter=named("df")
    )
    return Value(call("rstats.friedman_test", numeric(y), *factors), kind)
