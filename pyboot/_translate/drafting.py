"""From a script's text to the code of each of its chunks."""

import ast
import copy
import dataclasses
import itertools
import os
import posixpath
import re
from collections import ChainMap
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from .._base.errors import BootError
from .._documents.pieces import Piece
from .._documents.prose.page import Page, page_of
from .._documents.reader import document_pieces
from .._documents.transcripts import code_in
from .._rlang.syntax import Node, Span
from ..rstats._readers.project import project_of
from .emit.documents import DocumentLayout
from .emit.importing import LINT, Importer, module_names, way_to_the_top
from .emit.layout import NOT_TRANSLATED, Layout, setup_for
from .emit.modules import lines_of, placement_for
from .emit.scripts import whole_script
from .library import fill_table
from .model.files import Files
from .model.guide import Guide, Kept
from .model.naming import Names
from .model.python import annotation, names_in
from .model.session import Session
from .model.statements import Comment, Mark, Sourced, all_nodes, needed_variants
from .model.survey import headings_of, words_of
from .probes import Places, places_of
from .rewrite import rewrite
from .rewrite.columns import with_columns_as_text
from .walk import forms, sourcing, variables  # noqa: F401  (they enter the rest of the language)
from .walk.chunks import Chunk, chunk_steps, example_of, example_steps, is_translated, parsed
from .walk.hindsight import Hindsight
from .walk.merging import merge_variants
from .walk.numbering import Numbering
from .walk.translator import Translator
from .walk.uncalled import settle_uncalled

_MOST_WALKS = 8
_CHECK = re.compile(r"^ *rstats\.check_columns\(.*\n?", re.MULTILINE)


@dataclass(frozen=True)
class Script:
    """A script or a document, parsed and rewritten."""

    chunks: list[Chunk]
    numbering: Numbering
    files: Files
    page: Page | None  # if it is a document
    places: Places | None = None  # if it is to be watched in R

    def line_of(self, span: Span) -> int:
        """Return the line of the script itself at which some code stands, or that takes it in."""
        (path, line), via = self.numbering.elsewhere.get(
            span.line, ((self.numbering.path, span.line), 0)
        )
        return line if path == self.numbering.path else via

    def text_at(self, span: Span) -> str:
        """Return the author's text."""
        chunks = (
            c
            for c in self.chunks
            if any(s.span.line <= span.line <= s.span.last_line for s in c.own)
        )
        return next(chunks).source.text[span.start : span.end]

    @property
    def folder(self) -> Path:
        """The folder that it stands in."""
        return self.numbering.path.resolve().parent if self.numbering.path else Path.cwd().resolve()

    @property
    def statements(self) -> list[Node]:
        """Those of its top level."""
        return [node for chunk in self.chunks for node in chunk.statements]


@dataclass(frozen=True)
class Draft:
    """The code of a first cell of our own and of each chunk, not yet formatted; and its marks."""

    cells: list[str]
    marks: list[Mark]
    names: Names
    # Under a guide: what stays in R, and for each statement of the script's top level, R's own.
    kept: list[Kept]
    origins: list[Span | None]
    # The files that it sources; and the code of their modules, by the way there from the script.
    sourced: frozenset[Path] = frozenset()
    modules: dict[str, str] = dataclasses.field(default_factory=dict)


def read_script(
    text: str,
    file: Path | None,
    is_document: bool,
    cwd: Path | None = None,
    is_watched: bool = False,
    tops: Sequence[Path] = (),
) -> Script:
    """Parse. Files are sought from ``cwd``, or else from its folder, the working one or the top."""
    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff"))
    page = page_of(document_pieces(text, file), file) if is_document else None
    pieces = page.pieces if page else [Piece(code_in(text), 1, "r", path=file)]
    numbering = Numbering(file)
    chunks = [parsed(piece, numbering) for piece in pieces if is_translated(piece)]
    # People run a document's other chunks one by one.
    if not is_document and (problem := chunks[0].problem):
        raise BootError(f"{problem.replace('a syntax', 'Syntax', 1)}.")
    statements = [node for chunk in chunks for node in chunk.statements]
    places = places_of([node for chunk in chunks for node in chunk.own]) if is_watched else None
    rewrite(statements)
    if not is_watched:
        with_columns_as_text(statements, in_plots=True)
    own = file.absolute().parent if file else Path.cwd()
    folders = [cwd] if cwd else list(dict.fromkeys([own, Path.cwd(), *tops, project_of(own)]))
    return Script(
        chunks,
        numbering,
        Files(folders, words_of(statements), headings_of(statements)),
        page,
        places,
    )


