"""How tightly R's operators bind. A higher number binds more tightly."""

HELP, BODY, EQUALS, ASSIGN, RIGHT_ASSIGN, TILDE, OR, AND, NOT = range(1, 10)
COMPARE, SUM, PRODUCT, SPECIAL, RANGE, SIGN, POWER, POSTFIX = range(10, 18)

INFIX = {
    "?": HELP,
    "=": EQUALS,
    **dict.fromkeys(("<-", "<<-", ":="), ASSIGN),
    **dict.fromkeys(("->", "->>"), RIGHT_ASSIGN),
    "~": TILDE,
    **dict.fromkeys(("|", "||"), OR),
    **dict.fromkeys(("&", "&&"), AND),
    **dict.fromkeys(("<", ">", "<=", ">=", "==", "!="), COMPARE),
    **dict.fromkeys(("+", "-"), SUM),
    **dict.fromkeys(("*", "/"), PRODUCT),
    "|>": SPECIAL,
    ":": RANGE,
    "^": POWER,
}
PREFIX = {"?": HELP, "~": TILDE, "!": NOT, "-": SIGN, "+": SIGN}
FROM_THE_RIGHT = (EQUALS, ASSIGN, POWER)


def infix_level(operator: str) -> int:
    """Return the level of a binary operator, or 0 for anything else."""
    is_special = len(operator) > 1 and operator[0] == operator[-1] == "%"
    return SPECIAL if is_special else INFIX.get(operator, 0)
