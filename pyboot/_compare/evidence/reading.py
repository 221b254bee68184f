"""Going through a script's statements, and following what each value depends on."""

import dataclasses
import functools
import operator
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from ..._rlang.syntax import Call, Constant, Function, Node, call, is_call, walk
from ..recording.statements import SOURCED, Contents, Statement
from . import syntax, words
from .clocks import Clocks
from .leeway import Clock, Leeway, Positions
from .syntax import Mentions, mentions
from .unsteady import Timed

# R prints these to its full number of digits.
_PLAIN = {"numeric", "integer", "logical", "character", "matrix", "data.frame", "table", "ts"}
_AT_RUN_TIME = words.CLOCKS | words.MACHINE
_RUNNING = ("{", "system.time", "replicate")


@dataclass(frozen=True)
class Printing:
    """What is known of a statement's output."""

    leeway: Leeway
    # Where they are known: R has shown so many significant digits, or else so many decimals, but
    # for zeros at the end.
    digits: int | None = None
    decimals: int | None = None
    # All of it comes from print(), so a line of numbers above another may be a heading.
    is_tabular: bool = False
    # It reports no result.
    is_description: bool = False
    # It is the same text whatever the data are.
    is_constant: bool = False
    has_loop: bool = False
    # It stands in a sentence, which has no counterpart by place in the port's output.
    is_inline: bool = False
    # The strings in its code, if all of its output comes from cat() and its like.
    wording: frozenset[str] | None = None


@dataclass(frozen=True)
class Evidence:
    """What one statement's code shows."""

    # The functions that it calls, by way of the script's own too.
    words: frozenset[str]
    # For the calls of boot's functions that it makes.
    leeway: Leeway
    variables: dict[str, Leeway]
    # The variables whose earlier value it discards.
    replaced: frozenset[str]
    printing: Printing


def read_evidence(contents: Contents) -> dict[int, Evidence]:
    """Return it by each statement's ordinal. One that sources files stands for their code."""
    statements, sourced = contents.statements, contents.sections.get(SOURCED, {})
    texts = [sourced.get(str(statement.ordinal)) for statement in statements]
    trees = [
        syntax.tree_of("\n".join(["{", *files, "}"]) if files else statement.code)
        or call("unknown")
        for statement, files in zip(statements, texts, strict=True)
    ]
    reader = _Reader(trees)
    return {s.ordinal: reader.read(s, tree) for s, tree in zip(statements, trees, strict=True)}


