"""Comparing a batched run with the plain loop's, in all that a user can see."""

import warnings
from dataclasses import dataclass
from unittest import mock

from pyboot import StatisticError, boot, options
from pyboot._engine.batching.batcher import Batcher


@dataclass
class Batched:
    """How many replicates came from batches, and why the others did not."""

    rows: int = 0
    refusal: str = ""


def observed(run):
    """Return the bits of a run's result or of its failure, and every warning with its line."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = run()
            outcome = getattr(result, "t", result).tobytes(), getattr(result, "names", None)
        except StatisticError as error:
            outcome = str(error), error.replicate, error.partial.tobytes(), repr(error.__cause__)
    return outcome, [(w.category, str(w.message), w.filename, w.lineno) for w in caught]


def same_either_way(run):
    """Assert that batching changes nothing, and say how much of it there was."""
    batched, evaluate = Batched(), Batcher.evaluate

    def spy(self, batch):
        found = evaluate(self, batch)
        batched.rows += 0 if found is None else len(found[0])
        batched.refusal = str(self.refusal or "")
        return found

    # Whether a batch pays depends on the clock, and the least that is tried only on the cost.
    with (
        mock.patch.object(Batcher, "evaluate", spy),
        mock.patch("pyboot._engine.batching.batcher._SECONDS_TO_LOSE", float("inf")),
        mock.patch("pyboot._engine.batches._FEWEST_WITH_ARRAYS", 30),
    ):
        quick = observed(run)
    with options(batching=False):
        assert quick == observed(run)
    return batched


def compare(data, statistic, R=40, **arguments):
    """Do that for a call of boot."""
    return same_either_way(lambda: boot(data, statistic, R, seed=1, **arguments))
