"""Taking parts: ``[``, ``[[`` and ``$``."""

import ast
import functools

from ...._rlang.syntax import Constant
from ...model.context import Context, constant, kind_of
from ...model.folding import picked
from ...model.items import common_kind, item_of, items_of
from ...model.kinds import ANY_FEW, NULL, Kind, NamesNotKept, Untranslatable, scalar, vector
from ...model.nesting import matrix_in
from ...model.python import (
    Code,
    annotated,
    attribute,
    call,
    code,
    draws_in,
    is_listing,
    is_simple,
    lift,
    plus,
    stop_if,
    text,
)
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.traits import Class, Trait
from ...model.values import (
    Value,
    array,
    bare,
    column_names,
    count,
    expected,
    flat,
    frame,
    is_number,
    length_of,
    literal,
    single,
)
from ...model.widening import general, possibly_empty, seldom_null
from .elements import (
    across,
    along,
    as_several,
    by_one_index,
    elements,
    matrix_part,
)
from .fields import as_record, field_at, field_of
from .frame_parts import (
    chosen_by_variable,
    column_of,
    frame_part,
    known_choice,
    one_column,
)
from .indices import Extent, Index, one_place, read_index

_OUT_OF_BOUNDS = "subscript out of bounds"
_NO_FUNCTION = "attempt to apply non-function"
_UNDEFINED = "undefined columns selected"


@translates("[", takes_dates=True, refuses="exact")
def _single_brackets(
    t: Context, x: Value, *indices: Unevaluated, drop: Value | None = None
) -> Value:
    nodes = [index.node for index in indices]
    if x.kind.cls is Class.ABOUT_R:
        return x
    if x.kind.maker == "acf":
        return t.r("part of correlations", x, *indices)
    if x.kind.element == "factor" and x.kind.is_flat and constant(t, drop, False):
        return t.r("droplevels", t.r("[", x, *filter(None, nodes[:1])) if any(nodes) else x)
    if len(nodes) == 2:
        return _by_two(t, frame(x) if x.kind.shape == "unknown" else x, nodes, drop)
    if len(nodes) != 1:
        raise Untranslatable("arrays of more than two dimensions")
    if x.kind.shape == "frame":
        return _of_frame(t, x, nodes[0])
    if x.kind.shape == "null":
        if t.scope.loops and nodes[0] and kind_of(t, nodes[0]).known_numbers:
            raise Untranslatable("a loop reads an element of a vector that begins as NULL")
        return x
    if x.kind.is_tree and nodes[0] is not None:
        _check_names(x.kind, kind_of(t, nodes[0]))
        return Value(call("rstats.extract", x, bare(t.value(nodes[0]))), x.kind)
    if (x := as_record(t, x, nodes[0])).kind.shape in ("list", "record"):
        return _sublist(t, x, nodes[0])
    if x.kind.is_grid and (known := by_one_index(t, x, nodes[0])):
        return known
    return _of_scalar(t, x, nodes[0]) if x.kind.shape == "scalar" else _of_vector(t, flat(x), nodes)


def _of_scalar(t: Context, x: Value, node: Lazy | None) -> Value:
    key = node.kind.constant if isinstance(node, Value) else getattr(node, "value", None)
    return x if x.kind.names == (key,) else _of_vector(t, array(x), [node])


def _of_frame(t: Context, x: Value, node: Lazy | None) -> Value:
    """One index chooses columns, unless it is a matrix."""
    if node is not None and kind_of(t, node).is_grid:
        return t.r("[", t.r("as.matrix", x), node)
    x, node = _among_columns(t, x, node) if "error" in t.session.catches else (x, node)
    columns = read_index(t, node, across(x))
    x = chosen_by_variable(t, x, columns.value)
    return frame_part(x, read_index(t, None, along(x)), columns, drop=False)


def _may_find_nothing(x: Value, node: Lazy | None) -> bool:
    """``which(x > 9)[1]`` and ``x[x > 9][1]`` ask for the first such one, or NA if none."""
    is_first = isinstance(node, Constant) and node.value == 1 and node.kind != "logical"
    is_chosen = isinstance(x.code, ast.Subscript) and not (x.shared or x.kind.fewest)
    return text(x).startswith("np.flatnonzero(") or (is_first and is_chosen)


