"""Taking out of printed text what is only layout: positions, calls, legends and clocks."""

import re
from collections.abc import Iterable, Iterator

# They go on to the next empty line.
_CALL = re.compile(r"\s*(Call|CALL)\s?:")
_WHOLE_LINES = re.compile(
    r"""\s*(
        Signif\.\ codes | data:\ \  | Formula: | Loading\ required | attr\(, | ,\ ,\s
      | \#\ (A\ tibble|Groups|Rowwise|[\u2139i\u2026]\ \d|[\u2139i]\ Use|\ \ .*<\w+>)
      | (<[\w+]+>\s*)+$ | <(environment|bytecode): | \#\ Bootstrap\ sampling
      | (Response|Explanatory):\ .*\)$ | Null\ Hypothesis:
      | (named\ )?(integer|numeric|character|logical|factor)\(0\)$
      | \|[=\ \#*+-]*\|\s*\d+\ ?%(\ .*)?$
      | (.*:\ )?[\d.]+\ sec\ elapsed$
      | \[\ reached\ | Achieved\ convergence\ tol
      | (Name|Length|Freq|dtype):\ .*(dtype:\ )?(float|int|object|str|bool|category)\S*$
      | \[\d+\ rows(\ x\ \d+\ columns)?\]$ | shape:\ \(\d+,
    )""",
    re.VERBOSE,
)
# Each says in its own way that a table has no rows.
_EMPTY = re.compile(
    r"<0 rows> \(or.*|< table of extent 0( x 0)* >|data frame with 0 columns and 0 rows"
    r"|Empty DataFrame|Series\(\[\], .*"
)
# The line with which R begins an item of a list.
ITEM = re.compile(r"(?:\$(?P<name>`[^`]*`|[\w.]+)|\[\[\d+\]\])+")
# What parts the levels in the name of an item that belongs to several factors.
AND = "\N{MULTIPLICATION SIGN}"
_LEVEL = re.compile(r"(?!\[1\])(?:\S.*?)?: (?P<level>[^`]*)")
# These are followed by so many lines of the same sort.
_OPENINGS = {
    "user system elapsed": 1,
    "Time Series:": 3,
    'attr(,"conf.level")': 1,
    'attr(,"na.action")': 1,
}
_ELEMENT = re.compile(r"\s*\[\d+\](?= )")
_ROW_OR_COLUMN = re.compile(r"\[(\d+,|,\d+|1:\d+)\]")
# How a tibble describes a cell that holds a list's item.
_LIST_CELL = re.compile(r"<\w[\w ]* \[[\d,/ \u00d7x]+\]>")
# A tibble may have spaces inside a number, as in "3   e- 12".
_PADDED = re.compile(r"(-?[\d.]+)( *)(e[-+])( *)(?=\d)")
_TYPES = re.compile(r"( +<[^<>]+>)+ *")
_TITLE = re.compile(r"([^\W\d][\w.]*)? *")
_COLOUR = re.compile(r"\x1b\[[\d;]*[A-Za-z]")
# What stands for a position, so that the columns of a table stay where they were.
POSITION, FIRST_COLUMN = "\N{MIDDLE DOT}", "\N{BULLET}"
# The blank that is left of a title. The sides of such a table have labels, and no positions.
TITLED = "\N{NO-BREAK SPACE}"


# What is left of a text that a tibble has cut short, such as "3-samp…", holds no number.
_CUT_WORD = re.compile(r"\S*[A-Za-z]\N{HORIZONTAL ELLIPSIS}")


def _tibbles_as_frames(lines: Iterable[str]) -> Iterator[str]:
    """A tibble numbers its rows, and sets text to the left and numbers by their points."""
    held: list[str] = []  # the last line; or a tibble's titles, its types and its rows so far
    for line in lines:
        is_open = len(held) > 1
        if re.match(rf" *{len(held) - 1} ", line) if is_open else held and _TYPES.fullmatch(line):
            held.append(line)
        else:
            yield from _flush_right(*held) if is_open else held
            held = [line]
    yield from _flush_right(*held) if len(held) > 1 else held


