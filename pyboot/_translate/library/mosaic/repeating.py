"""``do(n) * trial``, which makes a frame with a row for each trial."""

from collections.abc import Callable

from ...._rlang.deparser import deparse
from ...._rlang.identifiers import make_names
from ...._rlang.syntax import Argument, Call, Name, Node, call as r_call, is_call, walk
from ...model.context import Context
from ...model.designs import Deferred, Design, reads_of
from ...model.kinds import Kind, Untranslatable
from ...model.python import Code, annotation, call, code, method, plus
from ...model.statements import Comment
from ...model.survey import Temporary, function_name, survey
from ...model.table import Lazy, translates
from ...model.traits import Class, Trait
from ...model.values import Value, count, literal
from ..base.frames import assigned
from .formulas import SAMPLERS, is_of_mosaic, without_ids

_WHOLE = Kind("column", "integer", least=0)
_ANOVA = {"Df": "df", "Sum Sq": "SS", "Mean Sq": "MS", "F value": "F", "Pr(>F)": "pval"}
# These hand on the name of their argument.
_KEEPING_NAMES = ("(", "+", "-", "*", "/", "^", "abs", "sqrt", "log", "exp", "round", "return")


def rewritten(node: Node, change: Callable[[Call], Node]) -> Node:
    """Change each call in some code, the inner ones first."""
    if not isinstance(node, Call):
        return node
    arguments = (
        Argument(label, part and rewritten(part, change)) for label, part in node.arguments
    )
    return change(type(node)(node.function, tuple(arguments), node.span))


def _with_plain_terms(node: Call) -> Node:
    """Have a model shuffle a column of its data, since ``do`` names a term without the shuffle."""
    given = dict(node.arguments)
    label = "data" if "data" in given else None
    if function_name(node) not in ("lm", "glm") or len(node.operands) < 2:
        return node
    formula, data = node.operands[0], given["data"] if label else node.operands[1]
    if not is_call(formula, "~") or data is None or (label is None and node.name == "glm"):
        return node
    mentions = survey([formula]).mentions
    shuffles = {
        part.operands[0].name: part
        for part in walk(formula)
        if isinstance(part, Call) and part.name == "shuffle"
        if isinstance(part.operands[0], Name) and mentions[part.operands[0].name] == 1
    }
    cases = data if "." in mentions else without_ids(data)
    assert not isinstance(cases, Value)
    if shuffles:
        columns = (Argument(name, part) for name, part in shuffles.items())
        cases = Call(r_call("::", Name("dplyr"), Name("mutate")), (Argument(None, cases), *columns))

    def plain(part: Call) -> Node:
        first = part.operands[0] if part.name == "shuffle" else None
        return first if isinstance(first, Name) and first.name in shuffles else part

    # glm() evaluates its data twice, and its formula once.
    held = Temporary("shuffled cases") if shuffles and node.name == "glm" else None
    if held and not isinstance(data, Name):
        return node
    swapped = {id(formula): rewritten(formula, plain), id(data): held or cases}
    arguments = (Argument(name, swapped.get(id(part), part)) for name, part in node.arguments)
    fit = type(node)(node.function, tuple(arguments), node.span)
    return r_call("{", r_call("<-", held, cases), fit) if held else fit


def _name_of(t: Context, node: Node, depth: int = 0) -> str | None:
    """Find the name that a single number has in R, where its code shows one."""
    if isinstance(node, Name):
        value = t.look_up(node.name) if not depth else None
        return next(iter(value.kind.names or ()), None) if value else None
    if not isinstance(node, Call) or not node.operands or depth > 5:
        return None
    name = function_name(node)
    if name in _KEEPING_NAMES:
        return next(filter(None, (_name_of(t, part, depth) for part in node.operands)), None)
    if name == "{":
        return _name_of(t, node.operands[-1], depth + 1)
    return name if name in ("diffmean", "diffprop") else None


def _heading(t: Context, node: Node, each: Value) -> str:
    """A number that has no name is called after the function that gave it."""
    if known := next(iter(each.kind.names or ()), None) or _name_of(t, node):
        return known
    name = function_name(node) if isinstance(node, Call) else ""
    is_piped = isinstance(node, Call) and node.span.start < node.function.span.start
    return name if make_names([name]) == [name] and not is_piped else "result"


