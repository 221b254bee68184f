"""Reading a statsmodels fit as R's ``glm`` would hold it."""

import copy
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Bools, Floats, Ints
from ..._base.checks import shown
from ..._base.errors import BootError, warn
from ..._base.optional import require

# The family and link of each model that is a GLM under another name.
_SPECIAL_CASES = {
    "OLS": ("Gaussian", "Identity"),
    "WLS": ("Gaussian", "Identity"),
    "Logit": ("Binomial", "Logit"),
    "Probit": ("Binomial", "Probit"),
    "Poisson": ("Poisson", "Log"),
}
_SYMMETRIC_LINKS = ("Logit", "Probit", "Cauchy")
# R's glm takes a column as redundant when less than this share of its length is new.
ALIAS_TOLERANCE = 1e-11


@dataclass(frozen=True, eq=False)
class FittedGLM:
    """A generalized linear model and the cases to which it was fitted."""

    design: Floats
    response: Floats  # a proportion, for binomial counts
    weights: Floats  # R's prior weights, which include the numbers of trials
    trials: Floats  # of a two-column response; otherwise the weights
    offset: Floats
    family: Any  # a statsmodels family, in which a binomial case is a single trial
    linear_predictor: Floats  # offset included
    # Of a yes/no response, statsmodels models the first level and R the second.
    reversed_levels: bool

    @property
    def estimable(self) -> Ints:
        """The columns of the design whose coefficients R would estimate."""
        return independent_columns(self.design, self.weights)

    def has_family(self, *names: str) -> bool:
        """Tell whether the family is one of those named."""
        return type(self.family).__name__ in names

    def has_link(self, *names: str) -> bool:
        """Tell whether the link is one of those named."""
        # Not by inheritance: statsmodels derives most links for probabilities from Logit.
        return type(self.family.link).__name__.lower() in map(str.lower, names)

    def in_r_coding(self, values: Floats) -> Floats:
        """Convert responses or predictions to those of R's model."""
        return 1 - values if self.reversed_levels else values


def is_statsmodels_fit(candidate: Any) -> bool:
    """Recognise what a model's ``fit()`` returns, without importing statsmodels."""
    return _is_from_statsmodels(getattr(candidate, "model", None)) and hasattr(candidate, "params")


def read_glm(glmfit: Any, otherwise: str = "") -> FittedGLM:
    """Check the argument ``glmfit`` and read it. ``otherwise`` is a caller's further cure."""
    model = _checked_model(glmfit, otherwise)
    n = len(model.endog)
    if re.search(r"\bI\([^()]*\^", str(getattr(model, "formula", ""))):
        warn("In the formula of glmfit, ^ is Python's exclusive or. For a power, write I(x**2).")

    def per_case(name: str, default: float) -> Floats:
        value = getattr(model, name, None)
        return np.full(n, default if value is None else np.squeeze(value), dtype=float)

    if type(model).__name__ == "GLM":
        weights = per_case("var_weights", 1) * per_case("freq_weights", 1) * per_case("n_trials", 1)
    else:
        weights = per_case("weights", 1)
    design, response = np.asarray(model.exog, dtype=float), np.asarray(model.endog, dtype=float)
    coefficients = np.asarray(glmfit.params, dtype=float)
    if response.size != n or not (np.isfinite(response).all() and np.isfinite(coefficients).all()):
        raise BootError(
            "glmfit must have one response and finite coefficients; got several responses, or "
            "missing values. Drop the incomplete rows, and fit one response."
        )
    offset = per_case("offset", 0) + per_case("exposure", 0)  # which is stored as its log
    is_factor = has_factor_response(model)
    has_counts = np.shape(model.data.orig_endog)[1:] == (2,) and not is_factor
    fit = FittedGLM(
        design=design,
        response=response.ravel(),
        weights=weights,
        trials=per_case("n_trials", 1) if has_counts else weights,
        offset=offset,
        family=_family(model),
        linear_predictor=design @ coefficients + offset,
        reversed_levels=is_factor,
    )
    if fit.reversed_levels and (fit.offset.any() or not fit.has_link(*_SYMMETRIC_LINKS)):
        warn(
            "statsmodels models the first level of a yes/no response and R the second, so with "
            "this link or offset glmfit is not R's model. Code the response as 0 and 1."
        )
    return fit


