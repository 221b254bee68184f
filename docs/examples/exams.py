"""The largest eigenvalue of a covariance matrix, with missing values. Needs matplotlib.

The scores of 22 students in 5 exams are from DiCiccio and Efron (1996).
"""

import matplotlib.pyplot as plt
import numpy as np

from pyboot import boot, boot_ci, datasets, empinf, norm_ci, set_seed

scores = datasets.load("exams").to_numpy()


def largest_eigenvalue(scores, i):
    """Replace every score by its fit from student and exam effects, then summarise."""
    table = scores[i]
    students, exams = table.shape
    student, exam = np.indices(table.shape).reshape(2, -1)
    design = np.hstack([np.eye(students)[student], np.eye(exams)[exam, 1:]])
    seen = ~np.isnan(table.ravel())
    effects = np.linalg.lstsq(design[seen], table.ravel()[seen])[0]
    fitted = (design @ effects).reshape(table.shape)
    return np.linalg.eigvalsh(np.cov(fitted, rowvar=False, ddof=0))[-1]


L = empinf(data=scores, statistic=largest_eigenvalue, stype="i", type="jack")
print(f"Jackknife acceleration: {np.sum(L**3) / (6 * np.sum(L**2) ** 1.5):.4f}")

set_seed(1)
b = boot(scores, largest_eigenvalue, R=1999)
print(b)
print(boot_ci(b, type=["norm", "basic", "perc", "bca"]))

# Unlike the percentile and BCa intervals, these two depend on the scale.
print(boot_ci(b, type=["norm", "basic"], h=np.sqrt, hinv=np.square))

plain = norm_ci(t0=b.t0[0], var_t0=b.std_error[0] ** 2)
_, lower, upper = plain[0]
print(f"Normal interval without bias correction: ({lower:.1f}, {upper:.1f})")

# BCa's bias correction measures how far t0 is from the median of the replicates.
median = np.median(b.t)
print(f"Median of the replicates: {median:.1f}")
histogram, _ = b.plot(density=True)
histogram.axvline(median, color="C1")
histogram.set_title("t0 (dashed) and the median (solid)")
plt.show()
