# As base.R, for errors and warnings that are caught.
library(boot)
x <- c(3.5, -1, 4, 1.25, 5); few <- function(n) mtcars[sample(32, n), ]
set.seed(3)

boot(mtcars, function(d, i) { f <- try(lm(mpg ~ factor(am), d[i[1:3], ]), silent = TRUE); if (inherits(f, "try-error")) NA else coef(f)[2] }, 30)$t
replicate(20, tryCatch({ d <- few(4); if (sum(d$am) < 2) stop("too few"); mean(d$mpg) }, error = function(e) -1))
boot(mtcars, function(d, i) tryCatch(coef(glm(am ~ wt + hp, binomial, d[i, ])), warning = function(w) rep(NA, 3)), 25)$t
sapply(x, function(v) tryCatch(log(v) + 0 / (v - 4), warning = function(w) 99))
sapply(x, function(v) tryCatch(suppressWarnings(sqrt(v)), warning = function(w) 99))
sapply(x, function(v) tryCatch({ if (log(v) > 1) 1 else 0 }, error = function(e) 99))
sapply(x, function(v) tryCatch({ stopifnot(v > 2); v }, error = function(e) 99))
sapply(c(1, 1e-17), function(v) tryCatch(solve(diag(c(1, v)))[2, 2], error = function(e) 99))
sapply(c(1, -1), function(v) tryCatch(chol(diag(c(1, v)))[2, 2], error = function(e) 99))
{ n <- 0; for (v in x) tryCatch({ if (v < 2) stop("low"); n <- n + 10 }, error = function(e) n <<- n + 1); n }
{ n <- 0; for (v in x) tryCatch(stop("low"), error = function(e) n <- n + 1); n }
{ f <- function() { n <- 0; tryCatch({ n <- 5; stop("a") }, error = function(e) n <<- n + 1, finally = n <- 2 * n); n }; f() }
{ f <- function(v) { r <- tryCatch(return(v), error = function(e) 0); 99 }; g <- function() { tryCatch(stop("a"), error = function(e) return(1)); 2 }; c(f(3), g()) }
{ n <- 0; f <- function(v) { on.exit(n <<- n + 1); if (v < 0) stop("a"); v }; for (v in x) try(f(v), silent = TRUE); n }
c(tryCatch(stop("a", 1), error = function(e) conditionMessage(e)), tryCatch(warning("b"), error = function(e) "c", warning = function(w) w$message))
tryCatch(warning("a"), warning = function(w) stop("b"), error = function(e) conditionMessage(e))
{ e <- tryCatch(stop("a"), error = function(e) e); r <- try(stop("a"), TRUE); c(inherits(e, "error"), inherits(e, "try-error"), inherits(r, "error"), class(r) == "try-error", is(r, "try-error")) }
{ n <- 0; v <- withCallingHandlers({ warning("a"); warning("a"); sqrt(x) }, warning = function(w) { n <<- n + 1; invokeRestart("muffleWarning") }); c(n, v) }
do.call(rbind, lapply(1:12, function(k) tryCatch(coef(lm(mpg ~ factor(am), few(3))), error = function(e) NULL)))
{ l <- list(); for (k in 1:12) { d <- few(5); l[[length(l) + 1]] <- tryCatch(t.test(mpg ~ am, d)$p.value, error = function(e) NULL) }; c(length(l), unlist(l)) }
{ l <- vector("list", 5); for (k in 1:5) { if (x[k] < 2) next; l[[k]] <- cars[k, ] }; c(sapply(l, is.null), length(Filter(Negate(is.null), l))) }
tryCatch(boot(x, function(d, i) if (all(i == 1:5)) 1 else stop("a"), 5)$t, error = function(e) 99)
sapply(1:12, function(k) { d <- few(4); tryCatch(coef(lm(mpg ~ factor(cyl), d))[["factor(cyl)6"]], error = function(e) 99) })
sapply(1:12, function(k) { d <- few(4); tryCatch({ b <- coef(lm(mpg ~ factor(cyl), d)); b[3] + b["factor(cyl)8"] }, error = function(e) 99) })
c(tryCatch(max(x[x > 9]), warning = function(w) 99), tryCatch(list(1)[[sum(x > 2)]], error = function(e) 99))
{ f <- function() for (k in 1:9) { v <- sample(0:1, 3, TRUE); p <- tryCatch(t.test(v)$p.value, error = function(e) NULL); if (!is.null(p)) return(list(p = p)) }; sapply(1:4, function(k) f()$p) }
{ n <- 1; f <- function() { old <- options(digits = 3); on.exit(options(old)); on.exit(n <<- n + 1, add = TRUE); on.exit(n <<- n * 3, add = TRUE); format(pi) }; c(f(), format(pi), n) }
tryCatch(stop(simpleError("too few")), warning = function(w) "none", error = function(e) conditionMessage(e))
tryCatch(warning(simpleWarning("too low")), error = function(e) "none", warning = function(w) conditionMessage(w))
{ said <- function(e) conditionMessage(e); m <- lm(mpg ~ factor(cyl), mtcars); c(tryCatch(predict(m, data.frame(cyl = c(3, 5)))[[1]], error = said), tryCatch(predict(m, cars)[[1]], error = said)) }
{ said <- function(expr) tryCatch({ expr; "" }, error = function(e) conditionMessage(e)); c(tryCatch(paste(solve(matrix(c(1, 2, 2, 4), 2))[1]), error = conditionMessage), said(lm(log(am) ~ wt, mtcars)), said(glm(x ~ 1, poisson)), said(binom.test(5, 3)), said(prop.test(5, 3)), said(cor.test(x, 1:3)), said(sample(3, 5)), said(nls(mpg ~ a * b * wt, mtcars, list(a = 1, b = 1)))) }
c(tryCatch(warning("a", 1:3, c("b", "c")), warning = conditionMessage), tryCatch(stop("of ", x[x > 9], "."), error = conditionMessage))
sapply(1:3, function(k) tryCatch(ncol(combn(x[1:(k + 1)], 3)), error = function(e) 99))
{ ways <- list(a = function() 1, b = function() 2); sapply(c("b", "z", "a"), function(w) tryCatch(ways[[w]](), error = function(e) 99)) }
{ f <- function(v) { stopifnot(is.numeric(v), all(v >= 0, na.rm = TRUE)); "ok" }; sapply(list(c(1, NA), "ten", -1), function(v) tryCatch(f(v), error = conditionMessage)) }
sapply(list(a = 1:3, b = "ten", c = 2.5, d = NULL), function(v) tryCatch(sum(v * 2), error = function(e) 99))
