"""R's own files."""

import functools
from pathlib import Path

from ...._rlang.syntax import Name, is_call
from ...._robjects.files import read_file
from ...._robjects.kinds import kind_of
from ...model.context import Context, constant
from ...model.files import Written
from ...model.kinds import ASSUMED, Kind, Untranslatable, holds_function
from ...model.observed import kind_of_value
from ...model.python import call, code
from ...model.table import Unevaluated, labelled, translates, word
from ...model.values import NOTHING, Value, bare, effect, held, literal, single
from ...model.widening import general, joined
from ..passing import labelled_as_known, with_truth_values
from ..reading import checked, look_at
from ..written import TEMPORARY, is_missed, note_written, own_files, paths_of, pattern_of


def _kind_in(path: Path) -> Kind:
    return kind_of_value(kind_of(read_file(path)))


@translates("readRDS", "readr::read_rds")
def _read_rds(t: Context, file: Value) -> Value:
    if (saved := _saved_in(t, file)).kind:
        reader = "pd.read_pickle" if saved.is_pickle else "interop.read_r"
        return Value(call(reader, single(file)), saved.kind)
    node = call("interop.read_r", single(file))
    kind = None if is_missed(t, file) else look_at(t, file, "R", _kind_in)
    return Value(node, ASSUMED) if kind is None else checked(t, Value(node, kind))


@translates("load", ignores="verbose")
def _load(t: Context, file: Value) -> Value:
    """Those of its objects that the script mentions become variables."""
    saved = _saved_in(t, file)
    kind = saved.kind or look_at(t, file, "R", _kind_in)
    if kind is None or kind.shape != "record":
        raise Untranslatable("load() of a file that cannot be looked at, whose names are not known")
    used = tuple((name, part) for name, part in kind.fields if name in t.files.mentioned)
    reader = "pd.read_pickle" if saved.is_pickle else "interop.read_r"
    workspace = Value(call(reader, single(file)), kind.but(fields=used))
    workspace = (
        t.named(workspace, "workspace") if saved.kind else checked(t, workspace, "workspace")
    )
    for name, part in used:
        t.assign(name, Value(code("_0[_1]", workspace, name), part))
    if is_call(t.statement, "load"):
        return NOTHING
    return t.r("c", *(literal(name) for name, _ in kind.fields)).but(visible=False)


def _saved_in(t: Context, file: Value) -> Written:
    """Return what the script has saved in a file, if one kind holds all that it may be."""
    is_own_cache = not t.scope.is_top and {"file.exists", "saveRDS"} <= t.scope.survey.called
    found = ([] if is_own_cache else own_files(t, file)) or _cached(t, file)
    kinds = [content.kind for content in found if content.kind]
    if not kinds or len(kinds) < len(found) or len({c.is_pickle for c in found}) > 1:
        return Written()
    return Written(kind=functools.reduce(joined, kinds), is_pickle=found[0].is_pickle)


def _cached(t: Context, file: Value) -> list[Written]:
    """A file that is read if it exists, and else saved, holds what an earlier run has saved."""
    paths = paths_of(t, file)
    if "file.exists" not in t.files.mentioned or any(map(t.files.find, paths)):
        return []
    return [saved for path in paths if (saved := t.files.fate(path, "saved"))]


def _is_data(kind: Kind) -> bool:
    if kind.shape == "record":
        return not kind.item and not kind.order and all(_is_data(part) for _, part in kind.fields)
    return not kind.item and (kind.is_flat or kind.shape in ("matrix", "frame"))


def _as_saved(t: Context, value: Value) -> Value:
    kind = value.kind
    if not _is_data(kind):
        raise Untranslatable(
            f"{kind.describe()} is saved in R's format, which holds only data here"
        )
    if kind.shape in ("vector", "column") and kind.element == "logical" and kind.missing:
        return Value(call("pd.Series", with_truth_values(t, bare(value))), kind.but(shape="column"))
    return value if kind.shape == "matrix" else with_truth_values(t, labelled_as_known(value))


def _as_read(kind: Kind) -> Kind:
    """A factor, and dates or times, come back as a Series."""
    if kind.shape == "record":
        return kind.but(fields=tuple((name, _as_read(part)) for name, part in kind.fields))
    is_series = kind.shape in ("scalar", "vector") and kind.element in ("factor", "date", "time")
    return kind.but(shape="column") if is_series else kind


def _saving(t: Context, function: str, value: Value, file: Value) -> Value:
    is_pickle = function == "pd.to_pickle"
    kind = general(value.kind)
    content = Written(kind=kind if is_pickle else _as_read(kind), is_pickle=is_pickle)
    note_written(t, file, content)
    t.files.fates = {(path, "saved"): content for path in paths_of(t, file)} | t.files.fates
    return effect(call(function, value, single(file)))


def _is_pickled(t: Context, file: Value, *values: Value) -> bool:
    """Nothing else will read a temporary file, which can therefore hold fits and the like."""
    kinds = [value.kind for value in values]
    if all(map(_is_data, kinds)) or any(map(holds_function, kinds)):
        return False
    places = [place for path in paths_of(t, file) for place in (path, *path.parents)]
    is_removed = any(t.files.fate(place, "removed") for place in places)
    return is_removed or pattern_of(file).startswith(TEMPORARY)


@translates("saveRDS", ignores="compress version ascii", takes_dates=True)
def _save_rds(t: Context, object: Value, file: Value) -> Value:
    if _is_pickled(t, file, object):
        return _saving(t, "pd.to_pickle", held(object), file)
    return _saving(t, "rstats.saveRDS", _as_saved(t, object), file)


@translates("readr::write_rds", ignores="compress version", takes_dates=True)
def _write_rds(t: Context, x: Value, file: Value) -> Value:
    return _save_rds(t, x, file)


@translates(
    "save",
    ignores="compress compression_level version ascii precheck",
    refuses="envir eval.promises",
)
def _save(t: Context, *names: Unevaluated, list: Value | None = None, file: Value) -> Value:
    known = constant(t, list, ())
    words = [*(word(node) for _, node in names), *([known] if isinstance(known, str) else known)]
    values = [t.value(Name(name)).but(label=name) for name in words]
    if _is_pickled(t, file, *values):
        return _saving(t, "pd.to_pickle", t.r("list", *labelled(values)), file)
    values = [_as_saved(t, value).but(label=value.label) for value in values]
    return _saving(t, "rstats.save", t.r("list", *labelled(values)), file)
