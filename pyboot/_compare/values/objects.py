"""What is compared of R's classes, and which of Python's types stand for data."""

import collections
import functools
from collections.abc import KeysView, ValuesView
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..._robjects.encoding import from_polars
from ..._robjects.values import RValue
from ..._tables.cases import is_polars

# The estimates in fits, tests and runs. Their other fields are workings, or follow from these.
ESTIMATES = {
    "boot": ("t0", "t"),
    "bootci": ("normal", "basic", "student", "percent", "bca"),
    "simplex": ("solved", "value", "soln"),
    "saddle.distn": ("quantiles",),
    "htest": ("statistic", "parameter", "p.value", "conf.int", "estimate"),
    "glm": ("coefficients", "deviance"),
    "lm": ("coefficients",),
    "lda": ("prior", "means", "scaling", "svd"),
    "polr": ("coefficients", "zeta", "deviance"),
    "summary.polr": ("coefficients",),
    "nls": ("coefficients",),
    "coxph": ("coefficients",),
    "summary.lm": ("coefficients", "sigma", "r.squared"),
    "summary.glm": ("coefficients", "dispersion"),
    "summary.rlm": ("coefficients", "sigma"),
    "summary.nls": ("coefficients", "sigma"),
    "summary.coxph": ("coefficients",),
    "survreg": ("coefficients", "scale"),
    "summary.survreg": ("table",),
    "cox.zph": ("table",),
    "concordance": ("concordance", "count", "var"),
    "survfitms": ("time", "states", "pstate"),
    "summary.survfitms": ("time", "states", "pstate"),
    "survfit": ("time", "n.risk", "n.event", "surv"),
    "summary.survfit": ("time", "n.risk", "n.event", "surv", "std.err", "lower", "upper"),
    "survdiff": ("n", "obs", "exp", "var", "chisq", "pvalue"),
    "density": ("x", "y", "bw"),
    "histogram": ("breaks", "counts", "density", "mids"),
    "summary.prcomp": ("importance",),
    "prcomp": ("sdev", "rotation", "x"),
    "acf": ("acf",),
    "Arima": ("coef", "sigma2", "var.coef", "loglik"),
    "HoltWinters": ("alpha", "beta", "gamma", "coefficients", "SSE"),
    "stl": ("time.series",),
    "ar": ("order", "ar", "var.pred", "x.mean"),
}
# What statsmodels and SciPy call them.
SYNONYMS = {"coefficients": "params", "p.value": "pvalue", "parameter": "df"}
# In a list that one of boot's functions returns, these say how it was made.
WORKINGS = ("call", "seed")

_CODE = {"closure", "builtin", "special", "language", "symbol", "expression"}
_TOOLS = {"connection", "txtProgressBar", "progress_bar", "cluster"}
_SETTINGS = {"family", "theme"}
_OF_THE_RUN = {"proc_time", "sessionInfo", "recordedplot", "gtable"}
_PLOTS = {"gg", "ggplot2::gg", "trellis", "recordedplot", "gtable"}


@dataclass(frozen=True)
class Held:
    """What a handle stands for in the port's R, encoded as a recording's values are."""

    value: RValue


def classes_of(value: RValue) -> list[str]:
    return value.attribute("class").strings


def is_code(value: RValue) -> bool:
    """Tell a function, a formula or a tool such as a connection, none of which is a result."""
    is_language = _CODE & {*value.attribute("type").strings} or value.kind in ("call", "symbol")
    return bool(is_language or (_TOOLS | _SETTINGS) & {*classes_of(value)})


def is_tool(value: RValue) -> bool:
    """Tell what is not the same in two runs even of one R script."""
    return bool((_TOOLS | _OF_THE_RUN) & {*classes_of(value)})


def is_plot(value: RValue) -> bool:
    return bool(_PLOTS & {*classes_of(value)})


def why_opaque(theirs: RValue) -> str:
    (r_type,) = theirs.attribute("type").strings or ["object"]
    if r_type in ("logical", "integer", "double", "character", "list") and not classes_of(theirs):
        return "it was too large to record"
    name = next(iter(classes_of(theirs)), r_type)
    if "contents" in theirs.attributes:
        return f"R's {name} can be compared only with a handle from in_r"
    return f"R's {name} cannot be recorded"


@functools.singledispatch
def as_data(value: object) -> object:
    """Return what a Python value is compared as. To teach `check` a type, register it here.

    A rule may give anything made of NumPy's, pandas' and Python's own containers, or an `RValue`.
    """
    return from_polars(value) if is_polars(value) else value


@as_data.register(KeysView)
@as_data.register(ValuesView)
@as_data.register(collections.deque)
def _in_turn(value: KeysView[object] | ValuesView[object] | collections.deque[object]) -> object:
    return list(value)


@as_data.register
def _records(value: np.ndarray) -> object:
    return pd.DataFrame(value) if value.dtype.names else value
