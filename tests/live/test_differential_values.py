"""Seeded random calls of the functions that depend on values, against R.

Each generator returns a Python call and its R code. Values, types, names and levels must be equal,
and where R stops, pyboot must raise BootError.
"""

import contextlib
import io
import json
import os
import random
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pyboot
from pyboot import BootError, BootWarning, rstats
from tests.live.bridge import run_in_r
from tests.live.random_values import (
    DESCRIBE,
    KINDS,
    NUMBERS,
    PLAIN,
    Both,
    both,
    described,
    frame,
    listed,
    matrix,
    size,
    vector,
)
from tests.reference import numbers

CASES = int(os.environ.get("PYBOOT_VALUE_CASES", "150"))
DATED = (*KINDS, "date")
GENERATORS = {}


def generator(function):
    GENERATORS[function.__name__.strip("_")] = function
    return function


def call(name, *args, r_name=None, ours=None, **options):
    """Call the same function on both sides. ``ours`` holds options that only pyboot has."""
    options = {key: v if isinstance(v, Both) else both(v) for key, v in options.items()}
    named = [f"{key.strip('_').replace('_', '.')} = {v.r}" for key, v in options.items()]
    keywords = {key: v.py for key, v in options.items()} | (ours or {})
    return Both(
        lambda: getattr(rstats, name)(*(a.py for a in args), **keywords),
        f"{r_name or name.replace('_', '.')}({', '.join([*(a.r for a in args), *named])})",
    )


def some(rng, **choices):
    return {key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.5}


@generator
def _table(rng):
    n = size(rng)
    factors = [vector(rng, DATED, n) for _ in range(rng.randint(1, 2))]
    options = some(rng, useNA=["no", "ifany", "always"]) or some(
        rng, exclude=[[], ["a"], ["b", None], [1], [None]]
    )
    return call("table", *factors, **options)


@generator
def _split(rng):
    n = size(rng)
    x = rng.choice([vector(rng, DATED, n), frame(rng, n=n, resampled=0)])
    f = rng.choice(
        [vector(rng, DATED, n), vector(rng, n=min(n, 2)), listed([vector(rng, n=n) for _ in "ab"])]
    )
    return call("split", x, f, **some(rng, drop=[True]))


@generator
def _ave(rng):
    n = rng.randint(1, 8)
    x = vector(rng, ["integer", "double"], n)
    functions = [
        Both(rstats.mean, "mean"),
        Both(len, "length"),
        Both(rstats.rank, "rank"),
        Both(lambda v: rstats.runif(len(v)), "function(v) runif(length(v))"),
    ]
    groups = [vector(rng, n=n) for _ in range(rng.randint(0, 2))]
    return call("ave", x, *groups, FUN=rng.choice(functions))


@generator
def _grouped_mutate(rng):
    d = frame(rng, {"g": DATED, "h": KINDS}, rng.randint(1, 8))
    return Both(
        lambda: rstats.ave(d.py, "g", d.py.h, FUN=lambda e: len(e) + rstats.runif(len(e))),
        f"dplyr::mutate(dplyr::group_by({d.r}, g, h), z = dplyr::n() + runif(dplyr::n()))$z",
    )


@generator
def _sort(rng):
    return call("sort", vector(rng, DATED), **some(rng, decreasing=[True], na_last=[True, False]))


@generator
def _order(rng):
    n = rng.randint(0, 9)
    keys = [vector(rng, DATED, n) for _ in range(rng.randint(1, 3))]
    case = call("order", *keys, **some(rng, decreasing=[True], na_last=[None, False]))
    return Both(case.py, f"{case.r} - 1")


@generator
def _rank(rng):
    methods = ["first", "last", "random", "min", "max"]
    options = some(rng, na_last=[None, False, "keep"], ties_method=methods)
    return call("rank", vector(rng, DATED), **options)


@generator
def _duplicated(rng):
    x = rng.choice([vector(rng, DATED), frame(rng), matrix(rng, ["logical"], (6, 2))])
    case = call("duplicated", x, **some(rng, fromLast=[True]))
    return Both(case.py, f"as.vector({case.r})")


