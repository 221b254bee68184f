"""Sampling."""

from ...model.context import Context
from ...model.kinds import SPECIAL, Untranslatable
from ...model.python import call, text, unwrapped
from ...model.table import given, translates
from ...model.values import Value, array, bare, count, flat, length_of, listed, numeric


@translates("sample", draws=True, takes_dates=True)
def _sample(
    t: Context,
    x: Value,
    size: Value | None = None,
    replace: Value | None = None,
    prob: Value | None = None,
) -> Value:
    has_names = (
        t.keeps_names
        and x.kind.shape == "named"
        and (x.kind.fewest > 1 or x.kind.element == "text")
    )
    if x.kind.shape in ("list", "record") or x.kind.element in ("factor", *SPECIAL) or has_names:
        x = t.once(x)
        return t.r("[", x, _sample(t, length_of(x), size, replace, prob))
    if x.kind.shape == "frame":
        raise Untranslatable("sample() of a data frame, which draws columns")
    x = bare(flat(x))
    if x.kind.shape == "scalar" and x.kind.element != "text":
        x = array(t.r("seq_len", x))
    n = size and count(size)
    # Given one number, R draws from 1 up to it.
    is_sure = (
        x.kind.fewest > 1
        or x.kind.element in ("text", "logical")
        or text(x).startswith("np.arange(1, ")
    )
    options = given(replace=replace, prob=prob and Value(listed(array(numeric(prob))), prob.kind))
    kind = x.kind.elements(
        "vector",
        n.kind.whole if n else x.kind.size,
        n.kind.as_count if n else x.kind.fewest,
    )
    kind = kind if is_sure else kind.but(least=min(kind.least, 1), size=kind.size if n else None)
    return Value(
        t.drawing(
            call(
                "rstats.sample",
                unwrapped(x),
                *([n] if n else []),
                **options,
                expand=not is_sure or None,
            )
        ),
        kind,
    )


@translates("sample.int", draws=True)
def _sample_int(
    t: Context,
    n: Value,
    size: Value | None = None,
    replace: Value | None = None,
    prob: Value | None = None,
) -> Value:
    return _sample(t, count(n), size, replace, prob)
