"""Drawing new responses from a fitted model."""

from __future__ import annotations

import abc
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_count
from ..._base.errors import BootError
from ..._models.values import Matrix
from ..._tables.factors import Factor
from .regression import Regression

if TYPE_CHECKING:
    from .generalized import GeneralizedFit


class Simulated(Regression):
    """A model that says how its response is distributed."""

    @abc.abstractmethod
    def _draw(self, times: int) -> Floats:
        """Draw all the cases' responses so many times, one set after another."""

    def simulate(self, nsim: int = 1) -> pd.DataFrame:
        """Draw new responses from R's stream, with a column for each set.

        R name: ``simulate``. The family is normal, Poisson, negative binomial, or binomial with a
        response of numbers in one column.

        Parameters
        ----------
        nsim : int
            The number of sets.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> list(rstats.lm("mpg ~ wt", datasets.load("mtcars")).simulate(2))
        ['sim_1', 'sim_2']
        """
        nsim = check_count("nsim", nsim, minimum=1)
        values = self._with_gaps(self._draw(nsim).reshape(nsim, -1).T)
        return pd.DataFrame(values, self.case_names(), [f"sim_{k + 1}" for k in range(nsim)])


def normal_responses(means: Floats, variance: float, weights: Floats | None, times: int) -> Floats:
    """Add errors whose precisions are in proportion to the weights."""
    from .._distributions.norm import rnorm  # which loads scipy.special, as a fit does not

    scales = np.sqrt(variance / (np.ones(len(means)) if weights is None else weights))
    result: Floats = np.tile(means, times) + rnorm(len(means) * times, 0, np.tile(scales, times))
    return result


def family_responses(fit: GeneralizedFit, times: int) -> Floats:
    """Draw from a generalized model. A binomial response is a proportion of its weight."""
    from .._distributions.binom import rbinom
    from .._distributions.pois import rpois

    family, means, weights = fit.family.family, fit.fitted_values, fit.prior_weights
    if family == "gaussian":
        return normal_responses(means, fit.deviance / fit.df_residual, weights, times)
    means, weights = np.tile(means, times), np.tile(weights, times)
    if family == "poisson":
        return np.asarray(rpois(len(means), means))
    if family == "binomial" and not isinstance(fit._frame.values[0], Factor | Matrix):
        return np.asarray(rbinom(len(means), weights, means) / weights)
    raise BootError(
        f"simulate() cannot draw this response of the {family} family. Draw from fitted() with "
        "rstats.rbinom or its like."
    )