@generator
def _match(rng):
    kinds = rng.choice([KINDS, KINDS, ["date"]])
    return call("match", vector(rng, kinds), vector(rng, kinds), **some(rng, nomatch=[0]))


@generator
def _ifelse(rng):
    test = rng.choice([vector(rng, NUMBERS), matrix(rng, ["logical"]), both(True)])
    yes, no = (rng.choice([vector(rng, DATED, rng.randint(1, 4)), both("k")]) for _ in "ab")
    return call("ifelse", test, yes, no)


@generator
def _logic(rng):
    name, symbol = rng.choice([("and_", "`&`"), ("or_", "`|`")])
    x = rng.choice([vector(rng, NUMBERS), matrix(rng, ["double"], (2, 2)), both(True)])
    return call(name, *rng.sample([x, vector(rng, NUMBERS)], 2), r_name=symbol)


@generator
def _recycled_comparison(rng):
    x = rng.choice([vector(rng, ["double"]), matrix(rng, ["double"], (2, 3)), both(1.0)])
    x, y = rng.sample([x, vector(rng, ["double", "integer"])], 2)

    def compared():
        a, b = rstats.recycle(x.py, y.py)
        return rstats.with_na(a < b, a, b)

    return Both(compared, f"{x.r} < {y.r}")


def subscript(rng, n):
    return rng.choice(
        [
            vector(rng, ["integer"], pool=range(n + 2)),
            vector(rng, ["integer"], pool=range(1, n + 2), gaps=0),
            vector(rng, ["integer"], pool=range(-n - 1, 1), gaps=0.1),
            vector(rng, ["double"], pool=[1.0, 2.9, 3.0]),
            vector(rng, ["logical"], n),
            vector(rng, ["logical"]),
            vector(rng, ["text"], rng.randint(1, 2), pool="pqrs", gaps=0),
            vector(rng, ["factor"], 2),
            both(1),
            Both(..., ""),
        ]
    )


@generator
def _extract_vector(rng):
    x = rng.choice([vector(rng, DATED, 4), vector(rng), listed([vector(rng) for _ in "abc"])])
    return call("extract", x, subscript(rng, 4), r_name="`[`")


def matrix_index(rng):
    cells = Both(np.array([[1, 2], [3, 1]]), "rbind(1:2, c(3, 1))")
    return rng.choice(
        [[subscript(rng, 3), subscript(rng, 2)] for _ in range(3)]
        + [[subscript(rng, 6)], [cells], [matrix(rng, ["logical"], (3, 2))]]
    )


@generator
def _extract_matrix(rng):
    x, options = matrix(rng, shape=(3, 2)), some(rng, drop=[False])
    return call("extract", x, *matrix_index(rng), r_name="`[`", ours={"as_matrix": True}, **options)


@generator
def _extract_frame(rng):
    x = frame(rng, dict.fromkeys("pqr", DATED), 4, resampled=0)
    if rng.random() < 0.2:
        return call("extract", x, subscript(rng, 3), r_name="`[`")
    j = rng.choice(
        [both(2), both([3, 1, 3]), both(-1), both(["q", "p"]), both([1, 4]), Both(..., "")]
    )
    return call("extract", x, subscript(rng, 4), j, r_name="`[`", **some(rng, drop=[False]))


def replacement(x, index, values, **ours):
    where = tuple(i.py for i in index) if len(index) > 1 else index[0].py
    return Both(
        lambda: rstats.replace(x.py, where, values.py, **ours),
        f"x <- {x.r}; x[{', '.join(i.r for i in index)}] <- {values.r}; x",
    )


@generator
def _replace_vector(rng):
    x, values = vector(rng), vector(rng, n=rng.choice([1, 1, 2]))
    if rng.random() < 0.15:
        x, values = vector(rng, ["date"]), vector(rng, ["date"], 1)
    elif rng.random() < 0.15:
        x = listed([vector(rng) for _ in "abc"])
        values = rng.choice([listed([vector(rng)]), vector(rng, PLAIN, 1), Both(None, "NULL")])
        index = subscript(rng, 4)  # a dict cannot hold a list that has names only in part
        return replacement(x, [both(5) if "character" in index.r else index], values)
    return replacement(x, [subscript(rng, 4)], values)


