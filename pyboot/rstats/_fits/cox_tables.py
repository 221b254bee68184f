"""The tables that compare nested Cox models."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_number, check_option
from ..._base.errors import BootError, DiffersFromR, warn
from ..._models import cox
from ..._rlang.deparser import deparse
from ..._rlang.syntax import call
from .anova import Anova, anova_table, f_probability, model_lines, steps
from .single_terms import Scope, delete_each

if TYPE_CHECKING:
    from .cox import CoxFit


def deviance_table(fit: CoxFit, others: Sequence[CoxFit]) -> Anova:
    """Test each term after those before it or, given other fits, each against the last."""
    fits, layout = (fit, *others), fit._design.layout
    model_lines(fits)
    if any(each._is_robust for each in fits):
        raise BootError("Can't do anova tables with robust variances. Use the summary's tests.")
    heading, rows = "Analysis of Deviance Table\n Cox model: response is ", None
    if others:
        sides = [deparse(call("~", each._whole_formula().operands[1]))[1:] for each in fits]
        models = "\n".join(f" Model {k}: ~ {side}" for k, side in enumerate(sides, 1))
        heading += f" {layout.terms.response.name}\n{models}"
        maxima = [each._log_likelihood() for each in fits]
    else:
        heading += f"{layout.terms.response.name}\nTerms added sequentially (first to last)\n"
        is_plain = fit._frame.offset is None and (fit._sets.weights == 1).all()
        if not is_plain and len(layout.terms.terms) > 1:
            warn(
                "R's anova leaves the weights and the offset out of the smaller Cox models; "
                "they were kept. To get the same from both, compare separate fits.",
                DiffersFromR,
            )
        rows = ["NULL", *layout.terms.labels]
        maxima = [_maximum_with(fit, fit._x[:, layout.assign[1:] <= k]) for k in range(len(rows))]
    values, ranks = np.array(maxima).T
    statistics, df = np.abs(2 * steps(values)), np.abs(steps(ranks))
    p = np.where(df == 0, 1.0 * (statistics == 0), f_probability(statistics / df, df, np.inf))
    return anova_table(
        heading, {"loglik": values, "Chisq": statistics, "Df": df, "Pr(>|Chi|)": p}, rows
    )


def deletion_table(fit: CoxFit, scope: Scope, test: str, k: float) -> Anova:
    """Compare a model with those that lack one term."""

    def refit(columns: Floats) -> tuple[int, float]:
        x = columns[:, 1:] - columns[:, 1:].mean(axis=0)
        value, rank = _maximum_with(fit, x / np.where(x.any(axis=0), x.std(axis=0), 1))
        return rank, -2 * value

    found = delete_each(fit._design, scope, refit, fit._rank, -2 * fit._best.value)
    columns = {"AIC": found.deviances + check_number("k", k) * found.ranks}
    if check_option("test", test, ("none", "Chisq")) == "Chisq":
        rises = found.gains(found.deviances)
        columns |= {"LRT": rises} | found.chi_squared_test(rises)
    return found.table(columns)


def _maximum_with(fit: CoxFit, x: Floats) -> tuple[float, int]:
    best = cox.maximize(fit._sets, x, fit._offset, fit._control)[1]
    return best.value, int(np.count_nonzero(cox.generalized_inverse(best.information).diagonal()))
