"""Calling a function on each item."""

import ast
from collections.abc import Sequence

from ...._rlang.syntax import Argument, Call, Constant, Function, Name, Node, is_call
from ...model.bindings import Binding
from ...model.context import Context, constant
from ...model.kinds import SPECIAL, Kind, OwnFunction, Untranslatable
from ...model.survey import survey
from ...model.table import DOTS, Lazy, labelled, translates
from ...model.values import (
    Value,
    array_of,
    as_node,
    bare,
    column_names,
    count,
    effect,
    literal,
    single,
)
from ...rewrite.forms import from_base_name, from_package
from ..base.lists import items_apart
from ..base.subscripts import part_of
from ..list_columns import each_of

_TYPES = ("dbl", "int", "lgl", "chr", "vec")
_WITH_NAMES = ("record", "frame", "named")


def as_function(t: Context, node: Lazy, arity: int = 1, default: Value | None = None) -> Lazy:
    """Write out purrr's short forms: names or places to take, and a formula of several values."""
    if steps := _steps_in(t, node):
        options = [Argument(".default", as_node(t.once(default, "default")))] if default else []
        taking = from_package("purrr", "pluck", Name(".x"), *steps)
        return Function(
            (Argument(".x", None),), Call(taking.function, (*taking.arguments, *options))
        )
    if not (isinstance(node, Call) and node.name == "~" and len(node.operands) == 1):
        return node
    used = survey([node]).mentions
    if DOTS in used and used.keys().isdisjoint((".", ".x", ".y", "..1", "..2", "..3")):
        return Function((Argument(DOTS, None),), node.operands[0], node.span)
    if DOTS in used:
        raise Untranslatable("a formula's dots stand for its own arguments, which it also names")
    if arity == 1 and "..1" not in used:
        return node
    spellings = [(".x", "..1", "."), (".y", "..2"), *((f"..{k + 1}",) for k in range(2, arity))]
    names = (
        next((name for name in names if name in used), names[0]) for names in spellings[:arity]
    )
    return Function(tuple(Argument(name, None) for name in names), node.operands[0], node.span)


def _steps_in(t: Context, node: Lazy) -> list[Node]:
    if isinstance(node, Call) and node.name in ("c", "list"):
        return node.operands
    found = t.scope.find(node.name) if isinstance(node, Name) else None
    is_key = isinstance(found, Binding) and found.kind.shape == "scalar"
    return [as_node(node)] if is_key or isinstance(node, Constant) else []


def _mapped(
    t: Context, inputs: Sequence[Value], f: Lazy, extra: Sequence[Value], as_list: bool
) -> Value:
    default = next((v for v in extra if v.label == ".default" and _steps_in(t, f)), None)
    f = as_function(t, f, len(inputs), default)
    extra = [value for value in extra if value is not default]
    try:
        with t.attempt():
            return _by_a_loop(t, inputs, f, extra, as_list)
    except Untranslatable as reason:
        # Each call may need code of its own, as when its item names a column.
        if "must be written as a constant" not in str(reason):
            raise
        apart = [_apart(t, values) for values in inputs]
        if not all(apart) or len(set(map(len, apart))) > 1:
            raise
    function, results = t.function(f), []
    for items in zip(*apart, strict=True):
        passed = [*(item.but(label=None) for item in items), *extra]
        results.append(t.apply(function, labelled(passed), "each").but(label=items[0].label))
    made = t.r("list" if as_list else "c", *labelled(results))
    return made.but(visible=any(result.kind.shape != "null" for result in results))


def _apart(t: Context, x: Value) -> list[Value]:
    if x.kind.shape in ("vector", "scalar") and x.kind.element == "text" and x.kind.known:
        words = constant(t, x)
        return list(map(literal, words if isinstance(words, tuple) else [words]))
    return items_apart(t, x) or []


def _by_a_loop(
    t: Context, inputs: Sequence[Value], f: Lazy, extra: Sequence[Value], as_list: bool
) -> Value:
    """Inputs with names give results with names, which is how base R's functions work."""
    first = inputs[0]
    has_names = first.kind.shape in _WITH_NAMES
    if len(inputs) == 1 and as_list and (has_names or first.kind.parts):
        return t.r("lapply", first, f, *labelled(extra))
    if len(inputs) == 1 and (has_names or first.kind.parts):
        return t.r("sapply", first, f, *labelled(extra))
    if has_names or len({value.kind.size == 1 for value in inputs}) > 1:
        options = {"SIMPLIFY": literal(not as_list), "USE_NAMES": literal(has_names)}
        more = t.r("list", *labelled(extra)) if extra else None
        return t.r("mapply", f, *inputs, MoreArgs=more, **options)
    results, each = t.mapped(f, [each_of(values) for values in inputs], extra)
    size, fewest = first.kind.length, first.kind.fewest
    if as_list:
        kind = Kind("list", size=size, fewest=fewest, item=each.kind)
        return Value(results, kind, visible=each.kind.shape != "null")
    if each.kind.element == "date" and each.kind.is_flat:
        return t.r("do.call", from_base_name("c"), Value(results, Kind("list", item=each.kind)))
    if each.kind.element in ("factor", *SPECIAL):
        raise Untranslatable("factors or times are gathered from each call")
    each = single(each)
    node = array_of(ast.ListComp(each.code, results.generators), each.kind)
    return Value(node, each.kind.elements("vector", size, fewest))


