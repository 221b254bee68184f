"""``aes``. A column is its name; other code is Python's, as text if it is simple, else a lambda.

plotnine evaluates text that names no column. So text is only ever a name that can mean nothing
else, or is written from Python's syntax tree.
"""

import ast
import copy
import keyword
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Argument, Call, Constant, Name, Node, walk
from ...model.context import Context, constant
from ...model.kinds import NULL, Kind, Untranslatable, vector
from ...model.python import Code, annotated, annotation, lambda_of, lift, names_in, parameters, text
from ...model.statements import definition
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Class
from ...model.values import ANY_COLUMN, Value, bare, expected, flat
from ..base.masks import among
from ..graphics.plotmath import as_words
from .parts import DRAWS, head_of, lacks, matched, part, plotnine, title_fact
from .settings import is_null, parsed

# No variable has this name. It stands for the data of the layer or the plot at hand.
DATA = "the plot's data"
ANY_FRAME = Kind("frame", item=ANY_COLUMN)
# For a plot without data, a name is a variable if it can be, and else a column of a layer's data.
_NO_FRAME = ANY_FRAME.but(maker="no data")
SYNONYMS = {"col": "color", "fg": "color", "bg": "fill", "pch": "shape", "cex": "size"}
SYNONYMS |= {"lty": "linetype", "lwd": "linewidth", "srt": "angle", "adj": "hjust"}
SYNONYMS |= {"colour": "color", "min": "ymin", "max": "ymax"}
_RENAMED = {"linewidth": "size", "hjust": "ha", "vjust": "va"}
TITLED = ("x", "y", "color", "fill", "shape", "size", "linetype", "alpha")
_PLACES = re.compile(r"[xy](min|max|end|intercept)?|z|sample|slope|intercept|label|weight|group")
_OTHERS = {*TITLED, "stroke", "angle", "width", "height", "lower", "middle", "upper", "ha", "va"}
_COMPUTED = re.compile(r"\.\.(\w+)\.\.")
_STAGES = ("after_stat", "stat")
# As Python, such a name could at worst fail to be found.
_HARMLESS = re.compile(r"(?!.*(__|\.\.\w+\.\.))[\w. ]+")


class Source(NamedTuple):
    """What an aesthetic is mapped to."""

    code: Code
    title: str | None = None  # that which plotnine gives it, if that is any use
    draws: bool = False


def python_name(aesthetic: str) -> str:
    """Return plotnine's name for an aesthetic."""
    aesthetic = SYNONYMS.get(aesthetic, aesthetic)
    return _RENAMED.get(aesthetic, aesthetic)


def data_at_hand(t: Context) -> Kind:
    """Return the kind of the frame in which names are sought."""
    found = t.look_up(DATA)
    return found.kind if found and found.kind.shape == "frame" else ANY_FRAME


def with_data(t: Context, data: Kind | None, node: Lazy) -> Value:
    """Translate a part of a plot that has such data."""
    stand_in = Value(lift(None), data or _NO_FRAME)
    with t.masked(lambda name, further: stand_in if name == DATA else further()):
        return t.value(node)


def mapping_of(t: Context, data: Kind | None, node: Lazy | None) -> Value | None:
    """Read an argument that is the result of ``aes``."""
    if node is None or is_null(node):
        return None
    value = with_data(t, data, node)
    if value.kind.cls is not Class.PLOT_PART or value.kind.maker != "aes":
        raise expected("the result of aes()", value)
    return value


@translates("aes")
def _aes(t: Context, *options: Unevaluated) -> Value:
    # R lets further arguments without a name pass, and never uses them.
    unnamed = [option for option in options if not option.label][:2]
    return mapped(t, matched(t, [*unnamed, *(o for o in options if o.label)], "x y"))


@translates("aes_string")
def _aes_string(t: Context, *options: Unevaluated) -> Value:
    def meant(node: Lazy) -> Lazy:
        value = t.value(node)
        if isinstance(value.kind.constant, str):
            return parsed(value.kind.constant)
        is_name = value.kind.element == "text" and value.kind.shape == "scalar"
        return _pronoun(node) if is_name and not isinstance(node, Value) else value

    return mapped(t, {name: meant(node) for name, node in matched(t, options, "x y").items()})


