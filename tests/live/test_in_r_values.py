"""What values become on their way through in_r. R's identical() is the judge."""

import dataclasses
import datetime
import decimal
import pickle

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, boot
from pyboot.interop import in_r, read_r

# These come exactly as read_r gives them.
AS_READ = [
    "NULL", "TRUE", "3L", "2.5", "'é'", "''", "NA_real_", "NaN", "-Inf", "1:3", "c(TRUE, FALSE)",
    "c(1, NA, NaN, Inf)", "c('a', NA, 'NA', '日本')", "c(NA_character_, NA)", "logical()",
    "integer()", "numeric()", "character()", "c(a = 1)", "c(a = 1L, a = 2L, 3L)", "c(a = 'x')",
    "c(-2147483647L, 2147483647L)", "factor(c('b', NA, 'a'), c('b', 'a', 'z'))", "factor('a')",
    "factor(character())", "ordered(c(x = 'lo', y = 'hi'), c('lo', 'hi'))",
    "C(gl(3, 2), contr.sum)", "C(gl(3, 2), 'contr.helmert')", "C(gl(3, 1), contr.poly(3))",
    "`contrasts<-`(gl(3, 1), 1, cbind(trend = c(-1, 0, 1)))", "as.Date(c('2020-02-29', NA))",
    "as.Date('9999-12-31')", "as.Date(character())", "as.POSIXct('2020-01-01', 'UTC')",
    "as.POSIXct(c('2021-07-01 12:00:00.25', NA), 'America/New_York')", "matrix(1:6, 2)",
    "matrix(c(1, NA, NaN, 4), 2)", "matrix(2)", "matrix(0, 0, 3)", "matrix(letters[1:4], 2)",
    "array(1:24, 2:4)", "cor(women)", "cbind(a = 1:2, b = 3:4)", "rbind(a = 1:2, a = 3:4)",
    "cbind(a = c('x', 'y'))", "tapply(mtcars$mpg, mtcars$cyl, mean)", "list()", "list(1, 2)",
    "list(a = 1, 2, b = NULL)", "list(a = list(1L, 'x'), d = women)", "mtcars", "iris", "women",
    "iris[0, ]", "boot::city", "dplyr::tibble(x = 1:2, s = c('a', 'b'))",
    "data.frame(a = 1, a = 'x', check.names = FALSE)",
    "data.frame(d = as.Date('2020-01-01') + 0:1, f = C(gl(2, 1), contr.sum))",
]  # fmt: skip
# read_r's form of these would lose something.
KEPT_WHOLE = [
    "NA", "NA_integer_", "NA_character_", "c(TRUE, NA)", "c(NA, NA)", "c(a = 1L, b = NA)",
    "c(a = NA_character_)", "airquality", "iris[c(5, 3), ]", "iris[1:3, ]", "iris[c(1, 1), ]",
    "mtcars[0, ]", "data.frame()", "iris[, 0]", "data.frame(ok = c(NA, TRUE), s = NA_character_)",
    "cbind(a = c(TRUE, NA), b = FALSE)", "rbind(a = c(1L, NA))", "setNames(1:2, c('', ''))",
    "setNames(list(), character())", "list(NA, NULL, NA_character_, list())", ".Date(c(1L, NA))",
    "cbind(a = c('x', NA))", "data.frame(s = c('a', NA))",
    ".POSIXct(1:2, 'GMT')", "as.POSIXct('2020-06-01 10:00')", "iconv('é', 'UTF-8', 'latin1')",
]  # fmt: skip
HANDLES = [
    "lm(mpg ~ wt, mtcars)", "y ~ x", "quote(x)", "quote(f(x))", "sum", "function(x) x",
    "globalenv()", "Nile", "table(mtcars$cyl)", "data.table::data.table(x = 1)", "1i", "raw(2)",
    "dplyr::group_by(iris, Species)", "list(1, sum)", "list(a = 1, a = 2)", "scale(women)",
    "structure(list(x = 1), class = 'mine')", "structure(1, unit = 'm')", "addNA(factor(NA))",
    "matrix(c(1L, NA))", "matrix(1, dimnames = list(r = 'a', c = 'b'))", "iris3", "array(1:2)",
    "setNames(1, NA)", ".Date(0.5)", ".Date(Inf)", ".POSIXct(1)", ".POSIXct(1 / 3, 'UTC')",
    ".POSIXct(1, 'Nowhere/Land')", "as.POSIXlt('2020-01-01')", "as.difftime(1, units = 'days')",
    "data.frame(x = I(list(1)))", "model.frame(~ height, women)", "pairlist(1)", "alist(x = )",
    "methods::getClass('numeric')", "rawToChar(as.raw(255))", "expression(1)", "matrix(list(1))",
    "Reduce(function(x, k) list(x), 1:200, 1)", "na.omit(airquality)",
]  # fmt: skip


def is_handle(value):
    return type(value).__name__ == "Handle"


def goes_as(value, source):
    return in_r(f"identical(x, {source})", x=value)


def assert_same(ours, theirs):
    assert isinstance(ours, type(theirs))
    if isinstance(ours, pd.DataFrame):
        pd.testing.assert_frame_equal(ours, theirs)
    elif isinstance(ours, pd.Series):
        pd.testing.assert_series_equal(ours, theirs)
    elif isinstance(ours, dict):
        assert list(ours) == list(theirs)
        assert_same(list(ours.values()), list(theirs.values()))
    elif isinstance(ours, list):
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair)
    else:
        np.testing.assert_array_equal(ours, theirs, strict=True)


