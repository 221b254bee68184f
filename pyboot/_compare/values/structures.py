"""Comparing any value of R's with any of Python's."""

import dataclasses
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._robjects.decoding import decode, row_count, row_names
from ..._robjects.values import RValue
from ..evidence.leeway import CLOCK, Clock, Leeway, Positions
from ..recording.calls import python_name
from ..rows import Row
from ..tolerance import Tolerance
from .cells import cells_of, cells_of_r, labels_of, spelling
from .elements import compare_cells
from .judge import Judge, Judgement
from .layout import BY_POSITION, compare_labels
from .objects import (
    ESTIMATES,
    SYNONYMS,
    WORKINGS,
    Held,
    as_data,
    classes_of,
    is_code,
    is_plot,
    is_tool,
    why_opaque,
)
from .whole import compare_whole, is_identical

_ABSENT = object()
_TIMING = re.compile("tim|elapsed|sec|dur|date", re.IGNORECASE)
_EFFORT = "optim's last trial steps, which the last bit of the objective decides"
_PLOT = "what plots and settings return, left out"


def compare_values(
    name: str, theirs: RValue, ours: object, tolerance: Tolerance, leeway: Leeway | None = None
) -> Judgement:
    """Compare, with the allowances that ``leeway`` has evidence for."""
    judge = Judge(name, tolerance, leeway or Leeway())
    left_out = reason_to_leave_out(theirs, judge.leeway)
    if left_out == _PLOT and isinstance(held := as_data(ours), Held):
        compare_whole(judge, theirs, held.value)
        return judge.found
    if left_out:
        judge.allows(left_out)
    else:
        _compare(judge, theirs, ours)
    if judge.leeway.is_plot and judge.found.agrees is not True and not _is_data(ours):
        judge = judge.trial()
        judge.allows(_PLOT)
    return judge.found


def reason_to_leave_out(theirs: RValue, leeway: Leeway) -> str | None:
    """Say why a variable reports nothing, whatever the port has in its place."""
    if leeway.clock == Clock.ONLY or theirs.inherits("sessionInfo"):
        return CLOCK
    if leeway.is_counter:
        return "counters of for loops, left out"
    return _PLOT if is_plot(theirs) else None


def _is_data(ours: object) -> bool:
    """Tell numbers, and the cells of a histogram or boxes, from matplotlib's objects."""
    fields = ours if isinstance(ours, Mapping) else getattr(ours, "__dict__", ())
    is_summary = "counts" in fields or "stats" in fields
    return is_summary or isinstance(ours, np.ndarray | pd.Series | pd.DataFrame | float | int)


def _compare(judge: Judge, theirs: RValue, ours: object) -> None:
    ours = as_data(ours)
    if isinstance(ours, Held):
        compare_whole(judge, theirs, ours.value)
    elif is_code(theirs):
        return
    elif is_plot(theirs):
        judge.allows(_PLOT)
    elif is_tool(theirs):
        judge.allows(CLOCK)
    elif isinstance(ours, Exception) or {"try-error", "condition"} & {*classes_of(theirs)}:
        _compare_caught(judge, theirs, ours)
    elif theirs.kind == "opaque":
        _compare_opaque(judge, theirs, ours)
    elif theirs.is_null or (not len(theirs.values) and _is_empty(ours)):
        if not _is_empty(ours):
            judge = judge if cells_of(ours) else judge.doubting("the port's is no data")
            judge.differs(f"is NULL in R, and {_described(ours)} in Python")
    else:
        _compare_data(judge, theirs, ours)


def _compare_data(judge: Judge, theirs: RValue, ours: object) -> None:
    if isinstance(ours, dict) and _is_tagged(theirs, ours):
        _compare_tagged(judge, theirs, ours)
    elif theirs.kind != "list":
        _compare_vector(judge, theirs, ours)
    elif _is_empty(ours) and not isinstance(ours, pd.DataFrame):
        judge.differs(f"is {'None' if ours is None else 'empty'} in Python, and not in R")
    elif theirs.inherits("data.frame"):
        _compare_frame(judge, theirs, ours)
    else:
        _compare_list(judge, theirs, ours)


def _compare_caught(judge: Judge, theirs: RValue, ours: object) -> None:
    if not {"try-error", "condition"} & {*classes_of(theirs)}:
        judge.differs("is an exception in Python, and not in R")
    elif isinstance(ours, Exception):
        judge.allows("the wording of errors and warnings that were caught, left out")
    else:
        judge.skips(f"R's is a caught error or warning, and the port's is {_described(ours)}")


