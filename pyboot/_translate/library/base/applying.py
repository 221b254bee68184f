"""Applying a function to each element, row, column or group."""

import ast
from collections.abc import Sequence

from ...._rlang.syntax import Call, Function, Node, call as r_call, is_call, walk
from ...model.context import Context, constant
from ...model.items import items_of
from ...model.kinds import SPECIAL, UNKNOWN, Kind, OwnFunction, Trait, Untranslatable, matrix
from ...model.lengths import key_of_groups, may_differ
from ...model.python import Code, call, code, draws_in, lift
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import (
    Value,
    array,
    bare,
    count,
    expected,
    flat,
    held,
    is_number,
    literal,
    single,
    stand_in,
)
from ..passing import with_dimnames
from .binding import stacked
from .operators import recycled
from .subscripts import column_of
from .subsets import as_groups

# Those that NumPy or rstats can apply along an axis.
_BY_AXIS = {
    "mean": "rstats.mean",
    "sd": "rstats.sd",
    "var": "rstats.var",
    "median": "rstats.median",
    "sum": "rstats.sum",
    "max": "np.max",
    "min": "np.min",
}
# The translation knows what these give for each column.
_TYPE_TESTS = ("is.numeric", "is.factor", "is.character", "is.logical")
# The length of what these give hangs on the values that they get, or on a count.
_BY_VALUES = {"which", "unique", "setdiff", "intersect", "union", "subset", "na.omit"}
_BY_COUNT = {":", "seq", "seq_len", "rep", "head", "tail", "numeric", "rnorm", "runif", "rexp"}


def _as_list(results: ast.ListComp, each: Value, size: int | None) -> Value:
    return Value(
        results,
        Kind("list", size=size, fewest=size or 0, item=each.kind),
        visible=each.kind.shape != "null",
    )


def _may_be_uneven(each: Kind, code: Node | None) -> bool:
    """Tell whether the length of a result may hang on the item, or on the values drawn."""
    if each.length is not None or not each.is_flat:
        return False
    if isinstance(code, Call) and not code.arguments:  # one of R's, which gets each item
        return not each.fewest or code.name in _BY_VALUES | _BY_COUNT
    own = {str(name) for name, _ in code.parameters} if isinstance(code, Function) else set()
    calls = [part for part in (walk(code) if code else ()) if isinstance(part, Call)]
    return not each.fewest or any(
        part.name in _BY_VALUES
        or (part.name in _BY_COUNT and own & survey([part]).mentions.keys() - _lengths(part))
        for part in calls
    )


def _lengths(node: Call) -> set[str]:
    """Name what is mentioned only for its length, which is taken to be the same for each item."""
    sizes = [part for part in walk(node) if is_call(part, "length", "nrow", "ncol")]
    return set(survey(sizes).mentions)


def _definition(t: Context, function: Lazy) -> Node | None:
    found = t.function(function).kind.function
    if isinstance(found, OwnFunction):
        return found.node
    return r_call(found.name) if found else None


def _simplified(
    results: ast.ListComp, each: Value, size: int | None, fewest: int, source: Node | None = None
) -> Value:
    """Gather results as ``sapply`` does: in a vector, or as the columns of a matrix."""
    is_mixed = each.kind.element == "plain" and each.kind.shape == "scalar"
    if is_mixed:
        return Value(
            call("rstats.simplify2array", results), each.kind.elements("vector", size, fewest)
        )
    if _may_be_uneven(each.kind, source):  # a vector, a matrix or a list
        return Value(call("rstats.simplify2array", results, higher=False), UNKNOWN)
    if each.kind.is_grid and each.kind.length == 1:
        each = single(each)
        results = ast.ListComp(each.code, results.generators)
    kind = each.kind
    if kind.shape == "scalar":
        return Value(call("np.array", results), kind.elements("vector", size, fewest))
    traits = Trait.MAY_DROP if kind.length is None and kind.fewest < 2 else Trait.NONE
    if kind.shape == "named":
        table = kind.elements("table", kind.size, 1).but(width=size, traits=traits)
        return Value(call("rstats.simplify2array", results), table)
    if (kind.is_flat or kind.is_grid) and kind.element != "factor":
        each = flat(each)
        gathered = call("np.column_stack", ast.ListComp(each.code, results.generators))
        return Value(
            gathered,
            each.kind.elements("matrix", each.kind.size, 1).but(width=size, traits=traits),
        )
    if kind.shape in ("record", "list", "frame"):
        raise Untranslatable("lists are gathered into a matrix")
    return _as_list(results, each, size)


