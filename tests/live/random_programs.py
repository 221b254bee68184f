"""Small R programs, made at random from the constructs that translations get wrong.

A template's <slots> are filled from the rule of that name. Results go to r1, r2 and so on.
"""

import random
import re

# Each rule has plain choices, and ones that hold further slots.
RULES = {
    "small": ("1 | 2 | 3 | 2L", ""),
    "number": (
        "1 | 2 | 3 | 0.5 | -2 | 7 | 0 | 2.5 | a | b | n | k",
        "<number> <arithmetic> <number> | (<number>) | -<number> | <number>^2 | <summary>(<vector>)"
        " | sum(<mask>) | length(<vector>) | x[<place>] | w[[<place>]] | m[<row>, <row>]"
        " | m[<place>] | d$u[<place>] | d[<place>, <row2>] | l$first | l[['first']] | l$fir"
        " | mean(<vector>, na.rm = TRUE) | sum(<vector>, na.rm = TRUE) | which.max(<vector>)"
        " | (if (<test>) <number> else <number>) | nrow(<matrix>) | nrow(<frame>) | abs(<number>)"
        " | scaled(<number>) | scaled(<number>, <number>) | scaled(by = <number>, <number>)"
        " | floor(<number>) | round(<number>) | as.integer(<number>) | named[['q']] | runif(1)"
        " | mean(split(x, d$g)$b) | sum(unlist(list(x, 2, y)[-<small>]))"
        " | switch(d$g[k], a = <number>, b = , c = 4) | switch(k, <number>, <number>)"
        " | max(<number>, <number>) | (<test>) + (<test>) | sum(<matrix>) | <vector>[<small>]"
        " | nlevels(<factor>) | <table>[[1]] | <table>['b'] | max(<table>) | length(<table>)"
        " | sum(is.na(<vector>)) | tapply(x, <groups>, <summary>)['a'] | length(<list>)"
        " | table(<groups>, <groups>)[1, 1] | which.min(<vector>) | sum(<list>[[1]])"
        " | ncol(<matrix>)"
        " | sd(<vector>, na.rm = TRUE) | mean(<mask>, na.rm = TRUE) | max(<vector>, na.rm = TRUE)",
    ),
    "arithmetic": ("+ | - | * | / | %% | %/% | + | -", ""),
    "comparison": ("< | > | <= | >= | == | !=", ""),
    "summary": ("sum | mean | max | min | median | var | prod", ""),
    "row2": ("1 | 2", ""),
    "row": ("1 | 2 | k", ""),
    "place": ("1 | 2 | 3 | 5 | k | n | n + 1 | 2.7 | length(y) | k * 2", ""),
    "test": (
        "TRUE | FALSE | a > b | n == 0",
        "<number> <comparison> <number> | !<test> | (<test> && <test>) | (<test> || <test>)"
        " | any(<mask>) | all(<mask>) | <number> %in% <vector> | is.na(<number>)",
    ),
    "mask": (
        "x > 2 | w > 0 | z > 1 | c(TRUE, FALSE) | y >= 2 | is.na(z) | d$g == 'b'",
        "<vector> <comparison> <number> | <vector> <comparison> <vector> | !(<mask>)"
        " | (<mask> & <mask>) | xor(<mask>, <mask>) | <vector> %in% <vector>"
        " | <factor> == 'a' | <groups> != 'b' | <groups> %in% c('a', 'c') | is.na(<vector>)"
        " | duplicated(<vector>) | is.na(<factor>) | sapply(<vector>, function(e) e > <number>)",
    ),
    "index": (
        "1:2 | 2:n | -1 | -k | -n | c(1, 3) | c(3, 1, 1) | -c(1, 2) | -(1:2) | n:1 | 0 | 0:2 | p"
        " | -p | seq_len(n) | c(TRUE, FALSE) | 1:n - 1 | 1:(n - 1) | k | n | 2:8 | -seq_len(n)",
        "<mask> | which(<mask>) | -which(<mask>) | order(<vector>) | sample(3) | <place>:<place>",
    ),
    "rows": ("1:2 | -1 | c(2, 1) | k | -k | c(TRUE, FALSE) | 2 | 2:1 | 1:k", ""),
    "vector": (
        "x | y | w | z | x | w | 1:3 | 1:n | n:1 | c(1, 2) | -1:2 | d$u | d$v | l$second | p",
        "<vector> <arithmetic> <vector> | <vector> <arithmetic> <number> | (<vector>)^2"
        " | <number> <arithmetic> <vector> | -<vector> | <name>[<index>] | <name>[<index>]"
        " | (<vector>)[<index>] | c(<vector>, <number>) | c(<vector>, <vector>) | rev(<vector>)"
        " | sort(<vector>) | order(<vector>) | cumsum(<vector>) | diff(<vector>) | which(<mask>)"
        " | rep(<vector>, <small>) | rep(<vector>, each = <small>) | rep(<number>, n)"
        " | seq(<small>, <place>) | seq(0, 1, by = 0.25) | seq(<number>, <number>, length.out = 3)"
        " | seq_along(<vector>) | ifelse(<mask>, <vector>, <number>) | pmax(<vector>, <number>)"
        " | m[<row>, ] | m[, <row>] | m[<rows>, <row>] | m[<index>] | as.vector(<matrix>)"
        " | colSums(<matrix>) | rowMeans(<matrix>) | apply(<matrix>, <row2>, <summary>)"
        " | sapply(<vector>, function(e) e * <number>) | sapply(1:3, function(j) x[j] + j)"
        " | head(<vector>, <small>) | tail(<vector>, <small>) | head(<vector>, -1) | rank(<vector>)"
        " | unique(<vector>) | <frame>$u | <frame>[, 2] | d[<index>, 'v'] | zeroed(<vector>)"
        " | scaled(<vector>) | picked(<vector>, <index>) | sample(x) | sample(<vector>, 2, TRUE)"
        " | rnorm(<small>) | replicate(2, sum(sample(x, 2))) | range(<vector>) | (<mask>) * 1"
        " | with(<frame>, u - v) | as.vector(tapply(d$u, d$g, mean)) | as.vector(table(d$g))"
        " | unname(named[c('r', 'p')]) | setdiff(<vector>, <vector>) | as.numeric(factor(d$g))"
        " | <table> | as.vector(<table>) | as.integer(<factor>)"
        " | sapply(<list>, <summary>) | unlist(<list>) | sapply(<list>, length)"
        " | ave(x, <groups>) | tapply(<name>, <groups>, <summary>)"
        " | vapply(<list>, function(e) sum(e) + <number>, numeric(1)) | do.call(c, <list>)"
        " | mapply(function(e, j) e * j, <vector>, <vector>) | sort(<vector>, decreasing = TRUE)"
        " | order(<groups>, -x) | order(<vector>, decreasing = TRUE)"
        " | match(<vector>, <vector>)"
        " | x[<factor> == 'b'] | z[!is.na(z)] | as.vector(na.omit(z))"
        " | ifelse(is.na(z), <number>, z)"
        " | rowSums(<matrix>, na.rm = TRUE) | sapply(d[, 1:2], <summary>) | cummax(<vector>)",
    ),
    "factor": (
        "f | f | factor(d$g) | factor(z > 1) | factor(d$g, levels = c('c', 'e', 'a', 'b'))",
        "cut(<name>, c(-5, 1, 4, 9)) | factor(<name>) | sample(<factor>) | rev(<factor>)"
        " | droplevels(<factor>) | f[<index>] | sort(<factor>) | relevel(f, 'a')",
    ),
    "groups": ("f | d$g | x > 2 | z > 1", "<factor> | ifelse(w > <number>, 'a', 'b') | <name>"),
    "table": (
        "table(f) | table(d$g) | table(z)",
        "table(<groups>) | table(<groups>, useNA = 'ifany') | prop.table(<table>) | sort(<table>)"
        " | table(<vector>) | cumsum(<table>) | rev(<table>)",
    ),
    "list": (
        "list(x, y) | split(x, f) | l | list(one = w, two = z)",
        "split(<name>, <groups>) | lapply(<list>, function(e) e * <number>) | list(<vector>, y)"
        " | lapply(1:n, function(j) x[-j]) | lapply(<list>, rev)",
    ),
    "name": ("x | y | w | z", ""),
    "matrix": (
        "m | m | t(m) | matrix(1:4, 2) | matrix(x, ncol = 2) | matrix(w, 2, byrow = TRUE)",
        "(<matrix> <arithmetic> <number>) | (m * y) | (m - <vector>) | cbind(<vector>, <vector>)"
        " | rbind(<vector>, <number>) | m[<rows>, , drop = FALSE] | m[, -1] | m[2:1, 1:2]"
        " | (t(m) %*% m) | outer(<vector>, y) | sapply(1:2, function(j) y * j) | cbind(m, <number>)"
        " | apply(m, 1, function(e) e * 2) | as.matrix(d[, 1:2]) | matrix(<vector>, 2, 3)"
        " | table(<groups>, <groups>) | do.call(rbind, lapply(1:n, function(j) y + j))"
        " | rbind(<matrix>, <vector>) | cbind(<matrix>, <vector>) | rbind(m, m * <number>)"
        " | sapply(<list>, range) | replicate(<small>, sample(x, 3)) | cbind(1, <vector>)"
        " | apply(<matrix>, 2, range) | prop.table(table(<groups>, <groups>), <row2>)",
    ),
    "frame": (
        "d | d | d[-1, ] | d[c(2, 2, 1), ]",
        "d[<index>, ] | subset(d, u > <number>) | d[order(d$v), ] | head(d, <small>)"
        " | transform(d, u = u + <number>) | rbind(d, d[<rows>, ])"
        " | cbind(d, s = <name>) | do.call(rbind, split(d, d$g)) | d[order(<groups>, d$u), ]"
        " | rbind(d, data.frame(u = <number>, v = 0, g = 'e')) | na.omit(transform(d, u = z))",
    ),
    "change": (
        "b <- b + 1 | x[2] <- 10 | y <- x | w <- rev(w)",
        "<name>[<index>] <- <number> | <name>[<place>] <- <number> | <name>[<index>] <- <vector>"
        " | <name> <- <vector> | a <- <number> | <number> -> b | n <- sum(x > <number>, na.rm = T)"
        " | m[<row>, <row>] <- <number> | m[<row>, ] <- <vector> | m[, <row>] <- <number>"
        " | m[m > <number>] <- 0 | m[<place>] <- <number> | d$u[<index>] <- <number>"
        " | d$v <- d$u * <number> | d[<row>, 'u'] <- <number> | d <- <frame> | l$first <- <number>"
        " | l$second[<place>] <- <number> | w <- x; w[1] <- <number> | z[is.na(z)] <- <number>"
        " | e <- d; e$u[1] <- 0 | e <- l; e$second[1] <- 0 | e <- m[1, ]; e[1] <- 0 | counted()"
        " | b <- x[<place>] <- x[1] + <number> | w <- y <- <vector> | a <- l$first <- <number>"
        " | <name>[8] <- 1 | y <- c(y, <number>) | e <- x[1:3]; e[2] <- 0 | p <- rev(p)"
        " | f <- <factor> | f[<place>] <- 'a' | f[<place>] <- NA | <name>[<index>] <- NA"
        " | m <- rbind(m, <number>) | d[nrow(d) + 1, ] <- list(<number>, 0, 'b')",
    ),
    "statement": (
        "",
        "<change> | <change> | <change> | if (<test>) { <change> } else { <change> }"
        " | if (<test>) { <change> } | for (i in 1:n) { a <- a + i; <change> }"
        " | for (i in seq_along(x)) x[i] <- x[i] + <number> * i"
        " | for (i in 2:length(w)) w[i] <- w[i - 1] + w[i]"
        " | y <- c(); for (i in 1:3) y[i] <- <number> + i"
        " | y <- NULL; for (v in <vector>) y <- c(y, v * 2)"
        " | y <- numeric(3); for (i in 1:3) y[i] <- mean(x[-i]); b <- i"
        " | for (i in 1:2) for (j in 1:3) m[i, j] <- i * <number> + j"
        " | for (i in 1:4) { if (i == k) next; if (i > 3) break; <change> }"
        " | j <- 0; while (j < <small>) { j <- j + 1; <change> }"
        " | j <- 1; repeat { a <- a + x[j]; j <- j + 1; if (j > k) break }"
        " | h <- function(v) 0; for (i in 1:2) { h <- function(v) v * i; a <- h(a) }; b <- h(2)"
        " | e <- m; for (i in 1:n) { e <- <number>; a <- a + e }"
        " | h <- function(v, s = <number>) { <change>; sum(v) * s + a }; b <- h(<vector>)"
        " | e <- NULL; for (i in 1:n) e <- rbind(e, c(i, <number>)); w <- colMeans(e)"
        " | e <- matrix(NA, 3, 2); for (i in 1:3) e[i, ] <- range(<vector>); w <- e[, 2]"
        " | e <- list(); for (i in 1:2) e[[i]] <- <vector>; w <- unlist(e)"
        " | for (v in levels(f)) a <- a + sum(x[f == v], na.rm = TRUE)",
    ),
    # Values that are gathered on some paths only.
    "gathering": (
        "",
        "e <- <empty>; s <- list(); <flow>; b <- b + sum(cumsum(c(e, unlist(s), length(s))))"
        " | e <- <empty>; s <- list(); h <- function() { <flow>; if (<check>) return(e)"
        "; unlist(s) }; b <- sum(cumsum(c(0, h())))",
    ),
    "empty": ("NULL | c() | numeric(0) | integer(0) | 1", ""),
    "flow": (
        "<note>",
        "<flow>; <flow> | if (<check>) { <flow> } | if (<check>) { <flow> } else { <flow> }"
        " | for (i in 1:4) { <turn>; <turn> } | for (i in x) { <turn> }"
        " | for (i in seq_len(n)) { <turn> } | i <- 0; while ((i <- i + 1) < 4) { <turn> }"
        " | tryCatch({ <flow>; if (<check>) stop('no'); <note> }, error = function(err) a <<- -a)"
        " | q <- try({ if (<check>) stop('no'); a + 1 }, silent = TRUE)"
        "; if (inherits(q, 'try-error')) { <note> } else b <- q"
        " | q <- if (<check>) a; if (!is.null(q)) { b <- q; <note> }",
    ),
    "turn": (
        "<note> | e <- c(e, i) | s[[length(s) + 1]] <- i",
        "if (i > <small>) { <turn>; <jump> } | if (<check>) <jump> else { <turn> }"
        " | if (i != <small>) { <turn> } | <turn>; <turn> | for (j in 1:2) { <turn> }"
        " | tryCatch({ if (i == <small>) stop('no'); <turn> }, error = function(err) NULL)",
    ),
    "jump": ("break | next", ""),
    "check": (
        "a > b | n == 3 | runif(1) < 0.5 | length(e) > 1 | length(s) == 0 | sum(e) > 3",
        "",
    ),
    "note": (
        "a <- a + 1 | b <- b / 2 | e <- c(e, a) | e <- c(y, e) | e[length(e) + 1] <- b"
        " | e <- append(e, k) | s <- c(s, list(y)) | s[[length(s) + 1]] <- a | e <- NULL"
        " | e <- e[-1] | a <- sum(e) | b <- length(s) | e <- x[1] | e <- e * 2",
        "",
    ),
    "wandering": (
        "",
        "if (<test>) <session> | if (<test>) <session> else <session>; a <- <sought>"
        " | for (i in seq_len(n - 1)) <session>; b <- <sought> | <session>; a <- <sought>",
    ),
    "session": (
        "attach(d) | attach(other) | library(boot) | library(MASS) | set.seed(5)"
        " | RNGkind(sample.kind = 'Rounding') | {RNGkind(sample.kind = 'Rounding'); set.seed(2)}",
        "",
    ),
    "sought": (
        "{attach(other); sum(u)} | {set.seed(3); sample(90, 1)} | {attach(d); <session>; sum(u)}",
        "",
    ),
    "result": ("", "<number> | <vector> | <vector> | <vector> | <matrix> | <mask>"),
}

