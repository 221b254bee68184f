"""What R makes of an argument of another type than its function takes."""

import math

from ..model.context import Context
from ..model.items import or_empty
from ..model.kinds import SPECIAL, Untranslatable, scalar
from ..model.python import code, stop, stop_if
from ..model.table import DOTS, Entry, Parameter
from ..model.traits import MAY_BE_CAUGHT, Class, Trait
from ..model.values import Value, literal

_NO_TEXT = dict.fromkeys("+-*/^", "non-numeric argument to binary operator")
_MATHEMATICAL = ("log", "log2", "log10", "log1p", "sqrt", "exp", "abs", "round", "floor", "ceiling")
_NO_TEXT |= dict.fromkeys(_MATHEMATICAL, "non-numeric argument to mathematical function")
_NO_TEXT["sum"] = "invalid 'type' (character) of argument"
_DATES_AS_TEXT = {("setNames", "nm"), *((name, DOTS) for name in ("message", "stop", "warning"))}
_DATES_AS_TEXT |= {(f"{name}<-", "value") for name in ("names", "rownames", "colnames")}
_DATES_AS_ITEMS = ("Map", "map", "map2", "map_chr", "map_dbl", "map_int", "map_lgl", "walk")
_DATES_AS_NUMBERS = ("approx", "approxfun", "is.unsorted")
_KEEPING_NULL = {"(", "c", "list", "length", "class", "identical", "inherits", "isTRUE", "%||%"}
_KEEPING_NULL |= {"print", "invisible", "identity", "force"}
# These are given NULL on purpose.
_TAKING_NULL = {"cat", "message", "paste", "paste0", "toString", "sum", "max", "min", "any", "all"}
_TAKING_NULL |= {"%in%", "rbind", "cbind", "as.numeric", "as.character"}
_TAKING_EITHER = {
    "is.character",
    "is.list",
    "is.data.frame",
    "$",
    "(",
    "list",
    "invisible",
    "print",
}
_TAKING_WORDS = {"cat", "message", "paste", "paste0", "as.character", "writeLines", "toString"}
_TAKING_WORDS |= {"grepl", "sub", "gsub", "trimws", "nchar", "substr", "strsplit"}


def without_dates(t: Context, entry: Entry, parameter: Parameter, value: Value) -> Value:
    """A span between times serves as its number, and for some functions a date as its text."""
    is_moment = value.kind.element in ("date", "time")
    if is_moment and entry.name in _DATES_AS_ITEMS:
        return t.r("as.list", value).but(label=value.label)
    if is_moment and (entry.name, parameter.name) in _DATES_AS_TEXT:
        return t.r("as.character", value).but(label=value.label)
    if value.kind.element == "duration" or (is_moment and entry.name in _DATES_AS_NUMBERS):
        return t.r("as.numeric", value).but(label=value.label)
    if value.kind.element in SPECIAL:
        raise Untranslatable(f"{entry.name}() of dates, or of values with a class of their own")
    return value


def without_text(t: Context, function: str, words: Value) -> Value:
    """Raise R's error for text where a number is needed, since a handler waits for it."""
    kind = words.kind.item if words.kind.is_tree and words.kind.item else words.kind
    if not kind.is_flat or function not in _NO_TEXT or "error" not in t.session.catches:
        return words
    if kind.element == "plain" and words.kind.is_tree and function not in _MATHEMATICAL:
        template = "np.empty(0) if _0 is None else _0"  # an item may be NULL, which is no text
        words = words.but(code=code(template, t.once(words)))
    if kind.element == "plain":
        words, test = t.once(words), "np.asarray(_0).dtype.kind in 'UO'"
        if kind.has(Trait.GROWS) and function in _MATHEMATICAL:  # these refuse NULL too
            test += " or not len(_0)"
        t.emit(stop_if(code(test, words), _NO_TEXT[function]))
    if kind.element != "text":
        return words
    t.emit(stop(_NO_TEXT[function]))
    return literal(math.nan).but(kind=scalar(missing=True))


def without_errors(t: Context, function: str, value: Value) -> Value:
    """Give a function of text what R makes of an error, for a value that may be a caught one."""
    kind = value.kind
    is_error = kind.cls is Class.CONDITION
    is_words = function in _TAKING_WORDS and (is_error or kind.is_flat)
    if not is_words or not kind.traits & MAY_BE_CAUGHT or (is_error and function == "message"):
        return value
    t.caveat("R's text for a caught error also names the call that failed", "pass")
    value = t.once(value, "result")
    words = t.r("paste0", literal("Error: "), t.r("conditionMessage", value), literal("\n"))
    if is_error:
        return words
    usual = t.r("as.character", value.but(kind=kind.lacking(MAY_BE_CAUGHT)))
    return t.r(
        "if", Value(code("isinstance(_0, Exception)", value), scalar("logical")), words, usual
    )


def check_not_message(function: str, value: Value) -> None:
    """Refuse what may be a handler's text to a function that is written for a result."""
    if value.kind.has(Trait.MAY_BE_MESSAGE) and function not in _TAKING_EITHER:
        raise Untranslatable(f"{function}() of {value.kind.describe()} that may be a text instead")


def without_null(t: Context, function: str, parameter: Parameter, value: Value) -> Value:
    """To most functions NULL is a vector with nothing in it."""
    kind = value.kind
    if kind.has(Trait.MAY_BE_ABSENT):
        is_test = function.startswith("is.") and function != "is.na"
        is_stored = function.endswith("<-") and parameter.name == "value"
        is_needed = not (is_test or is_stored or function in _KEEPING_NULL)
    else:
        is_needed = (
            kind.shape == "scalar" and kind.has(Trait.MAY_BE_UNSET) and function in _TAKING_NULL
        )
    return or_empty(t.once(value, "found")) if is_needed and kind.is_flat else value
