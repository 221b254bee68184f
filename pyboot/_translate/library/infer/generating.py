"""Drawing samples: by the bootstrap, by permutation, or under a null hypothesis."""

import ast
import dataclasses
from collections.abc import Callable
from typing import NamedTuple

from ...._rlang.syntax import Call
from ...model.context import Context, constant
from ...model.designs import Design
from ...model.kinds import Kind, Untranslatable, vector
from ...model.python import Code, call, code, comprehension, plus
from ...model.statements import Comment
from ...model.table import Lazy, translates, word
from ...model.traits import Trait
from ...model.values import Value, array, count, frame, length_of, listed, literal, single
from ..base.frame_parts import column_of
from ..base.frames import assigned
from ..dplyr.evaluating import any_numbers
from ..passing import labelled_as_known
from .specifying import (
    arguments_of,
    design_of,
    null_value,
    specified,
    success_of,
    with_design,
    with_factors,
)

REPLICATE = "replicate"
NUMBERS = Kind("column", "integer", least=1)
_CENTRES = {"mu": "mean", "med": "median"}


class Replicates(NamedTuple):
    """A loop over samples, and the numbers of those."""

    source: Value  # the frame that they are drawn from, or kept in
    each: Value
    target: Code
    items: Code
    numbers: Code
    size: int | None = None

    def over(self, element: Value | Code) -> ast.ListComp:
        """Build the list of something for each."""
        return comprehension(element, self.target, self.items)

    def stacked(self, element: Value) -> Value:
        """Stack a frame for each, after a column of their numbers."""
        joined = call("pd.concat", self.over(element), keys=self.numbers, names=[REPLICATE])
        node = code("_0.reset_index(_1).reset_index(drop=True)", joined, REPLICATE)
        return Value(node, self.kind_of_all(element.kind, is_first=True))

    def kind_of_all(self, each: Kind, is_first: bool) -> Kind:
        """Describe the rows of all, grouped by their numbers."""
        own = ((REPLICATE, NUMBERS),)
        if each.field(REPLICATE):
            raise Untranslatable("the frame has a column named replicate already")
        return each.but(
            size=each.size * self.size if each.size and self.size else None,
            fewest=each.fewest * (self.size or 1),
            fields=own + each.fields if is_first else each.fields + own,
            traits=each.traits | Trait.TIBBLE,
            groups=(REPLICATE,),
        )


def _repeated(t: Context, data: Value, reps: Value | None, draw: Callable[[], Value]) -> Replicates:
    times = t.once(count(reps or literal(1)), "reps")
    numbers = call("range", 1, plus(times, 1))
    return Replicates(data, draw(), ast.Name("_"), call("range", times), numbers, times.kind.whole)


def as_variable(t: Context, data: Value) -> Value:
    """Name a frame, which a loop would otherwise work out each time."""
    return data if isinstance(data.code, ast.Name) else t.named(data, "cases")


def replicates_of(t: Context, node: Lazy) -> Replicates | Value:
    """Return the samples of a stage or, if it has generated none, its data.

    Within a pipeline each sample is used as it is drawn, and none is kept.
    """
    if (given := arguments_of(t, node, "generate")) is not None:
        return _generated(t, **given)
    data = specified(t, node)
    if not design_of(data).scheme:
        return data
    data, name = as_variable(t, data), ast.Name(t.temporary("sample"))
    numbers = call("np.unique", column_of(data, REPLICATE))
    each = Value(name, data.kind.but(size=None, fewest=2, groups=()))
    return Replicates(data, each, name, call("rstats.group_split", data, REPLICATE), numbers)


def _generated(
    t: Context,
    x: Lazy,
    reps: Lazy | None = None,
    type: Lazy | None = None,
    variables: Lazy | None = None,
) -> Replicates:
    data = as_variable(t, specified(t, x))
    design = design_of(data)
    scheme = constant(t, t.value(type) if type else None, _usual_scheme(design))
    scheme = "draw" if scheme == "simulate" else scheme
    if design.scheme or design.statistic or scheme not in ("bootstrap", _usual_scheme(design)):
        raise Untranslatable(f'generate() of the type "{scheme}" for such a frame')

    def draw() -> Value:
        if scheme == "permute":
            sample = _permuted(t, data, design, variables)
        else:
            sample = (_bootstrapped if scheme == "bootstrap" else _drawn)(t, data, design)
        return with_design(sample, dataclasses.replace(design, scheme=scheme))

    return _repeated(t, data, t.value(reps) if reps else None, draw)


def _usual_scheme(design: Design) -> str:
    if design.null.endswith("independence"):
        return "permute"
    return "draw" if design.parameter == "p" else "bootstrap"


