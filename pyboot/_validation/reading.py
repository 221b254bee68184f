"""Reading the argument ``glmfit``: a fit of ours, or one of statsmodels' as R would hold it."""

import re
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.checks import shown
from .._base.errors import BootError, warn
from .._models.families import Distribution, Response, distribution_of, make_family
from .._models.foreign_families import from_statsmodels
from .._models.scoring import Control
from .._models.values import vector_of
from .._tables.cases import is_pandas
from .._tables.columns import column_labels
from ..rstats import CoxFit, GeneralizedFit, LinearFit, NonlinearFit, RobustFit
from ..rstats._fits.base import frame_of_fit, recipe_of
from ..rstats._fits.regression import design_of
from .fit import FittedGLM

# The family and link of each model that is a GLM under another name.
_SPECIAL_CASES = {
    "OLS": ("gaussian", "identity"),
    "WLS": ("gaussian", "identity"),
    "Logit": ("binomial", "logit"),
    "Probit": ("binomial", "probit"),
    "Poisson": ("poisson", "log"),
}
_SYMMETRIC_LINKS = ("logit", "probit", "cauchit")


def is_own_fit(candidate: Any) -> bool:
    """Recognise a fit of `rstats.lm` or `rstats.glm`."""
    return isinstance(candidate, LinearFit | GeneralizedFit)


def response_of(fit: LinearFit | GeneralizedFit | RobustFit | NonlinearFit) -> Floats:
    """Return the responses of a fit of ours, on the scale of its predictions."""
    if isinstance(fit, GeneralizedFit):
        return fit._response.y
    return vector_of(frame_of_fit(fit).values[0])


def refuse_cox_fit(candidate: Any) -> None:
    """A Cox model predicts relative risks, which no cost can compare with a response."""
    if isinstance(candidate, CoxFit):
        raise BootError(
            "glmfit must predict its response; got a fit of coxph, which predicts only relative "
            "risks. Pass a function that fits it and returns "
            "lambda new: (np.arange(len(new)), cox.predict(new)), and a cost of (rows, risks) "
            "that looks up the times of those rows."
        )


def is_statsmodels_fit(candidate: Any) -> bool:
    """Recognise what a model's ``fit()`` returns, without importing statsmodels."""
    return _is_from_statsmodels(getattr(candidate, "model", None)) and hasattr(candidate, "params")


def read_glm(glmfit: Any, otherwise: str = "") -> FittedGLM:
    """Check the argument ``glmfit`` and read it. ``otherwise`` is a caller's further cure."""
    if is_own_fit(glmfit) or isinstance(glmfit, NonlinearFit):
        return _read_own(glmfit)
    if isinstance(glmfit, RobustFit):
        raise BootError(
            "glmfit must maximize a likelihood; got a fit of rlm, which has no deviance. Its field "
            "w shows the cases that it discounts. For Cook's distances, pass the fit of rstats.lm."
        )
    if isinstance(glmfit, CoxFit):
        raise BootError(
            "glmfit must have fitted means; got a fit of coxph. For its residuals and influence, "
            'use resid("deviance") and resid("dfbeta").'
        )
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
        response=Response(
            response.ravel(), weights, per_case("n_trials", 1) if has_counts else weights
        ),
        offset=offset,
        model=_distribution(model),
        linear_predictor=design @ coefficients + offset,
        dispersion=float(glmfit.scale),
        used=kept_rows(model),
        row_labels=model.data.row_labels,
        reversed_levels=is_factor,
    )
    if fit.reversed_levels and (fit.offset.any() or fit.model.link.name not in _SYMMETRIC_LINKS):
        warn(
            "statsmodels models the first level of a yes/no response and R the second, so with "
            "this link or offset glmfit is not R's model. Code the response as 0 and 1."
        )
    return fit


def _read_own(fit: LinearFit | GeneralizedFit | NonlinearFit) -> FittedGLM:
    frame, recipe = frame_of_fit(fit), recipe_of(fit)
    n = len(frame.cases)
    if isinstance(fit, NonlinearFit):  # the linear model that touches it at the estimates
        design, offset = fit._solution.design, fit.fitted_values
    else:
        design, offset = design_of(fit).matrix, design_of(fit).offset
    if isinstance(fit, GeneralizedFit):
        response, model, predictor = fit._response, fit._model, fit.linear_predictors
        dispersion, settings = fit._dispersion(), {"control": fit._control, "start": fit._start}
    else:
        weights = np.ones(n) if frame.weights is None else frame.weights
        response, predictor = Response(response_of(fit), weights, weights), fit.fitted_values
        # With this epsilon the rank is judged as lm judges it.
        model, dispersion, settings = (
            distribution_of(make_family("gaussian")),
            1,
            {"control": Control(1e-4)},
        )
    has_labels = is_pandas(recipe.data) and len(recipe.data) == frame.n
    return FittedGLM(
        design=design,
        response=response,
        offset=offset,
        model=model,
        linear_predictor=predictor,
        dispersion=dispersion,
        used=np.ones(n, dtype=bool) if frame.complete is None else frame.complete,
        row_labels=recipe.data.index[frame.cases] if has_labels else None,
        settings=settings,
    )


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
    return (
        level != "0"
        or term.startswith(("C(", "Q("))
        or term in (column_labels(model.data.frame) or ())
    )


def kept_rows(model: Any) -> Bools:
    """Tell, for each row that a model was given, whether it escaped being dropped as missing."""
    dropped = list(getattr(model.data, "missing_row_idx", []))
    return ~np.isin(np.arange(len(model.endog) + len(dropped)), dropped)


def _checked_model(glmfit: Any, otherwise: str) -> Any:
    rule = (
        "glmfit must be a fit of rstats.glm, lm or nls, or a fitted statsmodels GLM, OLS, WLS, "
        "Logit, Probit or Poisson model"
    )
    if _is_from_statsmodels(glmfit) and hasattr(glmfit, "fit"):
        raise BootError(f"{rule}; got a model that is not fitted yet. Call its fit() method.")
    if not is_statsmodels_fit(glmfit):
        raise BootError(
            f'{rule}; got {shown(glmfit)}. Try rstats.glm("y ~ x", data=data).{otherwise}'
        )
    model, kind = glmfit.model, type(glmfit.model).__name__
    if kind != "GLM" and kind not in _SPECIAL_CASES:
        raise BootError(f"{rule}; got a fit of {kind}.{otherwise}")
    if not hasattr(glmfit, "df_resid") or hasattr(glmfit, "constraints"):
        raise BootError(f"{rule}; got a penalized or constrained fit. Use fit().{otherwise}")
    if model.endog is None or model.exog is None:
        raise BootError("glmfit must hold its data; got a fit after remove_data(). Fit it again.")
    return model


def _distribution(model: Any) -> Distribution:
    if type(model).__name__ == "GLM":
        return from_statsmodels(model.family)
    return distribution_of(make_family(*_SPECIAL_CASES[type(model).__name__]))


def _is_from_statsmodels(value: Any) -> bool:
    return type(value).__module__.startswith("statsmodels.")