def _compare_opaque(judge: Judge, theirs: RValue, ours: object) -> None:
    """A dict can stand for a plain environment, whose values are recorded by their paths."""
    contents = theirs.attribute("contents")
    is_plain = contents.kind == "list" and contents.values[0].strings == ["environment"]
    if is_plain and (isinstance(ours, Mapping) or _is_empty(ours)):
        values = dict(zip(contents.names, contents.values, strict=True))
        _compare_under(judge, {path: value for path, value in values.items() if path}, ours or {})
        judge.agrees(Row(judge.subject, True, "", "dict", "environment"))
    elif theirs.attribute("type").strings == ["complex"] and contents.kind == "list":
        _compare_complex(judge, contents.values[0], theirs.attribute("dim"), ours)
    else:
        judge.skips(why_opaque(theirs))


def _compare_complex(judge: Judge, parts: RValue, dim: RValue, ours: object) -> None:
    """R has recorded the real parts, and then the imaginary ones."""
    if not isinstance(ours, np.ndarray | pd.Series | pd.DataFrame | complex | float):
        judge.skips(f"R's is complex, and the port's is {_described(ours)}")
    elif parts.kind == "opaque":
        judge.skips("it was too large to record")
    elif not dim.is_null and np.shape(ours) != tuple(dim.values):
        judge.differs("has another shape in Python than in R")
    else:
        numbers = np.ravel(ours, order="F")
        _compare(judge, parts, np.concatenate([numbers.real, numbers.imag]))


def _is_tagged(theirs: RValue, ours: Mapping[str, object]) -> bool:
    """A dict can hold a "value" together with the attributes that it has in R."""
    is_data = theirs.kind != "list" or theirs.inherits("data.frame")
    return is_data and next(iter(ours), "") == "value" and "value" not in theirs.names


def _compare_tagged(judge: Judge, theirs: RValue, ours: Mapping[str, object]) -> None:
    contents, (_, *names) = theirs.attribute("contents"), ours
    values = dict(zip(contents.names, contents.values, strict=True))
    _compare(judge, theirs, ours["value"])
    _compare_under(judge, values, {k: ours[k] for k in names if ours[k] is not None}, "@")


def _compare_under(judge: Judge, values: Mapping[str, RValue], ours: Any, mark: str = "$") -> None:
    inner: dict[str, dict[str, RValue]] = {}
    for path, value in values.items():
        step = re.split(r"(?<=.)(?=[$@]|\[\[)", path, maxsplit=1)[0]
        inner.setdefault(step, {})[path.removeprefix(step)] = value
    if set(inner) != {f"{mark}{key}" for key in ours}:
        judge.differs("has other names in Python than in R")
        return
    for step, parts in inner.items():
        own, our = parts.pop(""), ours[step[1:]]
        if parts and isinstance(our, Mapping):
            _compare_under(_inside(judge, step), parts, our)
        elif parts and not callable(our):
            judge.part(step).skips("it is a list or an object within an environment")
        elif not (callable(our) and own.strings[:1] == ["function"]):
            _compare(_inside(judge, step), own, our)


def _is_empty(ours: Any) -> bool:
    if isinstance(ours, RValue):
        return ours.kind != "opaque" and not len(ours.values)
    if isinstance(ours, list | tuple | Mapping | pd.Series | pd.DataFrame):
        return len(ours) == 0
    return ours is None or (isinstance(ours, np.ndarray) and not ours.size)


def _described(ours: object) -> str:
    return f"of type {type(ours).__name__}"


def _compare_vector(judge: Judge, theirs: RValue, ours: object) -> None:
    their, our = cells_of_r(theirs), cells_of(ours)
    assert their is not None
    may_be_time = their.array.size == 1 or _TIMING.search(judge.subject)
    if judge.leeway.clock == Clock.PARTLY and may_be_time:
        judge = judge.doubting("it may depend on the clock")
    if our is None and isinstance(ours, pd.DataFrame) and ours.shape[1] > 1:
        our = cells_of(ours.set_index(ours.columns[0]))  # its labels are a column
    if our is None and any(theirs.names) and (fields := _fields(ours, theirs.names)):
        our = cells_of(fields)
    if our is None:
        judge.skips(f"the port's is {_described(ours)}, which cannot be set beside R's")
    elif ours is None and not pd.isna(their.array).all():
        judge.differs("is None in Python, and not in R")
    elif theirs.inherits("summaryDefault") and our.array.size != their.array.size:
        judge.skips("the port's summary has other entries")
    else:
        compare_cells(judge, their, our)


def _fields(ours: object, names: list[str]) -> dict[str, object]:
    found = {name: _item(ours, name) for name in names}
    return {} if any(item is _ABSENT for item in found.values()) else found


