"""Applying a function to each element, row, column or group."""

import ast
import contextlib
import re
from collections.abc import Sequence

from ...._rlang.syntax import Call, Function, Node, call as r_call, is_call, walk
from ...model.context import Context, constant
from ...model.items import items_of
from ...model.kinds import (
    BARE_SIDES,
    SHORT,
    SPECIAL,
    Held,
    Kind,
    OwnFunction,
    Trait,
    Untranslatable,
    matrix,
    tree_of,
)
from ...model.lengths import BETWEEN_GROUPS, OF_THE_ITEM
from ...model.python import Code, annotation, call, code, draws_in, is_simple, lift, text, unwrapped
from ...model.survey import survey
from ...model.table import Lazy, labelled, translates
from ...model.values import (
    Value,
    array_of,
    bare,
    count,
    expected,
    flat,
    is_number,
    literal,
    single,
    stand_in,
    untagged,
)
from ..passing import labelled_as_known, may_be_reported, with_dimnames
from .cubes import apply_to_table
from .frame_parts import column_of
from .lists import items_apart, sort_of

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


def _may_be_uneven(each: Kind, code: Node | None) -> bool:
    """Tell whether the length of a result may hang on the item, or on the values drawn."""
    if each.length is not None or not each.is_flat:
        return each.is_tree
    if each.length_key == OF_THE_ITEM:
        return True
    if isinstance(code, Call) and not code.arguments:  # one of R's, which gets each item
        return not each.fewest or code.name in _BY_VALUES | _BY_COUNT
    own = {str(name) for name, _ in code.parameters} if isinstance(code, Function) else set()
    calls = [part for part in (walk(code) if code else ()) if isinstance(part, Call)]
    return (not each.fewest and not _takes_a_part(code)) or any(
        part.name in _BY_VALUES
        or (part.name in _BY_COUNT and own & survey([part]).mentions.keys() - _lengths(part))
        for part in calls
    )


def _takes_a_part(code: Node | None) -> bool:
    """Tell whether code ends with a part of a result, or its differences, and not with a choice."""
    match code:
        case (
            Function(body=last)
            | Call(name="{" | "(" | "abs" | "diff" | "return", operands=[*_, last])
        ):
            return _takes_a_part(last)
        case Call(name="$" | "[[", operands=[Call(name=name), _]):
            return name != "["
    return False


def _lengths(node: Call) -> set[str]:
    """Name what is mentioned only for its length, which is taken to be the same for each item."""
    sizes = [part for part in walk(node) if is_call(part, "length", "nrow", "ncol")]
    return set(survey(sizes).mentions)


def definition_of(t: Context, function: Lazy) -> Node | None:
    found = t.function(function).kind.function
    if isinstance(found, OwnFunction):
        return found.node
    if isinstance(found, Held):
        return r_call("{", *(member.node for member in found.members))
    return r_call(found.name) if found else None


def _simplified(
    results: ast.ListComp, each: Value, size: int | None, fewest: int, source: Node | None = None
) -> Value:
    """Gather results as ``sapply`` does: in a vector, or as the columns of a matrix."""
    results = ast.ListComp((each := untagged(each)).code, results.generators)
    if each.kind.element in SPECIAL:
        raise Untranslatable("dates are gathered into a vector, where R makes them numbers")
    is_mixed = each.kind.element == "plain" and each.kind.shape == "scalar"
    if is_mixed:
        return Value(
            call("rstats.simplify2array", results), each.kind.elements("vector", size, fewest)
        )
    is_place = is_call(source, "which.min", "which.max")
    if each.kind.length_key == BETWEEN_GROUPS or is_place:  # Python stops unless there is just one
        results = ast.ListComp((each := single(each)).code, results.generators)
    if _may_be_uneven(each.kind, source):  # a vector, a matrix or a list
        traits = Trait.NAMES_KNOWN if each.kind.shape == "named" else Trait.NONE
        node = call("rstats.simplify2array", results, higher=False)
        return Value(node, tree_of(each.kind).but(traits=traits, maker="sapply"))
    if each.kind.is_grid and each.kind.length == 1:
        each = single(each)
        results = ast.ListComp(each.code, results.generators)
    kind = each.kind
    if kind.shape == "scalar":
        return Value(array_of(results, kind), kind.elements("vector", size, fewest))
    traits = Trait.MAY_DROP if kind.length is None and kind.fewest < 2 else Trait.NONE
    if kind.shape == "named":
        table = kind.elements("table", kind.size, 1).but(width=size, traits=traits)
        return Value(call("rstats.simplify2array", results), table)
    if (kind.is_flat or kind.is_grid) and kind.element != "factor":
        traits |= kind.traits & Trait.NAMES_DROPPED
        each = flat(each)
        gathered = call("np.column_stack", ast.ListComp(each.code, results.generators))
        return Value(
            gathered,
            each.kind.elements("matrix", each.kind.size, 1).but(width=size, traits=traits),
        )
    cells = [part for _, part in kind.fields]
    if kind.shape == "record" and all(
        c.shape == "scalar" and is_number(c) for c in cells or [kind]
    ):
        # R's is a matrix of lists, each of one number.
        table = matrix(len(cells), size, "number", missing=any(c.missing for c in cells))
        return Value(code("pd.DataFrame(_0).T", results), table.but(shape="table"))
    if kind.shape in ("record", "list", "frame"):
        raise Untranslatable("lists are gathered into a matrix")
    return results_as_list(results, each, size)


