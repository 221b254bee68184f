"""Seeded random joins by inequalities, counts of empty groups and pivots, compared with R."""

import json
import random

import pytest

from pyboot import rstats
from tests.live.random_values import DESCRIBE, Both, frame, literal
from tests.live.test_differential_values import english, outcome  # noqa: F401

CASES = 40


def by_inequality(rng):
    order = rng.choice([["integer"], ["double"], ["date"]])
    x, y = (frame(rng, {"k": ["text"], v: order}, rng.choice([1, 4, 9]), 0) for v in "ab")
    how, sign = rng.choice(["left", "inner", "right", "full"]), rng.choice([">=", ">", "<=", "<"])
    is_closest, keys = rng.random() < 0.5, rng.choice([[], ["k"]])
    by = [*keys, ("a", f"closest {sign}" if is_closest else sign, "b")]
    in_r = ", ".join([*keys, f"closest(a {sign} b)" if is_closest else f"a {sign} b"])
    return Both(
        lambda: getattr(rstats, f"{how}_join")(x.py, y.py, by),
        f"dplyr::{how}_join(`rownames<-`({x.r}, NULL), {y.r}, dplyr::join_by({in_r}))",
    )


def with_empty_groups(rng):
    data = frame(rng, dict.fromkeys("klm", ("factor", "factor", "text")), rng.choice([2, 6]), 0)
    keys = list("klm"[: rng.randint(1, 3)])
    return Both(
        lambda: rstats.summarise(data.py, keys, drop_=False, n=len),
        f"dplyr::count({data.r}, {', '.join(keys)}, .drop = FALSE)",
    )


def with_all_names(rng):
    kinds = {"k": ["text"], "l": ["factor", "integer"], "m": ["factor"], "v": ["double"]}
    data = frame(rng, kinds, rng.choice([1, 5]), 0)
    options = {"id_cols": "k", "names_from": ["l", "m"], "values_from": "v"}
    options |= {"names_expand": rng.random() < 0.7, "names_glue": "{m}.{.value}.{l}"}
    code = ", ".join(f"{name} = {literal(value)}" for name, value in options.items())
    return Both(
        lambda: rstats.pivot_wider(data.py, values_fn=lambda cell: cell[-1], **options),
        f"tidyr::pivot_wider({data.r}, values_fn = dplyr::last, {code})",
    )


@pytest.mark.usefixtures("english")
@pytest.mark.parametrize("generate", [by_inequality, with_empty_groups, with_all_names])
def test_random_calls(r, generate):
    cases = [generate(random.Random(seed)) for seed in range(CASES)]
    in_r = json.loads(r(DESCRIBE)(r["c"](*(case.r for case in cases)))[0])
    assert sum(result != "error" for result in in_r) > 0.7 * CASES
    for case, expected in zip(cases, in_r, strict=True):
        assert outcome(case, expected) == expected, case.r
