"""The package rsample. As in R, a split is a dict of the data and of its rows, counted from 1."""

import ast
from collections.abc import Callable
from typing import NamedTuple

from ..._rlang.syntax import Name
from ..model.context import Context, constant
from ..model.kinds import Kind, Untranslatable, scalar, vector
from ..model.python import Code, call, code, comprehension, lift, parameters, plus
from ..model.statements import Comment, definition
from ..model.table import Lazy, translates, word
from ..model.traits import Trait
from ..model.values import Value, array, count, expected, frame, literal, single
from .base.choosing import with_columns
from .base.frame_parts import column_of
from .tidyr.unnesting import unnested

SPLIT = "rsplit"
_REAL = Kind("column", "real")
_TEXT = Kind("column", "text")
# rsample pools a stratum that has a smaller share, and cuts numbers that have more values.
_LEAST_SHARE, _MOST_VALUES, _LEAST_TO_CUT = 0.1, 5, 80


def _split(data: Kind) -> Kind:
    rows = vector("integer", data.size, fewest=data.fewest, least=1)
    fields = ("data", data), ("in_id", rows)
    return Kind("record", fields=fields, traits=Trait.PARTIAL, maker=SPLIT)


def _strata(t: Context, data: Value, name: str) -> Value:
    """Return each case's stratum. What rsample would pool at random is refused when it is met."""
    column = column_of(data, name)
    values = array(column)
    labels = values if column.kind.element == "text" else t.r("as.character", values)
    if column.kind.element not in ("text", "factor", "logical"):
        template = (
            "rstats.cut(_0, np.unique(rstats.quantile(_0)), include_lowest=True)"
            f" if pd.api.types.is_numeric_dtype(_1) and _1.nunique() > {_MOST_VALUES} else _2"
        )
        test = code(f"len(_0) >= {_LEAST_TO_CUT} or _0.nunique() <= {_MOST_VALUES}", column)
        t.emit(ast.Assert(test, lift("for so few cases, rsample uses fewer strata than quartiles")))
        labels = Value(code(template, values, column, labels), vector("any"))
    strata = t.named(labels, "strata")
    test = code(f"(rstats.table(_0, useNA='ifany') >= {_LEAST_SHARE} * len(_0)).all()", strata)
    t.emit(ast.Assert(test, lift("rsample pools the strata that are small")))
    return strata


@translates("bootstraps", draws=True, refuses="breaks pool")
def _bootstraps(
    t: Context,
    data: Value,
    times: Value | None = None,
    strata: Lazy | None = None,
    *,
    apparent: Value | None = None,
) -> Value:
    data = t.once(t.stored(frame(data)), "cases")
    times = t.once(count(times or literal(25)), "times")
    every = code("np.arange(1, len(_0) + 1)", data)
    if strata is None:
        rows = t.drawing(call("rstats.sample", every, replace=True))
        splits: Code = comprehension(
            {"data": data, "in_id": rows}, ast.Name("_"), call("range", times)
        )
    else:
        groups = _strata(t, data, word(strata))
        t.emit(Comment("# All the resamples of one stratum are drawn before those of the next."))
        template = (
            "np.hstack([[np.sort(rstats.sample(rows, replace=True)) for _ in range(_2)]"
            " for rows in rstats.split(_0, _1).values()])"
        )
        drawn = Value(t.drawing(code(template, every, groups, times)), Kind("matrix", "integer"))
        splits = code(
            "[{'data': _0, 'in_id': rows} for rows in _1]", data, t.named(drawn, "resamples")
        )
    width = (
        code("len(str(_0))", times) if times.kind.number is None else len(str(times.kind.number))
    )
    ids = code("['Bootstrap' + str(k).zfill(_1) for k in range(1, _0)]", plus(times, 1), width)
    if has_whole := constant(t, apparent, False):
        splits = code("[*_0, _1]", splits, {"data": data, "in_id": every, "out_id": every})
        ids = code("[*_0, 'Apparent']", ids)
    size = times.kind.whole and times.kind.whole + has_whole
    fields = ("splits", Kind("column", "other", item=_split(data.kind))), ("id", _TEXT)
    kind = Kind("frame", size=size, fewest=size or 1, fields=fields, traits=Trait.TIBBLE)
    return Value(call("pd.DataFrame", {"splits": splits, "id": ids}), kind)


def _rows_of(t: Context, x: Value, places: str) -> Value:
    if x.kind.maker != SPLIT:
        raise expected("a split of rsample's", x)
    node = code(f"_0['data'].iloc[{places} - 1]", t.once(x, "split"))
    data = x.kind.field("data") or x.kind
    is_whole = places == "_0['in_id']"
    kind = data if is_whole else data.but(size=None, fewest=0)
    return Value(code("rstats.renumber(_0)", node), kind)


@translates("analysis", "training")
def analysis(t: Context, x: Value) -> Value:
    """Return the rows that a split has drawn."""
    return _rows_of(t, x, "_0['in_id']")


@translates("assessment", "testing")
def _assessment(t: Context, x: Value) -> Value:
    others = "np.setdiff1d(range(1, len(_0['data']) + 1), _0['in_id'])"
    return _rows_of(t, x, f"_0.get('out_id', {others})")


@translates("sizes of a split")
def _sizes(t: Context, x: Value) -> Value:
    x = t.once(x, "split")
    template = "f\"<Analysis/Assess/Total>\\n<{len(_0['in_id'])}/{len(_1)}/{len(_0['data'])}>\""
    return Value(code(template, x, _assessment(t, x)), scalar("text"))


