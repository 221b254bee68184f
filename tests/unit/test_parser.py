"""The R parser: positions, comments, errors and limits. tests/live compares its trees with R's."""

import pickle
import random

import pytest

from pyboot._rlang.deparser import deparse
from pyboot._rlang.parser import (
    DEEPEST_NESTING,
    LONGEST_CHAIN,
    MOST_CHARACTERS,
    parse,
    parse_expression,
)
from pyboot._rlang.syntax import Name, RSyntaxError, call, walk
from tests.r_code import damaged, expression, flattened


def bracketed(node):
    if isinstance(node, Name):
        return node.name
    return f"({' '.join([node.name, *map(bracketed, node.operands)])})"


@pytest.mark.parametrize(
    ("code", "tree"),
    [
        ("-a^b", "(- (^ a b))"),
        ("-a:b", "(: (- a) b)"),
        ("a^-b*c", "(* (^ a (- b)) c)"),
        ("a^b**c", "(^ a (^ b c))"),
        ("a - b - c", "(- (- a b) c)"),
        ("a:b %in% c * d", "(* (%in% (: a b) c) d)"),
        ("!a == b & c", "(& (! (== a b)) c)"),
        ("a = b <- c -> d", "(= a (<- b (<- d c)))"),
        ("a |> f(b) |> g(n = _)", "(g (f a b))"),
        ("a * b:c |> f()", "(* a (f (: b c)))"),
        ("a$b[c][[d]]", "([[ ([ ($ a b) c) d)"),
        ("if (a) b else c + d", "(if a b (+ c d))"),
    ],
)
def test_precedence(code, tree):
    assert bracketed(parse_expression(code)) == tree


def test_statements_and_comments_know_their_places():
    text = '# first\nx <- c(1,  # one\n  2)\n\ns <- "#\n"; f(y)  # last'
    statements, comments = parse(text)
    assert [(s.span.line, s.span.last_line) for s in statements] == [(2, 3), (5, 6), (6, 6)]
    sources = [text[s.span.start : s.span.end] for s in statements]
    assert sources == ["x <- c(1,  # one\n  2)", 's <- "#\n"', "f(y)"]
    assert [(c.text, c.span.line) for c in comments] == [
        ("# first", 1),
        ("# one", 2),
        ("# last", 6),
    ]


def test_windows_line_ends():
    unix = "a <- 'x\ny' # c\nif (a) {\n  b\n}\n"
    ours, theirs = parse(unix), parse(unix.replace("\n", "\r\n"))
    assert list(map(flattened, ours.statements)) == list(map(flattened, theirs.statements))
    assert theirs.comments[0].text == "# c"


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("x <- 1\ny <- (2 +)", r"line 2, column 10: unexpected '\)'"),
        ("f(a b)", r"line 1, column 5: unexpected 'b'; expected \)"),
        ("if (a) b\nelse c", "line 2, column 1: unexpected 'else'"),
        ("a;; b", "line 1, column 3: unexpected ';'"),
        ("f(1,\n", "line 2, column 1: unexpected end of input"),
        ("\n  'abc", "line 2, column 3: this ' is never closed"),
        ('read.csv("C:\\data")', r"column 10: \\d is not an escape; write a backslash as \\\\"),
        ("a < b < c", "column 7: unexpected '<'; join comparisons with &"),
        ("x <- \u201ca\u201d", "column 6: unexpected character"),
        ("x |> y", r"column 6: \|> must be followed by a call"),
        ("x |> f(_)", "column 8: _ can only be a named argument"),
        ("1e+", r"column 1: 1e\+ is not a number"),
    ],
)
def test_an_error_gives_line_and_column(code, message):
    with pytest.raises(RSyntaxError, match=message) as caught:
        parse(code)
    assert pickle.loads(pickle.dumps(caught.value)).line == caught.value.line


@pytest.mark.parametrize(
    "shape", ["(@)", "f(@)", "{@}", "-@", "a[@]", "a^@", "function(p = @) a", "if (a) b else @"]
)
def test_nesting_is_limited(shape):
    before, after = shape.split("@")
    deep = before * (DEEPEST_NESTING - 1) + "a" + after * (DEEPEST_NESTING - 1)
    assert deparse(parse_expression(deep)).replace(" ", "") == deep.replace(" ", "")
    with pytest.raises(RSyntaxError, match=f"nested more than {DEEPEST_NESTING} deep"):
        parse(before * 10_000 + "a" + after * 10_000)


@pytest.mark.parametrize("link", [" + a", "$a", "[a]", "(a)"])
def test_long_chains_need_no_recursion(link):
    text = "a" + link * (LONGEST_CHAIN - 1)
    assert deparse(node := parse_expression(text)) == text
    assert sum(1 for _ in walk(node)) > 2 * LONGEST_CHAIN - 2
    with pytest.raises(RSyntaxError, match="operators stand in a row"):
        parse(text + link * 2)


def test_size_is_limited():
    for reader in parse, parse_expression:
        with pytest.raises(RSyntaxError, match="longer than 2,000,000 characters"):
            reader("(" * (MOST_CHARACTERS + 1))


def test_a_built_tree_gets_the_brackets_that_it_needs():
    a, total = Name("a"), call("+", Name("b"), Name("c"))
    assert deparse(call("*", total, call("-", a, total))) == "(b + c) * (a - (b + c))"
    assert deparse(call("^", call("-", a), call("^", a, a))) == "(-a)^a^a"
    assert deparse(call("+", call("*", a, call("!", a)), a)) == "(a * !a) + a"


def test_fuzzing_gives_a_syntax_error_or_a_tree_that_can_be_written_back():
    rng, read = random.Random(1), 0
    for _ in range(3000):
        text = expression(rng, 3)
        text = damaged(rng, text) if rng.random() < 0.7 else text
        try:
            statements = parse(text).statements
        except RSyntaxError as error:
            assert 1 <= error.line <= text.count("\n") + 1  # noqa: PT017
            continue
        for node in statements:
            assert 0 <= node.span.start < node.span.end <= len(text)
            written = deparse(node)
            assert deparse(parse_expression(written)) == written
            read += 1
    assert read > 1000
