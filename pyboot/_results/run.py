"""A finished run, with its printout, tables and plots."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from .._analysis.intervals.levels import names_its_level
from .._analysis.intervals.summary_table import limits_table, summary_table
from .._analysis.run_moments import column_moments
from .._base.arrays import Floats
from .._base.checks import check_count
from .._base.errors import warns_once
from .._base.labels import output_labels
from .._base.panels import Look
from .._base.public import Public
from .._base.types import Axes, Index, MaybeNone, Numbers, Panels
from .._display.run_plot import plot_histogram, plot_run
from .._display.run_text import run_text
from .._record.null_hypothesis import refuse_test_run
from .._record.run import Run, estimates_of, replicates_of
from .._record.stored import restore_run, store_run
from .summary import SummaryFrame


class BootResult(Run, metaclass=Public):
    """A finished run. Printing it gives R's table.

    R name: an object of class ``boot``. ``BootResult(t0=..., t=...)`` wraps replicates made
    elsewhere. Nothing derived from ``t`` is cached, so ``t`` may be filtered or replaced. Fields
    that do not apply to a run are None.

    Attributes
    ----------
    t0 : ndarray
        The statistic on the original data, one value per output.
    t : ndarray
        The replicates: one row per resample, one column per output.
    R : int or ndarray
        The number of replicates; for several rows of weights, the number from each.
    data : object
        A copy of the data.
    seed : ndarray
        The stream's state when the run began, as R's ``.Random.seed``.
    statistic : callable
        The statistic.
    kwargs : dict
        Its extra arguments.
    names : tuple of str or None
        The names of its outputs, where it gave any.
    sim, stype, strata, call
        As given to the function that made the run.
    weights : ndarray
        The probability of each case within its stratum; a matrix if weights were given.
    L : ndarray
        The influence values that paired the resamples of an antithetic run.
    pred_i : ndarray
        The indices of the cases to predict, where ``m`` was given.
    ran_gen, mle, ran_args
        The generator of simulated data, and its argument.
    l, endcorr, n_sim, norm
        The settings of `tsboot`.
    theta : ndarray
        The values to which `tilt_boot` tilted.

    Examples
    --------
    >>> from pyboot import BootResult
    >>> b = BootResult(t0=2.0, t=[1.0, 2.0, 4.0, 5.0])
    >>> b.R, b.bias
    (4, array([1.]))
    """

    if TYPE_CHECKING:  # the record converts t0 and t, so it takes more than its fields hold
        t0: Floats | MaybeNone
        theta: Floats | MaybeNone
        l: float | MaybeNone

        def __init__(
            self, t0: Numbers | Mapping[str, float] | None, t: Numbers, **fields: Any
        ) -> None: ...

    @property
    def bias(self) -> Floats:
        """The bias of each output, as printed."""
        with np.errstate(invalid="ignore"):
            return column_moments(self)[0] - estimates_of(self)

    @property
    def std_error(self) -> Floats:
        """The standard error of each output, as printed."""
        return column_moments(self)[1]

    def __repr__(self) -> str:
        return run_text(self)

    def __getstate__(self) -> dict[str, Any]:
        return store_run(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(restore_run(state))

    # Without these, copying would go through the pickled form and clone the statistic.
    def __copy__(self) -> Self:
        duplicate = object.__new__(type(self))
        vars(duplicate).update(vars(self))
        return duplicate

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        duplicate = copy.copy(self)
        vars(duplicate).update(copy.deepcopy(vars(self), memo))
        return duplicate

    @warns_once
    @names_its_level("conf")
    def summary(self, conf: float = 0.95, type: str = "perc") -> pd.DataFrame:
        """Tabulate every output with its interval, and the simulation error of the limits.

        R name: none.

        Parameters
        ----------
        conf : float
            The confidence level.
        type : {"perc", "norm", "basic", "stud", "bca", "bc"}
            The type of interval. "stud" pairs each output with the one named "var(<name>)" or, if
            there are two outputs, the first with the second.

        Returns
        -------
        DataFrame
            One row per output, by name: ``estimate``, ``bias``, ``std_error``, ``lower``,
            ``upper``, the number of ``replicates`` used, and ``mcse_lower`` and ``mcse_upper``.
            These last are the Monte Carlo standard errors of the limits: if they matter, `extend`
            the run. They assume independent replicates, and are NaN for a limit that is the most
            extreme replicate.

        Examples
        --------
        >>> from pyboot import boot, datasets, estimators
        >>> b = boot(datasets.load("city"), estimators.ratio("x", "u"), R=1999, seed=1)
        >>> b.summary(type="bca").round(2).T
                      ratio
        estimate       1.52
        bias           0.05
        std_error      0.22
        lower          1.26
        upper          2.12
        replicates  1999.00
        mcse_lower     0.01
        mcse_upper     0.04
        """
        refuse_test_run(self)
        plain = summary_table(self, conf, type)
        table = SummaryFrame(plain)
        table.attrs = plain.attrs
        return table

    @warns_once
    def confint(
        self, parm: Index | None = None, level: Numbers = 0.95, type: str = "bca"
    ) -> pd.DataFrame:
        """Tabulate the confidence limits of every output, under their percentages.

        R name: ``confint``, from the package car.

        Parameters
        ----------
        parm : int, str or a sequence of them, optional
            The outputs, by the numbers that R prints or by name. By default, all.
        level : float or sequence of float
            The confidence levels.
        type : {"bca", "norm", "basic", "perc"}
            The type of interval. As in R, a run that has no BCa interval, or one of `Boot` with
            fewer replicates than cases, gets "perc" and a warning.

        Examples
        --------
        >>> from pyboot import BootResult
        >>> BootResult(t0=50, t=range(1, 100)).confint(level=0.5, type="perc")
             25 %  75 %
        t1*  25.0  75.0
        """
        refuse_test_run(self)
        return limits_table(self, parm, level, type)

    def print(self, digits: int = 7, index: Index | None = None) -> None:
        """Print the table with other digits, or for some outputs only.

        R name: ``print.boot``.

        Parameters
        ----------
        digits : int
            The significant digits to show.
        index : int, str or sequence of them, optional
            The outputs, counted from 1 or named; by default all.

        Examples
        --------
        >>> from pyboot import BootResult
        >>> BootResult(t0=2.0, t=[1.0, 2.0, 4.0, 5.0]).print(digits=3)  # doctest: +ELLIPSIS
        <BLANKLINE>
        ...
        t1*        2       1        1.83
        """
        print(run_text(self, check_count("digits", digits, minimum=1), index))

    def plot(
        self,
        index: Index = 1,
        t0: float | None = None,
        t: Numbers | None = None,
        jack: bool = False,
        qdist: str = "norm",
        nclass: int | None = None,
        df: float | None = None,
        *,
        density: bool = False,
        ax: Panels | None = None,
        **kwargs: Any,
    ) -> Any:
        """Plot a histogram of the replicates, with a break at ``t0``, and a Q-Q plot.

        R name: ``plot.boot``.

        Parameters
        ----------
        index : int or str
            The output, counted from 1 or named.
        t0 : float, optional
            The value to mark. By default the output's own, or none if ``t`` is given.
        t : array_like, optional
            Replicates to plot in place of an output.
        jack : bool
            Whether to add the plot of `jack_after_boot`.
        qdist : {"norm", "chisq"}
            The distribution for the Q-Q plot.
        nclass : int, optional
            About how many cells to use. By default one per 25 replicates, from 10 to 100.
        df : float, optional
            The degrees of freedom for "chisq".
        density : bool
            Whether to draw a kernel density estimate over the histogram.
        ax : array_like of Axes, optional
            Two axes to draw in, or three with ``jack``. By default a new figure is made.
        **kwargs
            ``title``, ``xlabel``, ``ylabel`` and ``figsize``, as for `hist`. With ``jack``, others
            are passed to `jack_after_boot`.

        Returns
        -------
        ndarray of Axes
            The panels, which have not been shown.

        Examples
        --------
        >>> from pyboot import boot
        >>> b = boot([3, 5, 7, 18, 43, 85], lambda x, i: x[i].mean(), R=999, seed=1)
        >>> histogram, quantiles = b.plot(density=True)
        >>> quantiles.get_xlabel()
        'Quantiles of Standard Normal'
        """
        return plot_run(self, index, t0, t, jack, qdist, nclass, df, density, ax, kwargs)

    def hist(
        self,
        index: Index = 1,
        t0: float | None = None,
        t: Numbers | None = None,
        nclass: int | None = None,
        *,
        density: bool = False,
        ax: Axes | None = None,
        title: str | None = None,
        xlabel: str | None = None,
        ylabel: str | None = None,
        figsize: tuple[float, float] | None = None,
    ) -> Any:
        """Plot a histogram of the replicates, with a dashed line at ``t0``.

        R name: none; it is the first panel of ``plot.boot``.

        Parameters
        ----------
        index, t0, t, nclass, density
            As for `plot`.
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
        >>> from pyboot import boot
        >>> b = boot([3, 5, 7, 18, 43, 85], lambda x, i: {"mean": x[i].mean()}, R=999, seed=1)
        >>> b.hist(xlabel="Hours").get_title()
        'Replicates of mean'
        """
        look = Look(title, xlabel, ylabel, figsize)
        return plot_histogram(self, index, t0, t, nclass, density, ax, look)

    def to_frame(self) -> pd.DataFrame:
        """Return the replicates as a data frame with one named column per output.

        R name: ``as.data.frame(b$t)``.

        Examples
        --------
        >>> from pyboot import BootResult
        >>> BootResult(t0={"slope": 2.0}, t=[1.0, 4.0]).to_frame()
           slope
        0    1.0
        1    4.0
        """
        t = replicates_of(self)
        return pd.DataFrame(t, columns=output_labels(t.shape[1], self.names), copy=True)