def _of_vector(t: Context, x: Value, nodes: list[Lazy | None]) -> Value:
    if _may_find_nothing(x, nodes[0]):
        x = x.but(kind=x.kind.but(length_key=ANY_FEW))
    if x.kind.shape == "named" and x.kind.size is None and t.session.catches:
        # A script that expects fits to fail may also meet one that lacks a coefficient.
        x = x.but(kind=x.kind.but(length_key=ANY_FEW))
    x, (index,) = with_indices(t, x, nodes)
    found = elements(x, index)
    if (
        x.kind.words
        and found.kind.shape == "vector"
        and (words := known_choice(index, x.kind.words))
    ):
        found = found.but(kind=found.kind.but(constant=tuple(words)))  # they may choose columns
    elif index.value and (x.kind.shape == "vector" or found.kind.shape == "scalar"):
        found = picked(found, x.kind, index.value.kind)
    if x.kind.shape == "named" and found.kind.shape == "scalar" and index.form in ("one", "label"):
        annotated(found.code, named=elements(x, as_several(index)))
        own = index.value.kind.words if index.value else None
        found = found.but(kind=found.kind.but(names=own))
    return found


def _by_two(t: Context, x: Value, nodes: list[Lazy | None], drop: Value | None) -> Value:
    if not x.kind.is_grid and x.kind.shape != "frame":
        raise expected("a matrix or a data frame", x)
    if x.kind.shape == "table" and "error" in t.session.catches:
        x = t.once(x, "table")
        nodes = [
            _among_labels(t, x, side, node)
            for side, node in zip(("index", "columns"), nodes, strict=True)
        ]
    elif x.kind.shape == "frame" and "error" in t.session.catches:
        x, nodes[1] = _among_columns(t, x, nodes[1])
    x, (rows, columns) = with_indices(t, x, nodes)
    if x.kind.has(Trait.PADDED) and rows.form in ("label", "labels"):
        x, rows = _by_padded_names(t, x, rows)
    x = chosen_by_variable(t, x, columns.value) if x.kind.shape == "frame" else x
    found = (frame_part if x.kind.shape == "frame" else matrix_part)(
        x, rows, columns, constant(t, drop, not x.kind.has(Trait.TIBBLE))
    )
    is_choice = found.kind.shape == "matrix" and columns.form in ("many", "drop")
    names = known_choice(columns, x.kind.names) if is_choice else []
    return found.but(kind=found.kind.but(names=tuple(names))) if names else found


def _among_columns(t: Context, x: Value, node: Lazy | None) -> tuple[Value, Lazy | None]:
    """Do as `_among_labels` for a frame, unless it is known to have the columns."""
    kind = kind_of(t, node) if node else NULL
    known = kind.among or kind.but(constant=kind.known).words
    if kind.element != "text" or (known and all(map(x.kind.field, known))):
        return x, node
    x = t.once(x, "frame")
    return x, _among_labels(t, x, "columns", node)


def _among_labels(t: Context, x: Value, side: str, node: Lazy | None) -> Lazy | None:
    """Raise R's error for a name that a matrix lacks, since a handler waits for one."""
    if node is None or kind_of(t, node).element != "text":
        return node
    names = t.once(t.value(node), "names")
    template = "_0 not in _1" if names.kind.shape == "scalar" else "not set(_0) <= set(_1)"
    error = _UNDEFINED if x.kind.shape == "frame" else _OUT_OF_BOUNDS
    t.emit(stop_if(code(template, names, attribute(x, side)), error))
    return names


def _by_padded_names(t: Context, x: Value, rows: Index) -> tuple[Value, Index]:
    """In the summary of aov(), "a" is only the start of a row's name, and so of that of "a:b"."""
    x = t.once(x, "table")
    padded = code("_0.set_axis(_0.index.str.ljust(max(11, *map(len, _0.index))))", x)
    kind = x.kind.but(size=rows.size, fewest=rows.fewest)
    found = Value(call("rstats.extract", padded, rows.code, ...), kind)
    is_one = rows.form == "label"
    return found, Index("one", lift(0), 1, 1) if is_one else read_index(t, None, along(found))


