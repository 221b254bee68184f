"""What the readers of files share: a look at the data, and a line that checks what it showed."""

import ast
import functools
import io
import operator
import os
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path

import pandas as pd

import pyboot

from ..._base.errors import BootError, BootWarning
from ...rstats._values.checking import may_be_logical
from ..model.context import Context
from ..model.files import Sight
from ..model.kinds import Kind, Untranslatable
from ..model.observed import ELEMENTS, kind_of_frame
from ..model.python import Code, call, code, lift, text
from ..model.traits import Class, Trait
from ..model.values import ANY_COLUMN, ROWS_IN_A_FILE, Value, is_number, literal, single
from ..model.widening import joined
from .written import is_missed, own_files, paths_of, pattern_of

_KEYWORDS = {element: keyword for keyword, element in ELEMENTS.items()}
_TRUTH = {"T", "F", "TRUE", "FALSE", "true", "false", "True", "False"}


def look_at(t: Context, file: Value, how: str, read: Callable[[Path], Kind]) -> Kind | None:
    """Find what a file holds. If that cannot be done, say why in a mark."""
    name, folder = file.kind.known, t.session.folder
    if name is None and file.kind.among:  # one piece of code reads them all
        is_choice = "file.exists" in t.files.mentioned or "dir.exists" in t.files.mentioned
        found = [each for each in file.kind.among if is_choice and _is_there(t, literal(each))]
        kinds = [look_at(t, literal(each), how, read) for each in found or file.kind.among]
        return _of_all(t, [kind for kind in kinds if kind]) if all(kinds) else None
    if own_files(t, file):
        name, sight = (
            "the file",
            Sight(None, "is written by the script, in a way that is not followed"),
        )
    elif not isinstance(name, str) or folder is None:
        name, sight = "the file", Sight(None, "has a name or a folder that is computed")
    elif "://" in name or "\n" in name:
        name, sight = "the text or address", Sight(None, "is not a file")
    else:
        sight = t.files.look(folder / os.path.expanduser(name), how, read)
    if sight.trouble:
        outcome = "" if sight.kind else ", so its data were not looked at, and this is unproved"
        t.caveat(f"{name} {sight.trouble}{outcome}", "mark" if sight.kind else "refuse")
    return sight.kind


def _is_there(t: Context, file: Value) -> bool:
    return bool(own_files(t, file)) or any(map(t.files.find, paths_of(t, file)))


def _of_all(t: Context, kinds: list[Kind]) -> Kind | None:
    sorts = {(k.shape, *((n, is_number(c) or c.element) for n, c in k.fields)) for k in kinds}
    if len(sorts) == 1:
        return functools.reduce(joined, kinds)
    t.caveat("the files that it reads have different columns, so this is unproved", "refuse")
    return None


def read_table(
    t: Context,
    function: str,
    file: Value | None,
    options: Mapping[str, Value | Code],
    as_text: Mapping[str, object] | None = None,
    traits: Trait = Trait.NONE,
) -> Value:
    """Translate a call of a reader. With the options ``as_text``, that guesses no type.

    With no file, the data are among the options.
    """
    options = {key: _as_dict(option) for key, option in options.items()}
    node = call(function, *[source_of(file)] if file else [], **options)
    reader = operator.attrgetter(function)(pyboot)
    try:
        settings = {key: known_option(value) for key, value in options.items()}
    except ValueError:
        t.caveat(
            "the file is read with options that are computed, so it was not looked at", "refuse"
        )
        kind = None
    else:

        def read(path: Path | str | None) -> Kind:
            def source() -> Path | io.StringIO | None:
                return io.StringIO(path) if isinstance(path, str) else path

            frame: pd.DataFrame = reader(source(), **settings)
            unsure = [k for k, (_, column) in enumerate(frame.items()) if may_be_logical(column)]
            # Truth values with NA are floats, as 0 and 1 with NA are. The file's text tells.
            words = reader(source(), **{**settings, **as_text}) if unsure and as_text else None
            if words is None or words.shape != frame.shape:
                return kind_of_frame(frame, with_labels="as_factor" in t.files.mentioned)
            spelled = {k: set(words.iloc[:, k].dropna().str.strip()) - {""} for k in unsure}
            return kind_of_frame(frame, [frame.columns[k] for k in unsure if spelled[k] <= _TRUTH])

        if file and not function.startswith("rstats.readr") and is_missed(t, file):
            kind = None
        elif (texts := _texts_in(t, file)) is None and file:
            kind = look_at(t, file, repr((function, settings)), read)
        else:
            kind = _of_all(t, [_in_text(t, words, read) for words in texts or [None]])
            if kind and file and any(content.is_short for content in own_files(t, file)):
                kind = kind.but(fewest=1)
    if kind is None or kind.shape != "frame":
        return Value(node, Kind("frame", fewest=ROWS_IN_A_FILE, item=ANY_COLUMN, traits=traits))
    if file and any(content.is_specimen for content in own_files(t, file)):
        kind = kind.but(fewest=min(kind.fewest, 1))  # a specimen does not tell how many rows
    return checked(t, Value(node, kind))


