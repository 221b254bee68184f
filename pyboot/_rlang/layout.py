"""Laying out formatted cells as R prints vectors and matrices."""

from collections.abc import Sequence

_PAGE_WIDTH = 80


def format_matrix(
    row_labels: Sequence[str], headings: Sequence[str], columns: Sequence[Sequence[str]]
) -> str:
    """Lay out formatted columns as R prints a matrix, continuing below what is too wide."""
    label_width = max(map(len, row_labels), default=0)
    margin = [label.ljust(label_width) for label in ["", *row_labels]]
    finished: list[str] = []
    lines = margin
    for heading, column in zip(headings, columns, strict=True):
        cells = [heading, *column]
        width = max(map(len, cells)) + 1
        if lines is not margin and len(lines[0]) + width > _PAGE_WIDTH:
            finished, lines = finished + lines, margin
        lines = [line + cell.rjust(width) for line, cell in zip(lines, cells, strict=True)]
    return "\n".join(finished + lines)


def format_named_vector(names: Sequence[str], cells: Sequence[str]) -> str:
    """Lay out formatted numbers under their names, as R prints a named vector."""
    width = max(map(len, [*names, *cells]))
    per_line = max(1, _PAGE_WIDTH // (width + 1))
    return "\n".join(
        "".join(f"{text:>{width}} " for text in texts[start : start + per_line])
        for start in range(0, len(names), per_line)
        for texts in (names, cells)
    )
