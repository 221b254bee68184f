"""dplyr's functions of vectors, which are mostly used inside its verbs."""

import functools
import math
from collections.abc import Callable, Sequence

from ...._rlang.syntax import Call
from ...model.context import Context, constant, kind_of
from ...model.kinds import SPECIAL, Untranslatable, scalar, vector
from ...model.python import call, code, method, text
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import (
    Value,
    array,
    bare,
    count,
    definitely,
    expected,
    length_of,
    literal,
    single,
    truth,
)
from ..base.frames import with_gaps
from ..base.times import like
from ..passing import as_series
from .evaluating import current_rows

_NA = literal(math.nan)


@translates("n")
def _n(t: Context) -> Value:
    return length_of(current_rows(t))


@translates("n_distinct", takes_dates=True)
def _n_distinct(t: Context, *values: Value, na_rm: Value | None = None) -> Value:
    if len(values) == 1 and values[0].kind.is_flat:
        x = values[0] if values[0].kind.is_pandas else call("pd.Series", array(values[0]))
        node = method(x, "nunique", dropna=na_rm or False)
        return Value(node, scalar("integer", least=0))
    rows = t.r("data.frame", *(Unevaluated(f"x{k}", value) for k, value in enumerate(values)))
    return length_of(t.r("unique", t.r("na.omit", rows) if constant(t, na_rm) else rows))


@translates("case_when", refuses=".ptype .size .unmatched")
def _case_when(t: Context, *cases: Unevaluated, _default: Lazy | None = None) -> Value:
    pairs = []
    for _, case in cases:
        if not isinstance(case, Call) or case.name != "~" or len(case.operands) != 2:
            raise Untranslatable("case_when() with something other than test ~ value")
        pairs.append((case.operands[0], case.operands[1]))
    return first_that_holds(t, pairs, _default)


def first_that_holds(t: Context, cases: Sequence[tuple[Lazy, Lazy]], default: Lazy | None) -> Value:
    """Give each element the outcome of its first true test. One that is NA counts as false."""
    tests = [definitely(t.value(test)) for test, _ in cases]
    outcomes = [outcome for _, outcome in cases]

    def chosen(last: Lazy, *others: Lazy) -> Value:
        for test, outcome in reversed(list(zip(tests, others, strict=True))):
            last = outcome if test.kind.constant is True else _either(t, test, outcome, last)
        return t.value(last)

    return _keeping_class(t, chosen, [default or _NA, *outcomes])


def _either(t: Context, test: Value, yes: Lazy, no: Lazy) -> Value:
    """A single test serves for all the elements, where ifelse() would take only the first."""
    if test.kind.size == 1 and any(kind_of(t, side).size != 1 for side in (yes, no)):
        yes, no = (t.once(t.value(side)) for side in (yes, no))
        test = t.r("rep", test, length_of(no if yes.kind.size == 1 else yes))
    return t.r("ifelse", test, yes, no)


def _keeping_class(t: Context, choose: Callable[..., Value], outcomes: Sequence[Lazy]) -> Value:
    """Choose among dates as numbers, and among factors as text: ifelse() would lose their class."""
    elements = {kind_of(t, outcome).element for outcome in outcomes} - {"none"}
    if not elements & {"factor", *SPECIAL}:
        return choose(*outcomes)
    values = [t.once(t.value(outcome)) for outcome in outcomes]
    if elements == {"date"}:
        return t.r("as.Date", choose(*(t.r("as.numeric", value) for value in values)))
    if elements == {"time"}:
        model = next(value for value in values if value.kind.element == "time")
        return like(t, model, choose(*(t.r("as.numeric", value) for value in values)))
    if not elements <= {"factor", "text"}:
        raise Untranslatable("a choice among values of different classes")
    factors = [value for value in values if value.kind.element == "factor"]
    words = choose(*(t.r("as.character", v) if v.kind.element == "factor" else v for v in values))
    if "text" in elements:
        return words
    if len({text(factor) for factor in factors}) > 1:
        raise Untranslatable("a choice among several factors")
    return Value(
        code("pd.Categorical(_0, dtype=_1.dtype)", array(words), factors[0]),
        array(words).kind.but(element="factor"),
    )


@translates("if_else", takes_dates=True)
def _if_else(
    t: Context, condition: Value, true: Value, false: Value, missing: Value | None = None
) -> Value:
    def chosen(yes: Value, no: Value, otherwise: Value | None = None) -> Value:
        if otherwise is None:
            return t.r("ifelse", condition, yes, no)
        test = t.once(condition, "test")
        return t.r(
            "ifelse", t.r("is.na", test), otherwise, t.r("ifelse", definitely(test), yes, no)
        )

    return _keeping_class(t, chosen, [true, false, *filter(None, [missing])])


@translates("coalesce", refuses=".ptype .size", takes_dates=True)
def _coalesce(t: Context, *values: Value) -> Value:
    def filled(x: Value, other: Value) -> Value:
        x = t.once(x)
        found = _either(t, t.r("is.na", x), other, x)
        missing = x.kind.missing and other.kind.missing
        if found.kind.element == "logical" and found.kind.missing and not missing:
            return definitely(found)
        return found.but(kind=found.kind.but(missing=missing))

    if not values:
        raise Untranslatable("coalesce() of nothing")
    return _keeping_class(t, lambda *parts: functools.reduce(filled, parts), values)


