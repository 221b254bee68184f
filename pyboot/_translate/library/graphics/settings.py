"""The arguments that R's plots share, and the frame round a plot."""

import ast
from collections.abc import Sequence

from ...._rlang.deparser import deparse
from ...model.context import Context, constant
from ...model.kinds import Literals, Untranslatable
from ...model.python import Code, annotated, call, code, lift, method, unwrapped
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, may_draw_by_name
from ...model.values import NOTHING, Value, bare, flat
from ..base.masks import among
from ..base.templates import joined, pieces_of
from .plotmath import as_words, label

FRAME = "main sub xlab ylab xlim ylim log add axes ann asp bty frame frame.plot xaxt yaxt las"
# Settings that change how a plot looks, and not what it shows. So do cex.axis and its like.
_LOOK_NAMES = """
adj angle ann asp axes bg border box bty cex code col family fg fill font frame horiz inset las lend
length line ljoin lty lwd mai mar mgp ncol offset oma omi pch pos pt pty seg srt sub tck tcl text
xaxp xaxs xaxt xpd yaxp yaxs yaxt
"""
_LOOKS = frozenset(_LOOK_NAMES.split())
_TEXTS = ("main", "sub", "xlab", "ylab", "legend", "labels", "title", "text", "names", "names.arg")
_STYLE = (ast.Expr(code("plt.style.use('pyboot.r')")),)


class Settings:
    """A plot's settings. Those of its looks may be dropped; any other that is, is marked."""

    def __init__(self, t: Context, options: Sequence[Unevaluated], reads: str = FRAME) -> None:
        """``reads`` lists the settings that the caller sees to. Their names may be shortened."""
        self._t, self._nodes, self._values = t, dict[str, Lazy](), dict[str, Value | None]()
        self.unnamed = [node for name, node in options if not name and node is not None]
        self._data: Value | None = None
        known = reads.split()
        for name, node in options:
            if not name or node is None:
                continue
            if name not in known and name.partition(".")[0] not in _LOOKS:
                name = next((whole for whole in known if whole.startswith(name)), name)
                if name not in known:
                    t.caveat(f"the plot lacks its setting {name}")
            self._nodes[name] = node
        for name, node in self._nodes.items():
            if any(map(may_draw_by_name, _called(node))):  # whether or not it is used
                self._values[name] = t.named(t.value(node), name)

    def has(self, name: str) -> bool:
        return name in self._nodes

    def take(self, *names: str) -> None:
        """Give the arguments that have no name to those of some parameters that lack one."""
        for name in names:
            if self.unnamed and name not in self._nodes:
                self._nodes[name] = self.unnamed.pop(0)

    def suggest(self, name: str, default: Lazy) -> None:
        self._nodes.setdefault(name, default)

    def look_among(self, data: Value | None) -> None:
        """Let settings name a frame's columns, as they may beside a formula."""
        self._data = data

    def node(self, name: str) -> Lazy | None:
        return self._nodes.get(name)

    def value(self, *names: str) -> Value | None:
        """Translate the first of some settings that is there, if that can be done."""
        name = next((name for name in names if name in self._nodes), None)
        if name is not None and name not in self._values:
            self._values[name] = self._translated(name)
        return None if name is None else self._values[name]

    def _translated(self, name: str) -> Value | None:
        t, node = self._t, self._nodes[name]
        try:
            with t.attempt():
                value = label(t, node) if name in _TEXTS else among(t, self._data, node)
                if value.kind.shape not in ("null", "function") and name not in ("data", "breaks"):
                    value = flat(value)
        except Untranslatable as reason:
            if any(_may_draw(t, name) for name in _called(node)):
                raise
            if name not in _LOOKS or name in ("col", "fill"):
                t.caveat(f"the plot lacks its setting {name}: {reason}")
            return None
        return None if value.kind.shape == "null" else value

    def known(self, *names: str) -> Literals | None:
        """Return a setting that chooses the code."""
        value = self.value(*names)
        if value is None:
            return None
        try:
            return constant(self._t, value)  # type: ignore[no-any-return]
        except Untranslatable as reason:
            if names[0] not in _LOOKS:
                self._t.caveat(f"the plot lacks its setting {names[0]}: {reason}")
            return None

    def words(self, name: str, default: str | None = None) -> Code | None:
        """Return a title or the label of an axis. R writes each of several on its own line."""
        value = self.value(name)
        if self.known("ann") is False or (name == "main" and is_null(self.node(name))):
            return lift("")
        if value is None:
            return None if default is None else lift(default)
        if value.kind.shape != "scalar":
            return method("\n", "join", self._t.r("paste", value))
        is_blank = value.kind.element == "none"
        return lift("") if is_blank else joined(pieces_of(self._t, value, 15)).code

    def limits(self, name: str) -> Code | None:
        value = self.value(name)
        return as_argument(value)

    def labels(self, **defaults: str | None) -> dict[str, Code | None]:
        """Return the texts round a plot, under R's names."""
        texts = {name: self.words(name, defaults.get(name)) for name in ("main", "xlab", "ylab")}
        if self.has("sub") and (under := self.words("sub")):
            above = texts["xlab"]
            texts["xlab"] = code("_0 + '\\n' + _1", above, under) if above else under
        return texts


