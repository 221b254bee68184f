"""Resampling, shuffling and tossing coins. Unlike R's own, these draw the rows of a frame."""

from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, scalar, vector
from ...model.python import call, code
from ...model.table import Lazy, translates
from ...model.traits import Trait
from ...model.values import Value, array, count, length_of, literal, single
from ..base.frames import assigned
from ..base.masks import among
from ..passing import with_shown


def _drawn(
    t: Context,
    x: Value,
    size: Value | None,
    replace: Value | None,
    prob: Value | None,
    groups: Lazy | None,
    ids: Value | None,
) -> Value:
    if x.kind.shape != "frame":
        if groups or not (x.kind.is_flat or x.kind.shape == "list"):
            raise Untranslatable(f"mosaic's sample of {x.kind.describe()}, or of groups of one")
        return t.r("base::sample", x, size=size, replace=replace, prob=prob)
    has_ids = constant(t, ids, True)
    x = t.once(x, "cases") if has_ids or groups else x
    if has_ids:
        numbers = code("np.arange(1, len(_0) + 1).astype(str)", x)
        x = t.named(assigned(x, {"orig.id": Value(numbers, vector("text"))}), "cases")
    if groups is not None:
        parts = call("rstats.split", x, array(among(t, x, groups)), drop=True)
        template = "pd.concat([rstats.sample(part, replace=_1) for part in _0.values()])"
        if size or prob or x.kind.groups:
            raise Untranslatable("a sample within groups that has a size or probabilities")
        return Value(t.drawing(code(template, parts, replace or False)), x.kind)
    if has_ids and not x.kind.has(Trait.TIBBLE):  # its rows keep their names
        places = t.r("sample.int", length_of(x), size=size, replace=replace, prob=prob)
        return t.r("[", x, places, None, drop=literal(False))
    wanted = size and count(size)
    node = call("rstats.sample", x, *[wanted] * bool(size), replace=replace, prob=prob)
    kind = x.kind.but(size=wanted.kind.whole, fewest=wanted.kind.as_count) if wanted else x.kind
    return Value(t.drawing(node), kind)


@translates("sample", draws=True)
def _sample(
    t: Context,
    x: Value,
    size: Value | None = None,
    replace: Value | None = None,
    prob: Value | None = None,
    *,
    groups: Lazy | None = None,
    orig_ids: Value | None = None,
) -> Value:
    return _drawn(t, x, size, replace, prob, groups, orig_ids)


@translates("resample", draws=True)
def _resample(
    t: Context,
    x: Value,
    size: Value | None = None,
    *,
    replace: Value | None = None,
    prob: Value | None = None,
    groups: Lazy | None = None,
    orig_ids: Value | None = None,
) -> Value:
    return _drawn(t, x, size, replace or literal(True), prob, groups, orig_ids)


@translates("shuffle", draws=True)
def _shuffle(
    t: Context,
    x: Value,
    replace: Value | None = None,
    prob: Value | None = None,
    groups: Value | None = None,
) -> Value:
    if groups is None:
        return _drawn(t, x, None, replace, prob, None, None)
    if replace or prob or not x.kind.is_flat:
        raise Untranslatable("shuffle() within groups, of a frame or with options")
    values = array(x)
    node = call("rstats.ave", values, array(groups), FUN=code("rstats.sample"))
    return Value(t.drawing(node), values.kind.but(constant=None))


@translates("deal", draws=True)
def _deal(t: Context, x: Value, size: Value) -> Value:
    return _drawn(t, x, size, None, None, None, None)


def _tosses(t: Context, n: Value | None, prob: Value | None) -> Value:
    return array(t.r("rbinom", count(n or literal(1)), literal(1), single(prob or literal(0.5))))


@translates("nflip", draws=True)
def heads(t: Context, n: Value | None = None, prob: Value | None = None) -> Value:
    """Count the heads in some tosses."""
    return Value(code("_0.sum()", _tosses(t, n, prob)), scalar("integer", least=0))


@translates("rflip", draws=True)
def _rflip(t: Context, n: Value | None = None, prob: Value | None = None) -> Value:
    """Its value is the number of heads, and it prints as the whole story."""
    chance = t.once(single(prob or literal(0.5)), "chance")
    tosses = t.named(_tosses(t, n, chance), "tosses")
    story = code(
        "f'Flipping {len(_0)} coins, with Prob(Heads) = {_1}: ' + ' '.join(np.where(_0, 'H', 'T'))"
        " + f'\\nNumber of Heads: {_0.sum()} [Proportion Heads: {_0.mean()}]'",
        tosses,
        chance,
    )
    total = Value(code("_0.sum()", tosses), scalar("integer", least=0))
    return with_shown(total, Value(story, Kind("scalar", "text")))
