"""The table of R's functions. Each belongs to a package, and says which arguments it knows."""

import inspect
import keyword
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypedDict, TypeVar, Unpack

from ..._rlang.arguments import ArgumentMismatch, match_arguments
from ..._rlang.syntax import Constant, Name, Node
from .kinds import Kind, Untranslatable
from .traits import Class
from .values import Value

Builder = Callable[..., Value]
B = TypeVar("B", bound=Builder)
T = TypeVar("T")

DOTS = "..."
# The entry that shows a ggplot, or a list of them.
SHOW_PLOT = "the showing of plots"
# R's code, or a value that stands in for some.
Lazy = Node | Value
# These join the words of a parameter's name with underscores, where the others use dots.
_TIDYVERSE = {"dplyr", "haven", "purrr", "readr", "readxl", "stringr", "tibble", "tidyr"}
_TIDYVERSE |= {"forcats", "infer", "kableExtra", "lubridate", "rsample"}
_DOTTED = {"na_rm": "na.rm", "na_rm_": "na_rm", "var_equal": "var.equal"}
# These have functions of their own under the names of R's, which builders do not mean.
_MASKING = {"mosaic", "mosaicCore"}


class Unevaluated(NamedTuple):
    """An argument, untranslated. The node is None for an empty one."""

    label: str | None
    node: Lazy | None


class Invocation(NamedTuple):
    """A call as it was written."""

    entry: "Entry"
    arguments: tuple[Unevaluated, ...]


class Parameter(NamedTuple):
    """A parameter of a builder."""

    name: str  # in R
    keyword: str  # in Python
    is_lazy: bool = False  # whether it gets its argument untranslated
    is_required: bool = False
    by_position: bool = True  # False if R has others before it, which the builder lacks


class Options(TypedDict, total=False):
    """What an entry can say besides its parameters. Lists of R's names are split at spaces."""

    draws: bool  # it may draw random numbers
    ignores: str  # arguments that change no result
    refuses: str  # R's parameters that would otherwise pass for items of the dots
    first: str  # R evaluates this argument before those in front of it
    takes_dates: bool  # and the other elements that are SPECIAL
    minds_shape: bool  # it treats a vector and a matrix of one row differently


@dataclass(frozen=True)
class Entry:
    """How to translate a function. ``build`` takes a `Context`, and then the arguments."""

    package: str
    name: str
    build: Builder
    parameters: tuple[Parameter, ...]
    draws: bool = False
    ignores: str = ""
    refuses: str = ""
    first: str = ""
    takes_dates: bool = False
    minds_shape: bool = False

    @property
    def generic(self) -> str:
        """R's name for the function, even if this is its method for a class."""
        return self.name.partition(" of a ")[0]

    def match(
        self, arguments: Iterable[Unevaluated]
    ) -> tuple[dict[Parameter, Lazy], list[Unevaluated], list[Lazy]]:
        """Return the arguments by parameter; the dots; and those that change no result."""
        extras = (*self.ignores.split(), *self.refuses.split())
        known = {p.name: p for p in self.parameters}
        known |= {name: Parameter(name, "", by_position=False) for name in extras}
        named_only = [name for name, parameter in known.items() if not parameter.by_position]
        arguments = list(arguments)
        if self.package in _TIDYVERSE and arguments and tuple(arguments[-1]) == (None, None):
            arguments.pop()  # they allow a comma at the end
        matched, dots = match(self.generic, list(known), arguments, named_only)
        if refused := matched.keys() & self.refuses.split():
            raise Untranslatable(f"{self.name}() with the argument {min(refused)}")
        nodes = {known[name]: node for name, node in matched.items() if node is not None}
        if lacking := [p.name for p in self.parameters if p.is_required and p not in nodes]:
            raise Untranslatable(f"{self.name}() without its argument {lacking[0]}")
        return (
            {parameter: node for parameter, node in nodes.items() if parameter.keyword},
            [Unevaluated(*argument) for argument in dots],
            [node for parameter, node in nodes.items() if not parameter.keyword],
        )


# By name, and then by package.
TABLE: dict[str, dict[str, Entry]] = {}
_GENERICS: set[str] = set()


def enter(
    qualified: str, build: Builder, parameters: Iterable[Parameter], **options: Unpack[Options]
) -> None:
    """Enter a builder under a name such as "MASS::rlm"."""
    package, _, name = qualified.partition("::")
    entry = Entry(package, name, build, tuple(parameters), **options)
    assert TABLE.setdefault(name, {}).setdefault(package, entry) is entry, f"{qualified} twice"


def translates(*names: str, **options: Unpack[Options]) -> Callable[[B], B]:
    """Enter a builder, for the package that its folder or file is named after.

    Its parameters are R's, in R's order, and get Values. One that is annotated as Lazy gets its
    argument untranslated. After a ``*`` stand those that can only be given by name.
    """

    def decorate(build: B) -> B:
        for name in names:
            qualified = qualify(name, build.__module__)
            enter(qualified, build, _parameters_of(build, qualified), **options)
        return build

    return decorate


