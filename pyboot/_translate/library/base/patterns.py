"""Regular expressions. They stay as R has them, for the functions of rstats that read them."""

from collections.abc import Mapping

from .... import rstats
from ...._base.errors import BootError
from ...._rlang.regexes import Dialect, converted, replacer
from ...model.context import Context, constant
from ...model.kinds import ANY_FEW, Kind, Untranslatable, vector
from ...model.python import call
from ...model.table import translates
from ...model.values import Value, array, bare, literal, single
from .strings import as_passed, as_texts, foreseen, in_shape_of, texts_for


def checked(pattern: Value, dialect: Dialect, replacement: Value | None = None) -> Value:
    """Mark a pattern that is known, and would be refused when the script runs."""
    if pattern.kind.element != "text":
        raise Untranslatable("a pattern that is not text")
    pattern = single(pattern)
    try:
        if isinstance(known := pattern.kind.known, str):
            regex = converted(known, dialect)
            if replacement and isinstance(replacement.kind.known, str):
                replacer(replacement.kind.known, regex)
    except BootError as error:
        raise Untranslatable(str(error).rstrip(".")) from None
    return pattern


def flags_of(t: Context, **given: Value | None) -> dict[str, bool]:
    return {name: True for name, value in given.items() if constant(t, value, False)}


def dialect_of(flags: Mapping[str, bool]) -> Dialect:
    return "fixed" if "fixed" in flags else "perl" if "perl" in flags else "extended"


@translates("grepl", takes_dates=True)
def _grepl(
    t: Context,
    pattern: Value,
    x: Value,
    ignore_case: Value | None = None,
    perl: Value | None = None,
    fixed: Value | None = None,
) -> Value:
    flags, x = flags_of(t, ignore_case=ignore_case, perl=perl, fixed=fixed), as_passed(t, x)
    node = call("rstats.grepl", checked(pattern, dialect_of(flags)), x, **flags)
    return Value(node, texts_for(x, element="logical"))


@translates("grep", takes_dates=True)
def _grep(
    t: Context,
    pattern: Value,
    x: Value,
    ignore_case: Value | None = None,
    perl: Value | None = None,
    value: Value | None = None,
    fixed: Value | None = None,
    *,
    invert: Value | None = None,
) -> Value:
    gives_texts, inverts = constant(t, value, False), constant(t, invert, False)
    words, source = x.kind.words, pattern.kind.constant
    keeps_names = gives_texts and x.kind.shape == "named" and x.kind.element == "text"
    x = x if keeps_names else array(as_texts(t, x))
    x = t.once(x) if gives_texts else x
    found = _grepl(t, pattern, x, ignore_case, perl, fixed)
    found = t.r("!", found) if inverts else found
    made = t.r("[", x, found) if gives_texts else t.r("which", found)
    if not (words and isinstance(source, str)):
        return made
    # The result may choose columns, whose kinds then stay known.
    flags = flags_of(t, ignore_case=ignore_case, perl=perl, fixed=fixed)
    kept = [(k, w) for k, w in enumerate(words, 1) if rstats.grepl(source, w, **flags) != inverts]
    known = tuple(word if gives_texts else k for k, word in kept)
    if len(known) < 2:
        return made
    return made.but(kind=made.kind.but(constant=known, size=len(known), fewest=len(known)))


@translates("sub", "gsub", takes_dates=True)
def _substitute(
    t: Context,
    pattern: Value,
    replacement: Value,
    x: Value,
    ignore_case: Value | None = None,
    perl: Value | None = None,
    fixed: Value | None = None,
) -> Value:
    if x.kind.is_grid:
        return in_shape_of(
            t, x, lambda x: _substitute(t, pattern, replacement, x, ignore_case, perl, fixed)
        )
    flags, x = flags_of(t, ignore_case=ignore_case, perl=perl, fixed=fixed), as_passed(t, x)
    name, new = t.invocation.entry.name, single(replacement)
    pattern = checked(pattern, dialect_of(flags), new)
    node = call(f"rstats.{name}", pattern, new, x, **flags)
    made, function = (
        Value(node, texts_for(x, x.kind.missing or new.kind.missing)),
        getattr(rstats, name),
    )
    return foreseen(made, lambda word, *given: function(*given, word, **flags), x, pattern, new)


def pieces_for(x: Value, fewest: int = 0) -> Kind:
    """Return the kind of a list with some pieces of each text."""
    item = vector("text", fewest=fewest, missing=x.kind.missing, length_key=ANY_FEW)
    return Kind("list", size=x.kind.size, fewest=x.kind.fewest, item=item)


@translates("strsplit")
def _strsplit(
    t: Context, x: Value, split: Value, fixed: Value | None = None, perl: Value | None = None
) -> Value:
    if x.kind.shape == "named":
        x = t.once(x, "texts")
        return t.r("setNames", _strsplit(t, bare(x), split, fixed, perl), t.r("names", x))
    flags, x = flags_of(t, fixed=fixed, perl=perl), as_passed(t, x)
    split = literal("") if split.kind.shape == "null" else split
    return Value(
        call("rstats.strsplit", x, checked(split, dialect_of(flags)), **flags), pieces_for(x)
    )
