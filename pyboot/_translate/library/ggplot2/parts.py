"""Plots and their parts as values, and reading the arguments of a part by a table."""

import ast
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from ...._rlang.syntax import Call
from ...model.bindings import DependsOnGap
from ...model.context import Context
from ...model.kinds import NULL, Kind, Untranslatable, scalar
from ...model.python import Code, call
from ...model.survey import function_name
from ...model.table import DOTS, Lazy, Unevaluated, match
from ...model.traits import Class
from ...model.values import Value

PLOT = Kind("object", cls=Class.PLOT)
# A plot or a part has these among its fields, where no script can reach them: that it draws random
# numbers when it is shown; that R's would draw others too; and R's title for an aesthetic.
DRAWS, IN_DOUBT, TITLE = "it draws", "it is in doubt", "the title of "

# Gives the code for an argument, or None to leave it out.
Reader = Callable[[Context, Lazy], Any]
# For each of R's arguments, its reader, with plotnine's name if that is not R's with underscores.
Readers = Mapping[str, Reader | tuple[str, Reader]]


def plotnine(name: str, /, *arguments: Any, **keywords: Any) -> ast.Call:
    """Build a call of one of plotnine's functions, leaving out the keywords that are None."""
    return call(ast.Name(name), *arguments, **keywords)


def part(
    node: Code, maker: str = "", titles: Iterable[str] = (), facts: Iterable[tuple[str, Kind]] = ()
) -> Value:
    """Make something to add to a plot. ``titles`` are the aesthetics that it gives a title."""
    kind = Kind("object", cls=Class.PLOT_PART, fields=tuple(dict(facts).items()))
    return Value(node, kind.but(maker=maker, extras=frozenset(titles)))


def flagged(kind: Kind, *flags: str) -> Kind:
    """Note that a plot draws random numbers, or is in doubt."""
    return kind.but(fields=tuple((dict(kind.fields) | dict.fromkeys(flags, NULL)).items()))


def flags_of(*kinds: Kind) -> list[str]:
    """Return what `flagged` has noted of any of some plots or parts."""
    return [flag for flag in (DRAWS, IN_DOUBT) if any(kind.field(flag) for kind in kinds)]


def title_fact(aesthetic: str, words: str) -> tuple[str, Kind]:
    """Note the title that R gives an aesthetic, where plotnine would give another."""
    return TITLE + aesthetic, scalar("text", constant=words)


def matched(t: Context, options: Sequence[Unevaluated], by_position: str = "") -> dict[str, Lazy]:
    """Name the arguments of the call at hand. R's first parameters are ``by_position``."""
    name = t.invocation.entry.name
    given = [(label, node) for label, node in options if node is not None]
    found, rest = match(name, [*by_position.split(), DOTS], given)
    if any(label is None for label, _ in rest):
        raise Untranslatable(f"{name}() with so many arguments that have no name")
    return found | {str(label).replace("colour", "color"): node for label, node in rest}


def lacks(t: Context, what: str, reason: Untranslatable | None = None) -> None:
    """Mark a plot that is drawn without something. Where R is at hand, it draws the plot."""
    if isinstance(reason, DependsOnGap):
        reason.lost.mark.is_needed = True
    t.caveat(f"the plot lacks {what}" + (f": {reason}" if reason else ""), guided="refuse")


def read(
    t: Context,
    options: Mapping[str, Lazy],
    readers: Readers,
    ignored: Collection[str] = (),
    needed: Collection[str] = (),
) -> dict[str, Any]:
    """Return plotnine's keywords. An argument that cannot be had is marked, unless ``needed``."""
    keywords, whose = dict[str, Any](), t.invocation.entry.name
    for name, node in options.items():
        if (entry := readers.get(name)) is None:
            if name not in ignored:
                lacks(t, f"the setting {name} of {whose}()")
            continue
        keyword, reader = entry if isinstance(entry, tuple) else (name.replace(".", "_"), entry)
        try:
            with t.attempt():
                found = reader(t, node)
        except Untranslatable as reason:
            if name in needed:
                raise
            lacks(t, f"the setting {name} of {whose}()", reason)
        else:
            keywords |= {} if found is None else {keyword: found}
    return keywords


def head_of(node: Lazy | None) -> str:
    """Name the function that some code calls, without its package."""
    return function_name(node) if isinstance(node, Call) else ""


def arguments_of(node: Lazy, parameters: str) -> dict[str, Lazy]:
    """Match the arguments of a small helper, such as ``unit``, that is read where it stands."""
    assert isinstance(node, Call)
    given = [(label, value) for label, value in node.arguments if value is not None]
    return dict(match(head_of(node), parameters.split(), given)[0])
