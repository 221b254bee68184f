"""Taking, choosing and joining the items of lists."""

from ...._rlang.parser import parse
from ...._rlang.syntax import Constant, Name, call as r_call
from ...model.context import Context, constant, kind_of
from ...model.items import common_kind, items_of
from ...model.kinds import Kind, Untranslatable
from ...model.python import call, code, draws_in, lift, method
from ...model.table import Lazy, Unevaluated, labelled, translates
from ...model.traits import Trait
from ...model.values import Value, as_node, expected, literal, single
from ...rewrite.forms import from_base_name
from ...rewrite.lambdas import applied
from ..base.lists import items_apart
from .mapping import as_function


@translates("pluck")
def _pluck(t: Context, _x: Value, *steps: Value, _default: Value | None = None) -> Value:
    for step in steps[: -1 if _default else None]:
        _x = t.r("[[", _x, step)
        if _x.kind.shape == "null":
            return _default or _x
        may_be_null = _x.kind.nullable or _x.kind.has(Trait.MAY_BE_UNSET)
        # A list with names may prove to be list(), which Python holds as [].
        if _default and (_x.kind.shape == "record" or (may_be_null and _x.kind.shape == "list")):
            empty = lift({} if _x.kind.shape == "record" else [])
            _x = Value(
                code("_0 or _1", _x, empty), _x.kind.but(nullable=False, size=None, fewest=0)
            )
        elif may_be_null and _default:
            raise Untranslatable("pluck() goes on from an item that may be NULL")
    return _or_else(t, _x, steps[-1], _default) if _default and steps else _x


def _or_else(t: Context, x: Value, key: Value, default: Value) -> Value:
    """Take an item, unless it is absent or NULL."""
    key = t.once(single(key), "key")
    found = default if x.kind.shape == "null" else t.r("[[", x, key)
    if found is default or found.kind.shape == "null":
        return default
    if found.kind.shape != default.kind.shape and not found.kind.is_tree:
        raise Untranslatable("an item and its .default are of different shapes")
    kind = common_kind([found.kind, default.kind])
    kind = kind.lacking(Trait.MAY_BE_UNSET)
    if any(draws_in(x.code)):
        raise Untranslatable("an item or its .default is taken from a list that is drawn")
    if key.kind.element != "text":
        return Value(code("_0 if len(_1) >= _2 else _3", found, x, key, default), kind)
    if x.kind.shape not in ("record", "named"):
        raise expected("a list with names", x)
    if found.kind.has(Trait.MAY_BE_UNSET):
        return Value(code("_2 if _0.get(_1) is None else _0[_1]", x, key, default), kind)
    return Value(method(x, "get", key, default), kind)


@translates("keep", "discard")
def _keep(t: Context, _x: Value, _p: Lazy) -> Value:
    test = as_function(t, _p)
    return t.r("Filter", test if t.invocation.entry.name == "keep" else t.r("Negate", test), _x)


@translates("compact")
def _compact(t: Context, _x: Value) -> Value:
    item = items_of(_x)[1]
    has_length = item.shape not in ("scalar", "object")
    test = "function(x) !is.null(x)" + " && length(x) > 0" * has_length
    kept = t.r("Filter", parse(test).statements[0], _x)
    if kept.kind.item is None:
        return kept
    item = kept.kind.item.but(traits=kept.kind.item.traits & ~Trait.MAY_BE_UNSET, nullable=False)
    return kept.but(kind=kept.kind.but(item=item))


@translates("keep_at", "discard_at")
def _keep_at(t: Context, x: Value, at: Value) -> Value:
    if at.kind.element != "text":
        raise expected("a vector of names", at)
    x = t.once(x, "items")
    found = t.r("%in%", t.r("names", x), at)
    return t.r("[", x, found if t.invocation.entry.name == "keep_at" else t.r("!", found))


@translates("list_modify", refuses=".is_node")
def _list_modify(t: Context, _x: Value, *changes: Value) -> Value:
    if any(change.kind.shape == "null" for change in changes):
        raise Untranslatable("list_modify() with NULL")
    return t.r("modifyList", _x, t.r("list", *labelled(changes)))


@translates("list_assign", refuses=".is_node")
def _list_assign(t: Context, _x: Value, *changes: Value) -> Value:
    if not all(change.label and change.kind.shape != "null" for change in changes):
        raise Untranslatable("list_assign() with NULL, or by position")
    for change in changes:
        _x = t.r("$<-", _x, Name(str(change.label)), change.but(label=None))
    return _x


@translates("every", "some", "none")
def _how_many_pass(t: Context, _x: Value, _p: Lazy, *extra: Value) -> Value:
    name, tests = t.invocation.entry.name, t.r("purrr::map_lgl", _x, _p, *labelled(extra))
    found = t.r("all" if name == "every" else "any", tests)
    return t.r("!", found) if name == "none" else found


