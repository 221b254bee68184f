"""The package tibble."""

from ..._rlang.syntax import Call, Constant, Name
from ..model.context import Context
from ..model.kinds import Trait, Untranslatable
from ..model.python import code
from ..model.survey import survey
from ..model.table import Unevaluated, translates
from ..model.values import Value
from .base.frames import frame_of_columns
from .dplyr.evaluating import any_numbers, heading


@translates("as_tibble", takes_dates=True)
def _as_tibble(t: Context, x: Value) -> Value:
    """A tibble's rows have no names."""
    if x.kind.has(Trait.COUNTS):
        raise Untranslatable("a table of counts is made a tibble")
    if x.kind.is_flat:
        return _marked(frame_of_columns({"value": x}))
    made = any_numbers(t.r("as.data.frame", x))
    return _marked(Value(code("_0.reset_index(drop=True)", made), made.kind))


def _marked(data: Value) -> Value:
    return data.but(kind=data.kind.but(traits=data.kind.traits | Trait.TIBBLE))


@translates("tibble", "data_frame", refuses=".rows .name_repair")
def _tibble(t: Context, *columns: Unevaluated) -> Value:
    """Each column sees those before it."""
    values: dict[str, Value] = {}
    mentioned = [c.node for c in columns if isinstance(c.node, Call | Name)]
    used = survey(mentioned).mentions
    with t.masked(lambda wanted, further: values.get(wanted) or further()):
        for column in columns:
            name, value = heading(column), t.value(column.node or Constant(None, "NULL"))
            if not value.kind.is_flat:
                raise Untranslatable(f"{value.kind.describe()} is made a column of a tibble")
            values[name] = t.once(value, name) if used[name] else value
    return _marked(frame_of_columns(values))


@translates("pillar::glimpse", ignores="width")
def _glimpse(t: Context, x: Value) -> Value:
    return t.r("str", x)
