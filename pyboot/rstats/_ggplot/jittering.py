"""Jitter from R's stream. A layer draws one seed from it, and its noise from that seed."""

import numpy as np
import pandas as pd
import plotnine as p9
from plotnine._utils import resolution
from plotnine.facets.layout import Layout
from plotnine.positions.position import position

from ..._random.stream import seeded_by
from .._distributions.unif import runif
from .._sampling import sample

_LARGEST_INTEGER = 2**31 - 1
# By default, the share of the gap between values that a point may move either way.
_SHARE = 0.4


def r_position(given: position) -> position:
    """Return the position that takes the place of one of plotnine's."""
    klass = {p9.position_jitter: RJitter, p9.position_jitterdodge: RJitterDodge}.get(type(given))
    return klass(**given.params) if klass else given


def _seed(given: int | None) -> int:
    return int(sample(range(1, _LARGEST_INTEGER + 1), 1)[0]) if given is None else given


class RJitter(p9.position_jitter):
    """Puts the points where R does."""

    def setup_params(self, data: pd.DataFrame) -> dict[str, float | None]:
        return self.params | {"random_state": _seed(self.params["random_state"])}

    @classmethod
    def compute_layer(
        cls, data: pd.DataFrame, params: dict[str, float | None], layout: Layout
    ) -> pd.DataFrame:
        panels = [cls._shaken(panel, params) for _, panel in data.groupby("PANEL", observed=True)]
        return pd.concat(panels)

    @classmethod
    def _shaken(cls, data: pd.DataFrame, params: dict[str, float | None]) -> pd.DataFrame:
        def noise(axis: str, amount: float | None) -> np.ndarray | float:
            amount = _SHARE * resolution(data[axis].dropna(), False) if amount is None else amount
            return runif(len(data), -amount, amount) if amount else 0.0

        with seeded_by(params["random_state"]):
            across, up = noise("x", params["width"]), noise("y", params["height"])
        return cls.transform_position(data.copy(), lambda x: x + across, lambda y: y + up)


class RJitterDodge(p9.position_jitterdodge):
    """Leaves the stream where R does. The noise is NumPy's."""

    def setup_params(self, data: pd.DataFrame) -> dict[str, object]:
        noise = np.random.RandomState(_seed(self.params["random_state"]))
        return super().setup_params(data) | {"random_state": noise}
