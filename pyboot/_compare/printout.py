"""The text of a report."""

import textwrap
from collections.abc import Sequence

from .findings import Finding, Outcome
from .rows import CallRow, Cause, Row, ScriptFindings, listed

_WIDTH = 88
_VERDICTS = {True: "same", False: "DIFFERS", None: "not compared"}
# A statistic may have hundreds of outputs. The printout shows this many rows and causes.
_MOST_ROWS, _MOST_CAUSES = 40, 12
# The report on two scripts fits a screen: it has about so many lines, of which each list gets some.
_SCREEN, _FEWEST_ITEMS = 40, 2


def of_run(
    rows: Sequence[Row], causes: Sequence[Cause], replicate: int | None, most: int = _MOST_ROWS
) -> list[str]:
    notes = [f"Likely cause: {cause.text}" for cause in causes[: min(_MOST_CAUSES, most // 3)]]
    if replicate is not None:
        notes.insert(0, f"The first replicate to differ is number {replicate + 1}, t[{replicate}].")
    return [_quantities(rows, most), _paragraphs(notes)]


def of_scripts(
    found: ScriptFindings, rows: Sequence[Row], causes: Sequence[Cause], replicate: int | None
) -> list[str]:
    wrong = found.having(Outcome.DIFFERS)
    lead = [*found.obstacles, _paragraphs(found.remarks)]
    if wrong and wrong[0].topic != "call":
        first = wrong.pop(0)
        places = " and ".join(str(place) for place in (first.r_place, first.port_place) if place)
        lead.append(_paragraphs([f"The first difference is at {places}.", _said(first) + "."]))
    if found.first:
        lead += [_paragraphs([found.first]), *of_run(rows, causes, replicate, 9)]
        wrong.remove(next(finding for finding in wrong if finding.topic == "call"))
    elif wrong_draws := [c for c in causes if c.name in ("stream", "version")]:
        lead.append(
            _paragraphs([f"Likely cause: {c.text}" for c in wrong_draws if c.text not in lead[-1]])
        )
    tally = [
        f"{agreeing} of {total} {name}{'s' * (total != 1)}"
        for name, (agreeing, total) in found.counts.items()
        if total
    ]
    lead.append(_paragraphs([f"The same: {listed(tally)}."] if tally else []))
    lists = {
        "Other differences:": _items(wrong),
        "Not compared:": _items(found.having(Outcome.NOT_COMPARED)),
        "Allowed:": _allowances(found.having(Outcome.ALLOWED)),
    }
    lists = {title: items for title, items in lists.items() if items}
    room = _SCREEN - sum(part.count("\n") + 2 for part in lead if part)
    for count, (title, items) in enumerate(lists.items()):
        # Every allowance is shown. They are few, since each is named once.
        share = len(items) * 3 if title == "Allowed:" else (room - 3) // (len(lists) - count)
        lead.append(_list(title, items, share))
        room -= lead[-1].count("\n") + 2
    return [*lead, _calls(found.calls) if len(found.calls) + 2 <= room else ""]


def _said(finding: Finding) -> str:
    return f"{finding.subject}: {finding.text}"


def _items(findings: list[Finding]) -> list[str]:
    """Give each a line, but the variables of one fate only one between them."""
    groups: dict[object, list[Finding]] = {}
    for finding in findings:
        is_common = finding.topic == "variable" and not finding.port_place
        groups.setdefault(finding.text if is_common else finding, []).append(finding)
    items = []
    for first, *others in groups.values():
        if others:
            names = [f"{f.subject} ({_line(f)})" for f in (first, *others)]
            items.append(f"{listed(names, 6)}: {first.text}")
        else:
            items.append(f"{_line(first)}, {_said(first)}".removeprefix(", "))
    return items


def _line(finding: Finding) -> str:
    if finding.r_place:
        return f"{finding.r_place.file}:{finding.r_place.short}"
    return f"{finding.port_place.file}:{finding.port_place.short}" if finding.port_place else ""


def _allowances(findings: list[Finding]) -> list[str]:
    subjects: dict[str, dict[str, None]] = {}
    for finding in findings:
        name = f"printed at {_line(finding)}" if finding.topic == "printed" else finding.subject
        subjects.setdefault(finding.text, {})[name] = None
    return [f"{text}: {listed(list(names), 3)}" for text, names in subjects.items()]


def _list(title: str, items: list[str], room: int) -> str:
    lines = [title]
    for count, item in enumerate(items):
        wrapped = _wrapped(item, "  ", "    ")
        if count >= _FEWEST_ITEMS and len(lines) + len(wrapped) > room:
            return "\n".join([*lines, f"  and {len(items) - count} more, which --json lists"])
        lines += wrapped
    return "\n".join(lines)


def _wrapped(text: str, first: str = "", later: str = "") -> list[str]:
    return textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _paragraphs(texts: Sequence[str]) -> str:
    return "\n".join(line for text in texts for line in _wrapped(text))


def _quantities(rows: Sequence[Row], most: int) -> str:
    # Those that differ are the last to be left out.
    kept = sorted(sorted(range(len(rows)), key=lambda k: rows[k].agrees is not False)[:most])
    cells = [(rows[k].quantity, _VERDICTS[rows[k].agrees], *rows[k][2:]) for k in kept]
    table = _table(("", "", "largest difference", "pyboot", "R", ""), cells)
    return table + f"\nand {len(rows) - len(kept)} more" * (len(rows) > len(kept))


def _calls(rows: Sequence[CallRow]) -> str:
    cells = [
        (
            row.function + f" ({row.times} times)" * (row.times > 1),
            str(row.r_line or "-"),
            str(row.python_line or "-"),
            _VERDICTS[row.agrees],
            row.remark or ", ".join(row.causes),
        )
        for row in rows
    ]
    return _table(("call", "R line", "Python line", "", ""), cells)


def _table(heading: tuple[str, ...], cells: Sequence[tuple[str, ...]]) -> str:
    if not cells:
        return ""
    widths = [max(map(len, column)) for column in zip(heading, *cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in (heading, *cells))
