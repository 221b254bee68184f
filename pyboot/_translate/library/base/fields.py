"""The fields of runs, intervals, fits and other results, under R's names."""

from ...model.context import Context, constant, kind_of
from ...model.kinds import Kind, Untranslatable, matrix
from ...model.python import annotated, attribute, call, code, is_simple, lift
from ...model.table import Lazy, Unevaluated, method_for_class, translates
from ...model.traits import Class, Trait
from ...model.values import Value, literal, settled
from .conditions import message_of

# R's lists can be indexed by number too.
_ORDERS = {Class.RUN: ("t0", "t", "R", "data"), Class.CROSS_VALIDATION: ("call", "K", "delta")}
_LISTS = (
    Class.TEST,
    Class.POWER,
    Class.INTERVALS,
    Class.RUN,
    Class.CLUSTERS,
    Class.INTEGRAL,
    Class.HOLT_WINTERS,
)
# The entry for the fields of a fit that Python gives in another way.
PART_OF_A_FIT = "part of a fit"
NAMED_BY_CASE = "field with a value for each case"


def field_of(t: Context, x: Value, name: str) -> Value:
    """Take a field, by its name or the start of it."""
    if x.kind.cls is Class.CONDITION and name == "message":
        return message_of(x)
    names = [label for label, _ in x.kind.fields]
    longer = [label for label in names if label.startswith(name)]
    name = longer[0] if name not in names and len(longer) == 1 else name
    kind: Kind | None = x.kind.field(name)
    if kind is None and (
        x.kind.cls in (Class.SUMMARY, Class.FAMILY) or x.kind.field("coefficients")
    ):
        return t.r(PART_OF_A_FIT, x, literal(name))
    if kind is None:
        raise Untranslatable(f"the field {name} of {x.kind.describe()}")
    if kind.has(Trait.IN_DOUBT):
        t.caveat(kind.maker)
        kind = kind.but(traits=Trait.NONE, maker="")
    taken = attribute(x, name.replace(".", "_") + "_" * (name == "lambda"))
    plain = settled(Value(taken, kind, shared=True))
    if t.keeps_names and x.kind.fitting and name in ("residuals", "fitted.values"):
        return t.r(NAMED_BY_CASE, x, plain)
    if name != "t0" or not x.kind.has(Trait.NAMES_KNOWN) or not is_simple(x.code):
        return plain
    labelled_ = annotated(call("pd.Series", taken, attribute(x, "names")), plain=plain)
    return Value(labelled_, kind.but(shape="named"), shared=True)


def as_record(t: Context, x: Value, index: Lazy | None = None) -> Value:
    """Take apart a result that is a plain list in R. Any other value stays as it is."""
    if (
        x.kind.cls is not Class.OTHER
        or x.kind.order != tuple(dict(x.kind.fields))
        or not x.kind.order
    ):
        return x
    x = t.once(x, "found")
    wanted = (index and kind_of(t, index).words) or x.kind.order  # the others may be in doubt
    parts = {name: field_of(t, x, name) for name in x.kind.order if name in wanted}
    kind = Kind("record", fields=tuple((name, part.kind) for name, part in parts.items()))
    return t.named(Value(lift(parts), kind), "parts")


def _order_of(x: Value) -> tuple[str, ...]:
    return x.kind.order or _ORDERS.get(x.kind.cls or Class.OTHER, ())


@translates(*(method_for_class("[", cls) for cls in _LISTS))
def _some_fields(t: Context, x: Value, i: Value) -> Value:
    x = t.once(x, "found")
    if i.kind.element == "text":
        wanted = constant(t, i)
        names = wanted if isinstance(wanted, tuple) else (wanted,)
    else:
        # Positions can be left out only of an order that is known to its end.
        is_whole = i.kind.least > 0 or x.kind.names
        known = t.r("c", *map(literal, _order_of(x))) if is_whole else None
        names = (known and t.r("[", known, i).kind.words) or ()
    if not names:
        raise Untranslatable(f"fields of {x.kind.describe()} that are not known")
    if lacking := [name for name in names if not x.kind.field(name)]:
        raise Untranslatable(f"the field {lacking[0]} of {x.kind.describe()}")
    return t.r("list", *(Unevaluated(name, field_of(t, x, name)) for name in names))


def field_at(t: Context, x: Value, place: int) -> Value:
    """Take a field by its number."""
    order = _order_of(x)
    if x.kind.cls is Class.INTERVALS and not x.kind.names and place == len(order) + 1:
        kinds = "(_0.normal, _0.basic, _0.student, _0.percent, _0.bca)"
        node = code(f"[part for part in {kinds} if part is not None]", t.once(x, "found"))
        computed = t.named(Value(node, Kind("list")), "computed")
        return Value(code("_0[0]", computed), matrix(x.kind.fields[-1][1].size), shared=True)
    if not isinstance(place, int) or not 0 < place <= len(order):
        raise Untranslatable(f"field {place} of {x.kind.describe()}")
    return field_of(t, x, order[place - 1])
