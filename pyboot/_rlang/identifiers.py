"""R's rule for names that need no backticks, and its way of making other text follow it."""

import re
import unicodedata
from collections.abc import Iterable

RESERVED = frozenset(
    {"if", "else", "repeat", "while", "function", "for", "in", "next", "break"}
    | {"TRUE", "FALSE", "NULL", "Inf", "NaN"}
    | {"NA", "NA_integer_", "NA_real_", "NA_character_", "NA_complex_"}
)


def is_syntactic(name: str) -> bool:
    """Tell whether ``make.names`` would leave a name as it is."""
    return _made_syntactic(name) == name


def make_names(names: Iterable[str], unique: bool = False) -> list[str]:
    """Make names syntactic. With ``unique``, those that already were get the first claim."""
    given = list(names)
    made = [_made_syntactic(name) for name in given]
    if not unique:
        return made
    order = sorted(range(len(made)), key=lambda k: made[k] != given[k])
    by_position = dict(zip(order, make_unique(made[k] for k in order), strict=True))
    return [by_position[k] for k in range(len(made))]


def make_unique(names: Iterable[str], sep: str = ".") -> list[str]:
    """Add .1, .2 and so on to repeated names, passing over any that are taken."""
    result = list(names)
    taken = set(result)
    repeats: dict[str, int] = {}
    for position, name in enumerate(result):
        if name not in repeats:
            repeats[name] = 0
            continue
        while result[position] in taken:
            repeats[name] += 1
            result[position] = f"{name}{sep}{repeats[name]}"
        taken.add(result[position])
    return result


def _made_syntactic(name: str) -> str:
    if not (name and _is_letter(name[0])) and not re.match(r"\.(?![0-9])", name):
        name = "X" + name
    name = "".join(c if _is_letter(c) or c in "0123456789_" else "." for c in name)
    return name + "." if name in RESERVED else name


def _is_letter(character: str) -> bool:
    """Follow the C library, for which other scripts' digits and vowel signs are letters too."""
    if character.isascii():
        return character.isalpha()
    if character.isalpha() or unicodedata.category(character) in ("Nd", "Nl", "Mc"):
        return True
    return unicodedata.category(character) == "Mn" and not unicodedata.combining(character)
