"""The names that R's functions hand on from their arguments, and that NumPy's do not.

They cost time, so a result holds them only in a script that asks for some. Elsewhere they are
written just where it is printed.
"""

import itertools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...model.context import Context
from ...model.lengths import may_differ
from ...model.python import Code, annotated, annotation, call, code, is_simple, lift, method, plus
from ...model.table import FOR_NAMES, enter
from ...model.traits import BARE_SIDES, Trait
from ...model.values import Value, array, bare, column_names
from ..passing import labelled_as_known, may_be_reported, numbered_as_in_r, with_shown


class Sides(NamedTuple):
    """Code for the names of the rows, or of a vector's elements; and for those of the columns."""

    rows: Code | None = None
    columns: Code | None = None


# It finds a result's names from those of the first two arguments.
Rule = Callable[[Value, Value], Sides]


def _sides(x: Value) -> Sides:
    kind = x.kind
    if kind.has(Trait.DISTANCES):  # their labels are those of pairs
        return Sides()
    if noted := annotation(x.code).sides:
        return Sides(*noted)
    known = lift(list(names)) if (names := column_names(kind)) else None
    if kind.shape == "frame":
        return Sides(call("rstats.rownames", numbered_as_in_r(x)), code("_0.columns", x))
    if kind.shape == "named":
        return Sides(code("_0.index", x))
    if kind.shape == "table":
        rows = None if kind.has(Trait.BARE_ROWS) else code("_0.index", x)
        return Sides(rows, None if kind.has(Trait.BARE_COLUMNS) else code("_0.columns", x))
    if kind.shape == "matrix":
        return Sides(known if kind.has(Trait.SYMMETRIC) else None, known)
    return Sides(known if kind.shape == "vector" else None)


def _of_matrix(x: Value) -> Sides:
    return Sides() if x.kind.is_flat else _sides(x)


def _of_inverse(a: Value, b: Value) -> Sides:
    return Sides(_sides(a).columns, _sides(a).rows if b is a else _sides(b).columns)


def _of_either(x: Value, y: Value) -> Sides:
    """An operator takes the names of a matrix, or else of the first vector that is as long."""
    grids = [side for side in (x, y) if side.kind.is_grid]
    fitting = grids or (
        [] if may_differ(x.kind, y.kind) and 1 not in (x.kind.size, y.kind.size) else [x, y]
    )
    longest = [side for side in fitting if side.kind.size != 1] or fitting
    return next((_sides(side) for side in longest if _has_names(side)), Sides())


_BY_ELEMENT = {"round", "signif", "abs", "sqrt", "exp", "log"}
_OF_FRAMES = _BY_ELEMENT - {"round"} | {
    "log2",
    "log10",
    "log1p",
    "floor",
    "ceiling",
    "trunc",
    "sign",
}
_OPERATORS = {"+", "-", "*", "/", "^", "<", ">", "<=", ">=", "==", "!="}
_SAME = {"as.matrix", "data.matrix", "scale", "sweep", "cov2cor", "chol", "diag<-", *_BY_ELEMENT}
_IN_TURN = {"cumsum", "cumprod", "cummax", "cummin", "rank"}  # these make a matrix a vector
_SAME |= {"rowSums", "rowMeans", "pmax", "pmin", *_IN_TURN}
_SAME |= {"ifelse", "is.na", "is.finite", "nchar", "toupper", "tolower", "sign", "trunc"}
_SAME |= {"p.adjust", "choose", "prettyNum", "substr"}
_DISTRIBUTIONS = "beta binom chisq exp f gamma lnorm logis norm pois t unif weibull"
_SAME |= {letter + name for letter in "dpq" for name in _DISTRIBUTIONS.split()}
_RULES: dict[str, Rule] = {
    **dict.fromkeys(_SAME, lambda x, _: _sides(x)),
    **dict.fromkeys(_IN_TURN, lambda x, _: Sides() if x.kind.is_grid else _sides(x)),
    **dict.fromkeys(_OPERATORS, _of_either),
    "t": lambda x, _: Sides(*_sides(x)[::-1]),
    "%*%": lambda x, y: Sides(_of_matrix(x).rows, _sides(y).columns),
    "crossprod": lambda x, y: Sides(_sides(x).columns, _sides(y).columns),
    "tcrossprod": lambda x, y: Sides(_of_matrix(x).rows, _of_matrix(y).rows),
    "outer": lambda x, y: Sides(_sides(x).rows, _sides(y).rows),
    "%o%": lambda x, y: Sides(_sides(x).rows, _sides(y).rows),
    "solve": _of_inverse,
    "mahalanobis": lambda x, _: Sides(_of_matrix(x).rows),
}
# These keep the names that pandas holds, but not those that only the translation knows.
_KEEPING = {"[", "sort", "head", "tail", "diag", "drop"}
_CHOOSING = {"sample", "rep"}


