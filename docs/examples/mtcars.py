"""A regression lab: fuel economy against weight and engine size.

Needs matplotlib.
"""

import matplotlib.pyplot as plt

from pyboot import boot, boot_ci, datasets, rstats, set_seed

mtcars = datasets.load("mtcars")


# As in R, formula= is matched by name, and the data and indices fill the other two places.
def r_squared(formula, data, indices):
    return rstats.lm(formula, data.iloc[indices]).summary().r_squared


def coefficients(formula, data, indices):
    return rstats.lm(formula, data.iloc[indices]).coefficients


set_seed(1)
fit = boot(data=mtcars, statistic=r_squared, R=499, formula="mpg ~ wt + disp")
print(fit)
print(boot_ci(fit, type="bca"))

slopes = boot(data=mtcars, statistic=coefficients, R=499, formula="mpg ~ wt + disp")
print(slopes)
print(boot_ci(slopes, type="bca", index=2))  # counted as printed: t2* is the slope of wt
print(boot_ci(slopes, type="bca", index="disp"))  # names work too

fit.plot()
slopes.plot(index="wt")
plt.show()
