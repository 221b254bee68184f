"""An edit to a constant does the same in a translation as in the script."""

import ast
import re
import types

import pytest

from pyboot.interop import translate
from tests.live.test_translation import (
    assert_same,
    run_in_r,
    run_translation,
    unformatted,  # noqa: F401
)

# A variable's value; and its edits, each as it is typed in R and in Python.
CONSTANTS = {
    "B": ("40", {"25": "25", "110": "110"}),
    "n": ("12", {"9": "9", "30": "30"}),
    "k": ("2", {"1": "1", "3": "3"}),
    "one": ("1", {"2": "2"}),
    "shift": ("0", {"2.5": "2.5", "-3": "-3"}),
    "power": ("2", {"0.5": "0.5", "-1": "-1"}),
    "alpha": ("0.1", {"0.25": "0.25"}),
    "flag": ("TRUE", {"FALSE": "False"}),
    "word": ("'a'", {"'b'": "'b'"}),
    "column": ("'mpg'", {"'hp'": "'hp'"}),
    "p": ("c(3, 1)", {"c(2, 4, 1)": "np.array([2, 4, 1])"}),
    "probs": ("c(0.1, 0.9)", {"c(0.2, 0.5, 0.7)": "np.array([0.2, 0.5, 0.7])"}),
    "s": ("1:10", {"1:13": "np.arange(1, 14)", "-2:5": "np.arange(-2, 6)"}),
    "x": (
        "c(4, 8, 15, 16, 23, 42)",
        {
            "c(4.5, -8, 0, 16, 2, 7)": "np.array([4.5, -8, 0, 16, 2, 7])",
            "c(3, 1, 4, 1, 5, 9, 2, 6, 5, 3)": "np.array([3, 1, 4, 1, 5, 9, 2, 6, 5, 3])",
            "c(7, 2, 9, 5)": "np.array([7, 2, 9, 5])",
        },
    ),
}
FOLLOWING = """
sort(replicate(B, mean(sample(x, replace = TRUE))))[c(B * alpha / 2, B * (1 - alpha / 2))]
{ r <- sort(rnorm(B)); c(r[B * alpha / 2], r[ceiling(B * (1 - alpha))], r[B], r[-(1:k)]) }
{ r <- numeric(B); for (b in 1:B) r[b] <- median(sample(x, length(x), TRUE)); r }
{ r <- matrix(NA, B, k); for (b in 1:B) r[b, ] <- rnorm(k); colMeans(r) }
{ r <- matrix(0, 3, length(x)); for (b in 1:3) r[b, ] <- sample(x); r }
{ r <- NULL; for (b in seq_len(B)) r <- rbind(r, c(b, sum(x))); colMeans(r) }
{ m <- length(x); j <- numeric(m); for (i in 1:m) j[i] <- mean(x[-i]); (m - 1) * var(j) }
{ m <- length(x); c(x[m], x[m / 2], x[2:m], x[-m], x[1:(m - 1)], sum(x) / m) }
c(x[length(x)], x[length(x) / 2], x[2:length(x)], sample(x, length(x) / 2), x[1:3])
c(rep(1, length(x) / 2), numeric(length(x) * 0.5), seq_len(length(x) / 2), head(x, length(x) / 2))
c(rep(x, k), rep(x, each = k), rep(k, n), rep(1:2, length.out = n), rep(p, p), rep(1:2, c(k, n)))
c(seq(1, n, by = k), seq(0, 1, length.out = n), seq(n, 1, by = -k), seq(shift, 5), k:n, shift:2)
c(seq(1, length(x), by = length(x) / 2), seq(1, n, by = length(p) - 1), seq(1, n, by = one))
c(cbind(1, x), cbind(x, x^2, k), rbind(x, 0), cbind(1, rev(x) * 2), cbind(1, s), cbind(1:2, s))
c(matrix(x, ncol = 2), matrix(x, 2, byrow = TRUE), matrix(shift, k, n), matrix(rnorm(n * k), n))
c(dim(matrix(x, 2)), diag(k), diag(length(x)), array(0, c(k, length(x))), outer(x, p))
c(matrix(rnorm(n * one), n)[, one], rnorm(one), x[one], x[-one], x[1:one])
rowMeans(matrix(1, 2, one))
c(quantile(x, probs), quantile(x, c(alpha, 1 - alpha)), quantile(x, alpha), quantile(s, probs)[2])
c(x[p], x[-p], x[k], x[-k], sort(x)[k + 1], head(x, k), tail(x, k), x[seq_len(k)])
c(x - shift, x / k, abs(x + 9)^power, x %/% k, n / k, k^power, x %% k, shift * x, -shift)
c(round(x / 7, k), signif(x / 7, k), floor(x / k), ceiling(x), as.integer(x), trunc(x), round(x))
c(floor(shift), as.integer(shift), max(shift, k), abs(shift), sqrt(abs(shift)), log(n, k + 1))
c(sum(x), cumsum(x), prod(x), range(x), diff(x), diff(x, k), diff(x, differences = k), rank(x))
c(sum(s), mean(s), s[k], rev(s), length(s), s * 2, s[s > 2], sample(s), sum(s^2), sqrt(abs(s)))
c(ifelse(x > n, x, shift), ifelse(x > 5, c(1, 2), 0), x * c(1, -1), pmax(x, shift))
x[c(TRUE, FALSE)]
{ y <- x; y[k] <- shift; y[p] <- 0.5; y[y > n] <- alpha; y[1:2] <- c(k, n); y }
{ y <- numeric(length(x)); y[] <- x; y[seq_along(x)] <- 1:2; y[1:length(x)] + x }
{ d <- data.frame(x, g = c('a', 'b')); c(d$x[d$g == word], nrow(d), d[nrow(d), 1], d$x[k]) }
{ d <- data.frame(x); d$one <- 1; d$g <- 1:2; d$id <- 1:nrow(d); unlist(d) }
c(mean(mtcars[[column]]), mtcars[k, column], mtcars[1:k, k], colMeans(mtcars[, p]))
c(if (flag) k else n, ifelse(flag, 1, 2), flag + 1, !flag, if (shift) 1 else 2, isTRUE(flag))
c(sort(x, decreasing = flag), sample(x, 3, replace = flag), mean(c(x, NA), na.rm = flag))
c(switch(word, a = 1, b = 2), switch(k, 5, 6, 7), c(a = 1, b = 2)[word], list(a = 3, b = 4)[[word]])
c(sapply(1:k, function(j) j * n), sapply(x, function(e) e + shift), sapply(p, function(j) x[j]))
c(replicate(k, rnorm(2)), mapply(function(a, b) a * b, x, x))
c(sum(x > n), which(x == max(x)), tabulate(p, 5), choose(n, k), combn(4, k), x %in% p)
{ f <- function(v, by = k) v[by] * length(v); c(f(x), f(s), f(x, 3)) }
{ i <- 0; while (i < n) i <- i + k; for (j in p) i <- i + x[j]; i }
{ b <- boot::boot(x, function(d, i) mean(d[i]), B); c(b$t0, b$t, b$t[B]) }
paste(k, n, alpha, word, flag, length(x), B * alpha, shift)
c(sprintf('%d of %d', k, length(x)), paste0(100 * (1 - alpha), '%'), as.character(length(x)))
c(c('6', '4', '10') == length(x), c('1', '2') == k, as.logical(length(x) - 4), length(x) == 6)
"""
# Here a variable is an option that decides the code.
DECIDING = """
sum(c(x, NA), na.rm = flag)
apply(matrix(1:6, 2), 2 - flag, sum)
matrix(1:6, 2, byrow = flag)
sapply(1:2, function(j) j, simplify = flag)[[1]]
"""


