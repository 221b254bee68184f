"""Paths and folders; and the making, copying and removing of files."""

import ast
import itertools
import os
import posixpath
import re
from collections.abc import Callable
from pathlib import Path

from .... import rstats
from ...._rlang.syntax import is_call
from ...model.context import Context, constant
from ...model.files import Written
from ...model.kinds import UNKNOWN, Element, partial_record, scalar, vector
from ...model.python import Code, call, code, comprehension, lift, method, text, unwrapped
from ...model.statements import for_loop
from ...model.table import translates
from ...model.values import NOTHING, Value, array, effect, literal, single
from ..written import (
    TEMPORARY,
    is_pattern,
    may_be_same,
    note_written,
    own_files,
    paths_of,
    pattern_of,
)
from .strings import as_texts, foreseen, texts_for


@translates("list.files", "dir")
def _list_files(
    t: Context,
    path: Value | None = None,
    pattern: Value | None = None,
    *,
    full_names: Value | None = None,
    recursive: Value | None = None,
    ignore_case: Value | None = None,
) -> Value:
    """The files that are there now choose the code, as those that a script reads do."""
    folder, is_full = t.once(single(path or literal(".")), "folder"), constant(t, full_names, False)
    is_deep = constant(t, recursive, False)
    if is_deep:
        found = code("glob.glob('**', root_dir=_0, recursive=True)", folder)
        node = code("[f for f in _0 if os.path.isfile(os.path.join(_1, f))]", found, folder)
    else:
        node = call("glob.glob", "*", root_dir=folder)
    names = Value(code("np.array(_0, dtype=object)", node), vector("text"))
    if pattern is not None and str(pattern.kind.constant).startswith("*"):  # which R passes over
        pattern = literal(str(pattern.kind.constant)[1:])
    if pattern is not None:
        names = t.once(names, "files")
        own = t.r("basename", names) if is_deep else names
        names = t.r("[", names, t.r("grepl", pattern, own, ignore_case=ignore_case))
    names = t.r("sort", names)
    if is_full:
        prefix = t.r("paste0", folder, literal("/"))  # sorting no names gives truth values
        names = names.but(code=code("_0 + _1.astype(object)", prefix, names))
    known = None if is_deep else _files_now(t, folder, pattern, constant(t, ignore_case, False))
    start = f"{folder.kind.known}/" * is_full
    return names.but(kind=names.kind.but(setting=known and tuple(start + name for name in known)))


def _files_now(
    t: Context, folder: Value, pattern: Value | None, ignores_case: bool
) -> tuple[str, ...] | None:
    name, words = folder.kind.known, pattern.kind.known if pattern else ""
    if not isinstance(name, str) or not isinstance(words, str) or t.session.folder is None:
        return None
    paths = (start / t.session.folder / name for start in t.files.folders)
    found = next(filter(Path.is_dir, paths), None)
    names = {path.name for path in found.glob("[!.]*")} if found else set()
    own = [path for path in t.files.written if may_be_same(path, t.session.folder / name / "*")]
    if any(map(is_pattern, own)):
        return None
    names |= {path.name for path in own if path.parent == t.session.folder / name}
    chosen = [name for name in names if rstats.grepl(words, name, ignore_case=ignores_case)]
    return tuple(map(str, rstats.sort(chosen))) if chosen else None


@translates("list.dirs")
def _list_folders(
    t: Context,
    path: Value | None = None,
    full_names: Value | None = None,
    recursive: Value | None = None,
) -> Value:
    """The whole tree includes its top."""
    folder, is_deep = t.once(single(path or literal(".")), "folder"), constant(t, recursive, True)
    found = code("glob.glob(_0, root_dir=_1, recursive=True)", "**/" if is_deep else "*/", folder)
    node = code("np.array([name[:-1] for name in _0], dtype=object)", found)
    names, top = t.r("sort", Value(node, vector("text"))), literal("")
    if constant(t, full_names, True):
        names, top = _file_path(t, folder, names), folder
    return t.r("c", top, names) if is_deep else names


