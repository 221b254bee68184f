"""What R's ``print`` shows for a plain vector or matrix of doubles."""

from collections.abc import Sequence

from .._base.arrays import Floats
from .layout import format_matrix
from .numbers import format_numbers

_PAGE_WIDTH = 80


def print_vector(values: Floats) -> str:
    """Lay out numbers in lines that start with the place of their first, as in ``[1]``."""
    cells, margin = format_numbers(values), len(f"[{len(values)}]")
    per_line = max(1, (_PAGE_WIDTH - margin) // (len(cells[0]) + 1))
    return "\n".join(
        " ".join([f"[{start + 1}]".rjust(margin), *cells[start : start + per_line]])
        for start in range(0, len(cells), per_line)
    )


def print_matrix(
    matrix: Floats, rows: Sequence[str] | None = None, columns: Sequence[str] | None = None
) -> str:
    """Lay out a matrix. Rows and columns without names are numbered, as in ``[1,]``."""
    n, p = matrix.shape
    margin = len(f"[{n + 1},]")  # R makes room for one row more
    return format_matrix(
        rows or [f"[{k + 1},]".rjust(margin) for k in range(n)],
        columns or [f"[,{k + 1}]" for k in range(p)],
        [format_numbers(column) for column in matrix.T],
    )
