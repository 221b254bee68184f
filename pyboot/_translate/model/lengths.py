"""When two vectors may differ in length, so that R would recycle one.

Long vectors that are paired are taken to fit, which NumPy checks. Short ones are often meant to be
recycled, so they get plain code only if they are known to fit: by their sizes, or by their
``length_key``, which says where a short vector got a length that is not known.
"""

from collections.abc import Sequence

from .kinds import ANY_FEW, SHORT, Kind
from .python import text
from .values import Value


def may_differ(first: Kind, second: Kind) -> bool:
    """Tell whether the code must allow for two lengths, or numbers of rows."""
    if first.size is not None and second.size is not None:
        return first.size != second.size
    if first.length_key == second.length_key not in ("", ANY_FEW):
        return False
    return first.is_short or second.is_short


def may_be_single(kind: Kind) -> bool:
    """Tell whether a vector may prove to have one element."""
    return kind.size is None and kind.fewest < 2 and not kind.is_timed


def keyed(result: Value, arguments: Sequence[Value]) -> Value:
    """Note that what a function makes of a few values, or of small counts, is short too."""
    kind = result.kind
    has_length = kind.is_flat or kind.shape == "frame"
    if not has_length or kind.size is not None or kind.length_key or kind.fewest > SHORT:
        return result
    if not arguments or not all(_is_slight(value.kind) for value in arguments):
        return result
    return result.but(kind=kind.but(length_key=text(result)))


# The key of the differences between groups. There are nearly always two, and so one difference.
BETWEEN_GROUPS = "between groups"


def key_of_groups(groups: Value) -> str:
    """Return the key of anything that has one element for each of a few groups."""
    return f"groups of {text(groups)}" if groups.kind.is_short else ""


def _is_slight(kind: Kind) -> bool:
    if kind.shape != "scalar":
        return kind.is_short and kind.shape != "null"
    if isinstance(kind.known, str):  # the name of a file, perhaps
        return False
    return kind.element == "logical" or max(kind.known_numbers, default=kind.most) <= SHORT
