"""Linear discriminant analysis.

References
----------
Ripley (1996), Pattern Recognition and Neural Networks, sections 2.7 and 3.1.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.checks import as_floats, check_flag, check_vector, shown
from ..._base.errors import BootError, warn, warns_once
from ..._base.types import Frame, Numbers
from ..._models.design import build_design
from ..._models.new_cases import new_design, new_source
from ..._models.terms import read_terms
from ..._models.values import factor_of, read_value
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers
from ..._tables.factors import Factor
from .base import Printed
from .recipe import Recipe
from .text import named_numbers

# As in MASS, a direction with a smaller standard deviation counts as none.
_LEAST_SPREAD = 1e-4
# As in R's max.col, probabilities this near are tied.
_TIE = 1e-5


class DiscriminantFit(Printed):
    """A linear discriminant analysis, from `lda`. It prints as R's does, less the call.

    R name: an object of class ``lda``. The sign of a discriminant is arbitrary.

    Attributes
    ----------
    prior, counts : Series
        Each group's prior probability, and its size.
    means, scaling : DataFrame
        The groups' means, and the coefficients of the discriminants.
    svd : ndarray
        For each discriminant, the ratio of the standard deviations between and within groups.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.lda("am ~ wt + hp", datasets.load("mtcars")).counts.to_dict()
    {'0': 19, '1': 13}
    """

    def __init__(self, x: Floats, names: list[str], groups: Factor, prior: Numbers | None) -> None:
        levels, self._x, self._groups = list(groups.levels), x, groups.codes
        sizes = np.bincount(groups.codes)
        if not 1 < len(levels) < len(x):
            raise BootError(
                f"lda() needs 2 groups, and more cases than groups; got {shown(levels)}."
            )
        shares = sizes / len(x) if prior is None else _read_prior(prior, len(levels))
        means = np.array([x[groups.codes == k].mean(axis=0) for k in range(len(levels))])
        self._sphering = _sphering(x - means[groups.codes], len(x) - len(levels))
        weights = np.sqrt(len(x) * shares / (len(levels) - 1))[:, np.newaxis]
        between = weights * (means - shares @ means) @ self._sphering
        _, ratios, axes = np.linalg.svd(between, full_matrices=False)
        kept = ratios > _LEAST_SPREAD * ratios[0]
        titles = [f"LD{k + 1}" for k in range(kept.sum())]
        self.prior, self.counts = pd.Series(shares, levels), pd.Series(sizes, levels)
        self.means, self.svd = pd.DataFrame(means, levels, names), ratios[kept]
        self.scaling = pd.DataFrame(self._sphering @ axes[kept].T, names, titles)
        self._recipe: Recipe | None = None

    def predict(self, newdata: Any = None) -> dict[str, Any]:
        """Return each case's likeliest "class", its "posterior" probabilities, and its scores "x".

        R name: ``predict``. As in R, a tie between two classes draws from the stream.

        Parameters
        ----------
        newdata : data frame, dict or matrix, optional
            The cases; by default those that were fitted.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.lda("am ~ wt", datasets.load("mtcars"))
        >>> fit.predict({"wt": [2, 4]})["class"].tolist()
        ['1', '0']
        """
        x = self._x if newdata is None else self._columns_of(newdata)
        centre, scaling = self.prior @ self.means, self.scaling.to_numpy()
        scores, means = (
            (part - centre.to_numpy()) @ scaling for part in (x, self.means.to_numpy())
        )
        found = self._classified(((scores[:, np.newaxis] - means) ** 2).sum(axis=2))
        return found | {"x": pd.DataFrame(scores, columns=self.scaling.columns)}

    def _columns_of(self, newdata: Any) -> Floats:
        if (recipe := self._recipe) is not None:
            design = _design(recipe)
            source = new_source(newdata, recipe.source.read, design.frame.n)
            return new_design(design, source, None)[0][:, -len(self.scaling) :]
        x = np.atleast_2d(as_floats("newdata", newdata))
        if x.shape[1] != len(self.scaling):
            raise BootError(f"newdata must have {len(self.scaling)} columns; got {x.shape[1]}.")
        return x

    def _left_out(self) -> dict[str, Any]:
        """Classify each case by the others, whose covariance differs by a matrix of rank one."""
        sizes, cases = self.counts.to_numpy()[self._groups], np.arange(len(self._x))
        if sizes.min() < 2:
            raise BootError("CV=True needs 2 cases in each group. Leave out the groups of one.")
        gaps = (self._x[:, np.newaxis] - self.means.to_numpy()) @ self._sphering
        own, stretch = gaps[cases, self._groups], (sizes / (sizes - 1))[:, np.newaxis]
        gaps[cases, self._groups] *= stretch
        freedom = len(cases) - len(self.counts)
        room = freedom / stretch - (own**2).sum(axis=1, keepdims=True)
        squares = (gaps**2).sum(axis=2) + np.einsum("ikp,ip->ik", gaps, own) ** 2 / room
        return self._classified(squares * (freedom - 1) / freedom)

    def _classified(self, squares: Floats) -> dict[str, Any]:
        chances = self.prior.to_numpy() * np.exp((squares.min(axis=1, keepdims=True) - squares) / 2)
        chances /= chances.sum(axis=1, keepdims=True)
        return {
            "class": pd.Categorical.from_codes(_likeliest(chances), self.prior.index),
            "posterior": pd.DataFrame(chances, columns=self.prior.index),
        }

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_recipe": self._recipe and self._recipe.stored()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _recipe=state["_recipe"] and Recipe.restored(state["_recipe"]))

    def __str__(self) -> str:
        shares = (self.svd**2 / np.sum(self.svd**2)).round(4)
        priors = named_numbers(list(self.prior.index), self.prior, 7)
        parts = [
            f"Prior probabilities of groups:\n{priors}",
            f"Group means:\n{_table(self.means)}",
            f"Coefficients of linear discriminants:\n{_table(self.scaling)}",
            f"Proportion of trace:\n{named_numbers(list(self.scaling), shares, 7)}",
        ]
        return "\n\n".join(parts if len(shares) > 1 else parts[:-1])


def _table(frame: pd.DataFrame) -> str:
    columns = [format_numbers(column) for _, column in frame.items()]
    return format_matrix(list(frame.index), list(frame.columns), columns)


def _read_prior(prior: Numbers, count: int) -> Floats:
    shares = check_vector("prior", prior, length=count, per="group")
    if shares.min() <= 0 or abs(shares.sum() - 1) > 1e-5:
        raise BootError(f"prior must be positive, and add up to 1; got {shown(prior)}.")
    return shares


def _sphering(errors: Floats, freedom: int) -> Floats:
    """Return the map to coordinates whose covariance within the groups is the identity."""
    spreads = errors.std(axis=0, ddof=1)
    if spreads.min() < _LEAST_SPREAD:
        raise BootError(
            f"variable {spreads.argmin() + 1} appears to be constant within groups. Leave it out, "
            "or rescale it."
        )
    _, sizes, axes = np.linalg.svd(errors / spreads / np.sqrt(freedom), full_matrices=False)
    kept = sizes > _LEAST_SPREAD
    if kept.sum() < len(spreads):
        warn("variables are collinear. Leave out those that the others determine.")
    result: Floats = axes[kept].T / spreads[:, np.newaxis] / sizes[kept]
    return result


def _likeliest(chances: Floats) -> Ints:
    """R goes along each row, and draws whenever a class ties with the best so far."""
    from .._distributions.unif import runif

    chosen = np.full(len(chances), -1)
    for case in np.flatnonzero(~np.isnan(chances).any(axis=1)):
        best, ties, margin = -np.inf, 0, _TIE * chances[case].max()
        for k, chance in enumerate(chances[case].tolist()):
            if chance > best + margin:
                best, ties, chosen[case] = chance, 1, k
            elif chance >= best - margin and (ties := ties + 1) * runif(1)[0] < 1:
                chosen[case] = k
    return chosen


def _design(recipe: Recipe) -> Any:
    terms = read_terms(recipe.formula, recipe.source.labels)
    return build_design(terms, recipe.frame(terms))


@warns_once
def lda(
    formula: str | Any,
    data: Frame | Any = None,
    *,
    prior: Numbers | None = None,
    CV: bool = False,
    subset: Numbers | str | None = None,
) -> Any:
    """Find the linear combinations that best separate some groups.

    R name: ``lda``, of the package MASS.

    Parameters
    ----------
    formula : str, or a matrix or data frame
        The groups on the left, and the variables on the right; or just the variables.
    data : data frame or array_like, optional
        For a formula, as for `lm`. Otherwise, each row's group.
    prior : array_like, optional
        The probability of each group; by default, its share of the cases.
    CV : bool
        Whether to classify each case by a fit to all the others.
    subset : array_like or str, optional
        As for `lm`, with a formula.

    Returns
    -------
    DiscriminantFit
        Or, with ``CV``, a dict of each case's "class" and "posterior".

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> list(rstats.lda("cyl ~ wt + hp", datasets.load("mtcars")).scaling)
    ['LD1', 'LD2']
    """
    recipe, extras = None, dict[str, Any]()
    if isinstance(formula, str):
        recipe = Recipe.of_call(lda, {**locals(), "prior": None, "CV": None})
        design = _design(recipe)
        first = int(design.layout.terms.has_intercept)
        x, names = design.matrix[:, first:], list(design.layout.names[first:])
        groups = factor_of(design.frame.values[0])
        variables = zip(design.frame.variables[1:], design.frame.values[1:], strict=True)
        extras["xlevels"] = {v.name: list(f.levels) for v, f in variables if isinstance(f, Factor)}
    else:
        x, groups = as_floats("formula", formula), factor_of(read_value("data", data))
        if x.ndim != 2 or len(x) != len(groups) or subset is not None:
            raise BootError("Without a formula, pass a matrix and each row's group, and no subset.")
        if not np.isfinite(x).all() or groups.codes.min() < 0:
            raise BootError("infinite, NA or NaN values in 'x' or its groups. Drop those rows.")
        names = [str(name) for name in getattr(formula, "columns", range(1, x.shape[1] + 1))]
    fit = DiscriminantFit(x, names, groups.without_unused_levels(), prior)
    fit._recipe = recipe
    return fit._left_out() | extras if check_flag("CV", CV) else fit
