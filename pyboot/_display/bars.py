"""The bars of a histogram."""

from typing import Any

import numpy as np

from .._analysis.histogram import Histogram
from .._base.panels import grey


def draw_bars(ax: Any, cells: Histogram, scale: float = 1.0) -> None:
    """Draw a histogram, with its heights multiplied by ``scale``."""
    heights, style = scale * cells.density, {"fc": grey(ax, 0.22), "ec": grey(ax, 0.55), "lw": 0.5}
    ax.bar(cells.breaks[:-1], heights, cells.width, align="edge", **style)
    if len(heights) == 1:  # a lone bar would fill the panel
        ax.update_datalim([(x, 0) for x in cells.breaks + np.array([-4, 4]) * cells.width])
        ax.autoscale_view()
