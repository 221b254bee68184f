"""Cutting each case's time at risk into spells."""

import ast

from ...._rlang.syntax import Call, Name, Node
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, vector
from ...model.python import call, code, lift, method
from ...model.survey import function_name
from ...model.table import translates
from ...model.values import Value, array, column_names, frame, numeric
from ..base.frames import with_keywords
from ..base.masks import among


@translates("survSplit")
def _split(
    t: Context,
    formula: Value,
    data: Value,
    *,
    id: Value | None = None,
    cut: Value,
    episode: Value | None = None,
    start: Value | None = None,
    end: Value | None = None,
    event: Value | None = None,
) -> Value:
    data, tree = t.once(frame(data), "frame"), formula.kind.tree
    response, terms = tree.operands if tree and len(tree.operands) == 2 else (None, None)
    is_plain = isinstance(response, Call) and not any(label for label, _ in response.arguments)
    parts = (
        response.operands
        if is_plain and isinstance(response, Call) and function_name(response) == "Surv"
        else []
    )
    kept = _kept(data, terms, parts) if terms and len(parts) in (2, 3) else None
    if kept is None:
        raise Untranslatable("survSplit() of other things than Surv() and columns that are known")
    *entry, stop, status = (t.once(array(numeric(among(t, data, part))), "times") for part in parts)
    has_gaps = code("np.isnan(_0).any()", [*entry, stop])
    t.emit(ast.Assert(code("not _0", has_gaps), lift("R keeps a case that lacks a time")))
    first = (
        entry[0] if entry else t.named(Value(code("np.zeros(len(_0))", data), vector()), "entry")
    )
    edges = t.named(
        Value(code("np.hstack([-np.inf, np.unique(_0), np.inf])", cut), vector()), "edges"
    )
    overlaps = code("np.less.outer(_0, _2[1:]) & np.greater.outer(_1, _2[:-1])", first, stop, edges)
    pairs = t.named(Value(call("np.nonzero", overlaps), Kind("list")), "spells")
    rows, bands = (
        t.named(Value(code("_0[_1]", pairs, k), vector("integer")), hint)
        for k, hint in enumerate(("case", "band"))
    )
    templates = {
        "start": "np.maximum(_0[_3], _5[_4])",
        "end": "np.minimum(_1[_3], _5[_4 + 1])",
        "event": "np.where(_1[_3] <= _5[_4 + 1], rstats.Surv(_1, _2).status.to_numpy()[_3], 0)",
    }
    names = {"start": constant(t, start, "tstart"), "end": constant(t, end, "tstop")}
    names["event"] = constant(t, event, "event")
    for role, part, chosen in zip(
        ("event", "end", "start"), parts[::-1], (event, end, start), strict=False
    ):
        names[role] = part.name if isinstance(part, Name) and not chosen else names[role]
    columns = {constant(t, id): "_3 + 1"} if id else {}
    columns |= {names[role]: template for role, template in templates.items()}
    columns |= {constant(t, episode): "_4 + 1"} if episode else {}
    cells = {k: code(v, first, stop, status, rows, bands, edges) for k, v in columns.items()}
    cases = code(
        "_0.iloc[_1]",
        data if kept == column_names(data.kind) else code("_0[_1]", data, list(kept)),
        rows,
    )
    fields = {name: dict(data.kind.fields)[name] for name in kept}
    fields |= {name: Kind("column", "number", status.kind.missing) for name in cells}
    node = with_keywords(method(method(cases, "reset_index", drop=True), "assign"), cells)
    return Value(node, Kind("frame", fewest=data.kind.fewest, fields=tuple(fields.items())))


def _kept(data: Value, terms: Node, response: list[Node]) -> tuple[str, ...] | None:
    """Return the columns that the right side names. A dot keeps all, the times among them."""
    if isinstance(terms, Name) and terms.name == ".":
        return column_names(data.kind) if all(isinstance(part, Name) for part in response) else None
    if isinstance(terms, Call) and terms.name == "+":
        left, right = (_kept(data, part, response) for part in (terms.operands * 2)[:2])
        return left and right and tuple(dict.fromkeys(left + right))
    return (terms.name,) if isinstance(terms, Name) and data.kind.field(terms.name) else None
