"""Cutting R Markdown and Quarto into prose, inline code and chunks, where knitr cuts them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .chunk_options import commented_options, header_options
from .lines import Line, Unfollowed, joined

_HEADER = re.compile(
    r"(?P<indent>[\t >]*)(?P<fence>`{3,})\s*\{(?P<engine>\w+)(?P<options>[ ,].*)?\}\s*"
)
_FENCE = re.compile(r"[\t >]*`{3,}\s*")
# A fence that opens a plain block of code is not inline code.
_INLINE = re.compile(r"(?<!^``)`r[ #]([^`]+)`", re.MULTILINE)
_QUARTO_INLINE = re.compile(r"(?<!^``)`(?:r[ #]|(?<!``)\{r\}[ \t])([^`]+)`", re.MULTILINE)


@dataclass
class Chunk:
    header: Line
    engine: str
    code: list[Line]
    options: dict[str, str] = field(default_factory=dict)
    # Why the options could not be read.
    problem: str | None = None


def blocks(lines: list[Line]) -> Iterator[Chunk | list[Line]]:
    """Yield the chunks, and the prose between them."""
    start = position = 0
    while position < len(lines):
        header = _HEADER.fullmatch(lines[position].text)
        if header is None:
            position += 1
            continue
        if start < position:
            yield lines[start:position]
        end, start = _end(header, lines, position + 1)
        yield _chunk(header, lines[position], lines[position + 1 : end])
        position = start
    if start < position:
        yield lines[start:]


def _end(header: re.Match[str], lines: list[Line], start: int) -> tuple[int, int]:
    """Find where a chunk's code ends, and where the document goes on.

    A fence of another length or indent closes it only if its own is missing before the next chunk.
    """
    own, other = header["indent"] + header["fence"], None
    for k in range(start, len(lines)):
        text = lines[k].text
        if text.rstrip() == own:
            return k, k + 1
        following = _HEADER.fullmatch(text)
        if following and following["indent"] + following["fence"] == own:
            break
        if other is None and _FENCE.fullmatch(text):
            other = k
    else:
        k = len(lines)
    return (k, k) if other is None else (other, other + 1)


def _chunk(header: re.Match[str], first: Line, body: list[Line]) -> Chunk:
    indent, engine = header["indent"], header["engine"].lower()
    code = [
        Line(text.removeprefix(indent if text.startswith(indent) else indent.rstrip()), place)
        for text, place in body
    ]
    try:
        commented, count = commented_options([line.text for line in code], engine)
        options = header_options(header["options"] or "") | commented
    except Unfollowed as error:
        return Chunk(first, engine, code, problem=str(error))
    if 0 < count < len(code) and not code[count].text.strip():
        count += 1
    return Chunk(first, engine, code[count:], options)


def split_prose(lines: list[Line], is_quarto: bool) -> Iterator[list[Line]]:
    """Yield prose and inline code by turns, with prose at both ends."""
    first = 0
    for part in (_QUARTO_INLINE if is_quarto else _INLINE).split(joined(lines)):
        texts = part.split("\n")
        yield [Line(text, lines[first + k].place) for k, text in enumerate(texts)]
        first += len(texts) - 1
