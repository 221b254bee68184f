"""Reading R code into the tree that R's own parser builds.

Like R, this turns ``a -> b`` into ``b <- a``, ``**`` into ``^`` and ``x |> f()`` into ``f(x)``.

References
----------
Pratt (1973), Top down operator precedence, Proceedings of POPL, 41-51.
"""

from collections.abc import Callable

from . import operators as level
from .syntax import (
    Argument,
    Call,
    Constant,
    Function,
    Name,
    Node,
    Program,
    RSyntaxError,
    Span,
    is_call,
    walk,
)
from .tokens import Token, tokenize

MOST_CHARACTERS = 2_000_000
# Brackets, branches and operands inside one another.
DEEPEST_NESTING = 100
# Operators in a row at one level, as in a + b + c.
LONGEST_CHAIN = 5000

_POSTFIX = ("(", "[", "[[", "$", "@")
_CONTROL = ("if", "for", "while", "repeat", "function", "return", "break", "next")


def parse(text: str, first_line: int = 1) -> Program:
    """Read a script. The lines of its nodes, though not of an error, count from ``first_line``."""
    if len(text) > MOST_CHARACTERS:
        reason = f"the code is longer than {MOST_CHARACTERS:,} characters. Split it"
        raise RSyntaxError.at(text, MOST_CHARACTERS, reason)
    tokens, comments = tokenize(text, first_line)
    return Program(_Parser(text, tokens).script(), comments)


def parse_expression(text: str) -> Node:
    """Read one expression, which may go on over several lines."""
    if len(text) > MOST_CHARACTERS:
        parse(text)
    return _Parser(text, tokenize(text)[0]).sole_expression()


