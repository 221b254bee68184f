"""The package readr."""

import math

from ..._rlang.syntax import Argument, Call, Constant, Function, Name, Node, is_call
from ..model.context import Context, constant
from ..model.kinds import Untranslatable, result, scalar
from ..model.python import Code, call, lift, method
from ..model.survey import function_name
from ..model.table import Lazy, Parameter, enter, translates
from ..model.traits import Class, Trait
from ..model.values import Value, array, as_node, as_option, frame, literal, single
from ..rewrite.forms import from_package
from .base.frames import assigned
from .forwarding import signature_of
from .passing import with_truth_values
from .reading import read_table

_TYPES = {"logical": "l", "integer": "i", "double": "d", "number": "n", "character": "c"}
_TYPES |= {"factor": "f", "date": "D", "datetime": "T", "time": "t", "guess": "?", "skip": "_"}
_CONVERSIONS = {"col_date": "as.Date", "col_factor": "factor"}
_IGNORED = "show_col_types progress lazy num_threads"


def _column_types(t: Context, node: Lazy) -> Value | Code:
    """Read ``cols(id = col_character(), .default = "d")`` as a dict of letters."""
    name = function_name(node) if isinstance(node, Call) else ""
    if not isinstance(node, Call) or name not in ("cols", "cols_only", "list"):
        return single(t.value(node))
    letters = {".default": "_"} if name == "cols_only" else {}
    for label, part in node.arguments:
        is_plain = isinstance(part, Call) and not part.arguments
        kind = function_name(part).removeprefix("col_") if isinstance(part, Call) else ""
        if label and is_plain and kind in _TYPES:
            letters[label] = _TYPES[kind]
        elif label and _is_converted(part):
            letters[label] = "c"
        elif label and isinstance(part, Constant) and part.value in _TYPES.values():
            letters[label] = str(part.value)
        else:
            raise Untranslatable("a column's type with no name, or with options")
    return lift(letters)


def _is_converted(node: Node | None) -> bool:
    """Tell whether a column has a format or levels, and so is read as text first."""
    return (
        isinstance(node, Call) and function_name(node) in _CONVERSIONS and len(node.arguments) == 1
    )


def _converted(t: Context, data: Value, types: Lazy | None) -> Value:
    for label, part in types.arguments if isinstance(types, Call) else ():
        if label and isinstance(part, Call) and _is_converted(part):
            data = t.once(data, "data")
            column = t.r("[[", data, literal(label))
            column = t.r(_CONVERSIONS[function_name(part)], column, part.operands[0])
            data = assigned(data, {label: column})
    return data


def _settings_of(node: Lazy) -> dict[str, Node]:
    known = ("decimal_mark", "grouping_mark", "encoding")
    is_locale = isinstance(node, Call) and function_name(node) == "locale"
    if not (isinstance(node, Call) and is_locale and all(k in known for k, _ in node.arguments)):
        raise Untranslatable("a locale with other settings than the marks and the encoding")
    return {str(label): part for label, part in node.arguments if part}


def _locale(t: Context, node: Lazy) -> Code:
    return lift({label: single(t.value(part)) for label, part in _settings_of(node).items()})


def _as_source(t: Context, file: Value) -> Value:
    """Lines in ``I()`` are the data themselves."""
    is_data = any(
        is_call(node, "I") for _, node in t.invocation.arguments if isinstance(node, Call)
    )
    is_lines = isinstance(file.kind.known, str) and "\n" in file.kind.known
    return t.r("textConnection", file) if is_data and not is_lines else file


def _of_each(t: Context, files: Value, column: Value | None) -> Value:
    """Read several files as one table, with a column of their names if that is wanted."""
    others = [
        Argument(k, as_node(node)) for k, node in t.invocation.arguments if node and k != "id"
    ]
    if others[0].name not in (None, "file"):
        raise Untranslatable("several files are read, and are not named first")
    reading = from_package("readr", t.invocation.entry.name, Name(".file"))
    reading.arguments += tuple(others[1:])
    files = t.once(array(files), "files")
    files = t.r("setNames", files, files) if column else files
    return t.r("purrr::map_dfr", files, Function((Argument(".file", None),), reading), _id=column)


