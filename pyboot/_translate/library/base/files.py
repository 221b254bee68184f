"""R's own files, and paths."""

from pathlib import Path

from ...._robjects.files import read_file
from ...._robjects.kinds import kind_of
from ...model.context import Context
from ...model.kinds import ASSUMED, Kind, Untranslatable, scalar
from ...model.observed import kind_of_value
from ...model.python import call, code
from ...model.rows import row
from ...model.table import translates
from ...model.values import NOTHING, Value, effect, literal, single
from ..reading import checked, look_at


def _kind_in(path: Path) -> Kind:
    return kind_of_value(kind_of(read_file(path)))


@translates("readRDS", "readr::read_rds")
def _read_rds(t: Context, file: Value) -> Value:
    node, kind = call("interop.read_r", single(file)), look_at(t, file, "R", _kind_in)
    return Value(node, ASSUMED) if kind is None else checked(t, Value(node, kind))


@translates("load", ignores="verbose")
def _load(t: Context, file: Value) -> Value:
    """Those of its objects that the script mentions become variables."""
    kind = look_at(t, file, "R", _kind_in)
    if kind is None or kind.shape != "record":
        raise Untranslatable("load() of a file that cannot be looked at, whose names are not known")
    used = tuple((name, part) for name, part in kind.fields if name in t.files.mentioned)
    workspace = Value(call("interop.read_r", single(file)), kind.but(fields=used))
    workspace = checked(t, workspace, "workspace")
    for name, part in used:
        t.assign(name, Value(code("_0[_1]", workspace, name), part))
    return NOTHING


@translates("file.path", refuses="fsep")
def _file_path(t: Context, *parts: Value) -> Value:
    return t.r("paste", *parts, sep=literal("/"))


@translates("setwd")
def _setwd(t: Context, dir: Value) -> Value:
    name, folder = dir.kind.known, t.session.folder
    is_known = isinstance(name, str) and folder is not None
    t.session = t.session.but(
        folder=folder / Path(str(name)).expanduser() if is_known and folder else None
    )
    is_plain = isinstance(name, str) and not name.startswith("~")
    return effect(call("os.chdir", dir if is_plain else call("os.path.expanduser", single(dir))))


@translates("getwd")
def _getwd(t: Context) -> Value:
    folder, starts = t.session.folder, t.files.folders
    return Value(
        call("os.getcwd"),
        scalar("text", setting=str(starts[0] / folder) if folder and starts else None),
    )


row("base::dirname", "os.path.dirname", scalar("text"), path=single)
row("base::basename", "os.path.basename", scalar("text"), path=single)
row("base::normalizePath", "os.path.abspath", scalar("text"), path=single)
