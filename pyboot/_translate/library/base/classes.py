"""R's classes, as far as a value's kind shows them."""

from ....rstats._values.coercion import SECONDS
from ...model.conditions import CLASSES_OF_CAUGHT, MESSAGE, exception_for
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, scalar
from ...model.python import call, code
from ...model.table import translates
from ...model.traits import MAY_BE_CAUGHT, Class, Trait
from ...model.values import Value, array, expected, is_number, literal
from .attributes import tagged

_OF_OBJECTS = {
    Class.RUN: ("boot",),
    Class.INTERVALS: ("bootci",),
    Class.LM: ("lm",),
    Class.GLM: ("glm", "lm"),
    Class.RLM: ("rlm", "lm"),
    Class.NLS: ("nls",),
    Class.COX: ("coxph",),
    Class.SURVREG: ("survreg",),
    Class.TEST: ("htest",),
    Class.DENSITY: ("density",),
}
_SUBCLASSES = {"aov": "aov", "glm.nb": "negbin"}
_OF_ELEMENTS = {"real": "numeric", "logical": "logical", "text": "character", "date": "Date"}
_OF_SHAPES = {"function": "function", "formula": "formula", "null": "NULL", "list": "list"}
# A value of a known kind has none of these classes, unless `_classes` says so.
_ALWAYS_KNOWN = {"data.frame", "factor", "matrix", "list", "formula", "function", "NULL"}


def _classes(kind: Kind) -> tuple[str, ...] | None:
    """Return R's classes for a value that is not a caught error, if they are known."""
    if kind.cls in _OF_OBJECTS and kind.maker in _SUBCLASSES:
        return (_SUBCLASSES[kind.maker], *_OF_OBJECTS[kind.cls])
    if kind.cls:
        return None if kind.has(Trait.PARTIAL) else _OF_OBJECTS.get(kind.cls)
    if kind.is_timed:
        return ("mts", "ts", "matrix", "array") if kind.is_grid else ("ts",)
    if kind.shape == "record":
        return kind.order or ("list",)
    if kind.shape == "tagged":
        return kind.order or _classes(kind.fields[0][1])
    if kind.shape == "frame":
        start = ("grouped_df",) * bool(kind.groups) + ("tbl_df", "tbl") * kind.has(Trait.TIBBLE)
        return (*start, "data.frame")
    if kind.has(Trait.COUNTS):
        return ("table",)
    if kind.is_grid:
        return ("matrix", "array")
    if kind.is_flat and (kind.element == "factor" or kind.has(Trait.LEVEL)):
        return ("factor",)
    if kind.is_flat and kind.element == "time":
        return ("POSIXct", "POSIXt")
    if kind.is_flat and (kind.element == "duration" or (is_number(kind) and kind.maker in SECONDS)):
        return ("difftime",)
    name = _OF_ELEMENTS.get(kind.element) if kind.is_flat else _OF_SHAPES.get(kind.shape)
    return (name,) if name else None


@translates("class", takes_dates=True)
def _class(t: Context, x: Value) -> Value:
    kind = x.kind
    if kind.cls is Class.CONDITION and kind.order == MESSAGE:
        return t.r("c", *map(literal, MESSAGE))
    if kind.traits & MAY_BE_CAUGHT and t.conditions:
        raise Untranslatable("the class of a caught error may be one of the script's own")
    possible = [trait for trait in CLASSES_OF_CAUGHT if kind.has(trait)]
    caught = [CLASSES_OF_CAUGHT[trait] for trait in possible]
    usual = caught[0] if kind.cls is Class.CONDITION else _classes(kind)
    if (
        usual is None
        and not caught
        and kind.is_flat
        and kind.element == "number"
        and not kind.missing
    ):
        return Value(
            code("'integer' if _0.dtype.kind == 'i' else 'numeric'", array(x)), scalar("text")
        )
    if caught and usual is None and is_number(kind):  # only the test for an error matters
        usual = ("numeric",)
    if usual is None or (usual == ("factor",) and "ordered" in t.files.mentioned):
        raise Untranslatable(f"the class of {kind.describe()} is not known")
    found = t.r("c", *map(literal, usual))
    is_unsure = kind.nullable or kind.traits & (Trait.ONE_OR_NULL | Trait.MAY_BE_UNSET)
    if is_unsure and kind.shape != "list":
        found = t.r("if", t.r("is.null", x), literal("NULL"), found)
    for trait in possible[kind.cls is Class.CONDITION :]:
        test = Value(code(_test_for([trait], possible), t.once(x)), scalar("logical"))
        found = t.r("if", test, t.r("c", *map(literal, CLASSES_OF_CAUGHT[trait])), found)
    return found


