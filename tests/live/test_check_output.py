"""What a script prints, writes and draws is compared or listed."""

import pytest

from pyboot._cli.main import main
from pyboot.interop import check
from tests.live.checking import said, verdict

PRINTING = """main <- function() {
  x <- c(3, 1, 4, 1, 5, 9, 2, 6)
  cat("mean", mean(x), "sd", sd(x), "\\n")
  message("largest: ", max(x))
  cat("half", 0.5, "\\n", file = stderr())
  suppressMessages(message("never 77"))
  warning("not output 88")
}
main()
quantile(mtcars$mpg, c(0.025, 0.975))
table(mtcars$cyl)
summary(mtcars$wt)
print(round(cor(mtcars$mpg, mtcars$wt), 2))
t.test(mtcars$mpg)$p.value < 0.05
matrix(1:60 / 7, 2)
head(women, 2)
coef(summary(lm(mpg ~ wt, mtcars)))[, 1:2]
which.max(mtcars$hp)
rownames(mtcars)[which.min(mtcars$mpg)]
system.time(for (k in 1:9) k)
str(women)
summary(women)
"""
PRINTING_PORT = """import sys
import numpy as np, pandas as pd
from pyboot import datasets, rstats
np.set_printoptions(precision=10); pd.set_option("display.precision", 8)
cars = datasets.load("mtcars")
women = pd.DataFrame({"height": range(58, 73), "weight": [
    115, 117, 120, 123, 126, 129, 132, 135, 139, 142, 146, 150, 154, 159, 164]})
x = np.array([3, 1, 4, 1, 5, 9, 2, 6])
print(f"mean = {x.mean()}, sd = {x.std(ddof=1)}")
print("largest:", x.max(), file=sys.stderr)
print("half", 0.5)
print(np.quantile(cars.mpg, [0.025, 0.975]))
print(cars.cyl.astype(int).value_counts())
print(cars.wt.describe())
print(cars.mpg.corr(cars.wt))
print(rstats.t_test(cars.mpg).p_value < 0.05)
print((np.arange(1, 61) / 7).reshape(30, 2).T)
print(women.head(2))
print(rstats.lm("mpg ~ wt", cars).summary().coefficients.iloc[:, :2])
print(cars.hp.argmax())
print(cars.mpg.idxmin())
print(women.describe())
"""
SLIPS = {
    "in main()": ("ddof=1", "ddof=0", "differs", "where R prints 2.748376 (sd)"),
    "sixth digit": ("ddof=1)", "ddof=1) * 1.00001", "differs", "where R prints 2.748376"),
    "message": ("x.max(),", "x.min(),", "differs", "prints 1 where R prints 9 (largest)"),
    "zeros that R drops": ('"half", 0.5', '"half", 0.54', "differs", "0.54 where R prints 0.5"),
    "fewer digits": ("{x.std(ddof=1)}", "{x.std(ddof=1):.2f}", "in part", "agrees to fewer digits"),
    "swapped labels": ("mean = {x.mean()}, sd", "sd = {x.mean()}, mean", "in part", "label of"),
    "swapped": ("[0.025, 0.975]", "[0.975, 0.025]", "in part", "a.R:10, printed"),
    "counts": ("value_counts()", "value_counts() + 1", "differs", "a.R and line 13 of a.py"),
    "summary": ("cars.wt.describe", "(cars.wt * 1.01).describe", "differs", "line 12 of a.R"),
    "rounded": ("corr(cars.wt)", "corr(cars.disp)", "differs", "where R prints -0.87"),
    "truth": ("< 0.05", "> 0.05", "differs", "prints False where R prints TRUE"),
    "transposed": ("(30, 2).T", "(30, 2)", "in part", "a.R:15, printed"),
    "not printed": ("print(women.head(2))", "", "in part", "the port does not print 58"),
    "a word": ("idxmin", "idxmax", "in part", 'does not print "cadillac"'),
}  # fmt: skip


def test_printed_numbers_match_in_pythons_own_layout(quickly):
    report = quickly(PRINTING, PRINTING_PORT)
    assert report.complete, report
    assert "98 of 98 printed numbers" in said(report)