def _with_named_differences(node: Call) -> Node:
    is_plain = node.name == "diff" and len(node.arguments) == 1
    return _ours("named diff", *node.operands) if is_plain else node


@translates("named diff")
def _named_diff(t: Context, x: Value) -> Value:
    if x.kind.shape != "named":
        return t.r("diff", x)
    return Value(code("_0.diff().iloc[1:]", x), Kind("named", "real", x.kind.missing))


@translates("named element")
def _named_element(t: Context, x: Value) -> Value:
    return annotation(x.code).named or x


@translates("row of a fit")
def _row_of_fit(t: Context, fit: Value) -> Value:
    """Of a linear model, the coefficients and some of its summary."""
    if fit.kind.cls is not Class.LM:
        return t.r("coef", fit)
    fit = t.named(fit, "fit")
    summary = t.named(t.r("summary", fit), "summary")
    template = (
        "pd.Series({**_0.coefficients, 'sigma': _1.sigma, 'r.squared': _1.r_squared,"
        " 'F': _1.fstatistic['value'], 'numdf': _1.fstatistic['numdf'],"
        " 'dendf': _1.fstatistic['dendf']})"
    )
    return Value(code(template, fit, summary), Kind("named", "real", missing=True, fewest=1))


def _ours(name: str, *operands: Node) -> Call:
    head = r_call("::", Name("mosaic"), Name(name))
    return Call(head, tuple(Argument(None, operand) for operand in operands))


def trials(t: Context, times: Value, node: Node, skips: bool) -> Value:
    """Run a trial so many times, after one that is discarded if it ``skips``."""
    size = times.kind.whole
    made = Kind("frame", size=size, fewest=times.kind.as_count)
    runs = times.but(code=plus(times, skips))

    def repeated(trial: Node) -> tuple[Code, Value]:
        results, each = t.repeated(runs, trial)
        return code("_0[1:]", results) if skips else results, each

    if isinstance(node, Call) and function_name(node) == "rflip" and is_of_mosaic(t, node):
        return _of_tosses(t, repeated(Call(_ours("nflip").function, node.arguments))[0], node, made)
    trial = rewritten(rewritten(node, _with_plain_terms), _with_named_differences)
    with t.attempt() as attempt:
        results, each = repeated(trial)
        is_fit = each.kind.cls in (Class.LM, Class.GLM)
        is_element = each.kind.shape == "scalar" and is_call(node, "[")
        if is_fit or (is_element and annotation(each.code).named) or (is_element and attempt.steps):
            attempt.undo()
    if not attempt.is_kept:
        results, each = repeated(_ours("row of a fit" if is_fit else "named element", trial))
    if each.kind.shape == "scalar":
        (name,) = make_names([_heading(t, node, each)])
        fields = ((name, each.kind.elements("column")),)
        return Value(call("pd.DataFrame", {name: results}), made.but(fields=fields))
    if each.kind.shape == "frame":
        return _of_frames(*_with_sources(results, each.kind, node), made)
    rows = _of_rows(results, each.kind, made, _may_have_intercept(t, node))
    if is_fit:
        index = Value(call("range", 1, plus(times, 1)), _WHOLE)
        rows = assigned(rows, {".row": literal(1), ".index": index})
    return rows


def _of_tosses(t: Context, results: Code, node: Call, made: Kind) -> Value:
    given = dict(node.arguments[::-1])
    size = given.get("n") or given.get(None)
    n = t.once(count(t.value(size) if size else literal(1)), "n")
    heads = t.named(Value(call("np.array", results), Kind("vector", "integer")), "heads")
    template = "pd.DataFrame({'n': _0, 'heads': _1, 'tails': _0 - _1, 'prop': _1 / _0})"
    fields = (
        *((name, _WHOLE) for name in ("n", "heads", "tails")),
        ("prop", Kind("column", "real")),
    )
    return Value(code(template, n, heads), made.but(fields=fields))


def _with_sources(results: Code, each: Kind, trial: Node) -> tuple[Code, Kind]:
    """Give tables of variance mosaic's headings. A shuffled term is named as it is written."""
    calls = (part for part in walk(trial) if isinstance(part, Call) and part.name == "shuffle")
    terms = {deparse(part.operands[0]): deparse(part) for part in calls}
    if terms and each.field("term"):
        raise Untranslatable("do() of a table that names a shuffled term")
    if [name for name, _ in each.fields] != list(_ANOVA):
        return results, each
    template = "pd.DataFrame(table).rename(index=_2, columns=_1).reset_index(names='source')"
    renamed = ((_ANOVA[name], column) for name, column in each.fields)
    kind = each.but(fields=(("source", Kind("column", "text")), *renamed))
    return code(f"[{template} for table in _0]", results, _ANOVA, terms), kind