def edits_of(lines):
    """Yield a script, its edited form, and the edited variable with its new value in Python."""
    for line in lines.strip().split("\n"):
        values = {
            name: CONSTANTS[name][0] for name in re.findall(r"\w+", line) if name in CONSTANTS
        }
        for name in values:
            for in_r, in_python in CONSTANTS[name][1].items():
                yield script(values, line), script(values | {name: in_r}, line), name, in_python


def script(values, line):
    opening = "".join(f"{name} <- {value}\n" for name, value in values.items())
    return f"{opening}set.seed(1)\nresult <- {line}"


def edited(translation, name, value):
    tree = ast.parse(translation.code)
    assignments = (node for node in tree.body if isinstance(node, ast.Assign))
    first = next(node for node in assignments if ast.unparse(node.targets[0]) == name)
    first.value = ast.parse(value, mode="eval").body
    return types.SimpleNamespace(code=ast.unparse(tree))


@pytest.mark.usefixtures("unformatted")
def test_an_edited_constant_gives_what_it_gives_in_r(tmp_path):
    cases, translations = list(edits_of(FOLLOWING)), {}
    in_r = run_in_r([(after, ["result"]) for _, after, _, _ in cases], tmp_path)
    for (before, after, name, value), expected in zip(cases, in_r, strict=True):
        assert expected is not None, f"R fails at {after}"
        if before not in translations:
            translations[before] = translate(before)
        assert translations[before].gaps == (), before
        found = run_translation(edited(translations[before], name, value))
        assert_same(found["result"], expected[0], f"{after}\n{translations[before]}")


@pytest.mark.parametrize("line", DECIDING.strip().split("\n"))
@pytest.mark.usefixtures("unformatted")
def test_an_edited_option_that_decided_the_code_stops_the_script(line):
    translation = translate(script({"x": "1:3", "flag": "TRUE"}, line))
    run_translation(translation)
    with pytest.raises(AssertionError, match="is written for this value"):
        run_translation(edited(translation, "flag", "False"))
