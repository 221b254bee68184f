"""Housekeeping: what a script does to its machine and tells of it, which changes no result."""

import os

from ...._rlang.syntax import Call
from ...model.constants import ABOUT_R
from ...model.context import Context
from ...model.kinds import Untranslatable, scalar
from ...model.python import call, draws_in
from ...model.rows import row
from ...model.table import Unevaluated, translates
from ...model.values import NOTHING, Value, effect, literal, single

_IN_THE_LOCAL_ZONE = {"as.POSIXct", "as.POSIXlt", "strptime", "ISOdatetime", "difftime", "with_tz"}


@translates(
    *(
        "Sys.sleep",
        "warnings",
        "traceback",
        "utils::flush.console",
        "utils::View",
    ),
    *("utils::txtProgressBar", "utils::setTxtProgressBar"),
)
def _without_effect(t: Context, *arguments: Unevaluated) -> Value:
    """Those of their arguments that do something, as a pipe into View() may, are still run."""
    for _, node in arguments:
        if isinstance(node, Call) and any(draws_in((value := t.value(node)).code)):
            t.emit(value.code)
    return NOTHING


@translates("tictoc::tic", "tictoc::toc", ignores="msg quiet log func.tic func.toc")
def _stopwatch(t: Context, *arguments: Unevaluated) -> Value:
    del arguments
    return NOTHING


@translates("Sys.setenv")
def _set_variables(t: Context, *values: Value) -> Value:
    settings = {value.label: single(t.r("as.character", value)) for value in values}
    if settings.keys() & {"LC_COLLATE", "LC_ALL"} and "sort" in t.files.mentioned:
        raise Untranslatable("the locale may change later results")
    setting = call("os.environ.update", settings)
    if "TZ" not in settings or not _IN_THE_LOCAL_ZONE & {*t.files.mentioned}:
        return effect(setting)
    t.emit(setting)
    return effect(call("time.tzset"))


@translates(
    *(
        "utils::sessionInfo",
        "utils::citation",
        "utils::packageVersion",
        "utils::packageDescription",
    ),
    *("sessioninfo::session_info", "devtools::session_info", "R.Version", "Sys.info", "search"),
    *("getRversion", ".libPaths", "utils::installed.packages"),
)
def _about_r(t: Context, *arguments: Unevaluated) -> Value:
    del arguments
    return ABOUT_R.but(kind=ABOUT_R.kind.but(maker=t.invocation.entry.name))


@translates("parallel::detectCores", ignores="logical all.tests")
def _cores(t: Context) -> Value:
    return Value(call("os.cpu_count"), scalar("integer", least=1))


@translates("Sys.getenv")
def _variable(t: Context, x: Value, unset: Value | None = None) -> Value:
    default = single(unset or literal(""))
    default = default if default.kind.missing else t.r("as.character", default)
    node = call("os.environ.get", single(x), default)
    is_unset = isinstance(x.kind.known, str) and x.kind.known not in os.environ
    known = default.kind.known if is_unset and unset else None
    return Value(node, scalar("text", missing=default.kind.missing, setting=known))


row("base::date", "time.ctime", scalar("text"))
