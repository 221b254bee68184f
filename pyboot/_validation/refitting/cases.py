"""Tying a fitted model to the data on whose rows it is to be refitted."""

import dataclasses
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.errors import BootError, DiffersFromR, warn
from ..._models.design import Design, build_design
from ..._models.frame import build_frame, frame_of
from ..._models.new_cases import new_design, new_source
from ..._models.scope import UnknownName
from ..._models.values import numbers_of, text_of
from ..._tables.cases import is_pandas, is_polars, take_rows
from ..._tables.columns import column_labels
from ..._tables.factors import Factor
from ...rstats._fits.base import frame_of_fit, recipe_of
from ...rstats._fits.regression import design_of
from ..fit import FittedGLM
from ..foreign_formulas import Formula, formula_of
from ..reading import is_own_fit, kept_rows

_AS_FITTED = "data must be the rows to which glmfit was fitted, in the same order"


@dataclass(frozen=True, eq=False)
class Cases:
    """A model whose cases are known to be the rows of the data."""

    fit: FittedGLM
    design: Floats  # in R's order of terms
    factors: dict[str, pd.Categorical] = field(default_factory=dict)
    # If a term learns from the data, this gives the design of all rows from some training rows.
    learn: Callable[[Ints], Floats] | None = None


def tie_to_data(data: Any, glmfit: Any, fit: FittedGLM) -> Cases:
    """Require that the data are what was fitted."""
    check_size(data, len(fit.design), int(np.count_nonzero(~fit.used)))
    if is_own_fit(glmfit):
        return _own_cases(data, glmfit, fit)
    model = glmfit.model
    if (formula := formula_of(model)) is None:
        _check_order(data, model, fit.response.y)
        return Cases(fit, fit.design)
    frame = _as_frame(data)
    design = fit.design[:, [model.exog_names.index(column) for column in formula.columns]]
    _check_response(frame, model)
    if not (_check_terms(frame, formula, design) and formula.learns):
        return Cases(fit, design, formula.factors(frame))
    # patsy's own splines go wrong where knots coincide, so learn them like the rest.
    fit = dataclasses.replace(fit, design=formula.design(frame, frame))
    return Cases(
        fit,
        design,
        formula.factors(frame),
        lambda rows: formula.design(frame, take_rows(frame, rows)),
    )


def check_variables(data: Any, glmfit: Any) -> None:
    """Require that the data give the variables of a fit of ours the values that were fitted."""
    frame = frame_of_fit(glmfit)
    source = new_source(data, recipe_of(glmfit).source.read, frame.n, "data")
    try:
        given = build_frame(frame.variables, (), source).values
    except UnknownName as error:
        raise BootError(
            f"glmfit's formula must take all its variables from data: {error}"
        ) from None
    for variable, ours, theirs in zip(frame.variables, frame.values, given, strict=True):
        if isinstance(ours, Factor) or isinstance(theirs, Factor):
            is_same = type(ours) is type(theirs) and np.array_equal(text_of(ours), text_of(theirs))
        else:
            is_same = np.array_equal(numbers_of(ours), numbers_of(theirs))
        if not is_same:
            raise BootError(
                f"{_AS_FITTED}; got other values of {variable.name}. Fit the model to data."
            )


def _own_cases(data: Any, glmfit: Any, fit: FittedGLM) -> Cases:
    fitted, recipe = design_of(glmfit), recipe_of(glmfit)
    terms, frame = fitted.layout.terms, fitted.frame

    def design_for(rows: Any) -> Design:
        source = new_source(rows, recipe.source.read, frame.n, "data")
        return build_design(terms, frame_of(terms, source), recipe.arguments.get("contrasts"))

    check_variables(data, glmfit)
    used = {k for term in terms.terms for k in term}
    factors = {
        terms.variables[k].name: v.to_pandas()
        for k in used
        if isinstance(v := frame.values[k], Factor)
    }
    if not any(terms.variables[k].has_constants for k in used):
        return Cases(fit, fit.design, factors)
    whole = new_source(data, recipe.source.read, frame.n, "data")
    return Cases(
        fit,
        fit.design,
        factors,
        lambda rows: new_design(design_for(take_rows(data, rows)), whole)[0],
    )