@generator
def _replace_matrix(rng):
    values = vector(rng, PLAIN, rng.choice([1, 1, 2]))
    return replacement(matrix(rng, shape=(3, 2)), matrix_index(rng), values, as_matrix=True)


@generator
def _replace_frame(rng):
    x = frame(rng, dict.fromkeys("pq", KINDS), 4)
    values = rng.choice([vector(rng, PLAIN, 1), listed([vector(rng, PLAIN, 1) for _ in "ab"])])
    rows = rng.choice(
        [both(5), both([2, 6]), both(-1), both("new"), vector(rng, ["logical"], 4, gaps=0)]
    )
    columns = rng.choice([both(1), both("q"), both("z"), both(3), both([2, 1]), Both(..., "")])
    if isinstance(values.py, list):
        columns = rng.choice([both([2, 1]), both(["z", "p"]), Both(..., "")])
    elif rng.random() < 0.2:
        return replacement(x, [matrix(rng, ["logical"], (4, 2))], values)
    return replacement(
        x, rng.choice([[rows, columns], [Both(..., ""), columns], [columns]]), values
    )


def with_labels(rng, name, parts, **ours):
    k = rng.choice([len(parts), rng.randint(0, len(parts))])
    return call(name, *parts[:k], ours=ours, **dict(zip("klm", parts[k:], strict=False)))


@generator
def _bind_matrices(rng):
    parts = [
        rng.choice([vector(rng), vector(rng, NUMBERS, 2), matrix(rng, shape=(2, 2)), both(1.5)])
        for _ in range(rng.randint(1, 3))
    ]
    parts = [Both(None, "NULL")] * (rng.random() < 0.2) + parts[:2] if len(parts) < 3 else parts
    return with_labels(rng, rng.choice(["rbind", "cbind"]), parts, as_matrix=True)


@generator
def _rbind_frames(rng):
    kinds = {"p": rng.choice([KINDS, ["factor"], ["date"]]), "q": PLAIN}
    parts = [frame(rng, kinds, rng.randint(1, 3))]
    for _ in range(rng.randint(1, 2)):
        row = [vector(rng, choices, 1, named=0) for choices in kinds.values()]
        others = [frame(rng, kinds), frame(rng, dict(reversed(kinds.items())))]
        others += [listed(row), listed(row[::-1], "qp"), Both(None, "NULL")]
        others += [vector(rng, PLAIN, 2)] * (kinds["p"] == KINDS)
        other = rng.choice(others)
        parts.insert(2 if isinstance(other.py, dict) else rng.choice([0, 2, 2]), other)
    return with_labels(rng, "rbind", parts)


@generator
def _bind_rows(rng):
    kinds = {
        "p": NUMBERS,
        "q": ["text", "factor"],
        "r": ["date"],
        "s": rng.choice([KINDS, ["factor"]]),
    }
    parts = [
        frame(rng, {name: kinds[name] for name in rng.sample("pqrs", 2)}, rng.randint(1, 3))
        for _ in range(rng.randint(1, 3))
    ]
    parts = rng.choice([parts, [listed(parts)], [listed(parts, "klm"[: len(parts)])]])
    if rng.random() < 0.5:
        return call("bind_rows", *parts, r_name="dplyr::bind_rows")
    case = call("bind_rows", *parts, r_name="dplyr::bind_rows", ours={"id_": "id"})
    return Both(case.py, f'{case.r[:-1]}, .id = "id")')


@generator
def _data_frame(rng):
    n = rng.choice([0, 2, 4, 4])
    tables = [frame(rng, n=n), matrix(rng, ["double"], (n or 1, rng.randint(1, 2)))]
    columns = {
        name: rng.choice([vector(rng, DATED, n), vector(rng, DATED, 2), both("k"), *tables])
        for name in rng.sample("pqz", rng.randint(1, 2))
    }
    if rng.random() < 0.3:
        return call("cbind", tables[0], **columns)
    # R would name a lone column after its code.
    first = rng.sample([tables[0], matrix(rng, shape=(n or 1, 2), named=0)], rng.randint(0, 1))
    options = some(rng, stringsAsFactors=[True], check_names=[False])
    return call("data_frame", *first, **columns, **options)


