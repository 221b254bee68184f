"""Models that differ from a fit by one term, as ``drop1`` and ``add1`` compare them."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import shown
from ..._base.errors import BootError
from ..._models.design import Design
from ..._models.terms import Terms, read_terms, updated
from ..._rlang.deparser import deparse
from .anova import Anova, anova_table, f_probability
from .base import Fit
from .recipe import LINE_WIDTH

Scope = str | Sequence[str] | Fit | None
# Fits some columns, and gives their rank and their deviance.
Refit = Callable[[Floats], tuple[int, float]]
# For each term's label, its variables. These tell a term in any formula, as a:b and b:a.
TermSets = dict[str, frozenset[str]]


class Neighbours(NamedTuple):
    """The model, and then the same without each term or, if it ``adds``, with each."""

    terms: Terms
    labels: list[str]
    adds: bool
    size: int  # the number of cases
    ranks: Floats
    deviances: Floats

    def gains(self, misfits: Floats) -> Floats:
        """Return how far each term lowers a measure of misfit."""
        return np.append(np.nan, (misfits[1:] - misfits[0]) * (-1 if self.adds else 1))

    @property
    def df(self) -> Floats:
        """The degrees of freedom of each term."""
        return self.gains(-self.ranks) + 0.0

    @np.errstate(all="ignore")
    def f_test(self, df_residual: int) -> dict[str, Floats]:
        """Test each term against the mean deviance of the model that has it."""
        squares = np.maximum(self.gains(self.deviances), 0) / np.where(self.df, self.df, np.nan)
        freedom = df_residual - self.df * self.adds
        statistics = squares / ((self.deviances if self.adds else self.deviances[0]) / freedom)
        return {"F value": statistics, "Pr(>F)": f_probability(statistics, self.df, freedom)}

    def chi_squared_test(self, statistics: Floats) -> dict[str, Floats]:
        """Test each term by its likelihood ratio."""
        df = np.where(self.df, self.df, np.nan)
        return {"Pr(>Chi)": f_probability(np.maximum(statistics, 0) / df, df, np.inf)}

    def table(self, columns: Mapping[str, Floats]) -> Anova:
        """Put the columns after that of the degrees of freedom."""
        title = f"Single term {'additions' if self.adds else 'deletions'}"
        heading = f"{title}\n\nModel:\n{deparse(self.terms.formula, LINE_WIDTH)}"
        return anova_table(heading, {"Df": self.df, **columns}, ["<none>", *self.labels])


def delete_each(design: Design, scope: Scope, refit: Refit, *whole: float) -> Neighbours:
    """Leave out each term's columns. ``whole`` is the rank and the deviance with them all."""
    terms, assign = design.layout.terms, design.layout.assign
    if scope is None:
        labels = removable(terms, {})
    else:
        labels = list(read_scope(terms, scope)) if is_formula(scope) else labels_in(scope)
    if not {*labels} <= {*terms.labels}:
        raise BootError(
            f"scope is not a subset of term labels, which are {shown(terms.labels)}; got "
            f"{shown(labels)}."
        )
    fits = [refit(design.matrix[:, assign != terms.labels.index(label) + 1]) for label in labels]
    return Neighbours(
        terms, labels, False, len(design.matrix), *np.array([whole, *fits], dtype=float).T
    )


def add_each(terms: Terms, wider: Design, labels: list[str], refit: Refit) -> Neighbours:
    """Put each term's columns, from a design that has them all, beside those of ``terms``."""
    numbers = {term: k for k, term in enumerate(term_sets(wider.layout.terms).values(), 1)}
    own = [0, *(numbers[term] for term in term_sets(terms).values())]
    added = [numbers[frozenset(v.name for v in _alone(label).variables[1:])] for label in labels]
    fits = [refit(wider.matrix[:, np.isin(wider.layout.assign, [*own, k])]) for k in (0, *added)]
    return Neighbours(terms, labels, True, len(wider.matrix), *np.array(fits, dtype=float).T)


def _alone(label: str) -> Terms:
    return read_terms(f". ~ {label}", None)


def term_sets(terms: Terms) -> TermSets:
    """Return the variables of each term."""
    sets = (frozenset(terms.variables[k].name for k in term) for term in terms.terms)
    return dict(zip(terms.labels, sets, strict=True))


def read_scope(terms: Terms, scope: Scope) -> TermSets:
    """Read a formula, in which a dot stands for ``terms``; or a fit's; or the labels of terms."""
    if scope is None:
        return {}
    text = scope.formula if isinstance(scope, Fit) else scope
    if not is_formula(text):
        text = f"~ {' + '.join(labels_in(text)) or 1}"
    return term_sets(read_terms(updated(terms.formula, text), None))


def is_formula(scope: Scope) -> bool:
    """Tell a formula, or a fit that stands for its own, from the labels of terms."""
    return isinstance(scope, Fit) or (isinstance(scope, str) and "~" in scope)


def labels_in(scope: object) -> list[str]:
    """Require one label or several."""
    labels = list(scope) if np.iterable(scope) and not isinstance(scope, str) else [scope]
    if not all(isinstance(label, str) for label in labels):
        raise BootError(f'scope must be a formula such as "~ . + x", or terms; got {shown(scope)}.')
    return list(map(str, labels))


def removable(terms: Terms, kept: TermSets) -> list[str]:
    """List the terms that no interaction contains, other than those to be kept."""
    own = term_sets(terms)
    return [
        label
        for label, term in own.items()
        if term not in kept.values() and not any(term < other for other in own.values())
    ]


def addable(terms: Terms, upper: TermSets) -> list[str]:
    """List the terms of a wider model that contain no other which is still to be added."""
    own = term_sets(terms).values()
    new = {label: term for label, term in upper.items() if term not in own}
    return [label for label, term in new.items() if not any(other < term for other in new.values())]
