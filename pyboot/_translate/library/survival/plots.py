"""Plots of survival curves."""

import ast

from ...model.context import Context
from ...model.kinds import Untranslatable
from ...model.python import Code, call, code, lift
from ...model.statements import for_loop
from ...model.table import Unevaluated, method_for_class, translates
from ...model.traits import Class
from ...model.values import Value, literal
from ..graphics.looks import first, going_round, line_looks
from ..graphics.settings import FRAME, Settings, finish_plot, start_plot
from .curves import STRATIFIED


@translates(*(method_for_class(name, Class.CURVE) for name in ("plot", "lines")))
def _plot(t: Context, x: Value, *options: Unevaluated) -> Value:
    """As in R, a new plot of one curve shows its limits too."""
    is_added = t.invocation.entry.generic == "lines"
    added = Unevaluated("add", literal(is_added))
    settings = Settings(t, [added, *options], f"{FRAME} conf.int mark.time fun")
    scale, are_several = settings.known("fun") or "S", x.kind.maker == STRATIFIED
    if scale not in ("S", "event") or settings.unnamed:
        raise Untranslatable("a plot of survival curves on that scale")
    has_limits = (
        settings.known("conf.int") if settings.has("conf.int") else not (are_several or is_added)
    )
    steps, looks = t.named(t.r("generics::tidy", x), "steps"), line_looks(t, settings)

    def drawn(rows: Code, keywords: dict[str, Code]) -> list[Code]:
        heights = "np.append(1, _0[_1])" if scale == "S" else "1 - np.append(1, _0[_1])"
        styles = {"estimate": keywords}
        styles |= dict.fromkeys(
            ["conf.low", "conf.high"] * bool(has_limits), keywords | {"linestyle": lift("--")}
        )
        times = code("np.append(0, _0.time)", rows)
        calls: list[Code] = [
            call("plt.step", times, code(heights, rows, name), where="post", **style)
            for name, style in styles.items()
        ]
        if settings.known("mark.time"):
            marks = code(f"np.where(_0['n.censor'] > 0, ({heights})[1:], np.nan)", rows, "estimate")
            calls.append(
                call("plt.plot", code("_0.time", rows), marks, "+", color=keywords.get("color"))
            )
        return calls

    start_plot(t, settings)
    if are_several:
        loop = going_round(
            t, ("_", "curve"), code("_0.groupby('strata', sort=False)", steps), looks
        )
        t.emit(
            for_loop(
                loop.target, loop.source, [*map(ast.Expr, drawn(loop.names[1], loop.keywords))]
            )
        )
    else:
        for step in drawn(steps.code, first(looks)):
            t.emit(step)
    return finish_plot(t, settings)
