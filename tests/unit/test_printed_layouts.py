"""R's layouts are read beside pandas', and a wrong number in any of them is caught."""

import re

import pytest

from pyboot._compare.evidence.leeway import Leeway
from pyboot._compare.evidence.reading import Printing
from pyboot._compare.findings import Outcome
from pyboot._compare.printed.judging import compare_printed
from pyboot._compare.printed.layout import groups_as_items
from pyboot._compare.tolerance import Tolerance

DASHES = "-" * 60 + " "
# What R prints, and what the port does, with each of its results in braces. A bar ends a line.
LAYOUTS = {
    "powers of ten": ("[1] 5e-02 1e+03", "[{5}.e-02 {1}.e+03]"),
    "counts like their labels": (
        "|1 2 3 |2 3 1 ",
        "1    {2}|2    {3}|3    {1}|dtype: int64",
    ),
    "quantiles of zero": (
        "  0%  25%  50% | 0.0  0.0 16.5 ",
        "0%       {0}|25%      {0}|50%   {16.5}|dtype: float64",
    ),
    "names with spaces, and none": (
        "79 73  79X2       |    4     5     6 ",
        "79 73    {4}|79X2     {5}|         {6}|dtype: int64",
    ),
    "long numbers for names": (
        "|0.21428 0.32142 |      4       5 ",
        "0.21428    {4}|0.32142    {5}|dtype: int64",
    ),
    "digits in the names of rows": (
        "      query ref|76M      76  76|5S30M    35  30",
        "       query  ref|76M       {76}   {76}|5S30M     {35}   {30}",
    ),
    "numbered columns": (
        "       |        1 2|  fraud 1 1|  ok    5 6",
        "       1  2|fraud  {1}  {1}|ok     {5}  {6}",
    ),
    "cells of two numbers": (
        "      same     worse   |spine 13 (45%) 13 (41%)|limb  2 (7%)   5 (45%) ",
        "           same     worse|spine  {13} ({45}%)  {13} ({41}%)|"
        "limb     {2} ({7}%)   {5} ({45}%)",
    ),
    "dates wider than their title": (
        "         day n|1 2024-01-30 4",
        "         day  n|0 {2024}-{01}-{30}  {4}",
    ),
    "numbers in a wide first column": (
        "     V1  V2|1 row 1 0.5|2 row 2 2.0|3 row 3 4.5",
        "      V1  V2|0  row {1} {0.5}|1  row {2}   {2}|2  row {3} {4.5}",
    ),
    "columns flush left": (
        "  week Freq cum|1 W01  4    4  |2 W02  3    7  ",
        "  week  Freq  cum|0  W01     {4}    {4}|1  W02     {3}    {7}",
    ),
    "an empty text": (
        "  w|1 a|2  |3 b|  n|1 7",
        "   w|0  a|1   |2  b|   n|0  {7}",
    ),
    "summary of factors": (
        "    f         ok         | 1   :4   Mode :logical  | 2   :3   FALSE:2        |"
        " none:0   TRUE :5        ",
        "        f       ok|1       {4}      NaN|2       {3}      NaN|none    {0}      NaN|"
        "Mode  NaN  logical|FALSE NaN        {2}|TRUE  NaN        {5}",
    ),
    "by() of a dummy": (
        f"am == 1: 0|[1] 17.5|{DASHES}|am == 1: 1|[1] 24.5",
        "  index  value|0     {0}   {17.5}|1     {1}   {24.5}",
    ),
    "by() of two factors": (
        f"at: e|kind: new|[1] 10|{DASHES}|at: w|kind: new|[1] 12|{DASHES}|"
        f"at: e|kind: old|[1] 6|{DASHES}|at: w|kind: old|[1] 8",
        "kind  new  old|at            |e      {10}    {6}|w      {12}    {8}",
    ),
    "ftable()": (
        "    am  0  1|cyl         |4       3  8",
        "am   0  1|cyl      |4    {3}  {8}",
    ),
    "words in quotes": ('[1] "1.5"  "  NA" "None"', "['{1.5}' '  {NA}' '{None}']"),
    "no rows": ("[1] a b|<0 rows> (or 0-length row.names)", "{Empty} DataFrame|Columns: [a, b]"),
    "no counts": ("< table of extent 0 >", "{Series}([], dtype: int64)"),
}  # fmt: skip
RESULT = re.compile(r"\{(.*?)\}")


def agrees(statements: list[str], port: str) -> bool:
    theirs = [
        (k, groups_as_items(text.split("|")) if DASHES in text else text.split("|"))
        for k, text in enumerate(statements)
    ]
    printing = dict.fromkeys(range(len(theirs)), Printing(Leeway(), digits=7, is_tabular=True))
    ours = [(1, RESULT.sub(r"\1", port).split("|"))]
    tally = compare_printed(theirs, ours, printing, Tolerance(1e-9, 0))
    return all(verdict.outcome == Outcome.ALLOWED for verdict in tally.verdicts)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_right_numbers_agree_and_no_wrong_one_does(layout):
    original, port = LAYOUTS[layout]
    assert agrees([original], port)
    for result in RESULT.finditer(port):
        wrong = port[: result.start()] + "9" * len(result[1]) + port[result.end() :]
        assert not agrees([original], wrong), wrong


@pytest.mark.parametrize(
    "layout", ["counts like their labels", "summary of factors", "by() of two factors"]
)
def test_numbers_under_each_others_labels_do_not_agree(layout):
    original, port = LAYOUTS[layout]
    first, _, third, *_ = RESULT.finditer(port)
    between = port[first.end() : third.start()]
    assert not agrees(
        [original], port[: first.start()] + third[0] + between + first[0] + port[third.end() :]
    )


def test_text_that_reads_like_a_missing_value_is_not_one():
    assert agrees(['[1] "a" NA '], "['a' nan]")
    assert not agrees(['[1] "a" NA '], "['a' 'nan']")
    assert not agrees(['[1] "a" NA '], "['a' 'None']")


def test_a_later_number_is_not_taken_from_a_table_in_another_order():
    original = ["  a b|x 5 2|y 6 7", "[1] 2"]
    assert agrees(original, "   a  b|y  6  7|x  5  2|2")
    assert not agrees(original, "   a  b|y  6  7|x  5  2|9")
