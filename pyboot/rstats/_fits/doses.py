"""The doses at which a response has given probabilities."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers

if TYPE_CHECKING:
    from .generalized import GeneralizedFit


class Doses(pd.Series):  # type: ignore[misc]
    """A Series that prints with its attribute ``SE``, which arithmetic leaves as it is, as in R."""

    _metadata: ClassVar[list[str]] = ["_name", "SE"]
    SE = pd.Series()

    @property
    def _constructor(self) -> type[Doses]:
        return Doses

    def __repr__(self) -> str:
        if not self.SE.index.equals(self.index) or self.dtype != float:
            return repr(pd.Series(self))
        columns = [format_numbers(self), format_numbers(self.SE)]
        return format_matrix(list(self.index), ["Dose", "SE"], columns)


def doses_for(fit: GeneralizedFit, positions: list[int], p: Floats) -> Doses:
    """Invert the line that two coefficients give, with errors by the delta method."""
    intercept, slope = fit._estimates[positions]
    values = (fit.family.linkfun(p) - intercept) / slope
    gradients = np.column_stack([np.ones(len(p)), values]) / slope
    covariance = fit._covariance()[np.ix_(positions, positions)]
    doses = Doses(values, [f"p = {text}:" for text in format_numbers(p)])
    doses.SE = pd.Series(np.sqrt(np.sum(gradients @ covariance * gradients, axis=1)), doses.index)
    return doses
