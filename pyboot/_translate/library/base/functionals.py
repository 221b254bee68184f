"""Functions that take a function and a list: ``do.call``, ``Reduce`` and their kin."""

import ast
import functools
import itertools
import math

from ...._rlang.syntax import Argument, Call, Constant, Function, Name, call as r_call, is_call
from ...model.context import Context, constant, kind_of
from ...model.items import item_of, items_of
from ...model.kinds import (
    UNKNOWN,
    Builtin,
    Kind,
    OwnFunction,
    Untranslatable,
    matrix,
    scalar,
    tree_of,
    vector,
)
from ...model.python import Code, annotation, call, code, lift, text
from ...model.table import DOTS, Lazy, Unevaluated, labelled, translates
from ...model.traits import Trait
from ...model.values import (
    NOTHING,
    Value,
    array,
    as_node,
    conformed,
    definitely,
    is_number,
    literal,
    single,
    stand_in,
)
from ...model.widening import joined, seldom_null
from ...rewrite import lambdas
from ...rewrite.forms import from_base, from_base_name
from ..passing import may_be_reported
from .binding import stacked
from .lists import items_apart

# It makes no difference to these how the values are divided among their arguments.
_OF_ALL_AT_ONCE = ("sum", "prod", "max", "min", "range", "any", "all")


@translates("do.call", takes_dates=True)
def _do_call(t: Context, what: Lazy, args: Value) -> Value:
    function, item = t.function(what), args.kind.item
    name = function.kind.builtin
    if name == "rbind.data.frame":
        if item and item.is_flat:
            raise Untranslatable("rbind.data.frame() names its columns after the values of vectors")
        rows = t.r("lapply", args, from_base_name("as.data.frame"))
        return _do_call(t, from_base_name("rbind"), rows)
    if args.kind.shape == "frame" and name == "data.frame":  # which spreads any matrix in it
        return t.r("data.frame", args.but(kind=args.kind.but(extras=frozenset())))
    if name == "c" and item and item.is_flat and item.element == "date":
        return Value(call("np.hstack", call("list", items_of(args)[0])), item.elements("vector"))
    is_binding = name in ("rbind", "cbind", "c") and args.kind.shape != "frame"
    if is_binding and item and not args.kind.parts and (name, item.shape) != ("cbind", "frame"):
        return t.r("unlist", args) if name == "c" and item.is_flat else _bound(t, name, args, item)
    if (items := items_apart(t, args)) is not None:
        return t.apply(function, labelled(items))
    if isinstance(function.kind.function, Builtin) and function.kind.function.name == "bind_rows":
        return t.apply(function, [Unevaluated(None, args)])
    if name in _OF_ALL_AT_ONCE and not args.kind.fields:
        return t.r(name, t.r("unlist", args))
    if name in ("paste", "paste0") and args.kind.shape in ("frame", "list"):
        spread = call(
            "rstats.paste", ast.Starred(items_of(args)[0]), sep="" if name == "paste0" else None
        )
        return Value(spread, vector("text", args.kind.size if args.kind.shape == "frame" else None))
    own = function.kind.function
    if not isinstance(own, OwnFunction) or args.kind.shape not in ("record", "list"):
        raise Untranslatable("do.call() with arguments that are not known")
    fill = _by_names if args.kind.shape == "record" else _by_places
    return t.apply(function, fill(t, own.node, t.once(args, "arguments")))


def _by_places(t: Context, function: Function, args: Value) -> list[Unevaluated]:
    """A list whose length is not known must fill each parameter, unless some are optional."""
    items = items_apart(t, args.but(kind=args.kind.but(size=len(function.parameters))))
    if not items or any(default or name == DOTS for name, default in function.parameters):
        raise Untranslatable("do.call() with arguments that are not known")
    return labelled(items)


