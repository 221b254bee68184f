"""The bootstrap distribution of the ratio in city.py, and its intervals. Needs matplotlib."""

import matplotlib.pyplot as plt

from pyboot import boot, boot_ci, datasets, set_seed

city = datasets.load("city")


def ratio(d, i):
    return d.x.iloc[i].mean() / d.u.iloc[i].mean()


set_seed(1)
b = boot(city, ratio, R=1999)
b.plot()  # the dashed line in the histogram is t0
ci = boot_ci(b, type=["norm", "basic", "perc", "bca", "bc"])
ci.plot()
limits = [ci.limits(kind) for kind in ("norm", "basic", "perc", "bca")]  # what R has to draw
plt.show()
