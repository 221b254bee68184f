"""The readers of readr, readxl and haven give R's frame: names, types and every value."""

import datetime
import json
import random
import warnings
import zipfile

import numpy as np
import pandas as pd
import pytest

from pyboot import BootWarning, rstats
from pyboot.rstats import readr

DESCRIBE = """function(code, path) {
  frame <- suppressWarnings(suppressMessages(eval(parse(text = code))))
  column <- function(x, name) {
    labels <- attr(x, "labels")
    is_text <- is.character(x) || is.factor(x)
    values <- if (is_text) as.character(x) else sprintf("%a", as.double(unclass(x)))
    list(name = name, type = if (is.null(labels)) class(x)[1] else mode(x), values = I(values),
         levels = I(as.character(levels(x))), labels = I(as.character(names(labels))),
         codes = I(as.character(labels)))
  }
  jsonlite::toJSON(unname(Map(column, frame, names(frame))), auto_unbox = TRUE, na = "null")
}"""


@pytest.fixture(scope="module")
def agree(r):
    """Require that a reader and its namesake in R make the same of a file."""
    describe = r(DESCRIBE)

    def check(package, name, path, **arguments):
        spelled = "".join(f", {key} = {in_r(key, value)}" for key, value in arguments.items())
        extra = ", show_col_types = FALSE" * (package == "readr")
        expected = json.loads(describe(f"{package}::{name}(path{spelled}{extra})", str(path))[0])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", BootWarning)
            frame = getattr(readr if package == "readr" else rstats, name)(path, **arguments)
        assert list(frame.columns) == [column["name"] for column in expected]
        for column in expected:
            assert_same_column(frame[column["name"]], column)
            labels = frame.attrs.get("labels", {}).get(column["name"], {})
            assert list(labels.values()) == column["labels"]
            for code, in_file in zip(labels, column["codes"], strict=True):
                assert code in (in_file, ".b") if isinstance(code, str) else code == float(in_file)
        return frame

    return check


def in_r(key, value):
    if isinstance(value, dict):
        items = ", ".join(f"`{name}` = {json.dumps(item)}" for name, item in value.items())
        return f"readr::{'locale' if key == 'locale' else 'cols'}({items})"
    if isinstance(value, list):
        return f"c({json.dumps(value)[1:-1]})"
    return str(value).upper() if isinstance(value, bool) else json.dumps(value)


def assert_same_column(ours, theirs):
    kind, values, name = theirs["type"], theirs["values"], theirs["name"]
    if kind in ("character", "factor"):
        assert ours.dtype.kind == "O", name
        assert [None if pd.isna(cell) else cell for cell in ours] == values, name
        assert isinstance(ours.dtype, pd.CategoricalDtype) == (kind == "factor")
        assert kind != "factor" or list(ours.cat.categories) == theirs["levels"]
        return
    numbers = np.array([np.nan if cell == "NA" else float.fromhex(cell) for cell in values])
    whole = {"logical": "bool", "integer": "int64"} if not np.isnan(numbers).any() else {}
    times = {"Date": "datetime64[us]", "POSIXct": "datetime64[us, UTC]", "hms": "timedelta64[us]"}
    assert str(ours.dtype) == (whole | times).get(kind, "float64"), name
    if kind not in times:
        np.testing.assert_array_equal(ours.to_numpy(float), numbers, name)
        return
    spans = ours if kind == "hms" else ours.dt.tz_localize(None) - pd.Timestamp(0).as_unit("us")
    seconds = numbers * (86400 if kind == "Date" else 1)
    np.testing.assert_allclose(spans.dt.total_seconds(), seconds, rtol=0, atol=1e-5, err_msg=name)


