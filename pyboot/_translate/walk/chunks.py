"""Translating the pieces of a script or a document, under what knitr does round each."""

import ast
from dataclasses import dataclass, field
from pathlib import Path

from ..._documents.pieces import Piece, Place
from ..._rlang.parser import parse
from ..._rlang.syntax import Argument, Call, Name, Node, RSyntaxError, Span, children, is_call
from ..model.kinds import Untranslatable
from ..model.statements import Mark, Marked
from ..model.survey import survey
from .blocks import block, body, statement_form
from .effects import assigned_by_calls, may_draw
from .translator import Source, Translator

# Lines that do not simply follow one another in the document are numbered on from here.
_ELSEWHERE = 10**9
_MAY_FAIL = "statement that may fail"
_CHANGERS = {"set.seed", "RNGkind", "setwd", "options", "library", "require", "source", "load"}


@dataclass
class Chunk:
    """A piece of code, ready for the walk."""

    piece: Piece
    whole: Span
    source: Source
    statements: list[Node] = field(default_factory=list)
    test: Node | None = None
    # Why it is left out as a whole.
    problem: str | None = None

    @property
    def own(self) -> list[Node]:
        """The author's statements, without what has been put round them."""
        statements = self.statements
        if self.test is not None:
            statements = children(children(statements[0])[-1])[1:]
        return [children(node)[1] if is_call(node, _MAY_FAIL) else node for node in statements]


class Numbering:
    """The walk knows a line by one number, whichever file it stands in."""

    def __init__(self, path: Path | None) -> None:
        self.path = path
        # For each number past the document's own: its place, and the line that led there.
        self.elsewhere: dict[int, tuple[Place, int]] = {}

    def first_line(self, piece: Piece, heading: int) -> int:
        """Number a piece's lines, and those of a heading that is put before them."""
        if piece.path == self.path and not piece.places and heading < min(2, piece.line):
            return piece.line - heading
        first = _ELSEWHERE + len(self.elsewhere)
        offsets = range(piece.text.count("\n") + 1)
        for k, offset in enumerate([0] * heading + [*offsets, offsets[-1]]):
            self.elsewhere[first + k] = piece.place(offset), piece.document_line or piece.line
        return first


def parsed(piece: Piece, numbering: Numbering) -> Chunk:
    """Parse a piece. A computed ``eval`` becomes an ``if`` round it."""
    first = numbering.first_line(piece, 0)
    whole = Span(0, len(piece.text), first, first + piece.text.count("\n"))
    if not piece.runs or not piece.text.strip():
        return Chunk(piece, whole, Source(), problem=piece.problem)
    try:
        text, (statements, comments) = piece.text, parse(piece.text, first)
        if piece.condition is not None and statements:
            heading = f"if ({piece.condition}) {{\n"
            text = f"{heading}{text}\n}}"
            statements, comments = parse(text, numbering.first_line(piece, heading.count("\n")))
    except RSyntaxError as error:
        where = f"line {min(first + error.line - 1, whole.last_line)}, column {error.column}"
        return Chunk(piece, whole, Source(), problem=f"a syntax error at {where}: {error.reason}")
    chunk = Chunk(piece, whole._replace(end=len(text)), Source(text, comments), statements)
    match statements:
        case [Call(operands=[test, Call() as braces])] if piece.condition is not None:
            chunk.test = test
            braces.arguments = tuple(Argument(None, _guarded(piece, s)) for s in braces.operands)
        case _:
            chunk.statements = [_guarded(piece, statement) for statement in statements]
    return chunk


def _guarded(piece: Piece, statement: Node) -> Node:
    guard = Call(Name(_MAY_FAIL), (Argument(None, statement),), statement.span)
    return guard if piece.goes_on else statement


@statement_form(_MAY_FAIL, operands=range(1, 2))
def _may_fail(t: Translator, node: Call, prints: bool) -> None:
    steps = body(t, node.operands[0], prints)
    t.work.draws.clear()  # any doubt about them has been marked inside
    t.emit(ast.Try(steps, [ast.ExceptHandler(None, t.names.invented("error"), [])], [], []))


def chunk_steps(t: Translator, chunk: Chunk) -> list[ast.stmt]:
    if chunk.problem is not None:
        return [_left_out(t, chunk, chunk.problem)]
    if chunk.piece.is_inline and not t.guide and not _has_effect(t, chunk.statements):
        return []
    t.source = chunk.source
    steps: list[ast.stmt] = []
    if chunk.test is not None and _is_number(t, chunk.test):
        reason = "eval is a number, by which knitr picks statements; here all run unless it is 0"
        steps.append(Marked(Mark(chunk.statements[0].span, reason, None)))
    return steps + block(t, chunk.statements, chunk.whole, prints=True)


def _left_out(t: Translator, chunk: Chunk, reason: str) -> Marked:
    """R code that the reader could not follow may have done anything."""
    piece = chunk.piece
    may_have_drawn = piece.problem is not None and piece.language == "r"
    if piece.problem is not None:
        doubt = t.session.doubt or chunk.whole.line * may_have_drawn
        t.session = t.session.but(doubt=doubt, has_hidden_names=True)
    return Marked(Mark(chunk.whole, reason, piece.text, may_draw=may_have_drawn, is_needed=True))


def _has_effect(t: Translator, statements: list[Node]) -> bool:
    found = survey(statements)
    assigns = found.assigned or assigned_by_calls(t.scope, found)
    return bool(assigns or found.called & _CHANGERS or may_draw(t.scope, found))


def _is_number(t: Translator, test: Node) -> bool:
    try:
        with t.attempt() as trial:
            trial.undo()
            return t.value(test).kind.element in ("integer", "real", "number")
    except Untranslatable:
        return False
