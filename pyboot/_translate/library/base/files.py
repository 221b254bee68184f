"""Files."""

import ast
import inspect
from collections.abc import Callable

from .... import rstats
from ...model.kinds import UNKNOWN, Kind, Untranslatable, scalar
from ...model.lines import assignment, statement
from ...model.python import call, code, lift, method
from ...model.table import Lazy, given, translates
from ...model.values import (
    ANY_COLUMN,
    NOTHING,
    ROWS_IN_A_FILE,
    Value,
    constant,
    effect,
    listed,
    literal,
    single,
)
from ...walk.translator import Translator
from ..forwarding import argument, spelled
from .subscripts import part_of

_OPTIONS = list(inspect.signature(rstats.read_table).parameters)


def _table(has_factors: bool = False, tag: str = "") -> Kind:
    return Kind(
        "frame",
        fewest=ROWS_IN_A_FILE,
        item=ANY_COLUMN.but(element="any" if has_factors else "plain"),
        tag=tag,
    )


def _reader(name: str, function: str, **defaults: object) -> None:
    own = [p for p in inspect.signature(getattr(rstats, function)).parameters if p != "kwargs"]
    names = list(dict.fromkeys([*own, *_OPTIONS]))

    @translates(name, parameters=names)
    def build(t: Translator, /, **arguments: Value) -> Value:
        values = {key: argument(t, value) for key, value in given(**arguments).items()}
        if "row_names" in arguments and "row_names" not in values:
            values["row_names"] = code("False")
        has_factors = bool({"stringsAsFactors", "as_is", "colClasses"} & values.keys())
        return Value(
            spelled(
                f"rstats.{function}",
                names,
                {**values, **{k: v for k, v in defaults.items() if k not in values}},
                1,
            ),
            _table(has_factors),
        )


_reader("read.csv", "read_csv")
_reader("read.csv2", "read_csv2")
_reader("read.table", "read_table")
_reader("read.delim", "read_csv", sep="\t")


def _readr(name: str, **settings: object) -> None:
    @translates(name)
    def build(
        t: Translator,
        file: Value,
        col_names: Value | None = None,
        *,
        na: Value | None = None,
        skip: Value | None = None,
        show_col_types: Lazy | None = None,
    ) -> Value:
        if constant(col_names, True) is not True:
            raise Untranslatable(f"{name}() without a row of names")
        missing = listed(na) if na else ["", "NA"]
        node = call(
            "pd.read_csv",
            file,
            **settings,
            skiprows=skip,
            na_values=missing,
            keep_default_na=False,
            skipinitialspace=True,
            float_precision="round_trip",
        )
        return Value(node, _table(tag="tibble"))


_readr("read_csv")
_readr("read_tsv", sep="\t")
_readr("read_csv2", sep=";", decimal=",", thousands=".")


@translates("read_excel", "read_xlsx", "read_xls")
def _read_excel(
    t: Translator,
    path: Value,
    sheet: Value | None = None,
    *,
    na: Value | None = None,
    skip: Value | None = None,
) -> Value:
    chosen = constant(sheet)
    name = chosen - 1 if isinstance(chosen, int) else chosen
    node = call(
        "pd.read_excel",
        path,
        sheet_name=name,
        skiprows=skip,
        na_values=listed(na) if na else [""],
        keep_default_na=False,
    )
    return Value(node, _table(tag="tibble"))


@translates("readRDS", "read_rds")
def _read_rds(t: Translator, file: Value) -> Value:
    return Value(call("interop.read_r", file), UNKNOWN)


@translates("load")
def _load(t: Translator, file: Value) -> Value:
    """Names that the script never assigns are then sought in the workspace."""
    if t.scope is not t.top:
        raise Untranslatable("load() inside a function")
    name = t.names.invented("workspace")
    loaded = call("interop.read_r", file)
    is_first = "load" not in t.attached_names
    t.before.append(
        assignment(name, loaded if is_first else code("_0 | _1", ast.Name(name), loaded))
    )
    workspace = Value(ast.Name(name), UNKNOWN)
    if taken := sorted(n for n in t.top.bindings if t.top.survey.assigned[n]):
        test = code("_0.keys().isdisjoint(_1)", workspace, taken)
        t.before.append(
            statement(ast.Assert(test, lift("in R, the file would replace a variable")))
        )

    def find(wanted: str, further: Callable[[], Value | None]) -> Value:
        other = further()
        return (
            part_of(t, workspace, wanted, exact=True).but(source=wanted)
            if other is None or other.kind.shape == "function"
            else other
        )

    if is_first:
        t.attached.append(find)
        t.attached_names.append("load")
    return NOTHING


@translates("file.path")
def _file_path(t: Translator, *parts: Value) -> Value:
    return t.r("paste", *parts, sep=literal("/"))


def _path_function(name: str, function: str) -> None:
    @translates(name)
    def build(t: Translator, *parts: Value) -> Value:
        return Value(call(function, *map(single, parts)), scalar("text"))


for _name, _function in {
    "getwd": "os.getcwd",
    "dirname": "os.path.dirname",
    "basename": "os.path.basename",
    "normalizePath": "os.path.abspath",
    "here": "here",
}.items():
    _path_function(_name, _function)


@translates("read_dta")
def _read_stata(t: Translator, file: Value) -> Value:
    """Stata's bytes and single precision would overflow and round in NumPy."""
    return Value(
        call("pd.read_stata", file, convert_categoricals=False, preserve_dtypes=False),
        _table(tag="tibble"),
    )


@translates("setwd")
def _setwd(t: Translator, dir: Value) -> Value:
    is_plain = not str(dir.kind.constant or "~").startswith("~")
    return effect(call("os.chdir", dir if is_plain else call("os.path.expanduser", single(dir))))


@translates("write.csv")
def _write_csv(t: Translator, x: Value, file: Value, *, row_names: Value | None = None) -> Value:
    table = t.once(t.r("as.data.frame", x), "frame")
    if not constant(row_names, True):
        return effect(method(table, "to_csv", file, index=False, na_rep="NA"))
    labelled = method(table, "set_axis", t.r("rownames", table))
    return effect(method(labelled, "to_csv", file, na_rep="NA"))
