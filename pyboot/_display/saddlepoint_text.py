"""The printout of a saddlepoint distribution."""

from .._base.arrays import Floats
from .._base.rounding import r_round
from .._rlang.numbers import decimals_for, format_number, format_numbers


def format_distribution(quantiles: Floats, t: Floats, LR: bool, call: str) -> str:
    """Write the table of quantiles, fitted at the points ``t``, as R prints it."""
    ends = float(t.min()), float(t.max())
    decimals = decimals_for(sum(ends) / 2)
    levels = format_numbers(100 * quantiles[:, 0])
    # R formats both columns together, so the probabilities can add decimals to the quantiles.
    cells = format_numbers(r_round(x, decimals) for x in quantiles.ravel().tolist())[1::2]
    rows = " \n".join(f"{level}%      {cell}" for level, cell in zip(levels, cells, strict=True))
    lowest, highest = (format_number(r_round(end, decimals)) for end in ends)
    return (
        f"\nSaddlepoint Distribution Approximations\n\nCall : \n{call}\n\n"
        f"Quantiles of the Distribution\n\n{rows}\n\n"
        f"Smoothing spline used {len(t)} points in the range {lowest} to {highest}."
        + ("\nLugananni-Rice approximations used" if LR else "")  # R's spelling
    )
