import pandas as pd

from pyboot import boot, boot_ci, datasets, rstats, set_seed


def slopes(d, i):
    return rstats.lm("mpg ~ wt + hp", d.iloc[i]).coefficients


mtcars = datasets.load("mtcars")
cars = mtcars.loc[mtcars["hp"] < 300, ["mpg", "wt", "hp", "qsec"]]
fit = rstats.lm("mpg ~ wt + hp", cars)
print(fit.summary())
set_seed(4)
b = boot(cars, slopes, R=59)
print(b)
ci = boot_ci(b, conf=0.8, type=["norm", "perc"], index=2)
print(ci)
out = pd.DataFrame({"term": ["wt", "hp"], "estimate": b.t0[1:], "se": b.t[:, 1:].std(0, ddof=1)})
out["ratio"] = out["estimate"] / out["se"]
out.to_csv("slopes.csv", index=False)
test = rstats.t_test(cars["qsec"], mu=18, conf_level=0.9)
print(f"t: {test.statistic:.5f}; correlation: {cars['wt'].corr(cars['qsec']):.6f}")