FUNCTIONS = """\
scaled <- function(v, by = 2) v * by
zeroed <- function(v) { v[1] <- 0; v }
picked <- function(v, i) v[i]
calls <- 0
counted <- function() calls <<- calls + 1
"""
VARIABLES = "xywzmabkpndlijf"
AWKWARD = (
    *("level", "column", "k", "item", "values", "left", "right", "part", "rows", "frame", "each"),
    *("np", "pd", "len", "range", "rstats", "lambda", "float", "x_", "a.b", "a_b", "zip", "piped"),
    *("helper", "choice", "statistic", "list", "int", "groups", "own_x", "c"),
)
LAST_RESULTS = ("x", "y", "w", "z", "m", "c(a, b, n, calls)", "d$u", "l$second", "runif(1)")


def _choices(text):
    return text.split(" | ") if text else []


def expand(rng, rule, depth):
    plain, nested = map(_choices, RULES[rule])
    goes_on = nested and (not plain or (depth > 0 and rng.random() < 0.75))
    template = rng.choice(nested if goes_on else plain)
    return re.sub(r"<(\w+)>", lambda slot: expand(rng, slot[1], depth - 1), template)


def _numbers(rng, count, missing=False):
    values = [str(rng.choice([-3, -1, 0, 1, 2, 3, 4, 5, 8, 1.5, 2.25])) for _ in range(count)]
    values[rng.randrange(count)] = "NA" if missing else "6"
    return f"c({', '.join(values)})"