def _estimates(t: Context, data: Value, statistics: Lazy, *needed: str) -> Value:
    """Stack the frames of all the resamples, with the name of each."""
    name = word(statistics)
    rows = unnested(t, with_columns(frame(data), ["id", name]), name)
    if lacking := [c for c in ("term", "estimate", *needed) if not rows.kind.field(c)]:
        raise Untranslatable(f"the statistics are not known to have a column {lacking[0]}")
    return t.named(rows, "estimates")


def _tails(t: Context, alpha: Value | None) -> tuple[Value, Code]:
    alpha = t.once(single(alpha or literal(0.05)), "alpha")
    known = alpha.kind.number
    return alpha, code("[_0 / 2, 1 - _0 / 2]", alpha) if known is None else lift(
        [known / 2, 1 - known / 2]
    )


class _Term(NamedTuple):
    """Code for what is known of one term, within the function that gives its interval."""

    rows: Code
    drawn: Code  # the rows of the resamples
    whole: Code  # that of the apparent sample
    tails: Code


def _intervals(
    t: Context, estimates: Value, alpha: Value | None, name: str, limits: Callable[[_Term], Code]
) -> Value:
    """Write a function for the interval of one term, and make a row for each."""
    alpha, tails = _tails(t, alpha)
    with t.bound("rows") as rows, t.attempt() as attempt:
        resampled = code("_0[_0.id != 'Apparent'].dropna(subset='estimate')", rows)
        drawn = t.named(Value(resampled, estimates.kind), "drawn").code
        term = _Term(rows, drawn, code("_0[_0.id == 'Apparent']", rows), tails)
        ends = t.named(Value(limits(term), vector()), "limits")
        steps, attempt.steps = attempt.steps, []
    row = {
        "term": code("_0.term.iloc[0]", rows),
        ".lower": code("_0[0]", ends),
        ".estimate": code("rstats.mean(_0.estimate)", drawn),
        ".upper": code("_0[1]", ends),
        ".alpha": alpha,
        ".method": name,
    }
    function = ast.Name(t.temporary("interval"))
    t.emit(definition(function.id, parameters(rows.id), [*steps, ast.Return(lift(row))]))
    template = "pd.DataFrame([_0(rows) for rows in rstats.group_split(_1, 'term')])"
    fields = tuple((key, _TEXT if key in ("term", ".method") else _REAL) for key in row)
    kind = Kind("frame", fewest=1, fields=fields, traits=Trait.TIBBLE)
    return Value(code(template, function, estimates), kind)


@translates("int_pctl")
def _percentile(t: Context, _data: Value, statistics: Lazy, alpha: Value | None = None) -> Value:
    def limits(term: _Term) -> Code:
        return code("rstats.quantile(_0.estimate, _1)", term.drawn, term.tails)

    return _intervals(t, _estimates(t, _data, statistics), alpha, "percentile", limits)


@translates("int_t")
def _studentized(t: Context, _data: Value, statistics: Lazy, alpha: Value | None = None) -> Value:
    def limits(term: _Term) -> Code:
        estimate, error = (
            t.named(Value(code("_0[_1].item()", term.whole, column), scalar()), hint)
            for column, hint in (("estimate", "estimate"), ("std.error", "se"))
        )
        z = t.named(
            Value(code("(_0.estimate - _1) / _0['std.error']", term.drawn, estimate), vector()), "z"
        )
        return code(
            "np.sort(_0 - _1 * rstats.quantile(_2, _3, na_rm=True))", estimate, error, z, term.tails
        )

    return _intervals(t, _estimates(t, _data, statistics, "std.error"), alpha, "student-t", limits)


@translates("int_bca", draws=True)
def _bca(
    t: Context,
    _data: Value,
    statistics: Lazy,
    alpha: Value | None = None,
    _fn: Lazy | None = None,
    *extra: Value,
) -> Value:
    """The acceleration comes from leaving out each case, which rsample does in a random order."""
    resamples = t.once(frame(_data), "resamples")
    first = t.r("[[", column_of(resamples, "splits"), literal(1))
    if _fn is None or first.kind.maker != SPLIT:
        raise Untranslatable("int_bca() without its function, or without the splits")
    cases = t.named(t.r("$", first, Name("data")), "cases")
    order = t.drawing(code("rstats.sample(range(len(_0)))", cases))
    template = "[{'data': _0, 'in_id': np.delete(np.arange(1, len(_0) + 1), k)} for k in _1]"
    splits = code(template, cases, code("np.argsort(_0)", order))
    results, each = t.mapped(
        _fn, [(splits, _split(cases.kind.but(size=None, fewest=1)))], extra, "split"
    )
    jackknife = t.named(Value(call("pd.concat", results), each.kind), "jackknife")

    def limits(term: _Term) -> Code:
        def named(hint: str, template: str, *parts: Value | Code) -> Value:
            return t.named(Value(code(template, *parts), vector()), hint)

        share = "rstats.qnorm(rstats.mean(_0.estimate <= _1.estimate.item()))"
        bias = named("bias", share, term.drawn, term.whole)
        left = named("left_out", "_0.estimate[_0.term == _1.term.iloc[0]]", jackknife, term.rows)
        gaps = named("influence", "rstats.mean(_0) - _0", left)
        a = named("acceleration", "(_0 ** 3).sum() / (6 * (_0 ** 2).sum() ** 1.5)", gaps)
        z = named("z", "_0 + rstats.qnorm(_1)", bias, term.tails)
        levels = code("rstats.pnorm(_0 + _1 / (1 - _2 * _1))", bias, z, a)
        return code("rstats.quantile(_0.estimate, _1)", term.drawn, levels)

    return _intervals(t, _estimates(t, resamples, statistics), alpha, "BCa", limits)
