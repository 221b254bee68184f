"""What `crosscheck`, `compare` or `check` found, and its printout."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .._base.public import Public

_WIDTH = 88
_VERDICTS = {True: "same", False: "DIFFERS", None: "not compared"}
# A statistic may have hundreds of outputs. The printout shows this many rows and causes.
_MOST_ROWS, _MOST_CAUSES = 40, 12


class Cause(NamedTuple):
    """A likely reason for a difference: a fixed name, and the explanation for this run."""

    name: str
    text: str


class Row(NamedTuple):
    """The comparison of one quantity. ``agrees`` is None where R has nothing to compare."""

    quantity: str
    agrees: bool | None
    difference: str = ""
    ours: str = ""
    theirs: str = ""
    cause: str = ""


class CallRow(NamedTuple):
    """Calls that the same lines of two scripts made, with the same outcome."""

    function: str
    r_line: int | str | None
    python_line: int | str | None
    agrees: bool | None
    causes: tuple[str, ...] = ()
    remark: str = ""
    times: int = 1


@dataclass(frozen=True)
class ScriptFindings:
    """What a report says of two whole scripts."""

    calls: tuple[CallRow, ...]
    variables: tuple[Row, ...]
    # Introduces the report's own rows and causes.
    first: str
    # Why the check could not be finished.
    obstacles: tuple[str, ...]
    remarks: tuple[str, ...]


def listed(items: Sequence[object], most: int = 8) -> str:
    """Write "1, 2 and 3", or the first few of many."""
    words = [str(item) for item in items[:most]]
    words += [f"{len(items) - most} more"] * (len(items) > most)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


@dataclass(frozen=True, repr=False)
class CrosscheckReport(metaclass=Public):
    """How a port compares with R. Printing it gives a table and any likely causes.

    R name: none. `crosscheck`, `compare` and `check` make it.

    Attributes
    ----------
    ok : bool
        Whether something was compared, and all of it agrees. It is also the report's truth value.
    first_difference : int or None
        The first row of ``t`` that differs, counted from 0.
    causes : tuple of str
        The names of the likely causes; for `check`, those of the first call that differs. What a
        call was given: "data", "setting", "stream" or "run". The statistic: "divisor", "factor",
        "sign", "order", "length", "missing", "precision", "statistic", "indices" or "draws". Else
        "resamples", "ties", "fault", "version", "unpaired" or "variable".

    Examples
    --------
    >>> from pyboot import boot
    >>> from pyboot.interop import crosscheck
    >>> b = boot([3, 5, 7, 18, 43], lambda x, i: x[i].var(), R=999, seed=1)
    >>> crosscheck(b, "function(x, i) var(x[i])").causes  # doctest: +SKIP
    ('divisor',)
    """

    first_difference: int | None
    _rows: tuple[Row, ...]
    _causes: tuple[Cause, ...]
    _versions: tuple[str, str]  # ours, and R's
    _scripts: ScriptFindings | None = None

    @property
    def ok(self) -> bool:
        """Whether something was compared, and all of it agrees."""
        return self._status == 0

    @property
    def causes(self) -> tuple[str, ...]:
        """The names of the likely causes."""
        return tuple(dict.fromkeys(cause.name for cause in self._causes))

    @property
    def _status(self) -> int:
        found = self._scripts
        tables = (found.calls, found.variables) if found else (self._rows,)
        verdicts = {row.agrees for table in tables for row in table} - {None}
        return 2 if not verdicts or (found and found.obstacles) else int(False in verdicts)

    def to_dict(self) -> dict[str, Any]:
        """Return the report as plain data, which is what ``pyboot check --json`` prints.

        R name: none.

        Returns
        -------
        dict
            "ok"; "status", the command's exit status; "versions"; "rows", "causes" and
            "first_difference" for the run, or for the first call that differs; and from `check`,
            "calls", "variables", "errors" and "remarks".

        Examples
        --------
        >>> from pyboot import BootResult
        >>> from pyboot.interop import compare
        >>> ours, theirs = BootResult(t0=1, t=[2, 3]), BootResult(t0=-1, t=[-2, -3])
        >>> [cause["name"] for cause in compare(ours, theirs).to_dict()["causes"]]
        ['sign']
        """
        found = self._scripts or ScriptFindings((), (), "", (), ())
        return {
            "ok": self.ok,
            "status": self._status,
            "versions": list(self._versions),
            "calls": [row._asdict() | {"causes": list(row.causes)} for row in found.calls],
            "variables": [row._asdict() for row in found.variables],
            "rows": [row._asdict() | {"quantity": row.quantity.strip()} for row in self._rows],
            "causes": [cause._asdict() for cause in self._causes],
            "first_difference": self.first_difference,
            "errors": list(found.obstacles),
            "remarks": list(found.remarks),
        }

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        verdict = ("matches", "DIFFERS from", "could NOT be checked against")[self._status]
        notes = [f"Likely cause: {cause.text}" for cause in self._causes[:_MOST_CAUSES]]
        if self.first_difference is not None:
            row = self.first_difference
            notes.insert(0, f"The first replicate to differ is number {row + 1}, t[{row}].")
        parts = [_quantities("", self._rows), _paragraphs(notes)]
        if found := self._scripts:
            overview = _calls(found.calls), _quantities("variable", found.variables)
            ending = _paragraphs(found.remarks), *found.obstacles
            parts = [*overview, _paragraphs([found.first]), *parts, *ending]
        return "\n\n".join(filter(None, [f" {verdict} ".join(self._versions), *parts]))


def _paragraphs(texts: Sequence[str]) -> str:
    return "\n".join(
        textwrap.fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False)
        for text in texts
    )


def _quantities(title: str, rows: Sequence[Row]) -> str:
    # Those that differ are the last to be left out.
    kept = sorted(sorted(range(len(rows)), key=lambda k: rows[k].agrees is not False)[:_MOST_ROWS])
    cells = [(rows[k].quantity, _VERDICTS[rows[k].agrees], *rows[k][2:]) for k in kept]
    table = _table((title, "", "largest difference", "pyboot", "R", ""), cells)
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
