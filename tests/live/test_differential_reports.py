"""aov and survfit give R's tables."""

import pickle
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, datasets, rstats
from tests.live.bridge import run_in_r
from tests.live.test_differential_optimizers import some
from tests.live.test_translation import CASES, assert_passes
from tests.live.twins import TIMES, call_in_r, in_r


def cases(rng):
    n = rng.choice([4, 12, 24, 90])
    d = pd.DataFrame(
        {
            "y": rng.exponential(rng.choice([3, 500]), n).round(rng.choice([0, 0, 3])),
            "dead": rng.binomial(1, rng.choice([0.3, 0.8, 1]), n),
            "a": np.resize(["low", "high"], n),
            "b": np.repeat(["u", "vv", "www", "z"], -(-n // 4))[:n],
            "x": rng.choice([1, 2, 10], n),
        }
    )
    return d.assign(y=d.y.mask(rng.random(n) < rng.choice([0, 0, 0.1])))


def assert_prints(ours, code):
    theirs = run_in_r(f"paste(capture.output(print({code})), collapse = '\\n')")
    lines = [
        re.sub(r"(?s)Call:.*?\)\n(?=\n| +Value)", "", text).split("\n")
        for text in (repr(ours), theirs)
    ]
    assert lines[0] == lines[1], code


def assert_has(ours, code, names):
    theirs = run_in_r(f"lapply(unclass({code})[{in_r(names)}], function(x) I(as.numeric(x)))")
    for name in names:
        expected = [np.nan if x == "NA" else float(x) for x in theirs[name]]
        found = np.ravel(np.asarray(getattr(ours, name.replace(".", "_")), float), "F")
        np.testing.assert_allclose(found, expected, 1e-9, 1e-12, err_msg=f"{name} of {code}")


def test_aov(r):
    rng = np.random.default_rng(1)
    terms = ["a", "a * b", "b + x", "0 + b", "x + I(2 * x) + a", "factor(x) * a * dead", "1"]
    for _ in range(30 * TIMES):
        d, formula = cases(rng), f"y ~ {rng.choice(terms)}"
        options = some(rng, 0.2, weights=rng.uniform(1, 2, len(d)))
        if d.y.count() < 4 or (d.dropna().nunique() < 2).drop("dead").any():
            continue
        r(f"d <- {in_r(d)}; w <- {in_r(options.get('weights', 1))}")
        r(f"fit <- aov({formula}, d{', weights = w' * bool(options)})")
        fit = rstats.aov(formula, d, **options)
        assert_prints(fit, "fit")
        assert_prints(pickle.loads(pickle.dumps(fit.summary())), "summary(fit)")
        np.testing.assert_allclose(fit.coef(), run_in_r("unname(coef(fit))"), 1e-8, 1e-9)
        assert fit.vcov().shape == tuple(run_in_r("dim(vcov(fit))"))


def test_survfit(r):
    rng = np.random.default_rng(2)
    columns = ["time", "n.risk", "n.event", "n.censor", "surv", "std.err", "lower", "upper"]
    for _ in range(40 * TIMES):
        d, groups = cases(rng), rng.choice(["1", "1", "a", "x", "a + b", "x > 1", "factor(x)"])
        scale = rng.choice(["log-log", "plain"])
        options = some(rng, 0.4, conf_int=0.9, conf_type=scale)
        settings = call_in_r("", **options)[1:-1]
        r(f"d <- {in_r(d)}; Surv <- survival::Surv")
        r(f"fit <- survival::survfit(Surv(y, dead) ~ {groups}, d{', ' * bool(options)}{settings})")
        fit = rstats.survfit(f"Surv(y, dead) ~ {groups}", d, **options)
        assert_has(fit, "fit", [*columns, "n"])
        assert_prints(fit, "fit")
        times = np.unique([0, *rng.choice(d.y.dropna(), 2), d.y.median() + 0.1, d.y.max() + 1])
        for asked in {}, {"times": times} | some(rng, 0.5, extend=True):
            r(f"s <- summary(fit, {call_in_r('', **asked)[1:-1]})".replace(", )", ")"))
            if fit.n_event.any():
                assert_has(fit.summary(**asked), "s", [*columns, "table"])
                assert_prints(fit.summary(**asked), "s")


def test_the_call_of_a_curve_is_written_as_in_r():
    aml = datasets.load("aml")
    curve = rstats.survfit("Surv(time, cens) ~ 1", aml)
    assert repr(curve).startswith("Call: survfit(formula = Surv(time, cens) ~ 1, data = aml)\n")


def test_refusals():
    aml = datasets.load("aml")
    with pytest.raises(BootError, match="rising order"):
        rstats.survfit(aml.time).summary([9, 5])
    with pytest.raises(BootError, match="Error"):
        rstats.aov("time ~ cens * Error(group)", aml)


def test_translated_reports_pass_the_check(tmp_path, capsys):
    assert_passes(Path(shutil.copy(CASES / "reports.R", tmp_path)), capsys)
