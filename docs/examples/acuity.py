"""Visual acuity after red or blue laser treatment (Davison and Kuonen 2002). Needs matplotlib.

Twenty patients had one eye treated with each colour. The last ten rows hold unrelated eyes.
"""

import matplotlib.pyplot as plt
import numpy as np
from scipy import stats

from pyboot import boot, boot_ci, datasets, options, rstats, set_seed

acuity = datasets.load("acuity")
paired, unpaired = acuity[acuity["str"] == 0], acuity[acuity["str"] == 1]


def one_sample(x):
    """Return the mean and its variance, which studentized intervals need."""
    return x.mean(), rstats.var(x) / len(x)


def two_samples(blue, red):
    (blue_mean, blue_variance), (red_mean, red_variance) = one_sample(blue), one_sample(red)
    return blue_mean - red_mean, blue_variance + red_variance


# Paired eyes: resample the differences.
differences = (paired.blue - paired.red).to_numpy()
set_seed(1)
pairs = boot(differences, lambda x, i: one_sample(x[i]), R=999)
print(pairs)
print(boot_ci(pairs, type=["norm", "basic", "stud"]))
student = rstats.t_test(differences).conf_int
lower, upper = student
print(f"Student's t: ({lower:.6f}, {upper:.6f})")

# Unrelated eyes: resample within each colour.
eyes = np.concatenate([unpaired.blue, unpaired.red])
colour = np.repeat([1, 2], 10)


def blue_minus_red(x, i):
    return two_samples(x[i][colour == 1], x[i][colour == 2])


set_seed(1)
groups = boot(eyes, blue_minus_red, R=999, strata=colour)
print(groups)
# Three replicates equal t0, but rounding puts one just below it. R's BCa counts it as below.
with options(ties="strict"):
    print(boot_ci(groups, type=["stud", "bca"]))


# All eyes: weight the two estimates by their inverse variances.
def combined(d, i):
    blue, red = d.blue.to_numpy()[i], d.red.to_numpy()[i]
    # The two eyes in an unpaired row are unrelated, so each colour is drawn again by itself, except
    # on the original data. The classic figures also skip that for resamples that leave no row in
    # place. In new work, write `if not in_place.all()`.
    in_place = i == np.arange(len(d))
    if in_place.any() and not in_place.all():
        blue[20:] = rstats.sample(unpaired.blue, replace=True)
        red[20:] = rstats.sample(unpaired.red, replace=True)
    from_pairs = one_sample(blue[:20] - red[:20])
    estimates, variances = np.transpose([from_pairs, two_samples(blue[20:], red[20:])])
    return np.average(estimates, weights=1 / variances), 1 / np.sum(1 / variances)


set_seed(1)
both = boot(acuity, combined, R=999, strata=acuity["str"])
print(both)
print(boot_ci(both, type="bca"))

# The differences have heavy tails, though the replicates of their mean are nearly normal.
stats.probplot(differences, plot=plt.subplots()[1])
pairs.plot()
plt.show()
