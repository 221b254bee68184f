"""The chances of competing events.

References
----------
Aalen and Johansen (1978), Scandinavian Journal of Statistics 5, 141-150.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._base.arrays import Floats, Ints
from .._base.types import MaybeNone, Numbers
from ._survival_curve import SurvivalCurve
from ._survival_summary import Reported, Reporting, SurvivalSummary, blocks_text


@dataclass(frozen=True, eq=False, repr=False)
class StateCurves(Reported):
    """The chance of each of several competing events by each time, from `survfit`.

    R name: an object of class ``survfitms``, or its summary; it prints as that does.

    Attributes
    ----------
    time : ndarray
        The times, for one stratum after another.
    states : ndarray
        "(s0)", for no event yet; and then the kinds of event.
    pstate : ndarray
        For each time, the chance of each state.
    strata : Categorical or None
        The stratum of each row.

    Examples
    --------
    >>> from pyboot import rstats
    >>> cases = {"days": [3, 5, 8, 9], "end": ["death", "censored", "relapse", "censored"]}
    >>> rstats.survfit("Surv(days, factor(end)) ~ 1", cases).pstate[-1]
    array([0.375, 0.25 , 0.375])
    """

    time: Floats
    states: NDArray[np.object_]
    pstate: Floats
    strata: pd.Categorical | MaybeNone
    _rows: SurvivalSummary  # of the first event of any kind, at the same times
    _whole: tuple[SurvivalCurve, Floats]  # that curve at all its times, and the chances at those
    _how: Reporting

    def summary(self, times: Numbers | None = None, *, extend: bool = False) -> StateCurves:
        """Read the curves at some times.

        R name: ``summary``.

        Parameters
        ----------
        times, extend
            As for `SurvivalCurve.summary`.

        Examples
        --------
        >>> from pyboot import rstats
        >>> cases = {"days": [3, 5, 8, 9], "end": ["death", "censored", "relapse", "censored"]}
        >>> rstats.survfit("Surv(days, factor(end)) ~ 1", cases).summary(4).pstate
        array([[0.75, 0.25, 0.  ]])
        """
        curve, chances = self._whole
        every, rows = curve.summary(censored=True), curve.summary(times, extend=extend)
        found = np.empty((len(rows.time), len(self.states)))
        for code in np.unique(_codes(rows)):
            own, wanted = _codes(every) == code, _codes(rows) == code
            steps = np.vstack([np.eye(1, len(self.states)), chances[own]])
            found[wanted] = steps[every.time[own].searchsorted(rows.time[wanted], "right")]
        return dataclasses.replace(
            self, time=rows.time, pstate=found, strata=rows.strata, _rows=rows
        )

    def __repr__(self) -> str:
        headings = ["time", "n.risk", "n.event", *(f"Pr({state})" for state in self.states)]
        cells = np.column_stack([self.time, self._rows.n_risk, self._rows.n_event, self.pstate])
        return self._how.heading("") + blocks_text(
            cells, headings, ["NA"] * len(headings), self.strata
        )


def _codes(rows: SurvivalSummary) -> Ints:
    return np.zeros(len(rows.time), int) if rows.strata is None else np.asarray(rows.strata.codes)


def state_curves(
    curve: SurvivalCurve, counts: Sequence[Ints], states: Sequence[str]
) -> StateCurves:
    """Share out each fall of the curve of any event, by the counts of each kind at that time."""
    rows = curve.summary(censored=True)
    before = pd.Series(curve.surv).groupby(_codes(rows)).shift(fill_value=1).to_numpy()
    rises = pd.DataFrame(np.transpose(np.array(counts) * before / curve.n_risk))
    chances = np.column_stack([curve.surv, rises.groupby(_codes(rows)).cumsum()])
    names = np.array(states, object)
    return StateCurves(curve.time, names, chances, rows.strata, rows, (curve, chances), curve._how)
