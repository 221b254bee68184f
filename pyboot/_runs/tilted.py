"""``tilt_boot``: a plain run, followed by runs that are aimed at the tails."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from .._analysis.importance.frequency_smoothing import check_width, smoothed_probabilities
from .._analysis.importance.tilting import check_targets, solve_multipliers, tilted_probabilities
from .._analysis.influence.changed_samples import Subject
from .._analysis.influence.empirical import RunInfluence, jackknife_influence
from .._analysis.replay import plan_of
from .._analysis.replicates import ordered, output_column
from .._base.arrays import Floats
from .._base.call import describe_call
from .._base.checks import check_choice, check_flag, check_levels, explains_slips
from .._base.errors import BootError, DiffersFromR, StatisticError, warn, warns_once
from .._base.types import Counts, Data, Index, Labels, Numbers, Seed, Statistic
from .._engine.binding import bind
from .._engine.failures import following
from .._engine.loop import evaluate_original
from .._engine.parallel.pools import check_workers
from .._engine.statistic import ReadyMade
from .._random.stream import current_stream, seeded_by
from .._record.kinds import TILTED
from .._record.run import Provenance, estimates_of, origin_of
from .._resampling.plans import joined_plan
from .._resampling.weighted import normalise
from .._results.run import BootResult
from .._tables.cases import check_data
from ..rstats._quantiles import quantile
from .arguments import check_replicate_counts
from .case_arguments import CaseDesign, check_design
from .cases import run_cases

_TAILS = (0.025, 0.975)


@warns_once
@explains_slips
def tilt_boot(
    data: Data,
    statistic: Statistic,
    R: Counts,
    sim: str = "ordinary",
    stype: str = "i",
    strata: Labels | None = None,
    L: Numbers | None = None,
    theta: Numbers | None = None,
    alpha: Numbers = _TAILS,
    tilt: bool = True,
    width: float = 0.5,
    index: Index = 1,
    *,
    seed: Seed | None = None,
    **kwargs: Any,
) -> BootResult:
    """Resample plainly, then with weights that aim the statistic at its tails.

    R name: ``tilt.boot``. Analyse the result with `imp_quantile`, `imp_prob` and `imp_moments`. As
    in R, its printed bias and standard error describe the replicates as drawn, without reweighting.

    Parameters
    ----------
    data, statistic, stype, strata
        As for `boot`.
    R : sequence of int
        The number of plain replicates, which may be 0, and then the number for each target.
    sim : {"ordinary", "balanced"}
        The scheme.
    L : array_like, optional
        Influence values for the tilt; by default from `empinf`.
    theta : float or array_like, optional
        The targets; by default quantiles of the plain replicates.
    alpha : float or array_like
        The probabilities of those quantiles.
    tilt : bool
        Whether the weights come from `exp_tilt`, or else from `smooth_f`.
    width : float
        The bandwidth for `smooth_f`.
    index : int or str
        The output to aim, counted from 1 or named.
    seed : int or state, optional
        Give this call its own stream, and leave the shared one alone.
    **kwargs
        Passed to the statistic, except that ``parallel``, ``ncpus`` and ``cl`` act as in `boot`.

    Returns
    -------
    BootResult
        ``t`` holds the stages in order, ``weights`` has a row for each stage that was run, and
        ``theta`` holds the targets.

    Examples
    --------
    >>> from pyboot import datasets, tilt_boot
    >>> hours = datasets.load("aircondit").hours.to_numpy()
    >>> b = tilt_boot(hours, lambda x, i: x[i].mean(), R=[499, 250, 250], seed=1)
    >>> b.t.shape, b.theta.round(1).tolist()
    ((999, 1), [47.0, 192.9])
    """
    call = describe_call(tilt_boot, locals())
    workers = check_workers(*(kwargs.pop(name, None) for name in ("parallel", "ncpus", "cl")))
    check_choice("sim", sim, TILTED.sims)
    data, tilt, width = check_data(data), check_flag("tilt", tilt), check_width(width)
    plain_count, *tilted_counts = counts = check_replicate_counts(R, several=True)
    targets, levels = _check_aims(counts, theta, alpha, tilt)
    design = check_design(len(data), plain_count, sim, stype, strata, L=L)
    bound = bind(statistic, design.supplies, kwargs, tilt_boot)

    with seeded_by(seed) as stream, stream.rewinding_to(stream.state()):
        plain = run_cases(data, bound, design, stream, workers if plain_count else None)
        plain.kwargs = kwargs
        column = output_column(plain, index)
        subject = Subject(bound, data, stype, design.strata)
        if targets is None:
            targets = _quantile_targets(plain.t[:, column], levels)
        with following(plain.t, adds_rows=False):
            if tilt:
                weights = _exponential_tilts(plain, subject, design.influence, column, targets)
            else:
                weights = smoothed_probabilities(plain, plain.t[:, column], targets, width)
        with following(plain.t, adds_rows=True):
            aimed = _aimed(design, tilted_counts, weights)
            tilted = run_cases(data, bound, aimed, stream, workers)

    supplied = design.supplied if tilt else design.supplied | {"smoothing"}
    return dataclasses.replace(_join(plain, tilted, supplied), call=call, theta=targets)


def _check_aims(
    counts: tuple[int, ...], theta: Any, alpha: Any, tilt: bool
) -> tuple[Floats | None, Floats]:
    """Return the targets, if they are given, and the probabilities that otherwise define them."""
    targets = None if theta is None else check_targets("theta", theta)
    levels = check_levels("alpha", alpha if targets is None else _TAILS)
    if not counts[0] and not tilt:
        raise BootError(
            "R[0] must be positive for frequency smoothing, which needs plain replicates; got 0. "
            "Raise it, or use tilt=True."
        )
    if not counts[0] and targets is None:
        raise BootError(
            "'theta' must be supplied if R[0] = 0, because there are no plain replicates to take "
            "quantiles of."
        )
    name, aims = ("alpha", levels) if targets is None else ("theta", targets)
    if len(counts) != len(aims) + 1:
        raise BootError(
            f"'R' and '{name}' have incompatible lengths: R must hold the number of plain "
            f"replicates and then one number for each {name}, {len(aims) + 1} in all; got "
            f"{list(counts)}. Try R={[499] + [250] * len(aims)}."
        )
    if not counts[0] and alpha is not _TAILS:
        warn("'alpha' ignored; R[0] = 0. Leave it out.")
    if targets is None and np.minimum(levels, 1 - levels).min() * (counts[0] + 1) <= 5:
        warn("extreme values used for quantiles. Raise R[0], or give the targets as theta.")
    return targets, levels


def _quantile_targets(t: Floats, levels: Floats) -> Floats:
    targets: Floats = np.atleast_1d(quantile(t, levels, na_rm=True))
    if not np.isfinite(targets).all():
        raise BootError(
            f"The plain replicates must have finite quantiles to aim at; got {targets.tolist()}. "
            "Check the statistic, or give the targets as theta."
        )
    return targets


def _exponential_tilts(
    plain: BootResult, subject: Subject, influence: Floats | None, column: int, targets: Floats
) -> Floats:
    t0, strata = estimates_of(plain)[column], subject.strata
    if len(plain.t) == 0 and len(strata.sizes) > 1:
        _warn_if_r_forgets_strata(subject, estimates_of(plain), has_influence=influence is not None)
    if influence is None:
        influence = _find_influence(plain, subject, column)
    if not (np.isfinite(influence).all() and np.isfinite(t0)):
        raise BootError(
            "Tilting needs a statistic that is finite on the data, and on the data with one case "
            "changed. Check the statistic, pass L=, or use tilt=False."
        )
    multipliers = solve_multipliers(influence, strata, targets, t0)
    return tilted_probabilities(influence, strata, multipliers)


def _find_influence(plain: BootResult, subject: Subject, column: int) -> Floats:
    if not len(plain.t):
        return jackknife_influence(subject, [column])[:, 0]
    with np.errstate(invalid="ignore"):
        gaps = ordered(plain.t[:, column] - plain.t[:, 0])
    scale = np.abs(ordered(plain.t[:, column])).max(initial=0)
    if not len(gaps) or np.ptp(gaps) > 1e-12 * scale:
        warn(
            f"R tilts with the influence values of output 1, whatever the index. pyboot uses those "
            f"of output {column + 1}, so its tilted replicates differ from R's. To get the same "
            "from both, pass L.",
            DiffersFromR,
        )
    return RunInfluence(plain, plain.kwargs, tilt_boot).of_outputs([column])[:, 0]


def _warn_if_r_forgets_strata(subject: Subject, t0: Floats, *, has_influence: bool) -> None:
    if not has_influence or _depends_on_total_weight(subject, t0):
        warn(
            "Without plain replicates, R ignores the strata when it finds t0 and the influence "
            "values, and misses its targets. pyboot uses them, so the replicates differ from R's.",
            DiffersFromR,
        )


def _depends_on_total_weight(subject: Subject, t0: Floats) -> bool:
    """Tell whether the statistic changes when the weights sum to 1 overall, not in each stratum."""
    if subject.stype != "w" or isinstance(subject.bound.statistic, ReadyMade):
        return False
    n = subject.strata.n
    try:
        with seeded_by(current_stream().state()):  # R does not make this call twice
            pooled = evaluate_original(subject.task, (np.full((1, n), 1 / n),))[0]
    except StatisticError:
        return False
    return not np.allclose(pooled, t0, rtol=1e-9, atol=1e-12 * np.abs(t0).max(), equal_nan=True)


def _aimed(design: CaseDesign, counts: list[int], weights: Floats) -> CaseDesign:
    # R normalises the weights a second time, which can change their last bit and so the draws.
    weights = normalise(weights, design.strata)
    return dataclasses.replace(design, counts=tuple(counts), weights=weights)


def _join(plain: BootResult, tilted: BootResult, supplied: frozenset[str]) -> BootResult:
    stages = [plain, tilted] if len(plain.t) else [tilted]
    plan = joined_plan([plan_of(stage) for stage in stages])
    # Without a plain stage, R cannot rebuild any resamples.
    misreplays = "of tilt.boot, whose plain stage it takes for weighted" if len(plain.t) else None
    return dataclasses.replace(
        plain,
        t=np.vstack([plain.t, tilted.t]),
        R=np.hstack([plain.R, tilted.R]),
        weights=np.vstack([np.asarray(stage.weights) for stage in stages]),
        _provenance=Provenance(
            TILTED, supplied, plan, misreplays, arguments=origin_of(plain).arguments
        ),
    )
