"""Counting what is Python, what stays in R, and what was never run."""

from collections.abc import Iterator, Mapping

from ..._rlang.syntax import Node, Span, is_call
from ..._translate.drafting import Script
from ..._translate.model.guide import Guide, Kept
from .result import RCall
from .rounds import Round


def account(
    script: Script, guide: Guide, found: Round, packages: Mapping[str, str]
) -> tuple[int, int, tuple[RCall, ...], tuple[int, ...]]:
    """Return the number of statements, of those in Python, R's calls, and the unproved lines."""
    assert script.places is not None
    kept = sorted(
        {piece.span: piece for piece in found.draft.kept}.values(),
        key=lambda p: (p.span.line, p.span.start),
    )
    statements = [node for node in script.places.statements if not is_call(node, "{")]
    # A piece belongs to the innermost statement round it, and takes those inside it along.
    owners = {_innermost(statements, piece.span) for piece in kept}
    in_r = sum(
        node.span in owners or any(p.span.holds(node.span) for p in kept) for node in statements
    )
    calls = tuple(_described(script, piece, found, packages) for piece in kept)
    unproved = sorted({script.line_of(span) for span in _unproved(script, guide)})
    return len(statements), len(statements) - in_r, calls, tuple(unproved)


def _innermost(statements: list[Node], span: Span) -> Span | None:
    around = (node.span for node in statements if node.span.holds(span))
    return min(around, key=lambda found: found.end - found.start, default=None)


def _described(script: Script, piece: Kept, found: Round, packages: Mapping[str, str]) -> RCall:
    faults = [text for span, text in found.put_back.items() if piece.span.holds(span)]
    names = (
        name if "::" in name or not packages.get(name) else f"{packages[name]}::{name}"
        for name in piece.functions
    )
    reason = faults[0] if faults else piece.reason
    if not faults and (package := packages.get(reason.partition("()")[0])):
        reason = f"{package}::{reason}"
    return RCall(
        script.line_of(piece.span), script.text_at(piece.span), tuple(names), reason, bool(faults)
    )


def _unproved(script: Script, guide: Guide) -> Iterator[Span]:
    """Yield the outermost branches, loops' bodies and functions' bodies that R never entered."""
    assert script.places is not None
    runs = {probe.node.span: guide.seen[probe.node.span].has_run for probe in script.places.probes}
    never = [span for span, has_run in runs.items() if not has_run]
    for block in (node.span for node in script.places.statements if is_call(node, "{")):
        inner = [has_run for span, has_run in runs.items() if block.holds(span)]
        never += [block] if inner and not any(inner) else []
    never += [node.span for node in script.places.top if guide.ran[node.span] is None]
    for span in never:
        if not any(other != span and other.holds(span) for other in never):
            yield span