def _of_frames(results: Code, each: Kind, made: Kind) -> Value:
    """Each row gets its own number and its trial's, unless a trial gives one cell."""
    if each.item or (len(each.fields) == 1 and each.size is None):
        raise Untranslatable("do() of a frame whose shape is not known")
    if (each.size, len(each.fields)) == (1, 1):
        return Value(call("pd.concat", results, ignore_index=True), made.but(fields=each.fields))
    template = (
        "pd.concat([rows.assign(**{'.row': range(1, len(rows) + 1), '.index': k})"
        " for k, rows in enumerate(_0, 1)], ignore_index=True)"
    )
    fields = (*each.fields, (".row", _WHOLE), (".index", _WHOLE))
    kind = Kind("frame", fewest=made.fewest * each.fewest, fields=fields)
    return Value(code(template, results), kind.but(traits=each.traits & Trait.TIBBLE))


def _may_have_intercept(t: Context, node: Node) -> bool:
    called = survey([node]).called
    return bool(called & {"lm", "glm", "coef", "coefficients"}) or any(map(t.scope.find, called))


def _of_rows(results: Code, each: Kind, made: Kind, has_intercept: bool) -> Value:
    column = each.elements("column")
    if (
        each.shape == "record"
        and not each.item
        and all(k.shape == "scalar" for _, k in each.fields)
    ):
        fields = tuple((name, part.elements("column")) for name, part in each.fields)
        return Value(call("pd.DataFrame", results), made.but(fields=fields))
    if each.shape == "named":
        # R's names for columns are made of letters, digits and dots.
        table = code("pd.DataFrame(_0).reset_index(drop=True)", results)
        if has_intercept:
            table = method(table, "rename", columns={"(Intercept)": "Intercept"})
        return Value(call("rstats.data_frame", table), made.but(item=column))
    if each.shape != "vector" or not (each.names or (each.size or 0) > 1):
        raise Untranslatable(f"do() of {each.describe()} whose length is not known")
    names = make_names(each.names or [f"V{k + 1}" for k in range(each.size or 0)])
    fields = tuple((name, column) for name in names)
    return Value(call("pd.DataFrame", results, columns=names), made.but(fields=fields))


@translates("do")
def _do(t: Context, object: Lazy) -> Value:
    del object
    raise Untranslatable("do() is not multiplied by a trial")


@translates("do times")
def _do_times(t: Context, e1: Lazy, e2: Lazy) -> Value:
    """R evaluates the trial once, to choose a method for ``*``, before ``do`` gets to it."""
    if not isinstance(e1, Call) or len(e1.operands) != 1 or isinstance(e2, Value):
        raise Untranslatable("do() with options")
    if any(place.name == "parallel" for place in t.session.search):
        t.caveat("with parallel attached, R runs the trials in workers with streams of their own")
    found = survey([e2])
    times = t.once(count(t.value(e1.operands[0])), "times")
    if any(t.scope.find(name) for name in found.assigned):
        t.emit(Comment("# mosaic's do() first runs the trial once, on the script's variables."))
        t.once(t.value(e2), "first")
        made = trials(t, times, e2, skips=False)
    else:
        made = _after_a_dropped_trial(t, times, e2)
    design = Design(statistic="trials", observed=Deferred(e2, reads_of(t, e2, found.assigned)))
    return made.but(kind=made.kind.but(design=design))


def _after_a_dropped_trial(t: Context, times: Value, node: Node) -> Value:
    """The extra run shows only if it draws."""
    with t.attempt() as attempt:
        made = trials(t, times, node, skips=True)
        if not attempt.draws:
            attempt.undo()
    if not attempt.is_kept:
        return trials(t, times, node, skips=False)
    t.emit(Comment("# mosaic's do() runs once more than it is asked to, and drops the first."))
    return made


def without_sampling(node: Node) -> Node:
    """Return a trial as it is for the data themselves."""
    return rewritten(node, lambda c: c.operands[0] if function_name(c) in SAMPLERS else c)