def _flush_right(titles: str, types: str, *rows: str) -> list[str]:
    """Cut at the last place before each type that is blank in all lines, and set the cells anew."""
    lines = [titles, *rows]
    gaps = [k for k in range(len(types)) if all(line[k : k + 1] in " " for line in (types, *lines))]
    starts = (found.start() for found in re.finditer(r"<[^<>]+>", types))
    cuts = sorted({max((k for k in gaps if k < start), default=0) for start in starts})
    columns = [
        [_cell(line[a:b]) for line in lines] for a, b in zip(cuts, [*cuts[1:], None], strict=True)
    ]
    columns.insert(0, ["", *[POSITION] * len(rows)])
    even = [[cell.rjust(max(map(len, column))) for cell in column] for column in columns]
    return list(map("  ".join, zip(*even, strict=True)))


def _cell(text: str) -> str:
    whole = _PADDED.sub(r"\1\3", text.strip())
    return _CUT_WORD.sub(lambda word: re.sub(r"\d", "n", word[0]), whole)


def _without_titles(lines: Iterable[str]) -> Iterator[str]:
    """Blank the titles of a table's sides, which would keep the parts of a wide one apart."""
    held: list[str] = []
    cut = None  # the title above a table that pandas has cut, until its last part
    for line in lines:
        held.append(line)
        if len(held) < 3:
            continue
        top, below, row = held
        width, title = len(top) - len(top.lstrip()), top.partition("  ")[0]
        is_table = 2 < width < len(top) != len(below) == len(row) and row.startswith("  ")
        is_index_title = below.endswith("  ") and _TITLE.fullmatch(below)
        if is_table and _TITLE.fullmatch(top[width:]) and _TITLE.fullmatch(below[: width + 1]):
            held = [" " * width + below[width:], row]
        elif (
            title
            and _TITLE.fullmatch(title)
            and (
                top.endswith("  \\")
                or title == cut
                or (is_index_title and len(top) == len(below) == len(row))
            )
        ):
            cut = title if top.endswith("\\") else None
            yield TITLED * len(title) + top[len(title) :]
            held = [row] if is_index_title else [below, row]
        else:
            yield held.pop(0)
    yield from held


def groups_as_items(lines: Iterable[str]) -> Iterator[str]:
    """by() begins each group with its levels, which also label what follows."""
    levels: list[str] | None = []
    for line in lines:
        if levels is not None and (found := _LEVEL.fullmatch(line)):
            levels.append(found["level"])
            continue
        if levels:
            yield f"$`{AND.join(levels)}`"
            yield from (f"level: {level}" for level in levels)
        levels = [] if set(line.strip()) == {"-"} else None
        yield line


def results_in(lines: Iterable[str]) -> Iterator[str]:
    skipped, depth = 0, None
    for line in _without_titles(_tibbles_as_frames(lines)):
        if "\x1b" in line or "\r" in line:  # a progress bar writes over itself
            line = _COLOUR.sub("", line.rpartition("\r")[2])
        if depth is None and _CALL.match(line):
            depth = 0
        if depth is not None:
            depth += line.count("(") - line.count(")")
            is_over = depth <= 0 and (")" in line or not _CALL.match(line))
            depth = None if is_over or not line.strip() else depth
        elif skipped:
            skipped -= 1
        elif (opening := " ".join(line.split())) in _OPENINGS:
            skipped = _OPENINGS[opening]
        elif _EMPTY.fullmatch(line):
            yield from ("", "rows: 0", "")
        elif not _WHOLE_LINES.match(line):
            line = _LIST_CELL.sub(lambda found: POSITION * len(found[0]), line)
            yield _without_positions(line) if "[" in line else line


def _without_positions(line: str) -> str:
    if found := _ELEMENT.match(line):
        return f"{POSITION * 2:>{found.end()}}{line[found.end() :]}"
    line = line.replace("[,1]", f"  {POSITION}{FIRST_COLUMN}")
    return _ROW_OR_COLUMN.sub(lambda found: f"{POSITION:>{len(found[0])}}", line)
