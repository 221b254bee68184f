"""Comparing what two scripts print."""

import re
from collections.abc import Iterator, Mapping

from ..evidence.leeway import Clock
from ..evidence.reading import Evidence
from ..evidence.words import BRANCHING
from ..findings import Finding, Outcome
from ..port.running import PortRun
from ..printed.judging import compare_printed
from ..printed.layout import results_in
from ..printed.numbers import reported_numbers
from ..recording.lines import lines_of
from ..recording.reference import Recording
from ..recording.statements import Statement
from ..rows import Count, listed
from ..tolerance import Tolerance

_SUBJECT = "printed"
_WORD = re.compile(r"[^\W\d_]{2,}")
# Longer text with no number in it is prose, or a listing.
_MOST_WORD_BYTES = 2000


def compare_output(
    theirs: Recording, ours: PortRun, evidence: Mapping[int, Evidence], tolerance: Tolerance
) -> tuple[list[Finding], Count]:
    printing = {ordinal: shown.printing for ordinal, shown in evidence.items()}
    printers = [s for s in theirs.statements if s.printed.end > s.printed.start]
    reporting = {s.ordinal: s for s in printers if not printing[s.ordinal].is_description}
    tally = compare_printed(
        ((ordinal, theirs.printed(statement)) for ordinal, statement in reporting.items()),
        (
            (line, lines_of(ours.printed, before.printed, after.printed))
            for line, before, after in ours.statements()
            if after.printed > before.printed
        ),
        printing,
        tolerance,
    )
    findings = []
    for outcome, text, ordinal, line, count in tally.verdicts:
        more = f", and so for {count - 1} more" if count > 1 and outcome != Outcome.ALLOWED else ""
        places = reporting[ordinal].place, ours.script.place(line)
        findings.append(Finding("printed", outcome, _SUBJECT, text + more, ordinal, *places))
    for statement in printers:
        if statement.printed.end > theirs.contents.printed_bytes:
            findings.append(_at(statement, Outcome.NOT_COMPARED, "it was too long to record"))
        elif statement.ordinal not in reporting:
            text = "descriptions of code, objects and the session, left out"
            findings.append(_at(statement, Outcome.ALLOWED, text))
    worded = [
        statement
        for ordinal, statement in reporting.items()
        if not printing[ordinal].is_constant and printing[ordinal].leeway.clock != Clock.ONLY
    ]
    findings += _missing_words(theirs, ours, worded, evidence)
    return findings, Count(tally.agreeing, tally.total)


def _missing_words(
    theirs: Recording, ours: PortRun, statements: list[Statement], evidence: Mapping[int, Evidence]
) -> Iterator[Finding]:
    """A result may be a word, such as the name of the best model, or "reject"."""
    wanted: list[tuple[Statement, list[str]]] = []
    for statement in statements:
        if statement.printed.end - statement.printed.start <= _MOST_WORD_BYTES:
            lines = list(theirs.printed(statement))
            is_text = statement.shown[:1] in (("character",), ("factor",))
            shown = evidence[statement.ordinal]
            if is_text or not any(reported_numbers(lines, False)):
                fixed = "" if shown.words & BRANCHING else statement.code
            elif shown.printing.wording is not None and not statement.shown:
                fixed = " ".join(shown.printing.wording)
            else:
                continue
            words = _words(" ".join(results_in(x for x in lines if not x.startswith("Levels"))))
            # In a format, a word may be joined to a letter, as in "%dth".
            wanted.append((statement, [word for word in words if word not in fixed.casefold()]))
    missing = {word for _, words in wanted for word in words}
    for line in lines_of(ours.printed):
        if not missing:
            return
        missing.difference_update(_words(line))
    for statement, words in wanted:
        if lacking := [f'"{word}"' for word in dict.fromkeys(words) if word in missing]:
            text = f"the port does not print {listed(lacking, 4)}"
            yield _at(statement, Outcome.NOT_COMPARED, text)


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text.casefold()) if word not in ("null", "na")]


def _at(statement: Statement, outcome: Outcome, text: str) -> Finding:
    return Finding("printed", outcome, _SUBJECT, text, statement.ordinal, statement.place)
