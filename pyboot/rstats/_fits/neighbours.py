"""Comparing a regression with those that have one term fewer, or one more."""

from __future__ import annotations

import abc

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_number, shown
from ..._base.errors import BootError, warn, warns_once
from ..._models.design import build_design
from ..._models.terms import read_terms
from .anova import Anova
from .regression import Diagnosed
from .selection import Searchable, changes_of
from .single_terms import (
    Neighbours,
    Scope,
    add_each,
    addable,
    delete_each,
    is_formula,
    labels_in,
    read_scope,
)


class Selectable(Searchable, Diagnosed):
    """A model that can be fitted to other columns, without reading its formula again."""

    @property
    @abc.abstractmethod
    def deviance(self) -> float:
        """The residual deviance."""

    @abc.abstractmethod
    def _rank_and_deviance(self, columns: Floats) -> tuple[int, float]:
        """Fit the same response by other columns."""

    @abc.abstractmethod
    def _compared(self, found: Neighbours, test: str, k: float) -> Anova:
        """Tabulate the models that differ by one term."""

    @warns_once
    @np.errstate(all="ignore")
    def drop1(self, scope: Scope = None, *, test: str = "none", k: float = 2) -> Anova:
        """Compare the model with those that lack one term.

        R name: ``drop1``.

        Parameters
        ----------
        scope : str or list of str, optional
            The terms, by name or as a formula. By default, those that no interaction contains.
        test : {"none", "Chisq", "F"}
            The test of each. For `glm`, "LRT" is another name for "Chisq".
        k : float
            The penalty for each parameter in the AIC.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.lm("mpg ~ wt + hp", datasets.load("mtcars"))
        >>> print(fit.drop1().loc["hp", "AIC"].round(2))
        73.22
        """
        found = delete_each(self._design, scope, self._rank_and_deviance, self.rank, self.deviance)
        return self._compared(found, test, check_number("k", k))

    @warns_once
    @np.errstate(all="ignore")
    def add1(self, scope: Scope, *, test: str = "none", k: float = 2) -> Anova:
        """Compare the model with those that have one more term.

        R name: ``add1``. All are fitted to the cases that have every variable.

        Parameters
        ----------
        scope : str, list of str or a fit
            The terms by name; or a wider model, whose interactions wait for their parts.
        test, k
            As for `drop1`.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.lm("mpg ~ wt", datasets.load("mtcars"))
        >>> fit.add1("~ . + hp * qsec")["AIC"].round(2).to_dict()
        {'<none>': 73.22, 'hp': 63.84, 'qsec': 63.91}
        """
        terms = self._terms
        labels = addable(terms, read_scope(terms, scope)) if is_formula(scope) else labels_in(scope)
        if not labels:
            raise BootError(f"no terms in scope for adding to object; got {shown(scope)}.")
        recipe = self._recipe.extended(self._updated_formula(f"~ . + {' + '.join(labels)}"))
        wider = read_terms(recipe.formula, None)
        frame, fit = recipe.frame(wider), self
        if len(frame.cases) < len(self._frame.cases):
            warn(
                f"using the {len(frame.cases)}/{len(self._frame.cases)} rows from a combined fit. "
                "Drop the rows with missing values first."
            )
            fit = type(self)(self._recipe.repeated(subset=frame.cases))
        design = build_design(wider, frame, recipe.arguments.get("contrasts"))
        found = add_each(terms, design, labels, fit._rank_and_deviance)
        return self._compared(found, test, check_number("k", k))

    def _candidates(self, dropped: list[str], added: list[str], k: float) -> pd.DataFrame:
        tables = [self.drop1(dropped, k=k), *([self.add1(added, k=k).iloc[1:]] if added else [])]
        return pd.concat(tables).set_axis(["<none>", *changes_of(dropped, added)])

    def _charged(self) -> int:
        return self.rank

    def _progress(self) -> tuple[float, float]:
        return self.df_residual, self.deviance