def with_indices(t: Context, x: Value, nodes: list[Lazy | None]) -> tuple[Value, list[Index]]:
    """Translate indices. If they need the length of a costly value, that gets a name first."""
    with t.attempt() as attempt:
        pairs = zip(nodes, (along(x), across(x)), strict=False)
        indices = [read_index(t, node, extent) for node, extent in pairs]
        is_repeated = any(
            index.form == "drop" or any(part is x.code for part in ast.walk(index.code))
            for index in indices
        )
        if not is_repeated or is_simple(x.code):
            return x, indices
        attempt.undo()
    return with_indices(t, t.named(x, "values"), nodes)


def completed(name: str, names: list[str]) -> str:
    """Return the name that ``$`` finds, which may be the only one that starts so."""
    longer = [other for other in names if other.startswith(name)]
    return name if name in names or len(longer) != 1 else longer[0]


@translates("$")
def _dollar(t: Context, x: Value, name: Lazy) -> Value:
    label, caught = word(name), x.kind.traits & (Trait.MAY_BE_ERROR | Trait.MAY_BE_WARNING)
    if caught and label == "message" and not x.kind.field(label):  # which only the condition has
        return t.r("conditionMessage", x)
    return part_of(t, x, label, exact=False)


def part_of(t: Context, x: Value, name: str, exact: bool) -> Value:
    """Take a column, an item or a field by its name."""
    kind = x.kind
    if kind.cls is Class.ABOUT_R:
        return literal("4") if name == "major" else x  # the R whose results are given
    if kind.shape == "object":
        return field_of(t, x, name)
    if kind.shape == "frame" and name in kind.extras:
        return matrix_in(x, name)
    if not exact and not kind.item and not kind.has(Trait.TIBBLE):
        name = completed(name, [label for label, _ in kind.fields])
    if kind.shape == "frame":
        return column_of(x, name)
    if kind.shape == "unknown":
        _check_names(kind, scalar("text"))
        return _item(x, name, kind, kind.is_tree)
    if kind.size == 0 and kind.shape in ("list", "null"):
        return Value(lift(None), NULL)
    if kind.shape != "record":
        raise expected("a list with names", x)
    part = kind.field(name) or kind.item
    is_alone = len(kind.fields) == 1 or kind.has(Trait.PARTIAL) or not any(draws_in(x.code))
    if part is not None and isinstance(x.code, ast.Dict) and is_alone and all(x.code.keys):
        written = dict(zip(map(text, x.code.keys), x.code.values, strict=True))
        return Value(written.get(text(name), code("_0[_1]", x, name)), part, shared=True)
    if part is None and kind.has(Trait.PARTIAL):
        raise Untranslatable(f"the part {name}")
    if part is None:
        return Value(lift(None), NULL)
    return _item(x, name, part, _asks_for_null(t) and not kind.field(name))


@translates("[[", takes_dates=True, refuses="exact drop")
def _double_brackets(t: Context, x: Value, *indices: Unevaluated) -> Value:
    nodes = [index.node for index in indices]
    if len(nodes) != 1 or nodes[0] is None or x.kind.is_flat or x.kind.is_grid:
        if len(nodes) == 1 and nodes[0] is not None:
            x, nodes[0] = _within_bounds(t, x, t.value(nodes[0]))
        found = t.r("[", x, *(node for node in nodes if node is not None))
        annotated(found.code, named=None)
        found = found.but(kind=found.kind.but(names=None))
        return found if found.kind.element == "factor" else single(found)
    x, key = _within_bounds(t, x, one_key(t.value(nodes[0])))
    if len(path := key.kind.words or ()) > 1:  # a step down for each
        return functools.reduce(lambda part, name: part_of(t, part, name, exact=True), path, x)
    if isinstance(key.kind.constant, str):
        return part_of(t, x, key.kind.constant, exact=True)
    if x.kind.size == 0 and x.kind.shape in ("list", "null"):  # it is yet to be filled
        return Value(lift(None), NULL)
    if x.kind.shape == "frame":
        return one_column(chosen_by_variable(t, x, key), _only(t, key, across(x)))
    if x.kind.shape == "list":
        place = constant(t, key) if x.kind.parts and key.kind.known else 0
        kinds = dict(enumerate(x.kind.parts, 1))
        index = _only(t, key, along(x))
        return Value(
            code("_0[_1]", x, index.code), kinds.get(place) or item_of(x.kind), shared=True
        )
    return _of_tree(t, x, key) if x.kind.is_tree else _of_record(t, x, key)


