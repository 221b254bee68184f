"""Tests of each pair of groups, and adjusting p-values for their number."""

from collections.abc import Sequence

from ...._rlang.deparser import deparse
from ....rstats._hypotheses.adjusting import ADJUSTMENTS
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, result, scalar, vector
from ...model.python import call, method, text
from ...model.table import method_for_class, translates
from ...model.traits import Class
from ...model.values import Value, as_option, bare, flat, literal, numeric, spelled_out
from ..broom import tibble_of
from ..passing import labelled_as_known
from .testing import labels, options_of, sample

_TEXT = Kind("column", "text")


def _data_name(t: Context, data: Sequence[Value]) -> str | None:
    """Return R's words for the data, unless Python's code gives the same."""
    entry, arguments = t.invocation
    nodes = list(entry.match(arguments)[0].values())[: len(data)]
    written = [deparse(node) for node in nodes if not isinstance(node, Value)]
    own = [text(v).replace(".", "$", v.kind.shape == "column") for v in data]
    if len(written) < len(data) or written == own:
        return None
    return (" out of " if entry.name == "pairwise.prop.test" else " and ").join(written)


def _of_pairs(
    t: Context, data: Sequence[Value], adjustment: Value | None, **options: Value | None
) -> Value:
    function = "rstats." + t.invocation.entry.name.replace(".", "_")
    node = call(
        function,
        *data,
        **options_of(p_adjust_method=spelled_out(adjustment, ADJUSTMENTS), **options),
        data_name=_data_name(t, data),
    )
    fields = dict.fromkeys(("method", "data.name", "p.adjust.method"), scalar("text"))
    fields["p.value"] = Kind("table", "real", missing=True, fewest=1)
    return Value(node, result(Class.PAIRWISE_TESTS, **fields))


@translates("pairwise.t.test")
def _pairwise_t_test(
    t: Context,
    x: Value,
    g: Value,
    p_adjust_method: Value | None = None,
    pool_sd: Value | None = None,
    paired: Value | None = None,
    alternative: Value | None = None,
) -> Value:
    options = {"pool_sd": pool_sd, "paired": paired, "alternative": alternative}
    return _of_pairs(t, [sample(x), labels(t, g)], p_adjust_method, **options)


@translates("pairwise.wilcox.test")
def _pairwise_wilcox_test(
    t: Context,
    x: Value,
    g: Value,
    p_adjust_method: Value | None = None,
    paired: Value | None = None,
    *,
    alternative: Value | None = None,
    exact: Value | None = None,
    correct: Value | None = None,
) -> Value:
    options = {"paired": paired, "alternative": alternative, "exact": exact, "correct": correct}
    return _of_pairs(t, [sample(x), labels(t, g)], p_adjust_method, **options)


@translates("pairwise.prop.test")
def _pairwise_prop_test(
    t: Context,
    x: Value,
    n: Value | None = None,
    p_adjust_method: Value | None = None,
    *,
    alternative: Value | None = None,
    correct: Value | None = None,
) -> Value:
    counts = [as_option(labelled_as_known(numeric(x)))]
    counts += [as_option(sample(n))] if n and x.kind.is_flat else []
    return _of_pairs(t, counts, p_adjust_method, alternative=alternative, correct=correct)


@translates(method_for_class("tidy", Class.PAIRWISE_TESTS))
def _as_rows(t: Context, x: Value) -> Value:
    p_values = ("p.value", Kind("column", "real", least=0, most=1))
    return tibble_of(method(x, "tidy"), ("group1", _TEXT), ("group2", _TEXT), p_values)


@translates("p.adjust")
def _p_adjust(t: Context, p: Value, method: Value | None = None, n: Value | None = None) -> Value:
    p = labelled_as_known(p if p.kind.is_flat else flat(p))
    node = call(
        "rstats.p_adjust", numeric(p), **options_of(method=spelled_out(method, ADJUSTMENTS), n=n)
    )
    kind = Kind(p.kind.shape, "real", p.kind.missing, p.kind.size, p.kind.fewest)
    return Value(node, kind.but(names=p.kind.names, length_key=p.kind.length_key))


@translates("base::format.pval")
def _format_pval(
    t: Context,
    pv: Value,
    digits: Value | None = None,
    eps: Value | None = None,
    na_form: Value | None = None,
) -> Value:
    if digits is None and t.session.digits != 7:
        digits = literal(max(t.session.digits - 2, 1))
    pv = sample(pv)
    node = call("rstats.format_pval", pv, **options_of(digits=digits, eps=eps, na_form=na_form))
    texts = vector("text", pv.kind.size, fewest=pv.kind.fewest, length_key=pv.kind.length_key)
    return Value(node, scalar("text") if pv.kind.shape == "scalar" else texts)


@translates("symnum")
def _symbols(
    t: Context,
    x: Value,
    cutpoints: Value,
    symbols: Value,
    *,
    na: Value | None = None,
    corr: Value | None = None,
) -> Value:
    if not x.kind.is_flat or constant(t, corr, False):
        raise Untranslatable("symnum() of a matrix, or of correlations")
    na = literal("") if na and na.kind.constant is False else na
    classes = t.r("cut", x, cutpoints, labels=literal(False), include_lowest=literal(True))
    found = t.once(t.r("[", bare(symbols), classes), "symbols")
    return t.r("ifelse", t.r("is.na", found), na or literal("?"), found)
