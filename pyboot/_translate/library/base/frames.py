"""Making data frames."""

import ast
import keyword
import re
from collections.abc import Collection, Mapping, Sequence

from ...._rlang.deparser import deparse
from ...._rlang.identifiers import make_names
from ...._rlang.syntax import Call
from ...model.context import Context, constant, undropped
from ...model.items import item_of, items_of
from ...model.kinds import Kind, Untranslatable
from ...model.python import Code, annotation, call, code, lift, method, text
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import (
    ANY_COLUMN,
    Value,
    array,
    bare,
    column_names,
    expected,
    frame,
    is_number,
    listed,
    literal,
)
from ..passing import labelled_as_known, numbered_as_in_r, reads_row_names
from .choosing import chosen
from .lists import items_apart


def with_keywords(node: ast.Call, values: Mapping[str, Value | Code]) -> ast.Call:
    """Pass columns to a call by their names, in a dict if Python cannot spell one."""
    if all(map(_is_keyword, values)):
        more = [ast.keyword(name, lift(value)) for name, value in values.items()]
    else:
        more = [ast.keyword(None, lift(dict(values)))]
    return ast.Call(node.func, node.args, [*node.keywords, *more])


def _is_keyword(name: str) -> bool:
    return name.isidentifier() and name.isascii() and not keyword.iskeyword(name) and name != "self"


def with_gaps(kind: Kind) -> Kind:
    """Return the kind of the same values, with NA among them."""
    return kind.but(missing=True, element="number" if kind.element == "integer" else kind.element)


def assigned(data: Value, columns: Mapping[str, Value]) -> Value:
    """Add columns, or replace them."""
    if not columns:
        return data
    kind = data.kind
    for name, column in columns.items():
        kind = kind.with_field(name, column.kind.elements("column"))
    return Value(with_keywords(_assigning(data, columns), columns), kind, rows=data.rows)


def _assigning(data: Value, names: Collection[str]) -> ast.Call:
    """Begin a call of ``assign``, or go on with the one that made the frame."""
    node = data.code
    if not isinstance(node, ast.Call) or getattr(node.func, "attr", "") != "assign":
        return method(data, "assign")
    are_new = all(other.arg and other.arg not in names for other in node.keywords)
    return node if are_new else method(data, "assign")


def frame_of_columns(columns: Mapping[str, Value]) -> Value:
    """Make a frame of scalars and vectors, under these very names."""
    if any(value.kind.shape == "list" for value in columns.values()):
        cells = {k: v if v.kind.shape == "list" else bare(v) for k, v in columns.items()}
        fields = tuple((name, value.kind.elements("column")) for name, value in cells.items())
        longest = max((value.kind for value in cells.values()), key=lambda kind: kind.size or 2)
        kind = Kind("frame", size=longest.size, fewest=longest.fewest, fields=fields)
        return Value(call("pd.DataFrame", cells), kind)
    return _made([(name, bare(value)) for name, value in columns.items()], check_names=False)


@translates("data.frame", takes_dates=True, refuses="check.rows fix.empty.names")
def _data_frame(
    t: Context,
    *parts: Unevaluated,
    stringsAsFactors: Value | None = None,
    check_names: Value | None = None,
    row_names: Value | None = None,
) -> Value:
    values = [_labelled_part(t, label, node) for label, node in parts if node is not None]
    is_column = row_names is not None and row_names.kind.shape == "scalar"
    labels = None if row_names is None or is_column else _row_names(row_names)
    made = _made(
        [(label, value) for label, value in values if value.kind.shape != "null"],
        constant(t, check_names, True),
        constant(t, stringsAsFactors, False),
        labels,
    )
    if row_names is None or not is_column:
        return made
    if made.kind.size == 1:
        return t.r("rownames<-", made, row_names)
    if made.kind.fewest < 2 and not made.kind.field(str(row_names.kind.known)):
        raise Untranslatable("row names that may be those of a column")
    return t.r("tibble::column_to_rownames", made, literal(*chosen(t, made.kind, [row_names])))


