"""Printing. The layout is Python's, with every digit, column and label that R shows."""

import ast

from ...model.conditions import MESSAGE, exception_for
from ...model.context import Context, constant
from ...model.kinds import SPECIAL, UNKNOWN, Kind, Untranslatable
from ...model.python import Code, annotated, annotation, call, code, lift, method, unwrapped
from ...model.statements import Comment
from ...model.table import SHOW_PLOT, translates
from ...model.traits import Class, Trait
from ...model.values import NOTHING, ROWS_IN_A_FILE, Value, count, effect
from ..passing import as_shown, labelled_as_known
from .connections import prints_as_in_r, sent_to
from .date_formats import with_dates_written
from .frames import with_keywords
from .templates import PASTED, Piece, elements_of, field, is_plain, joined, pieces_of, typed_as_in_r

# R gives each number of a column 7 digits at least, and so may give some of them 12.
_USUAL_DIGITS, _MOST_DIGITS = 7, 17
_NOTE = Comment("# Print all the rows, columns and digits that R does.")
_ARRAYS = ast.parse("np.set_printoptions(precision=12, threshold=99999, legacy='1.25')").body
_TABLES = ast.parse(
    "pd.set_option('display.max_rows', None, 'display.max_columns', None,"
    " 'display.max_colwidth', None)\n"
    "pd.set_option('display.float_format', '{:.12g}'.format)"
).body
# A Categorical that is longer is cut short, whatever the settings.
_LONGEST_FACTOR = 10
_LONGEST_TIBBLE, _ROWS_OF_A_TIBBLE = 20, 10


def digits_of(option: Value) -> int:
    """Read a number of digits to print. One that is not known may be any."""
    known = option.kind.known
    return (
        int(known) if isinstance(known, int | float) and abs(known) < _MOST_DIGITS else _MOST_DIGITS
    )


def _settings(kind: Kind) -> list[ast.stmt]:
    """List what NumPy and pandas must be told, to print all of such a value."""
    if kind.shape in ("list", "record"):
        parts = [part for _, part in kind.fields] + [kind.item] * bool(kind.item)
        return [*_ARRAYS, *(step for part in parts for step in _settings(part or UNKNOWN))]
    if kind.shape == "unknown" or kind.cls is Class.OTHER:
        return [*_ARRAYS, *_TABLES]
    if kind.is_pandas or kind.shape == "cube":
        return _TABLES
    is_short_and_exact = kind.element in ("integer", "logical", "text") and kind.length is not None
    is_array = kind.shape in ("vector", "matrix")
    return _ARRAYS if is_array and not (is_short_and_exact and (kind.length or 0) <= 1000) else []


def printed(node: Code, kind: Kind) -> Value:
    """Print a value, in a script that begins with the settings for it."""
    steps = _settings(kind)
    return effect(annotated(call("print", node), setup=(_NOTE, *steps) if steps else ()))


def _abridged(t: Context, x: Value) -> Value:
    """Of a long tibble R prints the first rows, and of a list in a column only a description."""
    if x.kind.shape != "frame":
        return x
    lists = {name: "<list>" for name, column in x.kind.fields if column.item}
    is_long = x.kind.has(Trait.TIBBLE) and "n" not in dict(t.invocation.arguments)
    node = x.code
    is_data = isinstance(node, ast.Name) and x.kind.fewest >= ROWS_IN_A_FILE
    if is_long and max(x.kind.fewest, x.kind.size or 0) > _LONGEST_TIBBLE:
        node = method(x, "head", _ROWS_OF_A_TIBBLE)
    elif is_long and x.kind.size is None and (lists or is_data or x.kind.field("replicate")):
        template = f"_0.head({_ROWS_OF_A_TIBBLE} if len(_0) > {_LONGEST_TIBBLE} else None)"
        node = code(template, t.once(x, "table"))
    if lists:
        node = with_keywords(method(node, "assign"), {k: lift(v) for k, v in lists.items()})
    return x.but(code=node)


