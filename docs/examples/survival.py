"""Regression with an outlier: the survival of rats after radiation.

Needs matplotlib.
"""

import matplotlib.pyplot as plt
import numpy as np

from pyboot import boot, boot_array, boot_ci, datasets, jack_after_boot, rstats, set_seed, wild_boot

survival = datasets.load("survival")
dose, log_surv = survival.dose.to_numpy(), np.log(survival.surv.to_numpy())


def fit_line(dose, log_surv):
    return rstats.lm("log_surv ~ dose").coefficients


# Resample the cases.
set_seed(1)
cases = boot(np.column_stack([dose, log_surv]), lambda d, i: fit_line(*d[i].T), R=999)
print(cases)
print(boot_ci(cases, index=2, type=["perc", "bca"]))

# The slopes have two humps: resamples with case 13, and those without it.
cases.plot(index=2, density=True)
influence = jack_after_boot(cases, index=2).influence
print(f"Case {influence.argmax() + 1} has the standardized jackknife value {influence.max():.3f}")
absent = boot_array(cases) == 0
without = absent[:, 12]
print(f"The {without.sum()} resamples without it give s.e. {rstats.sd(cases.t[without, 1]):.7g}")

# Resample the residuals, once they have a common variance and mean zero. This is residual_boot,
# written out.
fit = rstats.lm("log_surv ~ dose")
fitted, leverage = fit.fitted_values, fit.hatvalues()
modified = fit.residuals / np.sqrt(1 - leverage)
residuals = modified - modified.mean()


def new_responses(y, errors):
    return fitted + rstats.sample(errors, replace=True)


set_seed(1)
model = boot(
    log_surv,
    lambda y: fit_line(dose, y),
    R=999,
    sim="parametric",
    ran_gen=new_responses,
    mle=residuals,
)
print(f"Resampling residuals gives s.e. {model.std_error[1]:.4g}")

# The scatter grows with the dose. The wild bootstrap allows for that: each case keeps its own
# residual, with a random sign.
set_seed(1)
wild = wild_boot(survival, "log(surv) ~ dose", R=999)
print(f"The wild bootstrap gives s.e. {wild.std_error[1]:.4g}")

plt.show()