def size_bounds(x: Value) -> tuple[int | None, int]:
    if x.kind.shape in ("frame", "record"):
        return (None, 1) if x.kind.item else (len(x.kind.fields), len(x.kind.fields))
    return x.kind.length, x.kind.fewest


@translates("replicate")
def _replicate(t: Context, n: Value, expr: Lazy, simplify: Value | None = None) -> Value:
    if isinstance(expr, Value):
        raise Untranslatable("replicate() of a computed value")
    n = count(n)
    results, each = t.repeated(n, expr)
    if not constant(t, simplify, True):
        return results_as_list(results, each, n.kind.whole, n.kind.as_count)
    if each.kind.is_grid and 1 not in (each.kind.size, each.kind.width) and simplify is None:
        stacked_ = call("np.stack", ast.ListComp(bare(each).code, results.generators), axis=-1)
        return Value(stacked_, each.kind.elements("array").but(width=3))
    return _simplified(results, each, n.kind.whole, n.kind.as_count, expr)


@translates("apply", refuses="simplify")
def _apply(t: Context, X: Value, MARGIN: Value, FUN: Lazy, *extra: Value) -> Value:
    if X.kind.is_grid and constant(t, MARGIN) not in (1, 2):  # both, or one by its title
        return apply_to_table(t, labelled_as_known(X), MARGIN, FUN, *extra)
    values, margin, function = (
        bare(X if X.kind.shape not in ("unknown", "frame") else t.r("as.matrix", X)),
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
        node = call(_BY_AXIS[name], values, axis=2 - margin)
        found = Value(node, one.elements("vector", size, fewest))
        return _under_margin(t, found, one, X, margin, names)
    lines: Code = values.code if margin == 1 else code("_0.T", values)
    if t.keeps_names and (X := labelled_as_known(X)).kind.is_pandas:
        template = (
            "[row for _, row in _0.iterrows()]" if margin == 1 else "[c for _, c in _0.items()]"
        )
        lines, item = code(template, X), item.but(shape="named", names=None)
    results, each = t.mapped(function, [(lines, item)], extra, "row" if margin == 1 else "column")
    found = _simplified(results, each, size, fewest, definition_of(t, FUN))
    found = _under_margin(t, found, each.kind, X, margin, names)
    had_names = X.kind.shape == "table" and not X.kind.traits & BARE_SIDES
    if had_names and found.kind.has(Trait.BARE_ROWS) and each.kind.size == length:
        return found.but(kind=found.kind.but(traits=found.kind.traits | Trait.NAMES_DROPPED))
    return found


def _under_margin(
    t: Context, found: Value, each: Kind, X: Value, margin: int, names: tuple[str, ...] | None
) -> Value:
    """Name the results after the rows or the columns that gave them."""
    has_labels = X.kind.shape == "table" or (X.kind.shape == "frame" and margin == 2)
    if has_labels and not names and is_simple(X.code) and may_be_reported(t):
        labels = code("_0.index" if margin == 1 else "_0.columns", X)
        if found.kind.shape == "vector":
            return Value(call("pd.Series", found, labels), found.kind.but(shape="named"))
        return with_dimnames(t, found, each, labels)
    if found.kind.shape in ("vector", "matrix"):
        found = found.but(kind=found.kind.but(names=names))
    return with_dimnames(t, found, each, lift(list(names)) if names else None)


def results_as_list(results: ast.ListComp, each: Value, size: int | None, fewest: int = 0) -> Value:
    kind = Kind("list", size=size, fewest=size or fewest, item=each.kind)
    return Value(results, kind, visible=each.kind.shape != "null")


def results_by_name(names: Code, results: Code, X: Kind, each: Value) -> Value:
    """Gather results under the names of what they were computed from."""
    known = tuple((name, each.kind) for name, _ in X.fields)
    kind = Kind("record", fields=known, item=None if known and not X.item else each.kind)
    return Value(
        code("dict(zip(_0, _1, strict=True))", names, results),
        kind,
        visible=each.kind.shape != "null",
    )


def names_of(t: Context, X: Value, from_text: bool) -> tuple[Value, Code | None]:
    """Return a sequence, and code for the names that results get from it."""
    if X.kind.shape in ("frame", "record"):
        return (X := t.once(X)), call("list", X)
    if X.kind.shape == "named" and may_be_reported(t):
        return (X := t.once(X)), code("_0.index", X)
    if from_text and X.kind.shape in ("vector", "column") and X.kind.element == "text":
        return (X := t.once(bare(X), "names")), unwrapped(X)
    return X, None


def are_distinct(X: Value) -> bool:
    """Tell whether names are sure enough not to repeat, so that a dict can hold them."""
    if X.kind.shape in ("frame", "record", "named"):
        return not X.kind.has(Trait.MAY_REPEAT)
    known = X.kind.known
    is_listing = re.search(r"\.(columns|categories)\b|^np.array\(list\(|unique", text(X))
    return len(set(known)) == len(known) if isinstance(known, tuple) else bool(is_listing)


def _few_constants(X: Value) -> bool:
    return (
        X.kind.shape == "vector" and isinstance(X.kind.known, tuple) and len(X.kind.known) <= SHORT
    )


def _constants_apart(t: Context, X: Value, from_text: bool) -> list[Value] | None:
    if not _few_constants(X):
        return None
    are_labels = from_text and X.kind.element == "text"
    return [literal(item).but(label=item if are_labels else None) for item in constant(t, X)]


def _one_by_one(
    t: Context, X: Value, FUN: Lazy, extra: Sequence[Value], from_text: bool
) -> list[Value] | None:
    """Call a function on each item apart, if no one translation serves them all."""
    kinds = X.kind.parts or [part for _, part in X.kind.fields]
    is_mixed = len(set(map(sort_of, kinds))) > 1
    if any(any(draws_in(value.code)) for value in extra):
        return None
    if not is_mixed and not (X.kind.fields or _few_constants(X)):
        return None
    with contextlib.suppress(Untranslatable), t.attempt() as trial:
        trial.undo()
        each = t.mapped(FUN, [items_of(X)], extra)[1].kind
        is_vague = each.shape == "unknown" or (each.is_flat and each.element in ("any", "plain"))
        if not (is_vague and is_mixed):
            return None
    function, items = t.function(FUN), items_apart(t, X) or _constants_apart(t, X, from_text)
    return items and [
        t.apply(function, labelled([item.but(label=None), *extra]), "each").but(label=item.label)
        for item in items
    ]


@translates("lapply", takes_dates=True)
def _lapply(t: Context, X: Value, FUN: Lazy, *extra: Value) -> Value:
    return _listed(t, X, FUN, extra, from_text=False)


@translates("sapply", takes_dates=True)
def _sapply(
    t: Context,
    X: Value,
    FUN: Lazy,
    *extra: Value,
    simplify: Value | None = None,
    USE_NAMES: Value | None = None,
) -> Value:
    from_text = constant(t, USE_NAMES, True)
    if simplify and simplify.kind.constant == "array":
        return t.r("simplify2array", _listed(t, X, FUN, extra, from_text))
    if not constant(t, simplify, True):
        return _listed(t, X, FUN, extra, from_text)
    if X.kind.shape == "frame" and not X.kind.item and t.function(FUN).kind.builtin in _TYPE_TESTS:
        test = t.function(FUN).kind.builtin
        answers = [t.r(test, column_of(X, k)).but(label=k) for k, _ in X.kind.fields]
        found, known = t.r("c", *labelled(answers)), tuple(a.kind.number for a in answers)
        return (
            found
            if None in known
            else found.but(kind=found.kind.but(constant=tuple(map(bool, known))))
        )
    if apart := _one_by_one(t, X, FUN, extra, from_text):
        are_single = all(value.kind.shape == "scalar" for value in apart)
        sizes, tree = {value.kind.size for value in apart}, tree_of(*(v.kind for v in apart))
        if None in sizes and tree.is_tree and all(v.kind.is_flat or v.kind.is_tree for v in apart):
            gathered = call("rstats.simplify2array", t.r("list", *labelled(apart)), higher=False)
            return Value(gathered, tree)
        if not are_single and len(sizes) == 1:
            return t.r("cbind", *labelled(apart))
        return t.r("c" if are_single else "list", *labelled(apart))
    is_distinct = are_distinct(X)
    X, names = names_of(t, X, from_text)
    results, each = t.mapped(FUN, [items_of(X)], extra)
    each = with_own_lengths(t, each, FUN, [X], extra)
    return gather_results(t, results, each, X, names, is_distinct, definition_of(t, FUN))


def with_own_lengths(
    t: Context, each: Value, FUN: Lazy, lists: Sequence[Value], extra: Sequence[Value] = ()
) -> Value:
    """Note that results differ in length, if theirs is known once that of the items is."""
    if not each.kind.is_flat or each.kind.length is not None:
        return each
    sequences = [items_of(x) for x in lists]
    are_uneven = [
        x.kind.shape in ("list", "record") and item.size is None
        for x, (_, item) in zip(lists, sequences, strict=True)
    ]
    sized = [
        (items, item.but(size=SHORT, fewest=SHORT) if is_uneven else item)
        for (items, item), is_uneven in zip(sequences, are_uneven, strict=True)
    ]
    with contextlib.suppress(Untranslatable), t.attempt() as trial:
        trial.undo()
        if any(are_uneven) and t.mapped(FUN, sized, extra)[1].kind.length is not None:
            return each.but(kind=each.kind.but(length_key=OF_THE_ITEM))
    return each


def gather_results(
    t: Context,
    results: ast.ListComp,
    each: Value,
    X: Value,
    names: Code | None,
    is_distinct: bool,
    source: Node | None,
) -> Value:
    """Simplify results, under any names."""
    results = ast.ListComp((each := untagged(each)).code, results.generators)
    if names and may_be_reported(t) and (own := annotation(each.code).named):
        node = call(
            "rstats.unlist",
            code(
                "dict(zip(_0, _1, strict=True))", names, ast.ListComp(own.code, results.generators)
            ),
        )
        if is_distinct:
            return Value(node, each.kind.elements("named", *size_bounds(X)))
    found = _simplified(results, each, *size_bounds(X), source)
    if names is None:
        return with_dimnames(t, found, each.kind, None)
    if is_distinct and (
        found.kind.is_tree or (each.kind.shape, found.kind.shape) == ("named", "table")
    ):
        named = results_by_name(names, results, X.kind, each)
        return found.but(
            code=call("rstats.simplify2array", named, higher=False if found.kind.is_tree else None)
        )
    if each.kind.shape == "scalar":
        traits = Trait.NONE if is_distinct else Trait.MAY_REPEAT
        if each.kind.names:  # as a test's statistic has one
            names = code("[name + _1 for name in _0]", names, f".{each.kind.names[0]}")
        return Value(
            call("pd.Series", results, names), found.kind.but(shape="named", traits=traits)
        )
    if found.kind.shape == "list" and is_distinct:
        return results_by_name(names, results, X.kind, each)
    return with_dimnames(t, found, each.kind, names)


def _listed(t: Context, X: Value, FUN: Lazy, extra: Sequence[Value], from_text: bool) -> Value:
    if X.kind.is_tree:  # only the running script knows whether it has names
        X = t.once(X, "items")
        results, each = t.mapped(FUN, [items_of(X)], extra)
        if each.kind.shape != "null" and (tree := tree_of(each.kind)).is_tree:
            found = t.named(Value(results, tree), "results")
            template = "dict(zip(_0.keys(), _1, strict=True)) if hasattr(_0, 'keys') else _1"
            return Value(code(template, X, found), tree)
        return results_as_list(results, each, None)
    if apart := _one_by_one(t, X, FUN, extra, from_text):
        return t.r("list", *labelled(apart))
    X, names = names_of(t, X, from_text) if are_distinct(X) else (X, None)
    results, each = t.mapped(FUN, [items_of(X)], extra)
    if names is not None and X.kind.is_flat:
        _require_distinct(t, names)
    return (
        results_by_name(names, results, X.kind, each)
        if names
        else results_as_list(results, each, *size_bounds(X))
    )


def _require_distinct(t: Context, names: Code) -> None:
    if not isinstance(names, ast.List):
        test = code("len(set(_0)) == len(_0)", names)
        t.emit(ast.Assert(test, lift("a dict cannot hold a name twice")))


@translates("vapply", takes_dates=True)
def _vapply(
    t: Context, X: Value, FUN: Lazy, FUN_VALUE: Lazy, *extra: Value, USE_NAMES: Value | None = None
) -> Value:
    del FUN_VALUE  # R only checks the results against it
    return _sapply(t, X, FUN, *extra, USE_NAMES=USE_NAMES)