def draft(script: Script, guide: Guide | None = None, is_flat: bool = False) -> Draft:
    """Translate a script. With ``is_flat``, its modules stand beside it."""
    return drafts([script], guide, is_flat)[0]


def drafts(
    scripts: Sequence[Script], guide: Guide | None = None, is_flat: bool = False
) -> list[Draft]:
    """Translate scripts that share modules, with checks of no more data than the code relies on.

    Code that is the same when only the columns that the script mentions are known needs no others.
    """
    fill_table()
    hindsight = Hindsight()
    full = _with_hindsight(scripts, guide, hindsight, is_flat)
    for way in _second_tries(hindsight) if _gaps(full) and not guide else ():
        if not _gaps(other := _with_hindsight(scripts, guide, way, is_flat)):
            full, hindsight = other, way
            break
    if not any(map(_CHECK.search, _texts(full))):
        return full
    narrowed = [
        dataclasses.replace(s, files=dataclasses.replace(s.files, is_narrow=True)) for s in scripts
    ]
    guide, hindsight.widened = (
        guide and dataclasses.replace(guide, plan=copy.deepcopy(guide.plan)),
        {},
    )
    narrow = _with_hindsight(narrowed, guide, hindsight, is_flat)
    first, second = ([_CHECK.sub("", text) for text in _texts(found)] for found in (full, narrow))
    return narrow if first == second else full


def _second_tries(first: Hindsight) -> Iterator[Hindsight]:
    """Yield other ways to walk a script, which give plainer code up for a whole translation."""
    if first.could_be_literal:
        yield dataclasses.replace(first, is_literal=True, widened={})
    if first.prints_names:
        yield dataclasses.replace(first, keeps_names=False, may_print_names=False, widened={})


def _gaps(found: Sequence[Draft]) -> bool:
    return any(mark.source is not None for one in found for mark in one.marks)


def _texts(found: Sequence[Draft]) -> list[str]:
    return [text for one in found for text in (*one.cells, *one.modules.values())]


def _with_hindsight(
    scripts: Sequence[Script], guide: Guide | None, hindsight: Hindsight, is_flat: bool
) -> list[Draft]:
    plan = guide and copy.deepcopy(guide.plan)
    for turn in itertools.count(1):
        hindsight.has_grown, hindsight.may_grow = False, turn < _MOST_WALKS
        kept_names = hindsight.keeps_names
        t, walked = _walk(scripts, guide, hindsight)
        if hindsight.keeps_names != kept_names:  # those kinds have none
            hindsight.widened = {}
        has_news = hindsight.may_grow and any(script.files.has_news for script in scripts)
        if not (hindsight.has_grown or has_news):
            break
        if guide and plan:  # it was made on kinds that have proved too narrow
            vars(guide.plan).update(vars(copy.deepcopy(plan)))
    return _laid_out(t, walked, is_flat)


class _Walked(NamedTuple):
    script: Script
    blocks: list[list[ast.stmt]]
    # The loading of each data set that is used without being loaded, by its name in Python.
    loads: dict[str, ast.stmt]

    @property
    def steps(self) -> list[ast.stmt]:
        return [step for block in self.blocks for step in block]


def _walk(
    scripts: Sequence[Script], guide: Guide | None, hindsight: Hindsight
) -> tuple[Translator, list[_Walked]]:
    """One translator walks all the scripts, so that they share the functions that they source."""
    sourced = [node for chunk in hindsight.sourced.values() for node in chunk.statements]
    own = [node for script in scripts for node in script.statements]
    t, ends = Translator([*own, *sourced], scripts[0].files, guide, hindsight), []
    for script in scripts:
        script.files.mentioned = {*script.files.mentioned, *words_of(sourced)}
        script.files.headings = {*script.files.headings, *headings_of(sourced)}
        script.files.start_walk()
        t.files, t.session, t.data_sets, t.top.bindings = script.files, Session(), {}, ChainMap()
        blocks = [chunk_steps(t, chunk) for chunk in script.chunks]
        ends.append((blocks, (t.files, t.session, t.data_sets, t.top.bindings)))
    steps, walked = [step for blocks, _ in ends for block in blocks for step in block], []
    for script, (blocks, state) in zip(scripts, ends, strict=True):
        t.files, t.session, t.data_sets, t.top.bindings = state
        settle_uncalled(t, [step for block in blocks for step in block], steps)
        loads = {b.name: step for found in t.data_sets.values() for b, step in found.values()}
        walked.append(_Walked(script, blocks, loads))
    merge_variants(t, steps)
    if guide:
        sourcing.keep_needed_sources(t, guide.plan)
    return t, walked


