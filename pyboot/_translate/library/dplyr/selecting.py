"""The verbs that choose, rename and move columns."""

import contextlib
import re
from collections.abc import Sequence

from ...._rlang.syntax import Argument, Call, Constant, Name, Node, call as r_call
from ...model.context import Context, kind_of
from ...model.kinds import SPECIAL, Kind, OwnFunction, Untranslatable, vector
from ...model.python import call, code, method, plus
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import Value, array, as_node, bare, column_names, frame, literal, single
from ...rewrite.lambdas import applied, as_one_expression
from ..base.choosing import chosen, left_out, lookup_in, passing, with_chosen, with_columns
from ..base.choosing_later import are_named, chosen_later, kinds_in
from ..base.frame_parts import any_column, column_of
from .across import with_its_name
from .evaluating import any_numbers, foreseen_text, groups_of

# These do for each name alone what they do for it among others.
_BY_ITSELF = re.compile(
    r"c|to(upper|lower)|paste0?|g?sub|substr|trimws|make\.names|fixed|regex|str_\w+"
)
# It serves to find out whether a test asks only for a type.
_ONE_COLUMN = Kind("frame", fields=(("x", Kind("column", "real")),))


@translates("select")
def _select(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    data, columns = frame(_data), _with_lookups(t, frame(_data).kind, columns)
    nodes = [node for _, node in columns]
    if test := _test_of_values(data.kind, nodes):
        return t.r("purrr::keep", data, test)
    if not data.kind.groups and (variable := _computed_names(t, data.kind, nodes)):
        return t.r("[", data, array(variable))
    if not data.kind.groups and (found := _by_computed_names(t, data, columns)):
        return found
    match columns:
        case [(None, Call(name=":", operands=[Constant(float()), Constant(float())]) as places)]:
            if data.kind.item and data.kind.fields[1:] and not data.kind.groups:
                return t.r("[", data, places)
    unwanted = list(map(left_out, nodes))
    if not are_named(t, data.kind, unwanted if all(unwanted) else nodes):
        data, keys = t.once(data, "frame"), groups_of(data.kind)
        choice = chosen_later(t, data, nodes, with_keys=True)
        lacking = [key for key in keys if key not in choice.known]
        names = code("[*_0, *_1]", lacking, choice.names) if lacking else choice.names
        kind = with_columns(data, [*lacking, *choice.known]).kind.but(item=data.kind.item)
        return _renamed(t, Value(code("_0[_1]", data, names), kind), data, columns)
    return _renamed(t, with_chosen(t, data, columns, groups_of(data.kind)), data, columns)


def _by_computed_names(t: Context, data: Value, columns: Sequence[Unevaluated]) -> Value | None:
    """Take columns by name, where some get a new one in place of one that is computed."""
    sources: dict[str, Value] = {}
    for label, node in columns:
        match node:
            case Name(name) if data.kind.field(name):
                sources[label or name] = literal(name)
            case Call(name="all_of", operands=[key]) if label and not kind_of(t, key).known:
                sources[label] = single(t.value(key))
            case _:
                return None
    if all(source.kind.constant for source in sources.values()):
        return None
    fields = tuple(
        (new, kind_of(t, r_call("[[", as_node(data), as_node(old)))) for new, old in sources.items()
    )
    taken = code("_0[_1].set_axis(_2, axis=1)", data, list(sources.values()), list(sources))
    return Value(taken, data.kind.but(fields=fields, item=None))


def _test_of_values(kind: Kind, nodes: Sequence[Lazy | None]) -> Node | None:
    """Read a lone ``where`` whose test looks at more than a column's type."""
    match nodes:
        case [Call(name="where", operands=[test])] if not kind.groups:
            try:
                passing(_ONE_COLUMN if kind.item else kind, test)
            except Untranslatable:
                return test
    return None


def _with_lookups(
    t: Context, kind: Kind, columns: Sequence[Unevaluated]
) -> tuple[Unevaluated, ...]:
    """Write ``all_of(c(new = "old"))`` as ``new = "old"``, and read each ``:=``."""
    found: list[Unevaluated] = []
    for column in columns:
        match column:
            case (None, Call(name="all_of" | "any_of" as how, operands=[pairs])) if _has_names(
                t, pairs
            ):
                for label, name in lookup_in(t, pairs):
                    node = Constant(name, "character")
                    if chosen(t, kind, [r_call(how, node)]):
                        found.append(Unevaluated(label, node))
            case (None, Call(name="c") as pairs) if any(label for label, _ in pairs.arguments):
                found += (Unevaluated(*pair) for pair in pairs.arguments)
            case _:
                found.append(with_its_name(t, column))
    return tuple(found)


def _has_names(t: Context, node: Node) -> bool:
    if isinstance(node, Call) and node.name == "c":
        return any(label for label, _ in node.arguments)
    return kind_of(t, node).shape == "named"


def _computed_names(t: Context, kind: Kind, nodes: Sequence[Lazy | None]) -> Value | None:
    """Read a variable that alone names the columns, if its value is not known."""
    match nodes:
        case [Call(name="all_of", operands=[Name(name)])]:
            value = t.look_up(name)
        case [Name(name)] if not kind.may_have(name):
            value = t.look_up(name)
        case _:
            return None
    return value if value and value.kind.element == "text" and value.kind.known is None else None


@translates("rename")
def _rename(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    columns = _with_lookups(t, frame(_data).kind, columns)
    if not all(column.label for column in columns):
        raise Untranslatable("rename() with an argument that has no name")
    return _renamed(t, frame(_data), frame(_data), columns)


def _renamed(t: Context, data: Value, whole: Value, columns: Sequence[Unevaluated]) -> Value:
    """Rename the columns that arguments with names choose, from the ``whole`` frame."""
    pairs = [(chosen(t, whole.kind, [node]), label) for label, node in columns if label]
    names = {old[0]: label for old, label in pairs if len(old) == 1}
    if len(names) < len(pairs):
        raise Untranslatable("several columns get one name, or one gets several")
    return _with_names(data, names)


def _with_names(data: Value, names: dict[str, str]) -> Value:
    if not names:
        return data
    fields = {names.get(name, name): column for name, column in data.kind.fields}
    fields |= {new: column_of(data, old).kind for old, new in names.items() if new not in fields}
    groups = tuple(names.get(name, name) for name in data.kind.groups)
    kind = data.kind.but(fields=tuple(fields.items()), groups=groups)
    return Value(method(data, "rename", columns=names), kind)


@translates("rename_with")
def _rename_with(
    t: Context, _data: Value, _fn: Lazy, _cols: Lazy | None = None, *options: Unevaluated
) -> Value:
    extra = [Argument(label, node) for label, node in options if not isinstance(node, Value)]
    if isinstance(_fn, Value):
        raise Untranslatable("rename_with() of a function that is computed")
    data, nodes = frame(_data), [_cols or r_call("everything")]
    if isinstance(_fn, Name) and isinstance(own := t.function(_fn).kind.function, OwnFunction):
        _fn = as_one_expression(own.node) or _fn
    if are_named(t, data.kind, nodes):
        with contextlib.suppress(Untranslatable), t.attempt():
            return renamed_by(t, data, chosen(t, data.kind, nodes), _fn, extra)
    data = t.once(data, "frame")
    choice = chosen_later(t, data, nodes, with_keys=True)
    old = t.named(Value(call("np.array", choice.names), vector("text")), "names")
    new = t.value(applied(_fn, as_node(old), extra))
    node = code("_0.rename(columns=dict(zip(_1, _2, strict=True)))", data, old, new)
    with contextlib.suppress(Untranslatable), t.attempt():
        return Value(node, renamed_by(t, data, choice.known, _fn, extra).kind)
    # One kind must serve for all the columns whose names are lost.
    kinds = kinds_in(data.kind, choice)
    if {*choice.known} & {*data.kind.groups} or any(
        k.element in ("logical", *SPECIAL) for k in kinds
    ):
        raise Untranslatable("columns are renamed by a function whose results are not known")
    fields = tuple(field for field in data.kind.fields if field[0] not in choice.known)
    item = any_column(data.kind, kinds)
    traits = data.kind.traits & ~Trait.NAMES_KNOWN
    return Value(node, data.kind.but(fields=fields, item=item, traits=traits))


def renamed_by(
    t: Context, data: Value, names: list[str], function: Node, extra: Sequence[Argument]
) -> Value:
    """Rename columns by a function, whose result for each name must be known beforehand."""
    new = [foreseen_text(t, applied(function, Constant(n, "character"), extra)) for n in names]
    called = survey([applied(function, Name(""), extra)]).called
    are_known = all(isinstance(name, str) for name in new) and all(
        map(_BY_ITSELF.fullmatch, called)
    )
    if not are_known or len(set(new)) < len(new):
        raise Untranslatable("columns are renamed by a function whose results are not known")
    return _with_names(data, {a: str(b) for a, b in zip(names, new, strict=True) if a != b})


@translates("relocate")
def _relocate(
    t: Context,
    _data: Value,
    *columns: Unevaluated,
    _before: Lazy | None = None,
    _after: Lazy | None = None,
) -> Value:
    data = frame(_data)
    moved = chosen(t, data.kind, [node for _, node in columns])
    if data.kind.item:
        return _renamed(t, _moved_later(t, data, moved, _before, _after), data, columns)
    names = chosen(t, data.kind, [r_call("everything")])
    places = (
        [names.index(name) for name in chosen(t, data.kind, [_before or _after])]
        if _before or _after
        else [0]
    )
    cut = max(places, default=len(names)) + 1 if _after else min(places, default=0)
    first, last = ([n for n in part if n not in moved] for part in (names[:cut], names[cut:]))
    return _renamed(t, with_columns(data, [*first, *moved, *last]), data, columns)


def _moved_later(
    t: Context, data: Value, moved: list[str], before: Lazy | None, after: Lazy | None
) -> Value:
    """Move some columns among others that are not known."""
    data, anchor = t.once(data, "frame"), before or after
    rest, known = (
        code("_0.columns.drop(_1)", data, moved),
        [n for n, _ in data.kind.fields if n not in moved],
    )
    if anchor is None or (isinstance(before, Constant) and before.value == 1):
        node, cut = code("_0[[*_1, *_2]]", data, moved, rest), 0
    elif isinstance(after, Call) and after.name == "last_col":
        node, cut = code("_0[[*_2, *_1]]", data, moved, rest), len(known)
    else:
        beside = chosen(t, data.kind, [anchor])
        if len(beside) != 1 or beside[0] in moved:
            raise Untranslatable("columns that are not known are put among others")
        others, step = t.named(Value(rest, Kind("list")), "others"), int(before is None)
        place = plus(method(others, "get_loc", beside[0]), step)
        node = code("_0[[*_2[:_3], *_1, *_2[_3:]]]", data, moved, others, place)
        cut = known.index(beside[0]) + step if beside[0] in known else len(known)
    fields = with_columns(data, [*known[:cut], *moved, *known[cut:]]).kind.fields
    return Value(node, data.kind.but(fields=fields))


@translates("pull")
def _pull(t: Context, _data: Value, var: Lazy | None = None, name: Lazy | None = None) -> Value:
    data = any_numbers(_data)
    if name is not None:
        data = t.once(data, "frame")
        return t.r("names<-", _pull(t, data, var), t.r("as.character", _pull(t, data, name)))
    if variable := _computed_names(t, data.kind, [var]):
        return bare(t.r("[[", data, single(variable)))
    back = left_out(var) if var else Constant(1, "double")
    if isinstance(back, Constant) and isinstance(back.value, int | float):  # from the right
        names = list((column_names(data.kind) or ())[::-1][int(back.value) - 1 :][:1])
    else:
        names = [] if back else chosen(t, data.kind, [var])
    if len(names) != 1:
        raise Untranslatable("pull() of a column that is not known")
    column = column_of(data, names[0])
    return column if column.kind.shape == "list" else bare(column)
