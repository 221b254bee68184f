import numpy as np

from pyboot import datasets, rstats, set_seed


def difference(y, g):
    return y[g].mean() - y[~g].mean()


def report(y, level):
    medians = [np.median(rstats.sample(y, replace=True)) for _ in range(60)]
    print(f"standard error: {np.std(medians, ddof=1)}")
    print(np.quantile(medians, [(1 - level) / 2, (1 + level) / 2]))


set_seed(11)
teeth = datasets.load("ToothGrowth")
gain = teeth["len"].to_numpy()
juice = (teeth["supp"] == "OJ").to_numpy()
observed = difference(gain, juice)
B = 99
null = np.array([difference(rstats.sample(gain), juice) for _ in range(B)])
p = (1 + np.sum(np.abs(null) >= abs(observed))) / (B + 1)
print(f"difference = {observed}, p = {p}")
report(gain[juice], 0.9)
report(gain[~juice], 0.8)
verdict = "keep" if p < 0.2 else "drop"
result = {"p": p, "spread": {"null": rstats.sd(null), "data": rstats.sd(gain)}, "verdict": verdict}