# Each is a column, with | between its cells.
SPELLINGS = """T;t;true;True;tRUE;f|T;1|T;0|1;01;0;00;-01;+01;0.5;00.5;0e1;0,5;0x1A;1e5;1d5;1L;1e
1e+;1.;.5;.;-|1;+1;-.5;Inf;-Inf;+inf;Infinity;NaN;1,200;1,2;1,,2;,1;1,;1,200.5;1.200,5;1.2.3;1-2;$1
1%;1 200;-1,200;+1,200;1,200e2;1,200|Inf;1,200|1e2;1,200|01;1e400;1e-400;--1;3000000000;1.5,5;(5)
$1,200.5x;a-1;1e3x;No. 5;12.02.2020;0.1234567890123456789012;123456789012345678901234;2020-01-02
2020/01/02;2020-1-2;20200102;2020-02-30;2020-13-01;2020.01.02;20-01-02;2020-01;2020-01-02 03:04
2020-01-02T03:04:05;2020-01-02 03;2020-01-02T03:04:05Z;2020-01-02 03:04:05.25;20200102T030405
2020-01-02T03:04:05+01:00;2020-01-02T03:04:05-01;2020-01-02 03:04:05 UTC;2020/01/02 03:04
2020-01-02 3:04;2020-01-02|2020-01-02 03:04;20200102|2020-01-02;2020-01-02 24:00;2020-01-02 23:61
2020-01-02 23:59:60;2020-02-30 01:00;10:30;1:30;10:30:15;10:30:15.5;25:30;100:30;10:61;1:3;1:30 PM
12:30am;12:30 pm;10:30:5;1:30|5;0001-01-01;1500-01-01;NA;NA|x"""


@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"locale": {"decimal_mark": ","}},
        {"locale": {"grouping_mark": " "}},
        *({"col_types": {".default": letter}} for letter in "ldnDTcf"),
    ],
    ids=str,
)
def test_readr_reads_each_spelling_of_a_value(agree, tmp_path, arguments):
    columns = [(each.split("|") * 2)[:2] for each in SPELLINGS.replace("\n", ";").split(";")]
    rows = [["|".join(cells) for cells in columns], *zip(*columns, strict=True)]
    (path := tmp_path / "a.tsv").write_text("".join("\t".join(row) + "\n" for row in rows))
    agree("readr", "read_tsv", path, **arguments)


LAYOUTS = [
    ("a,b\n1,2,\n3,4,\n", {}),
    ("a,b\n1,2,3\n4,5\n6\n", {}),
    ("a,b,\n1,2,\n", {}),
    ('a,b\n1,x,\n3,y,"z"\n', {}),
    ("a,b,c\n1,2,3\n5", {}),
    ("a,b\n1,2\n3,4,5", {}),
    ("a,b\n1,2\n3,", {}),
    ("a;b\n1,5;2\n3,5;4\n", {}),
    ("A title\na,b\n1,2\n3,4\n", {}),
    (",a,a, b ,NA,...7,..1,x...2,...\n1,2,3,4,5,6,7,8,9\n", {}),
    ("\ufeffa,b\r\n\r\n1,2\r\n  \r\n,\r\n3,4\r\n\r\n", {}),
    ('\n\n \na\n1\n\n \n2\n""\n', {}),
    ('a,b\n" x ", "y" \n"NA",""\nx"y,"p""q"\n"a"b,"c\nd"\n', {}),
    ('a,b\n" x ", "y" \n NA, 1\n', {"trim_ws": False}),
    ("a,b,c,d\n 1,2 , T, 2020-01-02\n", {"trim_ws": False}),
    ('a,b\n5" x,1\n6,2\n7" y,3\n', {}),
    ('a,b\n1, "p,q"\n2,3\n', {}),
    ('a,b\nx""y,"a" "b"\n"a"b"c",""""\n', {}),
    ('#c\na,b\n1,2#x\n#y\n3,"4#"\n5#,6\n', {"comment": "#"}),
    ("a,b #x\n1,2 // x\n", {"comment": "//"}),
    ("#c\n\nx\na,b\n1,2\n", {"comment": "#", "skip": 3}),
    ('"x\ny"\na,b\n1,2\n', {"skip": 1}),
    ("a,b\n1,2\n\n3,4\nx,y\n", {"n_max": 2}),
    ("a,b\n1,2\n", {"n_max": 0}),
    ("a,b\n1,2\nx,3\n4,5\n6,7\n", {"guess_max": 2}),
    ("a,b\n", {}),
    ("", {}),
    ("a,b\n1,2\n", {"skip": 5}),
    ("a,b\n1,2\n", {"col_names": False}),
    ("1,2,3\n", {"col_names": ["a", "b"]}),
    ("1,2\n", {"col_names": ["a", "a", "c"]}),
    ("a,b\n1,\n,x\nNA,NA\n", {"na": "NA"}),
    ("a,b\n-99,T\n-99.0,\n", {"na": ["-99", "."]}),
    ("a,b\n1,2\n", {"col_types": "c"}),
    ("a,b,c\n1,01,1.0\n2,-3,3000000000\n", {"col_types": "iiii"}),
    ("a,b\n1:30,x\n", {"col_types": "tt"}),
    ("1,2,3\n", {"col_types": "_cd", "col_names": ["x", "y"]}),
    ("1,2,3\n", {"col_types": "-cd", "col_names": False}),
    ("a,b\nz,1\nNA,2\nb,3\n,4\n", {"col_types": "f?"}),
    ("a,a,b\n1,2,3\n", {"col_types": {"a...2": "c", "b": "?", "z": "d", ".default": "_"}}),
    ("a,b\n'x,y',2\n", {"quote": "'"}),
    ('a,b\n"x",2\n', {"quote": ""}),
]


