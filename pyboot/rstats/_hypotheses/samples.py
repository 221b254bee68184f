"""Reading the samples of a test, from vectors or from a formula. Missing values are left out."""

import functools
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_vector, shown
from ..._base.errors import BootError
from ..._tables.columns import find_column, numeric_column
from ..._tables.factors import as_factor
from .._argument_text import argument_texts

_NAME = r"\s*(?:`([^`]+)`|([\w.]+))\s*"
_FORMULA = re.compile(f"{_NAME}~{_NAME}")
Test = Callable[..., object]


class Samples(NamedTuple):
    """The values, the printout's words for them, and the labels of any groups."""

    values: list[Floats]
    name: str
    groups: tuple[str, ...] = ()


def data_name(test: Test, joint: str = " and ", **arguments: object) -> str:
    """Join the caller's code for those arguments that were given."""
    given = {name: value for name, value in arguments.items() if value is not None}
    return joint.join(argument_texts(test, **given).values())


def known(values: Floats) -> Floats:
    """Leave out what is missing."""
    return values[~np.isnan(values)]


def one_or_two_samples(
    test: Test, x: object, y: object, data: object, paired: bool = False
) -> Samples:
    """Read a test's first arguments. Pairs give one sample, of their differences."""
    if isinstance(x, str):
        if paired:
            raise BootError("cannot use 'paired' in formula method. Pass the samples as x and y.")
        samples = from_formula(x, y if data is None else data)
        if len(samples.values) != 2 and (samples.groups or not samples.values):
            raise BootError(
                f"grouping factor must have exactly 2 levels; that of {x!r} has "
                f"{shown(samples.groups)}. Keep the rows of two groups."
            )
        return samples
    refuse_data(x, data)
    values = [check_vector("x", x, finite=False)]
    if y is None and paired:
        raise BootError("'y' is missing for paired test. Pass the second value of each pair.")
    if y is not None:
        length = len(values[0]) if paired else None
        second = check_vector("y", y, length=length, per="pair", finite=False)
        values = [values[0] - second] if paired else [*values, second]
    return Samples(list(map(known, values)), data_name(test, x=x, y=y))


def refuse_data(x: object, data: object) -> None:
    """Raise if data come without a formula."""
    if data is not None:
        raise BootError(f'data goes with a formula, such as "y ~ g"; got {shown(x)} as x.')


def formula_columns(formula: object) -> tuple[str, str | None]:
    """Name the response, and the group if there is one."""
    parts = _FORMULA.fullmatch(formula) if isinstance(formula, str) else None
    if parts is not None:
        return parts[1] or parts[2], None if parts[4] == "1" else parts[3] or parts[4]
    from ..._models.terms import read_terms

    terms = read_terms(formula, None)
    if len(terms.variables) != 1 + len(terms.terms) or len(terms.terms) > 1:
        raise BootError(
            f'A formula must have one response and one group, as in "y ~ g"; got {shown(formula)}. '
            "To combine groups, write interaction(a, b)."
        )
    return terms.response.name, next(iter(terms.labels), None)


def _evaluated(formula: str, data: object) -> pd.DataFrame:
    """Return a column for each side of a formula such as "log(y) ~ factor(g)"."""
    from ..._models.frame import frame_of, single_column
    from ..._models.scope import Source, in_callers_scope
    from ..._models.terms import read_terms
    from ..._models.values import factor_of

    source = Source(data, functools.partial(in_callers_scope, formula=formula))
    terms = read_terms(formula, None)
    response, *groups = frame_of(terms, source).values
    columns = {name: factor_of(g).to_pandas() for name, g in zip(terms.labels, groups, strict=True)}
    return pd.DataFrame({terms.response.name: single_column("The response", response), **columns})


def from_formula(formula: object, data: object) -> Samples:
    """Read "y ~ g", or "y ~ 1"."""
    response, group = formula_columns(formula)
    if not hasattr(data, "columns"):
        raise BootError(f"data must be the data frame of the formula; got {shown(data)}.")
    data = data if _FORMULA.fullmatch(str(formula)) else _evaluated(str(formula), data)
    values = numeric_column(data, response)
    if group is None:
        return Samples([known(values)], response)
    return by_group(values, find_column(data, group), f"{response} by {group}")


def by_group(values: Floats, labels: object, name: str) -> Samples:
    """Split values among the groups that have any."""
    factor, is_known = as_factor(labels), ~np.isnan(values)
    if len(factor) != len(values):
        raise BootError(f"Each of the {len(values)} values needs a group; got {len(factor)}.")
    values, factor = values[is_known], factor[is_known].without_unused_levels()
    parts = [values[factor.codes == code] for code in range(len(factor.levels))]
    return Samples(parts, name, factor.levels)


def require(samples: Samples, each: int, count: int = 1) -> None:
    """Require at least ``count`` samples, with so many values in each."""
    if len(samples.values) < count:
        raise BootError(f"The test compares {count} samples or more; got {len(samples.values)}.")
    sizes = [len(sample) for sample in samples.values]
    if min(sizes) < each:
        side = ("'x' " if sizes[0] < each else "'y' ") * (len(sizes) < 3 and not samples.groups)
        raise BootError(
            f"not enough {side}observations: each sample needs {each}, and without missing values "
            f"there are {' and '.join(map(str, sizes))}."
        )


def several_samples(test: Test, x: object, g: object, data: object) -> Samples:
    """Read a formula, values with their groups, or a list of samples."""
    if isinstance(x, str):
        return from_formula(x, g if data is None else data)
    refuse_data(x, data)
    name = data_name(test, x=x, g=g)
    if g is not None:
        return by_group(check_vector("x", x, finite=False), g, name)
    parts = [part for _, part in x.items()] if hasattr(x, "items") else x
    if not isinstance(parts, list | tuple) or not all(map(np.iterable, parts)):
        raise BootError("Give the group of each value as g, or a list of samples as x.")
    return Samples([known(check_vector("A sample", part, finite=False)) for part in parts], name)
