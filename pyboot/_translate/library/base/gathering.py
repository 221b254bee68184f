"""Gathering a function's results in a vector, a matrix or a list, as ``sapply`` does."""

import ast
import contextlib
import re
from collections.abc import Sequence

from ...._rlang.syntax import Call, Function, Node, call as r_call, is_call, walk
from ...model.context import Context
from ...model.items import items_of
from ...model.kinds import SHORT, SPECIAL, Held, Kind, OwnFunction, Untranslatable, matrix, tree_of
from ...model.lengths import BETWEEN_GROUPS
from ...model.python import Code, annotation, call, code, lift, method, text, unwrapped
from ...model.survey import survey
from ...model.table import Lazy
from ...model.traits import Trait
from ...model.values import (
    Value,
    array_of,
    bare,
    flat,
    is_number,
    single,
    untagged,
)
from ..passing import may_be_reported, with_dimnames

# The length of what these give hangs on the values that they get, or on a count.
_BY_VALUES = {"which", "unique", "setdiff", "intersect", "union", "subset", "na.omit"}
_BY_COUNT = {":", "seq", "seq_len", "rep", "head", "tail", "numeric", "rnorm", "runif", "rexp"}


def _may_be_uneven(each: Kind, code: Node | None) -> bool:
    """Tell whether the length of a result may hang on the item, or on the values drawn."""
    if each.has(Trait.MAY_BE_ABSENT):
        return True
    if each.length is not None or not each.is_flat:
        return each.is_tree
    if each.has(Trait.RAGGED):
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


def simplified(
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
        return Value(node, tree_of(each.kind).but(traits=traits | Trait.MAY_BE_MATRIX))
    if each.kind.is_grid and each.kind.length == 1:
        each = single(each)
        results = ast.ListComp(each.code, results.generators)
    kind = each.kind
    if kind.shape == "scalar":
        is_mask = kind.element == "logical" and not kind.missing and not fewest  # of no items too
        values = (
            call("np.array", results, dtype=code("bool")) if is_mask else array_of(results, kind)
        )
        return Value(values, kind.elements("vector", size, fewest))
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


def results_as_list(results: ast.ListComp, each: Value, size: int | None, fewest: int = 0) -> Value:
    kind = Kind("list", size=size, fewest=size or fewest, item=each.kind)
    return Value(results, kind, visible=each.kind.shape != "null")


def results_by_name(names: Code, results: Code, X: Kind, each: Value) -> Value:
    """Gather results under the names of what they were computed from."""
    known = tuple((name, each.kind) for name, _ in X.fields)
    kind = Kind("record", fields=known, item=None if known and not X.item else each.kind)
    return Value(_as_dict(names, results), kind, visible=each.kind.shape != "null")


def _as_dict(names: Code, results: Code) -> Code:
    """Write one comprehension, if the names come with the items or are the items."""
    match results:
        case ast.ListComp(result, [ast.comprehension(ast.Name() as item, items, [])]):
            if text(items) == text(names):
                return code("{_0: _1 for _0 in _2}", item, result, items)
            owner = text(items).removesuffix(".values()")
            if isinstance(items, ast.Call) and text(names) == f"list({owner})":
                pairs = method(getattr(items.func, "value", None), "items")
                return code("{name: _1 for name, _0 in _2}", item, result, pairs)
    return code("dict(zip(_0, _1, strict=True))", names, results)


def names_of(
    t: Context, X: Value, from_text: bool, for_list: bool = False
) -> tuple[Value, Code | None]:
    """Return a sequence, and code for the names that results get. A dict has them at no cost."""
    if X.kind.shape in ("frame", "record"):
        return (X := t.once(X)), call("list", X)
    if X.kind.shape == "named" and (for_list or may_be_reported(t)):
        return (X := t.once(X)), code("_0.index", X)
    if from_text and X.kind.shape in ("vector", "column") and X.kind.element == "text":
        return (X := t.once(bare(X), "names")), unwrapped(X)
    return X, None


def gives_names(kind: Kind, from_text: bool) -> bool:
    """Tell whether, in R, results are named after the items that gave them."""
    is_text = from_text and kind.is_flat and kind.element == "text"
    return is_text or kind.shape == "named" or kind.has(Trait.NAMES_DROPPED)


def noting_lost_names(results: Value) -> Value:
    """Note that gathered results lack the names of their items, so that none is sought."""
    lack = Trait.BARE_COLUMNS if results.kind.shape == "table" else Trait.NAMES_DROPPED
    return results.but(kind=results.kind.having(lack))


def are_distinct(X: Value) -> bool:
    """Tell whether names are sure enough not to repeat, so that a dict can hold them."""
    if X.kind.shape in ("frame", "record", "named"):
        return not X.kind.has(Trait.MAY_REPEAT)
    known = X.kind.known
    is_listing = re.search(r"\.(columns|categories)\b|^np.array\(list\(|unique", text(X))
    return len(set(known)) == len(known) if isinstance(known, tuple) else bool(is_listing)


def taken_as_distinct(t: Context, X: Value) -> bool:
    """Where the script asks for the names of results, they are kept, and checked when it runs."""
    are_words = X.kind.shape in ("vector", "column") and X.kind.element == "text"
    return are_distinct(X) or (are_words and t.keeps_names and t.takes_literally())


def require_distinct(t: Context, names: Code) -> None:
    """Have the script stop where a dict would lose an item."""
    if not isinstance(names, ast.List):
        test = code("len(set(_0)) == len(_0)", names)
        t.emit(ast.Assert(test, lift("a dict cannot hold a name twice")))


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
            return each.but(kind=each.kind.having(Trait.RAGGED))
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
            _as_dict(names, ast.ListComp(own.code, results.generators)),
        )
        if is_distinct:
            return Value(node, each.kind.elements("named", *size_bounds(X)))
    found = simplified(results, each, *size_bounds(X), source)
    if names is None:
        return with_dimnames(t, found, each.kind, None)
    if found.kind.is_tree and not is_distinct:
        if not taken_as_distinct(t, X):
            return noting_lost_names(found)
        require_distinct(t, names)
    is_table = (each.kind.shape, found.kind.shape) == ("named", "table")
    if found.kind.is_tree or (is_distinct and is_table):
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
