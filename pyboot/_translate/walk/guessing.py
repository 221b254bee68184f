"""Guessing the kinds of a function's parameters from what its body does with them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..._rlang.parser import parse
from ..._rlang.syntax import Call, Constant, Function, Name, Node, walk
from ..model.bindings import Binding, Lost
from ..model.kinds import ASSUMED, Held, Kind, OwnFunction, matrix, scalar, vector
from ..model.survey import function_name, target_name
from ..model.table import DOTS
from ..model.values import ANY_COLUMN, ROWS_IN_A_FILE
from ..model.widening import general

if TYPE_CHECKING:
    from .translator import Translator


class Guess(NamedTuple):
    """What a parameter is taken to be."""

    words: str
    kind: Kind
    from_zero: bool = False


ANYTHING = Guess("data", ASSUMED)
NUMBER = Guess("a number", scalar())
_COUNT = Guess("a count", scalar("integer", least=1))
_FLAG = Guess("True or False", scalar("logical"))
_TEXT = Guess("a string", scalar("text"))
_NUMBERS = Guess("an array of numbers", vector("real", missing=True, fewest=2))
_POSITIONS = Guess("positions from 0", vector("integer", least=1, fewest=2), from_zero=True)
_MATRIX = Guess("a 2-D array", matrix(missing=True, fewest=2))
_FRAME = Guess("a DataFrame", Kind("frame", fewest=ROWS_IN_A_FILE, item=ANY_COLUMN))
_FUNCTION = Guess("a function", Kind("function", function=Held(())))
_FORMULA = Guess("a formula, as a string", Kind("formula"))
# The kinds of these are found by translating R's code that makes one.
_MADE = {
    "fit": ("a fit", "stats::lm(.y ~ .x, data)"),
    "glm": ("a fit of glm", "stats::glm(.y ~ .x, stats::binomial, data)"),
    "run": ("a run of boot", "boot::boot(data, function(d, i) as.numeric(d$x[i]), 99)"),
}
# What a function's first argument shows, the strongest evidence first.
_BY_FUNCTION: list[tuple[Guess | str, str]] = [
    ("run", "boot.ci boot.array empinf jack.after.boot"),
    ("fit", "predict coef coefficients resid residuals fitted vcov confint update AIC hatvalues"),
    ("fit", "model.matrix deviance df.residual logLik nobs anova rstandard cooks.distance tidy"),
    (_FORMULA, "lm glm nls rlm coxph"),
    (_MATRIX, "%*% solve crossprod apply det chol eigen rowMeans rowSums"),
    (
        _FRAME,
        "subset with filter mutate group_by select summarise summarize arrange merge sample_n",
    ),
    (
        _COUNT,
        "replicate seq_len numeric rnorm runif rexp rbinom rpois rgamma rt sample.int set.seed",
    ),
    (_NUMBERS, "mean sd var median quantile length sum sample sort range cor seq_along cumsum"),
]
_BY_LABEL = {
    "data": _FRAME,
    "newdata": _FRAME,
    "formula": _FORMULA,
    "statistic": _FUNCTION,
    "FUN": _FUNCTION,
}
_BY_LABEL |= dict.fromkeys(("R", "size", "nrow", "ncol", "digits", "times", "length.out"), _COUNT)
_BY_LABEL |= dict.fromkeys(("conf", "conf.level", "level", "trim"), NUMBER)
_BY_LABEL |= dict.fromkeys(("main", "xlab", "ylab", "file", "type", "method"), _TEXT)
_STRONGEST = [
    _FUNCTION,
    "run",
    "glm",
    "fit",
    _POSITIONS,
    _FORMULA,
    _MATRIX,
    _FRAME,
    _NUMBERS,
    _COUNT,
    _TEXT,
    _FLAG,
    NUMBER,
]


def guesses_for(t: "Translator", function: Function) -> dict[str, Guess | None]:
    """Guess each parameter whose default, if any, does not show its kind.

    None means that its uses show nothing either.
    """
    found: dict[str, Guess | None] = {}
    for name, default in function.parameters:
        if name is not None and name != DOTS and (default is None or is_null(default)):
            best = _best(t, function, name, 0)
            found[name] = _made(t, best) if isinstance(best, str) else best
    return found


def other_guesses(t: "Translator") -> list[Guess]:
    """List what a first parameter often is, for when the evidence has misled."""
    return [_NUMBERS, _FRAME, _MATRIX, _made(t, "fit"), _TEXT]


def is_null(node: Node | None) -> bool:
    """Tell whether code is NULL."""
    return isinstance(node, Constant) and node.kind == "NULL"


def _best(t: "Translator", function: Function, name: str, depth: int) -> Guess | str | None:
    calls = (node for node in walk(function.body) if isinstance(node, Call))
    shown = [found for node in calls for found in _evidence(t, function, node, name, depth)]
    return min(shown, key=_STRONGEST.index, default=None)


def _made(t: "Translator", what: str) -> Guess:
    words, source = _MADE[what]
    with t.attempt() as attempt:
        attempt.undo()
        t.scope.bindings["data"] = Binding("data", _FRAME.kind)
        kind = t.value(parse(source).statements[0]).kind
    fields = tuple((name, general(part)) for name, part in kind.fields)
    return Guess(words, kind.but(fitting=None, names=None, size=None, fields=fields))


def _evidence(
    t: "Translator", function: Function, node: Call, name: str, depth: int
) -> Iterator[Guess | str]:
    if node.name == name:
        yield _FUNCTION
    head = function_name(node)
    for place, (label, value) in enumerate(node.arguments):
        if not isinstance(value, Name) or value.name != name or (head == "$" and place):
            continue
        if head in ("$", "[", "[["):
            yield from _of_subscript(function, node, place, name)
        elif (binding := t.scope.find(head, function=True)) and depth < _DEEPEST:
            yield from _of_own(t, binding, label or place, depth)
        elif label in _BY_LABEL:
            yield _BY_LABEL[label]
        elif label == "subset":
            yield _POSITIONS
        elif place == 0:
            is_glm = head == "predict" and any(k == "type" for k, _ in node.arguments)
            yield from ["glm"] * is_glm
            yield from (guess for guess, heads in _BY_FUNCTION if head in heads.split())
        yield from _of_syntax(node, place)


_DEEPEST = 3


def _of_syntax(node: Call, place: int) -> Iterator[Guess]:
    if node.name == ":":
        yield _COUNT
    elif node.name in ("if", "!", "&&", "||") and (place == 0 or node.name != "if"):
        yield _FLAG
    elif node.name == "%*%":
        yield from [_MATRIX] * (place == 0)
    elif node.name in ("lm", "glm", "predict") and place == 1 + (node.name == "glm"):
        yield _FRAME
    elif node.name in ("sapply", "lapply", "boot") and place == 1:
        yield _FUNCTION
    elif node.name in ("==", "!=") and any(
        isinstance(p, Constant) and p.kind == "character" for p in node.operands
    ):
        yield _TEXT


def _of_subscript(function: Function, node: Call, place: int, name: str) -> Iterator[Guess | str]:
    is_second = [label for label, _ in function.parameters[1:2]] == [name]
    if place == 0:
        if node.name == "$" and target_name(node.operands[1]) in ("t", "t0"):
            yield "run"
        elif len(node.arguments) > 2 or node.name == "[[":
            yield _FRAME
    elif node.name == "[[" or place == 2:
        yield _TEXT
    elif is_second:  # it is a statistic, to which boot gives these
        yield _POSITIONS


def _of_own(
    t: "Translator", binding: Binding | Lost, which: str | int, depth: int
) -> Iterator[Guess | str]:
    callee = binding.kind.function if isinstance(binding, Binding) else None
    if isinstance(callee, OwnFunction):
        for place, (name, _) in enumerate(callee.node.parameters):
            if which in (place, name) and (best := _best(t, callee.node, str(name), depth + 1)):
                yield best
