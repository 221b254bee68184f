"""Comparing the files that two scripts write."""

import contextlib
import csv
import filecmp
import itertools
import math
import os
import re
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

from ..._base.errors import BootError
from ..._robjects.files import read_file
from ..evidence.leeway import CLOCK, NEAR_ZERO, ROUNDING_ERROR, Clock, Positions
from ..evidence.reading import Evidence, Printing
from ..findings import Finding, Outcome
from ..port.running import PortRun
from ..printed.judging import compare_printed
from ..recording.lines import lines_of
from ..recording.reference import Recording
from ..rows import Count
from ..tolerance import Tolerance
from ..values.cells import spelling
from ..values.judge import Judge
from ..values.structures import compare_values

_PICTURES = (".pdf", ".png", ".jpg", ".jpeg", ".svg", ".tif", ".tiff", ".bmp", ".eps", ".ps")
_TABLES = (".csv", ".tsv", ".tab")
_SAVED, _MOST_SAVED_BYTES = (".rds", ".rda", ".rdata"), 2**24
_WORDS = {"": "nan", "NA": "nan", "<NA>": "nan", "None": "nan", "TRUE": "1", "FALSE": "0"}
_WORDS |= {"True": "1", "False": "0"}


@contextlib.contextmanager
def set_aside(recording: Recording, cwd: Path) -> Iterator[None]:
    """Keep the files that R wrote out of the port's way, and then put them back over the port's.

    They stay in their own folder, where they can be found even if this process is killed.
    """
    with contextlib.ExitStack() as stack:
        for written in recording.contents.files:
            path = cwd / written.path
            if path.is_file():
                kept = path.with_name(f"{path.name}.{os.urandom(4).hex()}.kept")
                path.replace(kept)
                stack.callback(kept.replace, path)
                if written.is_input:
                    shutil.copy2(kept, path)
        yield


def compare_files(
    theirs: Recording,
    ours: PortRun,
    cwd: Path,
    evidence: Mapping[int, Evidence],
    tolerance: Tolerance,
) -> tuple[list[Finding], Count]:
    lines = {k: line for line, _, after in ours.statements() for k in after.written}
    places = {statement.ordinal: statement.place for statement in theirs.statements}
    findings, agreeing = [], 0
    for position, written in enumerate(theirs.contents.files):
        shown, path = evidence[written.statement], cwd / written.path
        judge = Judge(written.path, tolerance, shown.leeway)
        if shown.leeway.clock != Clock.NO:
            judge = judge.doubting("it may depend on the clock")
        if position not in lines or not path.is_file():
            judge.skips("the port does not write this file")
        elif path.suffix.lower() in _PICTURES and not path.stat().st_size:
            judge.skips("the port's is empty")
        elif path.suffix.lower() in _PICTURES:
            judge.allows("pictures, of which it is checked only that both scripts write them")
        elif not written.is_kept:
            judge.skips("it was too large to record")
        else:
            _compare_file(judge, theirs.written_file(position), path)
        agreeing += bool(judge.found.agrees)
        where = (
            written.statement,
            places[written.statement],
            ours.script.place(lines.get(position, 0)),
        )
        findings += [Finding("file", *note, *where) for note in judge.found.notes]
    return findings, Count(agreeing, len(theirs.contents.files))


def _compare_file(judge: Judge, theirs: Path, ours: Path) -> None:
    if filecmp.cmp(theirs, ours, shallow=False):
        return
    with theirs.open("rb") as file:
        start = file.read(4096)
    if ours.suffix.lower() in _SAVED:
        _compare_saved(judge, theirs, ours)
    elif b"\0" in start:
        judge.skips("only text and R's own files are compared")
    elif ours.suffix.lower() in _TABLES:
        with _rows(theirs) as their_rows, _rows(ours) as our_rows:
            try:
                _compare_tables(judge, their_rows, our_rows)
            except csv.Error as error:
                judge.skips(f"it cannot be read as a table ({error})")
    else:
        _compare_texts(judge, theirs, ours)


def _compare_saved(judge: Judge, theirs: Path, ours: Path) -> None:
    if max(path.stat().st_size for path in (theirs, ours)) > _MOST_SAVED_BYTES:
        judge.skips("its bytes differ, and it is too large to be compared by its values")
        return
    try:
        their, our = read_file(theirs), read_file(ours)
    except BootError:
        judge.skips("its bytes differ, and pyboot cannot read its values")
        return
    judge.adopt(compare_values(judge.subject, their, our, judge.tolerance, judge.leeway))


