"""Mathematics, element by element."""

import math
from collections.abc import Sequence
from typing import Any

from ...model.context import Context, constant
from ...model.kinds import Changes, Element, Kind, Untranslatable, scalar, vector
from ...model.lengths import BETWEEN_GROUPS
from ...model.python import Code, call, code
from ...model.table import enter, parameters_named, translates
from ...model.traits import BARE_SIDES, Trait
from ...model.values import Value, array, as_counts, bare, count, flat, literal, numeric, truth
from ..passing import named_like
from .aligning import aligned

_NUMPY = (
    "sqrt",
    "exp",
    "log2",
    "log10",
    "log1p",
    "expm1",
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "tanh",
)
_FUNCTIONS = {
    **{name: f"np.{name}" for name in _NUMPY},
    **{f"a{name}": f"np.arc{name}" for name in _NUMPY[6:]},
    "gamma": "special.gamma",
    "lgamma": "special.gammaln",
    "digamma": "special.digamma",
}
# Below these, a function gives NaN.
_DOMAINS = {"sqrt": 0, "log2": 0, "log10": 0, "log1p": -1, "asin": -1, "acos": -1, "atanh": -1}
_NOT_NEGATIVE = ("sqrt", "exp", "cosh")


def _real(x: Value, node: Any, **known: Any) -> Value:
    traits = x.kind.traits & (Trait.SYMMETRIC | BARE_SIDES)
    kind = x.kind.but(
        element="real", least=-math.inf, most=math.inf, constant=None, traits=traits
    ).but(**known)
    return Value(node, kind, rows=x.rows)


def _operand(x: Value) -> Value:
    return as_counts(numeric(x))


def _frame_like(x: Value, node: Code, may_fail: bool = False) -> Value:
    """Describe a frame of real numbers that has the columns of another."""
    column = Kind("column", "real", bare(x).kind.missing or may_fail)
    fields = tuple((name, column) for name, _ in x.kind.fields)
    return Value(node, x.kind.but(fields=fields, item=x.kind.item and column), rows=x.rows)


def _of_columns(x: Value, function: str, may_fail: bool = False) -> Value:
    """Of a data frame, these functions give a data frame."""
    kinds = [kind for _, kind in x.kind.fields] + [x.kind.item] * bool(x.kind.item)
    is_plain = all(kind and kind.element in ("integer", "real", "number") for kind in kinds)
    return _frame_like(x, call(function, x if is_plain else code("_0.astype(float)", x)), may_fail)


def _function(name: str) -> None:
    @translates(name)
    def build(t: Context, x: Value) -> Value:
        if x.kind.shape == "frame":
            return _of_columns(x, _FUNCTIONS[name], may_fail=name in _DOMAINS)
        x = _operand(x)
        least = 0 if name in _NOT_NEGATIVE else -math.inf
        least = math.sqrt(max(x.kind.least, 0)) if name == "sqrt" else least
        is_outside = x.kind.least < _DOMAINS.get(name, -math.inf)
        return _real(
            x, call(_FUNCTIONS[name], x), least=least, missing=x.kind.missing or is_outside
        )


def _rounding(name: str, function: str, rule: Any) -> None:
    @translates(name)
    def build(t: Context, x: Value) -> Value:
        if x.kind.shape == "frame":
            return _of_columns(x, function)
        x = _operand(x)
        if x.kind.element == "integer" and x.kind.setting is None:
            return x
        bounds = {
            k: rule(v) if math.isfinite(v) else v
            for k, v in (("least", x.kind.least), ("most", x.kind.most))
        }
        if isinstance(known := x.kind.known, int | float) and math.isfinite(known):
            kind = scalar("integer", setting=rule(known), **bounds)
            kind = kind if x.kind.number is None else literal(rule(known)).kind
            return Value(call(f"math.{rule.__name__}", x), kind)
        return _real(x, call(function, x), **bounds)


for _name in _FUNCTIONS:
    _function(_name)
_rounding("floor", "np.floor", math.floor)
_rounding("ceiling", "np.ceil", math.ceil)
_rounding("trunc", "np.trunc", math.trunc)


@translates("round")
def _round(t: Context, x: Value, digits: Value | None = None) -> Value:
    x = x if x.kind.shape == "frame" else _operand(x)
    node = call("rstats.round", x, *([digits] if digits else []))
    if x.kind.shape == "frame":
        return Value(node, x.kind)
    least = (
        math.floor(x.kind.least)
        if math.isfinite(x.kind.least) and (digits is None or digits.kind.least >= 0)
        else -math.inf
    )
    return _real(x, node, least=least, element="real" if x.kind.element == "real" else "number")


@translates("signif")
def _signif(t: Context, x: Value, digits: Value | None = None) -> Value:
    places = [bare(flat(numeric(digits)))] if digits else []
    if x.kind.shape in ("frame", "table"):
        node = call("rstats.signif", x, *places)
        return _real(x, node) if x.kind.is_grid else _frame_like(x, node)
    return named_like(
        t, _operand(x), lambda x: _real(bare(x), call("rstats.signif", bare(x), *places))
    )


