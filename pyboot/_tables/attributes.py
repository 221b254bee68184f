"""Where R's attributes of a frame and of a factor are kept in pandas' objects."""

import functools
import json
from typing import Any, NamedTuple, Self

import pandas as pd

_CONTRASTS = "contrasts "


class Shared(dict[str, Any]):
    """An entry of ``attrs`` that a frame shares with its copies.

    pandas deep-copies ``attrs`` at every step, so a survey's labels would otherwise cost more than
    the resample that carries them.
    """

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[type, tuple[dict[str, Any]]]:
        return dict, (dict(self),)  # a pickle names nothing private


def lighten(data: pd.DataFrame | pd.Series) -> None:
    """Spare a statistic the copying of a tibble's ``attrs``, which slows each step by a fifth.

    Only the labels stay. They are shared again, in case a pickle has made a plain dict of them.
    """
    if data.attrs.pop("tibble", False):
        data.attrs.pop("groups", None)
        if labels := data.attrs.pop("labels", None):
            data.attrs["labels"] = Shared(labels)


class Given(NamedTuple):
    """A user's matrix of contrasts, in a form that can be a key."""

    rows: tuple[tuple[float, ...], ...]
    labels: tuple[str, ...]


def with_stored_contrasts(factor: pd.Categorical, contrasts: str | Given | None) -> pd.Categorical:
    """Note the name of a coding, or a matrix, as the name of a factor's categories.

    There it fares as R's attribute does: it follows the column into a subset, another frame or a
    pickle, under any name, and a factor that is made anew is without it. ``attrs`` does neither.
    """
    if contrasts is None:
        return factor
    note = _CONTRASTS + json.dumps({"levels": len(factor.categories), "coding": contrasts})
    return factor.rename_categories(factor.categories.rename(note))


def stored_contrasts(factor: pd.Categorical) -> str | Given | None:
    """Return what `with_stored_contrasts` noted, unless levels have been removed since."""
    note = factor.categories.name
    if not isinstance(note, str) or not note.startswith(_CONTRASTS + "{"):
        return None
    count, contrasts = _read_note(note)
    return contrasts if count == len(factor.categories) else None


@functools.lru_cache(maxsize=64)
def _read_note(note: str) -> tuple[int, str | Given]:
    fields = json.loads(note.removeprefix(_CONTRASTS))
    if not isinstance(coding := fields["coding"], str):
        rows, labels = coding
        coding = Given(tuple(map(tuple, rows)), tuple(labels))
    return fields["levels"], coding