def _item(ours: Any, name: str) -> object:
    """Find what R calls ``name`` in a container, or among an object's attributes."""
    if isinstance(ours, RValue):
        return ours.get(name) if name in ours.names else _ABSENT
    if isinstance(ours, Mapping | pd.Series | pd.DataFrame):
        keys = list(ours.keys())
        same = [key for key in keys if key == name] or [
            key for key in keys if spelling(key) == spelling(name)
        ]
        return ours[same[0]] if len(same) == 1 else _ABSENT
    for attribute in (python_name(name), f"{python_name(name)}_", SYNONYMS.get(name, "")):
        if not callable(found := getattr(ours, attribute, _ABSENT)) and found is not _ABSENT:
            return found
    return _ABSENT


def _compare_list(judge: Judge, theirs: RValue, ours: Any) -> None:
    names = theirs.names
    estimates = next((ESTIMATES[name] for name in classes_of(theirs) if name in ESTIMATES), None)
    if "dim" in theirs.attributes and isinstance(ours, pd.DataFrame):  # a matrix of lists
        ours = ours.to_numpy().ravel(order="F")
    items = _in_turn(ours)
    is_keyed = items is None or hasattr(ours, "keys") or hasattr(ours, "_fields")
    if isinstance(ours, RValue):
        is_keyed = any(ours.names)
    if theirs.inherits("rsplit") and isinstance(ours, Mapping):
        _compare_split(judge, theirs, ours)
    elif estimates or (is_keyed and all(names) and len(set(names)) == len(names)):
        wanted = [name for name in estimates or names if name in names]
        _compare_fields(judge, theirs, ours, wanted, is_fit=bool(estimates))
    elif items is None:
        judge.skips(f"R's is a list, and the port's is {_described(ours)}")
    elif len(items) != len(names):
        judge = judge.doubting("the port's has no names") if any(names) else judge
        judge.differs(f"has {len(items)} items in Python and {len(names)} in R")
    else:
        if any(names):
            judge.allows(BY_POSITION)
        for k, (name, their, our) in enumerate(zip(names, theirs.values, items, strict=True), 1):
            _compare(_inside(judge, f"${name}" if name else f"[[{k}]]"), their, our)


def _compare_split(judge: Judge, theirs: RValue, ours: Mapping[str, object]) -> None:
    """Thousands of rsample's splits hold one frame, which is compared once."""
    their, our = theirs.get("data"), ours.get("data")
    is_known = any(our is b and is_identical(their, a) for a, b in judge.found.frames)
    judge.found.frames[:] = [(their, our)]
    _compare_fields(judge, theirs, ours, ["in_id"] if is_known else ["data", "in_id"], is_fit=False)


def _compare_fields(
    judge: Judge, theirs: RValue, ours: object, names: list[str], is_fit: bool
) -> None:
    is_ours = type(ours).__module__.startswith("pyboot")
    if is_fit and not is_ours:
        judge = judge.doubting(f"the port's is {_described(ours)}, which may be laid out otherwise")
    for name in names:
        their, our = theirs.get(name), _item(ours, name)
        if their.is_null or is_code(their):
            if our is not _ABSENT and not is_fit:
                _compare(_inside(judge, f"${name}"), their, our)
        elif name in WORKINGS and is_ours:
            continue
        elif is_ours and _tells_of_effort(theirs, name):
            _compare(trial := judge.trial(), their, our)
            if not trial.found.agrees:
                judge.part(f"${name}").allows(_EFFORT)
        elif our is _ABSENT or (our is None and is_ours):
            judge.part(f"${name}").skips("the port's has no such part")
        else:
            # pyboot's results have R's fields in R's order, but not always their labels.
            _compare(_inside(judge, f"${name}"), _unlabelled(their, our, is_ours), our)


def _tells_of_effort(theirs: RValue, name: str) -> bool:
    """Know optim's counts, and which test ended it. Where it ended, and its code, are compared."""
    is_search = "counts" in theirs.names and theirs.get("counts").names == ["function", "gradient"]
    return is_search and name in ("counts", "message")


def _unlabelled(theirs: RValue, ours: object, is_ours: bool) -> RValue:
    if not is_ours or isinstance(ours, pd.Series | pd.DataFrame | Mapping) or theirs.kind == "list":
        return theirs
    kept = {k: v for k, v in theirs.attributes.items() if k not in ("names", "dimnames")}
    return RValue(theirs.kind, theirs.values, kept)


def _inside(judge: Judge, step: str) -> Judge:
    """That a list is used as a subscript says nothing sure of any one item."""
    if judge.leeway.positions != Positions.NO and not step.startswith("[["):
        leeway = dataclasses.replace(judge.leeway, positions=Positions.MAYBE)
        judge = dataclasses.replace(judge, leeway=leeway)
    return judge.part(step)


def _in_turn(ours: Any) -> Any:
    if isinstance(ours, RValue):
        return ours.values if ours.kind == "list" else None
    if isinstance(ours, Mapping):
        return list(ours.values())
    if isinstance(ours, pd.DataFrame):
        return [column for _, column in ours.items()]
    if isinstance(ours, np.ndarray):
        return list(ours) if ours.ndim else None
    return list(ours) if isinstance(ours, list | tuple | range | pd.Series) else None


