"""Expanding an R formula into its variables and terms.

References
----------
Wilkinson and Rogers (1973), Applied Statistics 22, 392-399.
"""

import functools
import operator
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .._base.checks import shown
from .._base.errors import BootError
from .._rlang.deparser import deparse
from .._rlang.parser import parse_expression
from .._rlang.syntax import (
    Call,
    Constant,
    Name,
    Node,
    RSyntaxError,
    call,
    is_binary,
    is_call,
    left_chain,
    walk,
)
from .expressions import Variable, compile_variable, is_foreign

_JOINS = ("+", "-", "*", ":", "/", "%in%", "^")
_MOST_TERMS = 100_000
# A formula neither assigns nor loops, so outside quotes x<-1 compares, and these words are columns.
_NOT_YET_R = re.compile(
    r"""(?P<quote>["'`%])(?:\\.|[^\\])*?(?P=quote)
    | (?P<arrow><-)
    | (?<![\w.])(?P<name>_[\w.]+|if|else|for|in|while|repeat|next|break|function)(?![\w.]|\s*\()""",
    re.VERBOSE,
)

_REPEATS_RESPONSE = "the response appeared on the right-hand side and was dropped. Remove it there."
_DROPS_TERMS = (
    "In a formula, 1/x and 1*x give no term at all, as in R. For arithmetic, write I(1/x)."
)

# A term is a set of variables, as one bit for each.
_Sum = list[int]


@dataclass(frozen=True, eq=False)
class Terms:
    """A model's variables, the response first, and its terms as positions among them."""

    formula: Call  # with any dot spelled out
    variables: tuple[Variable, ...]
    terms: tuple[tuple[int, ...], ...]
    offsets: tuple[int, ...]
    has_intercept: bool
    # What to warn of, each time that the model is fitted.
    doubts: tuple[str, ...] = ()

    @property
    def response(self) -> Variable:
        """The left-hand side."""
        return self.variables[0]

    @functools.cached_property
    def crosses_response(self) -> bool:
        """Whether the response is part of an interaction, as in ``y ~ x:y``."""
        return any(0 in term for term in self.terms)

    @property
    def labels(self) -> list[str]:
        """The name of each term."""
        return [":".join(self.variables[k].name for k in term) for term in self.terms]


def _as_r(match: re.Match[str]) -> str:
    if match["name"]:
        return f"`{match['name']}`"
    return "< -" if match["arrow"] else match[0]


@functools.lru_cache(maxsize=256)
def _parse(text: str) -> tuple[Node, bool]:
    try:
        node = parse_expression(_NOT_YET_R.sub(_as_r, text))
    except RSyntaxError as error:
        raise _unusable(text, f"at column {error.column}, {error.reason}") from None
    return node, any(map(_is_dot, walk(node)))


def _checked_text(text: Any) -> str:
    if not isinstance(text, str):
        raise BootError(f'formula must be text such as "y ~ x"; got {shown(text)}.')
    return text


def parse_formula(text: Any) -> Call:
    """Read text of the form ``response ~ terms``."""
    node = _parse(_checked_text(text))[0]
    if not (isinstance(node, Call) and node.name == "~" and is_binary(node)):
        raise _unusable(text, 'it must have the form "response ~ terms"')
    return node


def read_terms(text: Any, columns: Iterable[Any] | None) -> Terms:
    """Expand a formula, once. A dot stands for the other columns; for None, it stays a name."""
    has_dot = _parse(_checked_text(text))[1]
    names = None if columns is None else tuple(map(str, columns))
    calls = tuple(name for name in names or () if name in text and name.endswith((")", "]")))
    return _expand(text, names if has_dot else None, calls)


@functools.lru_cache(maxsize=256)
def _expand(text: str, columns: tuple[str, ...] | None, calls: tuple[str, ...]) -> Terms:
    formula = parse_formula(text)
    response, right = formula.operands
    if is_call(response, "~"):
        raise _unusable(text, 'it must have the form "response ~ terms"')
    if columns is not None and any(map(_is_dot, walk(right))):
        used = {node.name for node in walk(response) if isinstance(node, Name)}
        used |= {deparse(node) for node in walk(formula) if calls and is_foreign(node)}
        others = [Name(column) for column in columns if column not in used]
        if not others:
            raise _unusable(text, 'there is no other column of data for "." to stand for')
        right = _without_dot(right, sum_of(others))
    expansion = _Expansion(text, response)
    masks = sorted(expansion.terms(right), key=int.bit_count)
    variables = tuple(compile_variable(node, calls) for node in expansion.nodes)
    offsets = tuple(k for k, variable in enumerate(variables) if is_call(variable.node, "offset"))
    terms = [tuple(k for k in range(mask.bit_length()) if mask >> k & 1) for mask in masks]
    fitted = tuple(term for term in terms if term != (0,) and not set(term) & set(offsets))
    whole = call("~", response, right)
    doubts = (_REPEATS_RESPONSE,) * ((0,) in terms) + (_DROPS_TERMS,) * expansion.drops_terms
    return Terms(whole, variables, fitted, offsets, expansion.has_intercept, doubts)


def sum_of(parts: Iterable[Node]) -> Node:
    """Join terms with plus signs."""
    return functools.reduce(functools.partial(call, "+"), parts)


def _is_dot(node: Node) -> bool:
    return isinstance(node, Name) and node.name == "."


