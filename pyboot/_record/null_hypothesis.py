"""What a run records of the hypothesis that was imposed on its replicates."""

from typing import TypedDict

from .._base.errors import BootError
from .run import Run, amend_origin, origin_of

_KEY = "null_hypothesis"


class NullHypothesis(TypedDict):
    """A value of a coefficient. Stored results hold these keys, in a plain dictionary."""

    name: str
    value: float
    estimate: float
    std_error: float
    # Whether t0 and the replicates together are every outcome that the scheme has.
    is_complete: bool


def null_hypothesis_of(run: Run) -> NullHypothesis | None:
    """Return the hypothesis under which a run's statistic was simulated, if it is known."""
    return origin_of(run).arguments.get(_KEY)


def record_null_hypothesis(run: Run, hypothesis: NullHypothesis) -> None:
    """Mark a run as a test."""
    amend_origin(run, arguments=origin_of(run).arguments | {_KEY: hypothesis})


def refuse_test_run(run: Run) -> None:
    """Require a run whose replicates can give a confidence interval."""
    if hypothesis := null_hypothesis_of(run):
        raise BootError(
            "A confidence interval needs replicates of an estimate; these are of a t statistic, "
            f"simulated with {hypothesis['name']} = {hypothesis['value']:g}. For the p-value use "
            'boot_pvalue(b, type="tail"), and for intervals make a run without null=.'
        )
