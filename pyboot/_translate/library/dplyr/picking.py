"""``across`` and its kin inside an expression, as in ``rowMeans(across(a:c))``."""

import functools

from ...._rlang.syntax import Argument, Name, call as r_call
from ...model.context import Context
from ...model.kinds import Kind
from ...model.python import call, code, method
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import ANY_COLUMN, Value, literal
from ..base.choosing import with_columns
from ..base.choosing_later import chosen_later, kinds_in
from ..base.frame_parts import any_column
from .across import each_column, independent
from .across_later import Loop, for_each, loop_of
from .evaluating import current_rows


def _arguments(t: Context) -> tuple[Kind, str, list[Argument]]:
    written = t.invocation.arguments
    arguments = [Argument(label, node) for label, node in written if not isinstance(node, Value)]
    return current_rows(t).kind, t.invocation.entry.name, arguments


def _by_loop(t: Context, loop: Loop) -> Value:
    rows = current_rows(t)
    rows = rows.but(kind=rows.kind.but(groups=rows.kind.groups or rows.kind.order))
    if [type(body) for body in loop.bodies.values()] == [Name]:
        choice = chosen_later(t, rows, [loop.columns])
        node = code("_0[_1]", rows, choice.names)
        column = any_column(rows.kind, kinds_in(rows.kind, choice))
    else:
        columns, column, _ = for_each(t, rows, loop)
        node = call("pd.DataFrame", columns)
    return Value(node, Kind("frame", size=rows.kind.size, fewest=rows.kind.fewest, item=column))


@translates("across", "pick")
def _across(t: Context, *options: Unevaluated) -> Value:
    del options
    if loop := loop_of(t, *_arguments(t)):
        return _by_loop(t, loop)
    return t.r("tibble::tibble", *independent(each_column(t, *_arguments(t))))


@translates("cur_data")
def _other_columns(t: Context) -> Value:
    return t.r("dplyr::pick", r_call("everything"))


@translates("cur_group")
def _keys(t: Context) -> Value:
    rows = current_rows(t)
    return t.r("head", with_columns(rows, rows.kind.order), literal(1))


@translates("if_any", "if_all")
def _if_any(t: Context, *options: Unevaluated) -> Value:
    del options
    is_all = t.invocation.entry.name == "if_all"
    if loop := loop_of(t, *_arguments(t)):
        return _in_each_row(_by_loop(t, loop), is_all)
    tests: list[Lazy] = [node for _, node in each_column(t, *_arguments(t)) if node]
    joined = functools.partial(t.r, "&" if is_all else "|")
    return t.value(functools.reduce(joined, tests)) if tests else literal(is_all)


def _in_each_row(tests: Value, is_all: bool) -> Value:
    """Ranking NA halfway between false and true gives R's logic by the least or the greatest."""
    missing = (tests.kind.item or ANY_COLUMN).missing
    if missing:
        ranked = code("_0.astype(float).fillna(0.5)", tests)
        node = code("_0.replace(0.5, np.nan)", method(ranked, "min" if is_all else "max", axis=1))
    else:
        node = method(tests, "all" if is_all else "any", axis=1)
    return Value(node, Kind("column", "logical", missing, tests.kind.size, tests.kind.fewest))
