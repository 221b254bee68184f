"""The statistics that ``calculate`` knows. Each is code for one sample."""

from collections.abc import Callable
from dataclasses import dataclass

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Name, call as r_call
from ...model.context import Context, constant
from ...model.designs import Design
from ...model.kinds import Kind, Untranslatable, scalar
from ...model.python import Code, call, code
from ...model.values import Value, array, literal, single
from ..base.frame_parts import column_of
from .generating import probabilities
from .specifying import design_of, level_of, null_value, success_of

_ANY = Kind("unknown")


@dataclass(frozen=True)
class Sample:
    """A frame, and the options for its statistic."""

    t: Context
    data: Value
    order: tuple[Value, Value] | None = None
    mu: Value | None = None
    correct: Value | None = None

    @property
    def design(self) -> Design:
        return design_of(self.data)

    @property
    def y(self) -> Value:
        return column_of(self.data, self.design.response)

    @property
    def x(self) -> Value:
        if len(self.design.explanatory) != 1:
            raise Untranslatable("the statistic needs one explanatory variable")
        return column_of(self.data, self.design.explanatory[0])

    def counts(self) -> Code:
        """Tabulate the variables. Of two, infer drops the levels that no case has."""
        if not self.design.explanatory:
            return call("rstats.table", self.y)
        sides = self.x, self.y
        used = (c if c.kind.element == "text" else call("rstats.factor", c) for c in sides)
        return call("rstats.table", *used)

    def named(self, node: Code, hint: str) -> Value:
        return self.t.named(Value(node, _ANY), hint)

    def successes(self) -> Code:
        return code("_0 == _1", self.y, success_of(self.t, self.data))

    def in_groups(self, values: Value | Code) -> list[Value]:
        """Name the values in each of the two groups."""
        assert self.order is not None
        parts = (code("_0[_1 == _2]", values, self.x, level) for level in self.order)
        return list(map(self.named, parts, ("first", "second")))

    def outcomes(self) -> list[Value]:
        return self.in_groups(self.named(self.successes(), "success"))


def order_of(t: Context, data: Value, order: Value | None) -> tuple[Value, Value]:
    """Return the two levels of the explanatory variable. By default they are in R's order."""
    groups = Sample(t, data).x
    if order is not None and isinstance(words := order.kind.constant, tuple) and len(words) == 2:
        return level_of(literal(words[0]), groups), level_of(literal(words[1]), groups)
    if order is not None and order.kind.element != "text":
        raise Untranslatable("an order that is not given as text")
    found = order or Value(code("rstats.factor(_0).categories", array(groups)), _ANY)
    levels = t.once(found, "levels")
    first, second = (Value(code("_0[_1]", levels, k), scalar("text")) for k in (0, 1))
    return first, second


def _t(s: Sample) -> Code:
    mu = s.mu or single(null_value(s.t, s.design, "mu", 0))
    samples = s.in_groups(s.y) if s.order else [s.y]
    test = call("rstats.t_test", *samples, mu=None if mu.kind.constant == 0 else mu)
    return code("_0.statistic", test)


def _z(s: Sample) -> Code:
    if s.order is None:
        p = s.t.once(single(null_value(s.t, s.design, "p", 0.5)), "p")
        template = "(rstats.mean(_0) - _1) / np.sqrt(_1 * (1 - _1) / len(_2))"
        return code(template, s.successes(), p, s.data)
    success = s.named(s.successes(), "success")
    first, second = s.in_groups(success)
    pooled = s.named(call("rstats.mean", success), "pooled")
    error = code(
        "np.sqrt(_0 * (1 - _0) / len(_1) + _0 * (1 - _0) / len(_2))", pooled, first, second
    )
    return code("(rstats.mean(_0) - rstats.mean(_1)) / _2", first, second, s.named(error, "se"))


def _chi_squared(s: Sample) -> Code:
    """The terms are added as R adds them, so that the same replicates tie."""
    if s.design.explanatory:
        counts = s.named(code("_0.to_numpy()", s.counts()), "counts")
        margins = code("np.outer(_0.sum(axis=1), _0.sum(axis=0)) / _0.sum()", counts)
        expected = s.named(margins, "expected")
        gaps = code("np.abs(_0 - _1)", counts, expected)
        if constant(s.t, s.correct, True):
            named = s.named(gaps, "gaps")
            yates = code("min(0.5, _0.min()) if _0.shape == (2, 2) else 0", named)
            gaps = code("_0 - _1", named, s.named(yates, "yates"))
        return code("rstats.sum(_0 ** 2 / _1)", gaps, expected)
    if s.design.parameter == "p":
        p = s.t.once(probabilities(s.t, s.design), "p")
        if p.kind.shape != "named":
            raise Untranslatable("a test of fit with one probability")
        table = code("rstats.table(_0).reindex(_1.index, fill_value=0)", s.y, p)
        counts = s.named(table, "counts")
        expected = s.named(code("len(_0) * _1", s.data, p), "expected")
    else:
        counts = s.named(s.counts(), "counts")
        expected = s.named(code("len(_0) / len(_1)", s.data, counts), "expected")
    return code("rstats.sum((_0 - _1) ** 2 / _1)", counts, expected)


def _line(s: Sample) -> Code:
    names = map(Name, (s.design.response, *s.design.explanatory))
    if s.x.kind.element in ("text", "factor") or s.y.kind.element in ("text", "factor"):
        raise Untranslatable("a slope of variables that are not numbers")
    fit = call("rstats.lm", deparse(r_call("~", *names)), data=s.data)
    return code("_0.coefficients.iloc[1]", fit)


_DIFFERENCE = "rstats.mean(_0) - rstats.mean(_1)"
_RATIO = "rstats.mean(_0) / rstats.mean(_1)"
_ODDS = "_0.sum() * (~_1).sum() / ((~_0).sum() * _1.sum())"

OF_ONE_VARIABLE: dict[str, Callable[[Sample], Code]] = {
    "mean": lambda s: call("rstats.mean", s.y),
    "median": lambda s: call("rstats.median", s.y),
    "sum": lambda s: call("rstats.sum", s.y),
    "sd": lambda s: call("rstats.sd", s.y),
    "prop": lambda s: call("rstats.mean", s.successes()),
    "count": lambda s: call("rstats.sum", s.successes()),
    "t": _t,
    "z": _z,
    "chisq": _chi_squared,
}
OF_TWO_GROUPS: dict[str, Callable[[Sample], Code]] = {
    "diff in means": lambda s: code(_DIFFERENCE, *s.in_groups(s.y)),
    "diff in medians": lambda s: code("rstats.median(_0) - rstats.median(_1)", *s.in_groups(s.y)),
    "diff in props": lambda s: code(_DIFFERENCE, *s.outcomes()),
    "ratio of means": lambda s: code(_RATIO, *s.in_groups(s.y)),
    "ratio of props": lambda s: code(_RATIO, *s.outcomes()),
    "odds ratio": lambda s: code(_ODDS, *s.outcomes()),
    "t": _t,
    "z": _z,
}
OF_TWO_VARIABLES: dict[str, Callable[[Sample], Code]] = {
    "chisq": _chi_squared,
    "f": lambda s: code("stats.f_oneway(*rstats.split(_0, _1, drop=True).values())[0]", s.y, s.x),
    "slope": _line,
    "correlation": lambda s: call("rstats.cor", s.x, s.y),
}
