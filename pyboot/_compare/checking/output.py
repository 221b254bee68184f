"""Comparing what two scripts print."""

import dataclasses
import re
from collections.abc import Iterable, Iterator, Mapping

from ..evidence.leeway import CLOCK, Clock
from ..evidence.reading import Evidence, Printing
from ..evidence.words import BRANCHING
from ..findings import Finding, Outcome
from ..port.running import PortRun
from ..printed.judging import compare_printed
from ..printed.layout import groups_as_items, results_in
from ..printed.numbers import reported_numbers
from ..recording.lines import lines_of
from ..recording.reference import Recording
from ..recording.statements import Statement
from ..rows import Count, listed
from ..tolerance import Tolerance

_SUBJECT = "printed"
_WORD = re.compile(r"[^\W\d_]{2,}")
_STRING = re.compile(r"""["']([^"'\n]*)["']""")
# Longer text with no number in it is prose, or a listing.
_MOST_WORD_BYTES = 2000
_PLAIN_LOG_LIKELIHOOD = re.compile(r"(print\()?logLik\([^()]*\)\)?")
_STALE_DF = "the df that R prints with what is computed from a log-likelihood, left out"


def compare_output(
    theirs: Recording, ours: PortRun, evidence: Mapping[int, Evidence], tolerance: Tolerance
) -> tuple[list[Finding], Count]:
    printing = {
        s.ordinal: dataclasses.replace(
            evidence[s.ordinal].printing, is_inline=s.place in theirs.script.inline
        )
        for s in theirs.statements
    }
    printers = [s for s in theirs.statements if s.printed.end > s.printed.start]
    reporting = {s.ordinal: s for s in printers if not _why_left_out(s, printing[s.ordinal])}
    tally = compare_printed(
        (
            (k, _reported(statement, theirs.printed(statement), printing[k]))
            for k, statement in reporting.items()
        ),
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
        elif reason := _why_left_out(statement, printing[statement.ordinal]):
            findings.append(_at(statement, Outcome.ALLOWED, reason))
        elif _has_stale_df(statement):
            findings.append(_at(statement, Outcome.ALLOWED, _STALE_DF))
    worded = [
        statement for ordinal, statement in reporting.items() if not printing[ordinal].is_constant
    ]
    findings += _missing_words(theirs, ours, worded, evidence)
    findings += _other_branches(theirs, ours, worded, evidence)
    return findings, Count(tally.agreeing, tally.total)


def _has_stale_df(statement: Statement) -> bool:
    """R prints what is computed from logLik() with the df of its first operand: no result."""
    return statement.shown[:1] == ("logLik",) and not _PLAIN_LOG_LIKELIHOOD.fullmatch(
        statement.code
    )


def _reported(statement: Statement, lines: Iterable[str], printing: Printing) -> Iterable[str]:
    if statement.shown[:1] == ("by",) and printing.is_tabular:
        return groups_as_items(lines)
    return (line.partition(" (df=")[0] for line in lines) if _has_stale_df(statement) else lines


def _why_left_out(statement: Statement, printing: Printing) -> str | None:
    if printing.is_description or "sessionInfo" in statement.shown:
        return "descriptions of code, objects and the session, left out"
    return CLOCK if printing.leeway.clock == Clock.ONLY else None


def _missing_words(
    theirs: Recording, ours: PortRun, statements: list[Statement], evidence: Mapping[int, Evidence]
) -> Iterator[Finding]:
    """A result may be a word, such as the name of the best model, or "reject"."""
    wanted: list[tuple[Statement, list[str]]] = []
    for statement in statements:
        if statement.printed.end - statement.printed.start <= _MOST_WORD_BYTES:
            is_text = statement.shown[:1] in (("character",), ("factor",))
            shown = evidence[statement.ordinal]
            timed = shown.printing.leeway.timed
            lines = list(map(timed.without_readings, theirs.printed(statement)))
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


def _other_branches(
    theirs: Recording, ours: PortRun, statements: list[Statement], evidence: Mapping[int, Evidence]
) -> Iterator[Finding]:
    """The words of "significant" are all in "not significant", which R might have printed."""
    rivals: dict[str, Statement] = {}
    for statement in statements:
        shown = evidence[statement.ordinal]
        size = statement.printed.end - statement.printed.start
        if shown.words & BRANCHING and size <= _MOST_WORD_BYTES:
            texts = {*(shown.printing.wording or ()), *_STRING.findall(statement.code)}
            phrases = {_phrase(re.sub(r"\\\w|%[-\d.]*\w", " ", text)) for text in texts} - {"  "}
            printed = _phrase(" ".join(theirs.printed(statement)))
            chosen = {phrase for phrase in phrases if phrase in printed}
            rivals |= {
                phrase: statement
                for phrase in sorted(phrases - chosen)
                if any({*own.split()} < {*phrase.split()} for own in chosen)
            }
    if rivals:
        their, our = (
            {rival for line in map(_phrase, lines_of(path)) for rival in rivals if rival in line}
            for path in (theirs.folder / "printed", ours.printed)
        )
        for rival in sorted(our - their):
            text = f'the port prints "{rival.strip()}", which R has chosen not to'
            yield _at(rivals[rival], Outcome.DIFFERS, text)


def _phrase(text: str) -> str:
    return f" {' '.join(_words(text))} "


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text.casefold()) if word not in ("null", "na")]


def _at(statement: Statement, outcome: Outcome, text: str) -> Finding:
    return Finding("printed", outcome, _SUBJECT, text, statement.ordinal, statement.place)
