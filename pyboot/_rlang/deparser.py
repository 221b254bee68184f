"""Writing a syntax tree as R does, in the names of coefficients and in printed calls.

One thing differs: braces and functions stay on one line, as in ``{ a; b }``.
"""

import math

from . import operators as level
from .identifiers import is_syntactic
from .numbers import format_number
from .syntax import Argument, Call, Constant, Function, Name, Node, Verbatim, is_binary
from .tokens import CONSTANTS, ESCAPES

_UNSPACED = ("/", "^", ":", "%%", "%/%", "$", "@", "::", ":::")
_MEMBERS = ("$", "@", "::", ":::")
_MISSING = {kind: word for word, (value, kind) in CONSTANTS.items() if value is None}
_ESCAPED = {character: f"\\{letter}" for letter, character in ESCAPES.items()} | {"\\": "\\\\"}
# The numbers of operands with which a control structure can be written as one.
_CONTROL = {"if": (2, 3), "for": (3,), "while": (2,), "repeat": (1,), "break": (0,), "next": (0,)}
_ATOM = level.POSTFIX + 1


def deparse(node: Node, width: float = math.inf, *, integers: bool = True) -> str:
    """Write code. R's printouts start a new line once they are past a ``width`` of 60.

    Without ``integers``, as in the names of coefficients, 2L is written 2.
    """
    writer = _Writer(width, integers)
    writer.node(node)
    return "\n".join("".join(line) for line in writer.lines)


def quote_name(name: str) -> str:
    """Put backticks round a name that needs them."""
    return name if is_syntactic(name) else quote(name, "`")


def quote(text: str, mark: str = '"') -> str:
    """Write a string literal."""
    return mark + "".join("\\" + c if c == mark else _visible(c) for c in text) + mark


def _visible(character: str) -> str:
    code = ord(character)
    if character in _ESCAPED or character.isprintable() or (character.isspace() and code > 159):
        return _ESCAPED.get(character, character)
    if code < 128:
        return f"\\{code:03o}"
    return f"\\u{code:04x}" if code < 0x10000 else f"\\U{{{code:06x}}}"


def _constant(node: Constant) -> str:
    if node.value is None:
        return _MISSING[node.kind]
    if isinstance(node.value, str):
        return quote(node.value)
    if isinstance(node.value, complex):
        return f"0+{format_number(node.value.imag)}i"
    if node.kind == "logical":
        return "TRUE" if node.value else "FALSE"
    if node.kind == "integer":
        return f"{node.value:.0f}L"
    return "NaN" if math.isnan(node.value) else format_number(node.value)


def _form(node: Node) -> tuple[str, int]:
    """Tell how a node is written, and how tightly that holds together."""
    if isinstance(node, Function):
        return "function", level.BODY
    if isinstance(node, Constant):
        text = _constant(node)
        return "atom", level.SUM if node.kind == "complex" else level.SIGN if text[
            0
        ] == "-" else _ATOM
    if not isinstance(node, Call):
        return "atom", _ATOM
    name, count = node.name, len(node.arguments)
    if name in ("[", "[[") and count > 1 and node.arguments[0].value is not None:
        return "index", level.POSTFIX
    if any(label is not None or value is None for label, value in node.arguments):
        return "call", level.POSTFIX
    return _plain_form(node, name, count)


def _plain_form(node: Call, name: str, count: int) -> tuple[str, int]:
    if name in _MEMBERS and is_binary(node) and isinstance(node.operands[1], Name | Constant):
        return "infix", level.POSTFIX
    if count == 2 and level.infix_level(name) and name not in ("->", "->>", "|>", ":="):
        return "infix", level.infix_level(name)
    if count == 1 and name in level.PREFIX:
        return "prefix", level.PREFIX[name]
    if name == "{" or (name == "(" and count == 1):
        return "bracket", _ATOM
    if count in _CONTROL.get(name, ()):
        return "control", level.BODY if count else _ATOM
    return "call", level.POSTFIX


