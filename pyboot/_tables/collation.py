"""The order in which R sorts text in an English locale, which is that of the library ICU.

Texts are compared by their letters, then by their accents, and last by case and form (Unicode
Technical Standard 10). Spaces and punctuation count, and come first. The tables cover the Latin,
Greek and Cyrillic alphabets and the common symbols.
"""

# ruff: noqa: RUF001 (characters that look alike are the subject here)

import functools
import itertools
import sys
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from .._base.errors import warn

Key: TypeAlias = tuple[tuple[int, ...], ...]

_SPACES = "\t\n\v\f\r\x85\u2028\u2029 "
_PUNCTUATION = "‾_‗-‐‒–—―⁓,;:!¡?¿‽.·'‹›\"«»()[]{}‖§¶@*/\\&#%‰‱†‡•‣‧⁃′※"
_SYMBOLS = (
    "`´˜^¯˘˙¨˚˝¸˛ʹʺˆˇ°©®←→↑↓↔↕∀∂∃∅∆∇∈∏∑+±÷×<=>¬|¦~−∓∕⁄∖∗∘∙√∝∞∧∨∩∪∫∼≃≅≈≡≤≥¤¢$£¥₡₣₤₦₩₪₫€₭₮₱₲₴₵₸₹₺₼₽₾₿"
)
_DIGITS = "0123456789"
_LATIN = "abƀɓcƈdɖɗeǝəɛfƒgǥɠɣhʻiıɨjkƙlmnɲŋoɔpqĸrsʃtŧuʉvʋwxyƴzƶʒþʼ"
_GREEK = "αβγδεζηθικλμνξοπρστυφχψω"
_CYRILLIC = "абвгдђеєжзѕиійјклљмнњопрстћуфхцчџшщъыьэюя"
_BASES = _SPACES + _PUNCTUATION + _SYMBOLS + _DIGITS + _LATIN + _GREEK + _CYRILLIC

# Marks that ICU keeps for characters that Unicode does not take apart. These are noncharacters.
_M1, _M2, _M3, _M4, _DOT = "\ufdd0", "\ufdd1", "\ufdd2", "\ufdd3", "\ufdd4"
_ACCENTS = (
    "\u0332\u0313\u0314\u0301\u0300\u0306\u0302\u030c\u030a\u0342\u0308\u030b\u0303\u0307\u0338"
    "\u0327\u0328\u0304\u0335\u0305\u0309\u030f\u0310\u0311\u031b\u0323\u0324\u0325\u0326\u032d"
    f"\u032e\u0330\u0331\u0345{_M1}{_M2}{_M3}{_M4}{_DOT}"
)
_STROKED = {"ø": "o\u0338", "đ": "d\u0335", "ħ": "h\u0335", "ł": "l\u0335", "ŀ": f"l{_DOT}"}
_MARKED = {
    "æ": f"a{_M1}e",
    "œ": f"o{_M1}e",
    "ß": f"s{_M1}s",
    "ð": f"d{_M1}",
    "ſ": f"s{_M2}",
    "ґ": f"г{_M2}",
    "‘": f"'{_M1}",
    "’": f"'{_M2}",
    "‚": f"'{_M3}",
    "‛": f"'{_M4}",
    "“": f'"{_M1}',
    "”": f'"{_M2}',
    "„": f'"{_M3}',
    "‟": f'"{_M4}',
}
# Pairs that are read as one character.
_CONTRACTIONS = {"и\u0306": "й", "И\u0306": "Й", "l·": "ŀ", "L·": "Ŀ"}
# Besides control characters: the soft hyphen, zero-width and direction marks, the byte order mark.
_INVISIBLE = "\xad\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\ufe0f\ufeff"

# The variants of one letter, in order. The tags are those of Unicode's decompositions.
_FORMS = (
    *("", "<wide>", "<compat>", "<font>"),
    *("capital", "capital<wide>", "capital<compat>", "capital<font>"),
    *("<super>", "<sub>", "<final>", "<noBreak>", "capital<super>", "<fraction>"),
)
# Where a variant sorts as what it decomposes to: Latin; from spaces to Roman numerals, without
# Planck's constant; ligatures; wide ASCII.
_VARIANTS = ((0xA0, 0x2FF), (0x2000, 0x210E), (0x2110, 0x218F), (0xFB00, 0xFB04), (0xFF01, 0xFF5E))