class _Reader:
    def __init__(self, trees: list[Node]) -> None:
        self._subscripts = _used_as_positions(trees)
        self._functions: dict[str, Mentions] = {}
        # For each variable, the words of all the code that its value has come through.
        self._sources: dict[str, frozenset[str]] = defaultdict(frozenset)
        self._leeways: dict[str, Leeway] = {}
        self._definitions: dict[str, Function] = {}
        # The variables that hold only readings of the clock; those that hold nothing yet.
        self._readings: set[str] = set()
        self._blank: set[str] = set()

    def read(self, statement: Statement, tree: Node) -> Evidence:
        found = list(syntax.assignments(tree))
        for name, value, _ in found:
            if isinstance(value, Function):
                self._functions[name], self._definitions[name] = mentions(value), value
        whole = self._leeway(tree)
        # A loop may carry a value round to an earlier line.
        passes = found * (2 if mentions(tree).words & words.LOOPS else 1)
        for name, value, is_whole in passes:
            if name in statement.assigned and not isinstance(value, Function):
                self._assign(name, value, is_whole, whole.timed)
        for name in statement.assigned.keys() - {name for name, *_ in found}:
            self._assign(name, tree, False, whole.timed)  # by load(), assign() or <<-
        variables = {name: self._leeways.get(name, whole) for name in statement.assigned}
        for name in syntax.while_counters(tree) & variables.keys():
            variables[name] = dataclasses.replace(variables[name], positions=Positions.COUNTER)
        for name in syntax.counters(tree) & variables.keys():
            if "break" in mentions(tree).words:  # where it stopped is a result
                variables[name] = dataclasses.replace(variables[name], positions=Positions.YES)
            else:
                variables[name] = dataclasses.replace(variables[name], is_counter=True)
        replaced = frozenset(name for name in variables if syntax.replaces(tree, name))
        own = self._own(mentions(tree))
        return Evidence(own.words, whole, variables, replaced, self._printing(statement, tree, own))

    def _assign(self, name: str, value: Node, is_whole: bool, timed: Timed) -> None:
        before = frozenset() if is_whole else self._sources[name]
        # As in times[k] <- took, or times <- c(times, took).
        is_added = name in self._blank or name in self._readings
        if is_added and (not is_whole or name in mentions(value).names):
            self._readings.add(name)
        leeway = self._leeway(value, before, name in self._subscripts)
        is_read = leeway.clock == Clock.ONLY and (is_whole or is_added)
        if not is_read and leeway.clock == Clock.ONLY:
            leeway = dataclasses.replace(leeway, clock=Clock.PARTLY)
        if leeway.clock == Clock.PARTLY:
            earlier = self._leeways.get(name, leeway).timed
            leeway = dataclasses.replace(leeway, timed=leeway.timed | timed | earlier)
        is_blank = is_whole and _makes_room(value)
        (self._readings.add if is_read else self._readings.discard)(name)
        (self._blank.add if is_blank else self._blank.discard)(name)
        self._sources[name] = before | self._depends_on(self._own(mentions(value)))
        self._leeways[name] = leeway

    def _own(self, found: Mentions) -> Mentions:
        """Add what is in the script's functions that some code names."""
        all_words, names, waiting = set(found.words), set(found.names), list(found.names)
        texts = found.texts
        while waiting:
            if inner := self._functions.get(waiting.pop()):
                all_words |= inner.words
                waiting += inner.names - names
                names |= inner.names
                texts |= inner.texts
        return Mentions(frozenset(all_words), frozenset(names), texts)

    def _depends_on(self, own: Mentions) -> frozenset[str]:
        return own.words.union(*(self._sources[name] for name in self._variables(own.names)))

    def _variables(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if name in self._leeways]

    def _leeway(
        self, node: Node, before: frozenset[str] = frozenset(), is_subscript: bool = False
    ) -> Leeway:
        own = self._own(mentions(node))
        sources = before | self._depends_on(own)
        made_by, copied = syntax.producer(node), self._leeways.get(syntax.passed_on(node) or "")
        positions = Positions.MAYBE if sources & words.MAYBE_POSITIONS else Positions.NO
        if made_by in ("table", "tabulate", "rank", "sum", "length", "nrow", "ncol"):
            positions = Positions.NO
        if is_subscript or made_by in words.POSITIONS or (copied and copied.is_position):
            positions = Positions.YES
        loosest = max(sorted(sources & words.PRECISION.keys()), key=words.PRECISION.get, default="")  # type: ignore[arg-type]
        return Leeway(
            iteration=loosest,
            iteration_rtol=words.PRECISION.get(loosest, 0.0),
            positions=positions,
            is_by_columns=bool(own.words & words.COLUMNS) or bool(copied and copied.is_by_columns),
            may_cancel=any(not w.endswith("=") for w in sources - words.EXACT - {"<-", "="}),
            has_probabilities=bool(own.words & words.PROBABILITIES),
            clock=self._clock(node, sources),
            timed=self._timed(node, own) if sources & words.CLOCKS else Timed(),
            is_plot=made_by in words.DRAWING_PLOTS and "plot=" not in own.words,
        )

    def _clock(self, node: Node, sources: frozenset[str]) -> Clock:
        if not sources & _AT_RUN_TIME:
            return Clock.NO
        if self._clocks.is_reading(node):
            return Clock.ONLY
        return Clock.PARTLY if sources & words.CLOCKS else Clock.NO

    @property
    def _clocks(self) -> Clocks:
        return Clocks(frozenset(self._readings), self._definitions)

    def _timed(self, node: Node, own: Mentions) -> Timed:
        code = [node, *(self._definitions[name] for name in own.names & self._definitions.keys())]
        earlier = [self._leeways[name].timed for name in self._variables(own.names)]
        return functools.reduce(operator.or_, [*map(self._clocks.timed_in, code), *earlier])

    def _prints_on_the_way(self, tree: Node) -> bool:
        """Tell whether code whose value is a reading may print something else too."""
        parts = (p for p in walk(tree) if isinstance(p, Function) or is_call(p, *_RUNNING))
        called = Mentions(frozenset(), mentions(tree).names)
        return any(self._own(m).words & words.PRINTING for m in (called, *map(mentions, parts)))

    def _printing(self, statement: Statement, tree: Node, own: Mentions) -> Printing:
        while isinstance(tree, Call) and tree.name == "print" and tree.operands:
            tree = tree.operands[0]
        inner = self._own(mentions(tree)).words
        is_plain = not statement.shown or statement.shown[0] in _PLAIN
        is_known = is_plain and "print" not in inner and not any(map(words.hides_digits, own.words))
        decimals = _decimals(tree) if "round" in own.words else None
        is_known &= "round" not in own.words or (decimals is not None and self._is_simple(tree))
        is_code = statement.shown[-1:] in (("closure",), ("builtin",), ("language",))
        is_fixed = not self._variables(own.names) and not own.words & words.BRANCHING
        is_written = own.words & words.WRITING_TEXT and "print" not in own.words and is_plain
        leeway = self._leeway(tree)
        if leeway.clock == Clock.ONLY and self._prints_on_the_way(tree):
            leeway = dataclasses.replace(leeway, clock=Clock.PARTLY)
        return Printing(
            leeway,
            statement.digits if is_known else None,
            decimals if is_known else None,
            is_tabular=not own.words & (words.WRITING_TEXT - {"sprintf"}),
            is_description=is_code or syntax.producer(tree) in words.DESCRIBING,
            is_constant=is_fixed and not inner - words.WRITING_TEXT - {"paste", "paste0", "sep="},
            has_loop=bool(own.words & words.LOOPS),
            wording=own.texts if is_written else None,
        )

    def _is_simple(self, tree: Node) -> bool:
        return not mentions(tree).names & self._functions.keys()