class _Parser:
    def __init__(self, text: str, tokens: list[Token]) -> None:
        self._text, self._tokens, self._next = text, tokens, 0
        self._brackets: list[str] = []  # those that are open
        self._depth = 0
        self._placeholders: list[Name] = []  # each _ that no pipe has filled yet

    def script(self) -> list[Node]:
        statements = self._statements("end")
        self._refuse_placeholders()
        return statements

    def sole_expression(self) -> Node:
        self._brackets.append("(")
        node = self._expression(0)
        self._expect("end")
        self._refuse_placeholders()
        return node

    # Tokens

    def _peek(self) -> Token:
        """Return the next token. A line break counts only outside round and square brackets."""
        if self._brackets and self._brackets[-1] not in ("{", "if"):
            self._skip_line_breaks()
        return self._tokens[self._next]

    def _skip_line_breaks(self) -> None:
        while self._tokens[self._next].kind == "\n":
            self._next += 1

    def _take(self) -> Token:
        self._skip_line_breaks()
        token = self._tokens[self._next]
        self._next += token.kind != "end"
        return token

    def _expect(self, kind: str) -> Token:
        token = self._take()
        if token.kind != kind:
            raise self._unexpected(token, "" if kind == "end" else f"; expected {kind}")
        return token

    def _open(self, bracket: str) -> None:
        self._expect(bracket)
        self._brackets.append(bracket)

    def _close(self, bracket: str) -> None:
        self._expect(bracket)
        self._brackets.pop()

    def _since(self, first: Span) -> Span:
        """Return the span from ``first`` to the last token taken."""
        last = self._next - 1
        while self._tokens[last].kind == "\n":
            last -= 1
        end = self._tokens[last].span
        return Span(first.start, end.end, first.line, end.last_line)

    def _call(self, token: Token, first: Span, *operands: Node) -> Call:
        arguments = tuple(Argument(None, operand) for operand in operands)
        return Call(Name(token.kind, token.span), arguments, self._since(first))

    def _error(self, span: Span, reason: str) -> RSyntaxError:
        return RSyntaxError.at(self._text, span.start, reason)

    def _unexpected(self, token: Token, more: str = "") -> RSyntaxError:
        if token.kind == "end":
            return self._error(token.span, f"unexpected end of input{more}")
        found = self._text[token.span.start : token.span.end][:30]
        return self._error(token.span, f"unexpected {found!r}{more}")

    # Expressions

    def _statements(self, closer: str) -> list[Node]:
        statements: list[Node] = []
        while True:
            # Only inside braces may a semicolon follow nothing.
            while self._peek().kind == "\n" or (self._peek().kind == ";" and closer == "}"):
                self._next += 1
            if self._peek().kind in (closer, "end"):
                return statements
            statements.append(self._expression(0))
            if self._peek().kind in ("\n", ";"):
                self._next += 1
            elif self._peek().kind not in (closer, "end"):
                raise self._unexpected(self._peek())

    def _expression(self, floor: int, assigns: bool = True) -> Node:
        """Read for as long as operators bind more tightly than ``floor``.

        Without ``assigns``, as in an argument, ``=`` is not an operator.
        """
        self._depth += 1
        if self._depth > DEEPEST_NESTING:
            reason = f"the code is nested more than {DEEPEST_NESTING} deep. Name some of its parts"
            raise self._error(self._peek().span, reason)
        self._skip_line_breaks()
        first, previous = self._peek().span, 0
        node = self._operand()
        for _ in range(LONGEST_CHAIN):
            token = self._peek()
            binding = level.infix_level(token.kind)
            if token.kind in _POSTFIX:
                node = self._postfix(node, first)
            elif binding <= floor or (token.kind == "=" and not assigns):
                self._depth -= 1
                return node
            elif binding == previous == level.COMPARE:
                raise self._unexpected(token, "; join comparisons with &")
            else:
                node = self._infix(node, first, binding, assigns)
            previous = binding
        reason = f"more than {LONGEST_CHAIN} operators stand in a row. Name some of the parts"
        raise self._error(first, reason)

    def _infix(self, left: Node, first: Span, binding: int, assigns: bool) -> Node:
        token = self._take()
        right = self._expression(binding - (binding in level.FROM_THE_RIGHT), assigns)
        if binding == level.RIGHT_ASSIGN:
            arrow = token._replace(kind="<-" if token.kind == "->" else "<<-")
            return self._call(arrow, first, right, left)
        if token.kind == "|>":
            return self._pipe(left, right, self._since(first))
        return self._call(token, first, left, right)

    def _postfix(self, left: Node, first: Span) -> Node:
        token = self._peek()
        if token.kind in ("$", "@"):
            self._take()
            return self._call(token, first, left, self._name_or_string())
        self._open(token.kind)
        closer = ")" if token.kind == "(" else "]"
        arguments = self._list(closer, self._argument)
        if token.kind == "[[":
            self._expect("]")
        self._close(closer)
        if token.kind != "(":
            arguments = (Argument(None, left), *(arguments or [Argument(None, None)]))
            left = Name(token.kind, token.span)
        elif isinstance(left, Constant) and left.kind == "character":
            left = self._as_name(left)
        return Call(left, arguments, self._since(first))

    def _operand(self) -> Node:
        token = self._peek()
        if token.kind == "name" or _is_string(token):
            return self._qualified(self._name_or_string())
        if token.kind in ("(", "{"):
            self._open(token.kind)
            inside = [self._expression(0)] if token.kind == "(" else self._statements("}")
            self._close(")" if token.kind == "(" else "}")
            return self._call(token, token.span, *inside)
        self._take()
        if token.constant is not None:
            return token.constant
        if token.kind in level.PREFIX:
            return self._call(token, token.span, self._expression(level.PREFIX[token.kind]))
        if token.kind == "_":
            self._placeholders.append(Name("_", token.span))
            return self._placeholders[-1]
        return self._control(token)

    def _qualified(self, package: Node) -> Node:
        if self._peek().kind not in ("::", ":::"):
            return package
        colons = self._take()
        if self._peek().kind == "\n":
            raise self._unexpected(self._peek(), "; expected a name")
        return self._call(colons, package.span, package, self._name_or_string())

    def _name_or_string(self) -> Node:
        token = self._take()
        if token.kind != "name" and not _is_string(token):
            raise self._unexpected(token, "; expected a name")
        return token.constant or Name(token.name, token.span)

    def _as_name(self, string: Constant) -> Name:
        if string.value == "":
            raise self._error(string.span, "a name cannot be empty")
        return Name("NA" if string.value is None else str(string.value), string.span)

    # Arguments and parameters

    def _list(self, closer: str, item: Callable[[], Argument]) -> tuple[Argument, ...]:
        if self._peek().kind == closer:
            return ()
        items = [item()]
        while self._peek().kind == ",":
            self._take()
            items.append(item())
        return tuple(items)

    def _argument(self) -> Argument:
        before, token, name = self._next, self._take(), None
        is_null = token.constant is not None and token.constant.kind == "NULL"
        if self._peek().kind == "=" and (token.kind == "name" or _is_string(token) or is_null):
            self._take()
            name = token.name or "NULL"
            if token.constant is not None and not is_null:
                name = self._as_name(token.constant).name
        else:
            self._next = before
        is_empty = self._peek().kind in (",", ")", "]")
        return Argument(name, None if is_empty else self._expression(0, assigns=False))

    def _parameter(self) -> Argument:
        name = self._expect("name").name
        if self._peek().kind != "=":
            return Argument(name, None)
        self._take()
        return Argument(name, self._expression(0, assigns=False))

    # Control structures

    def _control(self, token: Token) -> Node:
        if token.kind in ("function", "\\"):
            return self._function(token)
        if token.kind in ("break", "next"):
            return self._call(token, token.span)
        if token.kind not in ("if", "for", "while", "repeat"):
            raise self._unexpected(token)
        parts = [] if token.kind == "repeat" else self._heading(token.kind)
        parts += self._branches() if token.kind == "if" else [self._expression(level.BODY)]
        return self._call(token, token.span, *parts)

    def _heading(self, keyword: str) -> list[Node]:
        self._open("(")
        parts: list[Node] = []
        if keyword == "for":
            variable = self._expect("name")
            parts.append(Name(variable.name, variable.span))
            self._expect("in")
        parts.append(self._expression(0, assigns=False))
        self._close(")")
        return parts

    def _branches(self) -> list[Node]:
        """A line break ends the first branch. Inside any bracket, ``else`` may still follow."""
        enclosing = [bracket for bracket in self._brackets if bracket != "if"][-1:]
        self._brackets.append("if")
        branches = [self._expression(level.BODY)]
        self._brackets.pop()
        before = self._next
        if enclosing:
            self._skip_line_breaks()
        token = self._tokens[self._next]
        if token.kind == "else":
            self._next += 1
            return [*branches, self._expression(level.BODY)]
        if self._next > before and enclosing != ["{"] and token.kind not in (",", ")", "]"):
            raise self._unexpected(token)
        self._next = before
        return branches

    def _function(self, token: Token) -> Function:
        self._open("(")
        parameters = self._list(")", self._parameter)
        self._close(")")
        if len({name for name, _ in parameters}) < len(parameters):
            raise self._error(token.span, "two parameters have the same name")
        return Function(parameters, self._expression(level.BODY), self._since(token.span))

    # Pipes

    def _pipe(self, left: Node, right: Node, span: Span) -> Node:
        if not isinstance(right, Call):
            raise self._error(right.span, "|> must be followed by a call, such as f()")
        right.span = span
        inside = {id(node) for node in walk(right)} if self._placeholders else set()
        holes = [name for name in self._placeholders if id(name) in inside]
        if holes:
            self._fill(right, holes[0], left)
            self._placeholders.remove(holes[0])
        elif _is_syntax(right.name):
            raise self._error(right.function.span, f"{right.name} cannot follow |>")
        else:
            right.arguments = (Argument(None, left), *right.arguments)
        return right

    def _fill(self, target: Call, hole: Name, value: Node) -> None:
        """Replace a placeholder that is a named argument, or the start of ``_$a[1]``."""
        owner = target
        while is_call(owner, *_POSTFIX[1:]) and owner.arguments:
            head = owner.arguments[0].value
            if head is hole:
                owner.arguments = (Argument(None, value), *owner.arguments[1:])
                return
            if not isinstance(head, Call):
                break
            owner = head
        if _is_syntax(target.name) or not any(n and v is hole for n, v in target.arguments):
            self._refuse_placeholders()
        target.arguments = tuple(
            Argument(n, value if v is hole else v) for n, v in target.arguments
        )

    def _refuse_placeholders(self) -> None:
        for name in self._placeholders:
            raise self._error(name.span, "_ can only be a named argument, once, of a call after |>")


def _is_string(token: Token) -> bool:
    return token.constant is not None and isinstance(token.constant.value, str)


def _is_syntax(name: str) -> bool:
    if name.startswith("%"):
        return name in ("%%", "%/%", "%*%")
    return name in (*_CONTROL, *_POSTFIX, *level.INFIX, "{", "!", "::", ":::") and name != ":="
