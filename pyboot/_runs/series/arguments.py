"""Checking the arguments of ``tsboot``."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._analysis.optimal_blocks import estimate_block_lengths
from ..._base.checks import check_choice, check_count, check_flag, check_number, check_vector, shown
from ..._base.errors import BootError, warn
from ..._base.memory import check_fits
from ..._record.kinds import SERIES
from ..._resampling.plans import Plan, Stage
from ..._tables.strata import check_strata
from ..arguments import check_generator, warn_ignored


@dataclass(frozen=True, eq=False)
class SeriesDesign:
    """The checked settings, named as on the result. Those that a scheme does not use are None."""

    sim: str
    n_sim: int
    l: float | None = None
    endcorr: bool | None = None
    norm: bool | None = None
    ran_gen: Callable[..., Any] | None = None
    ran_args: Any = None

    def plan(self, n: int, count: int) -> Plan | None:
        """Plan ``count`` resamples of a series of length ``n``, if the scheme joins blocks."""
        if self.l is None:
            return None
        settings = {"width": self.n_sim, "length": self.l}
        if self.sim == "fixed":
            stage = Stage("fixed blocks", count, {**settings, "wraps": self.endcorr})
        else:
            stage = Stage("geometric blocks", count, settings)
        return Plan(check_strata(None, n), self.n_sim, (stage,))


def check_series_design(
    data: Any, l: Any, sim: Any, endcorr: Any, n_sim: Any, ran_gen: Any, ran_args: Any, norm: Any
) -> SeriesDesign:
    """Check the settings of a run on ``data``, and warn of those that will have no effect."""
    check_choice("sim", sim, SERIES.sims)
    endcorr, norm = check_flag("endcorr", endcorr), check_flag("norm", norm)
    n_sim = len(data) if n_sim is None else check_count("n_sim", n_sim, minimum=1)
    if ran_gen is not None:
        check_generator(ran_gen, ("tseries", "n_sim", "ran_args"))
    if sim == "scramble":
        _check_single_series(data)
        idle = {"l": l is not None, "n_sim": n_sim != len(data), "ran_gen": ran_gen is not None}
        for name in filter(idle.get, idle):
            warn_ignored(name, sim)
        return SeriesDesign(sim, n_sim, norm=norm)
    if sim == "model":
        if ran_gen is None:
            warn(
                'With sim="model", the default, and no ran_gen, every replicate equals t0. To '
                'resample blocks, pass sim="fixed" or sim="geom" with l=; to simulate, pass '
                "ran_gen=, a function of (tseries, n_sim, ran_args)."
            )
        elif l is not None:
            warn_ignored("l", sim)
        return SeriesDesign(sim, n_sim, ran_gen=ran_gen, ran_args=ran_args)
    check_fits(16 * n_sim, f"A series of n_sim={n_sim} values", "Ask for a shorter one.")
    length, wraps = _check_length(l, sim, data), endcorr or sim == "geom"
    return SeriesDesign(sim, n_sim, length, wraps, ran_gen=ran_gen, ran_args=ran_args)


def _check_length(l: Any, sim: str, data: Any) -> float:
    if isinstance(l, str) and l == "auto":
        best = estimate_block_lengths("tseries", data)
        return round(np.max(best.circular)) if sim == "fixed" else float(np.max(best.stationary))
    if l is None or isinstance(l, str) or not 1 <= check_number("l", l) <= len(data):
        raise BootError(
            f"invalid value of 'l': sim=\"{sim}\" needs a block length from 1 to {len(data)}, the "
            f'length of the series; got {shown(l)}. Give one, or l="auto" to have it estimated.'
        )
    length = check_number("l", l)
    if sim == "fixed" and not length.is_integer():
        raise BootError(
            f'l must be a whole number for sim="fixed"; got {length!r}. Round it, as in '
            f'l={round(length)}; only the mean length of sim="geom" may be fractional.'
        )
    return int(length) if length.is_integer() else length


def _check_single_series(data: Any) -> None:
    if np.prod(data.shape[1:]) != 1 or getattr(getattr(data, "dtype", None), "names", None):
        raise BootError(
            'multivariate time series not allowed: sim="scramble" takes a single series; got '
            f"{shown(data)}. Pass one column, or resample blocks."
        )
    check_vector("tseries", data)