def _in_parallel(t: Context, inputs: Value, f: Lazy) -> tuple[list[Value], Lazy]:
    """Take apart the inputs of ``pmap``. Also return a function that takes them by position."""
    inputs = t.once(inputs, "inputs")
    f = (
        as_function(t, f)
        if is_call(as_node(f), "~") and DOTS in survey([as_node(f)]).mentions
        else f
    )
    names = list(column_names(inputs.kind) or ())
    if inputs.kind.shape == "frame" and inputs.kind.item and isinstance(f, Function):
        *wanted, (last, _) = f.parameters or [Argument(None, None)]
        if last == DOTS and DOTS not in survey([f.body]).mentions:  # it picks columns by name
            names = [str(name) for name, _ in wanted]
    if not names and not (inputs.kind.shape == "list" and inputs.kind.size):
        raise Untranslatable("pmap() of inputs that are not known")
    if not names:
        return [t.r("[[", inputs, literal(k + 1)) for k in range(inputs.kind.size or 0)], f
    if not (isinstance(f, Call) and f.name == "~"):
        function = t.function(f)
        own = function.kind.function
        formals = [str(n) for n, _ in own.node.parameters] if isinstance(own, OwnFunction) else []
        if set(formals[: len(names)]) == set(names):
            names = formals[: len(names)]
        else:
            passed = Call(as_node(function), tuple(Argument(n, Name(n)) for n in names))
            passed.arguments += (Argument(None, Name(DOTS)),)
            f = Function(tuple(Argument(name, None) for name in (*names, DOTS)), passed)
    return [part_of(t, inputs, name, exact=True) for name in names], f


def _finished(t: Context, results: Value, suffix: str, key: Value | None) -> Value:
    if suffix in ("_dfr", "_df"):
        return t.r("dplyr::bind_rows", results, _id=key)
    if key is not None:
        raise Untranslatable(f"{t.invocation.entry.name}() with the argument .id")
    if results.kind.is_tree and suffix:  # purrr stops unless each result is one value
        has_names = isinstance(results.code, ast.Call) and isinstance(
            results.code.args[0], ast.Dict | ast.DictComp
        )
        return results.but(kind=bare(results).kind.but(shape="named" if has_names else "vector"))
    return t.r("purrr::list_cbind", results) if suffix == "_dfc" else results


def _with_keys(t: Context, x: Value) -> list[Value]:
    x = t.once(x, "items")
    if x.kind.shape in ("record", "frame") and (names := column_names(x.kind)):
        return [x, t.r("c", *map(literal, names))]
    return [x, t.r("names" if x.kind.shape in _WITH_NAMES else "seq_along", x)]


def _walked(t: Context, inputs: Sequence[Value], f: Lazy, extra: Sequence[Value] = ()) -> Value:
    """Make the calls for what they do. rewrite/pipes.py hands on the input."""
    match _mapped(t, inputs, f, extra, as_list=True).code:
        case ast.Call(ast.Name("dict"), [ast.Call(ast.Name("zip"), [_, ast.ListComp() as calls])]):
            return effect(calls)  # the names are not needed
        case results:
            return effect(results)


@translates("walk", ignores=".progress", takes_dates=True)
def _walk(t: Context, _x: Value, _f: Lazy, *extra: Value) -> Value:
    return _walked(t, [_x], _f, extra)


@translates("iwalk", takes_dates=True)
def _walk_with_keys(t: Context, _x: Value, _f: Lazy) -> Value:
    return _walked(t, _with_keys(t, _x), _f)


@translates("walk2", takes_dates=True)
def _walk_two(t: Context, _x: Value, _y: Value, _f: Lazy) -> Value:
    return _walked(t, [_x, _y], _f)


@translates("pwalk", ignores=".progress")
def _walk_many(t: Context, _l: Value, _f: Lazy, *extra: Value) -> Value:
    return _walked(t, *_in_parallel(t, _l, _f), extra)


def _family(suffix: str) -> None:
    as_list = suffix.removeprefix("_") not in _TYPES
    ignores = "" if suffix.startswith("_df") else ".progress"
    refuses = ".ptype" if suffix == "_vec" else ""

    @translates(f"map{suffix}", takes_dates=True, ignores=ignores, refuses=refuses)
    def one(t: Context, _x: Value, _f: Lazy, *extra: Value, _id: Value | None = None) -> Value:
        return _finished(t, _mapped(t, [_x], _f, extra, as_list), suffix, _id)

    @translates(f"map2{suffix}", takes_dates=True, ignores=ignores, refuses=refuses)
    def two(
        t: Context, _x: Value, _y: Value, _f: Lazy, *extra: Value, _id: Value | None = None
    ) -> Value:
        return _finished(t, _mapped(t, [_x, _y], _f, extra, as_list), suffix, _id)

    def indexed(t: Context, _x: Value, _f: Lazy, *, _id: Value | None = None) -> Value:
        return _finished(t, _mapped(t, _with_keys(t, _x), _f, (), as_list), suffix, _id)

    if suffix != "_df":  # purrr has no imap_df
        translates(f"imap{suffix}", takes_dates=True, ignores=ignores)(indexed)

    @translates(f"pmap{suffix}", takes_dates=True, ignores=ignores, refuses=refuses)
    def many(t: Context, _l: Value, _f: Lazy, *extra: Value, _id: Value | None = None) -> Value:
        return _finished(t, _mapped(t, *_in_parallel(t, _l, _f), extra, as_list), suffix, _id)


for _suffix in "", "_dfr", "_dfc", "_df", *(f"_{name}" for name in _TYPES):
    _family(_suffix)


@translates("rerun")
def _rerun(t: Context, _n: Value, expr: Lazy) -> Value:
    return t.r("replicate", count(_n), expr, simplify=literal(False))