def _has_names(x: Value) -> bool:
    return any(_sides(x))


def _under(result: Value, sides: Sides) -> Value:
    """Put names on a result that has none."""
    kind = result.kind
    if kind.shape == "vector" and sides.rows and kind.element != "factor":
        return Value(call("pd.Series", result, sides.rows), kind.but(shape="named", names=None))
    if kind.shape == "matrix" and any(sides):
        node = call("pd.DataFrame", result, index=sides.rows, columns=sides.columns)
        traits = kind.traits & ~(Trait.SYMMETRIC | BARE_SIDES)
        traits |= Trait.NONE if sides.rows else Trait.BARE_ROWS
        traits |= Trait.NONE if sides.columns else Trait.BARE_COLUMNS
        return Value(node, kind.but(shape="table", names=None, traits=traits), shared=True)
    return result


def _of_places(t: Context, x: Value, places: Value) -> Value:
    """Name the positions that ``which`` has found."""
    names = _sides(x).rows
    if not x.kind.is_flat or names is None:
        return places
    places = t.once(array(places), "places")
    return _under(places, Sides(code("np.asarray(_0)[_1]", names, plus(places, -1))))


def _of_differences(t: Context, x: Value, steps: Value) -> Value:
    """Each difference has the name of the later of its two values."""
    rows, columns = _sides(x)
    steps = t.once(steps, "steps")
    later = rows and code("_0[len(_1) - len(_2):]", rows, x, steps)
    return _under(steps, Sides(later, columns))


# These need the result as well.
_BY_RESULT = {
    **dict.fromkeys(("which", "which.max", "which.min"), _of_places),
    "diff": _of_differences,
}
_HANDING_ON = {*_RULES, *_BY_RESULT, *_KEEPING, *_CHOOSING}
_JOINING = {"c", "cbind", "rbind", "append", "unlist"}
# These do something else with an array that has no names.
_READING = {"as_tibble", "as.list", "all.equal", "identical", "stack", "enframe"}
# In a script with these, names would cost more than it is worth to see them printed.
_REPEATING = {"boot", "tsboot", "censboot", "tilt.boot", "replicate"}


def _with_names(t: Context, /, *given: Any, **named: Any) -> Value:
    entry = t.invocation.entry
    name, arguments = entry.name, [*given, *named.values()]

    def built(*leading: Value) -> Value:
        """Call the usual builder, with other values for its first arguments."""
        passed = [*leading, *arguments[len(leading) :]]
        keywords = dict(zip(named, passed[len(given) :], strict=True))
        return entry.build(t, *passed[: len(given)], **keywords)

    if name == "rmultinom" and t.keeps_names and _has_names(prob := arguments[-1]):
        prob = t.once(prob, "chances")
        return _under(built(*arguments[:-1], prob), Sides(_sides(prob).rows))
    found = _handing_on(t, name, arguments, built)
    values = [value for value in arguments if isinstance(value, Value)]
    return found if t.keeps_names else _noting_loss(t, name, found, values)


def _noting_loss(t: Context, name: str, result: Value, arguments: Sequence[Value]) -> Value:
    """Follow an array that has lost its names, in case they are wanted after all."""
    dropped = [value for value in arguments if value.kind.has(Trait.NAMES_DROPPED)]
    if name == "print" and _REPEATING.isdisjoint(t.files.mentioned):
        if any(annotation(value.code).shown is None for value in dropped):
            t.ask_for_names(only_to_print=True)
    elif name in _READING and dropped:
        t.ask_for_names()
    kind, hands_on = result.kind, name in _HANDING_ON or name in _JOINING
    hands_on |= name in ("apply", "sapply") and any(value is arguments[0] for value in dropped)
    is_bare = kind.shape in ("vector", "matrix") and not kind.names and kind.element != "factor"
    if is_bare and hands_on and (dropped or _would_be_named(name, arguments)):
        return result.but(kind=kind.having(Trait.NAMES_DROPPED))
    is_stale = kind.has(Trait.NAMES_DROPPED) and (hands_on or dropped) and name != "("
    is_stale = is_stale and kind.shape not in ("list", "unknown")  # those that gather them know
    return result.but(kind=kind.lacking(Trait.NAMES_DROPPED)) if is_stale else result