@translates("Sys.glob")
def _matching_paths(t: Context, paths: Value) -> Value:
    node = code("np.array(sorted(glob.glob(_0)), dtype=object)", single(paths))
    folder, name = posixpath.split(str(paths.kind.known))
    known = None
    if paths.kind.known and not is_pattern(Path(folder)):
        pattern = "^" + re.escape(name).replace(r"\*", ".*").replace(r"\?", ".") + "$"
        found = _files_now(t, literal(folder or "."), literal(pattern), ignores_case=False)
        known = found and tuple(sorted(posixpath.join(folder, each) for each in found))
    return Value(node, vector("text", setting=known))


@translates("tempdir")
def _temporary_folder(t: Context) -> Value:
    return Value(call("rstats.tempdir"), scalar("text", setting=f"{TEMPORARY}folder"))


@translates("tempfile")
def _temporary_file(
    t: Context,
    pattern: Value | None = None,
    tmpdir: Value | None = None,
    fileext: Value | None = None,
) -> Value:
    start, end = pattern or literal("file"), fileext or literal("")
    name = f"file of line {t.line}{end.kind.known or ''}"
    if tmpdir:
        node = call("tempfile.mktemp", single(end), single(start), single(tmpdir))
        return Value(node, scalar("text", setting=f"{pattern_of(tmpdir)}/{name}"))
    path = code("os.path.join(tempfile.mkdtemp(), _0)", t.r("paste0", start, end))
    return Value(path, scalar("text", setting=TEMPORARY + name))


@translates("file.path", refuses="fsep")
def _file_path(t: Context, *parts: Value) -> Value:
    """Unlike paste(), it makes no path of a part that is empty."""
    if all(part.kind.fewest or part.kind.known for part in parts):
        return t.r("paste", *parts, sep=literal("/"))
    return t.r("sprintf", literal("/".join(["%s"] * len(parts))), *parts)


def _is_used(t: Context) -> bool:
    """Tell whether the call at hand is a part of its statement, and not all of it."""
    return not is_call(t.statement, t.invocation.entry.name)


@translates("setwd")
def _setwd(t: Context, dir: Value) -> Value:
    """Its value is the folder that it leaves."""
    name, folder, before = dir.kind.known, t.session.folder, _getwd(t)
    is_known = isinstance(name, str) and folder is not None
    after = folder / os.path.expanduser(str(name)) if is_known and folder else None
    if after and t.files.folders and after.is_relative_to(t.files.folders[0]):
        after = after.relative_to(t.files.folders[0])
    t.session = t.session.but(folder=after)
    is_plain = isinstance(name, str) and not name.startswith("~")
    moving = call("os.chdir", dir if is_plain else call("os.path.expanduser", single(dir)))
    if not _is_used(t):
        return effect(moving)
    before = t.named(before, "folder")
    t.emit(moving)
    return before.but(visible=False)


@translates("getwd")
def _getwd(t: Context) -> Value:
    folder, starts = t.session.folder, t.files.folders
    return Value(
        call("os.getcwd"),
        scalar("text", setting=str(starts[0] / folder) if folder and starts else None),
    )


def _of_each(t: Context, paths: Value, template: str, element: Element) -> Value:
    """Fill a template with one path, or with each in turn."""
    paths = as_texts(t, paths)
    if paths.kind.shape == "scalar":
        return Value(code(template, paths), scalar(element))
    with t.bound("path") as path:
        each = comprehension(code(template, path), path, unwrapped(paths))
    dtype = code({"text": "object", "logical": "bool"}.get(element, "float"))
    return Value(call("np.array", each, dtype=dtype), texts_for(paths, element=element))


@translates("basename")
def _base_name(t: Context, path: Value) -> Value:
    made = _of_each(t, path, "os.path.basename(_0.rstrip('/'))", "text")
    is_real = TEMPORARY not in str(path.kind.known)
    return foreseen(made, lambda p: os.path.basename(p.rstrip("/")), path) if is_real else made


