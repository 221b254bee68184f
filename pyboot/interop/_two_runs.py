"""``compare``: two runs side by side, with no R."""

from .._base.errors import BootError
from .._compare.columns import table_of
from .._compare.facts import facts_of_run
from .._compare.quantities import Comparison, our_version
from .._compare.report import CrosscheckReport
from .._compare.tolerance import check_tolerance
from .._record.run import check_run, origin_of
from .._results.run import BootResult


def compare(
    ours: BootResult, theirs: BootResult, *, rtol: float = 1e-8, atol: float = 0.0
) -> CrosscheckReport:
    """Compare two runs' data, settings, seeds and replicates, and say why they differ.

    R name: none. It needs no R, so a colleague's saved run is enough to check a port.

    Parameters
    ----------
    ours : BootResult
        The port's run.
    theirs : BootResult
        The original, such as one from `read_rds`. The report calls it R's.
    rtol, atol : float
        How near numbers must be, as for `crosscheck`.

    Returns
    -------
    CrosscheckReport

    Examples
    --------
    >>> from pyboot import boot
    >>> from pyboot.interop import compare
    >>> x = [3, 5, 7, 18, 43, 85]
    >>> theirs = boot(x, lambda x, i: x[i].mean(), R=99, strata=[1, 1, 1, 2, 2, 2], seed=1)
    >>> ours = boot(x, lambda x, i: x[i].mean(), R=99, seed=1)
    >>> compare(ours, theirs).causes
    ('setting',)
    """
    runs = check_run(ours, "ours"), check_run(theirs, "theirs")
    if origin_of(ours).from_r and not origin_of(theirs).from_r:
        raise BootError(
            "ours must be the port's run and theirs the one from R; got them the other way round. "
            "Swap them."
        )
    tolerance = check_tolerance(rtol, atol)
    our_facts, their_facts = (facts_of_run(run, table_of(run.data)) for run in runs)
    comparison = Comparison(our_facts, their_facts, tolerance)
    comparison.everything()
    original = "the run from R" if origin_of(theirs).from_r else "the other run"
    return comparison.report((our_version(), original))
