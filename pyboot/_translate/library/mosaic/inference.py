"""Tests, the parts of their results, and intervals from the trials of ``do``."""

from ...._rlang.syntax import Call, walk
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, scalar
from ...model.python import Code, call, code, comprehension, lift
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Class, Trait
from ...model.values import Value, bare, definitely, expected, length_of, literal, single
from ..base.fields import field_of
from ..base.frames import frame_of_columns
from ..infer.concluding import tails_of
from .counting import successes, true_first
from .formulas import SAMPLERS, formula_in, taken, variables_in
from .repeating import trials, without_sampling
from .summaries import by_groups, with_name

_METHODS = {"percentile": "percentile", "quantile": "percentile", "stderr": "stderr"}
_METHODS |= {"se": "stderr", "basic": "reverse", "reverse": "reverse"}


@translates("t.test", "t_test")
def _t_test(t: Context, *options: Unevaluated) -> Value:
    formula = formula_in(t, options[0].node) if options else None
    if formula is None or len(formula.operands) == 2:
        return t.r("t.test", *options)
    rest, (data,) = taken(options[1:], "data")
    if data is None and rest and not rest[0].label:
        data, rest = rest[0].node, rest[1:]
    values, groups = variables_in(t, formula, data)
    if groups:
        raise Untranslatable("t.test() of a formula with a bar")
    return t.r("t.test", values, *rest)


def _of_a_proportion(name: str) -> None:
    @translates(name)
    def build(t: Context, *options: Unevaluated) -> Value:
        """Besides counts, these take the cases themselves."""
        rest, (data, success) = taken(options, "data", "success")
        first = rest[0].node if rest and rest[0].label in (None, "x") else None
        has_size = len(rest) > 1 and rest[1].label in (None, "n")
        if first is None or (has_size and formula_in(t, first) is None):
            return t.r(name, *options)
        values, groups = variables_in(t, first, data)
        if values.kind.is_grid or values.kind.has(Trait.COUNTS):
            return t.r(name, values, *rest[1:])
        if (groups and name == "binom.test") or len(groups) > 1:
            raise Untranslatable(f"{name}() of such variables")
        hits = t.once(successes(t, values, t.value(success) if success else None)[0], "hits")
        known = t.r("!", t.r("is.na", hits))
        if groups:
            groups = {label: true_first(t, group) for label, group in groups.items()}
            counts = [by_groups(t, "sum", cases, groups) for cases in (definitely(hits), known)]
        else:
            size = t.r("sum", known) if hits.kind.missing else length_of(hits)
            counts = [t.r("sum", definitely(hits)), size]
        return t.r(name, *map(bare, counts), *rest[1:])


_of_a_proportion("prop.test")
_of_a_proportion("binom.test")


def _test(value: Value) -> Value:
    if value.kind.cls is not Class.TEST:
        raise expected("a test", value)
    return value


@translates("pval")
def _pval(t: Context, x: Value) -> Value:
    return with_name(field_of(t, _test(x), "p.value").code, "p.value")


@translates("stat")
def _stat(t: Context, x: Value) -> Value:
    return field_of(t, _test(x), "statistic")


@translates("chisq")
def _chisq(t: Context, x: Value) -> Value:
    """Of a table, the statistic has no correction for continuity."""
    test = x if x.kind.cls is Class.TEST else t.r("chisq.test", x, correct=literal(False))
    return with_name(code("_0.statistic", test), "X.squared")


@translates("msummary")
def _msummary(t: Context, object: Value) -> Value:
    return t.r("summary", object)


@translates("rsquared")
def _rsquared(t: Context, x: Value) -> Value:
    return field_of(t, t.r("summary", x), "r.squared")