@translates("cumany", "cumall")
def _so_far(t: Context, x: Value) -> Value:
    """Ranking NA halfway between false and true gives R's logic by the greatest or the least."""
    x, is_any = array(truth(x)), t.invocation.entry.name == "cumany"
    if x.kind.missing:
        ranked = method(code("pd.Series(_0).fillna(0.5)", x), "cummax" if is_any else "cummin")
        node = code("_0.replace(0.5, np.nan).to_numpy()", ranked)
    else:
        node = call(f"np.logical_{'or' if is_any else 'and'}.accumulate", x)
    return Value(node, x.kind.but(constant=None))


@translates("near")
def _near(t: Context, x: Value, y: Value, tol: Value | None = None) -> Value:
    return t.r("<", t.r("abs", t.r("-", x, y)), tol or literal(2**-26))


@translates("cummean")
def _cummean(t: Context, x: Value) -> Value:
    x = t.once(x)
    return t.r("/", t.r("cumsum", x), t.r("seq_along", x))


@translates("consecutive_id", takes_dates=True)
def _consecutive_id(t: Context, *values: Value) -> Value:
    """NA equals NA."""
    if not values or not all(value.kind.is_flat for value in values):
        raise Untranslatable("consecutive_id() of something other than vectors")
    starts = [code("np.diff(pd.factorize(_0)[0], prepend=-2) != 0", array(v)) for v in values]
    node = call("np.cumsum", functools.reduce(functools.partial(code, "_0 | _1"), starts))
    kind = array(values[0]).kind
    return Value(node, vector("integer", kind.size, fewest=kind.fewest, least=1))


@translates("na_if", takes_dates=True)
def _na_if(t: Context, x: Value, y: Value) -> Value:
    x = t.once(x)
    if x.kind.element in ("factor", *SPECIAL):
        x = t.once(as_series(x))
        node = method(x, "mask", bare(definitely(t.r("==", x, y))))
        return x.but(code=node, kind=with_gaps(x.kind))
    return t.r("ifelse", definitely(t.r("==", x, y)), _NA, x)


@translates("between", takes_dates=True)
def _between(t: Context, x: Value, left: Value, right: Value) -> Value:
    x = t.once(x)
    return t.r("&", t.r(">=", x, left), t.r("<=", x, right))


@translates("first", takes_dates=True)
def _first(
    t: Context,
    x: Value,
    order_by: Value | None = None,
    default: Value | None = None,
    na_rm_: Value | None = None,
) -> Value:
    return _end(t, _in_order(t, x, order_by, na_rm_), 0, default)


@translates("last", takes_dates=True)
def _last(
    t: Context,
    x: Value,
    order_by: Value | None = None,
    default: Value | None = None,
    na_rm_: Value | None = None,
) -> Value:
    return _end(t, _in_order(t, x, order_by, na_rm_), -1, default)


@translates("nth", takes_dates=True)
def _nth(
    t: Context,
    x: Value,
    n: Value,
    order_by: Value | None = None,
    default: Value | None = None,
    na_rm_: Value | None = None,
) -> Value:
    x, place = array(_in_order(t, x, order_by, na_rm_)), int(constant(t, n, 0))
    if not place:
        raise Untranslatable("nth() of the place 0")
    if default:
        x = t.once(x)
        is_short = t.r("<", length_of(x), literal(abs(place)))
        return t.r("dplyr::if_else", is_short, default, _nth(t, x, n))
    node = code(
        "rstats.extract(_0[::-1], _1)" if place < 0 else "rstats.extract(_0, _1)", x, abs(place)
    )
    return Value(node, with_gaps(x.kind.elements("vector", 1)))


def _in_order(t: Context, x: Value, key: Value | None, skips: Value | None) -> Value:
    if not x.kind.is_flat:
        raise expected("a vector", x)
    x = t.r("[", array(x), t.r("order", t.r("dplyr::min_rank", key))) if key else x
    if not constant(t, skips) or not x.kind.missing:
        return x
    return Value(method(as_series(x), "dropna"), x.kind.elements("column"))


def _end(t: Context, x: Value, place: int, default: Value | None) -> Value:
    """It is the default, or NA, if there are no elements."""
    x = array(x)
    if default and not x.kind.fewest:
        x = t.once(x)
        is_empty = t.r("==", length_of(x), literal(0))
        return t.r("dplyr::if_else", is_empty, default, _end(t, x, place, None))
    if x.kind.fewest and x.kind.element not in ("factor", *SPECIAL):
        return Value(code("_0[_1]", x, place), x.kind.elements("scalar"))
    node = code("rstats.extract(_0[::-1], 1)" if place else "rstats.extract(_0, 1)", x)
    return Value(node, with_gaps(x.kind.elements("vector", 1)))


def _shift(name: str) -> None:
    @translates(name, takes_dates=True)
    def build(
        t: Context,
        x: Value,
        n: Value | None = None,
        default: Value | None = None,
        order_by: Value | None = None,
    ) -> Value:
        if not x.kind.is_flat:
            raise expected("a vector", x)
        if order_by:
            order = t.r("order", t.r("dplyr::min_rank", order_by))
            shifted = build(t, t.r("[", array(x), order), n, default)
            return t.r("[", array(shifted), t.r("order", order))
        steps = count(n or literal(1))
        values = x.code if x.kind.is_pandas else call("pd.Series", array(x))
        values = code("_0.astype(float)", values) if x.kind.element == "logical" else values
        by = steps if name == "lag" else t.r("-", steps)
        node = method(values, "shift", by, fill_value=default and single(default))
        kind = with_gaps(x.kind.elements("column", x.kind.size, x.kind.fewest))
        return Value(
            node,
            kind.but(least=-math.inf, most=math.inf),
            rows=x.rows if x.kind.is_pandas else None,
        )


_shift("lag")
_shift("lead")