@translates("dirname")
def _folder_name(t: Context, path: Value) -> Value:
    return _of_each(t, path, "os.path.dirname(_0.rstrip('/')) or '.'", "text")


@translates("normalizePath", ignores="winslash mustWork")
def _in_full(t: Context, path: Value) -> Value:
    made, folder = _of_each(t, path, "os.path.realpath(_0)", "text"), _getwd(t).kind.known
    if not isinstance(folder, str) or TEMPORARY in str(path.kind.known):
        return made
    whole = foreseen(made, lambda name: os.path.normpath(os.path.join(folder, name)), path).kind
    return made.but(kind=made.kind.but(setting=whole.known))


@translates("path.expand")
def _from_home(t: Context, path: Value) -> Value:
    return _of_each(t, path, "os.path.expanduser(_0)", "text")


@translates("tools::file_path_sans_ext")
def _without_ending(t: Context, x: Value) -> Value:
    return t.r("sub", literal(r"([^.]+)\.[[:alnum:]]+$"), literal(r"\1"), x)


@translates("tools::file_ext")
def _ending(t: Context, x: Value) -> Value:
    return t.r("sub", literal(r"^.*\.([[:alnum:]]+)$|^.*$"), literal(r"\1"), x, perl=literal(True))


@translates("file.exists")
def _exists(t: Context, *paths: Value) -> Value:
    return _of_each(t, t.r("c", *paths), "os.path.exists(_0)", "logical")


@translates("dir.exists")
def _is_folder(t: Context, paths: Value) -> Value:
    return _of_each(t, paths, "os.path.isdir(_0)", "logical")


@translates("file.size")
def _size(t: Context, *paths: Value) -> Value:
    template = "os.path.getsize(_0) if os.path.exists(_0) else np.nan"
    sizes = _of_each(t, t.once(t.r("c", *paths), "path"), template, "number")
    return sizes.but(kind=sizes.kind.but(missing=True))


@translates("file.info", ignores="extra_cols")
def _about(t: Context, *paths: Value) -> Value:
    files = t.once(array(t.r("c", *paths)), "files")
    parts = {"size": _size(t, files), "isdir": _is_folder(t, files)}
    return Value(lift(parts), partial_record(**{name: part.kind for name, part in parts.items()}))


def _for_each(t: Context, paths: Value, steps: Callable[[Code], ast.stmt]) -> None:
    if paths.kind.shape == "scalar":
        t.emit(steps(paths.code))
    else:
        with t.bound("path") as path:
            t.emit(for_loop(path, unwrapped(paths), [steps(path)]))


def _outcome(t: Context, test: Value, hint: str) -> Value:
    """Take the truth values that a function of files returns, before it acts."""
    return t.named(test, hint) if _is_used(t) or t.scope.is_top else NOTHING


@translates("dir.create", ignores="showWarnings recursive mode")
def _make_folder(t: Context, path: Value) -> Value:
    if not _is_used(t):
        return effect(call("os.makedirs", single(path), exist_ok=True))
    path = t.once(single(path), "folder")
    is_new = t.named(Value(code("not os.path.exists(_0)", path), scalar("logical")), "is_new")
    t.emit(call("os.makedirs", path, exist_ok=True))
    return is_new.but(visible=False)


@translates("file.create", ignores="showWarnings")
def _create(t: Context, *paths: Value) -> Value:
    files = t.once(as_texts(t, t.r("c", *paths)), "files")
    _for_each(t, files, lambda path: ast.Expr(code("open(_0, 'w').close()", path)))
    for name in _each_name(files):
        note_written(t, name, Written(""))
    return _exists(t, files)


def _each_name(files: Value) -> list[Value]:
    known = files.kind.known
    return list(map(literal, known)) if isinstance(known, tuple) else [files]


