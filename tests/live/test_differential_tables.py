"""Tables of any number of sides have R's cells and labels; ties in a row take R's draws."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pyboot
from pyboot import BootError, rstats
from pyboot.rstats._values.arrays import read_array
from tests.live.bridge import run_in_r

LABELS = ["z", "b", "q", "a"]
IN_R = """
dimnames(cells) <- setNames(lapply(dim(cells), head, x = labels), LETTERS[seq_along(dim(cells))])
described <- function(x) list(cells = I(c(x)), sides = unname(lapply(dimnames(as.array(x)), I)))
list(
  described(aperm(cells, order)),
  described(apply(cells, kept, sum)),
  described(apply(cells, kept, function(part) c(first = part[[1]], second = part[[2]]))),
  described(addmargins(cells, kept)),
  described(addmargins(cells, kept, list(list(low = min, high = max)), quiet = TRUE)),
  described(do.call(`[`, c(list(cells), -1, lapply(dim(cells)[-1], seq, 1), drop = FALSE))),
  list(cells = c(ftable(cells, row.vars = kept)))
)
"""


def first_two(part):
    return pd.Series(read_array("part", part).cells.ravel("F")[:2], ["first", "second"])


@pytest.mark.parametrize("seed", range(12))
def test_tables(seed):
    rng = np.random.default_rng(seed)
    cells = rng.integers(0, 50, rng.integers(2, 5, rng.integers(3, 5)))
    sides = {title: LABELS[:size] for title, size in zip("ABCD", cells.shape, strict=False)}
    table, order = rstats.array(cells, cells.shape, sides), rng.permutation(cells.ndim)
    kept = order[: rng.integers(1, cells.ndim)]
    backwards = [np.arange(size, 0, -1) for size in cells.shape[1:]]
    found = [
        rstats.aperm(table, order),
        rstats.apply(table, kept, lambda part: part.to_numpy().sum()),
        rstats.apply(table, kept, first_two),
        rstats.addmargins(table, kept),
        rstats.addmargins(table, kept, {"low": min, "high": max}),
        rstats.extract(table, -1, *backwards, drop=False),
        rstats.ftable(table, row_vars=kept),
    ]
    expected = run_in_r(IN_R, cells=cells, labels=LABELS, order=order + 1, kept=kept + 1)
    for ours, theirs in zip(found, expected, strict=True):
        ours = read_array("x", ours)
        assert_allclose(ours.cells.ravel("F"), theirs["cells"])
        assert "sides" not in theirs or list(map(list, ours.sides)) == theirs["sides"]


@pytest.mark.parametrize("noise", [0, 1e-5, 1])
def test_ties_for_the_largest(noise):
    rng = np.random.default_rng(1)
    m = rng.integers(-1, 3, (200, 5)) + noise * rng.normal(size=(200, 5))
    pyboot.set_seed(3)
    found = [*rstats.max_col(m) + 1, *rstats.runif(1)]
    assert_allclose(found, run_in_r("set.seed(3); c(max.col(m), runif(1))", m=m))


CUBE = rstats.table(a=[1, 2], b=[1, 2], c=[1, 2])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.array([1], [2, 2], [["a"], None]), "must give 2 names"),
        (lambda: rstats.array([1], [2, 2], [None]), "must list 2 sides"),
        (lambda: rstats.array([1], [2, 1, 1], [["a", "a"], None, None]), "must be distinct"),
        (lambda: rstats.aperm(CUBE, [0, 1]), "all 3 sides"),
        (lambda: rstats.aperm([1, 2]), "must be an array"),
        (lambda: rstats.apply(CUBE, "d", len), "distinct sides"),
        (lambda: rstats.apply(CUBE, [0, 1], lambda part: part[part > 0]), "as many values"),
        (lambda: rstats.addmargins(CUBE, FUN=sum), "a dict of functions"),
        (lambda: rstats.ftable(CUBE.iloc[1:]), "each of the 8 combinations"),
        (lambda: rstats.ftable(CUBE, "a", ["a", "b"]), "distinct sides"),
        (lambda: rstats.extract(CUBE, np.nan, 1, 1), "indexed by NA"),
        (lambda: rstats.replace(CUBE, (..., ..., 1), [1, 2, 3]), "multiple"),
        (lambda: rstats.max_col([[1, np.nan]]), "no missing values"),
        (lambda: rstats.compare(rstats.factor(["a"]), "<", "a"), "not ordered"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(BootError, match=message):
        call()
