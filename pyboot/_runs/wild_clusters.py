"""The wild cluster bootstrap: one random multiplier for all the residuals of a cluster.

A refit is linear in the multipliers, so after one pass over the data a replicate needs only a few
sums for each cluster.

References
----------
Cameron, Gelbach and Miller (2008), Review of Economics and Statistics 90, 414-427.
Roodman, MacKinnon, Nielsen and Webb (2019), Stata Journal 19, 4-60.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import rstats
from .._base.arrays import Bools, Floats, Ints
from .._base.call import describe_call
from .._base.checks import check_choice, check_number, did_you_mean, shown
from .._base.errors import BootError, warn, warns_once
from .._base.memory import check_fits
from .._base.public import pickle_under
from .._base.types import Labels, Rows, Seed
from .._models.design import Design
from .._models.least_squares import solve
from .._models.rank import LM_TOLERANCE
from .._random.stream import seeded_by
from .._record.null_hypothesis import NullHypothesis, record_null_hypothesis
from .._record.run import amend_origin
from .._results.run import BootResult
from .._tables.cases import check_data
from .._tables.columns import column_or_values
from .._tables.label_order import cluster_codes
from .._tables.strata import Strata, check_strata, stratum_labels
from ..estimators import lm
from ..estimators._estimator import output_names
from ..estimators._regression import single_response
from .arguments import check_replicate_counts
from .cases import boot

_MULTIPLIERS = {
    "rademacher": np.array([-1.0, 1.0]),
    "webb": np.array([-1, -1, -1, 1, 1, 1]) * np.sqrt(np.array([3, 2, 1, 1, 2, 3]) / 2),
}
# With fewer clusters, signs alone cannot give a two-sided p-value below 0.05.
_FEWEST_FOR_SIGNS = 6
# A smaller share of the size of its terms is the rounding error of a sum.
_ROUNDING = 1e-9


@warns_once
def wild_cluster_boot(
    data: Rows,
    formula: str,
    R: int,
    cluster: str | Labels,
    *,
    null: str | Mapping[str, float] | None = None,
    multiplier: str = "rademacher",
    seed: Seed | None = None,
) -> BootResult:
    """Bootstrap a linear model whose errors are related within clusters, or test a coefficient.

    R name: none in boot; with ``null`` it is ``boottest`` of the package fwildclusterboot.

    Each replicate multiplies all the residuals of a cluster by one random number, adds them to the
    fitted values, and fits the model again. Variances are cluster-robust, with the factor
    ``G / (G - 1) * (n - 1) / (n - p)`` for G clusters, n cases and p coefficients.

    Parameters
    ----------
    data : data frame or record array
        The variables.
    formula : str
        The model, as for `estimators.lm`.
    R : int
        The number of replicates. If a test with signs has no more than ``R`` patterns besides
        that of the data, each is used once, and nothing is drawn.
    cluster : str or array_like
        The name of a column, or a label for each row.
    null : dict or str, optional
        A hypothesis to impose and test: ``{"x": 1.5}``, or ``"x"`` for ``{"x": 0}``. The fitted
        values and residuals are then those of the model in which it holds.
    multiplier : {"rademacher", "webb"}
        A random sign, drawn as ``sample(c(-1, 1), G, TRUE)`` for the sorted labels; or one of
        Webb's six values, plus or minus the roots of 1/2, 1 and 3/2, which suit few clusters.
    seed
        As for `boot`.

    Returns
    -------
    BootResult
        Without ``null``, the outputs are the coefficients and then their variances, for
        ``boot_ci(b, type="stud", index="x")``. With ``null``, the one output is the t statistic:
        the run prints the test, ``boot_pvalue(b, type="tail")`` gives its p-value, and there are
        no intervals. Either way ``data`` holds the multipliers of the original sample, all 1.

    Examples
    --------
    >>> from pyboot import boot_pvalue, datasets, wild_cluster_boot
    >>> cars = datasets.load("mtcars")
    >>> test = wild_cluster_boot(cars, "mpg ~ wt", 999, "carb", null={"wt": -4})
    >>> test.R, boot_pvalue(test, type="tail")
    (63, 0.5)
    """
    call = describe_call(wild_cluster_boot, locals())
    check_choice("multiplier", multiplier, tuple(_MULTIPLIERS))
    estimator, data, (count,) = lm(formula), check_data(data), check_replicate_counts(R)
    design = estimator.design(data)
    clusters = _check_clusters(data, cluster, design)
    fit, unchanged = _ClusteredFit(design, clusters), np.ones(len(clusters.sizes))
    hypothesis = None if null is None else fit.hypothesis(*_check_null(null, fit.names))
    model = fit.for_estimates() if hypothesis is None else fit.for_test(hypothesis)

    has_signs = multiplier == "rademacher"
    if has_signs and len(unchanged) < _FEWEST_FOR_SIGNS:
        warn(
            f"The signs of {len(unchanged)} clusters have only {2 ** len(unchanged)} patterns, too "
            'few for a 5% test or a 95% interval. Pass multiplier="webb".'
        )
    if hypothesis and has_signs and 2 ** len(unchanged) - 1 <= count:
        run, hypothesis["is_complete"] = _with_every_sign(unchanged, model, seed), True
    else:
        scheme = {"sim": "parametric", "ran_gen": draw_multipliers, "mle": multiplier}
        run = boot(unchanged, refitted, count, seed=seed, model=model, **scheme)  # type: ignore[arg-type]
    run.call, run.names = call, ("t",) if hypothesis else output_names(fit.names, variance=True)
    amend_origin(run, title="WILD CLUSTER BOOTSTRAP")
    if hypothesis:
        record_null_hypothesis(run, hypothesis)
    return run


def draw_multipliers(previous: Floats, multiplier: str) -> Any:
    """The ``ran_gen``: a multiplier for each cluster."""
    return rstats.sample(_MULTIPLIERS[multiplier], len(previous), replace=True)


def refitted(multipliers: Floats, model: dict[str, Any]) -> Floats:
    """The statistic. Stored results hold the keys that it reads."""
    own = multipliers[:, np.newaxis] * model["scores"]
    scores = own - model["absorbed"] @ (multipliers @ model["effects"])
    changes, variances = own.sum(axis=0), model["factor"] * (scores**2).sum(axis=0)
    if model["estimates"] is None:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray(changes / np.sqrt(variances))
    return np.concatenate([model["estimates"] + changes, variances])


pickle_under(wild_cluster_boot, "ran_gen", draw_multipliers)
pickle_under(wild_cluster_boot, "statistic", refitted)


def _with_every_sign(unchanged: Floats, model: dict[str, Any], seed: Any) -> BootResult:
    """The first pattern gives ``t0``, so ``(1 + count) / (R + 1)`` is the exact share."""
    with seeded_by(seed) as stream:
        start = stream.state()
    patterns = itertools.product((1.0, -1.0), repeat=len(unchanged))
    t0, *t = (refitted(np.array(signs), model) for signs in patterns)
    fields = {"data": unchanged, "statistic": refitted, "kwargs": {"model": model}}
    return BootResult(t0, np.array(t), seed=start, sim="parametric", **fields)


class _ClusteredFit:
    """A least-squares fit, which can reduce itself to the sums that `refitted` needs."""

    def __init__(self, design: Design, clusters: Strata) -> None:
        self.names, self._groups = design.layout.names, clusters.groups
        target = single_response(design) - design.offset
        self._solution = solution = solve(design.matrix, target, None, LM_TOLERANCE)
        self._basis, self._residuals = solution.basis, solution.weighted_residuals
        n, count = clusters.n, len(self._groups)
        if np.abs(self._residuals).max() <= n * math.ulp(1.0) * np.abs(target).max():
            raise BootError(
                "The model fits every case exactly, so it has no residuals. Use fewer terms."
            )
        self._factor = count / (count - 1) * (n - 1) / (n - solution.rank)
        # Row j takes coordinates in the basis to coefficient j. It is NaN if that is aliased.
        self._to_coefficients = np.full((len(self.names), solution.rank), np.nan)
        self._to_coefficients[solution.kept] = solution.inverse_triangle

    def hypothesis(self, column: int, value: float) -> NullHypothesis:
        """Describe the test of one coefficient."""
        name = self.names[column]
        if column not in self._solution.kept:
            raise BootError(
                f"null must name a coefficient that can be estimated; {name} is a combination of "
                "the terms before it. Remove one of them."
            )
        variances, vanishes = self._variances(np.array([column]))
        if vanishes.any():
            raise BootError(f"null cannot be tested. {_no_variance(name)}")
        return {
            "name": name,
            "value": value,
            "estimate": float(self._solution.coefficients[column]),
            "std_error": math.sqrt(variances[0]),
            "is_complete": False,
        }

    def for_estimates(self) -> dict[str, Any]:
        """Return the model whose replicates are all the coefficients and their variances."""
        columns = np.arange(len(self.names))
        for column in columns[self._variances(columns)[1]][:1]:
            warn(_no_variance(self.names[column]))
        return self._sums(columns, self._residuals) | {"estimates": self._solution.coefficients}

    def for_test(self, hypothesis: NullHypothesis) -> dict[str, Any]:
        """Return the model whose replicates are t statistics under a hypothesis."""
        column = self.names.index(hypothesis["name"])
        loadings = self._basis @ self._to_coefficients[column]
        # Restricted least squares gives up the part of the fit that lies along the loadings.
        excess = (hypothesis["estimate"] - hypothesis["value"]) / (loadings @ loadings)
        residuals = self._residuals + excess * loadings
        return self._sums(np.array([column]), residuals) | {"estimates": None}

    def _sums(self, columns: Ints, residuals: Floats) -> dict[str, Any]:
        basis, rows = self._basis, self._to_coefficients[columns]
        size = 8 * len(self._groups) * rows.size
        check_fits(size, "The sums for the clusters", "Test one coefficient, with null=.")
        effects = np.array([residuals[group] @ basis[group] for group in self._groups])
        return {
            # What each cluster's residuals add to the fit, in the basis and in the coefficients.
            "effects": effects,
            "scores": effects @ rows.T,
            # What a change in the fit takes from each cluster's scores.
            "absorbed": np.array([rows @ basis[group].T @ basis[group] for group in self._groups]),
            "factor": self._factor,
        }

    def _variances(self, columns: Ints) -> tuple[Floats, Bools]:
        """Return cluster-robust variances, and which of them are 0 but for rounding."""
        terms = self._basis @ self._to_coefficients[columns].T * self._residuals[:, np.newaxis]
        squares = np.sum([terms[group].sum(axis=0) ** 2 for group in self._groups], axis=0)
        return self._factor * squares, squares <= _ROUNDING**2 * (terms**2).sum(axis=0)


def _no_variance(name: str) -> str:
    return (
        f"The cluster-robust variance of {name} is 0 whatever the errors, because it compares "
        "clusters that are each fitted exactly. It needs several clusters on each side."
    )


def _check_clusters(data: Any, cluster: Any, design: Design) -> Strata:
    """Number the clusters of the cases that were fitted; a dropped row needs no label."""
    labels = column_or_values(data, cluster, "cluster")
    if np.iterable(labels) and (values := stratum_labels(labels)).shape == (len(data),):
        labels, n = values[design.frame.cases], len(design.matrix)
    else:
        n = len(data)
    clusters = check_strata(labels, n, "cluster", codes=cluster_codes)
    if len(clusters.sizes) < 2:
        raise BootError(
            f"cluster must hold at least two different labels; got {shown(cluster)}. Pass the name "
            "of the column that tells the clusters apart."
        )
    return clusters


def _check_null(null: Any, names: tuple[str, ...]) -> tuple[int, float]:
    """Return the position of the coefficient, and its value."""
    pairs = {null: 0.0} if isinstance(null, str) else null
    if not isinstance(pairs, Mapping) or len(pairs) != 1:
        raise BootError(
            f"null must give one coefficient and its value; got {shown(null)}. Write it as in "
            f'null={{"{names[-1]}": 0}}, and call once for each coefficient.'
        )
    ((name, value),) = pairs.items()
    if name not in names:
        raise BootError(
            f"null must name one of the coefficients {shown(list(names))}; got "
            f"{shown(name)}.{did_you_mean(name, names)}"
        )
    return names.index(name), check_number("The value in null", value)
