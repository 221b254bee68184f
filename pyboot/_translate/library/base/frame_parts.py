"""Taking rows and columns of a data frame."""

import ast
import dataclasses
import itertools
import keyword
import math
from collections.abc import Iterable

import pandas as pd

from ...model.context import Context, constant
from ...model.kinds import (
    NULL,
    NUMERIC,
    Kind,
    Untranslatable,
    common_element,
)
from ...model.python import (
    Code,
    call,
    code,
    is_simple,
    lift,
    text,
    whole_number,
)
from ...model.values import (
    ANY_COLUMN,
    Value,
    column_names,
    width_of,
)
from .elements import (
    across,
    along,
    as_several,
    elements,
    rows_after,
    with_gaps,
)
from .indices import Index, one_place

_MOST_NAMES = 6


def frame_part(x: Value, rows: Index, columns: Index, drop: bool) -> Value:
    if x.kind.extras and columns.form != "all":  # it takes only keys; see nesting.py
        x = x.but(kind=x.kind.but(item=None, extras=frozenset()))
    names, columns = column_names(x.kind), one_place(columns, across(x))
    if drop and columns.form == "all" and columns.size == 1:
        columns = Index("one", lift(0), 1, 1)
    if drop and columns.form in ("one", "label"):
        column = one_column(x, columns)
        if rows.form in ("label", "labels"):
            column = column.but(kind=column.kind.but(shape="named"))
        return elements(column, rows)
    if columns.form != "all":
        x = _some_columns(x, as_several(columns), names)
        if drop and width_of(x.kind) == 1:
            return frame_part(x, rows, Index("one", lift(0), 1, 1), drop)
    if rows.form == "all":
        return x
    rows = as_several(rows)
    if rows.form == "labels" and _may_be_numbers(rows):  # pandas counts such rows from 0
        rows = dataclasses.replace(rows, form="general")
    kind = x.kind.but(size=rows.size, fewest=rows.fewest, length_key=rows.key_in(x.kind))
    if rows.form == "general":
        if rows.may_pick_na(x.kind.fewest):
            fields = tuple((name, with_gaps(column)) for name, column in kind.fields)
            kind = kind.but(fields=fields, item=kind.item and with_gaps(kind.item))
        drops = False if len(kind.fields) < 2 else None
        return Value(
            call(
                "rstats.extract", x, rows.code, ..., drop=drops, mask=rows.is_mask_with_na or None
            ),
            kind,
        )
    if rows.form == "mask" and rows.value and x.rows is not None and rows.value.rows == x.rows:
        return Value(code("_0[_1]", x, rows.code), kind, rows=rows_after(x, rows))
    chosen = (
        code("_0.loc[_1]", x, rows.code)
        if rows.form == "labels"
        else code("_0.iloc[_1]", x, rows.picking(along(x)))
    )
    return Value(chosen, kind, shared=True, rows=rows_after(x, rows))


def _may_be_numbers(rows: Index) -> bool:
    words = rows.value.kind.words if rows.value else None
    return not words or any(map(str.isdigit, words))


def one_column(x: Value, index: Index) -> Value:
    names, place = column_names(x.kind), whole_number(index.code)
    if index.value and isinstance(index.value.kind.constant, str):
        return column_of(x, index.value.kind.constant)
    if names and place is not None and place < len(names):
        return column_of(x, names[place])
    template = "_0[_1]" if index.form == "label" else "_0.iloc[:, _1]"
    kind, among = any_column(x.kind), index.value.kind.among if index.value else ()
    if index.form == "label" and among and all(fields := [x.kind.field(name) for name in among]):
        kind = any_column(x.kind, filter(None, fields)).but(missing=kind.missing)
    return Value(code(template, x, index.code), kind, shared=True, rows=x.rows)


def any_column(kind: Kind, among: Iterable[Kind] = ()) -> Kind:
    """Return a kind that holds each of a frame's columns, or each of some."""
    columns = list(among) or [column for _, column in kind.fields] + (
        [kind.item] if kind.item else []
    )
    elements = {column.element for column in columns}
    are_numbers = elements != {"none"} and elements <= {"integer", "real", "number", "none"}
    element = "number" if are_numbers else common_element(*elements)
    element = (
        "plain" if "logical" in elements and len(elements) > 1 and element in NUMERIC else element
    )
    missing = any(column.missing for column in columns)
    return ANY_COLUMN.but(element=element, missing=missing, size=kind.size, fewest=kind.fewest)


def _some_columns(x: Value, index: Index, names: tuple[str, ...] | None) -> Value:
    chosen = chosen_names(index, names)
    if chosen and len(set(chosen)) == len(chosen):
        fields = tuple((name, x.kind.field(name) or x.kind.item or ANY_COLUMN) for name in chosen)
        kind = x.kind.but(fields=fields, item=None)
        return Value(
            _naming_columns(x, index, chosen), kind, shared=len(chosen) > _MOST_NAMES, rows=x.rows
        )
    kind = x.kind.but(fields=(), item=any_column(x.kind))
    picked = (
        code("_0[_1]", x, index.code)
        if index.form == "labels"
        else code("_0.iloc[:, _1]", x, index.picking(across(x)))
    )
    return Value(picked, kind, shared=True, rows=x.rows)