def _reader(name: str) -> None:
    function = f"rstats.readr.{name}"
    readers = {"col_types": _column_types, "locale": _locale}

    def build(
        t: Context,
        /,
        file: Value,
        col_select: Lazy | None = None,
        id: Value | None = None,
        **arguments: Lazy,
    ) -> Value:
        file = _as_source(t, file)
        if id or (file.kind.is_flat and file.kind.size != 1):
            return _of_each(t, file, id)
        options = {
            key: readers[key](t, node) if key in readers else as_option(t.value(node))
            for key, node in arguments.items()
        }
        data = read_table(
            t, function, file, options, {"col_types": {".default": "c"}}, Trait.TIBBLE
        )
        data = _converted(t, data, arguments.get("col_types"))
        return t.r("dplyr::select", data, col_select) if col_select else data

    taken = [
        p._replace(is_lazy=p.name in readers) for p in signature_of(function, f"readr::{name}")
    ]
    taken.append(Parameter("col_select", "col_select", is_lazy=True, by_position=False))
    taken.append(Parameter("id", "id", by_position=False))
    enter(f"readr::{name}", build, taken, ignores=_IGNORED)


for _name in "read_csv", "read_csv2", "read_tsv", "read_delim":
    _reader(_name)


def _without(t: Context, x: Value, gaps: Value | None) -> Value:
    """Make NA of the texts that stand for it."""
    if gaps is None:
        return x
    x = t.once(x)
    return t.r("ifelse", t.r("%in%", x, gaps), literal(math.nan), x)


@translates("parse_number")
def _parse_number(
    t: Context, x: Value, na: Value | None = None, locale: Lazy | None = None
) -> Value:
    """It is the first number in each text, with any marks of thousands left out."""
    marks = {k: constant(t, t.value(v)) for k, v in _settings_of(locale).items()} if locale else {}
    has_comma = marks.get("decimal_mark") == "," or marks.get("grouping_mark") == "."
    if marks.get("grouping_mark", ",") not in (",", "."):
        raise Untranslatable("a locale that marks thousands with neither a comma nor a point")
    x = _without(t, x, na)
    x = t.r("chartr", literal(",."), literal(".,"), x) if has_comma else x
    number = literal(r"-?(\d[\d,]*\.?\d*|\.\d+)([eE][-+]?\d+)?")
    found = t.r("stringr::str_extract", x, number)
    return t.r("as.numeric", t.r("gsub", literal(","), literal(""), found))


@translates("parse_double")
def _parse_double(t: Context, x: Value, na: Value | None = None) -> Value:
    return t.r("as.numeric", _without(t, x, na))


@translates("parse_integer")
def _parse_integer(t: Context, x: Value, na: Value | None = None) -> Value:
    whole = t.r("stringr::str_extract", _without(t, x, na), literal(r"^\s*[-+]?\d+\s*$"))
    return t.r("as.numeric", whole)


@translates("parse_date")
def _parse_date(
    t: Context, x: Value, format: Value | None = None, na: Value | None = None
) -> Value:
    return t.r("as.Date", _without(t, x, na), format or literal("%Y-%m-%d"))


@translates("format_csv", "format_tsv")
def _as_text(t: Context, x: Value, na: Value | None = None) -> Value:
    output = t.named(Value(call("io.StringIO"), result(Class.CONNECTION)), "output")
    delim = "\t" if t.invocation.entry.name == "format_tsv" else None
    t.emit(
        call("rstats.readr.write_csv", with_truth_values(t, frame(x)), output, na=na, delim=delim)
    )
    return Value(method(output, "getvalue"), scalar("text"))
