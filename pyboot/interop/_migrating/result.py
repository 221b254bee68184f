"""What `migrate` has made, and its report."""

import shlex
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..._base.public import Public
from ..._compare.report import CrosscheckReport
from .substitutes import SUBSTITUTES

_WIDTH = 100


@dataclass(frozen=True)
class RCall(metaclass=Public):
    """A piece of a script that `migrate` has left in R.

    R name: none.

    Attributes
    ----------
    line : int
        Where it stands in the R script or document, counted from 1.
    code : str
        The author's text.
    functions : tuple of str
        Those of its functions that have no translation, each as "package::name".
    reason : str
        Why it stays.
    is_fault : bool
        Whether it was translated, and then put back because the translation failed the check.

    Examples
    --------
    >>> from pyboot.interop import RCall
    >>> RCall(3, "loess(y ~ x)", ("stats::loess",), "loess() has no translation").substitutes
    ("scikit-misc's loess",)
    """

    line: int
    code: str
    functions: tuple[str, ...]
    reason: str
    is_fault: bool = False

    @property
    def substitutes(self) -> tuple[str, ...]:
        """What Python has for its functions, where the manual knows of something."""
        names = (function.rpartition("::")[2] for function in self.functions)
        return tuple(dict.fromkeys(SUBSTITUTES[name] for name in names if name in SUBSTITUTES))

    def __repr__(self) -> str:
        what = ", ".join(self.functions) if self.functions and not self.is_fault else self.reason
        instead = f" (in Python: {'; '.join(self.substitutes)})" if self.substitutes else ""
        return f"line {self.line}: {what}{instead}"


@dataclass(frozen=True, repr=False)
class Migration(metaclass=Public):
    """The result of `migrate`. It prints as its report, and is true if the port matches R.

    R name: none.

    Attributes
    ----------
    path, reference : Path
        The port, and the recording of R against which `check` can try it again.
    report : CrosscheckReport
        The last check.
    statements, in_python : int
        How many statements the script has, at any depth, and how many of them hold no call of R.
    in_r : tuple of RCall
        What stays in R.
    unproved : tuple of int
        The lines that begin code which never ran in R, and of which the check so proves nothing.
    runs : int
        How many times the port was run.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pyboot.interop import migrate
    >>> _ = Path("a.R").write_text("ansari.test(c(3, 5, 7, 18), c(1, 6, 8, 9))$p.value")
    >>> migrate("a.R").in_r  # doctest: +SKIP
    (line 1: stats::ansari.test (in Python: scipy.stats.ansari),)
    """

    path: Path
    reference: Path
    report: CrosscheckReport
    statements: int
    in_python: int
    in_r: tuple[RCall, ...]
    unproved: tuple[int, ...]
    runs: int

    @property
    def ok(self) -> bool:
        """Whether the verdict is "matches", whatever stays in R."""
        return self.report.complete

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return "\n\n".join(map("\n".join, filter(None, self._paragraphs())))

    def _paragraphs(self) -> Iterator[list[str]]:
        yield [repr(self.report).partition("\n\n")[0] if self.ok else repr(self.report)]
        share = f"{self.in_python} of {self.statements} statements are Python."
        yield [f"Wrote {self.path}. {share}{' Nothing stays in R.' * (not self.in_r)}"]
        yield _listed("These stay in R, through in_r:", [c for c in self.in_r if not c.is_fault])
        faults = [call for call in self.in_r if call.is_fault]
        heading = (
            "These failed the check and were put back into R. Each is a fault of the translator:"
        )
        yield _listed(heading, faults)
        if self.unproved:
            lines = ", ".join(map(str, self.unproved))
            yield textwrap.wrap(
                f"Unproved, since R never ran it: the code at line {lines}.", _WIDTH
            )
        yield [
            "After each change by hand, check the port again, with no run of R's script:",
            f"  pyboot check {shlex.join(map(str, [self.reference, self.path]))} --strict",
        ]


def _listed(heading: str, calls: list[RCall]) -> list[str]:
    """Calls that would read alike share a row."""
    rows: dict[str, list[int]] = {}
    for call in calls:
        rows.setdefault(repr(call).partition(": ")[2], []).append(call.line)
    entries = (
        f"line {', '.join(map(str, dict.fromkeys(lines)))}: {what}" for what, lines in rows.items()
    )
    wrapped = (
        textwrap.fill(entry, _WIDTH, initial_indent="  ", subsequent_indent="    ")
        for entry in entries
    )
    return [heading, *wrapped] if rows else []