@translates("detect")
def _detect(t: Context, _x: Value, _f: Lazy) -> Value:
    return t.r("Find", as_function(t, _f), _x)


@translates("head_while", "tail_while")
def _while(t: Context, _x: Value, _p: Lazy) -> Value:
    x = t.once(_x, "items")
    tests, is_head = t.r("purrr::map_lgl", x, _p), t.invocation.entry.name == "head_while"
    kept = t.r("dplyr::cumall", tests if is_head else t.r("rev", tests))
    return t.r("[", x, kept if is_head else t.r("rev", kept))


@translates("detect_index")
def _detect_index(t: Context, _x: Value, _f: Lazy) -> Value:
    return t.r("dplyr::coalesce", t.r("Position", as_function(t, _f), _x), literal(0))


@translates("is_empty")
def _is_empty(t: Context, x: Value) -> Value:
    return t.r("==", t.r("length", x), literal(0))


@translates("set_names", takes_dates=True)
def _set_names(t: Context, x: Value, nm: Lazy | None = None) -> Value:
    """The names may be a function of the old ones or, if there are none, of the values."""
    if nm is not None and kind_of(t, nm).shape not in ("function", "formula"):
        return t.r("setNames", x, nm)
    if nm is not None and x.kind.shape == "frame":
        return t.r("dplyr::rename_with", x, nm)
    x = t.once(x)
    names = t.r("names", x) if nm and x.kind.shape in ("record", "frame", "named") else x
    return t.r("setNames", x, applied(as_node(nm), as_node(t.once(names))) if nm else names)


@translates("transpose")
def _transpose(t: Context, _l: Value) -> Value:
    return _turned(t, _l, simplifies=False)


@translates("list_transpose")
def _list_transpose(t: Context, x: Value, *, simplify: Value | None = None) -> Value:
    return _turned(t, x, constant(t, simplify, True))


def _turned(t: Context, x: Value, simplifies: bool) -> Value:
    x = t.once(x, "items")
    item = items_of(x)[1]
    is_from_safely = dict(item.fields).keys() == {"result", "error"}
    if item.shape != "record" or (item.item and not is_from_safely):
        raise Untranslatable("a list is transposed whose items do not have known names")
    parts = []
    for name, part in item.fields:
        is_single = part.shape == "scalar" and not part.has(Trait.MAY_BE_UNSET)
        mapping = "purrr::map_vec" if simplifies and is_single else "purrr::map"
        parts.append(Unevaluated(name, t.r(mapping, x, Constant(name, "character"))))
    return t.r("list", *parts)


@translates("list_rbind")
def _list_rbind(t: Context, x: Value, *, names_to: Value | None = None) -> Value:
    """The items of a list without names are numbered, and not with text as by ``bind_rows``."""
    made = t.r("dplyr::bind_rows", x, _id=names_to)
    if (name := constant(t, names_to)) is None or x.kind.shape != "list":
        return made
    return t.r("dplyr::mutate", made, Unevaluated(name, r_call("as.integer", Name(name))))


@translates("list_cbind")
def _list_cbind(t: Context, x: Value) -> Value:
    if (parts := items_apart(t, x)) is not None:
        return t.r("dplyr::bind_cols", *labelled(parts))
    if x.kind.shape != "record" or not items_of(x)[1].is_flat:
        raise Untranslatable("the columns of a list are bound, and its items are not known")
    return t.r("dplyr::bind_cols", x)


@translates("list_c")
def _list_c(t: Context, x: Value) -> Value:
    """The names of the list itself are lost."""
    if x.kind.shape == "record":
        items, item = items_of(x)
        x = Value(call("list", items), Kind("list", item=item))
    return t.r("unlist", x)


@translates("list_flatten")
def _one_level_up(t: Context, x: Value) -> Value:
    item = items_of(x)[1]
    if item.is_flat:
        return x
    if item.shape != "list" or x.kind.shape != "list":
        name = t.invocation.entry.name
        raise Untranslatable(f"{name}() of lists with names, or of items of several kinds")
    return t.r("do.call", from_base_name("c"), x)


@translates("flatten")
def _taken_apart(t: Context, _x: Value) -> Value:
    """Unlike its successor, it takes vectors apart too."""
    return t.r("as.list", _list_c(t, _x)) if items_of(_x)[1].is_flat else _one_level_up(t, _x)


@translates("flatten_dbl", "flatten_int", "flatten_chr", "flatten_lgl")
def _flatten(t: Context, _x: Value) -> Value:
    return _list_c(t, _x)