@translates("abs")
def _abs(t: Context, x: Value) -> Value:
    if x.kind.shape == "frame":
        return _of_columns(x, "np.abs")
    x = _operand(x)
    return _real(
        x,
        call("abs" if x.kind.shape == "scalar" else "np.abs", x),
        least=max(x.kind.least, 0),
        element=x.kind.element,
    )


@translates("trigamma")
def _trigamma(t: Context, x: Value) -> Value:
    x = bare(_operand(x))
    return _real(x, call("special.zeta", 2, x), least=0)


@translates("sinpi", "cospi")
def _in_half_turns(t: Context, x: Value) -> Value:
    """In degrees too, the zeros are exact."""
    x = _operand(x)
    return _real(x, code(f"special.{t.invocation.entry.name[:3]}dg(180 * _0)", x))


@translates("sign")
def _sign(t: Context, x: Value) -> Value:
    x = _operand(x)
    return _real(x, call("np.sign", x), least=-1, most=1, element="number")


@translates("log")
def _log(t: Context, x: Value, base: Value | None = None) -> Value:
    if base is None or base.kind.constant in (2, 10):
        function = f"np.log{base.kind.constant if base else ''}"
        if x.kind.shape == "frame":
            return _of_columns(x, function, may_fail=True)
        x = _operand(x)
        return _real(x, call(function, x), missing=x.kind.missing or x.kind.least < 0)
    return t.r("/", _log(t, x), _log(t, base))


@translates("is.finite")
def _is_finite(t: Context, x: Value) -> Value:
    x = numeric(x)
    return _real(x, call("np.isfinite", x), element="logical", missing=False)


@translates("is.infinite")
def _is_infinite(t: Context, x: Value) -> Value:
    x = numeric(x)
    return _real(x, call("np.isinf", x), element="logical", missing=False)


def _pairwise(name: str, function: str, *keywords: str) -> None:
    def build(t: Context, /, **arguments: Value) -> Value:
        x, y, kind = aligned(t, *(bare(_operand(arguments[key])) for key in keywords))
        # SciPy's count of choices is 0 for NaN; and for k > n, even if n is a fraction.
        is_general = name == "choose" and (x.kind.element == "real" or kind.missing)
        return Value(call("special.binom" if is_general else function, x, y), kind)

    enter(f"base::{name}", build, parameters_named(keywords, name, required=keywords))


_pairwise("choose", "special.comb", "n", "k")
_pairwise("lbeta", "special.betaln", "a", "b")
_pairwise("beta", "special.beta", "a", "b")
_pairwise("atan2", "np.arctan2", "y", "x")


@translates("besselI", "besselJ", "besselK", "besselY")
def _bessel(t: Context, x: Value, nu: Value) -> Value:
    x, nu, kind = aligned(t, *(bare(_operand(side)) for side in (x, nu)))
    return Value(call(f"special.{t.invocation.entry.name[-1].lower()}v", nu, x), kind)


def _in_the_alphabet(t: Context, x: Value, y: Value, place: int) -> Value:
    x, y, kind = aligned(t, array(x), array(y))
    if kind.missing:
        raise Untranslatable("the first or last of words that may be missing")
    template = (
        "np.array([rstats.sort(pair)[_2] for pair in np.column_stack(np.broadcast_arrays(_0, _1))])"
    )
    return Value(code(template, x, y, place), vector("text", kind.size, fewest=kind.fewest))


def _extreme(name: str, function: str, ignoring: str, pick: Any) -> None:
    @translates(name)
    def build(t: Context, *values: Value, na_rm: Value | None = None) -> Value:
        if not values:
            raise Untranslatable(f"{name}() of nothing")
        if len(values) == 2 and all(value.kind.element == "text" for value in values):
            return _in_the_alphabet(t, values[0], values[1], place=int(name == "pmax"))
        if values[0].kind.shape == "frame":
            raise Untranslatable(f"{name}() of a data frame")  # R does not recycle over its cells
        return named_like(t, values[0], lambda first: fold(t, first, values[1:], na_rm))

    def fold(t: Context, first: Value, others: Sequence[Value], na_rm: Value | None) -> Value:
        first = bare(_operand(first))
        for other in others:
            x, y, kind = aligned(t, first, bare(_operand(other)))
            element: Element = (
                "integer" if x.kind.element == y.kind.element == "integer" else "number"
            )
            bounds: Changes = {
                "least": pick(x.kind.least, y.kind.least),
                "most": pick(x.kind.most, y.kind.most),
            }
            first = Value(
                call(ignoring if constant(t, na_rm, False) else function, x, y),
                kind.but(element=element).but(**bounds),
            )
        return first


_extreme("pmax", "np.maximum", "np.fmax", max)
_extreme("pmin", "np.minimum", "np.fmin", min)


