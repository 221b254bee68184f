"""All that is needed to fit a model again: to change it, to resample it, or to unpickle it."""

import copy
import dataclasses
import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.call import describe_later
from ..._base.checks import check_choice
from ..._base.errors import BootError
from ..._models.frame import ModelFrame, build_frame, frame_of
from ..._models.scope import Source, in_callers_scope
from ..._models.terms import Terms, parse_formula
from ..._models.values import Value, read_value, to_python
from ..._rlang.deparser import deparse
from ..._rlang.identifiers import make_unique
from ..._rlang.syntax import Argument, Call, Name, Verbatim
from ..._tables.cases import is_pandas

PER_CASE = ("subset", "weights", "offset")
# R's printouts start a new line of code once past this column.
LINE_WIDTH = 60


@dataclass(eq=False)
class Recipe:
    """A call of a fitting function. The source keeps a copy of each value that the fit used."""

    function: str
    formula: str
    data: Any
    arguments: dict[str, Any]  # only those that were given
    source: Source
    describe: Callable[[], dict[str, str]]
    # The arguments that were passed as a column of the data, with its name.
    columns: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of_call(cls, function: Callable[..., Any], values: Mapping[str, Any]) -> Self:
        """Record the running call of ``function``, from its ``locals()`` on entry."""
        code = inspect.unwrap(function).__code__
        names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
        given = {name: values[name] for name in names if values[name] is not None}
        describe = describe_later(function.__name__, names, given)
        arguments = {
            name: value for name, value in given.items() if name not in ("formula", "data")
        }
        source = Source(
            values["data"], functools.partial(in_callers_scope, formula=values["formula"])
        )
        recipe = cls(
            function.__name__, values["formula"], values["data"], arguments, source, describe
        )
        recipe.copy_arguments()
        return recipe

    def copy_arguments(self) -> None:
        """Guard against later changes to the caller's objects."""
        for name in self.arguments.keys() & {"start", "control", "contrasts"}:
            self.arguments[name] = copy.deepcopy(self.arguments[name])
        for name in PER_CASE:
            given = self.arguments.get(name)
            if given is None or isinstance(given, str):
                continue
            self.arguments[name] = read_value(name, given)
            label = given.name if isinstance(given, pd.Series) else None
            if (
                isinstance(label, str)
                and self.source.labels.count(label) == 1
                and given.equals(self.data[label])
            ):
                self.columns[name] = label

    def frame(self, terms: Terms, keeps_levels: bool = False) -> ModelFrame:
        """Evaluate the variables of some terms."""
        return self._checked(
            frame_of(terms, self.source, keeps_levels=keeps_levels, **self._per_case())
        )

    def frame_of_variables(self, variables: Any) -> ModelFrame:
        """Evaluate variables that form no terms."""
        return self._checked(build_frame(variables, (), self.source, **self._per_case()))

    def _per_case(self) -> dict[str, Any]:
        return {name: self.arguments[name] for name in PER_CASE if name in self.arguments}

    def _checked(self, frame: ModelFrame) -> ModelFrame:
        if self.na_action == "fail" and frame.missing_count:
            raise BootError(
                f"missing values in object: a variable is missing in {frame.missing_count} of the "
                'cases, and na_action is "fail". Drop them from data, or leave out na_action.'
            )
        return frame

    @property
    def na_action(self) -> str:
        """What to do with cases that lack a value."""
        given = self.arguments.get("na_action", "omit")
        name = given.removeprefix("na.").removeprefix("na_") if isinstance(given, str) else given
        return check_choice("na_action", name, ("omit", "exclude", "fail"))

    def call(self) -> str:
        """Write the call as R would, with the formula unquoted."""
        return deparse(self.call_node(), LINE_WIDTH)

    def call_node(self) -> Call:
        """Return the call as R's code."""
        texts = self.describe()
        others = [Argument(name, Verbatim(texts[name])) for name in texts if name != "formula"]
        formula = Argument("formula", parse_formula(self.formula))
        return Call(Name(self.function), (formula, *others))

    def row_names(self, frame: ModelFrame) -> list[str]:
        """Name the fitted cases as R does, which counts rows from 1."""
        labels = (
            self.data.index
            if is_pandas(self.data) and len(self.data) == frame.n
            else pd.RangeIndex(frame.n)
        )
        chosen = labels[frame.cases]
        return make_unique(map(str, chosen + 1 if chosen.dtype.kind in "iu" else chosen))

    def repeated(
        self,
        formula: str | None = None,
        inputs: Mapping[str, Value] | None = None,
        **arguments: Any,
    ) -> Self:
        """Return the recipe for the values that were used, with some changes."""
        source = Source(
            self.data, known={**self.source.read, **(inputs or {})}, labels=self.source.labels
        )
        changed = {**self.arguments, **arguments}
        return dataclasses.replace(
            self, formula=formula or self.formula, arguments=changed, source=source
        )

    def extended(self, formula: str) -> Self:
        """Return the recipe for the values that were used, and for any that a formula adds."""
        source = Source(self.data, in_callers_scope, self.source.read, labels=self.source.labels)
        return dataclasses.replace(self, formula=formula, source=source)

    def updated(self, formula: str, changes: Mapping[str, Any], names: tuple[str, ...]) -> Self:
        """Return the recipe for today's values, with some changes. ``names`` orders arguments."""
        data, arguments = changes.get("data", self.data), self.arguments | dict(changes)
        earlier = {n: value for n, value in self.source.read.items() if n not in self.source.labels}

        def outside(name: str) -> Any:
            found = in_callers_scope(name)
            return earlier.get(name) if found is None else found

        source = Source(data, outside)
        # A column that gave the weights goes on giving them, as it would in R.
        columns = {k: v for k, v in self.columns.items() if k not in changes and v in source.labels}
        arguments = {
            k: v for k, v in (arguments | columns).items() if v is not None and k != "data"
        }
        old, new = self.describe, describe_later("update", ("formula",), changes)
        shown = [
            name for name in names if name in arguments or (name == "data" and data is not None)
        ]

        def describe() -> dict[str, str]:
            texts = old() | new()
            return {name: texts[name] for name in shown}

        recipe = type(self)(self.function, formula, data, arguments, source, describe)
        recipe.copy_arguments()
        return recipe

    def stored(self) -> dict[str, Any]:
        """Return the recipe as plain data. A later release must be able to read every key."""
        return {
            "function": self.function,
            "formula": self.formula,
            "data": self.data,
            "labels": self.source.labels,
            "inputs": {name: to_python(value) for name, value in self.source.read.items()},
            "arguments": {
                k: to_python(v) if k in PER_CASE else v for k, v in self.arguments.items()
            },
            "call": self.describe(),
            "columns": self.columns,
        }

    @classmethod
    def restored(cls, state: Mapping[str, Any]) -> Self:
        """Undo `stored`."""
        known = {name: read_value(name, value) for name, value in state["inputs"].items()}
        source = Source(state["data"], known=known, labels=state["labels"])
        function, formula, data, arguments = (
            state[key] for key in ("function", "formula", "data", "arguments")
        )
        return cls(function, formula, data, arguments, source, state["call"].copy, state["columns"])


def with_gaps(values: Floats, frame: ModelFrame, recipe: Recipe) -> Floats:
    """Under ``na_action="exclude"``, put NaN back for the cases that were dropped."""
    if frame.complete is None or recipe.na_action != "exclude" or len(values) != len(frame.cases):
        return values
    whole = np.full((len(frame.complete), *values.shape[1:]), np.nan)
    whole[frame.complete] = values
    return whole
