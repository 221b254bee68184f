"""Printing and text."""

import ast
import contextlib
import re
from collections.abc import Sequence

from ...model.context import Context, constant
from ...model.kinds import Class, Element, Untranslatable, result, scalar, vector
from ...model.python import Code, call, code, comprehension, lift, method, text, unwrapped
from ...model.table import translates
from ...model.values import Value, array, bare, effect, expected, flat, literal, single
from ..passing import with_truth_values
from ..stats.fits import summary_of

_CONVERSION = re.compile(
    r"%(?P<flags>[-+ 0#]*)(?P<width>\d*)(?P<precision>\.\d+)?(?P<type>[difeEgGs%])"
)
Piece = str | ast.FormattedValue


def _field(value: Code | Value, spec: str = "") -> ast.FormattedValue:
    return ast.FormattedValue(
        lift(value), -1, ast.JoinedStr([ast.Constant(spec)]) if spec else None
    )


def _written(t: Context, value: Value, digits: int) -> list[Piece]:
    """Write one value inside an f-string."""
    kind = value.kind
    if isinstance(value.code, ast.JoinedStr):
        return [str(p.value) if isinstance(p, ast.Constant) else p for p in value.code.values]  # type: ignore[misc]
    if isinstance(value.code, ast.Constant) and kind.element in ("text", "integer"):
        return [str(value.code.value)]
    if kind.element in ("text", "integer") and not kind.missing:
        return [_field(value)]
    if kind.element in ("real", "number"):
        return [_field(value, f".{digits}g")]
    return [_field(code("_0[0]", _as_text(t, value, digits)))]


def _as_text(t: Context, value: Value, digits: int) -> Code:
    items = with_truth_values(t, array(value))
    if digits == 15 or value.kind.element in ("text", "logical"):
        return call("rstats.paste", items)
    return code("[rstats.format(item, digits=_1) for item in _0]", items, digits)


def _joined(pieces: Sequence[Piece]) -> Value:
    merged: list[Piece] = []
    for piece in pieces:
        if isinstance(piece, str) and merged and isinstance(merged[-1], str):
            merged[-1] += piece
        elif piece != "":
            merged.append(piece)
    if all(isinstance(piece, str) for piece in merged):
        return literal("".join(map(str, merged)))
    fields = [piece for piece in merged if not isinstance(piece, str)]
    if len(merged) == 1 and _is_joining(fields[0]):
        return Value(fields[0].value, scalar("text"))
    if any(
        re.search(r'[\\"#\n]', text(field.value)) for field in fields
    ):  # Python 3.11 bars these in braces
        pattern = "".join(
            p.replace("{", "{{").replace("}", "}}") if isinstance(p, str) else _slot(p)
            for p in merged
        )
        return Value(method(pattern, "format", *(field.value for field in fields)), scalar("text"))
    return Value(
        ast.JoinedStr([ast.Constant(p) if isinstance(p, str) else p for p in merged]),
        scalar("text"),
    )


def _is_joining(field: ast.FormattedValue) -> bool:
    """Tell whether a field is sure to be a string as it stands."""
    head = getattr(field.value, "func", None)
    return field.format_spec is None and getattr(head, "attr", "") in ("join", "format")


def _slot(field: ast.FormattedValue) -> str:
    parts = field.format_spec.values if isinstance(field.format_spec, ast.JoinedStr) else []
    return (
        "{" + "".join(f":{part.value!s}" for part in parts if isinstance(part, ast.Constant)) + "}"
    )


def _printable(value: Value) -> Value:
    if value.kind.shape in ("object", "formula"):
        return Value(
            call("str", value) if value.kind.shape == "object" else value.code, scalar("text")
        )
    return bare(flat(value))


