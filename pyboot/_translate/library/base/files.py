"""Files."""

import ast
from collections.abc import Callable

from ...model.context import Context
from ...model.kinds import UNKNOWN, Kind, Trait, Untranslatable, scalar
from ...model.python import call, code, lift, text
from ...model.rows import row
from ...model.session import Place
from ...model.table import translates
from ...model.values import ANY_COLUMN, NOTHING, ROWS_IN_A_FILE, Value, effect, literal, single
from .subscripts import part_of


def unseen_table(has_factors: bool = False, traits: Trait = Trait.NONE) -> Kind:
    return Kind(
        "frame",
        fewest=ROWS_IN_A_FILE,
        item=ANY_COLUMN.but(element="any" if has_factors else "plain"),
        traits=traits,
    )


@translates("readRDS", "readr::read_rds")
def _read_rds(t: Context, file: Value) -> Value:
    return Value(call("interop.read_r", file), UNKNOWN)


@translates("load")
def _load(t: Context, file: Value) -> Value:
    """Names that the script never assigns are then sought in the workspace."""
    if not t.scope.is_top:
        raise Untranslatable("load() inside a function")
    workspace = t.named(Value(call("interop.read_r", file), UNKNOWN), f"workspace {t.line}")
    if taken := sorted(name for name in t.scope.survey.assigned if t.scope.find(name)):
        test = code("_0.keys().isdisjoint(_1)", workspace, taken)
        t.emit(ast.Assert(test, lift("in R, the file would replace a variable")))

    def find(wanted: str, further: Callable[[], Value | None]) -> Value:
        ours, other = part_of(t, workspace, wanted, exact=True), further()
        if other is not None and other.kind.shape == "unknown":  # of an earlier file
            return Value(code("_0 if _1 in _2 else _3", ours, wanted, workspace, other), UNKNOWN)
        return other or ours.but(source=wanted)

    t.session = t.session.but(search=(*t.session.search, Place(text(workspace), find)))
    return NOTHING


@translates("file.path", refuses="fsep")
def _file_path(t: Context, *parts: Value) -> Value:
    return t.r("paste", *parts, sep=literal("/"))


@translates("setwd")
def _setwd(t: Context, dir: Value) -> Value:
    is_plain = not str(dir.kind.constant or "~").startswith("~")
    return effect(call("os.chdir", dir if is_plain else call("os.path.expanduser", single(dir))))


row("base::getwd", "os.getcwd", scalar("text"))
row("base::dirname", "os.path.dirname", scalar("text"), path=single)
row("base::basename", "os.path.basename", scalar("text"), path=single)
row("base::normalizePath", "os.path.abspath", scalar("text"), path=single)