def _row_names(names: Value) -> Code:
    return lift([]) if names.kind.shape == "null" else listed(bare(names))


def _labelled_part(t: Context, label: str | None, node: Lazy) -> tuple[str, Value]:
    """A single column that has no name is called after its code."""
    value = undropped(t, t.value(node))
    if value.kind.has(Trait.NAMES_DROPPED) and (value.kind.is_grid or reads_row_names(t)):
        t.ask_for_names()
    if isinstance(node, Call) and node.name in ("[", "quantile"):  # its name is the row's
        value = annotation(value.code).named or value
    if value.kind.has(Trait.COUNTS):
        value = _cells_of(value)
    value = bare(value) if value.kind.is_tree else value
    value = frame(value) if value.kind.shape == "unknown" else labelled_as_known(value)
    value = numbered_as_in_r(value)
    kind = value.kind
    if not label and (kind.is_flat or (kind.shape == "matrix" and kind.width == 1)):
        label = _as_written(node)
    return label or "", value


def _as_written(node: Lazy) -> str:
    return (node.source or text(node)) if isinstance(node, Value) else deparse(node).strip("`")


def _made(
    parts: Sequence[tuple[str, Value]],
    check_names: bool,
    as_factors: bool = False,
    row_names: Code | None = None,
) -> Value:
    """Use pandas, unless R would recycle, convert, name rows or spread a table."""
    blocks = [_columns_in(label, value.kind) for label, value in parts]
    names = [name for block in blocks for name, _ in block or ()]
    names = make_names(names, unique=True) if check_names else names
    if len(set(names)) < len(names):
        raise Untranslatable("a data frame would have two columns of one name")
    columns = [column for block in blocks for _, column in block or ()]
    if as_factors:
        columns = [c.but(element="factor") if c.element == "text" else c for c in columns]
    kinds = [value.kind for _, value in parts]
    sizes = [None if kind.shape == "record" else kind.size for kind in kinds]
    kind = Kind(
        "frame",
        size=None if None in sizes else max((size or 0 for size in sizes), default=0),
        fewest=max((kind.fewest for kind in kinds if kind.shape != "record"), default=0),
        fields=tuple(zip(names, columns, strict=True)),
        item=_other_columns(kinds, blocks),
    )
    is_as_given = not as_factors and row_names is None
    if (
        is_as_given
        and len(parts) == 1
        and column_names(kinds[0]) == tuple(names)
        and kinds[0].shape == "frame"
    ):
        return parts[0][1].but(kind=kind)
    if is_as_given and _fit_as_they_are(kinds):
        entries = dict(zip(names, (listed(value) for _, value in parts), strict=True))
        is_row = kinds and all(kind.shape == "scalar" for kind in kinds)
        return Value(call("pd.DataFrame", [entries] if is_row else entries), kind)
    are_syntactic = names == make_names(names) and not kind.item
    options = {
        "row_names": row_names,
        "check_names": None if check_names or are_syntactic else False,
        "stringsAsFactors": as_factors or None,
    }
    return Value(_call_of_data_frame(parts, options), kind)


def _fit_as_they_are(kinds: Sequence[Kind]) -> bool:
    sizes = [kind.size for kind in kinds if kind.shape != "scalar"]
    are_equal = len(sizes) < 2 or (len(set(sizes)) == 1 and None not in sizes)
    return are_equal and all(kind.shape in ("scalar", "vector") for kind in kinds)


def _call_of_data_frame(parts: Sequence[tuple[str, Value]], options: Mapping[str, object]) -> Code:
    """Pass the columns at the end by keyword, and the others in their order before them."""
    leading = list(parts)
    named: dict[str, Code] = {}
    while leading and _is_keyword(label := leading[-1][0]) and label not in {*named, *options}:
        named = {label: listed(leading.pop()[1]), **named}
    positional = [{label: listed(value)} if label else value for label, value in leading]
    return call("rstats.data_frame", *positional, **named, **options)