def _compare_frame(judge: Judge, theirs: RValue, ours: Any) -> None:
    frame, count = _as_frame(ours, theirs), row_count(theirs)
    if frame is None:
        judge.skips(f"R's is a data frame, and the port's is {_described(ours)}")
        return
    sizes = f"{len(frame)} x {frame.shape[1]}", f"{count} x {len(theirs.values)}"
    if len(frame) != count:
        if frame.shape[::-1] == (count, len(theirs.values)):
            judge = judge.doubting("it may be transposed")
        row = Row(judge.subject, False, "", *sizes)
        judge.differs(f"has {len(frame)} rows in Python and {count} in R", row)
        return
    judge.agrees(Row(judge.subject, True, "", *sizes))
    pairs = dict(_paired_columns(theirs.names, list(frame.columns)))
    spare = [k for k in range(frame.shape[1]) if k not in pairs.values()]
    for position, (name, column) in enumerate(_columns(theirs)):
        part = _inside(judge, f"${name}")
        if position in pairs:
            _compare(part, column, _bare(frame.iloc[:, pairs[position]]))
        elif not _compare_spread(part, name, column, frame):
            _compare_renamed(part, column, frame, spare)
    labels = theirs.attribute("row.names").strings and row_names(theirs)
    if labels and not all(label.replace(".", "").isdigit() for label in labels):
        rows = judge.part("'s rows")
        is_column = any(frame.iloc[:, k].tolist() == labels for k in spare)
        if not is_column and compare_labels(rows, labels, labels_of(frame.index)) is not None:
            rows.differs("have their names in another order")


def _columns(frame: RValue) -> Iterator[tuple[str, RValue]]:
    for name, column in zip(frame.names, frame.values, strict=True):
        kept = {k: v for k, v in column.attributes.items() if k != "names" or column.kind == "list"}
        yield name, RValue(column.kind, column.values, kept)


def _bare(column: pd.Series) -> object:
    return column.array if column.dtype != object else column.to_numpy()


def _as_frame(ours: Any, theirs: RValue) -> pd.DataFrame | None:
    if isinstance(ours, RValue):
        return decode(ours) if ours.inherits("data.frame") else None
    if isinstance(ours, pd.Series) and row_count(theirs) == 1 and len(theirs.values) > 1:
        return pd.DataFrame([ours.tolist()], columns=ours.index)
    if not isinstance(ours, pd.DataFrame | pd.Series | Mapping | np.ndarray | list):
        return None
    try:
        is_row = isinstance(ours, Mapping) and all(map(np.isscalar, ours.values()))
        frame = pd.DataFrame([ours] if is_row else ours)
    except (ValueError, TypeError):
        return None
    # After groupby(), some of R's columns are the index.
    keys = [name for name in frame.index.names if name is not None and name not in frame.columns]
    wanted = set(map(spelling, theirs.names))
    return frame.reset_index(keys) if any(spelling(key) in wanted for key in keys) else frame


def _paired_columns(theirs: list[str], ours: list[object]) -> Iterator[tuple[int, int]]:
    free, left = dict(enumerate(ours)), dict(enumerate(theirs))
    for spell in (str, spelling):
        waiting: dict[str, list[int]] = {}
        for position, name in free.items():
            waiting.setdefault(spell(name), []).append(position)
        for position, name in list(left.items()):
            if waiting.get(spell(name)):
                yield position, (found := waiting[spell(name)].pop(0))
                del left[position], free[found]


def _compare_spread(judge: Judge, name: str, column: RValue, frame: pd.DataFrame) -> bool:
    """Compare a matrix in one column of R's with the columns that R prints for it."""
    spread = [str(label).startswith(f"{name}.") for label in frame.columns]
    if "dim" not in column.attributes or not any(spread):
        return False
    _compare(judge, column, frame.loc[:, spread].to_numpy())
    return True


def _compare_renamed(judge: Judge, column: RValue, frame: pd.DataFrame, spare: list[int]) -> None:
    """Look for a column's values under another name."""
    for position in [*spare[:30], None]:
        candidate = frame.index if position is None else _bare(frame.iloc[:, position])
        _compare(trial := judge.trial(), column, candidate)
        if trial.found.agrees:
            for note in trial.found.notes:
                judge.allows(note.text)
            judge.allows("columns under other names, paired by their values")
            spare[:] = [k for k in spare if k != position]
            return
    is_unnamed = spare and not any(isinstance(label, str) for label in frame.columns)
    if is_unnamed:
        _compare(judge, column, _bare(frame.iloc[:, spare.pop(0)]))
    else:
        judge.skips("the port has no such column, under that name or another")
