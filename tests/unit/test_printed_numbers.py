"""Which numbers in R's output are results."""

import pytest

from pyboot._compare.printed.numbers import offered_numbers, reported_numbers

TEXTS = {
    "  a   b \n1.5 2.5 \n        \n3.5 4.5 \n        \n5.5 6.5 ": "1.5 2.5 3.5 4.5 5.5 6.5",
    "  1   2     \n1.5 2.5 3.5 ": "1.5 2.5 3.5",
    "ys\n 0  1 \n25 26 ": "25 26",
    "   \n     0  1\n  4  3  8\n  6  4  5": "3 8 4 5",
    "     [,1]\n[1,]    1\n[2,]    3\n     [,2]\n[1,]    2\n[2,]    4": "1 2 3 4",
    "     [,1]\n[1,]    1\n[2,]    2\n      [,1]\n[1,]     3\n[2,]     4": "1 2 3 4",
    '[1] -1.5  2.0\nattr(,"conf.level")\n[1] 0.95': "-1.5 2.0",
    "Time Series:\nStart = 1 \nEnd = 2 \nFrequency = 1 \n[1] 7 8\nEnd = 9": "7 8 9",
    "Call:\nboot(data = x, \n    R = 99)\n\nt1* 3 x2 <2e-16 1st NA's NA": "3 <2e-16 NA",
    "   user  system elapsed \n  0.001   0.000   0.002 \ninteger(0)\n[[2]]\n[1] TRUE": "TRUE",
}


@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_only_layout_is_left_out(text):
    found = reported_numbers(text.split("\n"), is_tabular=True)
    assert " ".join(number.text for number in found) == TEXTS[text]


def test_lines_from_cat_are_never_headings():
    assert [n.value for n in reported_numbers(["1 2 ", "3 4 "], is_tabular=False)] == [1, 2, 3, 4]


def test_a_short_number_in_a_tibble_is_under_its_own_column():
    lines = ["# A tibble: 2 x 2", "       p      r", "   <dbl>  <dbl>"]
    lines += ["1 0.0927 -0.989", "2 0.249   1    "]
    labels = [number.labels for number in reported_numbers(lines, is_tabular=True)]
    assert labels == [{"p"}, {"r"}] * 2


def test_a_table_that_pandas_has_cut_is_read_row_by_row():
    lines = ["         car   a  \\", "0   Fiat 128 1.5", "1    Hornets 3.5", ""]
    lines += ["    b", "0 2.5", "1 4.5"]
    assert [number.value for number in offered_numbers(lines)] == [128, 1.5, 2.5, 3.5, 4.5]