def _by_names(t: Context, function: Function, args: Value) -> list[Unevaluated]:
    """Fill a function's parameters from a list whose names only the running script knows."""
    defaults = {str(name): default for name, default in function.parameters}
    if DOTS in defaults or not defaults:
        raise Untranslatable("do.call() with arguments that are not known")
    passed = []
    for name, default in defaults.items():
        kind = args.kind.field(name)
        if default is None and kind and kind.has(Trait.MAY_BE_UNSET):
            raise Untranslatable("do.call() with arguments that are not known")
        if default is None or (kind and not kind.has(Trait.MAY_BE_UNSET)):
            passed.append(Unevaluated(name, t.r("[[", args, literal(name))))
        elif isinstance(default, Constant) and default.value is not None:
            is_given = Value(code("_0 in _1", name, args), scalar("logical"))
            item = Value(code("_0[_1]", args, name), kind or args.kind.item or UNKNOWN)
            passed.append(Unevaluated(name, t.r("if", is_given, item, default)))
    test = code("set(_0) <= set(_1)", args, [label for label, _ in passed])
    t.emit(ast.Assert(test, lift("the next call is written for these arguments")))
    return passed


def _bound(t: Context, name: str, args: Value, item: Kind) -> Value:
    """Bind the items of a list of any length."""
    if name == "c" and item.shape == args.kind.shape == "list":
        return Value(code("[x for part in _0 for x in part]", args), Kind("list", item=item.item))
    if item.item and item.is_tree and name != "c":  # vectors, of which some may have names
        item = item.item.but(shape="named")
    # The names of a list become those of the rows or columns.
    is_named = args.kind.shape == "record"
    labelled_ = call(f"rstats.{name}", *[ast.Starred(args.code)] * (not is_named))
    labelled_.keywords += [ast.keyword(None, args.code)] * is_named
    if keys := annotation(args.code).keys:
        labelled_.keywords.append(ast.keyword("labels_", call("list", keys)))
    if item.shape == "frame" and name == "rbind":
        rows = stacked(t, "rstats.rbind", [args.but(kind=Kind("list", item=item))])
        return rows.but(code=labelled_, kind=rows.kind.but(nullable=False))
    cells = [part for _, part in item.fields]
    if cells and name == "rbind" and all(c.shape == "scalar" and is_number(c) for c in cells):
        node = code("pd.DataFrame.from_dict(_0, 'index')" if is_named else "pd.DataFrame(_0)", args)
        table = matrix(args.kind.size, len(cells), "number", missing=any(c.missing for c in cells))
        return Value(node, table.but(shape="table"))
    if name == "c" or not (item.is_flat or item.is_grid) or item.element == "factor":
        raise Untranslatable(f"{name}() of a list of other things than vectors or matrices")
    may_lack = bool(item_of(args.kind).traits & (Trait.GROWS | Trait.MAY_BE_UNSET))
    count_ = args.kind.size if item.is_flat and not may_lack else None
    length = item.size if item.is_flat or name == "cbind" else item.width
    shape = (count_, length) if name == "rbind" else (length, count_)
    kind = matrix(
        *shape, item.element, missing=item.missing, traits=item.traits & Trait.NAMES_DROPPED
    )
    if is_named and item.has(Trait.NAMES_DROPPED):
        t.ask_for_names()
    is_labelled = is_named or item.shape in ("named", "table")
    needs_rules = item.length is None or item.nullable or item.element in ("text", "plain")
    if is_named or needs_rules or (is_labelled and (t.scope.is_top or may_be_reported(t))):
        labelled_.keywords += [ast.keyword("as_matrix", lift(True))] * (item.shape == "table")
        across = Trait.BARE_COLUMNS if name == "rbind" else Trait.BARE_ROWS
        kind = (
            kind.having(across)
            if item.shape == "vector" and item.has(Trait.NAMES_DROPPED)
            else kind
        )
        return Value(labelled_, kind.but(shape="table" if is_labelled else "matrix"))
    if may_lack:
        args = args.but(code=code("[x for x in _0 if x is not None and np.size(x)]", args))
    names = item.names if name == "rbind" else None
    return Value(
        call("np.vstack" if name == "rbind" else "np.column_stack", args), kind.but(names=names)
    )


