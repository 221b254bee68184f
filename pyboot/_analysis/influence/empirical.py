"""Empirical influence values: choosing the method, for users and for other analyses."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.call import is_default
from ..._base.checks import check_choice, check_number, refuse_keywords
from ..._base.errors import BootError, DiffersFromR, warn, warns_once
from ..._base.labels import resolve_index
from ..._base.types import Data, Index, Labels, Numbers, Statistic
from ..._engine.binding import bind
from ..._engine.tasks import STYPES, case_supplies
from ..._record.run import Run, check_run, estimates_of, kind_of, origin_of, replicates_of
from ..._tables.cases import check_data, same_data
from ..._tables.strata import check_strata
from ..replay import lines_up, matching_plan, warn_if_r_misreplays
from ..replicates import check_per_replicate, output_column
from ..same_statistic import require_same_statistic
from .changed_samples import (
    Subject,
    infinitesimal_jackknife,
    ordinary_jackknife,
    positive_jackknife,
)
from .regression import regression_influence

_DEFAULT_STEP = 0.001
_NOT_FINITE = (
    "Some influence values are not finite: the statistic gave NaN or infinity on a changed sample. "
    "If it splits groups by position, split them by their labels, because leaving out a case "
    "shifts the positions."
)


@warns_once
def empinf(
    boot_out: Run | None = None,
    data: Data | None = None,
    statistic: Statistic | None = None,
    type: str | None = None,
    stype: str | None = None,
    index: Index = 1,
    t: Numbers | None = None,
    strata: Labels | None = None,
    eps: float = _DEFAULT_STEP,
    **kwargs: Any,
) -> Floats:
    """Estimate how much each case influences a statistic.

    R name: ``empinf``.

    Parameters
    ----------
    boot_out : BootResult, optional
        A nonparametric run. It supplies the data and strata and, unless they are given here, the
        statistic, ``stype`` and the extra arguments.
    data, statistic : optional
        Needed without ``boot_out``; as for `boot`.
    type : {"inf", "jack", "pos", "reg"}, optional
        The infinitesimal jackknife, which needs weights; the jackknife; the positive jackknife; or
        the regression of the replicates on the frequencies. The default is "reg" if ``t`` is given,
        else "inf" for weights, else "reg" for a run with at least n replicates, else "jack".
    stype : {"i", "f", "w"}, optional
        What the statistic's second argument holds. Without ``boot_out`` the default is "w".
    index : int or str
        The output, counted from 1 or named.
    t : array_like, optional
        Replicates to use in the regression in place of a column of ``boot_out.t``.
    strata : array_like, optional
        A label for each case, without ``boot_out``.
    eps : float
        The infinitesimal jackknife moves a weight of ``eps / n``.
    **kwargs
        Passed to the statistic.

    Returns
    -------
    ndarray
        One value per case.

    Examples
    --------
    >>> from pyboot import empinf
    >>> empinf(data=[3, 5, 7, 17], statistic=lambda x, i: x[i].mean(), stype="i").round(6)
    array([-5., -3., -1.,  9.])
    """
    method = check_method(type)
    stype = None if stype is None else check_choice("stype", stype, tuple(STYPES))
    if not check_number("eps", eps) > 0:
        raise BootError(f"eps must be positive; got {eps}. The default is {_DEFAULT_STEP}.")
    if t is not None and method not in (None, "reg"):
        warn(f'input \'t\' ignored; type="{method}". Only type="reg" uses replicates.')
        t = None
    if boot_out is None:
        subject = _subject_from_parts(data, statistic, stype or "w", strata, kwargs)
        return _influence_without_run(subject, "reg" if t is not None else method, index, eps)

    run = check_run(boot_out)
    _warn_if_overruled(run, data, strata)
    if t is None:
        source = RunInfluence(run, kwargs, empinf, statistic=statistic, stype=stype, eps=eps)
        if statistic is None:
            column = output_column(run, index)
        else:
            outputs = source.subject().original[1]
            column = resolve_index(index, outputs.width, outputs.names)
        values = source.of_outputs([column], method)[:, 0]
    else:
        t = check_per_replicate("t", t, run)
        values = RunInfluence(run, kwargs, empinf).of_replicates(t, method)
    if not np.isfinite(values).all():
        warn(_NOT_FINITE)
    return values


def check_method(type: Any) -> str | None:
    """Require the name of a method, or None for the default."""
    return None if type is None else check_choice("type", type, ("inf", "jack", "pos", "reg"))


def _warn_if_overruled(run: Run, data: Any, strata: Any) -> None:
    """Report data or strata that were given beside a run which has others."""
    plan = origin_of(run).plan
    if plan is None or run.data is None:
        return
    advice = "is ignored, as in R, because the run has its own. To use it, leave out the run."
    if data is not None and not same_data(check_data(data), run.data):
        warn(f"data {advice}")
    if strata is not None:
        given = check_strata(strata, plan.strata.n)
        if not np.array_equal(*(pd.factorize(s.codes)[0] for s in (given, plan.strata))):
            warn(f"strata {advice}")


def _subject_from_parts(
    data: Any, statistic: Any, stype: str, strata: Any, kwargs: Mapping[str, Any]
) -> Subject:
    for name, value in (("data", data), ("statistic", statistic)):
        if value is None:
            raise BootError(
                f"neither '{name}' nor bootstrap object specified. Pass a run, or both data= and "
                "statistic=."
            )
    data = check_data(data)
    bound = bind(statistic, case_supplies(stype), kwargs, empinf)
    return Subject(bound, data, stype, check_strata(strata, len(data)))


def _influence_without_run(subject: Subject, method: str | None, index: Any, eps: float) -> Floats:
    if method == "reg":
        raise BootError('bootstrap object needed for type="reg". Pass a run, or use type="jack".')
    outputs = subject.original[1]
    column = resolve_index(index, outputs.width, outputs.names)
    values = jackknife_influence(subject, [column], method, eps)[:, 0]
    if not np.isfinite(values).all():
        raise BootError(
            f"{_NOT_FINITE} The statistic was given {STYPES[subject.stype]}; if it takes something "
            'else, say so with stype="i", "f" or "w".'
        )
    return values


def jackknife_influence(
    subject: Subject, columns: list[int], method: str | None = None, eps: float = _DEFAULT_STEP
) -> Floats:
    """Return influence values by one of the jackknives; by default the one that suits ``stype``."""
    method = method or ("inf" if subject.stype == "w" else "jack")
    if method == "inf" and subject.stype != "w":
        raise BootError(
            f'stype must be "w" for type="inf"; got "{subject.stype}". Use type="jack", or write '
            "the statistic in terms of weights."
        )
    # Leaving out a case shifts the balance of the strata, unless weights restore it.
    stays_linear = subject.stype == "w" or len(subject.strata.sizes) == 1
    known = subject.linear_influence(columns) if stays_linear else None
    if known is not None:
        return known
    if method == "inf":
        return infinitesimal_jackknife(subject, eps)[:, columns]
    return (positive_jackknife if method == "pos" else ordinary_jackknife)(subject)[:, columns]


def why_no_influence(run: Run) -> str | None:
    """Say why a run has no influence values, or return None if it has."""
    if kind_of(run).lacks_influence:
        return kind_of(run).lacks_influence
    if run.sim == "parametric":
        return "a parametric bootstrap"
    if origin_of(run).plan is None and (run.data is None or run.statistic is None):
        return "replicates that come without their data and statistic"
    return None


class RunInfluence:
    """The influence values of a run's statistic. ``kwargs`` add to those that the run remembers.

    The outputs in ``together`` share one regression or jackknife.
    """

    def __init__(
        self,
        run: Run,
        kwargs: Mapping[str, Any],
        caller: Callable[..., Any],
        *,
        statistic: Callable[..., Any] | None = None,
        stype: str | None = None,
        eps: float = _DEFAULT_STEP,
        together: Sequence[int] = (),
    ) -> None:
        self._together = list(together)
        self._run, self._kwargs, self._caller, self._eps = run, kwargs, caller, eps
        self._statistic = statistic or run.statistic
        self._stype = stype or run.stype or "i"
        self._subject: Subject | None = None
        if kwargs and self._statistic is None:
            refuse_keywords(caller.__name__, kwargs, inspect.signature(caller).parameters)
        if kwargs:
            self.subject()  # reports a keyword that nothing can use, even if no call is made

    def subject(self) -> Subject:
        """Return the run's statistic and sample, ready to be called."""
        if self._subject is None:
            run, plan = self._run, origin_of(self._run).plan
            if self._statistic is None or run.data is None:
                raise BootError(
                    "This needs the statistic, which the run does not have. Set the result's "
                    ".statistic to the Python function, or pass influence values as L=."
                )
            predictions = 0 if run.pred_i is None else run.pred_i.shape[1]
            supplies = case_supplies(self._stype, bool(predictions))
            remembered = run.kwargs if self._statistic is run.statistic else {}
            bound = bind(self._statistic, supplies, {**remembered, **self._kwargs}, self._caller)
            data = check_data(run.data) if isinstance(run.data, list | tuple) else run.data
            strata = plan.strata if plan else check_strata(run.strata, len(data))
            self._subject = Subject(bound, data, self._stype, strata, predictions)
        return self._subject

    def checked_subject(self) -> Subject:
        """The same, once the statistic has shown that it is still the one that made the run."""
        run = self._run
        is_the_runs = self._statistic is run.statistic and self._stype == (run.stype or "i")
        if is_the_runs and all(
            name in run.kwargs and is_default(value, run.kwargs[name])
            for name, value in self._kwargs.items()
        ):
            require_same_statistic(run, self.subject())
        return self.subject()

    def of_outputs(self, columns: list[int], method: str | None = None) -> Floats:
        """Return one column of influence values for each of the given columns of ``t``."""
        if method == "reg":
            return self._by_regression(self._columns_of_t(columns))
        self._check_defined()
        if method is None and self._stype != "w" and self._can_regress():
            known = self._linear_influence(columns)
            if known is None:
                known = regression_influence(matching_plan(self._run), self._columns_of_t(columns))
            if known is not None:
                return known
        return self._by_jackknife(columns, method)

    def of_one(self, column: int | None, t: Floats) -> Floats:
        """Return the influence values of an output or, if there is no ``column``, of ``t``."""
        if column in self._together:
            return self._shared[:, self._together.index(column)]
        return self.of_replicates(t) if column is None else self.of_outputs([column])[:, 0]

    @functools.cached_property
    def _shared(self) -> Floats:
        return self.of_outputs(self._together)

    def of_replicates(self, t: Floats, method: str | None = None) -> Floats:
        """Return the influence values of replicates that were derived from the run's own."""
        if method == "reg":
            return self._by_regression(t[:, np.newaxis])[:, 0]
        self._check_defined()
        if lines_up(self._run):
            found = regression_influence(matching_plan(self._run), t[:, np.newaxis])
            if found is not None:
                return found[:, 0]
        slopes = _slopes_on_outputs(t, replicates_of(self._run))
        columns = np.flatnonzero(slopes).tolist()
        return self._by_jackknife(columns, None) @ slopes[columns]

    def _columns_of_t(self, columns: list[int]) -> Floats:
        """The columns of ``t`` to regress, which a statistic given afterwards had no part in."""
        run, t = self._run, replicates_of(self._run)
        cure = 'To use the statistic given here, pass type="jack".'
        if max(columns, default=0) >= t.shape[1]:
            raise BootError(
                f"index must be at most {t.shape[1]}, the number of the run's outputs, for the "
                f"regression on its replicates; got {max(columns) + 1}. {cure}"
            )
        if self._statistic is not run.statistic and not np.allclose(
            self.subject().original[0][columns], estimates_of(run)[columns], atol=0, equal_nan=True
        ):
            warn(f"statistic is ignored, as in R: the regression uses the run's replicates. {cure}")
        return t[:, columns]

    def _check_defined(self) -> None:
        reason = why_no_influence(self._run)
        if reason and not (self._statistic and self._run.seed is None):
            raise BootError(
                f"influence values cannot be found from {reason}. Call empinf with data= and a "
                "statistic= that takes indices or weights."
            )

    def _can_regress(self) -> bool:
        run, plan = self._run, origin_of(self._run).plan
        if plan is None or run.sim == "permutation":
            return False
        if not lines_up(run) and len(run.t) >= plan.strata.n:
            warn(
                "t no longer has one row per resample, so influence values come from the "
                "jackknife. To keep the regression, set unwanted replicates to NaN."
            )
        return lines_up(run) and plan.count >= plan.strata.n

    def _linear_influence(self, columns: list[int]) -> Floats | None:
        """The regression's exact answer, for outputs that are linear and have not been edited."""
        run, linear = self._run, origin_of(self._run).linear
        if not all(k in linear and linear[k][0] == replicates_of(run)[:, k].sum() for k in columns):
            return None
        warn_if_r_misreplays(run)
        return np.column_stack([linear[k][1] for k in columns])

    def _by_regression(self, t: Floats) -> Floats:
        found = regression_influence(matching_plan(self._run), t)
        if found is None:
            raise BootError(
                f'type="reg" needs at least as many finite replicates as cases, with varying '
                f"frequencies; this run has {np.isfinite(t).all(axis=1).sum()} for "
                f'{len(self._run.data)} cases. Raise R, or use type="jack".'
            )
        return found

    def _by_jackknife(self, columns: list[int], method: str | None) -> Floats:
        forgotten = {k: value for k, value in self._run.kwargs.items() if k not in self._kwargs}
        if forgotten and self._statistic is self._run.statistic:
            _warn_if_r_would_use_defaults(self._statistic, forgotten)
        return jackknife_influence(self.checked_subject(), columns, method, self._eps)


