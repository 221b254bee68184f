"""Putting back into R what the check has found fault with, a little more at each turn."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..._compare.findings import Finding, Outcome
from ..._rlang.syntax import Call, Function, Node, Span
from ..._translate.model.guide import Guide, Kept
from ..._translate.model.survey import ASSIGNMENTS, Survey, survey, target_name

_NOT_FOUND = re.compile(r"object '(.+?)' not found")


class Fault(NamedTuple):
    """A translation that the check did not pass. ``statement`` is R's, counted from 0."""

    statement: int
    text: str
    is_wrong: bool = True  # else it only left something out
    function: str = ""  # R's name for the one in which the port stopped


def faults_in(findings: Sequence[Finding]) -> list[Fault]:
    """Pick from the findings those that more of R can mend."""
    return [
        Fault(found.statement, f"{found.subject}: {found.text}", found.outcome == Outcome.DIFFERS)
        for found in findings
        if found.statement is not None
        and found.outcome != Outcome.ALLOWED
        and found.topic != "script"
    ]


@dataclass
class Repairs:
    """The statements of the top level, and the guide whose plan is mended."""

    top: Sequence[Node]
    guide: Guide

    def __post_init__(self) -> None:
        self._surveys = [survey([node]) for node in self.top]
        self._variables = {name for found in self._surveys for name in found.assigned}
        # What was put back, and why.
        self.put_back: dict[Span, str] = {}

    def mend(self, faults: Sequence[Fault], kept: Sequence[Kept], has_parted: bool) -> bool:
        """Grow the plan for each fault that does not follow from another. Tell whether it grew."""
        size, spoiled = self.guide.plan.size(), set[str]()
        by_statement = {f.statement: f for f in sorted(faults, key=lambda fault: fault.is_wrong)}
        for k, found in enumerate(self._surveys):
            fault, is_spoiled = by_statement.get(k), bool(spoiled & self._reads(k))
            if fault and not is_spoiled:
                self._escalate(fault, _is_covered(self.top[k], kept))
            if is_spoiled or (fault and fault.is_wrong):
                spoiled |= {*found.assigned, *found.outer}
            if fault and fault.is_wrong and has_parted:  # all later draws differ too
                break
        return self.guide.plan.size() > size

    def give_up(self) -> None:
        """Leave the whole script to R."""
        self._open_to(len(self.top) - 1, "no less would match R")

    def _escalate(self, fault: Fault, is_in_r: bool) -> None:
        node, plan = self.top[fault.statement], self.guide.plan
        functions = {
            name: definition.span
            for name, definition in self._functions(fault.statement)
            if definition.span not in plan.functions
        }
        if fault.function in functions:
            functions = {fault.function: functions[fault.function]}
        inputs = [span for span in self._inputs(fault.statement) if span not in plan.handles]
        missed = {*_NOT_FOUND.findall(fault.text)} & self._variables - plan.shared
        if missed:  # a package has looked among R's own globals
            plan.shared |= missed
        elif not is_in_r and functions and fault.is_wrong:
            plan.functions |= dict.fromkeys(functions.values(), fault.text)
            self.put_back |= dict.fromkeys(functions.values(), fault.text)
        elif not is_in_r and node.span not in plan.statements:
            plan.statements[node.span] = self.put_back[node.span] = fault.text
        elif fault.is_wrong and (statistics := self._statistics(inputs)):  # boot() stays Python
            plan.functions |= dict.fromkeys(statistics, fault.text)
            self.put_back |= dict.fromkeys(statistics, fault.text)
        elif fault.is_wrong and inputs:  # R's own code got other values than it had
            plan.handles |= {*inputs}
            self.put_back |= {span: fault.text for span in inputs if span not in self.put_back}
        elif fault.is_wrong:
            self._open_to(fault.statement, fault.text)

    def _statistics(self, statements: Sequence[Span]) -> list[Span]:
        """List the functions in Python of those statements that resample."""
        return [
            definition.span
            for k, node in enumerate(self.top)
            if node.span in statements and self._surveys[k].called & {"boot", "tsboot", "censboot"}
            for _, definition in self._functions(k)
            if definition.span not in self.guide.plan.functions
        ]

    def _open_to(self, last: int, reason: str) -> None:
        self.guide.open_to(self.top[last].span, reason)
        self.put_back.setdefault(self.top[last].span, reason)

    def _functions(self, k: int) -> Iterator[tuple[str, Function]]:
        """Yield the script's functions that a statement can reach."""
        defined = {
            target_name(node.operands[0]): node.operands[1]
            for node in self.top[:k]
            if isinstance(node, Call) and node.name in ASSIGNMENTS
        }
        names = list(_names(self._surveys[k]))
        for name in names:
            if isinstance(definition := defined.get(name), Function):
                yield name, definition
                names += [other for other in _names(survey([definition])) if other not in names]

    def _reads(self, k: int) -> set[str]:
        bodies = survey(definition for _, definition in self._functions(k))
        return self._surveys[k].unbound | bodies.unbound

    def _inputs(self, k: int) -> Iterator[Span]:
        """Yield the statements that made the variables which a statement reads."""
        waiting = self._reads(k)
        for node, found in zip(self.top[:k][::-1], self._surveys[:k][::-1], strict=True):
            made = waiting & found.assigned.keys()
            if made and not isinstance(getattr(node, "operands", [node])[-1], Function):
                yield node.span
            waiting -= made - found.changed


def _names(found: Survey) -> list[str]:
    return sorted(found.unbound | found.called)


def _is_covered(node: Node, kept: Sequence[Kept]) -> bool:
    """Tell whether all that a statement computes is R's already."""
    is_assignment = isinstance(node, Call) and node.name in ASSIGNMENTS
    spans = (
        {node.span, node.operands[1].span}
        if isinstance(node, Call) and is_assignment
        else {node.span}
    )
    return any(piece.span in spans and not piece.is_twin for piece in kept)