@translates("Reduce", takes_dates=True)
def _reduce(
    t: Context,
    f: Lazy,
    x: Value,
    init: Value | None = None,
    right: Value | None = None,
    accumulate: Value | None = None,
) -> Value:
    function, gathers = t.function(f), constant(t, accumulate, False)
    if constant(t, right, False):
        swapped = Call(as_node(function), r_call("", Name("b"), Name("a")).arguments)
        f = Function((Argument("a", None), Argument("b", None)), swapped)
        found = _reduce(t, f, t.r("rev", x), init, None, accumulate)
        return t.r("rev", found) if gathers else found
    is_mixed = x.kind.parts or len({part for _, part in x.kind.fields}) > 1
    if is_mixed and not gathers and (items := items_apart(t, x)):
        return functools.reduce(
            lambda a, b: t.apply(function, [Unevaluated(None, a), Unevaluated(None, b)], "step"),
            [*filter(None, [init]), *items],
        )
    if x.kind.shape in ("record", "frame"):
        values, item = items_of(x)
        x = Value(call("list", values), Kind("list", item=item))
    if init is None:
        x = t.once(x if x.kind.shape == "list" else array(x), "items")
        init = t.r("[[", x, literal(1))
        x = Value(code("_0[1:]", x), x.kind.but(size=None, fewest=0, constant=None))
    if gathers and init.kind.shape == "vector":  # a product would make the others matrices
        pair = r_call("", as_node(init), as_node(stand_in(items_of(x)[1])))
        later = kind_of(t, Call(as_node(function), pair.arguments))
        init = conformed(init, joined(init.kind, later)) if later.is_grid else init
    with t.variable("total") as total, t.variable("item") as each, t.variable("totals") as every:
        step = r_call("<-", total, Call(as_node(function), r_call("", total, each).arguments))
        start, end = [r_call("<-", total, as_node(init))], total
        if gathers:
            start, end = [*start, r_call("<-", every, from_base("list", total))], every
            step = r_call(
                "{", step, r_call("<-", every, from_base("c", every, from_base("list", total)))
            )
        t.run(r_call("{", *start, r_call("for", each, as_node(x), step)))
        found = t.value(end)
    shape = item_of(found.kind).shape
    if gathers and shape == "unknown" and init.kind.fewest < 2:  # the others may be longer
        template = "np.hstack(_0) if all(np.size(item) == 1 for item in _0) else _0"
        return Value(code(template, found), tree_of(found.kind))
    if not gathers or shape != "scalar":
        return found
    totals = t.r("unlist", found)
    return totals.but(kind=totals.kind.but(fewest=1))


@translates("Filter", takes_dates=True)
def _filter(t: Context, f: Lazy, x: Value) -> Value:
    x = t.once(x, "items")
    if t.function(f).kind.builtin.startswith("is.") and (kept := _of_one_type(t, f, x)):
        return kept
    if x.kind.shape not in ("list", "record"):
        return t.r("[", x, definitely(t.r("sapply", x, f, USE_NAMES=literal(False))))
    items, item = items_of(x)
    tests, each = t.mapped(f, [(items, item)])
    (loop,) = tests.generators
    test, kind = definitely(single(each)), Kind(x.kind.shape, item=seldom_null(item))
    if x.kind.shape == "list":
        loop.ifs.append(test.code)
        return Value(ast.ListComp(loop.target, [loop]), kind)
    pairs = _pairs_of(x, items)
    return Value(code("{name: _0 for name, _0 in _1 if _2}", loop.target, pairs, test), kind)


def _pairs_of(record: Value, items: Code) -> Code:
    is_plain = text(items) == f"{text(record)}.values()"
    return code("_0.items()" if is_plain else "zip(_0, _1, strict=True)", record, items)


def _of_one_type(t: Context, test: Lazy, x: Value) -> Value | None:
    """Choose among the items of a list when translating, if their kinds decide it."""
    items = items_apart(t, x) if x.kind.parts or x.kind.shape == "record" else None
    answers = [
        t.apply(t.function(test), [Unevaluated(None, item)]).kind.constant for item in items or ()
    ]
    if not items or None in answers:
        return None
    return t.r("list", *labelled(itertools.compress(items, answers)))