def _check_names(tree: Kind, key: Kind) -> None:
    if key.element == "text" and tree.has(Trait.NAMES_DROPPED):
        raise NamesNotKept("a vector is indexed by names that the translation does not keep")


def _of_tree(t: Context, x: Value, key: Value) -> Value:
    _check_names(x.kind, key.kind)
    if key.kind.element == "text":
        return _item(x, single(key).code, x.kind, may_lack=True)
    items = call("list", items_of(x)[0])
    return Value(code("_0[_1]", items, plus(count(key), -1)), x.kind, shared=True)


def _of_record(t: Context, x: Value, key: Value) -> Value:
    if x.kind.shape not in ("record", "object"):
        raise expected("a list", x)
    names = [name for name, _ in x.kind.fields]
    is_mixed = len({general(part) for _, part in x.kind.fields}) > 1
    place = constant(t, key) if is_mixed and key.kind.known else key.kind.constant
    if isinstance(place, str):
        return part_of(t, x, place, exact=True)
    if isinstance(place, int) and 0 < place <= len(names) and x.kind.shape == "record":
        return part_of(t, x, names[place - 1], exact=True)
    if x.kind.shape == "object":
        return field_at(t, x, constant(t, key))
    items, kind = items_of(x)
    index = _only(t, key, Extent(length_of(x)))
    if index.form != "label":
        return Value(code("_0[_1]", call("list", items), index.code), kind, shared=True)
    return _by_computed_name(t, x, key, index, items, kind)


def _by_computed_name(
    t: Context, x: Value, key: Value, index: Index, items: Code, kind: Kind
) -> Value:
    is_sure = key.kind.among and {*key.kind.among} <= dict(x.kind.fields).keys()
    # It may read what it is about to set.
    is_filling = bool(t.scope.loops or not t.scope.is_top) and x.source in t.scope.survey.changed
    if (
        is_filling
        and kind.shape == "record"
        and not (is_sure or _asks_for_null(t) or x.kind.fields)
    ):
        return Value(code("_0.get(_1, {})", x, index.code), possibly_empty(kind), shared=True)
    is_filling &= kind.is_flat or kind.is_tree
    may_lack = not is_sure and (_asks_for_null(t) or is_filling)
    if kind.function and not (is_sure or may_lack) and "error" in t.session.catches:
        x, name = t.once(x, "functions"), t.once(single(key), "name")
        t.emit(stop_if(code("_1 not in _0", x, name), _NO_FUNCTION))
        return _item(x, name.code, kind, may_lack=False)
    if text(items).startswith("map(pd.Series"):
        return Value(code("pd.Series(_0.get(_1))", x, index.code), kind, shared=True)
    if text(items).startswith("map(np.ravel") or (kind.shape == "vector" and not kind.fewest):
        may_lack |= not is_sure and not x.kind.item
    if text(items).startswith("map(np.ravel") or (may_lack and _is_plain_vector(kind)):
        template = "np.ravel(_0.get(_1, []))" if may_lack else "np.ravel(_0[_1])"
        kind = kind.but(traits=kind.traits | Trait.GROWS, size=None, fewest=0) if may_lack else kind
        return Value(code(template, x, index.code), kind, shared=True)
    return _item(x, index.code, kind, may_lack)


def _is_plain_vector(kind: Kind) -> bool:
    return kind.shape == "vector" and (is_number(kind) or kind.element == "text")


def _asks_for_null(t: Context) -> bool:
    """Where the author allows for a name that a list lacks, so does the translation."""
    return any(name in t.files.mentioned for name in ("is.null", "%||%", "isTRUE"))