def _pronoun(name: Node) -> Call:
    return Call(Name("[["), (Argument(None, Name(".data")), Argument(None, name)))


def mapped(t: Context, nodes: Mapping[str, Lazy]) -> Value:
    """Build an ``aes``. Only a place that cannot be had takes its layer with it."""
    sources: dict[str, Source] = {}
    facts, titled = [], list[str]()
    for written, node in nodes.items():
        name = python_name(written)
        if not (_PLACES.fullmatch(name) or name in _OTHERS):
            continue
        try:
            with t.attempt():
                sources[name] = source = _source(t, node)
        except Untranslatable as reason:
            if _PLACES.fullmatch(name):
                raise
            lacks(t, f"the aesthetic {written}", reason)
            continue
        title = _title(node)
        titled += [name] * (not isinstance(node, Constant))
        if name in TITLED and title is not None and title != source.title:
            facts.append(title_fact(name, as_words(title)))
        facts += [(DRAWS, NULL)] * source.draws
    made = plotnine("aes", **{name: source.code for name, source in sources.items()})
    return part(made, "aes", titled, facts)


def _title(node: Lazy) -> str | None:
    if isinstance(node, Value | Constant) or _chosen_by(node):
        return None
    node = node.operands[0] if head_of(node) in _STAGES and isinstance(node, Call) else node
    return _COMPUTED.sub(r"\1", node.name if isinstance(node, Name) else deparse(node))


def _chosen_by(node: Lazy) -> Node | None:
    """Return the name of the column in ``.data[[name]]``, ``get(name)`` or ``!!sym(name)``."""
    match node:
        case Call(name="[[", operands=[Name(".data"), name]) | Call(name="get", operands=[name]):
            return name
        case Call(name="!", operands=[Call(name="!", operands=[Call(operands=[name]) as inner])]):
            return name if head_of(inner) in ("sym", "as.name", "as.symbol") else None
    return None


def _source(t: Context, node: Lazy) -> Source:
    if is_null(node):
        return Source(plotnine("stage"))
    if isinstance(node, Value):
        return _given(t, node)
    if any(head_of(p) in _STAGES or _COMPUTED.fullmatch(_name(p)) for p in walk(node)):
        computed = _after_stat(t, node)
        return Source(plotnine("after_stat", computed), computed)
    if (chooser := _chosen_by(node)) and (name := t.value(chooser)).kind.shape == "scalar":
        if isinstance(known := name.kind.constant, str):
            return _source(t, Name(known))
        return Source(plotnine("itemgetter", name))
    if words := column_text(t, node):
        return Source(lift(words), words)
    return _expression(t, node)


def _name(node: Lazy) -> str:
    return node.name if isinstance(node, Name) else ""


def column_text(t: Context, node: Lazy, is_facet: bool = False) -> str | None:
    """Return the text for a column, or for one that is made a factor."""
    data = data_at_hand(t)
    if isinstance(node, Call) and node.name in ("factor", "as.factor") and len(node.operands) == 1:
        inner = column_text(t, node.operands[0])
        return f"factor({inner})" if inner and _is_identifier(inner) else None
    name = _name(node)
    if name and (column := data.field(name)):
        # Truth values with gaps are floats, which would get a continuous scale.
        is_plain = not (column.element == "logical" and column.missing)
        # Another layer's data may lack it. Those are given the columns of facets.
        return name if is_plain and (is_facet or _HARMLESS.fullmatch(name)) else None
    if not _HARMLESS.fullmatch(name):
        return None
    other = t.look_up(name)
    if other is None or other.kind.shape == "function":
        return name  # perhaps a column of some layer's own data
    # plotnine, like R, tries the columns and then the variables.
    is_alike = text(other) == name and other.kind.shape == "vector" and t.scope.is_top
    return name if is_alike else None


def _is_identifier(name: str) -> bool:
    return name.isidentifier() and name.isascii() and not keyword.iskeyword(name)


def _values(t: Context, value: Value) -> Value:
    value = flat(value)
    is_float = value.kind.element == "logical" and value.kind.missing
    return t.r("as.character", value) if is_float else value