def _open_end(node: Node) -> int:
    """Return the level down to which the end of a node would take in what follows it."""
    form, lowest = _form(node)
    while form in ("infix", "prefix") and isinstance(node, Call):
        node = node.operands[-1]
        form, binding = _form(node)
        if form not in ("infix", "atom"):
            lowest = min(lowest, binding)
    return lowest


class _Writer:
    def __init__(self, width: float, integers: bool) -> None:
        self._integers = integers
        self.lines: list[list[str]] = [[]]
        self._width, self._column, self._indent = width, 0, 0

    def _write(self, text: str) -> None:
        self.lines[-1].append(text)
        self._column += len(text.encode())  # R counts bytes

    def _break_if_long(self, indented: bool) -> bool:
        """Start a new line if need be. Tell whether the caller has indented by now."""
        if self._column <= self._width:
            return indented
        self._indent += not indented
        self.lines.append([])
        self._column = 0
        self._write("    " * min(self._indent, 4) + "  " * max(self._indent - 4, 0))
        return True

    def node(self, node: Node, bracketed: bool = False) -> None:
        self._write("(" * bracketed)
        if isinstance(node, Call):
            self._call(node)
        elif isinstance(node, Function):
            self._write("function(")
            self._arguments(node.parameters, are_parameters=True)
            self._write(") ")
            self.node(node.body)
        elif isinstance(node, Verbatim):
            self._write(node.text)
        elif isinstance(node, Name):
            self._write(quote_name(node.name))
        else:
            self._write(_constant(node) if self._integers else _constant(node).removesuffix("L"))
        self._write(")" * bracketed)

    def _call(self, node: Call) -> None:
        # What stands to the left is found by a loop, since a + b + ... can be very deep.
        chain: list[Call] = []
        first: Node = node
        bracketed = False
        while isinstance(first, Call) and not bracketed:
            form, binding = _form(first)
            if form not in ("infix", "index", "call"):
                break
            chain.append(first)
            first = first.function if form == "call" else first.operands[0]
            holds = _open_end(first)
            regroups = binding in (*level.FROM_THE_RIGHT, level.COMPARE)
            bracketed = holds < binding or (holds == binding and regroups)
            bracketed |= form == "call" and _form(first)[0] == "control"
        if not chain:
            self._opening(node)
            return
        self.node(first, bracketed)
        for link in reversed(chain):
            self._continuation(link)

    def _continuation(self, node: Call) -> None:
        form, binding = _form(node)
        if form != "infix":
            self._write("(" if form == "call" else node.name)
            self._arguments(node.arguments[form == "index" :])
            self._write(")" if form == "call" else "]" * len(node.name))
            return
        is_spaced = node.name not in _UNSPACED
        self._write(f" {node.name} " if is_spaced else node.name)
        indented = is_spaced and binding >= level.TILDE and self._break_if_long(False)
        self._right_operand(node.operands[1], binding - (binding in level.FROM_THE_RIGHT))
        self._indent -= indented

    def _right_operand(self, node: Node, floor: int) -> None:
        form, binding = _form(node)
        self.node(node, form in ("infix", "atom") and binding <= floor and binding < level.POSTFIX)

    def _opening(self, node: Call) -> None:
        name, parts = node.name, node.operands
        if name in level.PREFIX:
            self._write(name)
            self._right_operand(parts[0], level.PREFIX[name])
            return
        before = {
            "(": ["("],
            "{": ["{ ", *["; "] * len(parts)],
            "if": ["if (", ") ", " else "],
            "for": ["for (", " in ", ") "],
            "while": ["while (", ") "],
            "repeat": ["repeat "],
        }.get(name, [])
        for text, part in zip(before, parts, strict=False):
            self._write(text)
            self.node(part)
        after = {"(": ")", "{": " }" if parts else "{ }"}
        self._write(after.get(name, "" if parts else name))

    def _arguments(self, arguments: tuple[Argument, ...], are_parameters: bool = False) -> None:
        indented = False
        for position, (name, value) in enumerate(arguments):
            if position:
                self._write(", ")
                indented = self._break_if_long(indented)
            if name is not None:
                self._write(quote_name(name) + ("" if are_parameters and value is None else " = "))
            if value is not None:
                self.node(value, _form(value) == ("infix", level.EQUALS))
        self._indent -= indented
