"""The kinds of run, each of which says what can be done with it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RunKind:
    """What the runs of one function have in common."""

    # Stored results hold this name, so it may never change.
    function: str
    sims: tuple[str, ...]
    # What to call such runs when saying that they have no influence values; None if they have.
    lacks_influence: str | None = None
    # Otherwise the data are a series: a resample's order matters, and its frequencies say little.
    has_independent_cases: bool = True
    # Whether later stages are weighted towards targets, so that no one distribution describes it.
    is_tilted: bool = False
    # Whether new data come from survival curves, where other kinds call a ran_gen.
    simulates_from_curves: bool = False
    # Whether the statistic is called, and so may draw, before the last resample is drawn.
    evaluates_first: bool = True
    data_argument: str = "data"

    @property
    def r_name(self) -> str:
        """The name of R's function."""
        return self.function.replace("_", ".")


CASES = RunKind(
    "boot",
    ("ordinary", "parametric", "balanced", "permutation", "antithetic"),
    evaluates_first=False,
)
TILTED = RunKind("tilt_boot", ("ordinary", "balanced"), is_tilted=True)
SERIES = RunKind(
    "tsboot",
    ("model", "fixed", "geom", "scramble"),
    lacks_influence="time series bootstraps",
    has_independent_cases=False,
    data_argument="tseries",
)
CENSORED = RunKind(
    "censboot",
    ("ordinary", "cond", "model", "weird"),
    lacks_influence="censored data bootstraps",
    simulates_from_curves=True,
)
BAYESIAN = RunKind("bayes_boot", ("bayesian",), lacks_influence="Bayesian bootstraps")

KINDS = {kind.function: kind for kind in (CASES, TILTED, SERIES, CENSORED, BAYESIAN)}