@translates("paste", refuses="recycle0")
def _paste(
    t: Context, *values: Value, sep: Value | None = None, collapse: Value | None = None
) -> Value:
    parts, glue = (
        [_printable(value) for value in values if value.kind.shape != "null"],
        constant(t, sep, " "),
    )
    if all(part.kind.shape == "scalar" for part in parts):
        pieces = (
            p for k, part in enumerate(parts) for p in (glue * (k > 0), *_written(t, part, 15))
        )
        whole, words = _joined(list(pieces)), [part.kind.known for part in parts]
        is_known = all(isinstance(word, str | int) for word in words)  # it may be a file's name
        return whole.but(
            kind=whole.kind.but(setting=glue.join(map(str, words)) if is_known else None)
        )
    sizes = [part.kind.size for part in parts]
    size = None if None in sizes else max(n or 0 for n in sizes)
    node = (
        _as_text(t, parts[0], 15)
        if len(parts) == 1
        else call(
            "rstats.paste",
            *(with_truth_values(t, part) for part in parts),
            sep=None if glue == " " else glue,
        )
    )
    if collapse is not None and collapse.kind.shape != "null":
        return Value(method(single(collapse), "join", node), scalar("text"))
    return Value(node, vector("text", size, fewest=max(part.kind.fewest for part in parts)))


@translates("paste0", refuses="recycle0")
def _paste0(t: Context, *values: Value, collapse: Value | None = None) -> Value:
    return _paste(t, *values, sep=literal(""), collapse=collapse)


@translates("as.character")
def _as_character(t: Context, x: Value) -> Value:
    x = _printable(x)
    if x.kind.element == "text":
        return x
    if x.kind.shape == "scalar" and not x.kind.missing:
        return _joined(_written(t, x, 15))
    kind = vector("text", x.kind.size, fewest=x.kind.fewest, missing=x.kind.missing)
    if x.kind.element == "factor":
        return Value(call("np.asarray", x, dtype=code("object")), kind)
    x = t.once(x) if x.kind.missing else x
    return Value(
        code("np.where(pd.isna(_0), np.nan, _1)", x, _as_text(t, x, 15))
        if x.kind.missing
        else _as_text(t, x, 15),
        kind,
    )


@translates("cat", refuses="file labels append")
def _cat(t: Context, *values: Value, sep: Value | None = None, fill: Value | None = None) -> Value:
    glue, pieces = constant(t, sep, " "), list[Piece]()
    for k, value in enumerate(_printable(v) for v in values if v.kind.shape != "null"):
        value = t.r("as.integer", value) if value.kind.element == "factor" else value
        is_text = value.kind.element == "text" and not value.kind.missing
        several = [
            _field(method(glue, "join", unwrapped(value) if is_text else _as_text(t, value, 7)))
        ]
        pieces += [
            glue * (k > 0),
            *(_written(t, value, 7) if value.kind.shape == "scalar" else several),
        ]
    whole = _written(t, _joined([*pieces, "\n" * (fill is not None or "\n" in glue)]), 7)
    ends_line = isinstance(whole[-1], str) and whole[-1].endswith("\n")
    whole[-1] = whole[-1].removesuffix("\n") if isinstance(whole[-1], str) else whole[-1]
    line = _joined(whole)
    return effect(
        call("print", *[line] * (line.kind.constant != ""), end=None if ends_line else "")
    )


@translates("message", refuses="appendLF", ignores="domain")
def _message(t: Context, *values: Value) -> Value:
    return _cat(t, *values, literal("\n"), sep=literal(""))


@translates("writeLines")
def _write_lines(t: Context, text: Value) -> Value:
    return effect(
        code("print(_0)" if text.kind.shape == "scalar" else "print(*_0, sep='\\n')", text)
    )


@translates("sprintf", "gettextf", refuses="domain trim")
def _sprintf(t: Context, fmt: Value, *values: Value) -> Value:
    pattern, parts = str(constant(t, fmt)), [_printable(value) for value in values]
    conversions = [found for found in _CONVERSION.finditer(pattern) if found["type"] != "%"]
    if "%" in _CONVERSION.sub("", pattern) or len(conversions) != len(parts):
        raise Untranslatable("that format")
    several = [part for part in parts if part.kind.shape != "scalar"]
    with contextlib.ExitStack() as stack:
        names = {id(part): stack.enter_context(t.bound("item")) for part in several}
    items = iter(
        Value(names[id(p)], p.kind.elements("scalar")) if id(p) in names else p for p in parts
    )
    pieces, end = list[Piece](), 0
    for found in _CONVERSION.finditer(pattern):
        pieces += [
            pattern[end : found.start()],
            *(["%"] if found["type"] == "%" else _converted(t, next(items), found)),
        ]
        end = found.end()
    line = _joined([*pieces, pattern[end:]])
    if not several:
        return line
    source = several[0].code if len(several) == 1 else call("zip", *several, strict=True)
    target = lift(tuple(names.values())) if len(several) > 1 else next(iter(names.values()))
    rows = comprehension(line, target, source)
    return Value(
        call("np.array", rows), vector("text", several[0].kind.size, fewest=several[0].kind.fewest)
    )