@pytest.mark.parametrize(("text", "arguments"), LAYOUTS)
def test_readr_reads_each_layout(agree, tmp_path, text, arguments):
    (path := tmp_path / "a.csv").write_bytes(text.encode())
    agree("readr", "read_csv", path, **arguments)


def test_readr_takes_an_encoding_and_finds_a_delimiter(agree, tmp_path):
    (path := tmp_path / "a.txt").write_bytes("größe| b\n1,5|é x\n2|y\n".encode("latin-1"))
    agree("readr", "read_delim", path, delim="|", locale={"encoding": "latin1"})
    path.write_text("a| b\n1,5|x y\n2|y\n")
    agree("readr", "read_delim", path, locale={"decimal_mark": ","})


@pytest.mark.parametrize("n", [1000, 1001, 1999, 2000, 3001])
def test_readr_guesses_from_the_rows_that_r_does(agree, tmp_path, n):
    places = [0, 1, 2, 3, 997, 998, 999, *range(n - 9, n)]
    cells = np.where(np.equal.outer(range(n), places), "x", "1")
    pd.DataFrame(cells).to_csv(path := tmp_path / "a.csv", index=False)
    agree("readr", "read_csv", path)


def random_text(draw, delim, decimal):
    def number(form, scale=1):
        text = format(draw.gauss() * scale, form)
        return text.translate(str.maketrans(",.", ".,")) if decimal == "," else text

    def moment():
        return datetime.datetime(1950, 1, 1) + datetime.timedelta(seconds=draw.randrange(2**32))

    makers = [
        lambda: number(".17g", 10 ** draw.randint(-30, 30)),
        lambda: number(".2f", 100),
        lambda: number(",.2f", 1e4),
        lambda: str(draw.randint(-5, 99)),
        lambda: f"{draw.randint(0, 20):02}",
        lambda: draw.choice(["T", "F", "TRUE", "false"]),
        lambda: draw.choice(["drug ", " a b", "é", "None", 'x "y"', "p,q;r", "two\nlines", "n/a"]),
        lambda: str(moment().date()),
        lambda: str(moment()),
        lambda: str(moment().time()),
    ]

    def field(text):
        must = any(mark in text for mark in (delim, '"', "\n"))
        return '"' + text.replace('"', '""') + '"' if must or draw.random() < 0.1 else text

    def cell(maker):
        kind = draw.choices([maker, draw.choice(makers), lambda: "NA", str], [40, 1, 2, 2])[0]
        return field(kind())

    chosen = draw.choices(makers, k=draw.randint(2, 8))
    rows = [[field(draw.choice(["a", "b", "", "my x", " c", "1"])) for _ in chosen[1:]] + ["z"]]
    rows += [[cell(maker) for maker in chosen] for _ in range(draw.randint(1, 12))]
    return "".join(delim.join(row) + "\n" for row in rows), len(chosen)