def _size(x: Value) -> tuple[int | None, int]:
    if x.kind.shape in ("frame", "record"):
        return (None, 1) if x.kind.item else (len(x.kind.fields), len(x.kind.fields))
    return x.kind.length, x.kind.fewest


@translates("lapply")
def _lapply(t: Context, X: Value, FUN: Lazy, *extra: Value) -> Value:
    X = t.once(X) if X.kind.shape in ("frame", "record") else X
    results, each = t.mapped(FUN, [items_of(X)], extra)
    if X.kind.shape not in ("frame", "record"):
        return _as_list(results, each, _size(X)[0])
    kind = Kind(
        "record",
        fields=tuple((name, each.kind) for name, _ in X.kind.fields),
        item=X.kind.item and each.kind,
    )
    return Value(code("dict(zip(_0, _1, strict=True))", X, results), kind)


@translates("sapply", ignores="USE.NAMES")
def _sapply(
    t: Context,
    X: Value,
    FUN: Lazy,
    *extra: Value,
    simplify: Value | None = None,
) -> Value:
    if not constant(t, simplify, True):
        return _lapply(t, X, FUN, *extra)
    if X.kind.shape == "frame" and not X.kind.item and t.function(FUN).kind.builtin in _TYPE_TESTS:
        test = t.function(FUN).kind.builtin
        return t.r("c", *(Unevaluated(k, t.r(test, column_of(X, k))) for k, _ in X.kind.fields))
    has_names = X.kind.shape in ("frame", "record")
    X = t.once(X) if has_names else X
    results, each = t.mapped(FUN, [items_of(X)], extra)
    found = _simplified(results, each, *_size(X), _definition(t, FUN))
    if has_names and each.kind.shape == "scalar":
        return Value(call("pd.Series", results, call("list", X)), found.kind.but(shape="named"))
    return with_dimnames(t, found, each.kind, call("list", X) if has_names else None)


@translates("vapply", ignores="USE.NAMES")
def _vapply(t: Context, X: Value, FUN: Lazy, FUN_VALUE: Lazy, *extra: Value) -> Value:
    del FUN_VALUE  # R only checks the results against it
    return _sapply(t, X, FUN, *extra)


@translates("mapply", refuses="MoreArgs SIMPLIFY", ignores="USE.NAMES")
def _mapply(t: Context, FUN: Lazy, *values: Value) -> Value:
    if not values or any(value.label for value in values):
        raise Untranslatable("mapply() with named arguments")
    last = max((k for k, v in enumerate(values) if v.kind.shape != "scalar"), default=0)
    sequences, extra = values[: last + 1], values[last + 1 :]
    if any(may_differ(sequences[0].kind, value.kind) for value in sequences[1:]) or any(
        value.kind.shape == "scalar" for value in sequences[:last]
    ):
        sequences = recycled(t, *map(array, sequences))
    results, each = t.mapped(FUN, [items_of(value) for value in sequences], extra)
    return _simplified(results, each, *_size(sequences[0]), _definition(t, FUN))


@translates("replicate")
def _replicate(t: Context, n: Value, expr: Lazy, simplify: Value | None = None) -> Value:
    if isinstance(expr, Value):
        raise Untranslatable("replicate() of a computed value")
    n = count(n)
    results, each = t.repeated(n, expr)
    if not constant(t, simplify, True):
        return _as_list(results, each, n.kind.whole)
    if each.kind.is_grid and 1 not in (each.kind.size, each.kind.width) and simplify is None:
        raise Untranslatable("arrays of more than two dimensions")
    return _simplified(results, each, n.kind.whole, n.kind.as_count, expr)