@pytest.mark.parametrize("slip", SLIPS)
def test_a_printed_slip_is_found(quickly, slip):
    right, wrong, expected, words = SLIPS[slip]
    assert PRINTING_PORT.count(right) == 1
    report = quickly(PRINTING, PRINTING_PORT.replace(right, wrong))
    assert verdict(report) == expected, report
    assert words in said(report)


def test_the_names_in_lists_and_tables_are_no_results(quickly):
    original = """ys <- rep(0:1, c(25, 26)); table(ys)
list(a = c(u = 1.5, v = 2.5), b = c(u = 4, v = 3))"""
    port = """import pandas as pd
ys = [0] * 25 + [1] * 26; print([25, 26])
print(pd.DataFrame({"a": [1.5, 2.5], "b": [4, 3]}, ["u", "v"]))"""
    assert quickly(original, port).complete
    assert not quickly(original, port.replace("[4, 3]", "[3, 4]")).complete


def test_columns_under_each_others_names_and_a_wrong_word_do_not_match(quickly):
    original = """print(data.frame(a = c(1.5, 2.5), b = c(3, 4)))
cat("Decision:", if (pi > 3) "keep" else "drop", "at", 0.05, "\\n")"""
    port = """import pandas
print(pandas.DataFrame({"a": [1.5, 2.5], "b": [3, 4]}), "\\nWe keep it, at 0.05")"""
    assert quickly(original, port).complete
    assert not quickly(
        original, port.replace('"a": [1.5, 2.5], "b"', '"b": [1.5, 2.5], "a"')
    ).complete
    assert not quickly(original, port.replace("keep", "drop")).complete


def test_a_clock_excuses_only_itself(quickly):
    original = """main <- function() cat("mean", mean(1:4), "\\n")
system.time(main())
began <- proc.time(); cat("took", (proc.time() - began)[3] + 7, "\\n")
v <- nchar(basename(file.path(getwd(), c("ab", "c"))))
"""
    assert quickly(original, "print('mean', 2.5); v = [2, 1]").complete
    assert not quickly(original, "print('mean', 2.6); v = [2, 1]").complete
    assert not quickly(original, "print('mean', 2.5); v = [2, 3]").ok


WRITING = """out <- data.frame(group = c("a", "b"), mean = c(1, 2) / 3, ok = c(TRUE, NA))
write.csv(out, "out.csv")
cat("estimate", 2 / 3, "\\n", file = "log.txt", append = TRUE)
rm(out)
"""
WRITING_PORT = """import pandas as pd
out = pd.DataFrame({"group": ["a", "b"], "mean": [1 / 3, 2 / 3], "ok": [True, None]})
out.to_csv("out.csv", index=False)
with open("log.txt", "a") as log:
    print("estimate:", 2 / 3, file=log)
"""


@pytest.mark.parametrize(
    ("right", "wrong", "expected", "words"),
    [
        ("", "", "matches", "2 of 2 files"),
        ("index=False", "sep=';'", "matches", "2 of 2 files"),
        ("out.to_csv", "out.assign(mean=[0.5, 2 / 3]).to_csv", "differs", 'row 1 of column "mean"'),
        ("out.to_csv", "out[:1].to_csv", "differs", "ends after 1 rows in Python"),
        ("out.to_csv", "out[::-1].to_csv", "differs", "has b in Python and a in R"),
        ("out.to_csv", "out.drop(columns='ok').to_csv", "in part", 'has no column "ok"'),
        ("out.to_csv", "out.round(2).to_csv", "in part", "agrees to fewer digits"),
        ('"out.csv"', '"other.csv"', "in part", "a.R:2, out.csv: the port does not write"),
        ('"estimate:", 2', '"estimate:", 1', "differs", "log.txt: the port prints 0.33"),
    ],
)
def test_written_files_are_compared_and_rs_copy_is_kept(
    quickly, tmp_path, right, wrong, expected, words
):
    quickly(WRITING, "")
    (tmp_path / "out.csv").write_text("R's copy")
    report = quickly(WRITING, WRITING_PORT.replace(right, wrong))
    assert verdict(report) == expected, report
    assert words in said(report)
    assert (tmp_path / "out.csv").read_text() == "R's copy"
    assert not list(tmp_path.glob("*.kept"))