def _as_dict(option: Value | Code) -> Value | Code:
    """A reader takes ``c(id = "character")`` as a dict."""
    match lift(option):
        case ast.Call(head, [ast.Dict() as pairs], []) if text(head) == "pd.Series":
            return pairs
    return option


def source_of(file: Value) -> Value:
    """Require a connection, or one name."""
    return file if file.kind.cls is Class.CONNECTION else single(file)


def _texts_in(t: Context, file: Value | None) -> list[str | None] | None:
    """Return what a reader will find, if the script itself has that in it, or has written it."""
    if file is None:
        return None
    is_data = file.kind.cls is Class.CONNECTION or "\n" in pattern_of(file)
    if is_data:
        words = file.kind.known
        return (
            [words.split("\n", t.files.taken.get(words, 0))[-1]] if isinstance(words, str) else None
        )
    texts = [content.text for content in own_files(t, file)]
    if t.session.catches and any(texts):  # an empty file among them fails, as it is meant to
        texts = [words for words in texts if words != ""]
    return texts if texts and None not in texts else None


def _in_text(t: Context, words: str | None, read: Callable[[str | None], Kind]) -> Kind:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", BootWarning)  # the script gives them when it runs
        try:
            return t.files.narrowed(read(words))
        except BootError as error:
            raise Untranslatable(f"its text cannot be read: {error}") from None


def known_option(option: Value | Code) -> object:
    """Return the present value of an option. Only constants are read, and nothing is run."""
    if isinstance(option, Value) and option.kind.known is not None:
        known = option.kind.known
        return list(known) if isinstance(known, tuple) else known
    return ast.literal_eval(lift(option))


def checked(t: Context, value: Value, hint: str = "data") -> Value:
    """Follow the reading of some data with a check of what the translation knows of them."""
    value = value if isinstance(value.code, ast.Name) else t.named(value, hint)
    for check in _checks(value.code, value.kind, t.files.exposed):
        t.emit(check)
    return value.but(shared=False, rows=text(value))


def _checks(data: Code, kind: Kind, variables: Collection[str]) -> Iterator[Code]:
    """Write the checks of some data. No new column may hide one of the ``variables``."""
    if kind.is_flat or kind.is_grid:
        data, kind = lift({"data": data}), Kind("record", fields=(("data", kind),))
    if kind.shape not in ("frame", "record"):
        return
    stated: dict[str, list[str]] = {keyword: [] for keyword in (*ELEMENTS, "gaps")}
    for name, part in kind.fields:
        if part.shape in ("frame", "record"):
            yield from _checks(code("_0[_1]", data, name), part, variables)
        elif part.element in _KEYWORDS:
            stated[_KEYWORDS[part.element]].append(name)
            stated["gaps"] += [name] * part.missing
    lists = {keyword: names for keyword, names in stated.items() if names}
    if kind.shape == "record":
        yield from [call("rstats.check_columns", data, **lists)] if lists else []
        return
    if kind.item:
        lists["absent"] = sorted(name for name in variables if not kind.field(name))
    else:
        lists["order"] = [name for name, _ in kind.fields]
    lists = {keyword: names for keyword, names in lists.items() if names}
    if "order" in lists:  # the rest are numbers, unless some are of no kind that can be checked
        lists["numbers"] = stated["numbers"]
        if all(part.element in _KEYWORDS for _, part in kind.fields):
            del lists["numbers"]
    yield call(
        "rstats.check_columns",
        data,
        **lists,
        groups=list(kind.groups) or None,
        labels={name: dict(part.labels) for name, part in kind.fields if part.labels} or None,
        rows=kind.fewest if kind.fewest < ROWS_IN_A_FILE else None,
    )
