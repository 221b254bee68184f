"""Random censored samples, schemes and strata give in censboot what they give in R."""

import os

import numpy as np
import pandas as pd
import pytest

from pyboot import boot_array, censboot, datasets, options, rstats, set_seed
from tests.live.bridge import run_in_r
from tests.reference import assert_close, numbers, printed, stream_position

CASES = int(os.environ.get("PYBOOT_DIFFERENTIAL_CASES", "200"))

R_SIDE = """
Surv <- survival::Surv; strata <- survival::strata
d <- data.frame(x = x, event = event, z = z, time = time)
seen <- list()
statistic <- function(d, labels = NULL) {
  seen[[length(seen) + 1]] <<- unname(cbind(as.matrix(d), labels))
  columns <- if (sim == "weird") 1:2 else c(4, 2)
  c(mean(d[, columns[1]]), mean(d[, columns[2]] * seq_len(nrow(d))))
}
cox <- NULL
if (!is.null(ties)) {
  formula <- if (is.null(f)) Surv(time, event) ~ x + z else Surv(time, event) ~ x + z + strata(f)
  cox <- survival::coxph(formula, d, ties = ties, eps = 1e-11, model = TRUE)
  F.surv <- survival::survfit(cox)
} else {
  F.surv <- survival::survfit(if (is.null(f)) Surv(time, event) ~ 1 else Surv(time, event) ~ f)
}
reversed <- Surv(time - 0.001 * event, 1 - event)
G.surv <- survival::survfit(if (is.null(g)) reversed ~ 1 else reversed ~ g)
arguments <- list(quote(d), quote(statistic), R, quote(F.surv), quote(G.surv), sim = sim,
                  cox = quote(cox), index = c(4, 2))
arguments$strata <- if (is.null(g)) f else cbind(if (is.null(f)) 1 else f, g)
set.seed(seed, kind = kind, sample.kind = sample_kind)
b <- do.call("censboot", arguments)
position <- stream_position()
curve <- function(s) lapply(unclass(s)[c("time", "n.risk", "n.event", "n.censor", "surv")], I)
list(t0 = b$t0, t = b$t, position = position, printed = printed(b), seen = seen, sim = b$sim,
     F = curve(F.surv), G = curve(G.surv),
     indices = if (b$sim == "ordinary") boot.array(b, indices = TRUE))
"""


def random_case(rng):
    def pick(*choices):
        return choices[rng.integers(len(choices))]

    sim = pick("ordinary", "cond", "cond", "model", "model", "weird", "weird")
    ties = pick(None, "efron", "breslow") if sim in ("cond", "model") else None
    n = pick(40, 60, 60, 90, 450) if ties else pick(9, 20, 60, 450)
    x, z = rng.normal(2, 1, n), rng.permutation(n) % 2 * 1.0
    failure, censoring = rng.exponential(20 * np.exp(-0.3 * x + 0.4 * z)), rng.exponential(40, n)
    time = np.round(np.minimum(failure, censoring) + 1, pick(0, 1, 12))
    event = 1.0 * (failure <= censoring)
    f = pick(None, 10 - 2.5 * (rng.permutation(n) % pick(2, 3)))
    g = pick(None, None, rng.permutation(n) % 2 * 1.0)
    if sim == "ordinary" and f is not None:
        f[0] = pick(f[0], 99)
    # R needs a failure in each stratum, and no failure tied with the last censoring of one.
    event[np.unique(np.zeros(n) if f is None else f, return_index=True)[1]] = 1
    for _, group in pd.Series(time).groupby(np.zeros(n) if g is None else g):
        time[group.idxmax()] += 1
    return {
        "time": time,
        "event": event,
        "x": x,
        "z": z,
        "f": f,
        "g": g,
        "sim": sim,
        "ties": ties,
        "R": pick(1, 2, 7, 20),
        "seed": int(rng.integers(10**6)),
        "kind": pick(*["Mersenne-Twister"] * 7, "L'Ecuyer-CMRG"),
        "sample_kind": pick("Rejection", "Rejection", "Rejection", "Rounding"),
    }