def test_a_port_may_read_what_r_wrote_but_has_not_then_written_it(quickly):
    report = quickly(WRITING, "import pandas; out = pandas.read_csv('out.csv')")
    assert verdict(report) == "in part"
    assert "out.csv: the port does not write this file" in said(report)


BY_HAND = """B <- 200
set.seed(1)
study <- function() {
  x <- rnorm(9)
  means <- numeric(B)
  for (b in 1:B) {
    e <- sample(x, replace = TRUE)
    means[b] <- mean(e) + runif(1)
  }
  sd(means)
}
se <- study()
"""
BY_HAND_PORT = """from pyboot import rstats, set_seed
B = 200
set_seed(1)
def study():
    x = rstats.rnorm(9)
    means = []
    for _ in range(B):
        e = rstats.sample(x, replace=True)
        means.append(e.mean() + rstats.runif(1)[0])
    return rstats.sd(means)
se = study()
"""


def test_a_bootstrap_inside_a_function_is_followed_to_the_line_where_it_parts(quickly):
    assert quickly(BY_HAND, BY_HAND_PORT).complete
    report = quickly(BY_HAND, BY_HAND_PORT.replace("runif(1)", "rexp(3)"))
    assert report.causes == ("stream", "variable")
    assert "They part at line 8 of a.R" in said(report)
    assert "and line 9 of a.py" in said(report)


def test_a_port_with_no_bootstrap_at_all_differs(quickly):
    report = quickly(BY_HAND, "B = 200")
    assert verdict(report) == "differs"
    assert "the port draws none" in said(report)
    assert "se: the port has no variable of this name" in said(report)


def test_draws_that_only_a_plot_shows_are_still_followed(quickly):
    port = "from pyboot import rstats; n = 5; rstats.rnorm({})"
    assert quickly("n <- 5; hist(rnorm(50))", port.format(50)).complete
    assert verdict(quickly("n <- 5; hist(rnorm(50))", port.format(40))) == "in part"


def test_to_choose_a_generator_is_no_draw_but_draws_before_a_second_seed_are(quickly):
    original = """RNGkind(sample.kind = "Rounding")
main <- function() { library(boot); set.seed(1); hist(sample(9)); set.seed(2); runif(1) }
u <- main()"""
    port = """from pyboot import *
set_seed(1, sample_kind="Rounding"); rstats.sample(range(9)); set_seed(2); u = rstats.runif(1)"""
    assert quickly(original, port).complete
    assert verdict(quickly(original, port.replace("9", "8"))) == "in part"


GROUPS = """library(boot); set.seed(1)
for (k in c(4, 6, 8)) b <- boot(mtcars$mpg[mtcars$cyl == k], function(x, i) mean(x[i]), 99)
print(boot.ci(b, type = "perc")$percent[4:5])
print(boot.ci(b, type = "basic")$basic[4:5])
"""
GROUPS_PORT = """from pyboot import *
set_seed(1); cars = datasets.load("mtcars")
for k in (4, 6, 8):
    b = boot(cars.mpg[cars.cyl == k].to_numpy(), lambda x, i: x[i].mean(), 99)
ci = boot_ci(b, type=["basic", "perc"])
print(ci.limits("perc"), ci.limits("basic"))
"""


def test_one_call_may_give_the_intervals_of_two(quickly):
    report = quickly(GROUPS, GROUPS_PORT)
    assert report.complete, report
    assert "the same intervals, from more calls or fewer" in said(report)
    assert not quickly(GROUPS, GROUPS_PORT.replace('"perc"])', '"perc"], conf=0.9)')).ok


def test_groups_in_another_order_are_named_as_that(quickly):
    report = quickly(GROUPS, GROUPS_PORT.replace("(4, 6, 8)", "(6, 4, 8)"))
    assert report.causes == ("order",)
    assert "the same calls in another order" in said(report)