def _columns_in(label: str, kind: Kind) -> list[tuple[str, Kind]] | None:
    """Name the columns that a part gives, if they are known."""
    if kind.is_flat:
        return [(label, kind.elements("column"))]
    if kind.shape in ("frame", "record"):
        if not all(part.is_flat for part in (*dict(kind.fields).values(), kind.item) if part):
            raise Untranslatable("a list that holds more than vectors is made a data frame")
        own = [(name, part.elements("column")) for name, part in kind.fields]
    elif not kind.is_grid:
        raise Untranslatable(f"{kind.describe()} is made a data frame")
    elif kind.names:
        own = [(name or f"V{k}", kind.elements("column")) for k, name in enumerate(kind.names, 1)]
    elif kind.shape == "table" or kind.width is None:
        return None
    elif kind.width == 1:
        return [(label, kind.elements("column"))]
    else:
        own = [(str(k + 1), kind.elements("column")) for k in range(kind.width)]
    is_prefixed = label and (len(own) > 1 or kind.item)
    return [(f"{label}.{name}", column) for name, column in own] if is_prefixed else own


def _other_columns(
    kinds: Sequence[Kind], blocks: Sequence[list[tuple[str, Kind]] | None]
) -> Kind | None:
    found = {k.item if k.shape == "frame" else k.item.elements("column") for k in kinds if k.item}
    found |= {k.elements("column") for k, block in zip(kinds, blocks, strict=True) if block is None}
    return ANY_COLUMN if len(found) > 1 else next(iter(found), None)


@translates("as.data.frame")
def _convert(
    t: Context,
    x: Lazy,
    *,
    row_names: Value | None = None,
    col_names: Value | None = None,
    check_names: Value | None = None,
    responseName: Value | None = None,
    stringsAsFactors: Value | None = None,
) -> Value:
    if row_names is not None and row_names.kind.shape != "null":
        others = (argument for argument in t.invocation.arguments if argument.label != "row.names")
        return t.r("rownames<-", t.r("as.data.frame", *others), row_names)
    value = undropped(t, t.value(x))
    if col_names and value.kind.shape in ("list", "record"):  # R ignores them for other values
        value = t.r("setNames", value, col_names)
    kind = value.kind
    if kind.has(Trait.NAMES_DROPPED):
        t.ask_for_names()
    if kind.maker == "rsplit":
        return t.r("rsample::analysis", value)
    if kind.has(Trait.COUNTS):
        name, as_factors = constant(t, responseName, "Freq"), constant(t, stringsAsFactors, True)
        return _cells_of(value, name, as_factors)
    if kind.shape in ("array", "cube"):
        raise Untranslatable("an array that is no table is made a data frame")
    if kind.shape in ("frame", "unknown"):  # which loses its groups, and is no tibble
        value = numbered_as_in_r(frame(value))
        return value.but(
            kind=value.kind.but(
                traits=value.kind.traits & ~(Trait.TIBBLE | Trait.ROWWISE), groups=()
            )
        )
    as_factors = constant(t, stringsAsFactors, False)
    if not kind.is_grid:
        label = "" if kind.shape == "record" else _as_written(x)
        checks = kind.shape == "record" and constant(t, check_names, True)
        return _made([(label, labelled_as_known(value))], checks, as_factors)
    made = _of_a_matrix(t, value)
    return _made([("", made)], False, as_factors) if as_factors else made


@translates("as.data.frame.table")
def _convert_as_table(
    t: Context,
    x: Value,
    *,
    responseName: Value | None = None,
    stringsAsFactors: Value | None = None,
) -> Value:
    table = t.r("as.table", x)
    return _convert(t, table, responseName=responseName, stringsAsFactors=stringsAsFactors)


@translates("as.data.frame.matrix")
def _convert_as_matrix(t: Context, x: Value) -> Value:
    return _convert(t, x.but(kind=x.kind.lacking(Trait.COUNTS)))


