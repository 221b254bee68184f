"""Code that a chunk takes from elsewhere: other chunks, files, and some of its own statements."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .._rlang.parser import MOST_CHARACTERS, parse
from .._rlang.syntax import Call, RSyntaxError, is_call
from .chunk_options import expression
from .constants import Constants, function_name
from .lines import Line, Unfollowed, joined, lines_of
from .markdown import Chunk

_REFERENCE = re.compile(r"(\s*)<<(.+)>>\s*")
# In a script that read_chunk() is given: "## ---- label ----" or "## @knitr label".
_SECTION = re.compile(r"#+\s*(?:@knitr|-{4,})(.*?)-*\s*")
_DEEPEST_REFERENCE = 50


def label_of(chunk: Chunk) -> str | None:
    try:
        return str(Constants().value(expression(chunk.options["label"]))[0])
    except (LookupError, Unfollowed):
        return None


@dataclass
class Labelled:
    """The code and the options of the chunks that have names."""

    code: dict[str, list[Line]] = field(default_factory=dict)
    options: dict[str, dict[str, str]] = field(default_factory=dict)

    def add(self, chunk: Chunk) -> None:
        if (label := label_of(chunk)) is None:
            return
        if joined(chunk.code).strip():
            self.code[label], self.options[label] = chunk.code, chunk.options
        self.code.setdefault(label, [])
        self.options.setdefault(label, chunk.options)

    def add_script(self, lines: list[Line]) -> None:
        """Take the named sections of a script, as read_chunk() does."""
        section: list[Line] = []
        for line in lines:
            if heading := _SECTION.fullmatch(line.text):
                section = self.code[heading[1].partition(",")[0].strip(" -")] = []
            elif section or line.text.strip():
                section.append(line)

    def inherited(self, options: dict[str, str], constants: Constants) -> dict[str, str]:
        """Return the options that ``opts.label`` or ``ref.label = I(...)`` bring from others."""
        reference, wanted = options.get("ref.label", "NULL"), options.get("opts.label", "NULL")
        if wanted in ("TRUE", "T") or (wanted == "NULL" and is_call(expression(reference), "I")):
            wanted = reference
        labels = map(str, constants.value(expression(wanted)))
        found = {k: v for label in labels for k, v in self.options.get(label, {}).items()}
        return {name: value for name, value in found.items() if name != "label"}

    def code_of(self, chunk: Chunk, options: dict[str, str], constants: Constants) -> list[Line]:
        label, code = label_of(chunk), chunk.code
        given = {name: value for name, value in options.items() if value != "NULL"}
        if "file" in given:
            code = constants.file_lines(expression(given["file"]))
        elif "code" in given:
            code = _given_code(given["code"], chunk.header, constants)
        elif "ref.label" in given:
            labels = constants.texts(expression(given["ref.label"]))
            code = [line for name in labels for line in self._named(name)]
        elif label is not None and not joined(code).strip():
            code = self.code[label]
        if label is not None and given.keys() & {"file", "code"}:
            self.code[label] = code
        expanded, size = [], 0
        for line in self._expanded(code, 0):
            expanded.append(line)
            if (size := size + len(line.text) + 1) > MOST_CHARACTERS:
                raise Unfollowed(f"the chunk is longer than {MOST_CHARACTERS:,} characters")
        return expanded

    def _named(self, label: str) -> list[Line]:
        if label not in self.code:
            raise Unfollowed(f"no chunk is called {label}")
        return self.code[label]

    def _expanded(self, code: list[Line], depth: int) -> Iterator[Line]:
        for line in code:
            reference = _REFERENCE.fullmatch(line.text)
            if reference is None:
                yield line
                continue
            if depth == _DEEPEST_REFERENCE:
                raise Unfollowed(f"the chunk {reference[2]} refers to itself")
            for text, place in self._expanded(self._named(reference[2].strip()), depth + 1):
                yield Line(reference[1] + text, place)


def _given_code(option: str, header: Line, constants: Constants) -> list[Line]:
    node = expression(option)
    if isinstance(node, Call) and function_name(node.function) in ("readLines", "read_utf8"):
        names = {argument.name for argument in node.arguments[1:]}
        if node.operands and names <= {"warn", "encoding"}:
            return constants.file_lines(node.operands[0])
    texts = lines_of("\n".join(constants.texts(node)), None)
    return [Line(line.text, header.place) for line in texts]


def selected(code: list[Line], numbers: list[int]) -> list[Line]:
    """Comment out what ``eval = 2:3`` does not pick. A comment or an empty line counts as one."""
    if min(numbers) < 0 < max(numbers):
        raise Unfollowed("eval mixes positive and negative numbers")
    try:
        statements = parse(joined(code), first_line=0).statements
    except RSyntaxError as error:
        raise Unfollowed(f"eval picks from code that is not R ({error.reason})") from None
    continued = {k + 1 for node in statements for k in range(node.span.line, node.span.last_line)}
    picked, unit, lines = {abs(number) for number in numbers}, 0, []
    for k, (text, place) in enumerate(code):
        unit += k not in continued
        is_kept = (unit in picked) != (min(numbers) < 0) or not text.strip()
        lines.append(Line(text if is_kept else f"## {text}", place))
    return lines
