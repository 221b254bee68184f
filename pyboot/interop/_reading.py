"""``read_rds`` and ``from_r``: runs that R made."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from typing import Any

from .._base.checks import check_function, did_you_mean, shown
from .._base.errors import BootError, warns_once
from .._base.types import Statistic
from .._results.run import BootResult
from .._robjects.files import check_path, read_file, refusing_deep_nesting
from .._robjects.values import UNCONVERTED, RValue
from ._saved_runs import complete, read_fields
from ._session import session
from ._statistics import statistic_from_r


@warns_once
def read_rds(
    path: str | os.PathLike[str],
    statistic: Statistic | None = None,
    *,
    name: str | None = None,
) -> BootResult:
    """Open a run that R saved, without R.

    R name: ``readRDS`` and ``load``. The resamples are rebuilt from the saved seed, so `boot_ci`,
    `boot_array`, `empinf` and `jack_after_boot` give R's results; where they cannot be, a warning
    says why. Code in the file is never run.

    Parameters
    ----------
    path : str or path
        A file written by ``saveRDS`` or ``save``, with any compression.
    statistic : callable, optional
        The statistic in Python. BCa needs it where R calls its own: for ``stype="w"``, or with
        fewer replicates than cases. It must reproduce the saved ``t0`` and a few replicates.
    name : str, optional
        Which run to take from a file that holds several, such as "b" or "fits$slope".

    Returns
    -------
    BootResult

    Examples
    --------
    R is used here only to make a file.

    >>> from rpy2.robjects import r  # doctest: +SKIP
    >>> _ = r('''set.seed(1)
    ...          b <- boot::boot(boot::city, function(d, i) mean(d$x[i]) / mean(d$u[i]), 1999)
    ...          saveRDS(b, "city.rds")''')  # doctest: +SKIP
    >>> from pyboot import boot_ci
    >>> from pyboot.interop import read_rds
    >>> boot_ci(read_rds("city.rds"), type="bca").bca[0, 3:].round(3)  # doctest: +SKIP
    array([1.264, 2.117])
    """
    file = check_path(path)
    if statistic is not None:
        check_function("statistic", statistic)
    saved = _select(read_file(file), name, os.fspath(path))
    with refusing_deep_nesting(path):
        return complete(read_fields(saved), saved, statistic)


@warns_once
def from_r(obj: Any, statistic: Statistic | None = None) -> BootResult:
    """Convert a run in the embedded R.

    R name: none. The resamples are rebuilt as for `read_rds`.

    Parameters
    ----------
    obj : rpy2 object
        An object of class ``boot``.
    statistic : callable, optional
        The statistic in Python, which is checked as in `read_rds`. By default R's own is called
        when one is needed, provided that it gives ``t0`` without extra arguments.

    Returns
    -------
    BootResult

    Examples
    --------
    >>> from rpy2.robjects import r  # doctest: +SKIP
    >>> from pyboot.interop import from_r
    >>> from_r(r('boot::boot(boot::city, boot::corr, 99, stype = "w")')).R  # doctest: +SKIP
    99
    """
    r = session()
    if not r.is_r_object(obj):
        raise BootError(
            f'obj must be an R object, such as rpy2.robjects.r["b"]; got {type(obj).__name__}. '
            "Fetch it with rpy2's default converter, which leaves lists as they are."
        )
    if statistic is not None:
        check_function("statistic", statistic)
    saved = r.receive(obj)
    if not is_run(saved):
        raise BootError(f'obj must have class "boot"; got {describe(saved)}.')
    run = read_fields(saved)
    if saved.get("call").kind == "call":
        run.call = "\n".join(r.call("call_lines", obj))
    if statistic is not None:
        return complete(run, saved, statistic)
    own = statistic_from_r(run, obj)
    try:
        return complete(run, saved, own)
    except BootError:  # R's own statistic is not wrong: it draws numbers, or t was edited
        complete(run, saved, None).statistic = own
        return run


def _select(content: RValue, name: str | None, path: str) -> RValue:
    runs = {label: value for label, value in nested_objects(content) if is_run(value)}
    if not runs:
        raise BootError(
            f'path must hold an object of class "boot"; {path} holds {describe(content)}. Save '
            "the result of boot(), tsboot(), censboot() or tilt.boot(); read_r opens other data."
        )
    if name is None and len(runs) == 1:
        (name,) = runs
    if "" in runs:
        if name:
            raise BootError(f"{path} holds a single run, which has no name. Leave out name=.")
        return runs[""]
    if not isinstance(name, str) or name not in runs:
        raise BootError(
            f"name must choose one of the runs in {path}: {', '.join(runs)}; got {shown(name)}."
            f"{did_you_mean(name, runs) if name else ''}"
        )
    return runs[name]


def nested_objects(whole: RValue) -> Iterator[tuple[str, RValue]]:
    """Yield an object and all that its lists hold, each with its name as R spells it."""
    waiting = [("", whole)]
    while waiting:
        name, value = waiting.pop()
        yield name, value
        if value.kind == "list" and not is_run(value):
            counts = Counter(labels := value.names)
            for position, label in reversed(list(enumerate(labels))):
                by_name = label and counts[label] == 1
                step = f"{'$' if name else ''}{label}" if by_name else f"[[{position + 1}]]"
                waiting.append((name + step, value.values[position]))


def is_run(value: RValue) -> bool:
    return value.kind == "list" and value.inherits("boot")


def describe(value: RValue) -> str:
    classes = value.attribute("class").strings
    if classes:
        return f'an object of class "{classes[0]}"'
    if value.kind == "list":
        return f"a list or workspace of {shown(value.names)}"
    if value is UNCONVERTED:
        return "complex numbers, raw bytes or an S4 object"
    return "code or an environment" if value.kind == "opaque" else f'type "{value.kind}"'
