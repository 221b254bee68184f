"""The package tibble."""

import itertools

from ..._rlang.syntax import Call, Constant, Name
from ..model.context import Context
from ..model.kinds import Trait
from ..model.survey import survey
from ..model.table import Unevaluated, translates, word
from ..model.values import Value, literal


@translates("as_tibble")
def _as_tibble(t: Context, x: Value) -> Value:
    made = t.r("data.frame", value=x) if x.kind.is_flat else t.r("as.data.frame", x)
    return made.but(kind=made.kind.but(traits=Trait.TIBBLE))


@translates("tibble", "data_frame", refuses=".rows .name_repair")
def _tibble(t: Context, *columns: Unevaluated) -> Value:
    values: dict[str, Value] = {}
    mentioned = [c.node for c in columns if isinstance(c.node, Call | Name)]
    used = survey(mentioned).mentions
    with t.masked(lambda wanted, further: values.get(wanted) or further()):
        for column in columns:
            name = column.label or word(column.node)
            value = t.value(column.node or Constant(None, "NULL"))
            values[name] = t.once(value, name) if used[name] else value
    made = t.r(
        "data.frame", *itertools.starmap(Unevaluated, values.items()), check_names=literal(False)
    )
    return made.but(kind=made.kind.but(traits=Trait.TIBBLE))


@translates("pillar::glimpse", ignores="width")
def _glimpse(t: Context, x: Value) -> Value:
    return t.r("str", x)