@translates("methods::is", takes_dates=True)
def _is(t: Context, object: Value, class2: Value) -> Value:
    """Unlike ``inherits``, it counts integers as numeric."""
    if constant(t, class2, "") == "numeric" and object.kind.is_flat:
        return t.r("is.numeric", object)
    return _inherits(t, object, class2)


@translates("inherits", takes_dates=True)
def _inherits(t: Context, x: Value, what: Value) -> Value:
    asked, kind = constant(t, what), x.kind
    wanted = {*asked} if isinstance(asked, tuple) else {asked}
    is_unknown = kind.shape == "unknown"
    if wanted <= t.conditions.keys() and (kind.traits & MAY_BE_CAUGHT or is_unknown):
        own = [exception_for(t.conditions[name].order) for name in sorted(wanted)]
        return Value(call("isinstance", x, tuple(own) if own[1:] else own[0]), scalar("logical"))
    possible = [trait for trait in CLASSES_OF_CAUGHT if kind.has(trait) or is_unknown]
    fitting = [trait for trait in possible if wanted & {*CLASSES_OF_CAUGHT[trait]}]
    others = wanted.difference(*CLASSES_OF_CAUGHT.values())
    if fitting and not others:
        return Value(code(_test_for(fitting, possible), t.once(x)), scalar("logical"))
    usual = () if kind.cls is Class.CONDITION or not others else _classes(kind)
    if fitting or (usual is None and (is_unknown or not others <= _ALWAYS_KNOWN)):
        raise Untranslatable(f"the class of {kind.describe()} is not known")
    if not others & {*(usual or ())}:
        t.once(x)  # for what it does
        return literal(False)
    template = "not isinstance(_0, Exception)" if possible else "_0 is not None"
    return (
        Value(code(template, x), scalar("logical")) if possible or kind.nullable else literal(True)
    )


def _test_for(fitting: list[Trait], possible: list[Trait]) -> str:
    if fitting == [Trait.MAY_BE_WARNING]:
        return "isinstance(_0, UserWarning)"
    if Trait.MAY_BE_WARNING in possible and Trait.MAY_BE_WARNING not in fitting:
        return "isinstance(_0, Exception) and not isinstance(_0, UserWarning)"
    return "isinstance(_0, Exception)"


@translates("class<-")
def _set_class(t: Context, x: Value, value: Value) -> Value:
    """A list keeps its classes in its kind, by which methods are chosen."""
    known = value.kind.known and constant(t, value)
    given = known if isinstance(known, tuple) else (known,)
    names = None if known is None else tuple(map(str, given))
    if names is None and value.kind.element == "text":
        raise Untranslatable("the class that is set is computed")
    is_plain = x.kind.is_flat or x.kind.shape == "tagged"
    if names and is_plain and any(word.endswith(f".{names[0]}") for word in t.files.mentioned):
        return tagged(t, x, names)
    if x.kind.shape != "record" or not names or "data.frame" in names:
        raise Untranslatable("a class is set on something other than a list with names")
    return x.but(kind=x.kind.but(order=names))


@translates("unclass")
def _unclass(t: Context, x: Value) -> Value:
    if x.kind.has(Trait.COUNTS) or (x.kind.shape == "named" and is_number(x.kind)):
        return x.but(kind=x.kind.lacking(Trait.COUNTS))
    if x.kind.element == "factor":
        return t.r("as.integer", x)
    if x.kind.shape != "record":
        raise expected("a list with names", x)
    return x.but(kind=x.kind.but(order=()))


@translates("typeof", "mode")
def _type_of(t: Context, x: Value) -> Value:
    is_mode, kind = t.invocation.entry.name == "mode", x.kind
    names = {"text": "character", "logical": "logical", "real": "double", "factor": "integer"}
    name = "list" if kind.shape in ("list", "record", "frame") else names.get(kind.element)
    if is_mode and kind.element in ("real", "integer", "number", "factor"):
        name = "numeric"
    if name is None:
        raise Untranslatable(f"the type of {kind.describe()} is not known")
    return literal(name)
