"""A ratio of means: the populations of ten US cities in 1930 (x) and 1920 (u)."""

import numpy as np

from pyboot import boot, boot_ci, datasets, set_seed

city = datasets.load("city")


def ratio(d, i):
    return d.x.iloc[i].mean() / d.u.iloc[i].mean()


set_seed(1)
b = boot(city, ratio, R=1999)
print(b)
print(boot_ci(b))  # warns, as R does, that a studentized interval would need variances

# The same figures, read from the replicates by hand.
t, t0 = np.sort(b.t[:, 0]), b.t0[0]
print(f"\nBias {t.mean() - t0:.7g}, standard error {t.std(ddof=1):.7g}")
print(f"The 50th and 1950th of the ordered replicates: {t[49]:.3f}, {t[1949]:.3f}")

# BC is BCa with no acceleration.
limits = boot_ci(b, type="bc").limits()
lower, upper = limits
print(f"Bias-corrected (BC) interval: ({lower:.3f}, {upper:.3f})")