def _item(x: Value, key: Code | str, kind: Kind, may_lack: bool) -> Value:
    if not may_lack and not kind.has(Trait.MAY_BE_UNSET):
        return Value(code("_0[_1]", x, key), kind, shared=True)
    kind = kind.having(Trait.MAY_BE_UNSET)
    return Value(code("_0.get(_1)", x, key), kind, shared=True)


def one_key(key: Value) -> Value:
    """``[[`` takes one name or place. Where that is not known to be so, Python checks it."""
    key = bare(key) if key.kind.is_tree else key
    is_unsure = key.kind.is_flat and key.kind.size is None
    return single(key) if is_unsure and (is_number(key.kind) or key.kind.element == "text") else key


def _within_bounds(t: Context, x: Value, key: Value) -> tuple[Value, Value]:
    """Raise R's error for ``[[`` beyond the end, if a handler waits for one."""
    is_label = key.kind.element == "text" and x.kind.shape == "named"
    is_place = (
        is_number(key.kind)
        and (x.kind.is_flat or x.kind.shape == "list")
        and key.kind.most > x.kind.fewest
    )
    if "error" in t.session.catches and (is_label or is_place):
        x, key = t.once(x), t.once(single(key), "key")
        test = code("_1 not in _0.index" if is_label else "_1 > _2", x, key, length_of(x))
        t.emit(stop_if(test, _OUT_OF_BOUNDS))
    return x, key


def _only(t: Context, key: Value, extent: Extent) -> Index:
    index = one_place(read_index(t, key, extent), extent)
    if index.form not in ("one", "label"):
        raise Untranslatable("[[ with an index that may not be a single one")
    return index


def _sublist(t: Context, x: Value, node: Lazy | None) -> Value:
    index = as_several(read_index(t, node, Extent(length_of(x), column_names(x.kind))))
    if (
        index.value
        and x.kind.item
        and (index.value.kind.element == "logical" or "flatnonzero" in text(index.code))
    ):
        x = x.but(kind=x.kind.but(item=seldom_null(x.kind.item)))
    if x.kind.shape == "list":
        if index.form == "general":
            return Value(call("rstats.extract", x, index.code), x.kind.but(size=None, fewest=0))
        taken = code("[_0[k] for k in np.arange(len(_0))[_1]]", x, index.picking(along(x)))
        return Value(taken, x.kind.but(size=index.size, fewest=index.fewest))
    x = t.once(x, "parts")
    names = (index.value and index.value.kind.words) or known_choice(index, column_names(x.kind))
    if not names or len(set(names)) < len(names):
        keys = (
            index.code
            if index.form == "labels"
            else code("np.array(list(_0))[_1]", x, index.picking(along(x)))
        )
        item = common_kind(x.kind.contents)
        item = seldom_null(item) if index.value and index.value.kind.element == "logical" else item
        if _are_distinct(index):
            return Value(code("{key: _0[key] for key in _1}", x, keys), Kind("record", item=item))
        # A dict would lose the clusters that a resample takes twice.
        chosen = t.once(Value(keys, vector("text")), "keys")
        taken = annotated(code("[_0[key] for key in _1]", x, chosen), keys=chosen.code)
        return Value(taken, Kind("list", size=index.size, fewest=index.fewest, item=item))
    parts = {name: part_of(t, x, name, exact=True) for name in names}
    return Value(
        lift(parts), Kind("record", fields=tuple((name, v.kind) for name, v in parts.items()))
    )


def _are_distinct(index: Index) -> bool:
    known = index.value.kind.known if index.value else None
    if index.form in ("labels", "general") and isinstance(known, tuple):
        return len(set(known)) == len(known)
    is_one = index.form == "labels" and (index.size == 1 or is_listing(index.code))
    is_run = isinstance(index.code, ast.Slice) or text(index.code).startswith("range(")
    return is_one or is_run or index.form in ("mask", "drop")


@translates("getElement")
def _get_element(t: Context, object: Value, name: Value) -> Value:
    return t.r("[[", object, name)