def _without_dot(node: Node, meaning: Node, bracketed: bool = False) -> Node:
    """Replace a dot that is a term, in brackets wherever R would print them."""
    if _is_dot(node):
        return call("(", meaning) if bracketed and is_call(meaning, *_JOINS) else meaning
    if isinstance(node, Call) and node.name in ("(", "-", "+") and len(node.operands) == 1:
        return call(node.name, _without_dot(node.operands[0], meaning, node.name == "-"))
    result, chain = left_chain(node, _JOINS)
    if chain:
        result = _without_dot(result, meaning, chain[0].name != "+")
    for link in chain:
        result = call(link.name, result, _without_dot(link.operands[1], meaning, link.name != "+"))
    return result


def updated(old: Call, change: Any) -> str:
    """Apply a change such as ``". ~ . - x"`` to a formula, and simplify the result."""
    text = f". {change}" if isinstance(change, str) and change.lstrip().startswith("~") else change
    left, right = parse_formula(text).operands
    response = with_dot_as(left, old.operands[0])
    new = read_terms(deparse(call("~", response, _without_dot(right, old.operands[1]))), None)
    parts = [*new.labels, *(new.variables[k].name for k in new.offsets)]
    return f"{new.response.name} ~ {' + '.join(parts) or 1}{'' if new.has_intercept else ' - 1'}"


def has_error_term(text: Any) -> bool:
    """Tell whether a formula gives strata."""
    return any(is_call(node, "Error") for node in walk(parse_formula(text)))


def split_error(text: str) -> tuple[str, str, str]:
    """Return the formulas of the treatments, of the term ``Error``, and of both together."""
    response, right = parse_formula(text).operands
    first, chain = left_chain(right, ("+", "-"))
    parts = [("+", first), *((link.name, link.operands[1]) for link in chain)]
    errors = [part for sign, part in parts if sign == "+" and is_call(part, "Error")]
    if len(errors) != 1 or not isinstance(error := errors[0], Call) or len(error.operands) != 1:
        raise _unusable(text, "it can have one Error term, as in y ~ x + Error(subject / x)")
    left, blocks = deparse(response), deparse(error.operands[0])
    others = "".join(f" {sign} {deparse(part)}" for sign, part in parts if part is not error)
    return f"{left} ~ 1{others}", f"{left} ~ {blocks}", f"{left} ~ 1{others} + ({blocks})"


def with_response(formula: Call, name: str) -> str:
    """Write a formula with a variable in place of its left-hand side."""
    return deparse(call("~", Name(name), formula.operands[1]))


def with_dot_as(node: Node, meaning: Node) -> Node:
    """Replace every dot in an expression."""
    if not isinstance(node, Call):
        return meaning if _is_dot(node) else node
    arguments = [
        a._replace(value=a.value and with_dot_as(a.value, meaning)) for a in node.arguments
    ]
    return Call(node.function, tuple(arguments))


class _Expansion:
    def __init__(self, text: str, response: Node) -> None:
        self.nodes, self.has_intercept, self.drops_terms = [response], True, False
        self._text, self._positions = text, {deparse(response): 0}

    def terms(self, node: Node, adding: bool = True) -> _Sum:
        """Expand part of the right-hand side. ``adding`` is False after a minus sign."""
        first, chain = left_chain(node, _JOINS)
        found = self._operand(first, adding)
        for link in chain:
            if link.name == "^":
                found = self._power(found, link.operands[1])
            elif link.name == "-":
                removed = set(self.terms(link.operands[1], not adding))
                found = [term for term in found if term not in removed]
            else:
                found = self._joined(link.name, found, self.terms(link.operands[1], adding))
        return found

    def _operand(self, node: Node, adding: bool) -> _Sum:
        if isinstance(node, Constant):
            if node.kind == "NULL":
                return []
            if node.value not in (0, 1):
                raise _unusable(
                    self._text, f"{deparse(node)} cannot be a term. Put arithmetic inside I()"
                )
            self.has_intercept = bool(node.value) == adding
            return []
        if isinstance(node, Call) and node.name in ("(", "+", "-") and len(node.operands) == 1:
            found = self.terms(node.operands[0], adding != (node.name == "-"))
            return [] if node.name == "-" else found
        if is_call(node, "|", "||"):
            reason = "random effects are not supported. To resample groups, see cluster_boot"
            raise _unusable(self._text, f"{reason}; for a logical term, write I(a | b)")
        position = self._positions.setdefault(deparse(node), len(self.nodes))
        if position == len(self.nodes):
            self.nodes.append(node)
        return [1 << position]

    def _joined(self, join: str, left: _Sum, right: _Sum) -> _Sum:
        if join == "+":
            found = left + right
        elif not left:
            # R's y ~ 1/x has no term, which is seldom what was meant.
            self.drops_terms |= bool(right)
            found = []
        elif join == "%in%":
            found = self._products(left, [functools.reduce(operator.or_, right, 0)])
        elif join == "/":
            found = left + self._products([functools.reduce(operator.or_, left, 0)], right)
        else:
            found = (left + right if join == "*" else []) + self._products(left, right)
        return list(dict.fromkeys(found))

    def _products(self, left: _Sum, right: _Sum) -> _Sum:
        if len(left) * len(right) > _MOST_TERMS:
            raise _unusable(self._text, f"it has more than {_MOST_TERMS:,} terms")
        return [a | b for a in left for b in right]

    def _power(self, base: _Sum, exponent: Node) -> _Sum:
        power = exponent.value if isinstance(exponent, Constant) else None
        if not isinstance(power, int | float) or not power >= 1:
            reason = "^ crosses terms, and needs a number of at least 1. For a power, write I(x^2)"
            raise _unusable(self._text, reason)
        found = base
        for _ in range(int(min(power, len(base) + 1)) - 1):
            found = self._joined(":", base, found)
        return found


def _unusable(text: str, reason: str) -> BootError:
    return BootError(f"formula {shown(text)} cannot be used: {reason}.")
