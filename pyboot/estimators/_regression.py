"""The coefficients of a linear model, refitted with the frequencies as weights."""

import re
from abc import abstractmethod
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.checks import shown
from .._base.errors import DiffersFromR, warn
from .._base.memory import blocks, rows_per_block
from .._engine.statistic import Prepared
from .._models.batched_least_squares import LeastSquares, Solution
from .._models.design import Design
from .._models.frame import single_column
from .._models.rank import LM_TOLERANCE
from .._resampling.frequencies import count_frequencies
from ._case_updates import outputs_with_copies
from ._estimator import output_names

# A NaN with its sign set. So marked, the replicates can be counted wherever they were computed.
_REDEFINED = -np.nan
_STANDARDIZES = re.compile(r"(sd|var)\(|scale\((?!.*scale = F)")


class Regression(Prepared):
    """A model whose design is built once."""

    def __init__(self, design: Design, variance: bool, tolerance: float) -> None:
        self.names, self._variance = output_names(design.layout.names, variance), variance
        self.design = design
        self.solver = LeastSquares(design.matrix, design.constant_columns, tolerance)
        if self.solver.dropped_by_r.size:
            warn(
                "R gives NA for "
                f"{', '.join(design.layout.names[k] for k in self.solver.dropped_by_r)}, "
                "because the spread is so small beside the mean; pyboot estimated it. To get the "
                "same from both, centre the column.",
                DiffersFromR,
            )

    @abstractmethod
    def fit(self, frequencies: Floats) -> tuple[Solution, Floats]:
        """Return the fit and its dispersion, for each row of counts of the complete cases."""

    def review(self, t: Floats) -> None:
        redefined = np.isnan(t) & np.signbit(t)
        redefined[:, len(self.design.layout.names) :] = False
        if redefined.any():
            names = [self.names[k] for k in np.flatnonzero(redefined.any(axis=0))]
            warn(
                f"{redefined.any(axis=1).sum()} of {len(t)} resamples lack a baseline level, or "
                f"make columns collinear, which changes the meaning of {shown(names)}. R keeps "
                "those values; here they are NaN. Resample within the levels with strata=, or "
                "merge rare levels.",
                DiffersFromR,
            )
        for variable in self.design.frame.variables:
            if any(_STANDARDIZES.match(call) for call in variable.learners):
                warn(
                    f"{variable.name} is standardized once, on all the data, as with R's "
                    "subset = i, so the replicates leave out the error in its scale. To "
                    "standardize each resample, fit rstats.lm or rstats.glm to d.iloc[i]."
                )
                break
        for variable in self.design.frame.variables:
            if any(call.startswith("rank(") for call in variable.learners):
                warn(
                    f"{variable.name} is ranked once, on all the data, as with R's subset = i. "
                    "To rank within each resample, fit rstats.lm or rstats.glm to d.iloc[i]."
                )
                break

    def on_indices(self, indices: Ints) -> Floats:
        return self.on_frequencies(count_frequencies(indices, self.design.frame.n, float))

    @np.errstate(all="ignore")
    def on_frequencies(self, frequencies: Floats) -> Floats:
        n, p = self.design.matrix.shape
        outputs = np.empty((len(frequencies), 2, p))
        for rows in blocks(len(frequencies), rows_per_block(8 * max(n, p) * (p + 1))):
            solution, dispersion = self.fit(frequencies[rows].take(self.design.frame.cases, axis=1))
            variances = solution.unscaled_variances * dispersion[:, np.newaxis]
            for k, values in enumerate((solution.coefficients, variances)):
                known = np.where(solution.aliased | np.isnan(values), np.nan, values)
                outputs[rows, k] = np.where(solution.redefined, _REDEFINED, known)
        return outputs.reshape(-1, 2 * p) if self._variance else outputs[:, 0]


class LinearModel(Regression):
    """R's ``lm``."""

    def __init__(self, design: Design, variance: bool) -> None:
        super().__init__(design, variance, LM_TOLERANCE)
        target = single_response(design) - design.offset
        self._shift = self.solver.shift_of(target)
        self._target = target - self._shift

    def fit(self, frequencies: Floats) -> tuple[Solution, Floats]:
        solution = self.solver.solve(frequencies, self._target, self._shift)
        squares = frequencies * (self._target - solution.fitted) ** 2
        return solution, mean_square(squares.sum(axis=1), frequencies.sum(axis=1), solution)

    @np.errstate(all="ignore")
    def with_copies(self, copies: int) -> Floats | None:
        return outputs_with_copies(
            self.design, self.solver, self._target, self.on_frequencies, copies
        )


def single_response(design: Design) -> Floats:
    """Require a response of one numeric column."""
    return single_column(design.layout.terms.response.name, design.frame.values[0])


def mean_square(squares: Floats, size: Any, solution: Solution) -> Floats:
    """Divide by the residual degrees of freedom, if there are any."""
    freedom = size - (~solution.aliased).sum(axis=1)
    return np.where(freedom > 1e-9, squares / freedom, np.nan)