def qualify(name: str, module: str) -> str:
    """Put the package before a name that lacks one."""
    package = module.partition(".library.")[2].partition(".")[0] or "base"
    return name if name.partition("::")[2].strip(":") and name[0] != ":" else f"{package}::{name}"


def _parameters_of(build: Builder, qualified: str) -> list[Parameter]:
    return [
        Parameter(
            DOTS if p.kind is p.VAR_POSITIONAL else spelled_in_r(p.name, qualified),
            p.name,
            p.annotation in (Lazy, Lazy | None, Unevaluated),
            p.default is p.empty and p.kind is not p.VAR_POSITIONAL,
            p.kind is not p.KEYWORD_ONLY,
        )
        for p in list(inspect.signature(build).parameters.values())[1:]
    ]


def spelled_in_r(parameter: str, qualified: str) -> str:
    """Turn ``na_rm`` into na.rm, ``_data`` into .data, and ``from_`` into from."""
    stem = parameter.removesuffix("_")
    name = stem if keyword.iskeyword(stem) or stem in ("t", "method") else parameter
    # kbl() has the parameters of knitr's kable().
    if qualified.partition("::")[0] in _TIDYVERSE and qualified != "kableExtra::kbl":
        return f".{name[1:]}" if name.startswith("_") else _DOTTED.get(name, name)
    is_as_written = name in ("_data", "ordered_result") or (name, qualified) == (
        "se_fit",
        "generics::augment",
    )
    return name if is_as_written else name.replace("_", ".")


def entry_named(name: str) -> Entry:
    """Return the entry for "MASS::rlm", or for a name that only one package has in the table."""
    if name in TABLE:
        entries = TABLE[name].values()
        (only,) = [entry for entry in entries if entry.package not in _MASKING] or entries
        return only
    package, _, bare = name.partition("::")
    return TABLE[bare][package]


def method_for_dates(name: str) -> str:
    """Name the entry that stands in for one of base's when its first argument holds dates."""
    return f"{name} of dates"


def method_for_plots(name: str) -> str:
    """Name the entry that stands in for an operator when a ggplot, or a part, is on its left."""
    return f"{name} of plots"


def method_for_class(name: str, cls: Class) -> str:
    """Name the entry that stands in for a generic function whose first argument is of a class."""
    _GENERICS.add(name)
    return f"{name} of a {cls.value}"


def method_of(name: str, kind: Kind) -> Entry | None:
    """Return that entry, if there is one."""
    cls = Class.SERIES if kind.is_timed else kind.cls
    return next(iter(TABLE.get(f"{name} of a {cls and cls.value}", {}).values()), None)


def is_generic(name: str) -> bool:
    """Tell whether a function has a method for any class."""
    return name in _GENERICS


def may_draw_by_name(name: str) -> bool:
    """Tell whether any package's function of this name in the table draws."""
    return any(entry.draws for entry in TABLE.get(name, {}).values())


def match(
    function: str,
    parameters: Sequence[str],
    arguments: Iterable[tuple[str | None, T]],
    named_only: Collection[str] = (),
) -> tuple[dict[str, T], list[tuple[str | None, T]]]:
    """Match arguments as R does. Return them in the order of the parameters, and the dots."""
    try:
        return match_arguments(parameters, arguments, named_only=named_only)
    except ArgumentMismatch as error:
        what = f"the argument {error.label}" if error.label else "so many arguments"
        raise Untranslatable(f"{function}() with {what}") from None


def given(**arguments: Value | None) -> dict[str, Value]:
    """Keep the arguments that were passed, and are not NULL."""
    return {k: v for k, v in arguments.items() if v is not None and v.kind.shape != "null"}


def labelled(values: Iterable[Value]) -> list[Unevaluated]:
    """Pass values on as arguments, under the names that they came with."""
    return [Unevaluated(value.label, value) for value in values]


def word(node: Lazy | None) -> str:
    """Read an argument that is a name, or text that stands for one."""
    if isinstance(node, Name):
        return node.name
    if isinstance(node, Constant) and isinstance(node.value, str):
        return node.value
    raise Untranslatable("a name is computed")


def parameters_named(
    keywords: Iterable[str], qualified: str, required: Collection[str] = ()
) -> list[Parameter]:
    """Describe the parameters of a Python function that has R's, in R's order."""
    return [Parameter(spelled_in_r(k, qualified), k, is_required=k in required) for k in keywords]


# The entry that stands in for any other that is given an array of three or more dimensions.
FOR_ARRAYS = "function of arrays"
# The same, for a value that may be a vector, a matrix or a nested list.
FOR_TREES = "function of trees"
# The entry that wraps any other that the script calls, to hand names on to its result.
FOR_NAMES = "function with names"
# The same, for a time series.
FOR_SERIES = "function of time series"
# And for a value that the script has given attributes.
FOR_TAGGED = "function of tagged values"