def random_program(seed, opening=None, depth=1):
    """Return the text of a program, and the names of its results. ``opening`` names a rule."""
    rng = random.Random(seed)
    lines = [
        f"set.seed({seed})",
        f"x <- {_numbers(rng, 6)}; w <- {_numbers(rng, 6)}; "
        f"y <- {_numbers(rng, rng.choice([2, 3]))}",
        f"z <- {_numbers(rng, 6, missing=True)}; m <- matrix({_numbers(rng, 6)}, 2, 3)",
        f"a <- {rng.randint(-2, 4)}; b <- 1.5; k <- {rng.randint(1, 2)}; p <- c(3, 1)",
        rng.choice(["n <- 3", "n <- sum(x > 3)", "n <- sum(x > 6)", "n <- length(y)"]),
        f"d <- data.frame(u = {_numbers(rng, 6)}, v = 6:1, g = c('b', 'a', 'c'))",
        f"l <- list(first = 4, second = {_numbers(rng, 3)}); named <- c(p = 1, q = 2, r = 4)",
        "f <- factor(c('b', 'a', 'b', 'c', 'a', 'b'), levels = c('b', 'c', 'a'))",
        "other <- data.frame(u = c(10, 20))",
        FUNCTIONS,
    ]
    lines += [expand(rng, opening, depth) for _ in range(2 * bool(opening))]
    results = []
    for _ in range(3):
        lines.append(expand(rng, "statement", rng.randint(1, 3)))
        results.append(f"r{len(results) + 1}")
        lines.append(f"{results[-1]} <- {expand(rng, 'result', rng.randint(2, 3))}")
    for value in LAST_RESULTS:
        results.append(f"r{len(results) + 1}")
        lines.append(f"{results[-1]} <- {value}")
    text = "\n".join(lines)
    return _renamed(rng, text) if seed % 2 else text, results


def _renamed(rng, text):
    """Give the variables names that Python, or the translator's own code, also uses."""
    new = dict(zip(VARIABLES, rng.sample(AWKWARD, len(VARIABLES)), strict=True))
    return re.sub(r"(?<![\w$'.])[a-z](?![\w'(.]| = )", lambda m: new.get(m[0], m[0]), text)