# Between the ranks of known characters there is room for all the others, by code point.
_ROOM = sys.maxunicode + 1
_RANKS = {base: (position + 1) * _ROOM for position, base in enumerate(_BASES)}


class _Weights(NamedTuple):
    """What one part of a character counts for at each level of a comparison. 0 is nothing."""

    letter: int
    accent: int
    form: int
    is_known: bool = True


def collation_key(text: str) -> Key:
    """Return a key that sorts text as R does in English: _, <, 1, a, A, á, b."""
    parts = [weights for _, weights in _parts(text)]
    return tuple(tuple(part[level] for part in parts if part[level]) for level in range(3))


def sort_texts(texts: Iterable[str], name: str = "the labels") -> list[str]:
    """Sort distinct texts as R does, with a warning if an unknown character decides the order."""
    ordered = sorted(texts, key=collation_key)
    for first, second in itertools.pairwise(ordered):
        unknown = _unknown_decider(first, second)
        if unknown is not None:
            warn(
                f"pyboot does not know where R sorts the character {unknown!r}, so the order of "
                f"{name}, such as {str(first)!r} before {str(second)!r}, may not be R's. To fix "
                "the order, pass a pd.Categorical with R's levels as its categories."
            )
            break
    return ordered


def _unknown_decider(first: str, second: str) -> str | None:
    """Return a character of unknown order that two texts are compared by, if there is one."""
    if first.isascii() and second.isascii():
        return None
    parts = _parts(first), _parts(second)
    letters = ([part for part in own if part[1].letter] for own in parts)
    pairs = itertools.zip_longest(*letters, fillvalue=("", _Weights(0, 0, 0)))
    differing = (pair for pair in pairs if pair[0][1].letter != pair[1][1].letter)
    deciding = next(differing, None) or itertools.chain(*parts)
    return next((character for character, weights in deciding if not weights.is_known), None)


def _parts(text: str) -> list[tuple[str, _Weights]]:
    if not text.isascii():
        for pair, single in _CONTRACTIONS.items():
            text = text.replace(pair, single)
    return [(character, weights) for character in text for weights in _weigh(character)]


@functools.cache
def _weigh(character: str, tag: str = "") -> tuple[_Weights, ...]:
    """Take a character apart. ``tag`` is the form of the variant that it is itself a part of."""
    small = character.lower()
    form = "capital" * (small != character) + tag
    if small in _RANKS and character in (small, small.upper()) and form in _FORMS:
        return (_Weights(_RANKS[small], 1, _FORMS.index(form) + 1),)
    if character in _ACCENTS:
        return (_Weights(0, _ACCENTS.index(character) + 2, 1),)
    if character in _INVISIBLE or unicodedata.category(character) == "Cc":
        return ()
    spelling, own_tag = _decomposition(character)
    if not spelling:
        return (_guess(character),)
    return tuple(weights for part in spelling for weights in _weigh(part, tag or own_tag))


def _decomposition(character: str) -> tuple[str, str]:
    """Return the characters that this one sorts as, if any, and the tag of its form."""
    if character == "ς":
        return "σ", "<final>"
    small = character.lower()
    for table, tag in ((_STROKED, ""), (_MARKED, "<compat>")):
        if small in table:
            return table[small] if small == character else table[small].upper(), tag
    fields = unicodedata.decomposition(character).split()
    tag = fields.pop(0) if fields and fields[0].startswith("<") else ""
    is_variant = any(first <= ord(character) <= last for first, last in _VARIANTS)
    if tag and not (is_variant and tag in _FORMS):
        return "", ""
    return "".join(chr(int(field, 16)) for field in fields), tag


def _guess(character: str) -> _Weights:
    """Put an unknown symbol before the digits, and anything else after the known letters."""
    after = _SYMBOLS[-1] if unicodedata.category(character)[0] in "PSZ" else _BASES[-1]
    return _Weights(_RANKS[after] + ord(character), 1, 1, is_known=False)