def _warn_if_r_would_use_defaults(statistic: Any, forgotten: dict[str, Any]) -> None:
    try:
        parameters = inspect.signature(statistic).parameters
    except (TypeError, ValueError):
        return
    defaults = {name: p.default for name, p in parameters.items()}
    if any(defaults.get(name) is inspect.Parameter.empty for name in forgotten):
        return  # R stops, and has no number to differ from
    if not all(k in defaults and is_default(forgotten[k], defaults[k]) for k in forgotten):
        warn(
            f"The influence values use the run's {', '.join(forgotten)}, where R would fall back "
            "on the statistic's defaults. To get the same from both, repeat those arguments here.",
            DiffersFromR,
        )


def _slopes_on_outputs(t: Floats, outputs: Floats) -> Floats:
    """Express ``t`` to first order in the statistic's outputs, whose jackknife can be computed."""
    used = np.isfinite(t) & np.isfinite(outputs).all(axis=1)
    if not used.any():
        raise BootError("t must hold finite replicates to give influence values; got none.")
    response, design = t[used] - t[used].mean(), outputs[used] - outputs[used].mean(axis=0)
    slopes = np.zeros(outputs.shape[1])
    for column, values in enumerate(design.T):
        steps = np.diff(response[np.lexsort((response, values))])
        falling = np.diff(response[np.lexsort((-response, values))])
        if values.any() and ((steps >= 0).all() or (falling <= 0).all()):
            slopes[column] = values @ response / (values @ values)
            return slopes
    slopes[:] = np.linalg.lstsq(design, response)[0]
    if not np.sum((response - design @ slopes) ** 2) < 0.05 * np.sum(response**2):
        raise BootError(
            "Influence values for this t need more finite replicates than cases, because it is "
            "not a nearly linear function of the statistic's outputs. Raise R, have the statistic "
            "return this quantity, or pass L=."
        )
    return slopes
