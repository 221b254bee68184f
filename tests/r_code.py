"""Generating R code at random, and flattening syntax trees so that they can be compared."""

from pyboot._rlang.syntax import Call, Constant, Name

ATOMS = (
    *("a", "b", "x.y", ".", "...", "..1", "`a b`", "`if`", "é", "T", "NULL", "NA", "NA_real_"),
    *("1", "2.50", "1e3", "1e5", "123456", "1e-04", ".5", "5.", "0x1F", "0x1.8p1", "7L", "1e2L"),
    *("TRUE", "Inf", "NaN", "NA_character_", "NA_integer_", "0.1234567890123456789"),
    *(
        '"s"',
        "'it\\'s'",
        '"a\\n\\t\\\\"',
        '"\\u00e9"',
        "'\"'",
        'r"(\\d)"',
        "R'--[a]-]--'",
        '"\\x41"',
    ),
    *("break", "next", "stats::sd", '"p":::"q"', "a_rather_long_name"),
)
BINARY = (
    *("+", "-", "*", "/", "^", "**", ":", "%%", "%/%", "%in%", "%*%", "%o%", "~", "?"),
    *("<", ">=", "==", "!=", "&", "&&", "|", "||", "<-", "<<-", "->", "->>", "=", ":="),
)
SHAPES = (
    *("-@", "+@", "!@", "~@", "?@", "(@)", "(@)", "f(@)", "f(@, n = @)", "f(, @, 'n' = )", "@(@)"),
    *("@[@]", "@[]", "@[, @, drop = @]", "@[[@]]", "@[@[@]]", "@$n", '@$"n"', "@\0n", "g(@, @, @)"),
    *("if (@) @", "if (@) @ else @", "if (@) @\nelse @", "for (i in @) @", "while (@) @"),
    *("repeat @", "function(p, q = @) @", "\\(p) @", "{@; @}", "{\n@\n@\n}", "{}", "@ # note\n"),
    *("@ |> f()", "@ |> f(@, n = _)", "@ |> _$n[@]", "@ |>\n f(@)", "@\n+ @", "@ -\n@"),
)


def expression(rng, depth):
    """Join pieces without regard to precedence, so that some of the results are not R."""
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(ATOMS)
    shape = rng.choice(SHAPES) if rng.random() < 0.55 else f"@ {rng.choice(BINARY)} @"
    first, *others = shape.split("@")
    return (first + "".join(expression(rng, depth - 1) + text for text in others)).replace(
        "\0", "@"
    )


def damaged(rng, text):
    """Delete, repeat or insert a few characters."""
    for _ in range(rng.randint(1, 2)):
        k = rng.randint(0, len(text))
        inserted = rng.choice(["", "", text[k : k + 3], *"()[]{},;=\"'`\\%#\n _.0eLx$|>-"])
        text = text[:k] + inserted + text[k + rng.randint(0, 2) :]
    return text


def flattened(node):
    """List a tree's parts, parents first, as flattened() in tests/live/test_parser.py does."""
    if node is None:
        return ["empty"]
    if isinstance(node, Name):
        return [f"name {node.name}"]
    if isinstance(node, Constant):
        return [f"{node.kind} {_value(node.value)}"]
    if isinstance(node, Call):
        kind, first, labelled = "call", node.function, node.arguments
    else:
        kind, first, labelled = "function", node.body, node.parameters
    parts = [part for name, value in labelled for part in (f"={name or ''}", *flattened(value))]
    return [f"{kind} {len(labelled)}", *flattened(first), *parts]


def _value(value):
    if value is None:
        return "NA"
    if isinstance(value, str):
        return f"'{value}"
    number = value.imag if isinstance(value, complex) else float(value)
    return f"{number:.17g}".replace("inf", "Inf").replace("nan", "NaN")