def fit_cox(case):
    from statsmodels.duration.hazard_regression import PHReg

    covariates = np.column_stack([case["x"], case["z"]])
    return PHReg(case["time"], covariates, case["event"], strata=case["f"], ties=case["ties"]).fit()


def assert_same_curve(curve, expected, rtol):
    for name in ("time", "n.risk", "n.event", "n.censor"):
        np.testing.assert_array_equal(getattr(curve, name.replace(".", "_")), expected[name])
    assert_close(curve.surv, expected["surv"], rtol)


@pytest.mark.filterwarnings("ignore:only columns 4 and 2")
@pytest.mark.parametrize("number", range(CASES))
def test_censboot_agrees_with_r(number):
    rng = np.random.default_rng(number)
    case = random_case(rng)
    expected = run_in_r(R_SIDE, **case)
    time, event, f, g, sim = (case[name] for name in ("time", "event", "f", "g", "sim"))

    cox = fit_cox(case) if case["ties"] else None
    F_surv = rstats.survfit(cox) if cox else rstats.survfit(time, event, f)
    G_surv = rstats.survfit(time - 0.001 * event, 1 - event, g)
    assert_same_curve(F_surv, expected["F"], 1e-8 if cox else 0)
    assert_same_curve(G_surv, expected["G"], 0)

    seen = []

    def statistic(d, *labels):
        d = pd.DataFrame(d).to_numpy()
        seen.append(np.column_stack([d, *labels]))
        times, events = d.T if sim == "weird" else (d[:, 3], d[:, 1])
        return rstats.mean(times), rstats.mean(events * np.arange(1, len(d) + 1))

    frame = pd.DataFrame({name: case[name] for name in ("x", "event", "z", "time")})
    data = (frame, frame.to_numpy(), frame.to_records(index=False))[rng.integers(3)]
    strata = f if g is None else np.column_stack([np.ones(len(g)) if f is None else f, g])
    set_seed(case["seed"], case["kind"], case["sample_kind"])
    with options(memory=rng.choice([2**30, 2**30, 5000])):
        b = censboot(data, statistic, case["R"], F_surv, G_surv, strata, sim, cox, index=(4, 2))

    assert stream_position() == expected["position"]
    theirs = [numbers(table) for table in expected["seen"]]
    if sim == "weird" and strata is not None:  # R numbers the strata of the replicates from 1
        for table in theirs[1:]:
            table[:, 2] = np.unique(theirs[0][:, 2])[table[:, 2].astype(int) - 1]
    for ours, table in zip(seen, theirs, strict=True):
        np.testing.assert_array_equal(ours, table)
    assert_close(b.t0, expected["t0"], 1e-12)
    assert_close(b.t, expected["t"], 1e-12)
    assert (b.sim, printed(b)) == (expected["sim"], expected["printed"])
    if b.sim == "ordinary":
        np.testing.assert_array_equal(boot_array(b, indices=True) + 1, expected["indices"])


@pytest.mark.parametrize(
    "formula",
    [
        "Surv(time, cens) ~ 1",
        "Surv(time) ~ group",
        "Surv(time - 0.001 * cens, 1 - cens) ~ word",
        "Surv(time, cens + 1) ~ word + group",
        "Surv(time, cens) ~ strata(group) + I(time > 20)",
        "Surv(time, cens) ~ factor(group, levels = 2:1)",
    ],
)
def test_survfit_of_a_formula_agrees_with_r(formula):
    words = np.resize(["b", "10", "9", "gap"], 23)
    data = datasets.load("aml").assign(word=np.where(words == "gap", None, words))
    expected = run_in_r(
        """
        d <- transform(boot::aml, word = ifelse(words == "gap", NA, words))
        fit <- survival::survfit(as.formula(formula, asNamespace("survival")), d)
        list(curve = c(fit$time, fit$n.risk, fit$n.event, fit$surv),
             sizes = c(unname(fit$strata), 0))
        """,
        words=words,
        formula=formula,
    )
    fit = rstats.survfit(formula, data)
    assert_close(np.hstack([fit.time, fit.n_risk, fit.n_event, fit.surv]), expected["curve"], 1e-14)
    assert_close([*(fit.strata or {}).values(), 0], expected["sizes"], 0)
