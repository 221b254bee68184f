"""Confidence intervals, with their printout, table and plot."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.checks import check_choice
from .._base.errors import BootError
from .._base.panels import Look
from .._base.public import Public
from .._base.types import Axes, Function, MaybeNone
from .._display.interval_plot import plot_intervals
from .._display.interval_text import interval_text
from .._record.intervals import INTERVAL_FIELDS, Intervals, matrices_of
from .._record.stored import restore_intervals, store_intervals


class BootCI(Intervals, metaclass=Public):
    """Confidence intervals, as `boot_ci` returns them. Printing them gives R's table.

    R name: an object of class ``bootci``.

    Attributes
    ----------
    R : int
        The number of replicates used.
    t0 : float
        The estimate, on the scale of the limits.
    call : str
        The call.
    normal : ndarray or None
        One row per level: the level and the two limits.
    basic, student, percent, bca, bc : ndarray or None
        One row per level: the level, the ranks of the two replicates used, and the two limits.
    alternative : str
        "two-sided", "less" or "greater".
    z0 : float or None
        The bias correction of the BCa and BC intervals: the normal score of the share of
        replicates below the estimate. None without those intervals.
    acceleration : float or None
        The acceleration of the BCa interval, ``sum(L**3) / (6 * sum(L**2)**1.5)`` for the
        influence values ``L``. It is 0 for BC alone, and None without either.

    Examples
    --------
    >>> from pyboot import BootResult, boot_ci
    >>> ci = boot_ci(BootResult(t0=50, t=range(1, 100)), conf=0.8, type="perc")
    >>> ci.percent.round(6)
    array([[ 0.8, 10. , 90. , 10. , 90. ]])
    """

    if TYPE_CHECKING:
        normal: Floats | MaybeNone
        basic: Floats | MaybeNone
        student: Floats | MaybeNone
        percent: Floats | MaybeNone
        bca: Floats | MaybeNone
        bc: Floats | MaybeNone
        z0: float | MaybeNone
        acceleration: float | MaybeNone

    # What the intervals are for, where the statistic named it.
    _name: str | None = None

    @property
    def norm(self) -> Floats | MaybeNone:
        """Short for ``normal``."""
        return self.normal

    @property
    def stud(self) -> Floats | MaybeNone:
        """Short for ``student``."""
        return self.student

    @property
    def perc(self) -> Floats | MaybeNone:
        """Short for ``percent``."""
        return self.percent

    def __repr__(self) -> str:
        return interval_text(self)

    def __getstate__(self) -> dict[str, Any]:
        state = store_intervals(self)
        # Beside the fields, where a release that does not know it passes over it.
        fields = {name: value for name, value in state["fields"].items() if name != "_name"}
        return state | {"fields": fields, "name": self._name}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(restore_intervals(state), _name=state.get("name"))

    def print(self, hinv: Function | None = None) -> None:
        """Print the table, with the limits transformed by ``hinv``.

        R name: ``print.bootci``.

        Parameters
        ----------
        hinv : callable, optional
            Applied to the limits before they are printed.

        Examples
        --------
        >>> from pyboot import BootResult, boot_ci
        >>> ci = boot_ci(BootResult(t0=50, t=range(1, 100)), conf=0.6, type="perc")
        >>> ci.print(hinv=lambda t: t / 100)  # doctest: +ELLIPSIS, +NORMALIZE_WHITESPACE
        BOOTSTRAP ...
        60%   ( 0.2,  0.8 )
        Calculations on Original Scale  but Intervals Transformed
        """
        print(interval_text(self, hinv))

    def plot(
        self,
        *,
        ax: Axes | None = None,
        title: str | None = None,
        xlabel: str | None = None,
        ylabel: str | None = None,
        figsize: tuple[float, float] | None = None,
    ) -> Any:
        """Plot the intervals side by side, above a histogram of the replicates.

        R name: none.

        Lower levels have thicker bars, an arrow marks an open end, and a dashed line the estimate.

        Parameters
        ----------
        ax : Axes, optional
            Where to draw. By default a new figure is made.
        title, xlabel, ylabel : str, optional
            Texts to use in place of the plot's own.
        figsize : (float, float), optional
            The width and the height of a new figure, in inches.

        Returns
        -------
        Axes
            The plot, which has not been shown.

        Examples
        --------
        >>> from pyboot import boot, boot_ci
        >>> b = boot([3, 5, 7, 18, 43, 85], lambda x, i: x[i].mean(), R=999, seed=1)
        >>> ax = boot_ci(b, conf=[0.8, 0.95], type=["perc", "bca"]).plot()
        >>> [label.get_text() for label in ax.get_yticklabels()]
        ['Percentile', 'BCa']
        """
        return plot_intervals(self, self._name, ax, Look(title, xlabel, ylabel, figsize))

    def limits(self, type: str | None = None) -> tuple[Any, Any]:
        """Return the limits of one type of interval, the lower one first.

        R name: ``ci$bca[4:5]`` and the like.

        Parameters
        ----------
        type : str, optional
            A type, as for `boot_ci`, or the name of its field. Needed if there are several.

        Returns
        -------
        lower, upper : float or ndarray
            Numbers for a single level, and arrays for several.

        Examples
        --------
        >>> from pyboot import BootResult, boot_ci
        >>> boot_ci(BootResult(t0=50, t=range(1, 100)), conf=0.5, type="perc").limits("perc")
        (25.0, 75.0)
        """
        matrices = matrices_of(self)
        if type is None:
            if len(matrices) != 1:
                raise BootError(
                    f"type is needed unless there is just one interval; there are {list(matrices)}."
                    " Name one, or use to_frame() for all."
                )
            (type,) = matrices
        by_field = {name: kind for kind, name in INTERVAL_FIELDS.items()}
        kind = check_choice("type", by_field.get(str(type), type), tuple(INTERVAL_FIELDS))
        if kind not in matrices:
            raise BootError(
                f'There is no "{kind}" interval here, only {list(matrices)}. Ask boot_ci for it.'
            )
        lower, upper = _in_order(matrices[kind])
        return (lower.item(), upper.item()) if len(lower) == 1 else (lower, upper)

    def to_frame(self) -> pd.DataFrame:
        """Return a table with one row for each type and level.

        R name: none.

        Examples
        --------
        >>> from pyboot import BootResult, boot_ci
        >>> b = BootResult(t0=40, t=range(1, 100))
        >>> boot_ci(b, conf=0.5, type=["basic", "perc"]).to_frame()
            type  conf  lower  upper
        0  basic   0.5    5.0   55.0
        1   perc   0.5   25.0   75.0
        """
        rows = [
            (kind, *row)
            for kind, matrix in matrices_of(self).items()
            for row in zip(matrix[:, 0], *_in_order(matrix), strict=True)
        ]
        return pd.DataFrame(rows, columns=["type", "conf", "lower", "upper"])


def _in_order(matrix: Floats) -> tuple[Floats, Floats]:
    """Return the lower and the upper limits, which a decreasing ``h`` leaves reversed."""
    first, second = matrix[:, -2], matrix[:, -1]
    is_reversed = first > second
    return np.where(is_reversed, second, first), np.where(is_reversed, first, second)
