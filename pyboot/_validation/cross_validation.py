"""K-fold cross-validation."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.call import describe_call
from .._base.checks import as_floats, can_take, check_function, check_number, shown
from .._base.errors import BootError, DiffersFromR, warn, warns_once
from .._base.public import Public
from .._base.types import Data, Function, Model, Seed
from .._random.indices import draw_distinct
from .._random.stream import Stream, seeded_by
from .._rlang.reports import report, table
from .._tables.cases import check_data
from .._tables.strata import check_strata
from .refitting import Refittable, refittable
from .refitting.glms import RefittedGLM


@dataclass(eq=False, repr=False)
class CrossValidation(metaclass=Public):
    """A cross-validated estimate of prediction error, from `cv_glm`.

    R name: the list that ``cv.glm`` returns.

    Attributes
    ----------
    call : str
        The call.
    K : int
        The number of folds, after any adjustment.
    delta : ndarray
        The average cost on the held-out cases, then the same corrected for fitting to fewer than
        all cases.
    seed : ndarray
        The state of the stream before the folds were drawn. ``seed=`` accepts it.

    Examples
    --------
    >>> from pyboot import cv_glm
    >>> cv = cv_glm([1.0, 2.0, 6.0], lambda training: lambda new: training.mean())
    >>> cv.K, float(cv.delta[0])
    (3, 10.5)
    """

    call: str
    K: int
    delta: Floats
    seed: Ints

    def __repr__(self) -> str:
        raw, adjusted = np.reshape(self.delta, (2, -1))
        return report(
            f"{self.K}-FOLD CROSS-VALIDATION",
            f"Call:\n{self.call}",
            table({"raw": raw, "adjusted": adjusted}, ["delta"] * len(raw)),
        )


def mean_squared_error(y: Floats, yhat: Floats) -> float:
    """The default cost."""
    return float(np.mean((y - yhat) ** 2))


@warns_once
def cv_glm(
    data: Data,
    glmfit: Model | Callable[..., object],
    cost: Function = mean_squared_error,
    K: float | None = None,
    *,
    seed: Seed | None = None,
) -> CrossValidation:
    """Estimate a model's prediction error by cross-validation, on the folds that R draws.

    R name: ``cv.glm``.

    Parameters
    ----------
    data : data frame or array
        The cases, one per row, exactly as they were fitted.
    glmfit : fitted model or callable
        A fit of `rstats.glm`, `rstats.lm`, `rstats.rlm` or `rstats.nls`, or of statsmodels' GLM,
        OLS, WLS, Logit, Probit or Poisson. Its offset and weights go with the cases. Or a function
        that takes training data and returns a predictor: see the notes.
    cost : callable
        ``cost(y, yhat)`` gives the average loss of predicting the array ``y`` by ``yhat``; by
        default the mean squared error. As in R it gets no weights, binomial responses are
        proportions, and a yes/no response is 1 for its second level.
    K : int, optional
        The number of folds; by default one per case. As in R, a number that cannot give folds of
        nearly equal size moves to the nearest that can, with a warning.
    seed : int or state, optional
        Draw the folds from a stream of this call's own.

    Returns
    -------
    CrossValidation

    Notes
    -----
    A function given as ``glmfit`` may return:

    - such a fit or any statsmodels result, or its ``predict`` method, which knows its own
      response;
    - a function of new data that returns the pair ``(observed, predicted)``;
    - a function of new data that returns predictions, or an object with such a ``predict``
      method. The response is then the data itself if that is a single column, the only column
      missing from a scikit-learn model's ``feature_names_in_``, or else the column named "y".

    Terms that learn from the data, such as ``bs(x, df=5)``, learn from each training set, as in
    R. Without such terms, leave-one-out for a linear model needs only one fit.

    Examples
    --------
    >>> from pyboot import cv_glm, datasets, rstats
    >>> cars = datasets.load("mtcars")
    >>> cv_glm(cars, rstats.glm("mpg ~ wt", data=cars)).delta.round(3)
    array([10.251, 10.225])

    The same model as a function, on four folds:

    >>> import numpy as np
    >>> def line(training):
    ...     slope, intercept = np.polyfit(training.wt, training.mpg, 1)
    ...     return lambda new: (new.mpg, intercept + slope * new.wt)
    >>> cv_glm(cars, line, K=4, seed=1).delta.round(3)
    array([10.031,  9.843])
    """
    call = describe_call(
        cv_glm, {"data": data, "glmfit": glmfit, "cost": cost, "K": K, "seed": seed}
    )
    if data is None:
        raise BootError("data must be the cases to which glmfit was fitted; got None.")
    data = check_data(data)
    _check_cost(cost)
    n = len(data)
    K = _fold_count(K, n)
    with seeded_by(seed) as stream:
        start = stream.state()
        # The folds come first, as in R, even if glmfit or cost draws too.
        folds = _draw_folds(stream, n, K)
        try:
            model = refittable(data, glmfit)
            apparent = _score(cost, model.observed, model.fitted)
        except Exception:
            stream.restore(start)
            raise
        held_out, overall = _average_costs(model, folds, cost, len(apparent))
    with np.errstate(invalid="ignore"):
        delta = np.concatenate([held_out, held_out + (apparent - overall)])
    if not np.isfinite(delta).all():
        warn(
            "delta is not finite, because a prediction or its cost is not. Check for missing "
            "values, and that cost copes with extreme predictions."
        )
    return CrossValidation(call, K, delta, start)


def _check_cost(cost: Any) -> None:
    if isinstance(cost, int):
        raise BootError(f"cost must be a function; got {cost}. For so many folds, pass K={cost}.")
    check_function("cost", cost)
    if not can_take(cost, ("y", "yhat")):
        raise BootError(
            f"cost must take (y, yhat), the responses and their predictions; it takes "
            f"{inspect.signature(cost)}. Give any other parameter a default."
        )


def _fold_count(K: Any, n: int) -> int:
    """Return the number nearest to K, or the larger of two, among n/1, n/2, ... rounded."""
    asked = n if K is None else check_number("K", K)
    if not 1 < asked <= n:
        raise BootError(
            f"'K' outside allowable range: it must be more than 1 and at most the number of cases "
            f"({n}); got {asked:g}. Omit K to leave out one case at a time."
        )
    allowed = np.round(n / np.arange(1, n // 2 + 1))
    count = int(allowed[np.argmin(np.abs(allowed - round(asked)))])
    if count != asked:
        warn(
            f"'K' has been set to {count:f}, because {asked:g} folds of {n} cases would differ "
            f"in size too much. Pass K={count} to avoid this warning."
        )
    return count


def _draw_folds(stream: Stream, n: int, K: int) -> Ints:
    """Deal n cards from a pack with equally many of each fold's number, counted from 0."""
    return draw_distinct(stream, K * -(-n // K), n).astype(np.intp) % K


def _average_costs(
    model: Refittable, folds: Ints, cost: Callable[..., Any], length: int
) -> tuple[Floats, Floats]:
    """Average over the folds, by size, the cost on the fold and the cost on all cases."""
    n, sizes = len(folds), np.bincount(folds)
    if isinstance(model, RefittedGLM):
        model.check_folds(folds)
        if cost is mean_squared_error and len(sizes) == n:
            errors = model.leave_one_out_squared_errors()
            if errors is not None:
                return np.array(errors[:1]), np.array(errors[1:])
    if not sizes.all():
        warn(
            f"Fold {np.argmin(sizes) + 1} got no cases, for which R gives NaN; it was skipped. "
            f"A value of K that divides the number of cases ({n}) leaves no fold empty.",
            DiffersFromR,
        )
    held_out, overall = np.zeros(length), np.zeros(length)
    for rows in check_strata(folds, n).groups:
        try:
            predicted = model.predict_without(rows)
        except Exception as error:
            raise BootError(
                f"glmfit could not predict fold {folds[rows[0]] + 1} from the other folds: {error}"
            ) from error
        held_out += len(rows) / n * _score(cost, model.observed[rows], predicted[rows], length)
        overall += len(rows) / n * _score(cost, model.observed, predicted, length)
    return held_out, overall


def _score(
    cost: Callable[..., Any], observed: Any, predicted: Any, length: int | None = None
) -> Floats:
    """Call the cost on copies. As in R it may return several numbers, but not one per case."""
    value = cost(observed.copy(), predicted.copy())
    scores = as_floats("The value of cost", value).ravel()
    is_per_case = length is None and len(scores) == len(observed)
    if is_per_case or not len(scores) or length not in (None, len(scores)):
        raise BootError(
            f"cost must return one number for all the cases that it is given; got {shown(value)} "
            f"for {len(observed)} cases. Take the mean."
        )
    return scores
