"""Writes the fixture of the current stored format: python -m tests.contracts.stored.write

Run it once for each new format. The files of earlier formats stay as they are, for ever. The data
are arrays, because pandas does not promise to read the pickles of its other versions.
"""

import pickle
from pathlib import Path

import numpy as np

import pyboot
from pyboot import datasets, estimators, rstats
from pyboot._record.stored import FORMAT_VERSION


def curves(time, event):
    return rstats.survfit(time, event), rstats.survfit(time - 0.001 * event, 1 - event)


def other_results():
    """Return one object of each class that is stored as its fields."""
    import statsmodels.api as sm

    city = datasets.load("city")
    x = city.x.to_numpy(dtype=float)
    fit = sm.OLS(x, sm.add_constant(city.u.to_numpy(dtype=float))).fit()
    plain = pyboot.boot(np.log(x), estimators.mean(), 199, seed=1)
    weighted = pyboot.boot(x, estimators.mean(), 199, weights=np.sqrt(x), seed=1)
    return [
        pyboot.block_length(datasets.load("lynx")),
        pyboot.control(plain),
        pyboot.cv_glm(x, lambda train: lambda test: np.full(len(test), train.mean()), K=5, seed=1),
        pyboot.envelope(mat=rstats.rnorm(597, seed=1).reshape(-1, 3), level=0.8),
        pyboot.exp_tilt(x - x.mean(), 10),
        pyboot.glm_diag(fit),
        pyboot.imp_moments(weighted),
        pyboot.imp_prob(weighted),
        pyboot.imp_quantile(weighted, 0.5),
        pyboot.saddle(x / 10, 130),
        pyboot.saddle_distn(np.log(x) / 10, t0=[np.log(x).mean(), 0.2]),
        pyboot.simplex([1, 2], A1=[[1, 1]], b1=[4], maxi=True),
        rstats.ar(x),
        rstats.survfit(x),
    ]


def results():
    """Return one result of every kind. tests/contracts/test_stored.py knows these analyses."""
    city = datasets.load("city").to_records(index=False)
    hours = datasets.load("aircondit").hours.to_numpy(dtype=float)
    aml = datasets.load("aml")[["time", "cens"]].to_numpy(dtype=float)
    mean, pairs = estimators.mean(), np.arange(12) // 2

    def run(function, *arguments, **keywords):
        return function(*arguments, **keywords, seed=1)

    ratio = run(pyboot.boot, city, lambda d, i, k: k * d.x[i].mean() / d.u[i].mean(), 1999, k=1)
    return {
        "city": ratio,
        "city intervals": pyboot.boot_ci(ratio, type=["norm", "basic", "perc", "bca"]),
        "stratified": run(pyboot.boot, hours, mean, 20, "balanced", strata=pairs),
        "antithetic": run(pyboot.boot, hours, mean, 20, "antithetic"),
        "permutation": run(pyboot.boot, hours, mean, 20, "permutation"),
        "simple": run(pyboot.boot, hours, mean, 20, simple=True),
        "weighted": run(pyboot.boot, hours, mean, 20, weights=hours),
        "weighted balanced": run(pyboot.boot, hours, mean, 20, "balanced", weights=hours),
        "vectorized": run(pyboot.boot, hours, pyboot.vectorized(lambda x, i: x[i].mean(1)), 20),
        "studentized": run(pyboot.boot, hours, pyboot.studentize(mean, "jackknife"), 20),
        "fixed blocks": run(pyboot.tsboot, hours, mean, 20, 3, "fixed"),
        "geometric blocks": run(pyboot.tsboot, hours, mean, 20, 3, "geom"),
        "censored": run(pyboot.censboot, aml, estimators.mean(0), 20),
        "conditional": run(
            pyboot.censboot, aml, estimators.mean(0), 20, *curves(*aml.T), sim="cond"
        ),
        "clusters": run(pyboot.cluster_boot, hours, mean, 20, pairs),
        "wild": run(pyboot.wild_boot, city, "x ~ u", 20),
        "parametric": run(
            pyboot.boot,
            hours,
            np.mean,
            20,
            "parametric",
            ran_gen=lambda x, mle: rstats.rexp(len(x), 1 / mle),
            mle=hours.mean(),
        ),
    }


def main():
    # A pickled lambda holds the name of its file, which must not be a path on the writer's machine.
    source, scope = Path(__file__), {"__name__": "fixture"}
    exec(compile(source.read_text(encoding="utf-8"), source.name, "exec"), scope)
    stored = scope["results"]() | {"others": scope["other_results"]()}
    with open(source.with_name(f"format-{FORMAT_VERSION}.pickle"), "xb") as file:
        pickle.dump(stored, file, protocol=5)


if __name__ == "__main__":
    main()
