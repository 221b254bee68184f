"""How a fit changes when each case is left out.

References
----------
Belsley, Kuh and Welsch (1980), Regression Diagnostics, chapter 2.
"""

import abc

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from .regression import Regression


class Influenced(Regression):
    """As in R, a generalized model's measures come from its deviance residuals, in one step."""

    @abc.abstractmethod
    def _deviance_residuals(self) -> Floats:
        """Return the signed root of each case's part in the deviance."""

    @np.errstate(all="ignore")
    def dfbeta(self) -> pd.DataFrame:
        """Return how much each case adds to each coefficient.

        R name: ``dfbeta``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).dfbeta().shape
        (32, 2)
        """
        return self._by_case(self._shifts())

    @np.errstate(all="ignore")
    def dfbetas(self) -> pd.DataFrame:
        """Return the same, in standard errors of the fit without the case.

        R name: ``dfbetas``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).dfbetas()["wt"].idxmax()
        'Chrysler Imperial'
        """
        errors = np.sqrt(self._solution.unscaled_covariance.diagonal())
        scales = self._deleted_scales(self._deviance_residuals())
        return self._by_case(self._shifts() / np.outer(scales, errors))

    @np.errstate(all="ignore")
    def dffits(self) -> Floats:
        """Return how much each case adds to its own fitted value, in standard errors.

        R name: ``dffits``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> print(rstats.lm("mpg ~ wt", datasets.load("mtcars")).dffits().argmax())
        16
        """
        residuals, h = self._deviance_residuals(), self._solution.leverages
        scales = self._deleted_scales(residuals)
        return self._for_weighted_cases(residuals * np.sqrt(h) / (scales * (1 - h)))

    def _shifts(self) -> Floats:
        solution, remainders = self._solution, 1 - self._solution.leverages
        misses = np.where(remainders > 0, self._deviance_residuals() / remainders, 0)
        result: Floats = solution.basis @ solution.inverse_triangle.T * misses[:, np.newaxis]
        return result

    def _by_case(self, values: Floats) -> pd.DataFrame:
        names, weights = self.case_names(), self._prior_weights()
        rows = names if weights is None else names[self._with_gaps(weights) != 0]
        columns = [self._names[k] for k in self._solution.kept]
        return pd.DataFrame(np.nan_to_num(self._for_weighted_cases(values)), rows, columns)
