"""Bootstrap estimates of prediction error.

References
----------
Efron and Tibshirani (1993), An Introduction to the Bootstrap, sections 17.6 and 17.7.
Efron and Tibshirani (1997), Journal of the American Statistical Association 92, 548-560.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats, Ints
from .._base.call import describe_call
from .._base.checks import check_count
from .._base.errors import BootError, warn, warns_once
from .._base.memory import check_fits
from .._base.public import Public
from .._base.settings import settings
from .._base.types import Data, Function, Model, Seed
from .._engine.progress import Progress
from .._random.indices import draw_indices
from .._random.stream import Stream, seeded_by
from .._rlang.reports import report, table
from .._tables.cases import check_data
from .costs import Cost
from .cross_validation import _check_cost, mean_squared_error
from .refitting import Refittable, refittable

# The share of the cases that a resample holds: 1 - 1/e, rounded as the estimate's name is.
_IN_BAG = 0.632
_ROWS = {
    "apparent": "apparent",
    "optimism": "optimism",
    "corrected": "optimism-corrected",
    "out_of_bag": "out of bag",
    "err_632": ".632",
    "err_632_plus": ".632+",
}


@dataclass(eq=False, repr=False)
class PredictionError(metaclass=Public):
    """Bootstrap estimates of how well a model predicts new cases, from `prediction_error`.

    R name: the list that ``bootpred``, of the package bootstrap, returns.

    Each estimate is a number or, if the cost returns several, an array.

    Attributes
    ----------
    apparent : float
        The cost on the cases that the model was fitted to.
    optimism : float
        The average, over the fits to resamples, of the cost on the data less that on the resample.
        It is negative for a cost of which more is better, such as AUC.
    corrected : float
        ``apparent + optimism``.
    out_of_bag : float
        The cost of predicting cases from the resamples that lack them.
    err_632 : float
        ``0.368 * apparent + 0.632 * out_of_bag``.
    err_632_plus : float
        The same with more weight on ``out_of_bag``, as that approaches ``no_information``.
    no_information : float
        The cost when the model's predictions are paired with the responses at random.
    R : int
        The number of resamples used.
    call : str
        The call.
    seed : ndarray
        The state of the stream when the call began. ``seed=`` accepts it.

    Examples
    --------
    >>> from pyboot import prediction_error
    >>> error = prediction_error([1.0, 2.0, 6.0], lambda d: lambda new: d.mean(), seed=1)
    >>> error.apparent < error.err_632 < error.out_of_bag
    True
    """

    apparent: Any
    optimism: Any
    corrected: Any
    out_of_bag: Any
    err_632: Any
    err_632_plus: Any
    no_information: Any
    R: int
    call: str
    seed: Ints

    def __repr__(self) -> str:
        costs = np.array([np.ravel(getattr(self, name)) for name in _ROWS]).T
        columns = {f"cost {k + 1}" if len(costs) > 1 else "cost": c for k, c in enumerate(costs)}
        return report(
            f"PREDICTION ERROR FROM {self.R} RESAMPLES",
            f"Call:\n{self.call}",
            table(columns, list(_ROWS.values())),
        )


@warns_once
def prediction_error(
    data: Data,
    fit: Model | Callable[..., object],
    cost: Function = mean_squared_error,
    R: int = 200,
    *,
    seed: Seed | None = None,
) -> PredictionError:
    """Estimate how well a model predicts new cases: optimism-corrected, .632 and .632+.

    R name: ``bootpred``, of the package bootstrap. Like it, this draws
    ``sample(n, replace = TRUE)`` before each fit.

    Parameters
    ----------
    data : data frame or array
        The cases, one per row, exactly as they were fitted.
    fit : fitted model or callable
        A fit, or a function that fits training data, as for `cv_glm`. Any step that looks at the
        responses, such as choosing variables, must be inside such a function.
    cost : callable
        ``cost(y, yhat)`` scores the predictions of many cases, as for `cv_glm`; by default it is
        the mean squared error. It need not be an average, and more may be better: see the notes.
    R : int
        The number of resamples.
    seed : int or state, optional
        Give this call its own stream.

    Returns
    -------
    PredictionError

    Notes
    -----
    If the cost is found to be an average over the cases, ``out_of_bag`` is Efron's leave-one-out
    bootstrap: each case's loss is averaged over the resamples that lack it. Another cost, such as
    AUC, has no value for one case. It is computed on the cases that each resample lacks, and then
    averaged; and ``no_information`` comes from 200 fixed shuffles, not from all pairs.

    A resample that cannot estimate every coefficient of a fit is left out, with a warning. If a
    fit raises an exception, so does this, unless ``options(on_error="nan")`` is in force.

    Examples
    --------
    >>> from pyboot import datasets, prediction_error, rstats
    >>> cars = datasets.load("mtcars")
    >>> error = prediction_error(cars, rstats.lm("mpg ~ wt", cars), seed=1)
    >>> round(error.apparent, 2), round(error.corrected, 2), round(error.err_632, 2)
    (8.7, 10.18, 10.29)
    """
    call = describe_call(prediction_error, locals())
    if data is None:
        raise BootError("data must be the cases to which the model was fitted; got None.")
    data, count = check_data(data), check_count("R", R, minimum=1)
    if isinstance(cost, int):
        raise BootError(
            f"cost must be a function; got {cost}. For so many resamples, pass R={cost}."
        )
    _check_cost(cost)
    check_fits(24 * len(data) * count, "The predictions", "Lower R.")
    with seeded_by(seed) as stream:
        start = stream.state()
        with stream.rewinding_to(start):
            model = _read_model(data, fit)
            score = Cost(cost, model.observed, model.fitted)
        trials = _Trials(model, score)
        trials.run(stream, count)
        out_of_bag, is_average = trials.out_of_bag()
        no_information = score.without_information(is_average)
    with np.errstate(invalid="ignore"):
        apparent, optimism = score.apparent, np.mean(trials.optimism, axis=0)
        weighted = _weighted_estimates(apparent, out_of_bag, no_information)
        estimates = np.array([apparent, optimism, apparent + optimism, out_of_bag, *weighted])
    if not np.isfinite(estimates).all():
        warn(
            "Some estimates are not finite, because a prediction or its cost is not. Check for "
            "missing values, and that cost copes with extreme predictions."
        )
    values = [row.item() if row.size == 1 else row for row in (*estimates, no_information)]
    named = dict(zip([*_ROWS, "no_information"], values, strict=True))
    return PredictionError(**named, R=len(trials.optimism), call=call, seed=start)


def _read_model(data: Any, fit: Any) -> Refittable:
    try:
        return refittable(data, fit)
    except BootError as error:  # the readers use cv_glm's words
        error.args = (str(error).replace("glmfit", "fit").replace("cross-validate", "assess"),)
        raise


def _weighted_estimates(
    apparent: Floats, out_of_bag: Floats, no_information: Floats
) -> tuple[Floats, Floats]:
    """Return .632 and .632+ (equation 32 of 1997), in a form that suits costs of either sense."""
    plain = apparent + _IN_BAG * (out_of_bag - apparent)
    room = no_information - apparent
    overfitting = np.clip((out_of_bag - apparent) / np.where(room == 0, np.inf, room), 0, 1)
    extra = _IN_BAG / (1 - (1 - _IN_BAG) * overfitting) - _IN_BAG
    return plain, plain + extra * overfitting * room


@dataclass
class _Trials:
    """Fits to resamples. Each list has an entry for each fit that could be used."""

    model: Refittable
    cost: Cost
    optimism: list[Floats] = field(default_factory=list)
    absent: list[Ints] = field(default_factory=list)
    # The predictions of the absent cases.
    predictions: list[Any] = field(default_factory=list)

    def run(self, stream: Stream, count: int) -> None:
        """Draw, fit and score, one resample at a time."""
        observed, failures, varies = self.model.observed, [], False
        with Progress(count, "Resamples") as progress:
            for number in range(1, count + 1):
                rows = draw_indices(stream, len(observed), len(observed)).astype(np.intp)
                try:
                    predicted = self._add(rows)
                except Exception as error:
                    failures.append(_tolerated(error, number))
                else:
                    if predicted is None:
                        failures.append("could not estimate every coefficient")
                    else:
                        varies = varies or not np.array_equal(predicted, self.model.fitted)
                progress.advance(1)
        self._report(failures, count, varies)

    def _add(self, rows: Ints) -> Any:
        observed, predicted = self.model.observed, self.model.predict_from(rows)
        if predicted is not None:
            on_data, on_resample = (
                self.cost(observed[cases], predicted[cases]) for cases in (slice(None), rows)
            )
            with np.errstate(invalid="ignore"):
                self.optimism.append(on_data - on_resample)
            self.absent.append(np.flatnonzero(np.bincount(rows, minlength=len(rows)) == 0))
            self.predictions.append(predicted[self.absent[-1]])
        return predicted

    def _report(self, failures: list[str], count: int, varies: bool) -> None:
        cure = "Merge rare levels, and remove terms that rest on a few cases."
        if not any(map(len, self.absent)):
            reason = f"the first {failures[0]}. {cure}" if failures else "none did. Raise R."
            raise BootError(f"Some resample must leave a case out and give a fit; {reason}")
        if failures:
            warn(
                f"{len(failures)} of {count} resamples were left out, which can bias the "
                f"estimates. The first {failures[0]}. {cure}"
            )
        fitted = self.model.fitted
        # A classifier's labels, or a constant, may rightly be the same every time.
        if not (
            varies or np.isin(fitted, self.model.observed).all() or (fitted == fitted[0]).all()
        ):
            warn(
                "Every resample gave the same predictions. Check that the function fits the "
                "training data that it is passed, and not the whole data."
            )

    def out_of_bag(self) -> tuple[Floats, Bools]:
        """Return the cost on absent cases, and which of its outputs are averages over cases."""
        cases, predictions = np.concatenate(self.absent), np.concatenate(self.predictions)
        observed, n = self.model.observed[cases], len(self.model.observed)
        # A flexible model may fit its own cases perfectly, which hides what kind the cost is.
        self.cost.refuse_total(observed[:n], predictions[:n])
        is_average = self.cost.is_average(observed[: 2 * n], predictions[: 2 * n])
        result = np.empty(len(is_average))
        if is_average.any():
            result[is_average] = self._by_case(cases, observed, predictions)[is_average]
        if not is_average.all():
            result[~is_average] = self._by_resample(~is_average)
        return result, is_average

    def _by_case(self, cases: Ints, observed: Any, predictions: Any) -> Floats:
        """Equation 17.25 of 1993."""
        counts = np.bincount(cases, minlength=len(self.model.observed))
        if not counts.all():
            warn(
                f"{np.count_nonzero(counts == 0)} of {len(counts)} cases are in every resample, "
                "so the .632 estimates leave them out. Raise R."
            )
        groups = np.split(np.argsort(cases, kind="stable"), np.cumsum(counts[counts > 0])[:-1])
        costs = [self.cost.where_defined(observed[group], predictions[group]) for group in groups]
        return np.asarray(np.mean(costs, axis=0))

    def _by_resample(self, outputs: Bools) -> Floats:
        parts = zip(self.absent, self.predictions, strict=True)
        costs = np.array(
            [
                self.cost.where_defined(self.model.observed[cases], predicted)[outputs]
                for cases, predicted in parts
                if len(cases)
            ]
        )
        if lost := np.count_nonzero(np.isnan(costs).any(axis=1)):
            warn(
                f"cost is undefined on the cases that {lost} of {len(costs)} resamples lack, as an "
                "AUC is for one class. The .632 estimates use the other resamples."
            )
        return np.asarray(np.ma.masked_where(np.isnan(costs), costs).mean(axis=0).filled(np.nan))


def _tolerated(error: Exception, number: int) -> str:
    """Describe a failure if the options allow going on, and raise it if not."""
    reason = f"{type(error).__name__}: {error}".rstrip(".")
    if settings().on_error != "nan":
        raise BootError(
            f"fit or cost failed on resample {number} with {reason}. To leave such resamples out, "
            'use pyboot.options(on_error="nan").'
        ) from error
    return f"failed with {reason}"
