"""Every function, method and attribute that a batched statistic may use, with its rule."""

import math
import operator
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd

from .... import rstats
from ..forms import Numbers, Opaque
from ..nodes import GROUPBYS
from ..operations import Rule
from ..tape import Declined
from . import (
    arithmetic,
    array_summaries,
    fits,
    groups,
    pandas_summaries,
    products,
    r_values,
    selection,
    t_tests,
    tables,
)
from .arithmetic import elementwise, of_numbers
from .array_summaries import reduction
from .row_by_row import folded, giving_object, mapped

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
_MATH = (
    "atan atanh ceil cos exp fabs floor isfinite isinf isnan log log10 log1p log2 pow sin sqrt tanh"
)
_OF_NUMBERS = "arange full linspace ones zeros"
_OF_ARRAYS = "count_nonzero diag diff interp outer sort trace vstack"
_OF_ARRAYS_ALONE = "argmax argmin argsort clip cumsum prod ptp repeat round transpose"
_OF_ANY_LENGTH = "delete flatnonzero setdiff1d unique"
_RSTATS_OF_ARRAYS = "cumsum dnorm plogis pnorm qlogis qnorm round scale"
_RSTATS_SUMMARIES = "cor cov mad mean median quantile sd sum var"
_FAMILIES = "Gamma binomial gaussian inverse_gaussian poisson quasi quasibinomial quasipoisson"
_OPERATORS = "add sub mul truediv floordiv mod pow and or xor lt le gt ge eq ne neg abs invert"

_SUMMARIES = {name: pandas_summaries.summary(name) for name in (*groups.SUMMARIES, "kurt", "skew")}


def _functions(module: ModuleType, names: str) -> list[Any]:
    return [getattr(module, name) for name in names.split()]


FUNCTIONS: dict[Callable[..., Any], Rule] = {
    **{f: elementwise(f) for f in _functions(np, _UFUNCS)},
    **{f: of_numbers(f) for f in _functions(math, _MATH)},
    **{f: mapped(f, takes_pandas=True) for f in _functions(np, _OF_ARRAYS)},
    **{f: mapped(f, takes_pandas=False) for f in _functions(np, _OF_ARRAYS_ALONE)},
    **{f: mapped(f, takes_pandas=True) for f in _functions(np.linalg, "det inv norm solve")},
    **{f: mapped(f, takes_pandas=True, ragged=True) for f in _functions(np, _OF_ANY_LENGTH)},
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
    np.any: array_summaries.truth(np.any),
    np.all: array_summaries.truth(np.all),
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
    np.linalg.eigvals: products.decomposition(np.linalg.eigvals, Numbers),
    np.linalg.eigvalsh: products.decomposition(np.linalg.eigvalsh, Numbers),
    np.linalg.eig: products.decomposition(np.linalg.eig, Opaque),
    np.linalg.eigh: products.decomposition(np.linalg.eigh, Opaque),
    pd.Series: tables.series,
    pd.DataFrame: tables.data_frame,
    pd.isna: arithmetic.missing(True),
    pd.notna: arithmetic.missing(False),
    pd.unique: groups.unique,
    **{f: mapped(f, takes_pandas=False) for f in _functions(rstats, _RSTATS_OF_ARRAYS)},
    **dict.fromkeys(_functions(rstats, _FAMILIES), tables.of_fixed_values),
    **{f: array_summaries.of_rstats(f) for f in _functions(rstats, _RSTATS_SUMMARIES)},
    rstats.table: r_values.table,
    rstats.factor: groups.factor,
    rstats.data_frame: tables.r_data_frame,
    rstats.sort: r_values.sort,
    rstats.order: r_values.order,
    rstats.rank: r_values.rank,
    rstats.ifelse: r_values.ifelse,
    rstats.with_na: r_values.with_na,
    rstats.and_: r_values.connective(decisive=False),
    rstats.or_: r_values.connective(decisive=True),
    rstats.extract: r_values.extract,
    **{f: giving_object(f) for f in _functions(rstats, "cor_test eigen prcomp")},
    rstats.t_test: t_tests.t_test,
    **{f: fits.model(f) for f in _functions(rstats, "coxph lm nls rlm")},
    rstats.glm: fits.glm,
}