def _laid_out(t: Translator, walked: Sequence[_Walked], is_flat: bool) -> list[Draft]:
    whole = DocumentLayout([step for one in walked for step in one.steps], t.names)
    # A check blames a statement of the script's own, so under a guide all code stands there.
    has_modules = t.hindsight.sourced and not t.guide
    lines = [lines_of(one.steps, whole) if has_modules else [] for one in walked]
    placement, numbered = placement_for(lines), t.hindsight.numbering.elsewhere
    folders = [one.script.folder for one in walked]
    top = folders[0] if is_flat else _top_of(folders, placement.modules)
    names = module_names(placement.modules, top if not is_flat else Path(), t.hindsight.all_sourced)
    found = []
    for one, own, folder in zip(walked, lines, folders, strict=True):
        script, importer = one.script, Importer(own, placement, names, t.names)
        layout = whole.for_file(
            script.numbering.path, ChainMap(script.numbering.elsewhere, numbered)
        )
        layout.written(one.steps)
        marks, modules, depth = list(layout.marks), {}, len(folder.relative_to(top).parts)
        for sourced in dict.fromkeys(s for line in own for s in line.within if s.path in names):
            code = whole.for_file(sourced.path, numbered).written(importer.module(sourced))
            loads = [step for name, step in one.loads.items() if name in names_in(ast.parse(code))]
            path = "../" * depth + names[sourced.path].replace(".", "/") + ".py"
            modules[posixpath.normpath(path)] = whole_script(
                [whole.written(loads), code], is_module=True
            )
        opening = [Comment(LINT), *way_to_the_top(depth, script.page is not None)] * bool(modules)
        setup = [*opening, *setup_for(one.steps), *one.loads.values()]
        cells = [layout.written(part) for part in (setup, *map(importer.script, one.blocks))]
        every = frozenset(n.path for n in all_nodes(one.steps) if isinstance(n, Sourced))
        found.append(Draft(cells, marks, t.names, *_in_r(t, one.steps, layout), every, modules))
    return found


def _top_of(folders: Sequence[Path], modules: Collection[Path]) -> Path:
    """Return the folder that modules are imported from. It lies within the project."""
    scripts = Path(os.path.commonpath(folders))
    limit = min(project_of(scripts), scripts.parent)
    return Path(
        os.path.commonpath([scripts, *(p.parent for p in modules if p.is_relative_to(limit))])
    )


def _in_r(
    t: Translator, steps: Sequence[ast.stmt], layout: Layout
) -> tuple[list[Kept], list[Span | None]]:
    if t.guide is None:
        return [], []
    bodies = [step for variant in needed_variants(steps) for step in variant.body]
    kept = [piece for node in all_nodes([*steps, *bodies]) if (piece := annotation(node).kept)]
    return kept, [_origin(step) for step in steps for _ in ast.parse(layout.written([step])).body]


def examples_of(script: Script, page: Page) -> dict[int, str]:
    """Translate the code that a page only shows, by its pieces' numbers, where that can be done.

    This takes a walk of its own, so that what is not run leaves no trace in what is.
    """
    found = {k: example_of(piece, script.numbering) for k, piece in enumerate(page.pieces)}
    examples = {k: chunk for k, chunk in found.items() if chunk is not None}
    if not examples:
        return {}
    statements = [node for chunk in examples.values() for node in chunk.statements]
    rewrite(statements)
    t = Translator([*script.statements, *statements], script.files)
    chunks, steps, blocks = iter(script.chunks), [], {}
    for k, piece in enumerate(page.pieces):
        steps += chunk_steps(t, next(chunks)) if is_translated(piece) else []
        if k in examples:
            blocks[k] = example_steps(t, examples[k])
            steps += blocks[k]
    settle_uncalled(t, steps, steps)
    merge_variants(t, steps)
    lines = ChainMap(script.numbering.elsewhere, t.hindsight.numbering.elsewhere)
    layout = DocumentLayout(steps, t.names).for_file(script.numbering.path, lines)
    texts = {k: layout.written(block) for k, block in blocks.items()}
    return {
        k: text for k, text in texts.items() if ast.parse(text).body and NOT_TRANSLATED not in text
    }


def _origin(step: ast.stmt) -> Span | None:
    return next(filter(None, (annotation(node).origin for node in all_nodes([step]))), None)
