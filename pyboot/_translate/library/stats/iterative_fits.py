"""Fitting generalized linear and nonlinear models."""

from typing import Any

from ...._models.families import make_family
from ...._models.self_starting import SELF_STARTS
from ...._rlang.syntax import (
    Call,
    Name,
)
from ...model.context import Context, constant
from ...model.kinds import Untranslatable, result
from ...model.python import call, lift
from ...model.survey import survey
from ...model.table import Lazy, Parameter, enter, labelled, translates, word
from ...model.traits import Class
from ...model.values import Value
from ..forwarding import argument
from .models import (
    FAMILY,
    as_data,
    bare_word,
    fit_of,
    given_contrasts,
    is_of_numbers,
    kind_of_variable,
    missing_rule,
)

_FAMILIES = (
    "binomial",
    "gaussian",
    "Gamma",
    "inverse.gaussian",
    "poisson",
    "quasi",
    "quasibinomial",
    "quasipoisson",
)


def _family(name: str) -> None:
    def build(t: Context, link: Lazy | None = None, *, variance: Lazy | None = None) -> Value:
        words = [bare_word(t, part) for part in (link, variance)]
        node = call(f"rstats.{name.replace('.', '_')}", *words[:1] * bool(link), variance=words[1])
        chosen = words[0].kind.constant if isinstance(words[0], Value) else words[0]
        chosen = chosen if link else make_family(name).link
        kind = result(Class.FAMILY).but(maker=name, order=(str(chosen),))  # its link, if known
        return Value(node if link or variance else lift(name), kind)

    keywords = ["link", "variance"][: 1 + (name == "quasi")]
    enter(f"stats::{name}", build, [Parameter(key, key, is_lazy=True) for key in keywords])


for _name in _FAMILIES:
    _family(_name)


def _chosen_family(t: Context, node: Lazy) -> Value:
    """An attached frame is not searched for a family's name, since any name might be a column."""
    if isinstance(node, Name) and node.name in _FAMILIES and t.scope.find(node.name) is None:
        return t.r(node.name)
    family = t.value(node)
    if family.kind.shape != "function":
        return family
    if family.kind.builtin not in _FAMILIES:
        raise Untranslatable("a family of the script's own")
    return t.r(family.kind.builtin)


@translates("glm", ignores="x y model")
def _glm(
    t: Context,
    formula: Value,
    family: Lazy | None = None,
    data: Value | None = None,
    weights: Lazy | None = None,
    subset: Lazy | None = None,
    na_action: Lazy | None = None,
    start: Value | None = None,
    *,
    offset: Lazy | None = None,
    control: Value | None = None,
    contrasts: Lazy | None = None,
    maxit: Value | None = None,
) -> Value:
    settings = control or (maxit and lift({"maxit": maxit}))
    cases = {"weights": weights, "subset": subset, "offset": offset}
    chosen = _chosen_family(t, family) if family else None
    fit = fit_of(
        t,
        "glm",
        Class.GLM,
        formula,
        data,
        cases,
        [chosen] if chosen else [],
        na_action=missing_rule(na_action),
        start=start and argument(t, start),
        control=settings,
        contrasts=given_contrasts(t, contrasts),
    )
    if chosen is not None:
        fit = fit.but(kind=fit.kind.with_field("family", FAMILY.but(order=chosen.kind.order)))
    name = (chosen.kind.maker or chosen.kind.constant) if chosen else "gaussian"
    if name == "binomial" and (tree := formula.kind.tree):
        if kind_of_variable(t, tree.operands[0], as_data(data)).element == "text":
            raise Untranslatable("a binomial response of text, at which R stops")
        return can_draw(fit, is_of_numbers(t, tree.operands[0], as_data(data)))
    return can_draw(fit, name in ("gaussian", "poisson"))


def can_draw(fit: Value, is_drawn: bool = True) -> Value:
    """Note whether a generalized model can draw its response."""
    fitting = fit.kind.fitting
    return fit.but(kind=fit.kind.but(fitting=fitting and fitting._replace(is_drawn=is_drawn)))


@translates("glm.control", "nls.control", ignores="trace")
def _control(t: Context, *settings: Value) -> Value:
    if not all(setting.label for setting in settings):
        raise Untranslatable("settings that have no names")
    return t.r("list", *labelled(settings))


@translates("nls")
def _nls(
    t: Context,
    formula: Value,
    data: Value | None = None,
    start: Lazy | None = None,
    control: Value | None = None,
    *,
    algorithm: Value | None = None,
    trace: Value | None = None,
    subset: Lazy | None = None,
    weights: Lazy | None = None,
    na_action: Lazy | None = None,
) -> Value:
    if constant(t, algorithm, "default") != "default" or constant(t, trace, False):
        raise Untranslatable("nls() with a trace, or by another algorithm than the default")
    options: dict[str, Any] = {"control": control, "na_action": missing_rule(na_action)}
    curve = formula.kind.tree.operands[-1] if formula.kind.tree else None
    cases = {"subset": subset, "weights": weights}
    if start is None and isinstance(curve, Call) and curve.name in SELF_STARTS:
        if any(label for label, _ in curve.arguments):
            raise Untranslatable(f"{curve.name}() with arguments that have names")
        names = frozenset(map(word, curve.operands[1:]))
        return fit_of(t, "nls", Class.NLS, formula, data, cases, parameters=names, **options)
    values = None if start is None else t.value(start)
    if values is None or values.kind.shape not in ("record", "named"):
        raise Untranslatable("nls() without named starting values")
    labels = [label for label, _ in start.arguments] if isinstance(start, Call) else []
    names = frozenset([*filter(None, labels), *(name for name, _ in values.kind.fields)])
    is_whole = bool(labels) and all(labels) and getattr(start, "name", "") in ("c", "list")
    if not (is_whole or values.kind.fields) and formula.kind.tree is not None:
        mentioned = survey([formula.kind.tree]).mentions
        names |= {name for name in mentioned if t.scope.find(name) is None}
    return fit_of(
        t,
        "nls",
        Class.NLS,
        formula,
        data,
        cases,
        parameters=names,
        start=values,
        **options,
    )