def test_marks_are_listed_and_only_strict_fails_on_what_was_not_compared(quickly, tmp_path, capsys):
    original = "x <- 1\nplot(x)"
    assert quickly(original, "# CHECK (line 1): a doubt\nx = 1").complete
    report = quickly(
        original, "x = 1\n# NOT TRANSLATED (line 2): no plot\n# CHECK (line 1): a doubt"
    )
    assert (report.ok, report.complete) == (True, False)
    assert "a.R:1, marked: CHECK: a doubt a.R:2, marked: NOT TRANSLATED: no plot" in said(report)
    files = [str(tmp_path / name) for name in ("a.reference", "a.py")]
    assert [main(["check", *flags, *files]) for flags in ([], ["--strict"])] == [0, 1]
    assert "agrees in part" in capsys.readouterr().out


@pytest.mark.parametrize(("printed", "expected"), [("2.6", "in part"), ("2.5", "matches")])
def test_a_number_is_not_paired_by_its_place_with_one_in_a_sentence(tmp_path, printed, expected):
    (tmp_path / "a.Rmd").write_text("```{r}\nx <- 1:4\n```\n\nThe mean is `r mean(x)`.\n")
    (tmp_path / "a.py").write_text(f"x = [1, 2, 3, 4]\nprint({printed})\n")
    report = check(tmp_path / "a.Rmd", tmp_path / "a.py")
    assert verdict(report) == expected, said(report)


def test_the_other_branch_is_noticed_though_it_has_the_same_words(quickly):
    original = 'p <- 0.01\nif (p < 0.05) cat("Significant\\n") else cat("Not significant\\n")\n'
    assert quickly(original, "p = 0.01; print('significant')").complete
    assert verdict(quickly(original, "p = 0.01; print('not significant')")) == "differs"


def test_an_empty_file_is_no_picture(quickly):
    original = 'x <- 1; pdf("a.pdf"); plot(x); dev.off()\n'
    assert "the port's is empty" in said(quickly(original, "x = 1; open('a.pdf', 'w').close()"))


def test_a_wide_tibble_numbers_the_rows_of_each_part(quickly):
    original = """print(width = Inf, tibble::as_tibble(
  outer(1:2, setNames(1:8 * 11.5, paste0("a_long_name_", letters[1:8])))))
"""
    port = """import numpy as np, pandas as pd
pd.set_option("display.max_columns", None)
cells = np.outer([1, 2], np.arange(1, 9) * 11.5)
print(pd.DataFrame(cells, columns=[f"a_long_name_{letter}" for letter in "abcdefgh"]))
"""
    assert quickly(original, port).complete
    assert not quickly(original, port.replace("[1, 2]", "[2, 1]")).complete


def test_numbers_that_name_a_vector_are_read_in_a_loop_that_also_writes_text(quickly):
    original = 'for (k in 1) { cat("Doses\\n"); print(c("2" = 1.5, "5" = 2.5, "10" = 4.5)) }\n'
    port = "import pandas as pd; print('Doses'); print(pd.Series([1.5, 2.5, 4.5], [2, 5, 10]))"
    assert quickly(original, port).complete
    assert not quickly(original, port.replace("1.5, 2.5", "2.5, 1.5")).complete


def test_a_description_at_the_end_of_a_pipe_is_left_out(quickly):
    assert quickly("library(dplyr); x <- 1; cars %>% glimpse()\n", "x = 1").complete


def test_the_numbers_in_a_tibbles_text_belong_to_their_own_column(quickly):
    original = """tibble::tibble(
  term = c("Nausea", "Rash"), A = c("1 (25%)", "0 (0%)"), B = c("2 (40%)", "3 (60%)"))
"""
    port = """import pandas as pd
cells = {"A": ["1 (25%)", "0 (0%)"], "B": ["2 (40%)", "3 (60%)"]}
print(pd.DataFrame({"term": ["Nausea", "Rash"], **cells}))
"""
    assert quickly(original, port).complete
    assert not quickly(
        original, port.replace('"A"', '"C"').replace('"B"', '"A"').replace('"C"', '"B"')
    ).complete
