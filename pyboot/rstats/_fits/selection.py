"""Choosing a model's terms, one at a time.

References
----------
Hastie and Pregibon (1992), chapter 6 of Statistical Models in S.
Venables and Ripley (2002), Modern Applied Statistics with S, section 6.8.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Self

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_count, check_number, check_option, shown
from ..._base.errors import BootError, warns_once
from ..._models.terms import Terms
from ..._rlang.deparser import deparse
from .anova import Anova, anova_table, steps as falls
from .recipe import LINE_WIDTH
from .regression import FitOfTerms
from .single_terms import (
    Scope,
    TermSets,
    addable,
    read_scope,
    removable,
    term_sets,
)
from .text import plain

Range = Scope | Mapping[str, Scope]
# A step that raises the criterion by this much is the last.
_NO_GAIN = 1e-7


class Searchable(FitOfTerms):
    """A model whose terms can be compared by their likelihood."""

    # For the result of a search: each step, with its deviance and its criterion.
    path: pd.DataFrame | None = None

    def _misfit(self) -> float:
        """Return the criterion without its penalty."""
        return -2 * self._log_likelihood()[0]

    def _progress(self) -> tuple[float, float]:
        """Return the residual degrees of freedom and the deviance, for the path."""
        return self.nobs() - self._charged(), self._misfit()

    def extractAIC(self, k: float = 2) -> Floats:
        """Return the number of coefficients, and the criterion by which `step` chooses.

        R name: ``extractAIC``. For `lm`, the criterion differs from `AIC` by a constant.

        Parameters
        ----------
        k : float
            The penalty for each coefficient.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).extractAIC().round(2)
        array([ 2.  , 73.22])
        """
        count = self._charged()
        return np.array([count, self._misfit() + check_number("k", k) * count])

    def _charged(self) -> int:
        return self._log_likelihood()[1]

    @warns_once
    def step(
        self,
        scope: Range = None,
        *,
        direction: str | None = None,
        trace: int = 1,
        steps: int = 1000,
        k: float = 2,
    ) -> Self:
        """Add or drop the term that most lowers the AIC, until none does, and return that fit.

        R name: ``step``. The result's ``path`` is R's field ``anova``, with a row for each step.

        Parameters
        ----------
        scope : str, a fit or dict, optional
            The widest model, as a formula; or the models "lower" and "upper". By default, all
            those within this one.
        direction : {"both", "backward", "forward"}, optional
            By default "both" if there is a scope, and else "backward".
        trace : int
            0 prints nothing. Otherwise each step's table is printed.
        steps : int
            The most steps.
        k : float
            The penalty for each parameter. The log of the number of cases gives the BIC.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ .", datasets.load("mtcars")).step(trace=0).formula
        'mpg ~ wt + qsec + am'
        """
        return self._search(type(self)._candidates, scope, direction, trace, steps, k)

    @warns_once
    def stepAIC(
        self,
        scope: Range = None,
        *,
        direction: str | None = None,
        trace: int = 1,
        steps: int = 1000,
        k: float = 2,
    ) -> Self:
        """Search as `step` does, but estimate a negative binomial's shape for every candidate.

        R name: ``stepAIC``, of the package MASS.

        Parameters
        ----------
        scope, direction, trace, steps, k
            As for `step`.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.lm("mpg ~ wt + hp + disp", datasets.load("mtcars")).stepAIC(trace=0)
        >>> fit.path["Step"].tolist()
        ['', '- disp']
        """
        compare = (Searchable if self._has_shape else type(self))._candidates
        best = self._search(compare, scope, direction, trace, steps, k)
        assert best.path is not None
        first, last = (deparse(fit._whole_formula(), LINE_WIDTH) for fit in (self, best))
        heading = (
            "Stepwise Model Path \nAnalysis of Deviance Table\n\n"
            f"Initial Model:\n{first}\n\nFinal Model:\n{last}\n\n"
        )
        columns = dict(best.path) | {"Df": best.path["Df"].abs()}
        best.path = anova_table(heading, columns)
        return best

    @property
    def _has_shape(self) -> bool:
        """Whether there is a parameter that stays fixed when only the columns change."""
        return False

    def _changed(self, change: str) -> Self:
        """Fit the model after a change such as "- x"."""
        fit = type(self)(self._recipe.extended(self._updated_formula(f"~ . {change}")))
        if len(fit._frame.cases) != len(self._frame.cases):
            raise BootError(
                f"number of rows in use has changed, at the step {change}. Drop the rows with "
                "missing values first."
            )
        return fit

    def _candidates(self, dropped: list[str], added: list[str], k: float) -> pd.DataFrame:
        """Tabulate the fit, and the same with each of some terms dropped and of others added."""
        changes = changes_of(dropped, added)
        ranks, criteria = np.array(
            [f.extractAIC(k) for f in (self, *map(self._changed, changes))]
        ).T
        df = np.append(np.nan, np.abs(ranks[1:] - ranks[0]))
        return pd.DataFrame({"Df": df, "AIC": criteria}, ["<none>", *changes])

    def _search(
        self,
        compare: Callable[..., pd.DataFrame],
        scope: Range,
        direction: Any,
        trace: int,
        steps: int,
        k: float,
    ) -> Self:
        usual = "backward" if scope is None else "both"
        direction = check_option("direction", direction or usual, ("both", "backward", "forward"))
        lower, upper = _read_range(self._terms, scope)
        if not np.isfinite(self.extractAIC(k)[1]):
            raise BootError(
                "AIC is not defined for this model, so 'step' cannot proceed. Compare its terms "
                'with drop1(test="F").'
            )
        report: Callable[[object], None] = print if trace else lambda _: None
        changes, fits = [""], [type(self)(self._recipe.extended(self.formula))]
        report(_state("Start", fit := fits[0], k))
        for _ in range(check_count("steps", steps)):
            dropped = [] if direction == "forward" else removable(fit._terms, lower)
            added = [] if direction == "backward" else addable(fit._terms, upper)
            if not dropped + added:
                break
            change = _best_change(compare(fit, dropped, added, k), report)
            if change is None:
                break
            before, fit = fit.extractAIC(k)[1], fit._changed(change)
            report(f"\n{_state('Step', fit, k)}")
            if fit.extractAIC(k)[1] >= before + _NO_GAIN:
                break
            changes.append(change)
            fits.append(fit)
        fit.path = _path(changes, fits, k)
        return fit


def changes_of(dropped: list[str], added: list[str]) -> list[str]:
    """Write each change as a formula has it."""
    return [*(f"- {label}" for label in dropped), *(f"+ {label}" for label in added)]


def _best_change(table: pd.DataFrame, report: Callable[[object], None]) -> str | None:
    """A term that is wholly aliased goes first, with no contest."""
    is_idle = table["Df"] == 0
    if aliased := [str(change) for change in table.index[is_idle] if change.startswith("-")]:
        return aliased[-1]
    ranked = table[~is_idle].sort_values("AIC", kind="stable")
    report(Anova(ranked))
    return None if ranked.index[0] == "<none>" else str(ranked.index[0])


def _read_range(terms: Terms, scope: Range) -> tuple[TermSets, TermSets]:
    if not isinstance(scope, Mapping):
        scope = {"upper": "~ ." if scope is None else scope}
    if unknown := scope.keys() - {"lower", "upper"}:
        raise BootError(f'scope takes the keys "lower" and "upper"; got {shown(sorted(unknown))}.')
    lower, upper = (read_scope(terms, scope.get(key)) for key in ("lower", "upper"))
    own = {*term_sets(terms).values()}
    if lacking := [label for label, term in lower.items() if term not in own]:
        raise BootError(f"lower scope has terms not included in model: {shown(lacking)}.")
    if upper and not own <= {*upper.values()}:
        raise BootError('upper scope does not include model. Write it as "~ . + x".')
    return lower, upper


def _state(title: str, fit: Searchable, k: float) -> str:
    criterion = plain(round(float(fit.extractAIC(k)[1]), 2))
    return f"{title}:  AIC={criterion}\n{deparse(fit._whole_formula(), LINE_WIDTH)}\n"


def _path(changes: list[str], fits: list[Any], k: float) -> pd.DataFrame:
    freedoms, deviances = zip(*(fit._progress() for fit in fits), strict=True)
    columns = {
        "Step": changes,
        "Df": 0 - falls(freedoms),
        "Deviance": np.abs(falls(deviances)),
        "Resid. Df": freedoms,
        "Resid. Dev": deviances,
        "AIC": [fit.extractAIC(k)[1] for fit in fits],
    }
    return pd.DataFrame(columns, pd.RangeIndex(len(fits)))
