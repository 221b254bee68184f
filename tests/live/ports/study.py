import numpy as np
import pandas as pd

from pyboot import rstats, set_seed


def main():
    set_seed(8)
    sizes = [5, 12, 30]
    shares, widths = [], []
    for n in sizes:
        samples = np.array([rstats.rexp(n, 0.5) for _ in range(20)])
        halves = 1.96 * samples.std(axis=1, ddof=1) / np.sqrt(n)
        covered = np.sum(np.abs(samples.mean(axis=1) - 2) < halves)
        shares.append(covered / 20)
        widths.append(2 * halves.mean())
        print(f"n = {n}: covers {covered} times, with width {widths[-1]}")
    print(f"widest {max(widths)}, narrowest {min(widths)}")
    pd.DataFrame({"n": sizes, "share": shares}).to_csv("study.csv", index=False)


main()