def _given(t: Context, value: Value) -> Source:
    value = bare(_values(t, value))
    if value.kind.shape != "scalar" or value.kind.element not in ("text", "any", "plain"):
        return Source(value.code)
    is_quoted = isinstance(words := value.kind.constant, str) and not re.search(r"\(|\.\.", words)
    return Source(lift(text(value) if is_quoted else [value]))


def _expression(t: Context, node: Node) -> Source:
    with t.bound("rows") as rows, t.attempt() as attempt:
        data = Value(rows, data_at_hand(t).but(groups=()), rows=rows.id)
        pronouns = {".data": data, ".": data}
        if data.kind.maker == _NO_FRAME.maker:
            own = (name for name in survey([node]).mentions if t.scope.find(name))
            pronouns |= {name: t.value(Name(name)) for name in own}
        value = among(t, data, node, lambda name, further: pronouns.get(name) or further())
        value = _values(t, value)
        draws = bool(attempt.draws)
        if not draws and rows.id not in names_in(value.code, *attempt.steps):
            return _given(t, value)
        steps, attempt.steps, attempt.draws = attempt.steps, [], []
    if steps:
        name = t.temporary("aesthetic")
        t.emit(definition(name, parameters(rows.id), [*steps, ast.Return(value.code)]))
        return Source(ast.Name(name), draws=draws)
    if not draws and (words := _as_text(value.code, rows.id, {"np"})):
        return Source(lift(words), words)
    return Source(annotated(lambda_of(rows, value), is_checked=True), draws=draws)


class _Columns(ast.NodeTransformer):
    """Writes a frame's columns as variables."""

    def __init__(self, frame: str) -> None:
        self.frame, self.found = frame, set[str]()

    def visit(self, node: ast.AST) -> Any:
        match node:
            case ast.Attribute(ast.Name(self.frame), name) if not name.startswith(("iloc", "get")):
                pass
            case ast.Subscript(ast.Name(self.frame), ast.Constant(str(name))):
                pass
            case _:
                return self.generic_visit(node)
        if not _is_identifier(name) or name in (self.frame, "np", "pd", "rstats", "shape", "index"):
            return node
        self.found.add(name)
        return ast.Name(name)


def _as_text(node: Code, frame: str, modules: set[str] | None) -> str | None:
    """Write code on a frame's columns for plotnine to evaluate, if it reads only ``modules``."""
    if any(
        annotation(part).variant or isinstance(part, ast.Lambda | ast.comprehension)
        for part in ast.walk(node)
    ):
        return None
    columns, others = _Columns(frame), names_in(node) - {frame}
    plain = columns.visit(copy.deepcopy(node))
    words = text(plain)
    is_clear = frame not in names_in(plain) and not others & columns.found
    is_clear &= not re.search(r"\bstat\(|\.\.\w+\.\.", words)
    return words if is_clear and (modules is None or others <= modules) else None


def expression_text(t: Context, node: Node, data: Kind) -> str:
    """Write an expression where plotnine takes only text. It may read the script's variables."""
    with t.bound("rows") as rows, t.attempt() as attempt:
        value = _values(t, among(t, Value(rows, data, rows=rows.id), node))
        words = _as_text(value.code, rows.id, None)
        if words is None or attempt.steps or attempt.draws:
            raise Untranslatable(f"{deparse(node)} is too involved for plotnine")
    return words


_STATISTICS = "count density ncount ndensity prop scaled n x y width level ecdf xmin xmax ymin ymax"


def _after_stat(t: Context, node: Node) -> str:
    def plain(node: Node) -> Node:
        if not isinstance(node, Call):
            return Name(found[1]) if (found := _COMPUTED.fullmatch(_name(node))) else node
        if head_of(node) in _STAGES and len(node.operands) == 1:
            return plain(node.operands[0])
        return Call(node.function, tuple(Argument(k, v and plain(v)) for k, v in node.arguments))

    column = vector("real").but(shape="column")
    computed = Kind("frame", fields=tuple((name, column) for name in _STATISTICS.split()))
    return expression_text(t, plain(node), computed)


def option(t: Context, nodes: dict[str, Lazy], name: str, default: Any = None) -> Any:
    """Take out an argument that decides the code."""
    return constant(t, t.value(nodes.pop(name)), default) if name in nodes else default