@generator
def _seq(rng):
    ends = [1, 5, -2, 0, 0.1, 0.7, 2.5, 10.0]
    options = some(rng, by=[1, 2, -1, 0.1, -0.3, 0], length_out=[0, 1, 2, 7, 2.5])
    options |= {"from_": rng.choice(ends)} if rng.random() < 0.8 else {}
    options |= {"to": rng.choice(ends)} if rng.random() < 0.8 else {}
    return call("seq", **options)


@generator
def _matrix(rng):
    options = some(rng, nrow=[0, 1, 2, 3], ncol=[1, 2, 4], byrow=[True])
    return call("matrix", vector(rng, DATED), **options)


def nested(rng, depth):
    items = [
        nested(rng, depth - 1) if depth and rng.random() < 0.3 else vector(rng)
        for _ in range(rng.randint(1, 3))
    ]
    return listed(items, rng.choice([None, "klm"[: len(items)]]))


@generator
def _unlist(rng):
    return call("unlist", nested(rng, 2), **some(rng, use_names=[False]))


@generator
def _simplify2array(rng):
    n, kinds = size(rng), rng.choice([NUMBERS, KINDS, ["factor"]])
    items = [vector(rng, kinds, n if rng.random() < 0.9 else 3) for _ in range(rng.randint(1, 3))]
    names = rng.choice([None, "klm"[: len(items)]])
    if rng.random() < 0.2:
        items, names = [matrix(rng, shape=(2, 3), named=0) for _ in items], None
    return call("simplify2array", listed(items, names), **some(rng, higher=[False]))


def reals(rng):
    scale = 10.0 ** rng.choice([0, 0, 2, 4, -3, rng.randint(-20, 20)])
    pool = [round(rng.gauss(0, 3), rng.choice([0, 1, 2, 3, 16])) * scale for _ in range(5)]
    return vector(rng, ["double"], pool=pool)


@generator
def _conversions(rng):
    x = rng.choice([vector(rng, DATED), reals(rng)])
    return call(rng.choice(["as_numeric", "as_character"]), x)


@generator
def _paste(rng):
    parts = [rng.choice([vector(rng, DATED), reals(rng), both(1e5)]) for _ in range(size(rng))]
    return call("paste", *parts, **some(rng, sep=["", "-"], collapse=["+"]))


@generator
def _format(rng):
    x = rng.choice([reals(rng), reals(rng), vector(rng), matrix(rng, ["double"])])
    options = some(rng, digits=[1, 2, 3, 10], nsmall=[1, 2], width=[4, 12], big_mark=[","])
    options |= some(rng, scientific=[True, False, 3], trim=[True], justify=["right", "centre"])
    return call("format", x, ours={"as_matrix": True}, **options)


@generator
def _formatC(rng):
    options = some(rng, width=[1, 8, -8], flag=["0", "-", "+", " ", "#"])
    if rng.random() < 0.15:
        return call("formatC", vector(rng, ["text"]), **some(rng, width=[1, 8, -8], flag=["-"]))
    options |= some(rng, digits=[0, 1, 3], format=list("dfegEG"), big_mark=[","])
    if options.get("flag") in ("0", "#") and (options.get("width") == -8 or "big_mark" in options):
        del options["flag"]
    return call("formatC", rng.choice([reals(rng), vector(rng, ["integer", "double"])]), **options)


@generator
def _signif(rng):
    return call("signif", reals(rng), **some(rng, digits=[0, 1, 2, 3, 12]))


@generator
def _rownames(rng):
    if rng.random() < 0.3:
        return call("rownames", matrix(rng), ours={"as_matrix": True})
    return call("rownames", frame(rng, resampled=0.8))


