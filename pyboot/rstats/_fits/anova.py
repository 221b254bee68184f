"""Tables that compare nested models."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_option, shown
from ..._base.errors import BootError
from ..._base.extended import extended_sum
from ..._base.public import Public
from ..._rlang.deparser import deparse
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers
from ..._rlang.tables import format_table
from .base import Fit
from .recipe import LINE_WIDTH

_DIGITS = 5


class Anova(pd.DataFrame, metaclass=Public):  # type: ignore[misc]
    """An analysis of variance or of deviance: a data frame that prints as R's does.

    R name: an object of class ``anova``.

    Attributes
    ----------
    heading : str
        The text above the table.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> table = rstats.lm("mpg ~ wt + hp", datasets.load("mtcars")).anova()
    >>> print(table.loc["hp", "F value"].round(3))
    12.381
    """

    _metadata: ClassVar[list[str]] = ["heading"]
    heading = ""

    def __repr__(self) -> str:
        table = self._text(_DIGITS, list(map(str, self.index)))
        return f"{self.heading}\n{table}" if self.heading else table

    def _text(self, digits: int, rows: Sequence[str]) -> str:
        if not all(dtype.kind in "fiub" for dtype in self.dtypes):
            return format_matrix(rows, list(self.columns), [_cells(x) for _, x in self.items()])
        roles, values = "".join(map(_role, self.columns)), self.to_numpy(dtype=float)
        headings = list(self.columns)
        return format_table(rows, headings, values, roles, digits, "", self._undefined(roles))

    def _repr_html_(self) -> None:
        """Have a notebook show R's table too, with its heading."""

    def _undefined(self, roles: str) -> Any:
        """Tell NaN, which R prints, from the cells that have no meaning and stay blank."""
        has_df = self.filter(["Df"]).notna().to_numpy().all(axis=1, keepdims=True)
        lacks_sum = (
            self.isna().to_numpy()[:, [role == "z" for role in roles]].any(axis=1, keepdims=True)
        )
        return (has_df & lacks_sum) | (self.columns == "Resid. Dev")


def _cells(column: pd.Series) -> list[str]:
    return format_numbers(column, nan="") if column.dtype.kind in "fi" else list(map(str, column))


def _role(heading: str) -> str:
    if heading.startswith("Pr("):
        return "p"
    if heading in ("F value", "F", "Chisq"):
        return "t"
    return "-" if heading.endswith("Df") else "z"


def anova_table(
    heading: str, columns: Mapping[str, Any], rows: Sequence[str] | None = None
) -> Anova:
    """Make a table. Without labels, its rows are models, numbered from 1."""
    table = Anova(dict(columns))
    table.index = pd.RangeIndex(1, len(table) + 1) if rows is None else pd.Index(rows)
    table.heading = heading
    return table


@np.errstate(all="ignore")
def sequential_table(
    labels: Sequence[str], assign: Ints, effects: Floats, deviance: float, df_residual: int
) -> Anova:
    """Test each term after those before it. ``assign`` gives each effect's term, from 1."""
    present = np.unique(assign[assign > 0])
    squares = [effects[assign == k] ** 2 for k in present]
    df = np.array([*map(len, squares), df_residual], dtype=float)
    sums = np.array([*map(extended_sum, squares), deviance])
    means = sums / df
    statistics = np.append(means[:-1] / (means[-1] if df_residual else np.nan), np.nan)
    columns = {"Df": df, "Sum Sq": sums, "Mean Sq": means, "F value": statistics}
    columns["Pr(>F)"] = f_probability(statistics, df, df_residual)
    return anova_table("", columns, [*(labels[k - 1] for k in present), "Residuals"])


def steps(values: Sequence[float] | Floats) -> Floats:
    """Return how much each value is below the one before it."""
    return np.append(np.nan, -np.diff(np.asarray(values, dtype=float)))


def f_probability(statistic: Any, numerator: Any, denominator: Any) -> Any:
    """Return the upper tail of an F distribution."""
    from scipy.special import chdtrc, fdtrc

    if np.all(np.isinf(denominator)):
        return chdtrc(numerator, statistic * numerator)
    return fdtrc(numerator, denominator, statistic)


@np.errstate(all="ignore")
def test_columns(
    test: str | None, df: Floats, gains: Floats, scale: float, freedom: float
) -> dict[str, Floats]:
    """Test each drop in deviance, against the scale of the largest model."""
    if test is None:
        return {}
    statistic = np.where((df == 0) | (gains * df < 0), np.nan, gains / df / scale)
    if test == "F":
        return {"F": statistic, "Pr(>F)": f_probability(statistic, np.abs(df), freedom)}
    return {"Pr(>Chi)": f_probability(statistic, np.abs(df), np.inf)}


def check_test(test: Any, default: str) -> str | None:
    """Read the name of a test. False asks for none."""
    if test is None or test is False:
        return default if test is None else None
    return check_option("test", test, ("F", "Chisq", "LRT"), ("Rao", "Cp"))


def _are_linear(*fits: Fit) -> bool:
    return all(isinstance(fit, Fit) and fit._recipe.function in ("lm", "aov") for fit in fits)


def model_lines(fits: Sequence[Fit], line_width: float = LINE_WIDTH) -> str:
    """List the models, and require that they can be compared."""
    first = fits[0]
    for fit in fits[1:]:
        if not isinstance(fit, type(first)) and not _are_linear(first, fit):
            raise BootError(
                f"anova() compares fits of one kind, here {type(first).__name__}; got "
                f"{shown(type(fit).__name__)}."
            )
        ours, theirs = (deparse(f._whole_formula().operands[0]) for f in (first, fit))
        if ours != theirs:
            raise BootError(f"anova() compares models of one response; got {ours} and {theirs}.")
        if len(fit._frame.cases) != len(first._frame.cases):
            raise BootError(
                "models were not all fitted to the same size of dataset: got "
                f"{len(first._frame.cases)} and {len(fit._frame.cases)} cases. Drop the rows with "
                "missing values first."
            )
    width = len(str(len(fits)))
    return "\n".join(
        f"Model {k:{width}}: {deparse(fit._whole_formula(), line_width)}"
        for k, fit in enumerate(fits, 1)
    )


@np.errstate(all="ignore")
def likelihood_ratios(
    kind: str, fits: Sequence[Any], describe: Callable[[Any], dict[str, float]], df_title: str
) -> Anova:
    """Test each fit against the next smaller, in MASS's table. ``describe`` gives its columns."""
    model_lines(fits)
    fits = sorted(fits, key=lambda fit: -fit.df_residual)
    df, ratios = steps([f.df_residual for f in fits]), steps([-2 * f.logLik() for f in fits])
    response = deparse(fits[0]._whole_formula().operands[0])
    columns = {
        "Model": [deparse(fit._whole_formula().operands[1]) for fit in fits],
        **pd.DataFrame(map(describe, fits)).to_dict("list"),
        "Test": ["", *(f"{k} vs {k + 1}" for k in range(1, len(fits)))],
        df_title: df,
        "LR stat.": ratios,
        # MASS takes this from the lower tail, so it has the rounding error of 1.
        "Pr(Chi)": 1 - (1 - f_probability(np.maximum(ratios, 0) / df, df, np.inf)),
    }
    return anova_table(f"Likelihood ratio tests of {kind}\n\nResponse: {response}", columns)