@pytest.mark.parametrize("seed", range(60))
def test_readr_reads_random_files(agree, tmp_path, seed):
    draw = random.Random(seed)
    name, delim, decimal = draw.choice(
        [
            ("read_csv", ",", "."),
            ("read_csv2", ";", ","),
            ("read_tsv", "\t", "."),
            ("read_delim", "|", "."),
        ]
    )
    text, width = random_text(draw, delim, decimal)
    (path := tmp_path / "a.txt").write_text(text, "utf-8")
    options = {
        "col_names": False,
        "col_types": "?" + "".join(draw.choices("????cdf_", k=width - 1)),
        "na": ["", "NA", "n/a"],
        "trim_ws": draw.random() < 0.5,
        "n_max": draw.randint(1, 9),
    }
    arguments = {key: value for key, value in options.items() if draw.random() < 0.2}
    agree("readr", name, path, **arguments, **{"delim": delim} if name == "read_delim" else {})


def write_book(path, rows, top=1, left=1, *, from_1904=False):
    import openpyxl

    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = openpyxl.utils.datetime.MAC_EPOCH
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            book.active.cell(top + i, left + j, value)
    book.save(path)
    return path


NOON = datetime.datetime(2020, 1, 2, 12)
CELLS = [
    [True, False],
    [NOON, datetime.datetime(1985, 7, 1), datetime.time(10, 30), datetime.timedelta(hours=30)],
    [0, 1, -99, 0.1, 2.5, 1e-5, 2020, 1 / 3],
    [" 1 ", "007", "TRUE", "T", "drug ", "x\t", "1,5", "NA", "-99", "2020-01-02", "\xa0y"],
]


@pytest.mark.parametrize("seed", range(1000, 1060))
def test_read_excel_reads_random_sheets(agree, tmp_path, seed):
    draw = random.Random(seed)
    kinds = draw.choices(CELLS, k=draw.randint(2, 6))
    rows = [[draw.choice(["a", "b", " c", "my x", 2020]) for _ in kinds]]
    for _ in range(draw.randint(1, 9)):
        pools = [
            draw.choices([k, draw.choice(CELLS), [None, " ", "#N/A"]], [9, 1, 2]) for k in kinds
        ]
        rows.append([draw.choice(pool) for (pool,) in pools])
    corner = draw.randint(1, 3), draw.randint(1, 3)
    path = write_book(tmp_path / "a.xlsx", rows, *corner, from_1904=seed % 5 == 0)
    options = {
        "range": draw.choice(["B2:D6", "Sheet!$A$1:$H$14", "c3:d4"]),
        "col_names": False,
        "col_types": draw.choice(["text", "numeric", "logical", "date"]),
        "na": ["NA", "-99"],
        "trim_ws": False,
        "skip": draw.randint(1, 4),
        "n_max": draw.randint(1, 5),
    }
    agree("readxl", "read_excel", path, **{k: v for k, v in options.items() if draw.random() < 0.2})


@pytest.mark.parametrize(
    "arguments",
    [
        {"n_max": 0},
        {"n_max": 2},
        {"skip": 4},
        {"skip": 50},
        {"range": "B3"},
        {"range": "H20:I22"},
        {"col_names": ["x", "y"], "col_types": ["text", "skip", "guess"]},
        {"col_names": ["x", "y", "y"], "col_types": ["skip", "guess", "guess"]},
        {"col_types": ["skip", "guess", "guess"]},
    ],
    ids=str,
)
def test_read_excel_finds_the_table(agree, tmp_path, arguments):
    rows = [["a", None, "b"], [1, None, 2], [], [3, None, 4]]
    agree("readxl", "read_excel", write_book(tmp_path / "a.xlsx", rows, 3, 2), **arguments)


@pytest.mark.parametrize("na", ["", "NA"])
def test_read_excel_counts_formulas_that_give_nothing(agree, tmp_path, na):
    draft = write_book(tmp_path / "draft.xlsx", [["a", "b"], [1, 2], [None, '=""']])
    with zipfile.ZipFile(draft) as old, zipfile.ZipFile(path := tmp_path / "a.xlsx", "w") as new:
        for name in old.namelist():  # as Excel saves the result
            new.writestr(name, old.read(name).replace(b'<c r="B3"', b'<c r="B3" t="str"'))
    assert len(agree("readxl", "read_excel", path, na=na)) == 2


