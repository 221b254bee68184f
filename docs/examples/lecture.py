"""A lecture written for R before 3.6. Every step draws from one stream, with no reseeding."""

import warnings

import numpy as np

from pyboot import boot, boot_ci, rstats, set_seed, vectorized

set_seed(42, sample_kind="Rounding")

# Intervals for a mean.
x = rstats.rnorm(40, 5, 2)
b = boot(x, lambda x, i: x[i].mean(), R=2000)
print(boot_ci(b, type=["norm", "perc", "bca"]))

# The bootstrap-t interval, by hand.
resamples = np.array([rstats.sample(x, 40, replace=True) for _ in range(2000)])
print("The first resample begins {:.7f}, {:.7f}, {:.7f}".format(*resamples[0]))
means = resamples.mean(axis=1)
pivots = (means - x.mean()) / (resamples.std(axis=1) / np.sqrt(40))  # plug-in: the divisor is n
limits = x.mean() - rstats.quantile(pivots, [0.975, 0.025]) * rstats.sd(means)
print("Bootstrap-t: ({:.3f}, {:.3f})".format(*limits))

# The studentized interval, from a statistic that also returns its variance.
b = boot(x, lambda x, i: (x[i].mean(), x[i].var() / len(x)), R=2000)
print(boot_ci(b, type="stud"))


# How often do 95% intervals for exp(mean) miss the true value, 1?
@vectorized
def exp_mean(x, indices):
    """Take many resamples at once, one per row: the study needs a million."""
    return np.exp(x[indices].mean(axis=1))


types = ["norm", "perc", "bca"]
misses = dict.fromkeys(types, 0)
with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "extreme order statistics")
    for _ in range(1000):
        y = rstats.rnorm(10)
        ci = boot_ci(boot(y, exp_mean, R=1000), type=types)
        ends = [ci.limits(kind) for kind in types]
        for kind, (lower, upper) in zip(types, ends, strict=True):
            misses[kind] += not lower <= 1 <= upper
for kind, count in misses.items():
    print(f"{kind} misses {count / 10:g}%")
