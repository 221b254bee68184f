"""Working out which resamples a run of R's drew.

R keeps only the seed, and that is not always enough: ``c()`` keeps the first of several seeds,
``simple=TRUE`` shows only in the call, and a statistic may have drawn numbers in between. So the
plans that fit the fields are listed, and the replicates decide between them.
"""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.arrays import Ints
from .._base.errors import BootError, warn
from .._random.stream import check_state
from .._record.kinds import CENSORED
from .._record.run import Run, amend_origin, kind_of, origin_of
from .._resampling.plans import Plan, Stage, case_plan, joined_plan
from .._robjects.values import BINOMIAL_KIND, NUMERIC_KINDS, RValue
from .._runs.series.arguments import SeriesDesign
from .._tables.strata import Strata, check_strata
from ._association import association, can_refute
from ._same_statistic import wrong_replicate

# Attributes that `to_r` sets: that R did not compute the replicates, and why the seed does not
# lead to their resamples.
FROM_PYTHON = "pyboot"
MISREPLAYS = "pyboot_misreplays"
_INVERSION = 4
_MOST_PARTS = 1000
_LIKELY_PARTS = range(2, 17)
# The matrix of indices is filled by column, so a resample drawn with the wrong R can share half of
# its cases with the real one. That gives an association of up to a quarter.
_BEYOND_OVERLAP = 0.45
_DOUBTS = "the run was joined with c(), t was edited, or the statistic draws random numbers"


@dataclasses.dataclass(frozen=True)
class _Candidate:
    plan: Plan
    r_misreplays: str | None = None


class _Unrecoverable(Exception):
    """The text says why the resamples cannot be drawn again."""


def recover_resamples(run: Run, saved: RValue, verifiable: bool) -> None:
    """Give the run its plan, or warn that it has none. ``verifiable``: the statistic may judge."""
    if run.seed is None or not _resamples_cases(run):
        return
    try:
        chosen = _choose(run, saved, verifiable)
    except _Unrecoverable as reason:
        run.seed = None
        warn(
            f"The resamples of this run cannot be rebuilt: {reason}. Its replicates and the other "
            "intervals are unaffected; BCa needs statistic=, and then uses the jackknife."
        )
    else:
        amend_origin(run, plan=chosen.plan, r_misreplays=chosen.r_misreplays)
        if run.pred_i is not None:
            origin_of(run).arguments["m"] = _prediction_sizes(run.pred_i, chosen.plan.strata)


def _prediction_sizes(predictions: Ints, strata: Strata) -> Any:
    """Recover ``m``: it was given per stratum if each column of predictions keeps to one."""
    codes = strata.codes[predictions]
    if len(codes) and (codes == codes[:1]).all():
        return np.bincount(codes[0], minlength=len(strata.sizes))
    return predictions.shape[1]


def _resamples_cases(run: Run) -> bool:
    return run.sim not in ("parametric", "model", "scramble", "cond", "weird")


def _choose(run: Run, saved: RValue, verifiable: bool) -> _Candidate:
    strata = _strata(run)
    if FROM_PYTHON not in saved.attributes and _has_wrong_weights(run, strata):
        verifiable = False
    state, call = _state(run), saved.get("call")
    counts, spelled = np.atleast_1d(run.R).tolist(), _spelled_count(call.get("R"))
    if len(counts) == 1 and spelled is not None and spelled > counts[0]:
        counts = [spelled]  # t was filtered, and R changed to match
    simples = _simple_readings(run, call.get("simple"))
    candidates = [_candidate(run, strata, state, [counts], simple) for simple in simples]
    needs_proof = len(simples) > 1 or MISREPLAYS in saved.attributes
    if sum(counts) != len(run.t):
        if needs_proof or (spelled or len(run.t)) < len(run.t):
            raise _Unrecoverable("rows have been added to t, or removed from it")
        return candidates[0]  # the analyses that pair resamples with rows of t will refuse
    first = _first_part(run, candidates[0].plan) if spelled is None else spelled
    if first < sum(counts):
        splits = _splits(run, first)
        candidates = [_candidate(run, strata, state, p, s) for p in splits for s in simples]
        needs_proof = True
    draws_first = kind_of(run).evaluates_first or run.sim == "antithetic" or any(simples)
    is_certain = not (needs_proof or draws_first or spelled is None)
    if verifiable and "ran_gen" not in origin_of(run).supplied:
        return _choose_by_statistic(run, candidates, is_certain)
    return candidates[0] if is_certain else _choose_by_association(run, candidates, needs_proof)