def test_read_excel_guesses_from_the_first_thousand_rows(agree, tmp_path):
    rows = [list("abcde"), *[[1, None, NOON, True, 1]] * 999, [1, None, NOON, True, "x"]]
    rows += [["x", 5, 7, "T"], ["12", 0, "x", "yes"], [NOON, "true", True, NOON]]
    agree("readxl", "read_excel", write_book(tmp_path / "a.xlsx", rows))


@pytest.mark.parametrize("suffix", ["xls", "xlsx"])
@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("clippy", {"sheet": 2}),
        ("datasets", {"sheet": "quakes"}),
        ("deaths", {}),
        ("deaths", {"range": "other!A5:F15"}),
        ("geometry", {}),
        *(("type-me", {"sheet": sheet}) for sheet in range(1, 5)),
    ],
    ids=str,
)
def test_read_excel_reads_what_excel_saved(r, agree, name, suffix, arguments):
    agree("readxl", "read_excel", r(f'readxl::readxl_example("{name}.{suffix}")')[0], **arguments)


WRITE = """function(path, seed) {
  set.seed(seed)
  gaps <- function(x) replace(x, sample(12, 2), NA)
  d <- tibble::tibble(
    i = gaps(rpois(12, 5)), x = gaps(rnorm(12)), l = gaps(runif(12) < 0.5),
    s = sample(c(" a ", "", "\\u00e9", NA), 12, TRUE), f = gaps(factor(sample(letters, 12))),
    day = gaps(as.Date("1950-01-01") + sample(30000, 12)), span = gaps(hms::hms(sample(9e4, 12))),
    at = gaps(as.POSIXct("1950-01-01", tz = "UTC") + sample(2e9, 12) + 0.25))
  codes <- c(1, 2, 9, sample(2, 9, TRUE))
  formats <- function(key, all, value) for (k in seq_along(all))
    d[[paste0("v", k)]] <<- `attr<-`(rep(value, 12), key, all[k])
  if (endsWith(path, "dta")) {
    refused <- haven::tagged_na("b")
    d$q <- haven::labelled(replace(codes, 3, refused), c(no = 2, yes = 1, refused = refused))
    formats("format.stata", c("%d", "%tdCCYY", "%-td", "%tC", "%tm", "%tw", "%ty"), 20000)
    haven::write_dta(d, path)
  } else if (endsWith(path, "sav")) {
    d$q <- haven::labelled_spss(codes, c(no = 2, yes = 1, refused = 9), na_values = 9)
    d$r <- haven::labelled(letters[codes], c(first = "a"))
    formats("format.spss", c("ADATE10", "EDATE10", "YMDHMS20", "DTIME11", "MOYR8"), 13e9)
    haven::write_sav(d, path, compress = c("byte", "none", "zsav")[seed])
  } else {
    formats("format.sas", c("DATE9", "MMDDYYS", "E8601DA", "E8601DT", "HHMM", "TOD", "YEAR"), 2e4)
    suppressWarnings(haven::write_sas(d, path))
  }
}"""
HAVEN = [("read_dta", "dta"), ("read_sav", "sav"), ("read_sas", "sas7bdat")]


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize(("name", "suffix"), HAVEN)
def test_haven_reads_random_files(r, agree, tmp_path, name, suffix, seed):
    r(WRITE)(str(path := tmp_path / f"a.{suffix}"), seed)
    agree("haven", name, path)


@pytest.mark.parametrize(("version", "long"), [(114, {}), (118, {"convert_strl": ["b"]})])
def test_read_dta_trims_text_of_a_fixed_width(agree, tmp_path, version, long):
    frame = pd.DataFrame(dict.fromkeys("ab", (" a ", "b\t", "")))
    frame.to_stata(path := tmp_path / "a.dta", version=version, **long)
    agree("haven", "read_dta", path)


@pytest.mark.parametrize(("name", "suffix"), HAVEN)
def test_haven_reads_what_the_programs_saved(r, agree, name, suffix):
    agree("haven", name, r(f'system.file("examples", "iris.{suffix}", package = "haven")')[0])