OPERATORS: dict[str, Rule] = {
    name: elementwise(getattr(operator, f"__{name}__")) for name in _OPERATORS.split()
} | {"matmul": products.product(operator.matmul, aligns=True)}

_OF_ANY_PANDAS: dict[str, Rule] = {
    **_SUMMARIES,
    "copy": tables.unchanged,
    "corr": pandas_summaries.corr,
    "cov": pandas_summaries.cov,
    "dropna": selection.dropna,
    "groupby": groups.groupby,
    "isna": arithmetic.missing(True),
    "notna": arithmetic.missing(False),
    "reset_index": tables.renumbered,
    "take": selection.take,
    "to_numpy": tables.to_array,
}
_OF_SERIES: dict[str, Rule] = {
    "abs": OPERATORS["abs"],
    "all": FUNCTIONS[np.all],
    "any": FUNCTIONS[np.any],
    "astype": tables.cast,
    "dot": OPERATORS["matmul"],
    "isin": arithmetic.isin,
    "nunique": groups.nunique,
    "rank": pandas_summaries.rank,
    "unique": groups.unique,
    "quantile": pandas_summaries.quantile,
}
_OF_NDARRAYS: dict[str, Rule] = {
    **{f.__name__: FUNCTIONS[f] for f in _functions(np, "all any dot max mean min std sum var")},
    "astype": tables.cast,
    "copy": tables.unchanged,
}
_OF_GROUPS: dict[str, Rule] = {
    **{name: groups.summary(name) for name in groups.SUMMARIES},
    "agg": groups.agg,
    "size": groups.size,
    "transform": groups.transform,
}
METHODS: dict[type, dict[str, Rule]] = {
    **dict.fromkeys(GROUPBYS, _OF_GROUPS),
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

# Of fits, tests and decompositions. Each rule is first given what takes the part from one of them.
_FIELDS = """
    adj_r_squared aic conf_int converged deviance df_residual eigenvalues eigenvectors estimate
    fstatistic null_deviance p_value parameter r_squared rank sdev sigma statistic stderr values
"""
FIT_FIELDS: dict[str, Rule] = {
    **dict.fromkeys(_FIELDS.split(), fits.part_of),
    **dict.fromkeys(("fitted_values", "linear_predictors", "residuals"), fits.per_case),
    "coefficients": fits.coefficients,
}
FIT_METHODS: dict[str, Rule] = {
    **dict.fromkeys(("AIC", "BIC", "confint", "logLik", "nobs", "summary", "vcov"), fits.part_of),
    **dict.fromkeys(("fitted", "hatvalues", "resid", "rstandard", "rstudent"), fits.per_case),
    "coef": fits.coefficients,
    "predict": fits.predict,
}

# What is batched in place of some things that are not, by their last name.
_INSTEAD = {
    "crosstab value_counts": "rstats.table",
    "query": "a mask, as in e[e.x > 0],",
    "apply map": "arithmetic on whole columns, or np.where,",
    "pivot_table aggregate summarise": "rstats.tapply or groupby",
    "pearsonr spearmanr": "rstats.cor",
    "ttest_1samp ttest_ind ttest_rel": "rstats.t_test",
    "linregress ols OLS LinearRegression": "rstats.lm",
    "GLM logit Logit LogisticRegression": "rstats.glm",
    "rankdata": "rstats.rank",
    "trim_mean": "rstats.mean with trim=",
    "item": "float()",
}


def no_rule(name: str) -> Declined:
    """Return the refusal of a name that is not listed here."""
    last = name.rpartition(".")[2]
    cures = [f"; {other} would do" for names, other in _INSTEAD.items() if last in names.split()]
    return Declined(f"uses {name}, which has no rule{''.join(cures)}")
