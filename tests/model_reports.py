"""What a fitted model says, in the form in which r_reference/models.R says it for R."""

import re
import warnings

import numpy as np

from pyboot import DiffersFromR
from tests.reference import numbers

PARTS = {
    "names": lambda fit, new: list(fit.coefficients.index),
    "coefficients": lambda fit, new: fit.coefficients,
    "vcov": lambda fit, new: fit.vcov(),
    "fitted": lambda fit, new: fit.fitted(),
    "residuals": lambda fit, new: fit.resid(),
    **{
        kind: lambda fit, new, kind=kind: fit.resid(kind)
        for kind in ("pearson", "working", "partial", "deviance", "score", "dfbeta")
    },
    **{
        name: lambda fit, new, name=name: getattr(fit, name)()
        for name in ("hatvalues", "rstandard", "rstudent", "cooks_distance")
    },
    "criteria": lambda fit, new: [fit.logLik(), fit.AIC(), fit.BIC(), fit.nobs()],
    "confint": lambda fit, new: fit.confint(level=0.9),
    "predicted": lambda fit, new: fit.predict(new),
    "errors": lambda fit, new: _with_errors(fit.predict(new, type="response", se_fit=True)),
    "interval": lambda fit, new: fit.predict(new, interval="prediction", level=0.9),
    "concordance": lambda fit, new: fit.concordance,
    "linear_predictors": lambda fit, new: fit.linear_predictors,
    "printed": lambda fit, new: without_call(fit),
    "summary": lambda fit, new: without_call(fit.summary()),
    "anova": lambda fit, new: without_call(fit.anova()),
}
_COMMON = ["names", "coefficients", "vcov", "residuals", "predicted", "printed", "summary"]
_INFLUENCE = ["hatvalues", "rstandard", "rstudent", "cooks_distance"]
_TESTS = ["criteria", "confint", "anova"]
PARTS_OF = {
    "lm": [*_COMMON, *_INFLUENCE, *_TESTS, "fitted", "pearson", "partial", "errors", "interval"],
    "glm": [*_COMMON, *_INFLUENCE, *_TESTS, "fitted", "pearson", "working", "partial", "errors"],
    "rlm": [*_COMMON, "fitted", "errors"],
    "nls": [*_COMMON, "fitted", "criteria", "confint", "pearson"],
    "coxph": [*_COMMON, *_TESTS, "deviance", "score", "dfbeta", "concordance", "linear_predictors"],
}


def _with_errors(prediction):
    return np.column_stack([prediction.fit, prediction.se_fit])


def without_call(printable):
    text = f"{printable}\n"
    if call := getattr(printable, "call", None):
        text = re.sub(rf"Call:\s+{re.escape(call)}\n", "", text)
    return re.sub(r"   data: .*\n", "", text)


def disagreements(fit, new, report, function):
    """Compare a fit with R's report of it, and describe each part that differs."""
    found = {}
    for part, theirs in report.items():
        with warnings.catch_warnings(record=True, action="always") as caught:
            ours = PARTS[part](fit, new)
        if any(warning.category is DiffersFromR for warning in caught):
            assert function == "coxph" and part in ("anova", "summary")  # noqa: PT018
            continue
        if function == "nls" and part == "vcov":
            # A covariance near 0 is no more accurate than the variances are.
            units = np.outer(*[np.sqrt(np.diag(ours))] * 2).ravel()
            ours, theirs = (units + np.ravel(x) for x in (ours, theirs))
        if function == "glm" and part in ("residuals", "rstandard", "rstudent"):
            # These are roots of deviances, which turn a rounding error of 1e-16 into 1e-8.
            ours, theirs = (np.abs(x) * x for x in (ours, numbers(theirs)))
        if function == "nls" and part in ("printed", "summary"):
            # This figure is mostly the error of the differences that stand for the gradient.
            ours, theirs = (re.sub(r"tolerance: .*", "", text) for text in (ours, theirs))
        # Those differences keep half the digits.
        if text := _disagreement(ours, theirs, 1e-5 if function == "nls" else 1e-7):
            found[part] = text
    return found


def _disagreement(ours, theirs, rtol):
    """Describe how a part differs from R's, or return None.

    Each number has to agree to ``rtol`` of its own size, give or take the rounding error of the
    largest, which is what is left where the true value is 0.
    """
    if isinstance(ours, str) or (isinstance(ours, list) and all(isinstance(x, str) for x in ours)):
        return None if ours == theirs else f"ours:\n{ours}\nR's:\n{theirs}"
    ours, theirs = (
        np.asarray(ours, dtype=float).ravel(),
        numbers(np.asarray(theirs, object).tolist()).ravel(),
    )
    if ours.shape != theirs.shape:
        return f"{ours.size} values for R's {theirs.size}"
    floor = rtol / 100 * np.abs(theirs[np.isfinite(theirs)]).max(initial=0)
    wrong = ~np.isclose(ours, theirs, rtol=rtol, atol=floor, equal_nan=True)
    return f"{ours[wrong][:4]} for R's {theirs[wrong][:4]}" if wrong.any() else None