def _of_a_matrix(t: Context, x: Value) -> Value:
    kind, column = x.kind, x.kind.elements("column")
    made = Kind("frame", size=kind.size, fewest=kind.fewest)
    if kind.shape == "table" and not kind.names:
        return Value(call("rstats.as_data_frame", x, as_matrix=True), made.but(item=column))
    if kind.width is None and not kind.names:
        node = code("pd.DataFrame(_0).rename(columns=lambda k: f'V{k + 1}')", x)
        # Any other name that the script uses is one that the translation has lost.
        numbered = (name for name in t.files.mentioned if re.fullmatch(r"V\d+", name))
        return Value(
            node, made.but(item=column, traits=Trait.NONE if any(numbered) else Trait.NAMES_KNOWN)
        )
    names = [name or f"V{k}" for k, name in enumerate(kind.names or [""] * (kind.width or 0), 1)]
    made = made.but(fields=tuple((name, column) for name in names))
    if kind.shape == "table" or kind.has(Trait.SYMMETRIC):
        return Value(labelled_as_known(x).code, made, shared=True)
    is_long = len(names) > 8 and not kind.names
    labels = code("[f'V{k + 1}' for k in range(_0)]", len(names)) if is_long else names
    return Value(call("pd.DataFrame", x, columns=labels), made, shared=True)


def _cells_of(table: Value, response: str = "Freq", as_factors: bool = True) -> Value:
    """Make a row of each cell of a table."""
    if not table.kind.order or table.kind.maker:
        raise Untranslatable("a table whose sides' names are not known is made a data frame")
    sides = [name or f"Var{k}" for k, name in enumerate(table.kind.order, 1)]
    label = Kind("column", "factor" if as_factors else "text", missing=True)
    columns = [*(label for _ in sides), table.kind.elements("column")]
    fields = tuple(zip(make_names([*sides, response], unique=True), columns, strict=True))
    node = call(
        "rstats.as_data_frame",
        table,
        responseName=None if response == "Freq" else response,
        stringsAsFactors=None if as_factors else False,
    )
    return Value(node, Kind("frame", fewest=table.kind.fewest, fields=fields))


@translates("expand.grid", takes_dates=True, ignores="KEEP.OUT.ATTRS")
def _expand_grid(t: Context, *values: Value, stringsAsFactors: Value | None = None) -> Value:
    """The first column changes fastest. Text becomes a factor, with the levels as they come."""
    if len(values) == 1 and values[0].kind.shape in ("list", "record"):
        item = item_of(values[0].kind)
        if (apart := items_apart(t, values[0])) is None and item.is_flat and is_number(item):
            return _grid_of_numbers(t, values[0], item)
        values = tuple(apart or values)
    for value in (value for value in values if not value.kind.is_flat):
        raise expected("a vector", value)
    names = [value.label or f"Var{k}" for k, value in enumerate(values, 1)]
    sides = [array(value) for value in values]
    if constant(t, stringsAsFactors, True):
        sides = [t.r("forcats::as_factor", v) if v.kind.element == "text" else v for v in sides]
    template = "pd.MultiIndex.from_product(_0, names=_1).to_frame(index=False)[_2]"
    node = code(template, [listed(side) for side in reversed(sides)], names[::-1], names)
    fields = tuple(zip(names, (side.kind.elements("column") for side in sides), strict=True))
    fewest = min((side.kind.fewest for side in sides), default=0)
    return Value(node, Kind("frame", fewest=fewest, fields=fields))


def _grid_of_numbers(t: Context, sides: Value, item: Kind) -> Value:
    """Cross the vectors in a list whose length is not known."""
    sides = t.once(sides, "sides")
    names = (
        "list(_0)" if sides.kind.shape == "record" else "[f'Var{k + 1}' for k in range(len(_0))]"
    )
    template = "pd.DataFrame([row[::-1] for row in itertools.product(*list(_0)[::-1])], columns=_1)"
    node = code(template, items_of(sides)[0], code(names, sides))
    return Value(node, Kind("frame", fewest=item.fewest, item=item.elements("column")))
