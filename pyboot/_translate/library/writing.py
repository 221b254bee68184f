"""Writing tables to files."""

import functools
import operator

import pyboot

from ..model.context import Context, constant
from ..model.kinds import Untranslatable
from ..model.python import Code, call, lift
from ..model.table import given, translates
from ..model.traits import Trait
from ..model.values import Value, effect, frame, literal
from .passing import labelled_as_known, matrix_option, numbered_as_in_r, with_truth_values
from .reading import known_option, source_of
from .written import note_table

_IGNORED = "progress num_threads"


def _written(
    t: Context, function: str, table: Value, file: Value | None, **options: Value | Code | None
) -> Value:
    passed = {key: value for key, value in options.items() if value is not None}
    if file is None or file.kind.constant == "":
        return effect(call(function, table, **passed))
    try:
        settings = {key: known_option(value) for key, value in passed.items()}
    except ValueError:
        note_table(t, file, table.kind, None)
    else:
        write = functools.partial(operator.attrgetter(function)(pyboot), **settings)
        note_table(t, file, table.kind, write, appends=bool(settings.get("append")))
    return effect(call(function, table, source_of(file), **passed))


def _as_written(t: Context, x: Value) -> Value:
    table = t.r("as.data.frame", x) if x.kind.has(Trait.COUNTS) and x.kind.is_flat else x
    return with_truth_values(t, labelled_as_known(numbered_as_in_r(table)))


def _as_matrix(table: Value) -> Code | None:
    return lift(True) if matrix_option(table) else None


@translates("utils::write.csv", "utils::write.csv2")
def _write_csv(
    t: Context,
    x: Value,
    file: Value | None = None,
    *,
    quote: Value | None = None,
    na: Value | None = None,
    row_names: Value | None = None,
) -> Value:
    table = _as_written(t, x)
    options = {**given(quote=quote, na=na, row_names=row_names), "as_matrix": _as_matrix(table)}
    if t.invocation.entry.name == "write.csv":
        return _written(t, "rstats.write_csv", table, file, **options)
    own = {"sep": lift(";"), "dec": lift(","), "qmethod": lift("double")}
    own |= {"col_names": lift(None)} if constant(t, row_names, True) else {}
    return _written(t, "rstats.write_table", table, file, **options, **own)


@translates("utils::write.table")
def _write_table(
    t: Context,
    x: Value,
    file: Value | None = None,
    append: Value | None = None,
    quote: Value | None = None,
    sep: Value | None = None,
    *,
    na: Value | None = None,
    dec: Value | None = None,
    row_names: Value | None = None,
    col_names: Value | None = None,
) -> Value:
    if any(names and names.kind.element == "text" for names in (row_names, col_names)):
        raise Untranslatable("write.table() with other names than the table's own")
    table, is_blank = _as_written(t, x), col_names and col_names.kind.element == "none"
    return _written(
        t,
        "rstats.write_table",
        table,
        file,
        **given(append=append, quote=quote, sep=sep, na=na, dec=dec, row_names=row_names),
        col_names=lift(None) if is_blank else col_names,
        as_matrix=_as_matrix(table),
    )


@translates("readr::write_csv", "readr::write_tsv", ignores=_IGNORED)
def _write_tidily(
    t: Context, x: Value, file: Value, na: Value | None = None, append: Value | None = None
) -> Value:
    delim = lift("\t") if t.invocation.entry.name == "write_tsv" else None
    table = with_truth_values(t, frame(x))
    return _written(t, "rstats.readr.write_csv", table, file, na=na, append=append, delim=delim)


@translates("readr::write_delim", ignores=_IGNORED)
def _write_delimited(
    t: Context,
    x: Value,
    file: Value,
    delim: Value | None = None,
    na: Value | None = None,
    append: Value | None = None,
) -> Value:
    table, delim = with_truth_values(t, frame(x)), delim or literal(" ")
    return _written(t, "rstats.readr.write_csv", table, file, na=na, append=append, delim=delim)
