"""What `crosscheck`, `compare` or `check` found, and its printout."""

from dataclasses import dataclass
from typing import Any

from .._base.public import Public
from . import printout
from .findings import Finding, Outcome
from .rows import Cause, Row, ScriptFindings


@dataclass(frozen=True, repr=False)
class CrosscheckReport(metaclass=Public):
    """How a port compares with R. Printing it gives a table and any likely causes.

    R name: none. `crosscheck`, `compare` and `check` make it.

    Attributes
    ----------
    ok : bool
        Whether something was compared, and all of it agrees. It is also the report's truth value.
    complete : bool
        Whether it is ``ok``, and nothing was left out: the verdict "matches".
    first_difference : int or None
        The first row of ``t`` that differs, counted from 0.
    causes : tuple of str
        The names of the likely causes; for `check`, those of the first call that differs. What a
        call was given: "data", "setting", "stream" or "run". The statistic: "divisor", "factor",
        "sign", "order", "length", "missing", "precision", "statistic", "indices" or "draws". Else
        "resamples", "ties", "fault", "version", "unpaired", "variable", "printed" or "file".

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
    def complete(self) -> bool:
        """Whether it is ``ok``, and nothing was left out."""
        if self._scripts:
            return self.ok and not self._scripts.having(Outcome.NOT_COMPARED)
        return self.ok and all(row.agrees for row in self._rows)

    @property
    def causes(self) -> tuple[str, ...]:
        """The names of the likely causes."""
        return tuple(dict.fromkeys(cause.name for cause in self._causes))

    @property
    def _status(self) -> int:
        if found := self._scripts:
            return 2 if found.obstacles else int(bool(found.having(Outcome.DIFFERS)))
        verdicts = {row.agrees for row in self._rows} - {None}
        return int(False in verdicts) if verdicts else 2

    def _exit_status(self, strict: bool) -> int:
        return self._status or int(strict and not self.complete)

    def to_dict(self) -> dict[str, Any]:
        """Return the report as plain data, which is what ``pyboot check --json`` prints.

        R name: none.

        Returns
        -------
        dict
            "ok"; "complete"; "status", the command's exit status; "versions"; "rows", "causes" and
            "first_difference" for the run, or for the first call that differs; and from `check`,
            "calls", "variables", "differences", "not_compared", "allowances", "errors" and
            "remarks".

        Examples
        --------
        >>> from pyboot import BootResult
        >>> from pyboot.interop import compare
        >>> ours, theirs = BootResult(t0=1, t=[2, 3]), BootResult(t0=-1, t=[-2, -3])
        >>> [cause["name"] for cause in compare(ours, theirs).to_dict()["causes"]]
        ['sign']
        """
        found = self._scripts or ScriptFindings()
        return {
            "ok": self.ok,
            "complete": self.complete,
            "status": self._status,
            "versions": list(self._versions),
            "calls": [row._asdict() | {"causes": list(row.causes)} for row in found.calls],
            "variables": [row._asdict() for row in found.variables],
            "differences": list(map(_plain, found.having(Outcome.DIFFERS))),
            "not_compared": list(map(_plain, found.having(Outcome.NOT_COMPARED))),
            "allowances": list(map(_plain, found.having(Outcome.ALLOWED))),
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
        if self._scripts and self.ok and not self.complete:
            verdict = "agrees in part with"
        if self._scripts:
            parts = printout.of_scripts(
                self._scripts, self._rows, self._causes, self.first_difference
            )
        else:
            parts = printout.of_run(self._rows, self._causes, self.first_difference)
        return "\n\n".join(filter(None, [f" {verdict} ".join(self._versions), *parts]))


def _plain(finding: Finding) -> dict[str, Any]:
    theirs, ours = finding.r_place, finding.port_place
    return {
        "topic": finding.topic,
        "subject": finding.subject,
        "text": finding.text,
        "r_file": theirs.file if theirs else None,
        "r_line": theirs.short if theirs else None,
        "python_line": ours.short if ours else None,
    }
