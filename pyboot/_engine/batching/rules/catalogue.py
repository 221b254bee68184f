"""Every function, method and attribute that a batched statistic may use, with its rule."""

import math
import operator
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd

from .... import rstats
from ..operations import Rule
from . import (
    arithmetic,
    array_summaries,
    fits,
    pandas_summaries,
    products,
    r_values,
    selection,
    tables,
)
from .arithmetic import elementwise, of_numbers
from .array_summaries import reduction
from .row_by_row import folded, mapped

# Built-in functions that reach their arguments only through the stand-ins' own methods.
TRANSPARENT = (abs, all, any, bool, dict, enumerate, list, map, range, reversed, str, tuple, zip)
# What may be passed as a dtype.
TYPES = (bool, int, float, np.int32, np.int64, np.float32, np.float64)

_UFUNCS = """
    absolute add arccos arccosh arcsin arcsinh arctan arctan2 arctanh cbrt ceil cos cosh divide
    equal exp exp2 expm1 fabs floor greater greater_equal hypot isfinite isinf isnan less
    less_equal log log10 log1p log2 logical_and logical_not logical_or maximum minimum multiply
    negative not_equal power rint sign sin sinh sqrt square subtract tan tanh trunc
"""
_MATH = "atan atanh ceil cos exp fabs floor log log10 log1p log2 pow sin sqrt tanh"
_OF_NUMBERS = "arange full linspace ones zeros"
_OF_ARRAYS = "diag diff interp outer sort trace vstack"
_OF_ARRAYS_ALONE = "argmax argmin argsort clip cumsum prod ptp repeat round transpose"
_RSTATS_SUMMARIES = "cor cov mad mean median quantile sd sum var"
_FAMILIES = "Gamma binomial gaussian inverse_gaussian poisson quasi quasibinomial quasipoisson"
_OPERATORS = "add sub mul truediv floordiv mod pow and or xor lt le gt ge eq ne neg abs invert"

_SUMMARIES = {
    name: pandas_summaries.summary(name)
    for name in ("count", "max", "mean", "median", "min", "sem", "std", "sum", "var")
}


def _functions(module: ModuleType, names: str) -> list[Any]:
    return [getattr(module, name) for name in names.split()]


FUNCTIONS: dict[Callable[..., Any], Rule] = {
    **{f: elementwise(f) for f in _functions(np, _UFUNCS)},
    **{f: of_numbers(f) for f in _functions(math, _MATH)},
    **{f: mapped(f, takes_pandas=True) for f in _functions(np, _OF_ARRAYS)},
    **{f: mapped(f, takes_pandas=False) for f in _functions(np, _OF_ARRAYS_ALONE)},
    **{f: mapped(f, takes_pandas=True) for f in _functions(np.linalg, "det inv norm solve")},
    **{f: folded(f) for f in (max, min, sum)},
    **{f: of_numbers(f) for f in (float, int, round, *_functions(np, _OF_NUMBERS))},
    np.sum: reduction(np.sum, _SUMMARIES["sum"]),
    np.mean: reduction(np.mean, _SUMMARIES["mean"]),
    np.min: reduction(np.min, _SUMMARIES["min"]),
    np.max: reduction(np.max, _SUMMARIES["max"]),
    np.var: reduction(np.var, pandas_summaries.summary("var", ddof=0)),
    np.std: reduction(np.std, pandas_summaries.summary("std", ddof=0)),
    np.median: reduction(np.median),
    np.quantile: array_summaries.quantiles(np.quantile),
    np.percentile: array_summaries.quantiles(np.percentile),
    **{f: array_summaries.ignoring_nan(f) for f in (np.nanmean, np.nanstd, np.nansum, np.nanvar)},
    np.average: array_summaries.average,
    np.where: arithmetic.where,
    np.array: tables.to_array,
    np.asarray: tables.to_array,
    np.column_stack: tables.column_stack,
    np.concatenate: tables.concatenate,
    np.hstack: tables.hstack,
    np.append: lambda arr, values: tables.hstack([arr, values]),
    np.cov: products.cov,
    np.corrcoef: products.corrcoef,
    np.dot: products.product(np.dot, aligns=False),
    np.polyfit: products.polyfit,
    np.linalg.lstsq: products.lstsq,
    pd.Series: tables.series,
    pd.isna: arithmetic.missing(True),
    pd.notna: arithmetic.missing(False),
    rstats.round: mapped(rstats.round, takes_pandas=False),
    **dict.fromkeys((pd.DataFrame, *_functions(rstats, _FAMILIES)), tables.of_fixed_values),
    **{f: array_summaries.of_rstats(f) for f in _functions(rstats, _RSTATS_SUMMARIES)},
    rstats.table: r_values.table,
    rstats.sort: r_values.sort,
    rstats.order: r_values.order,
    rstats.rank: r_values.rank,
    rstats.ifelse: r_values.ifelse,
    rstats.with_na: r_values.with_na,
    rstats.and_: r_values.connective(decisive=False),
    rstats.or_: r_values.connective(decisive=True),
    rstats.extract: r_values.extract,
    rstats.lm: fits.lm,
    rstats.glm: fits.glm,
}

OPERATORS: dict[str, Rule] = {
    name: elementwise(getattr(operator, f"__{name}__")) for name in _OPERATORS.split()
} | {"matmul": products.product(operator.matmul, aligns=True)}

_OF_ANY_PANDAS: dict[str, Rule] = {
    **_SUMMARIES,
    "copy": tables.unchanged,
    "corr": pandas_summaries.association("corr"),
    "cov": pandas_summaries.association("cov"),
    "reset_index": tables.renumbered,
    "take": selection.take,
    "to_numpy": tables.to_array,
}
_OF_SERIES: dict[str, Rule] = {
    "abs": OPERATORS["abs"],
    "astype": tables.cast,
    "dot": OPERATORS["matmul"],
    "dropna": selection.dropna,
    "isin": arithmetic.isin,
    "isna": arithmetic.missing(True),
    "notna": arithmetic.missing(False),
    "quantile": pandas_summaries.quantile,
}
_OF_NDARRAYS: dict[str, Rule] = {
    **{f.__name__: FUNCTIONS[f] for f in _functions(np, "dot max mean min std sum var")},
    "astype": tables.cast,
    "copy": tables.unchanged,
}
METHODS: dict[type, dict[str, Rule]] = {
    np.ndarray: _OF_NDARRAYS,
    pd.Series: _OF_ANY_PANDAS | _OF_SERIES,
    pd.DataFrame: _OF_ANY_PANDAS | {"assign": tables.assign},
}
ATTRIBUTES: dict[tuple[type, str], Rule] = {
    (np.ndarray, "T"): FUNCTIONS[np.transpose],
    (pd.Series, "values"): tables.values,
    (pd.DataFrame, "values"): tables.values,
}
INDEXERS: dict[str, Rule] = {"iloc": selection.iloc, "loc": selection.loc}

FIT_FIELDS = (
    *("adj_r_squared", "aic", "coefficients", "deviance", "df_residual", "fitted_values"),
    *("null_deviance", "r_squared", "residuals", "sigma"),
)
FIT_METHODS = ("coef", "fitted", "predict", "resid", "summary", "vcov")
