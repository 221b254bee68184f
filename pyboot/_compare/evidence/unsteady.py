"""Telling, in text and among names, what is not the same in any two runs."""

import functools
import re
from dataclasses import dataclass

# Addresses, and the names of temporary files.
_OF_THE_PROCESS = re.compile(
    r"""(?<=[:@]\ )(0x)?[0-9a-fA-F]{9,16}(?=>) | (?<=<)0x[0-9a-f]{6,}(?=>)
      | (?<![^\s"'=(])[^\s"'=(]*(Rtmp\w{6}|pyboot-(check|record)-)[^\s"',)]*
      | \bfile[0-9a-f]{8,}""",
    re.VERBOSE,
)
_MAY_BE_OF_THE_PROCESS = re.compile(r"[0-9a-fA-F]>|Rtmp|pyboot-|file[0-9a-f]")
_TIME = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?"
_STAMP = (
    rf"\w{{3}} \w{{3}} +\d+ {_TIME} \d{{4}}|(?:\d{{4}}-\d\d-\d\d[ T])?{_TIME}(?: [A-Z]{{3,4}}\b)?"
)
_READING = rf"{_STAMP}|\d{{4}}-\d\d-\d\d|[\d.]+(?:e-?\d+)?(?: (?:secs|mins|hours))?"


@dataclass(frozen=True)
class Timed:
    """Where a script puts readings of the clock, beside other things."""

    # Of items and columns.
    names: frozenset[str] = frozenset()
    # The text before one, and after it.
    wordings: frozenset[tuple[str, str]] = frozenset()

    def __or__(self, other: "Timed") -> "Timed":
        return Timed(self.names | other.names, self.wordings | other.wordings)

    def has(self, name: object) -> bool:
        return bool(name) and _plain(str(name)) in self._spellings

    def without_readings(self, text: str) -> str:
        """Put spaces in their place, so that the columns of a table stay where they are."""
        if _MAY_BE_OF_THE_PROCESS.search(text):
            text = _OF_THE_PROCESS.sub(lambda found: " " * len(found[0]), text)
        for pattern in self._patterns:
            text = pattern.sub(lambda found: found[1] + " " * len(found[2]), text)
        return text

    @functools.cached_property
    def _spellings(self) -> set[str]:
        # c(took = system.time(f())[3]) has the name took.elapsed.
        return {_plain(name) + end for name in self.names if name for end in ("", "elapsed")}

    @functools.cached_property
    def _patterns(self) -> list[re.Pattern[str]]:
        patterns = []
        for before, after in sorted(self.wordings):
            before, after = before.rpartition("\n")[2].strip(), after.partition("\n")[0].strip()
            # Punctuation alone might stand beside a result too.
            if re.search(r"[^\W\d]", before + after):
                patterns.append(rf"({re.escape(before)}\s*)({_READING})(?=\s*{re.escape(after)})")
        patterns += [rf"()({_STAMP})"] * bool(self.names or self.wordings)
        return list(map(re.compile, patterns))


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()