@translates(
    "print",
    takes_dates=True,
    ignores="quote na.print zero.print row.names right n width signif.stars",
)
def _print(t: Context, x: Value, *, digits: Value | None = None) -> Value:
    if x.kind.shape == "function":
        raise Untranslatable("a function is printed")
    parts = [x.kind.item] if x.kind.item else [part for _, part in x.kind.fields]
    is_list = x.kind.shape in ("list", "record") and {part.cls for part in parts} == {Class.PLOT}
    if x.kind.cls is Class.PLOT or is_list:
        return t.r(SHOW_PLOT, x)
    if x.kind.cls is Class.PLOT_PART:
        raise Untranslatable("a part of a ggplot is printed by itself")
    if x.kind.shape == "null" and not isinstance(x.code, ast.Constant | ast.Name):
        return x.but(visible=False)
    x = t.r("sizes of a split", x) if x.kind.maker == "rsplit" else _abridged(t, x)
    x = t.r("triangle of distances", x) if x.kind.has(Trait.DISTANCES) else x
    x = with_dates_written(t, x)
    t.files.has_other_layout |= t.session.is_sunk and not prints_as_in_r(t, x.kind)
    x = labelled_as_known(annotation(x.code).named or as_shown(x))
    is_long = x.kind.size is None or x.kind.size > _LONGEST_FACTOR
    if x.kind.element == "factor" and x.kind.shape == "vector" and is_long:
        x = Value(call("pd.Series", x), x.kind.but(shape="named"))
    wanted = digits_of(digits) if digits else t.session.digits
    if wanted <= _USUAL_DIGITS:
        return printed(x.code, x.kind)
    if x.kind.cls is Class.RUN:
        return effect(method(x, "print", digits=count(digits) if digits else wanted))
    if x.kind.is_pandas:
        return effect(code("print(_0.to_string(float_format=str))", x))
    if x.kind.shape in ("vector", "matrix") and x.kind.element in ("real", "number"):
        return printed(call("np.array2string", x, floatmode="unique"), x.kind)
    return printed(x.code, x.kind)


@translates("cat", refuses="labels", takes_dates=True)
def _cat(
    t: Context,
    *values: Value,
    file: Value | None = None,
    sep: Value | None = None,
    fill: Value | None = None,
    append: Value | None = None,
) -> Value:
    glue, pieces = constant(t, sep, " "), list[Piece]()
    for value in (elements_of(value) for value in values if value.kind.shape != "null"):
        value = t.r("as.integer", value) if value.kind.element == "factor" else value
        value = t.r("as.numeric", value) if value.kind.element in SPECIAL else value
        pieces += [glue, *_spaced(t, value, glue, t.session.digits)]
    line = _line([*pieces[1:], "\n" * (fill is not None or "\n" in glue)])
    return sent_to(t, line, file, constant(t, append, False))


def _spaced(t: Context, value: Value, glue: str, digits: int) -> list[Piece]:
    """Write each element by itself."""
    if value.kind.shape == "scalar":
        return pieces_of(t, value, digits)
    items = typed_as_in_r(t, as_shown(value) if value.kind.element == "text" else value)
    if value.kind.element == "text" and is_plain(value):
        words = unwrapped(items)
    elif value.kind.element in ("text", "logical", "integer") or digits == PASTED:
        words = call("rstats.paste", items)
    elif digits == _USUAL_DIGITS:
        words = code("map(rstats.format, _0)", items)
    else:
        words = code("[rstats.format(item, digits=_1) for item in _0]", items, digits)
    return [field(method(glue, "join", words))]


def _line(pieces: list[Piece]) -> Value:
    """Print text, whose last line break ``print`` supplies."""
    *start, last = [piece for piece in pieces if piece != ""] or [""]
    ends_line = isinstance(last, str) and last.endswith("\n")
    line = joined([*start, last.removesuffix("\n") if isinstance(last, str) else last])
    arguments = [] if line.kind.constant == "" else [line]
    return effect(call("print", *arguments, end=None if ends_line else ""))


@translates("message", refuses="appendLF", ignores="domain")
def _message(t: Context, *values: Value) -> Value:
    parts = (elements_of(value) for value in values if value.kind.shape != "null")
    pieces = [*(piece for part in parts for piece in _spaced(t, part, "", PASTED)), "\n"]
    if "message" not in t.session.catches:
        return _line(pieces)
    t.emit(ast.Raise(call(exception_for(MESSAGE), joined(pieces))))
    return NOTHING


@translates("noquote")
def _no_quote(t: Context, obj: Value) -> Value:
    return obj