@translates("Position", "Find")
def _first_such(
    t: Context, f: Lazy, x: Value, right: Value | None = None, nomatch: Value | None = None
) -> Value:
    if nomatch is None and constant(t, right, False):
        x = t.once(x, "items")
        found = _first_such(t, f, t.r("rev", x))
        is_place = t.invocation.entry.name == "Position"
        return t.r("-", t.r("+", t.r("length", x), literal(1)), found) if is_place else found
    if nomatch and (right or t.invocation.entry.name == "Find"):
        raise Untranslatable("nomatch is given to Find(), or together with right")
    items, item = items_of(x)
    tests, each = t.mapped(f, [(items, item)])
    (loop,), test = tests.generators, definitely(single(each)).code
    if t.invocation.entry.name == "Position":
        absent = single(nomatch or literal(math.nan))
        template = "next((k for k, found in enumerate(_0, 1) if found), _1)"
        node = code(template, ast.GeneratorExp(test, [loop]), absent)
        return Value(node, joined(scalar("integer", least=1), absent.kind).but(element="number"))
    loop.ifs.append(test)
    kind = item.having(Trait.MAY_BE_UNSET)
    return Value(call("next", ast.GeneratorExp(loop.target, [loop]), lift(None)), kind, shared=True)


@translates("Negate")
def _negate(t: Context, f: Lazy) -> Value:
    function = t.function(f)
    own = Name("x" if function.kind.builtin.startswith("is.") else DOTS)
    passed = Call(as_node(function), (Argument(None, own),))
    return t.value(Function((Argument(own.name, None),), from_base("!", passed)))


@translates("Vectorize")
def _vectorize(t: Context, FUN: Lazy, vectorize_args: Value | None = None) -> Value:
    function = t.function(FUN)
    own = function.kind.function
    names = (
        [str(name) for name, _ in own.node.parameters] if isinstance(own, OwnFunction) else [DOTS]
    )
    if DOTS in names or not isinstance(own, OwnFunction):
        raise Untranslatable("Vectorize() of a function whose parameters are not known")
    chosen = (vectorize_args and vectorize_args.kind.words) or names
    varying = (Argument(name, Name(name)) for name in names if name in chosen)
    fixed = Call(
        from_base_name("list"), tuple(Argument(n, Name(n)) for n in names if n not in chosen)
    )
    arguments = (Argument(None, as_node(function)), *varying, Argument("MoreArgs", fixed))
    return t.value(Function(own.node.parameters, Call(from_base_name("mapply"), arguments)))


@translates("match.fun")
def _match_fun(t: Context, FUN: Lazy) -> Value:
    return t.function(FUN)


_TESTS = {name: f"is.{name}" for name in ("character", "logical", "factor", "numeric")}


@translates("rapply", refuses="deflt")
def _rapply(
    t: Context,
    object: Value,
    f: Lazy,
    classes: Value | None = None,
    *extra: Value,
    how: Value | None = None,
) -> Value:
    """A list whose depth is known is gone through a level at a time."""

    wanted, way = constant(t, classes, "ANY"), constant(t, how, "unlist")
    # "numeric" leaves out R's integers, which Python does not know, and rounding leaves alone.
    is_rounding = (
        way == "replace"
        and not isinstance(f, Value)
        and is_call(lambdas.applied(f, Name("x")), "round")
    )
    if wanted not in ("ANY", *_TESTS) or (wanted == "numeric" and not is_rounding):
        raise Untranslatable(f"rapply() for the class {wanted}")

    def applied(part: Value) -> Value:
        if part.kind.shape not in ("list", "record"):
            if wanted != "ANY" and not constant(t, t.r(_TESTS[wanted], part)):
                return part if way == "replace" else NOTHING
            return t.apply(t.function(f), [Unevaluated(None, part), *labelled(extra)], "each")
        if (items := items_apart(t, part)) is None:
            raise Untranslatable("rapply() over a list whose items are not known")
        return t.r("list", *(Unevaluated(item.label, applied(item)) for item in items))

    found = applied(object)
    return t.r("unlist", found) if way == "unlist" else found