def _choose_by_statistic(run: Run, candidates: list[_Candidate], is_certain: bool) -> _Candidate:
    for candidate in candidates:
        mismatch = wrong_replicate(run, candidate.plan)
        if mismatch is None:
            return candidate
    # If the replicates follow the resamples, it is the statistic that is wrong.
    if (
        is_certain
        or max(_support(run, candidate.plan) for candidate in candidates) > _BEYOND_OVERLAP
    ):
        raise BootError(
            f"statistic must give the saved replicates, but {mismatch}, although it does give t0. "
            "Check that it uses its resample as R's does. If t was edited, leave statistic= out."
        )
    raise _Unrecoverable(f"those from its seed do not give its replicates, as when {_DOUBTS}")


def _choose_by_association(run: Run, candidates: list[_Candidate], needs_proof: bool) -> _Candidate:
    support = [_support(run, candidate.plan) for candidate in candidates]
    best = candidates[int(np.argmax(support))]
    if needs_proof and not max(support):
        raise _Unrecoverable(
            "it was joined from several runs or may have used simple=TRUE, and its replicates "
            "confirm none of the resamples that its seed allows"
        )
    is_testable = run.sim != "permutation" and np.ptp(np.nan_to_num(run.t), axis=0).any()
    if not max(support) and is_testable and can_refute(best.plan.stages[-1].count, best.plan.width):
        warn(
            "The replicates show no relation to the resamples that the run's seed gives, as when "
            f"{_DOUBTS}. BCa intervals and boot_array will be R's, and may be wrong as R's are. "
            "Pass statistic= to have the resamples checked."
        )
    return best


def _support(run: Run, plan: Plan) -> float:
    """Return the association in the last stage, unless it falls far short of that in the first."""
    last = association(run.t, plan)
    is_joined = len(plan.stages) > np.size(run.R)
    return 0.0 if is_joined and last < association(run.t, plan, 0) / 2 else last