def _would_be_named(name: str, arguments: Sequence[Value]) -> bool:
    if name == "unlist":
        return [value.kind.shape for value in arguments] == ["frame"]
    if name == "t" and arguments[0].kind.shape == "frame":  # its rows' names become the columns'
        return True
    if name in _JOINING:
        return any(v.label or v.kind.names or v.kind.shape in ("named", "table") for v in arguments)
    givers = arguments[: 1 if name in _SAME | _KEEPING else 2]
    return any(value.kind.shape != "frame" and _has_names(value) for value in givers)


def _handing_on(
    t: Context, name: str, arguments: Sequence[Any], built: Callable[..., Value]
) -> Value:
    operands = list(itertools.takewhile(lambda x: isinstance(x, Value), arguments[:2]))
    if name in _OF_FRAMES and operands and operands[0].kind.shape == "frame":
        return _still_a_frame(operands[0], built)
    if name not in _HANDING_ON or not any(map(_has_names, operands)):
        return built()
    first = operands[0]
    if not t.keeps_names:
        is_plain = name != "diff" or len(arguments) == 1
        return _with_shown_names(t, name, built(), operands) if is_plain else built()
    if name in _OPERATORS or name in _BY_ELEMENT:  # pandas keeps the names
        return built()
    if name in _KEEPING:
        return built(labelled_as_known(first) if first.kind.names else first)
    if name in _CHOOSING:
        return _chosen(t, first, built) if first.kind.is_flat and _has_names(first) else built()
    operands = [t.once(x) for x in operands]
    return _named(t, name, built(*operands), operands)


def _still_a_frame(x: Value, work_out: Callable[[Value], Value]) -> Value:
    """Work on a frame as on a matrix with names, which pandas holds alike."""
    found = work_out(Value(x.code, bare(x).kind.but(shape="table", names=None)))
    if found.kind.shape != "table":
        return found
    column = found.kind.elements("column")
    fields = tuple((name, column) for name, _ in x.kind.fields)
    return Value(found.code, x.kind.but(fields=fields, item=x.kind.item and column), rows=x.rows)


def _chosen(t: Context, x: Value, choose: Callable[[Value], Value]) -> Value:
    """Choose among the positions, and take the elements there."""
    x = t.once(labelled_as_known(x))
    taken = t.r("[", x, choose(t.r("seq_along", x)))
    return taken.but(kind=taken.kind.having(Trait.MAY_REPEAT))


def _named(t: Context, name: str, result: Value, operands: Sequence[Value]) -> Value:
    if name in _BY_RESULT:
        return _BY_RESULT[name](t, operands[0], result)
    return _under(result, _RULES[name](operands[0], operands[-1]))


def _with_shown_names(t: Context, name: str, result: Value, operands: Sequence[Value]) -> Value:
    """Note the names on the code, if they can be had without working anything out twice."""
    needed = operands[:1] if name in _SAME or name in ("t", "diff") else operands
    if not all(map(_are_at_hand, needed)) or not may_be_reported(t):
        return result
    if name == "diff":
        rows, columns = _sides(operands[0])
        sides = Sides(rows and code("_0[1:]", rows), columns)
    elif name in _RULES:
        sides = _RULES[name](operands[0], operands[-1])
    else:
        return result
    if name in _OPERATORS and result.kind.shape == "named" and _is_noted(operands[0]):
        result = result.but(code=method(result, "set_axis", sides.rows))  # the first's, as in R
    if any(sides) and (result.kind.is_grid or result.kind.shape in ("vector", "named")):
        annotated(result.code, sides=sides)
    return (
        with_shown(result, _under(result, sides))
        if annotation(result.code).shown is None
        else result
    )


def _is_noted(x: Value) -> bool:
    return not x.kind.is_pandas and annotation(x.code).sides is not None


def _are_at_hand(x: Value) -> bool:
    is_cheap = is_simple(x.code) or annotation(x.code).sides is not None
    return (is_cheap and x.kind.shape != "frame") or not _has_names(x)


enter(f"base::{FOR_NAMES}", _with_names, ())
