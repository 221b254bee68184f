"""A plot is drawn by one language, from the call that begins it to the last that adds to it."""

from collections.abc import Iterator, Sequence

from ..._compare.recording.statements import Statement
from ..._rlang.syntax import Node, Span
from ..._translate.model.guide import Kept, Plan
from ..._translate.model.survey import survey

_DEVICES = {"png", "pdf", "jpeg", "svg", "tiff", "bmp", "postscript", "cairo_pdf"}
_REASON = "the rest of its plot stays in R"


def keep_plots_together(
    top: Sequence[Node],
    ran: Sequence[Statement],
    kept: Sequence[Kept],
    graphics: set[str],
    plan: Plan,
) -> None:
    """Leave to R each plot, or file of plots, of which R draws a part."""
    for group in _groups(top, ran, graphics):
        pieces = [piece for piece in kept if any(span.holds(piece.span) for span in group)]
        draws = ({*piece.functions} & graphics or piece.span in group for piece in pieces)
        if any(draws) and len(group) > 1:
            plan.statements |= {span: _REASON for span in group if span not in plan.statements}


def _groups(
    top: Sequence[Node], ran: Sequence[Statement], graphics: set[str]
) -> Iterator[list[Span]]:
    """Yield the statements of each plot."""
    group: list[Span] = []
    is_in_file = False
    for statement in ran:
        node = top[statement.ordinal]
        found = survey([node])
        opens, closes = bool(found.called & _DEVICES), "dev.off" in found.called
        is_definition = bool(found.inner) and not statement.plots and not statement.shown
        draws = bool(statement.plots or (found.called & graphics - {"par"} and not is_definition))
        if (opens or statement.plots) and not is_in_file:
            yield group
            group = []
        if draws or opens or closes:
            group.append(node.span)
        is_in_file = (is_in_file or opens) and not closes
    yield group
