"""Redraw the pictures in this folder: the README's, and those that the manual's code saves."""

import contextlib
import re
from pathlib import Path

import matplotlib.pyplot as plt

from pyboot import boot, boot_ci, datasets

HERE = Path(__file__).resolve().parent


def mean_and_variance(x, i):
    return x[i].mean(), x[i].var(ddof=1) / len(x)


hours = datasets.load("aircondit").hours.to_numpy()
b = boot(hours, mean_and_variance, R=9999, seed=1)
figure, ax = plt.subplots(figsize=(7.5, 4), layout="constrained")
boot_ci(b, conf=[0.8, 0.95]).plot(ax=ax)
ax.set_xlabel("Mean hours between failures (12 cases, 9999 resamples)")
figure.savefig(HERE / "intervals.png", dpi=150)

for name in "plots.md", "approximations.md":
    page = (HERE.parent / name).read_text(encoding="utf-8")
    with contextlib.chdir(HERE), plt.rc_context({"savefig.dpi": 90}):
        exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
