"""The verbs that end in _at, _if and _all, which came before ``across``."""

import functools
from collections.abc import Callable, Sequence

from ...._rlang.syntax import Argument, Call, Name, Node, call as r_call
from ...model.context import Context
from ...model.kinds import Untranslatable
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import Value, as_node, frame
from ...rewrite.lambdas import applied
from ..base.choosing import chosen, passing
from ..base.choosing_later import are_named
from .across import listed_functions, without_keys
from .selecting import renamed_by

# It gets the frame, the columns that are chosen, the functions, and more arguments for those.
Verb = Callable[[Context, Value, list[str], Node | None, Sequence[Argument]], Value]


def _code(node: Lazy | None) -> Node | None:
    if isinstance(node, Value):
        raise Untranslatable("a verb's function or columns are computed")
    return node


def _scoped(name: str, verb: Verb, sees_keys: bool = False) -> None:
    def run(
        t: Context, data: Value, names: list[str], funs: Lazy | None, extra: Sequence[Unevaluated]
    ) -> Value:
        if dotted := [label for label, _ in extra if label and label.startswith(".")]:
            raise Untranslatable(f"{t.invocation.entry.name}() with the argument {dotted[0]}")
        return verb(t, data, names, _code(funs), [Argument(k, _code(n)) for k, n in extra])

    def as_across(
        t: Context, data: Value, columns: Node, funs: Lazy | None, extra: Sequence[Unevaluated]
    ) -> Value | None:
        """Only ``across`` can loop over columns that are not known."""
        if sees_keys or not frame(data).kind.item or funs is None or listed_functions(_code(funs)):
            return None
        across = r_call("across", columns, as_node(funs))
        across.arguments += tuple(Argument(label, _code(node)) for label, node in extra)
        return t.r(f"dplyr::{name}", data, across)

    def seen(data: Value) -> Value:
        return frame(data) if sees_keys else data.but(kind=without_keys(frame(data).kind))

    @translates(f"{name}_all")
    def on_all(t: Context, _tbl: Value, _funs: Lazy | None = None, *options: Unevaluated) -> Value:
        if by_across := as_across(t, _tbl, r_call("everything"), _funs, options):
            return by_across
        return run(t, _tbl, chosen(t, seen(_tbl).kind, [r_call("everything")]), _funs, options)

    @translates(f"{name}_at")
    def at(
        t: Context, _tbl: Value, _vars: Lazy, _funs: Lazy | None = None, *options: Unevaluated
    ) -> Value:
        is_open = not are_named(t, seen(_tbl).kind, [_vars])
        by_across = as_across(t, _tbl, as_node(_vars), _funs, options) if is_open else None
        return by_across or run(t, _tbl, chosen(t, seen(_tbl).kind, [_vars]), _funs, options)

    @translates(f"{name}_if")
    def where(
        t: Context, _tbl: Value, _predicate: Lazy, _funs: Lazy | None = None, *options: Unevaluated
    ) -> Value:
        columns = r_call("where", as_node(_predicate))
        if name == "select" and _funs is None:
            return t.r("dplyr::select", _tbl, columns)
        if by_across := as_across(t, _tbl, columns, _funs, options):
            return by_across
        return run(t, _tbl, passing(seen(_tbl).kind, _code(_predicate) or Name("")), _funs, options)


def _making(
    verb: str,
    t: Context,
    data: Value,
    names: list[str],
    funs: Node | None,
    extra: Sequence[Argument],
) -> Value:
    """All columns go through one function before the next."""
    functions = listed_functions(funs) or [Argument(None, funs)]
    if len(functions) > 1 and not all(label for label, _ in functions):
        raise Untranslatable("several functions that have no names")
    columns = [
        Unevaluated(
            name if not label else label if len(names) == 1 else f"{name}_{label}",
            applied(function, Name(name), extra) if function else Name(name),
        )
        for label, function in functions
        for name in names
    ]
    return t.r(f"dplyr::{verb}", data, *columns)


def _selecting(
    t: Context, data: Value, names: list[str], funs: Node | None, extra: Sequence[Argument]
) -> Value:
    kept = t.r("dplyr::select", data, *map(Name, names))
    return renamed_by(t, kept, names, funs, extra) if funs else kept


def _renaming(
    t: Context, data: Value, names: list[str], funs: Node | None, extra: Sequence[Argument]
) -> Value:
    return renamed_by(t, data, names, funs, extra) if funs else data


for _verb in "mutate", "summarise", "summarize", "group_by":
    _scoped(_verb, functools.partial(_making, _verb), sees_keys=_verb == "group_by")
_scoped("select", _selecting, sees_keys=True)
_scoped("rename", _renaming, sees_keys=True)


@translates("filter_at")
def _filter_at(t: Context, _tbl: Value, _vars: Lazy, _vars_predicate: Lazy) -> Value:
    test = _vars_predicate
    sign = isinstance(test, Call) and {"all_vars": "&", "any_vars": "|"}.get(function_name(test))
    names = chosen(t, frame(_tbl).kind, [_vars])
    if not (isinstance(test, Call) and sign and names and len(test.operands) == 1):
        raise Untranslatable("filter_at() without all_vars() or any_vars()")
    tests = [applied(r_call("~", *test.operands), Name(name)) for name in names]
    return t.r("dplyr::filter", _tbl, functools.reduce(functools.partial(r_call, sign), tests))
