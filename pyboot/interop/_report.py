"""What `crosscheck` found."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .._base.public import Public

_WIDTH = 88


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


def listed(items: Sequence[object], most: int = 8) -> str:
    """Write "1, 2 and 3", or the first few of many."""
    words = [str(item) for item in items[:most]]
    words += [f"{len(items) - most} more"] * (len(items) > most)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


@dataclass(frozen=True, repr=False)
class CrosscheckReport(metaclass=Public):
    """How a run compares with its repeat in R. Printing it gives a table and any likely causes.

    R name: none. `crosscheck` makes it.

    Attributes
    ----------
    ok : bool
        Whether everything that was compared agrees. It is also the report's truth value.
    first_difference : int or None
        The first row of ``t`` that differs, counted from 0.
    causes : tuple of str
        The names of the likely causes: "divisor", "factor", "sign", "order", "length", "missing",
        "precision", "statistic", "indices", "draws", "resamples", "ties", "fault" or "version".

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

    @property
    def ok(self) -> bool:
        """Whether everything that was compared agrees."""
        return all(row.agrees is not False for row in self._rows)

    @property
    def causes(self) -> tuple[str, ...]:
        """The names of the likely causes."""
        return tuple(dict.fromkeys(cause.name for cause in self._causes))

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        ours, theirs = self._versions
        lines = [f"{ours} {'matches' if self.ok else 'DIFFERS from'} {theirs}", "", *self._table()]
        notes = [f"Likely cause: {cause.text}" for cause in self._causes]
        if self.first_difference is not None:
            row = self.first_difference
            notes.insert(0, f"The first replicate to differ is number {row + 1}, t[{row}].")
        lines += [""] * bool(notes) + [textwrap.fill(note, _WIDTH) for note in notes]
        return "\n".join(lines)

    def _table(self) -> list[str]:
        verdicts = {True: "same", False: "DIFFERS", None: "not compared"}
        cells = [("", "", "largest difference", "pyboot", "R", "")]
        cells += [(row.quantity, verdicts[row.agrees], *row[2:]) for row in self._rows]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return ["  ".join(map(str.ljust, line, widths)).rstrip() for line in cells]