def _first_part(run: Run, whole: Plan) -> int:
    """Find how many replicates the first of several equal runs had, if that fits better."""
    if len(whole.stages) > 1:
        return whole.count
    support = {whole.count: association(run.t, whole)}
    # Blocks and weights put the association on another scale.
    if support[whole.count] < _BEYOND_OVERLAP or whole.stages[0].settings:
        for count in (whole.count // k for k in _LIKELY_PARTS if whole.count % k == 0):
            stage = dataclasses.replace(whole.stages[0], count=count)
            support[count] = association(run.t, dataclasses.replace(whole, stages=(stage,)))
    return max(support, key=support.__getitem__)


def _simple_readings(run: Run, argument: RValue) -> list[bool]:
    """Return what ``simple`` can have been: either, if the call names a variable."""
    if argument.is_null or run.sim != "ordinary" or run.stype != "i" or run.pred_i is not None:
        return [False]
    return [False, True] if argument.flag is None else [argument.flag]


def _spelled_count(argument: RValue) -> int | None:
    """Return the total of ``R`` if the call gives it in figures."""
    is_c = argument.kind == "call" and argument.values[0].strings == ["c"]
    terms = argument.values[1:] if is_c else [argument]
    if not all(term.kind in NUMERIC_KINDS for term in terms):
        return None
    return int(sum(np.nansum(np.floor(term.floats())) for term in terms))


def _splits(run: Run, first: int) -> list[list[list[int]]]:
    """Guess how a joined run was made: by calls in a row, two in all or else all alike."""
    if np.size(run.R) > 1 or first < 1 or run.pred_i is not None:
        raise _Unrecoverable("it was joined from runs with several rows of weights, or with m")
    parts, rest = divmod(run.R, first)
    alike = [[[first]] * parts] if not rest and 2 < parts <= _MOST_PARTS else []
    return [[[first], [run.R - first]], *alike]


def _candidate(
    run: Run, strata: Strata, state: Ints, parts: Sequence[list[int]], simple: bool
) -> _Candidate:
    plans = [_plan(run, strata, counts, simple) for counts in parts]
    reasons = {
        "of combined runs, all from the first run's seed": len(parts) > 1,
        "after simple=TRUE": simple,
        "of a tilted run's first stage": kind_of(run).is_tilted and parts[0][0],
    }
    reason = next(filter(reasons.get, reasons), None)
    return _Candidate(joined_plan(plans).starting_at(state), reason)


def _plan(run: Run, strata: Strata, counts: list[int], simple: bool) -> Plan:
    kind = kind_of(run)
    if not kind.has_independent_cases:
        return _block_plan(run, strata.n, counts[0])
    if kind == CENSORED:
        return Plan(strata, strata.n, (Stage("censored cases", counts[0]),))
    if run.sim == "antithetic" and (
        len(strata.sizes) > 1 or run.L is None or len(run.L) != strata.n
    ):
        raise _Unrecoverable("R's antithetic resamples leave their strata, or L is missing")
    weights = run.weights
    if weights is None or weights.ndim == 1:
        return case_plan(strata, run.sim, counts, influence=run.L, simple=simple)
    fits = weights.shape == (len(counts), strata.n) and (weights >= 0).all()
    if not fits or (simple and len(counts) > 1):
        raise _Unrecoverable("its weights are not those that it drew with")
    if not kind.is_tilted:
        return case_plan(strata, run.sim, counts, weights=weights, simple=simple)
    tilted = case_plan(strata, run.sim, counts[1:], weights=weights[1:])
    return joined_plan([case_plan(strata, run.sim, counts[:1]), tilted])


def _block_plan(run: Run, n: int, count: int) -> Plan:
    length = run.l or 0
    if not 1 <= length <= n or (run.sim == "fixed" and length % 1) or not run.n_sim:
        raise _Unrecoverable(f"its blocks have the length {run.l}, which R handles wrongly")
    length = length if length % 1 else int(length)
    plan = SeriesDesign(run.sim, run.n_sim, length, bool(run.endcorr)).plan(n, count)
    assert plan is not None
    return plan


def _strata(run: Run) -> Strata:
    sized = run.strata if run.data is None else run.data
    if sized is None or not len(sized):
        raise _Unrecoverable("it was saved without its data")
    try:
        if getattr(run.strata, "dtype", None) == np.dtype(object):
            run.strata.astype(float)
        return check_strata(run.strata, len(sized))
    except (TypeError, ValueError):
        raise _Unrecoverable(
            "its strata are text, have gaps or do not fit its data. R does not resample within "
            "such strata, so repeat the run with a factor"
        ) from None


def _state(run: Run) -> Ints:
    state = np.array(run.seed, dtype=np.int64)
    state[:1] %= BINOMIAL_KIND  # no scheme draws binomials
    if len(state) and run.sim != "geom":  # no other scheme draws normals, so their kind is idle
        state[0] += 100 * (_INVERSION - state[0] // 100 % 100)
    try:
        return check_state(state)
    except BootError:
        raise _Unrecoverable(
            "its seed is not one of Mersenne-Twister or L'Ecuyer-CMRG, the generators that "
            "pyboot has"
        ) from None


def _has_wrong_weights(run: Run, strata: Strata) -> bool:
    """Recognise, and warn of, replicates that R computed from the wrong weights."""
    is_wrong = run.stype == "w" and strata.unequal
    if is_wrong:
        warn(
            'With stype="w" and strata of unequal size, R divides frequencies by the wrong sizes, '
            "so the saved replicates are not to be trusted. Repeat the run with boot()."
        )
    return is_wrong
