"""The result of `survfit`, and what is read from it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats, Ints
from .._base.checks import check_flag, check_number, check_vector, shown
from .._base.errors import BootError
from .._base.types import Numbers
from .._rlang.numbers import format_number
from .._rlang.reports import report, table
from .._tables.factors import level_name
from ._survival_summary import (
    USUAL,
    Reported,
    Reporting,
    Steps,
    SurvivalSummary,
    overview,
    overview_text,
    quantile_of,
    read_off,
    with_limits,
)


@dataclass(frozen=True, eq=False, repr=False)
class SurvivalCurve(Reported):
    """A survival curve, or those of several strata one after another, from `survfit`.

    R name: an object of class ``survfit``.

    Attributes
    ----------
    time : ndarray
        The distinct times, with or without an event.
    n_risk, n_event, n_censor : ndarray
        How many cases were at risk, failed and were censored at each time.
    surv : ndarray
        The chance of outliving each time. For several new cases of a Cox model, this and the
        arrays that follow from it have a column for each.
    strata : dict or None
        For each stratum's label, its number of rows in the arrays.
    n : ndarray
        The number of cases in each stratum.
    std_err, lower, upper : ndarray
        The standard error of the curve's logarithm, and its confidence limits.
    cumhaz : ndarray
        The cumulative hazard; for a Kaplan-Meier curve, Nelson and Aalen's.

    Examples
    --------
    >>> from pyboot import rstats
    >>> curves = rstats.survfit([9, 13, 5, 8, 8], strata=["a", "a", "b", "b", "b"])
    >>> curves.strata, curves.time
    ({'a': 2, 'b': 2}, array([ 9., 13.,  5.,  8.]))
    """

    time: Floats
    n_risk: Ints
    n_event: Ints
    n_censor: Ints
    surv: Floats
    strata: dict[Any, int] | None = None
    _is_baseline: bool = False
    _how: Reporting = USUAL
    # A Cox model's own errors and hazards, which stay finite where its curve is rounded to 0.
    _errors: Floats | None = None
    _hazards: Floats | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A stored curve may lack these two.
        super().__setstate__({"_errors": None, "_hazards": None} | state)

    @property
    def _has_errors(self) -> bool:
        return self._errors is not None or not self._is_baseline

    def _parts(self) -> list[list[Steps]]:
        """For each column, return the curve of each stratum."""
        if not self._has_errors:
            raise BootError(
                "The curve of another library's Cox model has no standard errors here. Read its "
                "time and surv, or fit the model with rstats.coxph."
            )
        ends = np.cumsum(list((self.strata or {}).values()), dtype=int)[:-1]
        counts = self.time, self.n_risk, self.n_event, self.n_censor
        estimates = self.surv, self._errors, self._hazards
        curves = [np.atleast_2d(x.T) for x in estimates if x is not None]
        return [
            [
                with_limits(self._how, *part)
                for part in zip(*(np.split(x, ends) for x in (*counts, *column)), strict=True)
            ]
            for column in zip(*curves, strict=True)
        ]

    def _titles(self) -> Sequence[str]:
        return self._how.labels or list(map(level_name, self.strata or ()))

    def _labels(self) -> Sequence[str]:
        return self._titles() if len(self.strata or ()) > 1 else ()

    def _rows(self) -> tuple[list[Steps], Sequence[str]]:
        """Return all the curves, and their labels."""
        strata, columns = self._labels(), self._how.columns
        crossed = [f"{stratum}, {column}" for column in columns for stratum in strata]
        return [part for column in self._parts() for part in column], crossed or strata or columns

    @property
    def n(self) -> Ints:
        """The number of cases in each stratum."""
        return self.n_risk.take(np.cumsum([0, *(self.strata or {None: 0}).values()])[:-1])

    @property
    def std_err(self) -> Floats:
        """The standard error of the logarithm of the curve; for Kaplan and Meier's, Greenwood's."""
        return _joined(self._parts()).std_err

    @property
    def lower(self) -> Floats:
        """The lower confidence limit at each time."""
        return _joined(self._parts()).lower

    @property
    def upper(self) -> Floats:
        """The upper confidence limit at each time."""
        return _joined(self._parts()).upper

    @property
    def cumhaz(self) -> Floats:
        """The cumulative hazard at each time."""
        return _joined(self._parts()).cumhaz

    def summary(
        self,
        times: Numbers | None = None,
        *,
        censored: bool = False,
        scale: float = 1,
        extend: bool = False,
        rmean: float | None = None,
    ) -> SurvivalSummary:
        """Read the curves at some times, and give their medians.

        R name: ``summary``.

        Parameters
        ----------
        times : float or array_like, optional
            The times, in rising order. By default, those of the events.
        censored : bool
            Whether that default includes the times at which cases were only censored.
        scale : float
            The unit in which times are reported, such as 365.25 to turn days into years.
        extend : bool
            Whether to keep times that are past the end of a curve.
        rmean : float, optional
            The time up to which the mean is taken; by default the last of all.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> curves = rstats.survfit("Surv(time, cens) ~ group", datasets.load("aml"))
        >>> curves.summary(times=20).surv.round(3)
        array([0.716, 0.583])
        """
        chosen = None if times is None else check_vector("times", times)
        if chosen is not None and (np.diff(chosen) <= 0).any():
            raise BootError(f"times must be in rising order; got {shown(times)}. Sort them.")
        is_whole, extend = check_flag("censored", censored), check_flag("extend", extend)
        figures = self._overview(scale, rmean)
        columns = [
            [read_off(x, x.time if is_whole and times is None else chosen, extend) for x in column]
            for column in self._parts()
        ]
        codes = np.repeat(np.arange(len(columns[0])), [len(part.time) for part in columns[0]])
        rows = _joined(columns)
        labels = self._titles() if self._is_baseline else self._labels()  # R heads even one
        return SurvivalSummary(
            **rows._replace(time=rows.time / scale)._asdict(),
            strata=pd.Categorical.from_codes(codes, labels) if labels else None,
            table=figures if len(figures) > 1 else figures.iloc[0].rename(None),
            _how=self._how,
        )

    def _overview(self, scale: float, rmean: float | None) -> pd.DataFrame:
        if not check_number("scale", scale) > 0:
            raise BootError(f"scale must be positive, as in scale=365.25; got {shown(scale)}.")
        if rmean is not None and not self.time.min() <= check_number("rmean", rmean) < np.inf:
            raise BootError(
                f"rmean must be a time from the first ({self.time.min():g}) on; got {shown(rmean)}."
            )
        end = self.time.max() if rmean is None else rmean
        return overview(*self._rows(), self._how.level, end, scale)

    def quantile(
        self, probs: Numbers = (0.25, 0.5, 0.75), conf_int: bool = True
    ) -> dict[str, Any] | pd.Series | pd.DataFrame:
        """Return the times by which some shares of the cases have failed.

        R name: ``quantile``. A share that a curve does not reach gives NaN.

        Parameters
        ----------
        probs : float or array_like
            The shares, above 0 and at most 1.
        conf_int : bool
            Whether to return a dict of "quantile", "lower" and "upper", or only the first of
            those. Each is a Series or, for several curves, a frame with a row for each.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> curve = rstats.survfit("Surv(time, cens) ~ 1", datasets.load("aml"))
        >>> curve.quantile([0.25, 0.5], conf_int=False).to_dict()
        {'25': 12.0, '50': 27.0}
        """
        shares = check_vector("probs", probs)
        if not ((shares > 0) & (shares <= 1)).all():
            raise BootError(f"probs must be above 0 and at most 1; got {shown(probs)}.")
        parts, labels = self._rows()
        found = {}
        for name, curve in ("quantile", "surv"), ("lower", "lower"), ("upper", "upper"):
            rows = [[quantile_of(x.time, getattr(x, curve), p) for p in shares] for x in parts]
            times = pd.DataFrame(rows, labels or None, [format_number(100 * p, 7) for p in shares])
            found[name] = times if labels else times.iloc[0].rename(None)
        return found if check_flag("conf_int", conf_int) else found["quantile"]

    def print(self, *, scale: float = 1, rmean: float | None = None) -> None:
        """Print the counts and the medians, in another unit or with the restricted means.

        R name: ``print``.

        Parameters
        ----------
        scale : float
            As for `summary`.
        rmean : float, optional
            The time up to which the means are taken. By default they are left out.

        Examples
        --------
        >>> from pyboot import rstats
        >>> rstats.survfit([9, 13, 18, 23]).print(rmean=20)  # doctest: +ELLIPSIS
        Call: ...
            * restricted mean with upper limit =  20...
        """
        figures = self._overview(scale, rmean)
        print(overview_text(figures, self._rows()[1], self._how, rmean and rmean / scale))

    def __repr__(self) -> str:
        if self._has_errors:
            return overview_text(self._overview(1, None), self._rows()[1], self._how)
        names = ("time", "n_risk", "n_event", "n_censor", "surv")
        rows = [str(label) for label, size in (self.strata or {}).items() for _ in range(size)]
        columns = {name: getattr(self, name) for name in names}
        return report("SURVIVAL CURVE", table(columns, rows or None))


def _joined(columns: Sequence[Sequence[Steps]]) -> Steps:
    """Put strata one after another, and the estimates of several columns side by side."""
    first, *others = (Steps._make(map(np.concatenate, zip(*c, strict=True))) for c in columns)
    if not others:
        return first
    counts = first.time, first.n_risk, first.n_event, first.n_censor
    fields = list(zip(first, *others, strict=True))[len(counts) :]
    return Steps._make([*counts, *map(np.column_stack, fields)])
