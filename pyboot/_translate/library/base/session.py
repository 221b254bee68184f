"""The session: packages, seeds, options and clocks."""

from ...._rlang.syntax import Call, Name
from ...model.data_sets import find_data, seek_data
from ...model.kinds import Kind, Untranslatable, scalar, vector
from ...model.lines import assignment
from ...model.python import call, code
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import NOTHING, Value, constant, count, effect, literal
from ...walk.assigning import bind
from ...walk.statements import body
from ...walk.translator import Translator
from .language import word


@translates("library", "require", "requireNamespace", "p_load")
def _library(t: Translator, *packages: Unevaluated) -> Value:
    if any(package.label == "character.only" for package in packages):
        raise Untranslatable("the package's name is computed")
    t.packages += [word(package.node) for package in packages if package.label in (None, "package")]
    return literal(True).but(visible=False)


@translates("data")
def _data(t: Translator, *names: Unevaluated, package: Value | None = None) -> Value:
    packages = [constant(package)] if package else t.packages
    for item in names:
        name = word(item.node)
        found = find_data(name, packages)
        if found is None and t.top.survey.mentions[name] <= isinstance(item.node, Name):
            continue  # nothing reads it, and R only warns if there is no such data set
        found = found or seek_data(name, packages)
        if found is None:
            raise Untranslatable(f"it is not known which package has the data set {name}")
        bind(t, name, found)
    return NOTHING


@translates("set.seed")
def _set_seed(
    t: Translator,
    seed: Value,
    kind: Value | None = None,
    normal_kind: Value | None = None,
    sample_kind: Value | None = None,
) -> Value:
    generator = _generator(constant(kind), constant(normal_kind))
    rule = constant(sample_kind, t.sample_kind)
    node = call(
        "set_seed",
        count(seed),
        kind=generator or t.generator,
        sample_kind=_completed(rule, ("Rounding", "Rejection")),
    )
    t.sample_kind = t.generator = None
    t.awaits_seed = False
    if not t.scope.loops and t.scope is t.top:
        t.doubt = None
    return effect(t.drawing(node))


def _completed(start: str | None, words: tuple[str, ...]) -> str | None:
    found = [word for word in words if start and word.startswith(start)]
    if start not in (None, "default") and len(found) != 1:
        raise Untranslatable(f"the random generator {start}")
    return words[-1] if start == "default" else found[0] if found else None


def _generator(kind: str | None, normal_kind: str | None) -> str | None:
    _completed(normal_kind, ("Inversion",))
    return _completed(kind, ("L'Ecuyer-CMRG", "Mersenne-Twister"))


@translates("RNGkind")
def _rng_kind(
    t: Translator,
    kind: Value | None = None,
    normal_kind: Value | None = None,
    sample_kind: Value | None = None,
) -> Value:
    """pyboot changes the kinds with the next seed, so draws before that are in doubt."""
    t.generator = _generator(constant(kind), constant(normal_kind)) or t.generator
    t.sample_kind = constant(sample_kind, t.sample_kind)
    t.awaits_seed = True
    return NOTHING


@translates("RNGversion")
def _rng_version(t: Translator, vstr: Value) -> Value:
    numbers = tuple(int(part) for part in str(constant(vstr)).split(".") if part.isdigit())
    if numbers < (1, 7):
        raise Untranslatable("the random generators of R before 1.7")
    return _rng_kind(t, sample_kind=literal("Rounding" if numbers < (3, 6) else "Rejection"))


@translates(
    "options",
    "gc",
    "flush.console",
    "?",
    "help",
    "install.packages",
    "sessionInfo",
    "opts_chunk$set",
    "opts_knit$set",
)
def _housekeeping(t: Translator, *arguments: Unevaluated) -> Value:
    for option in arguments:
        if option.label in ("contrasts", "na.action", "stringsAsFactors"):
            raise Untranslatable(f"the option {option.label}, which changes later results")
        if option.label == "boot.parallel":
            t.is_parallel = getattr(option.node, "value", None) != "no"
        if option.label == "eval":
            raise Untranslatable("a default for eval, which decides the chunks that run")
    return NOTHING


@translates("Sys.time")
def _now(t: Translator) -> Value:
    return Value(call("time.time"), scalar())


@translates("system.time")
def _system_time(t: Translator, expr: Lazy) -> Value:
    if isinstance(expr, Value):
        raise Untranslatable("system.time() of a computed value")
    started = t.named(_now(t), "started")
    t.before += body(t, expr)
    return Value(code("time.time() - _0", started), Kind("object", tag="duration"))


@translates("proc.time")
def _process_time(t: Translator) -> Value:
    return Value(
        code("np.array([time.process_time(), 0, time.time()])"),
        vector("real", 3, names=("user.self", "sys.self", "elapsed")),
    )


@translates("interactive")
def _interactive(t: Translator) -> Value:
    return literal(False)


@translates("rm", "remove")
def _remove(t: Translator, *names: Unevaluated, list: Lazy | None = None) -> Value:
    """Python's variables stay, but the names now mean what they meant before."""
    bindings = t.scope.bindings
    is_everything = isinstance(list, Call) and list.name == "ls"
    gone = [*bindings] if is_everything else [word(n.node) for n in names if n.label is None]
    if len(bindings.maps) > 2 and t.attached:
        raise Untranslatable("a variable that may hide an attached column is removed in a block")
    if len(bindings.maps) > 2:  # a branch or a loop, after which R could not read it either
        return NOTHING
    for name in gone:
        for layer in bindings.maps:
            layer.pop(name, None)
        if name in t.data_sets and t.scope is t.top and t.top.survey.assigned[name]:
            binding, loading = t.data_sets[name]
            t.before.append(assignment(binding.name, loading))
    return NOTHING
