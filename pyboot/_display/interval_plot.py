"""Confidence intervals side by side, above the bootstrap distribution."""

import math
from typing import Any

import numpy as np

from .._analysis.histogram import histogram
from .._analysis.replicates import ordered
from .._base.arrays import Floats
from .._base.panels import Look, find_panels, fit_labels, grey, guide, literal, thin_ticks
from .._record.intervals import INTERVAL_FIELDS, Intervals, distribution_of, matrices_of
from .._rlang.numbers import format_number
from .bars import draw_bars
from .interval_text import INTERVAL_NAMES

# Heights are in rows, of which each type of interval has one.
_HISTOGRAM_ROWS = 4.0
_THINNEST, _THICKEST = 2.5, 9.0


def plot_intervals(ci: Intervals, name: str | None, ax: Any, look: Look) -> Any:
    """Draw what `pyboot.BootCI.plot` documents."""
    matrices = matrices_of(ci)
    (ax,) = find_panels(ax, "A", (7, 2.6 + 0.35 * len(matrices)), "plot()", look)
    t0 = ci.t0 if math.isfinite(ci.t0) else None
    if t0 is not None:
        ax.axvline(t0, **guide(ax), label=f"Estimate {t0:.4g}")
    distribution = distribution_of(ci)
    replicates = np.empty(0) if distribution is None else ordered(distribution)
    floor = 0.0
    if len(replicates):
        cells = histogram(replicates, t0)
        draw_bars(ax, cells, _HISTOGRAM_ROWS / cells.density.max())
        floor = _HISTOGRAM_ROWS

    reach = _reach(np.concatenate([replicates, *(m[:, -2:].ravel() for m in matrices.values())]))
    heights = floor + len(matrices) - 0.25 - np.arange(len(matrices))
    levels = sorted({level for m in matrices.values() for level in m[:, 0].tolist()}, reverse=True)
    widths = dict(zip(levels, np.linspace(_THINNEST, _THICKEST, max(len(levels), 3)), strict=False))
    for (kind, matrix), height in zip(matrices.items(), heights, strict=True):
        colour = f"C{list(INTERVAL_FIELDS).index(kind)}"
        for row in matrix:
            _draw_interval(ax, row[-2:], reach, height, colour, widths[row[0]])
    ax.set_yticks(heights, [INTERVAL_NAMES[kind] for kind in matrices])
    ax.tick_params(axis="y", length=0)
    ax.spines[["left", "top", "right"]].set_visible(False)
    ax.set_ylim(0, floor + len(matrices) + 0.4)
    thin_ticks(ax)
    key_height = _add_key(ax, widths)
    look.label(ax, xlabel=f"{literal(name or 't*')} ({ci.R} replicates)")
    if look.title:
        ax.set_title(look.title, pad=key_height + 6)
    fit_labels([ax])
    return ax


def _reach(values: Floats) -> Floats:
    """Return how far open ends are drawn: a little beyond everything else."""
    low, high = ordered(values)[[0, -1]] if np.isfinite(values).any() else (0, 0)
    margin = 0.05 * ((high - low) or abs(low) or 1)
    return np.array([low - margin, high + margin])


def _draw_interval(
    ax: Any, ends: Floats, reach: Floats, height: float, colour: str, width: float
) -> None:
    if np.isnan(ends).any():
        return
    ends = np.sort(ends)
    visible = np.clip(ends, *reach)
    ax.plot(visible, [height, height], color=colour, linewidth=width, solid_capstyle="butt")
    for end, x, arrow in zip(ends, visible, "<>", strict=True):
        marker = "|" if math.isfinite(end) else arrow
        ax.plot(x, height, marker, color=colour, markersize=width + 6, mew=1.5)


def _add_key(ax: Any, widths: dict[float, float]) -> float:
    """Explain the bars, above the panel so as to hide nothing. Return the height in points."""
    for level, width in reversed(widths.items()):
        label = f"{format_number(100 * level)}%"
        ax.plot([], [], color=grey(ax, 0.7), linewidth=width, solid_capstyle="butt", label=label)
    place = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0}
    for columns in range(5, 0, -1):
        key = ax.legend(ncols=columns, frameon=False, columnspacing=1.2, handlelength=1.5, **place)
        if key.get_window_extent().width <= ax.bbox.width:
            break
    return float(72 * key.get_window_extent().height / ax.figure.dpi)