def has_factor_response(model: Any) -> bool:
    """Tell whether a formula spread a two-level response over two columns, first level first."""
    response = model.data.orig_endog
    if not hasattr(model, "formula") or np.shape(response)[1:] != (2,):
        return False
    first, second = (str(name) for name in getattr(response, "columns", ("", "")))
    named = re.fullmatch(r"(.+)\[([^'\"].*)\]\n\1\[.+\]", f"{first}\n{second}")
    if not named or not (response.sum(axis=1) == 1).all():
        return False
    # The columns of a matrix of counts are numbered in the same way as the levels 0 and 1.
    term, level = named.groups()
    return level != "0" or term.startswith(("C(", "Q(")) or term in column_names(model.data.frame)


def column_names(data: Any) -> list[Any]:
    """List the columns of a frame, a record array or a dict. Other data has none."""
    fields = getattr(getattr(data, "dtype", None), "names", None)
    return list(data if isinstance(data, Mapping) else fields or getattr(data, "columns", []))


def kept_rows(model: Any) -> Bools:
    """Tell, for each row that a model was given, whether it escaped being dropped as missing."""
    dropped = list(getattr(model.data, "missing_row_idx", []))
    return ~np.isin(np.arange(len(model.endog) + len(dropped)), dropped)


def qr_triangle(matrix: Floats) -> Floats:
    """Return the factor R of a QR decomposition."""
    return np.asarray(np.linalg.qr(matrix, mode="r"))


def independent_columns(design: Floats, weights: Floats) -> Ints:
    """Return the columns that R would keep: each that is no combination of those before it."""
    matrix = design * np.sqrt(weights)[:, None]
    lengths = np.linalg.norm(matrix, axis=0)
    kept = np.flatnonzero(lengths)
    # The triangle has the geometry of the columns, and is quicker to factor again.
    triangle = qr_triangle(matrix[:, kept] / lengths[kept])
    while True:
        redundant = np.flatnonzero(np.abs(triangle.diagonal()) < ALIAS_TOLERANCE)
        if not redundant.size:
            return kept[: len(triangle)]
        kept = np.delete(kept, redundant[0])
        triangle = qr_triangle(np.delete(triangle, redundant[0], axis=1))


def _checked_model(glmfit: Any, otherwise: str) -> Any:
    rule = "glmfit must be a fitted statsmodels GLM, OLS, WLS, Logit, Probit or Poisson model"
    if _is_from_statsmodels(glmfit) and hasattr(glmfit, "fit"):
        raise BootError(f"{rule}; got a model that is not fitted yet. Call its fit() method.")
    if not is_statsmodels_fit(glmfit):
        raise BootError(
            f'{rule}; got {shown(glmfit)}. Try smf.glm("y ~ x", data).fit().{otherwise}'
        )
    model, kind = glmfit.model, type(glmfit.model).__name__
    if kind != "GLM" and kind not in _SPECIAL_CASES:
        raise BootError(f"{rule}; got a fit of {kind}.{otherwise}")
    if not hasattr(glmfit, "df_resid") or hasattr(glmfit, "constraints"):
        raise BootError(f"{rule}; got a penalized or constrained fit. Use fit().{otherwise}")
    if model.endog is None or model.exog is None:
        raise BootError("glmfit must hold its data; got a fit after remove_data(). Fit it again.")
    return model


def _family(model: Any) -> Any:
    if type(model).__name__ == "GLM":
        family = copy.copy(model.family)
        if type(family).__name__ == "Binomial":
            family.n = 1
        return family
    families = require("statsmodels.genmod.families", extra="models", purpose="Reading a fit")
    name, link = _SPECIAL_CASES[type(model).__name__]
    return getattr(families, name)(getattr(families.links, link)())


def _is_from_statsmodels(value: Any) -> bool:
    return type(value).__module__.startswith("statsmodels.")