def chosen_names(index: Index, names: tuple[str, ...] | None) -> list[str]:
    """Name the columns that an index is known to choose, if any."""
    kind = index.value.kind if index.value else NULL
    # Such a mask comes from a test of each column's type.
    if (
        (kind.shape, kind.element) == ("named", "logical")
        and isinstance(kind.known, tuple)
        and len(kind.known) == len(names or ())
    ):
        return list(itertools.compress(names or (), kind.known))
    return list(kind.words or known_choice(index, names))


def _naming_columns(x: Value, index: Index, chosen: list[str]) -> Code:
    """Name the columns that are kept or, if those are many, the others."""
    kept, names = set(chosen), column_names(x.kind) or ()
    if len(chosen) <= _MOST_NAMES or index.form == "labels":
        return code("_0[_1]", x, chosen)
    others = [name for name in names if name not in kept]
    if len(others) <= _MOST_NAMES and [name for name in names if name in kept] == chosen:
        return code("_0.drop(columns=_1)", x, others)
    return code("_0.iloc[:, _1]", x, index.picking(across(x)))


def known_choice(index: Index, names: tuple[str, ...] | None) -> list[str]:
    """Work out which columns literal positions choose."""
    node = index.code
    if index.form == "general":  # its numbers are still R's
        return []
    if isinstance(node, ast.Slice):
        ends = [None if end is None else whole_number(end) for end in (node.lower, node.upper)]
        is_known = names and all(
            end is not None or part is None
            for end, part in zip(ends, (node.lower, node.upper), strict=True)
        )
        return list(names[slice(*ends)]) if names and is_known else []
    if (
        isinstance(node, ast.Call)
        and text(node.func) == "range"
        and None not in (ends := [whole_number(a) for a in node.args])
    ):
        places: list[int | None] = list(range(*ends))  # type: ignore[arg-type]
    else:
        places = [
            whole_number(item) for item in (node.elts if isinstance(node, ast.List) else [node])
        ]
    if not names or not all(k is not None and k < len(names) for k in places):
        return []
    return (
        [n for k, n in enumerate(names) if k not in places]
        if index.form == "drop"
        else [names[k or 0] for k in places]
    )


def column_of(x: Value, name: str) -> Value:
    """Take a frame's column by its whole name."""
    kind = x.kind.field(name) or x.kind.item
    if kind is None or not x.kind.may_have(name):
        raise Untranslatable(f"the data frame has no column {name}")
    is_plain = (
        name.isidentifier()
        and name.isascii()
        and not keyword.iskeyword(name)
        and not hasattr(pd.DataFrame, name)
        and name[0] != "_"
    )
    taken = ast.Attribute(x.code, name) if is_plain else code("_0[_1]", x, name)
    if kind.shape == "column" and kind.item:
        items = Kind("list", size=x.kind.size, fewest=x.kind.fewest, item=kind.item)
        return Value(code("_0.tolist()", taken), items)
    return Value(
        taken,
        kind.elements("column", x.kind.size, x.kind.fewest).but(length_key=x.kind.length_key),
        shared=True,
        rows=x.rows or (text(x) if is_simple(x.code) else None),
    )


def _masked_by_variable(t: Context, x: Value, key: Value | None) -> Value:
    """Narrow a frame's kind to the columns that a test of their names is known to choose."""
    known, names = key and key.kind.setting, column_names(x.kind) or ()
    if key is None or key.kind.shape == "named" or not isinstance(known, tuple):
        return x
    if len(known) != len(names) or not any(known):
        return x
    if isinstance(key.code, ast.Name):
        constant(t, key)
    kinds = itertools.compress(dict(x.kind.fields).values(), known)
    return x.but(kind=x.kind.but(fields=(), item=any_column(x.kind, kinds)))


def chosen_by_variable(t: Context, x: Value, key: Value | None) -> Value:
    """Narrow a frame's kind to the columns like those that a variable names, and check on it."""
    known = key.kind.setting if key and key.kind.most == math.inf else None  # not a literal range
    names = column_names(x.kind) or ()
    is_text = key is not None and key.kind.element == "text"
    places: dict[object, str] = {name if is_text else k: name for k, name in enumerate(names, 1)}
    wanted = known if isinstance(known, tuple) else (known,)
    if key is None or key.kind.element == "logical":
        return _masked_by_variable(t, x, key)
    if not is_simple(key.code) or not all(k in places for k in wanted):
        return x
    kinds = dict(x.kind.fields)
    item = any_column(x.kind, (kinds[places[k]] for k in wanted))
    alike = [k for k, name in places.items() if any_column(x.kind, [item, kinds[name]]) == item]
    if len(alike) < len(places):
        template = "set(_0) <= set(_1)" if isinstance(known, tuple) else "_0 in _1"
        t.rely_on(code(template, key, alike), "the next statement is written for such columns")
    return x.but(kind=x.kind.but(fields=(), item=item))
