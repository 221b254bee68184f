"""Working out which columns of a CSV file were factors in R, and the order of their levels.

The default order is alphabetical, and most factors have it. The help page, the rows and the labels
themselves can each give evidence of another.
"""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._base.arrays import Ints
from .._tables.factors import as_factor, level_name

_DATE = r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d:\d\dZ?)?"
# R's own template for help pages lists the levels in order, with nothing between them.
_LISTING = re.compile(
    r"factor with levels\s+((?:`[^`]*`\s*<?\s*){2,})(?![,(`]|and\b|or\b|\.\.)", re.I
)
_GRADED = re.compile(
    r"low|med|high|small|large|poor|good|young|old|mild|severe|pre|post|jan|mon", re.I
)
_MANY = 30  # with more levels than this, a factor merely identifies


def recover_factors(frame: pd.DataFrame, factors: int, texts: int, page: str) -> list[str]:
    """Restore factors and dates in place, given how many factors and text columns R had.

    Returns a sentence for each thing that may still differ from R.
    """
    if _is_table(frame, factors):
        for name in frame.columns[:-1]:
            codes, levels = pd.factorize(frame[name])
            frame[name] = pd.Categorical.from_codes(codes, list(map(level_name, levels)))
        return []
    notes = _column_notes(page, list(frame))
    words = [name for name in frame if pd.api.types.infer_dtype(frame[name]) == "string"]
    dates = [name for name in words if frame[name].dropna().str.fullmatch(_DATE).all()]
    for name in dates[: max(len(words) - factors - texts, 0)]:
        moments = pd.to_datetime(frame[name], format="ISO8601", utc=True, errors="coerce")
        is_timed = frame[name].dropna().str.contains(":").any()
        frame[name] = (moments if is_timed else moments.dt.tz_localize(None)).dt.as_unit("us")
        words.remove(name)
    said = [name for name in frame if re.search(r"\bfactor\b", notes[name], re.IGNORECASE)]
    words.sort(key=lambda name: (name not in said, frame[name].nunique()))
    chosen = words[: min(factors, max(len(words) - texts, 0))]
    coded = [name for name in said if name not in words and frame[name].dtype.kind in "bif"]
    unfound = factors - len(chosen)
    if len(coded) <= unfound:
        chosen, unfound = chosen + coded, unfound - len(coded)

    doubts, disordered = [], []
    for name in (name for name in frame if name in chosen):
        frame[name], is_doubtful = _factor(frame[name], notes[name])
        disordered += [name] * is_doubtful
        if frame[name].hasnans and (word := re.search(r"\b(None|N/A)\b", notes[name], re.I)):
            doubts.append(f'In {name}, the level "{word[0]}" seems to have become a missing value.')
    if disordered:
        doubts.append(
            f"The order of the levels may have been lost in {', '.join(disordered)}: here they "
            "are sorted. That order decides contrasts, and the order in which strata are drawn; "
            "set it with .cat.reorder_categories()."
        )
    if unfound:
        doubts.append(f"R has {unfound} more of the columns as factors, which are numbers here.")
    return doubts


def _is_table(frame: pd.DataFrame, factors: int) -> bool:
    """Tell whether the rows are a table's cells, which go through each factor's levels in order."""
    if list(frame)[factors:] != ["Freq"] or not factors:
        return False
    return bool(frame.iloc[:, :-1].nunique().prod() == len(frame))


def _column_notes(page: str, names: Sequence[str]) -> dict[str, str]:
    """Cut the Format section of a help page into what it says of each column."""
    section = page.partition("### Format")[2].partition("\n### ")[0]
    starts = {}
    for name in names:
        label = f"`?{re.escape(name)}`?:?"
        if found := re.search(rf"^ *{label} *$|(?:^|\|) *{label} *\|", section, re.MULTILINE):
            starts[name] = found.span()
    notes = dict.fromkeys(names, "")
    for name, (_, start) in starts.items():
        end = min((first for first, _ in starts.values() if first >= start), default=None)
        notes[name] = " ".join(section[start:end].split())
    return notes


def _factor(column: pd.Series, note: str) -> tuple[pd.Categorical, bool]:
    """Return the column as a factor, and whether R's levels may be in another order."""
    default = as_factor(column)
    levels = list(default.levels)
    is_ordered = bool(re.search(r"(?<!un)ordered factor", note, re.IGNORECASE))
    factor = pd.Categorical.from_codes(default.codes, levels, is_ordered)
    listing = _LISTING.search(note)
    listed = re.findall(r"`([^`]*)`", listing[1]) if listing else []
    if set(listed) >= set(levels) and len(set(listed)) == len(listed):
        return factor.set_categories(listed), False
    return factor, len(levels) > 1 and _seems_reordered(default.codes, levels, note, is_ordered)


def _seems_reordered(codes: Ints, levels: list[str], note: str, is_ordered: bool) -> bool:
    if all(re.match(rf"0*{k}\. ", level) for k, level in enumerate(levels, 1)):
        return False  # numbered so that they sort
    mentions = [re.search(rf"(?<!\w){re.escape(level)}(?!\w)", note, re.I) for level in levels]
    places = [mention.start() for mention in mentions if mention]
    if places != sorted(places):
        return True
    if len(places) == len(levels):
        return False
    by_number = sorted(levels, key=lambda level: [int(n) for n in re.findall(r"\d+", level)])
    has_numbers = all(re.search(r"\d", level) for level in levels)
    if is_ordered or (has_numbers and by_number != levels):
        return True
    if len(levels) > _MANY:
        return False
    return sum(bool(_GRADED.match(level)) for level in levels) > 1 or _in_other_blocks(codes)


def _in_other_blocks(codes: Ints) -> bool:
    """Tell whether the rows go through the levels, once or repeatedly, in another order."""
    known = codes[codes >= 0]
    runs = known[np.append(True, np.diff(known) != 0)]
    cycle = pd.unique(runs)
    is_regular = len(known) > len(cycle) and np.array_equal(runs, np.resize(cycle, len(runs)))
    # Two levels cannot but alternate, so their blocks must be of one size, or come only once.
    sizes = np.diff(np.flatnonzero(np.diff(known)))
    is_designed = len(cycle) > 2 or len(set(sizes)) <= 1
    return bool(is_regular and is_designed and (np.diff(cycle) < 0).any())
