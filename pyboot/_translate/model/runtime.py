"""Functions that a translation carries with it, where no NumPy call means what R's code does.

Each is copied into the script that uses it, so it may use only np, pd, plt, pyboot and the others
here. They are for users to read, and have no annotations for that reason.
"""
# mypy: ignore-errors

import os

import numpy as np
import pandas as pd

from pyboot import BootError, datasets, jackknife, rstats

plt = None  # the script's own matplotlib.pyplot


def colon(first, last):
    """R's first:last, which counts down if last is the smaller."""
    steps = np.arange(int(abs(last - first) + 1e-10) + 1)
    return first + steps if last >= first else first - steps


def sequence(first, last, step):
    """R's seq(first, last, by = step), which includes last."""
    values = first + step * np.arange(int((last - first) / step + 1e-10) + 1)
    return np.minimum(values, last) if step > 0 else np.maximum(values, last)


def match(x, table):
    """The number, from 1, of each element's first place in the table; or NaN."""
    places = {item: k + 1 for k, item in reversed(list(enumerate(table)))}
    return np.array([places.get(item, np.nan) for item in x], dtype=float)


def population(x):
    """What R's sample() draws from: x or, if that is one number, 1 up to it."""
    return np.arange(1, int(x[0]) + 1) if len(x) == 1 and x.dtype.kind in "if" and x[0] >= 1 else x


def position(k):
    """The position from 0 of R's k-th element."""
    if not k >= 1:
        raise IndexError(f"R's index {k} does not pick one element")
    return int(k) - 1


def positions(index, n):
    """The positions from 0, among n, that an R index picks. Negative numbers leave out."""
    index = np.atleast_1d(index)
    if pd.api.types.infer_dtype(index, skipna=False) == "boolean":
        index = index.astype(bool)
        return np.flatnonzero(np.resize(index, max(n, len(index))) if len(index) else index)
    if pd.isna(index).any():
        raise IndexError("an index is NA")
    if index.dtype == float and len(index) == n and set(index) == {0, 1}:
        raise IndexError("an index of 0 and 1 may have been TRUE and FALSE in R; add == 1 to it")
    index = index.astype(int)
    if (index < 0).any():
        return np.setdiff1d(np.arange(n), -index - 1)
    return index[index != 0] - 1


def take(x, index):
    """R's x[index], which is NA beyond the end of x."""
    index = np.atleast_1d(np.asarray(index, dtype=float))
    chosen = positions(np.where(np.isnan(index), len(x) + 1, index), len(x))
    padded = np.append(np.asarray(x, dtype=float if x.dtype.kind in "biuf" else object), np.nan)
    return padded[np.minimum(chosen, len(x))]


def keep(x, mask):
    """R's x[mask], which is NA where the mask is."""
    mask = np.asarray(mask, dtype=float)
    mask = np.resize(mask, max(len(x), mask.size)) if mask.size else mask
    rows = np.arange(len(mask))
    rows = np.where(np.isnan(mask) | (rows >= len(x)), -1, rows)[mask != 0]
    if isinstance(x, pd.DataFrame):
        return x.reset_index(drop=True).reindex(rows) if (rows < 0).any() else x.iloc[rows]
    return pd.api.extensions.take(x, rows, allow_fill=True)


def put(x, index, values):
    """Return x with values at positions from 0. As in R, it grows to reach them."""
    lacking = max(np.max(index, initial=-1) + 1 - len(x), 0)
    if isinstance(x, list):
        x = x + [None] * lacking
    else:
        x = np.append(x, np.full(lacking, np.nan)) if lacking else x.copy()
    x[index] = values
    return x


def recycled(x, like):
    """Repeat x, as R does, until it is as long as the other operand."""
    return np.resize(x, max(np.size(x), np.size(like)) if np.size(like) and np.size(x) else 0)


def by_columns(x, shape):
    """A matrix that is filled from x a column at a time. As in R, x is repeated if need be."""
    return np.resize(x if np.size(x) else np.nan, shape[::-1]).T


def side_by_side(*vectors):
    """R's cbind, which repeats the shorter vectors and leaves out empty ones."""
    n = max(map(np.size, vectors))
    return np.column_stack([np.resize(x, n) for x in vectors if np.size(x) or not n])


def as_columns(results):
    """Series side by side, by position as in R. The first one names the rows."""
    return pd.DataFrame(np.column_stack(results), index=results[0].index)


def several_rows(x):
    """Check that a matrix is not one that R would have made a vector."""
    if len(x) == 1:
        raise ValueError("this code was translated for a matrix, but R makes one row a vector")
    return x


def with_na(result, *operands):
    """A comparison as R makes it: NaN, standing for NA, where an operand is missing."""
    missing = sum(np.asarray(pd.isna(operand)) for operand in operands) > 0
    if not np.any(missing):
        return result
    return result * np.where(missing, np.nan, 1.0)


def both(a, b):
    """R's a & b, where NaN stands for NA."""
    return with_na((a == 1) & (b == 1), np.where((a == 0) | (b == 0), 0, a * 1.0 * b))


def either(a, b):
    """R's a | b, where NaN stands for NA."""
    return with_na((a == 1) | (b == 1), np.where((a == 1) | (b == 1), 1, a * 1.0 * b))


def ifelse(test, yes, no):
    """R's ifelse, which is NA where the test is."""
    chosen = np.where(test == 1, yes, no)
    if not pd.isna(test).any():
        return chosen
    return np.where(
        pd.isna(test), np.nan, chosen.astype(object if chosen.dtype.kind == "U" else None)
    )