def _compare_texts(judge: Judge, theirs: Path, ours: Path) -> None:
    printing = {0: Printing(judge.leeway)}
    tally = compare_printed(
        [(0, lines_of(theirs))], [(0, lines_of(ours))], printing, judge.tolerance
    )
    say = {Outcome.DIFFERS: judge.differs, Outcome.ALLOWED: judge.allows}
    for verdict in tally.verdicts:
        say.get(verdict.outcome, judge.skips)(verdict.text)
    words = (
        (
            word
            for line in map(judge.leeway.timed.without_readings, lines_of(path))
            for word in re.findall(r"[^\W\d_]{2,}", line.casefold())
        )
        for path in (theirs, ours)
    )
    their_words, our_words = words
    if lacking := next((word for word in their_words if word not in our_words), None):
        judge.skips(f'the port\'s lacks the word "{lacking}"')


@contextlib.contextmanager
def _rows(path: Path) -> Iterator[Iterator[list[str]]]:
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        first = file.readline(2**16)
        file.seek(0)
        separator = max(",;\t ", key=lambda mark: first.count(mark) if mark != " " else 0.5)
        yield filter(None, csv.reader(file, delimiter=separator))


def _compare_tables(judge: Judge, theirs: Iterator[list[str]], ours: Iterator[list[str]]) -> None:
    their_names, theirs = _heading(theirs)
    our_names, ours = _heading(ours)
    columns = {spelling(name): k for k, name in reversed(list(enumerate(our_names)))}
    pairs = {k: columns.get(spelling(name)) for k, name in enumerate(their_names)}
    if their_names == our_names:
        pairs = {k: k for k in pairs}
    if timed := [k for k in pairs if judge.leeway.timed.has(their_names[k])]:
        judge.allows(CLOCK)
        pairs = {k: at for k, at in pairs.items() if k not in timed}
    has_row_names = False
    for number, (their, our) in enumerate(itertools.zip_longest(theirs, ours), 1):
        if their is None or our is None:
            judge.differs(
                f"ends after {number - 1} rows in {'Python' if our is None else 'R'} only"
            )
            return
        for k, at in pairs.items():
            if not their_names[k] and "".join(their[k : k + 1]).replace(".", "").isdigit():
                continue  # a row's number
            has_row_names |= not their_names[k]
            if at is not None:
                cells = "".join(their[k : k + 1]), "".join(our[at : at + 1])
                part = judge if their_names[k] else judge.doubting("it is the name of a row")
                if cells[0] != cells[1] and not _is_same(part, *cells):
                    where = f'in row {number} of column "{their_names[k] or k + 1}"'
                    _report(part, *cells, where)
                    return
    for k, at in pairs.items():
        if at is None and (their_names[k] or has_row_names):
            name = f'column "{their_names[k]}"' if their_names[k] else "names of rows"
            judge.skips(f"the port's has no {name}")


def _heading(rows: Iterator[list[str]]) -> tuple[list[str], Iterator[list[str]]]:
    """Name the columns. That of R's row names has no name, and a file may have no heading."""
    first, second = next(rows, []), next(rows, None)
    rest = itertools.chain([second] if second else [], rows)
    is_counting = [cell for cell in first if cell] == [str(k) for k in range(sum(map(bool, first)))]
    if not is_counting and all(cell and _number(cell) is not None for cell in first):
        return [f"V{k}" for k in range(1, len(first) + 1)], itertools.chain([first], rest)
    if is_counting:
        first = [cell and f"V{int(cell) + 1}" for cell in first]
    return [""] * (len(second or first) - len(first)) + first, rest


def _number(cell: str) -> float | None:
    try:
        return float(_WORDS.get(cell, cell).replace(",", "."))
    except ValueError:
        return None


def _is_same(judge: Judge, theirs: str, ours: str) -> bool:
    their, our, leeway = _number(theirs), _number(ours), judge.leeway
    if their is None or our is None:
        return theirs == ours.removesuffix(" 00:00:00")
    rtol, atol = judge.tolerance
    if math.isclose(our, their, rel_tol=rtol, abs_tol=atol) or all(map(math.isnan, (our, their))):
        return True
    is_result = leeway.has_probabilities and their > 0
    if abs(our - their) <= ROUNDING_ERROR and leeway.may_cancel and not is_result:
        judge.allows(NEAR_ZERO)
    elif math.isclose(our, their, rel_tol=leeway.iteration_rtol):
        judge.allows(leeway.looser)
    else:
        return False
    return True


def _report(judge: Judge, theirs: str, ours: str, where: str) -> None:
    their, our = _number(theirs), _number(ours)
    if their is not None and our is not None:
        decimals = len(ours.partition(".")[2])
        if decimals and len(ours) < len(theirs) and abs(our - their) <= 0.51 * 10.0**-decimals:
            judge = judge.doubting("it agrees to fewer digits")
        elif their - our == 1 and judge.leeway.positions != Positions.NO:
            judge = judge.doubting("it may count from 0")
    judge.differs(f"has {ours or 'nothing'} in Python and {theirs or 'nothing'} in R, {where}")