def _as_frame(data: Any) -> pd.DataFrame:
    if is_polars(data) and hasattr(data, "columns"):
        data = {name: data[name].to_numpy() for name in data.columns}
    return pd.DataFrame(data).reset_index(drop=True)


def check_size(data: Any, fitted: int, dropped: int) -> None:
    """Require a row for each case that was fitted."""
    if len(data) != fitted:
        cure = (
            f"The fit dropped {dropped} with missing values: drop them from data too."
            if dropped
            else "Pass the same rows to both."
        )
        raise BootError(f"{_AS_FITTED}; got {len(data)} rows for its {fitted}. {cure}")


def _check_order(data: Any, model: Any, response: Floats) -> None:
    """Look for signs that the arrays of a fit are the data in another order."""
    columns = _as_frame(data).select_dtypes("number").to_numpy(dtype=float, na_value=np.nan).T
    if (columns == response).all(axis=1).any():
        return
    # Another yes/no column could have as many of each by chance.
    moved = len(np.unique(response)) > 2 and (np.sort(columns) == np.sort(response)).all(1).any()
    labels = model.data.row_labels
    if is_pandas(data) and labels is not None and not labels.equals(data.index):
        moved = moved or set(labels) == set(data.index)
    if moved:
        raise BootError(f"{_AS_FITTED}; got them in another order. Fit the model to data.")


def _check_response(frame: pd.DataFrame, model: Any) -> None:
    if not isinstance(model.formula, str):
        return
    left = model.formula.partition("~")[0].strip()
    quoted = re.findall(r"""(?:Q\(\s*["']|`)(.+?)["'`]""", left)
    bare = re.findall(r"""(?<![\w."'])[^\W\d]\w*""", left)
    names = [name for name in (left, *quoted, *bare) if name in frame]
    if not names:
        raise BootError(
            f"glmfit's formula must name columns of data; got the response {left}, which names "
            'none. Write "y ~ x", not "d.y ~ d.x", and pass the data frame that holds them.'
        )
    kept, fitted_frame = kept_rows(model), model.data.frame
    for name in names:
        # The fit holds the caller's own frame, which may have been cut in place since.
        if name in (column_labels(fitted_frame) or ()) and len(fitted_frame[name]) == len(kept):
            as_fitted = np.asarray(fitted_frame[name], dtype=object)[kept]
            if not np.array_equal(as_fitted, frame[name].to_numpy(object)):
                raise BootError(f"{_AS_FITTED}; got other values of {name}. Fit the model to data.")


def _check_terms(frame: pd.DataFrame, formula: Formula, design: Floats) -> bool:
    """Require that the data give the fit's design. Tell whether each row does so by itself."""
    halves = np.array_split(np.arange(len(frame)), 2)
    changed = [_changed_column(take_rows(frame, rows), formula, design[rows]) for rows in halves]
    if not any(changed):
        return True
    if column := _changed_column(frame, formula, design):
        raise BootError(f"{_AS_FITTED}; got other values of {column}. Fit the model to data.")
    warn(
        f"The term {changed[0] or changed[1]} depends on the other rows. R works it out anew "
        "within the cases to be predicted, which changes its meaning; its values in the whole data "
        "were used. Make it a column of data, or use a transform such as center().",
        DiffersFromR,
    )
    return False


def _changed_column(frame: pd.DataFrame, formula: Formula, expected: Floats) -> str | None:
    rule = "glmfit's formula must take all its variables from data"
    cure = 'Write "y ~ x", not "d.y ~ d.x", and make any term such as pd.cut(x, 3) a column.'
    try:
        with np.errstate(all="ignore"):
            design = formula.design(frame)
    except Exception as error:
        reason = str(error).partition("\n")[0]
        raise BootError(f"{rule}; on rows of data it failed with: {reason}. {cure}") from error
    if design.shape != expected.shape:
        raise BootError(f"{rule}; {len(frame)} rows of data gave {len(design)} cases. {cure}")
    differs = np.abs(design - expected).max(axis=0) > 1e-12 * np.abs(expected).max(axis=0) + 1e-300
    return formula.columns[int(differs.argmax())] if differs.any() else None
