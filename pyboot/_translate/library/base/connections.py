"""Writing text to files, and reading it back."""

import ast
from typing import Any

from ...._rlang.syntax import Call, Node, call as r_call, is_call
from ...model.context import Context, constant, kind_of
from ...model.files import Written
from ...model.kinds import Kind, Untranslatable, result, vector
from ...model.python import Code, call, code, method, text, unwrapped
from ...model.statements import assignment
from ...model.survey import ASSIGNMENTS
from ...model.table import Unevaluated, translates
from ...model.traits import Class
from ...model.values import NOTHING, Value, array, as_node, count, effect, expected, literal, single
from ..passing import as_shown
from ..written import (
    is_missed,
    known_text,
    note_written,
    own_files,
    pattern_of,
    sample_lines,
    sample_part,
)


def sent_to(t: Context, printing: Value, file: Value | None, appends: bool) -> Value:
    """Have a call of ``print`` write to a file or a connection, if one is given."""
    if file is None or file.kind.constant == "" or text(file) == "sys.stdout":
        return printing
    assert isinstance(printing.code, ast.Call)
    if text(file) != "sys.stderr":
        note_written(t, file, _sent(t), appends or file.kind.cls is Class.CONNECTION)
    if file.kind.cls is Class.CONNECTION:
        printing.code.keywords.append(ast.keyword("file", file.code))
        return printing
    with t.bound("file") as name:
        printing.code.keywords.append(ast.keyword("file", name))
        item = ast.withitem(_opened(file, "a" if appends else "w"), name)
        t.emit(ast.With([item], [ast.Expr(printing.code)], lineno=0))
    return NOTHING


def _sent(t: Context) -> Written:
    """Tell what the call at hand writes."""
    entry, arguments = t.invocation
    nodes, dots, _ = entry.match(arguments)
    options = {parameter.name: node for parameter, node in nodes.items()}
    usual = {"cat": " ", "write_file": ""}.get(entry.name, "\n")
    glue = kind_of(t, options["sep"]).known if "sep" in options else usual
    if entry.name == "write" and (
        "ncolumns" in options or kind_of(t, options["x"]).element != "text"
    ):
        return Written()
    parts = [node for _, node in dots if node] if entry.name == "cat" else [*options.values()][:1]
    sample = sample_lines if len(parts) == 1 else sample_part
    try:
        found = [sample(t, part) for part in parts]
    except Untranslatable:  # such as the dots, which are no value by themselves
        return Written()
    if not isinstance(glue, str) or None in found:
        return Written()
    words = glue.join(line for each in found if each for line in each.lines)
    end = glue * (entry.name != "cat" or "\n" in glue)
    return Written(words + end, is_specimen=any(each and not each.is_exact for each in found))


def _opened(file: Value, mode: str) -> Code:
    if file.kind.element != "text":
        raise expected("the name of a file", file)
    return call("open", single(file), *[mode] * (mode != "r"), encoding="utf-8")


def _write(t: Context, lines: Value, file: Value | None, end: Value | None, appends: bool) -> Value:
    shown, ending = as_shown(lines), constant(t, end, "\n")
    options: dict[str, Any] = {} if ending == "\n" else {"end": ending}
    if lines.kind.shape == "scalar" and not lines.kind.missing:
        node = call("print", shown, **options)
    else:
        shown = t.r("paste", shown) if lines.kind.missing or lines.kind.element != "text" else shown
        if file and not lines.kind.fewest and not lines.kind.known:  # no lines, no line's end
            shown = t.once(array(shown), "lines")
            options["end"] = code("_0 if len(_1) else ''", ending, shown)
        node = call("print", ast.Starred(unwrapped(array(shown))), sep=ending, **options)
    return sent_to(t, effect(node), file, appends)


@translates("writeLines")
def _write_lines(
    t: Context, text: Value, con: Value | None = None, sep: Value | None = None
) -> Value:
    return _write(t, text, con, sep, appends=False)


@translates("readr::write_lines")
def _write_lines_tidily(t: Context, x: Value, file: Value, *, append: Value | None = None) -> Value:
    return _write(t, x, file, None, constant(t, append, False))


@translates("readr::write_file")
def _write_file(t: Context, x: Value, file: Value, append: Value | None = None) -> Value:
    return _write(t, single(x), file, literal(""), constant(t, append, False))


@translates("write")
def _write_text(
    t: Context,
    x: Value,
    file: Value,
    ncolumns: Value | None = None,
    append: Value | None = None,
    sep: Value | None = None,
) -> Value:
    if x.kind.element != "text" or ncolumns:
        if x.kind.element not in ("text", "integer", "real", "number"):
            raise Untranslatable("write() of something other than text or numbers")
        width, x = t.once(count(ncolumns or literal(5))), t.once(array(x), "values")
        template = "[_2.join(map(rstats.format, _0[k : k + _1])) for k in range(0, len(_0), _1)]"
        x = Value(call("np.array", code(template, x, width, sep or " ")), vector("text"))
    return _write(t, x, file, None, constant(t, append, False))


def _connection(node: Code, name: str | None = None) -> Value:
    """Its setting is the name of its file, or the text that it reads."""
    return Value(node, result(Class.CONNECTION).but(setting=name))


@translates("file")
def _file(t: Context, description: Value, open: Value | None = None) -> Value:
    if open is None:  # each use opens it anew, so its name will do
        return description
    if (mode := constant(t, open, "").removesuffix("t")) not in ("r", "w", "a"):
        raise Untranslatable("a connection that is not opened for reading or writing text")
    if mode == "r":
        texts = [content.text for content in own_files(t, description)]
        t.files.taken.clear()
        return _connection(_opened(description, mode), texts[0] if len(texts) == 1 else None)
    note_written(t, description, Written(""), appends=mode == "a")
    return _connection(_opened(description, mode), pattern_of(description))


