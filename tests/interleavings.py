"""Random programs of small draws, in long streaks that other uses of the stream break."""

import numpy as np

from pyboot import boot, rstats, set_seed

X = np.arange(1.0, 20)


def _parametric(count):
    def simulate(d, mle):
        return rstats.rexp(len(d), mle)

    return boot(X, np.max, count + 1, sim="parametric", ran_gen=simulate, mle=2).t.ravel()


def _reseed(seed, **kinds):
    set_seed(seed, **kinds)
    return []


# Each step in R and in Python, as a function of a count n and a positive number a.
STREAKS = {
    "rnorm(n)": lambda n, a: rstats.rnorm(n),
    "rnorm(n, a, 2)": lambda n, a: rstats.rnorm(n, a, 2),
    "rnorm(n, X, a)": lambda n, a: rstats.rnorm(n, X, a),
    "rlnorm(n, 0, 1 / (1 + a))": lambda n, a: rstats.rlnorm(n, 0, 1 / (1 + a)),
    "runif(n, 0, a)": lambda n, a: rstats.runif(n, 0, a),
    "rweibull(n, 2, a)": lambda n, a: rstats.rweibull(n, 2, a),
    "rexp(n, a)": lambda n, a: rstats.rexp(n, a),
    "rgamma(n, a, 3)": lambda n, a: rstats.rgamma(n, a, 3),
    "rgamma(n, 2, scale = a)": lambda n, a: rstats.rgamma(n, 2, scale=a),
    "rchisq(n, a)": lambda n, a: rstats.rchisq(n, a),
    "rpois(n, a)": lambda n, a: rstats.rpois(n, a),
    "sample(X, n, TRUE)": lambda n, a: rstats.sample(X, n, True),
    "sample(70000, n, TRUE)": lambda n, a: rstats.sample(range(1, 70001), n, True),
    "sample(X, min(n, 19))": lambda n, a: rstats.sample(X, min(n, 19)),
}
BREAKS = {
    "rbeta(n, a, 2)": lambda n, a: rstats.rbeta(n, a, 2),
    "rbinom(n, 9, 0.3)": lambda n, a: rstats.rbinom(n, 9, 0.3),
    "sample(X, n, TRUE, X)": lambda n, a: rstats.sample(X, n, True, X),
    "sample(X, 0, TRUE)": lambda n, a: rstats.sample(X, 0, True),
    "rnorm(1500)": lambda n, a: rstats.rnorm(1500),
    "rexp(1500)": lambda n, a: rstats.rexp(1500),
    "boot(X, function(d, i) d[i[1]], 9)$t": lambda n, a: boot(X, lambda d, i: d[i[0]], 9).t.ravel(),
    'boot(X, max, n + 1, "parametric", ran.gen = function(d, m) rexp(19, m), mle = 2)$t': (
        lambda n, a: _parametric(n)
    ),
    "{s <- .Random.seed; set.seed(4); v <- rnorm(n); .Random.seed <<- s; v}": (
        lambda n, a: rstats.replicate(n, lambda: rstats.rnorm(1), seed=4)
    ),
    'set.seed(n, "default", sample.kind = "default")': (
        lambda n, a: _reseed(n, kind="default", sample_kind="default")
    ),
    'set.seed(n, sample.kind = "Rounding")': lambda n, a: _reseed(n, sample_kind="Rounding"),
    """set.seed(n, "L'Ecuyer-CMRG")""": lambda n, a: _reseed(n, kind="L'Ecuyer-CMRG"),
}
STEPS = STREAKS | BREAKS


def random_program(seed, length=12):
    """Return a list of (step, n, a, repeats)."""
    choose = np.random.default_rng(seed).choice
    program, step = [], None
    for _ in range(length):
        # A step often comes again with another count or parameter, which need not end its streak.
        if step not in STREAKS or choose([True, False]):
            step = str(choose(list(choose([STREAKS, BREAKS], p=[0.7, 0.3]))))
        n, a = int(choose([0, 1, 3, 7, 32, 33, 210])), float(choose([0.3, 1, 2.5, 9.9, 10, 40]))
        repeats = int(choose([1, 32, 33, 70, 150] if n < 99 else [1, 35])) if step in STREAKS else 1
        program.append((step, n, a, repeats))
    return program


def run_step(step, n, a, repeats):
    return np.concatenate([STEPS[step](n, a) for _ in range(repeats)])
