"""The verbs that hand each group over as a data frame."""

from collections.abc import Sequence

from ...._rlang.syntax import Call
from ...model.context import Context, constant
from ...model.kinds import Kind, OwnFunction, Untranslatable
from ...model.python import code
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import Value
from ..base.choosing import with_columns
from ..base.frame_parts import column_of
from ..base.frames import assigned
from ..list_columns import each_of, sorted_nest
from ..purrr.mapping import as_function
from ..tidyr.unnesting import keys_of, regrouped, unnested
from .evaluating import any_numbers, groups_of

_RESULTS = "results"


@translates("group_split", refuses="keep")
def _group_split(
    t: Context, _tbl: Value, *columns: Unevaluated, _keep: Value | None = None
) -> Value:
    data = any_numbers(_tbl)
    data = t.r("dplyr::group_by", data, *columns) if columns and not data.kind.groups else data
    if data.kind.has(Trait.ROWWISE):
        raise Untranslatable("group_split() of one row at a time")
    keys = list(groups_of(data.kind))
    dropped = [] if constant(t, _keep, True) else keys
    each = "rows.drop(columns=_2)" if dropped else "rows"
    template = f"[{each}.reset_index(drop=True) for rows in rstats.group_split(_0, _1)]"
    fields = tuple(field for field in data.kind.fields if field[0] not in dropped)
    rows = Kind("frame", fewest=1, fields=fields, item=data.kind.item, traits=Trait.TIBBLE)
    return Value(code(template, data, keys, dropped), Kind("list", item=rows))


@translates("group_nest", refuses="keep")
def _group_nest(t: Context, _tbl: Value, *columns: Unevaluated, _key: Value | None = None) -> Value:
    return regrouped(sorted_nest(t, _tbl, columns, constant(t, _key, "data")), Trait.NONE)


def _applied(t: Context, data: Value, f: Lazy, extra: Sequence[Value]) -> tuple[Value, Value]:
    """Call a function on each group's rows and, if it reads them, its keys.

    Return the nested groups, and the list of results.
    """
    nested = t.once(sorted_nest(t, data, (), _RESULTS), "groups")
    sequences = [each_of(column_of(nested, _RESULTS))]
    if isinstance(f, Call) and f.name == "~":
        takes_keys = bool(survey([f]).mentions.keys() & {".y", "..2"})
    else:
        own = t.function(f).kind.function
        takes_keys = isinstance(own, OwnFunction) and len(own.node.parameters) > 1
    if takes_keys:
        keys = with_columns(nested, keys_of(nested.kind))
        row = Kind("frame", size=1, fewest=1, fields=keys.kind.fields, traits=Trait.TIBBLE)
        rows = "(_0.iloc[[k]].reset_index(drop=True) for k in range(len(_1)))"
        sequences.append((code(rows, keys, nested), row))
    results, each = t.mapped(as_function(t, f, len(sequences)), sequences, extra, hint="rows")
    return nested, Value(results, Kind("list", item=each.kind), visible=each.kind.shape != "null")


@translates("group_map", "group_walk", refuses=".keep keep")
def _group_map(t: Context, _data: Value, _f: Lazy, *extra: Value) -> Value:
    _, results = _applied(t, _data, _f, extra)
    return results if t.invocation.entry.name == "group_map" else results.but(visible=False)


@translates("group_modify", refuses=".keep keep")
def _group_modify(t: Context, _data: Value, _f: Lazy, *extra: Value) -> Value:
    nested, results = _applied(t, _data, _f, extra)
    made = unnested(t, assigned(nested, {_RESULTS: results}), _RESULTS)
    return regrouped(made, Trait.NONE, keys_of(nested.kind))