def _bitwise(name: str, symbol: str) -> None:
    @translates(name)
    def build(t: Context, a: Value, b: Value) -> Value:
        a, b, kind = aligned(t, *(bare(flat(t.r("as.integer", side))) for side in (a, b)))
        if kind.missing:
            whole = f"np.nan_to_num(_0).astype(int) {symbol} np.nan_to_num(_1).astype(int)"
            node = code(f"np.where(np.isnan(_0 + _1), np.nan, {whole})[()]", t.once(a), t.once(b))
            return Value(node, kind.but(element="number"))
        least = 0 if min(a.kind.least, b.kind.least) >= 0 else -math.inf
        return Value(code(f"_0 {symbol} _1", a, b), kind.but(element="integer", least=least))


_bitwise("bitwAnd", "&")
_bitwise("bitwOr", "|")
_bitwise("bitwXor", "^")


@translates("bitwShiftL", "bitwShiftR")
def _shifted_bits(t: Context, a: Value, n: Value) -> Value:
    symbol = "*" if t.invocation.entry.name == "bitwShiftL" else "%/%"
    return t.r(symbol, a, t.r("^", literal(2), n))


@translates("xor")
def _xor(t: Context, x: Value, y: Value) -> Value:
    return t.r("!=", truth(x), truth(y))


def _running(name: str, template: str, for_fractions: str = "") -> None:
    """R accumulates in extended precision, which shows only where there are fractions."""

    @translates(name)
    def build(t: Context, x: Value) -> Value:
        if x.kind.shape == "frame":  # each column by itself
            return _frame_like(x, code(f"_0.astype(float).{name}(skipna=False)", x))
        return named_like(t, x, accumulate)

    def accumulate(x: Value) -> Value:
        x = array(_operand(x))
        is_real = name == "cumprod" or (for_fractions and x.kind.element != "integer")
        element = "real" if is_real else x.kind.element
        least = x.kind.least if x.kind.least >= (1 if name == "cumprod" else 0) else -math.inf
        return Value(
            code(template if x.kind.element == "integer" else for_fractions or template, x),
            vector(element, x.kind.size, fewest=x.kind.fewest, missing=x.kind.missing, least=least),
        )


_running("cumsum", "np.cumsum(_0)", "rstats.cumsum(_0)")
_running(
    "cumprod", "np.cumprod(_0, dtype=float)", "np.cumprod(_0, dtype=np.longdouble).astype(float)"
)
_running("cummax", "np.maximum.accumulate(_0)")
_running("cummin", "np.minimum.accumulate(_0)")


@translates("diff", minds_shape=True)
def _diff(
    t: Context, x: Value, lag: Value | None = None, differences: Value | None = None
) -> Value:
    if x.kind.shape == "named" and t.keeps_names:
        x = t.once(x)
        gaps = t.once(_diff(t, bare(x), lag, differences), "gaps")
        node = code("pd.Series(_0, _1.index[len(_1) - len(_0) :])", gaps, x)
        return Value(node, gaps.kind.but(shape="named"))
    is_grouped = x.kind.shape == "named" and x.kind.size is None and not (lag or differences)
    x = bare(_operand(x))
    x = array(x) if x.kind.is_flat else x
    step, order = t.once(count(lag or literal(1)), "lag"), count(differences or literal(1))
    if step.kind.constant != 1 and order.kind.constant != 1:
        for _ in range(int(constant(t, differences, 1))):
            x = _diff(t, x, step)
        return x
    lost = t.r("*", step, order).kind
    size = None if x.kind.size is None or lost.whole is None else max(x.kind.size - lost.whole, 0)
    fewest = int(max(x.kind.fewest - max(lost.known_numbers, default=lost.most), 0))
    kind = x.kind.but(
        size=size, fewest=fewest, least=-math.inf, most=math.inf, constant=None, names=None
    )
    kind = kind.but(length_key=BETWEEN_GROUPS) if is_grouped else kind
    if step.kind.constant != 1:
        return Value(code("_0[_1:] - _0[:-_1]", t.once(x), t.once(step, "lag")), kind)
    return Value(
        call("np.diff", x, n=differences and order, axis=0 if x.kind.is_grid else None), kind
    )


@translates("lchoose")
def _log_choose(t: Context, n: Value, k: Value) -> Value:
    n, k = t.once(n, "n"), t.once(k, "k")
    parts = [_log_factorial(t, part) for part in (n, k, t.r("-", n, k))]
    return t.r("-", t.r("-", parts[0], parts[1]), parts[2])


@translates("factorial")
def _factorial(t: Context, x: Value) -> Value:
    if x.kind.is_pandas or x.kind.missing:  # SciPy's would drop the labels
        return t.r("gamma", t.r("+", x, literal(1)))
    x = _operand(x)
    return _real(x, call("special.factorial", x), least=0)


@translates("lfactorial")
def _log_factorial(t: Context, x: Value) -> Value:
    return t.r("lgamma", t.r("+", x, literal(1)))