def _converted(t: Context, value: Value, found: re.Match[str]) -> list[Piece]:
    flags, width, letter = found["flags"], found["width"], found["type"]
    if letter == "s":
        pieces = _written(t, value, 15)
        spec = f"{'<' if '-' in flags else '>'}{width}" * bool(width) + (found["precision"] or "")
        return (
            [
                _field(
                    value
                    if value.kind.element == "text"
                    else code("_0[0]", _as_text(t, value, 15)),
                    spec,
                )
            ]
            if spec
            else pieces
        )
    sign = "+" if "+" in flags else " " if " " in flags else ""
    start = "<" * ("-" in flags) + sign + "0" * ("0" in flags and "-" not in flags) + width
    if letter in "di":
        return [_field(value, start if value.kind.element == "integer" else f"{start}.0f")]
    return [_field(value, start + (found["precision"] or "") + letter)]


@translates("format", "formatC", "prettyNum")
def _format(
    t: Context,
    x: Value,
    *,
    digits: Value | None = None,
    nsmall: Value | None = None,
    format: Value | None = None,
) -> Value:
    """R pads a vector's elements to one width and one number of decimals; this does not."""
    x = _printable(x)
    if x.kind.element == "text":
        return x
    if nsmall is not None or constant(t, format) in ("f", "e"):
        return _sprintf(
            t, literal(f"%.{constant(t, nsmall or digits, 4)}{constant(t, format, 'f')}"), x
        )
    return _sprintf(t, literal(f"%.{constant(t, digits, 7)}g"), x)


@translates("print", takes_dates=True, ignores="digits quote row.names right n width signif.stars")
def _print(t: Context, x: Value) -> Value:
    if x.kind.shape == "function":
        raise Untranslatable("a function is printed")
    if x.kind.shape == "null" and not isinstance(x.code, ast.Constant | ast.Name):
        return x.but(visible=False)
    shown = bare(x).code if x.kind.shape == "column" else x.code
    if x.kind.names and x.kind.shape in ("vector", "matrix"):
        shown = (
            call("pd.Series", x, list(x.kind.names))
            if x.kind.shape == "vector"
            else call("pd.DataFrame", x, columns=list(x.kind.names))
        )
    return effect(call("print", shown))


@translates("as.table")
def _as_table(t: Context, x: Value) -> Value:
    return x


@translates("noquote")
def _no_quote(t: Context, obj: Value) -> Value:
    return obj


@translates("summary", ignores="digits")
def _summary(t: Context, object: Value) -> Value:
    if object.kind.cls is Class.CURVE:
        object = t.named(object, "curve") if object.source is None else object
    if found := summary_of(object):
        return found
    description = result()
    if object.kind.cls in (Class.RUN, Class.COMPONENTS):
        return Value(method(object, "summary"), description)
    if object.kind.shape in ("frame", "table", "matrix", "unknown"):
        table = object if object.kind.is_pandas else call("pd.DataFrame", object)
        return Value(method(table, "describe", include="all"), description)
    if not object.kind.is_flat:
        raise expected("data or a model", object)
    series = object if object.kind.is_pandas else call("pd.Series", array(object))
    return Value(
        code(
            "_0.value_counts(sort=False)" if object.kind.element == "factor" else "_0.describe()",
            series,
        ),
        description,
    )


def _per_string(name: str, template: str, element: Element = "text") -> None:
    @translates(name)
    def build(t: Context, x: Value) -> Value:
        x = _as_character(t, x)
        kind = x.kind.elements(x.kind.shape, x.kind.size, x.kind.fewest).but(element=element)
        if x.kind.missing:
            raise Untranslatable(f"{name}() of text that may be missing")
        if x.kind.shape == "scalar":
            return Value(code(template, x), kind)
        return Value(code(f"np.array([{template.replace('_0', 'item')} for item in _0])", x), kind)


_per_string("toupper", "_0.upper()")
_per_string("tolower", "_0.lower()")
_per_string("trimws", "_0.strip()")
_per_string("nchar", "len(_0)", "integer")
