"""Wrote text-strata.pickle, under the first release, which sorted text by case folding.

The file stays as it is: this release would write other draws. Each run comes with its resamples,
where it has any, and with the replicates that ``extend`` added.
"""

import pickle
from pathlib import Path

import numpy as np

import pyboot
from pyboot import estimators, rstats

LABELS = np.array(["<18", "18-25", "T_2", "T1", "Österreich", "Polen"] * 4)
ARMS = np.repeat(["ER+", "ER-"], 12)


def runs():
    time = np.arange(1.0, 25) * np.tile([1, 10, 100], 8)
    event = (np.arange(24) % 5 > 0).astype(int)
    table, mean = np.column_stack([time, event]), estimators.mean(0)
    failure = rstats.survfit(time, event, LABELS)
    censoring = rstats.survfit(time - 0.001 * event, 1 - event, ARMS)
    pairs = np.char.add(LABELS, np.repeat(["a", "b"], 12))
    return {
        "cases": pyboot.boot(table, mean, 9, strata=LABELS, seed=1),
        "balanced": pyboot.boot(table, mean, 9, "balanced", strata=LABELS.tolist(), seed=1),
        "same order": pyboot.boot(table, mean, 9, strata=["b", "A"] * 12, seed=1),
        "clusters": pyboot.cluster_boot(table, mean, 9, pairs, strata=LABELS, seed=1),
        "censored": pyboot.censboot(table, mean, 9, strata=LABELS, seed=1),
        "conditional": pyboot.censboot(
            table, mean, 9, failure, censoring, (LABELS, ARMS), "cond", seed=1
        ),
    }


def main():
    stored = {
        name: (
            b,
            None if b.sim == "cond" else pyboot.boot_array(b, indices=True),
            pyboot.extend(b, 5, seed=2).t,
        )
        for name, b in runs().items()
    }
    with open(Path(__file__).with_name("text-strata.pickle"), "xb") as file:
        pickle.dump(stored, file, protocol=5)


if __name__ == "__main__":
    main()
