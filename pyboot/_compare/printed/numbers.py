"""The numbers in printed text, each with its precision and its labels."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .layout import AND, FIRST_COLUMN, ITEM, POSITION, TITLED, results_in

_NUMBER = re.compile(
    r"""(?P<bound><\ ?(?=\d\.?\d*e-|0?\.00))?
    (?<![^\W\d])(?<![\d_])(?<![\w]\.)
    (?: (?P<number>(?:(?<![\w)])-)?(?:\d+(?:\.\d+|\.(?=e[-+]\d))?|\.\d+)(?:[eE][-+]?\d+)?)
        (?!\d|(?:st|nd|rd|th|Q)\b)
      | (?P<word>TRUE|FALSE|True|False|NaN|NaT|NA|nan|None|-?Inf|-?inf)(?!\w|'s\b)
    )""",
    re.VERBOSE,
)
_WORDS = {"true": 1.0, "false": 0.0, "inf": math.inf, "-inf": -math.inf}
_FIELD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_NUMBERED_ROW = re.compile(r"(\S+) {2,}")
_POSITION_AND_TEXT = re.compile(r"\d+ {2,}[^\W\d]\S* \d")
# A line of a Series, up to its value.
_INDEX = re.compile(r".*\S {3,}(?=\S+$)")
_TITLES = re.compile(r"([^\W\d][\w.]* +)+  ")
_SUMMARY = re.compile(
    r"(Min\.|1st Qu\.|Median|Mean|3rd Qu\.|Max\.|NA's) *:\s*[-\d]|^ .*(?<!:\d\d): *\d+  +(\S.*  )?$"
)
_SUMMARY_CELL = re.compile(r"(?P<name>[^\s:]+(?: [^\s:]+)*)? *(?P<colon>:) *\S+(?: \S+)*")
# What R's summary() and pandas' describe() call the same things.
_SYNONYMS = {"1stqu": "25%", "median": "50%", "3rdqu": "75%"}
# A table that is longer is not put together again from the blocks that it was printed in.
_MOST_ROWS = 5000


class Number(NamedTuple):
    value: float
    # Half a unit of its last digit. A bound such as "< 2e-16" has its middle for its value.
    unit: float
    text: str
    line: str
    start: int
    # The line that names its column, if it is in a table.
    heading: str = ""
    # The name of the list's item that it is in.
    item: str = ""
    # It seems to be part of the name of a row or a column.
    is_name: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def is_quoted_word(self) -> bool:
        """Python shows that it is text, such as 'nan', and no missing value or truth value."""
        return not self.unit and self.line.startswith("'", self.end)

    @property
    def digits(self) -> int:
        """How many significant digits it shows."""
        return len(self.text.lower().partition("e")[0].lstrip("<-0. ").replace(".", ""))

    @property
    def is_whole(self) -> bool:
        return self.text.lstrip("-").isdigit()

    @property
    def labels(self) -> frozenset[str]:
        """The names of its row and its column, or else the words before it."""
        before = self.line[: self.start]
        names = [_NUMBER.sub("\0", before).rpartition("\0")[2]]
        if self.heading and (cell := _summary_cell(self)):
            # In the summary of a frame, each column's name is centred above its colons.
            colon, titles = cell.start("colon"), _PHRASE.finditer(self.heading)
            column = min(titles, key=lambda title: abs(title.start() + title.end() - 2 * colon))
            names = [cell["name"] or "", column[0]]
        elif self.heading:
            begins = len(before.rstrip(" <"))
            column_name = _words_over(self.heading, begins, self.end) or _title_beside(self)
            names = [_row_name(self.line, self.heading, names[0]), column_name]
        elif found := _NUMBERED_ROW.fullmatch(before):
            names = [found[1]]
        names += self.item.split(AND)
        spelled = (re.sub(r"[^\w%.]|\.(?!\d)|_|np\.\w+", "", name).casefold() for name in names)
        return frozenset(_SYNONYMS.get(name, name) for name in spelled if name)


def _summary_cell(number: Number) -> re.Match[str] | None:
    cells = _SUMMARY_CELL.finditer(number.line) if _SUMMARY.search(number.line) else iter(())
    return next((cell for cell in cells if number.start < cell.end()), None)


def _title_beside(number: Number) -> str:
    """Find the column of a number that is only a part of its cell, as in a date or "3 (5%)"."""
    if number.is_name:
        return ""
    line, titles = number.line, list(_FIELD.finditer(number.heading))
    fields = list(_FIELD.finditer(line))
    own = next(field for field in fields if field.end() >= number.end)
    if over := _words_over(number.heading, *own.span()):
        return over
    starts, ends = {field.start() for field in fields}, {field.end() for field in fields}
    left = [title for title in titles if title.start() in starts]
    right = [title for title in titles if title.end() in ends]
    # No cell has two spaces in a row.
    before = [
        t[0]
        for t in left
        if t.start() < number.start and "  " not in line[t.start() : number.start]
    ]
    after = [t[0] for t in right if t.end() > number.end and "  " not in line[number.end : t.end()]]
    found = before[-1:] + after[:1] if len(left) > len(right) else after[:1] + before[-1:]
    return next(iter(found), "")


def _words_over(heading: str, begins: int, end: int) -> str:
    """Text is set flush left by R and flush right by pandas, so part of a title stands for it."""
    words = [
        word for word in _FIELD.finditer(heading) if word.end() > begins and word.start() < end
    ]
    return " ".join(word[0] for word in [w for w in words if w.start() >= begins] or words)


def _row_name(line: str, heading: str, words_before: str) -> str:
    indent, fields = _indent(heading), list(_FIELD.finditer(line))
    words = [field[0] for field in fields if field.end() <= indent]
    # Text that is wider than its column's title begins under the blank, after the row's number.
    first_cell = next((field[0] for field in fields if field.end() > indent), "0")
    is_text = _POSITION_AND_TEXT.match(line) or not _NUMBER.fullmatch(first_cell)
    if words and words[0].isdigit() and is_text:
        return words[0]
    return " ".join(words) or words_before


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _scan(line: str, heading: str, item: str) -> list[Number]:
    found = []
    for match in _NUMBER.finditer(line):
        text = match[0]
        if match["word"]:
            value, unit = _WORDS.get(match["word"].lower(), math.nan), 0.0
        else:
            digits, _, power = match["number"].lower().partition("e")
            value = float(match["number"])
            unit = 0.5 * float(f"1e{int(power[:6] or 0) - len(digits.partition('.')[2])}")
            if match["bound"]:
                value, unit = value / 2, value / 2 + unit
        found.append(
            Number(
                value,
                unit if math.isfinite(unit) else 0.0,
                text,
                line,
                match.start(),
                heading,
                item,
            )
        )
    return found


@dataclass
class _Block:
    """A line, and the lines after it that stand in its columns."""

    heading: str
    rows: list[str]
    item: str
    is_cut: bool = False  # pandas says that the table goes on below

    def takes(self, line: str) -> bool:
        heading, indent = self.heading, _indent(self.heading)
        if len(self.rows) >= _MOST_ROWS or heading.lstrip().startswith(POSITION * 2):
            return False
        if self.rows and line[indent:].isspace() and len(line) == len(heading) and line.strip():
            return True  # its cells are empty texts
        if _SUMMARY.search(line):
            return not _SUMMARY.search(heading)
        if self.rows and (self.is_named_vector or _indent(self.rows[0]) < indent <= _indent(line)):
            return False
        if not self.rows and line.endswith(" ") and heading.isidentifier():
            return False  # the title of a table of one variable
        is_pair = heading.endswith(" ") and len(heading) == len(line)
        if not indent and not is_pair and _NUMBER.search(heading):
            return False  # it is a row itself, as of a Series
        ends = [field.end() for field in _FIELD.finditer(line)]
        heads = {field.end() for field in _FIELD.finditer(heading)}
        cells = [end for end in ends if end > indent]
        if not cells or (not _NUMBER.search(line) and ends[0] > indent):
            return False
        aligned = sum(end in heads for end in cells)
        if ends[0] < indent and len(line) == len(heading):  # R may set the columns flush left
            starts = {field.start() for field in _FIELD.finditer(heading)}
            aligned += sum(field.start() in starts for field in _FIELD.finditer(line))
        return 2 * aligned >= len(cells) or (ends[0] <= indent and aligned > 0)

    def continues(self, first: "_Block") -> bool:
        names = self.row_names
        is_new = FIRST_COLUMN in self.heading or self.heading.split() == first.heading.split()
        return any(names) and names == first.row_names and not is_new

    @property
    def is_named_vector(self) -> bool:
        """R ends both of its lines with a space."""
        if len(self.rows) != 1 or not self.heading.endswith(" ") or ":" in self.heading:
            return False
        if self.rows[0].endswith("  "):  # as pandas ends the lines of a table that it has cut
            return False
        heads = {field.end() for field in _FIELD.finditer(self.heading)}
        ends = {field.end() for field in _FIELD.finditer(self.rows[0])}
        if len(self.heading) != len(self.rows[0]):
            return False
        # Its columns are equally wide, whatever spaces there are in the names.
        width = min(ends) + 1
        is_even = len(ends) > 1 and ends == set(range(width - 1, len(self.heading), width))
        return (
            ends <= heads
            or heads <= ends
            or (is_even and not self.heading[width - 1 :: width].strip())
        )

    @property
    def row_names(self) -> list[str]:
        return [_row_name(row, self.heading, "") for row in self.rows]


def _blocks(lines: Iterable[str]) -> Iterator[_Block]:
    block, item, blank = None, "", ""
    for line in results_in(lines):
        # Spaces alone are the names of a vector's elements that have none.
        is_unnamed, blank = bool(blank) and len(line) == len(blank), "" if line.strip() else line
        if found := ITEM.fullmatch(line):
            line, item = "", found["name"] or ""
        if block and block.takes(line):
            block.rows.append(line)
            continue
        if block and blank and not block.rows and not block.heading.endswith(" "):
            continue  # pandas has a line for the name of the index
        if block:
            yield block
        if is_unnamed and line.endswith(" ") and line.strip():
            yield _Block("", [line], item)
            line = ""
        block = (
            _Block(line.removesuffix("\\"), [], item, line.endswith("  \\"))
            if line.strip()
            else None
        )
    if block:
        yield block


def _tables(lines: Iterable[str]) -> Iterator[list[_Block]]:
    """Gather the blocks that a wide table was cut into."""
    table: list[_Block] = []
    for block in _blocks(lines):
        has_room = 0 < len(table) * len(block.rows) < 10 * _MOST_ROWS
        is_rest = has_room and table[-1].is_cut and len(block.rows) == len(table[0].rows)
        if is_rest or (has_room and block.continues(table[0])):
            table.append(block)
            continue
        if table:
            yield table
        table = [block]
    if table:
        yield table


def reported_numbers(lines: Iterable[str], is_tabular: bool) -> Iterator[Number]:
    """Yield what R reports: not the numbers that name rows and columns.

    Unless the text ``is_tabular``, a line of numbers above another is taken for results.
    """
    for table in _tables(lines):
        first = table[0]
        has_names = bool(first.rows) and (first.is_named_vector or all(first.row_names))
        titles: list[Number] = []
        for block in table:
            found = _scan(block.heading, "", block.item)
            are_levels = all(block.heading[n.end :].lstrip()[:1] == "%" for n in found)
            are_names = has_names and (is_tabular or are_levels)
            titles += (number for number in found if not (are_names and _may_be_name(number)))
        is_sure = is_tabular or not _NUMBER.search(first.heading) or POSITION in first.heading
        cells = (n for n in _cells(table) if not (n.is_name and is_sure and _may_be_name(n)))
        is_printed = is_tabular or _is_padded_numbers(first.heading)
        if is_printed and first.is_named_vector and len(table) == 1:
            yield from sorted([*titles, *cells], key=lambda number: number.end)  # as in a Series
        else:
            yield from titles
            yield from cells


def _is_padded_numbers(line: str) -> bool:
    """print() pads numbers to their columns, and cat() never does."""
    return "  " in line and all(map(_NUMBER.fullmatch, line.split()))


def _may_be_name(number: Number) -> bool:
    """To take a result for a name would leave it unchecked, so one with many digits never is."""
    is_level = number.line.startswith("%", number.end)
    return number.is_whole or number.digits <= 4 or is_level


def offered_numbers(lines: Iterable[str]) -> Iterator[Number]:
    """Yield what a port prints, but for pandas' positions."""
    position, titled_width = 0, 0
    for table in _tables(lines):
        is_titled = table[0].heading.startswith(TITLED)
        for block in table:
            # Under the titles of an index stand its labels, in lines as long.
            titled_width = len(block.heading) if _TITLES.fullmatch(block.heading) else titled_width
            found = _scan(block.heading, "", block.item)
            is_counting = [n.text for n in found] == list(map(str, range(len(found))))
            is_counting &= not is_titled
            is_series = bool(found) and _is_position(found[0], position)
            is_series &= len(block.heading) != titled_width
            position = position + 1 if is_series else 0
            if not (is_counting and block.rows and _indent(block.heading) and all(block.row_names)):
                index = _INDEX.match(block.heading)
                edge = len(block.heading) if block.rows else index.end() if index else 0
                yield from (n._replace(is_name=n.end <= edge) for n in found[is_series:])
        for number in _cells(table):
            if not is_titled and _is_position(number, position):
                position += 1
            else:
                yield number


def _is_position(number: Number, position: int) -> bool:
    is_first = number.start == 0 and number.line[len(number.text) :].startswith("  ")
    return is_first and number.text == str(position)


def _cells(table: list[_Block]) -> Iterator[Number]:
    """Yield the numbers row by row, with those in the name of a row only once."""
    for rows in zip(*(block.rows for block in table), strict=True):
        for count, (block, row) in enumerate(zip(table, rows, strict=True)):
            # A cell may be wider than its title, and then begins under the blank.
            edge = row.rfind(" ", 0, _indent(block.heading) + 1)
            for number in _scan(row, block.heading, block.item):
                if cell := _summary_cell(number):
                    yield number._replace(is_name=number.end <= cell.start("colon"))
                elif number.end > edge or not rows[0].startswith(row[: number.end]):
                    yield number
                elif not count:
                    yield number._replace(is_name=True)
