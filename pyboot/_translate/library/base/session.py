"""The search path, options and clocks."""

import re

from ...._rlang.deparser import deparse
from ...model.context import Context, constant, kind_of
from ...model.kinds import NULL, Untranslatable, scalar, vector
from ...model.packages import attached, catalogue
from ...model.python import code, text
from ...model.rows import row
from ...model.session import Place
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.traits import Trait
from ...model.values import NOTHING, Value, literal, single
from .masks import columns_of
from .printing import digits_of


@translates("interactive")
def _interactive(t: Context) -> Value:
    return literal(False)


# Options that change how things look, and no value.
_HARMLESS = re.compile(
    r"scipen|width|max\.print|show\.signif\.stars|prompt|continue|repos|timeout|encoding"
    r"|boot\.ncpus|mc\.cores|useFancyQuotes|dplyr\.summarise\.inform|tidyverse\.quiet"
    r"|device|keep\.source|show\.error\.messages|nwarnings"
    r"|(cli|crayon|kableExtra|formatR|DT|rmarkdown|tinytex|htmlwidgets|datatable\.print)[._].*"
    r"|(repr|knitr|tibble|pillar|readr|xtable|htmltools|ggplot2|dplyr\.print)[._].*"
)


def attach_package(t: Context, name: str) -> Value:
    """Translate the attaching of a package, which Python has no need of."""
    if name not in catalogue():
        t.caveat(
            f"pyboot does not know the package {name}, which may mask functions used below", "pass"
        )
    t.session = attached(t.session, name)
    return literal(True).but(visible=False)


@translates("library", "require", ignores="quietly warn.conflicts verbose lib.loc")
def _library(t: Context, package: Lazy, *, character_only: Value | None = None) -> Value:
    if not constant(t, character_only):
        return attach_package(t, word(package))
    name = t.value(package).kind
    if not isinstance(name.known, str) and not name.among:
        raise Untranslatable("it attaches a package whose name is computed")
    # Python attaches nothing, so an edit of the names needs no check.
    *_, last = (
        attach_package(t, each) for each in ([str(name.known)] if name.known else name.among)
    )
    return last


@translates("requireNamespace", ignores="quietly")
def _require_namespace(t: Context, package: Value) -> Value:
    """It attaches nothing."""
    single(package)
    return literal(True).but(visible=False)


@translates("attach", ignores="warn.conflicts")
def _attach(t: Context, what: Value) -> Value:
    if not t.scope.is_top or what.source is None:
        raise Untranslatable("attach() of something other than a variable, or inside a function")
    name, uses = what.source, t.scope.survey
    # R attaches a copy, which no later assignment changes, and no function's variable hides.
    if uses.assigned[name] > 1 or name in uses.changed or name in uses.inner:
        what = t.named(Value(code("_0.copy()", what), what.kind), f"attached_{name}")
    mask = columns_of(t, what.but(rows=text(what)), before_variables=False)
    t.session = t.session.but(search=(*t.session.search, Place(name, mask)))
    return NOTHING


@translates("detach", ignores="unload force")
def _detach(t: Context, name: Lazy | None = None) -> Value:
    search = t.session.search
    if isinstance(name, Value):
        raise Untranslatable("detach() of a name that is computed")
    label = deparse(name).strip("\"'`") if name else search[-1].name
    is_package = label.startswith("package:") if name else not search[-1].mask
    label = label.removeprefix("package:")
    places = [k for k, p in enumerate(search) if p.name == label and is_package != bool(p.mask)]
    if not places and not is_package:
        raise Untranslatable("detach() of something that is not known to be attached")
    if name is None and search[-1].doubt:
        raise Untranslatable(
            f"what it detaches depends on the path taken at line {search[-1].doubt}"
        )
    gone = places if is_package else places[-1:]
    t.session = t.session.but(search=tuple(p for k, p in enumerate(search) if k not in gone))
    return NOTHING


@translates("options")
def _options(t: Context, *settings: Unevaluated) -> Value:
    """Its value stands for the options as they were, which it can be given again."""
    before = NULL.but(maker="options", setting=t.session.digits, names=t.session.contrasts)
    for label, node in settings:
        if label is None and node and (old := kind_of(t, node)).maker == "options":
            t.session = t.session.but(digits=int(old.known_numbers[0]), contrasts=old.names)
        elif label is None or node is None:
            raise Untranslatable("options() as a question, or of a list")
        elif not _HARMLESS.fullmatch(label):
            _set_option(t, label, t.value(node))
    return NOTHING.but(kind=before)


def _set_option(t: Context, name: str, value: Value) -> None:
    if name == "boot.parallel":
        t.session = t.session.but(is_parallel=value.kind.constant != "no")
    elif name == "contrasts" and len(codings := value.kind.words or ()) == 2:
        t.session = t.session.but(contrasts=codings)
    elif name == "digits":
        t.session = t.session.but(digits=digits_of(value))
    elif name == "warn" and not value.kind.most < 2:
        raise Untranslatable("the option warn = 2, which turns R's warnings into errors")
    elif name != "warn" and (name, value.kind.constant) != ("stringsAsFactors", False):
        raise Untranslatable(f"the option {name}, which may change later results")


@translates("gc", ignores="verbose reset full")
def _collect(t: Context) -> Value:
    return NOTHING


row("base::Sys.time", "time.time", scalar(traits=Trait.CLOCK))
row(
    "base::proc.time",
    "np.array([time.process_time(), 0, time.time()])",
    vector("real", 3, names=("user.self", "sys.self", "elapsed")),
)


@translates("commandArgs")
def _arguments(t: Context, trailingOnly: Value | None = None) -> Value:
    if not constant(t, trailingOnly, False):
        raise Untranslatable("commandArgs() with R's own arguments")
    return Value(
        code("np.array(sys.argv[1:], dtype=object)"), vector("text", traits=Trait.OPTIONAL)
    )


@translates("getOption")
def _option(t: Context, x: Value, default: Value | None = None) -> Value:
    del default
    name = constant(t, x, "")
    # The session has only a bound on the digits, once the script may have set them.
    if name != "digits" or not (t.session.digits == 7 or _is_straight(t)):
        raise Untranslatable(f"the option {name} is read, whose value is not known")
    return literal(t.session.digits)


def _is_straight(t: Context) -> bool:
    is_branching = t.scope.survey.called & {"if", "for", "while", "repeat"}
    return t.scope.is_top and not is_branching and t.session.digits < digits_of(NOTHING)