def comparable(x):
    """Numbers as they are; a factor as the numbers that its labels spell."""
    return pd.to_numeric(np.asarray(x), errors="coerce")


def unlabelled(x):
    """A factor's codes, as R's cbind and ifelse use them. Anything else as it is."""
    return as_numeric(x) if isinstance(x.dtype, pd.CategoricalDtype) else np.asarray(x)


def as_numeric(x):
    """R's as.numeric, which gives a factor's codes."""
    if isinstance(x.dtype, pd.CategoricalDtype):
        codes = pd.Categorical(x).codes
        return np.where(codes < 0, np.nan, codes + 1)
    return pd.to_numeric(np.asarray(x), errors="coerce").astype(float)


def by_group(frame, keys, function):
    """Call a function on the rows of each group. Return what it gives for each row."""
    groups = frame.groupby(keys, observed=True, dropna=False).ngroup().to_numpy()
    places = [np.flatnonzero(groups == group) for group in np.unique(groups)]
    parts = [np.broadcast_to(function(frame.iloc[rows]), len(rows)) for rows in places]
    return np.concatenate(parts)[np.argsort(np.concatenate(places))]


def autocorrelations(x, lag_max=None):
    """The autocorrelations from lag 0, as R's acf gives them."""
    x = x - np.mean(x)
    last = min(int(10 * np.log10(len(x))) if lag_max is None else lag_max, len(x) - 1)
    return np.array([x[k:] @ x[: len(x) - k] for k in range(last + 1)]) / (x @ x)


def bcanon(x, nboot, theta, alpha=(0.025, 0.05, 0.1, 0.16, 0.84, 0.9, 0.95, 0.975)):
    """BCa limits as the R package bootstrap finds them: Efron and Tibshirani's (14.10)."""
    resamples = rstats.sample(x, len(x) * nboot, replace=True).reshape(nboot, -1, order="F")
    replicates = np.array([theta(resample) for resample in resamples])
    z0 = rstats.qnorm(np.mean(replicates < theta(x)))
    left_out = jackknife(x, lambda x, i: theta(x[i])).values
    influence = rstats.mean(left_out) - left_out
    acc = np.sum(influence**3) / (6 * np.sum(influence**2) ** 1.5)
    z = z0 + rstats.qnorm(np.atleast_1d(alpha))
    limits = rstats.quantile(replicates, rstats.pnorm(z0 + z / (1 - acc * z)), type=1)
    return {"confpoints": np.column_stack([alpha, limits]), "z0": z0, "acc": acc, "u": left_out}


def signif(x, digits):
    """Round to so many significant digits."""
    return np.vectorize(lambda number: float(f"{number:.{digits}g}"), otypes=[float])(x)[()]


def as_vector(x):
    """Check that a value whose kind was not known beforehand is a vector."""
    if np.ndim(x) > 1 or isinstance(x, (dict, list)):
        raise TypeError(f"this code was translated for a vector, and got a {type(x).__name__}")
    x = getattr(x, "values", x)
    return x if np.ndim(x) else np.atleast_1d(x)


def as_frame(x):
    """Check that a value whose kind was not known beforehand is a data frame."""
    if not isinstance(x, pd.DataFrame):
        raise TypeError(f"this code was translated for a data frame, and got a {type(x).__name__}")
    return x


def package_data(name, packages):
    """A data set, from the first of these R packages that has it."""
    for package in packages:
        try:
            return datasets.load(name, package=package)
        except BootError:
            continue
    raise BootError(f"None of the packages {packages} gives the data set {name}.")


def here(*parts):
    """A path from the project's folder: the nearest with a .here, .Rproj or .git."""
    folder = os.getcwd()
    while not any(name.endswith((".here", ".Rproj", ".git")) for name in os.listdir(folder)):
        if folder == os.path.dirname(folder):
            return os.path.join(*parts)
        folder = os.path.dirname(folder)
    return os.path.join(folder, *parts)


def row_names(x):
    """A frame's row names as R has them: where they are numbers, from 1."""
    return as_text(x.index + 1 if x.index.dtype.kind == "i" else x.index)


def as_text(x, digits=15):
    """Each element as R writes it."""

    def written(item):
        if pd.isna(item):
            return "NA"
        if isinstance(item, (bool, np.bool_)):
            return str(item).upper()
        return f"{item:.{digits}g}" if isinstance(item, (float, np.floating)) else str(item)

    return np.array([written(item) for item in np.ravel(x, order="F")], dtype=object)


def paste(*parts, sep=" "):
    """R's paste, which joins its arguments element by element."""
    columns = [as_text(part) if np.size(part) else [""] for part in parts]
    n = max(map(len, columns)) if any(map(np.size, parts)) else 0
    rows = [sep.join(column[k % len(column)] for column in columns) for k in range(n)]
    return np.array(rows, dtype=object)


def next_panel():
    """Move to the next empty panel. When none is left, start a figure with the same grid."""
    axes = [ax for ax in plt.gcf().axes if ax.get_subplotspec()]
    empty = [ax for ax in axes if not ax.has_data()]
    if axes and not empty:
        empty = plt.subplots(
            *axes[0].get_gridspec().get_geometry(), squeeze=False, layout="constrained"
        )[1].flat
    plt.sca(empty[0] if axes else plt.gca())
