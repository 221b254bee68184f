# Tests of hypotheses, decompositions, densities, rounding, tapply and replicate.

set.seed(1)
d <- data.frame(x = rnorm(60), y = rexp(60), k = rpois(60, 2), g = sample(c("b", "a"), 60, TRUE))
d$y <- d$y + d$x / 2
d$m <- replace(d$y, c(3, 8), NA)
record("data", d)

# Each case gives the columns and rows that it uses, and the arguments.
tests <- list()
test <- function(what, columns, rows, ...) {
  x <- d[[columns[1]]][seq_len(rows)]
  y <- if (length(columns) > 1) d[[columns[2]]][seq_len(rows)]
  warned <- FALSE
  result <- withCallingHandlers(
    if (is.null(y)) t.test(x, ...) else match.fun(what)(x, y, ...),
    warning = function(w) { warned <<- TRUE; invokeRestart("muffleWarning") })
  tests[[length(tests) + 1]] <<- c(
    list(what = what, columns = I(columns), rows = rows, arguments = list(...), warned = warned,
         printed = printed(result)), lapply(unclass(result), as.vector))
}
for (side in c("two.sided", "less", "greater")) {
  test("t.test", "m", 20, alternative = side, mu = 1 / 3, conf.level = 0.9)
  test("t.test", c("x", "m"), 60, alternative = side)
  test("t.test", c("x", "m"), 9, alternative = side, var.equal = TRUE, mu = -1)
  test("t.test", c("x", "m"), 30, alternative = side, paired = TRUE, conf.level = 0.975)
  for (n in c(3, 4, 60)) test("cor.test", c("x", "y"), n, alternative = side)
  for (method in c("kendall", "spearman")) {
    for (n in c(4, 9, 10, 49, 60)) test("cor.test", c("x", "y"), n, alternative = side, method = method)
    test("cor.test", c("k", "m"), 25, alternative = side, method = method)
    test("cor.test", c("k", "k"), 9, alternative = side, method = method, exact = FALSE, continuity = TRUE)
  }
}
test("t.test", "k", 60, mu = 100)
test("cor.test", c("k", "k"), 20)
record("tests", tests)
record("formula", list(printed(t.test(m ~ g, data = d)), printed(t.test(m ~ g, d, var.equal = TRUE)),
                       printed(t.test(x ~ 1, d)), printed(cor.test(d$x, d$y))))
x <- rep(1, 5); y <- 1:5
record("constant", lapply(c("pearson", "kendall", "spearman"),
                          function(method) printed(suppressWarnings(cor.test(x, y, method = method)))))

record("cov", lapply(c(pearson = "p", kendall = "k", spearman = "s"),
                     function(method) cov(d[c("x", "k", "m")], use = "complete", method = method)))

square <- matrix(rnorm(25), 5)
matrices <- list(cov(mtcars[1:9]), cor(mtcars), matrix(c(2, 1, 1, 2), 2), matrix(c(1, 3, 2, -4), 2), square)
record("eigen", lapply(matrices, function(x) {
  e <- eigen(x)
  list(x = unname(x), values = Re(e$values), imaginary = Im(e$values), vectors = Re(e$vectors),
       printed = if (!is.complex(e$values)) printed(e))
}))
components <- function(x, ...) {
  p <- prcomp(x, ...)
  list(columns = ncol(x), named = !is.null(colnames(x)), arguments = list(...), sdev = p$sdev,
       rotation = p$rotation, x = unname(p$x), printed = printed(p), summary = printed(summary(p)))
}
record("prcomp", list(components(mtcars), components(mtcars, scale. = TRUE),
                      components(mtcars[1:4], center = FALSE, scale. = TRUE),
                      components(mtcars, scale. = TRUE, rank. = 2), components(mtcars, tol = 0.1),
                      components(unname(as.matrix(mtcars[1:9])))))

estimate <- function(...) {
  e <- density(d$y, ...)
  kept <- round(seq(1, length(e$x), length.out = 12))
  list(arguments = list(...), kept = kept - 1, x = e$x[kept], y = e$y[kept], bw = e$bw, printed = printed(e))
}
record("density", c(
  lapply(eval(formals(density.default)$kernel), function(kernel) estimate(kernel = kernel)),
  lapply(c("nrd", "SJ", "sj-dpi"), function(bw) estimate(bw = bw)),
  list(estimate(adjust = 2, n = 1000, cut = 1), estimate(from = 0, to = 1, n = 20, bw = 0.05),
       estimate(old.coords = TRUE), estimate(bw = 0.3, weights = d$k / sum(d$k)))))
record("bandwidths", list(SJ = c(sapply(mtcars[1:7], bw.SJ), bw.SJ(manaus), use.names = FALSE),
                          nrd0 = sapply(list(d$y, c(1, 1, 1, 1, 9), c(-3, -3), c(0, 0)), bw.nrd0)))

halves <- c(0.15, 0.25, 0.35, 2.5, -0.5, 1.005, 2.675, 1250, -1350, 1e15 + 0.5, 1.25e-24, 1.5e30, Inf, NA)
places <- c(-30, -2, 0, 1, 2, 15, 25, 400)
record("round", list(x = halves, digits = places, rounded = t(outer(halves, places, round))))

record("tapply", list(one = c(tapply(d$y, d$k, mean)), levels = levels(factor(d$k)),
                      two = unname(tapply(d$y, d[c("g", "k")], median))))
set.seed(2)
record("tapply draws", unname(tapply(d$y, d[c("g", "k")], function(v) runif(1))))
set.seed(3)
record("replicate", list(replicate(4, mean(rnorm(3))), replicate(4, rnorm(2)),
                         replicate(3, matrix(rnorm(6), 2)), replicate(3, matrix(rnorm(6), 2), TRUE)))
