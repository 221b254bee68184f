"""Random models against R itself: formulas, families, missing values, weights, subsets, scales."""

import json
import warnings

import pytest

from pyboot import BootError, BootWarning, rstats
from tests.live.bridge import run_in_r
from tests.live.random_models import FRAME_IN_R, columns_for_r, random_model
from tests.model_reports import PARTS_OF, disagreements
from tests.reference import ROOT

COUNTS = {"lm": 160, "glm": 160, "rlm": 25, "nls": 20, "coxph": 40}


@pytest.fixture(scope="module", autouse=True)
def _reports(r):
    r["source"](str(ROOT / "r_reference" / "models.R"))
    r(FRAME_IN_R)


def report_by_r(model):
    # Some BLAS kernels round equal rows differently, which breaks the ties of a concordance.
    products = "internal" if model.function == "coxph" else "default"
    return run_in_r(
        f"""d <- frame(columns)
        new <- {"droplevels" if model.function == "rlm" else ""}(frame(new))
        before <- options(matprod = "{products}")
        fit <- tryCatch({model.code}, error = conditionMessage, finally = options(before))
        if (is.character(fit)) list(error = fit) else model_report(fit, new, parts)""",
        columns=json.dumps(columns_for_r(model.data)),
        new=json.dumps(columns_for_r(model.new)),
        parts=PARTS_OF[model.function],
    )


def differences(model):
    theirs = report_by_r(model)
    with warnings.catch_warnings(action="ignore", category=BootWarning):
        try:
            fit = getattr(rstats, model.function)(model.formula, data=model.data, **model.arguments)
        except BootError as error:
            return {} if "error" in theirs else {"error": str(error)}
        if "error" in theirs:
            return {"R's error": theirs["error"]}
        return disagreements(fit, model.new, theirs, model.function)


@pytest.mark.parametrize(
    ("function", "seed"), [(name, seed) for name, count in COUNTS.items() for seed in range(count)]
)
def test_a_random_model_agrees_with_r(function, seed):
    model = random_model(function, seed)
    assert not differences(model), model.code