def _removal(path: Code, with_folders: bool) -> ast.stmt:
    """A link is removed, and not what it leads to."""
    is_file = code("os.path.isfile(_0) or os.path.islink(_0)", path)
    removing = ast.Expr(call("shutil.rmtree", path, ignore_errors=True))
    test = is_file if with_folders else call("os.path.isfile", path)
    return ast.If(test, [ast.Expr(call("os.remove", path))], [removing] * with_folders)


def _forget(t: Context, files: Value) -> None:
    for path in (path for name in _each_name(files) for path in paths_of(t, name)):
        if t.scope.is_top and not is_pattern(path):
            t.files.fates[path, "removed"] = Written()
            t.files.written = {
                name: content
                for name, content in t.files.written.items()
                if not name.is_relative_to(path)
            }


@translates("unlink", ignores="force")
def _unlink(t: Context, x: Value, recursive: Value | None = None) -> Value:
    """R expands wildcards here."""
    files, with_folders = as_texts(t, x), bool(constant(t, recursive, False))
    words = [part.value for part in ast.walk(files.code) if isinstance(part, ast.Constant)]
    if re.search(r"[*?]", f"{files.kind.known}{words}") and "glob.glob" not in text(files):
        files = Value(call("glob.glob", single(files)), vector("text"))
    _forget(t, files)
    _for_each(t, t.once(files, "path"), lambda path: _removal(path, with_folders))
    return literal(0).but(visible=False)


@translates("file.remove")
def _remove(t: Context, *paths: Value) -> Value:
    files = t.once(as_texts(t, t.r("c", *paths)), "files")
    were_there = _outcome(t, _of_each(t, files, "os.path.isfile(_0)", "logical"), "is_there")
    _forget(t, files)
    if were_there.kind.shape == "scalar":
        t.emit(ast.If(were_there.code, [ast.Expr(call("os.remove", files))], []))
    else:
        _for_each(t, files, lambda path: _removal(path, with_folders=False))
    return were_there


@translates("file.copy")
def _copy(t: Context, from_: Value, to: Value, overwrite: Value | None = None) -> Value:
    test = "os.path.isfile(_0)"
    if not constant(t, overwrite, False):
        inside = "os.path.join(_1, os.path.basename(_0))"
        test += f" and not (os.path.isfile(_1) or os.path.isfile({inside}))"
    return _for_each_pair(t, from_, to, test, "shutil.copy")


@translates("file.rename")
def _rename(t: Context, from_: Value, to: Value) -> Value:
    from_ = t.once(as_texts(t, from_), "source")
    were_moved = _for_each_pair(t, from_, to, "os.path.exists(_0)", "os.replace")
    _forget(t, from_)
    return were_moved


def _for_each_pair(t: Context, from_: Value, to: Value, test: str, action: str) -> Value:
    """Copy or move each file for which a test holds, and tell which those were."""
    sources, targets = t.once(as_texts(t, from_), "source"), t.once(as_texts(t, to), "target")
    for source, target in zip(_each_name(sources), itertools.cycle(_each_name(targets))):
        found = own_files(t, source)
        note_written(t, target, found[0] if len(found) == 1 else Written())
    if sources.kind.shape == targets.kind.shape == "scalar":
        is_possible = t.named(Value(code(test, sources, targets), scalar("logical")), "is_done")
        t.emit(ast.If(is_possible.code, [ast.Expr(call(action, sources, targets))], []))
        return is_possible
    pairs = call("np.broadcast", sources, targets)
    outcomes = t.named(Value(lift([]), UNKNOWN), "are_done")
    with t.bound("from_path") as old, t.bound("to_path") as new:
        noting = ast.Expr(method(outcomes, "append", code(test, old, new)))
        doing = ast.If(code("_0[-1]", outcomes), [ast.Expr(call(action, old, new))], [])
        t.emit(for_loop(lift((old, new)), pairs, [noting, doing]))
    return Value(code("np.array(_0, bool)", outcomes), vector("logical"))
