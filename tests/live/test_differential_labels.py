"""Random labels, sorted and grouped here and by R."""

import itertools
import random
import unicodedata
import warnings

import numpy as np
import pytest

from pyboot._tables.collation import _weigh, collation_key
from pyboot._tables.strata import check_strata
from tests.live.bridge import run_in_r

ASSIGNED = [c for c in map(chr, range(1, 0x10000)) if unicodedata.category(c) not in ("Cn", "Cs")]
KNOWN = [c for c in ASSIGNED if all(part.is_known for part in _weigh(c))]


@pytest.fixture(autouse=True)
def english(r):
    """Have R collate by ICU in English, as it does for its users, whatever the locale here."""
    r('stopifnot(capabilities("ICU")); icuSetCollate(locale = "en_US")')
    assert list(r('sort(c("B", "a", "1", "<", "_"))')) == ["_", "<", "1", "a", "B"]
    yield
    r('icuSetCollate(locale = "default")')


def assert_sorted_as_in_r(texts):
    ours = sorted(set(texts), key=collation_key)
    ranks = run_in_r('rank(x, ties.method = "min")', x=ours)
    wrong = [
        (first, second)
        for (first, second), step in zip(itertools.pairwise(ours), np.diff(ranks), strict=True)
        if np.sign(step) != (collation_key(first) < collation_key(second))
    ]
    assert wrong == []


def test_every_known_character_sorts_as_in_r():
    assert set(map(chr, range(1, 0x180))) <= set(KNOWN)
    spelled = [unicodedata.normalize("NFKD", character) for character in KNOWN]
    texts = filter(set(KNOWN).issuperset, KNOWN + spelled)
    assert_sorted_as_in_r(text + end for text in texts for end in ("", "a", "·"))


def test_random_texts_of_related_characters_sort_as_in_r():
    rng, texts = random.Random(1), []
    by_letter = {}
    for character in KNOWN:
        by_letter.setdefault(collation_key(character)[0][:1], []).append(character)
    for related in by_letter.values():
        alphabet = [*related, *"esES", *rng.sample(by_letter[()], 3), *rng.sample(KNOWN, 2)]
        texts += ["".join(rng.choices(alphabet, k=rng.randint(1, 4))) for _ in related * 10]
    assert_sorted_as_in_r(texts)


def test_close_numbers_form_rs_strata():
    rng = np.random.default_rng(1)
    sizes = [*10.0 ** np.arange(-3, 24), *rng.uniform(1, 10, 27) * 10.0 ** np.arange(-3, 24)]
    for size in sizes:
        labels = rng.choice([-1, 1]) * (size + np.spacing(size) * rng.integers(-60, 60, 40))
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "As in R, numbers that agree")
            ours = check_strata(labels, 40).codes + 1
        assert ours.tolist() == run_in_r("tapply(seq_along(x), x)", x=labels), size