def _bootstrapped(t: Context, data: Value, design: Design) -> Value:
    if centre := _CENTRES.get(design.parameter):
        values = column_of(data, design.response)
        null = single(null_value(t, design, design.parameter))
        moved = t.r("+", t.r("-", values, t.r(centre, values)), null)
        t.emit(Comment(f"# Shift the sample, so that its {centre} is that of the null hypothesis."))
        data = t.named(assigned(data, {design.response: moved}), "shifted")
    return Value(t.drawing(call("rstats.sample", data, replace=True)), data.kind)


def _permuted(t: Context, data: Value, design: Design, variables: Lazy | None) -> Value:
    if design.null == "paired independence":
        signs = call("rstats.sample", [-1, 1], length_of(data), replace=True, prob=[0.5, 0.5])
        values = column_of(data, design.response)
        flipped = Value(code("_0 * _1", values, t.drawing(signs)), vector("number"))
        return assigned(data, {design.response: flipped})
    is_list = isinstance(variables, Call) and variables.name == "c"
    nodes = variables.operands if isinstance(variables, Call) and is_list else [variables]
    names = [word(node) for node in nodes] if variables else [design.response]
    shuffled = {}
    for name in (name for name, _ in data.kind.fields if name in names):  # in the frame's order
        values = array(column_of(data, name))
        shuffled[name] = Value(t.drawing(call("rstats.sample", values)), values.kind)
    if len(shuffled) < len(names):
        raise Untranslatable("a variable is permuted that specify() has not chosen")
    return assigned(data, shuffled)


def probabilities(t: Context, design: Design) -> Value:
    """Return the probability of success, or else that of each level."""
    p = labelled_as_known(null_value(t, design, "p"))
    return p if p.kind.shape == "named" and p.kind.size != 1 else single(p)


def _drawn(t: Context, data: Value, design: Design) -> Value:
    """The outcomes are in the order in which they first occur, which decides between ties."""
    if design.explanatory:
        raise Untranslatable("outcomes are drawn for a frame that has an explanatory variable")
    seen = code("pd.unique(_0.to_numpy())", column_of(data, design.response))
    outcomes, p = t.named(Value(seen, vector("text")), "outcomes"), probabilities(t, design)
    if p.kind.shape == "named":
        chances = code("_0[_1]", p, outcomes)
    else:
        p = t.once(p, "p")
        chances = code("np.where(_0 == _1, _2, 1 - _2)", outcomes, success_of(t, data), p)
    prob = t.named(Value(chances, vector()), "chances")
    drawn = t.drawing(call("rstats.sample", outcomes, length_of(data), replace=True, prob=prob))
    kind = data.kind.but(fields=((design.response, Kind("column", "text")),))
    return Value(call("pd.DataFrame", {design.response: drawn}), kind)


@translates("generate", draws=True)
def _generate(
    t: Context,
    x: Lazy,
    reps: Lazy | None = None,
    type: Lazy | None = None,
    variables: Lazy | None = None,
) -> Value:
    samples = _generated(t, x, reps, type, variables)
    if design_of(samples.each).scheme == "bootstrap":
        return with_factors(t, samples.stacked(samples.each))
    with t.bound("k") as number:
        numbered = assigned(samples.each, {REPLICATE: Value(number, NUMBERS)})
    parts = comprehension(numbered, number, samples.numbers)
    kind = samples.kind_of_all(samples.each.kind, is_first=False)
    return with_factors(t, Value(call("pd.concat", parts, ignore_index=True), kind))


def _sampled(
    t: Context,
    data: Value,
    size: Value,
    replace: Value | None,
    reps: Value | None,
    prob: Value | None = None,
) -> Value:
    size, prob = t.once(count(size), "size"), prob and t.once(array(prob), "chances")
    node = call("rstats.sample", data, size, replace=replace, prob=prob and listed(prob))
    kind = data.kind.but(size=size.kind.whole, fewest=size.kind.as_count, design=None)
    samples = _repeated(t, data, reps, lambda: Value(t.drawing(node), kind))
    return samples.stacked(samples.each)


@translates("rep_sample_n", draws=True)
def _rep_sample_n(
    t: Context,
    tbl: Value,
    size: Value,
    replace: Value | None = None,
    reps: Value | None = None,
    prob: Value | None = None,
) -> Value:
    return _sampled(t, as_variable(t, any_numbers(tbl)), size, replace, reps, prob)


@translates("rep_slice_sample", draws=True, refuses="weight_by")
def _rep_slice_sample(
    t: Context,
    _data: Value,
    n: Value | None = None,
    prop: Value | None = None,
    replace: Value | None = None,
    *,
    reps: Value | None = None,
) -> Value:
    """Without replacement it takes no more rows than there are."""
    data = as_variable(t, any_numbers(frame(_data)))
    size = count(t.r("*", prop, length_of(data)) if prop else n or literal(1))
    if not constant(t, replace) and size.kind.most > data.kind.fewest:
        size = t.r("min", size, length_of(data))
    return _sampled(t, data, size, replace, reps)