@translates("apply", refuses="simplify")
def _apply(t: Context, X: Value, MARGIN: Value, FUN: Lazy, *extra: Value) -> Value:
    values, margin, function = (
        bare(X if X.kind.shape != "unknown" else t.r("as.matrix", X)),
        constant(t, MARGIN),
        t.function(FUN),
    )
    if values.kind.shape != "matrix" or margin not in (1, 2):
        raise expected("a matrix, by rows or by columns,", X)
    kind = values.kind
    (size, fewest), length = (
        ((kind.size, kind.fewest), kind.width)
        if margin == 1
        else ((kind.width, kind.width or 1), kind.size)
    )
    item = kind.elements("vector", length, length or (kind.fewest if margin == 2 else 1)).but(
        names=kind.names if margin == 1 else None
    )
    names = kind.names if margin == 2 else None
    if (name := function.kind.builtin) in _BY_AXIS and not extra:
        one = t.r(name, stand_in(item)).kind
        one = one.but(element="real") if name == "sum" else one
        return Value(
            call(_BY_AXIS[name], values, axis=2 - margin),
            one.elements("vector", size, fewest).but(names=names),
        )
    lines: Code = values.code if margin == 1 else code("_0.T", values)
    results, each = t.mapped(function, [(lines, item)], extra, "row" if margin == 1 else "column")
    found = _simplified(results, each, size, fewest, _definition(t, FUN))
    if found.kind.shape in ("vector", "matrix"):
        found = found.but(kind=found.kind.but(names=names))
    return with_dimnames(t, found, each.kind, lift(list(names)) if names else None)


@translates("tapply", refuses="default simplify")
def _tapply(t: Context, X: Lazy, INDEX: Lazy, FUN: Lazy, *extra: Value) -> Value:
    groups = as_groups(t, INDEX)  # which R evaluates first
    groups = t.named(groups, "groups") if any(draws_in(groups.code)) else groups
    return _by_groups(t, t.value(X), groups, FUN, extra)


def _by_groups(t: Context, X: Value, INDEX: Value, FUN: Lazy, extra: Sequence[Value]) -> Value:
    if X.kind.element in SPECIAL:
        raise Untranslatable("tapply() of dates, or of values with a class of their own")
    X = array(X)
    group = stand_in(X.kind.elements("vector", None, 1))
    function, outcome, named = t.callback(
        FUN, [group, *(held(v) for v in extra if v.label)], hint="each"
    )
    is_crossed = INDEX.kind.shape in ("list", "record", "frame")
    width = _size(INDEX)[0] if is_crossed else 1
    if (
        outcome.result.shape != "scalar"
        or width not in (1, 2)
        or not all(value.label for value in extra)
    ):
        raise Untranslatable(
            "tapply() that does not give one number for each cell of one or two factors"
        )
    node = call("rstats.tapply", X, INDEX if is_crossed else array(INDEX), function, **named)
    kind = outcome.result.elements("named" if width == 1 else "table", None, 1).but(
        element="number"
    )
    kind = kind.but(missing=kind.missing or is_crossed or INDEX.kind.element in ("factor", "any"))
    kind = kind if INDEX.kind.element == "factor" else kind.but(traits=Trait.MAY_LACK)
    kind = kind if is_crossed else kind.but(length_key=key_of_groups(INDEX))
    return Value(t.drawing(node) if outcome.draws else node, kind)


@translates("do.call")
def _do_call(t: Context, what: Lazy, args: Value) -> Value:
    name, item = t.function(what).kind.builtin, args.kind.item
    if args.kind.shape == "record" and not item:
        args = t.once(args, "arguments")
        return t.apply(
            t.function(what),
            [
                Unevaluated(None if label.isdigit() else label, t.r("[[", args, literal(label)))
                for label, _ in args.kind.fields
            ],
        )
    if args.kind.shape not in ("list", "record") or not item or name not in ("rbind", "cbind", "c"):
        raise Untranslatable("do.call() with arguments that are not known")
    if name == "c":
        return t.r("unlist", args)
    # The names of a list become those of the rows or columns.
    by_name = ast.Call(code(f"rstats.{name}"), [], [ast.keyword(None, args.code)])
    if item.shape == "frame" and name == "rbind":
        rows = stacked(t, "rstats.rbind", [args.but(kind=Kind("list", item=item))])
        return rows.but(code=by_name) if args.kind.shape == "record" else rows
    if args.kind.shape == "record":
        if not item.is_flat or not is_number(item):
            raise Untranslatable(f"{name}() of a list with names that holds more than numbers")
        return Value(by_name, item.elements("table", None, 1))
    if not (item.is_flat or item.is_grid) or item.element == "factor":
        raise Untranslatable(f"{name}() of a list of other things than vectors or matrices")
    count_, length = (
        (args.kind.size if item.is_flat else None),
        item.size if item.is_flat or name == "cbind" else item.width,
    )
    shape = (count_, length) if name == "rbind" else (length, count_)
    return Value(
        call("np.vstack" if name == "rbind" else "np.column_stack", args),
        matrix(*shape, item.element, missing=item.missing),
    )