@translates("textConnection")
def _text_connection(t: Context, object: Value) -> Value:
    if object.kind.element != "text":
        raise expected("text", object)
    is_one = object.kind.shape == "scalar"
    whole = object if is_one else t.r("paste", object, collapse=literal("\n"))
    return _connection(call("io.StringIO", whole), known_text(object))


@translates("stdout", "stderr")
def _screen(t: Context) -> Value:
    return _connection(code(f"sys.{t.invocation.entry.name}"))


@translates("close", "flush")
def _close(t: Context, con: Value) -> Value:
    """Anything else is a progress bar."""
    is_file = con.kind.cls is Class.CONNECTION
    return effect(method(con, t.invocation.entry.name)) if is_file else NOTHING


def _lines_in(file: Code | Value, n: Value | None) -> Value:
    is_all = n is None or n.kind.most < 0
    lines = file if n is None or is_all else call("itertools.islice", file, count(n))
    node = code("np.array([line.rstrip('\\n') for line in _0], dtype=object)", lines)
    return Value(node, vector("text"))


@translates("readLines", ignores="warn encoding")
def _read_lines(t: Context, con: Value, n: Value | None = None) -> Value:
    if con.kind.cls is Class.CONNECTION:
        words = str(con.kind.known)
        t.files.taken[words] = t.files.taken.get(words, 0) + int(constant(t, n, 0))
        return _lines_in(con, n)
    if t.files.has_other_layout and is_call(t.statement, *ASSIGNMENTS):
        t.caveat("the file may hold a printout, which Python lays out in its own way", "refuse")
    is_missed(t, con)
    with t.bound("file") as name:
        with t.attempt() as reading:
            lines = t.named(_lines_in(name, n), "lines")
            steps, reading.steps = reading.steps, []
        t.emit(ast.With([ast.withitem(_opened(con, "r"), name)], steps, lineno=0))
    return lines


@translates("readr::read_lines", ignores="progress lazy")
def _read_lines_tidily(t: Context, file: Value, *, n_max: Value | None = None) -> Value:
    return _read_lines(t, file, n_max)


@translates("utils::capture.output", refuses="type split")
def _captured(
    t: Context, *parts: Unevaluated, file: Value | None = None, append: Value | None = None
) -> Value:
    """Vectors and frames have another layout in Python, which a script must not come to rely on."""
    nodes = [as_node(node) for _, node in parts if node]
    with t.attempt() as printing:
        had_other_layout, was_sunk = t.files.has_other_layout, t.session.is_sunk
        t.files.has_other_layout, t.session = False, t.session.but(is_sunk=True)
        for node in nodes:
            t.run(_as_printed(t, node, must_be_alike=file is None))
        if t.files.has_other_layout and file is None:
            t.caveat("a function prints what Python lays out in its own way, and that is captured")
        t.files.has_other_layout |= had_other_layout
        t.session = t.session.but(is_sunk=was_sunk)
        steps, printing.steps = printing.steps or [ast.Pass()], []
    if file:
        note_written(t, file, Written())
        with t.bound("file") as name:
            opened = ast.withitem(_opened(file, "a" if constant(t, append, False) else "w"), name)
            diverted = ast.withitem(call("contextlib.redirect_stdout", name))
            t.emit(ast.With([opened, diverted], steps, lineno=0))
        return NOTHING
    output = t.named(_connection(call("io.StringIO")), "output")
    t.emit(ast.With([ast.withitem(call("contextlib.redirect_stdout", output))], steps, lineno=0))
    return Value(code("np.array(_0.getvalue().splitlines(), dtype=object)", output), vector("text"))


def prints_as_in_r(t: Context, kind: Kind) -> bool:
    """Tell runs, fits, tests and their tables from what has NumPy's or pandas' layout."""
    if "show.signif.stars" in t.files.mentioned:
        return False
    return kind.cls not in (None, Class.OTHER) or kind.maker in (
        "tests of terms",
        "aov",
        "TukeyHSD",
    )


def _as_printed(t: Context, node: Node, must_be_alike: bool) -> Node:
    if is_call(node, *ASSIGNMENTS, "for", "while"):
        return node
    inner = node.operands[0] if isinstance(node, Call) and node.name == "print" else node
    with t.attempt() as trial:
        trial.undo()
        value = t.value(inner)
    if inner is node and (not value.visible or value.kind.shape == "null"):
        return node
    has_class = value.kind.shape == "record" and value.kind.order
    if must_be_alike and not prints_as_in_r(t, value.kind) and not has_class:
        raise Untranslatable(f"the printout of {value.kind.describe()} is captured")
    return r_call("print", inner) if inner is node else node


@translates("sink")
def _sink(t: Context, file: Value | None = None, append: Value | None = None) -> Value:
    is_ending = file is None or file.kind.shape == "null"
    if is_ending != t.session.is_sunk:
        raise Untranslatable("sink() within another, or with none to end")
    if file is not None and not is_ending:
        note_written(t, file, Written())
    t.session, screen = t.session.but(is_sunk=not is_ending), "stdout_of_script"
    if file is None or is_ending:
        t.emit(code("sys.stdout.close()"))
        t.emit(assignment(code("sys.stdout"), ast.Name(screen)))
    else:
        t.emit(assignment(screen, code("sys.stdout")))
        t.emit(
            assignment(
                code("sys.stdout"), _opened(file, "a" if constant(t, append, False) else "w")
            )
        )
    return NOTHING
