"""The printout of a run that tests a coefficient."""

from .._analysis.intervals.estimate import select_estimate
from .._analysis.intervals.tails import tail_pvalue
from .._record.null_hypothesis import NullHypothesis
from .._record.run import Run
from .._rlang.layout import format_matrix
from .._rlang.numbers import format_number, format_numbers
from .headings import heading


def hypothesis_text(run: Run, hypothesis: NullHypothesis, digits: int) -> str:
    """Return the test, in the layout of other runs. A t statistic's bias would mean nothing."""
    estimate = select_estimate(run, 1)
    columns = {
        "estimate": hypothesis["estimate"],
        "std. error": hypothesis["std_error"],
        "t": estimate.t0,
        "p-value": tail_pvalue(run, estimate, "two-sided", None),
    }
    cells = [format_numbers([value], digits) for value in columns.values()]
    count = len(estimate.t)
    basis = (
        f"all {count + 1} patterns of signs" if hypothesis["is_complete"] else f"{count} replicates"
    )
    return "\n".join(
        [
            f"\n{heading(run)[0]} TEST\n\n\nCall:\n{run.call}\n\n",
            f"Null hypothesis : {hypothesis['name']} = "
            f"{format_number(hypothesis['value'], digits)}",
            format_matrix([hypothesis["name"]], list(columns), cells, gap=2),
            f"The p-value is two-sided, from {basis}.",
        ]
    )