@pytest.mark.parametrize("source", AS_READ + KEPT_WHOLE + HANDLES)
def test_a_value_goes_back_identical(source):
    value = in_r(f"original <- {source}")
    assert is_handle(value) == (source in HANDLES)
    assert goes_as(value, "original")
    if source not in HANDLES:
        assert goes_as(pickle.loads(pickle.dumps(value)), "original")


@pytest.mark.parametrize("source", AS_READ)
def test_data_come_as_read_r_gives_them(source, tmp_path):
    file = tmp_path / "x.rds"
    value = in_r(f"x <- {source}; saveRDS(list(x), file); x", file=str(file), x=None)
    assert_same(value, read_r(file)[0])


def test_gaps_in_integers_and_truth_values():
    assert_same(in_r("c(1L, NA)"), pd.Series([1, None], dtype="Int64"))
    assert_same(in_r("c(TRUE, NA)"), pd.Series([True, None], dtype="boolean"))
    assert np.isnan([in_r(na) for na in ("NA", "NA_integer_", "NA_character_")]).all()


@dataclasses.dataclass
class Point:
    x: float
    tag: str


@pytest.mark.parametrize(
    ("value", "source"),
    [
        (1, "1L"),
        (2**31, "2^31"),
        (-(2**31), "-2^31"),
        (10**30, "1e30"),
        (np.float32(0.5), "0.5"),
        (np.True_, "TRUE"),
        (decimal.Decimal("0.5"), "0.5"),
        (1 + 2j, "1+2i"),
        (b"a", "charToRaw('a')"),
        (np.nan, "NA_real_"),
        (pd.NA, "NA"),
        (pd.NaT, "as.Date(NA)"),
        ('"); stop("', "'\"); stop(\"'"),
        ([1, 2], "1:2"),
        ((1, 2.5), "c(1, 2.5)"),
        ([1, None], "c(1L, NA)"),
        ([1, np.nan], "c(1, NA)"),
        ([True, None], "c(TRUE, NA)"),
        (["a", np.nan], "c('a', NA)"),
        ([1, "a"], "list(1L, 'a')"),
        ([[1, 2], [3]], "list(1:2, 3L)"),
        ({0: 1.0, 1: 2.0}, "list(1, 2)"),
        ({4: 1.0, 6: None}, "list(`4` = 1, `6` = NULL)"),
        (Point(1.0, "a"), "list(x = 1, tag = 'a')"),
        (range(1, 4), "1:3"),
        (np.array(2.0), "2"),
        (np.array([1, 2], np.uint8), "1:2"),
        (np.array([1, 2], ">f8"), "c(1, 2)"),
        (np.array(["a", "b"]), "c('a', 'b')"),
        (np.arange(6).reshape(2, 3)[:, ::2], "rbind(c(0L, 2L), c(3L, 5L))"),
        (np.ma.array([1, 2], mask=[False, True]), "c(1L, NA)"),
        (pd.array([0.5, None]), "c(0.5, NA)"),
        (pd.Series(["a", None], dtype="string"), "c('a', NA)"),
        (pd.Series([1.0, 2.0], index=[7, 7]), "c(1, 2)"),
        (pd.Categorical([2, 1]), "factor(2:1)"),
        (pd.Categorical([1.0, 1e5]), "factor(c(1, 1e5))"),
        (pd.Categorical([True, False]), "factor(c(TRUE, FALSE))"),
        (pd.Index([1.5, 2.0]), "c(1.5, 2)"),
        (pd.Series([0.5, 2.0]).array, "c(0.5, 2)"),
        (datetime.date(2020, 1, 2), "as.Date('2020-01-02')"),
        (np.datetime64("2020-01-02"), "as.Date('2020-01-02')"),
        (datetime.datetime(2020, 1, 2, 3), "as.POSIXct('2020-01-02 03:00', 'UTC')"),
        (pd.Timestamp("2020-01-02", tz="Asia/Tokyo"), "as.POSIXct('2020-01-02', 'Asia/Tokyo')"),
        (datetime.timedelta(minutes=1), "as.difftime(60, units = 'secs')"),
        (pd.DataFrame(np.eye(2)), "diag(2)"),
        (pd.DataFrame({"x": [1], "s": ["a"]}), "data.frame(x = 1L, s = 'a')"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_what_python_values_become(value, source):
    assert goes_as(value, source)


@pytest.mark.parametrize(
    "source",
    ["iris", "mtcars", "airquality", "boot::city", "iris[9:2, ]", "iris[c(1, 1, 1, 2, 2), ]",
     "dplyr::as_tibble(iris)", "as.matrix(mtcars)", "as.matrix(women)"],
)  # fmt: skip
@pytest.mark.parametrize("rows", [[2, 0, 2, 2, 1, 0], [3, 1], [0, 1, 2], []])
def test_a_resample_arrives_as_r_would_make_it(source, rows):
    i = np.array(rows, int)
    resample = in_r(source).iloc[i]
    assert in_r(f"identical(e, ({source})[i + 1, , drop = FALSE])", e=resample, i=i)


def test_a_run_arrives_as_a_boot_object():
    run = boot([1.0, 4.0, 2.0, 8.0], lambda x, i: x[i].mean(), R=20)
    assert in_r("inherits(b, 'boot') && identical(b$t, t)", b=run, t=run.t)


def test_what_r_has_nothing_like_is_refused_by_name():
    with pytest.raises(BootError, match=r"odd cannot be sent to R.*of type set"):
        in_r("1", odd=[{1, 2}])
