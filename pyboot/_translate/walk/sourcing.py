"""``source``. A file is walked where it is sourced, and `emit.modules` then places its code."""

from pathlib import Path

from ..._base.errors import BootError
from ..._documents.pieces import Piece, read_text
from ..._rlang.deparser import deparse
from ..._rlang.syntax import (
    Argument,
    Call,
    Constant,
    Function,
    Name,
    Node,
    call as r_call,
    walk,
)
from ..model.context import constant, kind_of
from ..model.guide import Plan
from ..model.kinds import Untranslatable
from ..model.statements import Sourced
from ..model.survey import ASSIGNMENTS, EACH_SOURCED, function_name, survey
from ..model.table import DOTS, match
from ..model.values import literal
from ..rewrite import rewrite
from ..rewrite.forms import from_base_name
from .assigning import assign
from .blocks import block, statement_form
from .chunks import Chunk, parsed
from .closures import anonymous
from .translator import Translator
from .written import text_written

_FORMALS = ("file", "local", "echo", "print.eval", "chdir", DOTS)
_INERT = {"library", "require", "c", "list", "(", "+", "-", "*", "/", "^", ":"}
_HARMLESS = {"encoding", "keep.source", "verbose", "max.deparse.length"}


@statement_form("source", "sys.source", operands=range(1, 9))
def _source(t: Translator, node: Call, prints: bool) -> None:
    arguments = [("local" if label == "envir" else label, v) for label, v in node.arguments]
    given, others = match("source", _FORMALS, arguments)
    options = {
        name: constant(t, t.value(code))
        for name, code in given.items()
        if code and name != "file" and name != "local"
    }
    file = given.get("file")
    is_moved = options.get("chdir") and (file is None or _may_use_paths(t, file))
    if is_moved or any(label not in _HARMLESS for label, _ in others):
        raise Untranslatable("source() with chdir, or with an option that is not known")
    echoes = options.get("print.eval", options.get("echo", False))
    place = given.get("local")
    home = place if isinstance(place, Name) and t.scope.find(place.name) else None
    if file is not None and (chunk := _written_by_script(t, file)):
        _run_here(t, chunk, home, bool(echoes))
    elif home is not None:
        _run_here(t, _chunk_of(t, _path_of(t, file and t.value(file).kind.known)), home, False)
    else:
        _follow(t, file and t.value(file).kind.known, bool(echoes))


def _may_use_paths(t: Translator, file: Node) -> bool:
    """A file that only defines functions and constants means the same in any folder."""

    def is_inert(node: Node) -> bool:
        value = node.operands[-1] if isinstance(node, Call) and node.name in ASSIGNMENTS else node
        return isinstance(value, Function) or survey([value]).called <= _INERT

    return not all(map(is_inert, _chunk_of(t, _path_of(t, kind_of(t, file).known)).statements))


def _written_by_script(t: Translator, file: Node) -> Chunk | None:
    """Parse the code that the script itself puts in a file, which is then no module."""
    if (words := text_written(t, t.script, file, t.statements[-1].span)) is None:
        return None
    if not t.scope.is_top:
        raise Untranslatable("source() inside a function")
    return _chunk_of(t, Path(getattr(file, "value", None) or deparse(file)), words)


def _run_here(t: Translator, chunk: Chunk, home: Name | None, prints: bool) -> None:
    """With a ``home``, which stands for an environment, the file's variables go into that."""
    source, t.source = t.source, chunk.source
    try:
        if home is None:
            t.work.steps += block(t, chunk.statements, chunk.whole, prints)
            t.work.draws.clear()  # any doubt about them has been marked inside
            return
        if t.value(home).kind.size != 0:
            raise Untranslatable("source() into an environment that is not new")
        own = (Argument(name, Name(name)) for name in survey(chunk.statements).assigned)
        code = r_call("{", *chunk.statements, Call(from_base_name("list"), tuple(own)))
        code.span = chunk.whole
        assign(t, home, t.apply(anonymous(t, Function((), code, code.span)), [], hint="sourced"))
    finally:
        t.source = source


@statement_form(EACH_SOURCED, operands=range(1, 3))
def _each(t: Translator, node: Call, prints: bool) -> None:
    """A loop's variable is left with the last name."""
    files, *counter = node.operands
    with t.attempt() as attempt:
        known = t.value(files).kind.known
        attempt.undo()
    names = known if isinstance(known, tuple) else (known,)
    for name in names:
        if isinstance(name, str) and (chunk := _written_by_script(t, Constant(name, "character"))):
            _run_here(t, chunk, None, prints=False)
        else:
            _follow(t, name, prints=False)
            if any(map(_lists_every_file, (n for top in t.script for n in walk(top)))):
                t.hindsight.all_sourced.add(_path_of(t, name).parent)
    if counter and names:
        assign(t, counter[0], literal(names[-1]))


def _lists_every_file(node: Node) -> bool:
    if not isinstance(node, Call) or function_name(node) not in ("list.files", "dir"):
        return False
    labels = [label for label, _ in node.arguments]
    return "pattern" not in labels and labels.count(None) < 2


def _path_of(t: Translator, name: object) -> Path:
    if not isinstance(name, str) or not t.scope.is_top or t.session.folder is None:
        raise Untranslatable("source() of a file whose name is not known, or inside a function")
    path = t.files.find(t.session.folder / Path(name).expanduser())
    if path is None:
        raise Untranslatable(f"{name} was not found, so what it does is not known")
    if (path := path.resolve()) in t.sourcing:
        raise Untranslatable(f"{name} is being sourced already, so the sourcing is circular")
    return path


def _follow(t: Translator, name: object, prints: bool) -> None:
    path = _path_of(t, name)
    chunk, source, line = _chunk_of(t, path), t.source, t.statements[-1].span.line
    t.source = chunk.source
    t.sourcing.append(path)
    try:
        t.emit(Sourced(path, line, block(t, chunk.statements, chunk.whole, prints)))
        t.work.draws.clear()  # any doubt about them has been marked inside
    finally:
        t.source = source
        t.sourcing.pop()


def _chunk_of(t: Translator, path: Path, words: str | None = None) -> Chunk:
    """The next walk will know from the start what a file does with its names."""
    hindsight = t.hindsight
    if path not in hindsight.sourced:
        try:
            piece = Piece(read_text(path) if words is None else words, 1, "r", path=path)
        except (BootError, OSError) as error:
            raise Untranslatable(f"{path.name} cannot be read ({error})") from None
        hindsight.sourced[path] = chunk = parsed(piece, hindsight.numbering)
        rewrite(chunk.statements, t.top.survey.mentions)
        hindsight.has_grown = True
    if problem := hindsight.sourced[path].problem:
        raise Untranslatable(f"{path.name} has {problem}")
    return hindsight.sourced[path]


def keep_needed_sources(t: Translator, plan: Plan) -> None:
    """R can have a function of a sourced file only by sourcing that itself."""
    for closure in t.definitions.values():
        if closure.node.span in plan.defined:
            reason = f"R needs {t.names.in_r(str(closure.name))}(), which the sourced file defines"
            plan.statements.setdefault(closure.sourced_by, reason)