def _makes_room(value: Node) -> bool:
    if isinstance(value, Call) and value.name in ("c", "rep"):
        return all(map(_makes_room, value.operands[: 1 if value.name == "rep" else None]))
    return is_call(value, "numeric", "double", "vector") or (
        isinstance(value, Constant) and not value.value
    )


def _decimals(tree: Node) -> int | None:
    """Return the fewest decimals that code rounds to, if each is written as a number."""
    counts = []
    for node in walk(tree):
        if isinstance(node, Call) and syntax.function_name(node) == "round":
            last = node.operands[-1] if node.operands else None
            if isinstance(last, Constant) and isinstance(last.value, float | int):
                counts.append(int(last.value))
            elif len(node.operands) > 1:
                return None
            else:
                counts.append(0)
    return min(counts, default=None)


def _used_as_positions(trees: list[Node]) -> set[str]:
    """Find the variables that reach a subscript: directly, by a copy or as an argument."""
    found = {name for tree in trees for name in syntax.subscripts(tree)}
    assigned = [each for tree in trees for each in syntax.assignments(tree)]
    functions = {name: value for name, value, _ in assigned if isinstance(value, Function)}
    for node in (node for tree in trees for node in walk(tree)):
        if isinstance(node, Call) and node.name in functions:
            inside = syntax.subscripts(functions[node.name])
            parameters = (name for name, _ in functions[node.name].parameters)
            for parameter, (name, value) in zip(parameters, node.arguments, strict=False):
                if value is not None and (name or parameter) in inside:
                    found.add(syntax.passed_on(value) or "")
    for name, value, _ in reversed(assigned):
        if name in found:
            found.add(syntax.passed_on(value) or "")
    return found