def as_argument(value: Value | None) -> Code | None:
    """Write a setting without its labels, and constants as a list."""
    return None if value is None else unwrapped(bare(value))


def is_null(node: Lazy | None) -> bool:
    return node is not None and not isinstance(node, Value) and deparse(node) == "NULL"


def _called(node: Lazy) -> set[str]:
    return set() if isinstance(node, Value) else set(survey([node]).called)


def _may_draw(t: Context, name: str) -> bool:
    """Tell a call that cannot be left out without a word about the random numbers."""
    return may_draw_by_name(name) or bool(t.scope.find(name, function=True))


def styled(node: Code) -> Code:
    """Have the script that holds a plot begin by asking for R's look."""
    return annotated(node, setup=_STYLE)


def given_axes(t: Context, settings: Settings) -> Code | None:
    """Return the axes for a function of rstats to draw on, unless it is to make a figure."""
    if settings.known("add"):
        return call("plt.gca")
    return code("next(_0)", t.session.panels) if t.session.panels else None


def start_plot(t: Context, settings: Settings) -> None:
    if not settings.known("add"):
        panels = t.session.panels
        t.emit(styled(code("plt.sca(next(_0))", panels) if panels else call("plt.figure")))


def finish_plot(t: Context, settings: Settings, **defaults: str | None) -> Value:
    """Write the labels, and set the axes."""
    if settings.known("add"):
        return NOTHING
    texts = zip(("title", "xlabel", "ylabel"), settings.labels(**defaults).values(), strict=True)
    options = {name: words for name, words in texts if getattr(words, "value", words) != ""}
    options |= {name: settings.limits(name) for name in ("xlim", "ylim")}
    set_axes(t, settings, **options)
    return NOTHING


def changes_axes(settings: Settings) -> bool:
    """Tell whether `set_axes` may have something to do."""
    return any(map(settings.has, ("log", "axes", "xaxt", "yaxt"))) or settings.known("las") == 2


def set_axes(t: Context, settings: Settings, **given: Code | None) -> None:
    has_axes = settings.known("axes") is not False
    options: dict[str, Code | str | Value | None] = {
        f"{axis}scale": "log" for axis in "xy" if axis in str(settings.known("log") or "")
    }
    options |= given | {"aspect": settings.value("asp")}
    for axis in "xy":
        if not has_axes or settings.known(f"{axis}axt") == "n":
            options[f"{axis}ticks"] = lift([])
    if any(value is not None for value in options.values()):
        t.emit(call("plt.gca().set", **options))
    if settings.known("las") in (2, 3):
        t.emit(call("plt.xticks", rotation=90))
    if not has_axes and not settings.known("frame", "frame.plot"):
        t.emit(code("plt.gca().spines[:].set_visible(False)"))
    elif settings.known("bty") in ("n", "l", "L") or settings.known("frame", "frame.plot") is False:
        t.emit(code("plt.gca().spines[['top', 'right']].set_visible(False)"))


def label_of(node: Lazy | None) -> str | None:
    """Return the label that R makes of an argument's code."""
    if node is None or isinstance(node, Value):
        return None
    return as_words(" ".join(deparse(node).split()))
