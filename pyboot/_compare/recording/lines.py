"""Reading a stretch of a text that may be too long to hold."""

from collections.abc import Iterator
from pathlib import Path

_LONGEST_LINE = 2**16


def lines_of(path: Path, start: int = 0, end: int | None = None) -> Iterator[str]:
    """Yield lines without their ends. A very long one comes in parts, cut between words."""
    with path.open("rb") as file:
        left = (path.stat().st_size if end is None else end) - file.seek(max(start, 0))
        rest = b""
        while left > 0 and (part := file.readline(min(left, _LONGEST_LINE))):
            left -= len(part)
            line, rest = rest + part, b""
            if left > 0 and not line.endswith(b"\n") and b" " in line:
                line, _, rest = line.rpartition(b" ")
            yield line.rstrip(b"\r\n").decode(errors="replace")