@generator
def _write_csv(rng):
    is_matrix = rng.random() < 0.3
    x = matrix(rng) if is_matrix else rng.choice([frame(rng), frame(rng), reals(rng)])
    options = some(rng, quote=[False], na=[""], row_names=[False])
    case = call("write_csv", x, ours={"as_matrix": is_matrix}, **options)

    def lines():
        with contextlib.redirect_stdout(io.StringIO()) as output:
            case.py()
        return np.array(output.getvalue().split("\n")[:-1], object)

    return Both(lines, f"capture.output({case.r})")


@generator
def _summary(rng):
    x = rng.choice([vector(rng, n=rng.randint(1, 9)), reals(rng)])
    case = call("summary", x, **some(rng, maxsum=[2, 3]))

    def entries():
        found = case.py()
        return found.astype(str) if found.dtype == object else found

    return Both(entries, f"s <- {case.r}; setNames(as.vector(s), names(s))")


@generator
def _sample_of_one_number(rng):
    x = vector(rng, ["double"], rng.choice([1, 1, 2]), 0, 0, [0.5, 1.0, 2.5, 3.7, 6.0])
    options = some(rng, size=[1, 2, 3], replace=[True])
    return call("sample", x, ours={"expand": True}, **options)


@pytest.fixture
def english(r):
    r('icuSetCollate(locale = "en_US")')
    yield
    r('icuSetCollate(locale = "default")')


def outcome(case, expected):
    pyboot.set_seed(1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", BootWarning)
        try:
            return described(case.py(), isinstance(expected, dict) and "columns" in expected)
        except BootError:
            return "error"


@pytest.mark.usefixtures("english")
@pytest.mark.parametrize("name", GENERATORS)
def test_random_calls(r, name):
    cases = [GENERATORS[name](random.Random(seed)) for seed in range(CASES)]
    in_r = json.loads(r(DESCRIBE)(r["c"](*(case.r for case in cases)))[0])
    assert in_r.count("error") < 0.6 * CASES
    for case, expected in zip(cases, in_r, strict=True):
        assert outcome(case, expected) == expected, case.r


@pytest.mark.parametrize("seed", range(4))
def test_acf_and_bcanon(seed):
    x = np.random.default_rng(seed).gamma(2, size=7 + 9 * seed).round(2)
    in_r = run_in_r(
        """set.seed(1); b <- bootstrap::bcanon(x, 199, function(v, k) mean(v^k), k = 2)
           list(points = b$confpoints[, 2], rest = c(b$z0, b$acc, b$u, runif(1)),
                acf = c(acf(x, plot = FALSE)$acf, acf(x, 3, "cov", FALSE, demean = FALSE)$acf))""",
        x=x,
    )
    pyboot.set_seed(1)
    b = pyboot.bcanon(x, 199, lambda v, k: rstats.mean(v**k), k=2)
    assert_allclose(b.confpoints["bca point"], numbers(in_r["points"]), rtol=1e-13)
    assert_allclose([b.z0, b.acc, *b.u, *rstats.runif(1)], numbers(in_r["rest"]), rtol=1e-10)
    ours = [*rstats.acf(x), *rstats.acf(x, 3, "cov", demean=False)]
    assert_allclose(ours, numbers(in_r["acf"]), rtol=1e-10)


@pytest.mark.parametrize("gaps", [(0, 86400), (30, 4000), (90, 4000), (7200, 1e6), (9e4, 1e6)])
def test_differences_of_times_have_rs_units(gaps):
    start = pd.Timestamp("2020-03-01 10:00", tz="Europe/Paris")
    times = start + pd.to_timedelta(gaps, unit="s")
    in_r = run_in_r(
        """start <- as.POSIXct("2020-03-01 10:00", tz = "Europe/Paris"); times <- start + gaps
           list(c(as.numeric(times - start), as.numeric(times)), as.character(times))""",
        gaps=gaps,
    )
    ours = [*rstats.as_numeric(times - start, "auto"), *rstats.as_numeric(times)]
    assert_allclose(ours, numbers(in_r[0]), rtol=1e-15)
    assert list(rstats.as_character(times)) == in_r[1]