@translates("confint of a test")
def _limits(t: Context, object: Value) -> Value:
    test = t.once(object, "test")
    estimates = field_of(t, test, "estimate")
    is_one = estimates.kind.shape == "scalar"
    parts = (
        {"estimate": "_0.estimate"}
        if is_one
        else {f"estimate{k + 1}": f"_0.estimate[{k}]" for k in (0, 1)}
    )
    parts |= {"lower": "_0.conf_int[0]", "upper": "_0.conf_int[1]", "level": "_0.conf_level"}
    return frame_of_columns({k: Value(code(part, test), scalar()) for k, part in parts.items()})


def _degrees_of_freedom(t: Context, trial: Lazy) -> Value | None:
    """mosaic uses Student's t for a mean or a difference of means, and else the normal."""
    if not isinstance(trial, Call) or function_name(trial) not in ("mean", "diffmean"):
        return None
    sampled = [c for c in walk(trial) if isinstance(c, Call) and function_name(c) == "resample"]
    if len(sampled) != 1:
        raise Untranslatable("an interval from the standard error, of trials that do not resample")
    return t.named(t.r("-", length_of(t.value(sampled[0].operands[0])), literal(1)), "df")


def _row(
    method: str, values: Code, estimate: Code, level: Value, tails: list[Code], df: Value | None
) -> dict[str, object]:
    lower: Code
    upper: Code
    lower, upper = (call("rstats.quantile", values, p, na_rm=True) for p in tails)
    more: dict[str, object] = {}
    if method == "reverse":
        lower, upper = (code("2 * _0 - _1", estimate, end) for end in (upper, lower))
    elif method == "stderr":
        quantile = call("rstats.qt", tails[1], df) if df else call("rstats.qnorm", tails[1])
        margin = code("_0 * rstats.sd(_1)", quantile, values)
        lower, upper = (code(f"rstats.mean(_0) {sign} _1", values, margin) for sign in "-+")
        more = {"margin.of.error": margin} | ({"df": df} if df else {})
    limits = {"lower": lower, "upper": upper, "level": level, "method": method}
    return limits | {"estimate": estimate} | more


@translates("confint of trials")
def _intervals(
    t: Context, object: Value, level: Value | None = None, method: Value | None = None
) -> Value:
    """The estimates are what the trial gives without its resampling."""
    design = object.kind.design
    if design is None or design.observed is None:
        raise Untranslatable("confint() of a frame that does not come straight from do()")
    words = constant(t, method) or "percentile"
    methods = [_METHODS.get(word) for word in (words if isinstance(words, tuple) else [words])]
    trial = design.observed.unchanged(t)
    if None in methods or isinstance(trial, Value):
        raise Untranslatable("confint() of trials by that method")
    results, level = t.once(object, "trials"), t.once(single(level or literal(0.95)), "level")
    with t.attempt() as attempt:
        observed = t.named(trials(t, literal(1), without_sampling(trial), skips=False), "observed")
        if attempt.draws:
            raise Untranslatable(f"confint() of trials that draw by other than {SAMPLERS[0]}()")
    df = _degrees_of_freedom(t, trial) if "stderr" in methods else None
    names = code("_0.columns", observed)
    if observed.kind.field(".row"):
        names = code("_0.drop(['numdf', 'dendf', '.row', '.index'], errors='ignore')", names)
    with t.bound("name") as name:
        values, estimate = code("_0[_1]", results, name), code("_0[_1].item()", observed, name)
        tails = tails_of(t, level)
        rows = [{"name": name} | _row(str(m), values, estimate, level, tails, df) for m in methods]
    each = comprehension(lift(rows[0] if len(rows) == 1 else rows), name, names)
    node = code("[row for rows in _0 for row in rows]", each) if len(rows) > 1 else each
    columns = dict.fromkeys(key for row in rows for key in row)
    text, real = Kind("column", "text"), Kind("column", "real", missing=len(rows) > 1)
    fields = tuple((key, text if key in ("name", "method") else real) for key in columns)
    return Value(call("pd.DataFrame", node), Kind("frame", fewest=1, fields=fields))
